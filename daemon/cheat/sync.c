// SPDX-License-Identifier: GPL-2.0-or-later
/* Giving the cart's engine the rows of the cheats that are to run there. */
#include "daemon/cheat/inside.h"

#define SYNC_TRIES 6

/* The idle row comes first, in case the menu's codes share the table and end in a condition. */
struct row_list {
	struct engine_row rows[LIMIT_CART_ROWS];
	uint32_t count;
};

/* Returns whether the cart's engine can run the codes, and the list had room for them. */
static bool append_rows(struct row_list *list, const struct codes *codes)
{
	struct format_error error;
	struct rows own = { 0 };
	const int err = codes_encode(codes, FAMILY_ENGINE, &own, &error);
	bool fits;

	if (!list->count)
		list->rows[list->count++] = idle_row;

	fits = !err && list->count + own.count <= LIMIT_CART_ROWS;
	for (uint32_t i = 0; fits && i < own.count; i++)
		list->rows[list->count++] = (struct engine_row){ own.at[i].word, own.at[i].value };
	rows_free(&own);
	return fits;
}

bool cheats_fit_cart(const struct codes *codes)
{
	struct row_list list = { 0 };

	return append_rows(&list, codes);
}

/* *@last becomes the last cheat that was given to the cart or did not fit, or NULL for none. */
static int send_rows(struct worker *worker, struct cheat_entry **last)
{
	struct cheats *cheats = cheats_of(worker);
	struct row_list list = { 0 };
	struct cheat_entry *entry;

	*last = NULL;
	for_each_entry_in_order(entry, cheats->table) {
		if (entry->engine != XPLORER_ENGINE_CART)
			continue;

		*last = entry;
		if (!append_rows(&list, codes_of(cheats, entry)))
			return CART_ROWS_REFUSED;
	}
	return cart_rows_set(worker->cart, &cheats->table->cart_rows, list.rows, list.count);
}

/* A cheat that the cart does not take moves to the daemon. */
static int fill_cart(struct worker *worker)
{
	struct cheat_entry *last;
	int ret;

	for (;;) {
		ret = send_rows(worker, &last);
		if (ret != CART_ROWS_REFUSED)
			return ret;
		if (!last)
			return CART_AGAIN;

		journal_note(&last->engine, XPLORER_ENGINE_DAEMON);
	}
}

static bool is_worth_a_retry(int ret)
{
	return ret == CART_AGAIN || ret == XPLORER_ERR_TIMEOUT || ret == XPLORER_ERR_DAMAGED;
}

static int fill_cart_with_retries(struct worker *worker)
{
	int ret = fill_cart(worker);

	for (int tries = 1; is_worth_a_retry(ret) && tries < SYNC_TRIES; tries++) {
		worker->cart->retries++;
		ret = cheats_freeze(worker);
		if (!ret)
			ret = fill_cart(worker);
	}

	if (ret == CART_AGAIN)
		return fail(&worker->cart->fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
			    "the cart's replies were damaged each time that it was sent the codes");
	return ret;
}

int cheats_sync(struct worker *worker)
{
	struct cheat_table *table = cheats_of(worker)->table;
	const int err = fill_cart_with_retries(worker);

	/*
	 * Only a reset brings lost rows back, and a busy cart needs the game to run, so that the
	 * monitor can leave. The console must not stay frozen until then.
	 */
	if (!err || err == XPLORER_ERR_BUSY || table->cart_rows.lost)
		journal_note(&table->needs_sync, false);
	if (err)
		return err;

	if (table->mark && !cheat_table_next(table, 0))
		return cheats_remove_mark(worker);
	return 0;
}
