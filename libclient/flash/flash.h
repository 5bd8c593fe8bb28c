/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the flash's files share. Nothing here is exported. */
#ifndef LIBCLIENT_FLASH_FLASH_H
#define LIBCLIENT_FLASH_FLASH_H

#include "formats/flash/plan.h"
#include "libclient/cleanup.h"
#include "libclient/handle.h"

/* All of these need the lock. Its end also thaws the console. */

/* info.c */
int xp_flash_get_info(struct xplorer *xp, struct xplorer_flash_info **info);
int xp_flash_check_writable(struct xplorer *xp, const struct xplorer_flash_info *info);
struct flash_target xp_flash_get_target(const struct xplorer_flash_info *info);

/* flash.c. The first reads twice, unless a write is unfinished: half-written cells may differ. */
int xp_flash_read(struct xplorer *xp, const struct xplorer_flash_info *info, uint8_t *buf);
/* Returns XPLORER_ERR_FLASH_DIFFERS unless the flash begins with @image. */
int xp_flash_compare(struct xplorer *xp, const uint8_t *image, size_t len);
int xp_refuse_image(struct xplorer *xp, const struct format_error *why);

#endif
