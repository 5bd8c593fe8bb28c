// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A game with 30 threads in the kernel's heap, where Sony's BIOS would have them after that line in
 * SYSTEM.CNF. It counts its frames, and opens threads until it has as many as are @wanted.
 */
#include "tests/debug/programs/kernel.h"

#define THREADS	     30
#define THREAD_WORDS 48
#define THREAD_FREE  0x1000

#define I_MASK	(*(volatile uint32_t *)0x1f801074)
#define tables	((uint32_t *volatile *)0x80000100)
#define threads ((uint32_t *)0xa000e1f4)

volatile uint32_t frames = 1, wanted = 1, opened = 1;

int main(void)
{
	int event;

	enter_critical_section();
	for (int i = 0; i < THREADS; i++)
		threads[i * THREAD_WORDS] = i ? THREAD_FREE : THREAD_USED;
	*tables[2] = (uintptr_t)threads;
	tables[4] = threads;
	tables[5] = (uint32_t *)(THREADS * THREAD_WORDS * sizeof(uint32_t));

	event = bios_open_event(EVENT_VBLANK, SPEC_INTERRUPT, MODE_FLAG, 0);
	bios_enable_event(event);
	I_MASK = 1;
	exit_critical_section();

	for (;;) {
		bios_wait_event(event);
		frames++;
		while (opened < wanted && bios_open_thread(0, 0, 0) != -1)
			opened++;
	}
}
