// SPDX-License-Identifier: LGPL-2.1-or-later
/* Host files: the PCdrv calls. Their arguments are in a1 to a3, and their results in v0 and v1. */
#include "libclient/handle.h"
#include "libclient/pcdrv-folder.h"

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

/* What a call that fails returns in v0 and v1. */
#define CALL_FAILED UINT32_MAX

/* The mode of PC_OPEN. DOS has the modes of sharing in the higher bits. */
#define ACCESS_MODE_MASK 3

enum {
	R_A1 = 5,
	R_A2 = 6,
	R_A3 = 7,
};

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
	uint32_t program; /* that the open files belong to */
	int fds[FILES_MAX];
};

struct call {
	struct xplorer *xp;
	struct xplorer_files *files;
	uint32_t a1, a2, a3;
	uint32_t result; /* for v1 */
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

static int refuse_open(const struct call *call, const char *name, int cause)
{
	if (cause == EXDEV)
		return refuse(call, "", "%s: it leads out of the folder", name);
	if (cause == EINVAL)
		return refuse(call, "", "%s: not a regular file", name);
	return refuse(call, "", "%s: %s", name, strerror(cause));
}

static int open_file(struct call *call, int flags)
{
	char name[LONGEST_NAME + NAME_STEP], path[sizeof(name)];
	struct xplorer_files *files = call->files;
	int err, fd, slot = 0;

	err = fetch_name(call, name);
	if (err)
		return err;
	if (flags != O_RDONLY && !files->writable)
		return refuse(call, "--writable lets the program change the folder.",
			      "%s: the folder is read-only", name);

	while (slot < FILES_MAX && files->fds[slot] >= 0)
		slot++;
	if (slot == FILES_MAX)
		return refuse(call, "", "%s: the limit is %d open files", name, FILES_MAX);

	/* folder_open() changes the name, and a refusal shows it as the program gave it. */
	memcpy(path, name, sizeof(path));
	fd = folder_open(files->folder, path, flags);
	if (fd < 0)
		return refuse_open(call, name, -fd);

	files->fds[slot] = fd;
	call->result = FIRST_HANDLE + slot;
	return 0;
}

static int open_in_mode(struct call *call)
{
	static const int modes[] = { O_RDONLY, O_WRONLY, O_RDWR };
	const uint32_t mode = call->a2 & ACCESS_MODE_MASK;

	if (mode >= sizeof(modes) / sizeof(modes[0]))
		return refuse(call, "", "a file cannot be opened in mode %u", call->a2);
	return open_file(call, modes[mode]);
}

static int read_file(struct call *call, int fd, uint8_t *buf)
{
	const uint32_t wanted = call->a2, address = call->a3;
	size_t len = 0;
	ssize_t got;

	while (len < wanted) {
		got = TEMP_FAILURE_RETRY(read(fd, buf + len, wanted - len));
		if (got < 0)
			return refuse(call, "", "cannot read a file: %m");
		if (!got)
			break;
		len += got;
	}

	call->result = len;
	if (!len)
		return 0;
	return xplorer_write(call->xp, address, buf, len, 0);
}

static int write_file(struct call *call, int fd, uint8_t *buf)
{
	const uint32_t len = call->a2, address = call->a3;
	ssize_t put;
	int err;

	if (!len)
		return 0;

	err = xplorer_read(call->xp, address, buf, len, 0);
	if (err)
		return err;

	for (size_t done = 0; done < len; done += put) {
		put = TEMP_FAILURE_RETRY(write(fd, buf + done, len - done));
		if (put < 0)
			return refuse(call, "", "cannot write a file: %m");
	}
	call->result = len;
	return 0;
}

static int transfer(struct call *call, int fd, enum call_code code)
{
	uint8_t *buf;
	int err;

	if (call->a2 > TRANSFER_MAX)
		return refuse(call, "", "%u bytes of a file are more than a console holds",
			      call->a2);

	buf = malloc(call->a2 + 1);
	if (!buf)
		return xp_fail_plainly(call->xp, XPLORER_ERR_NO_MEMORY);

	if (code == PC_WRITE)
		err = write_file(call, fd, buf);
	else
		err = read_file(call, fd, buf);
	free(buf);
	return err;
}

static int seek(struct call *call, int fd)
{
	static const int origins[] = { SEEK_SET, SEEK_CUR, SEEK_END };
	const uint32_t origin = call->a3;
	off_t at = -1;

	if (origin < sizeof(origins) / sizeof(origins[0]))
		at = lseek(fd, (int32_t)call->a2, origins[origin]);
	if (at < 0 || at > INT32_MAX)
		return refuse(call, "", "a file has no such position");

	call->result = at;
	return 0;
}

static int use_handle(struct call *call, enum call_code code)
{
	const uint32_t slot = call->a1 - FIRST_HANDLE;
	int fd;

	if (slot >= FILES_MAX || call->files->fds[slot] < 0)
		return refuse(call, "", "no open file has the handle %d", (int)call->a1);

	fd = call->files->fds[slot];
	if (code == PC_LSEEK)
		return seek(call, fd);
	if (code != PC_CLOSE)
		return transfer(call, fd, code);

	call->files->fds[slot] = -1;
	if (close(fd))
		return refuse(call, "", "cannot close a file: %m");
	return 0;
}

static int carry_out(struct call *call, uint32_t code)
{
	switch (code) {
	case PC_INIT:
		close_all(call->files);
		return 0;
	case PC_CREAT:
		return open_file(call, O_RDWR | O_CREAT | O_TRUNC);
	case PC_OPEN:
		return open_in_mode(call);
	case PC_CLOSE:
	case PC_READ:
	case PC_WRITE:
	case PC_LSEEK:
		return use_handle(call, code);
	default:
		return refuse(call, "", "there is no PCdrv call %Xh", code);
	}
}

/* An event may be old, and then another program's memory would get the file's data. */
static int check_still_waiting(struct xplorer *xp, const struct xplorer_event *event)
{
	struct message m = { MESSAGE_FILE_ANSWER,
			     .word = { [FILE_ANSWER_CALL] = event->word[FILE_EVENT_CALL],
				       [FILE_ANSWER_CHECK_ONLY] = true } };

	return xp_ask(xp, &m);
}

static int answer(struct xplorer *xp, const struct xplorer_event *event, uint32_t v0, uint32_t v1)
{
	struct message m = { MESSAGE_FILE_ANSWER,
			     .word = { [FILE_ANSWER_CALL] = event->word[FILE_EVENT_CALL],
				       [FILE_ANSWER_V0] = v0,
				       [FILE_ANSWER_V1] = v1 } };

	return xp_ask(xp, &m);
}

int xplorer_files_serve(struct xplorer *xp, struct xplorer_files *files,
			const struct xplorer_event *event)
{
	struct call call = { .xp = xp,
			     .files = files,
			     .a1 = xplorer_event_get_register(event, R_A1),
			     .a2 = xplorer_event_get_register(event, R_A2),
			     .a3 = xplorer_event_get_register(event, R_A3) };
	int err, failure;

	if (xplorer_event_get_type(event) != XPLORER_EVENT_FILE)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the event is no call for a file");

	err = check_still_waiting(xp, event);
	if (err)
		return err;

	if (files->program != event->word[FILE_EVENT_PROGRAM])
		close_all(files);
	files->program = event->word[FILE_EVENT_PROGRAM];

	failure = carry_out(&call, event->word[FILE_EVENT_CODE]);
	if (!failure)
		return answer(xp, event, 0, call.result);

	err = answer(xp, event, CALL_FAILED, CALL_FAILED);
	if (err)
		return err;

	/* A bad pointer is the program's mistake, and not the caller's. */
	if (failure == XPLORER_ERR_RANGE)
		return XPLORER_ERR_FILE_REFUSED;
	return failure;
}
