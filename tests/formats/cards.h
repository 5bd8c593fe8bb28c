/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Saves and cards that are made up from a seed. */
#ifndef TESTS_FORMATS_CARDS_H
#define TESTS_FORMATS_CARDS_H

#include "tests/formats/card-promises.h"
#include "tests/support/test.h"

/* Each call returns the same save. */
const struct save *made_up_save(const char *name, unsigned int blocks, uint32_t seed);

/* A card with a history: saves with any names in scattered blocks, and deleted ones. */
void made_up_card(struct card *card, uint32_t seed);

/* Changes @size bytes of a frame of block 0, and puts its checksum right. */
void edit_frame(struct card *card, unsigned int frame, size_t at, size_t size, uint32_t value);

/* Each call returns the same listing. */
const struct card_listing *listing_of(const struct card *card);

/* The live save of that name, which must exist. Each call returns the same entry. */
const struct card_entry *entry_of(const struct card *card, const char *name);

#endif
