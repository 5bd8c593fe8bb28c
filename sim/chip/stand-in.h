/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The image that each cart's flash holds without a file, and the signature that makes one boot. */
#ifndef SIM_CHIP_STAND_IN_H
#define SIM_CHIP_STAND_IN_H

#include <stdbool.h>
#include <stdint.h>

struct sim;

/* Every signature lies in this many bytes at the start. */
#define SIM_SIGNED_SIZE 0x100

uint8_t sim_stand_in_byte(const struct sim *sim, uint32_t offset);
bool sim_has_signature(const struct sim *sim, const uint8_t *flash);

#endif
