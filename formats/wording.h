/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The parts of a message that depend on a number or a condition. */
#ifndef FORMATS_WORDING_H
#define FORMATS_WORDING_H

#include <stdbool.h>
#include <stdint.h>

/* @text, or the empty string unless @condition holds. */
static inline const char *text_if(bool condition, const char *text)
{
	if (condition)
		return text;
	return "";
}

/* @text, or @fallback if that is NULL. */
static inline const char *text_or(const char *text, const char *fallback)
{
	if (text)
		return text;
	return fallback;
}

/* What a noun ends in when there are @count of it. */
static inline const char *plural_s(uint64_t count)
{
	return text_if(count != 1, "s");
}

#endif
