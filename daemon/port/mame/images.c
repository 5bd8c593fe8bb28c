// SPDX-License-Identifier: GPL-2.0-or-later
/* The user's files. MAME gets copies of the BIOS and the firmware, so those two never change. */
#include "daemon/base/log.h"
#include "daemon/port/mame/mame.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#define CARD_SIZE KIB(128)

/* The BIOS starts a cart that has this text at either offset. */
#define SIGNATURE	       "Licensed by Sony Computer Entertainment Inc."
#define POST_BOOT_SIGNATURE_AT 0x04
#define PRE_BOOT_SIGNATURE_AT  0x84

/* The CRC-32 of the whole file; docs/reference/mame.md says where each comes from. */
#define OPENBIOS_CRC 0x15e27ce3
#define N00BROM_CRC  0xfa5eb605

/* Public images that are of no use here as they are published. */
static const struct {
	uint32_t crc;
	uint32_t offset, len;
	uint8_t value;
	const char *effect;
} changes[] = {
	/* Two faults in its pio.c keep it from ever calling a cart. */
	{ OPENBIOS_CRC, 0x7528, 4, 0x00, "this OpenBIOS now calls the cart before the boot" },
	{ OPENBIOS_CRC, 0x7548, 4, 0x00, "this OpenBIOS now calls the cart after the boot" },
	/* On a real cart its own menu stores this setting. */
	{ N00BROM_CRC, 0x105, 1, 0x02, "this n00bROM is now set up for an Xplorer" },
};

static void apply_changes(const char *path, struct mame_image *image)
{
	const uint32_t crc = crc32(0, image->bytes, image->size);

	for (size_t i = 0; i < ARRAY_SIZE(changes); i++) {
		if (changes[i].crc != crc)
			continue;
		memset(image->bytes + changes[i].offset, changes[i].value, changes[i].len);
		log_line(LOG_INFO, path, "the copy of %s", changes[i].effect);
	}
}

/* A named pipe would block a plain open() until somebody writes to it. */
static int open_file(const char *path, int flags, int *fd, off_t *size, struct fault *fault)
{
	struct stat file;

	*fd = open(path, flags | O_CLOEXEC | O_NONBLOCK);
	if (*fd < 0)
		return fail(fault, XPLORER_ERR_INVALID, "Check the path. It cannot hold a comma.",
			    "cannot open %s: %m", path);

	if (fstat(*fd, &file) || !S_ISREG(file.st_mode)) {
		close(*fd);
		return fail(fault, XPLORER_ERR_INVALID, "Check the path.", "%s is no plain file",
			    path);
	}

	*size = file.st_size;
	return 0;
}

static int read_image(const char *path, struct mame_image *image, struct fault *fault)
{
	off_t size;
	int fd, err = open_file(path, O_RDONLY, &fd, &size, fault);

	if (err)
		return err;

	if ((size_t)size > sizeof(image->bytes))
		err = fail(fault, XPLORER_ERR_INVALID, "Name the image itself, not an archive.",
			   "%s is larger than the 512 KB of a BIOS or a cart", path);
	else if (read(fd, image->bytes, size) != size)
		err = fail(fault, XPLORER_ERR_SYSTEM, "", "cannot read %s: %m", path);
	close(fd);
	if (err)
		return err;

	image->size = size;
	apply_changes(path, image);
	return 0;
}

int mame_read_bios(const char *path, struct mame_image *image, struct fault *fault)
{
	const int err = read_image(path, image, fault);

	if (err || image->size == MAME_BIOS_SIZE)
		return err;
	return fail(fault, XPLORER_ERR_INVALID,
		    "`xplorer dump bfc00000 512K FILE` copies the BIOS of a console.",
		    "%s is no PlayStation BIOS: it has %zu bytes, not 512 KB", path, image->size);
}

static bool is_signed_at(const struct mame_image *image, size_t offset)
{
	return image->size >= offset + strlen(SIGNATURE) &&
	       !memcmp(image->bytes + offset, SIGNATURE, strlen(SIGNATURE));
}

int mame_read_rom(const char *path, struct mame_image *image, struct fault *fault)
{
	const int err = read_image(path, image, fault);

	if (err)
		return err;
	if (is_signed_at(image, POST_BOOT_SIGNATURE_AT) ||
	    is_signed_at(image, PRE_BOOT_SIGNATURE_AT))
		return 0;
	return fail(fault, XPLORER_ERR_INVALID,
		    "It takes a plain dump, as `xplorer flash backup` writes it, and no .fcd file.",
		    "%s is no firmware that a PlayStation would start", path);
}

int mame_check_card(const char *path, char absolute[PATH_MAX], struct fault *fault)
{
	off_t size;
	int fd, err = open_file(path, O_RDWR, &fd, &size, fault);

	if (err)
		return err;
	close(fd);

	if (size != CARD_SIZE)
		return fail(
			fault, XPLORER_ERR_INVALID,
			"`xplorer memcard convert` converts other card files, and `memcard format` makes an empty one.",
			"%s is no raw memory card of 128 KB", path);
	if (!realpath(path, absolute))
		return fail(fault, XPLORER_ERR_SYSTEM, "", "cannot find %s: %m", path);
	return 0;
}
