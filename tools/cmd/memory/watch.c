// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/args.h"
#include "tools/cli/command.h"
#include "tools/cli/output/hex.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/interrupt.h"
#include "tools/cli/session/session.h"

#define INTERVAL_MIN_MS 10
#define INTERVAL_MAX_MS 3600000

struct watch {
	struct range range; /* of no length if there is none */
	uint32_t interval_ms;
	uint32_t count; /* 0 for no end */
};

static int parse(struct cli *cli, struct watch *watch)
{
	int err;

	*watch = (struct watch){ .interval_ms = 100 };
	if (cli->arg_count)
		watch->range.len = 4;
	if (!cli->arg_count && cli->options[OPTION_INTERVAL])
		return fail_usage(cli, NULL, "--interval needs a range to read");

	err = arg_range(cli, XPLORER_WATCH_MAX, &watch->range);
	if (!err)
		err = arg_number(cli, "--interval", cli->options[OPTION_INTERVAL], INTERVAL_MIN_MS,
				 INTERVAL_MAX_MS, &watch->interval_ms);
	if (!err)
		err = arg_number(cli, "--count", cli->options[OPTION_EVENT_COUNT], 1, UINT32_MAX,
				 &watch->count);

	return err;
}

static json_t *describe(const struct xplorer_event *event)
{
	size_t len;
	const uint8_t *data = xplorer_event_get_data(event, &len);

	switch (xplorer_event_get_type(event)) {
	case XPLORER_EVENT_STATE:
		return json_pack("{s:s, s:s}", "event", "state", "state",
				 xplorer_state_name(xplorer_event_get_state(event)));
	case XPLORER_EVENT_MEMORY:
		return json_pack("{s:s, s:o, s:I, s:o}", "event", "memory", "address",
				 hex_json_address(xplorer_event_get_address(event)), "length",
				 (json_int_t)len, "data", hex_json_bytes(data, len));
	default:
		return json_pack("{s:s, s:o}", "event", "breakpoint", "data",
				 hex_json_bytes(data, len));
	}
}

static void print_breakpoint(const uint8_t *data, size_t len)
{
	fputs("breakpoint", stdout);
	for (size_t i = 0; i < len; i++) {
		if (i % 32 == 0)
			fputs("\n  ", stdout);
		else if (i % 4 == 0)
			putchar(' ');
		printf("%02x", data[i]);
	}
	putchar('\n');
}

static void print_event(const struct xplorer_event *event)
{
	size_t len;
	const uint8_t *data = xplorer_event_get_data(event, &len);

	switch (xplorer_event_get_type(event)) {
	case XPLORER_EVENT_STATE:
		printf("state %s\n", xplorer_state_name(xplorer_event_get_state(event)));
		break;
	case XPLORER_EVENT_MEMORY:
		hex_print_rows(xplorer_event_get_address(event), data, len);
		break;
	default:
		print_breakpoint(data, len);
	}
}

static int show(struct cli *cli, const struct xplorer_event *event)
{
	if (cli->json)
		return report_event(cli, describe(event));

	print_event(event);

	return report_flush(cli);
}

/* With a range, --count is of its values alone. */
static bool is_counted(const struct watch *watch, const struct xplorer_event *event)
{
	return !watch->range.len || xplorer_event_get_type(event) == XPLORER_EVENT_MEMORY;
}

static int follow(struct cli *cli, const struct watch *watch)
{
	uint32_t seen = 0;
	int fd, err;

	err = session_get_event_fd(cli, &fd);
	while (!err && !interrupt_requested() && (!watch->count || seen < watch->count)) {
		struct xplorer_event *event;

		err = session_next_event(cli, &event);
		if (err)
			return err;

		if (event) {
			if (is_counted(watch, event))
				seen++;
			err = show(cli, event);
			xplorer_event_free(event);
		} else if (interrupt_await_input(fd) && !interrupt_requested()) {
			err = fail_system(cli, "wait for", "events");
		}
	}

	return err;
}

static int subscribe(struct cli *cli, const struct watch *watch)
{
	if (watch->range.len) {
		const int id = xplorer_watch_add(cli->xp, watch->range.address, watch->range.len,
						 watch->interval_ms);

		if (id < 0)
			return check_call(cli, id);
	}

	return check_call(
		cli, xplorer_subscribe(cli->xp, XPLORER_EVENT_STATE | XPLORER_EVENT_BREAKPOINT));
}

static int watch_events(struct cli *cli)
{
	struct watch watch;
	int err;

	err = parse(cli, &watch);
	if (!err)
		err = session_open(cli);
	if (!err)
		err = subscribe(cli, &watch);
	if (err)
		return err;

	return follow(cli, &watch);
}

const struct command command_watch = {
	.name = "watch",
	.args = "[ADDR [LEN]]",
	.max_args = 2,
	.options = OPTION(INTERVAL) | OPTION(EVENT_COUNT),
	.summary = "follow a range of memory, and the console's state",
	.details = "It prints how things are, then each change and each breakpoint, until Ctrl-C.\n"
		   "LEN is 4 unless given, and 4K at most. With --json, an event is one line.\n"
		   "\n"
		   "    xplorer watch 800a1230 2 --interval 20\n",
	.run = watch_events,
};
