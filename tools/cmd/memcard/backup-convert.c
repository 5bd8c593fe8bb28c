// SPDX-License-Identifier: GPL-2.0-or-later
/* memcard backup and convert. */
#include <string.h>

#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/memcard/export.h"
#include "tools/cmd/memcard/memcard.h"
#include "tools/cmd/memcard/output.h"

static int write_only_save(struct cli *cli, struct export *export)
{
	struct volume_entry *only = NULL;
	unsigned int count = 0;
	int err = location_check_undamaged(cli, export->location,
					   "`xplorer memcard get` takes a save from it.");

	if (err)
		return err;
	volume_for_each(entry, &export->location->listing) {
		if (!entry->is_deleted) {
			only = entry;
			count++;
		}
	}
	if (count != 1)
		return fail(cli, location_error(export->location),
			    "`xplorer memcard get` takes one save by its name.",
			    "%s has %u saves, and a .%s file holds one", export->location->name,
			    count, export->format->label->name);

	only->is_chosen = true;
	err = location_fetch(cli, export->location, CARD_SECTORS);
	if (!err)
		err = export_take_save(cli, export, only);
	if (err)
		return err;

	return export_write_save(cli, export);
}

static int write_card(struct cli *cli, struct export *export)
{
	struct location *location = export->location;
	const struct volume_fault *damage = volume_damage(&location->listing);
	int err;

	/* The file would have blank blocks there, and the save would look whole. */
	if (location->listing.lacks_data)
		return location_check_undamaged(cli, location, HINT_RESCUE);

	err = location_fetch_all(cli, location);
	if (!err)
		err = report_result(cli,
				    json_pack("{s:b, s:n}", "damaged", damage != NULL, "backup"));
	if (!err)
		err = export_write_card(cli, export);
	if (!err && damage && !cli->json)
		text_print_line(stderr, "xplorer: note: the copy is as damaged as the card: ",
				damage->text);

	return err;
}

/* The format of a whole card that neither --format nor a suffix asks for. */
static const struct volume_format *default_format(const struct location *location)
{
	if (location_is_single(location))
		return volume_format_usual(location->file.volume.kind);

	return volume_format_exact(&location->file.volume);
}

static int open_both(struct cli *cli, struct export *export)
{
	int err;

	export->path = cli->args[1];
	err = card_output_check(cli, export->path);
	if (!err)
		err = output_open(cli, export->path, &export->output);
	if (!err)
		err = export_open(cli, export, LOCATION_WHOLE | LOCATION_RENAME);
	if (err)
		return err;

	export->format = default_format(export->location);

	return card_output_choose(cli, export->path, &export->location->file.volume,
				  &export->format);
}

static bool is_raw(const struct volume_format *format)
{
	return !strcmp(format->label->name, "raw");
}

/* A cartridge with a FlashRAM answers a read of the SRAM too, but with nothing in it. */
static void warn_if_blank(struct cli *cli, const struct location *location)
{
	if (location->slot && location->file.volume.kind->max_saves == 1 &&
	    !location->listing.count)
		report_warning(cli, "A game saves to one of pak1, sram, eeprom and flashram.",
			       "%s is blank, so the copy holds no save", location->name);
}

static int backup_into(struct cli *cli, struct export *export)
{
	char hint[80];
	int err = open_both(cli, export);

	if (err)
		return err;
	if (is_raw(export->format))
		export->format = default_format(export->location);
	if (export->format->label->is_single) {
		snprintf(hint, sizeof(hint), "Name it .%s.",
			 default_format(export->location)->label->name);
		return fail_usage(cli, hint, "a .%s file holds one save, and no card",
				  export->format->label->name);
	}

	err = write_card(cli, export);
	if (err)
		return err;

	report_written(cli, export->output.name, export->len);
	warn_if_blank(cli, export->location);
	if (*export->location->file.other_parts)
		location_warn(cli, export->location);

	return 0;
}

static int convert_into(struct cli *cli, struct export *export)
{
	int err = open_both(cli, export);

	if (err)
		return err;
	if (cli->options[OPTION_SAVE_NAME] && !location_is_single(export->location))
		return fail_usage(cli, "`xplorer memcard cp --name` renames a save of a card.",
				  "--name is for a file of one save");

	err = location_check_new_name(cli, export->location->file.volume.kind);
	if (!err)
		err = location_check_named(cli, export->location);
	if (err)
		return err;
	location_warn_as_source(cli, export->location);

	/* A file named .raw gets a raw card of a card, and a raw save of a save. */
	if (is_raw(export->format) && !cli->options[OPTION_CARD_FORMAT] &&
	    !location_is_single(export->location))
		export->format = default_format(export->location);
	if (export->format->label->is_single)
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
	.details = "The copy is exact, also of a damaged card. It is a raw image, unless the end\n"
		   "of FILE's name asks for another format.\n"
		   "\n"
		   "    xplorer memcard backup 1 card.mcd\n"
		   "    xplorer memcard backup sram zelda.sra\n",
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
