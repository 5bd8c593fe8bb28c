// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/file/input-file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/cli/output/report.h"
#include "tools/cli/session/interrupt.h"

#define FIRST_ROOM 65536

static bool is_stdin(const char *path)
{
	return !strcmp(path, "-");
}

const char *input_name(const char *path)
{
	if (is_stdin(path))
		return "standard input";
	return path;
}

/* Returns 0, or a negative errno: -EFBIG past @max. */
static int read_to_end(int fd, size_t max, struct bytes *bytes)
{
	struct stat status;
	size_t room = 0;
	ssize_t got;

	if (!fstat(fd, &status) && S_ISREG(status.st_mode) && (uint64_t)status.st_size > max)
		return -EFBIG;

	do {
		if (bytes->len == room) {
			uint8_t *larger;

			if (room)
				room *= 2;
			else
				room = FIRST_ROOM;
			if (room >= max)
				room = max + 1;
			larger = realloc(bytes->data, room);
			if (!larger)
				return -ENOMEM;
			bytes->data = larger;
		}
		if (interrupt_await_input(fd))
			return -errno;
		got = read(fd, bytes->data + bytes->len, room - bytes->len);
		if (got < 0)
			return -errno;
		bytes->len += got;
	} while (got && bytes->len <= max);

	if (got)
		return -EFBIG;

	/* ppoll() leaves a signal pending if the file is ready too. */
	if (interrupt_requested())
		return -EINTR;

	return 0;
}

int input_read(struct cli *cli, const char *path, size_t max, const char *hint, struct bytes *bytes)
{
	int fd, err;

	*bytes = (struct bytes){ 0 };
	if (is_stdin(path))
		fd = dup(STDIN_FILENO);
	else
		fd = open(path, O_RDONLY | O_NOCTTY);
	if (fd < 0)
		return fail_system(cli, "read", input_name(path));

	err = read_to_end(fd, max, bytes);
	close(fd);
	if (err) {
		free(bytes->data);
		*bytes = (struct bytes){ 0 };
	}
	if (err == -EFBIG)
		return fail(cli, XPLORER_ERR_BAD_FILE, hint,
			    "%s: the file is larger than the limit of %zu MB", input_name(path),
			    max >> 20);
	errno = -err;
	if (err)
		return fail_system(cli, "read", input_name(path));

	return 0;
}
