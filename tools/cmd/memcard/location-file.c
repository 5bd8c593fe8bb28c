// SPDX-License-Identifier: GPL-2.0-or-later
/* A card in a file. A file of one save is read as a card that holds just that. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/cli/input-file.h"
#include "tools/cli/output-file.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/location.h"

/* Enough to tell that it is a PS2's card. */
#define FILE_MAX (16u << 20)

static int read_content(struct cli *cli, const char *path, bool may_be_missing,
			struct bytes *content)
{
	*content = (struct bytes){ 0 };
	if (may_be_missing && access(path, F_OK) && errno == ENOENT)
		return 0;

	return input_read(cli, path, FILE_MAX,
			  "A PlayStation's card has 128 KB. This may be a PS2's.", content);
}

/* Keeps a second xplorer out. Where flock() does not work, check_same() still notices a change. */
static int lock(struct cli *cli, struct location *location)
{
	location->lock_fd = open(location->word, O_RDONLY | O_CLOEXEC);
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
	int err = read_content(cli, location->word, true, &now);

	if (!err && (now.len != location->content.len ||
		     (now.len && memcmp(now.data, location->content.data, now.len) != 0)))
		err = fail(cli, XPLORER_ERR_CARD_CHANGED,
			   "Close the program that uses it, and try again.",
			   "%s was changed by another program meanwhile", location->name);
	free(now.data);

	return err;
}

static int write_card(struct cli *cli, struct location *location, const struct card *card)
{
	struct card_file *file = &location->file;
	struct output output;
	uint8_t *bytes;
	size_t len;
	int err;

	err = check_same(cli, location);
	if (err)
		return err;

	bytes = malloc(CARD_FILE_MAX);
	if (!bytes)
		return fail_no_memory(cli);

	/* A .gme's comment describes the old save, so it goes when the directory entry changes. */
	for (int block = 1; block < CARD_BLOCKS; block++)
		if (memcmp(file->card.sectors[block], card->sectors[block], CARD_SECTOR_SIZE) != 0)
			memset(file->comments[block - 1], 0, CARD_COMMENT_SIZE);
	file->card = *card;

	len = card_file_build(file, file->format, bytes);
	err = output_open(cli, location->word, &output);
	if (!err && !len)
		err = fail_no_memory(cli);
	if (!err)
		err = output_write(cli, &output, bytes, len);
	output_close(&output);
	free(bytes);

	return err;
}

static int parse(struct cli *cli, struct location *location, unsigned int flags)
{
	const char *given = flags & LOCATION_RENAME ? cli->options[OPTION_SAVE_NAME] : NULL;
	const char *file_name = strcmp(location->word, "-") ? basename(location->word) : "";
	char name[SAVE_NAME_MAX + 1];
	const enum save_name_trust trust = save_name_from_file(file_name, name);
	struct format_error error;

	if (card_file_parse(location->content.data, location->content.len,
			    (struct save_naming){ given ? given : name, given }, &location->file,
			    &error))
		return fail(cli, XPLORER_ERR_BAD_FILE, error.next, "%s: %s", location->name,
			    error.what);

	if (location->file.format == CARD_FORMAT_RAW && !given)
		location->name_trust = trust;

	return check_interrupt(cli);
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

	if (card_formats[location->file.format].is_single)
		return fail(
			cli, XPLORER_ERR_BAD_FILE,
			"The card comes first, then the save. `xplorer memcard convert` makes a card of a save.",
			"%s is a file for one save, and no card", location->name);
	if (card_format_check_writable(location->file.format, &error))
		return refuse_read_only(cli, location, &error);

	err = output_open(cli, location->word, &output);
	output_close(&output);

	return err;
}

int location_open_file(struct cli *cli, struct location *location, unsigned int flags)
{
	static const struct location_ops ops = {
		.lock = lock,
		.unlock = unlock,
		.check_same = check_same,
		.write = write_card,
	};
	int err = 0;

	location->ops = &ops;
	location->name = input_name(location->word);
	if (flags & LOCATION_CHANGE)
		err = check_regular(cli, location->word);
	if (!err)
		err = read_content(cli, location->word, flags & LOCATION_CREATE,
				   &location->content);
	if (err)
		return err;

	location->is_new = flags & LOCATION_CREATE && !location->content.len;
	if (location->is_new) {
		if (!card_format_of_path(location->word, &location->file.format) ||
		    location->file.format == CARD_FORMAT_RAW)
			location->file.format = CARD_FORMAT_MCR;
		card_init(&location->file.card);
	} else {
		err = parse(cli, location, flags);
	}

	if (err || !(flags & LOCATION_CHANGE))
		return err;

	return check_changeable(cli, location);
}
