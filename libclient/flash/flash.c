// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading the cart's flash, and comparing it with an image. */
#include "libclient/flash/flash.h"

#include "formats/flash/firmware.h"
#include "formats/wording.h"

#include <stdio.h>
#include <stdlib.h>

/* The daemon reads whole cells. */
#define CELL_SIZE 2048

int xp_refuse_image(struct xplorer *xp, const struct format_error *why)
{
	return xp_fail(xp, XPLORER_ERR_BAD_FILE, why->next, "%s", why->what);
}

/* @buf holds what is expected, and only the cells with another CRC cross the cable. */
static int read_changes(struct xplorer *xp, uint8_t *buf, size_t len)
{
	struct message m;
	size_t piece;
	int err;

	for (size_t at = 0; at < len; at += piece) {
		err = xp_advance(xp, at, len);
		if (err)
			return err;

		piece = MIN(len - at, PIECE_SIZE);
		m = (struct message){
			MESSAGE_FLASH_READ,
			.word = { [FLASH_READ_OFFSET] = at, [FLASH_READ_LENGTH] = piece },
			.bytes = buf + at,
			.len = piece,
		};
		err = xp_ask_bytes(xp, &m, buf + at, piece);
		if (err)
			return err;
	}
	return xp_advance(xp, len, len);
}

static bool are_settings(const struct flash_firmware *firmware, size_t first, size_t last)
{
	return first >= firmware->settings_at &&
	       last < firmware->settings_at + firmware->settings_len;
}

static int check_equal(struct xplorer *xp, const uint8_t *seen, const uint8_t *image, size_t len)
{
	const char *hint = "`xplorer flash write --dry-run` shows the pages that differ.";
	size_t count = 0, first = 0, last = 0;
	struct flash_firmware firmware;
	char explanation[200] = "";

	for (size_t i = 0; i < len; i++) {
		if (seen[i] == image[i])
			continue;
		if (!count)
			first = i;
		last = i;
		count++;
	}
	if (!count)
		return 0;

	flash_firmware_identify(image, len, &firmware);
	if (are_settings(&firmware, first, last)) {
		snprintf(explanation, sizeof(explanation),
			 "; all lie in %05Xh-%05Xh, where the firmware keeps its settings",
			 firmware.settings_at, firmware.settings_at + firmware.settings_len - 1);
		hint = "The firmware itself is the image's. It rewrites that range in normal use.";
	}

	return xp_fail(
		xp, XPLORER_ERR_FLASH_DIFFERS, hint,
		"the flash differs in %zu byte%s, first at offset %05zXh: it has %02Xh, not %02Xh%s",
		count, plural_s(count), first, seen[first], image[first], explanation);
}

int xp_flash_compare(struct xplorer *xp, const uint8_t *image, size_t len)
{
	const size_t cells = (len + CELL_SIZE - 1) / CELL_SIZE;
	uint8_t *seen = calloc(cells, CELL_SIZE);
	int err;

	if (!seen)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	memcpy(seen, image, len);
	err = read_changes(xp, seen, cells * CELL_SIZE);
	if (!err)
		err = check_equal(xp, seen, image, len);
	free(seen);
	return err;
}

int xp_flash_read(struct xplorer *xp, const struct xplorer_flash_info *info, uint8_t *buf)
{
	const size_t size = xplorer_flash_info_get_size(info);
	char difference[sizeof(xp->message)];
	int err;

	/* Much of a cart is blank, and a CRC proves that sooner than a copy. */
	memset(buf, 0xff, size);
	err = read_changes(xp, buf, size);
	if (err || xplorer_flash_info_is_unfinished(info))
		return err;

	err = xp_flash_compare(xp, buf, size);
	if (err != XPLORER_ERR_FLASH_DIFFERS)
		return err;

	memcpy(difference, xp->message, sizeof(difference));
	return xp_fail(xp, XPLORER_ERR_DAMAGED,
		       "Switch the console off, clean the cart's contacts, and seat it firmly.",
		       "on a second reading %s", difference);
}

static int read_all(struct xplorer *xp, void *buf, size_t room, size_t *size)
{
	struct xplorer_flash_info *info;
	int err = xp_flash_get_info(xp, &info);

	if (err)
		return err;

	*size = xplorer_flash_info_get_size(info);
	if (!buf || room < *size)
		err = xp_fail(xp, XPLORER_ERR_INVALID, "", "the flash needs a buffer of %zu bytes",
			      *size);
	else
		err = xp_flash_read(xp, info, buf);
	xplorer_flash_info_free(info);
	return err;
}

int xplorer_flash_read(struct xplorer *xp, void *buf, size_t size)
{
	size_t flash_size;
	int err = xplorer_lock(xp);

	if (err)
		return err;

	err = read_all(xp, buf, size, &flash_size);
	xp_unlock_quietly(xp);
	if (err)
		return err;
	return flash_size;
}

static int verify(struct xplorer *xp, const uint8_t *image, size_t len)
{
	struct xplorer_flash_info *info;
	struct format_error why;
	int err = xp_flash_get_info(xp, &info);

	if (err)
		return err;

	err = flash_image_check_size(image, len, xplorer_flash_info_get_size(info), &why);
	xplorer_flash_info_free(info);
	if (err)
		return xp_refuse_image(xp, &why);
	return xp_flash_compare(xp, image, len);
}

int xplorer_flash_verify(struct xplorer *xp, const void *file, size_t len)
{
	struct format_error why;
	uint8_t *image;
	int err;

	if (flash_image_check_size(file, len, FLASH_MAX_SIZE, &why))
		return xp_refuse_image(xp, &why);

	image = malloc(len);
	if (!image)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	memcpy(image, file, len);
	flash_image_make_plain(image, len);
	err = xplorer_lock(xp);
	if (!err) {
		err = verify(xp, image, len);
		xp_unlock_quietly(xp);
	}
	free(image);
	return err;
}
