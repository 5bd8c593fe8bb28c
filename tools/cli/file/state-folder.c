// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/file/state-folder.h"

#include <ctype.h>
#include <errno.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "tools/cli/file/output-file.h"
#include "tools/cli/output/report.h"

#define LABEL_MAX 48

static int refuse(struct cli *cli, const char *verb, const char *path, int err)
{
	return fail(cli, XPLORER_ERR_SYSTEM,
		    "Make room there, or set XDG_STATE_HOME to a folder that can be written.",
		    "cannot %s %s: %s", verb, path, strerror(-err));
}

static const char *home_folder(void)
{
	const char *home = getenv("HOME");
	const struct passwd *user;

	if (home && *home)
		return home;
	user = getpwuid(getuid());

	if (user)
		return user->pw_dir;
	return NULL;
}

static int make_folder(const char *path)
{
	if (!access(path, F_OK))
		return 0;
	if (mkdir(path, S_IRWXU) && errno != EEXIST)
		return -errno;

	return output_sync_name(path);
}

/* As mkdir -p. Returns 0 or a negative errno. */
static int make_folders(char *path)
{
	char *end = path;
	int err = 0;

	while (!err && *end) {
		char next;

		end = strchrnul(end + 1, '/');
		next = *end;
		*end = '\0';
		err = make_folder(path);
		*end = next;
	}

	return err;
}

int state_folder(struct cli *cli, const char *folder, char **path)
{
	const char *base = getenv("XDG_STATE_HOME");
	const char *below = "";
	int err;

	/* The XDG specification says to ignore a relative path. */
	if (!base || *base != '/') {
		base = home_folder();
		below = "/.local/state";
	}
	if (!base)
		return fail(cli, XPLORER_ERR_SYSTEM, "Set XDG_STATE_HOME or HOME.",
			    "there is no home folder to keep files in");
	if (asprintf(path, "%s%s/xplorer/%s", base, below, folder) < 0)
		return fail_no_memory(cli);

	err = make_folders(*path);
	if (err) {
		err = refuse(cli, "make", *path, err);
		free(*path);
		*path = NULL;
	}

	return err;
}

static void make_stem(char *stem, size_t size, const char *label)
{
	time_t now = time(NULL);
	struct tm local;
	size_t len;

	tzset();
	len = strftime(stem, size, "%Y-%m-%d-%H%M%S-", localtime_r(&now, &local));
	for (int i = 0; label[i] && i < LABEL_MAX && len < size - 1; i++) {
		if (isalnum((unsigned char)label[i]) || label[i] == '-')
			stem[len++] = label[i];
		else
			stem[len++] = '_';
	}
	stem[len] = '\0';
}

int state_keep(struct cli *cli, const char *folder, const char *label, const char *suffix,
	       const void *data, size_t len, char **path)
{
	char stem[32 + LABEL_MAX], number[16] = "";
	char *where = NULL;
	int err;

	*path = NULL;
	err = state_folder(cli, folder, &where);
	if (err)
		return err;

	make_stem(stem, sizeof(stem), label);
	for (unsigned int next = 2;; next++) {
		if (asprintf(path, "%s/%s%s%s", where, stem, number, suffix) < 0) {
			*path = NULL;
			err = -ENOMEM;
			break;
		}
		err = output_create(*path, data, len);
		if (!err)
			break;
		free(*path);
		*path = NULL;
		if (err != -EEXIST)
			break;
		snprintf(number, sizeof(number), "_%u", next);
	}
	if (err)
		err = refuse(cli, "keep a file in", where, err);
	free(where);

	return err;
}
