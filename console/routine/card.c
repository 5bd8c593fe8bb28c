// SPDX-License-Identifier: GPL-2.0-or-later
/* The memory cards' serial protocol, without the BIOS. The port is left as it was found. */
#include <stdbool.h>

#include "console/hardware.h"
#include "console/routine/card.h"
#include "console/routine/routine.h"

struct joy_port {
	uint8_t data, unused[3];
	uint32_t status;
	uint16_t mode, control, misc, baud;
};

#define joy	   ((volatile struct joy_port *)JOY_PORT)
#define irq_status (*(volatile uint32_t *)IRQ_STATUS)

#define STATUS_RECEIVED	 0x0002
#define STATUS_ACK_LOW	 0x0080
#define STATUS_ACK_SEEN	 0x0200
#define CONTROL_SEND	 0x0001
#define CONTROL_SELECT	 0x0002
#define CONTROL_FORGET	 0x0010 /* that /ACK was seen */
#define CONTROL_WANT_ACK 0x1000
#define CONTROL_PORT_2	 0x2000
#define MODE_8_BITS	 0x000d
#define BAUD_250_KHZ	 0x0088
#define IRQ_JOY		 0x0080
#define FIFO_SIZE	 8

/* In reads of the status, of 10 cycles or more. A Sony card's latest /ACK takes 33,000 cycles. */
#define TIMEOUT_ROUNDS 10000
/* 0.1 ms, for a card to wake when it is selected. */
#define WAKE_UP 340

enum {
	ADDRESS = 0x81,
	READ = 'R',
	WRITE = 'W',
	IDENTITY = 0x5a5d,
	ACCEPTED = 0x5c5d,
	END_GOOD = 'G',
	END_BAD_SECTOR = 0xff,
};

/* Once the card has missed an /ACK, nothing more is sent. */
struct talk {
	bool silent;
	uint8_t sum;
};

static bool await(uint32_t mask, uint32_t levels, uint32_t rounds_left)
{
	while (rounds_left--)
		if ((joy->status & mask) == levels)
			return true;
	return false;
}

/* Every byte but the last is acknowledged. */
static __attribute__((noinline)) uint8_t swap(struct talk *talk, uint8_t byte, bool last)
{
	if (talk->silent)
		return 0;

	joy->data = byte;
	talk->silent = !await(STATUS_RECEIVED, STATUS_RECEIVED, TIMEOUT_ROUNDS);
	byte = joy->data;
	if (!last && !await(STATUS_ACK_SEEN, STATUS_ACK_SEEN, TIMEOUT_ROUNDS))
		talk->silent = true;

	/* The port cannot forget an /ACK that is still low. */
	await(STATUS_ACK_LOW, 0, TIMEOUT_ROUNDS);
	joy->control |= CONTROL_FORGET;
	return byte;
}

static __attribute__((noinline)) uint32_t swap_pair(struct talk *talk, uint32_t pair)
{
	const uint32_t high = swap(talk, pair >> 8, false);

	return high << 8 | swap(talk, pair, false);
}

static enum card_outcome read_sector(struct talk *talk, struct card_call *call)
{
	uint32_t i;

	if (swap_pair(talk, 0) != ACCEPTED || swap_pair(talk, 0) != call->sector)
		return CARD_DAMAGED;

	for (i = 0; i < CARD_SECTOR_SIZE; i++) {
		call->data[i] = swap(talk, 0, false);
		talk->sum ^= call->data[i];
	}
	if (swap(talk, 0, false) != talk->sum)
		return CARD_DAMAGED;
	if (swap(talk, 0, true) == END_GOOD)
		return CARD_DONE;
	return CARD_DAMAGED;
}

static enum card_outcome write_sector(struct talk *talk, const struct card_call *call)
{
	uint32_t i, end;

	for (i = 0; i < CARD_SECTOR_SIZE; i++) {
		swap(talk, call->data[i], false);
		talk->sum ^= call->data[i];
	}
	swap(talk, talk->sum, false);
	if (swap_pair(talk, 0) != ACCEPTED)
		return CARD_DAMAGED;

	end = swap(talk, 0, true);
	if (end == END_BAD_SECTOR)
		return CARD_BAD_SECTOR;
	if (end == END_GOOD)
		return CARD_DONE;
	return CARD_DAMAGED;
}

static enum card_outcome transact(struct card_call *call)
{
	struct talk talk = { .sum = call->sector >> 8 ^ call->sector };

	swap(&talk, ADDRESS, false);
	if (talk.silent)
		return CARD_ABSENT;

	call->flag = swap(&talk, call->writes ? WRITE : READ, false);
	if (swap_pair(&talk, 0) != IDENTITY)
		return CARD_FOREIGN;

	swap_pair(&talk, call->sector);
	if (call->writes)
		return write_sector(&talk, call);
	return read_sector(&talk, call);
}

static void select_card(uint32_t port)
{
	uint32_t i;

	for (i = 0; i < FIFO_SIZE && joy->status & STATUS_RECEIVED; i++)
		(void)joy->data;

	joy->mode = MODE_8_BITS;
	joy->baud = BAUD_250_KHZ;
	/*
	 * Name the other port first, with nothing selected. On a console that does nothing. MAME
	 * selects by this bit alone, so its card would go on ignoring a transfer to the pad.
	 */
	joy->control = port ? 0 : CONTROL_PORT_2;
	joy->control = CONTROL_SEND | CONTROL_SELECT | CONTROL_FORGET | CONTROL_WANT_ACK |
		       (port ? CONTROL_PORT_2 : 0);
	for (i = 0; i < WAKE_UP; i++)
		(void)joy->status;
}

void routine_main(void *buffer)
{
	const uint16_t mode = joy->mode, control = joy->control, baud = joy->baud;
	const uint32_t pending = irq_status;
	struct card_call *call = buffer;

	if (control & CONTROL_SELECT) {
		call->outcome = CARD_PORT_IN_USE;
		return;
	}

	select_card(call->port);
	call->outcome = transact(call);

	joy->control = CONTROL_FORGET;
	joy->mode = mode;
	joy->baud = baud;
	joy->control = control;
	irq_status = pending | ~IRQ_JOY;
}
