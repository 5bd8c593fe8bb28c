// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The flash: which chips it has, and reading it. burn.c writes it, by the firmware's command. That
 * tries any chip, and leaves in ID mode one that it does not know. So only those are written that
 * its code names: SST's page chips, and the AT29C010A. It names Winbond's too, but sends them the
 * ID command in place of the one that programs.
 */
#include "daemon/cart/xplorer64/cart64.h"

#include <endian.h>
#include <zlib.h>

#define CHIP_SIZE (X64_FLASH_SIZE / FLASH_MAX_CHIPS)

#define AT29C010A  0x1fd5
#define SST29LE010 0xbf08 /* which the known boards have */

/* About as long a turn as the reading of one cell. */
#define CELLS_PER_TURN 16

static int connect(struct cart *cart, bool *unfinished)
{
	const int err = x64_connect(to_cart64(cart));

	*unfinished = err == XPLORER_ERR_FLASH_UNFINISHED;
	if (*unfinished)
		return 0;
	return err;
}

/* The larger chips that the firmware names would not fit the board's 256 KB. */
static bool firmware_can_write(const struct flash_chip *chip)
{
	if (chip->size != CHIP_SIZE || chip->family != FLASH_FAMILY_PAGE)
		return false;
	return chip->id >> 8 == X64_MAKER_SST || chip->id == AT29C010A;
}

/* A firmware that waits for another burn runs no helper. The chips are then those of that burn. */
static int identify_chips(struct cart64 *cart64, uint16_t ids[FLASH_MAX_CHIPS])
{
	if (cart64->burn_record->outcome == OUTCOME_NONE)
		return x64_chips_identify(cart64, ids);

	for (unsigned int i = 0; i < FLASH_MAX_CHIPS; i++)
		ids[i] = cart64->burn_record->chip_id;
	return 0;
}

static int detect(struct cart *cart, struct flash_layout *layout)
{
	uint16_t ids[FLASH_MAX_CHIPS];
	const int err = identify_chips(to_cart64(cart), ids);
	const struct flash_chip *first;

	if (err)
		return err;

	*layout = (struct flash_layout){ .board = "xplorer64",
					 .count = FLASH_MAX_CHIPS,
					 .size = X64_FLASH_SIZE };
	for (unsigned int i = 0; i < FLASH_MAX_CHIPS; i++)
		layout->sockets[i] = (struct flash_socket){ .has_id = ids[i] != 0,
							    .id = ids[i],
							    .chip = flash_chip_find(ids[i]),
							    .size = CHIP_SIZE };

	first = layout->sockets[0].chip;
	if (ids[0] != ids[1])
		layout->refusal = "the two flash chips differ, and the firmware needs two alike";
	else if (first && !firmware_can_write(first))
		layout->refusal = "the Xplorer64's firmware cannot write this kind of chip";
	else if (first && first->id != SST29LE010)
		layout->doubt =
			"the firmware's code names this chip, but has run only against an SST29LE010";
	return 0;
}

int x64_flash_read_changes(struct cart64 *cart64, uint32_t offset, uint8_t *buf, uint32_t *len)
{
	uint32_t crcs[CELLS_PER_TURN];
	struct x64_request request = { .operation = X64_CRCS,
				       .address = X64_FLASH + offset,
				       .len = MIN(*len, CELLS_PER_TURN * X64_CELL_SIZE),
				       .in = crcs };
	int err;

	*len = request.len;
	err = x64_helper_ask(cart64, &request);
	for (uint32_t at = 0; !err && at < *len; at += X64_CELL_SIZE) {
		if (crc32(0, buf + at, X64_CELL_SIZE) != be32toh(crcs[at / X64_CELL_SIZE]))
			err = cart_read_by(&cart64->cart, x64_read, request.address + at, buf + at,
					   X64_CELL_SIZE);
	}
	return err;
}

static int read_flash(struct cart *cart, uint32_t offset, uint8_t *buf, uint32_t *len, bool changed)
{
	if (offset + *len > X64_FLASH_SIZE)
		return flash_refuse_range(cart, offset, *len);
	if (changed)
		return x64_flash_read_changes(to_cart64(cart), offset, buf, len);

	*len = X64_CELL_SIZE;
	return cart_read_by(cart, x64_read, X64_FLASH + offset, buf, *len);
}

static int refuse_stock(struct cart *cart, const struct flash_write *write __always_unused)
{
	return fail(
		&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --method.",
		"an Xplorer64 has one way to write: its firmware burns, and the helper verifies");
}

const struct flash_ops x64_flash_ops = {
	.connect = connect,
	.detect = detect,
	.read = read_flash,
	.take_over = x64_burn_begin,
	.load = x64_burn_load,
	.burn = x64_burn_step,
	.check_stock = refuse_stock,
};
