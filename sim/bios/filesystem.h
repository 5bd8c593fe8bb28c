/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The files on a card, as the BIOS keeps them. Reads take effect at once. Writes are queued, and
 * reach the card one by one as time passes.
 */
#ifndef SIM_BIOS_FILESYSTEM_H
#define SIM_BIOS_FILESYSTEM_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/device/card/card.h"

#define SIM_BLOCKS	  15
#define SIM_BLOCK_SECTORS (SIM_BLOCK_SIZE / SIM_SECTOR_SIZE)
#define SIM_NAME_MAX	  20
#define SIM_DIRENTRY_SIZE 0x28

struct sim_file {
	uint8_t slot;
	uint8_t block_count; /* 0 if there is no such file */
	uint8_t blocks[SIM_BLOCKS];
	char name[SIM_NAME_MAX + 1];
};

struct sim_queued_write {
	uint8_t slot;
	uint16_t sector;
	uint8_t bytes[SIM_SECTOR_SIZE];
};

/* Takes slot and name from "bu00:NAME" or "bu10:NAME". Any other device is an empty slot. */
void sim_fs_parse(struct sim_file *file, const char *path);

/* These take the slot and the name from @file, and leave it without blocks if they fail. */
bool sim_fs_open(const struct sim *sim, struct sim_file *file);
void sim_fs_create(struct sim *sim, struct sim_file *file, unsigned int block_count);

void sim_fs_delete(struct sim *sim, const struct sim_file *file);
void sim_fs_format(struct sim *sim, unsigned int slot);

/* @index counts the file's sectors. Past its end, or without the card, nothing happens. */
void sim_fs_read(struct sim *sim, const struct sim_file *file, unsigned int index, uint8_t *bytes);
void sim_fs_write(struct sim *sim, const struct sim_file *file, unsigned int index,
		  const uint8_t *bytes);

/* Fills SIM_BLOCKS of the BIOS's direntry structures: the files first, then zeros. */
void sim_fs_list(const struct sim *sim, unsigned int slot, uint8_t *entries);

#endif
