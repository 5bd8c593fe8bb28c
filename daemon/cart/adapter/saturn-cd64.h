/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the Saturn's cart and the CD64 share. Their firmware reads and writes memory over the byte
 * exchange, has no time-out, and checks no address or length.
 */
#ifndef DAEMON_CART_ADAPTER_SATURN_CD64_H
#define DAEMON_CART_ADAPTER_SATURN_CD64_H

#include "daemon/base/util.h"
#include "daemon/cart/adapter/exchange.h"

/* Some 75 ms on the cable. */
#define SATURN_CD64_CHUNK_SIZE KIB(8)

/* Extra bytes do a read no harm. So many finish even one whose length has a damaged low half. */
#define UNFINISHED_READ KIB(72)
/* No byte may be sent: it could complete a wrong address, or start damaged code. */
#define UNFINISHED_UNSAFE UINT32_MAX

#define AFTER_RESET_HINT "After the reset, run `xplorer info --after-reset`."

struct saturn_cd64 {
	struct cart cart;
	struct journal *journal;
	/* In the journal: how many bytes may be sent to finish the open command. 0 without one. */
	uint32_t *unfinished;
	uint32_t chunk_size; /* shrinks while the cable damages bytes */
};

/* A range to move: into @in for a read, and else from @out. */
struct chunk {
	uint32_t address, len;
	uint8_t *in;
	const uint8_t *out;
};

/*
 * One try at moving @chunk. If it succeeds with only a part from the front, it lowers chunk->len.
 * XPLORER_ERR_DAMAGED asks for another try, and needs no fault.
 */
typedef int chunk_try_fn(struct cart *cart, struct chunk *chunk);

static inline struct saturn_cd64 *to_saturn_cd64(struct cart *cart)
{
	return container_of(cart, struct saturn_cd64, cart);
}

static inline uint32_t sum_of(const uint8_t *bytes, uint32_t len)
{
	uint32_t sum = 0;

	while (len--)
		sum += *bytes++;
	return sum;
}

/* The driver's state has @size bytes, and begins with a struct saturn_cd64. */
struct cart *saturn_cd64_create(const struct cart_ops *ops, struct port *port, const char *journal,
				size_t size);

/* These serve as operations of struct cart_ops. */
void saturn_cd64_destroy(struct cart *cart);
void saturn_cd64_note_reset(struct cart *cart);
int saturn_cd64_run_begin(struct cart *cart, uint32_t flags, uint32_t *phase);

/* Fails while the open command is UNFINISHED_UNSAFE. */
int saturn_cd64_check_safe(struct cart *cart);
/* Fails if a read's @flags ask for one of the Xplorer's cycles. */
int saturn_cd64_check_flags(struct cart *cart, uint32_t flags);

/* The errors for a greeting that gets wrong replies, and for one that gets EXCHANGE_UNDRIVEN. */
int saturn_cd64_fail_greeting(struct cart *cart);
int saturn_cd64_fail_undriven(struct cart *cart);

/* Moves a part from the front of @chunk, in shorter tries after damage, and sets chunk->len. */
int saturn_cd64_move(struct cart *cart, chunk_try_fn *try, struct chunk *chunk);

/* The same, with the results of cart_read_fn and cart_write_fn. A NULL @buf writes zeros. */
int saturn_cd64_read(struct cart *cart, chunk_try_fn *try, uint32_t address, uint8_t *buf,
		     uint32_t *len);
int saturn_cd64_write(struct cart *cart, chunk_try_fn *try, uint32_t address, const uint8_t *buf,
		      uint32_t *len);

/* diagnose.c. Returns whether the cart is sound. It reads @rom, whose bytes never change. */
bool saturn_cd64_diagnose(struct cart *cart, struct findings *findings, const char *wake_hint,
			  uint32_t rom);

#endif
