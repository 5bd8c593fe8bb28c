// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's half of console/resident/stub-xplorer.S, and with it the helper's carrier under foreign
 * firmware. */
#include "console/resident/stub-xplorer.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/peer/firmware.h"

#include <string.h>

/* A round of its loop takes 2 us, and the lines may need far longer. */
#define ANSWER_NS 100000
#define ASKINGS	  3

#define IMAGE_SIZE (RESIDENT_STUB_BASE + RESIDENT_STUB_ROOM - HELPER_BASE)

/* Returns the nibble once it is the porch's or has /ACK, or when the time is up; or an error. */
static int await_idle(struct link *link, uint32_t timeout_us)
{
	const uint64_t deadline = port_now_ns(link->cart.port) + timeout_us * NS_PER_US;
	int lines = link_look(link);

	while (lines >= 0 && lines != RESIDENT_STUB_IDLE && !(lines & PIN_ACK) &&
	       port_now_ns(link->cart.port) < deadline)
		lines = link_run_one(link, cycle_pause(2 * ANSWER_NS)) ?: link_look(link);
	return lines;
}

/* Only the data lines move, and only if the status lines are as a porch leaves them. */
int resident_stub_greet(struct link *link, uint32_t timeout_us)
{
	const struct foreign *foreign = NULL;
	int ret = await_idle(link, timeout_us);

	if (ret != RESIDENT_STUB_IDLE)
		return MIN(ret, 0);

	for (int tries = 0; !foreign && tries < ASKINGS; tries++) {
		uint8_t asked[] = { RESIDENT_STUB_ASK, COMMAND_PREFIX, RESIDENT_STUB_ASK,
				    COMMAND_PREFIX };

		ret = link_run_one(link, cycle_data(asked, sizeof(asked), ANSWER_NS));
		if (ret)
			return ret;
		if (asked[0] == asked[2] && asked[1] == RESIDENT_STUB_IDLE)
			foreign = foreign_of_porch(asked[0]);
	}
	if (!foreign)
		return false;

	link_stop_knocking(link);
	foreign_adopt(link, foreign, true);
	return true;
}

static int order(struct link *link, uint8_t byte)
{
	struct xplorer_cycle cycles[] = { cycle_data(&byte, 1, ANSWER_NS), cycle_select(true),
					  cycle_wait(PINS_ALL, 0, PROMPT_US) };
	const int err = link_run(link, cycles, ARRAY_SIZE(cycles));
	const int ret = link_run_one(link, cycle_select(false));

	link->known = false;
	if (err != XPLORER_ERR_TIMEOUT)
		return err ? err : ret;
	return fail(&link->cart.fault, err, CUT_OFF_HINT, "the console stopped answering");
}

int resident_stub_leave(struct link *link)
{
	unsigned int tries = 0;
	int err;

	do {
		err = link_ready(link);
		if (err || !link->porch)
			return err;
		err = order(link, RESIDENT_STUB_LEAVE);
	} while (err == XPLORER_ERR_TIMEOUT && ++tries < TRIES);

	if (!err) {
		link->porch = false;
		foreign_adopt(link, link->foreign, false);
	}
	return err;
}

/* A porch that is there has its helper, too. */
static int install(struct cart *cart, const uint8_t *helper, uint32_t len)
{
	struct link *link = to_link(cart);
	uint8_t image[IMAGE_SIZE] = { 0 };
	const int err = link_ready(link);

	if (err || link->porch)
		return err;
	if (!link->foreign)
		return fail(&cart->fault, XPLORER_ERR_BUSY, "Try again.",
			    "the cart has another firmware than a moment ago");
	if (!link->foreign->enter)
		return foreign_cannot(link, "run our code");

	memcpy(image, helper, len);
	memcpy(image + RESIDENT_STUB_BASE - HELPER_BASE, psx_resident_stub_image,
	       psx_resident_stub_size);
	image[IMAGE_SIZE - sizeof(uint32_t)] = link->foreign->porch;
	return link->foreign->enter(link, image, sizeof(image));
}

static int enter(struct cart *cart, uint32_t address __always_unused,
		 const uint8_t *code __always_unused, uint32_t len __always_unused)
{
	struct link *link = to_link(cart);
	const int err = link_ready(link);

	if (err)
		return err;
	if (!link->porch)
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
	.regain = carrier_regain,
};
