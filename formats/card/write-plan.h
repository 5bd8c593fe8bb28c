/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The writes that turn one card into another, in an order that may be cut off anywhere: a save
 * that both cards have stays whole, and no save is ever listed with data that is not its own.
 */
#ifndef FORMATS_CARD_WRITE_PLAN_H
#define FORMATS_CARD_WRITE_PLAN_H

#include "formats/card/card.h"

/* Each sector once, and the first frame of each save once more. */
#define CARD_PLAN_MAX (CARD_SECTORS + SAVE_BLOCKS_MAX)

struct card_plan {
	unsigned int count;
	uint16_t sectors[CARD_PLAN_MAX];
	uint8_t data[CARD_PLAN_MAX][CARD_SECTOR_SIZE];
};

void card_plan(const struct card *from, const struct card *to, struct card_plan *plan);

/*
 * How many writes from number @at on follow each other on the card.
 * A run ends with the directory.
 */
unsigned int card_plan_run_length(const struct card_plan *plan, unsigned int at);

#endif
