/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What formats/volume/ promises of any input, for the tests and the fuzzer. */
#ifndef TESTS_FORMATS_VOLUME_PROMISES_H
#define TESTS_FORMATS_VOLUME_PROMISES_H

#include <stdlib.h>
#include <string.h>

#include "formats/volume/file.h"

/* Whether an intact save of @volume has the name and the data of @save. */
static inline bool volume_holds(const struct volume *volume, const struct volume_save *save)
{
	struct volume_listing listing;
	bool holds = false;

	volume_list(volume, &listing);
	volume_for_each(entry, &listing) {
		struct volume_save found;

		if (entry->is_deleted || entry->health || strcmp(entry->name, save->name) != 0)
			continue;
		if (!volume_get(volume, entry, &found) && found.len == save->len)
			holds |= !memcmp(found.data, save->data, save->len);
		free(found.data);
	}
	volume_listing_free(&listing);

	return holds;
}

/* A save can be read, and if it is intact, moved to an empty volume of the same size. */
static inline bool save_promises_hold(const struct volume *volume, const struct volume_entry *entry)
{
	char title[VOLUME_TITLE_SIZE];
	struct volume_save save;
	struct volume empty;
	bool holds;

	volume->kind->get_title(volume, entry, title);
	if (entry->health == CARD_BROKEN)
		return *entry->fault;

	holds = !volume_get(volume, entry, &save);
	if (!volume_init(&empty, volume->kind, volume->size, volume->block_size) && !entry->health)
		holds = holds && !volume_put(&empty, &save, &empty) && volume_holds(&empty, &save);
	volume_free(&empty);
	free(save.data);

	return holds;
}

/* A file is refused with a reason, or has saves that keep their promises. */
static inline bool volume_promises_hold(const struct volume_source *source)
{
	struct volume_listing listing = { 0 };
	struct format_error error = { 0 };
	struct volume_file file;
	bool holds;

	if (volume_file_parse(source, &file, &error))
		holds = *error.what && *error.next;
	else
		holds = volume_format_exact(&file.volume) && !volume_list(&file.volume, &listing);

	volume_for_each(entry, &listing)
		holds = holds && save_promises_hold(&file.volume, entry);
	volume_listing_free(&listing);
	volume_file_free(&file);

	return holds;
}

#endif
