// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Telling the firmwares apart, by steps that are harmless to all of them:
 *
 *  - The stock prefix comes first. n00bROM rests at a high /SEL, and Caetla leaves the prefix on
 *    the lines. But while Caetla boots or the PC has control, it answers, and must be greeted.
 *  - n00bROM is asked with /SEL low, which no other firmware can see.
 *  - Caetla is offered "C", and only where the prefix was not taken. Stock firmware that wakes up
 *    just then drops a byte that is no prefix.
 */
#include "daemon/cart/xplorer/peer/firmware.h"

/* A little more than a frame, in which every firmware looks at the cable. */
#define KNOCK_US 22000

/* A helper that was hailed first ends its work. */
#define HELPER_LEAVES_US 120000

#define RECOGNISED_ONLY "Its own tools can flash the stock firmware, Caetla or n00bROM."

static const struct foreign unirom = { "Unirom", RECOGNISED_ONLY, .state = 0x75 };
static const struct foreign xflash = { "X-Flash", RECOGNISED_ONLY, .state = 0xf1 };
const struct foreign xplorer64 = { "Xplorer64", "It is an N64 cart: give the port cart=xplorer64.",
				   .state = 0x36 };

static const struct foreign *const foreigners[] = { &caetla, &n00brom, &unirom, &xflash,
						    &xplorer64 };

/* Those that ignore the prefix, in the order in which they are asked. */
static const struct greeting {
	const struct foreign *foreign;
	int (*greet)(struct link *link);
} greetings[] = {
	{ &n00brom, n00brom_greet },
	{ &caetla, caetla_greet },
};

const struct foreign *foreign_of_porch(uint8_t answer)
{
	for (size_t i = 0; answer && i < ARRAY_SIZE(foreigners); i++)
		if (foreigners[i]->porch == answer)
			return foreigners[i];
	return NULL;
}

void foreign_note_seen(struct link *link, const struct foreign *foreign)
{
	link->firmware_seen = true;
	link->last_seen = foreign;
}

void foreign_adopt(struct link *link, const struct foreign *foreign, bool porch)
{
	/* Only a reset takes a porch away unasked. */
	if (foreign && !porch) {
		link->cart.resets += link->porch;
		link->helper.loaded = false;
	}
	if (foreign && link->helper.work_area->held)
		helper_forget(&link->helper);
	if (!foreign && link->foreign && !link->loader)
		helper_forget(&link->helper);

	if (foreign != link->foreign)
		link->helper.transport = foreign ? &resident_stub_transport : &stock_transport;
	link->foreign = foreign;
	link->porch = porch;
	link->left_running = false;
	if (!foreign)
		return;

	foreign_note_seen(link, foreign);
	link->firmwares = FIRMWARE_FOREIGN;
	link->place = IN_MENU;
	link->loader = link->bound = false;
	link->known = true;
}

/* One damaged bit must not make a stranger of the stock firmware, so the reply has to repeat. */
int foreign_take_state(struct link *link, uint8_t reply)
{
	const bool again = reply == link->last_state;

	link->last_state = reply;
	for (size_t i = 0; again && reply && i < ARRAY_SIZE(foreigners); i++) {
		if (foreigners[i]->state == reply) {
			foreign_adopt(link, foreigners[i], false);
			return true;
		}
	}
	return false;
}

/* Begins the strobe of a state query, and leaves it standing. Returns whether it was taken. */
static int knock(struct link *link)
{
	uint8_t prefix = COMMAND_PREFIX;
	struct xplorer_cycle cycles[] = { cycle_wait(link->knocking ? 0 : PIN_ACK, 0, 0),
					  cycle_data(&prefix, 1, 0), cycle_select(true),
					  cycle_wait(PIN_ACK, PIN_ACK, KNOCK_US) };
	int err;

	link_set_debt(link, DEBT_UNKNOWN);
	err = link_run(link, cycles, ARRAY_SIZE(cycles));
	link->knocking = cycles[2].stage == XPLORER_STAGE_COMPLETE;
	return err == XPLORER_ERR_TIMEOUT ? !link->knocking : err ?: true;
}

/*
 * While another firmware is asked the prefix does not stand, and stock firmware that boots might
 * be missed. So one is asked each time only if it was seen last, and once if none was seen yet.
 */
static bool is_worth_asking(const struct link *link, const struct foreign *foreign, bool first)
{
	if (link->known && !link->foreign)
		return false;
	return link->firmware_seen ? link->last_seen == foreign : first;
}

static int greet_likely(struct link *link, bool first)
{
	bool knocked = false;
	int ret;

	for (size_t i = 0; i < ARRAY_SIZE(greetings); i++) {
		if (!is_worth_asking(link, greetings[i].foreign, first))
			continue;

		if (!knocked) {
			ret = knock(link);
			if (ret)
				return ret < 0 ? ret : false;
			knocked = true;
		}
		ret = greetings[i].greet(link);
		if (ret)
			return ret;
	}
	return false;
}

static int greet_all(struct link *link)
{
	int ret = false;

	for (size_t i = 0; !ret && i < ARRAY_SIZE(greetings); i++)
		ret = greetings[i].greet(link);
	return ret;
}

int foreign_greet(struct link *link, bool first)
{
	int ret = 0;

	if (!link->known || link->porch)
		ret = resident_stub_greet(link, link->porch ? HELPER_LEAVES_US : 0);
	if (ret || (link->porch && link->knocking))
		return ret;

	if (link->foreign == &caetla && !link->knocking)
		return caetla_greet(link);
	return greet_likely(link, first);
}

/* Stock firmware may have the prefix and wait for the rest, but not twice in a row. */
static int may_be_caetla(struct link *link, unsigned int tries)
{
	const struct record *record = link->record;
	int lines;

	if (record->debt != DEBT_FLIGHT || !record->cycles[PREFIX].done ||
	    record->cycles[HEADER].done)
		return false;

	lines = link_run_one(link, cycle_wait(PIN_ACK, PIN_ACK, PROMPT_US));
	return lines == XPLORER_ERR_TIMEOUT ? tries >= 2 : lines ?: true;
}

/* The query has ended in @err, after @tries other failures; a silence, after all the patience. */
int foreign_greet_after(struct link *link, int err, unsigned int tries)
{
	const struct fault fault = link->cart.fault;
	int ret = 0;

	if (err == XPLORER_ERR_NO_CONSOLE && link->cart.timeout_ms > CART_SHORT_TIMEOUT_MS &&
	    !link_is_in_doubt(link))
		ret = greet_all(link);
	else if (err == XPLORER_ERR_TIMEOUT && may_be_caetla(link, tries) > 0)
		ret = link_recover(link) ?: caetla_greet(link);

	link->cart.fault = fault;
	return ret > 0;
}

int foreign_regain(struct link *link, const struct foreign *foreign, uint32_t timeout_ms)
{
	struct cart *cart = &link->cart;
	int err;

	link_lose_contact(link);
	err = link_identify_within(link, MAX(cart->timeout_ms, timeout_ms));

	if (err || link->foreign == foreign)
		return err;
	return fail(&cart->fault, XPLORER_ERR_BUSY, "Try again.",
		    "another firmware answers in place of %s", foreign->name);
}
