// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Host files: the PCdrv calls of Psy-Q's libsn and PSn00bSDK. Each is `break 0, CODE`, with its
 * arguments in a1 to a3. Then v0 is 0 and v1 the result, or both are -1.
 */
#include "libclient/debug/pcdrv.h"
#include "libclient/debug/pcdrv-folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* The most RAM that a console has. */
#define TRANSFER_MAX (8 << 20)

/* A handle is never 0, 1 or 2, which programs take for the terminal or for none. */
#define FIRST_HANDLE 3

/* What a call that fails returns in v0 and v1. */
#define CALL_FAILED UINT32_MAX

/* The mode of PC_OPEN. DOS has the modes of sharing in the higher bits. */
#define ACCESS_MODE_MASK 3

enum {
	R_A0 = 4,
	R_A1 = 5,
	R_A2 = 6,
	R_A3 = 7,
	R_T1 = 9,
};

enum call_code {
	PC_INIT = 0x101,
	PC_CREAT = 0x102,  /* name; gives a handle */
	PC_OPEN = 0x103,   /* name, mode; gives a handle */
	PC_CLOSE = 0x104,  /* handle */
	PC_READ = 0x105,   /* handle, length, buffer; gives the bytes moved */
	PC_WRITE = 0x106,  /* the same */
	PC_LSEEK = 0x107,  /* handle, offset, origin; gives the position */
	PC_DEVICE = 0x180, /* ours: see console/monitor/device.S */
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
	pcdrv_reset_device(&files->device);
}

void xplorer_files_free(struct xplorer_files *files)
{
	if (!files)
		return;

	close_all(files);
	close(files->folder);
	free(files);
}

int pcdrv_fetch_name(struct call *call, uint32_t address, char name[NAME_ROOM])
{
	uint32_t at, len;
	int err;

	for (at = 0; at <= LONGEST_NAME; at += len) {
		len = NAME_STEP - (address + at) % NAME_STEP;
		err = xplorer_read(call->xp, address + at, name + at, len, 0);
		if (err)
			return err;
		if (memchr(name + at, 0, len) && strlen(name) <= LONGEST_NAME)
			return 0;
	}
	return refuse(call, "", "a file's name is over the limit of %d bytes", LONGEST_NAME);
}

int pcdrv_refuse_name(struct call *call, const char *name, int cause)
{
	call->cause = cause;
	if (cause == EXDEV)
		return refuse(call, "", "%s: it leads out of the folder", name);
	if (cause == EINVAL)
		return refuse(call, "", "%s: not a regular file", name);
	return refuse(call, "", "%s: %s", name, strerror(cause));
}

int pcdrv_check_writable(struct call *call, const char *name)
{
	if (call->files->writable)
		return 0;

	call->cause = EROFS;
	return refuse(call, "--writable lets the program change the folder.",
		      "%s: the folder is read-only", name);
}

int pcdrv_open(struct call *call, const char name[NAME_ROOM], int flags)
{
	struct xplorer_files *files = call->files;
	char path[NAME_ROOM];
	int err, fd, slot = 0;

	if (flags != O_RDONLY) {
		err = pcdrv_check_writable(call, name);
		if (err)
			return err;
	}

	while (slot < FILES_MAX && files->fds[slot] >= 0)
		slot++;
	if (slot == FILES_MAX)
		return refuse(call, "", "%s: the limit is %d open files", name, FILES_MAX);

	/* folder_open() changes the name, and a refusal shows it as the program gave it. */
	memcpy(path, name, sizeof(path));
	fd = folder_open(files->folder, path, flags);
	if (fd < 0)
		return pcdrv_refuse_name(call, name, -fd);

	files->fds[slot] = fd;
	call->result = FIRST_HANDLE + slot;
	return 0;
}

static int open_file(struct call *call, int flags)
{
	char name[NAME_ROOM];
	const int err = pcdrv_fetch_name(call, call->a1, name);

	if (err)
		return err;
	return pcdrv_open(call, name, flags);
}

static int open_in_mode(struct call *call)
{
	static const int modes[] = { O_RDONLY, O_WRONLY, O_RDWR };
	const uint32_t mode = call->a2 & ACCESS_MODE_MASK;

	if (mode >= sizeof(modes) / sizeof(modes[0]))
		return refuse(call, "", "a file cannot be opened in mode %u", call->a2);
	return open_file(call, modes[mode]);
}

static int read_file(struct call *call, int fd, uint8_t *buf, uint32_t address, uint32_t wanted)
{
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

static int write_file(struct call *call, int fd, uint8_t *buf, uint32_t address, uint32_t len)
{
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

int pcdrv_transfer(struct call *call, int fd, enum direction direction, uint32_t address,
		   uint32_t len)
{
	uint8_t *buf;
	int err;

	if (len > TRANSFER_MAX)
		return refuse(call, "", "%u bytes of a file are more than a console holds", len);

	buf = malloc(len + 1);
	if (!buf)
		return xp_fail_plainly(call->xp, XPLORER_ERR_NO_MEMORY);

	if (direction == TO_FILE)
		err = write_file(call, fd, buf, address, len);
	else
		err = read_file(call, fd, buf, address, len);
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

int pcdrv_find(struct call *call, uint32_t handle, int *fd)
{
	const uint32_t slot = handle - FIRST_HANDLE;

	*fd = -1;
	if (slot >= FILES_MAX || call->files->fds[slot] < 0)
		return refuse(call, "", "no open file has the handle %d", (int)handle);

	*fd = call->files->fds[slot];
	return 0;
}

int pcdrv_close(struct call *call, uint32_t handle)
{
	int fd;
	const int err = pcdrv_find(call, handle, &fd);

	if (err)
		return err;

	call->files->fds[handle - FIRST_HANDLE] = -1;
	if (close(fd))
		return refuse(call, "", "cannot close a file: %m");
	return 0;
}

static int use_handle(struct call *call, enum call_code code)
{
	int fd;
	const int err = pcdrv_find(call, call->a1, &fd);

	if (err)
		return err;
	if (code == PC_LSEEK)
		return seek(call, fd);
	if (code == PC_WRITE)
		return pcdrv_transfer(call, fd, TO_FILE, call->a3, call->a2);
	return pcdrv_transfer(call, fd, FROM_FILE, call->a3, call->a2);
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
		return pcdrv_close(call, call->a1);
	case PC_READ:
	case PC_WRITE:
	case PC_LSEEK:
		return use_handle(call, code);
	case PC_DEVICE:
		return pcdrv_serve_device(call);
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
			     .a0 = xplorer_event_get_register(event, R_A0),
			     .a1 = xplorer_event_get_register(event, R_A1),
			     .a2 = xplorer_event_get_register(event, R_A2),
			     .a3 = xplorer_event_get_register(event, R_A3),
			     .t1 = xplorer_event_get_register(event, R_T1) };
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
