// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Loading a program over the last one. The patcher rebuilds each cell that it can from what the
 * console is believed to hold, and compares the result's hash with the new program's. Every cell
 * that it does not confirm is then written as in a first run. So nothing rests on the belief.
 */
#include "daemon/cart/helper/delta.h"
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/helper/pack.h"
#include "daemon/cart/psx/psx.h"
#include "formats/bytes.h"

#include <string.h>

#define MAX_CELLS PATCH_MAX_CELLS
#define MAX_CHUNK (MAX_CELLS * DELTA_CELL_SIZE)

/*
 * Each chunk overwrites the sources of as many bytes of the next as the program has moved up by.
 * From here on, sending those again takes longer than moving the last program out of the way.
 */
#define MIN_GROWTH KIB(8)

/* So much is compared before the belief is trusted. One cell of it has to be as believed. */
#define PROBE_SIZE (2 * HELPER_SUM_CELL)

_Static_assert(4 * PATCH_REGISTERS + DELTA_MAX_SCRIPT <= PATCHER_SCRIPT_SIZE, "a cell must fit");

struct patch {
	struct helper *helper;
	uint32_t address;
	struct delta_chunk chunk;
	bool confirmed[MAX_CELLS];

	/* The next call of the patcher: neighbouring cells, in the chunk's order. */
	uint32_t cells[MAX_CELLS], count;
	uint8_t script[PATCHER_SCRIPT_SIZE];
	uint32_t len;
};

static void note_range(struct reload *reload, const struct cart *cart)
{
	const uint32_t start = psx_ram_offset(cart->program_start);
	const uint32_t end = start + (cart->program_end - cart->program_start);

	reload->growth = 0;
	if (psx_is_ram(cart->program_start) && start == reload->start && end > reload->end &&
	    end <= PSX_RAM_SIZE && start >= psx_ram_offset(KERNEL_END))
		reload->growth = (end - reload->end) / 4 * 4;

	reload->start = start;
	reload->end = end;
	reload->loaded_end = start;
	reload->related = false;
}

void helper_begin_program(struct helper *helper)
{
	struct reload *reload = &helper->reload;

	/* Without memory for the belief, every run is a first one. */
	if (!reload->delta)
		reload->delta = delta_new();
	reload->allowed = reload->delta && delta_begin(reload->delta);
	reload->trusted = false;
	reload->noting = reload->delta != NULL;
	helper->routine = NULL;
	note_range(reload, helper->cart);
}

void helper_free(struct helper *helper)
{
	delta_free(helper->reload.delta);
}

/* A reset may have cleared the RAM, and patching that would be time lost. */
static int probe(struct patch *patch)
{
	struct helper *helper = patch->helper;
	uint8_t believed[PROBE_SIZE], hashes[PROBE_SIZE / HELPER_SUM_CELL][sizeof(struct hash)];
	struct request request = { HELPER_SUM, patch->address, PROBE_SIZE, .reply = *hashes,
				   .reply_len = sizeof(hashes) };
	int err;

	if (!delta_recall(helper->reload.delta, patch->chunk.offset, believed, PROBE_SIZE))
		return 0;

	err = helper_enter(helper);
	if (err)
		return err;

	err = speed_run(helper, &helper->reading, &request);
	if (err)
		return err;

	for (size_t i = 0; i < ARRAY_SIZE(hashes); i++)
		if (hash_matches(hashes[i], believed + i * HELPER_SUM_CELL, HELPER_SUM_CELL))
			helper->reload.trusted = true;
	return 0;
}

static int load_patcher(struct helper *helper)
{
	int err;

	if (helper->routine == psx_patcher_image)
		return 0;

	err = send_all(helper, PATCHER_BASE, psx_patcher_image, psx_patcher_size);
	if (!err)
		helper->routine = psx_patcher_image;
	return err;
}

/* A second call would patch what is patched already, so after a failure no cell is confirmed. */
static int call_patcher(struct patch *patch)
{
	struct helper *helper = patch->helper;
	static const int steps[] = { [false] = 4, [true] = -4 };
	const int step = steps[patch->chunk.downwards];
	uint8_t reply[4];
	struct request request = {
		HELPER_CALL,
		PATCHER_BASE,
		sizeof(reply),
		.work_ns = patch->count * DELTA_CELL_SIZE * HASH_NS,
		.reply = reply,
		.reply_len = sizeof(reply),
		.arguments = { patch->address + patch->cells[0] * DELTA_CELL_SIZE,
			       PATCH_CELLS(patch->count, step) },
	};
	int err;

	if (patch->chunk.downwards)
		request.arguments[0] += DELTA_CELL_SIZE - 4;

	err = speed_run(helper, &helper->reading, &request);
	if (err == CART_AGAIN)
		return 0;
	if (err)
		return err;

	for (uint32_t i = 0; i < patch->count; i++)
		patch->confirmed[patch->cells[i]] = bytes_le32(reply) >> (patch->count - 1 - i) & 1;
	helper->failures = 0;
	return 0;
}

static int run_script(struct patch *patch)
{
	int err;

	if (!patch->count)
		return 0;

	err = load_patcher(patch->helper);
	if (err)
		return err;

	err = send_all(patch->helper, PATCHER_SCRIPT, patch->script, patch->len);
	if (err)
		return err;

	err = call_patcher(patch);
	patch->count = 0;
	return err;
}

static void add_cell(struct patch *patch, uint32_t number, const struct delta_cell *cell)
{
	if (!patch->count) {
		for (size_t i = 0; i < PATCH_REGISTERS; i++)
			bytes_put_le(patch->script + 4 * i, 4, cell->registers[i]);
		patch->len = sizeof(cell->registers);
	}

	memcpy(patch->script + patch->len, cell->script, cell->len);
	patch->len += cell->len;
	patch->cells[patch->count++] = number;
}

static int patch_cells(struct patch *patch)
{
	struct delta *delta = patch->helper->reload.delta;
	const uint32_t count = patch->chunk.len / DELTA_CELL_SIZE;
	struct delta_cell cell;
	uint32_t number;
	bool encoded;
	int err;

	delta_choose_order(delta, &patch->chunk);
	for (uint32_t i = 0; i < count; i++) {
		number = i;
		if (patch->chunk.downwards)
			number = count - 1 - i;
		encoded = delta_encode(delta, &patch->chunk, number * DELTA_CELL_SIZE, &cell);
		if (!encoded || patch->len + cell.len > sizeof(patch->script)) {
			err = run_script(patch);
			if (err)
				return err;
		}
		if (encoded)
			add_cell(patch, number, &cell);
	}
	return run_script(patch);
}

/* The patched cells are sources until the last call, so the others come after it. */
static int send_unconfirmed(struct patch *patch)
{
	const uint32_t count = patch->chunk.len / DELTA_CELL_SIZE;
	uint32_t first, end, at;
	bool any_confirmed = false;
	int err;

	for (first = 0; first < count; first = end) {
		end = first + 1;
		if (patch->confirmed[first]) {
			any_confirmed = true;
			continue;
		}
		while (end < count && !patch->confirmed[end])
			end++;

		at = first * DELTA_CELL_SIZE;
		err = send_all(patch->helper, patch->address + at, patch->chunk.bytes + at,
			       end * DELTA_CELL_SIZE - at);
		if (err)
			return err;
	}

	patch->helper->reload.trusted = any_confirmed;
	return 0;
}

/* The console fills a run of zeros faster than it can check one. */
static bool packs_better(struct helper *helper, const uint8_t *bytes, uint32_t len)
{
	const uint32_t byte_ns = speed_form(helper, &helper->writing).byte_ns;
	struct packed packed;

	pack_block(bytes, len, byte_ns, &packed);
	return (uint64_t)packed.len * byte_ns + packed.unpack_ns <= (uint64_t)len * HASH_NS;
}

/* How many of the @len bytes are for the patcher: whole cells, up to a block that packs better. */
static uint32_t patchable_len(struct helper *helper, const uint8_t *bytes, uint32_t len)
{
	const uint32_t whole = len - len % DELTA_CELL_SIZE;

	for (uint32_t at = 0; at < whole; at += MAX_BLOCK)
		if (packs_better(helper, bytes + at, MIN(whole - at, MAX_BLOCK)))
			return at;
	return whole;
}

/*
 * Moves what is left of the last program from @address on up by the growth, top first. That stays
 * inside the new program, whose loads will overwrite or confirm all of it.
 */
static int move_last_program_up(struct helper *helper, uint32_t address)
{
	struct reload *reload = &helper->reload;
	const uint32_t offset = psx_ram_offset(address), growth = reload->growth;
	uint32_t left = delta_known_len(reload->delta, offset, reload->end - growth - offset), len;
	uint8_t bytes[MAX_CHUNK];
	struct patch patch;
	int err;

	reload->growth = 0;
	for (left -= left % DELTA_CELL_SIZE; left; left -= len) {
		len = MIN(left, MAX_CHUNK);
		delta_recall(reload->delta, offset + left - len, bytes, len);
		patch = (struct patch){ helper, address + left - len + growth,
					.chunk = { offset + left - len + growth, len,
						   .bytes = bytes } };
		err = patch_cells(&patch);
		if (err)
			return err;
	}

	delta_begin(reload->delta);
	return 0;
}

/*
 * Whether @chunk would overwrite much that has moved up, as it does where a large part was added.
 */
static bool covers_sources(struct reload *reload, const struct delta_chunk *chunk)
{
	if (reload->growth < MIN_GROWTH || chunk->offset < reload->loaded_end ||
	    chunk->offset + reload->growth >= reload->end)
		return false;

	if (delta_has_source(reload->delta, chunk, 0, PSX_RAM_SIZE))
		reload->related = true;
	return reload->related &&
	       !delta_has_source(reload->delta, chunk, chunk->len - DELTA_CELL_SIZE, MIN_GROWTH);
}

static int write_changes(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct reload *reload = &helper->reload;
	struct patch patch = { helper, address,
			       .chunk = { .offset = psx_ram_offset(address),
					  .len = *len - *len % DELTA_CELL_SIZE,
					  .bytes = buf } };
	int err;

	if (!reload->allowed || !patch.chunk.len || address % 4)
		return helper_write(helper, address, buf, len, true);

	if (!reload->trusted) {
		err = probe(&patch);
		if (err)
			return err;
	}
	if (!reload->trusted)
		return helper_write(helper, address, buf, len, true);

	if (covers_sources(reload, &patch.chunk)) {
		err = move_last_program_up(helper, address);
		if (err)
			return err;
	}

	patch.chunk.len = patchable_len(helper, buf, *len);
	if (!patch.chunk.len)
		return helper_write(helper, address, buf, len, true);

	err = patch_cells(&patch);
	if (err)
		return err;

	*len = patch.chunk.len;
	return send_unconfirmed(&patch);
}

/* A bss does not stay clear, so it is no source. */
static void note_load(struct reload *reload, uint32_t offset, const uint8_t *buf, uint32_t len)
{
	delta_note(reload->delta, offset, buf, len);
	if (offset < reload->end)
		reload->loaded_end = MAX(reload->loaded_end, offset + len);
}

int helper_load_program(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	static const uint8_t zeros[MAX_BLOCK];
	struct reload *reload = &helper->reload;
	const bool noted = reload->noting && psx_is_ram(address);
	int err;

	*len = MIN(*len, MAX_CHUNK);
	if (!buf)
		*len = MIN(*len, sizeof(zeros));
	if (noted)
		*len = MIN(*len, PSX_RAM_SIZE - psx_ram_offset(address));
	if (psx_ram_overlaps(helper->cart, address, *len, PATCHER_BASE,
			     PATCHER_SCRIPT + PATCHER_SCRIPT_SIZE))
		reload->allowed = false;

	if (noted && buf)
		err = write_changes(helper, address, buf, len);
	else if (buf)
		err = helper_write(helper, address, buf, len, true);
	else
		err = helper_write(helper, address, zeros, len, true);
	if (err)
		return err;

	if (noted)
		note_load(reload, psx_ram_offset(address), buf, *len);
	return 0;
}
