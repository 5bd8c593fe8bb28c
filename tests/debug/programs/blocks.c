// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Asks SetConf for EVENTS and THREADS, and opens a few of each. After a key it opens all the rest,
 * and reboots. Their numbers stay in RAM.
 */
#include "tests/debug/programs/kernel.h"

#ifndef EVENTS
#define EVENTS	16
#define THREADS 40
#endif

#define I_MASK (*(volatile uint32_t *)0x1f801074)

#define opened ((volatile uint32_t *)0x80100000)
#define reboot ((void (*)(void))0xbfc00000)

static void open_some(uint32_t most)
{
	while (opened[0] < most && bios_open_event(EVENT_VBLANK, 0, MODE_FLAG, 0) != -1)
		opened[0]++;
	while (opened[1] < most && bios_open_thread(0, 0, 0) != -1)
		opened[1]++;
}

int main(void)
{
	enter_critical_section();
	bios_set_conf(EVENTS, THREADS, 0x801fff00);
	I_MASK = 1;
	exit_critical_section();

	opened[0] = 0;
	opened[1] = 1;
	open_some(4);
	bios_printf("opened %d and %d\n", opened[0], opened[1]);
	if (bios_getchar() == 'q')
		return 0;

	bios_printf("now all\n");
	open_some(1000);

	/* An exception goes through the current thread's block, which may have moved. */
	enter_critical_section();
	exit_critical_section();
	if (**(uint32_t **)0x80000108 == *(uint32_t *)0x80000110)
		reboot();
	return 1;
}
