// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads and writes, by whichever firmware answers, and whether the helper is the way. */
#include "daemon/cart/helper/routines.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/xplorer.h"

/* While the helper listens the firmware cannot have changed, and asking would stop the helper. */
static int know_firmware(struct link *link)
{
	if (link->helper.listening)
		return 0;
	return link_ready(link);
}

/* It also decides between the firmware's cycles, in case a read is left to them. */
static int choose_fastest(struct link *link, struct helper_choice choice, bool *by_helper)
{
	int err;

	if (choice.access == CART_READ) {
		err = know_firmware(link);
		if (err)
			return err;

		choice.has_rx_faster = link->long_reads != LONG_READS_BY_RX_FAST &&
				       command_find(OP_READ_FASTER, link->dialects, link->place);
	}

	err = helper_choose(&link->helper, &choice, by_helper);
	if (err)
		return err;

	if (choice.has_rx_faster && link->long_reads == LONG_READS_UNTRIED)
		link->long_reads = LONG_READS_BRIEFLY_CALIBRATED;
	return 0;
}

static int check_method_for_ports(struct cart *cart, uint32_t flags)
{
	if (cart->method != XPLORER_METHOD_STOCK && !(flags & STOCK_CYCLES))
		return 0;
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --method and --cycle.",
		    "the firmware would split an I/O port's halfword or word into bytes");
}

int xplorer_wants_helper(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len,
			 uint32_t flags, bool *wanted)
{
	const struct helper_choice choice = { access, len, .flags = flags };

	if (psx_port_width(address, len) > 1) {
		*wanted = true;
		return check_method_for_ports(cart, flags);
	}

	*wanted = link_helper_can(access, address, flags);
	if (cart->method != XPLORER_METHOD_HELPER) {
		if (cart->method == XPLORER_METHOD_STOCK || !helper_may_be_faster(access, len))
			*wanted = false;
		if (!*wanted || access == CART_LOAD)
			return 0;
		return choose_fastest(to_link(cart), choice, wanted);
	}
	if (*wanted)
		return 0;

	if (flags & STOCK_CYCLES)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Use --method auto or stock.",
			    "the helper has none of the firmware's cycles");
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Use --method auto or stock.",
		    "the helper moves no single bytes of the I/O ports");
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

int xplorer_read_chunk(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
		       uint32_t flags)
{
	struct link *link = to_link(cart);
	int err;

	err = know_firmware(link);
	if (err)
		return err;
	if (psx_port_width(address, *len) == 1)
		return link->firmware->ops->read(link, address, buf, len, flags);

	err = xplorer_prepare_helper(cart);
	if (err)
		return err;
	return helper_read_ports(&link->helper, address, buf, len);
}

int xplorer_read_confirmed(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
			   uint32_t flags, bool *confirmed)
{
	*confirmed = false;
	if (cart->method != XPLORER_METHOD_AUTO || !link_helper_can(CART_READ, address, flags))
		return 0;
	return helper_read_confirmed(cart->helper, address, buf, len, confirmed);
}

int xplorer_write_chunk(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct link *link = to_link(cart);
	int err;

	err = know_firmware(link);
	if (err)
		return err;
	if (psx_port_width(address, *len) == 1)
		return link->firmware->ops->write(link, address, buf, len);

	err = xplorer_prepare_helper(cart);
	if (err)
		return err;
	return helper_write_ports(&link->helper, address, buf, len);
}

int xplorer_write_confirmed(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len,
			    bool *confirmed)
{
	struct link *link = to_link(cart);
	int err;

	*confirmed = false;
	if (!link->helper.plan.by_receiver)
		return 0;

	err = know_firmware(link);
	if (err || !link->firmware->ops->write_confirmed)
		return err;
	return link->firmware->ops->write_confirmed(link, address, buf, len, confirmed);
}

enum cart_guard xplorer_guard(struct cart *cart, uint32_t address, uint32_t flags)
{
	const struct link *link = to_link(cart);

	if (!psx_is_memory(address))
		return CART_GUARD_NONE;
	return link->firmware->ops->guard(link, address, flags);
}
