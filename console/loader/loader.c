// SPDX-License-Identifier: GPL-2.0-or-later
/* Receives a program and starts it. It needs nothing of the firmware or the BIOS. */
#include "console/hardware.h"
#include "console/layout.h"
#include "console/loader/protocol.h"
#include "console/monitor/protocol.h"

#include <stdbool.h>

/* Rounds of the wait loop, at about 16 cycles each. */
#define TIMEOUT_ROUNDS 0x40000

#define CRC_POLYNOMIAL 0xedb88320
/* What remains in the register after a message and its own CRC. */
#define CRC_RESIDUE 0xdebb20e3

#define cart	 ((volatile uint8_t *)CART_PORTS)
#define is_bound (*(volatile uint32_t *)LOADER_BOUND)

_Noreturn void loader_restart(void);
_Noreturn void loader_start(uint32_t pc, uint32_t gp, uint32_t sp, uint32_t ra);
_Noreturn void loader_main(void);
uint32_t loader_take_stream(void *to, uint32_t len);

/* Inline, so that the answer follows the edge within one of the PC's port accesses. */
static inline __attribute__((always_inline)) void answer(bool select, uint8_t latch)
{
	uint32_t rounds = TIMEOUT_ROUNDS;

	while ((cart[CART_SELECT] & 1) != select)
		if (!--rounds)
			loader_restart();
	cart[CART_DATA] = latch;
}

static inline __attribute__((always_inline)) uint32_t add_to_crc(uint32_t crc, uint8_t byte)
{
	crc ^= byte;
	for (int bit = 0; bit < 8; bit++)
		crc = crc >> 1 ^ (-(crc & 1) & CRC_POLYNOMIAL);
	return crc;
}

/* Returns the CRC register, which goes on from @crc. */
static uint32_t receive(void *to, uint32_t len, uint32_t crc)
{
	uint8_t *at = to;
	uint8_t byte;

	while (len--) {
		answer(true, LATCH_ACK);
		byte = cart[CART_DATA];
		answer(false, 0);

		*at++ = byte;
		crc = add_to_crc(crc, byte);
	}
	return crc;
}

static bool receive_checked(void *to, uint32_t len)
{
	uint32_t crc;

	return receive(&crc, sizeof(crc), receive(to, len, ~0U)) == CRC_RESIDUE;
}

static bool receive_stream(void *to, uint32_t len)
{
	const uint32_t hash = loader_take_stream(to, len);
	uint32_t expected;

	receive(&expected, sizeof(expected), 0);
	return hash == expected;
}

static void send(uint8_t byte)
{
	cart[CART_DATA] = LATCH_ACK | LATCH_BUSY | byte >> 6;
	answer(true, byte >> 3 & 7);
	answer(false, LATCH_ACK | (byte & 7));
	answer(true, LATCH_SLCT);
	answer(false, 0);
}

static void send_checked(const uint8_t *at, uint32_t len)
{
	uint32_t crc = ~0U;

	for (; len--; at++) {
		crc = add_to_crc(crc, *at);
		send(*at);
	}
	for (len = sizeof(crc); len--; crc >>= 8)
		send(~crc);
}

static void clear(uint32_t address, uint32_t end)
{
	while (address < end) {
		if (address % 4 || end - address < 4) {
			*(volatile uint8_t *)address++ = 0;
		} else {
			*(volatile uint32_t *)address = 0;
			address += 4;
		}
	}
}

static void serve_packet(void)
{
	struct loader_header header;
	bool good = receive_checked(&header, sizeof(header));

	if (good && header.action == LOADER_LOAD)
		good = receive_checked((void *)header.arg[0], header.arg[1]);
	if (good && header.action == LOADER_STREAM)
		good = receive_stream((void *)header.arg[0], header.arg[1]);
	if (good && header.action == LOADER_CLEAR)
		clear(header.arg[0], header.arg[0] + header.arg[1]);
	if (good && header.action == LOADER_FETCH)
		send_checked((const uint8_t *)header.arg[0], header.arg[1]);
	if (header.action == LOADER_START && is_bound)
		good = false;

	send(good ? LOADER_GOOD : LOADER_BAD);

	if (good && header.action == LOADER_START)
		loader_start(header.arg[0], header.arg[1], header.arg[2], REBOOT_ADDRESS);
	if (good && header.action == LOADER_CALL)
		loader_start(header.arg[0], 0, 0, (uintptr_t)loader_restart);
}

void loader_main(void)
{
	uint8_t byte;

	if (*(volatile uint32_t *)MONITOR_SIGN == MONITOR_EXIT)
		((void (*)(void))MONITOR_UNHOOK)();

	cart[CART_DATA] = 0;
	for (;;) {
		receive(&byte, 1, 0);
		if (byte != LOADER_PREFIX)
			continue;

		receive(&byte, 1, 0);
		if (byte == LOADER_QUERY)
			send(is_bound ? LOADER_STATE_BOUND : LOADER_STATE);
		else if (byte == LOADER_PACKET)
			serve_packet();
	}
}
