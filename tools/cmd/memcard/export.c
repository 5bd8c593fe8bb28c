// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/memcard/export.h"

#include <stdlib.h>
#include <string.h>

#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/memcard/output.h"

static int write_content(struct cli *cli, struct export *export, struct volume_bytes content)
{
	int err;

	export->len = content.len;
	err = card_output_keep_old(cli, &export->output,
				   (struct bytes){ content.data, content.len });
	if (!err)
		err = output_write(cli, &export->output, content.data, content.len);
	if (!err)
		err = report_field(cli, "format", json_string(export->format->label->name));
	if (!err)
		err = report_field(cli, "length", json_integer(content.len));
	if (err)
		return err;

	return report_file(cli, export->path);
}

static int write_file(struct cli *cli, struct export *export, const struct volume_file *file)
{
	struct format_error error;
	struct volume_bytes content;
	int err;

	if (volume_file_build(file, &content, &error))
		err = fail(cli, XPLORER_ERR_CARD_FAILED, error.next, "%s: %s", export->path,
			   error.what);
	else
		err = write_content(cli, export, content);
	free(content.data);

	return err;
}

/* A file of several memories that is there already keeps its other ones. */
static int keep_other_parts(struct cli *cli, struct export *export, struct volume_file *file)
{
	struct volume_source source = { .name = basename(export->path) };
	struct format_error error;
	struct volume_file there;
	struct bytes old;
	int err = card_output_read_old(cli, &export->output, &old);

	if (err || !old.len) {
		free(old.data);
		return err;
	}

	source.bytes = old.data;
	source.len = old.len;
	if (!volume_file_parse(&source, &there, &error) && there.format == file->format) {
		file->packing = there.packing;
		file->content = there.content;
		there.content.data = NULL;
	}
	volume_file_free(&there);
	free(old.data);

	return 0;
}

/* Makes the output's file, with an empty volume. volume_file_free() follows in any case. */
static int begin_file(struct cli *cli, struct export *export, struct volume_file *file)
{
	const struct counterpart from = location_as_counterpart(export->location);
	struct format_error error;

	if (volume_file_init(export->format, &export->location->file.volume, from.slot, file,
			     &error))
		return fail(cli, XPLORER_ERR_BAD_FILE, error.next, "%s: %s", export->path,
			    error.what);
	if (!file->part->name)
		return 0;

	return keep_other_parts(cli, export, file);
}

static int write_save_alone(struct cli *cli, struct export *export)
{
	struct volume_bytes content = { 0 };
	int err;

	if (export->format->build_save(export->format, &export->save, &content))
		err = fail_no_memory(cli);
	else
		err = write_content(cli, export, content);
	free(content.data);

	return err;
}

static int put_save(struct cli *cli, struct export *export, struct volume *volume)
{
	const int err = volume_put(volume, &export->save, volume);

	if (err)
		return location_fail_restore(cli, err, export->location, export->path);

	return 0;
}

int export_write_save(struct cli *cli, struct export *export)
{
	struct volume_file file;
	int err;

	if (export->format->label->is_single)
		return write_save_alone(cli, export);

	err = begin_file(cli, export, &file);
	if (!err)
		err = put_save(cli, export, &file.volume);
	if (!err)
		err = write_file(cli, export, &file);
	volume_file_free(&file);

	return err;
}

static int copy_card(struct cli *cli, struct export *export, struct volume *volume)
{
	const int err = volume_restore(volume, &export->location->file.volume);

	/* A copy of another size is made save by save, which needs a whole directory. */
	if (err && err != -ENOMEM && err != -ENOSPC) {
		char hint[80];

		snprintf(hint, sizeof(hint), "--format %s copies it as it is.",
			 volume_format_exact(&export->location->file.volume)->label->name);
		return fail(
			cli, location_error(export->location), hint,
			"%s is damaged or not formatted, so it cannot become a .%s file of another size",
			export->location->name, export->format->label->name);
	}
	if (err)
		return location_fail_restore(cli, err, export->location, export->path);

	return 0;
}

/* In its own format a card keeps what lies around it, such as comments. */
int export_write_card(struct cli *cli, struct export *export)
{
	struct volume_file file = export->location->file;
	int err;

	file.packing = NULL;
	if (export->format == file.format && !file.part->name)
		return write_file(cli, export, &file);

	err = begin_file(cli, export, &file);
	if (!err)
		err = copy_card(cli, export, &file.volume);
	if (!err)
		err = write_file(cli, export, &file);
	volume_file_free(&file);

	return err;
}

int export_take_save(struct cli *cli, struct export *export, const struct volume_entry *entry)
{
	free(export->save.data);
	if (volume_get(&export->location->file.volume, entry, &export->save))
		return fail_no_memory(cli);

	return report_result(cli, json_pack("{s:o, s:i, s:n}", "name", text_json(entry->name),
					    "blocks", entry->blocks, "backup"));
}

int export_open(struct cli *cli, struct export *export, unsigned int flags)
{
	struct counterpart target = { 0 };

	if (export->path) {
		const int err = location_foresee(cli, export->path, &target);

		if (err)
			return err;
	}

	return location_open(cli, cli->args[0], flags, &target, &export->location);
}

int export_run(struct cli *cli, int (*work)(struct cli *cli, struct export *export))
{
	struct export export = { .output.fd = -1, .icon.fd = -1 };
	const int err = work(cli, &export);

	output_close(&export.output);
	output_close(&export.icon);
	location_close(export.location);
	free(export.save.data);

	return err;
}
