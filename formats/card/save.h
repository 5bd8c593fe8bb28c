/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One saved game, and what its first sectors tell about it. */
#ifndef FORMATS_CARD_SAVE_H
#define FORMATS_CARD_SAVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CARD_SECTOR_SIZE 128
#define CARD_BLOCK_SIZE	 8192

#define SAVE_BLOCKS_MAX 15
#define SAVE_NAME_MAX	20
#define SAVE_EXTRA_SIZE 96

/* 64 bytes of title, each 3 of UTF-8 at most, and the NUL. */
#define SAVE_TITLE_SIZE 193

#define SAVE_ICON_SIDE 16

struct save {
	char name[SAVE_NAME_MAX + 1]; /* any bytes */
	/* What follows the name in the directory. The console ignores it, and we keep it. */
	uint8_t extra[SAVE_EXTRA_SIZE];
	unsigned int blocks;
	uint8_t data[SAVE_BLOCKS_MAX * CARD_BLOCK_SIZE];
};

static inline size_t save_size(const struct save *save)
{
	return (size_t)save->blocks * CARD_BLOCK_SIZE;
}

static inline bool save_size_is_valid(size_t len)
{
	return len && len % CARD_BLOCK_SIZE == 0 && len / CARD_BLOCK_SIZE <= SAVE_BLOCKS_MAX;
}

/* "America", "Europe", "Japan", or NULL for a name that does not follow the convention. */
const char *save_region(const char *name);

/* Whether @sector is the title sector that a save begins with. */
bool save_has_title(const uint8_t *sector);

/*
 * The title in @sector as UTF-8, or "". Full-width forms of ASCII become ASCII, and bytes that are
 * not Shift-JIS become U+FFFD. Control characters stay.
 */
void save_title(const uint8_t *sector, char title[SAVE_TITLE_SIZE]);

/* The same for any @text of up to 64 bytes. */
void save_decode_text(const uint8_t *text, size_t size, char title[SAVE_TITLE_SIZE]);

/* The icon's first frame as 15-bit pixels, of which 0000h is transparent. False if it has none. */
bool save_icon(const struct save *save, uint16_t pixels[SAVE_ICON_SIDE * SAVE_ICON_SIDE]);

#endif
