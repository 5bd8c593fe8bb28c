// SPDX-License-Identifier: LGPL-2.1-or-later
/* Files of one save: a header with its name, and then its blocks. */
#include "formats/card/file.h"
#include "formats/card/frame.h"

#define PSX_AT_TITLE  0x15
#define PSX_TITLE_MAX 32

#define PSV_AT_CONSOLE 0x3c
#define PSV_AT_SIZE    0x40
#define PSV_AT_NAME    0x64
#define PSV_PS2	       2

#define HINT_AGAIN "Copy or download it again."
#define HINT_NAME  "Give the name that the game knows it by: --name BASLUS-00067DRAX01."

static bool is_whole(size_t len, enum card_format_id format)
{
	size_t header_size = card_formats[format].header_size;

	return len > header_size && save_size_is_valid(len - header_size);
}

static bool has_title(const uint8_t *bytes, size_t len, enum card_format_id format)
{
	size_t header_size = card_formats[format].header_size;

	return len >= header_size + 4 && save_has_title(bytes + header_size) &&
	       bytes[header_size + 2] < ' ';
}

static bool has_first_frame(const uint8_t *bytes, size_t len)
{
	return len >= 4 &&
	       (frame_state(bytes) == FRAME_FIRST || frame_state(bytes) == FRAME_DELETED_FIRST);
}

bool save_file_is_psx(const uint8_t *bytes, size_t len)
{
	return is_whole(len, CARD_FORMAT_PSX) && bytes[0] && !bytes[SAVE_NAME_MAX];
}

/* No two headers have one size, so the length of a whole file tells them apart. */
bool save_file_detect(const uint8_t *bytes, size_t len, bool is_named, enum card_format_id *format)
{
	const bool is_card = len == CARD_SIZE || (len >= 3 && !memcmp(bytes, "MC\0", 3));

	*format = CARD_FORMAT_PSX;
	if (save_file_is_psx(bytes, len))
		return true;
	if (is_card)
		return false;

	*format = CARD_FORMAT_RAW;
	if (is_whole(len, CARD_FORMAT_RAW) && (save_has_title(bytes) || is_named))
		return true;

	if (bytes_match(bytes, len, 1, "VSP") && !bytes[0])
		*format = CARD_FORMAT_PSV;
	else if (has_first_frame(bytes, len))
		*format = CARD_FORMAT_MCS;
	else if (has_title(bytes, len, CARD_FORMAT_PSX))
		*format = CARD_FORMAT_PSX;
	else
		return has_title(bytes, len, CARD_FORMAT_RAW);

	return true;
}

/* @claimed is the size in the header, or 0. Padding is accepted only if that size confirms it. */
static int take_blocks(const uint8_t *data, size_t len, size_t claimed, struct save *save,
		       struct format_error *error)
{
	size_t size = len - len % CARD_BLOCK_SIZE;

	if (claimed > len)
		return format_refuse(error, HINT_AGAIN,
				     "the save is cut off: it has %zu of its %zu bytes", len,
				     claimed);
	if (!size || (size != len && size != claimed))
		return format_refuse(error, HINT_AGAIN,
				     "the save has %zu bytes, which is not whole blocks of %d", len,
				     CARD_BLOCK_SIZE);
	if (size > sizeof(save->data))
		return format_refuse(error, HINT_AGAIN,
				     "the save has %zu blocks, and a card has %d",
				     size / CARD_BLOCK_SIZE, SAVE_BLOCKS_MAX);

	save->blocks = size / CARD_BLOCK_SIZE;
	memcpy(save->data, data, size);

	return 0;
}

static int take_name(const char *name, struct save *save, struct format_error *error)
{
	if (!name || !*name)
		return format_refuse(error, HINT_NAME, "the save has no name");
	if (strlen(name) > SAVE_NAME_MAX)
		return format_refuse(error, HINT_NAME,
				     "a save's name has %d bytes at most, and '%.80s' has more",
				     SAVE_NAME_MAX, name);
	memcpy(save->name, name, strlen(name) + 1);

	return 0;
}

int save_file_parse(const uint8_t *bytes, size_t len, enum card_format_id format,
		    struct save_naming naming, struct save *save, struct format_error *error)
{
	const size_t header_size = card_formats[format].header_size;
	char name[SAVE_NAME_MAX + 1] = "";
	size_t claimed = 0;
	int err;

	if (len < header_size)
		return format_refuse(error, HINT_AGAIN, "the save is cut off in its header");

	memset(save->extra, 0, SAVE_EXTRA_SIZE);
	if (format == CARD_FORMAT_MCS) {
		claimed = bytes_le32(bytes + FRAME_AT_SIZE);
		memcpy(name, bytes + FRAME_AT_NAME, SAVE_NAME_MAX);
		memcpy(save->extra, bytes + FRAME_AT_EXTRA, SAVE_EXTRA_SIZE);
	} else if (format == CARD_FORMAT_PSV) {
		if (bytes[PSV_AT_CONSOLE] == PSV_PS2)
			return format_refuse(error, "Only PlayStation saves fit on these cards.",
					     "it is a PS2 save");
		claimed = bytes_le32(bytes + PSV_AT_SIZE);
		memcpy(name, bytes + PSV_AT_NAME, SAVE_NAME_MAX);
	} else if (format == CARD_FORMAT_PSX) {
		memcpy(name, bytes, SAVE_NAME_MAX);
	}

	err = take_blocks(bytes + header_size, len - header_size, claimed, save, error);
	if (err)
		return err;

	if (naming.is_given || format == CARD_FORMAT_RAW)
		return take_name(naming.name, save, error);

	return take_name(name, save, error);
}

/* The title here is for people, and in ASCII. */
static void build_psx_header(const struct save *save, uint8_t *header)
{
	char title[SAVE_TITLE_SIZE];
	size_t len = 0;

	memcpy(header, save->name, strlen(save->name));
	save_title(save->data, title);
	for (const char *at = title; *at && len < PSX_TITLE_MAX; at++) {
		if (*at >= ' ' && *at <= '~')
			header[PSX_AT_TITLE + len++] = *at;
		else if ((*at & 0xc0) != 0x80)
			header[PSX_AT_TITLE + len++] = '?';
	}
}

size_t save_file_build(const struct save *save, enum card_format_id format, uint8_t *bytes)
{
	size_t header_size = card_formats[format].header_size;

	memset(bytes, 0, header_size);
	if (format == CARD_FORMAT_MCS) {
		if (save->blocks > 1)
			frame_init_first(bytes, save, 2);
		else
			frame_init_first(bytes, save, 0);
	}
	if (format == CARD_FORMAT_PSX)
		build_psx_header(save, bytes);
	memcpy(bytes + header_size, save->data, save_size(save));

	return header_size + save_size(save);
}
