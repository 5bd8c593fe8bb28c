// SPDX-License-Identifier: GPL-2.0-or-later
/* Takes three interrupts and prints a line. Any hook of litter.c ends it with another status. */
#include "tests/debug/programs/bios.h"
#include "tests/debug/programs/kernel.h"

#define IRQ_MASK (*(volatile uint32_t *)0x1f801074)

enum status {
	CLEAN,
	HAS_DEVICE = 10,
	HAS_THREAD,
	HAS_C_HOOK,
};

/* The terminal, the drive, the cards, and the monitor's pcdrv:. */
#define DEVICES 4

static int count_devices(void)
{
	const uint32_t *const devices = *(uint32_t **)0x80000150;
	int count = 0;

	for (int i = 0; i < 10; i++)
		count += devices[20 * i] != 0;
	return count;
}

int main(void)
{
	int event;

	*(uint32_t *)HOOK = 0x0000000d; /* break */
	if (bios_delete_device("junk") || count_devices() != DEVICES)
		return HAS_DEVICE;
	if (second_thread()[0] == THREAD_USED)
		return HAS_THREAD;
	if (c_table()[C_ENQUEUE] == HOOK)
		return HAS_C_HOOK;

	bios_flush_cache();
	event = bios_open_event(EVENT_VBLANK, SPEC_INTERRUPT, MODE_FLAG, 0);
	bios_enable_event(event);
	IRQ_MASK = 1;
	exit_critical_section();
	for (int i = 0; i < 3; i++)
		bios_wait_event(event);

	bios_printf("tidy\n");
	return CLEAN;
}
