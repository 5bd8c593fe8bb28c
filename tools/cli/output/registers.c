// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/output/registers.h"

#include "tools/cli/output/hex.h"
#include "tools/cli/symbols.h"

#define COLUMNS 4

static const char *const names[XPLORER_REGISTERS] = {
	"zero", "at", "v0", "v1", "a0", "a1", "a2", "a3", "t0", "t1",  "t2",	"t3", "t4",
	"t5",	"t6", "t7", "s0", "s1", "s2", "s3", "s4", "s5", "s6",  "s7",	"t8", "t9",
	"k0",	"k1", "gp", "sp", "fp", "ra", "sr", "lo", "hi", "bad", "cause", "pc",
};

void registers_print(FILE *out, const uint32_t values[XPLORER_REGISTERS])
{
	for (unsigned int i = 0; i < XPLORER_REGISTERS; i++) {
		fprintf(out, "%7s %08x", names[i], values[i]);
		if (i % COLUMNS == COLUMNS - 1 || i + 1 == XPLORER_REGISTERS)
			fputc('\n', out);
	}
}

json_t *registers_json(const uint32_t values[XPLORER_REGISTERS])
{
	json_t *object = json_object();

	for (unsigned int i = 0; i < XPLORER_REGISTERS; i++) {
		if (json_object_set_new(object, names[i], hex_json_address(values[i]))) {
			json_decref(object);
			return NULL;
		}
	}
	return object;
}

void registers_print_place(FILE *out, const char *label, uint32_t address,
			   const struct xplorer_symbols *symbols)
{
	fprintf(out, "  %-8s%08x", label, address);
	symbols_print(out, symbols, address);
	fputc('\n', out);
}
