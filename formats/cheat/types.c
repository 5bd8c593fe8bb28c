// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/cheat/types.h"

#include "formats/array.h"

#define XPLORER (1 << FAMILY_XPLORER)
#define ENGINE	(1 << FAMILY_ENGINE | XPLORER)
#define CAETLA	(1 << FAMILY_CAETLA)
#define DATEL	(1 << FAMILY_GAMESHARK | CAETLA)
#define DUCK	(1 << FAMILY_DUCKSTATION)
#define SATURN	(1 << FAMILY_SATURN)

/* Where a family has two types for one meaning, the usual one comes first. */
/* clang-format off */
static const struct code_type types[] = {
	{ 0x30, ENGINE | DATEL | DUCK, CODE_WRITE, .size = 1 },
	{ 0x80, ENGINE | DATEL | DUCK, CODE_WRITE, .size = 2 },

	{ 0x00, XPLORER,       CODE_WRITE,       .size = 4 },
	{ 0x40, XPLORER,       CODE_SLOW,        2, .shape = SHAPE_VALUE },
	{ 0x50, XPLORER,       CODE_BYTES,       2, .shape = SHAPE_BLOCK },
	{ 0x60, XPLORER,       CODE_BREAKPOINT,  2, .shape = SHAPE_BLOCK },
	{ 0x70, XPLORER,       CODE_IF,          2, .relation = IS_EQUAL },
	{ 0x90, XPLORER,       CODE_IF,          2, .relation = IS_NOT_EQUAL },
	{ 0xa0, XPLORER,       CODE_BYTES,       2, .shape = SHAPE_BLOCK },
	{ 0xb0, XPLORER,       CODE_SLIDE,       2, .shape = SHAPE_SLIDE },
	{ 0xc0, XPLORER,       CODE_IF,          2, .relation = IS_EQUAL },
	{ 0xd0, XPLORER,       CODE_IF,          2, .relation = IS_EQUAL },
	{ 0xe0, XPLORER,       CODE_WRITE,       1, .shape = SHAPE_NEXT_ADDRESS },
	{ 0xf0, XPLORER,       CODE_GATE,        2, .relation = IS_EQUAL },

	{ 0x00, DATEL | DUCK,  CODE_NOTHING,     2, .shape = SHAPE_ZERO },
	{ 0x10, DATEL | DUCK,  CODE_ADD,         .size = 2 },
	{ 0x11, DATEL | DUCK,  CODE_SUBTRACT,    .size = 2 },
	{ 0x20, DATEL | DUCK,  CODE_ADD,         .size = 1 },
	{ 0x21, DATEL | DUCK,  CODE_SUBTRACT,    .size = 1 },
	{ 0x50, DATEL | DUCK,  CODE_SLIDE,       2, .shape = SHAPE_REPEATER },
	{ 0xc0, DATEL,         CODE_GATE,        2, .relation = IS_EQUAL },
	{ 0xc1, DATEL | DUCK,  CODE_DELAY,       2, .shape = SHAPE_VALUE },
	{ 0xc2, DATEL | DUCK,  CODE_COPY,        2, .shape = SHAPE_COPY },
	{ 0xd0, DATEL | DUCK,  CODE_IF,          2, .relation = IS_EQUAL },
	{ 0xd1, DATEL | DUCK,  CODE_IF,          2, .relation = IS_NOT_EQUAL },
	{ 0xd2, DATEL,         CODE_IF,          2, .relation = IS_AT_MOST },
	{ 0xd3, DATEL | DUCK,  CODE_IF,          2, .relation = IS_GREATER },
	{ 0xd4, DATEL | DUCK,  CODE_IF_BUTTONS,  2, .shape = SHAPE_VALUE },
	{ 0xd5, DATEL,         CODE_BUTTONS_ON,  2, .shape = SHAPE_VALUE },
	{ 0xd6, DATEL,         CODE_BUTTONS_OFF, 2, .shape = SHAPE_VALUE },
	{ 0xe0, DATEL | DUCK,  CODE_IF,          1, .relation = IS_EQUAL },
	{ 0xe1, DATEL | DUCK,  CODE_IF,          1, .relation = IS_NOT_EQUAL },
	{ 0xe2, DATEL,         CODE_IF,          1, .relation = IS_AT_MOST },
	{ 0xe3, DATEL | DUCK,  CODE_IF,          1, .relation = IS_GREATER },

	{ 0x12, CAETLA,        CODE_ADD,         .size = 4 },
	{ 0x22, CAETLA,        CODE_SUBTRACT,    .size = 4 },
	{ 0x90, CAETLA | DUCK, CODE_WRITE,       .size = 4 },
	{ 0xb0, CAETLA,        CODE_SLIDE,       4, .shape = SHAPE_LONG_SLIDE },
	{ 0xc3, CAETLA,        CODE_INDIRECT,    2, .shape = SHAPE_POINTER },
	{ 0xff, CAETLA,        CODE_NOTHING,     2, .shape = SHAPE_MODE },

	{ 0x1f, DUCK,          CODE_WRITE,       2, .shape = SHAPE_SCRATCHPAD },
	{ 0x31, DUCK,          CODE_SET_BITS,    .size = 1 },
	{ 0x32, DUCK,          CODE_CLEAR_BITS,  .size = 1 },
	{ 0x51, DUCK,          CODE_ASSIGN,      4, .shape = SHAPE_REGISTERS },
	{ 0x52, DUCK,          CODE_IF_REGISTERS, 4, .shape = SHAPE_REGISTERS },
	{ 0x53, DUCK,          CODE_SLIDE,       4, .shape = SHAPE_WIDE_SLIDE },
	{ 0x60, DUCK,          CODE_ADD,         .size = 4 },
	{ 0x61, DUCK,          CODE_SUBTRACT,    .size = 4 },
	{ 0x81, DUCK,          CODE_SET_BITS,    .size = 2 },
	{ 0x82, DUCK,          CODE_CLEAR_BITS,  .size = 2 },
	{ 0x91, DUCK,          CODE_SET_BITS,    .size = 4 },
	{ 0x92, DUCK,          CODE_CLEAR_BITS,  .size = 4 },
	{ 0xa0, DUCK,          CODE_IF,          4, .relation = IS_EQUAL },
	{ 0xa1, DUCK,          CODE_IF,          4, .relation = IS_NOT_EQUAL },
	{ 0xa2, DUCK,          CODE_IF,          4, .relation = IS_LESS },
	{ 0xa3, DUCK,          CODE_IF,          4, .relation = IS_GREATER },
	{ 0xa4, DUCK,          CODE_IF_BLOCK,    4, .relation = IS_EQUAL },
	{ 0xa5, DUCK,          CODE_WRITE,       4, .shape = SHAPE_SCRATCHPAD },
	{ 0xa6, DUCK,          CODE_REPLACE,     2, .shape = SHAPE_PAIR },
	{ 0xa7, DUCK,          CODE_PATCH,       2, .shape = SHAPE_PAIR },
	{ 0xa8, DUCK,          CODE_PATCH,       1, .shape = SHAPE_PAIR },
	{ 0xc0, DUCK,          CODE_IF_BLOCK,    2, .relation = IS_EQUAL },
	{ 0xc3, DUCK,          CODE_IF_BLOCK,    1, .relation = IS_LESS },
	{ 0xc4, DUCK,          CODE_IF_BLOCK,    1, .relation = IS_GREATER },
	{ 0xc5, DUCK,          CODE_IF_BLOCK,    2, .relation = IS_LESS },
	{ 0xc6, DUCK,          CODE_IF_BLOCK,    2, .relation = IS_GREATER },
	{ 0xd2, DUCK,          CODE_IF,          2, .relation = IS_LESS },
	{ 0xd5, DUCK,          CODE_BUTTON_BLOCK, 2, .shape = SHAPE_OPAQUE },
	{ 0xd6, DUCK,          CODE_BUTTON_BLOCK, 2, .shape = SHAPE_OPAQUE },
	{ 0xd7, DUCK,          CODE_BUTTON_BLOCK, 4, .shape = SHAPE_OPAQUE },
	{ 0xe2, DUCK,          CODE_IF,          1, .relation = IS_LESS },
	{ 0xf0, DUCK,          CODE_LIMIT,       1, .shape = SHAPE_BYTE_LIMITS },
	{ 0xf1, DUCK,          CODE_LIMIT,       2, .shape = SHAPE_CLAMP },
	{ 0xf2, DUCK,          CODE_LIMIT,       2, .shape = SHAPE_WRAP },
	{ 0xf3, DUCK,          CODE_LIMIT,       2, .shape = SHAPE_LIMITS },
	{ 0xf4, DUCK,          CODE_FIND,        1, .shape = SHAPE_PATTERN },
	{ 0xf5, DUCK,          CODE_TOGGLE,      2, .shape = SHAPE_PAIR },
	{ 0xf6, DUCK,          CODE_BRANCH,      4, .shape = SHAPE_OPAQUE },

	{ 0x10, SATURN,        CODE_WRITE,       2, .shape = SHAPE_SATURN },
	{ 0x00, SATURN,        CODE_WRITE,       2, .shape = SHAPE_SATURN_ONCE },
	{ 0x30, SATURN,        CODE_WRITE,       1, .shape = SHAPE_SATURN },
	{ 0xb0, SATURN,        CODE_NOTHING,     2, .shape = SHAPE_SATURN },
	{ 0xd0, SATURN,        CODE_GATE,        2, .relation = IS_EQUAL, .shape = SHAPE_SATURN },
	{ 0xf0, SATURN,        CODE_NOTHING,     2, .shape = SHAPE_SATURN },
};
/* clang-format on */

#define for_each_type(type, family)                                        \
	for ((type) = types; (type) < types + ARRAY_SIZE(types); (type)++) \
		if ((type)->families & 1 << (family))

const struct code_type *code_type_of_row(enum family family, const struct row *row)
{
	const struct code_type *type;

	for_each_type(type, family) {
		const bool one_digit = family == FAMILY_XPLORER || family == FAMILY_SATURN ||
				       type->shape == SHAPE_LONG_SLIDE;
		uint32_t mask = 0xff;

		if (one_digit)
			mask = 0xf0;
		if (type->prefix == (row->word >> 24 & mask))
			return type;
	}

	return NULL;
}

const struct code_type *code_type_for(enum family family, const struct code *code)
{
	const struct code_type *type;

	for_each_type(type, family) {
		const bool sized = type->shape == SHAPE_ADDRESS ||
				   type->shape == SHAPE_SCRATCHPAD || type->shape == SHAPE_SATURN ||
				   type->shape == SHAPE_SATURN_ONCE;

		if (type->kind == code->kind && type->relation == code->relation &&
		    (!sized || type->size == code->size))
			return type;
	}

	return NULL;
}

bool cheat_is_memory(uint32_t address, uint32_t len)
{
	const uint64_t end = (uint64_t)address + len;

	return (address >= PSX_RAM && end <= PSX_RAM + PSX_RAM_WINDOW) ||
	       (address >= PSX_SCRATCHPAD && end <= PSX_SCRATCHPAD + PSX_SCRATCHPAD_SIZE);
}

bool cheat_is_saturn_memory(uint32_t address, uint32_t len)
{
	return machine_is_ram(&machines[MACHINE_SATURN], address, len);
}
