// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Running the daemon's cheats once a frame. The cart serves one command a frame, so this is done
 * under a freeze. A client's turn or a poll shares that freeze, and so costs the cheats no frame.
 */
#include "daemon/cheat/inside.h"

/* From one freeze until the next is offered, which the cart takes in the following frame. */
#define FRAME_NS (13 * NS_PER_MS)
/* A console that loads, or is off, is tried again this often. */
#define SILENT_NS (200 * NS_PER_MS)

struct console {
	struct cheat_memory memory;
	struct cart *cart;
};

static struct cart *cart_behind(struct cheat_memory *memory)
{
	return container_of(memory, struct console, memory)->cart;
}

/* A frame has no time for a second look. A few bytes' sum is strong, and the next frame repeats. */
static int read_console(struct cheat_memory *memory, uint32_t address, uint8_t *buf, uint32_t len)
{
	struct cart *cart = cart_behind(memory);

	return cart_read_by(cart, cart->ops->read, address, buf, len);
}

static int write_console(struct cheat_memory *memory, uint32_t address, const uint8_t *buf,
			 uint32_t len)
{
	struct cart *cart = cart_behind(memory);

	return cart_write_by(cart, cart->ops->write, address, buf, len);
}

static int delay_console(struct cheat_memory *memory, uint32_t ms)
{
	return cart_pause(cart_behind(memory), ms);
}

static struct console console_of(struct worker *worker)
{
	return (struct console){
		.memory = { .read = read_console,
			    .write = write_console,
			    .delay = delay_console,
			    .registers = cheats_of(worker)->registers },
		.cart = worker->cart,
	};
}

int cheats_run(struct worker *worker, const struct codes *codes, bool repeated)
{
	struct console console = console_of(worker);

	console.memory.repeated = repeated;
	return codes_run(codes, &console.memory);
}

int cheats_restore(struct worker *worker, const struct codes *codes)
{
	struct console console = console_of(worker);

	return codes_restore(codes, &console.memory);
}

static bool daemon_runs_any(const struct cheats *cheats)
{
	const struct cheat_entry *entry;

	if (!cheats->table)
		return false;

	for_each_entry(entry, cheats->table)
		if (entry->engine == XPLORER_ENGINE_DAEMON)
			return true;
	return false;
}

/* The game must not run on half of a cheat, and a thaw must not pass a breakpoint. */
bool cheats_want_frozen(const struct worker *worker)
{
	const struct cheats *cheats = cheats_of(worker);

	return cheats_need_sync(cheats) || cheats->at_breakpoint;
}

static int run_entries(struct worker *worker)
{
	struct cheats *cheats = cheats_of(worker);
	struct cheat_entry *entry;
	int err;

	for_each_entry_in_order(entry, cheats->table) {
		if (cheats->at_breakpoint)
			break;
		if (entry->engine != XPLORER_ENGINE_DAEMON)
			continue;

		err = cheats_run(worker, codes_of(cheats, entry), *has_run(cheats, entry));
		if (err)
			return err;
		*has_run(cheats, entry) = true;
	}
	return 0;
}

/* A console that is frozen already is still in a frame that has had its cheats. */
static bool is_new_frame(const struct worker *worker)
{
	return !cheats_of(worker)->at_breakpoint && !holds_want_frozen(worker) &&
	       worker->cart->motion != CART_FROZEN;
}

/* At a breakpoint this only finds out whether a reset has ended it. */
static int do_frame_work(struct worker *worker, bool run)
{
	struct cheats *cheats = cheats_of(worker);
	int err;

	err = cheats_freeze(worker);
	if (err)
		return err;
	cheats->due_ns = monotonic_ns() + FRAME_NS;

	if (cheats_need_sync(cheats)) {
		err = cheats_sync(worker);
		if (err)
			return err;
	}

	if (run)
		return run_entries(worker);
	return 0;
}

void cheats_serve_frame(struct worker *worker)
{
	struct cheats *cheats = cheats_of(worker);
	const bool run = daemon_runs_any(cheats) && is_new_frame(worker);
	int err;

	if (worker->lock_holder || (!run && !cheats_want_frozen(worker)))
		return;

	err = do_frame_work(worker, run);
	worker_note_result(worker, err);
	if (err)
		cheats->due_ns = monotonic_ns() + SILENT_NS;
	worker_schedule(worker, cheats->due_ns);
}

/* For whoever is about to use up a frame. On a silent console that would only double its wait. */
void cheats_share_frame(struct worker *worker)
{
	if (!worker->silent_since_ns && machine_of(worker->cart)->can_freeze)
		cheats_serve_frame(worker);
}

void cheats_tick(struct worker *worker, uint64_t now)
{
	const struct cheats *cheats = cheats_of(worker);

	if (now >= cheats->due_ns)
		cheats_serve_frame(worker);
	if (!daemon_runs_any(cheats) && !cheats_need_sync(cheats))
		return;

	/* If the frame is still due, a lock or a freeze has kept it from being served. */
	if (cheats->due_ns > now)
		worker_schedule(worker, cheats->due_ns);
	else
		worker_schedule(worker, now + FRAME_NS);
}
