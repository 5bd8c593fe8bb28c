// SPDX-License-Identifier: GPL-2.0-or-later
/* Turning cheats on and off, and listing them. Each is one turn, under a freeze. */
#include "daemon/cart/psx.h"
#include "daemon/cheat/table.h"

#include <stdlib.h>

_Static_assert(FAMILY_DUCKSTATION == (int)XPLORER_FAMILY_DUCKSTATION &&
		       FAMILY_XPLORER == (int)XPLORER_FAMILY_XPLORER,
	       "the families cross the socket by their numbers");

/* A cheat that is asked for. */
struct order {
	const char *name;
	struct codes codes;
	char *text;
	bool fits_cart;

	/* From a rehearsal. */
	struct cheat_memory memory;
	uint64_t cost;
	bool covers_mark;
};

static int count_read(struct cheat_memory *memory, uint32_t address __always_unused,
		      uint8_t *buf __always_unused, uint32_t len)
{
	struct order *order = container_of(memory, struct order, memory);

	order->cost +=
		(order->codes.family == FAMILY_SATURN ? SATURN_COMMAND_COST : COMMAND_COST) + len;
	return order->cost > LIMIT_CHEAT_COST ? -E2BIG : 0;
}

static int count_write(struct cheat_memory *memory, uint32_t address,
		       const uint8_t *buf __always_unused, uint32_t len)
{
	if (psx_ram_overlaps(address, len, MARK_ADDRESS, MARK_ADDRESS + MARK_SIZE))
		container_of(memory, struct order, memory)->covers_mark = true;
	return count_read(memory, address, NULL, len);
}

static int no_memory(struct session *session)
{
	return job_fail(session, XPLORER_ERR_NO_MEMORY, "", "out of memory");
}

static int too_much_work(struct session *session)
{
	return job_fail(session, XPLORER_ERR_LIMIT, "Turn other cheats off, or use a shorter one.",
			"the limit of the cheats' work in a frame is %d bytes on the cable",
			LIMIT_CHEAT_COST);
}

static int understand(struct session *session, const char *text, uint32_t family,
		      struct order *order)
{
	struct format_error error;
	const bool saturn = is_saturn(cart_of(session));
	int err = book_decode(text, saturn && !family ? FAMILY_SATURN : family, &order->codes,
			      &error);

	if (err == -ENOMEM)
		return no_memory(session);
	if (err)
		return job_fail(session,
				err == -ENOTUNIQ ? XPLORER_ERR_CHEAT_AMBIGUOUS
						 : XPLORER_ERR_BAD_CHEAT,
				error.next, "%s", error.what);
	if (saturn != (order->codes.family == FAMILY_SATURN))
		return job_fail(session, XPLORER_ERR_CHEAT_REFUSED,
				"Find the codes for this console's game.", "the codes are for a %s",
				saturn ? "PlayStation" : "Saturn");
	if (codes_check_runnable(&order->codes, &error))
		return job_fail(session, XPLORER_ERR_CHEAT_REFUSED, error.next, "%s", error.what);

	order->text = rows_format(&order->codes.rows);
	return order->text ? 0 : no_memory(session);
}

static int weigh(struct session *session, struct order *order, bool once)
{
	if (strlen(order->text) >= LIMIT_CHEAT_TEXT)
		return job_fail(session, XPLORER_ERR_LIMIT, "Split the cheat.",
				"the limit of a cheat's codes is %u bytes of text",
				LIMIT_CHEAT_TEXT - 1);

	/* A row that does nothing still has to be kept and listed. */
	order->cost = order->codes.rows.count;
	order->memory = (struct cheat_memory){ count_read, count_write, .dry_run = true };
	if (codes_run(&order->codes, &order->memory))
		return too_much_work(session);
	if (order->covers_mark && !is_saturn(cart_of(session)))
		return job_fail(session, XPLORER_ERR_CHEAT_REFUSED, "Move its code elsewhere.",
				"it writes to %08Xh, by which the daemon tells a reset",
				MARK_ADDRESS);

	order->fits_cart = !once && cheats_fit_cart(&order->codes);
	return 0;
}

static int take_order(struct session *session, const struct job *job, struct order *order)
{
	const uint32_t family = job->request.word[0], flags = job->request.word[1];
	struct message request = job->request;
	int err = job_check_flags(session, flags, XPLORER_CHEAT_ONCE);

	if (err)
		return err;
	if (family >= FAMILY_COUNT)
		return job_fail(session, XPLORER_ERR_UNSUPPORTED, "Update xplorerd.",
				"the daemon does not know this family of codes");

	order->name = message_take_text(&request);
	if (strlen(order->name) > XPLORER_CHEAT_NAME_MAX)
		return job_fail(session, XPLORER_ERR_LIMIT, "Give a shorter name.",
				"the limit of a cheat's name is %d bytes", XPLORER_CHEAT_NAME_MAX);

	return understand(session, message_take_text(&request), family, order)
		       ?: weigh(session, order, flags & XPLORER_CHEAT_ONCE);
}

static int hold_game(struct session *session)
{
	struct cart *cart = cart_of(session);
	enum xplorer_state state;
	const int err = cheats_hold(session->worker) ?: cart->ops->get_state(cart, &state);

	if (err || state == XPLORER_STATE_GAME || state == XPLORER_STATE_ON)
		return err;
	return job_fail(session, XPLORER_ERR_UNSUPPORTED,
			"Start the game with the cart's switch ON, and try again.",
			"cheats need a running game, and the console is in the cart's menu");
}

/* A cheat goes by its name, or without one by its codes. */
static struct entry *find_namesake(struct book *book, const struct order *order)
{
	struct entry *entry;

	for_each_entry(entry, book)
		if (!strcmp(entry->name, order->name) &&
		    (*order->name || !strcmp(entry->text, order->text)))
			return entry;
	return NULL;
}

/* Those in the cart count too, since any of them may have to move to the daemon. */
static uint64_t total_cost(struct book *book, const struct entry *but)
{
	const struct entry *entry;
	uint64_t cost = 0;

	for_each_entry(entry, book)
		cost += entry == but ? 0 : entry->cost;
	return cost;
}

static int turn_on(struct session *session, struct job *job, struct order *order)
{
	struct worker *worker = session->worker;
	struct cheats *cheats = &worker->cheats;
	struct entry *entry = find_namesake(cheats->book, order);
	int err;

	if (total_cost(cheats->book, entry) + order->cost > LIMIT_CHEAT_COST)
		return too_much_work(session);
	err = cheats_put_mark(worker);
	if (err)
		return err;

	if (entry)
		book_strike(cheats, entry);
	entry = book_enter(cheats, order->name, order->text, &order->codes,
			   order->fits_cart ? XPLORER_ENGINE_CART : XPLORER_ENGINE_DAEMON);
	if (!entry)
		return job_fail(session, XPLORER_ERR_LIMIT, "Turn another one off.",
				"the limit is %d cheats at a time", LIMIT_CHEATS);

	entry->cost = order->cost;
	err = cheats_settle(worker);
	if (err)
		book_strike(cheats, entry);
	else if (!entry->id)
		err = job_fail(session, XPLORER_ERR_CHEAT_REFUSED, "Turn the cheat on again.",
			       "the console was reset meanwhile");

	job->reply.word[0] = entry->id;
	return err;
}

int job_cheat_on(struct session *session, struct job *job)
{
	struct order order = { 0 };
	int err = take_order(session, job, &order) ?: hold_game(session);

	if (!err && job->request.word[1] & XPLORER_CHEAT_ONCE)
		err = cheats_run(cart_of(session), &order.codes);
	else if (!err)
		err = book_make(&session->worker->cheats) ? no_memory(session)
							  : turn_on(session, job, &order);

	session->worker->cheats.due_ns = 0;
	worker_plan(session->worker, 0);
	codes_free(&order.codes);
	free(order.text);
	return err;
}

/* Returns whether any cheat is on, or an error. Only then is the console asked. */
static int hold_if_any(struct worker *worker)
{
	const struct book *book = worker->cheats.book;

	if (!book || !book->mark)
		return false;
	return cheats_hold(worker) ?: book->mark != 0;
}

int job_cheat_off(struct session *session, struct job *job)
{
	const uint32_t id = job->request.word[0];
	struct worker *worker = session->worker;
	const int any = hold_if_any(worker);
	struct entry *entry;
	bool found = !id;

	if (any < 0)
		return any;

	if (any) {
		for_each_entry(entry, worker->cheats.book) {
			found |= entry->id == id;
			if (!id || entry->id == id)
				book_strike(&worker->cheats, entry);
		}
	}
	if (!found)
		return job_fail(
			session, XPLORER_ERR_INVALID,
			"`xplorer cheat active` lists those that are. A reset ends them all.",
			"no cheat with the number %u is on", id);

	worker_plan(worker, 0);
	return any ? cheats_settle(worker) : 0;
}

static void send_entry(struct session *session, const struct entry *entry)
{
	struct message item = { MESSAGE_ITEM, .word = { entry->id, entry->family, entry->engine } };
	char texts[sizeof(entry->name) + sizeof(entry->text)];

	message_set_texts(&item, texts, sizeof(texts),
			  (const char *[]){ entry->name, entry->text, NULL });
	session_send(session, &item);
}

int job_cheat_list(struct session *session, struct job *job __always_unused)
{
	struct book *book = session->worker->cheats.book;
	const int any = hold_if_any(session->worker);
	const struct entry *entry;

	for (entry = any > 0 ? book_next(book, 0) : NULL; entry; entry = book_next(book, entry->id))
		send_entry(session, entry);
	return MIN(any, 0);
}
