/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A memory card's 128 KB. Block 0 holds the directory, whose sector N describes block N, and a list
 * of worn sectors with their spares. A save is a chain of the blocks 1 to 15.
 */
#ifndef FORMATS_CARD_CARD_H
#define FORMATS_CARD_CARD_H

#include "formats/card/save.h"
#include "formats/error.h"

#define CARD_BLOCKS	   16
#define CARD_BLOCK_SECTORS 64
#define CARD_SECTORS	   1024
#define CARD_SIZE	   0x20000

/* The header, the directory and the list of worn sectors: all that a listing depends on. */
#define CARD_INDEX_SECTORS 36

#define CARD_BLOCK_BIT(block) (1u << (block))

struct card {
	uint8_t sectors[CARD_SECTORS][CARD_SECTOR_SIZE];
	/* The blocks at the end that a file did not have. */
	unsigned int missing;
};

enum card_health {
	CARD_INTACT,
	CARD_DOUBTFUL, /* its chain ends, so it can be read, but the data may be wrong */
	CARD_BROKEN,
};

struct card_entry {
	char name[SAVE_NAME_MAX + 1];
	bool is_deleted;
	enum card_health health;
	const char *fault; /* why it is not intact, in the listing's faults */
	unsigned int blocks;
	uint8_t chain[SAVE_BLOCKS_MAX];
	unsigned int block_set; /* the same as CARD_BLOCK_BIT()s */
};

struct card_fault {
	unsigned int block;
	bool is_harmless; /* the card can be changed all the same */
	char text[120];
};

/* It points into itself, and so cannot be copied. */
struct card_listing {
	/* By their first blocks. A deleted save is here only if its chain is whole. */
	unsigned int count;
	struct card_entry entries[SAVE_BLOCKS_MAX];
	unsigned int fault_count;
	struct card_fault faults[2 * CARD_BLOCKS];
	unsigned int used; /* the blocks of saves that are not deleted, as CARD_BLOCK_BIT()s */
	unsigned int free_blocks;
	bool lacks_data; /* a save has blocks that are missing */
};

/*
 * Reading: card.c
 */

bool card_is_formatted(const struct card *card);

/* Where the data of @sector is: there, or in a spare if the card lists it as worn. */
unsigned int card_locate(const struct card *card, unsigned int sector);

/* The same for sector number @index of a save. */
unsigned int card_locate_in(const struct card *card, const struct card_entry *entry,
			    unsigned int index);

void card_list(const struct card *card, struct card_listing *listing);

/* The first fault that is not harmless, or NULL. */
const struct card_fault *card_damage(const struct card_listing *listing);

/* The first save of that name that is not deleted, or NULL. */
const struct card_entry *card_find(const struct card_listing *listing, const char *name);

void card_get(const struct card *card, const struct card_entry *entry, struct save *save);

/* Whether @card has a save with the name and the data of @entry, which is a save of @other. */
bool card_has_same_save(const struct card *card, const struct card *other,
			const struct card_entry *entry);

/*
 * Changing: edit.c
 */

/* An empty card, as an emulator makes it. */
void card_init(struct card *card);

/* Empties the directory. The card's list of worn sectors stays. */
void card_format(struct card *card);

/* Makes @card a copy of @from, but around its own worn sectors if it has any. */
void card_restore(struct card *card, const struct card *from);

/*
 * Prefers blocks that hold no deleted save, and takes those in the set @last only if it must.
 * Returns 0, or -EEXIST or -ENOSPC and leaves @card alone.
 */
int card_put(struct card *card, const struct save *save, unsigned int last);

/* Replaces the data of a save, and leaves the directory alone. */
void card_set_data(struct card *card, const struct card_entry *entry, const uint8_t *data);

/* Only marks its blocks as deleted, as the console does. So the save can be recovered. */
void card_delete(struct card *card, const struct card_entry *entry);

#endif
