/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The CPU's registers as a result. */
#ifndef TOOLS_CLI_OUTPUT_REGISTERS_H
#define TOOLS_CLI_OUTPUT_REGISTERS_H

#include <stdio.h>

#include "tools/cli/cli.h"

#define REGISTER_RA 31

void registers_print(FILE *out, const uint32_t values[XPLORER_REGISTERS]);

/* An object with each by its name, or NULL when memory runs out. */
json_t *registers_json(const uint32_t values[XPLORER_REGISTERS]);

/* Prints a line with @label, @address and what @symbols know of it. */
void registers_print_place(FILE *out, const char *label, uint32_t address,
			   const struct xplorer_symbols *symbols);

#endif
