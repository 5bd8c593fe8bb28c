/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef DAEMON_OPTIONS_H
#define DAEMON_OPTIONS_H

#include "daemon/base/limits.h"

#include <stdbool.h>
#include <stdint.h>

#define EXIT_USAGE 2

struct options {
	const char *socket;
	const char *journal_dir; /* or NULL */
	int client_fd;		 /* or -1 */
	const char *ports[LIMIT_CARTS];
	char chosen[LIMIT_CARTS][sizeof("parport4294967295")]; /* what @ports may point to */
	char listed[4096];				       /* or into this */
	const char *traces[LIMIT_CARTS];
	unsigned int port_count;
	bool awaits_plug; /* hardware that needs no choice is to be added when it is plugged in */
	uint64_t lock_time_ns;
	bool verbose;
};

/* Exits after --help, --version, --serves or bad usage. */
void options_parse(struct options *options, int argc, char **argv);

#endif
