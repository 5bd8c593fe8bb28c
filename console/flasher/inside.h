/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the flasher's files share. */
#ifndef CONSOLE_FLASHER_INSIDE_H
#define CONSOLE_FLASHER_INSIDE_H

#include "console/flasher/bus.h"

/* More wrong bytes than this in one page are no wear: the chip takes no writes. */
#define MAX_WORN_BYTES 16

struct flasher {
	const struct flash_bank *bank; /* that is open */
	uint32_t steps_done, steps_noted;
};

/* report-CART.c: answers the PC without waiting for it, and keeps the bank open. */
void flasher_report(struct flasher *flasher);

/* The same: tells the flasher's caller whether the flash is half written. */
void flasher_bind(bool bound);

/*
 * chips.c: one try at giving @page the bytes of @data, or at erasing it if that is NULL.
 * With @thorough it erases even where that seems needless. The chip reads as data afterwards.
 */
void chip_write(struct flasher *flasher, volatile uint8_t *page, const uint8_t *data,
		bool thorough);

/* A loop over a page's bytes calls this for each. */
static inline __attribute__((always_inline)) void flasher_pace(struct flasher *flasher, uint32_t i)
{
	if (i % 256 == 0)
		flasher_report(flasher);
}

#endif
