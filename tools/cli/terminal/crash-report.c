// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/terminal/crash-report.h"

#include "formats/program/elf-symbol.h"
#include "tools/cli/hex.h"
#include "tools/cli/printable.h"

#define SYMBOL_MAX 256

#define RA	      31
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

static const char *const registers[XPLORER_REGISTERS] = {
	"zero", "at", "v0", "v1", "a0", "a1", "a2", "a3", "t0", "t1",  "t2",	"t3", "t4",
	"t5",	"t6", "t7", "s0", "s1", "s2", "s3", "s4", "s5", "s6",  "s7",	"t8", "t9",
	"k0",	"k1", "gp", "sp", "fp", "ra", "sr", "lo", "hi", "bad", "cause", "pc",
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

static void print_place(const char *label, uint32_t address, struct bytes file)
{
	char symbol[SYMBOL_MAX];

	fprintf(stderr, "  %-8s%08x", label, address);
	if (symbol_describe(file.data, file.len, address, symbol, sizeof(symbol)))
		text_print_line(stderr, "  ", symbol);
	else
		fputc('\n', stderr);
}

void crash_print(const struct xplorer_event *stop, struct bytes file)
{
	fprintf(stderr, "xplorer: the program crashed: %s\n", cause_of(stop)->text);
	print_place("at", instruction_of(stop), file);
	if (xplorer_event_get_address(stop) != instruction_of(stop))
		print_place("address", xplorer_event_get_address(stop), file);
	print_place("ra", xplorer_event_get_register(stop, RA), file);

	for (unsigned int i = 0; i < XPLORER_REGISTERS; i++)
		fprintf(stderr, "%7s %08x%s", registers[i], xplorer_event_get_register(stop, i),
			i % 4 == 3 || i + 1 == XPLORER_REGISTERS ? "\n" : "");
}

json_t *crash_json(const struct xplorer_event *stop, struct bytes file)
{
	json_t *values = json_object();
	char symbol[SYMBOL_MAX];
	const bool named =
		symbol_describe(file.data, file.len, instruction_of(stop), symbol, sizeof(symbol));

	for (unsigned int i = 0; i < XPLORER_REGISTERS; i++)
		json_object_set_new(values, registers[i],
				    hex_json_address(xplorer_event_get_register(stop, i)));

	return json_pack("{s:s, s:s, s:o, s:o, s:o, s:o}", "event", "crash", "cause",
			 cause_of(stop)->name, "at", hex_json_address(instruction_of(stop)),
			 "address", hex_json_address(xplorer_event_get_address(stop)), "symbol",
			 named ? text_json(symbol) : json_null(), "registers", values);
}
