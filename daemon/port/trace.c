// SPDX-License-Identifier: GPL-2.0-or-later
/* A logic analyser's view of a port, as a Value Change Dump: pins in front of the real ones. */
#include "daemon/port/backend.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* One wire a pin, since PulseView reads no vectors. */
static const char *const signals[] = { "D0", "D1",  "D2",   "D3", "D4",	  "D5", "D6",
				       "D7", "SEL", "SLCT", "PE", "BUSY", "ACK" };

enum {
	FIRST_DATA = 0,
	FIRST_SELECT = 8,
	FIRST_STATUS = 9
};

struct trace {
	FILE *file;
	const char *path;
	uint64_t start_ns;
	uint32_t levels, known;
	struct trace *paused; /* the trace to a file, during a capture */
};

static void record(struct port *port, unsigned int first, unsigned int count, uint32_t value)
{
	struct trace *trace = port->trace;
	const uint32_t mask = ((1U << count) - 1) << first;
	const uint32_t changed = ((trace->levels ^ value << first) | ~trace->known) & mask;
	unsigned int i;

	if (!changed)
		return;
	trace->levels = (trace->levels & ~mask) | value << first;
	trace->known |= mask;

	fprintf(trace->file, "#%" PRIu64 "\n", port_now_ns(port) - trace->start_ns);
	for (i = first; i < first + count; i++)
		if (changed >> i & 1)
			fprintf(trace->file, "%u%c\n", trace->levels >> i & 1, 'a' + i);
}

static void write_data(struct wire *w, uint8_t value)
{
	to_port(w)->ops->pins.write_data(w, value);
	record(to_port(w), FIRST_DATA, 8, value);
}

static void write_control(struct wire *w, uint8_t value)
{
	to_port(w)->ops->pins.write_control(w, value);
	record(to_port(w), FIRST_SELECT, 1, !!(w->lines & XPLORER_LINE_SEL));
}

static uint8_t read_status(struct wire *w)
{
	const uint8_t status = to_port(w)->ops->pins.read_status(w);

	record(to_port(w), FIRST_STATUS, 4, wire_nibble(status));
	return status;
}

static uint64_t now_ns(struct wire *w)
{
	return port_now_ns(to_port(w));
}

static int sleep_ns(struct wire *w, uint32_t ns)
{
	return to_port(w)->ops->pins.sleep(w, ns);
}

static const struct wire_pins trace_pins = {
	.write_data = write_data,
	.write_control = write_control,
	.read_status = read_status,
	.now_ns = now_ns,
	.sleep = sleep_ns,
	.yield = port_yield,
};

static int check_traceable(const struct port *port, const char *hint, struct fault *fault)
{
	if (!port_exchanges(port))
		return 0;

	return fail(fault, XPLORER_ERR_INVALID, hint,
		    "a trace has the lines of an Xplorer's cable, not those of a %s",
		    adapter_title(port->adapter));
}

const struct wire_pins *trace_choose_pins(const struct port *port)
{
	if (port->trace)
		return &trace_pins;

	return &port->ops->pins;
}

static void set_trace(struct port *port, struct trace *trace)
{
	port->trace = trace;
	if (port->wire.pins)
		port->wire.pins = trace_choose_pins(port);
}

/* Takes @file over. */
static int begin(struct port *port, FILE *file, const char *path, struct fault *fault)
{
	struct trace *trace = calloc(1, sizeof(*trace));

	if (!trace) {
		fclose(file);
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	}
	trace->file = file;
	trace->path = path;
	trace->start_ns = port_now_ns(port);
	trace->paused = port->trace;

	fputs("$timescale 1 ns $end\n$scope module cable $end\n", file);
	for (unsigned int i = 0; i < ARRAY_SIZE(signals); i++)
		fprintf(file, "$var wire 1 %c %s $end\n", 'a' + i, signals[i]);
	fputs("$upscope $end\n$enddefinitions $end\n", file);

	set_trace(port, trace);
	return 0;
}

int port_trace(struct port *port, const char *path, struct fault *fault)
{
	const int err = check_traceable(port, "Leave out --trace.", fault);
	FILE *file;

	if (err)
		return err;

	file = fopen(path, "we");
	if (!file)
		return fail(fault, XPLORER_ERR_SYSTEM, "", "cannot write the trace %s: %m", path);
	return begin(port, file, path, fault);
}

int port_capture_begin(struct port *port, char *buf, size_t size, struct fault *fault)
{
	const int err = check_traceable(port, "", fault);
	FILE *file;

	if (err)
		return err;

	file = fmemopen(buf, size, "w");
	if (!file)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	return begin(port, file, NULL, fault);
}

void port_capture_end(struct port *port)
{
	struct trace *trace = port->trace;

	set_trace(port, trace->paused);
	fclose(trace->file);
	free(trace);
}

void trace_flush(struct port *port)
{
	fflush(port->trace->file);
}

int trace_close(struct port *port, struct fault *fault)
{
	struct trace *trace = port->trace;
	const bool failed_before = ferror(trace->file);
	int err = 0;

	if (fclose(trace->file) || failed_before)
		err = fail(fault, XPLORER_ERR_SYSTEM, "Is the disk full?",
			   "the trace %s is incomplete", trace->path);
	free(trace);
	return err;
}
