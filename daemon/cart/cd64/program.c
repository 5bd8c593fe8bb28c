// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libcd64 shows that the BIOS runs what arrives in its scratch RAM with a good checksum. That the
 * code may return, and the BIOS then listens again, is an assumption: the handshake of the CD64's
 * port is not documented, so our code cannot answer by itself.
 *
 * In its pak menu the BIOS takes the same command for "copy this onto the pak". Nothing tells which
 * menu it is in, but the pak menu leaves the pak's image in the scratch RAM. While one is there, no
 * code is sent.
 */
#include "daemon/cart/cd64/program.h"
#include "daemon/cart/cd64/link.h"
#include "formats/volume/n64/pak.h"

#define HINT_STOCK "`--method stock` reaches the SRAM and the pak without it."

extern const uint8_t n64_cd64_saves_image[], n64_cd64_jump_image[];
extern const uint32_t n64_cd64_saves_size, n64_cd64_jump_size;

int cd64_scratch_has_pak(struct cart *cart, bool *has_pak)
{
	uint8_t page[PAK_PAGE_SIZE];
	const int err = cart_read_all(cart, CD64_SCRATCH, page, sizeof(page));

	*has_pak = !err && pak_find_id(page, sizeof(page));
	return err;
}

static int check_not_in_pak_menu(struct cart *cart)
{
	bool has_pak;
	const int err = cd64_scratch_has_pak(cart, &has_pak);

	if (err || !has_pak)
		return err;
	return fail(
		&cart->fault, XPLORER_ERR_UNSUPPORTED,
		"There, `--method stock` reaches the pak. For all else, switch the console off and on, and choose CD64 Tools, Pro Comms Link.",
		"the CD64 is or has been in " CD64_PAK_MENU
		", where it would copy our code onto the pak");
}

static int compare(struct cart *cart, uint32_t address, const uint8_t *bytes, uint32_t len,
		   bool *is_same)
{
	uint8_t seen[CD64_SAVES_ROOM];
	const int err = cart_read_by(cart, cart->ops->read, address, seen, len);

	*is_same = !err && !memcmp(seen, bytes, len);
	return err;
}

/* The jump has the program's address in it. */
static int call(struct cart *cart, uint32_t address __always_unused)
{
	const int err = cd64_deliver(cart, CD64_SCRATCH, n64_cd64_jump_image, n64_cd64_jump_size);

	if (err == XPLORER_ERR_DAMAGED)
		return 0;
	return err;
}

const struct n64_runner cd64_runner = {
	.title = "the CD64",
	.firmware = "BIOS",
	.damage_hint = ADAPTER_HINT " " HINT_STOCK,
	.silence_hint = "Check the cable, and reset the console. " HINT_STOCK,
	.base = CD64_SAVES_BASE,
	.image = n64_cd64_saves_image,
	.size = &n64_cd64_saves_size,
	.check = check_not_in_pak_menu,
	.compare = compare,
	.call = call,
};
