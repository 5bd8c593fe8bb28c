/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The flash of a PlayStation's cart, by the code of console/flasher/protocol.h. The psx-*.c files
 * know the chips, and the driver its board and its cable.
 */
#ifndef DAEMON_CART_FLASH_PSX_H
#define DAEMON_CART_FLASH_PSX_H

#include "daemon/cart/flash/flash.h"

#include <stddef.h>

#define FLASH_QUESTION_SIZE offsetof(struct flash_query, answer)

struct flash_board {
	const char *name;
	struct flash_window banks[FLASH_MAX_BANKS];
	unsigned int bank_count;
	/* A second chip begins here, and so does what a first one that ends here leaves empty. */
	unsigned int second_bank;
	/* They replace that bank. The first is the one that the smallest SRAM shows in. */
	struct flash_window sram[FLASH_WINDOWS];
};

struct psx_flash_ops {
	/* Touches nothing. The flash's connect has come before it. */
	const struct flash_board *(*get_board)(struct cart *cart);
	/* It fills @answer_len bytes of the answer. */
	int (*query)(struct cart *cart, struct flash_query *query, uint32_t answer_len);

	/* Ends what the console runs, and loads the flasher. The cart's run_load does the rest. */
	int (*take_over)(struct cart *cart);
	/* Sets the flasher going. Only await tells whether that has worked. */
	int (*start)(struct cart *cart);
	/* CART_AGAIN while it works. */
	int (*await)(struct cart *cart, uint32_t *steps_done, struct flash_outcome *outcome);
};

static inline const struct flash_board *flash_board_of(struct cart *cart)
{
	return cart->ops->flash->psx->get_board(cart);
}

/* These serve as operations of struct flash_ops. */
int psx_flash_detect(struct cart *cart, struct flash_layout *layout);
int psx_flash_read(struct cart *cart, uint32_t offset, uint8_t *buf, uint32_t *len, bool changed);
int psx_flash_take_over(struct cart *cart, struct flash_write *write);
int psx_flash_load(struct cart *cart, struct flash_write *write);
int psx_flash_burn(struct cart *cart, const struct flash_write *write, bool first_turn,
		   uint32_t *steps_done);

/* psx-query.c. The first serves as the query of any cart that has the helper. */
int flash_query_by_helper(struct cart *cart, struct flash_query *query, uint32_t answer_len);
struct flash_window flash_window_for_console(const struct flash_window *window, uint32_t offset);
int flash_ask(struct cart *cart, enum flash_action action,
	      const struct flash_window *const windows[FLASH_WINDOWS], struct flash_query *query);
/* Tells whether the first @len bytes, which are whole banks, follow again. */
int flash_repeats(struct cart *cart, uint32_t len, bool *repeats);

#endif
