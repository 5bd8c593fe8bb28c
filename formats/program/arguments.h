/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef FORMATS_PROGRAM_ARGUMENTS_H
#define FORMATS_PROGRAM_ARGUMENTS_H

#include "formats/program/program.h"

#define PROGRAM_ARGUMENTS_MAX 4096

/*
 * Gives a PlayStation program a last segment, in @block, at the top of its stack. That becomes its
 * entry point, and passes argc and @argv, which ends in NULL. Returns 0, -EINVAL or -ENOMEM.
 */
int program_add_arguments(struct program *program, const char *const *argv,
			  uint8_t block[PROGRAM_ARGUMENTS_MAX], struct format_error *error);

/*
 * For a console that has refused that segment: moves it to its mirror in the program's own 2 MB.
 * Returns false if it is there already, or would cover the program.
 */
bool program_move_arguments_to_mirror(struct program *program);

#endif
