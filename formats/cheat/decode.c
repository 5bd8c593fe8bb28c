// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading rows as the codes of one family. */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "formats/bytes.h"
#include "formats/cheat/cipher.h"
#include "formats/cheat/n64.h"
#include "formats/cheat/types.h"

#define OFF_BY_DEFAULT 0x08000000

#define SLIDE_ADDRESS_FALLS 0x00f00000
#define SLIDE_VALUE_FALLS   0x000f0000

#define HINT_CHECK "Compare it with its source. It may be mistyped, or for another console."

static const char unknown_type[] = "is of no known type";
static const char no_second_row[] = "lacks its second row";
static const char wrong_second_row[] = "has a second row of the wrong type";
static const char outside_ram[] = "reaches outside the console's RAM";
static const char zero_count[] = "has a count of zero, which crashes a cart";

/* The code that is being decoded. The functions on it return NULL, or what is wrong. */
struct reader {
	enum family family;
	const struct code_type *type;
	const struct row *row;
	uint32_t left; /* rows behind that one */
	const uint8_t *bytes;
	struct code *code;
};

static uint32_t address_of(const struct row *row)
{
	return PSX_RAM | (row->word & ADDRESS_BITS);
}

static const char *check_width(const struct reader *r, const struct row *row, uint32_t size)
{
	if (r->family == FAMILY_XPLORER || r->family == FAMILY_SATURN) {
		if (row->wide)
			return unknown_type;
		return NULL;
	}
	/* DuckStation takes what its type needs of any value. */
	if (r->family == FAMILY_DUCKSTATION)
		return NULL;
	if (size == 4 && !row->wide)
		return unknown_type;

	if (size < 4 && row->value > 0xffff)
		return "has too long a value for its type";
	return NULL;
}

/* The write that a slide repeats. */
static const char *read_first_write(const struct reader *r)
{
	const struct row *write = r->row + 1;
	const struct code_type *type = code_type_of_row(r->family, write);
	struct code *code = r->code;

	code->address = address_of(write);
	code->value = write->value;
	if (r->family == FAMILY_XPLORER) {
		/* Type 3 or 8 there runs as a write too, but only repeats the slide's first. */
		const unsigned int digit = row_type(write);

		if ((digit != 1 && digit != 3 && digit != 8) || cipher_key(write))
			return wrong_second_row;
	} else {
		if (!type || type->kind != CODE_WRITE || type->shape != SHAPE_ADDRESS)
			return wrong_second_row;
		code->size = type->size;
	}

	if (check_width(r, write, code->size))
		return wrong_second_row;

	return NULL;
}

static const char *read_two_rows(const struct reader *r)
{
	const struct row *row = r->row, *second = row + 1;
	struct code *code = r->code;

	if (r->type->shape == SHAPE_REPEATER && row->word >> 16 != 0x5000)
		return unknown_type;
	if (!r->left)
		return no_second_row;

	code->row_count = 2;
	switch (r->type->shape) {
	case SHAPE_COPY:
		code->source = address_of(row);
		code->count = row->value;
		code->address = address_of(second);
		code->value = 0;
		if (second->word >> 24 == 0x80 || second->word >> 24 == 0x30)
			return NULL;

		return wrong_second_row;
	case SHAPE_POINTER:
		code->size = row->value + 1;
		code->step = (int16_t)second->word;
		code->value = second->value;
		if (row->value != 0 && row->value != 1 && row->value != 3)
			return "names a width other than 0, 1 or 3";
		if (second->word >> 16 == 0x9100)
			return NULL;

		return wrong_second_row;
	case SHAPE_REPEATER:
		code->count = row->word >> 8 & 0xff;
		code->step = row->word & 0xff;
		break;
	case SHAPE_WIDE_SLIDE:
		code->count = row->word & 0xffff;
		code->step = row->value >> 16;
		code->value_step = row->value & 0xffff;
		if (row->word & SLIDE_ADDRESS_FALLS)
			code->step = -code->step;
		if (row->word & SLIDE_VALUE_FALLS)
			code->value_step = -code->value_step;
		return read_first_write(r);
	default:
		if (r->type->shape == SHAPE_SLIDE)
			code->count = row->word >> 16 & 0xff;
		else
			code->count = row->word >> 16 & 0xfff;
		code->step = (int16_t)row->word;
	}
	code->value_step = row->value;

	return read_first_write(r);
}

static const char *read_block(const struct reader *r)
{
	const struct block block = cipher_block(r->row, r->left);
	struct code *code = r->code;

	if (block.rows > r->left)
		return "lacks rows of its block";
	if (block.key && block.key != 6 && block.key != 7)
		return "names a payload key other than 0, 6 or 7";
	for (uint32_t i = 1; i <= block.rows; i++)
		if (r->row[i].wide)
			return "has a long row in its block";

	code->row_count += block.rows;
	code->count = block.len;
	code->value = 0;
	/* Type A's own value is the first of its bytes. */
	if (r->type->prefix == 0xa0)
		code->data = r->bytes + 4;
	else
		code->data = r->bytes + ROW_BYTES;
	if (code->kind == CODE_BREAKPOINT) {
		code->address = r->row[1].word;
		code->value = r->row[1].value;
		code->source = bytes_be(code->data + ROW_BYTES, 4);
		code->data += BREAKPOINT_BYTES;
	}

	return NULL;
}

static const char *read_limits(const struct reader *r)
{
	const uint32_t limits = r->row->value;
	struct code *code = r->code;

	code->min = limits & 0xffff;
	code->max = limits >> 16;
	switch (r->type->shape) {
	case SHAPE_BYTE_LIMITS:
		code->min = limits & 0xff;
		code->max = limits >> 8 & 0xff;
		code->value = limits >> 16;
		code->above = limits >> 24;
		return NULL;
	case SHAPE_CLAMP:
		code->value = code->min;
		code->above = code->max;
		return NULL;
	case SHAPE_WRAP:
		code->value = code->max;
		code->above = code->min;
		return NULL;
	default:
		if (!r->left)
			return no_second_row;
		if (r->row[1].word >> 24 != r->type->prefix)
			return wrong_second_row;

		code->row_count = 2;
		code->value = r->row[1].value;
		code->above = r->row[1].value >> 16;
		return NULL;
	}
}

/* The row names the middle of the area, and a quarter of its size. What is not RAM is left out. */
static const char *read_pattern(const struct reader *r)
{
	const uint32_t half = 2 * (r->row->value & 0xffff);
	struct code *code = r->code;
	const uint32_t before = MIN(half, code->address - PSX_RAM);

	if (r->left < 2 * PATTERN_ROWS)
		return "lacks rows of its pattern";

	code->row_count += 2 * PATTERN_ROWS;
	code->value = r->row->value >> 16;
	code->address -= before;
	/* A match may begin at the area's last halfword. */
	code->count = before + half + PATTERN_BYTES - 2;

	return NULL;
}

static const char *read_registers(const struct reader *r)
{
	bool known;

	if (r->code->kind == CODE_ASSIGN)
		known = registers_read_assignment(r->row, r->code);
	else
		known = registers_read_condition(r->row, r->code);

	if (known)
		return NULL;
	return "has a subtype that is not known";
}

static const char *read_fields(const struct reader *r)
{
	const struct row *row = r->row;
	struct code *code = r->code;

	switch (r->type->shape) {
	case SHAPE_ADDRESS:
		return NULL;
	case SHAPE_NEXT_ADDRESS:
		code->address++;
		return NULL;
	case SHAPE_SCRATCHPAD:
		code->address = PSX_SCRATCHPAD | (row->word & ADDRESS_BITS);
		return NULL;
	case SHAPE_VALUE:
		if (row->word & ADDRESS_BITS)
			return unknown_type;

		return NULL;
	case SHAPE_ZERO:
		if (!row->word && row->value == 0xffff && r->family == FAMILY_DUCKSTATION)
			code->kind = CODE_END_BLOCK;
		else if (row->word || row->value || row_has_blanks(row))
			return unknown_type;
		return NULL;
	case SHAPE_MODE:
		if (row->word == CAETLA_MODE_WORD && row->value == CAETLA_MODE_GAMESHARK)
			return NULL;

		return unknown_type;
	case SHAPE_SATURN:
	case SHAPE_SATURN_ONCE:
		code->once = r->type->shape == SHAPE_SATURN_ONCE;
		code->address = row->word & SATURN_ADDRESS_BITS;
		if (cheat_is_saturn_memory(code->address, code->size))
			return NULL;

		return outside_ram;
	case SHAPE_BLOCK:
		return read_block(r);
	case SHAPE_PAIR:
		code->old = row->value >> 8 * code->size & size_mask(code->size);
		return NULL;
	case SHAPE_BYTE_LIMITS:
	case SHAPE_CLAMP:
	case SHAPE_WRAP:
	case SHAPE_LIMITS:
		return read_limits(r);
	case SHAPE_PATTERN:
		return read_pattern(r);
	case SHAPE_REGISTERS:
		return read_registers(r);
	case SHAPE_OPAQUE:
		return NULL;
	default:
		return read_two_rows(r);
	}
}

static const char *check_memory(const struct code *code)
{
	const bool counted = code->kind == CODE_SLIDE || code->kind == CODE_BYTES ||
			     code->kind == CODE_COPY || code->kind == CODE_FIND;
	uint32_t len = code->size, last = code->address;

	if (code->kind == CODE_INDIRECT)
		len = 4;

	if (code->kind == CODE_NOTHING || code->kind >= CODE_END_BLOCK)
		return NULL;
	if (counted && !code->count && !row_has_blanks(code->rows))
		return zero_count;

	if (code->kind == CODE_SLIDE && code->count) {
		const int64_t reach = (int64_t)(code->count - 1) * code->step;

		if (llabs(reach) > PSX_RAM_WINDOW)
			return outside_ram;
		last += reach;
	} else if (counted && code->kind != CODE_SLIDE) {
		len = code->count;
	}
	if (code->kind == CODE_COPY)
		last = code->source;

	if (cheat_is_memory(code->address, len) && cheat_is_memory(last, len))
		return NULL;

	return outside_ram;
}

/* A row of another console, or a mistyped one, decrypts to noise, which is mostly past the 2 MB. */
static const char *check_cipher(const struct reader *r, const struct row *given)
{
	const enum shape shape = r->type->shape;
	const unsigned int key = cipher_key(r->row);

	if (key) {
		if (key < CIPHER_FIRST_KEY)
			return unknown_type;
		return "is encrypted, and has blanks";
	}
	if (cipher_key(given) && shape != SHAPE_SLIDE && r->type->kind != CODE_BREAKPOINT &&
	    (r->row->word & ADDRESS_BITS) >= PSX_RAM_SIZE)
		return "decrypts to an address outside the console's RAM";

	return NULL;
}

/* An Xplorer's engine makes no misaligned access, which would trap. */
static void align_as_xplorer(struct code *code)
{
	switch (code->kind) {
	case CODE_IF:
	case CODE_GATE:
		code->address &= ~1u;
		break;
	case CODE_SLIDE:
	case CODE_WRITE:
		code->step &= ~1;
		while (code->address % code->size)
			code->size /= 2;
		break;
	default:
		break;
	}
}

static bool is_empty_slide(const struct code *code)
{
	return code->kind == CODE_SLIDE && !code->count && !row_has_blanks(code->rows);
}

/* Where an engine does other than the type's description says. */
static void follow_engine(const struct reader *r)
{
	struct code *code = r->code;

	if (r->family == FAMILY_XPLORER)
		align_as_xplorer(code);
	if (is_empty_slide(code) &&
	    (r->family == FAMILY_XPLORER || r->family == FAMILY_DUCKSTATION))
		code->kind = CODE_NOTHING;
}

/* Real databases have such rows as fillers. */
static bool is_ignored_by_xplorer(const struct row *row)
{
	return !row->wide && row_type(row) == 0xc && row->word >> 24 != 0xc0;
}

static const char *read_code(struct reader *r, const struct row *given)
{
	const struct code_type *type = code_type_of_row(r->family, r->row);
	const bool xplorer = r->family == FAMILY_XPLORER;
	const char *why = NULL;

	if (!type)
		return unknown_type;

	r->type = type;
	*r->code = (struct code){
		.kind = type->kind,
		.relation = type->relation,
		.size = type->size,
		.address = address_of(r->row),
		.value = r->row->value,
		.off_by_default = xplorer && r->row->word & OFF_BY_DEFAULT,
		.rows = r->row,
		.row_count = 1,
	};
	if (xplorer && is_ignored_by_xplorer(r->row)) {
		r->code->kind = CODE_NOTHING;
		r->code->off_by_default = false;
		return NULL;
	}

	if (xplorer)
		why = check_cipher(r, given);
	if (!why)
		why = check_width(r, r->row, type->size);
	if (!why)
		why = read_fields(r);
	if (why)
		return why;

	follow_engine(r);
	r->code->value &= size_mask(r->code->size);
	if (r->family == FAMILY_SATURN)
		return NULL;

	return check_memory(r->code);
}

static int prepare(const struct rows *rows, enum family family, struct codes *codes)
{
	*codes = (struct codes){ family, .bytes = calloc(rows->count + 1, ROW_BYTES),
				 .at = calloc(rows->count + 1, sizeof(*codes->at)) };
	if (rows_copy(&codes->rows, rows) || !codes->bytes || !codes->at)
		return -ENOMEM;

	if (family == FAMILY_XPLORER)
		cipher_decrypt(&codes->rows);
	if (family == FAMILY_XPLORER64)
		n64_decrypt(&codes->rows);
	for (uint32_t i = 0; i < rows->count; i++)
		row_to_bytes(&codes->rows.at[i], codes->bytes + i * ROW_BYTES);

	return 0;
}

/* Such a cheat may still be an emulator's, unless it has Caetla's pointer code. */
static int check_caetla_mode(const struct codes *codes, struct decode_progress *progress,
			     struct format_error *error)
{
	const struct code *code, *end = codes->at + codes->count;

	for (code = codes->at; code < end && !code_depends_on_mode(code); code++)
		if (code->rows->word == CAETLA_MODE_WORD)
			return 0;
	if (code == end)
		return 0;

	*progress = (struct decode_progress){ .rows = codes->rows.count };
	for (const struct code *other = codes->at; other < end; other++)
		if (other->kind == CODE_INDIRECT)
			progress->knows_next_type = true;

	return row_refuse(code->rows, error,
			  "For the GameShark's meaning, put FFFFFFFF 0001 before it.",
			  "means one thing to Caetla and another to a GameShark");
}

/* The first F, or else the only D0; or NULL. */
static struct code *find_master(const struct codes *codes)
{
	struct code *d0 = NULL;
	uint32_t d0_count = 0;

	for (struct code *code = codes->at; code < codes->at + codes->count; code++) {
		if (code->kind == CODE_GATE)
			return code;
		if (code->rows->word >> 24 == 0xd0) {
			d0 = code;
			d0_count++;
		}
	}

	if (d0_count == 1)
		return d0;
	return NULL;
}

/* An Xplorer moves the master code to the front, where it guards all other codes. */
static void hoist_master(struct codes *codes)
{
	struct code *found = find_master(codes), master;

	if (!found)
		return;

	master = *found;
	master.kind = CODE_GATE;
	memmove(codes->at + 1, codes->at, (found - codes->at) * sizeof(*found));
	codes->at[0] = master;
}

int codes_decode_as(const struct rows *rows, enum family family, struct codes *codes,
		    struct decode_progress *progress, struct format_error *error)
{
	int err = prepare(rows, family, codes);

	for (uint32_t at = 0; !err && at < rows->count;) {
		struct reader r = { .family = family,
				    .row = &codes->rows.at[at],
				    .left = rows->count - at - 1,
				    .bytes = codes->bytes + at * ROW_BYTES,
				    .code = &codes->at[codes->count++] };
		const char *why;

		if (family_is_n64(family))
			why = n64_read_code(family, &codes->rows, at, r.code);
		else
			why = read_code(&r, &rows->at[at]);
		if (why) {
			progress->rows = at;
			progress->knows_next_type = why != unknown_type;
			err = row_refuse(&rows->at[at], error, HINT_CHECK, why);
		}
		at += r.code->row_count;
	}
	if (!err && family == FAMILY_XPLORER)
		hoist_master(codes);
	if (!err && family == FAMILY_CAETLA)
		err = check_caetla_mode(codes, progress, error);
	if (err)
		codes_free(codes);

	return err;
}

void codes_free(struct codes *codes)
{
	rows_free(&codes->rows);
	free(codes->bytes);
	free(codes->at);
	*codes = (struct codes){ 0 };
}
