// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A Datel cart's flash. The older boards have two areas with a gap between them. A PAR3 shows one
 * half of its chip at a time, as psx-spx's notes, Unirom's flasher and PS1CheatRomEditor have it.
 * The helper calls the flasher.
 */
#include "daemon/cart/datel/datel.h"
#include "daemon/cart/flash/psx.h"
#include "daemon/cart/psx/psx.h"

#include <endian.h>

/* Between two questions to the flasher. */
#define POLL_MS 20

static const struct flash_board board = {
	.name = "datel",
	.banks = { { .address = 0xbf000000 }, { .address = 0xbf040000 } },
	.bank_count = 2,
	.second_bank = 1,
};

#define PAR3_HALF(latch)                           \
	{ 0xbf000000, DATEL_PAR3_BANK, latch },    \
	{                                          \
		0xbf020000, DATEL_PAR3_BANK, latch \
	}

/* It has a name of its own, since firmware for the older boards looks for the strobe elsewhere. */
static const struct flash_board par3_board = {
	.name = "par3",
	.banks = { PAR3_HALF(DATEL_PAR3_FIRST_HALF), PAR3_HALF(DATEL_PAR3_SECOND_HALF) },
	.bank_count = 4,
	.second_bank = 2,
};

/* Its firmware runs from the half that it has chosen, and that choice cannot be read back. */
static int refuse_par3_in_game(struct cart *cart)
{
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED,
		    "Nothing was changed. Give `xplorer reboot && xplorer info` first.",
		    "a PAR3's flash is out of reach while a program runs");
}

static int connect_flash(struct cart *cart, bool *unfinished)
{
	struct datel *datel = to_datel(cart);
	int err;

	*unfinished = false;
	err = datel_reach(datel);
	if (err)
		return err;

	*unfinished = datel->state == DATEL_STATE_BOUND;
	err = datel_find_board(datel);
	if (err)
		return err;
	if (datel->is_par3 && datel_has_link(datel))
		return refuse_par3_in_game(cart);
	return 0;
}

static int detect(struct cart *cart, struct flash_layout *layout)
{
	const int err = psx_flash_detect(cart, layout);

	if (to_datel(cart)->is_par3)
		layout->doubt =
			"no real firmware has confirmed how a PAR3 switches the halves of its flash";
	return err;
}

/* Even the probe writes to the chip, so it must not go to a cart that was swapped meanwhile. */
static int query(struct cart *cart, struct flash_query *query, uint32_t answer_len)
{
	struct datel *datel = to_datel(cart);
	const uint32_t resets = cart->resets;
	const int err = datel_reach(datel);

	if (err)
		return err;
	if (cart->resets != resets)
		return fail(&cart->fault, XPLORER_ERR_TIMEOUT, "Give the command again.",
			    "the console was reset during the work on its flash");
	return flash_query_by_helper(cart, query, answer_len);
}

static int take_over(struct cart *cart)
{
	int err;

	if (datel_has_link(to_datel(cart))) {
		err = datel_take_over(to_datel(cart));
		if (err)
			return err;
	}
	return cart_load_all(cart, FLASHER_BASE, psx_datel_flasher_image, psx_datel_flasher_size);
}

/* An error of the jump proves nothing: the flasher may run all the same. await() tells. */
static int start(struct cart *cart)
{
	const uint32_t action = htole32(FLASH_BURN);
	const int err = cart_load_all(cart, FLASHER_QUERY, &action, sizeof(action));

	if (err)
		return err;

	helper_jump_once(cart->helper, FLASHER_BASE);
	return 0;
}

/* The count is only for show, so a lost or damaged reply leaves it as it was. */
static void update_progress(struct cart *cart, uint32_t *steps_done)
{
	uint8_t bytes[] = { DATEL_ASK_LOW, DATEL_ASK_HIGH };

	if (exchange_bytes(cart, bytes, bytes, sizeof(bytes), NULL))
		return;
	if (bytes[0] < 0x80 && bytes[1] < 0x80)
		*steps_done = bytes[1] << 7 | bytes[0];
}

static int await(struct cart *cart, uint32_t *steps_done, struct flash_outcome *outcome)
{
	struct datel *datel = to_datel(cart);
	int err;

	err = datel_ask(datel);
	if (err == XPLORER_ERR_NO_CONSOLE)
		return fail(
			&cart->fault, err,
			"It goes on by itself. Do not reset it: mend the cable, and see `xplorer flash info`.",
			"the console stopped answering while it wrote its flash");
	if (err)
		return err;
	if (datel->state != DATEL_STATE_BURNING)
		return cart_read_by(cart, datel_read_standalone, FLASHER_ORDER, outcome,
				    sizeof(*outcome));

	update_progress(cart, steps_done);
	err = cart_pause(cart, POLL_MS);
	if (err)
		return err;
	return CART_AGAIN;
}

static int check_stock(struct cart *cart, const struct flash_write *write __always_unused)
{
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED,
		    "Nothing was changed. Leave out --method stock.",
		    "Datel's own burn command is not used: in version 1.99 it ruins the flash");
}

static const struct flash_board *get_board(struct cart *cart)
{
	if (to_datel(cart)->is_par3)
		return &par3_board;
	return &board;
}

static const struct psx_flash_ops psx_ops = {
	.get_board = get_board,
	.query = query,
	.take_over = take_over,
	.start = start,
	.await = await,
};

const struct flash_ops datel_flash_ops = {
	.connect = connect_flash,
	.detect = detect,
	.read = psx_flash_read,
	.take_over = psx_flash_take_over,
	.load = psx_flash_load,
	.burn = psx_flash_burn,
	.psx = &psx_ops,
	.check_stock = check_stock,
};
