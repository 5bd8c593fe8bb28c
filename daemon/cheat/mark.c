// SPDX-License-Identifier: GPL-2.0-or-later
/* The mark in the console's RAM, by which a reset is told. */
#include "daemon/base/log.h"
#include "daemon/cheat/table.h"

#include <sys/random.h>

#define MARK_READS 3

static int read_mark(struct cart *cart, uint32_t *mark)
{
	return cart_read_all(cart, MARK_ADDRESS, (uint8_t *)mark, sizeof(*mark));
}

static int write_mark(struct cart *cart, uint32_t mark)
{
	return cart_write_all(cart, MARK_ADDRESS, (const uint8_t *)&mark, sizeof(mark));
}

/* Returns whether it is there, or an error. One read may have gone to a damaged address. */
static int has_mark(struct cart *cart, uint32_t mark)
{
	uint32_t seen = 0;
	int reads, err = 0;

	for (reads = 0; !err && seen != mark && reads < MARK_READS; reads++)
		err = read_mark(cart, &seen);
	return err ?: seen == mark;
}

static int place_mark(struct cart *cart, struct book *book, uint32_t mark)
{
	int ret = cart_read_all(cart, MARK_ADDRESS, book->covered, MARK_SIZE);

	ret = ret ?: write_mark(cart, mark) ?: has_mark(cart, mark);
	if (ret)
		return MIN(ret, 0);
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "the cheats' mark at %08Xh reads back other than it was written", MARK_ADDRESS);
}

int cheats_put_mark(struct worker *worker)
{
	struct book *book = worker->cheats.book;
	struct cart *cart = worker->cart;
	uint32_t mark;
	int ret;

	if (book->mark)
		return 0;

	if (getrandom(&mark, sizeof(mark), GRND_NONBLOCK) != sizeof(mark))
		mark = monotonic_ns();
	mark |= 1;
	ret = is_saturn(cart) ? 0 : place_mark(cart, book, mark);
	if (ret)
		return ret;

	/* So that it goes again if no cheat follows. */
	journal_note(&book->unsettled, true);
	journal_note(&book->mark, mark);
	return 0;
}

int cheats_remove_mark(struct worker *worker)
{
	const struct book *book = worker->cheats.book;
	struct cart *cart = worker->cart;

	book_forget(&worker->cheats);
	return is_saturn(cart) ? 0 : cart_write_all(cart, MARK_ADDRESS, book->covered, MARK_SIZE);
}

/* Freezes the console. If it is no longer the one that got the cheats, they end. */
int cheats_hold(struct worker *worker)
{
	const struct book *book = worker->cheats.book;
	struct cart *cart = worker->cart;
	int ret = cart_freeze(cart, true);

	if (ret || !book || !book->mark || is_saturn(cart))
		return ret;

	ret = has_mark(cart, book->mark);
	if (!ret) {
		log_line(LOG_INFO, port_name(cart->port), "the console was reset: its cheats end");
		book_forget(&worker->cheats);
	}
	return MIN(ret, 0);
}
