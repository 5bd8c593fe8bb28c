// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/program/yaroze.h"

#include <stdlib.h>

#include "formats/bytes.h"
#include "formats/program/cpe.h"

#define LIBRARY_START 0x80010000u
#define LIBRARY_SETUP 0x80010030u
#define USER_START    0x80090000u

/* At the end of the library's room, which it does not fill. */
#define STUB_WORDS 5
#define STUB_START (USER_START - 4 * STUB_WORDS)

#define MIPS_J		0x08000000u
#define MIPS_JAL	0x0c000000u
#define MIPS_TARGET	0x03ffffffu
#define MIPS_MOVE_S0_RA 0x03e08021u
#define MIPS_MOVE_RA_S0 0x0200f821u
#define MIPS_NOP	0u

bool yaroze_calls_library(const uint8_t *code, size_t size)
{
	for (size_t at = 0; at + 4 <= size; at += 4) {
		const uint32_t word = bytes_le32(code + at);
		const uint32_t target = PSX_RAM + (word & MIPS_TARGET) * 4;

		if ((word & ~MIPS_TARGET) == MIPS_JAL && target >= LIBRARY_START &&
		    target < USER_START)
			return true;
	}

	return false;
}

bool yaroze_is_user_ram(uint32_t address)
{
	return psx_strip_kseg(address) >= psx_strip_kseg(USER_START);
}

static int check_places(const struct program *library, const struct program *program,
			struct format_error *error)
{
	const struct program_segment *last = &library->segments[library->count - 1];

	if (library->segments[0].address != LIBRARY_START ||
	    last->address + last->size > STUB_START)
		return format_refuse(error, "Give the LIBPS.EXE of the Net Yaroze's boot disc.",
				     "the library does not lie from %08Xh to below %08Xh",
				     LIBRARY_START, STUB_START);
	if (!yaroze_is_user_ram(program->segments[0].address))
		return format_refuse(error,
				     "A Net Yaroze program is linked for 80090000h or above.",
				     "the program, at %08Xh, lies in the library's room",
				     program->segments[0].address);

	return 0;
}

/* The program gets the stub's own return address, and so can end like any other. */
static void make_stub(uint8_t *stub, uint32_t entry)
{
	const uint32_t words[STUB_WORDS] = {
		MIPS_MOVE_S0_RA, MIPS_JAL | (LIBRARY_SETUP / 4 & MIPS_TARGET),
		MIPS_NOP,	 MIPS_J | (entry / 4 & MIPS_TARGET),
		MIPS_MOVE_RA_S0,
	};

	for (int i = 0; i < STUB_WORDS; i++)
		bytes_put_le(stub + 4 * i, 4, words[i]);
}

int yaroze_link(const struct program *library, const struct program *program, uint8_t **file,
		size_t *len, struct format_error *error)
{
	const size_t size = sizeof(struct program_segment);
	struct program linked = { .entry = STUB_START,
				  .gp = program->gp,
				  .sp = program->sp,
				  .count = 1 + library->count + program->count };
	const int err = check_places(library, program, error);
	uint8_t stub[4 * STUB_WORDS];

	if (err)
		return err;

	linked.segments = calloc(linked.count, size);
	if (!linked.segments)
		return format_no_memory(error);

	make_stub(stub, program->entry);
	linked.segments[0] = (struct program_segment){ STUB_START, sizeof(stub), stub };
	memcpy(linked.segments + 1, library->segments, library->count * size);
	memcpy(linked.segments + 1 + library->count, program->segments, program->count * size);
	*file = cpe_build(&linked, len);
	free(linked.segments);
	if (!*file)
		return format_no_memory(error);

	return 0;
}
