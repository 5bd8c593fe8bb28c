/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The memory cards and their slots, which count from 0 here. */
#ifndef SIM_DEVICE_CARD_CARD_H
#define SIM_DEVICE_CARD_CARD_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/inspect.h"

#define SIM_SLOTS      2
#define SIM_BLOCK_SIZE 0x2000u
#define SIM_SECTORS    (SIM_CARD_SIZE / SIM_SECTOR_SIZE)

/* Block 0. */
#define SIM_FIRST_ENTRY	 1
#define SIM_FIRST_BROKEN 16
#define SIM_FIRST_SPARE	 36
#define SIM_TEST_SECTOR	 63

/* A sector of the directory. */
#define SIM_BLOCK_FIRST	  0x51
#define SIM_BLOCK_FREE	  0xa0
#define SIM_FRAME_SIZE_AT 4
#define SIM_FRAME_NEXT_AT 8
#define SIM_FRAME_NAME_AT 10

#define SIM_FLAG_ERROR 0x04
#define SIM_FLAG_NEW   0x08

struct sim_slot {
	uint8_t kind; /* enum sim_card_kind; of the last card, if the slot is empty */
	uint8_t card; /* which of the two images */
	bool inserted;
	bool has_image;
	bool known_to_bios;
	uint8_t flag;
	uint64_t busy_until_ns;
};

struct sim_cards {
	struct sim_slot slots[SIM_SLOTS];
	uint64_t random;
};

/* Loads the spec's files. Returns 0, or -1 with the reason in @why. */
int sim_cards_init(struct sim *sim, char *why, size_t why_size);

/* Call after sim->faults changed. */
void sim_cards_apply_faults(struct sim *sim);

void sim_cards_power_off(struct sim *sim);

/* Whether @slot exists, and holds a card that a PlayStation can use. */
bool sim_card_answers(const struct sim *sim, unsigned int slot);

/* Returns false if the bytes are wrong. */
bool sim_card_read(struct sim *sim, unsigned int slot, unsigned int sector, uint8_t *bytes);

/* Returns false for a bad sector. The card may have left its slot afterwards. */
bool sim_card_write(struct sim *sim, unsigned int slot, unsigned int sector, const uint8_t *bytes,
		    uint64_t at_ns);

uint8_t sim_sector_xor(const uint8_t *bytes, size_t size);

/* Puts the checksum into the last byte. */
void sim_sector_seal(uint8_t *bytes);

/* What a newly formatted card has in @sector. */
void sim_sector_format(unsigned int sector, uint8_t *bytes);

#endif
