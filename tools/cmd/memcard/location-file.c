// SPDX-License-Identifier: GPL-2.0-or-later
/* A card in a file. A file of one save is read as a card that holds just that. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/cli/file/input-file.h"
#include "tools/cli/file/output-file.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/memcard/location.h"

static int read_content(struct cli *cli, const char *path, bool may_be_missing,
			struct bytes *content)
{
	*content = (struct bytes){ 0 };
	if (may_be_missing && access(path, F_OK) && errno == ENOENT)
		return 0;

	return input_read(cli, path, VOLUME_FILE_MAX,
			  "No card of these consoles is so large. This may be a PS2's.", content);
}

/* Keeps a second xplorer out. Where flock() does not work, check_same() still notices a change. */
static int lock(struct cli *cli, struct location *location)
{
	location->lock_fd = open(location->path, O_RDONLY | O_CLOEXEC);
	if (location->lock_fd < 0 || !flock(location->lock_fd, LOCK_EX | LOCK_NB) ||
	    errno != EWOULDBLOCK)
		return 0;
	close(location->lock_fd);

	return fail(cli, XPLORER_ERR_BUSY, "Close that program, or wait for it, and try again.",
		    "%s is locked by another program", location->name);
}

static void unlock(struct cli *cli, struct location *location)
{
	(void)cli;
	if (location->lock_fd >= 0)
		close(location->lock_fd);
}

static int check_same(struct cli *cli, struct location *location)
{
	struct bytes now;
	int err = read_content(cli, location->path, true, &now);

	if (!err && (now.len != location->content.len ||
		     (now.len && memcmp(now.data, location->content.data, now.len) != 0)))
		err = fail(cli, XPLORER_ERR_CARD_CHANGED,
			   "Close the program that uses it, and try again.",
			   "%s was changed by another program meanwhile", location->name);
	free(now.data);

	return err;
}

static int write_card(struct cli *cli, struct location *location, struct bytes content)
{
	struct output output;
	int err = check_same(cli, location);

	if (err)
		return err;

	err = output_open(cli, location->path, &output);
	if (!err)
		err = output_write(cli, &output, content.data, content.len);
	output_close(&output);

	return err;
}

static int parse(struct cli *cli, struct location *location, unsigned int flags,
		 const struct counterpart *other)
{
	struct volume_source source = {
		.bytes = location->content.data,
		.len = location->content.len,
		.name = "",
		.other_kind = other->kind,
		.other_slot = other->slot,
	};
	struct format_error error;

	if (strcmp(location->path, "-") != 0)
		source.name = basename(location->path);
	if (flags & LOCATION_RENAME)
		source.save_name = cli->options[OPTION_SAVE_NAME];
	if (location->part)
		source.part = location->part->name;

	if (volume_file_parse(&source, &location->file, &error))
		return fail(cli, XPLORER_ERR_BAD_FILE, error.next, "%s: %s", location->name,
			    error.what);

	return check_interrupt(cli);
}

/* By its suffix. What goes into it tells its kind, and else the suffix does that too. */
static const struct volume_format *choose_new_format(const char *path, const struct volume *like)
{
	const struct volume_format *format = volume_format_of_path(path);

	if (like->kind)
		format = volume_format_find(like, NULL, path);
	if (format && strcmp(format->label->name, "raw") != 0)
		return format;
	if (like->size)
		return volume_format_exact(like);
	if (like->kind)
		return volume_format_usual(like->kind);

	return volume_format_usual(&volume_playstation);
}

static int make_new(struct cli *cli, struct location *location, const struct counterpart *other)
{
	struct volume like = { .kind = other->kind };
	const char *slot = other->slot;
	struct format_error error;

	if (other->volume)
		like = *other->volume;
	if (location->part) {
		slot = location->part->name;
		if (!like.kind)
			like.kind = location->part->kind;
	}

	if (volume_file_init(choose_new_format(location->path, &like), &like, slot, &location->file,
			     &error))
		return fail(cli, XPLORER_ERR_BAD_FILE, error.next, "%s: %s", location->name,
			    error.what);

	return 0;
}

static int check_regular(struct cli *cli, const char *path)
{
	struct stat status;

	if (strcmp(path, "-") != 0 &&
	    (stat(path, &status) || S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)))
		return 0;

	return fail_usage(cli, "Name a slot or a file.", "%s cannot be changed in place",
			  input_name(path));
}

static int refuse_read_only(struct cli *cli, const struct location *location,
			    const struct format_error *error)
{
	char hint[sizeof(error->next) + 80];

	snprintf(hint, sizeof(hint), "Change a copy that `xplorer memcard convert` makes. %s",
		 error->next);

	return fail(cli, XPLORER_ERR_UNSUPPORTED, hint, "%s: %s", location->name, error->what);
}

static int check_changeable(struct cli *cli, const struct location *location)
{
	struct format_error error;
	struct output output;
	int err;

	if (location_is_single(location))
		return fail(
			cli, XPLORER_ERR_BAD_FILE,
			"The card comes first, then the save. `xplorer memcard convert` makes a card of a save.",
			"%s is a file for one save, and no card", location->name);
	if (card_format_check_writable(location->file.format->label, &error))
		return refuse_read_only(cli, location, &error);

	err = output_open(cli, location->path, &output);
	output_close(&output);

	return err;
}

int location_open_file(struct cli *cli, struct location *location, unsigned int flags,
		       const struct counterpart *other)
{
	static const struct location_ops ops = {
		.lock = lock,
		.unlock = unlock,
		.check_same = check_same,
		.write = write_card,
	};
	int err = 0;

	location->ops = &ops;
	location->name = input_name(location->path);
	if (flags & LOCATION_CHANGE)
		err = check_regular(cli, location->path);
	if (!err)
		err = read_content(cli, location->path, flags & LOCATION_CREATE,
				   &location->content);
	if (err)
		return err;

	location->is_new = flags & LOCATION_CREATE && !location->content.len;
	if (location->is_new)
		err = make_new(cli, location, other);
	else
		err = parse(cli, location, flags, other);
	if (err || !(flags & LOCATION_CHANGE))
		return err;

	return check_changeable(cli, location);
}
