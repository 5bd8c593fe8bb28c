// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The cart serves the PC first and runs its codes afterwards. So a read would show what the game
 * has just stored in a held place, and will never see again. The cart's writes are
 * therefore made before the read, in the range that it covers.
 */
#include "daemon/cart/psx.h"
#include "daemon/cheat/table.h"

struct preview {
	struct cheat_memory memory;
	struct cart *cart;
	uint32_t start, end; /* in RAM */
	bool written;
};

/* Cuts the range down to the preview's. Returns the bytes that it lost at its front. */
static uint32_t clip(const struct preview *preview, uint32_t address, uint32_t *len)
{
	const uint32_t offset = psx_ram_offset(address);
	const uint32_t start = MAX(offset, preview->start), end = MIN(offset + *len, preview->end);

	*len = start < end ? end - start : 0;
	return start - offset;
}

static int write_early(struct cheat_memory *memory, uint32_t address, const uint8_t *buf,
		       uint32_t len)
{
	struct preview *preview = container_of(memory, struct preview, memory);
	const uint32_t skip = clip(preview, address, &len);

	preview->written |= len > 0;
	return len && !memory->dry_run
		       ? cart_write_all(preview->cart, address + skip, buf + skip, len)
		       : 0;
}

/* The cart's cheats only write. */
static int visit(struct cheats *cheats, struct preview *preview)
{
	struct entry *entry = book_next(cheats->book, 0);
	int err = 0;

	for (; !err && entry; entry = book_next(cheats->book, entry->id))
		if (entry->engine == XPLORER_ENGINE_CART)
			err = codes_run(codes_of(cheats, entry), &preview->memory);
	return err;
}

void cheats_before_read(struct worker *worker, uint32_t address, uint32_t len)
{
	struct preview preview = { .memory = { .write = write_early, .dry_run = true },
				   .cart = worker->cart,
				   .start = psx_ram_offset(address),
				   .end = psx_ram_offset(address) + len };
	struct cheats *cheats = &worker->cheats;
	int err;

	if (!cheats->book || !psx_is_ram(address) || worker->holder || worker->silent_since_ns ||
	    claims_want_frozen(worker) || cheats_want_frozen(worker))
		return;

	visit(cheats, &preview);
	if (!preview.written)
		return;

	preview.memory.dry_run = false;
	worker->cart->patience_ms = CART_GLANCE_MS;
	err = cheats_hold(worker);
	if (!err && !cheats->halted)
		err = visit(cheats, &preview);
	monitor_note_result(worker, err);
}
