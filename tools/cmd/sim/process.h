/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A daemon in the background that serves one simulated console. Its messages go to SOCKET.log. */
#ifndef TOOLS_CMD_SIM_PROCESS_H
#define TOOLS_CMD_SIM_PROCESS_H

#include "tools/cli/cli.h"

/* Returns once the daemon listens at @socket. */
int sim_process_start(struct cli *cli, const char *socket, const char *spec);

/* Fails, and sends nothing, unless the daemon at @socket serves one simulated console alone. */
int sim_process_signal(struct cli *cli, const char *socket, int number);

/* The same with SIGTERM. It returns once the simulator has written its files. */
int sim_process_stop(struct cli *cli, const char *socket);

#endif
