/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A list of cheats: plain text, an emulator's file, or a firmware's database. */
#ifndef FORMATS_CHEAT_LIST_LIST_H
#define FORMATS_CHEAT_LIST_LIST_H

#include "formats/cheat/code.h"

#define CHEAT_LIST_MAX_SIZE   (64u << 20)
#define CHEAT_LIST_MAX_CHEATS 1000000

/* Longer names are cut. */
#define CHEAT_NAME_MAX 255

/* A value for a cheat's blanks that the list has a name for. */
struct cheat_option {
	struct cheat_option *next;
	uint32_t value;
	char name[];
};

/* Its texts are UTF-8. */
struct cheat {
	char *name; /* may be empty */
	char *game; /* NULL unless the list names it */
	uint32_t line;
	struct rows rows;
	struct format_error *fault; /* the first row that could not be read, or NULL */

	enum family family;  /* FAMILY_ANY if its own rows have to tell */
	bool off_by_default; /* by the list's own flag; an Xplorer's rows may say so too */
	bool once;	     /* it is meant to be applied once, not every frame */
	uint32_t min, max;   /* of the value for its blanks */
	struct cheat_option *options;
};

#define CHEAT_FORMAT_FIRMWARE "firmware"

/* What the caller knows beside the file. */
struct cheat_hints {
	bool (*is_cancelled)(void); /* may be NULL */
	bool saturn;		    /* for cheats that do not tell their console */
};

struct cheat_list {
	const char *format; /* such as "text" or "retroarch" */
	enum family family; /* of the list as a whole, or FAMILY_ANY */
	struct cheat *at;
	size_t count;
	uint32_t room;

	/* The lines that are neither a comment nor a part of any cheat. */
	uint32_t unread_count, first_unread;
	struct cheat_hints hints;
};

/*
 * Detects the format by the content. A bad cheat is kept, with its fault. Returns 0, and then
 * cheat_list_free() must follow; or -ENOMEM; or -EINVAL with @error if the file is no list; or
 * -EINTR if it was cancelled. @hints may be NULL.
 */
int cheat_list_parse(const uint8_t *file, size_t len, const struct cheat_hints *hints,
		     struct cheat_list *list, struct format_error *error);
void cheat_list_free(struct cheat_list *list);

/* As codes_decode(), but a cheat with a fault gives that. */
int cheat_decode(const struct cheat *cheat, struct codes *codes, struct format_error *error);

/* By the list's flag, or by that in one of its @codes. */
bool cheat_is_off_by_default(const struct cheat *cheat, const struct codes *codes);

#endif
