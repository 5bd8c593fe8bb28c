// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finding room for the monitor beside a game, by the kernel's tables. The threads are the last
 * that the BIOS allocates, and it opens them from the first on. So those that reach into the
 * monitor's RAM are free as a rule, and the table can end before them for a while.
 */
#include "console/monitor/branch.h"
#include "daemon/debug/inside.h"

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

/* Ends @threads before the monitor, if they lie in the kernel's heap. Returns what that cuts off.
 */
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

static int save_free_threads(struct session *session, uint32_t address, uint32_t size)
{
	struct covered_threads *covered = &debug_of(session->worker)->covered;
	const int err = cart_read_all(cart_of(session), address, covered->bytes, size);

	if (err)
		return err;

	for (uint32_t at = 0; at < size; at += BIOS_THREAD_SIZE)
		if (message_get32(covered->bytes + at) == THREAD_USED)
			return no_room(session, address + at + BIOS_THREAD_SIZE);
	covered->len = size;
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

	err = save_free_threads(session, threads->start + threads->size, *size);
	if (err)
		return err;
	return box_write_words(cart_of(session), THREADS_SIZE_AT, &threads->size, 1);
}

/* For a monitor that an earlier daemon has brought, or if the game has called SetConf since. */
static void make_free_threads(struct covered_threads *covered, uint32_t size)
{
	memset(covered->bytes, 0, size);
	for (uint32_t at = 0; at < size; at += BIOS_THREAD_SIZE)
		message_put32(covered->bytes + at, THREAD_FREE);
}

int room_give_back(struct worker *worker, uint32_t size)
{
	struct covered_threads *covered = &debug_of(worker)->covered;
	struct table threads;
	int err;

	if (!size || size > sizeof(covered->bytes))
		return 0;
	if (covered->len != size)
		make_free_threads(covered, size);

	err = box_read_words(worker->cart, BIOS_THREADS, &threads, WORDS(threads));
	if (err)
		return err;

	err = cart_write_all(worker->cart, threads.start + threads.size, covered->bytes, size);
	if (err)
		return err;

	threads.size += size;
	return box_write_words(worker->cart, THREADS_SIZE_AT, &threads.size, 1);
}
