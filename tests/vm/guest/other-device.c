// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * other-device pulses|storm: drives an interrupt line that parport_pc was told is the port's. The
 * line really belongs to one of two spare serial ports, which interrupts.bats gives the guest.
 *
 *   pulses   IRQ 6 rises 100 times a second, as for a neighbour on a shared line
 *   storm    IRQ 5, which is level-triggered, stays high until the port's interrupt is switched
 *            off. Meanwhile this program keeps the opener from its CPU, so the handler has to do
 *            that. It fails if the handler does not.
 */
#include <err.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/io.h>
#include <unistd.h>

#include "tests/vm/guest/device.h"

#define SERIAL_ON_IRQ_5 0x3e8
#define SERIAL_ON_IRQ_6 0x2e8

/* An idle serial port raises its line for as long as this bit of this register is set. */
#define SERIAL_IER	   1
#define IER_TRANSMIT_EMPTY 0x02

/* Three times what the module takes for a storm. */
#define MAX_STORM 3000

static void set_line(unsigned int serial, bool high)
{
	CHECK(!ioperm(serial + SERIAL_IER, 1, 1));
	outb(high ? IER_TRANSMIT_EMPTY : 0, serial + SERIAL_IER);
}

static _Noreturn void pulses(void)
{
	for (;;) {
		set_line(SERIAL_ON_IRQ_6, true);
		set_line(SERIAL_ON_IRQ_6, false);
		usleep(10000);
	}
}

static unsigned long count_interrupts(void)
{
	FILE *file = fopen("/sys/class/misc/xplorer0/counters/interrupts", "r");
	char text[32];

	CHECK(file && fgets(text, sizeof(text), file));
	fclose(file);
	return strtoul(text, NULL, 10);
}

static int storm(void)
{
	const struct sched_param priority = { .sched_priority = 1 };
	const unsigned long limit = count_interrupts() + MAX_STORM;
	bool over_limit = false, enabled = true;

	CHECK(!sched_setscheduler(0, SCHED_FIFO, &priority));
	while (!interrupt_is_enabled())
		usleep(1000);

	set_line(SERIAL_ON_IRQ_5, true);
	while (enabled && !over_limit) {
		over_limit = count_interrupts() > limit;
		enabled = interrupt_is_enabled();
	}
	set_line(SERIAL_ON_IRQ_5, false);

	CHECK(!enabled);
	return 0;
}

int main(int argc, char **argv)
{
	if (argc == 2 && !strcmp(argv[1], "pulses"))
		pulses();
	if (argc == 2 && !strcmp(argv[1], "storm"))
		return storm();
	errx(2, "usage: other-device pulses|storm");
}
