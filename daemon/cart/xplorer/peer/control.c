// SPDX-License-Identifier: GPL-2.0-or-later
/* Calling, freezing and rebooting. */
#include "console/layout.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/peer/firmware.h"

#include <endian.h>
#include <string.h>

/*
 * The stub with its target, which the checksum thereby covers. Recovery offers FFh or the prefix
 * as a checksum, and neither may fit: the stub is too short for a high byte of FFh, and a spare
 * byte makes the low one zero.
 */
static void make_stub(uint8_t stub[CALL_ROOM], uint32_t address)
{
	const uint32_t target = htole32(address);
	uint8_t *const spare = stub + psx_call_size - sizeof(target) - 1;
	uint8_t sum = 0;
	uint32_t i;

	memcpy(stub, psx_call_image, psx_call_size);
	memcpy(spare + 1, &target, sizeof(target));
	for (i = 0; i < psx_call_size; i++)
		sum += stub[i];
	*spare -= sum;
}

/* Command 58h is the one way to run code that every firmware has. */
int link_call(struct cart *cart, uint32_t address)
{
	struct link *link = to_link(cart);
	struct exchange exchange;
	uint8_t stub[CALL_ROOM];
	unsigned int tries = 0;
	int err;

	err = link_give_all_back(link) ?: link_ready(link);
	if (err || link->foreign)
		return err ? err : foreign_call(link, address);

	make_stub(stub, address);
	do {
		err = link_ready(link);
		if (!err)
			err = link_choose(link, OP_WRITE_AND_CALL, &exchange);
		if (err)
			return err;

		link_set_range(&exchange, CALL_BASE, psx_call_size);
		exchange.out = stub;
		err = link_exchange(link, &exchange);

		/* A second try must not become a second call. */
		if (err && !exchange.refused && link->record->cycles[TAIL].done >= 2)
			return fail(&cart->fault, err, DOCTOR_HINT,
				    "the console's answer was lost: it may have called %08Xh",
				    address);
		err = link_retry(link, err, ++tries);
	} while (err == CART_AGAIN);

	/* The code may take its time, or take the console over. */
	if (!err)
		link->known = false;
	return err;
}

int link_freeze(struct cart *cart, bool frozen)
{
	struct link *link = to_link(cart);
	int err = frozen ? 0 : link_give_all_back(link);

	if (!err)
		err = link_ready(link);
	if (err || link->foreign)
		return err ? err : foreign_freeze(link, frozen);

	if (frozen && cart->motion == CART_RUNNING)
		link_set_motion(link, CART_MAYBE_FROZEN);
	err = link_ask(link, frozen ? OP_FREEZE : OP_RESUME, NULL, NULL, NULL);
	if (!err)
		link_set_motion(link, frozen ? CART_FROZEN : CART_RUNNING);
	return err;
}

/* Only the menu has a command for it. */
int link_reboot(struct cart *cart)
{
	struct link *link = to_link(cart);
	int err = link_give_all_back(link) ?: link_identify(link);

	if (err)
		return err;

	if (link->loader)
		err = loader_abort(cart);
	else if (link->foreign)
		err = foreign_reboot(link);
	else if (command_find(OP_REBOOT, link->firmwares, link->place))
		err = link_ask(link, OP_REBOOT, NULL, NULL, NULL);
	else
		err = link_call(cart, REBOOT_ADDRESS);

	if (!err)
		link_set_motion(link, CART_RUNNING);
	link_lose_contact(link);
	return err;
}
