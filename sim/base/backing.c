// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/base/backing.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/machine.h"

/* Two keys may name the same device or pipe, such as /dev/null. */
static bool is_one_file(const char *first, const char *second)
{
	struct stat a, b;

	if (stat(first, &a) || stat(second, &b))
		return *first && !strcmp(first, second);
	return S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

int sim_backing_check_apart(const struct sim_spec *spec, char *why, size_t why_size)
{
	const struct {
		const char *key, *path;
	} files[] = {
		{ "card1", spec->cards[0] },
		{ "card2", spec->cards[1] },
		{ "flash", spec->flash },
		{ "rom", spec->rom },
		{ "screen", spec->screen },
		{ "memory", spec->memory },
		{ "stats", spec->stats },
		{ "save", spec->save },
		{ "pak", spec->pak },
		{ "backup_ram", spec->backup_ram },
		{ "cart_saves", spec->cart_saves },
	};

	for (size_t later = 1; later < SIM_COUNT(files); later++) {
		for (size_t i = 0; i < later; i++) {
			if (!is_one_file(files[i].path, files[later].path))
				continue;
			snprintf(why, why_size, "%s and %s are the same file; give each its own",
				 files[i].key, files[later].key);
			return -1;
		}
	}
	return 0;
}

static int read_whole(int fd, const struct sim_backing *backing, bool *is_empty, char *why,
		      size_t why_size)
{
	struct stat file;

	if (fstat(fd, &file) || !S_ISREG(file.st_mode)) {
		snprintf(why, why_size, "%s: %s is not a plain file", backing->key, backing->path);
		return -1;
	}
	if (file.st_size && (size_t)file.st_size != backing->size) {
		snprintf(why, why_size,
			 "%s takes a raw image of %zu bytes or an empty file, but %s has %lld",
			 backing->key, backing->size, backing->path, (long long)file.st_size);
		return -1;
	}
	if (read(fd, backing->bytes, file.st_size) != file.st_size) {
		snprintf(why, why_size, "%s: cannot read %s", backing->key, backing->path);
		return -1;
	}

	*is_empty = !file.st_size;
	return 0;
}

int sim_backing_load(const struct sim_backing *backing, bool *is_empty, char *why, size_t why_size)
{
	char absolute[PATH_MAX];
	int fd = -1, err;

	if (realpath(backing->path, absolute))
		fd = open(absolute, O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	if (fd < 0) {
		const char *hint = "";

		if (errno == ENOENT)
			hint = "; make an empty file first, which is then filled";
		snprintf(why, why_size, "%s: cannot open %s to read and write: %s%s", backing->key,
			 backing->path, strerror(errno), hint);
		return -1;
	}
	err = read_whole(fd, backing, is_empty, why, why_size);
	close(fd);
	snprintf(backing->path, PATH_MAX, "%s", absolute);
	return err;
}

/* Returns 0, or a negative errno. */
static int write_at(const char *path, const uint8_t *bytes, size_t size, size_t offset)
{
	const int fd = open(path, O_WRONLY | O_CLOEXEC);
	ssize_t written;
	int err = 0;

	if (fd < 0)
		return -errno;

	written = pwrite(fd, bytes, size, offset);
	if (written < 0)
		err = -errno;
	else if ((size_t)written != size)
		err = -ENOSPC;

	close(fd);
	return err;
}

void sim_backing_store(struct sim *sim, const char *path, const uint8_t *bytes, size_t offset,
		       size_t size)
{
	char *const failure = sim->store.write_failure;
	int err;

	if (!*path)
		return;

	err = write_at(path, bytes + offset, size, offset);
	if (err && !*failure)
		snprintf(failure, sizeof(sim->store.write_failure), "cannot write %.256s: %s", path,
			 strerror(-err));
}
