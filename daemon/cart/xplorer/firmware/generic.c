// SPDX-License-Identifier: GPL-2.0-or-later
/* The driver's operations under foreign firmware: by its own commands, or through the porch. */
#include "daemon/cart/xplorer/peer/firmware.h"
#include "daemon/cart/psx/psx.h"

/* In a game the helper comes only for a run, which ends that game. */
uint32_t foreign_gaps(const struct link *link)
{
	if (!link->foreign->enter)
		return UINT32_MAX;
	if (link->place == IN_GAME)
		return XPLORER_CAN_CALL | XPLORER_CAN_CARDS | XPLORER_CAN_VRAM | XPLORER_CAN_FLASH;
	return 0;
}

int foreign_cannot(struct link *link, const char *what)
{
	return fail(&link->cart.fault, XPLORER_ERR_UNSUPPORTED, link->foreign->advice,
		    "this cart cannot %s%s: it answers as %s", what,
		    link->place == IN_GAME ? " in a game" : "", link->foreign->name);
}

int foreign_run(struct link *link, struct xplorer_cycle *cycles, uint32_t count)
{
	int err;

	link_set_debt(link, DEBT_FOREIGN);
	err = link_run(link, cycles, count);
	if (err)
		link_lose_contact(link);
	if (err != XPLORER_ERR_TIMEOUT)
		return err;
	return fail(&link->cart.fault, err, CUT_OFF_HINT,
		    "the console stopped answering in the middle of a command");
}

static bool goes_by_helper(const struct link *link)
{
	return link->porch || !link->foreign->read || link->cart.method == XPLORER_METHOD_HELPER;
}

int foreign_prepare(struct link *link)
{
	return goes_by_helper(link) ? helper_prepare(&link->helper) : 0;
}

/* A firmware that was not frozen gets the console back after each piece of work. */
static int finish(struct link *link, int ret)
{
	if (!link->porch || !link->foreign->takes_back || link->cart.motion != CART_RUNNING)
		return ret;
	if (ret) {
		link_set_motion(link, CART_MAYBE_FROZEN);
		return ret;
	}
	return resident_stub_leave(link);
}

int foreign_read(struct link *link, uint32_t address, uint8_t *buf, uint32_t *len, uint32_t flags)
{
	if (!link->foreign->enter)
		return foreign_cannot(link, "read memory");
	if (flags & (XPLORER_READ_RX | XPLORER_READ_RX_FASTER))
		return foreign_cannot(link, "read by a cycle of your choice");
	if (!goes_by_helper(link))
		return link->foreign->read(link, address, buf, len);
	return finish(link, helper_read_standalone(&link->helper, address, buf, len, flags));
}

int foreign_write(struct link *link, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	if (!link->foreign->enter)
		return foreign_cannot(link, "write memory");
	if (!goes_by_helper(link))
		return link->foreign->write(link, address, buf, len);
	return finish(link, helper_write_standalone(&link->helper, address, buf, len));
}

/* The code returns to the porch in its own time, and the next thaw then ends the visit. */
int foreign_call(struct link *link, uint32_t address)
{
	const int err = link->foreign->enter ? helper_call_standalone(&link->helper, address)
					     : foreign_cannot(link, "call code");

	if (link->porch && link->foreign->takes_back && link->cart.motion == CART_RUNNING)
		link_set_motion(link, CART_MAYBE_FROZEN);
	return err;
}

int foreign_freeze(struct link *link, bool frozen)
{
	const struct foreign *foreign = link->foreign;
	int err = 0;

	if (!foreign->enter && frozen)
		return foreign_cannot(link, "freeze the console, which this needs");
	if (frozen && link->cart.motion == CART_RUNNING)
		link_set_motion(link, CART_MAYBE_FROZEN);

	if (foreign->takes_back)
		err = frozen ? helper_start(&link->helper) : resident_stub_leave(link);
	else if (foreign->freeze && !link->porch)
		err = foreign->freeze(link, frozen);

	if (!err)
		link_set_motion(link, frozen ? CART_FROZEN : CART_RUNNING);
	return err;
}

int foreign_reboot(struct link *link)
{
	int err;

	if (!link->foreign->enter)
		return foreign_cannot(link, "reboot the console");
	if (link->foreign->reboot && !link->porch)
		return link->foreign->reboot(link);

	err = helper_call_standalone(&link->helper, REBOOT_ADDRESS);
	if (!err) {
		helper_forget(&link->helper);
		link->porch = false;
		*link->helper_runs = false;
	}
	return err;
}
