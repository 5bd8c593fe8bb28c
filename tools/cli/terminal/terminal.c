// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/terminal/terminal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "tools/cli/output/hex.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/interrupt.h"
#include "tools/cli/session/session.h"
#include "tools/cli/symbols.h"
#include "tools/cli/terminal/crash-report.h"
#include "tools/cli/terminal/keyboard.h"

#define TICK_MS 100

/* While input waits for room. */
#define RETRY_MS 20

/* Then input and the tick get a turn, however much the program prints. */
#define EVENTS_IN_A_ROW 32

int terminal_open(struct cli *cli, struct terminal *terminal)
{
	const char *folder = cli->options[OPTION_FILES];
	unsigned int flags = 0;
	unsigned int events = XPLORER_EVENT_START | XPLORER_EVENT_STOP;
	int err;

	if (cli->options[OPTION_WRITABLE])
		flags = XPLORER_FILES_WRITABLE;

	if (flags && !folder)
		return fail_usage(cli, NULL, "--writable needs a folder from --files");

	err = session_open(cli);
	if (!err && folder)
		err = check_call(cli, xplorer_files_new(cli->xp, folder, flags, &terminal->files));
	if (err)
		return err;

	/* A bar for each read of a file would cut into the program's lines. */
	if (terminal->files)
		xplorer_set_progress_handler(cli->xp, NULL, NULL);
	if (terminal->files)
		events |= XPLORER_EVENT_FILE;
	if (terminal->out)
		events |= XPLORER_EVENT_OUTPUT;

	return check_call(cli, xplorer_subscribe(cli->xp, events));
}

void terminal_close(struct terminal *terminal)
{
	if (terminal->has_pending_cr)
		fputc('\r', terminal->out);
	xplorer_files_free(terminal->files);
}

void terminal_warn(struct cli *cli)
{
	text_print_line(stderr, "xplorer: ", xplorer_error_message(cli->xp));
	if (*xplorer_error_hint(cli->xp))
		text_print_line(stderr, "  ", xplorer_error_hint(cli->xp));
}

static json_t *output_json(const uint8_t *bytes, size_t len, int dropped)
{
	char *text = strndup((const char *)bytes, len);
	json_t *line;

	if (!text)
		return NULL;

	line = json_pack("{s:s, s:o, s:o, s:i}", "event", "output", "text", text_json(text), "data",
			 hex_json_bytes(bytes, len), "dropped", dropped);
	free(text);

	return line;
}

/* The BIOS puts a carriage return before each line feed, and this removes it. */
static int show_output(struct cli *cli, struct terminal *terminal,
		       const struct xplorer_event *event)
{
	const int dropped = xplorer_event_get_value(event);
	size_t len;
	const uint8_t *bytes = xplorer_event_get_data(event, &len);

	if (cli->json && terminal->out == stdout)
		return report_event(cli, output_json(bytes, len, dropped));

	if (dropped)
		fprintf(stderr, "xplorer: %u bytes of output came while nobody listened\n",
			dropped);
	for (size_t i = 0; i < len; i++) {
		if (terminal->has_pending_cr && bytes[i] != '\n')
			fputc('\r', terminal->out);
		terminal->has_pending_cr = bytes[i] == '\r';
		if (!terminal->has_pending_cr)
			fputc(bytes[i], terminal->out);
	}
	fflush(stderr);

	return report_flush(cli);
}

int terminal_serve(struct cli *cli, struct terminal *terminal, const struct xplorer_event *event)
{
	int err;

	if (xplorer_event_get_type(event) == XPLORER_EVENT_OUTPUT)
		return show_output(cli, terminal, event);
	if (xplorer_event_get_type(event) != XPLORER_EVENT_FILE)
		return 0;

	err = xplorer_files_serve(cli->xp, terminal->files, event);
	if (err == XPLORER_ERR_FILE_REFUSED)
		terminal_warn(cli);
	else if (err != XPLORER_ERR_NOT_STOPPED)
		return check_call(cli, err);

	return 0;
}

/* A shell sees only the low byte. A status such as 256 must not look like success. */
static int exit_status(int status)
{
	if (status && !(status & 0xff))
		return EXIT_FAILURE;

	return status & 0xff;
}

int terminal_check_gone(struct cli *cli, const struct xplorer_event *event)
{
	struct xplorer_info *info;
	int err;

	if (xplorer_event_get_stop(event) != XPLORER_STOP_GONE)
		return 0;
	if (xplorer_event_get_value(event) == XPLORER_GONE_NO_ROOM)
		return fail(
			cli, XPLORER_ERR_NO_MONITOR,
			"The program runs on. Beside the monitor it can have 16 events and 16 threads.",
			"the monitor has left: the program's threads and events need its RAM");
	if (xplorer_event_get_value(event) != XPLORER_GONE_SIMULATOR_STOPPED)
		return 0;

	err = check_call(cli, xplorer_get_info(cli->xp, &info));
	if (!err)
		xplorer_info_free(info);
	return err;
}

/* The symbols are those of --symbols, of the command's file, or of a file beside the program's. */
static int report_crash(struct cli *cli, const struct terminal *terminal,
			const struct xplorer_event *event)
{
	const struct bytes file = terminal->file;
	struct xplorer_symbols *symbols = NULL;
	int err = 0;

	if (cli->options[OPTION_SYMBOLS] ||
	    xplorer_symbols_new(cli->xp, file.data, file.len, &symbols))
		err = symbols_open(cli, &symbols);

	if (!cli->json)
		crash_print(event, symbols);
	else if (report_event(cli, crash_json(event, symbols)))
		err = cli->failure.error;
	xplorer_symbols_free(symbols);
	return err;
}

static int note_stop(struct cli *cli, struct terminal *terminal, const struct xplorer_event *event)
{
	const enum xplorer_stop stop = xplorer_event_get_stop(event);
	const int value = xplorer_event_get_value(event);
	const int err = terminal_check_gone(cli, event);

	if (err)
		return err;
	if (stop == XPLORER_STOP_GONE && !terminal->follows_next)
		return fail(cli, XPLORER_ERR_NO_MONITOR,
			    "`xplorer tty --follow` waits for the next.",
			    "the program is gone: the console was reset, or runs another");
	if (stop != XPLORER_STOP_EXIT && stop != XPLORER_STOP_CRASH)
		return 0;

	terminal->ended = !terminal->follows_next;
	if (terminal->ended) {
		if (stop == XPLORER_STOP_EXIT)
			cli->status = exit_status(value);
		else
			cli->status = EXIT_FAILURE;
	}

	if (stop == XPLORER_STOP_CRASH)
		return report_crash(cli, terminal, event);
	if (cli->json)
		return report_event(cli, json_pack("{s:s, s:i}", "event", "exit", "status", value));

	if (terminal->follows_next)
		fprintf(stderr, "xplorer: the program exited with status %d\n", value);

	return 0;
}

static int take(struct cli *cli, struct terminal *terminal, const struct xplorer_event *event)
{
	const enum xplorer_event_type type = xplorer_event_get_type(event);

	if (type == XPLORER_EVENT_START)
		terminal->awaits_start = false;
	if (terminal->awaits_start)
		return 0;

	if (type == XPLORER_EVENT_STOP)
		return note_stop(cli, terminal, event);

	return terminal_serve(cli, terminal, event);
}

static int take_events(struct cli *cli, struct terminal *terminal)
{
	for (int i = 0; !terminal->ended && i < EVENTS_IN_A_ROW; i++) {
		struct xplorer_event *event;
		int err = session_next_event(cli, &event);

		if (err || !event)
			return err;

		err = take(cli, terminal, event);
		xplorer_event_free(event);
		if (err)
			return err;
	}

	return 0;
}

static int take_turn(struct cli *cli, struct terminal *terminal, struct keyboard *keyboard, int fd)
{
	struct pollfd fds[] = { { fd, POLLIN, 0 }, { keyboard_fd(keyboard), POLLIN, 0 } };
	int timeout_ms = -1;
	int err;

	if (keyboard->len)
		timeout_ms = RETRY_MS;
	else if (terminal->tick)
		timeout_ms = TICK_MS;

	if (interrupt_poll(fds, ARRAY_SIZE(fds), timeout_ms) < 0) {
		if (errno == EINTR)
			return 0;
		return fail_system(cli, "wait for", "the program");
	}
	if (fds[1].revents)
		keyboard_read(keyboard);

	err = keyboard_pass_on(cli, keyboard);
	if (err)
		return err;

	err = take_events(cli, terminal);
	if (err || !terminal->tick)
		return err;

	return terminal->tick(cli, terminal);
}

int terminal_follow(struct cli *cli, struct terminal *terminal)
{
	struct keyboard keyboard = { .ended = true };
	int fd, err;

	err = session_get_event_fd(cli, &fd);
	if (err)
		return err;

	if (terminal->out)
		keyboard_open(&keyboard);
	while (!err && !terminal->ended && !interrupt_requested())
		err = take_turn(cli, terminal, &keyboard, fd);
	keyboard_close(&keyboard);

	if (err || terminal->ended || terminal->follows_next)
		return err;

	return fail(cli, XPLORER_ERR_CANCELLED, "", "cancelled; the program goes on");
}
