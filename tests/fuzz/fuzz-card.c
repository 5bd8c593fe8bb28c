// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libFuzzer target: any bytes are a card whose saves can be read, or are refused with a reason.
 * Each input is tried as a file, as a file's name, and as the start of a whole card with right
 * checksums.
 */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "formats/card/frame.h"
#include "formats/card/save-name.h"
#include "tests/formats/card-promises.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Of each frame, just the fields up to the name's start come from the input. */
#define FIELDS_SIZE 12

static bool hold_for_directory(const uint8_t *data, size_t size)
{
	static struct card card;

	card_init(&card);
	for (int frame = 1; frame < CARD_INDEX_SECTORS && size >= FIELDS_SIZE; frame++) {
		memcpy(card.sectors[frame], data, FIELDS_SIZE);
		frame_set_checksum(card.sectors[frame]);
		data += FIELDS_SIZE;
		size -= FIELDS_SIZE;
	}

	return card_promises_hold((const uint8_t *)card.sectors, CARD_SIZE);
}

static bool hold_for_file_name(const uint8_t *data, size_t size)
{
	char text[NAME_MAX + 1], name[SAVE_NAME_MAX + 1], stem[SAVE_STEM_SIZE];

	snprintf(text, sizeof(text), "%.*s", (int)size, (const char *)data);
	save_name_from_file(text, name);
	save_name_to_file(name, stem);

	return *name && !strpbrk(stem, "/.");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (!card_promises_hold(data, size) || !hold_for_directory(data, size) ||
	    !hold_for_file_name(data, size))
		abort();

	return 0;
}
