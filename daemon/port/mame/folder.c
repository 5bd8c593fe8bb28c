// SPDX-License-Identifier: GPL-2.0-or-later
/* The private folder from which MAME reads its ROMs and our scripts, when it starts. */
#include "daemon/port/mame/mame.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define OPEN_FOLDERS 4

extern const char mame_cable_script[], mame_cart_script[], mame_flash_script[];

static int write_bytes(int fd, const void *bytes, size_t size)
{
	const ssize_t written = write(fd, bytes, size);

	if (written < 0)
		return -errno;
	if ((size_t)written < size)
		return -ENOSPC;
	return 0;
}

/* With NULL for @bytes the file holds zeros. */
static int write_file(int folder, const char *name, const void *bytes, size_t size)
{
	const int fd = openat(folder, name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
	int err = 0;

	if (fd < 0)
		return -errno;

	if (bytes)
		err = write_bytes(fd, bytes, size);
	else if (ftruncate(fd, size))
		err = -errno;
	close(fd);
	return err;
}

static int write_own_files(int folder, const struct mame_config *config)
{
	const struct {
		const char *name;
		const void *bytes;
		size_t size;
	} files[] = {
		{ "bios.bin", config->bios.bytes, config->bios.size },
		{ "firmware.bin", config->rom.bytes, config->rom.size },
		{ "cable.lua", mame_cable_script, strlen(mame_cable_script) },
		{ "cart.lua", mame_cart_script, strlen(mame_cart_script) },
		{ "flash.lua", mame_flash_script, strlen(mame_flash_script) },
	};
	int err = 0;

	for (size_t i = 0; !err && i < ARRAY_SIZE(files); i++)
		err = write_file(folder, files[i].name, files[i].bytes, files[i].size);
	return err;
}

/*
 * @line is a row of `mame -listroms`: a name and a size. MAME only warns of a wrong checksum. So
 * the user's BIOS stands in for each of Sony's, and zeros for the CD controller's ROMs, which never
 * run.
 */
static int write_rom(int folder, const char *line)
{
	const size_t len = strcspn(line, " /");
	char name[NAME_MAX + 1];
	const unsigned long size = strtoul(line + len, NULL, 10);

	if (!size || size > MAME_BIOS_SIZE)
		return 0;

	snprintf(name, sizeof(name), MAME_MACHINE "/%.*s", (int)len, line);
	if (size != MAME_BIOS_SIZE)
		return write_file(folder, name, NULL, size);
	if (linkat(folder, "bios.bin", folder, name, 0) && errno != EEXIST)
		return -errno;
	return 0;
}

static int write_roms(int folder, FILE *list)
{
	char line[256];
	int err = 0;

	if (mkdirat(folder, MAME_MACHINE, 0700))
		return -errno;

	while (!err && fgets(line, sizeof(line), list))
		err = write_rom(folder, line);
	return err;
}

static int fill(const char *path, const struct mame_config *config, FILE *roms)
{
	const int folder = open(path, O_PATH | O_CLOEXEC);
	int err;

	if (folder < 0)
		return -errno;

	err = write_own_files(folder, config);
	if (!err)
		err = write_roms(folder, roms);
	close(folder);
	return err;
}

int mame_make_folder(const struct mame_config *config, FILE *roms, char folder[PATH_MAX],
		     struct fault *fault)
{
	static const char hint[] = "Set TMPDIR to a folder that has room.";
	const char *parent = getenv("TMPDIR");
	int err;

	if (!parent || *parent != '/')
		parent = P_tmpdir;

	snprintf(folder, PATH_MAX, "%s/xplorer-mame.XXXXXX", parent);
	if (!mkdtemp(folder))
		return fail(fault, XPLORER_ERR_NO_PORT, hint, "cannot make a folder in %s: %m",
			    parent);

	err = fill(folder, config, roms);
	if (!err)
		return 0;

	mame_remove_folder(folder);
	errno = -err;
	return fail(fault, XPLORER_ERR_NO_PORT, hint, "cannot write MAME's files in %s: %m",
		    parent);
}

static int remove_entry(const char *path, const struct stat *file __always_unused,
			int type __always_unused, struct FTW *place __always_unused)
{
	return remove(path);
}

void mame_remove_folder(const char *folder)
{
	nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}
