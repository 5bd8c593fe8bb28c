// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/card/file.h"

#include <stdlib.h>
#include <strings.h>

#include "formats/card/frame.h"
#include "formats/card/rzip.h"
#include "formats/file-type.h"

#define GME_MAGIC	"123-456-STD"
#define GME_AT_ONES	0x12
#define GME_AT_STATES	0x15
#define GME_AT_LINKS	0x25
#define GME_AT_COMMENTS 0x40

#define VGS_MAGIC "VgsM"

#define MAGAZINE_MAGIC "PSV"

/* A Vita's PocketStation card is encrypted whole, so only its length tells it. */
#define MCX_SIZE 0x200a0

#define SIGNED "is signed with Sony's keys"

#define HINT_GIVE "`xplorer help memcard` lists the files that are read."

const struct card_format card_formats[CARD_FORMAT_COUNT] = {
	[CARD_FORMAT_MCR] = { "mcr", ".mcr.mcd.mc.srm.ddf.psm.ps.vm1.vmc.mci", .header_size = 0 },
	[CARD_FORMAT_GME] = { "gme", ".gme", .header_size = 0xf40 },
	[CARD_FORMAT_VGS] = { "vgs", ".vgs.mem", .header_size = 0x40 },
	[CARD_FORMAT_RZIP] = { "rzip", ".rzip", .header_size = 0 },
	[CARD_FORMAT_VMP] = { "vmp", ".vmp", .header_size = 0x80, .read_only = SIGNED,
			      .route =
				      "Write the card as .mcr. MemcardRex opens that, and saves it as a signed .vmp." },
	[CARD_FORMAT_MAGAZINE] = { "magazine", NULL, .header_size = 0x100,
				   .read_only = "has a header that is not documented",
				   .route = "Write the card as .mcr, .gme or .vgs." },
	[CARD_FORMAT_MCS] = { "mcs", ".mcs.ps1", .header_size = 0x80, .is_single = true },
	[CARD_FORMAT_PSX] = { "psx", ".psx.mcb.mcx.pda", .header_size = 0x36, .is_single = true },
	[CARD_FORMAT_PSV] = { "psv", ".psv", .header_size = 0x84, .is_single = true,
			      .read_only = SIGNED,
			      .route =
				      "Write the save as .mcs. MemcardRex imports that, and exports it as a signed .psv." },
	[CARD_FORMAT_RAW] = { "raw", ".raw", .header_size = 0, .is_single = true },
};

bool card_path_has_suffix(const char *path, const char *suffixes)
{
	const char *suffix = strrchr(path, '.');
	size_t len;

	if (!suffix)
		return false;

	len = strlen(suffix);
	for (const char *at = suffixes; at; at = strchr(at + 1, '.'))
		if (!strncasecmp(at, suffix, len) && (!at[len] || at[len] == '.'))
			return true;

	return false;
}

bool card_format_of_path(const char *path, enum card_format_id *format)
{
	for (int id = 0; id < CARD_FORMAT_COUNT; id++) {
		if (card_path_has_suffix(path, card_formats[id].suffixes)) {
			*format = id;
			return true;
		}
	}

	return false;
}

static bool detect_by_magic(const uint8_t *bytes, size_t len, enum card_format_id *format)
{
	if (save_file_is_psx(bytes, len))
		return false;

	if (bytes_match(bytes, len, 0, GME_MAGIC))
		*format = CARD_FORMAT_GME;
	else if (bytes_match(bytes, len, 0, VGS_MAGIC))
		*format = CARD_FORMAT_VGS;
	else if (bytes_match(bytes, len, 0, RZIP_MAGIC))
		*format = CARD_FORMAT_RZIP;
	else if (bytes_match(bytes, len, 0, MAGAZINE_MAGIC) &&
		 bytes_match(bytes, len, card_formats[CARD_FORMAT_MAGAZINE].header_size, "MC"))
		*format = CARD_FORMAT_MAGAZINE;
	else if (bytes_match(bytes, len, 1, "PMV") && !bytes[0])
		*format = CARD_FORMAT_VMP;
	else
		return false;

	return true;
}

static bool has_header_frame(const uint8_t *bytes, size_t len, size_t at)
{
	return bytes_match(bytes, len, at, "MC") && len > at + 2 && !bytes[at + 2];
}

/* A .gme's header may be blank, and a raw card may be unformatted. */
static bool detect_by_shape(const uint8_t *bytes, size_t len, enum card_format_id *format)
{
	const bool is_other_file = file_type_name(bytes, len) && !bytes_match(bytes, len, 0, "MC");

	if (has_header_frame(bytes, len, 0) || (len == CARD_SIZE && !is_other_file))
		*format = CARD_FORMAT_MCR;
	else if (has_header_frame(bytes, len, card_formats[CARD_FORMAT_GME].header_size))
		*format = CARD_FORMAT_GME;
	else
		return false;

	return true;
}

/* Such files leave out the blocks after the last that is used, so a deleted save there is gone. */
static void note_missing_blocks(struct card *card, size_t size)
{
	card->missing = CARD_BLOCKS - size / CARD_BLOCK_SIZE;
	for (unsigned int block = CARD_BLOCKS - card->missing; block < CARD_BLOCKS; block++) {
		uint32_t state = frame_state(card->sectors[block]);

		if (state >= FRAME_DELETED_FIRST && state <= FRAME_DELETED_LAST)
			frame_init(card->sectors[block], FRAME_FREE, 0);
	}
}

/* RetroArch compresses the saves of every console, and each has the name .srm. */
static int parse_compressed(const uint8_t *bytes, size_t len, struct card_file *file,
			    struct format_error *error)
{
	size_t size;
	const int err =
		rzip_unpack(bytes, len, (uint8_t *)file->card.sectors, CARD_SIZE, &size, error);

	if (err)
		return err;
	if (size != CARD_SIZE)
		return format_refuse(
			error, "Give the .srm of a PlayStation game.",
			"RetroArch compressed %zu bytes in it, and a memory card has %d", size,
			CARD_SIZE);

	return 0;
}

static int parse_card(const uint8_t *bytes, size_t len, struct card_file *file,
		      struct format_error *error)
{
	size_t header_size = card_formats[file->format].header_size;
	size_t size = len - header_size;

	if (file->format == CARD_FORMAT_RZIP)
		return parse_compressed(bytes, len, file, error);
	if (len < header_size + CARD_BLOCK_SIZE)
		return format_refuse(error, "Copy or download it again.",
				     "the card is cut off before its first save");
	/* Less than a block too much is the padding of a transfer program. */
	if (len >= header_size + CARD_SIZE + CARD_BLOCK_SIZE)
		return format_refuse(
			error, "If it holds several cards, separate them with `split -b 128K`.",
			"the card has %zu bytes, and a memory card has %d", size, CARD_SIZE);
	if (size > CARD_SIZE)
		size = CARD_SIZE;

	memcpy(file->card.sectors, bytes + header_size, size);
	note_missing_blocks(&file->card, size);
	if (file->format == CARD_FORMAT_GME)
		memcpy(file->comments, bytes + GME_AT_COMMENTS, sizeof(file->comments));

	return 0;
}

static int parse_save(const uint8_t *bytes, size_t len, struct save_naming naming,
		      struct card_file *file, struct format_error *error)
{
	struct save *save = calloc(1, sizeof(*save));
	int err;

	if (!save)
		return format_no_memory(error);

	err = save_file_parse(bytes, len, file->format, naming, save, error);
	if (!err) {
		card_init(&file->card);
		card_put(&file->card, save, 0);
	}
	free(save);

	return err;
}

static int refuse_other_file(const uint8_t *bytes, size_t len, struct format_error *error)
{
	const char *name = file_type_name(bytes, len);

	if (!len)
		return format_refuse(error, "`xplorer memcard format` makes an empty card.",
				     "the file is empty");
	if (bytes_match(bytes, len, 0, "Sony PS2 Memory Card"))
		return format_refuse(error, "Export its PlayStation saves with a PS2 tool first.",
				     "it is a PS2 memory card");
	if (!name && len == MCX_SIZE)
		return format_refuse(error, "MemcardRex opens it, and saves it as .mcr.",
				     "it looks like a Vita's MCX card, which Sony's keys encrypt");
	if (name)
		return format_refuse(error, HINT_GIVE,
				     "not a memory card or a save: it looks like %s", name);

	return format_refuse(error, HINT_GIVE " A raw save without a title needs --name.",
			     "not a memory card or a save: it has no header that is known");
}

int card_file_parse(const void *bytes, size_t len, struct save_naming naming,
		    struct card_file *file, struct format_error *error)
{
	memset(file, 0, sizeof(*file));
	if (detect_by_magic(bytes, len, &file->format))
		return parse_card(bytes, len, file, error);
	if (save_file_detect(bytes, len, naming.is_given, &file->format))
		return parse_save(bytes, len, naming, file, error);
	if (detect_by_shape(bytes, len, &file->format))
		return parse_card(bytes, len, file, error);

	return refuse_other_file(bytes, len, error);
}

bool card_file_has_header(const uint8_t *bytes, size_t len)
{
	enum card_format_id format;

	return detect_by_magic(bytes, len, &format) ||
	       save_file_detect(bytes, len, false, &format) || has_header_frame(bytes, len, 0) ||
	       has_header_frame(bytes, len, card_formats[CARD_FORMAT_GME].header_size);
}

int card_format_check_writable(const struct card_format *row, struct format_error *error)
{
	if (!row->read_only)
		return 0;

	return format_refuse(error, row->route, "a %s file %s, so it is read but not written",
			     row->name, row->read_only);
}

static void build_gme_header(const struct card_file *file, uint8_t *header)
{
	memcpy(header, GME_MAGIC, sizeof(GME_MAGIC));
	header[GME_AT_ONES] = 1;
	header[GME_AT_ONES + 2] = 1;
	for (int i = 0; i < CARD_BLOCKS; i++) {
		header[GME_AT_STATES + i] = file->card.sectors[i][0];
		header[GME_AT_LINKS + i] = file->card.sectors[i][FRAME_AT_NEXT];
	}
	memcpy(header + GME_AT_COMMENTS, file->comments, sizeof(file->comments));
}

size_t card_file_build(const struct card_file *file, enum card_format_id format, uint8_t *bytes)
{
	static const char vgs_header[] = VGS_MAGIC "\1\0\0\0\1\0\0\0\1\0\0\0\0\2";
	size_t header_size = card_formats[format].header_size;

	if (format == CARD_FORMAT_RZIP)
		return rzip_pack((const uint8_t *)file->card.sectors, CARD_SIZE, bytes,
				 CARD_FILE_MAX);

	memset(bytes, 0, header_size);
	if (format == CARD_FORMAT_GME)
		build_gme_header(file, bytes);
	if (format == CARD_FORMAT_VGS)
		memcpy(bytes, vgs_header, sizeof(vgs_header));
	memcpy(bytes + header_size, file->card.sectors, CARD_SIZE);

	return header_size + CARD_SIZE;
}
