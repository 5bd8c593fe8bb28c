// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The Saturn's files. Mednafen keeps plain images. Yabause, Kronos, Yaba Sanshiro and the MiSTer
 * keep the bus's unused bytes too, and the MiSTer may append the cart's image to the console's.
 */
#include <stdlib.h>

#include "formats/bytes.h"
#include "formats/volume/saturn/action-replay.h"
#include "formats/volume/saturn/backup-ram.h"

/* A .BUP file has the BIOS's BupDir struct inside a header of Pseudo Saturn Kai's. */
#define BUP_MAGIC "Vmem"

enum bup_field {
	BUP_NAME = 0x10,
	BUP_COMMENT = 0x1c,
	BUP_LANGUAGE = 0x27,
	BUP_DATE = 0x28,
	BUP_SIZE = 0x2c,
	BUP_START_DATE = 0x34, /* stands in for a date of 0 */
	BUP_HEADER_SIZE = 0x40,
};

#define MISTER_CART_OFFSET (2 * SATURN_INTERNAL_SIZE)
#define MISTER_SIZE	   (MISTER_CART_OFFSET + 2 * SATURN_CART_SIZE)

#define HINT_AGAIN "Copy or download it again."

static bool is_plain(const struct volume_source *source)
{
	return bytes_match(source->bytes, source->len, 0, SATURN_SIGNATURE);
}

static bool is_plain_internal(const struct volume_source *source)
{
	return is_plain(source) && source->len == SATURN_INTERNAL_SIZE;
}

static bool is_plain_cart(const struct volume_source *source)
{
	return is_plain(source) && source->len == SATURN_CART_SIZE;
}

/* The MiSTer leaves anything in the unused bytes. */
static bool is_expanded(const struct volume_source *source)
{
	if (source->len < 2 * SATURN_SIGNATURE_SIZE)
		return false;
	for (size_t i = 0; i < SATURN_SIGNATURE_SIZE; i++)
		if (source->bytes[2 * i + 1] != (uint8_t)SATURN_SIGNATURE[i])
			return false;

	return true;
}

static bool is_expanded_internal(const struct volume_source *source)
{
	return is_expanded(source) && source->len == 2 * SATURN_INTERNAL_SIZE;
}

static bool is_expanded_cart(const struct volume_source *source)
{
	return is_expanded(source) && source->len == 2 * SATURN_CART_SIZE;
}

static bool is_mister(const struct volume_source *source)
{
	return is_expanded(source) && source->len == MISTER_SIZE;
}

static bool is_save_area(const struct volume_source *source)
{
	return action_replay_is_at(source, 0);
}

static bool is_flash(const struct volume_source *source)
{
	return bytes_match(source->bytes, source->len, 0, "SEGA SEGASATURN") &&
	       action_replay_is_at(source, ACTION_REPLAY_OFFSET);
}

static bool is_bup(const struct volume_source *source)
{
	return bytes_match(source->bytes, source->len, 0, BUP_MAGIC);
}

static bool is_saroo(const struct volume_source *source)
{
	return bytes_match(source->bytes, source->len, 0, "Saroo Save File") ||
	       bytes_match(source->bytes, source->len, 0, "SaroMems");
}

/* Without this row, one of 128 KB would pass for a PlayStation's card that is not formatted. */
static int refuse_saroo(const struct volume_source *source, struct volume_file *file,
			struct format_error *error)
{
	(void)source;
	(void)file;

	return format_refuse(error, "Export its saves as .BUP files with a tool for the SAROO.",
			     "it is a SAROO's file, whose format is not read");
}

/* Only the user can say that a file is one. */
static bool is_raw_save(const struct volume_source *source)
{
	return source->other_kind == &volume_saturn && source->save_name && source->len;
}

static int parse_image(const struct volume_source *source, struct volume_file *file,
		       struct format_error *error)
{
	const int err = volume_parse_part(source, file, error);

	if (err)
		return err;
	if (file->volume.missing)
		return format_refuse(error, HINT_AGAIN,
				     "it has %zu bytes, and no signature of a Saturn's memory",
				     source->len);
	if (saturn_find_block_size(&file->volume))
		return format_no_memory(error);

	return 0;
}

static int take_save(const struct volume_source *source, struct volume_file *file,
		     struct volume_save *save, struct format_error *error)
{
	if (source->save_name)
		strncpy(save->name, source->save_name, SATURN_NAME_MAX);
	if (!*save->name)
		return format_refuse(error, "Give it one with --name.", "the save has no name");

	return volume_parse_save(file, save, error);
}

/* Some programs pad the file to whole blocks. */
static int parse_bup(const struct volume_source *source, struct volume_file *file,
		     struct format_error *error)
{
	const uint8_t *header = file->content.data;
	struct volume_save save = { .kind = &volume_saturn };
	uint32_t date;

	if (source->len < BUP_HEADER_SIZE)
		return format_refuse(error, HINT_AGAIN, "the save is cut off in its header");

	save.data = file->content.data + BUP_HEADER_SIZE;
	save.len = bytes_be(header + BUP_SIZE, 4);
	if (save.len > source->len - BUP_HEADER_SIZE)
		return format_refuse(error, HINT_AGAIN,
				     "the save is cut off: it has %zu of its %zu bytes",
				     source->len - BUP_HEADER_SIZE, save.len);
	if (source->len != BUP_HEADER_SIZE + save.len &&
	    !volume_is_padded(source, BUP_HEADER_SIZE + save.len))
		return format_refuse(error, HINT_AGAIN,
				     "the save claims %zu bytes, and the file has %zu", save.len,
				     source->len - BUP_HEADER_SIZE);

	date = bytes_be(header + BUP_DATE, 4);
	if (!date)
		date = bytes_be(header + BUP_START_DATE, 4);
	strncpy(save.name, (const char *)header + BUP_NAME, SATURN_NAME_MAX);
	save.details[SATURN_AT_LANGUAGE] = header[BUP_LANGUAGE];
	memcpy(save.details + SATURN_AT_COMMENT, header + BUP_COMMENT, SATURN_COMMENT_MAX);
	bytes_put_be(save.details + SATURN_AT_DATE, 4, date);

	return take_save(source, file, &save, error);
}

static int parse_raw_save(const struct volume_source *source, struct volume_file *file,
			  struct format_error *error)
{
	struct volume_save save = { &volume_saturn, .data = file->content.data,
				    .len = source->len };

	return take_save(source, file, &save, error);
}

static int build_save(const struct volume_format *format, const struct volume_save *save,
		      struct volume_bytes *out)
{
	const int err = volume_build_behind_header(save, format->label->header_size, out);
	uint8_t *header = out->data;

	if (err || !format->label->header_size)
		return err;

	memcpy(header, BUP_MAGIC, sizeof(BUP_MAGIC));
	memcpy(header + BUP_NAME, save->name, strnlen(save->name, SATURN_NAME_MAX));
	memcpy(header + BUP_COMMENT, save->details + SATURN_AT_COMMENT, SATURN_COMMENT_MAX);
	header[BUP_LANGUAGE] = save->details[SATURN_AT_LANGUAGE];
	memcpy(header + BUP_DATE, save->details + SATURN_AT_DATE, 4);
	memcpy(header + BUP_START_DATE, save->details + SATURN_AT_DATE, 4);
	bytes_put_be(header + BUP_SIZE, 4, save->len);

	return 0;
}

#define INTERNAL &volume_saturn, .size = SATURN_INTERNAL_SIZE, .block_size = SATURN_INTERNAL_BLOCK
#define CART	 &volume_saturn, .size = SATURN_CART_SIZE, .block_size = SATURN_CART_BLOCK
#define UNPACKED \
	&volume_saturn, .size = ACTION_REPLAY_UNPACKED_SIZE, .block_size = SATURN_INTERNAL_BLOCK
/* A single save is read onto this, which holds what any memory does. */
#define LARGEST                                                            \
	&volume_saturn, .size = SATURN_BLOCKS_MAX * SATURN_INTERNAL_BLOCK, \
			.block_size = SATURN_INTERNAL_BLOCK

#define EXPANDED_LABEL VOLUME_LABEL(.name = "expanded", .suffixes = ".srm.sav.bin")

const struct volume_format saturn_formats[] = {
	{ VOLUME_LABEL(.name = "bkr", .suffixes = ".bkr"), VOLUME_PARTS({ INTERNAL }),
	  .has_mark = is_plain_internal, .may_be_bare = true, .parse = parse_image },
	{ VOLUME_LABEL(.name = "bcr", .suffixes = ".bcr"), VOLUME_PARTS({ CART }),
	  .has_mark = is_plain_cart, .may_be_bare = true, .parse = parse_image },
	{ VOLUME_LABEL(.name = "ar", .suffixes = ".ar"), VOLUME_PARTS({ UNPACKED }),
	  .has_mark = is_save_area, .parse = action_replay_parse, .build = action_replay_build },
	{ VOLUME_LABEL(.name = "ar-flash", .read_only = "holds the cart's firmware too",
		       .route = "Write the saves as .ar or .bcr."),
	  VOLUME_PARTS({ UNPACKED, .offset = ACTION_REPLAY_OFFSET }), .has_mark = is_flash,
	  .parse = action_replay_parse },
	{ VOLUME_LABEL(.name = "saturn"), VOLUME_PARTS({ .kind = &volume_saturn }),
	  .has_mark = is_plain, .parse = parse_image },

	{ EXPANDED_LABEL, VOLUME_PARTS({ INTERNAL, .layout = VOLUME_EXPANDED }),
	  .has_mark = is_expanded_internal, .parse = parse_image },
	{ EXPANDED_LABEL, VOLUME_PARTS({ CART, .layout = VOLUME_EXPANDED }),
	  .has_mark = is_expanded_cart, .parse = parse_image },
	{ VOLUME_LABEL(.name = "mister", .suffixes = ".mister"),
	  VOLUME_PARTS({ INTERNAL, .name = "internal", .layout = VOLUME_EXPANDED },
		       { CART, .name = "cart", .offset = MISTER_CART_OFFSET,
			 .layout = VOLUME_EXPANDED }),
	  .has_mark = is_mister },
	{ VOLUME_LABEL(.name = "expanded"),
	  VOLUME_PARTS({ &volume_saturn, .layout = VOLUME_EXPANDED }), .has_mark = is_expanded,
	  .parse = parse_image },

	{ VOLUME_LABEL(.name = "bup", .suffixes = ".bup", .header_size = BUP_HEADER_SIZE,
		       .is_single = true),
	  VOLUME_PARTS({ LARGEST }), .has_mark = is_bup, .parse = parse_bup,
	  .build_save = build_save },
	{ VOLUME_LABEL(.name = "raw", .suffixes = ".raw", .is_single = true),
	  VOLUME_PARTS({ LARGEST }), .has_mark = is_raw_save, .parse = parse_raw_save,
	  .build_save = build_save },
	{ VOLUME_LABEL(.name = "saroo"), VOLUME_PARTS({ LARGEST }), .has_mark = is_saroo,
	  .parse = refuse_saroo },
	{ .label = NULL },
};
