// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Making a read show the cheats' values. In each frame the cart serves the PC first and runs its
 * codes afterwards, so a read would show a value that the game has just stored and will never see
 * again. The daemon therefore makes the cart's writes itself first, within the range of the read.
 */
#include "daemon/cart/psx/psx.h"
#include "daemon/cheat/inside.h"

struct preview {
	struct cheat_memory memory;
	struct cart *cart;
	uint32_t start, end; /* of the read, as offsets into RAM */
	bool overlaps;	     /* a cheat writes there */
};

static int write_overlap(struct cheat_memory *memory, uint32_t address, const uint8_t *buf,
			 uint32_t len)
{
	struct preview *preview = container_of(memory, struct preview, memory);
	const uint32_t offset = psx_ram_offset(address);
	const uint32_t start = MAX(offset, preview->start);
	const uint32_t end = MIN(offset + len, preview->end);
	const uint32_t skip = start - offset;

	if (start >= end)
		return 0;

	preview->overlaps = true;
	if (memory->dry_run)
		return 0;
	return cart_write_all(preview->cart, address + skip, buf + skip, end - start);
}

/* The cart's cheats only write, so the preview needs no read. */
static int run_cart_cheats(struct cheats *cheats, struct preview *preview)
{
	struct cheat_entry *entry;
	int err;

	for_each_entry_in_order(entry, cheats->table) {
		if (entry->engine != XPLORER_ENGINE_CART)
			continue;

		err = codes_run(codes_of(cheats, entry), &preview->memory);
		if (err)
			return err;
	}
	return 0;
}

static bool is_game_running(const struct worker *worker)
{
	return !worker->silent_since_ns && !holds_want_frozen(worker) &&
	       !cheats_want_frozen(worker);
}

void cheats_before_read(struct worker *worker, uint32_t address, uint32_t len)
{
	struct preview preview = { .memory = { .write = write_overlap, .dry_run = true },
				   .cart = worker->cart,
				   .start = psx_ram_offset(address),
				   .end = psx_ram_offset(address) + len };
	struct cheats *cheats = cheats_of(worker);
	int err;

	if (!cheats->table || !psx_is_ram(address) || worker->lock_holder ||
	    !is_game_running(worker))
		return;

	run_cart_cheats(cheats, &preview);
	if (!preview.overlaps)
		return;

	preview.memory.dry_run = false;
	err = cheats_freeze(worker);
	if (!err && !cheats->at_breakpoint)
		err = run_cart_cheats(cheats, &preview);
	worker_note_result(worker, err);
}
