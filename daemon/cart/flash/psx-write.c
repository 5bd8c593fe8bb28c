// SPDX-License-Identifier: GPL-2.0-or-later
/* The order for console/flasher/flasher.c: making it, loading it, and wording its outcome. */
#include "daemon/base/util.h"
#include "daemon/cart/flash/psx.h"
#include "daemon/cart/psx/psx.h"
#include "formats/wording.h"

#include <endian.h>
#include <stddef.h>
#include <zlib.h>

_Static_assert(FLASHER_ORDER + sizeof(((struct flash_write *)0)->order) <= FLASHER_IMAGE,
	       "the longest order must fit");
_Static_assert(FLASH_MAX_STEPS < 1 << FLASHER_BITS, "the flasher must be able to tell any step");

static const enum flash_algorithm algorithms[] = {
	[FLASH_FAMILY_PAGE] = FLASH_BY_PAGES,  [FLASH_FAMILY_SECTOR] = FLASH_BY_SECTORS,
	[FLASH_FAMILY_SST39] = FLASH_BY_SST39, [FLASH_FAMILY_SST29SF] = FLASH_BY_SST29SF,
	[FLASH_FAMILY_SST28] = FLASH_BY_SST28,
};

static void make_order(const struct flash_board *board, const struct flash_layout *layout,
		       struct flash_write *write)
{
	const size_t checked = offsetof(struct flash_order, image_len);
	struct flash_order *order = (struct flash_order *)write->order;
	const struct flash_step *step = write->plan.steps;
	const struct flash_chip *chip;
	unsigned int i;

	*order = (struct flash_order){ .image_len = htole32(write->len),
				       .image_crc = htole32(crc32(0, write->images, write->len)),
				       .step_count = htole32(write->plan.count) };
	for (i = 0; i < layout->size / FLASH_BANK_SIZE; i++) {
		chip = flash_socket_of(layout, i)->chip;
		order->banks[i] =
			(struct flash_bank){ flash_window_for_console(&board->banks[i], 0),
					     htole32(algorithms[chip->family]),
					     htole32(chip->page) };
	}
	for (i = 0; i < write->plan.count; i++, step++) {
		order->steps[i] = htole32(step->offset);
		if (step->phase == FLASH_PHASE_UNSIGN)
			order->steps[i] |= htole32(FLASH_STEP_ERASE);
	}

	write->order_size = sizeof(*order) + write->plan.count * sizeof(*order->steps);
	order->crc = htole32(crc32(0, (uint8_t *)order + checked, write->order_size - checked));
}

int psx_flash_take_over(struct cart *cart, struct flash_write *write)
{
	make_order(flash_board_of(cart), &write->layout, write);
	return cart->ops->flash->psx->take_over(cart);
}

/* The image, and then the order. */
int psx_flash_load(struct cart *cart, struct flash_write *write)
{
	const uint8_t *bytes = write->images;
	uint32_t base = FLASHER_IMAGE, at = write->loaded, len = write->len;
	int err;

	if (at >= write->len) {
		bytes = (const uint8_t *)write->order;
		base = FLASHER_ORDER;
		at -= write->len;
		len = write->order_size;
	}

	len -= at;
	err = cart->ops->run_load(cart, base + at, bytes + at, &len);
	if (err)
		return err;

	write->loaded += len;
	if (write->loaded < write->len + write->order_size)
		return CART_AGAIN;
	return 0;
}

#define UNCHANGED_HINT "Nothing was changed. `xplorer doctor` checks the cable."

static int check_outcome(struct cart *cart, const struct flash_write *write,
			 const struct flash_outcome *outcome)
{
	const uint32_t offset = le32toh(outcome->offset) % write->len;
	const uint32_t count = le32toh(outcome->bad_bytes);
	const struct flash_window *bank = &flash_board_of(cart)->banks[offset / FLASH_BANK_SIZE];
	const uint32_t address = psx_physical(bank->address) + offset % FLASH_BANK_SIZE;

	switch (le32toh(outcome->verdict)) {
	case FLASH_WRITTEN:
		return 0;
	case FLASH_WORN:
		return fail(
			&cart->fault, XPLORER_ERR_FLASH_FAILED, FLASH_STAY_HINT,
			"worn cell at offset %05Xh of the flash (address %08Xh): it reads %02Xh, not %02Xh; %u wrong byte%s in all",
			offset, address, le32toh(outcome->seen), write->images[offset], count,
			plural_s(count));
	case FLASH_STUCK:
		return fail(
			&cart->fault, XPLORER_ERR_FLASH_FAILED, FLASH_STAY_HINT,
			"the flash takes no write at offset %05Xh (address %08Xh): that page is locked, or the chip worn out",
			offset, address);
	default:
		if (!outcome->verdict)
			return fail(&cart->fault, XPLORER_ERR_DAMAGED, UNCHANGED_HINT,
				    "the console never got the order to write");
		return fail(&cart->fault, XPLORER_ERR_DAMAGED, UNCHANGED_HINT,
			    "the image failed its CRC in the console's RAM");
	}
}

int psx_flash_burn(struct cart *cart, const struct flash_write *write, bool first_turn,
		   uint32_t *steps_done)
{
	const struct psx_flash_ops *ops = cart->ops->flash->psx;
	struct flash_outcome outcome;
	int ret;

	if (first_turn) {
		ret = ops->start(cart);
		if (ret)
			return ret;
		return CART_AGAIN;
	}

	ret = ops->await(cart, steps_done, &outcome);
	if (ret)
		return ret;
	return check_outcome(cart, write, &outcome);
}
