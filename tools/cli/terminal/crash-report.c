// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/terminal/crash-report.h"

#include "tools/cli/output/hex.h"
#include "tools/cli/output/registers.h"
#include "tools/cli/symbols.h"

#define CAUSE_IN_SLOT 0x80000000

enum {
	GDB_SIGILL = 4,
	GDB_SIGTRAP = 5,
	GDB_SIGFPE = 8,
	GDB_SIGBUS = 10,
	GDB_SIGSEGV = 11,
};

static const struct cause {
	enum xplorer_crash crash;
	int signal;
	const char *name, *text;
} causes[] = {
	{ XPLORER_CRASH_LOAD_ADDRESS, GDB_SIGBUS, "load-address", "misaligned load or jump" },
	{ XPLORER_CRASH_STORE_ADDRESS, GDB_SIGBUS, "store-address", "misaligned store" },
	{ XPLORER_CRASH_FETCH_BUS, GDB_SIGSEGV, "fetch-bus", "jump to where there is no memory" },
	{ XPLORER_CRASH_DATA_BUS, GDB_SIGSEGV, "data-bus", "access to where there is no memory" },
	{ XPLORER_CRASH_BREAK, GDB_SIGTRAP, "break", "break instruction" },
	{ XPLORER_CRASH_INSTRUCTION, GDB_SIGILL, "instruction", "illegal instruction" },
	{ XPLORER_CRASH_COPROCESSOR, GDB_SIGILL, "coprocessor", "unusable coprocessor" },
	{ XPLORER_CRASH_OVERFLOW, GDB_SIGFPE, "overflow", "arithmetic overflow" },
	{ XPLORER_CRASH_DIVISION, GDB_SIGFPE, "division", "division by zero, or its overflow" },
	{ 0, GDB_SIGILL, "unknown", "unknown exception" },
};

static const struct cause *cause_of(const struct xplorer_event *stop)
{
	const struct cause *cause = causes;

	while (cause->crash && (int)cause->crash != xplorer_event_get_value(stop))
		cause++;

	return cause;
}

int crash_signal(const struct xplorer_event *stop)
{
	return cause_of(stop)->signal;
}

/* For a crash in a delay slot, the PC is that of the branch before it. */
static uint32_t instruction_of(const struct xplorer_event *stop)
{
	const uint32_t pc = xplorer_event_get_register(stop, XPLORER_REGISTER_PC);

	if (xplorer_event_get_register(stop, XPLORER_REGISTER_CAUSE) & CAUSE_IN_SLOT)
		return pc + 4;

	return pc;
}

static void get_registers(const struct xplorer_event *stop, uint32_t values[XPLORER_REGISTERS])
{
	for (unsigned int i = 0; i < XPLORER_REGISTERS; i++)
		values[i] = xplorer_event_get_register(stop, i);
}

void crash_print(const struct xplorer_event *stop, const struct xplorer_symbols *symbols)
{
	const uint32_t address = xplorer_event_get_address(stop);
	uint32_t values[XPLORER_REGISTERS];

	get_registers(stop, values);
	fprintf(stderr, "xplorer: the program crashed: %s\n", cause_of(stop)->text);
	registers_print_place(stderr, "at", instruction_of(stop), symbols);
	if (address != instruction_of(stop))
		registers_print_place(stderr, "address", address, symbols);
	registers_print_place(stderr, "ra", values[REGISTER_RA], symbols);
	registers_print(stderr, values);
}

json_t *crash_json(const struct xplorer_event *stop, const struct xplorer_symbols *symbols)
{
	uint32_t values[XPLORER_REGISTERS];
	json_t *line;

	get_registers(stop, values);
	line = json_pack("{s:s, s:s, s:o, s:o, s:o}", "event", "crash", "cause",
			 cause_of(stop)->name, "at", hex_json_address(instruction_of(stop)),
			 "address", hex_json_address(xplorer_event_get_address(stop)), "registers",
			 registers_json(values));
	return symbols_add_json(line, symbols, instruction_of(stop));
}
