/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the card headers promise of any input, for the property tests and the fuzzer. */
#ifndef TESTS_FORMATS_CARD_PROMISES_H
#define TESTS_FORMATS_CARD_PROMISES_H

#include <string.h>

#include "formats/card/file.h"

static inline bool saves_are_equal(const struct save *a, const struct save *b)
{
	return !strcmp(a->name, b->name) && a->blocks == b->blocks &&
	       !memcmp(a->data, b->data, save_size(a));
}

static inline bool card_holds(const struct card *card, const struct save *save)
{
	static struct card_listing listing;
	static struct save found;

	card_list(card, &listing);
	for (unsigned int i = 0; i < listing.count; i++) {
		const struct card_entry *entry = &listing.entries[i];

		if (entry->is_deleted || entry->health || strcmp(entry->name, save->name) != 0)
			continue;
		card_get(card, entry, &found);
		if (saves_are_equal(&found, save))
			return true;
	}

	return false;
}

static inline bool save_survives_a_file(const struct save *save, enum card_format_id format)
{
	static uint8_t bytes[CARD_FILE_MAX];
	static struct card_file file;
	struct save_naming naming = { save->name, .is_given = format == CARD_FORMAT_RAW };
	struct format_error error;

	return !card_file_parse(bytes, save_file_build(save, format, bytes), naming, &file,
				&error) &&
	       file.format == format && card_holds(&file.card, save);
}

/* The file gives a card whose intact saves are apart and can be written, or a cause and a cure. */
static inline bool card_promises_hold(const uint8_t *bytes, size_t len)
{
	static struct card_listing listing;
	static struct card_file file;
	static struct save save;
	uint16_t icon[SAVE_ICON_SIDE * SAVE_ICON_SIDE];
	struct format_error error = { 0 };
	char title[SAVE_TITLE_SIZE];
	unsigned int seen = 0;

	if (card_file_parse(bytes, len, (struct save_naming){ .name = "raw" }, &file, &error))
		return error.what[0] && error.next[0];

	card_list(&file.card, &listing);
	for (unsigned int i = 0; i < listing.count; i++) {
		const struct card_entry *entry = &listing.entries[i];

		card_get(&file.card, entry, &save);
		save_title(save.data, title);
		save_icon(&save, icon);
		if (entry->health && (!entry->fault || !card_damage(&listing)))
			return false;
		if (entry->health || entry->is_deleted)
			continue;
		if (seen & entry->block_set || !save_survives_a_file(&save, CARD_FORMAT_MCS) ||
		    !save_survives_a_file(&save, CARD_FORMAT_PSX))
			return false;
		seen |= entry->block_set;
	}

	return card_damage(&listing) ||
	       listing.free_blocks + __builtin_popcount(seen) == SAVE_BLOCKS_MAX;
}

#endif
