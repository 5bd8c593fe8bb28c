// SPDX-License-Identifier: GPL-2.0-or-later
/* Calling, freezing and rebooting, by whichever firmware answers. */
#include "daemon/cart/xplorer/peer/peer.h"

int link_call(struct cart *cart, uint32_t address)
{
	struct link *link = to_link(cart);
	int err;

	err = link_restore_ram(link);
	if (err)
		return err;

	err = link_ready(link);
	if (err)
		return err;
	return link->firmware->ops->call(link, address);
}

int link_freeze(struct cart *cart, bool frozen)
{
	struct link *link = to_link(cart);
	int err;

	if (!frozen) {
		err = link_restore_ram(link);
		if (err)
			return err;
	}

	err = link_ready(link);
	if (err)
		return err;

	err = link->firmware->ops->freeze(link, frozen);
	if (err)
		return err;

	if (frozen)
		link_set_motion(link, CART_FROZEN);
	else
		link_set_motion(link, CART_RUNNING);
	return 0;
}

int link_reboot(struct cart *cart)
{
	struct link *link = to_link(cart);
	int err;

	err = link_restore_ram(link);
	if (err)
		return err;

	err = link_identify(link);
	if (err)
		return err;

	if (link_has_loader(link))
		err = loader_abort(cart);
	else
		err = link->firmware->ops->reboot(link);

	if (!err)
		link_set_motion(link, CART_RUNNING);
	link_lose_contact(link);
	return err;
}
