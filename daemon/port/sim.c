// SPDX-License-Identifier: GPL-2.0-or-later
/* The simulator, in this process and on its own clock. */
#include "sim/sim.h"
#include "daemon/port/backend.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CONTROL_REVERSE 0x20
#define USUAL_BASE	0x320

/* A simulated cart comes with its adapter, where a real one's has to be named. */
static void follow_spec(struct port *port, const char *spec)
{
	const char *base = strstr(spec, "base=");
	const bool direct = !*port->cart || !strncmp(port->cart, "xplorer", strlen("xplorer"));

	if (!direct && port->adapter == ADAPTER_NONE)
		port->adapter = ADAPTER_PPA;

	while (base && base != spec && base[-1] != ',')
		base = strstr(base + 1, "base=");
	port->base = base ? strtoul(base + strlen("base="), NULL, 16) : USUAL_BASE;
	port->ops = port->adapter == ADAPTER_COMMSLINK ? &commslink_ops : &sim_ops;
}

int sim_port_open(struct port *port, const char *name, struct fault *fault)
{
	const char *spec = name[3] ? name + 4 : "";
	char why[sizeof(fault->what)];
	int err;

	port->sim = sim_new(spec, why, sizeof(why));
	if (!port->sim)
		return fail(fault, XPLORER_ERR_INVALID, "`xplorer-sim --help` lists the main keys.",
			    "%s", why);

	err = spec_read_keys(port, spec, true, fault);
	if (err) {
		sim_free(port->sim);
		return err;
	}

	follow_spec(port, spec);
	snprintf(port->name, sizeof(port->name), "%s", name);
	return 0;
}

int sim_port_close(struct port *port, struct fault *fault)
{
	char why[sizeof(fault->what)];
	const int failed = sim_finish(port->sim, why, sizeof(why));

	sim_free(port->sim);
	return failed ? fail(fault, XPLORER_ERR_SYSTEM, "Name a file that can be written.", "%s",
			     why)
		      : 0;
}

struct sim *port_sim(const struct port *port)
{
	return port->sim;
}

void port_idle(struct port *port, uint64_t ns)
{
	if (port->sim)
		sim_idle(port->sim, ns);
}

static void write_data(struct wire *w, uint8_t value)
{
	sim_write_data(to_port(w)->sim, value);
}

static void write_control(struct wire *w, uint8_t value)
{
	sim_write_control(to_port(w)->sim, value | (to_port(w)->reversed ? CONTROL_REVERSE : 0));
}

static void reverse_data(struct wire *w, bool reverse)
{
	to_port(w)->reversed = reverse;
	sim_set_direction(to_port(w)->sim, reverse);
}

static uint8_t read_data(struct wire *w)
{
	return sim_read_data(to_port(w)->sim);
}

static uint8_t read_status(struct wire *w)
{
	return sim_read_status(to_port(w)->sim);
}

static uint64_t now_ns(struct wire *w)
{
	return sim_now_ns(to_port(w)->sim);
}

static int sleep_ns(struct wire *w, uint32_t ns, bool until_ack __always_unused)
{
	sim_sleep(to_port(w)->sim, ns);
	return 0;
}

const struct port_ops sim_ops = {
	.kind = "sim",
	.pins = { .write_data = write_data,
		  .write_control = write_control,
		  .read_status = read_status,
		  .now_ns = now_ns,
		  .sleep = sleep_ns,
		  .yield = port_yield,
		  .reverse_data = reverse_data,
		  .read_data = read_data },
};
