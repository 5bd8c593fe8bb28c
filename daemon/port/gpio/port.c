// SPDX-License-Identifier: GPL-2.0-or-later
/* gpio:CHIP as a kind of port: opening it, and saying why that fails. */
#include "daemon/port/gpio/gpio.h"

#include <stdlib.h>

static int create(struct port *port, const char *args, struct fault *fault)
{
	struct gpio *gpio = calloc(1, sizeof(*gpio));
	int err;

	if (!gpio)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");

	err = wiring_read(&gpio->wiring, port, args, fault);
	if (err) {
		free(gpio);
		return err;
	}

	snprintf(port->name, sizeof(port->name), "/dev/gpiochip%u", gpio->wiring.chip);
	port->state = gpio;

	/* There any change of the data lines is a byte, and these lines change in steps. */
	port->lacking_cycles = 1U << XPLORER_CYCLE_KEYED_TX;
	return 0;
}

static int destroy(struct port *port, struct fault *fault __always_unused)
{
	free(port->state);
	return 0;
}

static const char *holder_of(const struct lines *lines)
{
	if (*lines->holder)
		return lines->holder;
	return "the kernel";
}

static int explain_refusal(const struct port *port, struct fault *fault)
{
	const struct gpio *gpio = gpio_of(port);
	const struct lines *lines = &gpio->lines;
	const uint32_t line = gpio->wiring.lines[lines->refused];
	const char *key = wiring_key(lines->refused);

	errno = -port->error;
	switch (errno) {
	case EACCES:
	case EPERM:
		return fail(
			fault, XPLORER_ERR_PERMISSION,
			"`sudo xplorer-port gpio:CHIP` gives the chip to the system's daemon. Any other daemon's user needs read and write access to the device.",
			"the daemon has no permission to open %s", port->name);
	case ERANGE:
		return fail(fault, XPLORER_ERR_NO_PORT,
			    "Is it the chip of the board's header? `gpiodetect` lists them.",
			    "%s (%s) has %u lines, and so no line %u for %s", port->name,
			    lines->label, lines->count, line, key);
	case EBUSY:
		return fail(
			fault, XPLORER_ERR_NO_PORT,
			"Stop that program or remove that overlay, or move the wire and name its line by the key.",
			"line %u of %s, for %s, is held by \"%s\"", line, port->name, key,
			holder_of(lines));
	default:
		return fail(fault, XPLORER_ERR_NO_PORT, "`gpiodetect` lists the GPIO chips.",
			    "the daemon cannot open %s: %m", port->name);
	}
}

static int open_port(struct port *port, struct fault *fault)
{
	struct gpio *gpio = gpio_of(port);
	int err;

	port->error = lines_open(&gpio->lines, port->name, &gpio->wiring);
	if (port->error) {
		err = explain_refusal(port, fault);
		port_announce_failure(port, fault);
		return err;
	}

	/* A chip without interrupts refuses this. Quick writes soon switch it off again. */
	gpio->has_events = !lines_watch_ack(&gpio->lines, true);
	gpio->watching = gpio->has_events;
	gpio->quick_writes = 0;
	gpio->outputs = 0;

	port_announce(port, LOG_NOTICE, "serving the pins of %s (%s)", port->name,
		      gpio->lines.label);
	return 0;
}

static void close_port(struct port *port)
{
	lines_close(&gpio_of(port)->lines);
}

/* The name under which `doctor` reports a failed open. */
static const char *failed_check(const struct port *port, int err)
{
	if (err == XPLORER_ERR_PERMISSION)
		return "permission";
	if (port->error == -EBUSY)
		return "rival";
	return "device";
}

static void report_wiring(const struct wiring *wiring, struct findings *findings)
{
	char text[SIGNAL_COUNT * sizeof(" busy=9999")];
	size_t len = 0;

	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++)
		len += snprintf(text + len, sizeof(text) - len, " %s=%u", wiring_key(signal),
				wiring->lines[signal]);
	found_ok(findings, "wiring", "%s", text + 1);
}

static bool diagnose(struct port *port, struct findings *findings)
{
	const struct gpio *gpio = gpio_of(port);
	struct fault fault;
	int err;

	err = port_open(port, &fault);
	if (err)
		return found_fault(findings, failed_check(port, err), fault.next, "%s", fault.what);

	found_ok(findings, "device", "%s (%s)", port->name, gpio->lines.label);
	report_wiring(&gpio->wiring, findings);
	if (gpio->has_events)
		return found_ok(findings, "interrupt", "the chip reports when /ACK rises");
	return found_note(findings, "interrupt", "Nothing has to be done.",
			  "the chip reports no edges, so /ACK is polled");
}

const struct port_ops gpio_ops = {
	.kind = "gpio",
	.prefix = "gpio",
	.usage = "                    gpio:CHIP      a board's own pins, such as gpio:gpiochip0\n",
	.create = create,
	.destroy = destroy,
	.open = open_port,
	.close = close_port,
	.diagnose = diagnose,
	.pins = { .write_data = gpio_write_data,
		  .write_control = gpio_write_control,
		  .read_status = gpio_read_status,
		  .now_ns = wall_clock_now_ns,
		  .sleep = wall_clock_sleep,
		  .sleep_until_ack = gpio_sleep_until_ack,
		  .yield = port_yield },
};
