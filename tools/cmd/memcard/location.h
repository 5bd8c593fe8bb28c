/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A CARD of the command line: a volume of any kind, in a slot or in a file. Its data is fetched as
 * it is needed.
 */
#ifndef TOOLS_CMD_MEMCARD_LOCATION_H
#define TOOLS_CMD_MEMCARD_LOCATION_H

#include <limits.h>

#include "formats/volume/file.h"
#include "tools/cli/args.h"
#include "tools/cmd/memcard/slots.h"

enum location_flag {
	LOCATION_CHANGE = 1 << 0, /* location_change() will follow */
	LOCATION_CREATE = 1 << 1, /* a file that is missing or empty is an empty card */
	LOCATION_WHOLE = 1 << 2,  /* all sectors are needed, not only the saves */
	LOCATION_RENAME = 1 << 3, /* --name renames the save in a file that holds one */
};

/* What is known of the command's other card. It tells what a file without a mark is. */
struct counterpart {
	const struct volume_kind *kind; /* or NULL */
	const char *slot;		/* or NULL */
	const struct volume *volume;	/* for the size of a new file, or NULL */
};

struct location {
	const struct location_ops *ops;
	const char *word;	 /* as it was given */
	const char *name;	 /* for messages */
	const struct slot *slot; /* NULL for a file */
	bool is_new;
	struct volume_file file;
	struct volume_listing listing;

	struct xplorer_card *card; /* of a slot */

	/* Of a file. */
	char *path;
	const struct slot *part; /* that the word names, or NULL */
	struct bytes content;
	int lock_fd;
};

/* What differs between a slot and a file. The fetches are NULL for a file, which is read whole. */
struct location_ops {
	int (*lock)(struct cli *cli, struct location *location);
	void (*unlock)(struct cli *cli, struct location *location);
	int (*fetch)(struct cli *cli, struct location *location, unsigned int sectors);
	int (*fetch_all)(struct cli *cli, struct location *location);
	/* Fails if it is no longer the card that was opened. NULL where @fetch_all checks that. */
	int (*check_same)(struct cli *cli, struct location *location);
	/* Checks the same, and then writes what volume_file_build() has made. */
	int (*write)(struct cli *cli, struct location *location, struct bytes content);
};

/* Each sets location->ops and location->file. Of a slot, only the directory may have been read. */
int location_open_file(struct cli *cli, struct location *location, unsigned int flags,
		       const struct counterpart *other);
int location_open_slot(struct cli *cli, struct location *location, unsigned int flags);

/* Returns whether @word is FILE:PART. @path gets that FILE, or else all of @word. */
bool location_split(const char *word, char path[PATH_MAX]);

/* Tells what the card at @word will be, without reading it. */
int location_foresee(struct cli *cli, const char *word, struct counterpart *foreseen);

/* The same for a card that is open. */
struct counterpart location_as_counterpart(const struct location *location);

/*
 * @flags is a set of enum location_flag. @other may be NULL.
 * location_close() follows in any case.
 */
int location_open(struct cli *cli, const char *word, unsigned int flags,
		  const struct counterpart *other, struct location **out);
void location_close(struct location *location);

static inline bool location_is_single(const struct location *location)
{
	return location->file.format->label->is_single;
}

/* Fetches at least the first @sectors of each chosen save, or all of the card. */
int location_fetch(struct cli *cli, struct location *location, unsigned int sectors);
int location_fetch_all(struct cli *cli, struct location *location);

/* Chooses the save that @word names, by --deleted and --force. */
int location_choose(struct cli *cli, struct location *location, const char *word,
		    const struct volume_entry **found);

/* Chooses all intact saves, by --deleted and --force. */
int location_choose_all(struct cli *cli, struct location *location);

/* Fails for a raw save whose file's name holds no name of a save. */
int location_check_named(struct cli *cli, const struct location *location);

/* Fails if a save of @kind cannot have the --name that was given. */
int location_check_new_name(struct cli *cli, const struct volume_kind *kind);

/* Warns of a raw save's doubtful name, and of a file's other parts that have saves. */
void location_warn(struct cli *cli, const struct location *location);

/* The same, and of what had to be assumed. It is for a card whose bytes go elsewhere. */
void location_warn_as_source(struct cli *cli, const struct location *location);

#define NAME_LIST_SIZE 400

/* The names of the chosen saves, for a question. A long list ends with "...". */
void location_list_names(const struct volume_listing *listing, char text[NAME_LIST_SIZE]);

/* The error for a card that cannot do what is asked of it. */
int location_error(const struct location *location);

/* Fails with the first fault that is not harmless, if there is one. */
int location_check_undamaged(struct cli *cli, const struct location *location, const char *hint);

/* Fails unless what @from holds can go to @to. */
int location_check_same_kind(struct cli *cli, const struct location *from,
			     const struct location *to);

/* Fails for @err, the result of volume_restore() from @from to what @target names. */
int location_fail_restore(struct cli *cli, int err, const struct location *from,
			  const char *target);

/* change.c */

/* It runs twice, before and after the card's data is fetched, and must make the same directory. */
typedef int (*location_edit_fn)(struct cli *cli, const struct location *location,
				struct volume *volume, const void *data);

/*
 * Tries @edit, asks about @action unless that is NULL, keeps a backup, and writes the card that
 * @edit makes. It begins the result, with "card" and "backup".
 */
int location_change(struct cli *cli, struct location *location, const char *action,
		    location_edit_fn edit, const void *data);

/* Keeps @content among the backups, says where, and adds "backup" to the result. */
int card_keep_backup(struct cli *cli, const char *label, const char *format, struct bytes content);

#endif
