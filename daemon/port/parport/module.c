// SPDX-License-Identifier: GPL-2.0-or-later
/* /dev/xplorerN: one system call a batch. */
#include "daemon/port/parport/parport.h"

#include <sys/ioctl.h>

static int run(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	struct xplorer_batch batch = { .cycles = (uintptr_t)cycles, .count = count };

	if (ioctl(parport_of(port)->fd, XPLORER_IOC_RUN, &batch))
		return -errno;
	return 0;
}

static int claim(struct port *port)
{
	struct xplorer_port_info info;

	if (ioctl(parport_of(port)->fd, XPLORER_IOC_INFO, &info))
		return -errno;

	port->number = info.port;
	port->lacking_cycles = ~info.cycle_types;
	parport_of(port)->has_irq = info.features & XPLORER_FEATURE_IRQ;
	parport_of(port)->modes = info.port_modes;
	return 0;
}

const struct parport_driver module_driver = {
	.ops = {
	.kind = "module",
	.pins = { .write_data = batch_write_data,
		  .write_control = batch_write_control,
		  .read_status = batch_read_status,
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
