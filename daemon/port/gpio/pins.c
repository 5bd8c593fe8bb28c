// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * GPIO lines in the role of a parallel port's registers.
 *
 * A register changes or is read in one instant. One ioctl promises no such thing: a Raspberry Pi's
 * driver takes the lines one by one, and other chips raise some and then lower the others.
 *
 * A wait for /ACK spins briefly, and then sleeps until its edge event, with a timer behind that.
 */
#include "daemon/port/gpio/gpio.h"

#define DATA_LINES 0xffU
#define CLOCK_LINE (1U << SIGNAL_D7)
#define SEL_LINE   (1U << SIGNAL_SEL)

/* Lines that still move after this many reads are noise, which the checksums deal with. */
#define MAX_READS 8

/* Each event costs an interrupt. They go off when so many writes have needed no sleep. */
#define MAX_QUICK_WRITES 256

static void note_result(struct port *port, int err)
{
	if (err)
		port->error = err;
}

static void watch_ack(struct port *port, bool watch)
{
	struct gpio *gpio = gpio_of(port);

	if (gpio->watching != watch)
		note_result(port, lines_watch_ack(&gpio->lines, watch));
	gpio->watching = watch;
	gpio->quick_writes = 0;
}

static void set_outputs(struct port *port, uint32_t mask, uint32_t levels)
{
	struct gpio *gpio = gpio_of(port);
	const uint32_t changing = (gpio->outputs ^ levels) & mask;

	if (!changing)
		return;

	note_result(port, lines_set(&gpio->lines, changing, levels));
	gpio->outputs ^= changing;

	gpio->quick_writes++;
	if (gpio->quick_writes == MAX_QUICK_WRITES)
		watch_ack(port, false);
}

/* The helper on the console reads the other lines as soon as D7 moves, so D7 has to move last. */
void gpio_write_data(struct wire *w, uint8_t value)
{
	set_outputs(to_port(w), DATA_LINES & ~CLOCK_LINE, value);
	set_outputs(to_port(w), CLOCK_LINE, value);
}

void gpio_write_control(struct wire *w, uint8_t value __always_unused)
{
	if (w->lines & XPLORER_LINE_SEL)
		set_outputs(to_port(w), SEL_LINE, SEL_LINE);
	else
		set_outputs(to_port(w), SEL_LINE, 0);
}

/* A read can pair a new /ACK with old bits beside it, so a change has to be read twice. */
uint8_t gpio_read_status(struct wire *w)
{
	struct port *port = to_port(w);
	struct gpio *gpio = gpio_of(port);

	for (int reads = 0; reads < MAX_READS; reads++) {
		const uint8_t before = gpio->nibble;

		note_result(port, lines_get(&gpio->lines, &gpio->nibble));
		if (gpio->nibble == before)
			break;
	}
	return wire_status(gpio->nibble);
}

/* The level decides, so an event that is lost, or left from an earlier rise, costs time alone. */
int gpio_sleep_until_ack(struct wire *w, uint32_t ns, uint8_t *status)
{
	struct port *port = to_port(w);
	struct gpio *gpio = gpio_of(port);

	if (gpio->has_events) {
		watch_ack(port, true);

		/* An edge that came before the events were on has raised none. */
		*status = gpio_read_status(w);
		if (gpio->nibble & XPLORER_PIN_ACK)
			return port->error;

		note_result(port, lines_await_ack(&gpio->lines, ns));
	} else {
		note_result(port, w->pins->sleep(w, ns));
	}

	*status = gpio_read_status(w);
	return port->error;
}
