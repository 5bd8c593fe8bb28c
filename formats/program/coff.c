// SPDX-License-Identifier: LGPL-2.1-or-later
/* COFF, as the Saturn's GNU tools write it, and the Net Yaroze's ECOFF: a table of sections. */
#include "formats/program/ram-image.h"
#include "formats/program/yaroze.h"

enum file_field {
	FILE_SECTION_COUNT = 2,
	FILE_OPTIONAL_SIZE = 16,
	FILE_FLAGS = 18,
	FILE_HEADER_SIZE = 20,
};

#define FILE_IS_EXECUTABLE 0x2

enum optional_field {
	OPTIONAL_ENTRY = 16,
	OPTIONAL_COFF_SIZE = 28,
	OPTIONAL_GP = 52,
	OPTIONAL_ECOFF_SIZE = 56,
};

enum section_field {
	SECTION_LOAD_ADDRESS = 8,
	SECTION_ADDRESS = 12,
	SECTION_SIZE = 16,
	SECTION_OFFSET = 20,
	SECTION_FLAGS = 36,
	SECTION_HEADER_SIZE = 40,
};

/* 200h is debug information in COFF, and small data in ECOFF. */
enum section_flag {
	SECTION_NOT_LOADED = 0x3,
	SECTION_TEXT = 0x20,
	SECTION_DATA = 0x40,
	SECTION_BSS = 0x80,
	ECOFF_RDATA = 0x100,
	ECOFF_SDATA = 0x200,
	ECOFF_SBSS = 0x400,
	ECOFF_FINI = 0x01000000,
	ECOFF_LITERALS = 0x1c000000,
};

/* Too large for the enum. */
#define ECOFF_INIT 0x80000000u

struct dialect {
	size_t optional_size;
	uint32_t data_flags, bss_flags;
};

static const struct dialect sh_coff = { OPTIONAL_COFF_SIZE, SECTION_TEXT | SECTION_DATA,
					SECTION_BSS };

static const struct dialect ecoff = {
	OPTIONAL_ECOFF_SIZE,
	SECTION_TEXT | SECTION_DATA | ECOFF_RDATA | ECOFF_SDATA | ECOFF_LITERALS | ECOFF_INIT |
		ECOFF_FINI,
	SECTION_BSS | ECOFF_SBSS,
};

static uint32_t field(const struct ram_image *image, const uint8_t *at, size_t size)
{
	return machine_get_value(image->machine, at, size);
}

static int load_section(struct ram_image *image, const struct dialect *dialect, const uint8_t *file,
			size_t len, const uint8_t *section)
{
	const uint32_t flags = field(image, section + SECTION_FLAGS, 4);
	const uint32_t offset = field(image, section + SECTION_OFFSET, 4);
	const uint32_t size = field(image, section + SECTION_SIZE, 4);
	const uint64_t end = (uint64_t)offset + size;

	if (flags & dialect->bss_flags)
		return ram_image_add_bss(image, field(image, section + SECTION_ADDRESS, 4), size);
	if (!(flags & dialect->data_flags) || flags & SECTION_NOT_LOADED || !offset || !size)
		return 0;
	if (end > len)
		return ram_image_refuse_cut_off(image, len, end);

	return ram_image_add_data(image, field(image, section + SECTION_LOAD_ADDRESS, 4),
				  file + offset, size);
}

static int load(struct ram_image *image, const struct dialect *dialect, const uint8_t *file,
		size_t len)
{
	size_t table, end;

	if (len < FILE_HEADER_SIZE)
		return ram_image_refuse_cut_off(image, len, FILE_HEADER_SIZE);

	table = FILE_HEADER_SIZE + field(image, file + FILE_OPTIONAL_SIZE, 2);
	if (table < FILE_HEADER_SIZE + dialect->optional_size ||
	    !(field(image, file + FILE_FLAGS, 2) & FILE_IS_EXECUTABLE))
		return ram_image_refuse_foreign(image, "Link it into a program first.",
						"a COFF object");

	end = table + field(image, file + FILE_SECTION_COUNT, 2) * SECTION_HEADER_SIZE;
	if (end > len)
		return ram_image_refuse_cut_off(image, len, end);

	for (size_t at = table; at < end; at += SECTION_HEADER_SIZE) {
		const int err = load_section(image, dialect, file, len, file + at);

		if (err)
			return err;
	}
	image->program->entry = field(image, file + FILE_HEADER_SIZE + OPTIONAL_ENTRY, 4);

	return 0;
}

int program_load_sh_coff(struct ram_image *image, const uint8_t *file, size_t len)
{
	return load(image, &sh_coff, file, len);
}

/* The first section is the code. load() has checked it, if that is so. */
static bool needs_library(const struct ram_image *image, const uint8_t *file)
{
	const uint8_t *text = file + FILE_HEADER_SIZE + field(image, file + FILE_OPTIONAL_SIZE, 2);

	if (!field(image, file + FILE_SECTION_COUNT, 2) ||
	    field(image, text + SECTION_FLAGS, 4) != SECTION_TEXT ||
	    !field(image, text + SECTION_OFFSET, 4) || !field(image, text + SECTION_SIZE, 4))
		return false;

	return yaroze_is_user_ram(field(image, text + SECTION_ADDRESS, 4)) &&
	       yaroze_calls_library(file + field(image, text + SECTION_OFFSET, 4),
				    field(image, text + SECTION_SIZE, 4));
}

int program_load_ecoff(struct ram_image *image, const uint8_t *file, size_t len)
{
	const int err = load(image, &ecoff, file, len);

	if (err)
		return err;

	image->program->gp = field(image, file + FILE_HEADER_SIZE + OPTIONAL_GP, 4);
	if (needs_library(image, file))
		format_error_set(
			&image->program->warning,
			"Give it with `run --libps LIBPS.EXE`. It is on the Net Yaroze's boot disc.",
			"it calls the Net Yaroze's library, which is not in the file");

	return 0;
}
