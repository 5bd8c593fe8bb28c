/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of the Saturn's driver share. Results are those of daemon/cart/cart.h. */
#ifndef DAEMON_CART_SATURN_SATURN_H
#define DAEMON_CART_SATURN_SATURN_H

#include "console/saturn/helper/protocol.h"
#include "daemon/cart/adapter/saturn-cd64.h"
#include "daemon/cart/flash/flash.h"
#include "daemon/cart/save-memory.h"
#include "daemon/cart/terminal.h"

#define SATURN_PHYSICAL(address) ((address) & ~(uint32_t)SATURN_UNCACHED)

#define SATURN_RAM_HINT "Work RAM is 06000000h to 060FFFFFh and 00200000h to 002FFFFFh."

/* Room for an order that rewrites all of the cart's saves. */
#define SATURN_MAX_BORROWED KIB(136)

enum saturn_stage {
	SATURN_HELPER_ABSENT,
	SATURN_HELPER_LOADED, /* its place may hold some of it, and it does not run */
	SATURN_HELPER_CALLED, /* it may run */
};

/* In a journal of its own: what the console has to get back. */
struct saturn_work_area {
	uint32_t stage;
	uint32_t has_place; /* whether @place is filled in */
	uint32_t borrowed_len;
	uint8_t place[SATURN_HELPER_ROOM];     /* what lay at SATURN_HELPER_BASE */
	uint8_t borrowed[SATURN_MAX_BORROWED]; /* what lay at SATURN_ORDER */
};

/* An order while it is put together and sent. */
struct saturn_order {
	uint32_t size, sent;
	uint32_t step_count, steps_added;
	uint32_t page;
	uint32_t blank_page; /* the address of one among the data, or 0 */
	uint8_t bytes[SATURN_ORDER_ROOM];
};

struct saturn {
	struct saturn_cd64 link;
	struct journal *journal;
	struct saturn_work_area *work_area;
	bool helper_is_idle; /* it is known to run, and to wait for a request */
	struct terminal_verdict terminal;
	struct saturn_order order;
	uint8_t flash[KIB(256)]; /* a copy, while the saves in it are read or written */
};

static inline struct saturn *to_saturn(struct cart *cart)
{
	return container_of(cart, struct saturn, link.cart);
}

extern const uint8_t saturn_helper_image[];
extern const uint32_t saturn_helper_size;

/* memory.c: by the firmware's functions. The helper must not be running. */
chunk_try_fn saturn_try_read, saturn_try_write;
/* Writes, and reads back. */
chunk_try_fn saturn_try_load;
/* @first is the instruction that lies at @address. */
int saturn_call(struct cart *cart, uint32_t address, const uint8_t first[2]);

/* helper-link.c: requests to a helper that has been started. */
enum saturn_presence {
	SATURN_IS_GONE,
	SATURN_IS_IDLE,
	SATURN_IS_BUSY,
};

/* Finishes a request that was cut off, and tells what the helper does. */
int saturn_helper_look(struct cart *cart, enum saturn_presence *presence);
/* For an @operation without data. The second tries once, and may return XPLORER_ERR_DAMAGED. */
int saturn_helper_ask(struct cart *cart, uint32_t operation);
int saturn_helper_ask_once(struct cart *cart, uint32_t operation);
int saturn_helper_read(struct cart *cart, uint32_t address, void *buf, uint32_t len);
int saturn_helper_write(struct cart *cart, uint32_t address, const void *buf, uint32_t len);
/* The CRC of each of @count cells. */
int saturn_helper_sum(struct cart *cart, uint32_t address, uint32_t *crcs, uint32_t count);
/*
 * Reads whole cells.
 * Those that @buf has already, and those of 00h or FFh, do not cross the cable.
 */
int saturn_helper_update(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len);

struct saturn_status {
	uint32_t role, verdict;
	uint32_t wrong_address, wrong_value;
	uint32_t before_id, in_id, after_id;
};

int saturn_helper_get_status(struct cart *cart, struct saturn_status *status);

/* helper.c: starting and ending it. The first returns 0 or -ENOMEM. */
int saturn_helper_open(struct cart *cart, const char *journal);
void saturn_helper_close(struct cart *cart);

/* The console stands still from the start until the end, which gives back the borrowed RAM. */
int saturn_helper_start(struct cart *cart);
int saturn_helper_end(struct cart *cart);
/* Keeps a copy of the first @len bytes at SATURN_ORDER. */
int saturn_helper_borrow(struct cart *cart, uint32_t len);
/* For a helper that has answered in the firmware's place, and for one that a reset has ended. */
void saturn_helper_note_found(struct cart *cart);
void saturn_helper_note_reset(struct cart *cart);

/* order.c. An order is begun, gets each of its steps, and is sealed. NULL @data is a blank page. */
void saturn_order_begin(struct saturn_order *order, uint32_t method, uint32_t page,
			uint32_t step_count);
void saturn_order_add(struct saturn_order *order, uint32_t target, const uint8_t *data);
/* Afterwards the flash must hold @image from @offset on. Until then the helper has @role. */
void saturn_order_seal(struct saturn_order *order, uint32_t role, uint32_t offset,
		       const uint8_t *image, uint32_t len);

/* These take the cart's order through its three stages. The first and the last give CART_AGAIN. */
int saturn_order_send(struct cart *cart);
int saturn_order_commit(struct cart *cart);
int saturn_order_await(struct cart *cart, uint32_t *steps_done, struct saturn_status *status);

/* flash.c */
extern const struct flash_ops saturn_flash_ops;
int saturn_flash_detect(struct cart *cart, struct flash_layout *layout);
/* Begins an order for the chips of a @layout that can be written. */
void saturn_flash_begin_order(struct cart *cart, const struct flash_layout *layout,
			      uint32_t step_count);
/*
 * Fails with the message for a verdict other than SATURN_WRITTEN. If a write was begun, the failure
 * has @error and @hint.
 */
int saturn_flash_fail(struct cart *cart, const struct saturn_status *status, int error,
		      const char *hint);

/* saves.c */
extern const struct save_memory *const saturn_save_memories[];

/* terminal.c */
int saturn_poll_terminal(struct cart *cart, const uint8_t *input, struct terminal_news *news);

#endif
