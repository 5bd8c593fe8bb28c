// SPDX-License-Identifier: GPL-2.0-or-later
/* The Xplorer: the driver's table, and its smaller operations. */
#include "daemon/cart/cheat-engine.h"
#include "daemon/cart/common/journal.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/xplorer.h"

#include <stdlib.h>
#include <string.h>

static const struct firmware *const firmwares[] = {
#define FIRMWARE(name) &name##_firmware,
#include "daemon/cart/xplorer/firmware/list.h"
#undef FIRMWARE
	NULL
};

/* What the journal keeps for the next daemon. */
struct saved_state {
	struct record record;
	uint32_t helper_runs;
	struct work_area work_area;
};

static struct cart *create(struct port *port, const char *journal)
{
	static const struct journal_format format = { RECORD_VERSION,
						      .size = sizeof(struct saved_state) };
	struct link *link = calloc(1, sizeof(*link));
	struct saved_state *saved;

	if (!link)
		return NULL;

	link->journal = journal_open(journal, &format);
	if (!link->journal) {
		free(link);
		return NULL;
	}

	saved = journal_data(link->journal);
	link->record = &saved->record;
	link->helper_runs = &saved->helper_runs;
	link->firmwares = firmwares;
	link->firmware = firmwares[0];
	link->helper = (struct helper){ &link->cart, link->firmware->ops->transport,
					.work_area = &saved->work_area };
	link->cart.ops = &xplorer_cart_ops;
	link->cart.port = port;
	link->cart.helper = &link->helper;
	link->cart.timeout_ms = CART_TIMEOUT_MS;
	if (link->record->frozen)
		link->cart.motion = CART_MAYBE_FROZEN;
	else
		link->cart.motion = CART_RUNNING;
	return &link->cart;
}

static void destroy(struct cart *cart)
{
	struct link *link = to_link(cart);

	journal_close(link->journal, link_is_in_doubt(link) || link->record->frozen ||
					     link->helper.work_area->held);
	helper_free(&link->helper);
	free(link);
}

static enum xplorer_state state_of(const struct link *link)
{
	if (link->peer == PEER_RESCUE || link->peer == PEER_FLASHER)
		return XPLORER_STATE_RESCUE;
	if (link->dialects == DIALECT_PARKED)
		return XPLORER_STATE_PARKED;
	if (link->place == IN_GAME)
		return XPLORER_STATE_GAME;
	return XPLORER_STATE_MENU;
}

static int get_state(struct cart *cart, enum xplorer_state *state)
{
	struct link *link = to_link(cart);
	int err = link_identify(link);

	if (!err && link->peer != PEER_RESCUE)
		err = link_ready(link);

	if (err && link->peer != PEER_FLASHER)
		*state = XPLORER_STATE_OFF;
	else
		*state = state_of(link);
	return err;
}

static int get_info(struct cart *cart, struct cart_info *info)
{
	struct link *link = to_link(cart);
	const int err = stock_find_dialect(link);

	if (err == XPLORER_ERR_FLASH_UNFINISHED) {
		*info = (struct cart_info){ "none", XPLORER_STATE_RESCUE, XPLORER_CAN_FLASH };
		return 0;
	}
	if (err)
		return err;

	info->firmware = firmware_name(link);
	info->state = state_of(link);
	info->capabilities =
		cart_abilities(cart) & ~link->firmware->ops->missing_capabilities(link);
	if (link->place != IN_GAME)
		info->capabilities &= ~XPLORER_CAN_CHEAT;
	return 0;
}

static int list_commands(struct cart *cart, xplorer_command_fn fn, void *data)
{
	struct link *link = to_link(cart);
	const int err = stock_find_dialect(link);
	const struct command *command;

	for (command = commands; !err && command < commands + command_count; command++)
		if (command_exists(command, link->dialects, link->place))
			fn(data,
			   &(struct xplorer_command){ .opcode = command->opcode,
						      .runnable = command_is_runnable(command),
						      .name = command->name,
						      .shape = command->shape });
	return err;
}

static const struct command *find_by_name(const char *name, unsigned int dialects,
					  unsigned int places)
{
	const struct command *command;

	for (command = commands; command < commands + command_count; command++)
		if (!strcmp(command->name, name) && command_exists(command, dialects, places))
			return command;
	return NULL;
}

/* It may not be safe to repeat, so it gets one try. */
static int run_command(struct cart *cart, const char *name, const uint8_t *args, size_t len,
		       uint8_t *reply, size_t *reply_len)
{
	static const char list_hint[] = "`xplorer wire ls` shows the commands and their shapes.";
	struct link *link = to_link(cart);
	const struct command *command;
	struct exchange exchange;
	int err;

	if (!find_by_name(name, 0, 0))
		return fail(&cart->fault, XPLORER_ERR_INVALID, list_hint,
			    "no firmware has a command \"%.64s\"", name);

	err = link_restore_ram(link);
	if (err)
		return err;

	err = stock_find_dialect(link);
	if (err)
		return err;

	command = find_by_name(name, link->dialects, link->place);
	if (!command)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, list_hint,
			    "firmware %s has no %s in %s", firmware_name(link), name,
			    stock_place_name(link));
	if (!command_is_runnable(command))
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED,
			    "Use the xplorer command that does this, or raw cycles.",
			    "%s cannot be sent by name", name);
	if (len != (size_t)command->args + command->after)
		return fail(&cart->fault, XPLORER_ERR_INVALID, list_hint,
			    "%s takes %d bytes, not %zu: %s", name, command->args + command->after,
			    len, command->shape);

	exchange = (struct exchange){ command, .in = reply, .out = args + command->args };
	memcpy(exchange.args, args, command->args);
	*reply_len = command->reply;
	return link_exchange(link, &exchange);
}

static int run_raw(struct cart *cart, struct xplorer_cycle *cycle)
{
	struct link *link = to_link(cart);
	int err = link_restore_ram(link);

	if (!err && link_is_in_doubt(link))
		err = link_recover(link);
	if (err)
		return err;

	link_lose_contact(link);
	link_set_resync_state(link, RESYNC_UNKNOWN);
	return link_run(link, cycle, 1);
}

static void note_reset(struct cart *cart)
{
	struct link *link = to_link(cart);

	link_lose_contact(link);
	link_set_motion(link, CART_RUNNING);
	link_set_resync_state(link, RESYNC_UNKNOWN);
	helper_forget(&link->helper);
	if (link->peer == PEER_PROGRAM)
		link->peer = PEER_FIRMWARE;
}

/* The diagnosis begins with the lines at rest, and itself reports a console that is silent. */
static int diagnose(struct cart *cart, struct findings *findings)
{
	struct link *link = to_link(cart);

	if (link->helper.listening)
		link_identify(link);
	return xplorer_check_cart(cart, findings);
}

const struct cart_ops xplorer_cart_ops = {
	.name = "xplorer",
	.create = create,
	.destroy = destroy,
	.get_state = get_state,
	.get_info = get_info,
	.check = psx_check,
	.measure_ram = psx_measure_ram,
	.read = xplorer_read_chunk,
	.write = xplorer_write_chunk,
	.chunk_size = CHUNK_SIZE,
	.guard = xplorer_guard,
	.read_confirmed = xplorer_read_confirmed,
	.write_confirmed = xplorer_write_confirmed,
	.wants_helper = xplorer_wants_helper,
	.prepare_helper = xplorer_prepare_helper,
	.confirm_write = helper_confirm_write,
	.release_helper = xplorer_release_helper,
	.call = link_call,
	.freeze = link_freeze,
	.reboot = link_reboot,
	.run_begin = xplorer_begin_run,
	.run_load = loader_load,
	.run_start = loader_start,
	.run_abort = loader_abort,
	.monitor = &psx_xplorer_monitor,
	.cards = &stock_card_ops,
	.vram = &stock_vram_ops,
	.flash = &xplorer_flash_ops,
	.cheats = &xplorer_cheat_engine,
	.list_commands = list_commands,
	.command = run_command,
	.raw = run_raw,
	.note_reset = note_reset,
	.diagnose = diagnose,
};
