// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/chip/contents.h"

#include "sim/base/backing.h"
#include "sim/base/random.h"
#include "sim/cart/board/xplorer64.h"
#include "sim/chip/stand-in.h"
#include "sim/machine.h"

#define MOST_UNSAVED 256

uint8_t sim_contents_cell(const struct sim *sim, uint32_t cell)
{
	if (sim->contents.stored)
		return sim->store.flash[cell];
	return sim_stand_in_byte(sim, cell);
}

static uint32_t interleave(const struct sim *sim, uint32_t offset)
{
	const uint32_t chip_size = sim->contents.size / 2;

	if (!sim->store.spec.chips_side_by_side)
		return offset;
	if (offset < chip_size)
		return 2 * offset;
	return 2 * (offset - chip_size) + 1;
}

static uint32_t cell_at(const struct sim *sim, uint32_t offset)
{
	if (sim->store.spec.cart == SIM_CART_XPLORER64)
		return sim_xplorer64_unscramble(interleave(sim, offset));
	return interleave(sim, offset);
}

uint8_t sim_contents_byte(const struct sim *sim, uint32_t offset)
{
	return sim_contents_cell(sim, cell_at(sim, offset));
}

static uint8_t *writable(struct sim *sim)
{
	for (uint32_t offset = 0; !sim->contents.stored && offset < sim->contents.size; offset++)
		sim->store.flash[offset] = sim_contents_cell(sim, offset);
	sim->contents.stored = true;
	return sim->store.flash;
}

static void check_signature(struct sim *sim, uint64_t at_ns)
{
	struct sim_contents *const contents = &sim->contents;
	const bool was_bootable = contents->bootable;

	contents->bootable = sim_has_signature(sim, sim->store.flash);
	if (was_bootable && !contents->bootable)
		contents->unbootable_since_ns = at_ns;
	else if (!was_bootable && contents->bootable)
		contents->unbootable_ns += at_ns - sim_min(contents->unbootable_since_ns, at_ns);
}

/* The part of the cells from @start to @end that belongs to the key "cart_saves". */
static void store_cart_saves(struct sim *sim, uint32_t start, uint32_t end)
{
	start = sim_max(start, SIM_CART_SAVES_AT);
	end = sim_min(end, SIM_CART_SAVES_AT + SIM_CART_SAVES_SIZE);
	if (start < end)
		sim_backing_store(sim, sim->store.spec.cart_saves,
				  sim->store.flash + SIM_CART_SAVES_AT, start - SIM_CART_SAVES_AT,
				  end - start);
}

void sim_contents_save(struct sim *sim)
{
	struct sim_contents *const contents = &sim->contents;

	if (contents->unsaved_end)
		sim_backing_store(sim, sim->store.spec.flash, sim->store.flash,
				  contents->unsaved_start,
				  contents->unsaved_end - contents->unsaved_start);
	store_cart_saves(sim, contents->unsaved_start, contents->unsaved_end);
	contents->unsaved_end = 0;
}

static void note_change(struct sim *sim, uint32_t offset, uint32_t size, uint64_t at_ns)
{
	struct sim_contents *const contents = &sim->contents;

	if (offset < SIM_SIGNED_SIZE)
		check_signature(sim, at_ns);
	contents->lowest_change = sim_min(contents->lowest_change, offset);
	if (!contents->unsaved_end || offset < contents->unsaved_start)
		contents->unsaved_start = offset;
	contents->unsaved_end = sim_max(contents->unsaved_end, offset + size);
	if (size > 1 || contents->unsaved_end - contents->unsaved_start >= MOST_UNSAVED)
		sim_contents_save(sim);
}

static void note_chip_change(struct sim *sim, uint32_t offset, uint32_t size, uint64_t at_ns)
{
	uint32_t first = UINT32_MAX, last = 0;

	for (uint32_t at = offset; at < offset + size; at++) {
		first = sim_min(first, cell_at(sim, at));
		last = sim_max(last, cell_at(sim, at));
	}
	note_change(sim, first, last + 1 - first, at_ns);
}

void sim_contents_log(struct sim *sim, const struct sim_flash_write *write)
{
	struct sim_contents *const contents = &sim->contents;
	struct sim_flash_write *const last =
		&sim->store.flash_log[(contents->log_count - 1) % SIM_LOG_SIZE];
	uint64_t *const counts[] = {
		[SIM_FLASH_PAGE] = &sim->count.page_programs,
		[SIM_FLASH_BYTES] = &sim->count.byte_programs,
		[SIM_FLASH_SECTOR_ERASE] = &sim->count.sector_erases,
		[SIM_FLASH_CHIP_ERASE] = &sim->count.chip_erases,
	};

	++*counts[write->action];
	contents->changed_in_game |= sim->firmware.game_mode;
	if (!contents->log_count)
		contents->first_change_ns = write->at_ns;
	contents->last_change_ns = write->at_ns;
	if (write->action == SIM_FLASH_BYTES && last->action == SIM_FLASH_BYTES &&
	    write->offset >= last->offset + last->size)
		last->size = write->offset + 1 - last->offset;
	else
		sim->store.flash_log[contents->log_count++ % SIM_LOG_SIZE] = *write;
}

bool sim_contents_set(struct sim *sim, uint32_t offset, const uint8_t *bytes, uint32_t size,
		      uint64_t at_ns)
{
	uint8_t *const flash = writable(sim);
	bool failed = false;

	for (uint32_t i = 0; i < size; i++) {
		const uint32_t cell = cell_at(sim, offset + i);
		uint8_t value = SIM_ERASED;

		if (bytes)
			value = bytes[i];
		if (cell == sim->faults.worn)
			failed = flash[cell] != value;
		else
			flash[cell] = value;
	}
	if (failed && sim_count_down(&sim->faults.worn_tries))
		sim->faults.worn = SIM_NEVER;
	sim->contents.last_change_ns = at_ns;
	note_chip_change(sim, offset, size, at_ns);
	return !failed;
}

void sim_contents_corrupt(struct sim *sim, uint32_t offset, uint32_t size, uint64_t at_ns)
{
	uint8_t *const flash = writable(sim);

	for (uint32_t at = offset; at < offset + size; at++) {
		if (cell_at(sim, at) != sim->faults.worn)
			flash[cell_at(sim, at)] = sim_filler(at + (uint32_t)at_ns);
	}
	note_chip_change(sim, offset, size, at_ns);
}

static int load_flash(struct sim *sim, uint32_t size, char *why, size_t why_size)
{
	const struct sim_backing backing = { "flash", sim->store.spec.flash, sim->store.flash,
					     size };
	bool is_empty;

	if (!*backing.path)
		return 0;
	if (sim_backing_load(&backing, &is_empty, why, why_size))
		return -1;
	sim->contents.stored = !is_empty;
	if (is_empty)
		sim_backing_store(sim, backing.path, writable(sim), 0, size);
	check_signature(sim, 0);
	return 0;
}

/* That file's bytes take the place of the flash's. */
static int load_cart_saves(struct sim *sim, char *why, size_t why_size)
{
	const struct sim_backing backing = { "cart_saves", sim->store.spec.cart_saves,
					     sim->store.flash + SIM_CART_SAVES_AT,
					     SIM_CART_SAVES_SIZE };
	bool is_empty;

	if (!*backing.path)
		return 0;

	writable(sim);
	if (sim_backing_load(&backing, &is_empty, why, why_size))
		return -1;
	note_change(sim, SIM_CART_SAVES_AT, SIM_CART_SAVES_SIZE, 0);
	return 0;
}

int sim_contents_init(struct sim *sim, uint32_t size, char *why, size_t why_size)
{
	sim->contents.size = size;
	sim->contents.bootable = true;
	if (load_flash(sim, size, why, why_size))
		return -1;
	return load_cart_saves(sim, why, why_size);
}

void sim_read_flash(const struct sim *sim, uint32_t offset, void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		((uint8_t *)bytes)[i] =
			sim_contents_cell(sim, (offset + i) & (sim->contents.size - 1));
}

void sim_write_flash(struct sim *sim, uint32_t offset, const void *bytes, size_t size)
{
	/* The stand-in need not be computed if nothing of it is left. */
	sim->contents.stored |= size >= sim->contents.size;
	writable(sim);
	for (size_t i = 0; i < size; i++)
		sim->store.flash[(offset + i) & (sim->contents.size - 1)] =
			((const uint8_t *)bytes)[i];
	note_change(sim, 0, sim->contents.size, sim->now_ns);
	sim_idle_wake(sim);
}

const struct sim_flash_write *sim_get_flash_write(const struct sim *sim, uint64_t index)
{
	if (!sim_log_has(index, sim->contents.log_count))
		return NULL;
	return &sim->store.flash_log[index % SIM_LOG_SIZE];
}
