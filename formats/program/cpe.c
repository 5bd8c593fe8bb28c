// SPDX-License-Identifier: LGPL-2.1-or-later
/* PsyQ's CPE: a list of chunks that load bytes and set registers. */
#include "formats/bytes.h"
#include "formats/program/ram-image.h"

enum cpe_chunk {
	CPE_END,
	CPE_LOAD,
	CPE_RUN_ADDRESS,
	CPE_SET_32,
	CPE_SET_16,
	CPE_SET_8,
	CPE_SET_24,
	CPE_WORKSPACE,
	CPE_UNIT,
	CPE_CHUNK_KINDS,
};

/* The bytes that follow a chunk's first, without a load's data. */
static const uint8_t field_sizes[CPE_CHUNK_KINDS] = {
	[CPE_LOAD] = 8,	     [CPE_RUN_ADDRESS] = 4, [CPE_SET_32] = 2 + 4, [CPE_SET_16] = 2 + 2,
	[CPE_SET_8] = 2 + 1, [CPE_SET_24] = 2 + 3,  [CPE_WORKSPACE] = 4,  [CPE_UNIT] = 1,
};

/* Only the PC's number is documented. The others read it as an offset into saved registers. */
enum cpe_register {
	CPE_GP = 28 * 4,
	CPE_SP = 29 * 4,
	CPE_PC = 0x90,
};

static void set_register(struct program *program, const uint8_t *fields, size_t size)
{
	uint32_t number = bytes_le(fields, 2);
	uint32_t value = bytes_le(fields + 2, size - 2);

	if (number == CPE_PC)
		program->entry = value;
	else if (number == CPE_GP)
		program->gp = value;
	else if (number == CPE_SP && value)
		program->sp = value;
}

/* Takes the chunk at *@at, and moves on to the next. */
static int take_chunk(struct ram_image *image, const uint8_t *file, size_t len, size_t *at)
{
	const uint8_t *fields = file + *at + 1;
	uint8_t kind = file[*at];
	uint64_t end;

	if (kind >= CPE_CHUNK_KINDS)
		return format_refuse(image->error, HINT_COPY_AGAIN,
				     "the CPE file has a chunk of unknown kind %02Xh at byte %zu",
				     kind, *at);

	end = *at + 1 + field_sizes[kind];
	if (kind == CPE_LOAD && end <= len)
		end += bytes_le32(fields + 4);
	if (end > len)
		return ram_image_refuse_cut_off(image, len, end);
	*at = end;

	if (kind == CPE_LOAD)
		return ram_image_add_data(image, bytes_le32(fields), fields + 8,
					  bytes_le32(fields + 4));
	if (kind >= CPE_SET_32 && kind <= CPE_SET_24)
		set_register(image->program, fields, field_sizes[kind]);

	return 0;
}

int program_load_cpe(struct ram_image *image, const uint8_t *file, size_t len)
{
	size_t at = strlen(CPE_MAGIC);

	while (at < len && file[at] != CPE_END) {
		int err = take_chunk(image, file, len, &at);

		if (err)
			return err;
	}
	if (at == len)
		return ram_image_refuse_cut_off(image, len, (uint64_t)len + 1);
	if (!image->program->entry)
		return format_refuse(image->error, "Link it with an entry point: `regs pc=NAME`.",
				     "the CPE file sets no entry point");

	return 0;
}
