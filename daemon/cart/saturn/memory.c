// SPDX-License-Identifier: GPL-2.0-or-later
/* Memory by the firmware's functions, and around what Datel's firmware protects. */
#include "daemon/cart/saturn/link.h"
#include "daemon/cart/saturn/saturn.h"

#include <string.h>

/* The cart's flash and RAM. */
#define CART_START 0x02000000
#define CART_END   0x04000000

/* So many bytes of the BIOS are read to find out whether the firmware protects memory. */
#define BIOS	   0x00000000
#define PROBE_SIZE 8

/*
 * Datel's firmware protects the cart's own memory, and every uncached address below the end of it.
 * A read there gives the ID area instead, with a good checksum.
 */
static bool is_in_cart(uint32_t address)
{
	return SATURN_PHYSICAL(address) >= CART_START && SATURN_PHYSICAL(address) < CART_END;
}

/* Writes go the same way as reads, or the cache could keep the old bytes for the next read. */
static uint32_t unprotected_alias(uint32_t address)
{
	if (SATURN_PHYSICAL(address) < CART_START)
		return SATURN_PHYSICAL(address);
	return address;
}

/* Iapetus protects nothing, and so shows the same BIOS at both of its addresses. */
static int can_read(struct cart *cart, uint32_t address, bool *readable)
{
	uint8_t cached[PROBE_SIZE], uncached[PROBE_SIZE];
	int err;

	*readable = true;
	if (!is_in_cart(address))
		return 0;

	err = saturn_download(cart, BIOS, cached, PROBE_SIZE);
	if (err)
		return err;

	err = saturn_download(cart, BIOS | SATURN_UNCACHED, uncached, PROBE_SIZE);
	if (err)
		return err;

	*readable = !memcmp(cached, uncached, PROBE_SIZE);
	return 0;
}

static int check_readable(struct cart *cart, uint32_t address)
{
	bool readable;
	int err;

	err = can_read(cart, address, &readable);
	if (err)
		return err;
	if (!readable)
		return fail(
			&cart->fault, XPLORER_ERR_RANGE, SATURN_RAM_HINT,
			"%08Xh is in the cart's own memory, which this firmware protects from being read",
			address);
	return 0;
}

int saturn_try_read(struct cart *cart, struct chunk *chunk)
{
	const int err = check_readable(cart, chunk->address);

	if (err)
		return err;
	return saturn_download(cart, unprotected_alias(chunk->address), chunk->in, chunk->len);
}

int saturn_try_write(struct cart *cart, struct chunk *chunk)
{
	const uint32_t address = unprotected_alias(chunk->address);

	if (chunk->len == 1)
		return saturn_write_byte(cart, address, *chunk->out);
	return saturn_upload(cart, address, chunk->out, chunk->len, false);
}

/* Code that cannot be read back is not loaded. */
int saturn_try_load(struct cart *cart, struct chunk *chunk)
{
	uint8_t seen[SATURN_CD64_CHUNK_SIZE];
	int err;

	err = check_readable(cart, chunk->address);
	if (err)
		return err;

	err = saturn_try_write(cart, chunk);
	if (err)
		return err;

	err = saturn_download(cart, unprotected_alias(chunk->address), seen, chunk->len);
	if (err)
		return err;
	if (memcmp(seen, chunk->out, chunk->len) != 0)
		return XPLORER_ERR_DAMAGED;
	return 0;
}

/* Only an upload can call, so the first instruction is written over itself. It gets one try. */
int saturn_call(struct cart *cart, uint32_t address, const uint8_t first[2])
{
	const int err = saturn_upload(cart, address, first, 2, true);

	if (err == XPLORER_ERR_DAMAGED)
		return fail(&cart->fault, err, AFTER_RESET_HINT,
			    "reset the console: the call of %08Xh was damaged on the cable",
			    address);
	return err;
}
