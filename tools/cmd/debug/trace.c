// SPDX-License-Identifier: GPL-2.0-or-later
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "formats/machine/psx-disassemble.h"
#include "formats/machine/psx-memory.h"
#include "formats/wording.h"
#include "tools/cli/args.h"
#include "tools/cli/command.h"
#include "tools/cli/output/hex.h"
#include "tools/cli/output/report.h"
#include "tools/cli/symbols.h"
#include "tools/cmd/debug/recording.h"

/*
 * An instruction that was seen.
 * Code is loaded over other code, so the opcode tells them apart too.
 */
struct site {
	uint32_t pc, opcode;
	uint32_t value; /* the last */
	uint64_t hits;
	char text[XPLORER_INSTRUCTION_MAX];
	char *cheat; /* NULL if no code can disable it */
	struct site *next;
};

struct trace {
	struct recording recording;
	struct range range;
	uint32_t limit; /* 0 for none */
	uint64_t hits;
	struct xplorer_symbols *symbols;

	void *tree;		   /* of the sites, for tsearch() */
	struct site *first, **end; /* the same, in the order in which they were found */
};

static int compare_sites(const void *a, const void *b)
{
	return memcmp(a, b, offsetof(struct site, value));
}

static void free_site(void *data)
{
	struct site *site = data;

	free(site->cheat);
	free(site);
}

/* Returns NULL when memory runs out. */
static struct site *find_site(struct cli *cli, struct trace *trace,
			      const struct xplorer_event *event)
{
	const struct site key = { .pc = xplorer_event_get_pc(event),
				  .opcode = xplorer_event_get_opcode(event) };
	struct site **found = tfind(&key, &trace->tree, compare_sites);
	struct site *site;

	if (found)
		return *found;

	site = malloc(sizeof(*site));
	if (!site)
		return NULL;

	*site = key;
	if (xplorer_disassemble(site->opcode, site->pc, site->text, sizeof(site->text)) ||
	    !tsearch(site, &trace->tree, compare_sites)) {
		free(site);
		return NULL;
	}

	if (!xplorer_trace_make_cheat(cli->xp, event, &site->cheat))
		site->cheat[strcspn(site->cheat, "\n")] = '\0';
	*trace->end = site;
	trace->end = &site->next;
	return site;
}

static int report_hit(struct cli *cli, const struct trace *trace, const struct site *site,
		      uint32_t address)
{
	const char *access = "read";
	json_t *line;

	if (psx_is_store(site->opcode))
		access = "write";

	if (cli->json) {
		line = json_pack("{s:s, s:o, s:s, s:s, s:o, s:I, s:I, s:s?}", "event", "hit", "pc",
				 hex_json_address(site->pc), "instruction", site->text, "access",
				 access, "address", hex_json_address(address), "value",
				 (json_int_t)site->value, "count", (json_int_t)site->hits, "cheat",
				 site->cheat);
		return report_event(cli, symbols_add_json(line, trace->symbols, site->pc));
	}
	if (site->hits > 1)
		return 0;

	printf("%08x  %-24s  %ss %u (0x%x) at %08x", site->pc, site->text, access, site->value,
	       site->value, address);
	symbols_print(stdout, trace->symbols, site->pc);
	putchar('\n');
	return report_flush(cli);
}

static int take_hit(struct cli *cli, struct recording *recording, const struct xplorer_event *event)
{
	struct trace *trace = (struct trace *)recording;
	struct site *site = find_site(cli, trace, event);

	if (!site)
		return fail_no_memory(cli);

	site->hits++;
	site->value = xplorer_event_get_value(event);
	trace->hits++;
	recording->is_complete = trace->hits == trace->limit;
	return report_hit(cli, trace, site, xplorer_event_get_address(event));
}

static int start(struct cli *cli, struct recording *recording)
{
	const struct trace *trace = (struct trace *)recording;
	enum xplorer_point kind = XPLORER_POINT_WRITE;
	const char *what = "writes to";
	int err;

	if (cli->options[OPTION_READS]) {
		kind = XPLORER_POINT_READ;
		what = "reads of";
	}

	err = xplorer_trace_start(cli->xp, kind, trace->range.address, trace->range.len);
	if (!err && !cli->json)
		fprintf(stderr, "xplorer: tracing %s %08x; Ctrl-C ends it\n", what,
			trace->range.address);
	return err;
}

static void print_summary(const struct trace *trace)
{
	const char *example = NULL;

	if (!trace->first) {
		puts("no instruction has touched it");
		return;
	}

	printf("\n%8s  %-8s  %-24s  %10s  %s\n", "hits", "pc", "instruction", "last value",
	       "disabled by");
	for (const struct site *site = trace->first; site; site = site->next) {
		printf("%8llu  %08x  %-24s  %10u  %-13s", (unsigned long long)site->hits, site->pc,
		       site->text, site->value, text_or(site->cheat, "-"));
		symbols_print(stdout, trace->symbols, site->pc);
		putchar('\n');
		if (!example)
			example = site->cheat;
	}
	if (example)
		printf("\nTo disable a store: xplorer cheat on '%s'\n", example);
}

static int trace_range(struct cli *cli)
{
	struct trace trace = { .recording = { start, take_hit, .silence_ms = -1 },
			       .range = { .len = 1 },
			       .end = &trace.first };
	int err;

	err = arg_number(cli, "--count", cli->options[OPTION_TRACE_COUNT], 1, UINT32_MAX,
			 &trace.limit);
	if (err)
		return err;

	err = arg_range(cli, PSX_RAM_SIZE, &trace.range);
	if (err)
		return err;

	err = symbols_open(cli, &trace.symbols);
	if (err)
		return err;

	err = recording_run(cli, &trace.recording);
	/* The hits are of use also if the trace has ended badly. */
	if (!cli->json && (!err || trace.first))
		print_summary(&trace);
	tdestroy(trace.tree, free_site);
	xplorer_symbols_free(trace.symbols);
	return err;
}

const struct command command_trace = {
	.name = "trace",
	.args = "ADDR [LEN]",
	.min_args = 1,
	.max_args = 2,
	.options = OPTION(READS) | OPTION(TRACE_COUNT),
	.summary = "show which instructions write to an address",
	.details =
		"The game goes on meanwhile. Each instruction is shown when it is first seen, and\n"
		"at the end with its hits and the cheat code that disables it. LEN is 1, or the\n"
		"size of the variable that ADDR names. With --json, each hit is one line.\n"
		"\n"
		"    xplorer trace 800a4c52 2\n"
		"    xplorer trace --reads --count 100 lives\n",
	.run = trace_range,
};
