// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cable/port.h"

#include "sim/base/random.h"
#include "sim/machine.h"

/* /ERROR and the three unused bits read high. */
#define STATUS_UNUSED	0x0f
#define STATUS_SLCT	0x10
#define STATUS_PE	0x20
#define STATUS_ACK	0x40
#define STATUS_NOT_BUSY 0x80

static uint8_t status_of(uint8_t pins)
{
	uint8_t status = STATUS_UNUSED;

	if (pins & SIM_SLCT)
		status |= STATUS_SLCT;
	if (pins & SIM_PE)
		status |= STATUS_PE;
	if (pins & SIM_ACK)
		status |= STATUS_ACK;
	if (!(pins & SIM_BUSY))
		status |= STATUS_NOT_BUSY;
	return status;
}

bool sim_port_is_input(const struct sim *sim)
{
	return sim->port.control & SIM_CONTROL_INPUT && !sim->store.spec.lacks_tristate;
}

static void drive_pins(struct sim *sim)
{
	uint16_t pins = sim->port.data;

	if (sim_port_is_input(sim))
		pins = SIM_DATA;

	if (!(sim->port.control & SIM_CONTROL_SELECT))
		pins |= SIM_SEL;
	sim_cable_drive(sim, pins);
}

static void drive_reset(struct sim *sim)
{
	if (sim->store.spec.adapter == SIM_WITH_FIVEWIRE)
		sim_console_hold_reset(sim, !(sim->port.control & SIM_CONTROL_INIT) &&
						    !sim->faults.unplugged);
}

static void apply_cable_faults(struct sim *sim)
{
	sim_cable_apply_faults(sim);
	drive_reset(sim);
}

static void run_until(struct sim *sim, uint64_t ns)
{
	sim_console_run(sim, ns);
	sim->now_ns = ns;
	if (sim->flash.due_ns <= ns)
		sim_flash_catch_up(sim, ns);
	sim_cable_run(sim);
}

/* The console runs in stretches, between which its inputs may change. */
static void advance_clock(struct sim *sim, uint64_t ns)
{
	const uint64_t until = sim->now_ns + ns;

	do {
		const uint64_t event = sim_min(sim->port.reset_ns, sim->cable.to_cart.next_ns);

		run_until(sim, sim_min(event, until));
		if (sim->now_ns == sim->port.reset_ns) {
			sim->port.reset_ns = SIM_NEVER;
			sim_console_reset(sim, sim->now_ns);
		}
	} while (sim->now_ns < until);
}

/* A write reaches the pins, and a read samples them, when the access's time is over. */
static void begin_access(struct sim *sim)
{
	uint64_t ns = sim->store.spec.access_ns;

	if (sim_chance(&sim->port.random, sim->faults.stall))
		ns += sim_random(&sim->port.random) % (sim->faults.stall_ns + 1);
	sim_sleep(sim, ns);
}

static void end_access(struct sim *sim)
{
	sim->count.accesses++;
	sim_port_run_schedule(sim);
}

static void end_parallel_access(struct sim *sim)
{
	if (sim->adapter.kind == SIM_COMMS_LINK)
		sim->count.stray_accesses++;
	end_access(sim);
}

void sim_port_run_schedule(struct sim *sim)
{
	struct sim_port *const port = &sim->port;
	const uint64_t done = sim->count.accesses;

	if (done == port->unplug_access) {
		port->unplug_access = SIM_NEVER;
		sim->faults.unplugged = true;
		apply_cable_faults(sim);
	}
	if (done == port->replug_access) {
		port->replug_access = SIM_NEVER;
		sim->faults.unplugged = false;
		apply_cable_faults(sim);
	}
	if (done == port->reset_access) {
		port->reset_access = SIM_NEVER;
		sim_console_reset(sim, sim->now_ns);
	}
}

void sim_port_init(struct sim *sim)
{
	const struct sim_spec *const spec = &sim->store.spec;
	struct sim_port *const port = &sim->port;

	if (spec->cart != SIM_CART_XPLORER && spec->cart != SIM_CART_XPLORER64) {
		if (spec->adapter == SIM_WITH_COMMS_LINK)
			sim->adapter.kind = SIM_COMMS_LINK;
		else
			sim->adapter.kind = SIM_PPA;
	}
	port->control = SIM_CONTROL_FRESH;
	port->reset_ns = SIM_NEVER;
	port->reset_access = SIM_NEVER;
	port->unplug_access = SIM_NEVER;
	port->replug_access = SIM_NEVER;
	sim_cable_init(&sim->cable);
}

void sim_port_apply_faults(struct sim *sim)
{
	if (sim->faults.reset_us != SIM_NEVER)
		sim->port.reset_ns = sim->now_ns + sim->faults.reset_us * SIM_US;
	if (sim->faults.reset_access != SIM_NEVER)
		sim->port.reset_access = sim->count.accesses + sim->faults.reset_access;
	if (sim->faults.unplug_access != SIM_NEVER)
		sim->port.unplug_access = sim->count.accesses + sim->faults.unplug_access;
	apply_cable_faults(sim);
	sim_port_run_schedule(sim);
}

void sim_write_data(struct sim *sim, uint8_t value)
{
	begin_access(sim);
	sim->port.data = value;
	if (!sim->adapter.kind) {
		sim->cart.fresh_data = true;
		drive_pins(sim);
	}
	end_parallel_access(sim);
}

void sim_write_control(struct sim *sim, uint8_t value)
{
	const uint8_t old = sim->port.control;

	begin_access(sim);
	sim->port.control = value;
	if (sim->adapter.kind)
		sim_adapter_control(sim, old);
	else
		drive_pins(sim);
	drive_reset(sim);
	end_parallel_access(sim);
}

void sim_set_direction(struct sim *sim, bool input)
{
	if (input)
		sim_write_control(sim, sim->port.control | SIM_CONTROL_INPUT);
	else
		sim_write_control(sim, sim->port.control & ~SIM_CONTROL_INPUT);
}

uint8_t sim_read_status(struct sim *sim)
{
	uint8_t status;

	begin_access(sim);
	if (sim->adapter.kind)
		status = status_of(sim_adapter_status_pins(sim));
	else
		status = status_of(sim->cable.at_pc);
	end_parallel_access(sim);
	return status;
}

uint8_t sim_read_data(struct sim *sim)
{
	uint8_t data;

	begin_access(sim);
	data = sim_adapter_data_pins(sim);
	end_parallel_access(sim);
	return data;
}

void sim_write_isa(struct sim *sim, uint16_t port, uint8_t value)
{
	begin_access(sim);
	sim_adapter_write_isa(sim, port, value);
	end_access(sim);
}

uint8_t sim_read_isa(struct sim *sim, uint16_t port)
{
	uint8_t value;

	begin_access(sim);
	value = sim_adapter_read_isa(sim, port);
	end_access(sim);
	return value;
}

struct sim_port_state sim_get_port_state(const struct sim *sim)
{
	struct sim_port_state state = { .data = sim->port.data, .control = sim->port.control };

	if (sim->adapter.kind == SIM_COMMS_LINK)
		state.data = sim->adapter.to_cart;
	return state;
}

uint64_t sim_now_ns(const struct sim *sim)
{
	return sim->now_ns;
}

void sim_sleep(struct sim *sim, uint64_t ns)
{
	sim->count.modelled_ns += ns;
	advance_clock(sim, ns);
}

void sim_idle(struct sim *sim, uint64_t ns)
{
	advance_clock(sim, ns);
	sim_contents_save(sim);
}
