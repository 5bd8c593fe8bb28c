// SPDX-License-Identifier: LGPL-2.1-or-later
/* Telling a file's format, and reading and building the file by that row. */
#include "formats/volume/file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/file-type.h"
#include "formats/volume/packing.h"

/* Project64 writes a file only as far as the game has, and so in whole words. */
#define WORD_SIZE 4

typedef bool match_fn(const struct volume_format *format, const struct volume_source *source);

static bool has_mark(const struct volume_format *format, const struct volume_source *source)
{
	return format->has_mark && format->has_mark(source);
}

static bool has_length(const struct volume_format *format, const struct volume_source *source)
{
	return format->may_be_bare && source->len == volume_format_length(format);
}

static bool is_named(const struct volume_format *format, const struct volume_source *source)
{
	return format->may_be_bare && card_path_has_suffix(source->name, format->label->suffixes);
}

/* A suffix that several consoles use, such as .srm, is too weak for a file of another length. */
static bool is_named_alone(const struct volume_format *format, const struct volume_source *source)
{
	const struct volume_format *first = volume_format_of_path(source->name);

	return is_named(format, source) && first && first->parts->kind == format->parts->kind &&
	       !format->parts->name;
}

static bool has_name_and_length(const struct volume_format *format,
				const struct volume_source *source)
{
	return is_named(format, source) && has_length(format, source);
}

static bool is_short(const struct volume_format *format, const struct volume_source *source)
{
	return is_named_alone(format, source) && source->len && source->len % WORD_SIZE == 0 &&
	       source->len < volume_format_length(format) &&
	       !file_type_name(source->bytes, source->len);
}

static bool is_padded(const struct volume_format *format, const struct volume_source *source)
{
	return is_named_alone(format, source) &&
	       volume_is_padded(source, volume_format_length(format));
}

static bool is_expected(const struct volume_format *format, const struct volume_source *source)
{
	return format->parts->kind == source->other_kind && has_length(format, source) &&
	       !file_type_name(source->bytes, source->len);
}

/* A chip that is one save never has a mark. A blank PlayStation's card has a FlashRAM's length. */
static bool is_likely(const struct volume_format *format, const struct volume_source *source)
{
	return has_length(format, source) && format->parts->kind->max_saves == 1 &&
	       !format->parts->name && source->len != CARD_SIZE && !source->save_name &&
	       !card_file_has_header(source->bytes, source->len) &&
	       !file_type_name(source->bytes, source->len);
}

/* The PlayStation's parser takes what is left, and says what is wrong with it. */
static const struct volume_format *detect(const struct volume_source *source)
{
	static match_fn *const by_strength[] = {
		has_name_and_length, is_short, is_padded, is_expected, is_likely, NULL,
	};
	const struct volume_format *format = NULL;

	while ((format = volume_format_next(format)))
		if (has_mark(format, source))
			return format;
	if (source->other_kind == &volume_playstation && source->save_name)
		return playstation_formats;

	for (match_fn *const *matches = by_strength; *matches; matches++)
		while ((format = volume_format_next(format)))
			if ((*matches)(format, source))
				return format;

	return playstation_formats;
}

static int parse_part(const struct volume_source *source, struct volume_file *file,
		      const struct volume_part *part, struct format_error *error)
{
	volume_free(&file->volume);
	file->part = part;
	if (file->format->parse)
		return file->format->parse(source, file, error);

	return volume_parse_part(source, file, error);
}

static int part_has_saves(const struct volume_source *source, struct volume_file *file,
			  const struct volume_part *part, bool *has_saves,
			  struct format_error *error)
{
	struct volume_listing listing;
	int err = parse_part(source, file, part, error);

	if (err)
		return err;

	err = volume_list(&file->volume, &listing);
	*has_saves = false;
	volume_for_each(entry, &listing)
		*has_saves |= !entry->is_deleted;
	volume_listing_free(&listing);
	if (err)
		return format_no_memory(error);

	return 0;
}

static bool is_slot(const struct volume_part *part, const char *slot)
{
	return slot && part->name && !strcmp(part->name, slot);
}

/* A part that the user names counts most, then its kind, its saves, and last its slot. */
static unsigned int rank_part(const struct volume_source *source, const struct volume_part *part,
			      bool has_saves)
{
	const bool criteria[] = {
		is_slot(part, source->part),
		part->kind == source->other_kind,
		has_saves,
		is_slot(part, source->other_slot),
	};
	unsigned int rank = 0;

	for (size_t i = 0; i < sizeof(criteria) / sizeof(criteria[0]); i++)
		rank = 2 * rank + criteria[i];

	return rank;
}

static void append_name(char *list, size_t size, const char *name)
{
	const size_t len = strlen(list);

	if (len)
		snprintf(list + len, size - len, ", %s", name);
	else
		snprintf(list, size, "%s", name);
}

static int refuse_part(const struct volume_format *format, const char *name,
		       struct format_error *error)
{
	char names[80] = "", hint[sizeof(error->next)];

	for (const struct volume_part *part = format->parts; part->name; part++)
		append_name(names, sizeof(names), part->name);
	if (!*names)
		return format_refuse(error, "Leave out the colon and what follows it.",
				     "it has no parts to choose from");

	snprintf(hint, sizeof(hint), "Its parts are %s.", names);

	return format_refuse(error, hint, "it has no part '%s'", name);
}

static int parse_best_part(const struct volume_source *source, struct volume_file *file,
			   struct format_error *error)
{
	const struct volume_part *parts = file->format->parts, *best = parts;
	unsigned int best_rank = 0, used = 0;

	for (unsigned int i = 0; parts[i].name; i++) {
		bool has_saves;
		const int err = part_has_saves(source, file, &parts[i], &has_saves, error);
		unsigned int rank;

		if (err)
			return err;
		if (has_saves)
			used |= 1u << i;

		rank = rank_part(source, &parts[i], has_saves);
		if (rank > best_rank) {
			best = &parts[i];
			best_rank = rank;
		}
	}
	if (source->part && !is_slot(best, source->part))
		return refuse_part(file->format, source->part, error);

	for (unsigned int i = 0; !source->part && parts[i].name; i++)
		if (used & 1u << i && &parts[i] != best &&
		    (!source->other_kind || parts[i].kind == source->other_kind))
			append_name(file->other_parts, sizeof(file->other_parts), parts[i].name);

	return parse_part(source, file, best, error);
}

static int take_content(const struct volume_format *format, const struct volume_source *source,
			struct volume_file *file, struct format_error *error)
{
	*file = (struct volume_file){ .format = format, .part = format->parts };
	file->content.data = malloc(source->len + 1);
	if (!file->content.data)
		return format_no_memory(error);

	if (source->len)
		memcpy(file->content.data, source->bytes, source->len);
	file->content.len = source->len;

	return 0;
}

static int parse_as(const struct volume_format *format, const struct volume_source *source,
		    struct volume_file *file, struct format_error *error)
{
	const int err = take_content(format, source, file, error);

	if (err)
		return err;

	return parse_best_part(source, file, error);
}

/* A blank card may hold what looks like another format's header, and its bytes are in order. */
int volume_file_parse_image(const struct volume_format *format, const void *bytes, size_t len,
			    struct volume_file *file, struct format_error *error)
{
	const struct volume_source source = { bytes, len, .name = "" };
	int err = take_content(format, &source, file, error);

	if (err)
		return err;
	if (format->parse_tells_format)
		return volume_parse_part(&source, file, error);

	err = parse_part(&source, file, file->part, error);
	*file->doubt.what = '\0';

	return err;
}

/* For the PlayStation, RetroArch's packing is a format of its own. */
static int parse_packed(const struct volume_packing *packing, const struct volume_source *source,
			struct volume_file *file, struct format_error *error)
{
	struct volume_source inner = *source;
	const struct volume_format *format;
	struct volume_bytes unpacked = { 0 };
	int err = packing->unpack(source->bytes, source->len, &unpacked, error);

	if (err) {
		free(unpacked.data);
		return err;
	}

	inner.bytes = unpacked.data;
	inner.len = unpacked.len;
	format = detect(&inner);
	if (format == playstation_formats && packing == &volume_rzip) {
		err = parse_as(format, source, file, error);
	} else {
		err = parse_as(format, &inner, file, error);
		file->packing = packing;
	}
	free(unpacked.data);

	return err;
}

int volume_file_parse(const struct volume_source *source, struct volume_file *file,
		      struct format_error *error)
{
	const struct volume_packing *packing = volume_packing_of(source->bytes, source->len);

	*file = (struct volume_file){ 0 };
	if (packing && !save_file_is_psx(source->bytes, source->len))
		return parse_packed(packing, source, file, error);

	return parse_as(detect(source), source, file, error);
}

static const struct volume_part *part_for(const struct volume_format *format,
					  const struct volume *like, const char *slot)
{
	const struct volume_part *best = format->parts;

	for (const struct volume_part *part = format->parts; like && part->kind; part++) {
		if (part->kind != like->kind)
			continue;
		if (is_slot(part, slot))
			return part;
		if (best->kind != like->kind ||
		    (best->size != like->size && part->size == like->size))
			best = part;
	}

	return best;
}

int volume_file_init(const struct volume_format *format, const struct volume *like,
		     const char *slot, struct volume_file *file, struct format_error *error)
{
	const struct volume_part *best = part_for(format, like, slot);
	size_t size = best->size;
	unsigned int block_size = best->block_size;

	*file = (struct volume_file){ .format = format, .part = best };
	if (!size && like) {
		size = like->size;
		block_size = like->block_size;
	}
	if (!size)
		return format_refuse(error, "Give the file another suffix.",
				     "a %s file has no size of its own", format->label->name);
	if (volume_init(&file->volume, best->kind, size, block_size))
		return format_no_memory(error);

	return 0;
}

void volume_file_free(struct volume_file *file)
{
	volume_free(&file->volume);
	free(file->content.data);
	file->content = (struct volume_bytes){ 0 };
}

static int build_unpacked(const struct volume_file *file, struct volume_bytes *out,
			  struct format_error *error)
{
	if (file->format->build)
		return file->format->build(file, out, error);

	return volume_build_part(file, out, error);
}

int volume_file_build(const struct volume_file *file, struct volume_bytes *out,
		      struct format_error *error)
{
	struct volume_bytes unpacked = { 0 };
	int err;

	*out = (struct volume_bytes){ 0 };
	if (!file->packing)
		return build_unpacked(file, out, error);

	err = build_unpacked(file, &unpacked, error);
	if (!err && file->packing->pack(unpacked.data, unpacked.len, out))
		err = format_no_memory(error);
	free(unpacked.data);

	return err;
}
