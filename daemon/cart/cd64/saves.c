// SPDX-License-Identifier: GPL-2.0-or-later
/* The N64's save memories. */
#include "daemon/cart/cd64/saves.h"
#include "daemon/cart/cd64/link.h"

static int probe_sram(struct cart *cart __always_unused, struct save_access *access)
{
	access->layout = (struct save_layout){ .kind = XPLORER_CARD_N64_SRAM,
					       .size = KIB(32),
					       .write_unit = 8 };
	return 0;
}

static int read_sram(struct cart *cart, struct save_access *access)
{
	return cart_read_all(cart, CD64_BUS + access->offset, access->bytes, access->len);
}

static int write_sram(struct cart *cart, struct save_access *access)
{
	return cart_write_all(cart, CD64_BUS + access->offset, access->bytes, access->len);
}

static const struct save_memory sram = {
	.slot = XPLORER_SLOT_N64_SRAM,
	.title = "the cartridge's SRAM",
	.probe = probe_sram,
	.read = read_sram,
	.write = write_sram,
};

const struct save_memory *const cd64_save_memories[] = { &sram, NULL };
