// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libFuzzer target: any bytes are a firmware image in one of its forms, or are refused with a
 * reason. Each input also describes a board and two images, between which a write is planned.
 */
#include <stdlib.h>

#include "formats/bytes.h"
#include "formats/flash/chip.h"
#include "formats/flash/length.h"
#include "tests/formats/flash-promises.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A chip for each bank and a length. Each byte that follows stands for one page of both images. */
#define BOARD_SIZE (FLASH_MAX_BANKS + 3)

static bool holds_for_image(const uint8_t *file, size_t len)
{
	const enum flash_form form = flash_image_form(file, len);
	struct format_error error = { "", "" };
	uint8_t *image = malloc(len);
	bool holds;

	if (!image)
		return false;

	if (flash_image_check(file, len, &error))
		holds = *error.what && *error.next;
	else
		holds = form != FLASH_FORM_UNSIGNED && len >= FLASH_HEADER_SIZE;

	/* Just where a flash of this size is too small, or the image is empty. */
	for (size_t size = 0; size <= len; size = 2 * size + FLASH_HEADER_SIZE)
		holds &= !flash_image_check_size(file, len, size, &error) == (len && len == size);

	flash_image_make_plain(memcpy(image, file, len), len);
	holds &= flash_image_form(image, len) == (form == FLASH_FORM_FCD ? FLASH_FORM_PLAIN : form);
	if (flash_image_check_whole(image, len, &error))
		holds &= flash_image_filled_len(image, len) < FLASH_MAX_SIZE;
	if (form == FLASH_FORM_FCD)
		holds &= !flash_image_make_encrypted(image, len, &error);
	holds &= !memcmp(image, file, len);
	free(image);

	return holds;
}

/* It is blank, but for what two bits put at its ends. */
static void make_page(uint8_t *page, uint32_t size, unsigned int bits)
{
	memset(page, 0xff, size);
	page[0] ^= bits & 1;
	page[size - 1] ^= bits & 2;
}

static bool holds_for_plan(const uint8_t *data, size_t size)
{
	static uint8_t old[FLASH_MAX_SIZE], new[FLASH_MAX_SIZE];
	uint32_t pages[FLASH_MAX_BANKS], page;
	size_t len, span, next = 0;

	if (size <= BOARD_SIZE)
		return true;

	for (size_t bank = 0; bank < FLASH_MAX_BANKS; bank++)
		pages[bank] = flash_chips[data[bank] % flash_chip_count].page;
	len = FLASH_HEADER_SIZE +
	      bytes_le(data + FLASH_MAX_BANKS, 3) % (FLASH_MAX_SIZE - FLASH_HEADER_SIZE + 1);
	span = flash_plan_span(len, pages);
	if (span < len || span > FLASH_MAX_SIZE)
		return false;

	for (size_t at = 0; at < span; at += page) {
		const uint8_t bits = data[BOARD_SIZE + next++ % (size - BOARD_SIZE)];

		page = pages[at / FLASH_BANK_SIZE];
		make_page(old + at, page, bits);
		make_page(new + at, page, bits >> 2);
	}

	return plan_promises_hold(old, new, span, pages);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (!holds_for_image(data, size) || !holds_for_plan(data, size))
		abort();

	return 0;
}
