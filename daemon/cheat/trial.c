// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * PSX-Xploder's study of firmware 2.0081 found types 7 and 9 with the opposite of their documented
 * sense inside its engine. So before a cart gets a condition, it runs a harmless one for a frame.
 */
#include "daemon/cheat/book.h"

#include <stdio.h>

#define IN_ROW(address) ((address)&0xffffff)

bool cheats_have_condition(const struct codes *codes)
{
	uint32_t i;

	for (i = 0; i < codes->count; i++)
		if (codes->at[i].kind == CODE_IF)
			return true;
	return false;
}

/* The idle row clears the spare halfword in every frame, and this sets it if it is clear. */
static struct entry *enter_trial(struct cheats *cheats)
{
	struct entry *entry = NULL;
	struct format_error error;
	struct codes codes = { 0 };
	char text[32];

	snprintf(text, sizeof(text), "70%06X 0000\n80%06X 0001\n", IN_ROW(MARK_SPARE),
		 IN_ROW(MARK_SPARE));
	if (!book_decode(text, FAMILY_XPLORER, &codes, &error))
		entry = book_enter(cheats, "trial of the cart's conditions", text, &codes,
				   XPLORER_ENGINE_CART);
	codes_free(&codes);
	return entry;
}

static int run_frame(struct worker *worker, uint8_t *spare)
{
	struct cart *cart = worker->cart;
	int ret = cart->ops->freeze(cart, false) ?: cheats_hold(worker);

	while (!ret)
		ret = cart->ops->read(cart, MARK_SPARE, spare, 1, 0);
	return MIN(ret, 0);
}

int cheats_try_conditions(struct worker *worker)
{
	struct cheats *cheats = &worker->cheats;
	struct book *book = cheats->book;
	struct entry *entry;
	uint8_t spare = 0;
	int err;

	if (book->conditions != TRIAL_NONE || claims_want_frozen(worker) || cheats->halted)
		return book->conditions == TRIAL_PASSED;

	entry = enter_trial(cheats);
	if (!entry)
		return false;

	err = cheats_settle(worker);
	if (!err && entry->id && entry->engine == XPLORER_ENGINE_CART) {
		err = run_frame(worker, &spare);
		if (!err && entry->id)
			book->conditions = spare == 1 ? TRIAL_PASSED : TRIAL_FAILED;
	}
	if (!err && !book->mark)
		return fail(&worker->cart->fault, XPLORER_ERR_TIMEOUT, "Turn the cheat on again.",
			    "the console was reset meanwhile");

	book_strike(cheats, entry);
	return err ?: book->conditions == TRIAL_PASSED;
}
