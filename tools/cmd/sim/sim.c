// SPDX-License-Identifier: GPL-2.0-or-later
/* `xplorer sim`: a simulated console that stays on between commands. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "tools/cli/args.h"
#include "tools/cli/command.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/sim/process.h"

/* There is no default: at the service's socket a simulator could be taken for the real cart. */
static int get_socket(struct cli *cli, const char **socket)
{
	if (cli->options[OPTION_SIM])
		return fail_usage(cli, NULL, "--sim and `xplorer sim` do not go together");

	*socket = cli->options[OPTION_SOCKET];
	if (!*socket)
		*socket = getenv("XPLORER_SOCKET");
	if (!*socket || !**socket || !strcmp(*socket, XPLORER_DEFAULT_SOCKET))
		return fail_usage(cli, "Run `export XPLORER_SOCKET=$HOME/sim.socket` first.",
				  "a simulated console needs a socket of its own");

	return report_result(cli, json_pack("{s:o}", "socket", text_json(*socket)));
}

static int start(struct cli *cli)
{
	const char *socket = NULL, *spec = "";
	int err = get_socket(cli, &socket);

	if (err)
		return err;

	if (cli->arg_count)
		spec = cli->args[0];
	err = sim_process_start(cli, socket, spec);
	if (!err && !cli->json)
		text_print_line(stdout, "A simulated console is on, at ", socket);

	return err;
}

static int stop(struct cli *cli)
{
	const char *socket = NULL;
	const int err = get_socket(cli, &socket);

	if (err)
		return err;

	return sim_process_stop(cli, socket);
}

static int send_signal(struct cli *cli, int number)
{
	const char *socket = NULL;
	const int err = get_socket(cli, &socket);

	if (err)
		return err;

	return sim_process_signal(cli, socket, number);
}

static int press_reset(struct cli *cli)
{
	return send_signal(cli, SIGUSR1);
}

static int flip_switch(struct cli *cli)
{
	return send_signal(cli, SIGUSR2);
}

static const struct command sim_start = {
	.name = "sim start",
	.args = "[SPEC]",
	.max_args = 1,
	.summary = "switch a simulated console on",
	.details = "It runs in the background until `xplorer sim stop`. SPEC is key=value,... and\n"
		   "`xplorer-sim --keys` lists the keys. Without one you get a PlayStation in the\n"
		   "menu of an Xplorer.\n"
		   "\n"
		   "    xplorer sim start state=game,lives=5\n"
		   "    xplorer sim start slot1=sony,slot2=sony,saves=2\n"
		   "    xplorer sim start cart=saturn\n",
	.run = start,
};

static const struct command sim_reset = {
	.name = "sim reset",
	.args = "",
	.summary = "press its reset button",
	.details = "The cart's menu comes back. To get the game back, stop the simulated console,\n"
		   "and start it again with state=game.\n",
	.run = press_reset,
};

static const struct command sim_switch = {
	.name = "sim switch",
	.args = "",
	.summary = "flip the switch of its cart",
	.details =
		"While it is OFF, the cart does not answer in a game, and a reset shows no menu.\n",
	.run = flip_switch,
};

static const struct command sim_stop = {
	.name = "sim stop",
	.args = "",
	.summary = "switch it off",
	.details = "The files that its SPEC names are complete when this returns.\n",
	.run = stop,
};

static const struct command *const subcommands[] = { &sim_start, &sim_reset, &sim_switch, &sim_stop,
						     NULL };

const struct command command_sim = {
	.name = "sim",
	.summary = "try things on a simulated console that stays on",
	.details = "All commands talk to it while $XPLORER_SOCKET names its socket.\n"
		   "\n"
		   "    export XPLORER_SOCKET=$HOME/sim.socket\n"
		   "    xplorer sim start state=game,lives=5\n"
		   "    xplorer info\n"
		   "    xplorer sim stop\n",
	.subcommands = subcommands,
};
