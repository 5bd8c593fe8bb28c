// SPDX-License-Identifier: GPL-2.0-or-later
/* Breakpoints and the watchpoint. They reach the console when the program goes on. */
#include "daemon/debug/inside.h"

#define VECTORS_START 0x80000000
#define VECTORS_END   0x800000a0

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

	if (err || (!psx_ram_overlaps(address, 4, VECTORS_START, VECTORS_END) &&
		    !covers_monitor(address, 4)))
		return err;
	return job_fail(session, XPLORER_ERR_RANGE, "", "%08Xh belongs to the monitor", address);
}

static int set_software(struct session *session, uint32_t address, bool on)
{
	struct points *points = &session->worker->debug.points;
	struct cart *cart = cart_of(session);
	uint32_t i = 0;
	int err = check_code(session, address) ?: cart->ops->check(cart, CART_WRITE, address, 4);

	if (err)
		return err;

	while (i < points->count && psx_ram_offset(points->software[i]) != psx_ram_offset(address))
		i++;
	if (on && i == MONITOR_POINTS_MAX)
		return job_fail(session, XPLORER_ERR_LIMIT, "Remove another one.",
				"the limit is %d breakpoints", MONITOR_POINTS_MAX);

	if (on && i == points->count)
		points->software[points->count++] = address;
	else if (!on && i < points->count)
		points->software[i] = points->software[--points->count];
	return 0;
}

static int set_hardware(struct session *session, uint32_t address, bool on)
{
	struct points *points = &session->worker->debug.points;
	const int err = check_code(session, address);

	if (err)
		return err;
	if (points->hardware && points->hardware != address)
		return on ? only_one(session, "hardware breakpoint") : 0;

	points->hardware = on ? address : 0;
	return 0;
}

/* COP0 compares an access's address under a mask, so the range grows to an aligned block. */
static int set_watch(struct session *session, uint32_t access, uint32_t address, uint32_t len,
		     bool on)
{
	struct points *points = &session->worker->debug.points;
	struct cart *cart = cart_of(session);
	uint32_t block = 1;
	int err = cart->ops->check(cart, CART_READ, address, len);

	if (!err && !len)
		err = job_fail(session, XPLORER_ERR_INVALID, "", "a watchpoint needs a length");
	if (err)
		return err;

	while ((address ^ (address + len - 1)) & -block)
		block *= 2;
	if (covers_monitor(address & -block, block))
		return job_fail(session, XPLORER_ERR_RANGE, "Watch a shorter range.",
				"a watchpoint at %08Xh would cover the monitor", address);
	if (points->watched_len && (points->watched != address || points->watched_len != block ||
				    points->access != access))
		return on ? only_one(session, "watchpoint") : 0;

	points->watched = address;
	points->watched_len = on ? block : 0;
	points->access = access;
	return 0;
}

int job_debug_point(struct session *session, struct job *job)
{
	const uint32_t *word = job->request.word;
	const uint32_t kind = word[0], address = word[1], len = word[2];
	const bool on = word[3];
	const int err = debug_check_stopped(session);

	if (err)
		return err;
	if (kind == XPLORER_POINT_SOFTWARE)
		return set_software(session, address, on);
	if (kind == XPLORER_POINT_HARDWARE)
		return set_hardware(session, address, on);
	if (kind && !(kind & ~XPLORER_POINT_ACCESS))
		return set_watch(session, kind, address, len, on);
	return job_fail(session, XPLORER_ERR_UNSUPPORTED, "Update xplorerd.",
			"the daemon does not know this kind of breakpoint");
}
