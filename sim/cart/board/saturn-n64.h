/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The memory of the Saturn and the N64 with their carts, as the firmware's commands reach it. */
#ifndef SIM_CART_BOARD_SATURN_N64_H
#define SIM_CART_BOARD_SATURN_N64_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct sim;

#define SIM_KB 0x400u
#define SIM_MB 0x100000u

/* Physical addresses. */
#define SIM_N64_RAM_SIZE   (4 * SIM_MB)
#define SIM_N64_BUS	   0x05000000u
#define SIM_CD64_SCRATCH   0xa0300000u /* not physical */
#define SIM_CD64_DRAM	   0x14000000u
#define SIM_CD64_DRAM_SIZE (32 * SIM_MB)
#define SIM_CARTRIDGE_MAX  (32 * SIM_MB)

/* Room for all RAM of the largest. */
#define SIM_SATURN_N64_RAM_SIZE (SIM_CD64_DRAM_SIZE + SIM_N64_RAM_SIZE + SIM_MB)

struct sim_saturn_n64 {
	uint32_t cartridge_size; /* 0 for the stand-in */
	uint32_t written_end;	 /* of the RAM that programs are loaded to */
	uint64_t random;
	bool backup_ram_is_unsaved;
};

/* Loads the spec's cartridge. Returns 0, or -1 with the reason in @why. */
int sim_saturn_n64_init(struct sim *sim, char *why, size_t why_size);

/* Both return false where nothing answers. A write to ROM has no effect. */
bool sim_saturn_n64_read(const struct sim *sim, uint32_t addr, uint8_t *byte);
bool sim_saturn_n64_write(struct sim *sim, uint32_t addr, uint8_t byte);

/* The byte of the storage behind @addr, which must be in RAM. */
uint8_t *sim_saturn_n64_ram_at(struct sim *sim, uint32_t addr);

/* The size of the file for the key "memory": the RAM for programs, first in the storage. */
size_t sim_saturn_n64_image_size(const struct sim *sim);

void sim_saturn_n64_power_off(struct sim *sim);

#endif
