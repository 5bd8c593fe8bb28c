// SPDX-License-Identifier: GPL-2.0-or-later
/* What is the same for every driver: the answers for its table's gaps, waits and whole ranges. */
#include "daemon/cart/cart.h"
#include "daemon/base/util.h"
#include "daemon/cart/common/checked.h"

static const struct {
	enum xplorer_capability capability;
	const char *words;
} actions[] = {
	{ XPLORER_CAN_READ, "read memory" },
	{ XPLORER_CAN_WRITE, "write memory" },
	{ XPLORER_CAN_CALL, "call code" },
	{ XPLORER_CAN_RUN, "run programs" },
	{ XPLORER_CAN_FREEZE, "freeze the console" },
	{ XPLORER_CAN_REBOOT, "reboot the console" },
	{ XPLORER_CAN_CARDS, "reach memory cards" },
	{ XPLORER_CAN_SAVES, "reach a Saturn's or an N64's saves" },
	{ XPLORER_CAN_VRAM, "reach video memory" },
	{ XPLORER_CAN_FLASH, "read or write its flash" },
	{ XPLORER_CAN_CHEAT, "run cheats" },
	{ XPLORER_CAN_DEBUG, "run a program under the monitor" },
};

struct timeout_scope cart_enter_timeout(struct cart *cart, uint32_t ms)
{
	const struct timeout_scope scope = { cart, cart->timeout_ms };

	cart->timeout_ms = ms;
	return scope;
}

void cart_leave_timeout(const struct timeout_scope *scope)
{
	scope->cart->timeout_ms = scope->outer_ms;
}

int cart_cannot(struct cart *cart, enum xplorer_capability capability)
{
	const char *words = "do that";
	size_t i;

	for (i = 0; i < ARRAY_SIZE(actions); i++)
		if (actions[i].capability == capability)
			words = actions[i].words;
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "`xplorer info` lists what it can do.",
		    "this cart cannot %s", words);
}

uint32_t cart_abilities(const struct cart *cart)
{
	const struct cart_ops *ops = cart->ops;
	/* A PlayStation's cheats need their frame to stand still, and a Saturn's do not. */
	const bool can_apply_cheats = ops->freeze || ops->console == XPLORER_CONSOLE_SATURN;
	const struct {
		enum xplorer_capability capability;
		bool present;
	} rows[] = {
		{ XPLORER_CAN_READ, ops->read },
		{ XPLORER_CAN_WRITE, ops->write },
		{ XPLORER_CAN_CALL, ops->call },
		{ XPLORER_CAN_RUN, ops->run_begin },
		{ XPLORER_CAN_FREEZE, ops->freeze },
		{ XPLORER_CAN_REBOOT, ops->reboot },
		{ XPLORER_CAN_CARDS, ops->cards },
		{ XPLORER_CAN_SAVES, ops->save_memories },
		{ XPLORER_CAN_VRAM, ops->vram },
		{ XPLORER_CAN_FLASH, ops->flash },
		{ XPLORER_CAN_DEBUG, ops->monitor },
		{ XPLORER_CAN_TTY, ops->poll_terminal },
		{ XPLORER_CAN_CHEAT, ops->read && ops->write && can_apply_cheats },
	};
	uint32_t abilities = 0;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		if (rows[i].present)
			abilities |= rows[i].capability;
	return abilities;
}

int cart_freeze(struct cart *cart, bool frozen)
{
	if (cart->ops->freeze)
		return cart->ops->freeze(cart, frozen);

	/* Such a console stands still only under its helper, which leaves in one step. */
	if (!frozen && cart->ops->release_helper)
		return cart->ops->release_helper(cart);
	return 0;
}

int cart_freeze_for_check(struct cart *cart, uint32_t address)
{
	if (cart->motion == CART_FROZEN || !checked_looks_twice(cart, address, 0))
		return 0;
	return cart_freeze(cart, true);
}

int cart_measure_ram(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len)
{
	if (!cart->ops->measure_ram)
		return 0;
	return cart->ops->measure_ram(cart, access, address, len);
}

int cart_wants_helper(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len,
		      uint32_t flags, bool *wanted)
{
	*wanted = false;
	if (cart->ops->wants_helper)
		return cart->ops->wants_helper(cart, access, address, len, flags, wanted);
	if (cart->method == XPLORER_METHOD_HELPER)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --method.",
			    "this cart cannot use the helper");
	return 0;
}

bool cart_falls_back(const struct cart *cart, int err)
{
	return err == XPLORER_ERR_UNSUPPORTED && cart->method == XPLORER_METHOD_AUTO;
}

bool cart_is_cancelled(struct cart *cart)
{
	if (!cart->host || !cart->host->cancelled(cart->host))
		return false;

	fault_set(&cart->fault, "", "cancelled");
	return true;
}

int cart_pause(struct cart *cart, uint32_t ms)
{
	struct xplorer_cycle pause;
	uint64_t left, ns;
	int err = 0;

	for (left = ms * NS_PER_MS; left && !err; left -= ns) {
		ns = MIN(left, XPLORER_MAX_PAUSE_NS);
		pause = cycle_pause(ns);
		err = port_run(cart->port, &pause, 1, &cart->fault);
	}
	return err;
}

int cart_read_by(struct cart *cart, cart_read_fn *read, uint32_t address, void *buf, uint32_t len)
{
	uint32_t at = 0, chunk;
	int err;

	while (at < len) {
		chunk = len - at;
		err = read(cart, address + at, (uint8_t *)buf + at, &chunk, 0);
		if (err == CART_AGAIN)
			continue;
		if (err)
			return err;
		at += chunk;
	}
	return 0;
}

int cart_write_by(struct cart *cart, cart_write_fn *write, uint32_t address, const void *buf,
		  uint32_t len)
{
	uint32_t at = 0, chunk;
	int err;

	while (at < len) {
		chunk = len - at;
		err = write(cart, address + at, (const uint8_t *)buf + at, &chunk);
		if (err == CART_AGAIN)
			continue;
		if (err)
			return err;
		at += chunk;
	}
	return 0;
}

int cart_read_all(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len)
{
	return cart_read_by(cart, checked_read, address, buf, len);
}

int cart_write_all(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len)
{
	return cart_write_by(cart, checked_write, address, buf, len);
}

int cart_load_all(struct cart *cart, uint32_t address, const void *buf, uint32_t len)
{
	return cart_write_by(cart, cart->ops->run_load, address, buf, len);
}
