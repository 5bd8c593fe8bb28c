/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The stored search. Its numbers are le32.
 *
 *	"XPLRFIND", version, size of a value, address, length, number of steps
 *	version 2 only: the console, as enum machine_id
 *	the image
 *	each step: test, operand, number of patches; a bit for each hit before it, set if it stayed;
 *		the patches: an offset, and the PATCH_SIZE bytes that the image had there before
 *	the CRC-32 of all that
 *
 * Version 1 is a PlayStation's search. It is still written, so that older releases can open it.
 */
#ifndef FORMATS_SEARCH_LAYOUT_H
#define FORMATS_SEARCH_LAYOUT_H

#include "formats/search/search.h"

enum header_layout {
	HEADER_AT_VERSION = 8,
	HEADER_AT_VALUE_SIZE = 12,
	HEADER_AT_ADDRESS = 16,
	HEADER_AT_LEN = 20,
	HEADER_AT_STEP_COUNT = 24,
	HEADER_AT_MACHINE = 28,
	HEADER_SIZE_1 = 28,
	HEADER_SIZE_2 = 32,
};

enum step_layout {
	STEP_AT_TEST = 0,
	STEP_AT_OPERAND = 4,
	STEP_AT_PATCH_COUNT = 8,
	STEP_AT_BITS = 12,
};

#define PATCH_AT_BYTES 4
#define PATCH_SIZE     32
#define PATCH_ENTRY    (PATCH_AT_BYTES + PATCH_SIZE)

#define CRC_SIZE 4

#define HINT_START "`xplorer search start` begins a new one."

/* Computes the hits from the steps, and gives where those end; -EINVAL if one is damaged. */
int search_replay(struct search *search, size_t *end);

#endif
