// SPDX-License-Identifier: GPL-2.0-or-later
/* A Datel cart's flash: two areas with a gap between them. The helper calls the flasher. */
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

/* Even the probe writes to the chip, so a PAR3 gets none. */
static int reach_known_board(struct cart *cart)
{
	struct datel *datel = to_datel(cart);
	const int err = datel_reach(datel, cart->timeout_ms);

	if (err)
		return err;
	if (datel->state == DATEL_STATE_PAR3)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Nothing was changed.",
			    "this is a PAR3, and the flasher cannot switch its banks");
	return 0;
}

static int connect_flash(struct cart *cart, bool *unfinished)
{
	const int err = reach_known_board(cart);

	*unfinished = to_datel(cart)->state == DATEL_STATE_BOUND;
	return err;
}

/* The cart may have been swapped since connect_flash(). */
static int query(struct cart *cart, struct flash_query *query, uint32_t answer_len)
{
	const int err = reach_known_board(cart);

	if (err)
		return err;
	return flash_query_by_helper(cart, query, answer_len);
}

static int take_over(struct cart *cart)
{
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

/* The driver's own read would refuse after a write that has failed. */
static int read_chunk(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
		      uint32_t flags)
{
	return helper_read_standalone(cart->helper, address, buf, len, flags);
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
		return cart_read_by(cart, read_chunk, FLASHER_ORDER, outcome, sizeof(*outcome));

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

static const struct flash_board *get_board(struct cart *cart __always_unused)
{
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
	.detect = psx_flash_detect,
	.read = psx_flash_read,
	.take_over = psx_flash_take_over,
	.load = psx_flash_load,
	.burn = psx_flash_burn,
	.psx = &psx_ops,
	.check_stock = check_stock,
};
