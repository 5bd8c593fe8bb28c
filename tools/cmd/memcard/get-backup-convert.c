// SPDX-License-Identifier: GPL-2.0-or-later
/* memcard get, backup and convert. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/machine/psx-pixels.h"
#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/memcard.h"
#include "tools/cmd/memcard/output.h"
#include "tools/cmd/memcard/place.h"
#include "tools/cmd/video/png-file.h"

struct job {
	struct place *place;
	const char *path;
	enum card_format_id format;
	struct output output, icon;

	struct save save;
	struct card_file file;
	uint8_t bytes[CARD_FILE_MAX];
};

static int write_bytes(struct cli *cli, struct job *job, size_t len)
{
	int err = card_output_keep_old(cli, &job->output, job->bytes, len);

	if (!err)
		err = output_write(cli, &job->output, job->bytes, len);
	if (!err)
		err = report_field(cli, "format", json_string(card_formats[job->format].name));
	if (!err)
		err = report_field(cli, "length", json_integer(len));

	return err ? err : report_file(cli, job->path);
}

static int write_save(struct cli *cli, struct job *job)
{
	if (card_formats[job->format].is_single)
		return write_bytes(cli, job, save_file_build(&job->save, job->format, job->bytes));

	card_init(&job->file.card);
	card_put(&job->file.card, &job->save, 0);

	return write_bytes(cli, job, card_file_build(&job->file, job->format, job->bytes));
}

static int take_save(struct cli *cli, struct job *job, const struct card_entry *entry)
{
	int err = place_fetch(cli, job->place, CARD_BLOCK_BIT(entry->chain[0]), CARD_SECTORS);

	if (err)
		return err;
	card_get(&job->place->file.card, entry, &job->save);

	return report_result(cli, json_pack("{s:o, s:i, s:n}", "name", text_json(entry->name),
					    "blocks", entry->blocks, "backup"));
}

static int write_icon(struct cli *cli, struct job *job)
{
	uint16_t pixels[SAVE_ICON_SIDE * SAVE_ICON_SIDE];
	uint8_t rgba[ARRAY_SIZE(pixels)][4];
	struct picture icon = { SAVE_ICON_SIDE, SAVE_ICON_SIDE, .has_alpha = true,
				.pixels = *rgba };
	int err;

	if (!save_icon(&job->save, pixels))
		return fail(cli, place_error(job->place), "Get it without the icon.",
			    "the save '%s' has no icon", job->save.name);

	for (size_t i = 0; i < ARRAY_SIZE(pixels); i++) {
		pixel_to_rgb(pixels[i], rgba[i]);
		rgba[i][3] = pixels[i] ? 0xff : 0;
	}
	err = card_output_keep_old(cli, &job->icon, "", 0);
	if (!err)
		err = picture_write(cli, &job->icon, &icon);
	return err ?: report_field(cli, "icon", text_json(job->icon.name));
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
	const char *suffix = path ? strrchr(path, '.') : NULL;

	return suffix && !strcasecmp(suffix, ".png");
}

static int get_into(struct cli *cli, struct job *job)
{
	const char *icon = cli->options[OPTION_ICON];
	const struct card_entry *entry;
	int err = 0;

	job->path = arg_at(cli, 2);
	job->format = CARD_FORMAT_MCS;
	if (!icon && !cli->options[OPTION_CARD_FORMAT] && is_png_name(job->path)) {
		icon = job->path;
		job->path = NULL;
	}
	if (!job->path && !icon)
		return fail_usage(cli, NULL, "memcard get needs a FILE, or --icon");
	if (job->path && icon && (!strcmp(job->path, icon) || is_same_file(job->path, icon)))
		return fail_usage(cli, NULL, "the save and its icon cannot both go to %s", icon);
	if (is_same_file(cli->args[0], job->path) || is_same_file(cli->args[0], icon))
		return fail_usage(cli, "Name another file.",
				  "that would overwrite the card %s itself", cli->args[0]);

	if (job->path)
		err = card_output_choose(cli, job->path, &job->format);
	if (!err && job->path)
		err = output_open(cli, job->path, &job->output);
	if (!err && icon)
		err = output_open(cli, icon, &job->icon);
	if (!err)
		err = place_open(cli, cli->args[0], 0, &job->place);
	if (!err)
		err = place_find(cli, job->place, cli->args[1], &entry);
	if (!err)
		err = take_save(cli, job, entry);
	if (!err && icon)
		err = write_icon(cli, job);

	return err || !job->path ? err : write_save(cli, job);
}

static int write_only_save(struct cli *cli, struct job *job)
{
	const struct card_listing *listing = &job->place->listing;
	const struct card_entry *only = NULL;
	unsigned int count = 0;
	int err = place_check_sound(cli, job->place, "`xplorer memcard get` takes a save from it.");

	if (err)
		return err;
	for (unsigned int i = 0; i < listing->count; i++) {
		if (!listing->entries[i].is_deleted) {
			only = &listing->entries[i];
			count++;
		}
	}
	if (count != 1)
		return fail(cli, place_error(job->place),
			    "`xplorer memcard get` takes one save by its name.",
			    "%s has %u saves, and a .%s file holds one", job->place->name, count,
			    card_formats[job->format].name);

	err = take_save(cli, job, only);

	return err ? err : write_save(cli, job);
}

static int write_card(struct cli *cli, struct job *job)
{
	struct place *place = job->place;
	const struct card_fault *damage = card_damage(&place->listing);
	int err;

	/* The file would have blank blocks there, and the save would look whole. */
	if (place->listing.lacks_data)
		return place_check_sound(cli, place, NEXT_RESCUE);

	err = place_fetch_all(cli, place);
	if (!err)
		err = report_result(cli,
				    json_pack("{s:b, s:n}", "damaged", damage != NULL, "backup"));
	if (!err)
		err = write_bytes(cli, job, card_file_build(&place->file, job->format, job->bytes));
	if (!err && damage && !cli->json)
		text_print_line(stderr, "xplorer: note: the copy is as damaged as the card: ",
				damage->text);

	return err;
}

static int open_both(struct cli *cli, struct job *job)
{
	int err;

	job->path = cli->args[1];
	job->format = CARD_FORMAT_MCR;
	err = card_output_choose(cli, job->path, &job->format);
	if (!err)
		err = output_open(cli, job->path, &job->output);

	return err ? err : place_open(cli, cli->args[0], PLACE_WHOLE | PLACE_RENAME, &job->place);
}

/* A file named .raw gets a raw card of a card, and a raw save of a save. */
static void keep_raw_card_whole(const struct cli *cli, struct job *job)
{
	if (job->format == CARD_FORMAT_RAW && !cli->options[OPTION_CARD_FORMAT] &&
	    !card_formats[job->place->file.format].is_single)
		job->format = CARD_FORMAT_MCR;
}

static int backup_into(struct cli *cli, struct job *job)
{
	int err = open_both(cli, job);

	if (err)
		return err;
	if (job->format == CARD_FORMAT_RAW)
		job->format = CARD_FORMAT_MCR;
	if (card_formats[job->format].is_single)
		return fail_usage(cli, "Name it .mcr, .gme or .vgs.",
				  "a .%s file holds one save, and no card",
				  card_formats[job->format].name);

	return write_card(cli, job);
}

static int convert_into(struct cli *cli, struct job *job)
{
	int err = open_both(cli, job);

	if (err)
		return err;
	if (cli->options[OPTION_SAVE_NAME] && !card_formats[job->place->file.format].is_single)
		return fail_usage(cli, "`xplorer memcard cp --name` renames a save of a card.",
				  "--name is for a file of one save");

	keep_raw_card_whole(cli, job);
	if (card_formats[job->format].is_single)
		return write_only_save(cli, job);
	if (!cli->options[OPTION_CARD_FORCE])
		err = place_check_sound(cli, job->place, "--force converts it as it is.");

	return err ? err : write_card(cli, job);
}

static int run_export(struct cli *cli, int (*work)(struct cli *cli, struct job *job))
{
	struct job *job = calloc(1, sizeof(*job));
	int err;

	if (!job)
		return fail_no_memory(cli);

	job->output.fd = -1;
	job->icon.fd = -1;
	err = work(cli, job);
	output_close(&job->output);
	output_close(&job->icon);
	place_close(job->place);
	free(job);

	return err;
}

static int get(struct cli *cli)
{
	return run_export(cli, get_into);
}

static int backup(struct cli *cli)
{
	return run_export(cli, backup_into);
}

static int convert(struct cli *cli)
{
	return run_export(cli, convert_into);
}

const struct command memcard_get = {
	.name = "memcard get",
	.args = "CARD NAME [FILE]",
	.min_args = 2,
	.max_args = 3,
	.options = OPTION(DELETED) | OPTION(ICON) | OPTION(CARD_FORMAT) | OPTION(CARD_FORCE),
	.summary = "copy one save to a file",
	.details = "The end of FILE's name chooses the format: .mcs (the default), .psx, .raw\n"
		   "for the blocks alone, .mcr for a card with this save, or .png for the icon.\n"
		   "\n"
		   "    xplorer memcard get 1 BASLUS-00067DRAX01 castle.mcs --icon castle.png\n",
	.run = get,
};

const struct command memcard_backup = {
	.name = "memcard backup",
	.args = "CARD FILE",
	.min_args = 2,
	.max_args = 2,
	.options = OPTION(CARD_FORMAT),
	.summary = "copy a whole card to a file",
	.details =
		"The copy is exact, also of a damaged card. It is a raw card, as emulators take\n"
		"it, unless FILE ends in .gme, .vgs or .mem.\n"
		"\n"
		"    xplorer memcard backup 1 card.mcd\n",
	.run = backup,
};

const struct command memcard_convert = {
	.name = "memcard convert",
	.args = "IN OUT",
	.min_args = 2,
	.max_args = 2,
	.options = OPTION(SAVE_NAME) | OPTION(CARD_FORMAT) | OPTION(CARD_FORCE),
	.summary = "write a card or a save in another format",
	.details =
		"The end of OUT's name chooses the format; a raw card is the default. A save can\n"
		"become a card, and a card with one save a save. The signed formats, .vmp and\n"
		".psv, are read only.\n"
		"\n"
		"    xplorer memcard convert dexdrive.gme card.mcd\n",
	.run = convert,
};
