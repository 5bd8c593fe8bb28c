/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The buffer of console/routine/card.c, which moves one sector to or from a memory card. */
#ifndef CONSOLE_ROUTINE_CARD_H
#define CONSOLE_ROUTINE_CARD_H

#include <stdint.h>

#define CARD_SECTOR_SIZE 128

/* In the card's flag byte: it has not been written since it was plugged in. */
#define CARD_FLAG_FRESH 0x08

enum card_outcome {
	CARD_DONE = 0,
	CARD_ABSENT = 1,
	CARD_FOREIGN = 2,     /* something answers, but not as a PlayStation card */
	CARD_DAMAGED = 3,     /* it fell silent, or an echo or the checksum was wrong */
	CARD_BAD_SECTOR = 4,  /* it refused the write */
	CARD_PORT_IN_USE = 5, /* the program was stopped while it talked to a pad or a card */
};

struct card_call {
	uint8_t port; /* 0 or 1 */
	uint8_t writes;
	uint16_t sector;
	uint8_t outcome; /* out: enum card_outcome */
	uint8_t flag;	 /* out */
	uint16_t reserved;
	uint8_t data[CARD_SECTOR_SIZE];
};

#endif
