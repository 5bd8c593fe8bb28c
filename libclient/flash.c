// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading the cart's flash, and comparing it with an image. */
#include "libclient/flash.h"

#include <stdlib.h>

/* The daemon reads whole cells. */
#define CELL_SIZE 2048

/* The unlock also lets the console go. Its own failure would hide what has happened. */
int xp_flash_leave(struct xplorer *xp, int err)
{
	char message[sizeof(xp->message)], hint[sizeof(xp->hint)];

	memcpy(message, xp->message, sizeof(message));
	memcpy(hint, xp->hint, sizeof(hint));
	xplorer_unlock(xp);
	return xp_fail(xp, err, hint, "%s", message);
}

int xp_refuse_image(struct xplorer *xp, const struct format_error *why)
{
	return xp_fail(xp, XPLORER_ERR_BAD_FILE, why->next, "%s", why->what);
}

/* With @changed, @buf holds what is expected, and only cells with another CRC cross the cable. */
static int read_once(struct xplorer *xp, uint8_t *buf, size_t len, bool changed)
{
	int err = xp_advance(xp, 0, len);
	struct message m;
	size_t piece;

	for (size_t at = 0; !err && at < len; at += piece) {
		piece = len - at < PIECE_SIZE ? len - at : PIECE_SIZE;
		m = (struct message){
			MESSAGE_FLASH_READ, { at, piece }, buf + at, changed ? piece : 0
		};
		err = xp_ask_piece(xp, &m, buf + at, piece) ?: xp_advance(xp, at + piece, len);
	}
	return err;
}

static int tell_difference(struct xplorer *xp, const uint8_t *seen, const uint8_t *image,
			   size_t len)
{
	size_t count = 0, first = 0;

	for (size_t i = len; i--;) {
		count += seen[i] != image[i];
		first = seen[i] != image[i] ? i : first;
	}
	if (!count)
		return 0;

	return xp_fail(
		xp, XPLORER_ERR_FLASH_DIFFERS,
		"`xplorer flash write --dry-run` shows the pages that differ.",
		"the flash differs in %zu byte%s, first at offset %05zXh: it has %02Xh, not %02Xh",
		count, count == 1 ? "" : "s", first, seen[first], image[first]);
}

int xp_flash_compare(struct xplorer *xp, const uint8_t *image, size_t len)
{
	const size_t cells = (len + CELL_SIZE - 1) / CELL_SIZE;
	uint8_t *seen = calloc(cells, CELL_SIZE);
	int err;

	if (!seen)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	err = read_once(xp, memcpy(seen, image, len), cells * CELL_SIZE, true)
		      ?: tell_difference(xp, seen, image, len);
	free(seen);
	return err;
}

int xp_flash_read(struct xplorer *xp, const struct xplorer_flash_info *info, uint8_t *buf)
{
	const size_t size = xplorer_flash_info_get_size(info);
	char difference[sizeof(xp->message)];
	int err;

	/* Much of a cart is blank, and a CRC proves that sooner than a copy. */
	err = read_once(xp, memset(buf, 0xff, size), size, true);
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

static int read_all(struct xplorer *xp, void *buf, size_t room)
{
	struct xplorer_flash_info *info;
	int ret = xp_flash_get_info(xp, &info);
	size_t size;

	if (ret)
		return ret;

	size = xplorer_flash_info_get_size(info);
	if (!buf || room < size)
		ret = xp_fail(xp, XPLORER_ERR_INVALID, "", "the flash needs a buffer of %zu bytes",
			      size);
	else
		ret = xp_flash_read(xp, info, buf) ?: (int)size;
	xplorer_flash_info_free(info);
	return ret;
}

int xplorer_flash_read(struct xplorer *xp, void *buf, size_t size)
{
	return xplorer_lock(xp) ?: xp_flash_leave(xp, read_all(xp, buf, size));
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
	return err ? xp_refuse_image(xp, &why) : xp_flash_compare(xp, image, len);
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

	flash_image_make_plain(memcpy(image, file, len), len);
	err = xplorer_lock(xp) ?: xp_flash_leave(xp, verify(xp, image, len));
	free(image);
	return err;
}
