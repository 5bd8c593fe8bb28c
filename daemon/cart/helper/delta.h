/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the console's RAM is believed to hold, and the operations of console/patcher/protocol.h that
 * make a new program of it. A wrong belief costs time alone, since the patcher checks its result.
 *
 * Places are offsets in the 2 MB of RAM, and a range does not pass their end.
 */
#ifndef DAEMON_CART_HELPER_DELTA_H
#define DAEMON_CART_HELPER_DELTA_H

#include "console/patcher/protocol.h"

#include <stdbool.h>
#include <stdint.h>

#define DELTA_CELL_SIZE (4 * PATCH_CELL_WORDS)

/* A cell that needs a longer script is faster to send as it is. */
#define DELTA_MAX_SCRIPT 900

struct delta;

/* A part of the new program: whole cells, at a multiple of 4. */
struct delta_chunk {
	uint32_t offset, len;
	const uint8_t *bytes;
	bool downwards; /* the order of its cells and words */
};

struct delta_cell {
	uint32_t registers[PATCH_REGISTERS]; /* as they must be before it */
	uint32_t len;
	uint8_t script[DELTA_MAX_SCRIPT];
};

/* Returns NULL if there is no memory. delta_free() takes NULL too. */
struct delta *delta_new(void);
void delta_free(struct delta *delta);

/* The range holds @bytes now, or something unknown if that is NULL. */
void delta_note(struct delta *delta, uint32_t offset, const uint8_t *bytes, uint32_t len);

/* Fills @bytes with the belief about a range of whole words. Returns false if it has a gap. */
bool delta_recall(const struct delta *delta, uint32_t offset, uint8_t *bytes, uint32_t len);

/* Begins a new program. Returns whether anything is known. */
bool delta_begin(struct delta *delta);

/* How many bytes from @offset on are known without a gap, up to @most. */
uint32_t delta_known_len(const struct delta *delta, uint32_t offset, uint32_t most);

/*
 * Whether much of the cell @at bytes into @chunk is believed to be in RAM already. A source that
 * lies @below bytes or more under the cell does not count.
 */
bool delta_has_source(const struct delta *delta, const struct delta_chunk *chunk, uint32_t at,
		      uint32_t below);

/* Sets @chunk->downwards so that words which have moved are read before they are overwritten. */
void delta_choose_order(const struct delta *delta, struct delta_chunk *chunk);

/*
 * Encodes the cell @at bytes into @chunk, and notes it as written. Cells come in the chunk's order.
 * Returns false, and notes nothing, if the script would be too long.
 */
bool delta_encode(struct delta *delta, const struct delta_chunk *chunk, uint32_t at,
		  struct delta_cell *cell);

#endif
