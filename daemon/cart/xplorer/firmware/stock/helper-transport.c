// SPDX-License-Identifier: GPL-2.0-or-later
/* The helper under the stock firmware, whose command 58h calls it. */
#include "console/hardware.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/firmware/stock/stock.h"

/*
 * Recovery sends FFFFh as a checksum. The code has 28 bytes at most, which sum to at most 1BE4h, so
 * recovery can never complete this call.
 */
static int plan_call(struct link *link, uint32_t address, const uint8_t *code, uint32_t len,
		     struct exchange *exchange)
{
	int err;

	err = link_ready(link);
	if (err)
		return err;

	err = stock_choose(link, OP_WRITE_AND_CALL, exchange);
	if (err)
		return err;

	link_set_range(exchange, address, len);
	exchange->out = code;
	return 0;
}

static int enter_by_firmware(struct link *link, uint32_t address, const uint8_t *code, uint32_t len)
{
	struct exchange exchange;
	const int err = plan_call(link, address, code, len, &exchange);

	if (err)
		return err;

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
		err = enter_by_firmware(link, address, code, len);

	*link->helper_runs = true;
	link->known = false;
	return err;
}

/* Sender and receiver leave as the helper does. If all goes well, the firmware is as before. */
static int call_checker(struct cart *cart, const struct checker_call *call)
{
	struct link *link = to_link(cart);
	struct exchange exchange;
	int err;

	err = plan_call(link, call->address | UNCACHED, call->head, call->head_size, &exchange);
	if (err)
		return err;

	exchange.repeatable = true;
	*link->helper_runs = true;
	err = link_exchange(link, &exchange);
	if (!err)
		err = link_run(link, call->cycles, call->count);
	if (!err) {
		*link->helper_runs = false;
		return 0;
	}

	if (err == XPLORER_ERR_TIMEOUT)
		fault_set(&cart->fault, CUT_OFF_HINT,
			  "the console stopped answering during the transfer");
	link->known = false;
	return link_retry(link, err, 1);
}

const struct helper_transport stock_transport = {
	.image = psx_helper_image,
	.image_size = &psx_helper_size,
	.run_image = psx_run_helper_image,
	.run_image_size = &psx_run_helper_size,
	.read = stock_read_fastest,
	.write = stock_write,
	.enter = enter,
	.call_checker = call_checker,
	.regain = link_regain,
};
