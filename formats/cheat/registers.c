// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Reading DuckStation's types 51 and 52, which work on 256 registers that all cheats share. A row
 * is TTssyyxx vvvvvvvv: the subtype ss names the operation, and xx and yy are mostly registers.
 */
#include "formats/cheat/types.h"

#include "formats/array.h"

/* The subtypes below this one have the size of their operands in their top two bits. */
#define FIRST_WORD_OPERATION 0xc0

/* Where an operand comes from. */
enum field {
	NONE,
	REGISTER_X,
	REGISTER_Y,
	REGISTER_V,
	AT_X, /* the memory that register xx points to */
	AT_Y,
	AT_Y_PLUS_V,
	AT_V,
	NUMBER_V,
	NUMBER_Y,
};

/* clang-format off */
static const struct assignment {
	uint8_t subtype;
	enum field target, left;
	enum operation operation;
	enum field right;
} assignments[] = {
	{ 0x00, AT_V,       REGISTER_X,  OPERATION_MOVE,        NONE },
	{ 0x01, REGISTER_X, AT_V,        OPERATION_MOVE,        NONE },
	{ 0x02, AT_X,       NUMBER_V,    OPERATION_MOVE,        NONE },
	{ 0x03, REGISTER_X, REGISTER_Y,  OPERATION_ADD,         NUMBER_V },
	{ 0x04, AT_X,       REGISTER_Y,  OPERATION_ADD,         NUMBER_V },
	{ 0x05, REGISTER_X, NUMBER_V,    OPERATION_MOVE,        NONE },
	{ 0x06, REGISTER_X, AT_Y_PLUS_V, OPERATION_MOVE,        NONE },

	{ 0xc0, REGISTER_V, REGISTER_Y,  OPERATION_ADD,         REGISTER_X },
	{ 0xc1, REGISTER_V, REGISTER_Y,  OPERATION_SUBTRACT,    REGISTER_X },
	{ 0xc2, REGISTER_V, REGISTER_Y,  OPERATION_MULTIPLY,    REGISTER_X },
	{ 0xc3, REGISTER_V, REGISTER_Y,  OPERATION_DIVIDE,      REGISTER_X },
	{ 0xc4, REGISTER_V, REGISTER_Y,  OPERATION_REMAINDER,   REGISTER_X },
	{ 0xc5, REGISTER_V, REGISTER_Y,  OPERATION_AND,         REGISTER_X },
	{ 0xc6, REGISTER_V, REGISTER_Y,  OPERATION_OR,          REGISTER_X },
	{ 0xc7, REGISTER_V, REGISTER_Y,  OPERATION_XOR,         REGISTER_X },
	{ 0xc8, REGISTER_V, REGISTER_X,  OPERATION_NOT,         NONE },
	{ 0xc9, REGISTER_V, REGISTER_X,  OPERATION_SHIFT_LEFT,  NUMBER_Y },
	{ 0xca, REGISTER_V, REGISTER_X,  OPERATION_SHIFT_RIGHT, NUMBER_Y },
	{ 0xd0, REGISTER_X, REGISTER_Y,  OPERATION_AND,         NUMBER_V },
	{ 0xd1, REGISTER_X, REGISTER_Y,  OPERATION_OR,          NUMBER_V },
	{ 0xd2, REGISTER_X, REGISTER_Y,  OPERATION_XOR,         NUMBER_V },
};

/* By the last digit of a subtype of 52. */
static const enum relation relations[] = {
	IS_EQUAL, IS_NOT_EQUAL, IS_GREATER, IS_AT_LEAST, IS_LESS, IS_AT_MOST,
	HAS_BITS, LACKS_BITS, IS_BETWEEN, IS_WITHIN, HAS_ONLY_BITS, HAS_OTHER_BITS,
};
/* clang-format on */

/* The subtype of 51, without its size, that writes to an element of an array of records. */
#define SUBTYPE_ELEMENT 0x07

/* The relations from this one on compare memory with a number, not with other memory. */
#define FIRST_BIT_RELATION 6

static struct operand operand_of(enum field field, const struct row *row)
{
	const uint8_t x = row->word, y = row->word >> 8;

	switch (field) {
	case REGISTER_X:
		return (struct operand){ OPERAND_REGISTER, .index = x };
	case REGISTER_Y:
		return (struct operand){ OPERAND_REGISTER, .index = y };
	case REGISTER_V:
		return (struct operand){ OPERAND_REGISTER, .index = (uint8_t)row->value };
	case AT_X:
		return (struct operand){ OPERAND_POINTER, .index = x };
	case AT_Y:
		return (struct operand){ OPERAND_POINTER, .index = y };
	case AT_Y_PLUS_V:
		return (struct operand){ OPERAND_POINTER, y, row->value };
	case AT_V:
		return (struct operand){ OPERAND_MEMORY, .number = row->value };
	case NUMBER_V:
		return (struct operand){ OPERAND_NUMBER, .number = row->value };
	case NUMBER_Y:
		return (struct operand){ OPERAND_NUMBER, .number = y };
	default:
		return (struct operand){ OPERAND_NUMBER, .number = 0 };
	}
}

static uint8_t subtype_of(const struct row *row)
{
	return row->word >> 16;
}

bool registers_read_assignment(const struct row *row, struct code *code)
{
	uint8_t subtype = subtype_of(row);

	code->size = 4;
	if (subtype < FIRST_WORD_OPERATION) {
		code->size = 1 << (subtype >> 6);
		subtype &= 0x3f;
	}

	if (subtype == SUBTYPE_ELEMENT) {
		code->target =
			(struct operand){ OPERAND_ELEMENT, (uint8_t)row->word, row->value >> 16 };
		code->left = operand_of(NUMBER_V, row);
		return code->size < 4 && code->target.index <= CHEAT_REGISTERS - ELEMENT_REGISTERS;
	}

	for (size_t i = 0; i < ARRAY_SIZE(assignments); i++) {
		if (assignments[i].subtype != subtype)
			continue;

		code->operation = assignments[i].operation;
		code->target = operand_of(assignments[i].target, row);
		code->left = operand_of(assignments[i].left, row);
		code->right = operand_of(assignments[i].right, row);
		return true;
	}

	return false;
}

bool registers_read_condition(const struct row *row, struct code *code)
{
	static const enum field sides[][2] = {
		{ REGISTER_Y, REGISTER_X },
		{ REGISTER_X, NUMBER_V },
		{ AT_Y, AT_X },
		{ REGISTER_X, AT_V },
	};
	const uint8_t subtype = subtype_of(row);
	const unsigned int relation = subtype & 0xf;
	enum field left = sides[subtype >> 4 & 3][0];
	enum field right = sides[subtype >> 4 & 3][1];

	if (subtype >= FIRST_WORD_OPERATION || relation >= ARRAY_SIZE(relations))
		return false;

	if (left == AT_Y && relation >= FIRST_BIT_RELATION) {
		left = AT_X;
		right = NUMBER_V;
	}
	code->size = 1 << (subtype >> 6);
	code->relation = relations[relation];
	code->left = operand_of(left, row);
	code->right = operand_of(right, row);
	if (code->relation != IS_BETWEEN && code->relation != IS_WITHIN)
		return true;

	code->max = row->value >> 16 & size_mask(code->size);

	return code->size < 4 && right == NUMBER_V;
}
