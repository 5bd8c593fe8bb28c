/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Which pages a write changes, and in what order. The library plans to show a write, and the daemon
 * plans anew to carry it out, since it takes no client's word for the order.
 */
#ifndef FORMATS_FLASH_PLAN_H
#define FORMATS_FLASH_PLAN_H

#include "formats/flash/image.h"

/* Flash is mapped, and divided among chips, in banks. */
#define FLASH_BANK_SIZE 0x20000u
#define FLASH_MAX_BANKS (FLASH_MAX_SIZE / FLASH_BANK_SIZE)

#define FLASH_MIN_PAGE 128u

/* Every page once, and those of the header twice. */
#define FLASH_MAX_STEPS ((FLASH_MAX_SIZE + FLASH_HEADER_SIZE) / FLASH_MIN_PAGE)

/* In the order of a write. The cart has a whole firmware in the first and the last. */
enum flash_phase {
	FLASH_PHASE_FILL,   /* pages that were blank, which the old firmware does not use */
	FLASH_PHASE_UNSIGN, /* the header is erased, so that the BIOS ignores half a firmware */
	FLASH_PHASE_BODY,
	FLASH_PHASE_SIGN,  /* the new header */
	FLASH_PHASE_CLEAR, /* pages that become blank, which the new firmware does not need */
	FLASH_PHASES
};

struct flash_step {
	uint32_t offset, size; /* one page */
	enum flash_phase phase;
};

struct flash_plan {
	size_t count;
	struct flash_step steps[FLASH_MAX_STEPS];
};

/* The flash that a write is for. Begin with its board alone, and add its chips in their order. */
struct flash_target {
	const char *board;
	uint32_t size;
	uint32_t pages[FLASH_MAX_BANKS];
};

/* @size is whole banks. Those beyond FLASH_MAX_SIZE are left out. */
void flash_target_add_chip(struct flash_target *target, uint32_t size, uint32_t page);

/* Refuses an image that is no firmware, is for another console, or does not fit. */
int flash_target_check(const struct flash_target *target, const uint8_t *image, size_t len,
		       struct format_error *error);

/* Whether all @len bytes, of which there is at least one, are as an erase leaves them. */
bool flash_is_blank(const uint8_t *bytes, size_t len);

/* @len, rounded up to the end of a page. @pages has each bank's page size. */
size_t flash_plan_span(size_t len, const uint32_t pages[FLASH_MAX_BANKS]);

/* Plans the way from @old to @new. Both have @len bytes, which are whole pages. */
void flash_plan_make(struct flash_plan *plan, const uint8_t *old, const uint8_t *new, size_t len,
		     const uint32_t pages[FLASH_MAX_BANKS]);

#endif
