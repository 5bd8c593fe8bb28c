// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The helper on an Xplorer. Command 58h calls it, and any strobe of /SEL makes it leave. While it
 * runs the firmware counts as unknown, so whatever needs the firmware begins with
 * link_stop_helper().
 */
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/peer/firmware.h"

/* A waiting helper looks at /SEL every 0.2 ms. A working one keeps /ACK low. */
#define HAIL_NS 600000

#define STOCK_CYCLES (XPLORER_READ_RX | XPLORER_READ_RX_FASTER)

/*
 * Begins the strobe of a state query, if the helper may be running, and holds it until /ACK can
 * only be the firmware's. So the firmware gets no byte but the prefix, whoever was listening.
 */
int link_stop_helper(struct link *link)
{
	uint8_t prefix = COMMAND_PREFIX;
	struct xplorer_cycle cycles[] = { cycle_data(&prefix, 1, HAIL_NS / 10), cycle_select(true),
					  cycle_pause(HAIL_NS) };
	int err;

	if (!*link->helper_runs)
		return 0;

	link->helper.listening = false;
	err = link_run(link, cycles, ARRAY_SIZE(cycles));
	link->knocking = !err;
	*link->helper_runs = err != 0;
	return err;
}

/* The sum of so few bytes has a high byte that recovery never offers. */
static int call_by_firmware(struct link *link, uint32_t address, const uint8_t *code, uint32_t len)
{
	struct exchange exchange;
	int err = link_ready(link);

	if (!err)
		err = link_choose(link, OP_WRITE_AND_CALL, &exchange);
	if (err)
		return err;

	link_set_range(&exchange, address, len);
	exchange.out = code;
	*link->helper_runs = true;
	return link_exchange(link, &exchange);
}

static int enter(struct cart *cart, uint32_t address, const uint8_t *code, uint32_t len)
{
	struct link *link = to_link(cart);
	const int err = link->helper_loads ? loader_call(link, address)
					   : call_by_firmware(link, address, code, len);

	*link->helper_runs = true;
	link->known = false;
	return err;
}

int carrier_regain(struct cart *cart)
{
	return link_identify(to_link(cart));
}

const struct helper_transport stock_transport = {
	.image = psx_helper_image,
	.image_size = &psx_helper_size,
	.read = link_read,
	.write = link_write,
	.enter = enter,
	.regain = carrier_regain,
};

static bool helper_can(enum cart_access access, uint32_t address, uint32_t flags)
{
	return access == CART_LOAD || (psx_is_memory(address) && !(flags & STOCK_CYCLES));
}

int carrier_wants_helper(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len,
			 uint32_t flags, bool *wanted)
{
	*wanted = helper_can(access, address, flags);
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
int carrier_prepare(struct cart *cart)
{
	struct link *link = to_link(cart);
	const int err = cart->motion == CART_RUNNING ? link_freeze(cart, true) : 0;

	if (err)
		return err;
	return link->foreign ? foreign_prepare(link) : helper_prepare(&link->helper);
}

int carrier_give_back(struct cart *cart)
{
	return helper_restore_ram(&to_link(cart)->helper);
}

/* For whatever lets other code run on the console, or reads it behind the driver's back. */
int link_give_all_back(struct link *link)
{
	int ret;

	do
		ret = helper_restore_ram(&link->helper);
	while (ret == CART_AGAIN);
	return ret;
}

/* A helper that listens shows who is behind it. */
static int know_firmware(struct link *link)
{
	return link->helper.listening ? 0 : link_ready(link);
}

int carrier_read(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len, uint32_t flags)
{
	struct link *link = to_link(cart);
	struct helper *helper = &link->helper;
	const int err = know_firmware(link);

	if (err || link->foreign)
		return err ? err : foreign_read(link, address, buf, len, flags);
	return helper_read(helper, address, buf, len, flags,
			   cart->method != XPLORER_METHOD_STOCK && !helper->owns_console &&
				   helper_can(CART_READ, address, flags));
}

int carrier_write(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct link *link = to_link(cart);
	struct helper *helper = &link->helper;
	int err = know_firmware(link);

	if (err || link->foreign)
		return err ? err : foreign_write(link, address, buf, len);

	err = park_before_write(link, address, *len);
	if (err)
		return err;

	return helper_write(helper, address, buf, len,
			    cart->method != XPLORER_METHOD_STOCK && !helper->owns_console &&
				    helper_can(CART_WRITE, address, 0));
}
