// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The SRAM, EEPROM or FlashRAM in an N64's cartridge. Only its game knows what is where, so all of
 * it is one save of one block, which is named after the chip. A blank chip has none.
 */
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "formats/volume/volume.h"

#define ERASED 0xff

/* The kinds' names begin with it. */
#define PREFIX "n64-"

static void list(const struct volume *volume, struct volume_listing *listing)
{
	struct volume_entry entry = { .blocks = 1, .len = volume->size };

	listing->is_formatted = true;
	listing->total_blocks = 1;
	if (volume_is_blank(volume->bytes, volume->size)) {
		listing->free_blocks = 1;
		return;
	}

	snprintf(entry.name, sizeof(entry.name), "%s", volume->kind->name + strlen(PREFIX));
	volume_add_entry(listing, &entry);
}

static void get_title(const struct volume *volume, const struct volume_entry *entry,
		      char title[VOLUME_TITLE_SIZE])
{
	(void)entry;
	snprintf(title, VOLUME_TITLE_SIZE, "%zu Kbit", volume->size * 8 / 1024);
}

static int get(const struct volume *volume, const struct volume_entry *entry,
	       struct volume_save *save)
{
	(void)entry;
	memcpy(save->data, volume->bytes, volume->size);

	return 0;
}

/* Emulators keep 16 Kbit for an EEPROM of 4, with the rest blank. */
static bool fits(const struct volume *volume, const uint8_t *data, size_t len)
{
	return len <= volume->size || volume_is_blank(data + volume->size, len - volume->size);
}

static unsigned int count_blocks(const struct volume *volume, const struct volume_save *save)
{
	if (fits(volume, save->data, save->len))
		return 1;

	return howmany(save->len, volume->size);
}

static int format(struct volume *volume)
{
	memset(volume->bytes, ERASED, volume->size);

	return 0;
}

static int fill(struct volume *volume, const uint8_t *data, size_t len)
{
	if (!fits(volume, data, len))
		return -ENOSPC;

	format(volume);
	memcpy(volume->bytes, data, MIN(len, volume->size));

	return 0;
}

static int put(struct volume *volume, const struct volume_save *save, const struct volume *before)
{
	(void)before;

	return fill(volume, save->data, save->len);
}

static int remove_save(struct volume *volume, const struct volume_entry *entry)
{
	(void)entry;

	return format(volume);
}

static int restore(struct volume *volume, const struct volume *from)
{
	return fill(volume, from->bytes, from->size);
}

#define CHIP(chip_name, chip_title)                                                             \
	{                                                                                       \
		.name = PREFIX chip_name, .title = "an N64's " chip_title, .max_saves = 1,      \
		.list = list, .get_title = get_title, .get = get, .count_blocks = count_blocks, \
		.put = put, .remove = remove_save, .format = format, .restore = restore,        \
	}

const struct volume_kind volume_n64_sram = CHIP("sram", "SRAM");
const struct volume_kind volume_n64_eeprom = CHIP("eeprom", "EEPROM");
const struct volume_kind volume_n64_flashram = CHIP("flashram", "FlashRAM");
