/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The handshake of XPLORER_CYCLE_CLOCKED_RX without the CPU: the PIO moves D7, follows /ACK and
 * joins the parts, and DMA stores the bytes. It never stalls, which a pushed read relies on.
 */
#ifndef BRIDGE_FIRMWARE_FOLLOWER_H
#define BRIDGE_FIRMWARE_FOLLOWER_H

#include <stdint.h>

void follower_init(void);

/* Fetches @len bytes, which is even and not 0. Each part is read @cycles after its edge of /ACK. */
void follower_begin(uint8_t *buf, uint32_t len, uint32_t cycles);

/* The bytes that have not come yet. */
uint32_t follower_left(void);

/* Stops wherever it is, and gives D7 back to the CPU. */
void follower_end(void);

#endif
