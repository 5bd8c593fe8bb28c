// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/flash/plan.h"

#include <string.h>

struct change {
	const uint8_t *old, *new;
	size_t len;
	const uint32_t *pages;
	size_t header_len; /* in whole pages; 0 if the header stays as it is */
};

void flash_target_add_chip(struct flash_target *target, uint32_t size, uint32_t page)
{
	for (uint32_t at = 0; at < size && target->size < FLASH_MAX_SIZE; at += FLASH_BANK_SIZE) {
		target->pages[target->size / FLASH_BANK_SIZE] = page;
		target->size += FLASH_BANK_SIZE;
	}
}

int flash_target_check(const struct flash_target *target, const uint8_t *image, size_t len,
		       struct format_error *error)
{
	int err;

	err = flash_image_check(image, len, error);
	if (err)
		return err;

	err = flash_image_check_board(image, len, target->board, error);
	if (err)
		return err;
	return flash_image_check_size(image, len, target->size, error);
}

size_t flash_plan_span(size_t len, const uint32_t pages[FLASH_MAX_BANKS])
{
	uint32_t page;

	if (!len)
		return 0;

	page = pages[(len - 1) / FLASH_BANK_SIZE];
	return (len + page - 1) / page * page;
}

bool flash_is_blank(const uint8_t *bytes, size_t len)
{
	return bytes[0] == 0xff && !memcmp(bytes, bytes + 1, len - 1);
}

static enum flash_phase phase_of_page(const struct change *change, uint32_t at, uint32_t size)
{
	if (flash_is_blank(change->old + at, size))
		return FLASH_PHASE_FILL;
	if (flash_is_blank(change->new + at, size))
		return FLASH_PHASE_CLEAR;

	return FLASH_PHASE_BODY;
}

/* Adds the pages behind the header that differ and belong to @phase. */
static void add_pages(struct flash_plan *plan, const struct change *change, enum flash_phase phase)
{
	uint32_t size;

	for (uint32_t at = change->header_len; at < change->len; at += size) {
		size = change->pages[at / FLASH_BANK_SIZE];
		if (!memcmp(change->old + at, change->new + at, size))
			continue;

		if (phase_of_page(change, at, size) == phase)
			plan->steps[plan->count++] = (struct flash_step){ at, size, phase };
	}
}

/* A page that was not erased is written only if it differs. */
static void add_header(struct flash_plan *plan, const struct change *change, enum flash_phase phase,
		       bool all)
{
	const uint32_t size = change->pages[0];

	for (uint32_t at = 0; at < change->header_len; at += size)
		if (all || memcmp(change->old + at, change->new + at, size) != 0)
			plan->steps[plan->count++] = (struct flash_step){ at, size, phase };
}

void flash_plan_make(struct flash_plan *plan, const uint8_t *old, const uint8_t *new, size_t len,
		     const uint32_t pages[FLASH_MAX_BANKS])
{
	struct change change = { old, new, len, pages, flash_plan_span(FLASH_HEADER_SIZE, pages) };
	bool unsign;

	if (change.header_len > len || !memcmp(old, new, change.header_len))
		change.header_len = 0;

	/* Old and new firmware mix only while the body is written. Without one, skip UNSIGN. */
	plan->count = 0;
	add_pages(plan, &change, FLASH_PHASE_BODY);
	unsign = plan->count > 0;

	plan->count = 0;
	add_pages(plan, &change, FLASH_PHASE_FILL);
	if (unsign)
		add_header(plan, &change, FLASH_PHASE_UNSIGN, true);
	add_pages(plan, &change, FLASH_PHASE_BODY);
	add_header(plan, &change, FLASH_PHASE_SIGN, unsign);
	add_pages(plan, &change, FLASH_PHASE_CLEAR);
}
