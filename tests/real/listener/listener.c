// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A firmware that starts the program in its ROM, and listens during it as stock firmware does in a
 * game: one command at each interrupt. So a real program runs on a real kernel without the monitor.
 * The commands are those of console/monitor/link.c.
 */
#include "console/monitor/inside.h"

#define STATE_GAME 0x47

#define A_FLUSH_CACHE 0x44
#define C_ENQUEUE     0x02
#define FIRST_CHAIN   0

/* An element of the kernel's interrupt chains. */
struct element {
	uint32_t next, second, first, unused;
};

#define our_element (*(struct element *)(BOX_ADDRESS + MONITOR_BOX_ROOM))

#ifndef PROGRAM_BASE
#define PROGRAM_BASE  0x80010000
#define PROGRAM_ENTRY PROGRAM_BASE
#endif

extern const uint32_t program[], program_end[];

void serve_command(uint8_t state);
_Noreturn void boot_program(void);

static uint32_t listen(void)
{
	do {
		if (pc_offers_command())
			serve_command(STATE_GAME);
	} while (((volatile struct monitor_box *)&box)->frozen);
	return 0;
}

static void enqueue(void)
{
	register uint32_t t1 __asm__("t1") = C_ENQUEUE;
	register uint32_t a0 __asm__("a0") = FIRST_CHAIN;
	register struct element *a1 __asm__("a1") = &our_element;

	__asm__ volatile("jalr %3"
			 : "+r"(t1), "+r"(a0), "+r"(a1)
			 : "r"(BIOS_C)
			 : "at", "v0", "v1", "a2", "a3", "t0", "t2", "t3", "t4", "t5", "t6", "t7",
			   "t8", "t9", "ra", "memory");
}

void boot_program(void)
{
	volatile uint32_t *to = (volatile uint32_t *)PROGRAM_BASE;

	for (const uint32_t *from = program; from < program_end; from++)
		*to++ = *from;

	cart[CART_DATA] = 0;
	box.frozen = false;
	our_element = (struct element){ .first = (uintptr_t)listen };
	enqueue();
	bios_call(BIOS_A, A_FLUSH_CACHE, 0);
	((void (*)(int, char **))PROGRAM_ENTRY)(0, 0);
	for (;;)
		;
}
