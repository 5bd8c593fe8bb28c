// SPDX-License-Identifier: GPL-2.0-or-later
/* Who answers, which commands it has, and getting a command to it. */
#include "console/loader/protocol.h"
#include "console/monitor/protocol.h"
#include "console/park/protocol.h"
#include "daemon/base/log.h"
#include "daemon/cart/common/retry.h"
#include "daemon/cart/flash/flash.h"
#include "daemon/cart/xplorer/peer/firmware.h"

enum {
	STATE_GAME = 0x47,
	STATE_MENU = 0x58
};

/* Lines that float are looked at again this often. */
#define FLOAT_PAUSE_MS 50

static int take_state(struct link *link, uint8_t reply)
{
	const bool loader = reply == LOADER_STATE || reply == LOADER_STATE_BOUND;

	if (foreign_take_state(link, reply))
		return 0;
	if (reply != STATE_MENU && reply != STATE_GAME && reply != MONITOR_STATE &&
	    reply != PARK_STATE && !loader)
		return fail(&link->cart.fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
			    "the cart gives its state as %02Xh, which no known firmware does",
			    reply);

	link->loader = loader;
	link->bound = reply == LOADER_STATE_BOUND;
	foreign_adopt(link, NULL, false);
	if (reply == STATE_MENU || reply == STATE_GAME)
		foreign_note_seen(link, NULL);
	link->place = reply == STATE_GAME || reply == MONITOR_STATE ? IN_GAME : IN_MENU;
	if (reply == MONITOR_STATE)
		link->firmwares = FIRMWARE_MONITOR;
	else if (reply == PARK_STATE)
		link->firmwares = FIRMWARE_PARKED;
	else if (!link->version_bit)
		link->firmwares = FIRMWARE_OLD;
	else if (!link->known || link->firmwares & ~(FIRMWARE_MID | FIRMWARE_NEW))
		link->firmwares = FIRMWARE_MID | FIRMWARE_NEW;
	link->known = true;
	return 0;
}

static int query_state(struct link *link, bool first)
{
	uint8_t reply = 0;
	struct exchange query = { command_find(OP_STATE, FIRMWARE_ANY, ANYWHERE), .in = &reply };
	int err = link->known ? 0 : link_finds_flasher(link, NULL);

	link->flasher = err > 0;
	if (link->flasher)
		return flash_refuse_busy(&link->cart);
	if (!err)
		err = link_recover(link);
	if (err == XPLORER_ERR_NO_CONSOLE)
		return cart_pause(&link->cart, FLOAT_PAUSE_MS) ?: err;
	if (!err)
		err = link_stop_helper(link) ?: foreign_greet(link, first);
	if (err)
		return MIN(err, 0);

	err = link_exchange(link, &query);
	if (err)
		return query.unanswered && err == XPLORER_ERR_TIMEOUT ? link_no_answer(link) : err;
	return take_state(link, reply);
}

/* Brings the cart in step and asks who it is, for as long as the cart's patience lasts. */
int link_identify(struct link *link)
{
	const uint64_t deadline = port_now_ns(link->cart.port) + link->cart.timeout_ms * NS_PER_MS;
	unsigned int tries = 0;
	int err;

	for (bool first = true;; first = false) {
		err = query_state(link, first);
		if (!err)
			return 0;
		link_lose_contact(link);

		if (err == XPLORER_ERR_NO_CONSOLE) {
			if (port_now_ns(link->cart.port) >= deadline)
				return foreign_greet_after(link, err, tries) ? 0 : err;
		} else if (err == XPLORER_ERR_TIMEOUT || err == XPLORER_ERR_DAMAGED) {
			if (foreign_greet_after(link, err, tries))
				return 0;
			link_note_failures(link, ++tries);
			if (tries == TRIES)
				return err;
		} else {
			return err;
		}
		if (cart_is_cancelled(&link->cart))
			return XPLORER_ERR_CANCELLED;
	}
}

int link_identify_within(struct link *link, uint32_t timeout_ms)
{
	cart_scoped_timeout(&link->cart, timeout_ms);

	return link_identify(link);
}

/* Makes sure that a firmware is listening. A loader that was left behind makes way for it. */
int link_ready(struct link *link)
{
	int err = link->known && !link->bound ? 0 : link_identify(link);

	if (err || !link->loader)
		return err;
	if (link->bound)
		return flash_refuse_unfinished(&link->cart);

	log_line(LOG_NOTICE, port_name(link->cart.port),
		 "rebooting the console, where a run or a flash write has left the loader");
	err = loader_abort(&link->cart);
	return err ? err : link_identify(link);
}

/* Picks the command for @opcode, or fails if the firmware may lack it in its present state. */
int link_choose(struct link *link, enum opcode opcode, struct exchange *exchange)
{
	*exchange =
		(struct exchange){ .command = command_find(opcode, link->firmwares, link->place) };
	if (exchange->command)
		return 0;
	if (link->foreign)
		return foreign_cannot(link, "take the stock firmware's commands");

	return fail(&link->cart.fault, XPLORER_ERR_UNSUPPORTED,
		    "`xplorer wire ls` shows what it has.",
		    "this firmware has no command %02Xh in %s", opcode, link_place_name(link));
}

static int resync(struct cart *cart, int err, unsigned int tries)
{
	struct link *link = to_link(cart);
	const struct fault cause = cart->fault;

	link_note_failures(link, tries);
	if (err != XPLORER_ERR_TIMEOUT)
		return 0;
	if (link->record->debt == DEBT_FLIGHT && !link->record->cycles[PREFIX].done)
		return link_identify(link);

	/* No console boots within the short time-out, so begun work never spans a reset. */
	err = link_identify_within(link, MIN(cart->timeout_ms, CART_SHORT_TIMEOUT_MS));
	if (err != XPLORER_ERR_NO_CONSOLE)
		return err;

	cart->fault = cause;
	return XPLORER_ERR_TIMEOUT;
}

/* As cart_retry(). After CART_AGAIN the cart is back in step. */
int link_retry(struct link *link, int err, unsigned int tries)
{
	static const struct retry_limits limits = { TRIES, resync };

	return cart_retry(&link->cart, &limits, err, tries);
}

/*
 * Where no banner tells 2.x from 4.x, we ask for a value that only 4.x has, by a command
 * without arguments: a firmware that lacks it returns from its handler, and no byte is left over.
 * In a game that value is the interrupt mask, which goes back as it came.
 * This is the one command ever sent to a firmware that may lack it.
 */
static int probe(struct link *link)
{
	const enum opcode opcode = link->place == IN_MENU ? OP_NEW_PROBE : OP_IRQ_MASK;
	const struct xplorer_cycle *cycles = link->record->cycles;
	const enum cart_motion motion = link->cart.motion;
	struct exchange exchange = { command_find(opcode, FIRMWARE_NEW, link->place),
				     .probe = true };
	const int err = link_exchange(link, &exchange);

	if (!err) {
		link->firmwares = FIRMWARE_NEW;
	} else if (err == XPLORER_ERR_TIMEOUT && cycles[BODY].stage == XPLORER_STAGE_BETWEEN &&
		   !cycles[BODY].done) {
		link->firmwares = FIRMWARE_MID;
		link->known = true;
		link_set_motion(link, motion);
		link_set_debt(link, DEBT_NONE);
		return 0;
	}
	return err;
}

/* The FX firmwares begin with release 3. */
static int narrow_by_banner(struct link *link)
{
	unsigned int major;
	const int err = banner_read_major(link, &major);

	if (!err && major && link_has_two_candidates(link))
		link->firmwares = major < 3 ? FIRMWARE_MID : FIRMWARE_NEW;
	return err;
}

/* Asks for the state afresh, and narrows the firmware down to one generation. */
int link_find_firmware(struct link *link)
{
	unsigned int tries = 0;
	int err = link_identify(link);

	if (!err)
		err = link_ready(link);
	if (!err && link_has_two_candidates(link))
		err = narrow_by_banner(link);
	if (err)
		return err;

	while (link_has_two_candidates(link)) {
		err = link_retry(link, probe(link), ++tries);
		if (err != CART_AGAIN)
			return err;
	}
	return 0;
}
