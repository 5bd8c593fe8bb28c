// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>
#include <string.h>

#include "tools/cli/args.h"
#include "tools/cli/command.h"
#include "tools/cli/file/output-file.h"
#include "tools/cli/output/hex.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/symbols.h"
#include "tools/cmd/debug/recording.h"

#define DEFAULT_SECONDS 5
#define SECONDS_MAX	3600

/* Samples come several times a second, unless the program has its interrupts off. */
#define SILENCE_MS 10000

#define PRINTED_ROWS 20

/* A function, or one instruction that is in none. */
struct place {
	uint32_t address;
	const char *name; /* NULL for an instruction */
	uint32_t samples;
};

struct profile {
	struct recording recording;
	struct xplorer_symbols *symbols;
	uint32_t wanted, samples, lost; /* the samples are the console's clock */
	struct place *places;		/* at first one for each sample */
	uint32_t place_count;
};

static int take_samples(struct cli *cli, struct recording *recording,
			const struct xplorer_event *event)
{
	struct profile *profile = (struct profile *)recording;
	const size_t count = xplorer_event_get_sample_count(event);

	(void)cli;
	profile->lost += xplorer_event_get_value(event);
	for (size_t i = 0; i < count && profile->samples < profile->wanted; i++) {
		const uint32_t pc = xplorer_event_get_sample(event, i);
		uint32_t offset = 0;
		const char *name = xplorer_symbols_get_name(profile->symbols, pc, &offset);

		profile->places[profile->samples++] = (struct place){ pc - offset, name, 1 };
	}
	recording->is_complete = profile->samples + profile->lost >= profile->wanted;
	return 0;
}

static int start(struct cli *cli, struct recording *recording)
{
	(void)recording;
	return xplorer_profile_start(cli->xp);
}

static int by_address(const void *left, const void *right)
{
	const struct place *a = left, *b = right;

	if (a->address == b->address)
		return 0;
	if (a->address < b->address)
		return -1;
	return 1;
}

static int hottest_first(const void *left, const void *right)
{
	const struct place *a = left, *b = right;

	if (a->samples == b->samples)
		return by_address(a, b);
	if (a->samples > b->samples)
		return -1;
	return 1;
}

static void add_up(struct profile *profile)
{
	struct place *const places = profile->places;
	uint32_t count = 0;

	qsort(places, profile->samples, sizeof(*places), by_address);
	for (uint32_t i = 0; i < profile->samples; i++) {
		if (count && places[count - 1].address == places[i].address)
			places[count - 1].samples++;
		else
			places[count++] = places[i];
	}
	qsort(places, count, sizeof(*places), hottest_first);
	profile->place_count = count;
}

static json_t *name_json(const struct place *place)
{
	if (place->name)
		return text_json(place->name);
	return hex_json_address(place->address);
}

static double share_of(const struct profile *profile, const struct place *place)
{
	return (double)place->samples / profile->samples;
}

/* speedscope's own format. Each place is a stack of one frame, weighted by its time. */
static json_t *speedscope_json(const struct profile *profile)
{
	json_t *frames = json_array(), *stacks = json_array(), *weights = json_array();
	bool failed = false;
	json_t *file;

	for (uint32_t i = 0; i < profile->place_count; i++) {
		const struct place *place = &profile->places[i];

		failed |=
			json_array_append_new(frames, json_pack("{s:o}", "name", name_json(place)));
		failed |= json_array_append_new(stacks, json_pack("[i]", (int)i));
		failed |= json_array_append_new(
			weights, json_real((double)place->samples / XPLORER_PROFILE_RATE));
	}

	file = json_pack("{s:s, s:s, s:{s:o}, s:[{s:s, s:s, s:s, s:i, s:f, s:o, s:o}]}", "$schema",
			 "https://www.speedscope.app/file-format-schema.json", "exporter",
			 "xplorer", "shared", "frames", frames, "profiles", "type", "sampled",
			 "name", "console", "unit", "seconds", "startValue", 0, "endValue",
			 (double)profile->samples / XPLORER_PROFILE_RATE, "samples", stacks,
			 "weights", weights);
	if (failed) {
		json_decref(file);
		return NULL;
	}
	return file;
}

static int write_file(struct cli *cli, const struct profile *profile, struct output *output)
{
	json_t *file = speedscope_json(profile);
	char *text = json_dumps(file, JSON_COMPACT);
	int err;

	json_decref(file);
	if (!text)
		return fail_no_memory(cli);

	err = output_write(cli, output, text, strlen(text));
	free(text);
	return err;
}

static int report_json(struct cli *cli, const struct profile *profile)
{
	int err = report_result(cli, json_pack("{s:i, s:i, s:[]}", "samples", (int)profile->samples,
					       "lost", (int)profile->lost, "functions"));

	for (uint32_t i = 0; !err && i < profile->place_count; i++) {
		const struct place *place = &profile->places[i];

		err = report_member(cli, "functions",
				    json_pack("{s:o, s:f, s:i, s:o}", "name", name_json(place),
					      "share", share_of(profile, place), "samples",
					      (int)place->samples, "address",
					      hex_json_address(place->address)));
	}
	return err;
}

static void print_table(FILE *out, const struct profile *profile)
{
	fprintf(out, " share  samples  address\n");
	for (uint32_t i = 0; i < profile->place_count && i < PRINTED_ROWS; i++) {
		const struct place *place = &profile->places[i];

		fprintf(out, "%5.1f%%  %7u  %08x", 100 * share_of(profile, place), place->samples,
			place->address);
		symbols_print(out, profile->symbols, place->address);
		fputc('\n', out);
	}

	fprintf(out, "%u samples in %u place", profile->samples, profile->place_count);
	if (profile->place_count != 1)
		fputc('s', out);
	if (profile->lost)
		fprintf(out, "; %u more were not fetched in time", profile->lost);
	fputc('\n', out);
}

static int measure(struct cli *cli, struct profile *profile, struct output *output)
{
	const char *path = cli->options[OPTION_PROFILE_OUTPUT];
	int err;

	err = symbols_open(cli, &profile->symbols);
	if (err)
		return err;

	profile->places = calloc(profile->wanted, sizeof(*profile->places));
	if (!profile->places)
		return fail_no_memory(cli);

	err = recording_run(cli, &profile->recording);
	if (err)
		return err;
	if (!profile->samples)
		return fail(cli, XPLORER_ERR_NO_CONSOLE,
			    "The program must be running, with its interrupts on.",
			    "no sample has come");

	add_up(profile);
	if (path) {
		err = write_file(cli, profile, output);
		if (err)
			return err;
	}

	if (cli->json)
		return report_json(cli, profile);
	if (path && !strcmp(path, "-"))
		print_table(stderr, profile);
	else
		print_table(stdout, profile);
	return 0;
}

static int profile_program(struct cli *cli)
{
	struct profile profile = {
		.recording = { .start = start, .take = take_samples, .silence_ms = SILENCE_MS }
	};
	const char *path = cli->options[OPTION_PROFILE_OUTPUT];
	uint32_t seconds = DEFAULT_SECONDS;
	struct output output = { .fd = -1 };
	int err;

	err = arg_number(cli, "SECONDS", arg_at(cli, 0), 1, SECONDS_MAX, &seconds);
	if (err)
		return err;
	profile.wanted = seconds * XPLORER_PROFILE_RATE;

	if (path)
		err = output_open(cli, path, &output);
	if (!err)
		err = measure(cli, &profile, &output);
	output_close(&output);
	free(profile.places);
	xplorer_symbols_free(profile.symbols);
	return err;
}

const struct command command_profile = {
	.name = "profile",
	.args = "[SECONDS]",
	.max_args = 1,
	.options = OPTION(PROFILE_OUTPUT),
	.summary = "show where a program or game spends its time",
	.details = "It samples the pc for 5 seconds unless told otherwise, or until Ctrl-C, and\n"
		   "prints the hottest functions. Without symbols those are single instructions.\n"
		   "\n"
		   "    xplorer profile 10\n"
		   "    xplorer --symbols game.map profile --output game.speedscope.json\n",
	.run = profile_program,
};
