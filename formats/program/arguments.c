// SPDX-License-Identifier: LGPL-2.1-or-later
/* A program's arguments: a stub that sets a0 and a1, then argv, then the strings. */
#include "formats/program/arguments.h"

#include <stdlib.h>

#include "formats/bytes.h"

#define STUB_WORDS	6
#define STACK_ALIGNMENT 16

/* A function may store its four arguments above the sp that it is given. */
#define HOME_SIZE 16

static void put_stub(uint8_t *block, uint32_t entry, uint32_t count, uint32_t argv)
{
	const uint32_t stub[STUB_WORDS] = {
		0x3c190000 | entry >> 16,      /* lui t9, entry */
		0x37390000 | (entry & 0xffff), /* ori t9, entry */
		0x3c050000 | argv >> 16,       /* lui a1, argv */
		0x34a50000 | (argv & 0xffff),  /* ori a1, argv */
		0x03200008,		       /* jr  t9 */
		0x34040000 | count,	       /*  li a0, count */
	};

	for (size_t i = 0; i < STUB_WORDS; i++)
		bytes_put_le(block + 4 * i, 4, stub[i]);
}

/* The segments stay sorted, and the program keeps its stack below the block. */
static bool has_room(const struct program *program, uint32_t address)
{
	const struct program_segment *last = &program->segments[program->count - 1];

	return psx_strip_kseg(address) < PSX_RAM_WINDOW &&
	       psx_strip_kseg(address) > psx_strip_kseg(last->address) + last->size + HOME_SIZE;
}

int program_add_arguments(struct program *program, const char *const *argv,
			  uint8_t block[PROGRAM_ARGUMENTS_MAX], struct format_error *error)
{
	struct program_segment *segments;
	uint32_t count, address;
	size_t size, at;

	size = 4 * (STUB_WORDS + 1);
	for (count = 0; argv[count] && size <= PROGRAM_ARGUMENTS_MAX; count++)
		size += 4 + strlen(argv[count]) + 1;
	if (size > PROGRAM_ARGUMENTS_MAX)
		return format_refuse(error, "Give fewer, or shorter ones.",
				     "the arguments take more than %d bytes",
				     PROGRAM_ARGUMENTS_MAX);

	address = (program->sp - size) / STACK_ALIGNMENT * STACK_ALIGNMENT;
	if (!has_room(program, address))
		return format_refuse(error, "Give the program a stack above its bss.",
				     "there is no room for arguments below the stack at %08Xh",
				     program->sp);

	segments = reallocarray(program->segments, program->count + 1, sizeof(*segments));
	if (!segments)
		return format_no_memory(error);

	memset(block, 0, size);
	put_stub(block, program->entry, count, address + 4 * STUB_WORDS);
	at = 4 * (STUB_WORDS + (size_t)count + 1);
	for (size_t i = 0; i < count; i++) {
		bytes_put_le(block + 4 * (STUB_WORDS + i), 4, address + at);
		memcpy(block + at, argv[i], strlen(argv[i]) + 1);
		at += strlen(argv[i]) + 1;
	}

	segments[program->count++] =
		(struct program_segment){ PSX_RAM | psx_strip_kseg(address), size, block };
	program->segments = segments;
	program->entry = address;
	program->sp = address - HOME_SIZE;
	return 0;
}

/* The stub and argv keep their addresses, which on such a console are the same memory. */
bool program_move_arguments_to_mirror(struct program *program)
{
	struct program_segment *block = &program->segments[program->count - 1];
	const struct program_segment *last = block - 1;
	const uint32_t address =
		last->address - last->address % PSX_RAM_SIZE + block->address % PSX_RAM_SIZE;

	if (address == block->address || address <= last->address + last->size + HOME_SIZE)
		return false;

	block->address = address;
	return true;
}
