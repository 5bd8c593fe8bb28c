/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A cart's flash, for any PlayStation cart driver. This folder knows the chips, and the driver its
 * board and its cable. Results are those of daemon/cart/cart.h.
 */
#ifndef DAEMON_CART_FLASH_FLASH_H
#define DAEMON_CART_FLASH_FLASH_H

#include "console/flasher/protocol.h"
#include "daemon/cart/cart.h"
#include "formats/flash/chip.h"
#include "formats/flash/plan.h"

#include <stddef.h>

#define FLASH_MAX_CHIPS 2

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

struct flash_write;

struct flash_ops {
	const struct flash_board *board;

	/* *@unfinished tells whether the console waits under our code, after a failed write. */
	int (*connect)(struct cart *cart, bool *unfinished);
	/* On that console or a frozen one. It fills @answer_len bytes of the answer. */
	int (*query)(struct cart *cart, struct flash_query *query, uint32_t answer_len);

	/* Ends what the console runs, and loads the flasher. The cart's run_load does the rest. */
	int (*take_over)(struct cart *cart);
	/* Sets the flasher going. Only await tells whether that has worked. */
	int (*start)(struct cart *cart);
	/* CART_AGAIN while it works. */
	int (*await)(struct cart *cart, uint32_t *steps_done, struct flash_outcome *outcome);

	/* By the firmware's own command. The second counts its progress in *@done, from 0. */
	int (*check_stock)(struct cart *cart, const struct flash_write *write);
	int (*burn_stock)(struct cart *cart, const struct flash_write *write, uint32_t *done);
};

struct flash_socket {
	bool has_id;
	uint16_t id;
	const struct flash_chip *chip; /* NULL if it is not known */
	uint32_t size;		       /* of what the board reaches */
};

struct flash_layout {
	struct flash_socket sockets[FLASH_MAX_CHIPS];
	unsigned int count;
	uint32_t size, sram_size;
	bool mirrored;	/* the banks behind the flash show it again */
	bool mismapped; /* the banks do not behave as the board's should */
};

/* A write, from its first byte in the daemon to the console's verdict. */
struct flash_write {
	uint32_t len, staged;
	uint32_t order_size, loaded;
	bool stock, reboots; /* the firmware burns, and by the command that ends in a reboot */
	bool prepared;
	uint8_t images[2 * FLASH_MAX_SIZE]; /* @len bytes of the new, then of the old */
	struct flash_plan plan;
	uint32_t order[sizeof(struct flash_order) / sizeof(uint32_t) + FLASH_MAX_STEPS];
};

/* query.c. The first serves as the query of any cart that has the helper. */
int flash_query_by_helper(struct cart *cart, struct flash_query *query, uint32_t answer_len);
struct flash_window flash_window_for_console(const struct flash_window *window, uint32_t offset);
int flash_ask(struct cart *cart, enum flash_action action,
	      const struct flash_window *const windows[FLASH_WINDOWS], struct flash_query *query);
/*
 * Reads from the front of the range, which is whole cells, and lowers *@len to that. With @changed,
 * @buf holds an earlier copy, and only the cells whose CRC differs from it cross the cable.
 */
int flash_read(struct cart *cart, uint32_t offset, uint8_t *buf, uint32_t *len, bool changed);
/* Tells whether the first @len bytes, which are whole banks, follow again. */
int flash_repeats(struct cart *cart, uint32_t len, bool *repeats);

/* detect.c */
int flash_detect(struct cart *cart, struct flash_layout *layout);
/* Touches nothing. */
int flash_check_writable(const struct flash_layout *layout, struct fault *fault);

/* write.c. The first refuses what must not be written, and the second loads a chunk. */
int flash_write_begin(struct cart *cart, struct flash_write *write,
		      const struct flash_layout *layout);
int flash_write_load(struct cart *cart, struct flash_write *write);
int flash_write_check_outcome(struct cart *cart, const struct flash_write *write,
			      const struct flash_outcome *outcome);
/* The errors for any other work: while the console writes, and while it waits for another write. */
int flash_refuse_busy(struct cart *cart);
int flash_refuse_unfinished(struct cart *cart);

#endif
