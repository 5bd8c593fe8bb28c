// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sharing the kernel's heap with the program's control blocks. SetConf gets only as many as fit
 * below the core. When the program opens one more than that, the monitor leaves, and the tables
 * grow to what was asked for. All this runs as a part of the program.
 */
#include "console/monitor/inside.h"

#define HEAP_ROOM (BIOS_HEAP_SIZE - BIOS_HEAP_FIXED)
#define OUR_ROOM  (MONITOR_FLOOR - BIOS_HEAP - BIOS_HEAP_FIXED)

#define NO_BLOCK UINT32_MAX

#define start_of(table) word_at(table)
#define size_of(table)	word_at((table) + 4)

typedef uint32_t set_conf_fn(uint32_t events, uint32_t threads, uint32_t stack);
typedef uint32_t open_fn(uint32_t a0, uint32_t a1, uint32_t a2, uint32_t a3);

static __attribute__((noinline)) void clear(uint32_t address, uint32_t size)
{
	for (; size; size -= sizeof(uint32_t), address += sizeof(uint32_t))
		word_at(address) = 0;
}

/* The process and the threads lie behind the events, so they move up. */
static void add_events(uint32_t size)
{
	uint32_t from = start_of(BIOS_THREADS) + size_of(BIOS_THREADS);

	word_at(start_of(BIOS_PROCESSES)) += size;
	do {
		from -= sizeof(uint32_t);
		word_at(from + size) = word_at(from);
	} while (from != start_of(BIOS_PROCESSES));

	clear(start_of(BIOS_EVENTS) + size_of(BIOS_EVENTS), size);
	size_of(BIOS_EVENTS) += size;
	start_of(BIOS_PROCESSES) += size;
	start_of(BIOS_THREADS) += size;
}

static void add_threads(uint32_t size)
{
	const uint32_t added = start_of(BIOS_THREADS) + size_of(BIOS_THREADS);

	clear(added, size);
	size_of(BIOS_THREADS) += size;
	for (uint32_t at = 0; at < size; at += BIOS_THREAD_SIZE)
		word_at(added + at) = THREAD_FREE;
}

static __attribute__((noinline)) void leave(void)
{
	const struct monitor_withheld withheld = box.withheld;
	const uint32_t status = read_cop0(COP0_STATUS);

	write_cop0(COP0_STATUS, status & ~STATUS_ENABLED);
	if (box.orders.listeners | box.orders.record) {
		monitor_stop(MONITOR_LEAVING);
		monitor_visit();
	}
	monitor_detach();

	if (withheld.events)
		add_events(withheld.events);
	add_threads(withheld.threads);
	write_cop0(COP0_STATUS, status);
}

/* Sony's BIOS allocates the control blocks anew. OpenBIOS only notes the numbers. */
uint32_t monitor_set_conf(uint32_t events, uint32_t threads, uint32_t stack)
{
	set_conf_fn *const original = (set_conf_fn *)box.hooks[HOOK_SET_CONF].old;
	uint32_t size = events * BIOS_EVENT_SIZE + threads * BIOS_THREAD_SIZE;
	struct monitor_withheld withheld = { 0 };

	if (is_openbios())
		return original(events, threads, stack);

	/* Of more than the heap holds, the rest is dropped: it would grow into the program. */
	while (size > OUR_ROOM) {
		const bool takes_thread = threads * BIOS_THREAD_SIZE > OUR_ROOM / 2;
		const uint32_t taken = takes_thread ? BIOS_THREAD_SIZE : BIOS_EVENT_SIZE;
		const uint32_t kept = size > HEAP_ROOM ? 0 : taken;

		if (takes_thread) {
			threads--;
			withheld.threads += kept;
		} else {
			events--;
			withheld.events += kept;
		}
		size -= taken;
	}
	box.withheld = withheld;
	return original(events, threads, stack);
}

/* Code that the PC has called runs on the monitor's stack, so the monitor cannot leave then. */
static __attribute__((noinline)) uint32_t open_block(uint32_t a0, uint32_t a1, uint32_t a2,
						     uint32_t a3, open_fn *open, uint32_t withheld)
{
	const uint32_t handle = open(a0, a1, a2, a3);

	if (handle != NO_BLOCK || !withheld || box.busy)
		return handle;

	leave();
	return open(a0, a1, a2, a3);
}

uint32_t monitor_open_event(uint32_t a0, uint32_t a1, uint32_t a2, uint32_t a3)
{
	return open_block(a0, a1, a2, a3, (open_fn *)box.hooks[HOOK_OPEN_EVENT].old,
			  box.withheld.events);
}

uint32_t monitor_open_thread(uint32_t a0, uint32_t a1, uint32_t a2, uint32_t a3)
{
	return open_block(a0, a1, a2, a3, (open_fn *)box.hooks[HOOK_OPEN_THREAD].old,
			  box.withheld.threads);
}
