// SPDX-License-Identifier: GPL-2.0-or-later
/* What every change of a card goes through: the question, the backup, and then the writes. */
#include <stdlib.h>
#include <string.h>

#include "tools/cli/file/backup.h"
#include "tools/cli/output/confirm.h"
#include "tools/cli/output/printable.h"
#include "tools/cmd/memcard/location.h"

/* Below the state folder. */
#define CARD_BACKUPS "memcards"

/* A card as an edit leaves it. */
struct change {
	location_edit_fn edit;
	const void *data;
	bool differs;
	struct volume_bytes content;
};

int card_keep_backup(struct cli *cli, const char *label, const char *format, struct bytes content)
{
	char suffix[16];

	snprintf(suffix, sizeof(suffix), ".%s", format);

	return backup_keep(cli, CARD_BACKUPS, basename(label), suffix, content);
}

static void point_to_backup(struct cli *cli, const struct location *location)
{
	const char *path = json_string_value(json_object_get(cli->result, "backup"));
	const char *before = "", *space = "", *force = "";
	char *hint;

	if (cli->failure.hint && *cli->failure.hint &&
	    cli->failure.error != XPLORER_ERR_CARD_CHANGED) {
		before = cli->failure.hint;
		space = " ";
	}
	if (volume_damage(&location->listing) || *xplorer_card_get_warning(location->card))
		force = " --force";

	if (asprintf(
		    &hint,
		    "%s%sWith the same card in, this brings it back: xplorer memcard restore %s %s%s",
		    before, space, location->word, path, force) < 0)
		return;
	free(cli->failure.hint);
	cli->failure.hint = hint;
}

/* The backup is the bare volume. One that is packed, as an Action Replay's is, keeps its bytes. */
static int keep_old_card(struct cli *cli, const struct location *location)
{
	const struct volume_file *file = &location->file;
	struct volume_file bare = { .format = volume_format_exact(&file->volume),
				    .volume = file->volume };
	const char *label = location->path;
	struct format_error error;
	struct volume_bytes content;
	int err;

	if (location->slot)
		label = location->slot->name;
	if (bare.format == file->format)
		bare.content = file->content;
	bare.part = bare.format->parts;

	err = volume_file_build(&bare, &content, &error);
	if (err) {
		free(content.data);
		return fail(cli, location_error(location), error.next, "no backup of %s: %s",
			    location->name, error.what);
	}

	/* Blank blocks in place of missing ones would make a save that is cut off look whole. */
	if (location->listing.lacks_data)
		content.len -= file->volume.missing;
	err = card_keep_backup(cli, label, bare.format->label->name,
			       (struct bytes){ content.data, content.len });
	free(content.data);

	return err;
}

static int check_same(struct cli *cli, struct location *location)
{
	if (!location->ops->check_same)
		return 0;

	return location->ops->check_same(cli, location);
}

static int apply_edit(struct cli *cli, const struct location *location, struct change *change)
{
	struct volume_file edited = location->file;
	struct format_error error;
	int err;

	free(change->content.data);
	change->content.data = NULL;
	if (volume_copy(&edited.volume, &location->file.volume))
		return fail_no_memory(cli);

	err = change->edit(cli, location, &edited.volume, change->data);
	change->differs = !volume_is_same(&edited.volume, &location->file.volume);
	if (!err && volume_file_build(&edited, &change->content, &error))
		err = fail(cli, XPLORER_ERR_CARD_FAILED, error.next, "%s: %s", location->name,
			   error.what);
	volume_free(&edited.volume);

	return err;
}

/* The backup is read here, after the question, so it is of the card that gets the writes. */
static int change_under_lock(struct cli *cli, struct location *location, struct change *change)
{
	struct bytes content;
	int err;

	err = location_fetch_all(cli, location);
	if (err)
		return err;

	err = apply_edit(cli, location, change);
	if (err)
		return err;

	content = (struct bytes){ change->content.data, change->content.len };
	if (location->is_new)
		return location->ops->write(cli, location, content);
	if (!change->differs)
		return check_same(cli, location);

	err = keep_old_card(cli, location);
	if (err)
		return err;

	err = location->ops->write(cli, location, content);
	if (err && location->slot)
		point_to_backup(cli, location);

	return err;
}

int location_change(struct cli *cli, struct location *location, const char *action,
		    location_edit_fn edit, const void *data)
{
	struct change change = { .edit = edit, .data = data };
	int err = apply_edit(cli, location, &change);

	if (!err && action && !location->is_new)
		err = confirm(cli, "%s %s", action, location->name);
	if (!err)
		err = report_result(
			cli, json_pack("{s:o, s:n}", "card", text_json(location->word), "backup"));
	if (!err)
		err = location->ops->lock(cli, location);
	if (!err) {
		err = change_under_lock(cli, location, &change);
		location->ops->unlock(cli, location);
	}
	free(change.content.data);

	return err;
}
