// SPDX-License-Identifier: GPL-2.0-or-later
/* Getting the helper onto the console, and getting it to listen again after anything else. */
#include "console/hardware.h"
#include "daemon/cart/common/retry.h"
#include "daemon/cart/helper/inside.h"
#include "formats/bytes.h"

#include <string.h>

/* Enough to come down from the largest block and the fastest level. */
#define MAX_FAILURES	  32
#define MAX_FAILED_STARTS 4

/* What is sent again for each call: as little as possible, since a plain sum guards it. */
#define ENTRY_SIZE 4

/* The hash is as in check_image of console/helper/start.S. */
void helper_make_image(const struct helper_transport *transport, uint8_t *image)
{
	const uint32_t hashed = *transport->image_size - sizeof(uint32_t);

	memcpy(image, transport->image, hashed);
	bytes_put_le(image + hashed, sizeof(uint32_t), checker_hash(0, image, hashed));
}

/* The image's hash does not cover its head, so the head is read back. */
static int write_image(struct helper *helper, const uint8_t *image, uint32_t size)
{
	const uint32_t head = HELPER_UNCHECKED_SIZE;
	const int err = work_area_write(helper, HELPER_BASE + head, image + head, size - head);

	if (err)
		return err;
	return work_area_write_verified(helper, HELPER_BASE, image, head);
}

static int upload(struct helper *helper)
{
	struct helper_transport chosen = *helper->transport;
	uint8_t image[HELPER_ROOM];
	uint32_t size;
	int err;

	if (helper->owns_console && chosen.run_image) {
		chosen.image = chosen.run_image;
		chosen.image_size = chosen.run_image_size;
	}
	size = *chosen.image_size;
	helper_make_image(&chosen, image);
	if (helper->transport->install)
		err = helper->transport->install(helper->cart, image, size);
	else
		err = write_image(helper, image, size);

	helper->loaded = !err;
	helper->routine = NULL;
	speed_reset(helper);
	packer_reset(helper);
	return err;
}

/* A console that has fallen silent is reported by the failure that came first. */
static int resync(struct cart *cart, int err, unsigned int tries __always_unused)
{
	const struct fault cause = cart->fault;

	if (cart->helper->listening)
		return 0;

	err = cart->helper->transport->regain(cart);
	if (err != XPLORER_ERR_NO_CONSOLE)
		return err;

	cart->fault = cause;
	return XPLORER_ERR_TIMEOUT;
}

/* What follows a failure: CART_AGAIN, with a console that answers, or the error to report. */
int helper_retry(struct helper *helper, int err)
{
	static const struct retry_limits limits = { MAX_FAILURES, resync };
	unsigned int tries;

	if (err != XPLORER_ERR_DAMAGED && err != XPLORER_ERR_TIMEOUT)
		return err;

	tries = ++helper->failures;
	if (tries == MAX_FAILURES)
		speed_reset(helper);
	return cart_retry(helper->cart, &limits, err, tries);
}

/* Returns 0 if the helper listens, or CART_AGAIN, after which it may have to be loaded anew. */
int helper_enter(struct helper *helper)
{
	const uint32_t uncached_base = HELPER_BASE | UNCACHED;
	int err;

	if (helper->listening)
		return 0;

	err = work_area_check(helper);
	if (err)
		return err;
	if (!helper->loaded)
		return CART_AGAIN;

	helper->checker.loaded = 0;
	err = helper->transport->enter(helper->cart, uncached_base, helper->transport->image,
				       ENTRY_SIZE);
	if (err)
		return helper_retry(helper, err);

	/* An image that fails its hash returns without a word. */
	err = request_await_greeting(helper);
	if (!err) {
		helper->failed_starts = 0;
		helper->loaded = true;
		return 0;
	}

	/* The call may have been damaged, or the image. So every second failure uploads it anew. */
	helper->failed_starts++;
	helper->cart->line.damaged_writes++;
	helper->loaded = helper->failed_starts % 2 == 1;
	return helper_retry(helper, err);
}

static int load(struct helper *helper)
{
	int err;

	if (helper->failed_starts >= MAX_FAILED_STARTS) {
		helper->failed_starts = 0;
		return fail(&helper->cart->fault, XPLORER_ERR_UNSUPPORTED,
			    "Use --method stock. " DOCTOR_HINT,
			    "the helper does not start on this console");
	}

	err = upload(helper);
	if (err)
		return err;
	return CART_AGAIN;
}

int helper_prepare(struct helper *helper)
{
	int err;

	if (helper->loaded)
		return 0;

	err = work_area_extend(helper, HELPER_BASE + *helper->transport->image_size);
	if (err)
		return err;
	return load(helper);
}

int helper_take_over(struct helper *helper)
{
	int ret;

	helper->owns_console = true;
	do {
		if (helper->loaded)
			ret = helper_enter(helper);
		else
			ret = load(helper);
	} while (ret == CART_AGAIN);
	return ret;
}

int helper_jump(struct helper *helper, uint32_t address)
{
	struct request request = { HELPER_JUMP, .address = address };
	const int err = request_run(helper, &request);

	helper->listening = false;
	if (err == XPLORER_ERR_DAMAGED || err == XPLORER_ERR_TIMEOUT)
		return 0;
	return err;
}
