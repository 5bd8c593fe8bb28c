// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/search/file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/cheat/code.h"
#include "tools/cli/hex.h"
#include "tools/cli/input-file.h"
#include "tools/cli/report.h"
#include "tools/cli/state-folder.h"

int search_check(struct cli *cli, const struct search_file *file, int err,
		 const struct format_error *why)
{
	if (err == -ENOMEM)
		return fail_no_memory(cli);

	return err ? fail(cli, XPLORER_ERR_BAD_FILE, why->next, "%s: %s", file->path, why->what)
		   : 0;
}

/* Returns NULL after a failure, or for lack of memory. */
static char *find_path(struct cli *cli)
{
	const char *given = cli->options[OPTION_SEARCH_FILE];
	char *folder, *path = NULL;

	if (given && (!*given || !strcmp(given, "-"))) {
		fail_usage(cli, NULL, "--file needs the name of a file");
	} else if (given) {
		path = strdup(given);
	} else if (!state_folder(cli, "search", &folder)) {
		if (asprintf(&path, "%s/current", folder) < 0)
			path = NULL;
		free(folder);
	}

	return path;
}

static int load(struct cli *cli, struct search_file *file)
{
	struct format_error why;
	struct bytes bytes;
	int err = input_read(cli, file->path, SEARCH_MAX_FILE, "It is no stored search.", &bytes);

	if (err)
		return err;

	err = search_load(&file->search, bytes.data, bytes.len, &why);
	free(bytes.data);

	return search_check(cli, file, err, &why);
}

/* A slip of --file must not cost another file. */
static int check_replaceable(struct cli *cli, const char *path)
{
	char start[sizeof(SEARCH_MAGIC)] = "";
	FILE *stream = fopen(path, "re");

	if (stream) {
		start[fread(start, 1, sizeof(start) - 1, stream)] = 0;
		fclose(stream);
	}
	if (!strcmp(start, SEARCH_MAGIC))
		return 0;

	return fail(cli, XPLORER_ERR_BAD_FILE, "Give another name, or remove it.",
		    "%s exists, and is no stored search", path);
}

int search_file_open(struct cli *cli, enum search_use use, struct search_file *file)
{
	struct stat status;
	bool missing;
	int err = 0;

	*file = (struct search_file){ .path = find_path(cli) };
	if (!file->path)
		return cli->failure.error ?: fail_no_memory(cli);

	missing = stat(file->path, &status);
	if (use != SEARCH_TO_REPLACE && missing && errno == ENOENT)
		return fail(cli, XPLORER_ERR_INVALID, "`xplorer search start` begins one.",
			    "no search has been started");
	if (use != SEARCH_TO_REPLACE)
		err = load(cli, file);
	else if (cli->options[OPTION_SEARCH_FILE] && !missing && S_ISREG(status.st_mode) &&
		 status.st_size)
		err = check_replaceable(cli, file->path);

	file->writing = !err && use != SEARCH_TO_READ;

	return file->writing ? output_open(cli, file->path, &file->output) : err;
}

int search_file_write(struct cli *cli, struct search_file *file)
{
	size_t len;
	uint8_t *bytes = search_save(&file->search, &len);
	const int err = bytes ? output_write(cli, &file->output, bytes, len) : fail_no_memory(cli);

	free(bytes);

	return err;
}

void search_file_close(struct search_file *file)
{
	if (file->writing)
		output_close(&file->output);
	search_free(&file->search);
	free(file->path);
}

int search_arg_value(struct cli *cli, const struct search *search, const char *text,
		     uint32_t *value)
{
	return arg_number(cli, "the value", text, 0, size_mask(search->size), value);
}

int search_report(struct cli *cli, const struct search *search, uint32_t most)
{
	const uint32_t count = search->hit_count, shown = count < most ? count : most;
	json_t *hits = json_array();

	for (uint32_t i = 0; i < shown; i++) {
		const uint32_t address = search->address + search->hits[i];
		const uint32_t value = search_value(search, i);

		if (cli->json)
			json_array_append_new(hits, json_pack("{s:o, s:I}", "address",
							      hex_json_address(address), "value",
							      (json_int_t)value));
		else
			printf("%4u  %08x  %0*x  %u\n", i + 1, address, 2 * (int)search->size,
			       value, value);
	}

	if (!cli->json)
		printf("%u hit%s of %u bits after %u step%s%s\n", count, count == 1 ? "" : "s",
		       8 * search->size, search->step_count, search->step_count == 1 ? "" : "s",
		       count ? "" : "; `xplorer search undo` takes the last one back");

	return report_result(cli,
			     json_pack("{s:i, s:o, s:I, s:I, s:I, s:o}", "bits", 8 * search->size,
				       "address", hex_json_address(search->address), "length",
				       (json_int_t)search->len, "step_count",
				       (json_int_t)search->step_count, "hit_count",
				       (json_int_t)count, "hits", hits));
}
