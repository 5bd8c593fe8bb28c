// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Three interrupts in four find it halfway through a command to the GPU, as psyqo's programs may.
 */
#include "tests/debug/programs/bios.h"
#include "tests/debug/programs/kernel.h"

#define GPU_DATA (*(volatile uint32_t *)0x1f801810)
#define IRQ_MASK (*(volatile uint32_t *)0x1f801074)

#define FILL_RED 0x020000ff
#define SIZE_16	 0x00100010

int main(void)
{
	const int frame = bios_open_event(EVENT_VBLANK, SPEC_INTERRUPT, MODE_FLAG, 0);

	bios_enable_event(frame);
	IRQ_MASK = 1;
	exit_critical_section();

	for (int round = 0;; round++) {
		GPU_DATA = FILL_RED;
		GPU_DATA = 0;
		for (int i = 0; i < 3; i++)
			bios_wait_event(frame);
		GPU_DATA = SIZE_16;
		if (!round)
			bios_printf("drawn\n");
		bios_wait_event(frame);
	}
}
