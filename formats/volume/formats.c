// SPDX-License-Identifier: LGPL-2.1-or-later
/* The tables of formats, and choosing a format for a file that is to be written. */
#include <string.h>
#include <strings.h>

#include "formats/volume/file.h"

static const struct volume_format *const tables[] = {
	playstation_formats,
	saturn_formats,
	n64_formats,
	NULL,
};

static const struct volume_format *end_of(const struct volume_format *table)
{
	while (table->label)
		table++;

	return table;
}

const struct volume_format *volume_format_next(const struct volume_format *format)
{
	if (!format)
		return tables[0];
	if (format[1].label)
		return format + 1;

	for (size_t i = 0; tables[i]; i++)
		if (end_of(tables[i]) == format + 1)
			return tables[i + 1];

	return NULL;
}

static bool holds_kind(const struct volume_format *format, const struct volume_kind *kind)
{
	for (const struct volume_part *part = format->parts; part->kind; part++)
		if (part->kind == kind)
			return true;

	return false;
}

static bool holds_exactly(const struct volume_format *format, const struct volume *volume)
{
	const struct volume_part *part = format->parts;

	if (part->kind != volume->kind || part->name || format->label->is_single)
		return false;

	return !part->size ||
	       (part->size == volume->size && part->block_size == volume->block_size);
}

static bool is_called(const struct volume_format *format, const char *name, const char *path)
{
	if (!format->label->suffixes)
		return false;
	if (name)
		return !strcasecmp(format->label->name, name);

	return path && card_path_has_suffix(path, format->label->suffixes);
}

/* Rows may share a name and differ in size. */
const struct volume_format *volume_format_find(const struct volume *volume, const char *name,
					       const char *path)
{
	const struct volume_format *format = NULL, *first = NULL;

	while ((format = volume_format_next(format))) {
		if (!holds_kind(format, volume->kind) || !is_called(format, name, path))
			continue;
		if (!first)
			first = format;
		if (!strcmp(format->label->name, first->label->name) &&
		    holds_exactly(format, volume))
			return format;
	}

	return first;
}

const struct volume_format *volume_format_exact(const struct volume *volume)
{
	const struct volume_format *format = volume_format_next(NULL);

	while (format && !holds_exactly(format, volume))
		format = volume_format_next(format);

	return format;
}

const struct volume_format *volume_format_usual(const struct volume_kind *kind)
{
	const struct volume_format *format = volume_format_next(NULL);

	while (format->parts->kind != kind || format->parts->name)
		format = volume_format_next(format);

	return format;
}

const struct volume_format *volume_format_single(const struct volume *volume)
{
	const struct volume_format *format = NULL;

	while ((format = volume_format_next(format)))
		if (format->parts->kind == volume->kind && format->label->is_single)
			return format;

	return volume_format_exact(volume);
}

const struct volume_format *volume_format_of_path(const char *path)
{
	const struct volume_format *format = NULL;

	if (card_path_has_suffix(path, ".bin.sav"))
		return NULL;

	while ((format = volume_format_next(format)))
		if (is_called(format, NULL, path))
			return format;

	return NULL;
}
