// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The PC's half of console/push/: loading it, and finding its pace.
 *
 * The port reads each part in its middle. A pace is used only if a test block also passes when the
 * parts are read a quarter earlier and a quarter later, which leaves margin on both sides.
 */
#include "console/push/protocol.h"
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/psx/psx.h"

/* Beyond this, bursts are about as fast. */
#define MAX_DELAY 4

/* A shorter read does not pay for borrowing more RAM. */
#define MIN_READ KIB(16)

#define TEST_SIZE 256

/* In a row, after which the pace is lowered. */
#define MAX_FAILURES 3

/* Where a part is read, in quarters of its length. */
enum {
	EARLY = 1,
	MIDDLE = 2,
	LATE = 3,
	QUARTERS = 4,
};

_Static_assert(MAX_BLOCK <= PUSH_MAX_BYTES, "a block must fit the argument");

static uint32_t cycles_to_ns(uint32_t cycles)
{
	return cycles * NS_PER_S / CONSOLE_HZ;
}

static struct form form_at(const struct push *push, uint32_t quarter)
{
	return (struct form){
		.pushed = true,
		.push_delay = push->delay,
		.pause_ns = cycles_to_ns(PUSH_PART_CYCLES(push->delay)) * quarter / QUARTERS,
		.byte_ns = cycles_to_ns(PUSH_BYTE_CYCLES(push->delay)),
	};
}

struct form push_form(const struct helper *helper)
{
	return form_at(&helper->push, MIDDLE);
}

bool push_is_possible(const struct helper *helper)
{
	return port_follows_clock(helper->cart->port) && !port_exchanges(helper->cart->port) &&
	       !helper->owns_console && helper->push.delay <= MAX_DELAY;
}

bool push_is_loaded(const struct helper *helper)
{
	return helper->routine == psx_push_image && push_is_possible(helper);
}

bool push_is_ready(const struct helper *helper)
{
	return push_is_loaded(helper) && helper->push.calibrated;
}

/* Takes the next step in loading it for a read of @len bytes: CART_AGAIN, or 0 if none is left. */
int push_load(struct helper *helper, uint32_t len)
{
	int err;

	if (len < MIN_READ || helper->cart->acknowledged || !push_is_possible(helper) ||
	    push_is_loaded(helper))
		return 0;

	if (!helper->transport->install &&
	    HELPER_AREA + helper->work_area->held < ROUTINE_BASE + psx_push_size) {
		err = work_area_extend(helper, ROUTINE_BASE + psx_push_size);
		if (err)
			return err;
		return CART_AGAIN;
	}

	helper->routine = NULL;
	err = send_all(helper, ROUTINE_BASE, psx_push_image, psx_push_size);
	if (err)
		return err;

	helper->routine = psx_push_image;
	return CART_AGAIN;
}

static void lower_pace(struct push *push)
{
	*push = (struct push){ .delay = push->delay + 1 };
}

static int test(struct helper *helper, uint32_t quarter, bool *accepted)
{
	uint8_t bytes[TEST_SIZE];
	struct request request = { .action = HELPER_READ,
				   .address = HELPER_BASE,
				   .len = TEST_SIZE,
				   .form = form_at(&helper->push, quarter),
				   .reply = bytes,
				   .reply_len = TEST_SIZE };
	const int err = request_run(helper, &request);

	*accepted = request.accepted;
	return err;
}

/* Tries one pace: CART_AGAIN, or 0 if there was none left to try. */
int push_calibrate(struct helper *helper)
{
	bool accepted;
	int err;

	if (helper->push.calibrated)
		return 0;

	err = test(helper, EARLY, &accepted);
	if (!err)
		err = test(helper, LATE, &accepted);
	if (err && !accepted)
		return speed_recover_unheard(helper, err);

	if (!err)
		helper->push.calibrated = true;
	else if (err == XPLORER_ERR_TIMEOUT || err == XPLORER_ERR_DAMAGED)
		lower_pace(&helper->push);
	else
		return err;
	return CART_AGAIN;
}

/* @err is how a pushed block has ended. */
void push_account(struct push *push, int err)
{
	if (!err)
		push->failures = 0;
	else
		push->failures++;

	if (push->failures == MAX_FAILURES)
		lower_pace(push);
}
