// SPDX-License-Identifier: GPL-2.0-or-later
/* Starting a program by the standalone helper, and rebooting. */
#include "daemon/cart/datel/datel.h"
#include "daemon/cart/psx/psx.h"

#include <endian.h>

/* The handler looks a second after a reset, and in newer firmware again, before its menu. */
#define FIRST_LOOK_MS  2000
#define SECOND_LOOK_MS 10000

enum phase {
	PHASE_FIRST,
	/* No game has answered. Its greeting is not offered again, or the boot could be missed. */
	PHASE_AWAITS_BOOT,
};

/* Whoever has answered leaves for @address, and does not come back. */
static int leave_for(struct datel *datel, uint32_t address)
{
	int err;

	if (datel_has_link(datel))
		err = datel_link_call(&datel->cart, address);
	else
		err = helper_jump_once(&datel->helper, address);

	if (!err)
		datel_forget(datel);
	else
		datel_lose_contact(datel);
	return err;
}

int datel_reboot(struct cart *cart)
{
	const int err = datel_ready(to_datel(cart));

	if (err)
		return err;
	return leave_for(to_datel(cart), REBOOT_ADDRESS);
}

static int catch_first_look(struct datel *datel)
{
	const int err = leave_for(datel, REBOOT_ADDRESS);

	if (err)
		return err;
	return datel_find(datel, DATEL_CATCH_BOOT, SECOND_LOOK_MS);
}

/* The helper may have come before the BIOS was set up. So reboot, and let the first look pass. */
static int catch_second_look(struct datel *datel)
{
	int err;

	err = leave_for(datel, REBOOT_ADDRESS);
	if (err)
		return err;

	err = cart_pause(&datel->cart, FIRST_LOOK_MS);
	if (err)
		return err;

	err = datel_find(datel, DATEL_CATCH_BOOT, SECOND_LOOK_MS);
	if (err != XPLORER_ERR_NO_CONSOLE)
		return err;
	return fail(
		&datel->cart.fault, XPLORER_ERR_UNSUPPORTED,
		"Start a game first. A program that makes no BIOS calls also runs with --pre-boot, after a reset.",
		"outside a game this firmware listens only before the BIOS is set up");
}

/* console/kernel-reset/reset.c may search the BIOS's ROM, so the helper gets time to come back. */
static int replace_program(struct datel *datel)
{
	struct cart *cart = &datel->cart;
	int err;

	err = datel_take_over(datel);
	if (err)
		return err;

	err = cart_load_all(cart, KERNEL_RESET_BASE, psx_kernel_reset_image, psx_kernel_reset_size);
	if (err)
		return err;

	err = helper_jump_once(&datel->helper, KERNEL_RESET_BASE);
	if (err)
		return err;
	return datel_find(datel, 0, CART_TIMEOUT_MS);
}

/* Leaves the standalone helper on a console that is as the program expects it. */
static int prepare_console(struct datel *datel, bool pre_boot)
{
	if (datel_has_link(datel) && pre_boot)
		return catch_first_look(datel);
	if (datel_has_link(datel))
		return replace_program(datel);
	if (pre_boot)
		return 0;
	return catch_second_look(datel);
}

int datel_run_begin(struct cart *cart, uint32_t flags, uint32_t *phase)
{
	struct datel *datel = to_datel(cart);
	unsigned int ways = DATEL_CATCH_BOOT;
	int err;

	if (*phase == PHASE_FIRST)
		ways |= DATEL_HOOK_GAME;

	err = datel_find(datel, ways, cart->timeout_ms);
	if (err == XPLORER_ERR_NO_CONSOLE && flags) {
		*phase = PHASE_AWAITS_BOOT;
		return CART_AGAIN;
	}
	if (err)
		return err;

	err = datel_check_flash(datel);
	if (err)
		return err;

	err = prepare_console(datel, flags & XPLORER_RUN_PRE_BOOT);
	if (err)
		return err;

	err = helper_take_over(&datel->helper);
	if (err)
		return err;

	helper_begin_program(&datel->helper);
	return 0;
}

/* If the helper has gone, the console was reset, and the earlier chunks are lost. */
static int load_by_helper(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	int err;

	while (to_datel(cart)->state) {
		err = helper_start(cart->helper);
		if (err)
			return err;

		err = helper_load_program(cart->helper, address, buf, len);
		if (err != CART_AGAIN)
			return err;
	}
	return fail(&cart->fault, XPLORER_ERR_TIMEOUT, "Run it again.", "the console was reset");
}

/* A part of the monitor covers the helper. So the helper leaves for a loader that has the link. */
static int start_loader(struct datel *datel)
{
	struct cart *cart = &datel->cart;
	int err;

	err = cart_write_by(cart, load_by_helper, DATEL_LOADER_BASE, psx_datel_loader_image,
			    psx_datel_loader_size);
	if (err)
		return err;

	err = helper_jump_once(&datel->helper, DATEL_LOADER_BASE);
	if (err)
		return err;

	err = datel_ask(datel);
	datel->has_no_program = true;
	if (err || datel_has_link(datel))
		return err;
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, ADAPTER_HINT, "the loader does not start");
}

int datel_run_load(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct datel *datel = to_datel(cart);
	int err;

	if (!datel_has_link(datel) &&
	    psx_ram_overlaps(cart, address, *len, HELPER_AREA, RESIDENT_STUB_BASE)) {
		err = start_loader(datel);
		if (err)
			return err;
	}

	if (datel_has_link(datel) && buf)
		return datel_link_write(cart, address, buf, len);
	return load_by_helper(cart, address, buf, len);
}

int datel_run_start(struct cart *cart, uint32_t pc, uint32_t gp, uint32_t sp)
{
	const uint32_t registers[] = { htole32(pc), htole32(gp), htole32(sp) };
	int err;

	cart->helper->routine = NULL;
	err = cart_load_all(cart, ROUTINE_BUFFER, registers, sizeof(registers));
	if (err)
		return err;
	return leave_for(to_datel(cart), DATEL_LAUNCH);
}

/* A game that the run has not touched goes on. */
int datel_run_abort(struct cart *cart)
{
	struct datel *datel = to_datel(cart);
	const int err = datel_ask(datel);

	if (err)
		return err;
	if (datel->state == DATEL_STATE_BOUND || datel->state == DATEL_STATE_BURNING)
		return 0;
	if (datel_has_link(datel) && !datel->has_no_program)
		return 0;
	return leave_for(datel, REBOOT_ADDRESS);
}
