/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writing a CPE file, the simplest that holds any program. */
#ifndef FORMATS_PROGRAM_CPE_H
#define FORMATS_PROGRAM_CPE_H

#include "formats/program/program.h"

/* The segments may be in any order. Returns *@len bytes for the caller to free, or NULL. */
uint8_t *cpe_build(const struct program *program, size_t *len);

#endif
