// SPDX-License-Identifier: GPL-2.0-or-later
/* The helper under the stock firmware, whose command 58h calls it. */
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/firmware/stock/stock.h"

/*
 * Recovery sends FFFFh as a checksum. Four bytes sum to at most 03FCh, so recovery can never
 * complete this call.
 */
static int call_by_firmware(struct link *link, uint32_t address, const uint8_t *code, uint32_t len)
{
	struct exchange exchange;
	int err = link_ready(link);

	if (!err)
		err = stock_choose(link, OP_WRITE_AND_CALL, &exchange);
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
	int err;

	if (link->helper_loads)
		err = loader_call(link, address);
	else
		err = call_by_firmware(link, address, code, len);

	*link->helper_runs = true;
	link->known = false;
	return err;
}

const struct helper_transport stock_transport = {
	.image = psx_helper_image,
	.image_size = &psx_helper_size,
	.read = stock_read,
	.write = stock_write,
	.enter = enter,
	.regain = link_regain,
};
