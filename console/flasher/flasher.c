// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Carries out a struct flash_order, with no help from the PC, the firmware or the BIOS. The loader
 * or the helper calls it, and is bound to stay from the first write until the flash is the image.
 */
#include "console/flasher/inside.h"
#include "console/routine/routine.h"

#define TRIES 3

#define query ((struct flash_query *)FLASHER_QUERY)
#define order ((struct flash_order *)FLASHER_ORDER)
#define image ((const uint8_t *)FLASHER_IMAGE)

void flasher_main(void);

static void make_crc_table(void)
{
	for (uint32_t byte = 0; byte < 256; byte++) {
		uint32_t crc = byte;

		for (int bit = 0; bit < 8; bit++) {
			if (crc & 1)
				crc = crc >> 1 ^ 0xedb88320;
			else
				crc = crc >> 1;
		}
		flash_crc_table[byte] = crc;
	}
}

/* The PC gets no answer yet, since that takes the order's word for where the latch is. */
static bool order_is_whole(void)
{
	const uint8_t *const start = (const uint8_t *)&order->image_len;
	const uint8_t *const end = (const uint8_t *)&order->steps[order->step_count];

	return order->step_count < (FLASHER_IMAGE - FLASHER_ORDER) / sizeof(uint32_t) &&
	       flash_crc(0, start, end - start) == order->crc;
}

static bool image_is_whole(struct flasher *flasher)
{
	const uint32_t piece = 128; /* divides every page */
	uint32_t crc = 0;

	for (uint32_t at = 0; at < order->image_len; at += piece) {
		flasher_report(flasher);
		crc = flash_crc(crc, image + at, piece);
	}
	return crc == order->image_crc;
}

static volatile uint8_t *open_page(struct flasher *flasher, uint32_t offset)
{
	flasher->bank = &order->banks[offset / FLASH_WINDOW_SIZE];
	flasher_report(flasher);
	return (volatile uint8_t *)flasher->bank->window.address + offset % FLASH_WINDOW_SIZE;
}

/* Adds the page's wrong bytes to @outcome. A NULL @data stands for a blank page. */
static void compare(struct flasher *flasher, uint32_t offset, const uint8_t *data,
		    struct flash_outcome *outcome)
{
	const volatile uint8_t *page = open_page(flasher, offset);
	const uint32_t size = flasher->bank->page;
	uint8_t seen;

	for (uint32_t i = 0; i < size; i++) {
		flasher_pace(flasher, i);
		seen = page[i];
		if (seen != (data ? data[i] : 0xff) && !outcome->bad_bytes++) {
			outcome->offset = offset + i;
			outcome->seen = seen;
		}
	}
}

/* Returns whether it is worth going on. If not, the order's outcome tells why. */
static bool write(struct flasher *flasher, uint32_t offset, const uint8_t *data)
{
	struct flash_outcome found;

	for (uint32_t tries = 0;; tries++) {
		found.bad_bytes = 0;
		compare(flasher, offset, data, &found);
		if (!found.bad_bytes || tries == TRIES)
			break;
		chip_write(flasher, open_page(flasher, offset), data, tries);
	}
	if (found.bad_bytes <= MAX_WORN_BYTES)
		return true;

	compare(flasher, offset, data, &order->outcome);
	return false;
}

/* Compares all of the image, since a write can disturb other pages. With @repair it mends them. */
static bool sweep(struct flasher *flasher, bool repair)
{
	order->outcome.bad_bytes = 0;
	for (uint32_t at = 0; at < order->image_len; at += flasher->bank->page) {
		if (!repair)
			compare(flasher, at, image + at, &order->outcome);
		else if (!write(flasher, at, image + at))
			return false;
	}
	return !order->outcome.bad_bytes;
}

static enum flash_verdict burn(struct flasher *flasher)
{
	uint32_t step, offset;

	if (!order_is_whole() || !image_is_whole(flasher))
		return FLASH_DAMAGED;

	flasher_bind(true);
	order->outcome.bad_bytes = 0;
	for (; flasher->steps_done < order->step_count; flasher->steps_done++) {
		step = order->steps[flasher->steps_done];
		offset = step & ~FLASH_STEP_ERASE;
		if (!write(flasher, offset, step & FLASH_STEP_ERASE ? 0 : image + offset))
			return FLASH_STUCK;
	}

	if (!sweep(flasher, false)) {
		if (!sweep(flasher, true))
			return FLASH_STUCK;
		if (!sweep(flasher, false))
			return FLASH_WORN;
	}
	flasher_bind(false);
	return FLASH_WRITTEN;
}

void flasher_main(void)
{
	struct flasher flasher = { .bank = order->banks };

	make_crc_table();
	if (query->action != FLASH_BURN) {
		routine_main(query);
		return;
	}

	flash_slow_down();
	query->action = FLASH_ANSWERED;
	order->outcome.verdict = burn(&flasher);
}
