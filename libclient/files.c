// SPDX-License-Identifier: LGPL-2.1-or-later
/* Host files: the PCdrv calls. Their arguments are in a1 to a3, and their results in v0 and v1. */
#include "libclient/folder.h"
#include "libclient/handle.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#define FILES_MAX    64
#define LONGEST_NAME 255

/* No read for a name crosses a multiple of this, so none runs past the end of a memory. */
#define NAME_STEP 64

/* The most RAM that a console has. */
#define TRANSFER_MAX (8 << 20)

/* A handle is never 0, 1 or 2, which programs take for the terminal or for none. */
#define FIRST_HANDLE 3

enum call_code {
	PC_INIT = 0x101,
	PC_CREAT = 0x102,
	PC_OPEN = 0x103,
	PC_CLOSE = 0x104,
	PC_READ = 0x105,
	PC_WRITE = 0x106,
	PC_LSEEK = 0x107,
};

struct xplorer_files {
	int folder;
	bool writable;
	int life; /* the program that the open files are of */
	int fds[FILES_MAX];
};

struct call {
	struct xplorer *xp;
	struct xplorer_files *files;
	uint32_t a1, a2, a3;
};

int xplorer_files_new(struct xplorer *xp, const char *folder, unsigned int flags,
		      struct xplorer_files **files)
{
	struct xplorer_files *made;
	int fd;

	if (flags & ~XPLORER_FILES_WRITABLE)
		return xp_fail(xp, XPLORER_ERR_UNSUPPORTED, "Update libxplorer.",
			       "the library does not know one of these flags");

	fd = open(folder, O_PATH | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0)
		return xp_fail(xp, XPLORER_ERR_SYSTEM,
			       "Name the folder that holds the program's files.",
			       "cannot open the folder %s: %m", folder);
	made = malloc(sizeof(*made));
	if (!made) {
		close(fd);
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
	}

	*made = (struct xplorer_files){ .folder = fd, .writable = flags };
	memset(made->fds, -1, sizeof(made->fds));
	*files = made;
	return 0;
}

static void close_all(struct xplorer_files *files)
{
	for (int i = 0; i < FILES_MAX; i++) {
		if (files->fds[i] >= 0)
			close(files->fds[i]);
		files->fds[i] = -1;
	}
}

void xplorer_files_free(struct xplorer_files *files)
{
	if (!files)
		return;

	close_all(files);
	close(files->folder);
	free(files);
}

#define refuse(call, ...) xp_fail((call)->xp, XPLORER_ERR_FILE_REFUSED, __VA_ARGS__)

static int fetch_name(const struct call *call, char name[LONGEST_NAME + NAME_STEP])
{
	uint32_t at, len;
	int err;

	for (at = 0; at <= LONGEST_NAME; at += len) {
		len = NAME_STEP - (call->a1 + at) % NAME_STEP;
		err = xplorer_read(call->xp, call->a1 + at, name + at, len, 0);
		if (err)
			return err;
		if (memchr(name + at, 0, len) && strlen(name) <= LONGEST_NAME)
			return 0;
	}
	return refuse(call, "", "a file's name is over the limit of %d bytes", LONGEST_NAME);
}

static int open_file(const struct call *call, int flags)
{
	char name[LONGEST_NAME + NAME_STEP], path[sizeof(name)];
	int *fds = call->files->fds, slot = 0, ret = fetch_name(call, name);

	if (ret)
		return ret;
	if (flags != O_RDONLY && !call->files->writable)
		return refuse(call, "--writable lets the program change the folder.",
			      "%s: the folder is read-only", name);

	while (slot < FILES_MAX && fds[slot] >= 0)
		slot++;
	if (slot == FILES_MAX)
		return refuse(call, "", "%s: the limit is %d open files", name, FILES_MAX);

	ret = folder_open(call->files->folder, memcpy(path, name, sizeof(path)), flags);
	if (ret == -EXDEV)
		return refuse(call, "", "%s: it leads out of the folder", name);
	if (ret < 0)
		return refuse(call, "", "%s: %s", name,
			      ret == -EINVAL ? "not a regular file" : strerror(-ret));

	fds[slot] = ret;
	return FIRST_HANDLE + slot;
}

static int read_file(const struct call *call, int fd, uint8_t *buf)
{
	size_t len = 0;
	ssize_t got = 1;

	while (len < call->a2 &&
	       (got = TEMP_FAILURE_RETRY(read(fd, buf + len, call->a2 - len))) > 0)
		len += got;
	if (got < 0)
		return refuse(call, "", "cannot read a file: %m");
	return (len ? xplorer_write(call->xp, call->a3, buf, len, 0) : 0) ?: (int)len;
}

static int write_file(const struct call *call, int fd, uint8_t *buf)
{
	const int err = call->a2 ? xplorer_read(call->xp, call->a3, buf, call->a2, 0) : 0;
	size_t len;
	ssize_t put;

	for (len = 0; !err && len < call->a2; len += put) {
		put = TEMP_FAILURE_RETRY(write(fd, buf + len, call->a2 - len));
		if (put < 0)
			return refuse(call, "", "cannot write a file: %m");
	}
	return err ? err : (int)len;
}

static int transfer(const struct call *call, int fd, bool writes)
{
	uint8_t *buf;
	int ret;

	if (call->a2 > TRANSFER_MAX)
		return refuse(call, "", "%u bytes of a file are more than a console holds",
			      call->a2);

	buf = malloc(call->a2 + 1);
	if (!buf)
		return xp_fail_plainly(call->xp, XPLORER_ERR_NO_MEMORY);
	ret = writes ? write_file(call, fd, buf) : read_file(call, fd, buf);
	free(buf);
	return ret;
}

static int seek(const struct call *call, int fd)
{
	static const int origins[] = { SEEK_SET, SEEK_CUR, SEEK_END };
	const off_t at = call->a3 < 3 ? lseek(fd, (int32_t)call->a2, origins[call->a3]) : -1;

	return at >= 0 && at <= INT32_MAX ? (int)at
					  : refuse(call, "", "a file has no such position");
}

static int use_handle(const struct call *call, enum call_code code)
{
	const uint32_t slot = call->a1 - FIRST_HANDLE;
	const int fd = slot < FILES_MAX ? call->files->fds[slot] : -1;

	if (fd < 0)
		return refuse(call, "", "no open file has the handle %d", (int)call->a1);
	if (code == PC_LSEEK)
		return seek(call, fd);
	if (code != PC_CLOSE)
		return transfer(call, fd, code == PC_WRITE);

	call->files->fds[slot] = -1;
	return close(fd) ? refuse(call, "", "cannot close a file: %m") : 0;
}

/* Returns what the program gets in v1, or an error. */
static int carry_out(const struct call *call, int code)
{
	static const int modes[] = { O_RDONLY, O_WRONLY, O_RDWR };

	switch (code) {
	case PC_INIT:
		return 0;
	case PC_CREAT:
		return open_file(call, O_RDWR | O_CREAT | O_TRUNC);
	case PC_OPEN:
		/* DOS has the modes of sharing in the higher bits. */
		if ((call->a2 & 3) == 3)
			return refuse(call, "", "a file cannot be opened in mode %u", call->a2);
		return open_file(call, modes[call->a2 & 3]);
	case PC_CLOSE:
	case PC_READ:
	case PC_WRITE:
	case PC_LSEEK:
		return use_handle(call, code);
	default:
		return refuse(call, "", "there is no PCdrv call %Xh", code);
	}
}

int xplorer_files_serve(struct xplorer *xp, struct xplorer_files *files,
			const struct xplorer_event *event)
{
	const struct call call = { xp, files, xplorer_event_get_register(event, 5),
				   xplorer_event_get_register(event, 6),
				   xplorer_event_get_register(event, 7) };
	const uint32_t serial = event->word[3];
	const int life = event->word[1];
	struct message m = { MESSAGE_FILE_ANSWER, .word = { serial, 0, 0, true } };
	int ret, err;

	if (xplorer_event_get_type(event) != XPLORER_EVENT_FILE)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the event is no call for a file");

	/* The event may be old, and another program's memory must not get the data. */
	err = xp_ask(xp, &m);
	if (err)
		return err;
	if (life != files->life)
		close_all(files);
	files->life = life;

	ret = carry_out(&call, event->word[2]);
	m = (struct message){ MESSAGE_FILE_ANSWER,
			      .word = { serial, ret < 0 ? -1 : 0, ret < 0 ? -1 : ret } };
	err = xp_ask(xp, &m);
	if (err || ret >= 0)
		return err;
	return ret == XPLORER_ERR_RANGE ? XPLORER_ERR_FILE_REFUSED : ret;
}
