/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A Net Yaroze program calls Sony's LIBPS.EXE, which the Yaroze's boot disc leaves in RAM. */
#ifndef FORMATS_PROGRAM_YAROZE_H
#define FORMATS_PROGRAM_YAROZE_H

#include "formats/program/program.h"

/* Whether the @size bytes of @code call into the library. */
bool yaroze_calls_library(const uint8_t *code, size_t size);

/* Whether a program at @address leaves the library its room. */
bool yaroze_is_user_ram(uint32_t address);

/*
 * Makes a CPE file that loads both, sets the library up, and starts @program. Returns 0 and a file
 * for the caller to free; or -EINVAL or -ENOMEM, with the reason in @error.
 */
int yaroze_link(const struct program *library, const struct program *program, uint8_t **file,
		size_t *len, struct format_error *error);

#endif
