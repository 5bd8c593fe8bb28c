// SPDX-License-Identifier: GPL-2.0-or-later
/* The simulator, in this process and on its own clock. */
#include "daemon/port/sim.h"
#include "daemon/base/log.h"
#include "daemon/port/commslink.h"
#include "sim/sim.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#define CONTROL_REVERSE 0x20

struct simulated {
	struct sim *sim;
	unsigned int base; /* of a Comms Link */
	bool never_idles;
	bool stop_is_told;
	unsigned int resets, flips; /* as far as they are carried out */
	bool reversed;		    /* the data lines */
};

static const struct port_ops sim_commslink_ops;

/* SIGUSR1 presses the reset button of every simulated console, and SIGUSR2 flips the switch. */
static atomic_uint resets, flips;

static void note_button(int number)
{
	if (number == SIGUSR1)
		resets++;
	else
		flips++;
}

static void catch_buttons(struct simulated *state)
{
	const struct sigaction action = { .sa_handler = note_button, .sa_flags = SA_RESTART };

	state->resets = resets;
	state->flips = flips;
	sigaction(SIGUSR1, &action, NULL);
	sigaction(SIGUSR2, &action, NULL);
}

static void press_buttons(struct simulated *state)
{
	for (; state->resets != resets; state->resets++)
		sim_reset(state->sim);
	for (; state->flips != flips; state->flips++)
		sim_flip_switch(state->sim);
}

static struct simulated *state_of(struct wire *w)
{
	return to_port(w)->state;
}

struct sim *port_sim(const struct port *port)
{
	const struct simulated *state = port->state;

	return state->sim;
}

/* The simulator has checked all its keys. Only these concern the PC. */
static int take_key(void *data, const char *key, const char *value,
		    struct fault *fault __always_unused)
{
	struct simulated *state = data;

	if (value && !strcmp(key, "base"))
		state->base = strtoul(value, NULL, 16);
	if (value && !strcmp(key, "idle"))
		state->never_idles = !strcmp(value, "off");
	return 0;
}

/* A simulated cart comes with its adapter, where a real one's has to be named. */
static void choose_adapter(struct port *port)
{
	const bool direct = !*port->cart || !strncmp(port->cart, "xplorer", strlen("xplorer"));

	if (!direct && port->adapter == ADAPTER_NONE)
		port->adapter = ADAPTER_PPA;
	if (port->adapter == ADAPTER_COMMSLINK)
		port->ops = &sim_commslink_ops;
}

static int create(struct port *port, const char *spec, struct fault *fault)
{
	struct simulated *state = calloc(1, sizeof(*state));
	char why[sizeof(fault->what)];
	int err;

	if (!state)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	state->base = COMMSLINK_USUAL_BASE;
	port->state = state;

	state->sim = sim_new(spec, why, sizeof(why));
	if (!state->sim) {
		err = fail(fault, XPLORER_ERR_INVALID, "`xplorer-sim --keys` explains each key.",
			   "%s", why);
		goto free_state;
	}

	err = port_read_keys(port, spec, take_key, state, fault);
	if (err)
		goto free_sim;

	choose_adapter(port);
	catch_buttons(state);
	return 0;

free_sim:
	sim_free(state->sim);
free_state:
	free(state);
	return err;
}

static int check_console(struct port *port, struct fault *fault)
{
	struct simulated *state = port->state;
	const char *reason = sim_stop_reason(state->sim);

	state->stop_is_told = reason != NULL;
	if (!reason)
		return 0;
	return fail(
		fault, XPLORER_ERR_NO_CONSOLE,
		"`xplorer sim reset` resets one that stays on. The simulator has only a part of a console; `xplorerd --port mame:bios=FILE,rom=FILE` has a whole PlayStation.",
		"the simulated console has stopped: %s", reason);
}

/* After a plain `run` no client is left to ask, and the screen shows what came before the stop. */
static void log_untold_stop(struct port *port)
{
	const struct simulated *state = port->state;
	struct fault fault;

	if (!state->stop_is_told && check_console(port, &fault))
		log_line(LOG_WARNING, NULL, "%s\n  %s", fault.what, fault.next);
}

static int destroy(struct port *port, struct fault *fault)
{
	char why[sizeof(fault->what)];
	int err = 0;

	if (sim_finish(port_sim(port), why, sizeof(why)))
		err = fail(fault, XPLORER_ERR_SYSTEM, "Name a file that can be written.", "%s",
			   why);

	log_untold_stop(port);
	sim_free(port_sim(port));
	free(port->state);
	return err;
}

static void idle(struct port *port, uint64_t ns)
{
	struct simulated *state = port->state;

	press_buttons(state);
	if (state->never_idles)
		ns = 0;
	sim_idle(state->sim, ns);
}

static void write_data(struct wire *w, uint8_t value)
{
	sim_write_data(state_of(w)->sim, value);
}

static void write_control(struct wire *w, uint8_t value)
{
	if (state_of(w)->reversed)
		value |= CONTROL_REVERSE;
	sim_write_control(state_of(w)->sim, value);
}

static void reverse_data(struct wire *w, bool reverse)
{
	state_of(w)->reversed = reverse;
	sim_set_direction(state_of(w)->sim, reverse);
}

static uint8_t read_data(struct wire *w)
{
	return sim_read_data(state_of(w)->sim);
}

static uint8_t read_status(struct wire *w)
{
	return sim_read_status(state_of(w)->sim);
}

static uint64_t now_ns(struct wire *w)
{
	return sim_now_ns(state_of(w)->sim);
}

static int sleep_ns(struct wire *w, uint32_t ns)
{
	press_buttons(state_of(w));
	sim_sleep(state_of(w)->sim, ns);
	return 0;
}

const struct port_ops sim_ops = {
	.kind = "sim",
	.prefix = "sim",
	.usage = "                    sim:SPEC       a simulated cart\n",
	.create = create,
	.destroy = destroy,
	.idle = idle,
	.check_console = check_console,
	.pins = { .write_data = write_data,
		  .write_control = write_control,
		  .read_status = read_status,
		  .now_ns = now_ns,
		  .sleep = sleep_ns,
		  .yield = port_yield,
		  .reverse_data = reverse_data,
		  .read_data = read_data },
};

static void write_isa_data(struct wire *w, uint8_t value)
{
	sim_write_isa(state_of(w)->sim, state_of(w)->base + COMMSLINK_DATA, value);
}

static uint8_t read_isa_data(struct wire *w)
{
	return sim_read_isa(state_of(w)->sim, state_of(w)->base + COMMSLINK_DATA);
}

static uint8_t read_isa_status(struct wire *w)
{
	const uint8_t status = sim_read_isa(state_of(w)->sim, state_of(w)->base + COMMSLINK_STATUS);

	return commslink_as_parport_status(status);
}

static const struct port_ops sim_commslink_ops = {
	.kind = "sim",
	.destroy = destroy,
	.idle = idle,
	.check_console = check_console,
	.pins = { .write_data = write_isa_data,
		  .write_control = commslink_ignore_control,
		  .read_status = read_isa_status,
		  .now_ns = now_ns,
		  .sleep = sleep_ns,
		  .yield = port_yield,
		  .reverse_data = commslink_ignore_direction,
		  .read_data = read_isa_data },
};
