// SPDX-License-Identifier: GPL-2.0-or-later
/* Breakpoints and the watchpoint. They reach the console when the program resumes. */
#include "daemon/debug/inside.h"

#define VECTORS_START 0x80000000
#define VECTORS_END   0x800000a0

int points_measure_ram(struct cart *cart)
{
	return cart_measure_ram(cart, CART_READ, KERNEL_START, PSX_RAM_SPAN);
}

uint32_t points_address_mask(const struct cart *cart, uint32_t address)
{
	const uint32_t mirror_bits = PSX_RAM_SPAN - psx_ram_size(cart);

	if (!psx_is_ram(address))
		return PSX_PHYSICAL_MASK;
	return PSX_PHYSICAL_MASK & ~mirror_bits;
}

uint32_t points_find(const struct cart *cart, const struct points *points, uint32_t address)
{
	uint32_t i;

	for (i = 0; i < points->count; i++)
		if (points->software[i] % psx_ram_size(cart) == address % psx_ram_size(cart))
			break;
	return i;
}

static int only_one(struct session *session, const char *what)
{
	return job_fail(session, XPLORER_ERR_LIMIT, "Remove the other one.",
			"the console has one %s", what);
}

/* Nothing can stop the monitor itself, or the vectors that lead to it. */
static int check_code(struct session *session, uint32_t address)
{
	struct cart *cart = cart_of(session);
	const int err = cart->ops->check(cart, CART_CALL, address, 4);

	if (err)
		return err;
	if (psx_ram_overlaps(cart, address, 4, VECTORS_START, VECTORS_END) ||
	    covers_monitor(cart, address, 4))
		return job_fail(session, XPLORER_ERR_RANGE, "", "%08Xh belongs to the monitor",
				address);
	if (psx_ram_overlaps(cart, address, 4, BIOS_HEAP, MONITOR_FLOOR))
		return job_fail(session, XPLORER_ERR_RANGE, "",
				"%08Xh is among the BIOS's control blocks, and no code", address);
	return 0;
}

static int set_software(struct session *session, uint32_t address, bool add)
{
	struct points *points = &debug_of(session->worker)->points;
	struct cart *cart = cart_of(session);
	const uint32_t i = points_find(cart, points, address);
	const bool is_set = i < points->count;
	int err;

	err = check_code(session, address);
	if (err)
		return err;

	err = cart->ops->check(cart, CART_WRITE, address, 4);
	if (err)
		return err;

	if (add == is_set)
		return 0;
	if (!add) {
		points->count--;
		points->software[i] = points->software[points->count];
		return 0;
	}
	if (points->count == MONITOR_POINTS_MAX)
		return job_fail(session, XPLORER_ERR_LIMIT, "Remove another one.",
				"the limit is %d breakpoints", MONITOR_POINTS_MAX);

	points->software[points->count++] = address;
	return 0;
}

static int set_hardware(struct session *session, uint32_t address, bool add)
{
	struct points *points = &debug_of(session->worker)->points;
	const bool has_other = points->hardware && points->hardware != address;
	const int err = check_code(session, address);

	if (err)
		return err;
	if (has_other && add)
		return only_one(session, "hardware breakpoint");
	if (has_other)
		return 0;

	if (add)
		points->hardware = address;
	else
		points->hardware = 0;
	return 0;
}

uint32_t points_watch_control(uint32_t access)
{
	uint32_t control = DCIC_TRAP | DCIC_ON_DATA;

	if (access & XPLORER_POINT_READ)
		control |= DCIC_ON_READ;
	if (access & XPLORER_POINT_WRITE)
		control |= DCIC_ON_WRITE;
	return control;
}

uint32_t points_enclosing_block(uint32_t address, uint32_t len)
{
	const uint32_t last = address + len - 1;
	uint32_t block = 1;

	while (address / block != last / block)
		block *= 2;
	return block;
}

/* COP0 compares an access's address under a mask, so the range grows to an aligned block. */
static int set_watch(struct session *session, uint32_t access, uint32_t address, uint32_t len,
		     bool add)
{
	struct points *points = &debug_of(session->worker)->points;
	struct cart *cart = cart_of(session);
	const int err = cart->ops->check(cart, CART_READ, address, len);
	bool has_other;
	uint32_t block;

	if (err)
		return err;
	if (!len)
		return job_fail(session, XPLORER_ERR_INVALID, "", "a watchpoint needs a length");

	block = points_enclosing_block(address, len);
	if (covers_monitor(cart, address - address % block, block))
		return job_fail(session, XPLORER_ERR_RANGE, "Watch a shorter range.",
				"a watchpoint at %08Xh would cover the monitor", address);

	has_other =
		points->watched_len && (points->watched != address ||
					points->watched_len != block || points->access != access);
	if (has_other && add)
		return only_one(session, "watchpoint");
	if (has_other)
		return 0;

	points->watched = address;
	if (add)
		points->watched_len = block;
	else
		points->watched_len = 0;
	points->access = access;
	return 0;
}

int job_debug_point(struct session *session, struct job *job)
{
	const uint32_t *word = job->request.word;
	const uint32_t address = word[DEBUG_POINT_ADDRESS];
	const uint32_t kind = word[DEBUG_POINT_KIND];
	const bool add = word[DEBUG_POINT_ADD];
	const int err = debug_check_stopped(session);

	if (err)
		return err;

	switch (kind) {
	case XPLORER_POINT_SOFTWARE:
		return set_software(session, address, add);
	case XPLORER_POINT_HARDWARE:
		return set_hardware(session, address, add);
	case XPLORER_POINT_READ:
	case XPLORER_POINT_WRITE:
	case XPLORER_POINT_ACCESS:
		return set_watch(session, kind, address, word[DEBUG_POINT_LENGTH], add);
	default:
		return job_fail(session, XPLORER_ERR_UNSUPPORTED, "Update xplorerd.",
				"the daemon does not know this kind of breakpoint");
	}
}
