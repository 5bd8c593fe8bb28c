// SPDX-License-Identifier: LGPL-2.1-or-later
#include "libclient/debug/pcdrv-folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/openat2.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The kernel asks for another try if a rename anywhere has raced with a "..". */
#define TRIES 16

/* Opens one part of a path. It follows no link and no "..". */
static int open_part(int folder, const char *part, int flags)
{
	int fd;

	if (!strcmp(part, ".."))
		return -EXDEV;
	if (!*part)
		part = ".";

	fd = openat(folder, part, flags | O_NOFOLLOW, 0666);
	if (fd >= 0)
		return fd;
	if (errno == ELOOP)
		return -EXDEV;
	return -errno;
}

/* For where openat2() is missing or filtered out. */
static int open_by_steps(int folder, char *name, int flags)
{
	const char *part;
	int at = folder, next;

	do {
		part = strsep(&name, "/");
		if (name)
			next = open_part(at, part, O_PATH | O_DIRECTORY | O_CLOEXEC);
		else
			next = open_part(at, part, flags);
		if (at != folder)
			close(at);
		at = next;
	} while (name && at >= 0);
	return at;
}

static int open_beneath(int folder, char *name, int flags)
{
	struct open_how how = { .flags = flags,
				.resolve = RESOLVE_BENEATH | RESOLVE_NO_MAGICLINKS };
	int fd, tries = 0;

	if (flags & O_CREAT)
		how.mode = 0666;

	do
		fd = syscall(SYS_openat2, folder, name, &how, sizeof(how));
	while (fd < 0 && errno == EAGAIN && ++tries < TRIES);

	if (fd >= 0)
		return fd;
	if (errno == ENOSYS || errno == EPERM)
		return open_by_steps(folder, name, flags);
	return -errno;
}

/* Gives the @len bytes of @part the case of the entry that they name, if there is just one. */
static void match_entry(DIR *entries, char *part, size_t len)
{
	char found[NAME_MAX + 1];
	const struct dirent *entry;
	unsigned int count = 0;

	while ((entry = readdir(entries))) {
		if (strlen(entry->d_name) != len || strncasecmp(entry->d_name, part, len) != 0)
			continue;
		memcpy(found, entry->d_name, len);
		count++;
	}
	if (count == 1)
		memcpy(part, found, len);
}

/* Programs that were written for DOS and Windows hosts spell a name in any case. */
static void match_case(int folder, char *name)
{
	for (char *part = name; *part; part += strspn(part, "/")) {
		const size_t len = strcspn(part, "/");
		char parent[PATH_MAX];
		DIR *entries;
		int fd;

		snprintf(parent, sizeof(parent), "%.*s.", (int)(part - name), name);
		fd = open_beneath(folder, parent, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
		if (fd < 0)
			return;
		entries = fdopendir(fd);
		if (!entries) {
			close(fd);
			return;
		}

		match_entry(entries, part, len);
		closedir(entries);
		part += len;
	}
}

/* Returns where in @name the path begins, with the case of the files that it names. */
static char *translate(int folder, char *name)
{
	for (char *at = name; *at; at++)
		if (*at == '\\')
			*at = '/';
	name += strspn(name, "/");
	match_case(folder, name);
	return name;
}

int folder_open(int folder, char *name, int flags)
{
	struct stat status;
	int fd;

	name = translate(folder, name);

	/* Without O_NONBLOCK, opening a FIFO would wait for its other end. */
	fd = open_beneath(folder, name, flags | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	if (fd < 0)
		return fd;
	if (fstat(fd, &status) || !S_ISREG(status.st_mode)) {
		close(fd);
		return -EINVAL;
	}
	return fd;
}

int folder_open_parent(int folder, char *name, const char **last)
{
	char parent[PATH_MAX];

	name = translate(folder, name);
	*last = name;
	if (strchr(name, '/'))
		*last = strrchr(name, '/') + 1;

	snprintf(parent, sizeof(parent), "%.*s.", (int)(*last - name), name);
	return open_beneath(folder, parent, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

int folder_stat(int folder, char *name, struct stat *status)
{
	const int fd = open_beneath(folder, translate(folder, name), O_PATH | O_CLOEXEC);
	int err = 0;

	if (fd < 0)
		return fd;
	if (fstat(fd, status))
		err = -errno;
	close(fd);
	return err;
}
