// SPDX-License-Identifier: LGPL-2.1-or-later
/* PS-X EXE: a header of one CD sector, then the bytes to load. */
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

int program_load_exe(struct ram_image *image, const uint8_t *file, size_t len)
{
	uint32_t size;
	int err;

	if (len < EXE_HEADER_SIZE)
		return ram_image_refuse_cut_off(image, len, EXE_HEADER_SIZE);

	size = bytes_le32(file + EXE_SIZE);
	/* Converters round the size up without padding, and some discs have it wrong. */
	if (size > len - EXE_HEADER_SIZE) {
		const uint32_t entry = psx_strip_kseg(bytes_le32(file + EXE_ENTRY)) -
				       psx_strip_kseg(bytes_le32(file + EXE_ADDRESS));

		if ((uint64_t)entry + 4 > len - EXE_HEADER_SIZE)
			return ram_image_refuse_cut_off(image, len,
							(uint64_t)EXE_HEADER_SIZE + size);
		format_error_set(&image->program->warning,
				 "If it fails, the file is cut off: copy or build it again.",
				 "its header announces %u bytes, and only %zu follow", size,
				 len - EXE_HEADER_SIZE);
		size = len - EXE_HEADER_SIZE;
	}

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

bool program_is_unsigned_exe(const uint8_t *file, size_t len)
{
	uint32_t address, size;

	if (len <= EXE_HEADER_SIZE)
		return false;

	/* With nothing else to go by, it must be as a disc has it: in KSEG0, and whole sectors. */
	address = bytes_le32(file + EXE_ADDRESS);
	size = bytes_le32(file + EXE_SIZE);

	return address - PSX_RAM < PSX_RAM_WINDOW && size % EXE_HEADER_SIZE == 0 &&
	       size <= PSX_RAM_WINDOW && bytes_le32(file + EXE_ENTRY) - address < size;
}

int program_load_unsigned_exe(struct ram_image *image, const uint8_t *file, size_t len)
{
	format_error_set(&image->program->warning, "If it fails, it is another kind of file.",
			 "it has the header of a PS-X EXE, but not the signature");

	return program_load_exe(image, file, len);
}

size_t program_take_exe_header(struct ram_image *image, uint32_t address, const uint8_t *bytes,
			       size_t len)
{
	if (len < EXE_HEADER_SIZE || !bytes_match(bytes, len, 0, EXE_MAGIC) ||
	    bytes_le32(bytes + EXE_ADDRESS) != address + EXE_HEADER_SIZE)
		return 0;

	take_stack(image->program, bytes);

	return EXE_HEADER_SIZE;
}
