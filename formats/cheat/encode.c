// SPDX-License-Identifier: LGPL-2.1-or-later
/* Writing codes as the rows of another family, where the meaning stays exactly the same. */
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "formats/cheat/n64.h"
#include "formats/cheat/types.h"

/* The functions here return -ENOTSUP if the family cannot express a code. */

struct writer {
	enum family family;
	struct rows *rows;
	struct format_error *error;
};

/* A code, and from @first on the conditions that stand before it. */
struct unit {
	const struct code *first, *code;
};

/* The blanks of @like stay, in the digits that both have. */
static int put(struct writer *w, uint32_t word, uint32_t value, bool wide, const struct row *like)
{
	struct row row = { word, value, .wide = wide };

	if (like && row_has_blanks(like)) {
		if (like->wide != wide)
			return -ENOTSUP;
		memcpy(row.blanks, like->blanks, sizeof(row.blanks));
	}

	return rows_add(w->rows, &row, w->error);
}

static bool is_xplorer(const struct writer *w)
{
	return w->family == FAMILY_XPLORER || w->family == FAMILY_ENGINE;
}

static int put_single(struct writer *w, const struct code *code, const struct row *like)
{
	const struct code_type *type = code_type_for(w->family, code);
	const bool wide = code->size == 4 && !is_xplorer(w);

	if (!type || (!wide && code->value > 0xffff))
		return -ENOTSUP;
	if (type->shape == SHAPE_VALUE)
		return put(w, (uint32_t)type->prefix << 24, code->value, wide, like);
	if (type->shape != SHAPE_ADDRESS || code->address < PSX_RAM)
		return -ENOTSUP;
	/* An Xplorer would shorten the write, or round the condition's address down. */
	if (is_xplorer(w) && code->address % code->size)
		return -ENOTSUP;

	return put(w, (uint32_t)type->prefix << 24 | (code->address & ADDRESS_BITS), code->value,
		   wide, like);
}

/* "At most 5" is "less than 6". */
static int put_condition(struct writer *w, const struct code *code)
{
	struct code other = *code;
	const int err = put_single(w, code, code->rows);

	if (err != -ENOTSUP || row_has_blanks(code->rows))
		return err;

	if (code->relation == IS_AT_MOST && code->value < size_mask(code->size)) {
		other.relation = IS_LESS;
		other.value++;
	} else if (code->relation == IS_LESS && code->value) {
		other.relation = IS_AT_MOST;
		other.value--;
	}

	return put_single(w, &other, NULL);
}

static int put_conditions(struct writer *w, const struct unit *unit)
{
	int err = 0;

	for (const struct code *condition = unit->first; !err && condition < unit->code;
	     condition++)
		err = put_condition(w, condition);

	return err;
}

/* A slide is a header row, and a row with its first write. */
static int put_slide(struct writer *w, const struct code *code)
{
	uint32_t header, write;
	int err;

	if (w->family == FAMILY_ENGINE || code->count > 0xff || code->size == 4 ||
	    row_has_blanks(code->rows))
		return -ENOTSUP;

	if (w->family == FAMILY_XPLORER && code->size == 2 && !(code->address % 2) &&
	    !(code->step % 2) && code->step == (int16_t)code->step) {
		header = 0xb0000000 | code->count << 16 | (code->step & 0xffff);
		write = 0x10000000;
	} else if (w->family != FAMILY_XPLORER && code->step >= 0 && code->step <= 0xff) {
		header = 0x50000000 | code->count << 8 | code->step;
		if (code->size == 1)
			write = 0x30000000;
		else
			write = 0x80000000;
	} else {
		return -ENOTSUP;
	}

	err = put(w, header, code->value_step & 0xffff, false, NULL);
	if (err)
		return err;

	return put(w, write | (code->address & ADDRESS_BITS), code->value, false, &code->rows[1]);
}

static int put_copy(struct writer *w, const struct code *code)
{
	const int err = put(w, code->rows[0].word, code->count, false, &code->rows[0]);

	if (err)
		return err;

	return put(w, code->rows[1].word, 0, false, &code->rows[1]);
}

/* A condition and a write on one address. */
static int put_replace(struct writer *w, const struct unit *unit)
{
	const struct code *code = unit->code;
	struct code part = { CODE_IF, IS_EQUAL, code->size, code->address, .value = code->old };
	int err;

	if (row_has_blanks(code->rows) || (is_xplorer(w) && unit->first < code))
		return -ENOTSUP;

	err = put_single(w, &part, NULL);
	if (err)
		return err;

	part.kind = CODE_WRITE;
	part.value = code->value;

	return put_single(w, &part, NULL);
}

/* As one code. */
static int put_native(struct writer *w, const struct unit *unit)
{
	const struct code *code = unit->code;

	if (code->kind == CODE_REPLACE)
		return put_replace(w, unit);
	if (code->kind == CODE_SLIDE)
		return put_slide(w, code);
	if (code->kind == CODE_COPY && !is_xplorer(w))
		return put_copy(w, code);
	/* A blank cannot be adjusted where the row names another address, as type E does. */
	if (code->address != (PSX_RAM | (code->rows->word & ADDRESS_BITS)) &&
	    memcmp(code->rows->blanks, (char[ROW_WORD_DIGITS]){ 0 }, ROW_WORD_DIGITS) != 0)
		return -ENOTSUP;

	return put_single(w, code, code->rows);
}

static bool overlap(const struct code *a, const struct code *b)
{
	const uint32_t distance = (a->address - b->address) % PSX_RAM_SIZE;

	return distance < b->size || PSX_RAM_SIZE - distance < a->size;
}

/* Repeats the conditions before each write. That is wrong once a write changes what they test. */
static int put_guarded(struct writer *w, const struct unit *unit, const struct code *write,
		       bool *disturbed)
{
	int err;

	if (*disturbed)
		return -ENOTSUP;

	for (const struct code *condition = unit->first; condition < unit->code; condition++)
		*disturbed |= overlap(condition, write);

	err = put_conditions(w, unit);
	if (err)
		return err;

	return put_single(w, write, NULL);
}

/* In halfwords, or in bytes where an Xplorer would not write a halfword whole. */
static int put_pieces(struct writer *w, const struct unit *unit, const struct code *write,
		      bool *disturbed)
{
	struct code piece = *write;
	int err = 0;

	piece.size = MIN(write->size, 2);
	if (w->family == FAMILY_XPLORER && write->address % 2)
		piece.size = 1;

	for (uint32_t at = 0; !err && at < write->size; at += piece.size) {
		piece.address = write->address + at;
		piece.value = write->value >> 8 * at & size_mask(piece.size);
		err = put_guarded(w, unit, &piece, disturbed);
	}

	return err;
}

/* As a series of plain writes. */
static int put_writes(struct writer *w, const struct unit *unit)
{
	const struct code *code = unit->code;
	const struct rows own = { (struct row *)code->rows, code->row_count, 0 };
	bool disturbed = false;
	struct code write;
	uint32_t i;
	int err = 0;

	if (rows_have_blanks(&own))
		return -ENOTSUP;

	for (i = 0; !err && code_nth_write(code, i, &write); i++)
		err = put_pieces(w, unit, &write, &disturbed);

	/* The code is of a kind that makes no plain writes. */
	if (!i)
		return -ENOTSUP;

	return err;
}

static int put_unit(struct writer *w, const struct unit *unit)
{
	const uint32_t before = w->rows->count;
	int err;

	if (unit->first < unit->code && unit->first->kind == CODE_IF_BUTTONS &&
	    unit->code->kind != CODE_WRITE)
		return -ENOTSUP;
	if (unit->code->kind == CODE_NOTHING)
		return 0;

	err = put_conditions(w, unit);
	if (!err)
		err = put_native(w, unit);
	if (err != -ENOTSUP)
		return err;

	w->rows->count = before;

	return put_writes(w, unit);
}

static int no_equivalent(struct writer *w, const struct code *code, const char *what)
{
	char why[100];

	snprintf(why, sizeof(why), "%s no exact equivalent in %s", what, family_name(w->family));

	return row_refuse(code->rows, w->error, "`xplorer cheat on` can run the cheat as it is.",
			  why);
}

/* Moves @unit's code past the conditions at its start. */
static int take_conditions(struct writer *w, const struct codes *codes, struct unit *unit)
{
	for (unit->code = unit->first; unit->code < codes->at + codes->count; unit->code++) {
		const struct code *code = unit->code;

		if (code->kind != CODE_IF && code->kind != CODE_IF_BUTTONS)
			break;
		if (code == unit->first)
			continue;

		/* A GameShark wants all of them true. What an Xplorer does is not known. */
		if (is_xplorer(w) || codes->family == FAMILY_XPLORER)
			return no_equivalent(w, code, "is a second condition, which has");
		if (code->kind != CODE_IF || unit->first->kind != CODE_IF)
			return no_equivalent(w, code, "has");
	}

	return 0;
}

static int put_all(struct writer *w, const struct codes *codes)
{
	const struct code *end = codes->at + codes->count;
	struct unit unit = { .first = codes->at };
	int err;

	do {
		err = take_conditions(w, codes, &unit);
		if (err)
			return err;

		/* An Xplorer would move its first F before the codes that are above it. */
		if (is_xplorer(w) && unit.code < end && unit.code->kind == CODE_GATE &&
		    codes->at->kind != CODE_GATE)
			err = -ENOTSUP;
		else if (unit.code == end)
			err = put_conditions(w, &unit);
		else
			err = put_unit(w, &unit);
		if (err == -ENOTSUP && unit.first < unit.code && unit.first + 1 < end)
			return no_equivalent(w, unit.first, "and its next code have");
		if (err == -ENOTSUP)
			return no_equivalent(w, unit.first, "has");
		unit.first = unit.code + 1;
	} while (!err && unit.first < end);

	return err;
}

static int put_as_they_are(struct writer *w, const struct rows *rows)
{
	int err = 0;

	for (uint32_t i = 0; !err && i < rows->count; i++)
		err = rows_add(w->rows, &rows->at[i], w->error);

	return err;
}

static bool needs_gameshark_mode(const struct codes *codes)
{
	for (uint32_t i = 0; i < codes->count; i++)
		if (codes->at[i].kind == CODE_SLIDE || code_depends_on_mode(&codes->at[i]))
			return true;

	return false;
}

static int refuse_console(const struct codes *codes, enum family family, struct format_error *error)
{
	const char *next = "Codes do not carry over to another console.";
	char why[100];

	if (family_is_n64(codes->family))
		next = "The N64's families are xplorer64 and gameshark64.";
	snprintf(why, sizeof(why), "cannot be converted between the %s and the %s",
		 family_machine(codes->family)->name, family_machine(family)->name);

	return row_refuse(codes->rows.at, error, next, why);
}

int codes_encode(const struct codes *codes, enum family family, struct rows *rows,
		 struct format_error *error)
{
	struct writer w = { family, rows, error };
	int err;

	if (family == codes->family)
		return put_as_they_are(&w, &codes->rows);
	if (family_machine(family) != family_machine(codes->family))
		return refuse_console(codes, family, error);
	if (family_is_n64(family))
		return n64_encode(codes, family, rows, error);

	/* After this row Caetla reads GameShark codes, and none of its own types. */
	if (family == FAMILY_CAETLA && needs_gameshark_mode(codes)) {
		w.family = FAMILY_GAMESHARK;
		err = put(&w, CAETLA_MODE_WORD, CAETLA_MODE_GAMESHARK, false, NULL);
		if (err)
			return err;
	}
	if (family == FAMILY_CAETLA && codes->family == FAMILY_GAMESHARK)
		return put_as_they_are(&w, &codes->rows);

	err = put_all(&w, codes);

	if (err || rows->count)
		return err;

	return no_equivalent(&w, codes->at, "has");
}
