// SPDX-License-Identifier: GPL-2.0-or-later
/* The stock firmware's side of the cable, with a time-out of a second in every wait. */
#include "console/monitor/inside.h"

enum opcode {
	OP_READ = 0x47,
	OP_FREEZE = 0x4c,
	OP_RESUME = 0x52,
	OP_WRITE = 0x53,
	OP_READ_FAST = 0x54,
	OP_STATE = 0x57,
	OP_WRITE_AND_CALL = 0x58,
};

#define FAST_READY 0x00
#define FAST_START 0xec

/* A damaged state query can become a transfer, whose length is made of the next queries. */
#define LENGTH_LIMIT 0x1000000

static inline __attribute__((always_inline)) void answer(uint32_t port, uint8_t mask, uint8_t level,
							 uint8_t latch)
{
	uint32_t rounds = ROUNDS_PER_SECOND;

	while ((cart[port] & mask) != level)
		if (!--rounds)
			monitor_give_up();
	cart[CART_DATA] = latch;
}

static void answer_select(bool level, uint8_t latch)
{
	answer(CART_SELECT, 1, level, latch);
}

static inline __attribute__((always_inline)) void answer_data(uint8_t request, uint8_t latch)
{
	answer(CART_DATA, 0xff, request, latch);
}

static uint32_t receive(void)
{
	uint8_t byte;

	answer(CART_SELECT, 1, true, LATCH_ACK);
	byte = cart[CART_DATA];
	answer(CART_SELECT, 1, false, 0);
	return byte;
}

static uint32_t receive_word(void)
{
	uint32_t word = 0;

	for (int i = 0; i < 4; i++)
		word = word << 8 | receive();
	return word;
}

static void send(uint8_t byte)
{
	cart[CART_DATA] = LATCH_ACK | LATCH_BUSY | byte >> 6;
	answer_select(true, byte >> 3 & 7);
	answer_select(false, LATCH_ACK | (byte & 7));
	answer_select(true, LATCH_SLCT);
	answer_select(false, 0);
}

static uint32_t send_fast(const volatile uint8_t *at, uint32_t len)
{
	uint32_t sum = 0, ack = LATCH_ACK, byte;

	answer_data(FAST_READY, LATCH_BUSY);
	answer_data(FAST_START, 0);
	for (; len--; ack ^= LATCH_ACK) {
		byte = *at++;
		sum += byte;
		answer_data(1, ack | byte >> 6);
		answer_data(2, (ack ^ LATCH_ACK) | (byte >> 3 & 7));
		answer_data(4, ack | (byte & 7));
	}
	return sum;
}

/* Returns whether the PC has the same sum. @complaint is two letters. */
static bool exchange_sum(uint16_t sum, const char *complaint)
{
	uint32_t theirs = receive() << 8;
	const char *verdict;

	send(sum >> 8);
	theirs |= receive();
	send(sum);

	verdict = theirs == sum ? "OK" : complaint;
	send(verdict[0]);
	send(verdict[1]);
	return theirs == sum;
}

static void transfer(uint32_t opcode, uint32_t address, uint32_t len)
{
	volatile uint8_t *at = (volatile uint8_t *)address;
	uint32_t sum = 0, byte;

	if (opcode == OP_READ_FAST) {
		exchange_sum(send_fast(at, len), "BG");
	} else if (opcode == OP_READ) {
		while (len--) {
			byte = *at++;
			sum += byte;
			send(byte);
		}
		exchange_sum(sum, "BG");
	} else {
		box.damaged = true;
		while (len--) {
			byte = receive();
			sum += byte;
			*at++ = byte;
		}
		box.damaged = !exchange_sum(sum, "CF");
		if (opcode == OP_WRITE_AND_CALL && !box.damaged)
			((void (*)(void))address)();
	}
}

static bool is_transfer(uint32_t opcode)
{
	return opcode == OP_READ || opcode == OP_READ_FAST || opcode == OP_WRITE ||
	       opcode == OP_WRITE_AND_CALL;
}

void monitor_serve(uint8_t state)
{
	uint32_t opcode, address, len;
	bool is_checked;

	receive();
	opcode = receive();
	is_checked = opcode == MONITOR_CHECKED;
	if (is_checked || opcode == OP_STATE)
		send(state);
	if (is_checked)
		opcode = receive();

	if (is_checked || is_transfer(opcode)) {
		address = receive_word();
		len = receive_word();
		if (is_checked) {
			if (receive_word() != MONITOR_HEADER_CHECK(opcode, address, len))
				return;
			send(state);
		}
		if (opcode != OP_FREEZE && opcode != OP_RESUME && len < LENGTH_LIMIT)
			transfer(opcode, address, len);
	}

	if (opcode == OP_FREEZE || opcode == OP_RESUME)
		box.frozen = opcode == OP_FREEZE;
}
