// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Telling the firmwares apart, by steps that are harmless to all of them:
 *
 *  - The stock prefix comes first. n00bROM rests at a high /SEL, and Caetla leaves the prefix on
 *    the lines. But while Caetla boots or the PC has control, it answers, and must be probed.
 *  - n00bROM is asked with /SEL low, which no other firmware can see.
 *  - Caetla is offered "C", and only where the prefix was not taken. Stock firmware that wakes up
 *    just then drops a byte that is no prefix.
 *
 * n00bROM shows itself only by taking a command. So it is given one byte, a zero for the cart's
 * output latch, which holds zero already, or else the upload of a run. Any reply to the prefix but
 * the stock one counts when it has come twice.
 *
 * Stock firmware that boots could be missed during the last two steps. So each is repeated only for
 * the firmware that answered last. Otherwise it is made once at the start, if no firmware has
 * answered yet, and once at the end of the wait, which finds an n00bROM that was still booting.
 */
#include "daemon/cart/xplorer/peer/peer.h"

/* A little more than a frame, in which every firmware looks at the cable. */
#define FRAME_US 22000

/* A helper that was told to stop first ends its work. */
#define HELPER_LEAVES_US 120000

void link_set_peer(struct link *link, const struct firmware *firmware, enum peer peer)
{
	if (firmware != link->firmware)
		link->helper.transport = firmware->ops->transport;
	link->firmware = firmware;
	link->peer = peer;
	link->known = true;
}

void firmware_adopt(struct link *link, const struct firmware *firmware, enum peer peer)
{
	if (peer == PEER_FIRMWARE) {
		/* Only a reset takes the resident stub away unasked. */
		if (link->peer == PEER_STUB)
			link->cart.resets++;
		link->helper.loaded = false;
	}
	if (link->helper.work_area->held)
		helper_forget(&link->helper);

	link_set_peer(link, firmware, peer);
	link->last_seen = firmware;
	link->dialects = DIALECT_NONE;
	link->place = IN_MENU;
}

int probe_state_reply(struct link *link, uint8_t reply)
{
	/* One damaged bit must not pass for another firmware, so a fixed reply has to repeat. */
	const bool repeated = reply == link->last_state;
	const struct firmware *firmware;

	link->last_state = reply;
	for_each_firmware(firmware, link) {
		if (firmware->probe_state && firmware->probe_state(link, reply))
			return 0;
		if (firmware->state && firmware->state == reply && repeated) {
			firmware_adopt(link, firmware, PEER_FIRMWARE);
			return 0;
		}
	}
	return fail(&link->cart.fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "the cart gives its state as %02Xh, which no known firmware does", reply);
}

/* Begins the strobe of a state query, and leaves it standing. */
static int begin_state_query(struct link *link, bool *ignored)
{
	uint8_t prefix = COMMAND_PREFIX;
	struct xplorer_cycle cycles[] = { link_quiet_cycle(link), cycle_data(&prefix, 1, 0),
					  cycle_select(true),
					  cycle_wait(PIN_ACK, PIN_ACK, FRAME_US) };
	int err;

	link_set_resync_state(link, RESYNC_UNKNOWN);
	err = link_run(link, cycles, ARRAY_SIZE(cycles));
	link->prefix_offered = cycles[2].stage == XPLORER_STAGE_COMPLETE;
	*ignored = err == XPLORER_ERR_TIMEOUT && link->prefix_offered;
	if (err == XPLORER_ERR_TIMEOUT)
		return 0;
	return err;
}

/*
 * During a probe the prefix does not stand, and stock firmware that boots might be missed. So a
 * firmware is probed each time only if it was seen last, and once if none was seen yet.
 */
static bool is_worth_probing(const struct link *link, const struct firmware *firmware, bool first)
{
	if (!firmware->probe || (link->known && !link->firmware->probe))
		return false;
	if (link->last_seen)
		return link->last_seen == firmware;
	return first;
}

static int probe_likely(struct link *link, bool first, bool *found)
{
	const struct firmware *firmware;
	bool prefix_ignored = false;
	int err;

	for_each_firmware(firmware, link) {
		if (!is_worth_probing(link, firmware, first))
			continue;

		if (!prefix_ignored) {
			err = begin_state_query(link, &prefix_ignored);
			if (err || !prefix_ignored)
				return err;
		}

		err = firmware->probe(link, found);
		if (err || *found)
			return err;
	}
	return 0;
}

/* Looks for those that would not answer the state query. @first is set for the first query. */
int probe_before_query(struct link *link, bool first, bool *found)
{
	const bool had_stub = link->peer == PEER_STUB;
	int err;

	*found = false;
	if (!link->known || had_stub) {
		if (had_stub)
			err = resident_stub_probe(link, HELPER_LEAVES_US, found);
		else
			err = resident_stub_probe(link, 0, found);
		if (err || *found)
			return err;
	}
	if (had_stub && link->prefix_offered)
		return 0;

	if (link->firmware->takes_prefix && !link->prefix_offered)
		return link->firmware->probe(link, found);
	return probe_likely(link, first, found);
}

/* Stock firmware too may take the prefix and no more, but not twice in a row. */
static bool took_only_the_prefix(struct link *link, unsigned int tries)
{
	const struct record *record = link->record;
	int err;

	if (record->resync_state != RESYNC_IN_FLIGHT || !record->cycles[PREFIX].done ||
	    record->cycles[HEADER].done)
		return false;

	err = link_run_one(link, cycle_wait(PIN_ACK, PIN_ACK, PROMPT_US));
	return !err || (err == XPLORER_ERR_TIMEOUT && tries >= 2);
}

static bool probe_each(struct link *link, bool only_prefix_takers)
{
	const struct firmware *firmware;
	bool found = false;

	for_each_firmware(firmware, link) {
		if (!firmware->probe || (only_prefix_takers && !firmware->takes_prefix))
			continue;
		if (firmware->probe(link, &found))
			return false;
		if (found)
			break;
	}
	return found;
}

/*
 * The state query has ended in @err, after @tries other failures or after the whole time-out.
 * Returns whether a firmware was found all the same. If none was, the query's fault stands.
 */
bool probe_after_failure(struct link *link, int err, unsigned int tries)
{
	const struct fault fault = link->cart.fault;
	bool found = false;

	if (err == XPLORER_ERR_NO_CONSOLE && link->cart.timeout_ms > CART_SHORT_TIMEOUT_MS &&
	    !link_is_in_doubt(link))
		found = probe_each(link, false);
	else if (err == XPLORER_ERR_TIMEOUT && took_only_the_prefix(link, tries) &&
		 !link_recover(link))
		found = probe_each(link, true);

	link->cart.fault = fault;
	return found;
}

int firmware_await(struct link *link, const struct firmware *firmware, uint32_t timeout_ms)
{
	struct cart *cart = &link->cart;
	int err;

	link_lose_contact(link);
	err = link_identify_within(link, MAX(cart->timeout_ms, timeout_ms));

	if (err || link->firmware == firmware)
		return err;
	return fail(&cart->fault, XPLORER_ERR_BUSY, "Try again.",
		    "another firmware answers in place of %s", firmware->name);
}

int firmware_cannot(struct link *link, const char *what)
{
	const char *where = "";

	if (link->place == IN_GAME)
		where = " in a game";
	return fail(&link->cart.fault, XPLORER_ERR_UNSUPPORTED, link->firmware->advice,
		    "this cart cannot %s%s: it answers as %s", what, where, link->firmware->name);
}
