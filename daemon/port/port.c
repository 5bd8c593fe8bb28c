// SPDX-License-Identifier: GPL-2.0-or-later
/* What all kinds of port share. */
#include "daemon/base/chosen-ports.h"
#include "daemon/base/service.h"
#include "daemon/port/backend.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* In pauses of the longest kind: a tenth of a second, like a finger on the button. */
#define RESET_PAUSES 10

void port_print_usage(FILE *out)
{
	for (const struct port_ops *const *kind = port_kinds; *kind; kind++)
		fputs((*kind)->usage, out);
}

/* Returns what follows the prefix and its colon, or NULL if @spec is of another kind. */
static const char *args_for(const struct port_ops *kind, const char *spec)
{
	size_t len;

	if (!kind->prefix)
		return spec;

	len = strlen(kind->prefix);
	if (strncmp(spec, kind->prefix, len) != 0)
		return NULL;
	if (spec[len] == ':')
		return spec + len + 1;
	if (spec[len] == ',' || !spec[len])
		return spec + len;
	return NULL;
}

static int create(struct port *port, const char *spec, struct fault *fault)
{
	for (const struct port_ops *const *kind = port_kinds; *kind; kind++) {
		const char *args = args_for(*kind, spec);

		if (args) {
			port->ops = *kind;
			return port->ops->create(port, args, fault);
		}
	}
	return port_refuse_name(spec, fault);
}

const char *port_plugged_in(void)
{
	for (const struct port_ops *const *kind = port_kinds; *kind; kind++)
		if ((*kind)->is_plugged_in && (*kind)->is_plugged_in())
			return (*kind)->prefix;
	return NULL;
}

int port_refuse_name(const char *spec, struct fault *fault)
{
	return fail(fault, XPLORER_ERR_INVALID,
		    "Name one such as parport0 or sim:SPEC. `xplorerd --help` lists every kind.",
		    "there is no port called \"%s\"", spec);
}

int port_new(const char *spec, struct port **port, struct fault *fault)
{
	struct port *made = calloc(1, sizeof(*made));
	int err;

	if (!made)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	made->number = -1;
	made->unchosen = !strcmp(spec, UNCHOSEN_PORT);
	snprintf(made->name, sizeof(made->name), "%s", spec);

	err = create(made, spec, fault);
	if (err) {
		free(made);
		return err;
	}

	*port = made;
	return 0;
}

/* A Comms Link would hand the console the byte that puts the data lines to rest. */
static void rest_outputs(struct port *port)
{
	if (port->adapter != ADAPTER_COMMSLINK)
		wire_idle(&port->wire);
}

static bool is_stale(struct port *port)
{
	return port->ops->is_stale && port->ops->is_stale(port);
}

static void close_port(struct port *port)
{
	if (!port->wire.pins || !port->ops->close)
		return;

	if (!is_stale(port) && !port->submitted_count)
		rest_outputs(port);
	port->submitted_count = 0;
	port->ops->close(port);
	port->wire.pins = NULL;
}

/* The bits in an adapter's latch feed a console that is off, and can keep a Saturn from booting. */
void port_leave(struct port *port)
{
	uint8_t zero = 0;
	struct xplorer_cycle cycle = cycle_on(XPLORER_CYCLE_EXCHANGE, &zero, 1, 0);
	struct fault ignored;

	if (port->wire.pins && port->exchanged)
		port_run(port, &cycle, 1, &ignored);
}

int port_free(struct port *port, struct fault *fault)
{
	int err;

	port_leave(port);
	close_port(port);
	err = port->ops->destroy(port, fault);

	if (port->trace && trace_close(port, fault))
		err = XPLORER_ERR_SYSTEM;
	free(port);
	return err;
}

/* A daemon that was started with no port takes the first that is plugged in. */
static void adopt_plugged_in(struct port *port)
{
	struct port adopted = { .number = -1, .trace = port->trace };
	struct fault ignored;
	const char *spec;

	if (!port->unchosen || port->wire.pins)
		return;

	spec = port_plugged_in();
	if (!spec || create(&adopted, spec, &ignored))
		return;

	port->ops->destroy(port, &ignored);
	*port = adopted;
}

int port_open(struct port *port, struct fault *fault)
{
	int err;

	if (port->wire.pins && is_stale(port))
		close_port(port);
	if (port->wire.pins)
		return 0;

	adopt_plugged_in(port);
	if (port->ops->open) {
		err = port->ops->open(port, fault);
		if (err)
			return err;
	}

	port->wire.pins = trace_choose_pins(port);
	rest_outputs(port);
	return 0;
}

bool port_diagnose(struct port *port, struct findings *findings)
{
	struct fault fault;
	int err;

	adopt_plugged_in(port);
	if (port->ops->diagnose)
		return port->ops->diagnose(port, findings);

	err = port_open(port, &fault);
	if (err == XPLORER_ERR_PERMISSION)
		return found_fault(findings, "permission", fault.next, "%s", fault.what);
	if (err)
		return found_fault(findings, "device", fault.next, "%s", fault.what);
	if (port_is_emulated(port))
		return found_ok(findings, "device", "%s, a simulated cart", port->name);
	return found_ok(findings, "device", "%s", port->name);
}

void port_announce(struct port *port, int priority, const char *format, ...)
{
	char text[sizeof(struct fault) + sizeof(port->name)];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	service_describe(port, port->name, priority, text);
}

void port_announce_failure(struct port *port, const struct fault *fault)
{
	port_announce(port, LOG_WARNING, "%s. %s", fault->what, fault->next);
}

int port_yield(struct wire *w)
{
	return to_port(w)->error;
}

static int run_here(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	uint8_t *buffers[XPLORER_MAX_CYCLES];
	uint32_t i;
	int err;

	if (count > XPLORER_MAX_CYCLES)
		return -E2BIG;
	for (i = 0; i < count; i++) {
		if (wire_check(&cycles[i]))
			return -EINVAL;
		buffers[i] = (uint8_t *)(uintptr_t)cycles[i].buf;
	}

	err = wire_run(&port->wire, cycles, buffers, count);
	if (port->trace)
		trace_flush(port);
	if (port->error)
		return port->error;
	return err;
}

int port_judge(struct port *port, int err, struct fault *fault)
{
	if (!err)
		return 0;
	if (err == -ETIMEDOUT)
		return XPLORER_ERR_TIMEOUT;

	close_port(port);
	errno = -err;
	return fail(fault, XPLORER_ERR_NO_PORT, "`xplorer doctor` checks the port.",
		    "the port %s failed: %m", port->name);
}

int port_run(struct port *port, struct xplorer_cycle *cycles, uint32_t count, struct fault *fault)
{
	int err;

	port_collect_all(port);
	err = port_open(port, fault);
	if (err)
		return err;

	port->exchanged |= cycles->type == XPLORER_CYCLE_EXCHANGE;
	if (port->ops->run && !port->trace)
		err = port->ops->run(port, cycles, count);
	else
		err = run_here(port, cycles, count);
	return port_judge(port, err, fault);
}

void port_recall(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	struct fault ignored;
	uint32_t first = 0;

	while (first < count && cycles[first].stage != XPLORER_STAGE_RUNNING)
		first++;
	if (first == count || !port->ops->recall)
		return;

	port_open(port, &ignored);
	port->ops->recall(port, cycles + first, count - first);
}

int port_pull_reset(struct port *port, struct fault *fault)
{
	struct xplorer_cycle cycles[RESET_PAUSES + 2];
	size_t i;

	if (port->adapter != ADAPTER_FIVEWIRE)
		return fail(
			fault, XPLORER_ERR_UNSUPPORTED,
			"Press the reset button. With the FiveWire mod, give the port adapter=fivewire.",
			"this cart cannot be reset over a %s", adapter_title(port->adapter));

	for (i = 0; i < ARRAY_SIZE(cycles); i++)
		cycles[i] = cycle_pause(XPLORER_MAX_PAUSE_NS);
	cycles[0] = cycles[RESET_PAUSES + 1] = cycle_select(false);
	cycles[0].arg &= ~XPLORER_LINE_INIT;
	return port_run(port, cycles, ARRAY_SIZE(cycles), fault);
}

bool port_has_cycle(const struct port *port, enum xplorer_cycle_type type)
{
	return !(port->lacking_cycles & 1U << type);
}

/* A trace takes every access by itself. */
bool port_follows_clock(const struct port *port)
{
	return port->follows_clock && !port->trace;
}

uint64_t port_now_ns(struct port *port)
{
	return port->ops->pins.now_ns(&port->wire);
}

bool port_is_emulated(const struct port *port)
{
	return port->ops->idle != NULL;
}

void port_idle(struct port *port, uint64_t ns)
{
	if (port_is_emulated(port))
		port->ops->idle(port, ns);
}

int port_check_console(struct port *port, struct fault *fault)
{
	if (!port->ops->check_console)
		return 0;
	return port->ops->check_console(port, fault);
}

const char *port_name(const struct port *port)
{
	return port->name;
}

const char *port_kind(const struct port *port)
{
	return port->ops->kind;
}

const char *port_cart(const struct port *port)
{
	return port->cart;
}

enum adapter port_adapter(const struct port *port)
{
	return port->adapter;
}

bool port_exchanges(const struct port *port)
{
	return port->adapter == ADAPTER_PPA || port->adapter == ADAPTER_COMMSLINK;
}

int port_number(const struct port *port)
{
	return port->number;
}

bool port_is_same(const struct port *port, const struct port *other)
{
	if (port_is_emulated(port) || port->number != other->number)
		return false;
	return port->number >= 0 || !strcmp(port->name, other->name);
}
