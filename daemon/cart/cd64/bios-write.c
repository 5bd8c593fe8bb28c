// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The BIOS checks no address and no length, and its sum has 12 bits.
 *
 *  - Damage to an address or a length changes the SRAM outside the range. So all of it is read
 *    before and after, and whatever differs is written again.
 *  - A pak crosses the cable in one piece, and the BIOS stores it if the sum is good. On a noisy
 *    cable errors cancel in that sum sooner than a piece comes through whole. So the cable has to
 *    carry a pak's worth without damage first, and the BIOS's copy is compared afterwards.
 */
#include "daemon/cart/cd64/bios-write.h"
#include "daemon/cart/cd64/link.h"
#include "daemon/cart/cd64/program.h"
#include "daemon/cart/common/retry.h"
#include "formats/volume/n64/pak.h"

#include <string.h>

#define SRAM_TRIES 4
#define PAK_TRIES  12

/* The SRAM is compared and written in pieces of this size. */
#define SRAM_PIECE KIB(1)

static int write_differences(struct cart *cart, const uint8_t *held, const uint8_t *wanted)
{
	int err = 0;

	for (uint32_t at = 0; !err && at < CD64_SRAM_SIZE; at += SRAM_PIECE)
		if (memcmp(held + at, wanted + at, SRAM_PIECE) != 0)
			err = cart_write_by(cart, cart->ops->write, CD64_BUS + at, wanted + at,
					    SRAM_PIECE);
	return err;
}

static int write_until_right(struct cart *cart, uint8_t *held, const uint8_t *wanted)
{
	int err;

	for (unsigned int tries = 0; tries < SRAM_TRIES; tries++) {
		err = write_differences(cart, held, wanted);
		if (err)
			return err;

		err = cart_read_all(cart, CD64_BUS, held, CD64_SRAM_SIZE);
		if (err || !memcmp(held, wanted, CD64_SRAM_SIZE))
			return err;
	}
	return fail(&cart->fault, XPLORER_ERR_CARD_FAILED,
		    "Clean the cartridge's contacts. " ADAPTER_HINT,
		    "it reads back wrong after %d writes", SRAM_TRIES);
}

int cd64_bios_write_sram(struct cart *cart, struct save_access *access)
{
	uint8_t held[CD64_SRAM_SIZE], wanted[CD64_SRAM_SIZE];
	struct fault cause;
	int err;

	err = cart_read_all(cart, CD64_BUS, held, sizeof(held));
	if (err)
		return err;

	memcpy(wanted, held, sizeof(wanted));
	memcpy(wanted + access->offset, access->bytes, access->len);
	err = write_until_right(cart, held, wanted);
	if (!err)
		return 0;

	cause = cart->fault;
	return fail(&cart->fault, err, cause.next, "any part of the SRAM may have changed: %s",
		    cause.what);
}

static int check_cable(struct cart *cart)
{
	const uint32_t retries = cart->retries;
	uint8_t copy[PAK_SIZE];
	const int err = cart_read_all(cart, CD64_SCRATCH, copy, sizeof(copy));

	if (err || cart->retries == retries)
		return err;
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, "Nothing was changed. " ADAPTER_HINT,
		    "the cable damages bytes, and the BIOS could store them on the pak");
}

static int try_pak(struct cart *cart, const struct save_access *access)
{
	uint8_t copy[PAK_SIZE];
	int err;

	err = cd64_deliver(cart, CD64_SCRATCH, access->bytes, access->len);
	if (err)
		return err;

	err = cart_read_all(cart, CD64_SCRATCH, copy, access->len);
	if (err || !memcmp(copy, access->bytes, access->len))
		return err;
	return XPLORER_ERR_DAMAGED;
}

/* access->phase counts the tries. */
int cd64_bios_write_pak(struct cart *cart, struct save_access *access)
{
	static const struct retry_limits limits = { .max_tries = PAK_TRIES };
	int err;

	if (!access->phase) {
		err = check_cable(cart);
		if (err)
			return err;
	}

	err = try_pak(cart, access);
	if (err == XPLORER_ERR_DAMAGED)
		fault_set(&cart->fault, ADAPTER_HINT, "the pak's image was damaged on the cable");
	return cart_retry(cart, &limits, err, ++access->phase);
}
