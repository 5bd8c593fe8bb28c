// SPDX-License-Identifier: LGPL-2.1-or-later
/* PsyQ's CPE: a list of chunks that load bytes and set registers. */
#include "formats/program/cpe.h"

#include <stdlib.h>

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

size_t program_take_cpe_header(struct ram_image *image, uint32_t address, const uint8_t *bytes,
			       size_t len)
{
	struct program registers = { .sp = image->program->sp };
	size_t at = 0;

	/* The header has an odd size, so the last of the padding before it may be here. */
	while (at < len && at < sizeof(uint32_t) && !bytes[at])
		at++;
	if (!bytes_match(bytes, len, at, CPE_MAGIC))
		return 0;

	at += strlen(CPE_MAGIC);
	while (at < len && bytes[at] != CPE_END && bytes[at] < CPE_CHUNK_KINDS) {
		const uint8_t kind = bytes[at], *fields = bytes + at + 1;

		at += 1 + field_sizes[kind];
		if (at > len || (kind == CPE_LOAD && bytes_le32(fields) != address + at))
			return 0;
		if (kind == CPE_LOAD) {
			image->program->sp = registers.sp;
			return at;
		}
		if (kind >= CPE_SET_32 && kind <= CPE_SET_24)
			set_register(&registers, fields, field_sizes[kind]);
	}

	return 0;
}

static uint8_t *put_register(uint8_t *at, enum cpe_register number, uint32_t value)
{
	*at = CPE_SET_32;
	bytes_put_le(at + 1, 2, number);
	bytes_put_le(at + 3, 4, value);

	return at + 1 + field_sizes[CPE_SET_32];
}

/* @at is all zeros. */
static uint8_t *put_load(uint8_t *at, const struct program_segment *segment)
{
	*at = CPE_LOAD;
	bytes_put_le(at + 1, 4, segment->address);
	bytes_put_le(at + 5, 4, segment->size);
	at += 1 + field_sizes[CPE_LOAD];
	if (segment->data)
		memcpy(at, segment->data, segment->size);

	return at + segment->size;
}

uint8_t *cpe_build(const struct program *program, size_t *len)
{
	uint8_t *file, *at;

	*len = strlen(CPE_MAGIC) + 3 * (1 + field_sizes[CPE_SET_32]) + 1;
	for (size_t i = 0; i < program->count; i++)
		*len += 1 + field_sizes[CPE_LOAD] + program->segments[i].size;

	file = calloc(*len, 1);
	if (!file)
		return NULL;

	at = mempcpy(file, CPE_MAGIC, strlen(CPE_MAGIC));
	at = put_register(at, CPE_PC, program->entry);
	at = put_register(at, CPE_GP, program->gp);
	at = put_register(at, CPE_SP, program->sp);
	for (size_t i = 0; i < program->count; i++)
		at = put_load(at, &program->segments[i]);
	*at = CPE_END;

	return file;
}
