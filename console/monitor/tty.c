// SPDX-License-Identifier: GPL-2.0-or-later
/* The terminal. This runs as a part of the program, whose interrupts go on while it waits. */
#include "console/monitor/inside.h"

/* The monitor changes the box behind this code's back. */
#define shared (*(volatile struct monitor_box *)MONITOR_BOX)
#define output ((volatile uint8_t *)MONITOR_OUTPUT)
#define input  ((volatile uint8_t *)MONITOR_INPUT)

/* Words of the BIOS's file control block. */
#define FILE_BUFFER 2
#define FILE_LENGTH 3

#define DIRECTION_READ 1

/* Under n00bROM, programs ask by this whether there is input. */
#define FIOCSCAN ('f' << 8 | 2)

/* While interrupts are off, nothing else brings the monitor in. */
static __attribute__((noinline)) void serve_if_asked(void)
{
	if (!shared.busy && pc_offers_command())
		monitor_visit();
}

/* Returns false if for a second the PC has neither offered a command nor changed @word. */
static bool await_pc(const volatile uint32_t *word, uint32_t value)
{
	for (uint32_t rounds = ROUNDS_PER_SECOND * 2 / 3; *word == value; rounds--) {
		if (pc_offers_command()) {
			monitor_visit();
			break;
		}
		if (!rounds)
			return false;
	}
	return true;
}

/* Waits until a PC that listens has fetched all but @left bytes. */
static void drain(uint32_t left)
{
	uint32_t seconds = 0, fetched;

	while (shared.orders.listeners & MONITOR_TERMINAL && !shared.busy) {
		fetched = shared.orders.fetched;
		if (shared.news.written - fetched <= left)
			return;
		seconds++;
		if (await_pc(&shared.orders.fetched, fetched))
			seconds = 0;
		if (seconds == shared.timeout_s)
			shared.orders.listeners &= ~MONITOR_TERMINAL;
	}
}

/* An interrupt handler may print too. Returns whether interrupts will bring the monitor back. */
static bool put(uint8_t byte)
{
	const uint32_t status = read_cop0(COP0_STATUS);

	write_cop0(COP0_STATUS, status & ~STATUS_ENABLED);
	drain(MONITOR_OUTPUT_SIZE - 1);
	output[shared.news.written % MONITOR_OUTPUT_SIZE] = byte;
	shared.news.written++;
	write_cop0(COP0_STATUS, status);

	return (status & STATUS_INTERRUPTS) == STATUS_INTERRUPTS;
}

static void write(const uint8_t *at, uint32_t len)
{
	for (; len--; at++) {
		drain(MONITOR_OUTPUT_SIZE - 1);
		if ((put(*at) && port_at(IRQ_MASK) & IRQ_VBLANK) || *at != '\n')
			continue;

		/* This line may be the program's last sign of life. */
		serve_if_asked();
		drain(0);
	}
}

/* As a terminal does, it waits for the first byte alone. */
static uint32_t read(uint8_t *to, uint32_t len)
{
	uint32_t got = 0;

	while (len && shared.news.taken == shared.orders.given && !shared.busy)
		await_pc(&shared.orders.given, shared.news.taken);

	for (; got < len && shared.news.taken != shared.orders.given; shared.news.taken++)
		to[got++] = input[shared.news.taken % MONITOR_INPUT_SIZE];
	return got;
}

/* The BIOS turns 0 into 1 for the program, and -1 into 0. */
int32_t monitor_ioctl(const uint32_t *file __attribute__((unused)), uint32_t request)
{
	if (request != FIOCSCAN)
		return -1;

	serve_if_asked();
	if (shared.news.taken == shared.orders.given)
		return -1;
	return 0;
}

uint32_t monitor_in_out(const uint32_t *file, uint32_t direction)
{
	uint8_t *const buffer = (uint8_t *)file[FILE_BUFFER];
	const uint32_t len = file[FILE_LENGTH];

	if (direction == DIRECTION_READ)
		return read(buffer, len);

	write(buffer, len);

	/* For a new line, the putchar() of OpenBIOS writes a CR and forgets the LF. */
	if (len == 1 && *buffer == '\r' && is_openbios())
		write((const uint8_t *)"\n", 1);
	return len;
}
