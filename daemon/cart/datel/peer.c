// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finding out who answers. The adapter holds one byte, and each handler of the firmware looks for
 * its own: the boot handler once after a reset, and the game handler at every interrupt. So the
 * game handler's byte stands only for a few frames, and the other for the rest of the time.
 */
#include "daemon/cart/common/journal.h"
#include "daemon/cart/datel/datel.h"
#include "daemon/cart/flash/flash.h"

#include <endian.h>

#define TRIES 16

/* Three frames for our own code in a game, and six for the game handler. */
#define OWN_CODE_MS	50
#define GAME_HANDLER_MS 100

/* No console boots in this time, so whoever has answered within it still does. */
#define RECENT_NS (200 * NS_PER_MS)

#define BOOT_HANDLER_REPLY 'R'

#define ANY_GAME (DATEL_GREET_GAME | DATEL_HOOK_GAME)

struct search {
	unsigned int ways;
	uint32_t ms;
	bool game_first;    /* a game handler that holds the game answers our own byte with junk */
	struct fault cause; /* why an upload has failed, or a game cannot be hooked */
	int cause_err;
};

void datel_set_motion(struct datel *datel, enum cart_motion motion)
{
	datel->cart.motion = motion;
	journal_note(&datel->record->frozen, motion != CART_RUNNING);
}

static bool has_guest_helper(const struct datel *datel)
{
	return datel->helper.transport == &datel_guest_transport;
}

void datel_forget(struct datel *datel)
{
	datel->state = 0;
	datel->has_no_program = false;
	helper_forget(&datel->helper);
	datel_set_motion(datel, CART_RUNNING);
}

/* A game may be behind a cable that is out, and is still owed its RAM and its thaw. */
void datel_lose_contact(struct datel *datel)
{
	if (!has_guest_helper(datel)) {
		datel_forget(datel);
		return;
	}

	datel->state = 0;
	datel->helper.listening = false;
	if (datel->cart.motion == CART_FROZEN)
		datel->cart.motion = CART_MAYBE_FROZEN;
}

static void note_state(struct datel *datel, uint8_t state)
{
	const struct helper_transport *transport = &datel_standalone_transport;

	if (state == DATEL_STATE_LINK || state == DATEL_STATE_FIRMWARE) {
		transport = &datel_guest_transport;
		datel->helper.listening = false;
	}
	if (transport != datel->helper.transport)
		datel_forget(datel);

	datel->helper.transport = transport;
	datel->state = state;
	datel->heard_ns = port_now_ns(datel->cart.port);
}

static bool is_our_state(uint8_t reply)
{
	return reply == DATEL_STATE_IDLE || reply == DATEL_STATE_PAR3 ||
	       reply == DATEL_STATE_BOUND || reply == DATEL_STATE_BURNING ||
	       reply == DATEL_STATE_LINK;
}

static int no_answer(struct datel *datel, uint32_t ms)
{
	datel_lose_contact(datel);
	return fail(
		&datel->cart.fault, XPLORER_ERR_NO_CONSOLE,
		"A Datel cart listens only while it boots, and in a game with its switch up. " DATEL_RESET_HINT,
		"no answer from the console in %.2g s", ms / 1000.0);
}

/* *@byte gets the one that was answered. */
static int offer_in_turn(struct cart *cart, const struct search *search, uint8_t *byte,
			 uint8_t *reply)
{
	uint8_t own = DATEL_QUESTION;
	int err;

	if (search->ways & DATEL_CATCH_BOOT)
		own = DATEL_GREETING;

	*byte = own;
	if (search->ways & ANY_GAME && !search->game_first) {
		err = exchange_offer(cart, own, OWN_CODE_MS, reply);
		if (err != XPLORER_ERR_NO_CONSOLE)
			return err;
	}

	if (search->ways & ANY_GAME) {
		*byte = DATEL_GAME_GREETING;
		err = exchange_offer(cart, *byte, GAME_HANDLER_MS, reply);
		if (err != XPLORER_ERR_NO_CONSOLE)
			return err;
	}

	*byte = own;
	return exchange_offer(cart, own, search->ms, reply);
}

/* The handler waits for the rest of its greeting, so it needs a command even if we do not. */
static int meet_game_handler(struct datel *datel, const struct search *search, bool *found)
{
	int err;

	note_state(datel, DATEL_STATE_FIRMWARE);
	if (search->ways & DATEL_HOOK_GAME)
		return datel_install_hook(datel);

	err = game_handler_resume(&datel->cart);
	*found = !err && search->ways & DATEL_GREET_GAME;
	return err;
}

/* Inside a command our byte would be taken for data, and any reply can look like a state. */
static int end_cut_command(struct datel *datel)
{
	if (datel->record->in_game_handler)
		return game_handler_drain(&datel->cart);
	if (!datel->owes_silence)
		return 0;

	datel->owes_silence = false;
	return cart_pause(&datel->cart, DATEL_SILENCE_MS);
}

/* If the firmware answers, it gets our code, which the next try finds. */
static int try_find(struct datel *datel, struct search *search, bool *found)
{
	uint8_t byte, reply;
	int err;

	*found = false;
	err = end_cut_command(datel);
	if (err)
		return err;

	err = offer_in_turn(&datel->cart, search, &byte, &reply);
	if (err == XPLORER_ERR_NO_CONSOLE || (!err && reply == EXCHANGE_UNDRIVEN))
		return no_answer(datel, search->ms);
	if (err)
		return err;

	search->game_first = false;
	if (is_our_state(reply)) {
		note_state(datel, reply);
		*found = true;

		/* A W that stayed in the adapter could stop the next boot in the handler. */
		if (byte == DATEL_GREETING && !datel_has_link(datel))
			return exchange_byte(&datel->cart, DATEL_QUESTION, NULL);
		return 0;
	}

	if (reply == DATEL_STATE_FIRMWARE)
		return meet_game_handler(datel, search, found);

	if (reply == BOOT_HANDLER_REPLY && byte == DATEL_GREETING) {
		datel->cart.resets++;
		datel_forget(datel);
		search->ways &= ~ANY_GAME;
		return datel_upload_at_boot(datel);
	}

	/* Our code may be inside a request, which it drops after a silence. */
	search->game_first = byte != DATEL_GAME_GREETING;
	return cart_pause(&datel->cart, DATEL_SILENCE_MS);
}

static int report_cause(struct datel *datel, const struct search *search)
{
	datel_lose_contact(datel);
	if (search->cause_err == XPLORER_ERR_UNSUPPORTED)
		return fail(&datel->cart.fault, XPLORER_ERR_NO_CONSOLE, DATEL_RESET_HINT, "%s",
			    search->cause.what);
	return fail(&datel->cart.fault, XPLORER_ERR_DAMAGED, DATEL_RESET_HINT " " ADAPTER_HINT,
		    "%s", search->cause.what);
}

/*
 * After a wrong checksum newer firmware reboots, and so gives the upload another try. A game that
 * cannot be hooked leaves the way by a reset.
 */
int datel_find(struct datel *datel, unsigned int ways, uint32_t ms)
{
	struct search search = { .ways = ways, .ms = ms };
	bool found;
	int err = 0;

	for (int tries = 0; tries < TRIES; tries++) {
		err = try_find(datel, &search, &found);
		if (err == XPLORER_ERR_NO_CONSOLE && search.cause_err)
			break;

		if (err == XPLORER_ERR_DAMAGED)
			datel->cart.retries++;
		else if (err == XPLORER_ERR_UNSUPPORTED && datel->state == DATEL_STATE_FIRMWARE)
			search.ways &= ~ANY_GAME;
		else if (err || found)
			return err;

		if (err) {
			search.cause = datel->cart.fault;
			search.cause_err = err;
		}
		if (cart_is_cancelled(&datel->cart))
			return XPLORER_ERR_CANCELLED;
	}

	if (err)
		return report_cause(datel, &search);

	datel_lose_contact(datel);
	return fail(&datel->cart.fault, XPLORER_ERR_NEEDS_RESET, DATEL_RESET_HINT " " ADAPTER_HINT,
		    "reset the console: it answers, but neither as the firmware nor as our code");
}

int datel_ask(struct datel *datel)
{
	return datel_find(datel, 0, CART_SHORT_TIMEOUT_MS);
}

/* Each question would cost a running game a frame, and would make the guest helper leave. */
static bool link_has_just_answered(struct datel *datel)
{
	if (!datel_has_link(datel))
		return false;
	return datel->helper.listening ||
	       port_now_ns(datel->cart.port) - datel->heard_ns < RECENT_NS;
}

/* Work in the background has the short time-out. It must not stop a boot, since nobody asked. */
int datel_reach(struct datel *datel)
{
	const uint32_t ms = datel->cart.timeout_ms;
	unsigned int ways = DATEL_HOOK_GAME;
	int err;

	if (link_has_just_answered(datel))
		return 0;
	if (ms > CART_SHORT_TIMEOUT_MS)
		ways |= DATEL_CATCH_BOOT;

	err = datel_find(datel, ways, ms);
	if (err)
		return err;
	if (datel->state == DATEL_STATE_BURNING)
		return flash_refuse_busy(&datel->cart);
	return 0;
}

int datel_check_flash(struct datel *datel)
{
	if (datel->state == DATEL_STATE_BURNING)
		return flash_refuse_busy(&datel->cart);
	if (datel->state == DATEL_STATE_BOUND)
		return flash_refuse_unfinished(&datel->cart);
	return 0;
}

int datel_ready(struct datel *datel)
{
	const int err = datel_reach(datel);

	if (err)
		return err;
	return datel_check_flash(datel);
}

int datel_find_board(struct datel *datel)
{
	struct cart *cart = &datel->cart;
	uint32_t strobe = 0;
	int err = 0;

	if (datel_has_link(datel))
		err = cart_read_by(cart, datel_link_read, DATEL_LINK_STROBE_AT, &strobe,
				   sizeof(strobe));
	else if (datel->state == DATEL_STATE_BOUND)
		err = cart_read_by(cart, datel_read_standalone, DATEL_STROBE_AT, &strobe,
				   sizeof(strobe));

	datel->is_par3 = datel->state == DATEL_STATE_PAR3 || le32toh(strobe) == DATEL_PAR3_STROBE;
	return err;
}
