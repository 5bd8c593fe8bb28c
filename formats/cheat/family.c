// SPDX-License-Identifier: LGPL-2.1-or-later
/* Detecting the family: the rows are decoded as each, and the results are compared. */
#include <string.h>

#include "formats/cheat/cipher.h"
#include "formats/cheat/n64.h"
#include "formats/cheat/types.h"

#define SATURN_MEGABYTE_MASK 0x0ff00000
#define SATURN_HIGH_RAM	     0x06000000

#define HINT_FAMILY "Name the family: --family xplorer or --family gameshark."

/* @error is that of the family that got furthest. */
struct attempts {
	const struct rows *rows;
	struct format_error *error;
	bool failed;
	struct decode_progress best;
};

const char *family_name(enum family family)
{
	static const char *const names[] = {
		[FAMILY_ANY] = "any",
		[FAMILY_XPLORER] = "xplorer",
		[FAMILY_GAMESHARK] = "gameshark",
		[FAMILY_CAETLA] = "caetla",
		[FAMILY_DUCKSTATION] = "duckstation",
		[FAMILY_SATURN] = "saturn",
		[FAMILY_XPLORER64] = "xplorer64",
		[FAMILY_GAMESHARK64] = "gameshark64",
		[FAMILY_ENGINE] = "the cart's engine",
	};

	return names[family];
}

const struct machine *family_machine(enum family family)
{
	if (family == FAMILY_SATURN)
		return &machines[MACHINE_SATURN];
	if (family_is_n64(family))
		return &machines[MACHINE_N64];

	return &machines[MACHINE_PLAYSTATION];
}

enum family family_of_machine(const struct machine *machine)
{
	if (machine->cheats == MACHINE_CHEATS_SATURN)
		return FAMILY_SATURN;
	return FAMILY_ANY;
}

static bool is_further(const struct decode_progress *a, const struct decode_progress *b)
{
	if (a->rows != b->rows)
		return a->rows > b->rows;

	return a->knows_next_type && !b->knows_next_type;
}

static int attempt(struct attempts *attempts, enum family family, struct codes *codes)
{
	struct decode_progress progress = { 0 };
	struct format_error error;
	const int err = codes_decode_as(attempts->rows, family, codes, &progress, &error);

	if (err == -EINVAL && (!attempts->failed || is_further(&progress, &attempts->best))) {
		*attempts->error = error;
		attempts->failed = true;
		attempts->best = progress;
	}

	return err;
}

static bool has_wide_row(const struct rows *rows)
{
	for (uint32_t i = 0; i < rows->count; i++)
		if (rows->at[i].wide)
			return true;

	return false;
}

/* A wide row, or the end of a block. */
static bool may_be_duckstations(const struct rows *rows)
{
	for (uint32_t i = 0; i < rows->count; i++)
		if (!rows->at[i].word && rows->at[i].value == 0xffff)
			return true;

	return has_wide_row(rows);
}

/* Each family has more types than the one before. A bad code of a known type ends the tries. */
static int attempt_datel(struct attempts *attempts, struct codes *codes)
{
	int err = attempt(attempts, FAMILY_GAMESHARK, codes);

	if (err == -EINVAL)
		err = attempt(attempts, FAMILY_CAETLA, codes);
	if (err == -EINVAL && !attempts->best.knows_next_type &&
	    may_be_duckstations(attempts->rows))
		err = attempt(attempts, FAMILY_DUCKSTATION, codes);

	return err;
}

/* The first code whose first digit is one of @digits, or NULL. */
static const struct code *find_type(const struct codes *codes, const char *digits)
{
	for (uint32_t i = 0; i < codes->count; i++)
		if (strchr(digits, "0123456789ABCDEF"[row_type(codes->at[i].rows)]))
			return &codes->at[i];

	return NULL;
}

static int ambiguous(const struct code *code, struct format_error *error)
{
	row_refuse(code->rows, error, HINT_FAMILY,
		   "is ambiguous: it means one thing to an Xplorer and another to a GameShark");

	return -ENOTUNIQ;
}

static bool has_misaligned_write(const struct codes *codes)
{
	for (uint32_t i = 0; i < codes->count; i++)
		if (codes->at[i].address % codes->at[i].size)
			return true;

	return false;
}

/* Both readings make sense. Leaves the right one in @datel. */
static int choose(const struct codes *xplorer, struct codes *datel, struct format_error *error)
{
	const struct code *code = find_type(xplorer, "05");

	/* An Xplorer has C, D and E too, but its lists hardly use them. */
	if (datel->family != FAMILY_GAMESHARK || find_type(xplorer, "CDE"))
		return 0;
	if (code)
		return ambiguous(code, error);

	if (!has_misaligned_write(datel))
		datel->family = FAMILY_ANY;

	return 0;
}

/* Only the Xplorer's reading makes sense. But a GameShark's condition must not become a write. */
static int confirm(const struct rows *rows, const struct codes *xplorer, struct format_error *error)
{
	const struct code *code = find_type(xplorer, "CE");

	for (uint32_t i = 0; code && i < rows->count; i++)
		if (rows->at[i].word != xplorer->rows.at[i].word)
			return 0;

	if (code)
		return ambiguous(code, error);

	return 0;
}

/*
 * The Saturn's main RAM is at 06000000h, and its codes have that behind their type. An Xplorer's
 * with key 6 may look the same, so this reading comes last.
 */
static int attempt_saturn(const struct rows *rows, struct codes *codes, struct format_error *error)
{
	const uint32_t word = rows->at[0].word;
	struct format_error ignored;
	struct decode_progress progress;
	int err;

	if ((word & SATURN_MEGABYTE_MASK) != SATURN_HIGH_RAM ||
	    !code_type_of_row(FAMILY_SATURN, rows->at))
		return -EINVAL;

	err = codes_decode_as(rows, FAMILY_SATURN, codes, &progress, &ignored);
	if (err == -EINVAL)
		strcpy(error->next,
		       "It looks like a code for the Sega Saturn: try --family saturn.");

	return err;
}

int codes_decode(const struct rows *rows, enum family family, struct codes *codes,
		 struct format_error *error)
{
	struct attempts attempts = { .rows = rows, .error = error };
	struct codes xplorer;
	int err, xplorer_err = -EINVAL;

	if (!rows->count)
		return format_refuse(error, "Put its rows below its title.", "it has no codes");
	if (family != FAMILY_ANY)
		return attempt(&attempts, family, codes);

	err = attempt_datel(&attempts, codes);
	if (!has_wide_row(rows))
		xplorer_err = attempt(&attempts, FAMILY_XPLORER, &xplorer);
	if (xplorer_err == -ENOMEM) {
		err = -ENOMEM;
	} else if (!xplorer_err && err == -EINVAL) {
		*codes = xplorer;
		err = confirm(rows, codes, error);
	} else if (!xplorer_err) {
		if (!err)
			err = choose(&xplorer, codes, error);
		codes_free(&xplorer);
	}

	if (err)
		codes_free(codes);

	if (err == -EINVAL)
		return attempt_saturn(rows, codes, error);

	return err;
}
