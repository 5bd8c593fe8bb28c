// SPDX-License-Identifier: GPL-2.0-or-later
/* memcard backup and convert. */
#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/export.h"
#include "tools/cmd/memcard/memcard.h"
#include "tools/cmd/memcard/output.h"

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

	err = export_take_save(cli, export, only);
	if (err)
		return err;

	return export_write_save(cli, export);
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
		err = export_write(cli, export,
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

	err = write_card(cli, export);
	if (!err)
		report_written(cli, export->output.name, export->len);

	return err;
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

	err = location_check_named(cli, export->location);
	if (err)
		return err;
	location_warn_of_name(cli, export->location);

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

static int backup(struct cli *cli)
{
	return export_run(cli, backup_into);
}

static int convert(struct cli *cli)
{
	return export_run(cli, convert_into);
}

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
