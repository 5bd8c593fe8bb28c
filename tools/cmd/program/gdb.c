// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/cli/command.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/interrupt.h"
#include "tools/cli/session/session.h"
#include "tools/cli/symbols.h"
#include "tools/cli/terminal/terminal.h"
#include "tools/cmd/program/program-file.h"
#include "tools/gdb/target.h"

struct server {
	struct terminal terminal;
	struct gdb_target target;
	struct gdb_reader reader;
	int in, out;
	bool quiet; /* no packet is acknowledged */
	size_t frame_len;
	char frame[GDB_FRAME_MAX]; /* the last that was sent */
};

/* A GDB that has gone ends the session as a detach does. */
static void put(struct server *server, const char *bytes, size_t len)
{
	ssize_t sent;

	for (; len; bytes += sent, len -= sent) {
		sent = write(server->out, bytes, len);
		if (sent < 0) {
			server->target.done = true;
			return;
		}
	}
}

static void reply(struct server *server, const char *text)
{
	server->frame_len = gdb_frame(server->frame, text);
	put(server, server->frame, server->frame_len);
}

static int take_packet(struct cli *cli, struct server *server)
{
	const struct gdb_request request = gdb_parse(&server->reader);
	int err;

	if (!server->quiet)
		put(server, "+", 1);
	err = gdb_target_ask(&server->target, &request);
	if (err == XPLORER_ERR_DISCONNECTED || err == XPLORER_ERR_CANCELLED)
		return check_call(cli, err);

	/*
	 * GDB shows only an error number, so print the message.
	 * But it often reads wild addresses.
	 */
	if (err && (err != XPLORER_ERR_RANGE || request.verb != GDB_READ))
		terminal_warn(cli);
	if (!server->target.running)
		reply(server, server->target.reply);
	server->quiet |= request.verb == GDB_NO_ACKS;

	return 0;
}

static int take_byte(struct cli *cli, struct server *server, uint8_t byte)
{
	switch (gdb_read_byte(&server->reader, byte)) {
	case GDB_PACKET:
		return take_packet(cli, server);
	case GDB_DAMAGED:
		if (server->quiet)
			reply(server, "E01");
		else
			put(server, "-", 1);
		break;
	case GDB_REPEAT:
		put(server, server->frame, server->frame_len);
		break;
	case GDB_INTERRUPT:
		if (server->target.running && xplorer_debug_halt(cli->xp))
			terminal_warn(cli);
		break;
	case GDB_NOTHING:
		break;
	}

	return 0;
}

static int take_input(struct cli *cli, struct server *server)
{
	uint8_t bytes[4096];
	const ssize_t got = read(server->in, bytes, sizeof(bytes));
	int err = 0;

	server->target.done |= !got || (got < 0 && errno != EINTR && errno != EAGAIN);
	for (ssize_t i = 0; !err && !server->target.done && i < got; i++)
		err = take_byte(cli, server, bytes[i]);

	return err;
}

static int take_event(struct cli *cli, struct server *server)
{
	const bool awaited = server->target.running;
	struct xplorer_event *event;
	int err = session_next_event(cli, &event);

	if (err || !event)
		return err;

	if (xplorer_event_get_type(event) == XPLORER_EVENT_START) {
		server->terminal.awaits_start = false;
	} else if (server->terminal.awaits_start) {
		/* It is of the program before ours. */
	} else if (xplorer_event_get_type(event) != XPLORER_EVENT_STOP) {
		err = terminal_serve(cli, &server->terminal, event);
	} else {
		gdb_target_note_stop(&server->target, event);
		err = terminal_check_gone(cli, event);
		if (!err && xplorer_event_get_stop(event) == XPLORER_STOP_GONE)
			fputs("xplorer: the console was reset, or runs another program\n", stderr);
		if (awaited && !err)
			reply(server, server->target.stop);
	}
	xplorer_event_free(event);

	return err;
}

static bool is_in_menu(struct cli *cli)
{
	struct xplorer_info *info;
	bool in_menu;

	if (xplorer_get_info(cli->xp, &info))
		return false;

	in_menu = xplorer_info_get_state(info) != XPLORER_STATE_GAME &&
		  xplorer_info_get_capabilities(info) & XPLORER_CAN_DEBUG;
	xplorer_info_free(info);
	return in_menu;
}

/* An editor connects to a console in its menu, and then loads. So the menu goes once GDB speaks. */
static int attach(struct cli *cli, struct server *server)
{
	int err = check_call(cli, xplorer_debug_attach(cli->xp));
	uint8_t first;

	if (err != XPLORER_ERR_NO_MONITOR || !is_in_menu(cli))
		return err;
	if (isatty(server->in) || read(server->in, &first, 1) != 1)
		return err;

	report_forget_failure(cli);
	err = check_call(cli, gdb_target_start(&server->target));
	if (err)
		return err;
	return take_byte(cli, server, first);
}

/*
 * The first stop may arrive twice: for the subscription and for the attach. So GDB's input is read
 * only once the program has stopped and no event waits.
 */
static int serve(struct cli *cli, struct server *server)
{
	int fd, err;

	err = session_get_event_fd(cli, &fd);
	if (!err)
		err = attach(cli, server);

	while (!err && !server->target.done && !interrupt_requested()) {
		struct pollfd fds[] = { { fd, POLLIN, 0 }, { server->in, POLLIN, 0 } };

		if (!*server->target.stop)
			fds[1].events = POLLRDHUP;
		if (interrupt_poll(fds, ARRAY_SIZE(fds), -1) < 0) {
			if (errno == EINTR)
				return 0;
			return fail_system(cli, "wait for", "GDB");
		}

		if (fds[0].revents)
			err = take_event(cli, server);
		if (!err && fds[1].revents && (!fds[0].revents || server->target.running))
			err = take_input(cli, server);
	}

	return err;
}

static int listen_on(struct cli *cli, uint32_t *port, int *listener)
{
	struct sockaddr_in address = { .sin_family = AF_INET,
				       .sin_port = htons(*port),
				       .sin_addr = { htonl(INADDR_LOOPBACK) } };
	const int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0), on = 1;
	socklen_t size = sizeof(address);
	int err;

	if (fd >= 0 && !setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) &&
	    !bind(fd, (struct sockaddr *)&address, size) && !listen(fd, 1) &&
	    !getsockname(fd, (struct sockaddr *)&address, &size)) {
		*port = ntohs(address.sin_port);
		*listener = fd;
		return 0;
	}

	err = fail(cli, XPLORER_ERR_SYSTEM, "Give another --port, or 0 for any that is free.",
		   "cannot listen on port %u: %s", *port, strerror(errno));
	if (fd >= 0)
		close(fd);

	return err;
}

static int await_gdb(struct cli *cli, struct server *server, int listener, uint32_t port)
{
	const int on = 1;
	int err;

	if (cli->json) {
		err = report_event(cli,
				   json_pack("{s:s, s:i}", "event", "listening", "tcp_port", port));
	} else {
		printf("target remote 127.0.0.1:%u\n", port);
		err = report_flush(cli);
	}
	if (err)
		return err;

	if (interrupt_await_input(listener))
		return fail_system(cli, "wait for", "GDB");

	server->in = accept4(listener, NULL, NULL, SOCK_CLOEXEC);
	if (server->in < 0)
		return fail_system(cli, "wait for", "GDB");

	server->out = server->in;
	setsockopt(server->in, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));

	return 0;
}

static int start_program(struct cli *cli, struct server *server)
{
	struct terminal *terminal = &server->terminal;
	int err = 0;

	if (cli->arg_count)
		err = program_file_read(cli, &terminal->file);

	if (cli->options[OPTION_TTY])
		terminal->out = stderr;
	else
		terminal->out = NULL;
	terminal->awaits_start = cli->arg_count;
	if (!err)
		err = terminal_open(cli, terminal);
	if (err || !cli->arg_count)
		return err;

	program_file_warn(cli, &machines[MACHINE_PLAYSTATION], terminal->file);

	err = xplorer_run(cli->xp, terminal->file.data, terminal->file.len, XPLORER_RUN_STOPPED);
	if (err)
		return check_call(cli, err);

	server->target.program =
		(struct gdb_program){ terminal->file.data, terminal->file.len, .is_fresh = true };
	symbols_remember(cli, cli->args[0]);
	return 0;
}

static int gdb(struct cli *cli)
{
	static struct server server = { .in = STDIN_FILENO, .out = STDOUT_FILENO };
	const char *port_text = cli->options[OPTION_GDB_PORT];
	uint32_t port = 0;
	int listener = -1, err = arg_number(cli, "--port", port_text, 0, UINT16_MAX, &port);

	if (!err && !port_text && cli->arg_count && !strcmp(cli->args[0], "-"))
		err = fail_usage(cli, "Name a file, or give --port.", "standard input is GDB's");
	if (!err && port_text)
		err = listen_on(cli, &port, &listener);
	if (!err)
		err = start_program(cli, &server);
	if (!err && port_text)
		err = await_gdb(cli, &server, listener, port);
	if (listener >= 0)
		close(listener);

	server.target.xp = cli->xp;
	if (!err)
		err = serve(cli, &server);
	if (!err)
		err = check_call(cli, gdb_target_end(&server.target));
	terminal_close(&server.terminal);
	free(server.terminal.file.data);

	return err;
}

const struct command command_gdb = {
	.name = "gdb",
	.args = "[FILE]",
	.max_args = 1,
	.options = OPTION(GDB_PORT) | OPTION(TTY) | TERMINAL_OPTIONS,
	.summary = "let GDB debug a program or a game",
	.details =
		"It speaks GDB's remote protocol on standard input and output, or on a port of\n"
		"127.0.0.1. It starts FILE as `run --debug` does, or else halts the program or\n"
		"game that runs. GDB's `load`, `run` and `monitor reset` work from the menu too.\n"
		"With --tty the program's output goes to standard error, which GDB shows.\n"
		"When GDB goes, so do its breakpoints, and the program runs on.\n"
		"\n"
		"    gdb-multiarch game.elf -ex 'target remote | xplorer gdb --tty game.elf'\n"
		"    xplorer gdb --port 3333\n",
	.run = gdb,
};
