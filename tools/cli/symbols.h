/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The symbols of --symbols, or else of the program that runs. NULL stands for none. */
#ifndef TOOLS_CLI_SYMBOLS_H
#define TOOLS_CLI_SYMBOLS_H

#include <stdio.h>

#include "tools/cli/cli.h"

/* Notes the file of a program that was started. If that fails, it only has no symbols later. */
void symbols_remember(struct cli *cli, const char *path);

/* Without --symbols it opens the session. The caller frees *@symbols. */
int symbols_open(struct cli *cli, struct xplorer_symbols **symbols);

/* NAME, or NAME+OFFSET with the offset in hex. *@size is that of a plain NAME, or 0. */
int symbols_resolve(struct cli *cli, const char *text, uint32_t *address, uint32_t *size);

/* Prints "  main+0x5c  main.c:12", or as much of that as is known. */
void symbols_print(FILE *out, const struct xplorer_symbols *symbols, uint32_t address);

/* Adds "symbol", "file" and "line", or nulls. Returns @object, or frees it and returns NULL. */
json_t *symbols_add_json(json_t *object, const struct xplorer_symbols *symbols, uint32_t address);

#endif
