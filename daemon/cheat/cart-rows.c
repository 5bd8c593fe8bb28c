// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Our rows in the cart's engine. The maker's tool expects that removing a row moves those behind
 * it, but no firmware has shown it. So our rows are a stack: they come and go at the top, where
 * that makes no difference, and every index is known beforehand. If the cart names another, a row
 * that does nothing, the idle row, is added: its index tells how many there are.
 */
#include "daemon/cart/common/line.h"
#include "daemon/cheat/inside.h"

#define ROW_WRITE_HALFWORD 0x80000000
#define ROW_ADDRESS_MASK   0x00ffffff

/* Clears the halfword beside the mark. */
const struct engine_row idle_row = { ROW_WRITE_HALFWORD | (MARK_SPARE & ROW_ADDRESS_MASK), 0 };

/* Stands for a row that may be any. No cheat has it. */
static const struct engine_row unknown_row = { UINT32_MAX, 0 };

#define NO_INDEX UINT32_MAX

#define BASE_TRIES 3

/* The most commands whose outcome may be unknown at once. */
#define MAX_UNKNOWN 6

/* *@index becomes the index that the cart names for the row. */
static int add_row(struct cart *cart, const struct engine_row *row, uint32_t *index)
{
	uint8_t named = 0;
	const int err = cart->ops->cheats->add(cart, row->word, row->value, &named);

	*index = named;
	return err;
}

static int remove_row(struct cart *cart, uint32_t index)
{
	return cart->ops->cheats->remove(cart, index);
}

static int pop(struct cart *cart, struct cart_rows *ours)
{
	int err;

	err = cart->ops->cheats->check_remove(cart);
	if (err)
		return err;

	journal_note(&ours->least, ours->least - 1);
	err = remove_row(cart, ours->base + ours->least);
	if (err)
		return err;

	journal_note(&ours->most, ours->least);
	return 0;
}

/*
 * Adds an idle row, and stores its index in *@index. If that follows @before, the row is removed
 * and added once more: the maker's tool ignores the cart's reply, which may be no index at all.
 */
static int add_and_confirm(struct cart *cart, uint32_t before, uint32_t *index)
{
	int err;

	err = add_row(cart, &idle_row, index);
	if (err)
		return err;
	if (*index != before + 1)
		return 0;

	err = remove_row(cart, *index);
	if (err)
		return err;
	return add_row(cart, &idle_row, index);
}

/* Two indices in a row confirm each other. A failure leaves only idle rows behind. */
static int find_base(struct cart *cart, struct cart_rows *ours)
{
	uint32_t before, index;
	int err;

	err = add_row(cart, &idle_row, &index);
	/* This firmware has no engine that we know. */
	if (err == XPLORER_ERR_UNSUPPORTED)
		return CART_ROWS_REFUSED;
	if (err)
		return err;

	for (int tries = 0; tries < BASE_TRIES; tries++) {
		/* Another row might overrun the table. A damaged index is mostly far larger. */
		if (index == CHEAT_ENGINE_ROWS - 1)
			break;

		before = index;
		err = add_and_confirm(cart, before, &index);
		if (err)
			return err;
		if (index != before + 1)
			continue;

		ours->base = before;
		ours->rows[0] = idle_row;
		ours->rows[1] = idle_row;
		journal_note(&ours->most, 2);
		journal_note(&ours->least, 2);
		return 0;
	}

	ours->unusable = true;
	return CART_ROWS_REFUSED;
}

/* The last two rows went elsewhere: the list is full, or somebody else's rows lie above ours. */
static int take_back(struct cart *cart, struct cart_rows *ours, uint32_t first, uint32_t second)
{
	int err = 0;

	if (first != second) {
		err = remove_row(cart, second);
		if (!err)
			err = remove_row(cart, first);
	}
	journal_note(&ours->lost, err != 0);
	journal_note(&ours->most, ours->least);
	if (err)
		return err;
	return CART_ROWS_REFUSED;
}

/*
 * Finds out how many rows the cart has of ours, and returns CART_AGAIN for the caller to start over
 * with that. @unexpected is the index that raised the question, or NO_INDEX.
 */
static int recount(struct cart *cart, struct cart_rows *ours, uint32_t unexpected)
{
	uint32_t index;
	int err;

	while (ours->most - ours->least < MAX_UNKNOWN &&
	       ours->base + ours->most < CHEAT_ENGINE_ROWS) {
		journal_note(&ours->most, ours->most + 1);
		err = add_row(cart, &idle_row, &index);
		if (err)
			return err;

		if (index >= ours->base + ours->least && index < ours->base + ours->most) {
			ours->rows[ours->least] = unknown_row;
			journal_note(&ours->most, index - ours->base + 1);
			journal_note(&ours->least, ours->most);
			return CART_AGAIN;
		}
		if (unexpected != NO_INDEX && (index == unexpected || index == unexpected + 1))
			return take_back(cart, ours, unexpected, index);
		unexpected = NO_INDEX;
	}

	journal_note(&ours->lost, true);
	return CART_AGAIN;
}

static int push(struct cart *cart, struct cart_rows *ours, const struct engine_row *row)
{
	uint32_t index;
	int err;

	ours->rows[ours->least] = *row;
	journal_note(&ours->most, ours->least + 1);
	err = add_row(cart, row, &index);
	if (err)
		return err;
	if (index != ours->base + ours->least)
		return recount(cart, ours, index);

	journal_note(&ours->least, ours->most);
	return 0;
}

/*
 * A row has no checksum and cannot be read back, and a damaged one would write to a wrong address
 * in every frame. So rows go only over a cable that has just proved clean.
 */
static int check_cable(struct cart *cart)
{
	bool clean;
	const int err = line_try(cart, REBOOT_ADDRESS, CLEAN_BYTES_FOR_ROWS, &clean);

	if (err)
		return err;
	if (!clean)
		return CART_ROWS_REFUSED;
	return 0;
}

static bool is_prefix_of(const struct cart_rows *ours, const struct engine_row *rows,
			 uint32_t count)
{
	return ours->least <= count && !memcmp(ours->rows, rows, ours->least * sizeof(*rows));
}

/* Returns CART_AGAIN after an index that was damaged, or that of a row which had not arrived. */
int cart_rows_set(struct cart *cart, struct cart_rows *ours, const struct engine_row *rows,
		  uint32_t count)
{
	int ret;

	if (ours->lost)
		return fail(&cart->fault, XPLORER_ERR_NEEDS_RESET,
			    "That ends all cheats. `xplorer doctor` checks the cable.",
			    "reset the console: it is not known which codes the cart has");
	if (ours->least != ours->most)
		return recount(cart, ours, NO_INDEX);

	if (count && !ours->least && (!cart->ops->cheats || ours->unusable))
		return CART_ROWS_REFUSED;

	/* Whether any row is to be sent. */
	if (count > ours->least || memcmp(ours->rows, rows, count * sizeof(*rows)) != 0) {
		ret = check_cable(cart);
		if (ret)
			return ret;
	}

	if (count && !ours->least) {
		ret = find_base(cart, ours);
		if (ret)
			return ret;
	}
	if (count && ours->base + count > LIMIT_CART_ROWS)
		return CART_ROWS_REFUSED;

	while (!is_prefix_of(ours, rows, count)) {
		ret = pop(cart, ours);
		if (ret)
			return ret;
	}
	while (ours->least < count) {
		ret = push(cart, ours, &rows[ours->least]);
		if (ret)
			return ret;
	}
	return 0;
}
