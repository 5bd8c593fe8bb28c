// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/firmware/events.h"

#include <hardware/sync.h>
#include <hardware/timer.h>
#include <tusb.h>

#define ALARM	  0
#define ALARM_IRQ TIMER_IRQ_0

/* An alarm whose time has passed before it is set does not ring for 71 minutes. */
#define MIN_SLEEP_US 2

static void silence_alarm(void)
{
	timer_hw->intr = 1U << ALARM;
}

void events_init(void)
{
	__asm volatile("cpsid i" ::: "memory");

	hardware_alarm_claim(ALARM);
	irq_set_exclusive_handler(ALARM_IRQ, silence_alarm);
	hw_set_bits(&timer_hw->inte, 1U << ALARM);
	irq_set_enabled(ALARM_IRQ, true);

	tud_init(0);
}

void events_take(void)
{
	__asm volatile("cpsie i; isb" ::: "memory");
	tud_task();
	__asm volatile("cpsid i" ::: "memory");
}

void events_await(uint32_t us)
{
	if (us < MIN_SLEEP_US || tud_task_event_ready())
		return;

	timer_hw->alarm[ALARM] = time_us_32() + us;
	__wfi();
}
