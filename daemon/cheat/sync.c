// SPDX-License-Identifier: GPL-2.0-or-later
/* Giving the cart's engine the rows of the cheats that are to run there. */
#include "daemon/cheat/table.h"

#define SETTLE_TRIES 6

/* Returns 0, or STACK_FULL. */
static int append_rows(const struct codes *codes, struct engine_row *rows, uint32_t *count)
{
	struct format_error error;
	struct rows own = { 0 };
	uint32_t i;
	int ret = codes_encode(codes, FAMILY_ENGINE, &own, &error);

	if (ret || *count + own.count > LIMIT_CART_ROWS)
		ret = STACK_FULL;
	for (i = 0; !ret && i < own.count; i++)
		rows[(*count)++] = (struct engine_row){ own.at[i].word, own.at[i].value };
	rows_free(&own);
	return ret;
}

bool cheats_fit_cart(const struct codes *codes)
{
	struct engine_row rows[LIMIT_CART_ROWS];
	uint32_t count = 1; /* the idle row */

	return !append_rows(codes, rows, &count);
}

/* The idle row comes first, in case the menu's codes share the table and end in a condition. */
static int match_entries(struct worker *worker, struct entry **newest)
{
	struct engine_row rows[LIMIT_CART_ROWS] = { idle_row };
	struct cheats *cheats = &worker->cheats;
	struct book *book = cheats->book;
	struct entry *entry;
	uint32_t count = 1;
	int ret = 0;

	*newest = NULL;
	for (entry = book_next(book, 0); !ret && entry; entry = book_next(book, entry->id)) {
		if (entry->engine == XPLORER_ENGINE_CART) {
			ret = append_rows(codes_of(cheats, entry), rows, &count);
			*newest = entry;
		}
	}
	return ret ?: stack_match(worker->cart, &book->stack, rows, *newest ? count : 0);
}

/* A cheat for which the cart has no room moves to the daemon. */
static int fill_cart(struct worker *worker)
{
	struct entry *newest;
	int ret;

	while ((ret = match_entries(worker, &newest)) == STACK_FULL && newest)
		journal_note(&newest->engine, XPLORER_ENGINE_DAEMON);
	return ret == STACK_FULL ? CART_AGAIN : ret;
}

static bool is_passing(int ret)
{
	return ret == CART_AGAIN || ret == XPLORER_ERR_TIMEOUT || ret == XPLORER_ERR_DAMAGED;
}

/* Brings the held cart in line with the book. Behind the last cheat no trace stays. */
int cheats_settle(struct worker *worker)
{
	struct book *book = worker->cheats.book;
	struct cart *cart = worker->cart;
	int tries, ret = fill_cart(worker);

	for (tries = 1; is_passing(ret) && tries < SETTLE_TRIES; tries++) {
		cart->retries++;
		ret = cheats_hold(worker) ?: fill_cart(worker);
	}
	if (ret == CART_AGAIN)
		ret = fail(&cart->fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
			   "the cart's answers to its codes keep being damaged");
	if (!ret || book->stack.lost)
		journal_note(&book->unsettled, false);
	if (ret || !book->mark || book_next(book, 0))
		return ret;

	return cheats_remove_mark(worker);
}
