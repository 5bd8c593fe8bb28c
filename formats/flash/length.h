/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whether a firmware image was cut short, by what its own bytes tell of its length. */
#ifndef FORMATS_FLASH_LENGTH_H
#define FORMATS_FLASH_LENGTH_H

#include <stddef.h>
#include <stdint.h>

#include "formats/error.h"

/*
 * Takes any plain bytes. Returns -EINVAL with @error filled in if they are provably cut short.
 * A result of 0 proves nothing: many a firmware does not tell its length.
 */
int flash_image_check_whole(const uint8_t *image, size_t len, struct format_error *error);

#endif
