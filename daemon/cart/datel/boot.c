// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The firmware's boot handler, after psx-spx and Caetla 0.34's copy at 1F001EECh. It looks for a W
 * before the BIOS has its vectors, and in newer firmware again before the menu.
 *
 *	the PC gives						the cart gives
 *	W, then B						R, then W
 *	X, address, length, data, 12 bits of the data's sum	the echo of each byte
 *	two more bytes						OK, and it calls the address; or BC
 *
 * Numbers go MSB first. Its other command, U, is never used: in version 1.99 it ruins the flash.
 */
#include "console/hardware.h"
#include "daemon/cart/datel/datel.h"
#include "daemon/cart/psx/psx.h"

#include <endian.h>
#include <string.h>

#define UPLOAD_COMMAND 'X'

#define TRIES 8

/* The handler calls the first byte that it loads, so a jump to the resident stub comes first. */
#define JUMP_SIZE  8
#define IMAGE_BASE (HELPER_BASE - JUMP_SIZE)
#define IMAGE_SIZE (JUMP_SIZE + DATEL_IMAGE_SIZE)

#define CHECKSUM_MASK 0xfff

void datel_make_image(uint8_t image[DATEL_IMAGE_SIZE])
{
	memset(image, 0, DATEL_IMAGE_SIZE);
	helper_make_image(&datel_standalone_transport, image);
	memcpy(image + RESIDENT_STUB_BASE - HELPER_BASE, psx_datel_resident_stub_image,
	       psx_datel_resident_stub_size);
}

/* Returns the sum of its bytes. */
static uint32_t make_upload(uint8_t image[IMAGE_SIZE])
{
	const uint32_t jump[] = { htole32(PSX_JUMP(RESIDENT_STUB_BASE)), 0 };
	uint32_t sum = 0;

	memcpy(image, jump, JUMP_SIZE);
	datel_make_image(image + JUMP_SIZE);
	for (size_t i = 0; i < IMAGE_SIZE; i++)
		sum += image[i];
	return sum;
}

static int fail_header(struct datel *datel, const char *what)
{
	return fail(&datel->cart.fault, XPLORER_ERR_NEEDS_RESET, DATEL_RESET_HINT,
		    "reset the console: the boot handler %s", what);
}

/*
 * Ends the greeting, whose W has been answered. After a damaged byte a handler may want the W
 * again. Caetla's copy answers even a damaged B with W, and shows only at the command that it still
 * waits.
 */
static int send_command(struct datel *datel)
{
	uint8_t reply;
	int err;

	for (int tries = 0; tries < TRIES; tries++) {
		if (tries) {
			err = exchange_byte(&datel->cart, DATEL_GREETING, NULL);
			if (err)
				return err;
		}

		err = exchange_byte(&datel->cart, 'B', &reply);
		if (err)
			return err;
		if (reply != 'W')
			continue;

		err = exchange_byte(&datel->cart, UPLOAD_COMMAND, &reply);
		if (err)
			return err;
		if (reply == UPLOAD_COMMAND)
			return 0;
		if (reply != 'R')
			break;
	}
	return fail_header(datel, "has misheard the command");
}

/* After a wrong echo nothing more is sent: the data would go to a wrong address. */
static int send_range(struct datel *datel)
{
	const uint32_t range[] = { htobe32(IMAGE_BASE | UNCACHED), htobe32(IMAGE_SIZE) };
	uint8_t bytes[sizeof(range)], echo;
	int err;

	memcpy(bytes, range, sizeof(range));
	for (size_t at = 0; at < sizeof(range); at++) {
		err = exchange_byte(&datel->cart, bytes[at], &echo);
		if (err)
			return err;

		/* That is the start of BX, "bad command". */
		if (at == 0 && echo == 'B')
			return fail_header(datel, "knows no upload command");
		if (echo != bytes[at])
			return fail_header(datel, "has misheard the command");
	}
	return 0;
}

static int send_sum(struct datel *datel, uint32_t sum)
{
	uint8_t trailer[4] = { (sum & CHECKSUM_MASK) >> 8, sum };
	const uint8_t *verdict = trailer + 2;
	int err;

	err = exchange_bytes(&datel->cart, trailer, trailer, sizeof(trailer), NULL);
	if (err)
		return err;
	if (!memcmp(verdict, "OK", 2))
		return 0;

	if (!memcmp(verdict, "BC", 2))
		return fail(&datel->cart.fault, XPLORER_ERR_DAMAGED, ADAPTER_HINT,
			    "the boot handler has found a wrong checksum");
	return fail(&datel->cart.fault, XPLORER_ERR_DAMAGED, ADAPTER_HINT,
		    "the boot handler answers neither OK nor BC");
}

int datel_upload_at_boot(struct datel *datel)
{
	uint8_t image[IMAGE_SIZE], echo[IMAGE_SIZE];
	uint32_t sum = make_upload(image);
	int err;

	err = send_command(datel);
	if (err)
		return err;

	err = send_range(datel);
	if (err)
		return err;

	err = exchange_bytes(&datel->cart, image, echo, IMAGE_SIZE, NULL);
	if (err)
		return err;

	/* The 12-bit sum could miss damage that the echo shows. A wrong sum prevents the call. */
	if (memcmp(image, echo, IMAGE_SIZE) != 0)
		sum += (CHECKSUM_MASK + 1) / 2;

	err = send_sum(datel, sum);
	if (err)
		return err;
	return cart_pause(&datel->cart, DATEL_START_MS);
}
