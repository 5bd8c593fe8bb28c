/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * An N64's controller pak: 128 pages of 256 bytes, with big-endian numbers. Page 0 has four copies
 * of an ID block. Page 1 is the index, which gives the page that follows each page, and page 2 its
 * copy. Pages 3 and 4 describe 16 saves, which the console calls notes.
 */
#ifndef FORMATS_VOLUME_N64_PAK_H
#define FORMATS_VOLUME_N64_PAK_H

#include "formats/bytes.h"
#include "formats/volume/volume.h"

#define PAK_SIZE       0x8000
#define PAK_PAGE_SIZE  256
#define PAK_PAGES      128
#define PAK_FIRST_PAGE 5 /* of the saves */

#define PAK_ID_SIZE   32
#define PAK_ID_COPIES 4

enum pak_id_field {
	PAK_ID_DEVICE = 24,
	PAK_ID_BANKS = 26,
	PAK_ID_SUM = 28,
	PAK_ID_INVERSE_SUM = 30,
};

#define PAK_INDEX      (1 * PAK_PAGE_SIZE)
#define PAK_INDEX_COPY (2 * PAK_PAGE_SIZE)
#define PAK_LINK_END   1
#define PAK_LINK_FREE  3

#define PAK_NOTE_TABLE (3 * PAK_PAGE_SIZE)
#define PAK_NOTES      16

/* A note's entry. A volume_save's details have it in this layout. */
enum pak_note_field {
	PAK_NOTE_GAME = 0,
	PAK_NOTE_PUBLISHER = 4,
	PAK_NOTE_FIRST_PAGE = 6,
	PAK_NOTE_STATUS = 8,
	PAK_NOTE_EXTENSION = 12,
	PAK_NOTE_NAME = 16,
	PAK_NOTE_SIZE = 32,
};

/* The pages of one note, in order. */
struct pak_chain {
	uint8_t pages[PAK_PAGES];
	unsigned int count;
	char why[80]; /* it is broken */
};

extern const uint8_t pak_id_offsets[PAK_ID_COPIES];

static inline uint8_t *pak_note(const struct volume *volume, unsigned int note)
{
	return volume->bytes + PAK_NOTE_TABLE + note * PAK_NOTE_SIZE;
}

static inline uint8_t *pak_page(const struct volume *volume, unsigned int page)
{
	return volume->bytes + page * PAK_PAGE_SIZE;
}

static inline unsigned int pak_link(const uint8_t *index, unsigned int page)
{
	return bytes_be(index + 2 * page, 2);
}

/* pak.c */

/* What the ID block at @id should have as its two sums. */
uint32_t pak_id_sums(const uint8_t *id);

/* The first ID block that is sound, or that has only the DexDrive's fault. NULL if none is. */
const uint8_t *pak_find_id(const uint8_t *bytes, size_t len);

uint8_t pak_index_sum(const uint8_t *index);

/* The index that the console goes by: the copy, if only its checksum is right. */
const uint8_t *pak_index(const struct volume *volume);

bool pak_note_is_used(const struct volume *volume, unsigned int note);

/* Whether the note is whole. If not, @chain has the pages up to the fault. */
bool pak_follow(const struct volume *volume, unsigned int note, struct pak_chain *chain);

/* pak-name.c: the name is the game's code and the title, since two games may use one title. */
void pak_note_name(const uint8_t *note, char name[VOLUME_NAME_SIZE]);
void pak_note_title(const uint8_t *note, char title[VOLUME_TITLE_SIZE]);
const char *pak_note_region(const uint8_t *note);

/* pak-edit.c */

/* Makes all four ID blocks equal to the first that pak_find_id() takes, with the right sums. */
void pak_repair_id(struct volume *volume);

/* Operations of the kind. */
int pak_put(struct volume *volume, const struct volume_save *save, const struct volume *before);
int pak_remove(struct volume *volume, const struct volume_entry *entry);
int pak_format(struct volume *volume);
int pak_make_stage(const struct volume *from, const struct volume *to, unsigned int stage,
		   uint8_t *image);

enum pak_stage {
	PAK_STAGE_UNLIST, /* notes whose pages or entries are about to change */
	PAK_STAGE_DATA,
	PAK_STAGE_INDEX,
	PAK_STAGE_LIST,	       /* the new notes */
	PAK_STAGE_UNLIST_REST, /* the notes that they replace; their pages are freed last */
	PAK_STAGES
};

#endif
