// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Keeping cheats going. The cart serves one command a frame, so a frame's work is done under a
 * freeze, which a client's turn and a watch then share: none of them costs another its frame.
 */
#include "daemon/cheat/table.h"

/* From one freeze until the next is offered, which the cart takes in the following frame. */
#define FRAME_NS (13 * NS_PER_MS)
/* A console that loads, or is off, is tried again this often. */
#define SILENT_NS (200 * NS_PER_MS)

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

static void delay_console(struct cheat_memory *memory, uint32_t ms)
{
	port_idle(container_of(memory, struct console, memory)->cart->port, ms * NS_PER_MS);
}

int cheats_run(struct cart *cart, const struct codes *codes)
{
	struct console console = { { read_console, write_console, .delay = delay_console }, cart };

	return codes_run(codes, &console.memory);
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
