/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Files that get mistaken for PlayStation programs. */
#ifndef FORMATS_FOREIGN_H
#define FORMATS_FOREIGN_H

#include <stddef.h>
#include <stdint.h>

#include "formats/error.h"

/* Says in @error what @file looks like instead, and returns -EINVAL. */
int foreign_refuse(const uint8_t *file, size_t len, struct format_error *error);

#endif
