/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A volume is the image of anything that holds saved games: a memory card, a console's backup RAM,
 * a cartridge's EEPROM. Its kind is a table of operations, and nothing above that table knows one
 * console from another.
 *
 * Functions that return int give 0 or a negative errno.
 */
#ifndef FORMATS_VOLUME_VOLUME_H
#define FORMATS_VOLUME_VOLUME_H

#include <stdbool.h>

#include "formats/card/card.h"

/* The longest name is an N64 note's, with every byte escaped. */
#define VOLUME_NAME_SIZE  80
#define VOLUME_TITLE_SIZE SAVE_TITLE_SIZE
#define VOLUME_FAULT_SIZE 200

struct volume {
	const struct volume_kind *kind;
	uint8_t *bytes;
	size_t size;
	unsigned int block_size; /* 0 where the kind has only one */
	size_t missing;		 /* the bytes at the end that a file did not have */
};

/* A save, as a listing has it. */
struct volume_entry {
	char name[VOLUME_NAME_SIZE]; /* any bytes */
	const char *region;	     /* or NULL */
	unsigned int first_block, blocks;
	size_t len; /* of its data */
	bool is_deleted;
	enum card_health health;
	char fault[VOLUME_FAULT_SIZE]; /* why it is not intact */
	unsigned int place;	       /* where the kind finds it again */
	bool is_chosen;		       /* the caller's; a new listing has none chosen */
};

struct volume_fault {
	unsigned int block;
	bool is_harmless; /* the volume can be changed all the same */
	char text[VOLUME_FAULT_SIZE];
};

struct volume_listing {
	struct volume_entry *entries; /* a deleted save is here only if it is whole */
	uint32_t count, room;
	struct volume_fault *faults;
	uint32_t fault_count, fault_room;
	unsigned int free_blocks, total_blocks;
	bool is_formatted;
	bool lacks_data;   /* a save has blocks that are missing */
	bool lacks_memory; /* an entry or a fault could not be added */
};

#define volume_for_each(entry, listing)                          \
	for (struct volume_entry * (entry) = (listing)->entries; \
	     (listing)->count && (entry) < (listing)->entries + (listing)->count; (entry)++)

/* A save outside any volume. Its owner frees @data. */
struct volume_save {
	const struct volume_kind *kind;
	char name[VOLUME_NAME_SIZE];
	/* The rest of its directory entry, in the kind's layout. */
	uint8_t details[SAVE_EXTRA_SIZE];
	uint8_t *data;
	size_t len;
};

struct volume_kind {
	const char *name;	/* for scripts */
	const char *title;	/* "an N64 controller pak" */
	unsigned int name_max;	/* the bytes in a save's name; 0 if saves cannot be renamed */
	unsigned int max_saves; /* 0 for as many as fit */

	void (*list)(const struct volume *volume, struct volume_listing *listing);
	void (*get_title)(const struct volume *volume, const struct volume_entry *entry,
			  char title[VOLUME_TITLE_SIZE]);
	/* @save has the entry's name, and room for its data. The entry is not CARD_BROKEN. */
	int (*get)(const struct volume *volume, const struct volume_entry *entry,
		   struct volume_save *save);
	/* False if the save has none. NULL if no save has one. */
	bool (*get_icon)(const struct volume_save *save,
			 uint16_t pixels[SAVE_ICON_SIDE * SAVE_ICON_SIDE]);

	/* The blocks that @save would take. */
	unsigned int (*count_blocks)(const struct volume *volume, const struct volume_save *save);
	/*
	 * Adds a save of a new name to an undamaged volume, or gives -ENOSPC and changes nothing.
	 * It takes what is in use in @before only if it must: a save that is being replaced then
	 * lasts until the new one is whole.
	 */
	int (*put)(struct volume *volume, const struct volume_save *save,
		   const struct volume *before);
	/* It leaves the other entries of the listing valid. */
	int (*remove)(struct volume *volume, const struct volume_entry *entry);

	/* Empties a volume. A new one is all zeros before that. */
	int (*format)(struct volume *volume);
	/* Makes @volume a copy of @from, or gives -ENOSPC. NULL where a plain copy does. */
	int (*restore)(struct volume *volume, const struct volume *from);

	/*
	 * A change in stages, each of which may be cut off anywhere if it is written in rising
	 * order: a save that both volumes have stays whole, and none is listed with another's
	 * data. This makes the image after @stage, from 0; @to follows the last. It is NULL where
	 * no order helps, and for the PlayStation, which has formats/card/write-plan.h.
	 */
	int (*make_stage)(const struct volume *from, const struct volume *to, unsigned int stage,
			  uint8_t *image);
	unsigned int stages;
};

extern const struct volume_kind volume_playstation, volume_saturn, volume_n64_pak, volume_n64_sram,
	volume_n64_eeprom, volume_n64_flashram;

/* Makes an empty volume. volume_free() follows it and volume_copy() in any case. */
int volume_init(struct volume *volume, const struct volume_kind *kind, size_t size,
		unsigned int block_size);
int volume_copy(struct volume *copy, const struct volume *volume);
void volume_free(struct volume *volume);

bool volume_is_same(const struct volume *volume, const struct volume *other);

/* volume_listing_free() follows in any case. */
int volume_list(const struct volume *volume, struct volume_listing *listing);
void volume_listing_free(struct volume_listing *listing);

/* The first fault that is not harmless, or NULL. */
const struct volume_fault *volume_damage(const struct volume_listing *listing);

/* The first save of that name that is not deleted, or NULL. */
struct volume_entry *volume_find(const struct volume_listing *listing, const char *name);

/* The caller frees save->data in any case. */
int volume_get(const struct volume *volume, const struct volume_entry *entry,
	       struct volume_save *save);

/* As the kind's put, and -EEXIST for a name that is taken. @before may be @volume. */
int volume_put(struct volume *volume, const struct volume_save *save, const struct volume *before);

/* As the kind's restore. The two are of one kind. */
int volume_restore(struct volume *volume, const struct volume *from);

/*
 * The rest is for the kinds. A lack of memory is noted in the listing.
 */

void volume_add_entry(struct volume_listing *listing, const struct volume_entry *entry);

__attribute__((format(printf, 4, 5))) void volume_add_fault(struct volume_listing *listing,
							    unsigned int block, bool is_harmless,
							    const char *format, ...);

/* Keeps a save's first fault, in the entry and in the listing. @format follows "the save 'X'". */
__attribute__((format(printf, 4, 5))) void volume_mark_damaged(struct volume_listing *listing,
							       struct volume_entry *entry,
							       enum card_health health,
							       const char *format, ...);

/* Adds a harmless fault if an earlier save has the name of @entry. */
void volume_note_namesake(struct volume_listing *listing, const struct volume_entry *entry);

/* Whether all @len bytes are equal. */
bool volume_is_blank(const uint8_t *bytes, size_t len);

#endif
