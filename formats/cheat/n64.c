// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The Xplorer64's cipher and types are read from the code of its firmware 1.067. They differ from
 * the published tables, which give the first byte's cipher as an XOR with 68h: that holds only for
 * E8h. The GameShark's types are from LibreShark's documents.
 *
 * A first digit of C marks a half word, as the maker's own list confirms. But the firmware decrypts
 * in place, and overwrites that digit before it tests it. So a cart takes a slide, or a value below
 * 100h, for bytes. This file keeps the maker's meaning, in which such a code works.
 */
#include "formats/cheat/n64.h"

#include <stdio.h>
#include <string.h>

#include "formats/cheat/types.h"

#define RAM	 0x80000000u
#define RAM_SIZE 0x800000u /* with an Expansion Pak */

/* An encrypted row begins with C or E, and has its type in the second digit. */
#define ENCRYPTED_TYPES	 "03789BDF"
#define CIPHER_BYTE	 0xe
#define CIPHER_HALF_WORD 0xc
#define CIPHER_ADDEND	 0x55

#define HALF_WORD_FLAG 0x01 /* in a type */
#define XPLORER_SLIDE  0xb
#define REPEATER       0x5

/* These two rows tell the Xplorer64 how to hook the game. */
#define SETTING_WORDS 0x3ffffffeu

#define XPLORER	  (1 << FAMILY_XPLORER64)
#define GAMESHARK (1 << FAMILY_GAMESHARK64)

/* The first row that fits counts, for reading and for writing. */
/* clang-format off */
static const struct n64_type {
	uint8_t prefix, mask;
	uint16_t families;
	enum code_kind kind;
	uint8_t size;
	enum relation relation;
	bool once;
} types[] = {
	{ 0x80, 0xf1, XPLORER,   CODE_WRITE, .size = 1 },
	{ 0x81, 0xf1, XPLORER,   CODE_WRITE, .size = 2 },
	{ 0x30, 0xf0, XPLORER,   CODE_WRITE, .size = 1 },
	{ 0x00, 0xf0, XPLORER,   CODE_WRITE, .size = 4 },
	{ 0x24, 0xf4, XPLORER,   CODE_WRITE, .size = 4, .once = true },
	{ 0x22, 0xf2, XPLORER,   CODE_WRITE, .size = 2, .once = true },
	{ 0x21, 0xf1, XPLORER,   CODE_WRITE, .size = 1, .once = true },
	{ 0x50, 0xf0, XPLORER,   CODE_SLIDE, .size = 1 },
	{ 0xb0, 0xf1, XPLORER,   CODE_SLIDE, .size = 1 },
	{ 0xb1, 0xf1, XPLORER,   CODE_SLIDE, .size = 2 },
	{ 0xd0, 0xf1, XPLORER,   CODE_IF,    .size = 1, .relation = IS_EQUAL },
	{ 0xd1, 0xf1, XPLORER,   CODE_IF,    .size = 2, .relation = IS_EQUAL },
	{ 0x70, 0xf0, XPLORER,   CODE_IF,    .size = 2, .relation = IS_EQUAL },
	{ 0x90, 0xf0, XPLORER,   CODE_IF,    .size = 2, .relation = IS_NOT_EQUAL },
	{ 0xf0, 0xf0, XPLORER,   CODE_GATE,  .size = 2, .relation = IS_EQUAL },

	{ 0x80, 0xdf, GAMESHARK, CODE_WRITE, .size = 1 },
	{ 0x81, 0xdf, GAMESHARK, CODE_WRITE, .size = 2 },
	{ 0xf0, 0xff, GAMESHARK, CODE_WRITE, .size = 1, .once = true },
	{ 0xf1, 0xff, GAMESHARK, CODE_WRITE, .size = 2, .once = true },
	{ 0x50, 0xff, GAMESHARK, CODE_SLIDE, .size = 1 },
	{ 0xd0, 0xff, GAMESHARK, CODE_IF,    .size = 1, .relation = IS_EQUAL },
	{ 0xd1, 0xff, GAMESHARK, CODE_IF,    .size = 2, .relation = IS_EQUAL },
	{ 0xd2, 0xff, GAMESHARK, CODE_IF,    .size = 1, .relation = IS_NOT_EQUAL },
	{ 0xd3, 0xff, GAMESHARK, CODE_IF,    .size = 2, .relation = IS_NOT_EQUAL },
};
/* clang-format on */

#define for_each_type(type, family)                                                     \
	for ((type) = types; (type) < types + sizeof(types) / sizeof(*types); (type)++) \
		if ((type)->families & 1 << (family))

static bool is_encrypted(const struct row *row)
{
	return (row_type(row) == CIPHER_BYTE || row_type(row) == CIPHER_HALF_WORD) &&
	       strchr(ENCRYPTED_TYPES, "0123456789ABCDEF"[row->word >> 24 & 0xf]);
}

static bool has_two_rows(const struct row *row)
{
	return row_type(row) == XPLORER_SLIDE || row_type(row) == REPEATER;
}

/* Each byte's key is its place in the code, which goes on through a slide's second row. */
static void decrypt_bytes(struct row *row, unsigned int place)
{
	uint8_t bytes[ROW_BYTES];

	row_to_bytes(row, bytes);
	for (unsigned int i = 0; i < ROW_BYTES; i++)
		bytes[i] = (bytes[i] - CIPHER_ADDEND) ^ (place + i);
	row_from_bytes(row, bytes);
}

static void decrypt_code(struct row *row, uint32_t rows_left)
{
	uint32_t type = row->word >> 20 & 0xf0;
	const bool is_slide = type >> 4 == XPLORER_SLIDE;

	if (row_has_blanks(row) || row->wide)
		return;
	if (is_slide && (rows_left < 2 || row_has_blanks(row + 1) || row[1].wide))
		return;

	if (row_type(row) == CIPHER_HALF_WORD)
		type |= HALF_WORD_FLAG;
	decrypt_bytes(row, 0);
	if (is_slide)
		decrypt_bytes(row + 1, ROW_BYTES);
	else if (row->value > 0xff)
		type |= HALF_WORD_FLAG;
	row->word = type << 24 | (row->word & ADDRESS_BITS);
}

void n64_decrypt(struct rows *rows)
{
	for (uint32_t i = 0; i < rows->count; i++) {
		if (is_encrypted(&rows->at[i]))
			decrypt_code(&rows->at[i], rows->count - i);
		if (has_two_rows(&rows->at[i]))
			i++;
	}
}

static const struct n64_type *type_of_row(enum family family, const struct row *row)
{
	const struct n64_type *type;

	for_each_type(type, family) {
		if (!row->wide && (row->word >> 24 & type->mask) == type->prefix)
			return type;
	}
	return NULL;
}

/* 50nnnnss dddd or Bxnnssss dddd, and a row with the first write. */
static const char *read_slide(enum family family, struct code *code)
{
	const struct row *row = code->rows, *write = row + 1;
	const struct n64_type *write_type = type_of_row(family, write);

	if (write->wide ||
	    (family == FAMILY_GAMESHARK64 && (!write_type || write_type->kind != CODE_WRITE)))
		return "has a second row of the wrong type";

	if (row_type(row) == REPEATER) {
		code->size = 1 + (write->word >> 24 & HALF_WORD_FLAG);
		code->count = row->word >> 8 & 0xffff;
		code->step = row->word & 0xff;
	} else {
		code->count = row->word >> 16 & 0xff;
		code->step = (int16_t)row->word;
	}
	code->value_step = row->value;
	code->address = RAM | (write->word & ADDRESS_BITS);
	code->value = write->value;

	if (!code->count && !row_has_blanks(row))
		return "has a count of zero, which crashes a cart";
	return NULL;
}

static const char *check_memory(const struct code *code)
{
	const int64_t first = code->address - RAM;
	int64_t last = first;

	if (code->count)
		last += (int64_t)(code->count - 1) * code->step;
	if (last < 0 || first + code->size > RAM_SIZE || last + code->size > RAM_SIZE)
		return "reaches outside the console's RAM";
	if (code->address % code->size || (code->count > 1 && code->step % (int)code->size))
		return "is misaligned, which crashes the console";
	return NULL;
}

const char *n64_read_code(enum family family, const struct rows *rows, uint32_t at,
			  struct code *code)
{
	const struct row *row = &rows->at[at];
	const struct n64_type *type = type_of_row(family, row);
	const bool xplorer = family == FAMILY_XPLORER64;
	const char *why = NULL;

	if (!type && xplorer && is_encrypted(row))
		return "is encrypted, and has blanks or lacks its second row";
	if (!type)
		return "is of no known type";

	*code = (struct code){ .kind = type->kind,
			       .relation = type->relation,
			       .size = type->size,
			       .address = RAM | (row->word & ADDRESS_BITS),
			       .value = row->value,
			       .once = type->once,
			       .rows = row,
			       .row_count = 1 + has_two_rows(row) };
	if (at + code->row_count > rows->count)
		return "lacks its second row";
	if (xplorer && (row->word & ~1u) == SETTING_WORDS) {
		code->kind = CODE_SETTING;
		return NULL;
	}

	if (code->kind == CODE_SLIDE)
		why = read_slide(family, code);
	if (why)
		return why;

	/* At an odd address the Xplorer64's type 81 writes a byte. Its type 24 extends the sign. */
	if (xplorer && row_type(row) == 0x8 && code->address % 2)
		code->size = 1;
	if (code->once && code->size == 4)
		code->value = (int16_t)code->value;
	code->value &= size_mask(code->size);
	return check_memory(code);
}

/* The functions that write return -ENOTSUP if the family cannot express the code. */
static int put_single(enum family family, const struct code *code, const struct row *like,
		      struct rows *rows, struct format_error *error)
{
	struct row row = { .value = code->value };
	const struct n64_type *type;

	memcpy(row.blanks, like->blanks, sizeof(row.blanks));
	for_each_type(type, family) {
		if (type->kind == code->kind && type->size == code->size &&
		    type->relation == code->relation && !type->once) {
			row.word = (uint32_t)type->prefix << 24 | (code->address & ADDRESS_BITS);
			return rows_add(rows, &row, error);
		}
	}
	return -ENOTSUP;
}

static int put_slide(enum family family, const struct code *code, struct rows *rows,
		     struct format_error *error)
{
	const struct row header = { .word = REPEATER << 28 | code->count << 8 | code->step,
				    .value = code->value_step };
	struct code write = *code;
	int err;

	if (code->count > 0xff || code->step < 0 || code->step > 0xff || row_has_blanks(code->rows))
		return -ENOTSUP;

	err = rows_add(rows, &header, error);
	if (err)
		return err;

	write.kind = CODE_WRITE;
	return put_single(family, &write, code->rows + 1, rows, error);
}

/* The value of a write of four bytes has only 16 bits. */
static int put_halves(enum family family, const struct code *code, struct rows *rows,
		      struct format_error *error)
{
	struct code half = *code;
	int err;

	if (row_has_blanks(code->rows))
		return -ENOTSUP;

	half.size = 2;
	half.value = 0;
	err = put_single(family, &half, code->rows, rows, error);
	if (err)
		return err;

	half.address += 2;
	half.value = code->value;
	return put_single(family, &half, code->rows, rows, error);
}

/*
 * When each cart makes a write that it makes once, and what a GameShark's condition does to more
 * than one plain write, is not known.
 */
static int put_code(enum family family, const struct code *code, bool guarded, struct rows *rows,
		    struct format_error *error)
{
	if (code->once || (guarded && (code->kind != CODE_WRITE || code->size == 4)))
		return -ENOTSUP;
	if (code->kind == CODE_SLIDE)
		return put_slide(family, code, rows, error);
	if (code->size == 4)
		return put_halves(family, code, rows, error);
	return put_single(family, code, code->rows, rows, error);
}

int n64_encode(const struct codes *codes, enum family family, struct rows *rows,
	       struct format_error *error)
{
	char why[80];

	for (const struct code *code = codes->at; code < codes->at + codes->count; code++) {
		const bool guarded = code > codes->at && code[-1].kind == CODE_IF;
		const int err = put_code(family, code, guarded, rows, error);

		if (err == -ENOTSUP) {
			snprintf(why, sizeof(why), "has no exact equivalent in %s",
				 family_name(family));
			return row_refuse(code->rows, error, "Use the cheat on its own cart.", why);
		}
		if (err)
			return err;
	}
	return 0;
}
