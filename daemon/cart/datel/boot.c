// SPDX-License-Identifier: GPL-2.0-or-later
/* Catching the boot handler, giving it the helper, and finding that helper again. */
#include "console/hardware.h"
#include "daemon/cart/datel/datel.h"
#include "daemon/cart/flash/flash.h"
#include "daemon/cart/psx.h"

#include <endian.h>
#include <string.h>

/* Our code answers both. The boot handler stays for the first, and boots on after the other. */
#define KNOCK	 'W'
#define QUESTION 0xd2

#define NOBODY 0xff /* what a PPA reads without a cart */

#define TRIES 8

/* The helper starts in 2 ms, and until then the strobe must rest. */
#define START_MS 20

/* The handler calls the first byte that it loads, so a jump to the porch comes first. */
#define JUMP_SIZE  8
#define IMAGE_BASE (HELPER_BASE - JUMP_SIZE)
#define IMAGE_SIZE (PORCH_BASE + PORCH_ROOM - IMAGE_BASE)

#define CHECKSUM_MASK 0xfff

#define RESET_HINT   "Give the command again, and then reset the console."
#define ADAPTER_HINT "`xplorer doctor` checks the adapter."

void datel_forget(struct datel *datel)
{
	datel->state = 0;
	helper_forget(&datel->helper);
}

static int damaged(struct datel *datel, const char *what)
{
	return fail(&datel->cart.fault, XPLORER_ERR_DAMAGED, ADAPTER_HINT, "the boot handler %s",
		    what);
}

static int make_image(uint8_t image[IMAGE_SIZE])
{
	const uint32_t jump = htole32(PSX_JUMP(PORCH_BASE));
	int sum = 0;

	memset(image, 0, IMAGE_SIZE);
	memcpy(image, &jump, sizeof(jump));
	helper_make_image(&datel_carrier, image + JUMP_SIZE);
	memcpy(image + PORCH_BASE - IMAGE_BASE, psx_datel_porch_image, psx_datel_porch_size);
	for (size_t i = 0; i < IMAGE_SIZE; i++)
		sum += image[i];
	return sum;
}

/* With a wrong address or length, no more bytes can be risked. */
static int send_header(struct datel *datel)
{
	const uint32_t range[] = { htobe32(IMAGE_BASE | UNCACHED), htobe32(IMAGE_SIZE) };
	uint8_t header[1 + sizeof(range)] = { 'X' }, echo[sizeof(header)];
	int ret = 0;

	for (int tries = 0; ret >= 0 && ret != 'W' && tries < TRIES; tries++)
		ret = exchange_byte(&datel->cart, 'B');

	memcpy(header + 1, range, sizeof(range));
	for (size_t at = 0; ret >= 0 && at < sizeof(header); at++) {
		ret = exchange_bytes(&datel->cart, header + at, echo + at, 1, NULL);
		if (!ret && echo[at] != header[at])
			return fail(&datel->cart.fault, XPLORER_ERR_NEEDS_RESET, RESET_HINT,
				    "reset the console: the boot handler %s",
				    at == 1 && echo[at] == 'B' ? "knows no upload command"
							       : "has misheard the command");
	}
	return MIN(ret, 0);
}

/* The echo sees more than 12 bits of sum do. If it is wrong, so is the checksum that we give. */
static int upload(struct datel *datel)
{
	uint8_t image[IMAGE_SIZE], echo[IMAGE_SIZE], tail[4] = { 0 };
	int sum = make_image(image);
	int err = send_header(datel) ?: exchange_bytes(&datel->cart, image, echo, IMAGE_SIZE, NULL);

	if (err)
		return err;
	if (memcmp(image, echo, IMAGE_SIZE) != 0)
		sum += (CHECKSUM_MASK + 1) / 2;

	tail[0] = (sum & CHECKSUM_MASK) >> 8;
	tail[1] = sum;
	err = exchange_bytes(&datel->cart, tail, tail, sizeof(tail), NULL);
	if (err || !memcmp(tail + 2, "OK", 2))
		return err ? err : cart_pause(&datel->cart, START_MS);
	return damaged(datel, !memcmp(tail + 2, "BC", 2) ? "has found a wrong checksum"
							 : "answers neither OK nor BC");
}

static bool is_state(int reply)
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

/* Returns CART_AGAIN unless @byte has got the state. Firmware reboots after a wrong checksum. */
static int hail(struct datel *datel, uint8_t byte, uint32_t ms)
{
	const int reply = exchange_offer(&datel->cart, byte, ms);

	if (reply == XPLORER_ERR_NO_CONSOLE || reply == NOBODY)
		return no_answer(datel, ms);
	if (reply < 0)
		return reply;

	if (is_state(reply)) {
		datel->state = reply;
		return 0;
	}
	if (reply != 'R' || byte != KNOCK)
		return cart_pause(&datel->cart, DATEL_SILENCE_MS) ?: CART_AGAIN;

	datel->cart.resets++;
	datel_forget(datel);
	return upload(datel) ?: CART_AGAIN;
}

static int find(struct datel *datel, uint8_t byte, uint32_t ms)
{
	struct fault damage = { "", "" };
	int ret = CART_AGAIN;

	for (int tries = 0; tries < 2 * TRIES; tries++) {
		ret = hail(datel, byte, ms);
		if (ret == XPLORER_ERR_DAMAGED) {
			damage = datel->cart.fault;
			datel->cart.retries++;
		} else if (ret != CART_AGAIN) {
			break;
		}
		if (cart_is_cancelled(&datel->cart))
			return XPLORER_ERR_CANCELLED;
	}

	if (ret == XPLORER_ERR_NO_CONSOLE && *damage.what)
		return fail(&datel->cart.fault, XPLORER_ERR_DAMAGED, RESET_HINT " " ADAPTER_HINT,
			    "%s", damage.what);
	if (ret != CART_AGAIN)
		return ret;
	return fail(
		&datel->cart.fault, XPLORER_ERR_NEEDS_RESET, RESET_HINT " " ADAPTER_HINT,
		"reset the console: it answers, but neither as the boot handler nor as our helper");
}

int datel_ask(struct datel *datel)
{
	return find(datel, QUESTION, CART_GLANCE_MS);
}

int datel_reach(struct datel *datel, uint32_t ms)
{
	const int err = find(datel, KNOCK, ms);

	if (err || datel->state != DATEL_STATE_BURNING)
		return err;
	return flash_refuse_busy(&datel->cart);
}

int datel_ready(struct datel *datel)
{
	const int err = datel_reach(datel, datel->cart.patience_ms);

	return err || datel->state != DATEL_STATE_BOUND ? err
							: flash_refuse_unfinished(&datel->cart);
}

/* The boot handler has loaded the image already, and the porch calls it again by itself. */
static int install(struct cart *cart, const uint8_t *image __always_unused,
		   uint32_t len __always_unused)
{
	return datel_reach(to_datel(cart), cart->patience_ms);
}

static int enter(struct cart *cart, uint32_t address __always_unused,
		 const uint8_t *code __always_unused, uint32_t len __always_unused)
{
	return datel_ask(to_datel(cart));
}

/* Inside a request any reply can look like a state. */
static int regain(struct cart *cart)
{
	return cart_pause(cart, DATEL_SILENCE_MS) ?: datel_ask(to_datel(cart));
}

const struct helper_carrier datel_carrier = {
	.image = psx_datel_helper_image,
	.image_size = &psx_datel_helper_size,
	.install = install,
	.enter = enter,
	.regain = regain,
};
