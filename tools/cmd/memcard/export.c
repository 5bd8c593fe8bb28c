// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/memcard/export.h"

#include <stdlib.h>

#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/output.h"

int export_write(struct cli *cli, struct export *export, size_t len)
{
	int err;

	if (!len)
		return fail_no_memory(cli);

	export->len = len;
	err = card_output_keep_old(cli, &export->output, (struct bytes){ export->bytes, len });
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

int export_write_save(struct cli *cli, struct export *export)
{
	if (card_formats[export->format].is_single)
		return export_write(cli, export,
				    save_file_build(&export->save, export->format, export->bytes));

	card_init(&export->file.card);
	card_put(&export->file.card, &export->save, 0);

	return export_write(cli, export,
			    card_file_build(&export->file, export->format, export->bytes));
}

int export_take_save(struct cli *cli, struct export *export, const struct card_entry *entry)
{
	int err = location_fetch(cli, export->location, CARD_BLOCK_BIT(entry->chain[0]),
				 CARD_SECTORS);

	if (err)
		return err;
	card_get(&export->location->file.card, entry, &export->save);

	return report_result(cli, json_pack("{s:o, s:i, s:n}", "name", text_json(entry->name),
					    "blocks", entry->blocks, "backup"));
}

int export_run(struct cli *cli, int (*work)(struct cli *cli, struct export *export))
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
