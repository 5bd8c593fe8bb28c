// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/memcard/output.h"

#include <stdlib.h>

#include "tools/cli/backup.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/location.h"
#include "tools/cmd/video/png-file.h"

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
	for (int id = 0, count = 0; id < CARD_FORMAT_COUNT; id++)
		if (card_formats[id].suffixes)
			choices[count++] = (struct choice){ card_formats[id].name, id };
	err = arg_choice(cli, "--format", cli->options[OPTION_CARD_FORMAT], choices, &chosen);
	if (err)
		return err;
	if (card_format_check_writable(chosen, &error))
		return fail(cli, XPLORER_ERR_UNSUPPORTED, error.next, "%s", error.what);
	*format = chosen;

	return 0;
}

/* A file that is not understood may be a damaged card, and is kept too. */
static int keep(struct cli *cli, const char *name, struct bytes old)
{
	struct card_file *file = malloc(sizeof(*file));
	struct format_error error;
	int err;

	if (!file)
		return fail_no_memory(cli);

	if (card_file_parse(old.data, old.len, (struct save_naming){ .name = "old" }, file, &error))
		file->format = CARD_FORMAT_RAW;
	err = card_keep_backup(cli, name, file->format, old);
	free(file);

	return err;
}

int card_output_keep_old(struct cli *cli, const struct output *output, struct bytes content)
{
	struct bytes old;
	int err = backup_read_replaced(cli, output, content, &old);

	if (!err && old.len && !picture_is_png(old))
		err = keep(cli, output->name, old);
	free(old.data);

	return err;
}
