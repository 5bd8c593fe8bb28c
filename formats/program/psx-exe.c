// SPDX-License-Identifier: LGPL-2.1-or-later
/* PS-X EXE: a header of one CD sector, then the bytes to load. */
#include <stdio.h>

#include "formats/bytes.h"
#include "formats/program/ram-image.h"

enum exe_field {
	EXE_ENTRY = 0x10,
	EXE_GP = 0x14,
	EXE_ADDRESS = 0x18,
	EXE_SIZE = 0x1c,
	EXE_BSS_ADDRESS = 0x28,
	EXE_BSS_SIZE = 0x2c,
	EXE_STACK_BASE = 0x30,
	EXE_STACK_OFFSET = 0x34,
};

/* As in the BIOS, the offset counts only where there is a base. */
static void take_stack(struct program *program, const uint8_t *header)
{
	uint32_t base = bytes_le32(header + EXE_STACK_BASE);

	if (base)
		program->sp = base + bytes_le32(header + EXE_STACK_OFFSET);
}

/* Some converters round the size up and do not pad. Only the user can tell that from lost data. */
static int refuse_short_body(struct ram_image *image, size_t len, uint64_t needed)
{
	int err = ram_image_refuse_cut_off(image, len, needed);

	if (needed - len <= EXE_HEADER_SIZE)
		snprintf(image->error->next, sizeof(image->error->next),
			 HINT_COPY_AGAIN
			 " If only its padding is missing, `truncate -s %llu` adds it.",
			 (unsigned long long)needed);

	return err;
}

int program_load_exe(struct ram_image *image, const uint8_t *file, size_t len)
{
	uint32_t size;
	int err;

	if (len < EXE_HEADER_SIZE)
		return ram_image_refuse_cut_off(image, len, EXE_HEADER_SIZE);

	size = bytes_le32(file + EXE_SIZE);
	if (size > len - EXE_HEADER_SIZE)
		return refuse_short_body(image, len, (uint64_t)EXE_HEADER_SIZE + size);

	image->program->entry = bytes_le32(file + EXE_ENTRY);
	image->program->gp = bytes_le32(file + EXE_GP);
	take_stack(image->program, file);

	err = ram_image_add_data(image, bytes_le32(file + EXE_ADDRESS), file + EXE_HEADER_SIZE,
				 size);
	if (err)
		return err;

	return ram_image_add_bss(image, bytes_le32(file + EXE_BSS_ADDRESS),
				 bytes_le32(file + EXE_BSS_SIZE));
}

bool program_take_exe_header(struct ram_image *image, uint32_t address, const uint8_t *bytes,
			     size_t len)
{
	if (len < EXE_HEADER_SIZE || !bytes_match(bytes, len, 0, EXE_MAGIC) ||
	    bytes_le32(bytes + EXE_ADDRESS) != address + EXE_HEADER_SIZE)
		return false;

	take_stack(image->program, bytes);

	return true;
}
