/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A CARD of the command line, in a slot or in a file. Its data is fetched as it is needed. */
#ifndef TOOLS_CMD_MEMCARD_PLACE_H
#define TOOLS_CMD_MEMCARD_PLACE_H

#include "formats/card/file.h"
#include "tools/cli/args.h"

enum place_flag {
	PLACE_CHANGE = 1 << 0, /* place_change() will follow */
	PLACE_CREATE = 1 << 1, /* a file that is missing or empty is an empty card */
	PLACE_WHOLE = 1 << 2,  /* the live saves are not enough */
	PLACE_RENAME = 1 << 3, /* --name is for the save in a file of one */
};

struct place {
	const struct place_ops *ops;
	const char *word;  /* as it was given */
	const char *name;  /* for messages */
	unsigned int slot; /* 0 for a file */
	bool is_new;
	struct card_file file;
	struct card_listing listing;

	struct bytes content; /* of a file */
	int lock_fd;
};

/* How a card is reached. The last four are called under the lock. */
struct place_ops {
	int (*lock)(struct cli *cli, struct place *place);
	void (*unlock)(struct cli *cli, struct place *place);
	/* Fetches the first @sectors of a save at least. A file has these two as NULL. */
	int (*fetch)(struct cli *cli, struct place *place, const struct card_entry *entry,
		     unsigned int sectors);
	int (*fetch_all)(struct cli *cli, struct place *place);
	/* Fails if it is no longer the card that was opened. */
	int (*check_same)(struct cli *cli, struct place *place);
	int (*write)(struct cli *cli, struct place *place, const struct card *card);
};

/* Each sets place->ops and place->file, of which a slot has the directory alone. */
int card_in_file_open(struct cli *cli, struct place *place, unsigned int flags);
int card_by_sectors_open(struct cli *cli, struct place *place);
int card_by_saves_open(struct cli *cli, struct place *place);

/* For those two. */
int slot_lock(struct cli *cli, struct place *place);
void slot_unlock(struct cli *cli, struct place *place);

/* The slot that @word names, or 0. */
unsigned int place_slot_of(const char *word);

/* @flags is a set of enum place_flag. place_close() follows in any case. */
int place_open(struct cli *cli, const char *word, unsigned int flags, struct place **out);
void place_close(struct place *place);

/* Fetches the first @sectors of each save that begins in one of @blocks, or all of it. */
int place_fetch(struct cli *cli, struct place *place, unsigned int blocks, unsigned int sectors);
int place_fetch_all(struct cli *cli, struct place *place);

/* Finds the save that @word names, by --deleted and --force. */
int place_find(struct cli *cli, const struct place *place, const char *word,
	       const struct card_entry **found);

/* The error for a card that cannot do what is asked of it. */
int place_error(const struct place *place);

/* Fails with the first fault that is not harmless, if there is one. */
int place_check_sound(struct cli *cli, const struct place *place, const char *hint);

int place_fail_changed(struct cli *cli, const struct place *place);

/* It must come to the same directory with and without the card's data. */
typedef int (*place_edit_fn)(struct cli *cli, const struct place *place, struct card *card,
			     const void *data);

/*
 * Tries @edit, asks about @deed unless that is NULL, keeps a backup, and writes the card that @edit
 * makes. It begins the result, with "card" and "backup".
 */
int place_change(struct cli *cli, struct place *place, const char *deed, place_edit_fn edit,
		 const void *data);

/* Keeps @data among the backups, says where, and adds "backup" to the result. */
int card_keep_backup(struct cli *cli, const char *word, enum card_format_id format,
		     const void *data, size_t len);

#endif
