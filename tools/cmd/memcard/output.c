// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/memcard/output.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tools/cli/input-file.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/location.h"
#include "tools/cmd/video/png-file.h"

/* No card or save is larger. */
#define OLD_FILE_MAX (1 << 20)

int card_output_choose(struct cli *cli, const char *path, enum card_format_id *format)
{
	struct choice choices[CARD_FORMAT_COUNT + 1] = { 0 };
	struct format_error error;
	unsigned int chosen;
	int err;

	if (location_slot_of(path))
		return fail_usage(cli, "`xplorer memcard cp` and `restore` write to a slot.",
				  "%s is a slot, and a file is needed here", path);

	card_format_of_path(path, format);
	chosen = *format;
	for (int id = 0; id < CARD_FORMAT_COUNT; id++)
		choices[id] = (struct choice){ card_formats[id].name, id };
	err = arg_choice(cli, "--format", cli->options[OPTION_CARD_FORMAT], choices, &chosen);
	if (err)
		return err;
	if (card_format_check_writable(chosen, &error))
		return fail(cli, XPLORER_ERR_UNSUPPORTED, error.next, "%s", error.what);
	*format = chosen;

	return 0;
}

/* A file that is not understood may be a damaged card, and is kept too. */
int card_output_keep_old(struct cli *cli, const struct output *output, const void *data, size_t len)
{
	struct card_file *file;
	struct format_error error;
	struct stat status;
	struct bytes old;
	int err;

	if (!output->target || stat(output->target, &status) || !status.st_size ||
	    status.st_size > OLD_FILE_MAX)
		return 0;

	file = malloc(sizeof(*file));
	if (!file)
		return fail_no_memory(cli);

	err = input_read(cli, output->target, OLD_FILE_MAX, "", &old);
	if (!err && !picture_is_png(old) && (old.len != len || memcmp(old.data, data, len) != 0)) {
		if (card_file_parse(old.data, old.len, (struct save_naming){ .name = "old" }, file,
				    &error))
			file->format = CARD_FORMAT_RAW;
		err = card_keep_backup(cli, output->name, file->format, old.data, old.len);
	}
	free(old.data);
	free(file);

	return err;
}
