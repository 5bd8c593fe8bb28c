// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/firmware/pins.h"
#include "bridge/firmware/board.h"
#include "bridge/firmware/follower.h"
#include "bridge/firmware/queue.h"

#include <hardware/gpio.h>
#include <hardware/structs/systick.h>

#define SYSTICK_MASK	  0xffffff
#define SYSTICK_FROM_CORE (M0PLUS_SYST_CSR_CLKSOURCE_BITS | M0PLUS_SYST_CSR_ENABLE_BITS)

#define CYCLES_PER_1024_NS ((SYS_CLK_KHZ * 1024 + 999999) / 1000000)

/* Delays that add up to more than this are waited for at once. */
#define MAX_OWED_CYCLES 0x10000

/* What a transceiver takes to let go of its lines, generously. */
#define TURNAROUND_NS 100

static struct {
	uint32_t write_cycles, read_cycles;
	uint32_t owed_cycles; /* of delays since the last access */
	uint32_t last_tick;   /* of that access; SysTick counts down */
	bool queued;
	uint8_t status_of[16]; /* wire_status() */
} pins;

static inline uint32_t to_cycles(uint32_t ns)
{
	return (ns * CYCLES_PER_1024_NS + 1023) / 1024;
}

void pins_init(void)
{
	const uint32_t outputs = DATA_MASK | CONTROL_MASK | DRIVE_MASK;

	for (unsigned int nibble = 0; nibble < count_of(pins.status_of); nibble++)
		pins.status_of[nibble] = wire_status(nibble);

	systick_hw->rvr = SYSTICK_MASK;
	systick_hw->csr = SYSTICK_FROM_CORE;

	/* The levels come first: a low /INIT would reset a console on a FiveWire cable. */
	gpio_init_mask(outputs | STATUS_MASK);
	gpio_put_masked(outputs, WIRE_LINES_IDLE << GPIO_CONTROL | DRIVE_MASK);
	gpio_set_dir_out_masked(CONTROL_MASK | DRIVE_MASK);
	busy_wait_at_least_cycles(to_cycles(TURNAROUND_NS));
	gpio_set_dir_out_masked(DATA_MASK);

	queue_init();
	follower_init();
}

/* It counts from when the last access was due, so that a run of accesses does not drift. */
static __force_inline void await_turn(uint32_t cycles)
{
	const uint32_t now = systick_hw->cvr;
	const uint32_t passed = (pins.last_tick - now) & SYSTICK_MASK;

	cycles += pins.owed_cycles;
	pins.owed_cycles = 0;
	if (passed > cycles)
		cycles = passed;

	pins.last_tick -= cycles;
	busy_wait_at_least_cycles(cycles - passed);
}

static __noinline void drain_queue(void)
{
	queue_drain();
	pins.last_tick = systick_hw->cvr;
}

/* For any access that the CPU makes itself. */
static __force_inline void begin_access(uint32_t cycles)
{
	if (pins.queued)
		drain_queue();
	await_turn(cycles);
}

__noinline void pins_drain(void)
{
	begin_access(0);
}

void pins_push(void)
{
	if (pins.queued)
		queue_push();
}

void pins_set_pace(const struct bridge_pace *pace)
{
	if (pins.queued) {
		queue_end();
		pins.last_tick = systick_hw->cvr;
	}

	pins.queued = pace->flags & BRIDGE_PACE_QUEUED;
	pins.write_cycles = to_cycles(pace->write_ns);
	pins.read_cycles = to_cycles(pace->read_ns);
	if (pins.queued)
		queue_begin();
}

void pins_delay(uint32_t ns)
{
	pins.owed_cycles += to_cycles(ns);
	if (pins.owed_cycles > MAX_OWED_CYCLES)
		pins_drain();
}

void pins_begin_following(struct wire *w, uint8_t *buf, uint32_t len, uint32_t delay_ns)
{
	pins_write_data(w, 0);
	follower_begin(buf, len, (uint64_t)delay_ns * SYS_CLK_MHZ / 1000);
}

uint8_t pins_sample(void)
{
	return (gpio_get_all() & STATUS_MASK) >> GPIO_STATUS;
}

void pins_write_data(struct wire *w __unused, uint8_t value)
{
	await_turn(pins.write_cycles);
	gpio_put_masked(DATA_MASK, (uint32_t)value << GPIO_DATA);
}

void pins_queue_data(struct wire *w __unused, uint8_t value)
{
	const uint32_t cycles = pins.write_cycles + pins.owed_cycles;

	pins.owed_cycles = 0;
	queue_write(value, cycles);
}

void pins_write_control(struct wire *w, uint8_t value __unused)
{
	begin_access(pins.write_cycles);
	gpio_put_masked(CONTROL_MASK, (uint32_t)w->lines << GPIO_CONTROL);
}

uint8_t pins_read_status(struct wire *w __unused)
{
	begin_access(pins.read_cycles);
	return pins.status_of[pins_sample()];
}

/* The Pico and the transceiver never drive the lines between them at the same time. */
void pins_reverse_data(struct wire *w __unused, bool reverse)
{
	begin_access(pins.write_cycles);
	if (reverse) {
		gpio_set_dir_in_masked(DATA_MASK);
		gpio_clr_mask(DRIVE_MASK);
		return;
	}

	gpio_set_mask(DRIVE_MASK);
	busy_wait_at_least_cycles(to_cycles(TURNAROUND_NS));
	gpio_set_dir_out_masked(DATA_MASK);
}

uint8_t pins_read_data(struct wire *w __unused)
{
	begin_access(pins.read_cycles);
	return gpio_get_all() >> GPIO_DATA;
}
