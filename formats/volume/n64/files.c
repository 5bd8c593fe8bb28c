// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The N64's files. Project64, Mupen64Plus, RetroArch and the MiSTer reverse each word of SRAM and
 * FlashRAM. ares, flash carts and the Switch keep the console's order. Nothing in such a file says
 * which it has, unless its game writes a text that is known here; else the suffix decides.
 */
#include <stdlib.h>

#include "formats/volume/file.h"
#include "formats/volume/n64/pak.h"

#define SRAM_SIZE	0x8000
#define FLASHRAM_SIZE	0x20000
#define EEPROM_4K_SIZE	0x200
#define EEPROM_16K_SIZE 0x800

#define DEXDRIVE_MAGIC	     "123-456-STD"
#define DEXDRIVE_AT_COMMENTS 0x40
#define DEXDRIVE_COMMENT     0x100 /* for each note */
#define DEXDRIVE_HEADER_SIZE 0x1040

/* MPKEdit's note: perhaps a header and a comment, then the entry with this as its first page. */
#define NOTE_MARK	0xcafe
#define NOTE_MAGIC	"MPKNote"
#define NOTE_AT_VERSION 0
#define NOTE_AT_MAGIC	1
#define NOTE_AT_ROWS	15 /* of the comment */
#define NOTE_ROW	16
#define NOTE_OLD_ROWS	16 /* in version 0 */

/* RetroArch keeps all of a game's memories in one file. */
#define SRM_PAK(number) (EEPROM_16K_SIZE + ((number)-1) * PAK_SIZE)
#define SRM_SRAM	SRM_PAK(5)
#define SRM_FLASHRAM	(SRM_SRAM + SRAM_SIZE)
#define SRM_SIZE	(SRM_FLASHRAM + FLASHRAM_SIZE)

#define CONSOLE_SRAM_SUFFIXES	  ".ram.sram.srm"
#define CONSOLE_FLASHRAM_SUFFIXES ".flash.sram"

#define HINT_AGAIN "Copy or download it again."

/* What some games write into every save. */
static const char *const known_texts[] = {
	"ZELDAZ", "ZELDA3", "F-ZERO X", "Mario Story", "HAL_SNAP", NULL,
};

static bool has_text_at(const uint8_t *bytes, size_t at, const char *text, size_t swap)
{
	for (size_t i = 0; text[i]; i++)
		if (bytes[(at + i) ^ swap] != (uint8_t)text[i])
			return false;

	return true;
}

/* @swap is 3 to look at the words reversed, and else 0. @len is whole words. */
static bool has_known_text(const uint8_t *bytes, size_t len, size_t swap)
{
	for (const char *const *text = known_texts; *text; text++)
		for (size_t at = 0; at + strlen(*text) <= len; at++)
			if (has_text_at(bytes, at, *text, swap))
				return true;

	return false;
}

/* A file that is named for the console's order is a copy of a chip, whatever that held. */
static bool is_swapped(const struct volume_source *source, size_t size)
{
	return source->len == size && !card_path_has_suffix(source->name, ".ram.flash") &&
	       has_known_text(source->bytes, size, 3);
}

static bool is_swapped_sram(const struct volume_source *source)
{
	return is_swapped(source, SRAM_SIZE);
}

static bool is_swapped_flashram(const struct volume_source *source)
{
	return is_swapped(source, FLASHRAM_SIZE);
}

static bool is_sram(const struct volume_source *source)
{
	return source->len == SRAM_SIZE && has_known_text(source->bytes, SRAM_SIZE, 0);
}

static bool is_flashram(const struct volume_source *source)
{
	return source->len == FLASHRAM_SIZE && has_known_text(source->bytes, FLASHRAM_SIZE, 0);
}

static bool has_pak_at(const struct volume_source *source, size_t offset)
{
	return source->len > offset && pak_find_id(source->bytes + offset, source->len - offset);
}

static bool is_four_paks(const struct volume_source *source)
{
	return source->len == 4 * PAK_SIZE && has_pak_at(source, 0);
}

static bool is_pak(const struct volume_source *source)
{
	return source->len != 4 * PAK_SIZE && has_pak_at(source, 0);
}

/* The header may be blank. A PlayStation's has the same magic, and ends sooner. */
static bool is_dexdrive(const struct volume_source *source)
{
	if (has_pak_at(source, DEXDRIVE_HEADER_SIZE))
		return source->len < DEXDRIVE_HEADER_SIZE + 2 * PAK_SIZE;

	return source->len == DEXDRIVE_HEADER_SIZE + PAK_SIZE &&
	       bytes_match(source->bytes, source->len, 0, DEXDRIVE_MAGIC);
}

static bool is_retroarch(const struct volume_source *source)
{
	return source->len == SRM_SIZE && has_pak_at(source, SRM_PAK(1));
}

static bool has_note_header(const struct volume_source *source)
{
	return bytes_match(source->bytes, source->len, NOTE_AT_MAGIC, NOTE_MAGIC);
}

static bool is_note(const struct volume_source *source)
{
	return has_note_header(source) ||
	       (source->len % PAK_PAGE_SIZE == PAK_NOTE_SIZE &&
		bytes_be(source->bytes + PAK_NOTE_FIRST_PAGE, 2) == NOTE_MARK);
}

/* For a chip's file, which has no mark of its own. */
static int parse_chip(const struct volume_source *source, struct volume_file *file,
		      struct format_error *error)
{
	struct volume *volume = &file->volume;
	const int err = volume_parse_part(source, file, error);

	if (err)
		return err;

	if (volume->missing)
		format_error_set(&file->doubt, "Project64 writes such files.",
				 "it lacks the last %zu bytes, which are taken to be blank",
				 volume->missing);
	else if (volume->kind != &volume_n64_eeprom &&
		 !card_path_has_suffix(source->name, ".ram.flash.sram") &&
		 !volume_is_blank(volume->bytes, volume->size) &&
		 !has_known_text(volume->bytes, volume->size, 0))
		format_error_set(
			&file->doubt,
			"If the game finds no save: name an emulator's file .sra or .fla, and one of ares or a flash cart .ram or .flash.",
			"its byte order cannot be told, and is taken to be that of a .%s file",
			file->format->label->name);
	volume->missing = 0;

	return 0;
}

/* MPKEdit appends its comments. */
static int parse_pak(const struct volume_source *source, struct volume_file *file,
		     struct format_error *error)
{
	const size_t len = volume_format_length(file->format);

	if (source->len > len && !volume_is_padded(source, len) &&
	    !bytes_match(source->bytes, source->len, len, "MPKMeta"))
		return format_refuse(error, "Copy it again, and not in text mode.",
				     "it has %zu bytes, and such a file of one pak has %zu",
				     source->len, len);

	return volume_parse_part(source, file, error);
}

/* Games refuse the ID that the DexDrive's software makes. */
static int parse_dexdrive(const struct volume_source *source, struct volume_file *file,
			  struct format_error *error)
{
	const int err = parse_pak(source, file, error);
	const uint8_t *id;

	if (err)
		return err;

	id = pak_find_id(file->volume.bytes, PAK_SIZE);
	if (id && bytes_be(id + PAK_ID_SUM, 4) != pak_id_sums(id))
		pak_repair_id(&file->volume);

	return 0;
}

/* A comment describes the old note, so it goes when the entry changes. */
static int build_dexdrive(const struct volume_file *file, struct volume_bytes *out,
			  struct format_error *error)
{
	const size_t table = DEXDRIVE_HEADER_SIZE + PAK_NOTE_TABLE;
	const int err = volume_build_part(file, out, error);

	if (err)
		return err;
	if (file->content.len < table + PAK_NOTES * PAK_NOTE_SIZE) {
		memset(out->data, 0, DEXDRIVE_HEADER_SIZE);
		memcpy(out->data, DEXDRIVE_MAGIC, sizeof(DEXDRIVE_MAGIC));
		return 0;
	}

	for (size_t note = 0; note < PAK_NOTES; note++) {
		const size_t entry = table + note * PAK_NOTE_SIZE;

		if (memcmp(out->data + entry, file->content.data + entry, PAK_NOTE_SIZE) != 0)
			memset(out->data + DEXDRIVE_AT_COMMENTS + note * DEXDRIVE_COMMENT, 0,
			       DEXDRIVE_COMMENT);
	}

	return 0;
}

/* Where the note's entry is. */
static size_t skip_note_header(const struct volume_source *source)
{
	if (!has_note_header(source))
		return 0;
	if (source->len < NOTE_ROW || !source->bytes[NOTE_AT_VERSION])
		return NOTE_ROW * (1 + NOTE_OLD_ROWS);

	return NOTE_ROW * (1 + (size_t)source->bytes[NOTE_AT_ROWS]);
}

static int parse_note(const struct volume_source *source, struct volume_file *file,
		      struct format_error *error)
{
	const size_t entry = skip_note_header(source), data = entry + PAK_NOTE_SIZE;
	struct volume_save save = { .kind = &volume_n64_pak };

	if (source->len <= data || (source->len - data) % PAK_PAGE_SIZE)
		return format_refuse(error, HINT_AGAIN, "the note is not whole pages of %d bytes",
				     PAK_PAGE_SIZE);

	memcpy(save.details, source->bytes + entry, PAK_NOTE_SIZE);
	if (bytes_be(save.details + PAK_NOTE_FIRST_PAGE, 2) != NOTE_MARK ||
	    !bytes_be(save.details + PAK_NOTE_GAME, 4))
		return format_refuse(error, HINT_AGAIN, "the note's header is damaged");

	pak_note_name(save.details, save.name);
	save.data = file->content.data + data;
	save.len = source->len - data;

	return volume_parse_save(file, &save, error);
}

static int build_save(const struct volume_format *format, const struct volume_save *save,
		      struct volume_bytes *out)
{
	const int err = volume_build_behind_header(save, format->label->header_size, out);
	uint8_t *entry;

	if (err || !format->label->header_size)
		return err;

	out->data[NOTE_AT_VERSION] = 1;
	memcpy(out->data + NOTE_AT_MAGIC, NOTE_MAGIC, sizeof(NOTE_MAGIC));
	entry = out->data + NOTE_ROW;
	memcpy(entry, save->details, PAK_NOTE_SIZE);
	bytes_put_be(entry + PAK_NOTE_FIRST_PAGE, 2, NOTE_MARK);

	return 0;
}

#define PAK	 &volume_n64_pak, .size = PAK_SIZE
#define SRAM	 &volume_n64_sram, .size = SRAM_SIZE
#define FLASHRAM &volume_n64_flashram, .size = FLASHRAM_SIZE

#define FOUR_PAKS(start)                                                   \
	{ PAK, .name = "pak1", .offset = (start) },                        \
		{ PAK, .name = "pak2", .offset = (start) + PAK_SIZE },     \
		{ PAK, .name = "pak3", .offset = (start) + 2 * PAK_SIZE }, \
	{                                                                  \
		PAK, .name = "pak4", .offset = (start) + 3 * PAK_SIZE      \
	}

#define EEPROM_LABEL VOLUME_LABEL(.name = "eep", .suffixes = ".eep.eeprom.sram")

const struct volume_format n64_formats[] = {
	{ VOLUME_LABEL(.name = "mpk", .suffixes = ".mpk.cpk.pak"), VOLUME_PARTS({ PAK }),
	  .has_mark = is_pak, .may_be_bare = true, .parse = parse_pak },
	{ VOLUME_LABEL(.name = "mpk4", .suffixes = ".mpk4"), VOLUME_PARTS(FOUR_PAKS(0)),
	  .has_mark = is_four_paks },
	{ VOLUME_LABEL(.name = "n64", .suffixes = ".n64"),
	  VOLUME_PARTS({ PAK, .offset = DEXDRIVE_HEADER_SIZE }), .has_mark = is_dexdrive,
	  .parse = parse_dexdrive, .build = build_dexdrive },
	{ VOLUME_LABEL(.name = "note", .suffixes = ".note", .header_size = NOTE_ROW + PAK_NOTE_SIZE,
		       .is_single = true),
	  VOLUME_PARTS({ PAK }), .has_mark = is_note, .parse = parse_note,
	  .build_save = build_save },
	{ VOLUME_LABEL(.name = "raw", .suffixes = ".raw.rawnote", .is_single = true),
	  VOLUME_PARTS({ PAK }, { SRAM }, { FLASHRAM }, { .kind = &volume_n64_eeprom }),
	  .build_save = build_save },

	{ VOLUME_LABEL(.name = "srm", .suffixes = ".srm"),
	  VOLUME_PARTS({ &volume_n64_eeprom, .name = "eeprom", .size = EEPROM_16K_SIZE },
		       FOUR_PAKS(SRM_PAK(1)),
		       { SRAM, .name = "sram", .offset = SRM_SRAM, .layout = VOLUME_SWAPPED },
		       { FLASHRAM, .name = "flashram", .offset = SRM_FLASHRAM,
			 .layout = VOLUME_SWAPPED }),
	  .has_mark = is_retroarch, .may_be_bare = true },

	{ VOLUME_LABEL(.name = "ram", .suffixes = CONSOLE_SRAM_SUFFIXES), VOLUME_PARTS({ SRAM }),
	  .has_mark = is_sram, .may_be_bare = true, .parse = parse_chip },
	{ VOLUME_LABEL(.name = "sra", .suffixes = ".sra"),
	  VOLUME_PARTS({ SRAM, .layout = VOLUME_SWAPPED }), .has_mark = is_swapped_sram,
	  .may_be_bare = true, .parse = parse_chip },
	{ VOLUME_LABEL(.name = "flash", .suffixes = CONSOLE_FLASHRAM_SUFFIXES),
	  VOLUME_PARTS({ FLASHRAM }), .has_mark = is_flashram, .may_be_bare = true,
	  .parse = parse_chip },
	{ VOLUME_LABEL(.name = "fla", .suffixes = ".fla"),
	  VOLUME_PARTS({ FLASHRAM, .layout = VOLUME_SWAPPED }), .has_mark = is_swapped_flashram,
	  .may_be_bare = true, .parse = parse_chip },
	{ EEPROM_LABEL, VOLUME_PARTS({ &volume_n64_eeprom, .size = EEPROM_4K_SIZE }),
	  .may_be_bare = true, .parse = parse_chip },
	{ EEPROM_LABEL, VOLUME_PARTS({ &volume_n64_eeprom, .size = EEPROM_16K_SIZE }),
	  .may_be_bare = true, .parse = parse_chip },
	{ .label = NULL },
};
