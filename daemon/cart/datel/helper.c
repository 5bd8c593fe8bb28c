// SPDX-License-Identifier: GPL-2.0-or-later
/* The helper's two ways onto a Datel cart's console, and the change from the one to the other. */
#include "console/hardware.h"
#include "daemon/cart/datel/datel.h"
#include "daemon/cart/psx/psx.h"

#include <string.h>

#define TAKEOVER_TRIES 4

_Static_assert(HELPER_BASE + DATEL_IMAGE_SIZE + UNCACHED == CALL_BASE,
	       "the takeover's code follows the image");

/* A console that answers otherwise has been reset, and is in a game by now. */
static int expect_standalone(struct datel *datel, int err)
{
	if (err || !datel_has_link(datel))
		return err;
	return fail(&datel->cart.fault, XPLORER_ERR_NO_CONSOLE, "Give the command again.",
		    "the helper has left the console");
}

/* The image is there already, and the resident stub calls it again by itself. */
static int install_standalone(struct cart *cart, const uint8_t *image __always_unused,
			      uint32_t len __always_unused)
{
	return expect_standalone(to_datel(cart), datel_reach(to_datel(cart)));
}

static int enter_standalone(struct cart *cart, uint32_t address __always_unused,
			    const uint8_t *code __always_unused, uint32_t len __always_unused)
{
	return expect_standalone(to_datel(cart), datel_ask(to_datel(cart)));
}

/* Inside a request any reply can look like a state, so first let the helper drop it. */
static int regain(struct cart *cart)
{
	const int err = cart_pause(cart, DATEL_SILENCE_MS);

	if (err)
		return err;
	return datel_ask(to_datel(cart));
}

const struct helper_transport datel_standalone_transport = {
	.image = psx_datel_helper_image,
	.image_size = &psx_datel_helper_size,
	.install = install_standalone,
	.enter = enter_standalone,
	.regain = regain,
};

int datel_read_standalone(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
			  uint32_t flags)
{
	return helper_read_standalone(cart->helper, address, buf, len, flags);
}

/* A guest that has started after all leaves at the next prefix, so the call may be repeated. */
static int enter_guest(struct cart *cart, uint32_t address, const uint8_t *code __always_unused,
		       uint32_t len __always_unused)
{
	return datel_link_call(cart, address);
}

const struct helper_transport datel_guest_transport = {
	.image = psx_datel_guest_helper_image,
	.image_size = &psx_datel_guest_helper_size,
	.read = datel_link_read,
	.write = datel_link_write,
	.enter = enter_guest,
	.regain = regain,
};

int datel_restore_ram(struct datel *datel)
{
	int ret;

	do
		ret = helper_restore_ram(&datel->helper);
	while (ret == CART_AGAIN);
	return ret;
}

static int send_standalone(struct datel *datel)
{
	uint8_t image[DATEL_IMAGE_SIZE + CALL_ROOM];
	int err;

	err = datel_link_freeze(&datel->cart, true);
	if (err)
		return err;

	helper_forget(&datel->helper);
	datel->has_no_program = true;
	datel_make_image(image);
	memcpy(image + DATEL_IMAGE_SIZE, psx_datel_takeover_image, psx_datel_takeover_size);
	return cart_write_by(&datel->cart, datel_link_write, HELPER_BASE, image,
			     DATEL_IMAGE_SIZE + psx_datel_takeover_size);
}

/* An error of the call proves nothing. Only who answers afterwards tells whether it was made. */
int datel_take_over(struct datel *datel)
{
	struct cart *cart = &datel->cart;
	int err;

	err = send_standalone(datel);
	if (err)
		return err;

	for (int tries = 0; tries < TAKEOVER_TRIES; tries++) {
		datel_link_call(cart, CALL_BASE);
		err = cart_pause(cart, DATEL_START_MS);
		if (err)
			return err;

		err = datel_ask(datel);
		if (err || !datel_has_link(datel))
			return err;
	}
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, ADAPTER_HINT,
		    "the running program does not make way for the helper");
}
