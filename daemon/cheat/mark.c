// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Detecting a reset. While a cheat is on, a random number, the mark, stands at CHEAT_MARK. The BIOS
 * clears 9000h to C15Fh as it starts, so a console without the mark has been reset.
 */
#include "daemon/base/log.h"
#include "daemon/cart/common/reread.h"
#include "daemon/cheat/inside.h"

#include <sys/random.h>

/* No checksum guards a read's address, so one read that misses the mark proves nothing. */
#define MARK_READS 3

static int read_mark(void *cart, uint8_t *buf, size_t len)
{
	return cart_read_all(cart, CHEAT_MARK, buf, len);
}

static int look_for_mark(struct cart *cart, uint32_t mark, bool *found)
{
	uint8_t scratch[sizeof(mark)];
	const struct reread reread = { read_mark, cart, scratch, sizeof(mark),
				       .max_reads = MARK_READS };

	return reread_until_equal(&reread, (const uint8_t *)&mark, found);
}

static int write_mark(struct cart *cart, struct cheat_table *table, uint32_t mark)
{
	bool found;
	int err;

	err = cart_read_all(cart, CHEAT_MARK, table->covered, MARK_SIZE);
	if (err)
		return err;

	err = cart_write_all(cart, CHEAT_MARK, (const uint8_t *)&mark, sizeof(mark));
	if (err)
		return err;

	err = look_for_mark(cart, mark, &found);
	if (err)
		return err;
	if (!found)
		return fail(
			&cart->fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
			"the number at %08Xh by which the daemon detects a reset did not read back as written",
			CHEAT_MARK);
	return 0;
}

/* Never 0, which is what a reset leaves. */
static uint32_t choose_mark(void)
{
	uint32_t mark;

	if (getrandom(&mark, sizeof(mark), GRND_NONBLOCK) != sizeof(mark))
		mark = monotonic_ns();
	return mark | 1;
}

int cheats_put_mark(struct worker *worker)
{
	struct cheat_table *table = cheats_of(worker)->table;
	uint32_t mark;
	int err;

	if (table->mark)
		return 0;

	mark = choose_mark();
	if (has_place_for_mark(worker->cart)) {
		err = write_mark(worker->cart, table, mark);
		if (err)
			return err;
	}

	/* If no cheat follows, the next sync removes the mark. */
	journal_note(&table->needs_sync, true);
	journal_note(&table->mark, mark);
	return 0;
}

int cheats_remove_mark(struct worker *worker)
{
	struct cheats *cheats = cheats_of(worker);

	cheat_table_reset(cheats);
	if (!has_place_for_mark(worker->cart))
		return 0;
	return cart_write_all(worker->cart, CHEAT_MARK, cheats->table->covered, MARK_SIZE);
}

int cheats_freeze(struct worker *worker)
{
	struct cheats *cheats = cheats_of(worker);
	struct cart *cart = worker->cart;
	bool found;
	int err;

	err = cart_freeze(cart, true);
	if (err)
		return err;
	if (!cheats_have_mark(cheats) || !has_place_for_mark(cart))
		return 0;

	err = look_for_mark(cart, cheats->table->mark, &found);
	if (err)
		return err;

	if (!found) {
		log_line(LOG_INFO, port_name(cart->port), "the console was reset: its cheats end");
		cheat_table_reset(cheats);
	}
	return 0;
}
