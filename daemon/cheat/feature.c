// SPDX-License-Identifier: GPL-2.0-or-later
/* The cheats' hooks: what a turn, a breakpoint, a run and the daemon's end do to them. */
#include "daemon/cart/psx/psx.h"
#include "daemon/cheat/inside.h"

static int open_cheats(struct worker *worker, const char *journal)
{
	struct cheats *cheats = cheats_of(worker);
	const int err = cheat_table_open(cheats, journal);
	const struct cheat_entry *entry;

	if (err || !cheats->table)
		return err;

	/* Release 0.1.0 gave the cart rows at which its engine stops. A sync takes them back. */
	for_each_entry(entry, cheats->table)
		if (entry->engine == XPLORER_ENGINE_CART &&
		    !cheats_fit_cart(codes_of(cheats, entry)))
			journal_note(&cheats->table->needs_sync, true);
	return 0;
}

static void close_cheats(struct worker *worker)
{
	cheat_table_close(cheats_of(worker));
}

/* The console is frozen before a transfer's later pieces, so the first prepares for them all. */
static void prepare_read(struct worker *worker, const struct message *read)
{
	const uint64_t total = (uint64_t)read->word[MEMORY_LENGTH] + read->word[MEMORY_REMAINING];

	cheats_before_read(worker, read->word[MEMORY_ADDRESS], MIN(total, PSX_RAM_SIZE));
}

static void before_turn(struct session *session)
{
	const struct message *request = &session->job.request;
	struct worker *worker = session->worker;
	struct cheats *cheats = cheats_of(worker);

	/* Without a mark, only the user can tell us of a reset. */
	if (request->type == MESSAGE_NOTE_RESET && !has_place_for_mark(worker->cart) &&
	    cheats->table)
		cheat_table_reset(cheats);

	if (job_waits_for_lock(session))
		cheats_share_frame(worker);

	if (request->type == MESSAGE_READ && !session->job.turns)
		prepare_read(worker, request);

	if (request->type == MESSAGE_RESUME || request->type == MESSAGE_REBOOT ||
	    request->type == MESSAGE_NOTE_RESET)
		cheats->at_breakpoint = false;
}

/* The thaw at the end of a frame's work would also resume the console from the breakpoint. */
static void note_breakpoint(struct worker *worker, const uint8_t *registers __always_unused,
			    size_t len __always_unused)
{
	struct cheats *cheats = cheats_of(worker);

	cheats->at_breakpoint = cheats_have_mark(cheats);
}

/* The cart's engine would go on writing, into the new program. */
static void end_cheats_before_run(struct worker *worker)
{
	struct cheats *cheats = cheats_of(worker);

	if (!cheats_have_mark(cheats))
		return;

	/* A console that does not answer is being reset, which ends its cheats too. */
	if (cheats_freeze(worker) == 0) {
		cheat_table_remove_all(cheats);
		cheats_sync(worker);
	}
	cheats->at_breakpoint = false;
}

/* The cart's cheats stay on without a daemon, so it must not be left with half of one. */
static void sync_before_exit(struct worker *worker)
{
	struct cheats *cheats = cheats_of(worker);

	cheats->at_breakpoint = false;
	if (cheats_need_sync(cheats))
		cheats_serve_frame(worker);
}

const struct feature cheat_feature = {
	.worker_state_size = sizeof(struct cheats),
	.open = open_cheats,
	.close = close_cheats,
	.tick = cheats_tick,
	.stop = sync_before_exit,
	.before_turn = before_turn,
	.before_poll = cheats_share_frame,
	.before_read = cheats_before_read,
	.breakpoint = note_breakpoint,
	.wants_frozen = cheats_want_frozen,
	.before_run = end_cheats_before_run,
};
