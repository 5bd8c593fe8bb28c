// SPDX-License-Identifier: GPL-2.0-or-later
/* memcard get, backup and convert. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/machine/psx-pixels.h"
#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/location.h"
#include "tools/cmd/memcard/memcard.h"
#include "tools/cmd/memcard/output.h"
#include "tools/cmd/video/png-file.h"

struct export
{
	struct location *location;
	const char *path;
	enum card_format_id format;
	struct output output, icon;

	struct save save;
	struct card_file file;
	uint8_t bytes[CARD_FILE_MAX];
};

static int write_bytes(struct cli *cli, struct export *export, size_t len)
{
	int err = card_output_keep_old(cli, &export->output, export->bytes, len);

	if (!err)
		err = output_write(cli, &export->output, export->bytes, len);
	if (!err)
		err = report_field(cli, "format", json_string(card_formats[export->format].name));
	if (!err)
		err = report_field(cli, "length", json_integer(len));
	if (err)
		return err;

	return report_file(cli, export->path);
}

static int write_save(struct cli *cli, struct export *export)
{
	if (card_formats[export->format].is_single)
		return write_bytes(cli, export,
				   save_file_build(&export->save, export->format, export->bytes));

	card_init(&export->file.card);
	card_put(&export->file.card, &export->save, 0);

	return write_bytes(cli, export,
			   card_file_build(&export->file, export->format, export->bytes));
}

static int take_save(struct cli *cli, struct export *export, const struct card_entry *entry)
{
	int err = location_fetch(cli, export->location, CARD_BLOCK_BIT(entry->chain[0]),
				 CARD_SECTORS);

	if (err)
		return err;
	card_get(&export->location->file.card, entry, &export->save);

	return report_result(cli, json_pack("{s:o, s:i, s:n}", "name", text_json(entry->name),
					    "blocks", entry->blocks, "backup"));
}

static int write_icon(struct cli *cli, struct export *export)
{
	uint16_t pixels[SAVE_ICON_SIDE * SAVE_ICON_SIDE];
	uint8_t rgba[ARRAY_SIZE(pixels)][4];
	struct picture icon = { SAVE_ICON_SIDE, SAVE_ICON_SIDE, .has_alpha = true,
				.pixels = *rgba };
	int err;

	if (!save_icon(&export->save, pixels))
		return fail(cli, location_error(export->location), "Get it without the icon.",
			    "the save '%s' has no icon", export->save.name);

	for (size_t i = 0; i < ARRAY_SIZE(pixels); i++) {
		pixel_to_rgb(pixels[i], rgba[i]);
		rgba[i][3] = pixels[i] ? 0xff : 0;
	}
	err = card_output_keep_old(cli, &export->icon, "", 0);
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
	const char *suffix = path ? strrchr(path, '.') : NULL;

	return suffix && !strcasecmp(suffix, ".png");
}

static int get_into(struct cli *cli, struct export *export)
{
	const char *icon = cli->options[OPTION_ICON];
	const struct card_entry *entry;
	int err = 0;

	export->path = arg_at(cli, 2);
	export->format = CARD_FORMAT_MCS;
	if (!icon && !cli->options[OPTION_CARD_FORMAT] && is_png_name(export->path)) {
		icon = export->path;
		export->path = NULL;
	}
	if (!export->path && !icon)
		return fail_usage(cli, NULL, "memcard get needs a FILE, or --icon");
	if (export->path && icon &&
	    (!strcmp(export->path, icon) || is_same_file(export->path, icon)))
		return fail_usage(cli, NULL, "the save and its icon cannot both go to %s", icon);
	if (is_same_file(cli->args[0], export->path) || is_same_file(cli->args[0], icon))
		return fail_usage(cli, "Name another file.",
				  "that would overwrite the card %s itself", cli->args[0]);

	if (export->path)
		err = card_output_choose(cli, export->path, &export->format);
	if (!err && export->path)
		err = output_open(cli, export->path, &export->output);
	if (!err && icon)
		err = output_open(cli, icon, &export->icon);
	if (!err)
		err = location_open(cli, cli->args[0], 0, &export->location);
	if (!err)
		err = location_find(cli, export->location, cli->args[1], &entry);
	if (!err)
		err = take_save(cli, export, entry);
	if (!err && icon)
		err = write_icon(cli, export);

	if (err || !export->path)
		return err;

	return write_save(cli, export);
}

static int write_only_save(struct cli *cli, struct export *export)
{
	const struct card_listing *listing = &export->location->listing;
	const struct card_entry *only = NULL;
	unsigned int count = 0;
	int err = location_check_undamaged(cli, export->location,
					   "`xplorer memcard get` takes a save from it.");

	if (err)
		return err;
	for (unsigned int i = 0; i < listing->count; i++) {
		if (!listing->entries[i].is_deleted) {
			only = &listing->entries[i];
			count++;
		}
	}
	if (count != 1)
		return fail(cli, location_error(export->location),
			    "`xplorer memcard get` takes one save by its name.",
			    "%s has %u saves, and a .%s file holds one", export->location->name,
			    count, card_formats[export->format].name);

	err = take_save(cli, export, only);
	if (err)
		return err;

	return write_save(cli, export);
}

static int write_card(struct cli *cli, struct export *export)
{
	struct location *location = export->location;
	const struct card_fault *damage = card_damage(&location->listing);
	int err;

	/* The file would have blank blocks there, and the save would look whole. */
	if (location->listing.lacks_data)
		return location_check_undamaged(cli, location, HINT_RESCUE);

	err = location_fetch_all(cli, location);
	if (!err)
		err = report_result(cli,
				    json_pack("{s:b, s:n}", "damaged", damage != NULL, "backup"));
	if (!err)
		err = write_bytes(cli, export,
				  card_file_build(&location->file, export->format, export->bytes));
	if (!err && damage && !cli->json)
		text_print_line(stderr, "xplorer: note: the copy is as damaged as the card: ",
				damage->text);

	return err;
}

static int open_both(struct cli *cli, struct export *export)
{
	int err;

	export->path = cli->args[1];
	export->format = CARD_FORMAT_MCR;
	err = card_output_choose(cli, export->path, &export->format);
	if (!err)
		err = output_open(cli, export->path, &export->output);
	if (err)
		return err;

	return location_open(cli, cli->args[0], LOCATION_WHOLE | LOCATION_RENAME,
			     &export->location);
}

/* A file named .raw gets a raw card of a card, and a raw save of a save. */
static void keep_raw_card_whole(const struct cli *cli, struct export *export)
{
	if (export->format == CARD_FORMAT_RAW && !cli->options[OPTION_CARD_FORMAT] &&
	    !card_formats[export->location->file.format].is_single)
		export->format = CARD_FORMAT_MCR;
}

static int backup_into(struct cli *cli, struct export *export)
{
	int err = open_both(cli, export);

	if (err)
		return err;
	if (export->format == CARD_FORMAT_RAW)
		export->format = CARD_FORMAT_MCR;
	if (card_formats[export->format].is_single)
		return fail_usage(cli, "Name it .mcr, .gme or .vgs.",
				  "a .%s file holds one save, and no card",
				  card_formats[export->format].name);

	return write_card(cli, export);
}

static int convert_into(struct cli *cli, struct export *export)
{
	int err = open_both(cli, export);

	if (err)
		return err;
	if (cli->options[OPTION_SAVE_NAME] &&
	    !card_formats[export->location->file.format].is_single)
		return fail_usage(cli, "`xplorer memcard cp --name` renames a save of a card.",
				  "--name is for a file of one save");

	keep_raw_card_whole(cli, export);
	if (card_formats[export->format].is_single)
		return write_only_save(cli, export);
	if (!cli->options[OPTION_CARD_FORCE])
		err = location_check_undamaged(cli, export->location,
					       "--force converts it as it is.");
	if (err)
		return err;

	return write_card(cli, export);
}

static int run_export(struct cli *cli, int (*work)(struct cli *cli, struct export *export))
{
	struct export *export = calloc(1, sizeof(*export));
	int err;

	if (!export)
		return fail_no_memory(cli);

	export->output.fd = -1;
	export->icon.fd = -1;
	err = work(cli, export);
	output_close(&export->output);
	output_close(&export->icon);
	location_close(export->location);
	free(export);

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
