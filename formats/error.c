// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/error.h"

#include <stdarg.h>
#include <stdio.h>

void format_error_set(struct format_error *error, const char *next, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(error->what, sizeof(error->what), format, args);
	va_end(args);
	snprintf(error->next, sizeof(error->next), "%s", next);
}
