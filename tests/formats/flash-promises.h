/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the flash headers promise of any input, for the tests and the fuzzer. */
#ifndef TESTS_FORMATS_FLASH_PROMISES_H
#define TESTS_FORMATS_FLASH_PROMISES_H

#include <string.h>

#include "formats/flash/plan.h"

static inline bool step_is_a_page(const struct flash_step *step, size_t len,
				  const uint32_t pages[FLASH_MAX_BANKS])
{
	return step->offset + step->size <= len &&
	       step->size == pages[step->offset / FLASH_BANK_SIZE] &&
	       step->offset % step->size == 0;
}

static inline bool step_precedes(const struct flash_step *a, const struct flash_step *b)
{
	return a->phase == b->phase ? a->offset < b->offset : a->phase < b->phase;
}

/*
 * The plan reaches @new in the order of its phases, and spares what is equal. Its body is written
 * with the header erased, unless that stays as it is.
 */
static inline bool plan_promises_hold(const uint8_t *old, const uint8_t *new, size_t len,
				      const uint32_t pages[FLASH_MAX_BANKS])
{
	static uint8_t flash[FLASH_MAX_SIZE];
	static struct flash_plan plan;
	const size_t header = pages[0] > FLASH_HEADER_SIZE ? pages[0] : FLASH_HEADER_SIZE;
	const size_t to_erase = memcmp(old, new, header) ? header : 0;
	size_t erased = 0;

	memcpy(flash, old, len);
	flash_plan_make(&plan, old, new, len, pages);

	for (const struct flash_step *step = plan.steps; step < plan.steps + plan.count; step++) {
		if (!step_is_a_page(step, len, pages) ||
		    (step > plan.steps && !step_precedes(step - 1, step)) ||
		    (step->phase == FLASH_PHASE_BODY && erased != to_erase))
			return false;

		if (step->phase == FLASH_PHASE_UNSIGN) {
			memset(flash + step->offset, 0xff, step->size);
			erased += step->size;
		} else if (step->offset < erased ||
			   memcmp(flash + step->offset, new + step->offset, step->size) != 0) {
			memcpy(flash + step->offset, new + step->offset, step->size);
		} else {
			return false;
		}
	}

	return !memcmp(flash, new, len);
}

#endif
