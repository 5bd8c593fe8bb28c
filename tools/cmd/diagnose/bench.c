// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>
#include <string.h>

#include "formats/wording.h"
#include "tools/cli/args.h"
#include "tools/cli/command.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/progress.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/menu-lost.h"
#include "tools/cli/session/session.h"

/* No menu of the stock firmware is within 512 KB from here. */
#define ADDRESS	    0x80080000
#define DEFAULT_LEN (256 * 1024)
#define MAX_LEN	    (1024 * 1024)

/* A read checks the write before it. */
static const struct trial {
	const char *name;
	enum xplorer_method method;
	bool writes;
	unsigned int flags;
} trials[] = {
	{ "tx", XPLORER_METHOD_STOCK, true, 0 },
	{ "rx", XPLORER_METHOD_STOCK, false, XPLORER_READ_RX },
	{ "rxfast", XPLORER_METHOD_STOCK, false, 0 },
	{ "rxfaster", XPLORER_METHOD_STOCK, false, XPLORER_READ_RX_FASTER },
	{ "helper-write-acknowledged", XPLORER_METHOD_HELPER, true, XPLORER_TRANSFER_ACKNOWLEDGED },
	{ "helper-read-acknowledged", XPLORER_METHOD_HELPER, false, XPLORER_TRANSFER_ACKNOWLEDGED },
	{ "helper-write", XPLORER_METHOD_HELPER, true, 0 },
	{ "helper-read", XPLORER_METHOD_HELPER, false, 0 },
};

struct bench {
	uint32_t len;
	uint8_t *kept, *sent, *seen;
	json_t *rows;
	bool has_stock_cycles;
};

struct reading {
	uint64_t ns, retries;
};

static int take_reading(struct xplorer *xp, struct reading *reading)
{
	const int err = xplorer_get_counter(xp, XPLORER_COUNTER_CLOCK_NS, &reading->ns);

	if (err)
		return err;

	return xplorer_get_counter(xp, XPLORER_COUNTER_RETRIES, &reading->retries);
}

static int transfer(struct xplorer *xp, const struct bench *bench, const struct trial *trial)
{
	if (trial->writes)
		return xplorer_write(xp, ADDRESS, bench->sent, bench->len, trial->flags);

	return xplorer_read(xp, ADDRESS, bench->seen, bench->len, trial->flags);
}

static int measure(struct xplorer *xp, const struct bench *bench, const struct trial *trial,
		   struct reading *cost)
{
	struct reading before = { 0 };
	int err = xplorer_set_method(xp, trial->method);

	if (!err)
		err = take_reading(xp, &before);

	if (!err)
		err = transfer(xp, bench, trial);
	if (!err)
		err = take_reading(xp, cost);

	cost->ns -= before.ns;
	cost->retries -= before.retries;
	return err;
}

static void add_row(struct cli *cli, struct bench *bench, const char *name, struct reading cost,
		    bool right)
{
	const double ns_per_byte = (double)cost.ns / bench->len;

	json_array_append_new(bench->rows, json_pack("{s:s, s:I, s:I, s:b}", "name", name, "ns",
						     (json_int_t)cost.ns, "retries",
						     (json_int_t)cost.retries, "right", right));
	cli->negative |= !right;
	if (!cli->json)
		printf("%-26s %8.1f %8.2f %8llu%s\n", name, 1e9 / 1024 / ns_per_byte,
		       ns_per_byte / 1000, (unsigned long long)cost.retries,
		       text_if(!right, "  wrong bytes"));
}

static int run_trial(struct cli *cli, struct bench *bench, const struct trial *trial)
{
	struct reading cost = { 0 };
	int err;

	if (cli->method != XPLORER_METHOD_AUTO && cli->method != trial->method)
		return 0;
	if (trial->method == XPLORER_METHOD_STOCK && !bench->has_stock_cycles)
		return 0;
	/* Other bytes for each write, and the same in every run. */
	for (uint32_t i = 0; trial->writes && i < bench->len; i++)
		bench->sent[i] = random();

	err = measure(cli->xp, bench, trial, &cost);
	progress_erase();

	/* A game has no RxFaster. */
	if (err == XPLORER_ERR_UNSUPPORTED && trial->flags & XPLORER_READ_RX_FASTER)
		return 0;
	if (!err)
		add_row(cli, bench, trial->name, cost,
			trial->writes || !memcmp(bench->seen, bench->sent, bench->len));
	return check_call(cli, err);
}

static int describe_link(struct cli *cli, struct bench *bench)
{
	struct xplorer_info *info;
	const char *kind, *state;
	bool modelled;
	int err = check_call(cli, xplorer_get_info(cli->xp, &info));

	if (err)
		return err;

	kind = xplorer_info_get_port_kind(info);
	state = xplorer_state_name(xplorer_info_get_state(info));
	modelled = !strcmp(kind, "sim") || !strcmp(kind, "mame");
	err = report_result(cli, json_pack("{s:o, s:o, s:s, s:b, s:i, s:O}", "port_kind",
					   text_json(kind), "firmware",
					   text_json(xplorer_info_get_firmware(info)), "state",
					   state, "modelled", modelled, "length", bench->len,
					   "trials", bench->rows));
	if (!err && !cli->json) {
		const char *clock_name = "wall";

		text_print_line(stdout, "port kind: ", kind);
		text_print_line(stdout, "firmware:  ", xplorer_info_get_firmware(info));
		if (modelled)
			clock_name = "modelled";
		printf("state:     %s\n%u random bytes, in %s time\n\n%-26s %8s %8s %8s\n", state,
		       bench->len, clock_name, "", "KB/s", "us/byte", "retries");
	}
	xplorer_info_free(info);

	return err;
}

/* Restores the console's RAM, also after an error or Ctrl-C. */
static int put_back(struct cli *cli, const struct bench *bench)
{
	xplorer_set_cancel_handler(cli->xp, NULL, NULL);
	xplorer_set_method(cli->xp, cli->method);
	if (!xplorer_write(cli->xp, ADDRESS, bench->kept, bench->len, XPLORER_TRANSFER_VERIFY))
		return 0;

	report_forget_failure(cli);
	return fail(cli, XPLORER_ERR_NEEDS_RESET, "Then run `xplorer doctor`.",
		    "reset the console: the %u bytes at %08Xh could not be put back: %s",
		    bench->len, ADDRESS, xplorer_error_message(cli->xp));
}

/* Replacement firmware has none of them, and is measured by the helper alone. */
static int find_stock_cycles(struct cli *cli, struct bench *bench)
{
	int err;

	if (cli->method == XPLORER_METHOD_HELPER)
		return 0;

	err = xplorer_read(cli->xp, ADDRESS, bench->seen, 1, XPLORER_READ_RX);
	bench->has_stock_cycles = !err;
	if (err == XPLORER_ERR_UNSUPPORTED && cli->method == XPLORER_METHOD_AUTO)
		return 0;
	return check_call(cli, err);
}

static int run_trials(struct cli *cli, struct bench *bench)
{
	const uint64_t losses = menu_count_losses(cli);
	int err, restore_err;

	err = check_call(cli, xplorer_lock(cli->xp));
	if (!err)
		err = check_call(cli, xplorer_freeze(cli->xp, 0));
	if (!err)
		err = find_stock_cycles(cli, bench);
	if (!err)
		err = describe_link(cli, bench);
	if (!err)
		err = check_call(cli, xplorer_read(cli->xp, ADDRESS, bench->kept, bench->len,
						   XPLORER_TRANSFER_VERIFY));
	if (err)
		return err;

	for (size_t i = 0; !err && i < ARRAY_SIZE(trials); i++)
		err = run_trial(cli, bench, &trials[i]);

	restore_err = put_back(cli, bench);
	if (restore_err)
		return restore_err;
	if (err)
		return err;

	return menu_report_loss(cli, losses);
}

static int bench_link(struct cli *cli)
{
	struct bench bench = { .len = DEFAULT_LEN };
	int err = arg_length(cli, arg_at(cli, 0), MAX_LEN, &bench.len);

	if (err)
		return err;

	bench.kept = calloc(3, bench.len);
	bench.rows = json_array();
	if (bench.kept && bench.rows) {
		bench.sent = bench.kept + bench.len;
		bench.seen = bench.sent + bench.len;
		err = session_open(cli);
		if (!err)
			err = run_trials(cli, &bench);
	} else {
		err = fail_no_memory(cli);
	}
	json_decref(bench.rows);
	free(bench.kept);

	return err;
}

const struct command command_bench = {
	.name = "bench",
	.args = "[LEN]",
	.max_args = 1,
	.summary = "measure the link, in each of its forms",
	.details =
		"It stops the console, moves LEN random bytes (256K unless given, 1M at most) to\n"
		"and from 80080000h, and puts back what was there. --method leaves out the other.\n"
		"The helper's figures include starting and stopping it.\n",
	.run = bench_link,
};
