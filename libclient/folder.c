// SPDX-License-Identifier: LGPL-2.1-or-later
#include "libclient/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/openat2.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The kernel asks for another try if a rename anywhere has raced with a "..". */
#define TRIES 16

/* Where openat2() is missing or filtered out: a step at a time, with no link and no "..". */
static int open_by_steps(int folder, char *name, int flags)
{
	int at = folder, next = -ENOENT;
	char *part;

	while (name) {
		part = strsep(&name, "/");
		if (!strcmp(part, "..")) {
			next = -EXDEV;
		} else {
			next = openat(at, *part ? part : ".",
				      O_NOFOLLOW |
					      (name ? O_PATH | O_DIRECTORY | O_CLOEXEC : flags),
				      0666);
			next = next >= 0 ? next : errno == ELOOP ? -EXDEV : -errno;
		}
		if (at != folder)
			close(at);
		if (next < 0)
			break;
		at = next;
	}
	return next;
}

static int open_beneath(int folder, char *name, int flags)
{
	struct open_how how = { .flags = flags,
				.mode = flags & O_CREAT ? 0666 : 0,
				.resolve = RESOLVE_BENEATH | RESOLVE_NO_MAGICLINKS };
	int fd, tries = 0;

	do
		fd = syscall(SYS_openat2, folder, name, &how, sizeof(how));
	while (fd < 0 && errno == EAGAIN && ++tries < TRIES);

	if (fd < 0 && (errno == ENOSYS || errno == EPERM))
		return open_by_steps(folder, name, flags);
	return fd < 0 ? -errno : fd;
}

int folder_open(int folder, char *name, int flags)
{
	struct stat status;
	char *at;
	int fd;

	for (at = name; (at = strchr(at, '\\'));)
		*at = '/';
	name += strspn(name, "/");

	/* The open of a FIFO would wait. */
	fd = open_beneath(folder, name, flags | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	if (fd < 0 || (!fstat(fd, &status) && S_ISREG(status.st_mode)))
		return fd;

	close(fd);
	return -EINVAL;
}
