// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Keeping cheats going. The cart serves one command a frame, so a frame's work is done under a
 * freeze, which a client's turn and a watch then share: none of them costs another its frame.
 */
#include "daemon/cheat/book.h"
#include "daemon/log.h"

#include <sys/random.h>

/* From one freeze until the next is offered, which the cart takes in the following frame. */
#define FRAME_NS (13 * NS_PER_MS)
/* A console that loads, or is off, is tried again this often. */
#define SILENT_NS (200 * NS_PER_MS)

#define MARK_READS   3
#define SETTLE_TRIES 6

struct console {
	struct cheat_memory memory;
	struct cart *cart;
};

static int read_console(struct cheat_memory *memory, uint32_t address, uint8_t *buf, uint32_t len)
{
	return cart_read_all(container_of(memory, struct console, memory)->cart, address, buf, len);
}

static int write_console(struct cheat_memory *memory, uint32_t address, const uint8_t *buf,
			 uint32_t len)
{
	return cart_write_all(container_of(memory, struct console, memory)->cart, address, buf,
			      len);
}

int cheats_run(struct cart *cart, const struct codes *codes)
{
	struct console console = { { read_console, write_console, false }, cart };

	return codes_run(codes, &console.memory);
}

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
	book_note(&book->unsettled, true);
	book_note(&book->mark, mark);
	return 0;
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

/* Returns 0, or STACK_FULL. */
static int append_rows(const struct codes *codes, struct engine_row *rows, uint32_t *count)
{
	struct format_error error;
	struct rows own = { 0 };
	uint32_t i;
	int ret = codes_encode(codes, FAMILY_ENGINE, &own, &error);

	if (ret || *count + own.count > CHEAT_ENGINE_ROWS)
		ret = STACK_FULL;
	for (i = 0; !ret && i < own.count; i++)
		rows[(*count)++] = (struct engine_row){ own.at[i].word, own.at[i].value };
	rows_free(&own);
	return ret;
}

/* The idle row comes first, in case the last of the menu's own codes is a condition. */
static int match_entries(struct worker *worker, struct entry **newest)
{
	struct engine_row rows[CHEAT_ENGINE_ROWS] = { idle_row };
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

/* A cheat for which the cart has no room moves to the daemon, or else ends. */
static int fill_cart(struct worker *worker)
{
	struct cheats *cheats = &worker->cheats;
	struct entry *newest;
	int ret;

	while ((ret = match_entries(worker, &newest)) == STACK_FULL && newest) {
		if (codes_need_cart(codes_of(cheats, newest)))
			book_strike(cheats, newest);
		else
			book_note(&newest->engine, XPLORER_ENGINE_DAEMON);
	}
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
		book_note(&book->unsettled, false);
	if (ret || !book->mark || book_next(book, 0))
		return ret;

	book_forget(&worker->cheats);
	return is_saturn(cart) ? 0 : cart_write_all(cart, MARK_ADDRESS, book->covered, MARK_SIZE);
}

static bool daemon_runs_any(const struct cheats *cheats)
{
	const struct entry *entry;

	if (!cheats->book)
		return false;

	for_each_entry(entry, cheats->book)
		if (entry->engine == XPLORER_ENGINE_DAEMON)
			return true;
	return false;
}

static bool is_unsettled(const struct cheats *cheats)
{
	return cheats->book && cheats->book->unsettled;
}

bool cheats_want_frozen(const struct worker *worker)
{
	return is_unsettled(&worker->cheats) || worker->cheats.halted;
}

void cheats_note_breakpoint(struct worker *worker)
{
	const struct book *book = worker->cheats.book;

	worker->cheats.halted = book && book->mark;
}

static int run_entries(struct worker *worker)
{
	struct cheats *cheats = &worker->cheats;
	struct entry *entry = book_next(cheats->book, 0);
	int err = 0;

	for (; !err && entry && !cheats->halted; entry = book_next(cheats->book, entry->id))
		if (entry->engine == XPLORER_ENGINE_DAEMON)
			err = cheats_run(worker->cart, codes_of(cheats, entry));
	return err;
}

/* Does nothing if the console is somebody's, or stands in a frame that has been served. */
static void take_frame(struct worker *worker)
{
	struct cheats *cheats = &worker->cheats;
	const bool runs = daemon_runs_any(cheats) && !cheats->halted &&
			  !claims_want_frozen(worker) && worker->cart->motion != CART_FROZEN;
	int err;

	/* At a breakpoint this only looks whether a reset has ended it. */
	if (worker->holder || (!runs && !cheats_want_frozen(worker)))
		return;

	worker->cart->patience_ms = CART_GLANCE_MS;
	err = cheats_hold(worker);
	cheats->due_ns = monotonic_ns() + FRAME_NS;
	if (!err && is_unsettled(cheats))
		err = cheats_settle(worker);
	if (!err && runs)
		err = run_entries(worker);

	monitor_note_result(worker, err);
	if (err)
		cheats->due_ns = monotonic_ns() + SILENT_NS;
	worker_plan(worker, cheats->due_ns);
}

/* For whoever is about to use up a frame. A silent console would only make that wait twice. */
void cheats_share_frame(struct worker *worker)
{
	if (!worker->silent_since_ns && !is_saturn(worker->cart))
		take_frame(worker);
}

void cheats_before_turn(struct session *session)
{
	const uint16_t type = session->job.request.type;
	struct worker *worker = session->worker;

	if (type == MESSAGE_NOTE_RESET && is_saturn(worker->cart) && worker->cheats.book)
		book_forget(&worker->cheats);
	if (job_needs_cart(&session->job))
		cheats_share_frame(worker);
	if (type == MESSAGE_READ && !session->job.turns && !is_saturn(worker->cart))
		cheats_before_read(worker, session->job.request.word[0],
				   session->job.request.word[1]);
	if (type == MESSAGE_RESUME || type == MESSAGE_REBOOT || type == MESSAGE_NOTE_RESET)
		worker->cheats.halted = false;
}

void cheats_do_chores(struct worker *worker, uint64_t now)
{
	struct cheats *cheats = &worker->cheats;

	if (now >= cheats->due_ns)
		take_frame(worker);
	if (daemon_runs_any(cheats) || is_unsettled(cheats))
		worker_plan(worker, cheats->due_ns > now ? cheats->due_ns : now + FRAME_NS);
}

void cheats_wind_up(struct worker *worker)
{
	worker->cheats.halted = false;
	if (is_unsettled(&worker->cheats))
		take_frame(worker);
}

/* A console that does not answer is being reset, which the mark will show. */
void cheats_end(struct worker *worker)
{
	struct cheats *cheats = &worker->cheats;
	struct cart *cart = worker->cart;
	const uint32_t patience_ms = cart->patience_ms;
	struct entry *entry;

	if (!cheats->book || !cheats->book->mark)
		return;

	cart->patience_ms = CART_GLANCE_MS;
	if (!cheats_hold(worker)) {
		for_each_entry(entry, cheats->book)
			book_strike(cheats, entry);
		cheats_settle(worker);
	}
	cart->patience_ms = patience_ms;
	cheats->halted = false;
}
