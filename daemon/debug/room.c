// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finding room for the monitor beside a game, by the kernel's tables. The threads are the last
 * that the BIOS allocates, and it opens them from the first on. So those that reach into the
 * monitor's RAM are free as a rule, and the table can end before them for a while.
 *
 * While the monitor is hooked in, it gives them back by itself if the game opens one. Before and
 * after that only the PC can. So they are in a journal until they are back, and without a monitor
 * the game stays frozen for that long.
 */
#include "console/monitor/branch.h"
#include "daemon/cart/common/journal.h"
#include "daemon/debug/inside.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define JOURNAL_VERSION 1

#define RETURN_OPCODE 0x03e00008 /* jr ra */

#define VECTOR_WORDS 4
#define CHAINS_SIZE  32

/* An entry of the kernel's table of tables. */
struct table {
	uint32_t start, size;
};

#define TABLE_AT(address) (((address)-BIOS_CHAINS) / sizeof(struct table))
#define TABLE_COUNT	  (TABLE_AT(BIOS_FILES) + 1)
#define THREADS_SIZE_AT	  (BIOS_THREADS + offsetof(struct table, size))

/* The monitor runs a copy of the vector, so that must jump away without a branch before. */
static bool is_movable(const uint32_t vector[VECTOR_WORDS])
{
	for (unsigned int i = 0; i < VECTOR_WORDS - 1; i++) {
		const enum operation operation = OPERATION(vector[i]);

		if (operation == J || (operation == SPECIAL && FUNCTION(vector[i]) == JR))
			return true;
		if (operation >= REGIMM && operation <= BGTZ)
			return false;
	}
	return false;
}

static int read_tables(struct session *session, struct table tables[TABLE_COUNT])
{
	struct cart *cart = cart_of(session);
	uint32_t vector[VECTOR_WORDS];
	int err;

	err = box_read_words(cart, BIOS_CHAINS, tables, TABLE_COUNT * WORDS(*tables));
	if (err)
		return err;

	err = box_read_words(cart, BIOS_GENERAL_VECTOR, vector, VECTOR_WORDS);
	if (err)
		return err;

	if (tables[TABLE_AT(BIOS_CHAINS)].size != CHAINS_SIZE || !is_movable(vector))
		return job_fail(session, XPLORER_ERR_NO_MONITOR,
				"Start the program with `xplorer run --debug` or `--tty`.",
				"the game has replaced the BIOS's kernel, which the monitor needs");
	return 0;
}

static int no_room(struct session *session, uint32_t end)
{
	return job_fail(
		session, XPLORER_ERR_NO_MONITOR,
		"`xplorer watch` and `xplorer search` need no monitor.",
		"there is no room for the monitor: the game uses control blocks up to %08Xh", end);
}

/* Ends @threads before the monitor, if they are in the kernel's heap. Returns what is cut off. */
static uint32_t shorten(struct table *threads)
{
	const uint32_t start = psx_physical(threads->start);
	const uint32_t old_size = threads->size;
	uint32_t room;

	if (start < psx_physical(BIOS_HEAP) ||
	    start + BIOS_THREAD_SIZE > psx_physical(MONITOR_FLOOR) ||
	    old_size > psx_physical(KERNEL_END) - start)
		return 0;

	room = psx_physical(MONITOR_FLOOR) - start;
	threads->size = MIN(old_size, room - room % BIOS_THREAD_SIZE);
	return old_size - threads->size;
}

static int open_journal(struct room *room)
{
	static const struct journal_format format = { .version = JOURNAL_VERSION,
						      .size = sizeof(struct withheld_threads) };

	if (room->withheld)
		return 0;

	room->journal = journal_open(room->path, &format);
	if (!room->journal)
		return -ENOMEM;

	room->withheld = journal_data(room->journal);
	return 0;
}

int room_open(struct worker *worker, const char *journal)
{
	struct room *room = &debug_of(worker)->room;

	if (!journal)
		return 0;
	if (asprintf(&room->path, "%s.threads", journal) < 0) {
		room->path = NULL;
		return -ENOMEM;
	}
	if (access(room->path, F_OK))
		return 0;
	return open_journal(room);
}

void room_close(struct worker *worker)
{
	struct room *room = &debug_of(worker)->room;

	if (room->journal)
		journal_close(room->journal, room->withheld->len != 0);
	free(room->path);
}

void room_forget(struct worker *worker)
{
	struct withheld_threads *withheld = debug_of(worker)->room.withheld;

	if (withheld)
		journal_note(&withheld->len, 0);
}

/* Empties the journal's record, and makes it one of the shortened table @threads. */
static int begin_record(struct cart *cart, struct room *room, const struct table *threads)
{
	if (open_journal(room))
		return fail(&cart->fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");

	journal_note(&room->withheld->len, 0);
	room->withheld->start = threads->start;
	room->withheld->size = threads->size;
	return 0;
}

static int save_free_threads(struct session *session, const struct table *threads, uint32_t size)
{
	struct room *room = &debug_of(session->worker)->room;
	const uint32_t address = threads->start + threads->size;
	int err;

	err = begin_record(cart_of(session), room, threads);
	if (err)
		return err;

	err = cart_read_all(cart_of(session), address, room->withheld->bytes, size);
	if (err)
		return err;

	for (uint32_t at = 0; at < size; at += BIOS_THREAD_SIZE)
		if (message_get32(room->withheld->bytes + at) == THREAD_USED)
			return no_room(session, address + at + BIOS_THREAD_SIZE);
	journal_note(&room->withheld->len, size);
	return 0;
}

int room_make(struct session *session, uint32_t *size)
{
	struct table tables[TABLE_COUNT];
	struct table *threads = &tables[TABLE_AT(BIOS_THREADS)];
	int err;

	err = read_tables(session, tables);
	if (err)
		return err;

	*size = shorten(threads);
	for (const struct table *table = tables; table < tables + TABLE_COUNT; table++)
		if (covers_monitor(cart_of(session), table->start, table->size))
			return no_room(session, table->start + table->size);
	if (!*size)
		return 0;

	err = save_free_threads(session, threads, *size);
	if (err)
		return err;
	return box_write_words(cart_of(session), THREADS_SIZE_AT, &threads->size, 1);
}

/* The saved bytes are of no use if the game has called SetConf since, or the journal was lost. */
int room_note_withheld(struct worker *worker, uint32_t size)
{
	struct room *room = &debug_of(worker)->room;
	struct table threads;
	int err;

	if (!size || size > BIOS_HEAP_SIZE) {
		room_forget(worker);
		return 0;
	}

	err = box_read_words(worker->cart, BIOS_THREADS, &threads, WORDS(threads));
	if (err)
		return err;
	if (room->withheld && room->withheld->len == size &&
	    room->withheld->start == threads.start && room->withheld->size == threads.size)
		return 0;

	err = begin_record(worker->cart, room, &threads);
	if (err)
		return err;

	memset(room->withheld->bytes, 0, size);
	for (uint32_t at = 0; at < size; at += BIOS_THREAD_SIZE)
		message_put32(room->withheld->bytes + at, THREAD_FREE);
	journal_note(&room->withheld->len, size);
	return 0;
}

/*
 * Any other whole number of threads is the kernel's own doing: after a reset or a SetConf, or
 * because the blocks are back. A size that no kernel would store is our write, cut short.
 */
static bool lacks_threads(const struct table *threads, const struct withheld_threads *withheld)
{
	if (threads->start != withheld->start || withheld->len > sizeof(withheld->bytes))
		return false;
	return threads->size == withheld->size || threads->size % BIOS_THREAD_SIZE ||
	       threads->size > BIOS_HEAP_SIZE;
}

/* A call that the game has yet to make would hook in a monitor that the threads have covered. */
static int disarm_attach(struct cart *cart, bool *is_too_late)
{
	const uint32_t opcode = RETURN_OPCODE;
	const int err = box_write_words(cart, MONITOR_ATTACH, &opcode, 1);

	if (err)
		return err;
	return box_read_sign(cart, is_too_late);
}

static int restore_threads(struct cart *cart, const struct withheld_threads *withheld)
{
	const uint32_t size = withheld->size + withheld->len;
	const int err = cart_write_all(cart, withheld->start + withheld->size, withheld->bytes,
				       withheld->len);

	if (err)
		return err;
	return box_write_words(cart, THREADS_SIZE_AT, &size, 1);
}

int room_give_back(struct worker *worker)
{
	const struct debug *debug = debug_of(worker);
	struct cart *cart = worker->cart;
	struct table threads;
	bool has_monitor;
	int err;

	if (!owes_threads(debug))
		return 0;

	err = cart_freeze(cart, true);
	if (err)
		return err;

	err = box_read_words(cart, BIOS_THREADS, &threads, WORDS(threads));
	if (err)
		return err;

	if (lacks_threads(&threads, debug->room.withheld)) {
		err = disarm_attach(cart, &has_monitor);
		if (err || has_monitor)
			return err;

		err = restore_threads(cart, debug->room.withheld);
		if (err)
			return err;
	}

	room_forget(worker);
	holds_thaw_if_free(worker);
	return 0;
}
