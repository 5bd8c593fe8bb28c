// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's half of console/resident/stub-xplorer.S, which calls the helper under other firmware. */
#include "console/resident/stub-xplorer.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/peer/peer.h"

#include <string.h>

/* A round of its loop takes 2 us, and the lines may need far longer. */
#define ANSWER_NS 100000
#define ASKINGS	  3

#define IMAGE_SIZE (RESIDENT_STUB_BASE + RESIDENT_STUB_ROOM - HELPER_BASE)

/* Waits until the status *@lines are the idle stub's or have /ACK, or until the time is up. */
static int await_idle(struct link *link, uint32_t timeout_us, uint8_t *lines)
{
	const uint64_t deadline = port_now_ns(link->cart.port) + timeout_us * NS_PER_US;
	int err;

	for (;;) {
		err = link_look(link, lines);
		if (err || *lines == RESIDENT_STUB_IDLE || *lines & PIN_ACK)
			return err;
		if (port_now_ns(link->cart.port) >= deadline)
			return 0;

		err = link_run_one(link, cycle_pause(2 * ANSWER_NS));
		if (err)
			return err;
	}
}

static const struct firmware *find_caller(const struct link *link, uint8_t stub_id)
{
	const struct firmware *firmware;

	for_each_firmware(firmware, link)
		if (firmware->stub_id && firmware->stub_id == stub_id)
			return firmware;
	return NULL;
}

/* Only the data lines move, and only if the status lines are as the stub leaves them. */
int resident_stub_probe(struct link *link, uint32_t timeout_us, bool *found)
{
	const struct firmware *caller = NULL;
	uint8_t lines;
	int err;

	*found = false;
	err = await_idle(link, timeout_us, &lines);
	if (err || lines != RESIDENT_STUB_IDLE)
		return err;

	for (int tries = 0; !caller && tries < ASKINGS; tries++) {
		uint8_t asked[] = { RESIDENT_STUB_ASK, COMMAND_PREFIX, RESIDENT_STUB_ASK,
				    COMMAND_PREFIX };

		err = link_run_one(link, cycle_data(asked, sizeof(asked), ANSWER_NS));
		if (err)
			return err;
		if (asked[0] == asked[2] && asked[1] == RESIDENT_STUB_IDLE)
			caller = find_caller(link, asked[0]);
	}
	if (!caller)
		return 0;

	link_withdraw_prefix(link);
	firmware_adopt(link, caller, PEER_STUB);
	*found = true;
	return 0;
}

static int order(struct link *link, uint8_t byte)
{
	struct xplorer_cycle cycles[] = { cycle_data(&byte, 1, ANSWER_NS), cycle_select(true),
					  cycle_wait(PINS_ALL, 0, PROMPT_US) };
	const int err = link_run(link, cycles, ARRAY_SIZE(cycles));
	const int release_err = link_run_one(link, cycle_select(false));

	link->known = false;
	if (err == XPLORER_ERR_TIMEOUT)
		return fail(&link->cart.fault, err, CUT_OFF_HINT, "the console stopped answering");
	if (err)
		return err;
	return release_err;
}

int resident_stub_leave(struct link *link)
{
	unsigned int tries = 0;
	int err;

	do {
		err = link_ready(link);
		if (err || link->peer != PEER_STUB)
			return err;
		err = order(link, RESIDENT_STUB_LEAVE);
	} while (err == XPLORER_ERR_TIMEOUT && ++tries < TRIES);

	if (!err) {
		/* It was asked to leave, so this is no sign of a reset. */
		link->peer = PEER_FIRMWARE;
		firmware_adopt(link, link->firmware, PEER_FIRMWARE);
	}
	return err;
}

/* A stub that is there has the helper, too. */
static int install(struct cart *cart, const uint8_t *helper, uint32_t len)
{
	struct link *link = to_link(cart);
	uint8_t image[IMAGE_SIZE] = { 0 };
	const int err = link_ready(link);

	if (err || link->peer == PEER_STUB)
		return err;
	if (link->firmware->ops->transport != &resident_stub_transport)
		return fail(&cart->fault, XPLORER_ERR_BUSY, "Try again.",
			    "the cart has another firmware than a moment ago");
	if (!link->firmware->enter)
		return firmware_cannot(link, "run our code");

	memcpy(image, helper, len);
	memcpy(image + RESIDENT_STUB_BASE - HELPER_BASE, psx_resident_stub_image,
	       psx_resident_stub_size);
	image[IMAGE_SIZE - sizeof(uint32_t)] = link->firmware->stub_id;
	return link->firmware->enter(link, image, sizeof(image));
}

static int enter(struct cart *cart, uint32_t address __always_unused,
		 const uint8_t *code __always_unused, uint32_t len __always_unused)
{
	struct link *link = to_link(cart);
	const int err = link_ready(link);

	if (err)
		return err;
	if (link->peer != PEER_STUB)
		return fail(&cart->fault, XPLORER_ERR_TIMEOUT, "Try again.",
			    "the console was reset");

	*link->helper_runs = true;
	return order(link, RESIDENT_STUB_CALL);
}

const struct helper_transport resident_stub_transport = {
	.image = psx_helper_image,
	.image_size = &psx_helper_size,
	.install = install,
	.enter = enter,
	.regain = link_regain,
};
