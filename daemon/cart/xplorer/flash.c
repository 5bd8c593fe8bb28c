// SPDX-License-Identifier: GPL-2.0-or-later
/* The Xplorer's flash: where its banks are, and reaching the code of console/flasher/protocol.h. */
#include "console/hardware.h"
#include "console/helper/protocol.h"
#include "daemon/cart/flash/psx.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/xplorer.h"

#include <endian.h>
#include <string.h>

#define FIXED	 0xbf000000
#define MAPPABLE 0xbf040000

/* What the latch's high bits choose for the mappable window. */
#define LATCH_SRAM	0x10
#define LATCH_FLASH_A17 0x20
#define LATCH_SRAM_A17	0x40 /* on a chip of 128 KB this pin is a second enable */
#define LATCH_SRAM_A18	0x80

/* The latch's low bits go to the PC. */
#define WINDOW(address, latch)                                            \
	{                                                                 \
		address, CART_PORTS + CART_DATA, (latch) | HELPER_WORKING \
	}

/* The flasher's longest query takes 70 ms, and it checks its order in 10. */
#define QUERY_MS 80
#define READ_MS	 5
#define START_US 30000

static const struct flash_board board = {
	.name = "xplorer",
	.banks = { WINDOW(FIXED, 0), WINDOW(FIXED + FLASH_BANK_SIZE, 0), WINDOW(MAPPABLE, 0),
		   WINDOW(MAPPABLE, LATCH_FLASH_A17) },
	.bank_count = 4,
	.second_bank = 2,
	.sram = { WINDOW(MAPPABLE, LATCH_SRAM | LATCH_SRAM_A17), WINDOW(MAPPABLE, LATCH_SRAM),
		  WINDOW(MAPPABLE, LATCH_SRAM | LATCH_SRAM_A18),
		  WINDOW(MAPPABLE, LATCH_SRAM | LATCH_SRAM_A18 | LATCH_SRAM_A17) },
};

static int load_flasher(struct cart *cart)
{
	return cart_load_all(cart, FLASHER_BASE, psx_flasher_image, psx_flasher_size);
}

/* The flasher that is there may be another version's. */
static int connect_flash(struct cart *cart, bool *unfinished)
{
	struct link *link = to_link(cart);
	const int err = link_identify(link);

	*unfinished = link->peer == PEER_RESCUE;
	if (err || !*unfinished)
		return err;
	return load_flasher(cart);
}

static int query_by_flasher(struct link *link, struct flash_query *query, uint32_t answer_len)
{
	const bool slow = le32toh(query->action) != FLASH_READ;
	int err;

	err = cart_load_all(&link->cart, FLASHER_QUERY, query, FLASH_QUESTION_SIZE);
	if (err)
		return err;

	err = loader_call(link, FLASHER_BASE);
	if (err)
		return err;

	if (slow)
		err = cart_pause(&link->cart, QUERY_MS);
	else
		err = cart_pause(&link->cart, READ_MS);
	if (err)
		return err;
	return loader_fetch(link, FLASHER_QUERY, query, FLASH_QUESTION_SIZE + answer_len);
}

static int query(struct cart *cart, struct flash_query *query, uint32_t answer_len)
{
	struct link *link = to_link(cart);

	if (link->peer == PEER_RESCUE)
		return query_by_flasher(link, query, answer_len);
	return flash_query_by_helper(cart, query, answer_len);
}

static int take_over(struct cart *cart)
{
	const int err = loader_install(to_link(cart));

	if (err)
		return err;
	return load_flasher(cart);
}

static int start(struct cart *cart)
{
	const uint32_t action = htole32(FLASH_BURN);
	struct link *link = to_link(cart);
	const int err = cart_load_all(cart, FLASHER_QUERY, &action, sizeof(action));

	if (err)
		return err;

	loader_hand_over(link, FLASHER_BASE);
	link_run_one(link, cycle_wait(PINS_ALL, FLASHER_NO, START_US));
	return 0;
}

static int await(struct cart *cart, uint32_t *steps_done, struct flash_outcome *outcome)
{
	struct link *link = to_link(cart);
	cart_scoped_timeout(cart, CART_TIMEOUT_MS);
	bool at_work;
	int ret;

	ret = flasher_probe(link, &at_work, steps_done);
	if (ret)
		return ret;
	if (at_work)
		return CART_AGAIN;

	ret = link_identify(link);
	if (ret == XPLORER_ERR_BUSY)
		return CART_AGAIN;
	if (ret)
		return ret;
	if (!link_has_loader(link))
		return fail(
			&cart->fault, XPLORER_ERR_FLASH_FAILED,
			"The firmware still starts. Write the image again, before any other reset.",
			"the console was reset while it wrote its flash");
	return loader_fetch(link, FLASHER_ORDER, outcome, sizeof(*outcome));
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

const struct flash_ops xplorer_flash_ops = {
	.connect = connect_flash,
	.detect = psx_flash_detect,
	.read = psx_flash_read,
	.take_over = psx_flash_take_over,
	.load = psx_flash_load,
	.burn = psx_flash_burn,
	.psx = &psx_ops,
	.check_stock = stock_check_burn,
	.burn_stock = stock_burn,
};
