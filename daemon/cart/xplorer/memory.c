// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads and writes, by whichever firmware answers, and whether the helper is the way. */
#include "daemon/cart/xplorer/xplorer.h"

int xplorer_wants_helper(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len,
			 uint32_t flags, bool *wanted)
{
	*wanted = link_helper_can(access, address, flags);
	if (cart->method != XPLORER_METHOD_HELPER) {
		if (cart->method == XPLORER_METHOD_STOCK || !helper_is_faster(access, len, flags))
			*wanted = false;
		return 0;
	}
	if (*wanted)
		return 0;

	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Use --method auto or stock.",
		    flags & STOCK_CYCLES ? "the helper has none of the firmware's cycles"
					 : "the helper does not touch the I/O ports");
}

/* A game that ran on would find its RAM borrowed. */
int xplorer_prepare_helper(struct cart *cart)
{
	struct link *link = to_link(cart);
	int err;

	if (cart->motion == CART_RUNNING) {
		err = link_freeze(cart, true);
		if (err)
			return err;
	}
	return link->firmware->ops->prepare_helper(link);
}

int xplorer_release_helper(struct cart *cart)
{
	return helper_restore_ram(&to_link(cart)->helper);
}

/* While the helper listens the firmware cannot have changed, and asking would stop the helper. */
static int know_firmware(struct link *link)
{
	if (link->helper.listening)
		return 0;
	return link_ready(link);
}

int xplorer_read_chunk(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
		       uint32_t flags)
{
	struct link *link = to_link(cart);
	const int err = know_firmware(link);

	if (err)
		return err;
	return link->firmware->ops->read(link, address, buf, len, flags);
}

int xplorer_write_chunk(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct link *link = to_link(cart);
	const int err = know_firmware(link);

	if (err)
		return err;
	return link->firmware->ops->write(link, address, buf, len);
}
