// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/gpio/chip.h"

#include "daemon/base/log.h"
#include "daemon/cart/drivers.h"
#include "daemon/port/gpio/gpio.h"

/* A parallel port's control register, with /SEL low and high. */
#define CONTROL_SEL_LOW	 0x0c
#define CONTROL_SEL_HIGH 0x04

#define LINE_COUNT 28
#define EVENT_NS   20000

struct chip chip;

static struct sim *sim;
static struct wiring wired;
static uint32_t outputs;

static void drive(uint32_t mask, uint32_t levels)
{
	const uint32_t changing = (outputs ^ levels) & mask;

	outputs ^= changing;
	if (changing & 0xff)
		sim_write_data(sim, outputs);
	if (changing >> SIGNAL_SEL)
		sim_write_control(sim, outputs >> SIGNAL_SEL ? CONTROL_SEL_HIGH : CONTROL_SEL_LOW);
}

int lines_open(struct lines *lines, const char *path __always_unused, const struct wiring *wiring)
{
	*lines = (struct lines){ .label = "simulated", .count = LINE_COUNT };
	wired = *wiring;
	outputs = 0;
	return 0;
}

void lines_close(struct lines *lines __always_unused)
{
}

int lines_set(const struct lines *lines __always_unused, uint32_t mask, uint32_t levels)
{
	sim_sleep(sim, chip.call_ns);

	if (chip.order == CHIP_RISE_THEN_FALL)
		drive(mask & levels, levels);
	if (chip.order == CHIP_FALL_THEN_RISE)
		drive(mask & ~levels, levels);

	for (uint32_t line = 0; chip.order == CHIP_LINE_BY_LINE && line < LINE_COUNT; line++)
		for (enum signal signal = 0; signal < FIRST_INPUT; signal++)
			if (wired.lines[signal] == line)
				drive(mask & 1U << signal, levels);

	drive(mask, levels);
	return 0;
}

int lines_get(const struct lines *lines __always_unused, uint8_t *nibble)
{
	sim_sleep(sim, chip.call_ns);

	*nibble = 0;
	for (uint32_t line = 0; line < LINE_COUNT; line++)
		for (enum signal signal = FIRST_INPUT; signal < SIGNAL_COUNT; signal++)
			if (wired.lines[signal] == line)
				*nibble |= wire_nibble(sim_read_status(sim)) &
					   1U << (signal - FIRST_INPUT);
	return 0;
}

int lines_watch_ack(const struct lines *lines __always_unused, bool watch)
{
	if (chip.lacks_events)
		return -ENXIO;

	chip.watching = watch;
	return 0;
}

int lines_await_ack(const struct lines *lines __always_unused, uint32_t ns)
{
	const uint64_t end_ns = sim_now_ns(sim) + ns;

	assert_true(chip.watching);
	while (sim_now_ns(sim) < end_ns) {
		sim_sleep(sim, EVENT_NS);
		if (wire_nibble(sim_read_status(sim)) & XPLORER_PIN_ACK) {
			chip.wakeups++;
			break;
		}
	}
	return 0;
}

static uint64_t now_ns(struct wire *w __always_unused)
{
	return sim_now_ns(sim);
}

static int sleep_ns(struct wire *w __always_unused, uint32_t ns)
{
	sim_sleep(sim, ns);
	return 0;
}

void chip_rig_open(struct rig *rig, const char *keys, const char *sim_spec)
{
	static struct port_ops on_sim_clock;
	char why[SIM_WHY_SIZE], spec[100];
	struct fault fault;

	log_set_threshold(LOG_WARNING);
	sim = sim_new(sim_spec, why, sizeof(why));
	expect(sim, "%s", why);

	*rig = (struct rig){ .sim = sim };
	snprintf(spec, sizeof(spec), "gpio:0%s", keys);
	snprintf(rig->spec, sizeof(rig->spec), "%s, order %d, %u ns, %s", spec, chip.order,
		 chip.call_ns, sim_spec);
	expect(!port_new(spec, &rig->port, &fault), "%s", fault.what);

	on_sim_clock = gpio_ops;
	on_sim_clock.pins.now_ns = now_ns;
	on_sim_clock.pins.sleep = sleep_ns;
	rig->port->ops = &on_sim_clock;

	expect(!port_open(rig->port, &fault), "%s", fault.what);
	rig->cart = driver_for(rig->port, &fault)->create(rig->port, NULL);
	expect(rig->cart, "no driver");
}

void chip_rig_close(struct rig *rig)
{
	rig_close(rig);
	sim_free(sim);
}
