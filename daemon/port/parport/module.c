// SPDX-License-Identifier: GPL-2.0-or-later
/* /dev/xplorerN: one system call a batch. */
#include "daemon/port/parport/parport.h"

#include <sys/ioctl.h>

static int run(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	struct xplorer_batch batch = { .cycles = (uintptr_t)cycles, .count = count };

	return ioctl(parport_of(port)->fd, XPLORER_IOC_RUN, &batch) ? -errno : 0;
}

static int claim(struct port *port)
{
	struct xplorer_port_info info;

	if (ioctl(parport_of(port)->fd, XPLORER_IOC_INFO, &info))
		return -errno;

	port->number = info.port;
	parport_of(port)->has_irq = info.features & XPLORER_FEATURE_IRQ;
	parport_of(port)->modes = info.port_modes;
	return 0;
}

/* A trace has to see each access, so then the cycles run here, with an ioctl for each. */
static uint8_t access_pins(struct wire *w, struct xplorer_cycle cycle)
{
	struct port *port = to_port(w);

	if (!port->error)
		port->error = run(port, &cycle, 1);
	return cycle.result;
}

static void write_data(struct wire *w, uint8_t value)
{
	access_pins(w, cycle_data(&value, 1, 0));
}

static void write_control(struct wire *w, uint8_t value __always_unused)
{
	access_pins(w, (struct xplorer_cycle){ .type = XPLORER_CYCLE_CONTROL, .arg = w->lines });
}

static uint8_t read_status(struct wire *w)
{
	return wire_status(access_pins(w, cycle_wait(0, 0, 0)));
}

const struct parport_driver module_driver = {
	.ops = {
	.kind = "module",
	.pins = { .write_data = write_data,
		  .write_control = write_control,
		  .read_status = read_status,
		  .now_ns = wall_clock_now_ns,
		  .sleep = parport_sleep,
		  .yield = port_yield },
	.destroy = parport_destroy,
	.open = parport_open,
	.close = parport_close,
	.diagnose = parport_diagnose,
	.run = run,
	},
	.is_module = true,
	.claim = claim,
};
