/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A CARD of the command line, in a slot or in a file. Its data is fetched as it is needed. */
#ifndef TOOLS_CMD_MEMCARD_LOCATION_H
#define TOOLS_CMD_MEMCARD_LOCATION_H

#include "formats/card/file.h"
#include "formats/card/save-name.h"
#include "tools/cli/args.h"

enum location_flag {
	LOCATION_CHANGE = 1 << 0, /* location_change() will follow */
	LOCATION_CREATE = 1 << 1, /* a file that is missing or empty is an empty card */
	LOCATION_WHOLE = 1 << 2,  /* all sectors are needed, not only the saves */
	LOCATION_RENAME = 1 << 3, /* --name renames the save in a file that holds one */
};

struct location {
	const struct location_ops *ops;
	const char *word;  /* as it was given */
	const char *name;  /* for messages */
	unsigned int slot; /* 0 for a file */
	bool is_new;
	enum save_name_trust name_trust; /* SAVE_NAME_SURE, but for a raw save */
	struct card_file file;
	struct card_listing listing;

	struct xplorer_card *card; /* of a slot */
	struct bytes content;	   /* of a file */
	int lock_fd;
};

/* What differs between a slot and a file. The fetches are NULL for a file, which is read whole. */
struct location_ops {
	int (*lock)(struct cli *cli, struct location *location);
	void (*unlock)(struct cli *cli, struct location *location);
	int (*fetch)(struct cli *cli, struct location *location, unsigned int blocks,
		     unsigned int sectors);
	int (*fetch_all)(struct cli *cli, struct location *location);
	/* Fails if it is no longer the card that was opened. NULL where @fetch_all checks that. */
	int (*check_same)(struct cli *cli, struct location *location);
	/* Checks the same, and then writes @card. */
	int (*write)(struct cli *cli, struct location *location, const struct card *card);
};

/* Each sets location->ops and location->file. Of a slot, only the directory is read. */
int location_open_file(struct cli *cli, struct location *location, unsigned int flags);
int location_open_slot(struct cli *cli, struct location *location, unsigned int flags);

/* The slot that @word names, or 0. */
unsigned int location_slot_of(const char *word);

/* @flags is a set of enum location_flag. location_close() follows in any case. */
int location_open(struct cli *cli, const char *word, unsigned int flags, struct location **out);
void location_close(struct location *location);

/* Fetches the first @sectors of each save that begins in one of @blocks, or all of it. */
int location_fetch(struct cli *cli, struct location *location, unsigned int blocks,
		   unsigned int sectors);
int location_fetch_all(struct cli *cli, struct location *location);

/* Finds the save that @word names, by --deleted and --force. */
int location_find(struct cli *cli, const struct location *location, const char *word,
		  const struct card_entry **found);

/* Fails for a raw save whose file's name holds no name of a save. */
int location_check_named(struct cli *cli, const struct location *location);

/* Warns of a raw save whose name may not be the one that its game looks for. */
void location_warn_of_name(struct cli *cli, const struct location *location);

/* The set of the first blocks of all intact saves, by --deleted and --force. */
int location_find_all(struct cli *cli, const struct location *location, unsigned int *chosen);

#define NAME_LIST_SIZE (SAVE_BLOCKS_MAX * (SAVE_NAME_MAX + sizeof(", ''")))

/* The names of the saves that begin in one of the blocks @chosen, for a question. */
void location_list_names(const struct card_listing *listing, unsigned int chosen,
			 char text[NAME_LIST_SIZE]);

/* The error for a card that cannot do what is asked of it. */
int location_error(const struct location *location);

/* Fails with the first fault that is not harmless, if there is one. */
int location_check_undamaged(struct cli *cli, const struct location *location, const char *hint);

/* It runs twice, before and after the card's data is fetched, and must make the same directory. */
typedef int (*location_edit_fn)(struct cli *cli, const struct location *location, struct card *card,
				const void *data);

/*
 * Tries @edit, asks about @action unless that is NULL, keeps a backup, and writes the card that
 * @edit makes. It begins the result, with "card" and "backup".
 */
int location_change(struct cli *cli, struct location *location, const char *action,
		    location_edit_fn edit, const void *data);

/* Keeps @content among the backups, says where, and adds "backup" to the result. */
int card_keep_backup(struct cli *cli, const char *word, enum card_format_id format,
		     struct bytes content);

#endif
