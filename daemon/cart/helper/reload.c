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

#define MAX_CELLS (MAX_BLOCK / DELTA_CELL_SIZE)

/* So much is compared before the belief is trusted. One cell of it has to be as believed. */
#define PROBE_SIZE (2 * HELPER_SUM_CELL)

_Static_assert(MAX_CELLS <= PATCH_MAX_CELLS, "the reply must have a bit for each cell");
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
	const bool downwards = patch->chunk.downwards;
	uint8_t reply[4];
	struct request request = {
		HELPER_CALL,
		PATCHER_BASE,
		sizeof(reply),
		.work_ns = patch->count * DELTA_CELL_SIZE * HASH_NS,
		.reply = reply,
		.reply_len = sizeof(reply),
		.arguments = { patch->address + patch->cells[0] * DELTA_CELL_SIZE,
			       PATCH_CELLS(patch->count, downwards ? -4 : 4) },
	};
	int err;

	if (downwards)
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
		number = patch->chunk.downwards ? count - 1 - i : i;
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
static bool packs_better(struct helper *helper, const struct delta_chunk *chunk)
{
	const uint32_t byte_ns = speed_form(helper, &helper->writing).byte_ns;
	struct packed packed;

	pack_block(chunk->bytes, chunk->len, byte_ns, &packed);
	return (uint64_t)packed.len * byte_ns + packed.unpack_ns <= (uint64_t)chunk->len * HASH_NS;
}

static int write_changes(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	const uint32_t cells = MIN(*len, MAX_BLOCK) / DELTA_CELL_SIZE;
	struct patch patch = { helper, address,
			       .chunk = { .offset = psx_ram_offset(address),
					  .len = cells * DELTA_CELL_SIZE,
					  .bytes = buf } };
	int err;

	if (!helper->reload.allowed || !cells || address % 4 || packs_better(helper, &patch.chunk))
		return helper_write(helper, address, buf, len, true);

	if (!helper->reload.trusted) {
		err = probe(&patch);
		if (err)
			return err;
	}
	if (!helper->reload.trusted)
		return helper_write(helper, address, buf, len, true);

	err = patch_cells(&patch);
	if (err)
		return err;

	*len = patch.chunk.len;
	return send_unconfirmed(&patch);
}

int helper_load_program(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	static const uint8_t zeros[MAX_BLOCK];
	struct reload *reload = &helper->reload;
	const bool noted = reload->noting && psx_is_ram(address);
	int err;

	*len = MIN(*len, MAX_BLOCK);
	if (noted)
		*len = MIN(*len, PSX_RAM_SIZE - psx_ram_offset(address));
	if (psx_ram_overlaps(helper->cart, address, *len, PATCHER_BASE,
			     PATCHER_SCRIPT + PATCHER_SCRIPT_SIZE))
		reload->allowed = false;

	if (noted && buf)
		err = write_changes(helper, address, buf, len);
	else
		err = helper_write(helper, address, buf ? buf : zeros, len, true);
	if (err)
		return err;

	/* A bss does not stay clear, so it is no source. */
	if (noted)
		delta_note(reload->delta, psx_ram_offset(address), buf, *len);
	return 0;
}
