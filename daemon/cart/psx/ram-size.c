// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Whether the addresses above 2 MB are RAM or its mirrors. No flag tells: a retail BIOS opens a
 * window of 8 MB on any console, and notes 2 MB also on one that was given more.
 */
#include "daemon/cart/psx/psx.h"

#include <string.h>

/* Bits 9 and 11 of this register are set for a window of 8 MB. Outside it, a read would fault. */
#define RAM_SIZE_REGISTER 0x1f801060
#define WINDOW_8_MB	  0x0a /* in its second byte */

/* The start of the kernel's table of functions, which stays the same while a game runs. */
#define SAMPLE	    0x80000200
#define SAMPLE_SIZE 64

/* RAM that neither the booting BIOS nor a menu uses. */
#define SPARE 0x80100000
#define MARK  0xa5

/* Noise changes a byte or two. Separate RAM differs in most. */
#define MANY_BYTES (SAMPLE_SIZE / 4)

static bool differs_much(const uint8_t *sample, const uint8_t *other)
{
	unsigned int count = 0;

	for (int i = 0; i < SAMPLE_SIZE; i++)
		if (sample[i] != other[i])
			count++;
	return count >= MANY_BYTES;
}

/* Before the BIOS has copied its kernel, the sample is blank. No game runs then. */
static int measure_by_writing(struct cart *cart)
{
	uint8_t old[SAMPLE_SIZE], mark[SAMPLE_SIZE], low[SAMPLE_SIZE];
	int err;

	err = cart_read_all(cart, SPARE + PSX_RAM_SIZE, old, SAMPLE_SIZE);
	if (err)
		return err;

	memset(mark, MARK, SAMPLE_SIZE);
	err = cart_write_all(cart, SPARE + PSX_RAM_SIZE, mark, SAMPLE_SIZE);
	if (err)
		return err;

	err = cart_read_all(cart, SPARE, low, SAMPLE_SIZE);
	if (err)
		return err;

	cart->has_8_mb = differs_much(low, mark);
	return cart_write_all(cart, SPARE + PSX_RAM_SIZE, old, SAMPLE_SIZE);
}

static int measure(struct cart *cart)
{
	static const uint8_t zeros[SAMPLE_SIZE];
	uint8_t window[4], low[SAMPLE_SIZE], high[SAMPLE_SIZE], again[SAMPLE_SIZE];
	int err;

	cart->has_8_mb = false;
	err = cart_read_all(cart, RAM_SIZE_REGISTER, window, sizeof(window));
	if (err)
		return err;
	if ((window[1] & WINDOW_8_MB) != WINDOW_8_MB)
		return 0;

	err = cart_read_all(cart, SAMPLE, low, SAMPLE_SIZE);
	if (err)
		return err;
	if (!differs_much(low, zeros))
		return measure_by_writing(cart);

	err = cart_read_all(cart, SAMPLE + PSX_RAM_SIZE, high, SAMPLE_SIZE);
	if (err)
		return err;

	/*
	 * A BIOS that boots may have changed the sample in between, and a mirror then differs too.
	 */
	err = cart_read_all(cart, SAMPLE, again, SAMPLE_SIZE);
	if (err)
		return err;

	cart->has_8_mb = differs_much(low, high) && differs_much(again, high);
	return 0;
}

int psx_measure_ram(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len)
{
	const uint64_t end = psx_physical(address) + len;
	int err;

	if (end <= PSX_RAM_SIZE || end > PSX_RAM_SPAN)
		return 0;

	err = measure(cart);
	if (err)
		return err;

	/* A program may lie in a mirror, but not in two: its parts could cover each other. */
	if (access == CART_LOAD && address % psx_ram_size(cart) + len > psx_ram_size(cart))
		return fail(
			&cart->fault, XPLORER_ERR_RANGE,
			"Link it for 80010000h to 801FFFFFh. If the console has 8 MB, reset it into the menu.",
			"the program reaches up to %08Xh, and the console shows 2 MB of RAM",
			(uint32_t)(address + len - 1));
	return 0;
}
