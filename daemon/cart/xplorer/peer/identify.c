// SPDX-License-Identifier: GPL-2.0-or-later
/* Bringing the cart in step and asking who answers, before a command and after a failure. */
#include "daemon/base/log.h"
#include "daemon/cart/common/retry.h"
#include "daemon/cart/flash/flash.h"
#include "daemon/cart/xplorer/peer/peer.h"

/* The stock firmware's state query, which several others and our own code answer too. */
static const struct command state_query = { COMMAND_STATE, "state", .reply = 1 };

/* Lines that float are looked at again this often. */
#define FLOAT_PAUSE_MS 50

/* Firmware that is up answers within a frame, and bringing it in step takes about as long. */
#define LATE_ANSWER_NS (50 * NS_PER_MS)

/* Each is a short time-out long. */
#define SILENCES_PER_RECOVERY 8

/* After a command that was cut off, the monitor gets so many short time-outs to answer. */
#define MONITOR_QUERIES 4

static int check_no_flasher(struct link *link)
{
	bool found = false;
	int err = 0;

	if (!link->known)
		err = flasher_probe(link, &found, NULL);
	if (found) {
		link->peer = PEER_FLASHER;
		return flash_refuse_busy(&link->cart);
	}

	if (link->peer == PEER_FLASHER)
		link->peer = PEER_LOADER;
	return err;
}

static int bring_in_step(struct link *link)
{
	int err;

	err = check_no_flasher(link);
	if (err)
		return err;

	err = link_recover(link);
	if (err != XPLORER_ERR_NO_CONSOLE)
		return err;

	err = cart_pause(&link->cart, FLOAT_PAUSE_MS);
	if (err)
		return err;
	return XPLORER_ERR_NO_CONSOLE;
}

static int query_state(struct link *link, bool first)
{
	uint8_t reply = 0;
	struct exchange query = { &state_query, .in = &reply };
	bool found;
	int err;

	err = bring_in_step(link);
	if (err)
		return err;

	err = link_stop_helper(link);
	if (err)
		return err;

	err = probe_before_query(link, first, &found);
	if (err || found)
		return err;

	err = link_exchange(link, &query);
	if (err == XPLORER_ERR_TIMEOUT && query.unanswered)
		return link_no_answer(link);
	if (err)
		return err;
	return probe_state_reply(link, reply);
}

/*
 * The prefix has stood for the @silences-th time, and nobody has taken it. Recovery would only look
 * for a cart that was plugged in halfway through a command, and doubles the wait's wake-ups.
 */
static void spare_recovery(struct link *link, unsigned int silences)
{
	const struct record *record = link->record;

	if (silences % SILENCES_PER_RECOVERY && record->resync_state == RESYNC_IN_FLIGHT &&
	    !record->cycles[PREFIX].done && record->cycles[PREFIX].stage == XPLORER_STAGE_WITHIN)
		link_set_resync_state(link, RESYNC_NONE);
}

static int query_until_answered(struct link *link)
{
	const uint64_t deadline = port_now_ns(link->cart.port) + link->cart.timeout_ms * NS_PER_MS;
	unsigned int tries = 0, silences = 0;
	int err;

	for (bool first = true;; first = false) {
		err = query_state(link, first);
		if (!err)
			return 0;
		link_lose_contact(link);

		if (err == XPLORER_ERR_NO_CONSOLE) {
			if (port_now_ns(link->cart.port) >= deadline) {
				if (probe_after_failure(link, err, tries))
					return 0;
				return err;
			}
			silences++;
		} else if (err == XPLORER_ERR_TIMEOUT || err == XPLORER_ERR_DAMAGED) {
			if (probe_after_failure(link, err, tries))
				return 0;
			link_note_failures(link, ++tries);
			if (tries == TRIES)
				return err;
		} else {
			return err;
		}
		if (cart_is_cancelled(&link->cart))
			return XPLORER_ERR_CANCELLED;
		if (err == XPLORER_ERR_NO_CONSOLE)
			spare_recovery(link, silences);
	}
}

/* Brings the cart in step and asks who it is, until the cart's time-out is over. */
int link_identify(struct link *link)
{
	const uint64_t start_ns = port_now_ns(link->cart.port);
	const int err = query_until_answered(link);

	if (port_now_ns(link->cart.port) - start_ns > LATE_ANSWER_NS)
		link->may_be_booting = true;
	return err;
}

int link_identify_within(struct link *link, uint32_t timeout_ms)
{
	cart_scoped_timeout(&link->cart, timeout_ms);

	return link_identify(link);
}

/* Makes sure that a firmware is listening. A loader that was left behind reboots the console. */
int link_ready(struct link *link)
{
	int err = 0;

	if (!link->known || link->peer == PEER_RESCUE)
		err = link_identify(link);
	if (err || !link_has_loader(link))
		return err;
	if (link->peer == PEER_RESCUE)
		return flash_refuse_unfinished(&link->cart);

	log_line(LOG_NOTICE, port_name(link->cart.port),
		 "rebooting the console, where a run or a flash write has left the loader");
	err = loader_abort(&link->cart);
	if (err)
		return err;
	return link_identify(link);
}

static int identify_briefly(struct link *link)
{
	return link_identify_within(link, MIN(link->cart.timeout_ms, CART_SHORT_TIMEOUT_MS));
}

/*
 * The monitor ignores a damaged prefix, and we ignore a damaged acknowledgement, each for a whole
 * time-out. A console can boot during several of those, but then it answers from a menu.
 */
static int find_monitor_again(struct link *link)
{
	int err = XPLORER_ERR_NO_CONSOLE;

	for (unsigned int i = 0; i < MONITOR_QUERIES && err == XPLORER_ERR_NO_CONSOLE; i++)
		err = identify_briefly(link);
	if (!err && link->place != IN_GAME)
		return XPLORER_ERR_NO_CONSOLE;
	return err;
}

static int resync(struct cart *cart, int err, unsigned int tries)
{
	struct link *link = to_link(cart);
	const struct fault cause = cart->fault;

	link_note_failures(link, tries);
	if (err != XPLORER_ERR_TIMEOUT)
		return 0;
	if (link->record->resync_state == RESYNC_IN_FLIGHT && !link->record->cycles[PREFIX].done)
		return link_identify(link);

	/* No console boots within the short time-out, so begun work never spans a reset. */
	if (link->dialects == DIALECT_MONITOR)
		err = find_monitor_again(link);
	else
		err = identify_briefly(link);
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
