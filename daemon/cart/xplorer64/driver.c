// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The Xplorer64, for the N64. It has the Xplorer's cable and its state query, so this driver wraps
 * that one. The firmware listens only in its menu, and has two more commands: 58h loads code and
 * calls it, and 55h burns the flash. All else is the work of our helper, console/n64/xplorer64/.
 */
#include "daemon/cart/xplorer64/cart64.h"

#include "daemon/cart/common/journal.h"
#include "daemon/cart/xplorer/firmware/firmwares.h"

#include <stdlib.h>

static struct cart *create(struct port *port, const char *journal)
{
	static const struct journal_format format = { .version = 1,
						      .size = sizeof(struct burn_record) };
	struct cart64 *cart64 = calloc(1, sizeof(*cart64));
	struct cart *inner;

	if (!cart64)
		return NULL;

	cart64->journal = journal_open_beside(journal, "burn", &format);
	if (!cart64->journal)
		goto free_cart;

	inner = xplorer_cart_ops.create(port, journal);
	if (!inner)
		goto close_journal;

	cart64->burn_record = journal_data(cart64->journal);
	cart64->link = to_link(inner);
	cart64->link->last_seen = &xplorer64_firmware;
	cart64->cart = (struct cart){ &xplorer64_cart_ops, port, .timeout_ms = CART_TIMEOUT_MS };
	return &cart64->cart;

close_journal:
	journal_close(cart64->journal, true);
free_cart:
	free(cart64);
	return NULL;
}

static void destroy(struct cart *cart)
{
	struct cart64 *cart64 = to_cart64(cart);

	x64_run_drop(cart64);
	journal_close(cart64->journal, cart64->burn_record->outcome != OUTCOME_NONE);
	xplorer_cart_ops.destroy(&cart64->link->cart);
	free(cart64);
}

int x64_pass_on(struct cart64 *cart64, int ret)
{
	if (ret && ret != CART_AGAIN)
		cart64->cart.fault = cart64->link->cart.fault;
	return ret;
}

static int refuse_silence(struct cart64 *cart64)
{
	const char *hint = "An Xplorer64 listens only in its menu.";

	if (cart64->hung)
		hint = X64_HUNG_HINT;
	return fail(&cart64->cart.fault, XPLORER_ERR_NO_CONSOLE, hint, "%s",
		    cart64->link->cart.fault.what);
}

int x64_identify(struct cart64 *cart64)
{
	struct cart *cart = &cart64->cart;
	struct link *link = cart64->link;
	int err;

	cart64->helper_runs = false;
	link->cart.host = cart->host;
	err = x64_burn_settle(cart64);
	if (err)
		return err;

	err = link_identify_within(link, cart->timeout_ms);
	if (err == XPLORER_ERR_NO_CONSOLE)
		return refuse_silence(cart64);
	if (err)
		return x64_pass_on(cart64, err);

	cart64->hung = false;
	if (link->firmware == &xplorer64_firmware)
		return 0;
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Take cart=xplorer64 off the port.",
		    "the cart answers as a PlayStation's Xplorer");
}

int x64_connect(struct cart64 *cart64)
{
	const int err = x64_helper_ping(cart64);

	if (err || cart64->helper_runs)
		return err;
	return x64_identify(cart64);
}

static int get_state(struct cart *cart, enum xplorer_state *state)
{
	const int err = x64_connect(to_cart64(cart));

	if (err == XPLORER_ERR_FLASH_UNFINISHED) {
		*state = XPLORER_STATE_RESCUE;
		return 0;
	}

	if (err == XPLORER_ERR_BUSY)
		*state = XPLORER_STATE_RESCUE;
	else if (err)
		*state = XPLORER_STATE_OFF;
	else
		*state = XPLORER_STATE_MENU;
	return err;
}

static int get_info(struct cart *cart, struct cart_info *info)
{
	int err;

	*info = (struct cart_info){ "stock", .capabilities = cart_abilities(cart) };
	err = get_state(cart, &info->state);
	if (info->state == XPLORER_STATE_RESCUE)
		info->capabilities = XPLORER_CAN_FLASH;
	return err;
}

static int abort_work(struct cart *cart)
{
	struct cart64 *cart64 = to_cart64(cart);

	x64_burn_abort(cart64);
	x64_upload_cancel(cart64);
	x64_run_drop(cart64);
	return 0;
}

static void note_reset(struct cart *cart)
{
	struct cart64 *cart64 = to_cart64(cart);

	cart64->helper_runs = false;
	journal_note(&cart64->burn_record->outcome, OUTCOME_NONE);
	xplorer_cart_ops.note_reset(&cart64->link->cart);
}

static int diagnose(struct cart *cart, struct findings *findings)
{
	struct cart64 *cart64 = to_cart64(cart);
	struct cart *inner = &cart64->link->cart;
	int err;

	cart64->helper_runs = false;
	inner->host = cart->host;
	err = x64_burn_settle(cart64);
	if (err)
		return err;
	return x64_pass_on(cart64, inner->ops->diagnose(inner, findings));
}

const struct cart_ops xplorer64_cart_ops = {
	.name = "xplorer64",
	.console = XPLORER_CONSOLE_N64,
	.create = create,
	.destroy = destroy,
	.get_state = get_state,
	.get_info = get_info,
	.check = x64_check,
	.measure_ram = x64_measure_ram,
	.read = x64_read,
	.write = x64_write,
	.chunk_size = X64_CELL_SIZE,
	.guard = x64_guard,
	.wants_helper = x64_wants_helper,
	.call = x64_call,
	.run_begin = x64_run_begin,
	.run_load = x64_run_load,
	.run_start = x64_run_start,
	.run_abort = abort_work,
	.poll_terminal = x64_poll_terminal,
	.save_memories = x64_save_memories,
	.flash = &x64_flash_ops,
	.note_reset = note_reset,
	.diagnose = diagnose,
};
