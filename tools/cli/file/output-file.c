// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/file/output-file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/cli/output/report.h"
#include "tools/cli/session/interrupt.h"

/* As many as the kernel follows. */
#define LINKS_MAX 40

/* Returns the path of @name in the folder of @path, for the caller to free, or NULL. */
static char *sibling_path(const char *path, const char *name)
{
	const char *slash = strrchr(path, '/');
	int folder_len = 0;
	char *joined;

	if (slash && name[0] != '/')
		folder_len = slash + 1 - path;

	if (asprintf(&joined, "%.*s%s", folder_len, path, name) < 0)
		return NULL;
	return joined;
}

/* realpath() fails on a link whose target does not exist yet. */
static char *follow_links(const char *path)
{
	char *target = strdup(path);
	char content[PATH_MAX];

	for (int i = 0; target && i < LINKS_MAX; i++) {
		ssize_t len = readlink(target, content, sizeof(content) - 1);
		char *link = target;

		if (len < 0)
			break;
		content[len] = '\0';
		target = sibling_path(link, content);
		free(link);
	}

	return target;
}

static int write_all(int fd, const uint8_t *data, size_t len)
{
	while (len) {
		ssize_t written = write(fd, data, len);

		if (written < 0)
			return -errno;
		data += written;
		len -= written;
		if (len && interrupt_requested())
			return -EINTR;
	}

	return 0;
}

/*
 * Only root may give a file away, and FAT has neither owners nor modes. The file is good all the
 * same, so no failure counts.
 */
static void set_access(int fd, struct file_access access)
{
	fchmod(fd, access.mode);
	if (fchown(fd, access.owner, access.group))
		(void)!fchown(fd, -1, access.group);
}

static int fill_and_close(int fd, struct file_access access, const void *data, size_t len)
{
	int err = write_all(fd, data, len);

	set_access(fd, access);
	if (!err && len && fsync(fd))
		err = -errno;
	if (close(fd) && !err)
		err = -errno;

	return err;
}

int output_sync_name(const char *path)
{
	char *folder = sibling_path(path, ".");
	int fd, err = 0;

	if (!folder)
		return -ENOMEM;

	/* A folder may be unreadable, and some file systems cannot sync one. */
	fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd >= 0) {
		if (fsync(fd) && errno != EINVAL)
			err = -errno;
		close(fd);
	}
	free(folder);

	return err;
}

/* As rename(), but it fails where @to exists. NFS lacks the first way, and FAT the second. */
static int rename_to_new(const char *from, const char *to)
{
	if (!renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE))
		return 0;
	if ((errno != EINVAL && errno != ENOSYS) || link(from, to))
		return -1;

	return unlink(from);
}

/* Writes a temporary file and moves it to @target. With NULL @data it only tests that it can. */
static int write_and_move(const char *target, struct file_access access, const void *data,
			  size_t len, int (*move)(const char *from, const char *to))
{
	char *temporary = sibling_path(target, ".xplorer-XXXXXX");
	sigset_t before;
	int fd, err;

	if (!temporary)
		return -ENOMEM;

	interrupt_hold(&before);
	fd = mkstemp(temporary);
	if (fd < 0)
		err = -errno;
	else
		err = fill_and_close(fd, access, data, len);
	if (!err && data && move(temporary, target))
		err = -errno;
	if (fd >= 0 && (err || !data))
		unlink(temporary);
	sigprocmask(SIG_SETMASK, &before, NULL);
	free(temporary);

	return err;
}

static int replace_target(const struct output *output, const void *data, size_t len)
{
	return write_and_move(output->target, output->access, data, len, rename);
}

static int check(struct cli *cli, const struct output *output, int err)
{
	errno = -err;
	if (err)
		return fail_system(cli, "write", output->name);

	return 0;
}

static int open_stdout(struct cli *cli, struct output *output)
{
	output->name = "standard output";
	if (cli->json)
		return fail_usage(cli, "Name a file, or leave out --json.",
				  "the bytes and the JSON cannot both go to standard output");
	if (isatty(STDOUT_FILENO))
		return fail_usage(cli, "Redirect it, or name a file.",
				  "standard output is a terminal, which raw bytes would garble");

	output->fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
	if (output->fd < 0)
		return check(cli, output, -errno);

	return 0;
}

/* /dev/stdout may lead to a file that the shell has opened, and that must not be replaced. */
static bool is_stdout(const struct stat *file)
{
	struct stat out;

	return !fstat(STDOUT_FILENO, &out) && out.st_dev == file->st_dev &&
	       out.st_ino == file->st_ino && (!S_ISCHR(out.st_mode) || isatty(STDOUT_FILENO));
}

static int open_regular(struct cli *cli, struct output *output, struct file_access access)
{
	output->access = access;
	output->target = follow_links(output->name);

	if (!output->target)
		return check(cli, output, -ENOMEM);

	return check(cli, output, replace_target(output, NULL, 0));
}

static struct file_access access_of_new_files(void)
{
	mode_t mask = umask(0);

	umask(mask);

	return (struct file_access){ DEFFILEMODE & ~mask, -1, -1 };
}

int output_open(struct cli *cli, const char *path, struct output *output)
{
	struct stat file;

	*output = (struct output){ .name = path, .fd = -1 };
	if (!*path)
		return fail_usage(cli, NULL, "the file name is empty");
	if (!strcmp(path, "-"))
		return open_stdout(cli, output);

	if (stat(path, &file)) {
		if (errno != ENOENT)
			return check(cli, output, -errno);
		return open_regular(cli, output, access_of_new_files());
	}
	if (is_stdout(&file))
		return open_stdout(cli, output);
	if (S_ISREG(file.st_mode)) {
		const struct file_access old = { file.st_mode & ACCESSPERMS, file.st_uid,
						 file.st_gid };

		if (access(path, W_OK))
			return check(cli, output, -errno);
		return open_regular(cli, output, old);
	}

	output->fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
	if (output->fd < 0)
		return check(cli, output, -errno);

	return 0;
}

int output_write(struct cli *cli, struct output *output, const void *data, size_t len)
{
	const int err = check_interrupt(cli);

	if (err)
		return err;
	if (output->target)
		return check(cli, output, replace_target(output, data, len));

	return check(cli, output, write_all(output->fd, data, len));
}

bool output_is_foreign(const char *path, const char *magic)
{
	const size_t len = strlen(magic);
	struct stat status;
	size_t matched = 0;
	FILE *stream;

	if (stat(path, &status) || !S_ISREG(status.st_mode) || !status.st_size)
		return false;

	stream = fopen(path, "re");
	if (!stream)
		return true;
	while (matched < len && getc(stream) == (unsigned char)magic[matched])
		matched++;
	fclose(stream);
	return matched < len;
}

int output_create(const char *path, const void *data, size_t len)
{
	int err = write_and_move(path, access_of_new_files(), data, len, rename_to_new);

	if (err)
		return err;

	return output_sync_name(path);
}

void output_close(struct output *output)
{
	if (output->fd >= 0)
		close(output->fd);
	free(output->target);
}
