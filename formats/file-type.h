/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Names the files that get mistaken for a program, a card or a firmware image. */
#ifndef FORMATS_FILE_TYPE_H
#define FORMATS_FILE_TYPE_H

#include <stddef.h>
#include <stdint.h>

#include "formats/error.h"

/* What @file looks like, such as "a zip archive", or NULL. */
const char *file_type_name(const uint8_t *file, size_t len);

/* Says in @error what @file looks like instead, and returns -EINVAL. */
int file_type_refuse_as_program(const uint8_t *file, size_t len, struct format_error *error);

#endif
