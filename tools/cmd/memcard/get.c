// SPDX-License-Identifier: GPL-2.0-or-later
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/machine/psx-pixels.h"
#include "formats/wording.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/memcard/export.h"
#include "tools/cmd/memcard/memcard.h"
#include "tools/cmd/memcard/output.h"
#include "tools/cmd/video/png-file.h"

static int write_icon(struct cli *cli, struct export *export)
{
	const struct volume_kind *kind = export->save.kind;
	uint16_t pixels[SAVE_ICON_SIDE * SAVE_ICON_SIDE];
	uint8_t rgba[ARRAY_SIZE(pixels)][4];
	struct picture icon = { SAVE_ICON_SIDE, SAVE_ICON_SIDE, .has_alpha = true,
				.pixels = *rgba };
	int err;

	if (!kind->get_icon || !kind->get_icon(&export->save, pixels))
		return fail(cli, location_error(export->location), "Get it without the icon.",
			    "the save '%s' has no icon", export->save.name);

	for (size_t i = 0; i < ARRAY_SIZE(pixels); i++) {
		pixel_to_rgb(pixels[i], rgba[i]);
		if (pixels[i])
			rgba[i][3] = 0xff;
		else
			rgba[i][3] = 0;
	}
	err = card_output_keep_old(cli, &export->icon, (struct bytes){ 0 });
	if (!err)
		err = picture_write(cli, &export->icon, &icon);
	if (err)
		return err;

	return report_field(cli, "icon", text_json(export->icon.name));
}

static bool is_same_file(const char *path, const char *other)
{
	struct stat first, second;

	if (!path || !other || stat(path, &first) || stat(other, &second))
		return false;

	return first.st_dev == second.st_dev && first.st_ino == second.st_ino &&
	       S_ISREG(first.st_mode);
}

static bool is_png_name(const char *path)
{
	const char *suffix = strrchr(text_or(path, ""), '.');

	return suffix && !strcasecmp(suffix, ".png");
}

/* A NULL @path opens nothing. */
static int open_output(struct cli *cli, const char *path, struct output *output)
{
	char card[PATH_MAX];

	if (!path)
		return 0;

	location_split(cli->args[0], card);
	if (is_same_file(card, path))
		return fail_usage(cli, "Name another file.",
				  "that would overwrite the card %s itself", cli->args[0]);

	return output_open(cli, path, output);
}

/* Opens the card, and chooses the format by @path. */
static int open_card(struct cli *cli, struct export *export, const char *path)
{
	const struct volume *volume;
	int err = export_open(cli, export, 0);

	if (!err)
		err = location_check_named(cli, export->location);
	if (err)
		return err;
	location_warn_as_source(cli, export->location);

	volume = &export->location->file.volume;
	export->format = volume_format_single(volume);

	return card_output_choose(cli, path, volume, &export->format);
}

/* Fetches the save that the command line names. */
static int choose_save(struct cli *cli, struct export *export, const struct volume_entry **entry)
{
	const int err = location_choose(cli, export->location, cli->args[1], entry);

	if (err)
		return err;

	return location_fetch(cli, export->location, CARD_SECTORS);
}

/* To the file that the command line names, to an icon, or to both. */
static int get_to_file(struct cli *cli, struct export *export)
{
	const char *icon = cli->options[OPTION_ICON];
	const struct volume_entry *entry;
	const char *path = "";
	int err;

	export->path = arg_at(cli, 2);
	if (!icon && !cli->options[OPTION_CARD_FORMAT] && is_png_name(export->path)) {
		icon = export->path;
		export->path = NULL;
	}
	if (export->path && icon &&
	    (!strcmp(export->path, icon) || is_same_file(export->path, icon)))
		return fail_usage(cli, NULL, "the save and its icon cannot both go to %s", icon);

	if (export->path)
		path = export->path;
	err = card_output_check(cli, path);
	if (!err)
		err = open_output(cli, export->path, &export->output);
	if (!err)
		err = open_output(cli, icon, &export->icon);
	if (!err)
		err = open_card(cli, export, path);
	if (!err)
		err = choose_save(cli, export, &entry);
	if (!err)
		err = export_take_save(cli, export, entry);
	if (!err && icon)
		err = write_icon(cli, export);

	if (err || !export->path)
		return err;

	return export_write_save(cli, export);
}

/* Counts from 1. Case is ignored, as FAT ignores it. */
static unsigned int number_among_namesakes(const struct volume_listing *listing,
					   const struct volume_entry *entry)
{
	unsigned int number = 1;

	for (const struct volume_entry *other = listing->entries; other < entry; other++)
		if (other->is_deleted == entry->is_deleted && !strcasecmp(other->name, entry->name))
			number++;

	return number;
}

/* A NULL @folder is the current one. */
static int make_path(struct cli *cli, const struct export *export, const char *folder,
		     const struct volume_entry *entry, char path[PATH_MAX])
{
	const unsigned int number = number_among_namesakes(&export->location->listing, entry);
	const char *slash = text_if(folder && folder[strlen(folder) - 1] != '/', "/");
	char stem[3 * VOLUME_NAME_SIZE], copy[16] = "";

	if (*entry->name)
		save_name_to_file(entry->name, stem);
	else
		save_name_to_file("unnamed", stem);
	if (number > 1)
		snprintf(copy, sizeof(copy), " (%u)", number);
	if (snprintf(path, PATH_MAX, "%s%s%s%s.%s", text_or(folder, ""), slash, stem, copy,
		     export->format->label->name) >= PATH_MAX)
		return fail_usage(cli, NULL, "the folder's name is too long");

	return 0;
}

static int write_by_name(struct cli *cli, struct export *export, const char *folder,
			 const struct volume_entry *entry)
{
	char path[PATH_MAX];
	int err;

	export->path = path;
	err = make_path(cli, export, folder, entry, path);
	if (!err)
		err = open_output(cli, path, &export->output);
	if (!err)
		err = export_take_save(cli, export, entry);
	if (!err)
		err = export_write_save(cli, export);
	if (!err && !cli->json)
		text_print_line(stdout, "saved: ", path);
	output_close(&export->output);
	export->output = (struct output){ .fd = -1 };
	export->path = NULL;

	return err;
}

static int open_without_file(struct cli *cli, struct export *export)
{
	const int err = card_output_check(cli, "");

	if (err)
		return err;

	return open_card(cli, export, "");
}

static int get_by_name(struct cli *cli, struct export *export)
{
	const struct volume_entry *entry;
	int err = open_without_file(cli, export);

	if (!err)
		err = choose_save(cli, export, &entry);
	if (err)
		return err;

	return write_by_name(cli, export, NULL, entry);
}

/* The result lists what was written, also after a failure. */
static int write_each(struct cli *cli, struct export *export, const char *folder)
{
	const struct volume_listing *listing = &export->location->listing;
	json_t *saves = json_array();
	int err = 0, result_err;

	volume_for_each(entry, listing) {
		if (err || !entry->is_chosen)
			continue;
		err = write_by_name(cli, export, folder, entry);
		if (!err && json_array_append(saves, cli->result))
			err = fail_no_memory(cli);
	}

	result_err = report_result(
		cli, json_pack("{s:o, s:o}", "folder", text_json(folder), "saves", saves));

	if (err)
		return err;
	return result_err;
}

static int get_all(struct cli *cli, struct export *export)
{
	const char *folder = arg_at(cli, 1);
	int err;

	if (cli->arg_count != 2 || cli->options[OPTION_ICON] || !*folder)
		return fail_usage(cli, NULL,
				  "--all takes a CARD and a FOLDER, and no NAME or --icon");

	err = open_without_file(cli, export);
	if (!err)
		err = location_choose_all(cli, export->location);
	if (!err)
		err = location_fetch(cli, export->location, CARD_SECTORS);
	if (err)
		return err;

	if (mkdir(folder, ACCESSPERMS) && errno != EEXIST)
		return fail_system(cli, "make", folder);

	return write_each(cli, export, folder);
}

static int get(struct cli *cli)
{
	if (cli->options[OPTION_ALL_SAVES])
		return export_run(cli, get_all);
	if (cli->arg_count < 2)
		return fail_usage(cli, NULL, "memcard get needs CARD NAME [FILE]");
	if (cli->arg_count > 2 || cli->options[OPTION_ICON])
		return export_run(cli, get_to_file);

	return export_run(cli, get_by_name);
}

const struct command memcard_get = {
	.name = "memcard get",
	.args = "CARD NAME [FILE]",
	.min_args = 1,
	.max_args = 3,
	.options = OPTION(ALL_SAVES) | OPTION(DELETED) | OPTION(ICON) | OPTION(CARD_FORMAT) |
		   OPTION(CARD_FORCE),
	.summary = "copy one save, or all, to files",
	.details =
		"The end of FILE's name chooses the format: .mcs, .bup or .note by default, .raw\n"
		"for the data alone, a card's for a card with this save, or .png for the icon.\n"
		"Without FILE, the file is named after the save. With --all, a FOLDER stands for\n"
		"NAME, and is made if need be.\n"
		"\n"
		"    xplorer memcard get 1 BASLUS-00067DRAX01 castle.mcs --icon castle.png\n"
		"    xplorer memcard get 1 --all saves\n",
	.run = get,
};
