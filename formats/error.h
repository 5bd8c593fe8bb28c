/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Why a file was refused, in words for the user. */
#ifndef FORMATS_ERROR_H
#define FORMATS_ERROR_H

#include <errno.h>

struct format_error {
	char what[200]; /* the cause, in lower case and without the file's name */
	char next[200]; /* what to do about it, in whole sentences */
};

/* Fills @error, with the cause from @format. */
void format_error_set(struct format_error *error, const char *next, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/* The same, as an expression whose value is -EINVAL. */
#define format_refuse(error, next, ...) (format_error_set(error, next, __VA_ARGS__), -EINVAL)

/* Says so in @error, and has the value -ENOMEM. */
#define format_no_memory(error) (format_error_set(error, "", "out of memory"), -ENOMEM)

#endif
