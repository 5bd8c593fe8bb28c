/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Words of the command line as values. A NULL @text was not given, and leaves the value alone. */
#ifndef TOOLS_CLI_ARGS_H
#define TOOLS_CLI_ARGS_H

#include "tools/cli/cli.h"

/* The most bytes that one command moves. It holds them all in memory. */
#define TRANSFER_MAX (64u << 20)

struct range {
	uint32_t address;
	uint32_t len;
};

/* Its owner frees @data. */
struct bytes {
	uint8_t *data;
	size_t len;
};

struct choice {
	const char *name; /* NULL ends a list */
	unsigned int value;
};

/* The command's argument number @index, from 0, or NULL. */
const char *arg_at(const struct cli *cli, int index);

/* In hex, or a symbol. */
int arg_address(struct cli *cli, const char *text, uint32_t *address);

/* From 1 to @max. */
int arg_length(struct cli *cli, const char *text, uint32_t max, uint32_t *len);

/* The first two arguments, as ADDR and LEN. Without LEN, a symbol's size counts. */
int arg_range(struct cli *cli, uint32_t max_len, struct range *range);

int arg_bytes(struct cli *cli, const char *text, struct bytes *bytes);

/* @name is what the message calls it. */
int arg_number(struct cli *cli, const char *name, const char *text, uint32_t min, uint32_t max,
	       uint32_t *value);
int arg_choice(struct cli *cli, const char *name, const char *text, const struct choice *choices,
	       unsigned int *value);

/* --verify and --cycle, as a set of enum xplorer_transfer_flag. */
int arg_transfer_flags(struct cli *cli, unsigned int *flags);

#endif
