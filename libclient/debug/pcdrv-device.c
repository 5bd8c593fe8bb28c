// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The BIOS's device pcdrv:, with the functions that Caetla's and n00bROM's have. Each gets the
 * file's control block in a0. The BIOS's lseek() only sets the position in that block.
 *
 * The modes of open() mean what they do to n00bROM's server, xpcomms. A folder's attribute is that
 * of DOS, as xpcomms gives it on Windows.
 */
#include "libclient/debug/pcdrv-folder.h"
#include "libclient/debug/pcdrv.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* By its offset in the device's control block. */
enum function {
	DEVICE_OPEN = 0x14,
	DEVICE_CLOSE = 0x1c,
	DEVICE_READ = 0x24,
	DEVICE_WRITE = 0x28,
	DEVICE_ERASE = 0x2c,
	DEVICE_FIRST_FILE = 0x34,
	DEVICE_NEXT_FILE = 0x38,
	DEVICE_CHDIR = 0x40,
	DEVICE_RENAME = 0x44,
};

enum file_field {
	FILE_POSITION = 0x10,
	FILE_ERROR = 0x18,
	FILE_SIZE = 0x20,
	FILE_HANDLE = 0x24, /* the BIOS leaves this word to the device */
	FILE_END = 0x28,
};

enum mode {
	MODE_READ = 0x0001,
	MODE_WRITE = 0x0002,
	MODE_APPEND = 0x0100,
	MODE_CREATE = 0x0200,
	MODE_TRUNCATE = 0x0400,
};

/* What firstfile() and nextfile() fill in. It begins with the name. */
enum entry_field {
	ENTRY_ATTRIBUTES = 20,
	ENTRY_SIZE = 24,
	ENTRY_END = 40,
};

#define ATTRIBUTE_FOLDER 0x10

/* Up to here the BIOS's numbers for errors are those of Linux. */
#define LAST_SHARED_ERRNO EROFS

static void end_search(struct device *device)
{
	for (int i = 0; i < device->count; i++)
		free(device->entries[i]);
	free(device->entries);
	device->entries = NULL;
	device->count = 0;
	device->next = 0;
}

void pcdrv_reset_device(struct device *device)
{
	end_search(device);
	device->current[0] = '\0';
}

static int join(struct call *call, char path[NAME_ROOM], const char *folder, const char *name)
{
	if (snprintf(path, NAME_ROOM, "%s%s", folder, name) > LONGEST_NAME)
		return refuse(call, "", "a file's path is over the limit of %d bytes",
			      LONGEST_NAME);
	return 0;
}

static int fetch_path(struct call *call, uint32_t address, char path[NAME_ROOM])
{
	char name[NAME_ROOM];
	const int err = pcdrv_fetch_name(call, address, name);

	if (err)
		return err;
	if (name[0] == '/' || name[0] == '\\')
		return join(call, path, "", name);
	return join(call, path, call->files->device.current, name);
}

static int set_field(struct call *call, enum file_field field, uint32_t value)
{
	uint8_t bytes[sizeof(value)];

	message_put32(bytes, value);
	return xplorer_write(call->xp, call->a0 + field, bytes, sizeof(bytes), 0);
}

static int note_size(struct call *call, int fd)
{
	struct stat status;

	if (fstat(fd, &status))
		return refuse(call, "", "cannot find a file's size: %m");
	return set_field(call, FILE_SIZE, MIN(status.st_size, INT32_MAX));
}

static int flags_for(uint32_t mode)
{
	const uint32_t access = mode & (MODE_READ | MODE_WRITE);
	const bool starts_empty = mode & (MODE_CREATE | MODE_TRUNCATE);

	if (access == MODE_READ || (!access && !starts_empty))
		return O_RDONLY;
	if (access == MODE_WRITE && starts_empty)
		return O_WRONLY | O_CREAT | O_TRUNC;
	if (access == MODE_WRITE)
		return O_WRONLY | O_CREAT | O_APPEND;
	if (mode & MODE_APPEND)
		return O_RDWR | O_CREAT | O_APPEND;
	if (starts_empty)
		return O_RDWR | O_CREAT | O_TRUNC;
	return O_RDWR;
}

static int note_handle(struct call *call, uint32_t handle)
{
	int err, fd;

	err = pcdrv_find(call, handle, &fd);
	if (err)
		return err;

	err = note_size(call, fd);
	if (err)
		return err;
	return set_field(call, FILE_HANDLE, handle);
}

static int open_file(struct call *call)
{
	char path[NAME_ROOM];
	uint32_t handle;
	int err;

	err = fetch_path(call, call->a1, path);
	if (err)
		return err;

	err = pcdrv_open(call, path, flags_for(call->a2));
	if (err)
		return err;

	handle = call->result;
	call->result = 0;
	err = note_handle(call, handle);
	if (err)
		pcdrv_close(call, handle);
	return err;
}

static int close_file(struct call *call)
{
	uint8_t handle[sizeof(uint32_t)];
	const int err = xplorer_read(call->xp, call->a0 + FILE_HANDLE, handle, sizeof(handle), 0);

	if (err)
		return err;
	return pcdrv_close(call, message_get32(handle));
}

static int transfer(struct call *call, enum direction direction)
{
	uint8_t file[FILE_END];
	int err, fd;

	err = xplorer_read(call->xp, call->a0, file, sizeof(file), 0);
	if (err)
		return err;

	err = pcdrv_find(call, message_get32(file + FILE_HANDLE), &fd);
	if (err)
		return err;
	if (lseek(fd, (int32_t)message_get32(file + FILE_POSITION), SEEK_SET) < 0)
		return refuse(call, "", "a file has no such position");

	err = pcdrv_transfer(call, fd, direction, call->a1, call->a2);
	if (err)
		return err;

	err = set_field(call, FILE_POSITION, lseek(fd, 0, SEEK_CUR));
	if (err || direction == FROM_FILE)
		return err;
	return note_size(call, fd);
}

/* A name in a folder that is open, for a call that changes it. */
struct place {
	char path[NAME_ROOM];
	const char *name;
	int parent;
};

static int open_place(struct call *call, uint32_t address, struct place *place)
{
	int err;

	err = fetch_path(call, address, place->path);
	if (err)
		return err;

	err = pcdrv_check_writable(call, place->path);
	if (err)
		return err;

	place->parent = folder_open_parent(call->files->folder, place->path, &place->name);
	if (place->parent < 0)
		return pcdrv_refuse_name(call, place->path, -place->parent);
	return 0;
}

static int erase_file(struct call *call)
{
	struct place place;
	int err = open_place(call, call->a1, &place);

	if (err)
		return err;

	if (unlinkat(place.parent, place.name, 0))
		err = pcdrv_refuse_name(call, place.path, errno);
	close(place.parent);
	return err;
}

/* As on a memory card, the new name must be free. A moved link might lead out of the folder. */
static int rename_to(struct call *call, const struct place *from, const struct place *to)
{
	struct stat status;

	if (fstatat(from->parent, from->name, &status, AT_SYMLINK_NOFOLLOW))
		return pcdrv_refuse_name(call, from->path, errno);
	if (!S_ISREG(status.st_mode))
		return pcdrv_refuse_name(call, from->path, EINVAL);
	if (!fstatat(to->parent, to->name, &status, AT_SYMLINK_NOFOLLOW))
		return pcdrv_refuse_name(call, to->path, EEXIST);
	if (renameat(from->parent, from->name, to->parent, to->name))
		return pcdrv_refuse_name(call, from->path, errno);
	return 0;
}

static int rename_file(struct call *call)
{
	struct place from, to;
	int err;

	err = open_place(call, call->a1, &from);
	if (err)
		return err;

	err = open_place(call, call->a3, &to);
	if (!err) {
		err = rename_to(call, &from, &to);
		close(to.parent);
	}
	close(from.parent);
	return err;
}

/* Takes out each "." and "..", or a walk up and down would use up the path's length. */
static int simplify(struct call *call, char *path, char simple[NAME_ROOM])
{
	const char *part;
	size_t len = 0;

	while ((part = strsep(&path, "/\\"))) {
		if (!strcmp(part, "..")) {
			if (!len)
				return pcdrv_refuse_name(call, part, EXDEV);
			for (len--; len && simple[len - 1] != '/';)
				len--;
		} else if (*part && strcmp(part, ".") != 0) {
			len += snprintf(simple + len, NAME_ROOM - len, "%s/", part);
		}
	}
	simple[len] = '\0';
	return 0;
}

static int change_folder(struct call *call)
{
	char path[NAME_ROOM], simple[NAME_ROOM];
	const char *rest;
	int err, fd;

	err = fetch_path(call, call->a1, path);
	if (err)
		return err;

	err = simplify(call, path, simple);
	if (err)
		return err;

	fd = folder_open_parent(call->files->folder, simple, &rest);
	if (fd < 0)
		return pcdrv_refuse_name(call, simple, -fd);

	close(fd);
	memcpy(call->files->device.current, simple, sizeof(simple));
	return 0;
}

/* A search finds only what the program could open or enter. */
static bool is_found(const struct xplorer_files *files, const char *name, struct stat *status)
{
	char path[NAME_ROOM];

	if (fnmatch(files->device.pattern, name, FNM_CASEFOLD))
		return false;
	if (snprintf(path, sizeof(path), "%s%s", files->device.searched, name) > LONGEST_NAME)
		return false;
	if (folder_stat(files->folder, path, status))
		return false;
	return S_ISREG(status->st_mode) || S_ISDIR(status->st_mode);
}

static int give_entry(struct call *call, uint32_t address, const char *name,
		      const struct stat *status)
{
	uint8_t entry[ENTRY_END] = { 0 };

	memcpy(entry, name, strnlen(name, ENTRY_ATTRIBUTES - 1));
	if (S_ISDIR(status->st_mode))
		message_put32(entry + ENTRY_ATTRIBUTES, ATTRIBUTE_FOLDER);
	else
		message_put32(entry + ENTRY_SIZE, MIN(status->st_size, INT32_MAX));

	call->result = address;
	return xplorer_write(call->xp, address, entry, sizeof(entry), 0);
}

/* After the last file the result stays 0. */
static int next_file(struct call *call, uint32_t address)
{
	struct device *device = &call->files->device;
	struct stat status;

	while (device->next < device->count) {
		const char *name = device->entries[device->next++]->d_name;

		if (is_found(call->files, name, &status))
			return give_entry(call, address, name, &status);
	}
	return 0;
}

static int first_file(struct call *call)
{
	struct device *device = &call->files->device;
	struct dirent **entries;
	char path[NAME_ROOM];
	const char *pattern;
	int err, fd, count;

	end_search(device);
	err = fetch_path(call, call->a1, path);
	if (err)
		return err;

	fd = folder_open_parent(call->files->folder, path, &pattern);
	if (fd < 0)
		return pcdrv_refuse_name(call, path, -fd);

	count = scandirat(fd, ".", &entries, NULL, alphasort);
	if (count < 0)
		err = pcdrv_refuse_name(call, path, errno);
	close(fd);
	if (count < 0)
		return err;

	device->entries = entries;
	device->count = count;
	snprintf(device->searched, NAME_ROOM, "%.*s", (int)(pattern - path), path);

	/* To DOS this is every file, also one without a dot. */
	if (!*pattern || !strcmp(pattern, "*.*"))
		pattern = "*";
	snprintf(device->pattern, NAME_ROOM, "%s", pattern);
	return next_file(call, call->a2);
}

static int carry_out(struct call *call)
{
	switch (call->t1) {
	case DEVICE_OPEN:
		return open_file(call);
	case DEVICE_CLOSE:
		return close_file(call);
	case DEVICE_READ:
		return transfer(call, FROM_FILE);
	case DEVICE_WRITE:
		return transfer(call, TO_FILE);
	case DEVICE_ERASE:
		return erase_file(call);
	case DEVICE_FIRST_FILE:
		return first_file(call);
	case DEVICE_NEXT_FILE:
		return next_file(call, call->a1);
	case DEVICE_CHDIR:
		return change_folder(call);
	case DEVICE_RENAME:
		return rename_file(call);
	default:
		return refuse(call, "", "pcdrv: has no function %Xh", call->t1);
	}
}

int pcdrv_serve_device(struct call *call)
{
	const int refusal = carry_out(call);
	int err;

	if (refusal != XPLORER_ERR_FILE_REFUSED)
		return refusal;

	if (!call->cause || call->cause > LAST_SHARED_ERRNO)
		call->cause = EIO;
	err = set_field(call, FILE_ERROR, call->cause);
	if (err)
		return err;
	return refusal;
}
