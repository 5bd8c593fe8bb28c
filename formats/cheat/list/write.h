/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writing a list so that reading it gives the same names, rows and meanings. */
#ifndef FORMATS_CHEAT_LIST_WRITE_H
#define FORMATS_CHEAT_LIST_WRITE_H

#include <stdio.h>

#include "formats/cheat/list/list.h"

struct cheat_writer {
	FILE *out;
	bool duckstation; /* its .cht, and not plain text */
	bool titles;	  /* a cheat without a name gets a title too, so that it stands apart */

	size_t count; /* of cheats so far */
	char game[CHEAT_NAME_MAX + 1];
};

/* Names may be any UTF-8. Returns 0 or -ENOMEM; errors of the stream stay in the stream. */
int cheat_write(struct cheat_writer *writer, const struct cheat *cheat);

/*
 * Makes *@joined the list in @file with @cheat behind it; the caller frees that. Returns 0,
 * -ENOMEM, or -EINVAL with @error if the result would not read as that.
 */
int cheat_append(const uint8_t *file, size_t len, const struct cheat *cheat, char **joined,
		 size_t *joined_len, struct format_error *error);

#endif
