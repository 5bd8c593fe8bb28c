// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/memcard/output.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/cli/file/input-file.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/memcard/location.h"
#include "tools/cmd/video/png-file.h"

/* A larger file is kept only if it is a card. */
#define UNKNOWN_FILE_MAX (1 << 20)

/* More than the tables have rows. */
#define CHOICES_MAX 64

static bool is_among(const struct choice *choices, const char *name)
{
	for (; choices->name; choices++)
		if (!strcmp(choices->name, name))
			return true;

	return false;
}

/* Fails unless --format, if given, is one of @volume's, or of any kind for a NULL @volume. */
static int check_format_name(struct cli *cli, const struct volume *volume)
{
	struct choice choices[CHOICES_MAX + 1] = { 0 };
	const struct volume_format *format = NULL;
	unsigned int count = 0, chosen;

	while ((format = volume_format_next(format)) && count < CHOICES_MAX) {
		const char *name = format->label->name;

		if (format->label->suffixes && !is_among(choices, name) &&
		    (!volume || volume_format_find(volume, name, NULL)))
			choices[count++].name = name;
	}

	return arg_choice(cli, "--format", cli->options[OPTION_CARD_FORMAT], choices, &chosen);
}

static int check_writable(struct cli *cli, const struct volume_format *format)
{
	struct format_error error;

	if (format && card_format_check_writable(format->label, &error))
		return fail(cli, XPLORER_ERR_UNSUPPORTED, error.next, "%s", error.what);

	return 0;
}

/* A new file with all of such a name would hide the part from every later command. */
static bool names_part_of_card(const char *word)
{
	char path[PATH_MAX];

	if (!location_split(word, path))
		return false;

	return volume_format_of_path(path) || !access(path, F_OK);
}

int card_output_check(struct cli *cli, const char *path)
{
	if (names_part_of_card(path))
		return fail_usage(cli, "`xplorer memcard cp` and `restore` write to a part.",
				  "%s is a part of a file, and a whole file is needed here", path);
	if (slot_is_number(path))
		return fail_usage(cli, "`xplorer memcard cp` and `restore` write to a slot.",
				  "%s is a slot, and a file is needed here", path);
	if (cli->options[OPTION_CARD_FORMAT])
		return check_format_name(cli, NULL);

	return check_writable(cli, volume_format_of_path(path));
}

int card_output_choose(struct cli *cli, const char *path, const struct volume *volume,
		       const struct volume_format **format)
{
	const struct volume_format *found, *foreign = volume_format_of_path(path);
	const int err = check_format_name(cli, volume);

	if (err)
		return err;

	found = volume_format_find(volume, cli->options[OPTION_CARD_FORMAT], path);
	if (found)
		*format = found;
	else if (foreign)
		report_warning(cli, "--format chooses another.",
			       "%s is named like a file for %s, and gets the format %s", path,
			       foreign->parts->kind->title, (*format)->label->name);

	return check_writable(cli, *format);
}

int card_output_read_old(struct cli *cli, const struct output *output, struct bytes *old)
{
	struct stat status;

	*old = (struct bytes){ 0 };
	if (!output->target || stat(output->target, &status) ||
	    status.st_size > (off_t)VOLUME_FILE_MAX)
		return 0;

	return input_read(cli, output->target, VOLUME_FILE_MAX, "", old);
}

/* A file that is not understood may be a damaged card, and is kept too. */
static int keep(struct cli *cli, const char *name, struct bytes old)
{
	const struct volume_source source = { old.data, old.len, .name = basename(name) };
	struct format_error error;
	struct volume_file file;
	int err = 0;

	if (!volume_file_parse(&source, &file, &error))
		err = card_keep_backup(cli, name, file.format->label->name, old);
	else if (old.len <= UNKNOWN_FILE_MAX)
		err = card_keep_backup(cli, name, "raw", old);
	volume_file_free(&file);

	return err;
}

int card_output_keep_old(struct cli *cli, const struct output *output, struct bytes content)
{
	struct bytes old;
	int err = card_output_read_old(cli, output, &old);

	if (!err && old.len && !picture_is_png(old) &&
	    (old.len != content.len || memcmp(old.data, content.data, old.len) != 0))
		err = keep(cli, output->name, old);
	free(old.data);

	return err;
}
