/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A cart's flash, on any console. daemon/request/flash.c calls a driver's struct flash_ops, and
 * the library reads twice, keeps the backup and compares. psx.h has the operations that all
 * PlayStation carts share. Results are those of daemon/cart/cart.h.
 */
#ifndef DAEMON_CART_FLASH_FLASH_H
#define DAEMON_CART_FLASH_FLASH_H

#include "console/flasher/protocol.h"
#include "daemon/cart/cart.h"
#include "formats/flash/chip.h"
#include "formats/flash/plan.h"

#define FLASH_MAX_CHIPS 2

#define FLASH_STAY_HINT                                                                           \
	"Do not reset the console or switch it off: it waits for another `xplorer flash write`, " \
	"of this image or of the backup."

struct flash_socket {
	bool has_id;
	uint16_t id;
	const struct flash_chip *chip; /* NULL if it is not known */
	uint32_t size;		       /* of what the board reaches, in whole banks */
	bool is_pair; /* two such chips lie side by side, and are erased together */
};

/* The least that a known chip, or a pair of them, can erase. */
static inline uint32_t flash_socket_page(const struct flash_socket *socket)
{
	if (socket->is_pair)
		return 2 * socket->chip->page;
	return socket->chip->page;
}

struct flash_layout {
	const char *board; /* as formats/flash/firmware.c names it */
	struct flash_socket sockets[FLASH_MAX_CHIPS];
	unsigned int count;
	uint32_t size, sram_size;
	bool mirrored;	     /* the banks behind the flash show it again */
	bool mismapped;	     /* the banks do not behave as the board's should */
	const char *refusal; /* NULL, or a reason of the board's own why it cannot be written */
	/* Why a write needs XPLORER_FLASH_FORCE: only a document backs it. Else NULL. */
	const char *doubt;
};

/* A write, from its first byte in the daemon to the console's verdict. */
struct flash_write {
	uint32_t len, staged;
	uint32_t order_size; /* what the console gets beyond the image */
	uint32_t loaded;     /* of the image and the order */
	bool stock, reboots; /* the firmware burns, and by the command that ends in a reboot */
	bool forced, prepared;
	uint8_t images[2 * FLASH_MAX_SIZE]; /* @len bytes of the new, then of the old */
	struct flash_layout layout;
	struct flash_plan plan;
	uint32_t order[sizeof(struct flash_order) / sizeof(uint32_t) + FLASH_MAX_STEPS];
};

struct psx_flash_ops;

struct flash_ops {
	/* *@unfinished tells whether the console waits under our code, after a failed write. */
	int (*connect)(struct cart *cart, bool *unfinished);

	/* Both change nothing, and work on that console or a frozen one. */
	int (*detect)(struct cart *cart, struct flash_layout *layout);
	/*
	 * Reads from the front of the range, which is whole cells below FLASH_MAX_SIZE, and lowers
	 * *@len to that. With @changed, @buf holds an earlier copy, and only the cells that differ
	 * from it need cross the cable.
	 */
	int (*read)(struct cart *cart, uint32_t offset, uint8_t *buf, uint32_t *len, bool changed);

	/*
	 * A write that has passed flash_write_plan(). The first ends what the console runs. The
	 * second sends the image, and counts in write->loaded. The third writes and verifies, and
	 * counts the plan's steps in *@steps_done. Those two return CART_AGAIN until they are done.
	 * Then the cart's run_abort is called, whatever the result.
	 */
	int (*take_over)(struct cart *cart, struct flash_write *write);
	int (*load)(struct cart *cart, struct flash_write *write);
	int (*burn)(struct cart *cart, const struct flash_write *write, bool first_turn,
		    uint32_t *steps_done);

	/* In their place with --method stock. The second counts its progress in *@done, from 0. */
	int (*check_stock)(struct cart *cart, const struct flash_write *write);
	int (*burn_stock)(struct cart *cart, const struct flash_write *write, uint32_t *done);

	const struct psx_flash_ops *psx; /* for the operations of psx.h */
};

/* These touch nothing. */
const struct flash_socket *flash_socket_of(const struct flash_layout *layout, unsigned int bank);
int flash_check_writable(const struct flash_layout *layout, struct fault *fault);
/* Refuses what must not be written to write->layout, and makes the plan. */
int flash_write_plan(struct cart *cart, struct flash_write *write);

/* The error for a read of cells that the flash lacks. */
int flash_refuse_range(struct cart *cart, uint32_t offset, uint32_t len);
/* The errors for any other work: while the console writes, and while it waits for another write. */
int flash_refuse_busy(struct cart *cart);
int flash_refuse_unfinished(struct cart *cart);

#endif
