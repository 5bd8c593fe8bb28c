// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/log.h"

#include <stdarg.h>
#include <stdio.h>

static int threshold = LOG_NOTICE;

void log_set_threshold(int priority)
{
	threshold = priority;
}

void log_line(int priority, const char *port, const char *format, ...)
{
	char text[768];
	va_list args;

	if (priority > threshold)
		return;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	fprintf(stderr, "xplorerd: %s%s%s\n", port ? port : "", port ? ": " : "", text);
}
