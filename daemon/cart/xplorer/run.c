// SPDX-License-Identifier: GPL-2.0-or-later
/* The beginning of a run: waiting for the console, and putting the loader on it. */
#include "daemon/cart/flash/flash.h"
#include "daemon/cart/xplorer/xplorer.h"

/* The firmware calls its handler up to three times before the BIOS has set up its vectors. */
#define PRE_BOOT_CALLS 3

enum phase {
	PHASE_FIRST, /* counts the pre-boot calls that were used up */
	PHASE_BOOTED = PRE_BOOT_CALLS,
	PHASE_REBOOTED,
};

/* Old firmware listens once before it boots, so the strobe stands ready, and a freeze holds it. */
static int catch_pre_boot(struct link *link)
{
	struct exchange freeze = { .command = command_find(OP_FREEZE, DIALECT_ANY, ANYWHERE),
				   .hold_prefix = true };
	int err;

	err = link_exchange(link, &freeze);
	if (err == XPLORER_ERR_TIMEOUT && freeze.unanswered) {
		if (link->prefix_offered)
			return CART_AGAIN;

		err = cart_pause(&link->cart, 1);
		if (err)
			return err;
		return CART_AGAIN;
	}

	link_withdraw_prefix(link);
	link_set_motion(link, CART_MAYBE_FROZEN);
	return err;
}

static int wait_for_console(struct link *link, uint32_t flags, uint32_t *phase)
{
	cart_scoped_timeout(&link->cart, CART_SHORT_TIMEOUT_MS);
	int err;

	if (*phase == PHASE_REBOOTED)
		return catch_pre_boot(link);

	if (flags & XPLORER_RUN_PRE_BOOT) {
		err = link_identify(link);
		if (!err && link->dialects == DIALECT_NONE)
			return firmware_cannot(link, "start a program before the boot");
		if (!err)
			err = link_reboot(&link->cart);
		if (!err)
			*phase = PHASE_REBOOTED;
	} else if (*phase < PHASE_BOOTED) {
		err = link_freeze(&link->cart, false);
		if (!err)
			(*phase)++;
	} else {
		err = link_identify(link);
		if (!err)
			return 0;
	}

	if (!err || err == XPLORER_ERR_NO_CONSOLE)
		return CART_AGAIN;
	return err;
}

/*
 * Stock firmware that was slow to answer may have done so before the BIOS has its vectors, where
 * a program would crash. It does not tell, so the calls that may be left are used up.
 */
static int let_boot_finish(struct link *link)
{
	int err;

	if (!link->may_be_booting || link->peer != PEER_FIRMWARE || !(link->dialects & DIALECT_ANY))
		return 0;

	for (unsigned int calls = 0; calls < PRE_BOOT_CALLS; calls++) {
		err = link_freeze(&link->cart, false);
		if (err)
			return err;
	}
	return link_identify(link);
}

static int install_loader(struct link *link, uint32_t flags)
{
	int err;

	err = loader_identify_peer(link);
	if (!err && !flags)
		err = let_boot_finish(link);
	if (err)
		return err;

	link->may_be_booting = false;
	return loader_replace_peer(link);
}

/* A console that was waited for may still be booting, so it gets the whole time-out. */
static uint32_t run_timeout_ms(const struct cart *cart, uint32_t flags)
{
	if (flags)
		return CART_TIMEOUT_MS;
	return cart->timeout_ms;
}

int xplorer_begin_run(struct cart *cart, uint32_t flags, uint32_t *phase)
{
	struct link *link = to_link(cart);
	cart_scoped_timeout(cart, run_timeout_ms(cart, flags));
	int err = 0;

	if (flags)
		err = wait_for_console(link, flags, phase);
	if (!err)
		err = install_loader(link, flags);
	if (err)
		return err;

	if (link->peer == PEER_RESCUE)
		return flash_refuse_unfinished(&link->cart);
	if (!(flags & XPLORER_RUN_PRE_BOOT)) {
		err = loader_reset_kernel(link);
		if (err)
			return err;
	}

	if (link->helper_loads)
		helper_begin_program(&link->helper);
	return 0;
}
