// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/search/file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "formats/bytes.h"
#include "formats/search/search.h"
#include "formats/wording.h"
#include "tools/cli/file/input-file.h"
#include "tools/cli/file/state-folder.h"
#include "tools/cli/output/hex.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"

/* The caller frees *@path, which stays NULL after a failure. */
static int find_path(struct cli *cli, char **path)
{
	const char *given = cli->options[OPTION_SEARCH_FILE];
	char *folder;
	int err;

	if (given && (!*given || !strcmp(given, "-")))
		return fail_usage(cli, NULL, "--file needs the name of a file");

	if (given) {
		*path = strdup(given);
	} else {
		err = state_folder(cli, "search", &folder);
		if (err)
			return err;
		if (asprintf(path, "%s/current", folder) < 0)
			*path = NULL;
		free(folder);
	}
	if (!*path)
		return fail_no_memory(cli);

	return 0;
}

static int load(struct cli *cli, struct search_file *file)
{
	struct bytes bytes;
	int err;

	if (access(file->path, F_OK) && errno == ENOENT)
		return fail(cli, XPLORER_ERR_INVALID, "`xplorer search start` begins one.",
			    "no search has been started: there is no %s", file->path);

	err = session_make_handle(cli);
	if (err)
		return err;

	err = input_read(cli, file->path, SEARCH_MAX_FILE, "It cannot be a stored search.", &bytes);
	if (err)
		return err;

	err = xplorer_search_load(cli->xp, bytes.data, bytes.len, &file->search);
	free(bytes.data);
	if (err)
		return fail(cli, err, xplorer_error_hint(cli->xp), "%s: %s", file->path,
			    xplorer_error_message(cli->xp));

	return 0;
}

/* A mistyped --file must not overwrite a file of another kind. */
static int check_replaceable(struct cli *cli, const char *path)
{
	if (!output_is_foreign(path, SEARCH_MAGIC))
		return 0;
	return fail(cli, XPLORER_ERR_BAD_FILE, "Give another name, or remove it.",
		    "%s exists, and is not a stored search", path);
}

int search_file_open(struct cli *cli, enum search_use use, struct search_file *file)
{
	int err;

	*file = (struct search_file){ 0 };
	err = find_path(cli, &file->path);
	if (!file->path)
		return err;

	if (use != SEARCH_TO_REPLACE)
		err = load(cli, file);
	else if (cli->options[OPTION_SEARCH_FILE])
		err = check_replaceable(cli, file->path);
	if (err || use == SEARCH_TO_READ)
		return err;

	file->writing = true;

	return output_open(cli, file->path, &file->output);
}

int search_file_write(struct cli *cli, struct search_file *file)
{
	void *bytes;
	size_t len;
	int err;

	err = check_call(cli, xplorer_search_save(cli->xp, file->search, &bytes, &len));
	if (err)
		return err;

	err = output_write(cli, &file->output, bytes, len);
	free(bytes);

	return err;
}

void search_file_close(struct search_file *file)
{
	if (file->writing)
		output_close(&file->output);
	xplorer_search_free(file->search);
	free(file->path);
}

static void print_search(const struct xplorer_search *search, size_t shown)
{
	const int size = xplorer_search_get_value_size(search);
	const size_t hits = xplorer_search_get_hit_count(search);
	const size_t steps = xplorer_search_get_step_count(search);

	for (size_t i = 0; i < shown; i++) {
		const uint32_t value = xplorer_search_get_hit_value(search, i);

		printf("%4zu  %08x  %0*x  %u", i + 1, xplorer_search_get_hit_address(search, i),
		       2 * size, value, value);
		if (value > size_mask(size) / 2)
			printf("  -%u", size_mask(size) - value + 1);
		putchar('\n');
	}
	printf("%zu hit%s of %d bits after %zu step%s%s\n", hits, plural_s(hits), 8 * size, steps,
	       plural_s(steps), text_if(!hits, "; `xplorer search undo` takes the last one back"));
}

static json_t *describe_search(const struct xplorer_search *search, size_t shown)
{
	json_t *hits = json_array();

	for (size_t i = 0; i < shown; i++) {
		const uint32_t address = xplorer_search_get_hit_address(search, i);
		const json_int_t value = xplorer_search_get_hit_value(search, i);

		json_array_append_new(hits, json_pack("{s:o, s:I}", "address",
						      hex_json_address(address), "value", value));
	}

	return json_pack("{s:i, s:o, s:I, s:I, s:I, s:o}", "bits",
			 8 * xplorer_search_get_value_size(search), "address",
			 hex_json_address(xplorer_search_get_address(search)), "length",
			 (json_int_t)xplorer_search_get_len(search), "step_count",
			 (json_int_t)xplorer_search_get_step_count(search), "hit_count",
			 (json_int_t)xplorer_search_get_hit_count(search), "hits", hits);
}

int search_report(struct cli *cli, const struct xplorer_search *search, uint32_t most)
{
	const size_t shown = MIN(xplorer_search_get_hit_count(search), most);

	if (cli->json)
		return report_result(cli, describe_search(search, shown));

	print_search(search, shown);

	return 0;
}
