// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/base/fault.h"

#include <stdarg.h>
#include <stdio.h>

static __attribute__((format(printf, 3, 0))) void fill(struct fault *fault, const char *next,
						       const char *format, va_list args)
{
	struct fault made;

	/* The arguments may be the old texts. */
	vsnprintf(made.what, sizeof(made.what), format, args);
	snprintf(made.next, sizeof(made.next), "%s", next);
	*fault = made;
}

void fault_set(struct fault *fault, const char *next, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fill(fault, next, format, args);
	va_end(args);
}

bool finding(struct findings *findings, const char *check, enum xplorer_verdict verdict,
	     const char *cure, const char *format, ...)
{
	struct fault words;
	va_list args;

	va_start(args, format);
	fill(&words, cure, format, args);
	va_end(args);

	findings->add(findings, check, verdict, words.what, words.next);
	return verdict != XPLORER_VERDICT_FAULT;
}
