/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the Saturn's cart and the CD64 share. Their firmware reads and writes memory over the byte
 * exchange, has no time-out, and checks no address or length. No code of ours runs on them.
 */
#ifndef DAEMON_CART_ADAPTER_MEMORY_CART_H
#define DAEMON_CART_ADAPTER_MEMORY_CART_H

#include "daemon/base/util.h"
#include "daemon/cart/adapter/exchange.h"

/* Some 75 ms on the cable. */
#define PLAIN_CHUNK_SIZE KIB(8)

/* A read is harmless to walk through. This covers a length with damage in its low half. */
#define PLAIN_READ_OWED KIB(72)

/* In place of what is owed: any byte could complete another address, or set spoilt code going. */
#define PLAIN_SEALED UINT32_MAX

/* The end of a written chunk is read back, since a damaged address shows in nothing else. */
#define PLAIN_TAIL 16

/* What a PPA reads, at once, while its cable is out. */
#define PLAIN_UNDRIVEN 0xff

#define AFTER_RESET_HINT "After the reset, run `xplorer info --after-reset`."

struct plain {
	struct cart cart;
	struct journal *journal;
	/* In the journal: so many bytes may be sent to finish a command that was cut. */
	uint32_t *owed;
	uint32_t chunk; /* shrinks while the cable damages bytes */
};

/* A range of the console's memory. */
struct region {
	const char *name;
	uint32_t start, size;
	enum {
		REGION_ROM,
		REGION_DATA,
		REGION_CODE, /* RAM that programs may be loaded to */
	} use;
};

/* What a try at a chunk moves: @in for a read, and else @out. */
struct piece {
	uint32_t address, len;
	uint8_t *in;
	const uint8_t *out;
};

/* Returns how many bytes it has moved, or an error. XPLORER_ERR_DAMAGED needs no fault. */
typedef int plain_move(struct cart *cart, const struct piece *piece);

static inline struct plain *to_plain(struct cart *cart)
{
	return container_of(cart, struct plain, cart);
}

static inline void put_be32(uint8_t *at, uint32_t value)
{
	for (int i = 0; i < 4; i++)
		at[i] = value >> (24 - 8 * i);
}

static inline uint32_t sum_of(const uint8_t *bytes, uint32_t len)
{
	uint32_t sum = 0;

	while (len--)
		sum += *bytes++;
	return sum;
}

/* plain.c */
struct cart *plain_create(const struct cart_ops *ops, struct port *port, const char *journal);
void plain_destroy(struct cart *cart);
void plain_note_reset(struct cart *cart);
int plain_check_seal(struct cart *cart);
int plain_needs_reset(struct cart *cart);
int plain_no_adapter(struct cart *cart);
int plain_check_flags(struct cart *cart, uint32_t flags);
int plain_run_begin(struct cart *cart, uint32_t flags, uint32_t *phase);

/* Moves a chunk from the front of @piece, in shorter tries after damage. Returns its size. */
int plain_chunk(struct cart *cart, plain_move *move, struct piece piece);

/* @regions end in one without a name. */
const struct region *region_at(const struct region *regions, uint32_t physical);

/* Checks a range whose start is @offset bytes into @region. */
int region_check(struct cart *cart, const struct region *region, enum cart_access access,
		 uint32_t address, uint32_t offset, uint64_t len);

/* diagnose.c. Returns whether the cart is sound. It reads @rom, whose bytes never change. */
bool plain_diagnose(struct cart *cart, struct findings *findings, const char *wake_hint,
		    uint32_t rom);

#endif
