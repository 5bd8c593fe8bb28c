// SPDX-License-Identifier: GPL-2.0-or-later
/* Getting the helper onto the console, and getting it to listen again after anything else. */
#include "console/hardware.h"
#include "daemon/base/log.h"
#include "daemon/cart/helper/inside.h"

#include <endian.h>
#include <string.h>

/* Enough to come down from the largest block and the fastest rung. */
#define MAX_FAILURES 32
#define MAX_NO_SHOWS 4

/* What is sent again for each call: as little as possible, since a plain sum guards it. */
#define ENTRY_SIZE 4

/* The sizes from which it wins even if the borrowed RAM is not clear. */
bool helper_pays(enum cart_access access, uint64_t len, uint32_t flags)
{
	if (access == CART_LOAD)
		return len >= KIB(4);
	return len >= (access == CART_READ && !(flags & XPLORER_READ_CHANGED) ? KIB(64) : KIB(32));
}

/* The hash is as in check_image of console/helper/start.S. */
void helper_make_image(const struct helper_transport *carrier, uint8_t *image)
{
	const uint32_t size = *carrier->image_size;
	uint32_t hash = 0, word, at;

	memcpy(image, carrier->image, size);
	for (at = 0; at < size - sizeof(word); at += sizeof(word)) {
		memcpy(&word, image + at, sizeof(word));
		hash += le32toh(word);
		hash += hash << 10;
		hash ^= hash >> 6;
	}
	hash = htole32(hash);
	memcpy(image + at, &hash, sizeof(hash));
}

static int upload(struct helper *helper)
{
	const uint32_t size = *helper->carrier->image_size, head = HELPER_UNCHECKED_SIZE;
	uint8_t image[HELPER_ROOM];
	int err;

	helper_make_image(helper->carrier, image);
	if (helper->carrier->install)
		err = helper->carrier->install(helper->cart, image, size);
	else
		err = loan_write_plainly(helper, HELPER_BASE + head, image + head, size - head)
			      ?: loan_write_surely(helper, HELPER_BASE, image, head);

	helper->loaded = !err;
	helper->routine = NULL;
	pace_reset(helper);
	return err;
}

/* What follows a failure: CART_AGAIN, with a console that answers, or the error to report. */
int presence_recover(struct helper *helper, int err)
{
	struct cart *cart = helper->cart;
	const struct fault first = cart->fault;
	int ret;

	if (err != XPLORER_ERR_DAMAGED && err != XPLORER_ERR_TIMEOUT)
		return err;
	if (++helper->failures == MAX_FAILURES) {
		pace_reset(helper);
		return fail(&cart->fault, err, first.next, "%s; gave up after %u tries", first.what,
			    MAX_FAILURES);
	}

	ret = helper->listening ? 0 : helper->carrier->regain(cart);
	if (ret == XPLORER_ERR_NO_CONSOLE) {
		cart->fault = first;
		return XPLORER_ERR_TIMEOUT;
	}
	if (ret)
		return ret;

	log_line(LOG_INFO, port_name(cart->port), "trying again: %s", first.what);
	cart->retries++;
	return CART_AGAIN;
}

/* Returns 0 if the helper listens, or CART_AGAIN, after which it may have to be loaded anew. */
int presence_enter(struct helper *helper)
{
	const uint32_t uncached_base = HELPER_BASE | UNCACHED;
	int err;

	if (helper->listening)
		return 0;

	err = loan_check(helper);
	if (err || !helper->loaded)
		return err ? err : CART_AGAIN;

	err = helper->carrier->enter(helper->cart, uncached_base, helper->carrier->image,
				     ENTRY_SIZE);
	if (err)
		return presence_recover(helper, err);

	/* An image that fails its hash returns without a word. */
	err = request_await_greeting(helper);
	helper->no_shows = err ? helper->no_shows + 1 : 0;
	helper->loaded = helper->no_shows % 2 || !err;
	return err ? presence_recover(helper, err) : 0;
}

static int load(struct helper *helper)
{
	if (helper->no_shows < MAX_NO_SHOWS)
		return upload(helper) ?: CART_AGAIN;

	helper->no_shows = 0;
	return fail(&helper->cart->fault, XPLORER_ERR_UNSUPPORTED,
		    "Use --method stock. " DOCTOR_HINT,
		    "the helper does not start on this console");
}

int helper_prepare(struct helper *helper)
{
	if (helper->loaded)
		return 0;
	return loan_extend(helper, HELPER_BASE + *helper->carrier->image_size) ?: load(helper);
}

int helper_move_in(struct helper *helper)
{
	int ret;

	helper->owner = true;
	do
		ret = helper->loaded ? presence_enter(helper) : load(helper);
	while (ret == CART_AGAIN);
	return ret;
}

int helper_jump(struct helper *helper, uint32_t address)
{
	struct request request = { HELPER_JUMP, .address = address };
	const int err = request_run(helper, &request);

	helper->listening = false;
	return err == XPLORER_ERR_DAMAGED || err == XPLORER_ERR_TIMEOUT ? 0 : err;
}
