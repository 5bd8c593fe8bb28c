// SPDX-License-Identifier: GPL-2.0-or-later
/* Catching the boot handler, giving it the helper, and finding that helper again. */
#include "console/hardware.h"
#include "daemon/cart/datel/datel.h"
#include "daemon/cart/flash/flash.h"
#include "daemon/cart/psx/psx.h"

#include <endian.h>
#include <string.h>

/* Our code answers both with its state. The boot handler stays only for the first. */
#define GREETING 'W'
#define QUESTION 0xd2

#define UPLOAD_COMMAND 'X'

#define TRIES 8

/* The helper starts in 2 ms, and until then the strobe must rest. */
#define START_MS 20

/* The handler calls the first byte that it loads, so a jump to the resident stub comes first. */
#define JUMP_SIZE  8
#define IMAGE_BASE (HELPER_BASE - JUMP_SIZE)
#define IMAGE_SIZE (RESIDENT_STUB_BASE + RESIDENT_STUB_ROOM - IMAGE_BASE)

#define CHECKSUM_MASK 0xfff

#define RESET_HINT "Give the command again, and then reset the console."

void datel_forget(struct datel *datel)
{
	datel->state = 0;
	helper_forget(&datel->helper);
}

/* Returns the sum of its bytes. */
static uint32_t make_image(uint8_t image[IMAGE_SIZE])
{
	const uint32_t jump = htole32(PSX_JUMP(RESIDENT_STUB_BASE));
	uint32_t sum = 0;

	memset(image, 0, IMAGE_SIZE);
	memcpy(image, &jump, sizeof(jump));
	helper_make_image(&datel_transport, image + JUMP_SIZE);
	memcpy(image + RESIDENT_STUB_BASE - IMAGE_BASE, psx_datel_resident_stub_image,
	       psx_datel_resident_stub_size);
	for (size_t i = 0; i < IMAGE_SIZE; i++)
		sum += image[i];
	return sum;
}

static int fail_header(struct datel *datel, const char *what)
{
	return fail(&datel->cart.fault, XPLORER_ERR_NEEDS_RESET, RESET_HINT,
		    "reset the console: the boot handler %s", what);
}

/*
 * Ends the greeting, whose W has been answered. After a damaged byte a handler may want the W
 * again. Caetla's copy answers even a damaged B with W, and shows only at the command that it still
 * waits.
 */
static int send_command(struct datel *datel)
{
	uint8_t reply;
	int err;

	for (int tries = 0; tries < TRIES; tries++) {
		if (tries) {
			err = exchange_byte(&datel->cart, GREETING, NULL);
			if (err)
				return err;
		}

		err = exchange_byte(&datel->cart, 'B', &reply);
		if (err)
			return err;
		if (reply != 'W')
			continue;

		err = exchange_byte(&datel->cart, UPLOAD_COMMAND, &reply);
		if (err)
			return err;
		if (reply == UPLOAD_COMMAND)
			return 0;
		if (reply != 'R')
			break;
	}
	return fail_header(datel, "has misheard the command");
}

/* After a wrong echo nothing more is sent: the data would go to a wrong address. */
static int send_range(struct datel *datel)
{
	const uint32_t range[] = { htobe32(IMAGE_BASE | UNCACHED), htobe32(IMAGE_SIZE) };
	uint8_t bytes[sizeof(range)], echo;
	int err;

	memcpy(bytes, range, sizeof(range));
	for (size_t at = 0; at < sizeof(range); at++) {
		err = exchange_byte(&datel->cart, bytes[at], &echo);
		if (err)
			return err;

		/* That is the start of BX, "bad command". */
		if (at == 0 && echo == 'B')
			return fail_header(datel, "knows no upload command");
		if (echo != bytes[at])
			return fail_header(datel, "has misheard the command");
	}
	return 0;
}

static int send_sum(struct datel *datel, uint32_t sum)
{
	uint8_t trailer[4] = { (sum & CHECKSUM_MASK) >> 8, sum };
	const uint8_t *verdict = trailer + 2;
	int err;

	err = exchange_bytes(&datel->cart, trailer, trailer, sizeof(trailer), NULL);
	if (err)
		return err;
	if (!memcmp(verdict, "OK", 2))
		return 0;

	return fail(&datel->cart.fault, XPLORER_ERR_DAMAGED, ADAPTER_HINT, "the boot handler %s",
		    memcmp(verdict, "BC", 2) ? "answers neither OK nor BC"
					     : "has found a wrong checksum");
}

static int upload(struct datel *datel)
{
	uint8_t image[IMAGE_SIZE], echo[IMAGE_SIZE];
	uint32_t sum = make_image(image);
	int err;

	err = send_command(datel);
	if (err)
		return err;

	err = send_range(datel);
	if (err)
		return err;

	err = exchange_bytes(&datel->cart, image, echo, IMAGE_SIZE, NULL);
	if (err)
		return err;

	/* The 12-bit sum could miss damage that the echo shows. A wrong sum prevents the call. */
	if (memcmp(image, echo, IMAGE_SIZE) != 0)
		sum += (CHECKSUM_MASK + 1) / 2;

	err = send_sum(datel, sum);
	if (err)
		return err;
	return cart_pause(&datel->cart, START_MS);
}

static bool is_state(uint8_t reply)
{
	return reply == DATEL_STATE_IDLE || reply == DATEL_STATE_PAR3 ||
	       reply == DATEL_STATE_BOUND || reply == DATEL_STATE_BURNING;
}

static int no_answer(struct datel *datel, uint32_t ms)
{
	datel_forget(datel);
	return fail(&datel->cart.fault, XPLORER_ERR_NO_CONSOLE,
		    "A Datel cart listens only while it boots. " RESET_HINT,
		    "no answer from the console in %.2g s", ms / 1000.0);
}

/* Offers @byte once. If the boot handler answers, it gets the helper, which the next try finds. */
static int try_find(struct datel *datel, uint8_t byte, uint32_t ms, bool *found)
{
	uint8_t reply;
	int err;

	*found = false;
	err = exchange_offer(&datel->cart, byte, ms, &reply);
	if (err == XPLORER_ERR_NO_CONSOLE)
		return no_answer(datel, ms);
	if (err)
		return err;
	if (reply == EXCHANGE_UNDRIVEN)
		return no_answer(datel, ms);

	if (is_state(reply)) {
		datel->state = reply;
		*found = true;
		return 0;
	}

	/* The helper may be inside a request, which it drops after a silence. */
	if (reply != 'R' || byte != GREETING)
		return cart_pause(&datel->cart, DATEL_SILENCE_MS);

	datel->cart.resets++;
	datel_forget(datel);
	return upload(datel);
}

/* After a wrong checksum newer firmware reboots, and so gives the upload another try. */
static int find(struct datel *datel, uint8_t byte, uint32_t ms)
{
	struct fault damage = { "", "" };
	bool found;
	int err;

	for (int tries = 0; tries < 2 * TRIES; tries++) {
		err = try_find(datel, byte, ms, &found);
		if (err == XPLORER_ERR_DAMAGED) {
			damage = datel->cart.fault;
			datel->cart.retries++;
		} else if (err == XPLORER_ERR_NO_CONSOLE && *damage.what) {
			break;
		} else if (err || found) {
			return err;
		}
		if (cart_is_cancelled(&datel->cart))
			return XPLORER_ERR_CANCELLED;
	}

	if (err)
		return fail(&datel->cart.fault, XPLORER_ERR_DAMAGED, RESET_HINT " " ADAPTER_HINT,
			    "%s", damage.what);
	return fail(
		&datel->cart.fault, XPLORER_ERR_NEEDS_RESET, RESET_HINT " " ADAPTER_HINT,
		"reset the console: it answers, but neither as the boot handler nor as our helper");
}

int datel_ask(struct datel *datel)
{
	return find(datel, QUESTION, CART_SHORT_TIMEOUT_MS);
}

int datel_reach(struct datel *datel, uint32_t ms)
{
	int err;

	err = find(datel, GREETING, ms);
	if (err)
		return err;

	/* A W that stayed in the adapter could stop the next boot in the handler. */
	err = exchange_byte(&datel->cart, QUESTION, NULL);
	if (err)
		return err;

	if (datel->state == DATEL_STATE_BURNING)
		return flash_refuse_busy(&datel->cart);
	return 0;
}

int datel_ready(struct datel *datel)
{
	const int err = datel_reach(datel, datel->cart.timeout_ms);

	if (err)
		return err;
	if (datel->state == DATEL_STATE_BOUND)
		return flash_refuse_unfinished(&datel->cart);
	return 0;
}

/* The boot handler has loaded the image already, and the resident stub calls it again by itself. */
static int install(struct cart *cart, const uint8_t *image __always_unused,
		   uint32_t len __always_unused)
{
	return datel_reach(to_datel(cart), cart->timeout_ms);
}

static int enter(struct cart *cart, uint32_t address __always_unused,
		 const uint8_t *code __always_unused, uint32_t len __always_unused)
{
	return datel_ask(to_datel(cart));
}

/* Inside a request any reply can look like a state, so first let the helper drop it. */
static int regain(struct cart *cart)
{
	const int err = cart_pause(cart, DATEL_SILENCE_MS);

	if (err)
		return err;
	return datel_ask(to_datel(cart));
}

const struct helper_transport datel_transport = {
	.image = psx_datel_helper_image,
	.image_size = &psx_datel_helper_size,
	.install = install,
	.enter = enter,
	.regain = regain,
};
