// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Which of the stock dialects answers, and so which commands there are.
 *
 * The version bit of every reply is low on 1.x. Otherwise the banner's release tells 2.x from FX,
 * which begins with 3.16. Without a banner the driver probes with a query that 4.52 has and 2.005
 * lacks: 1Ah in the menu, and in a game 14h, whose interrupt mask goes back as it came. No checksum
 * guards that mask, and a Pro may answer too. The probe is the only command that is ever sent to a
 * firmware that may lack it.
 */
#include "console/loader/protocol.h"
#include "console/monitor/protocol.h"
#include "console/park/protocol.h"
#include "daemon/cart/xplorer/firmware/stock/stock.h"

enum {
	STATE_GAME = 0x47,
	STATE_MENU = 0x58
};

static unsigned int dialects_of(const struct link *link, uint8_t reply)
{
	if (reply == MONITOR_STATE)
		return DIALECT_MONITOR;
	if (reply == PARK_STATE)
		return DIALECT_PARKED;
	if (!link->version_bit)
		return DIALECT_1X;

	/* What stock_find_dialect() has found holds until contact is lost. */
	if (link->known && !(link->dialects & ~(DIALECT_2X | DIALECT_4X)))
		return link->dialects;
	return DIALECT_2X | DIALECT_4X;
}

bool stock_probe_state(struct link *link, uint8_t reply)
{
	enum peer peer = PEER_FIRMWARE;

	if (reply == STATE_MENU || reply == STATE_GAME)
		link->last_seen = &stock_firmware;
	else if (reply == LOADER_STATE)
		peer = PEER_LOADER;
	else if (reply == LOADER_STATE_BOUND)
		peer = PEER_RESCUE;
	else if (reply != MONITOR_STATE && reply != PARK_STATE)
		return false;

	/* The helper that another firmware has started lives on only under the loader. */
	if (link->firmware != &stock_firmware && peer == PEER_FIRMWARE)
		helper_forget(&link->helper);

	link->dialects = dialects_of(link, reply);
	if (reply == STATE_GAME || reply == MONITOR_STATE)
		link->place = IN_GAME;
	else
		link->place = IN_MENU;
	link_set_peer(link, &stock_firmware, peer);
	return true;
}

/* Picks the command for @opcode, or fails if the firmware may lack it in its present state. */
int stock_choose(struct link *link, enum opcode opcode, struct exchange *exchange)
{
	*exchange =
		(struct exchange){ .command = command_find(opcode, link->dialects, link->place) };
	if (exchange->command)
		return 0;
	if (link->dialects == DIALECT_NONE)
		return firmware_cannot(link, "take the stock firmware's commands");

	return fail(&link->cart.fault, XPLORER_ERR_UNSUPPORTED,
		    "`xplorer wire ls` shows what it has.",
		    "this firmware has no command %02Xh in %s", opcode, stock_place_name(link));
}

static enum opcode probe_opcode(const struct link *link)
{
	if (link->place == IN_MENU)
		return OP_NEW_PROBE;
	return OP_IRQ_MASK;
}

/*
 * Where no banner tells 2.x from 4.x, we ask for a value that only 4.x has, by a command
 * without arguments: a firmware that lacks it returns from its handler, and no byte is left over.
 * In a game that value is the interrupt mask, which goes back as it came.
 */
static int probe_4x(struct link *link)
{
	const enum opcode opcode = probe_opcode(link);
	const struct xplorer_cycle *cycles = link->record->cycles;
	const enum cart_motion motion = link->cart.motion;
	struct exchange exchange = { command_find(opcode, DIALECT_4X, link->place), .probe = true };
	const int err = link_exchange(link, &exchange);

	if (!err) {
		link->dialects = DIALECT_4X;
	} else if (err == XPLORER_ERR_TIMEOUT && cycles[BODY].stage == XPLORER_STAGE_BETWEEN &&
		   !cycles[BODY].done) {
		link->dialects = DIALECT_2X;
		link->known = true;
		link_set_motion(link, motion);
		link_set_resync_state(link, RESYNC_NONE);
		return 0;
	}
	return err;
}

/* The FX firmwares begin with release 3. */
static int narrow_by_banner(struct link *link)
{
	unsigned int major;
	const int err = banner_read_major(link, &major);

	if (err || !major || !stock_is_2x_or_4x(link))
		return err;

	if (major < 3)
		link->dialects = DIALECT_2X;
	else
		link->dialects = DIALECT_4X;
	return 0;
}

/* Asks for the state afresh, and narrows the firmware down to one dialect. */
int stock_find_dialect(struct link *link)
{
	unsigned int tries = 0;
	int err = link_identify(link);

	if (!err)
		err = link_ready(link);
	if (!err && stock_is_2x_or_4x(link))
		err = narrow_by_banner(link);
	if (err)
		return err;

	while (stock_is_2x_or_4x(link)) {
		err = link_retry(link, probe_4x(link), ++tries);
		if (err != CART_AGAIN)
			return err;
	}
	return 0;
}

const char *stock_dialect_name(const struct link *link)
{
	switch (link->dialects) {
	case DIALECT_MONITOR:
		return "monitor";
	case DIALECT_PARKED:
		return "stub";
	case DIALECT_1X:
		return "1.x";
	case DIALECT_2X:
		return "2.x";
	default:
		return "4.x";
	}
}

const char *stock_place_name(const struct link *link)
{
	if (link->dialects == DIALECT_PARKED)
		return "place of the menu, which `xplorer reboot` brings back";
	if (link->place == IN_GAME)
		return "a game";
	return "its menu";
}
