/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What every PlayStation cart driver needs to know about the console. */
#ifndef DAEMON_CART_PSX_H
#define DAEMON_CART_PSX_H

#include "daemon/cart/cart.h"

/* Refuses a range that would crash the console, disturb the cart or cover our own code. */
int psx_check(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len);

/* Whether a read at @address has no side effect, so that one byte too many does no harm. */
bool psx_is_memory(uint32_t address);

/* The images of console/. */
extern const uint8_t psx_call_image[], psx_loader_image[], psx_helper_image[];
extern const uint32_t psx_call_size, psx_loader_size, psx_helper_size;
extern const uint8_t psx_card_image[], psx_vram_image[];
extern const uint32_t psx_card_size, psx_vram_size;
extern const uint8_t psx_flasher_image[], psx_flash_image[];
extern const uint32_t psx_flasher_size, psx_flash_size;
extern const uint8_t psx_monitor_image[];
extern const uint32_t psx_monitor_size;

#endif
