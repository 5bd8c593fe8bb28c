// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The firmware of the USB bridge, for a Raspberry Pi Pico. It runs wire/ unchanged, from RAM at
 * 200 MHz. The daemon sends each cycle's pace along, from daemon/port/usb/pace.c.
 */
#include "bridge/firmware/events.h"
#include "bridge/firmware/link.h"
#include "bridge/firmware/pins.h"
#include "bridge/firmware/run.h"

#include <hardware/gpio.h>

/* Nothing is timed while no batch runs, so this only bounds a sleep. */
#define IDLE_SLEEP_US 1000000

int main(void)
{
	static struct batch batch;

	pins_init();
	run_idle();
	gpio_init(PICO_DEFAULT_LED_PIN);
	gpio_set_dir(PICO_DEFAULT_LED_PIN, GPIO_OUT);
	events_init();

	for (;;) {
		link_serve(&batch);
		if (batch.active) {
			run_batch(&batch);
			continue;
		}

		/* As the module does when its device is closed. */
		if (!link_is_open())
			run_idle();
		gpio_put(PICO_DEFAULT_LED_PIN, link_is_open());
		events_await(IDLE_SLEEP_US);
	}
}
