// SPDX-License-Identifier: LGPL-2.1-or-later
/* Moving a volume or a save between a file's content and its own bytes. */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "formats/volume/file.h"

/* What an erased chip reads as, and what emulators put in the bytes that a bus leaves unused. */
#define BLANK 0xff

/* Programs pad a file to a Saturn's blocks, or to larger ones. */
#define PADDING_UNIT 64

/* Where byte @index of the volume is in the file. */
static size_t place_of(const struct volume_part *part, size_t index)
{
	if (part->layout == VOLUME_SWAPPED)
		return part->offset + (index ^ 3);
	if (part->layout == VOLUME_EXPANDED)
		return part->offset + 2 * index + 1;

	return part->offset + index;
}

static size_t stride_of(const struct volume_part *part)
{
	if (part->layout == VOLUME_EXPANDED)
		return 2;

	return 1;
}

size_t volume_format_length(const struct volume_format *format)
{
	size_t len = 0;

	for (const struct volume_part *part = format->parts; part->kind; part++)
		len = MAX(len, part->offset + part->size * stride_of(part));

	return len;
}

bool volume_is_padded(const struct volume_source *source, size_t len)
{
	return source->len > len && source->len % PADDING_UNIT == 0 &&
	       volume_is_blank(source->bytes + len, source->len - len);
}

int volume_parse_part(const struct volume_source *source, struct volume_file *file,
		      struct format_error *error)
{
	const struct volume_part *part = file->part;
	struct volume *volume = &file->volume;
	size_t present;

	if (source->len < part->offset + stride_of(part))
		return format_refuse(error, "Copy or download it again.",
				     "the file is cut off in its header");

	present = (source->len - part->offset) / stride_of(part);
	*volume = (struct volume){ part->kind, .size = part->size, .block_size = part->block_size };
	if (!volume->size)
		volume->size = present;
	volume->missing = volume->size - MIN(present, volume->size);
	volume->bytes = malloc(volume->size);
	if (!volume->bytes)
		return format_no_memory(error);

	memset(volume->bytes, BLANK, volume->size);
	for (size_t i = 0; i < volume->size; i++)
		if (place_of(part, i) < source->len)
			volume->bytes[i] = source->bytes[place_of(part, i)];

	return 0;
}

static void insert(const struct volume_part *part, const struct volume *volume, uint8_t *content)
{
	for (size_t i = 0; i < volume->size; i++)
		content[place_of(part, i)] = volume->bytes[i];
}

static int insert_empty_parts(const struct volume_format *format, uint8_t *content)
{
	for (const struct volume_part *part = format->parts; part->name; part++) {
		struct volume empty;
		const int err = volume_init(&empty, part->kind, part->size, part->block_size);

		if (!err)
			insert(part, &empty, content);
		volume_free(&empty);
		if (err)
			return err;
	}

	return 0;
}

int volume_build_part(const struct volume_file *file, struct volume_bytes *out,
		      struct format_error *error)
{
	const struct volume_part *part = file->part;

	out->len = part->offset + file->volume.size * stride_of(part);
	out->len = MAX(out->len, volume_format_length(file->format));
	out->len = MAX(out->len, file->content.len);
	out->data = malloc(out->len);
	if (!out->data)
		return format_no_memory(error);

	memset(out->data, BLANK, out->len);
	if (file->content.len)
		memcpy(out->data, file->content.data, file->content.len);
	else if (insert_empty_parts(file->format, out->data))
		return format_no_memory(error);
	insert(part, &file->volume, out->data);

	return 0;
}

int volume_parse_save(struct volume_file *file, const struct volume_save *save,
		      struct format_error *error)
{
	const struct volume_part *part = file->part;
	int err = volume_init(&file->volume, part->kind, part->size, part->block_size);

	if (!err)
		err = volume_put(&file->volume, save, &file->volume);
	if (err == -ENOMEM)
		return format_no_memory(error);
	if (err)
		return format_refuse(error, "Copy or download it again.",
				     "the save has %zu bytes, which is more than %s holds",
				     save->len, part->kind->title);

	return 0;
}

int volume_build_behind_header(const struct volume_save *save, size_t header_size,
			       struct volume_bytes *out)
{
	out->len = header_size + save->len;
	out->data = calloc(1, out->len + 1);
	if (!out->data)
		return -ENOMEM;

	memcpy(out->data + header_size, save->data, save->len);

	return 0;
}
