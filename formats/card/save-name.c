// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/card/save-name.h"

#include <ctype.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/card/file.h"

#define DIGITS "0123456789"
#define LOWER  "abcdefghijklmnopqrstuvwxyz"

/* The region, and the disc's number. A PocketStation program has P for the dash. */
#define PRODUCT_CODE "B[AEI][A-Z][A-Z][A-Z][A-Z][-_P][0-9][0-9][0-9][0-9][0-9]*"

/* What people and file managers add, and games seldom use. */
#define UNUSUAL " .()[]"

#define SUFFIX_MAX 4

/* A dot may be part of a save's name, which is nearly always in capitals. */
static bool is_suffix(const char *dot)
{
	const size_t len = strlen(dot + 1);
	enum card_format_id format;

	if (card_format_of_path(dot, &format) || !strcasecmp(dot, ".bin") ||
	    !strcasecmp(dot, ".sav"))
		return true;

	return len <= SUFFIX_MAX && strspn(dot + 1, LOWER DIGITS) == len && strpbrk(dot, LOWER);
}

static void cut_suffixes(char *text)
{
	for (char *dot; (dot = strrchr(text, '.')) && is_suffix(dot);)
		*dot = '\0';
}

/* A second file of one name gets " (2)". */
static void cut_copy_number(char *text)
{
	char *space = strrchr(text, ' ');

	if (space && space[1] == '(' && !strcmp(space + 2 + strspn(space + 2, DIGITS), ")"))
		*space = '\0';
}

static void unescape(char *text)
{
	char *out = text;

	for (; *text; text++) {
		if (*text == '%' && isxdigit((unsigned char)text[1]) &&
		    isxdigit((unsigned char)text[2])) {
			const char digits[] = { text[1], text[2], '\0' };

			*out++ = strtoul(digits, NULL, 16);
			text += 2;
		} else {
			*out++ = *text;
		}
	}
	*out = '\0';
}

static const char *find_product_code(const char *text)
{
	for (const char *at = text; *at; at++)
		if (!fnmatch(PRODUCT_CODE, at, 0))
			return at;

	return NULL;
}

enum save_name_trust save_name_from_file(const char *file_name, char name[SAVE_NAME_MAX + 1])
{
	char text[NAME_MAX + 1];
	const char *code, *found;
	bool is_sure;

	snprintf(text, sizeof(text), "%s", file_name);
	cut_suffixes(text);
	cut_copy_number(text);

	/* Before the escapes go: an escaped space or dot is there on purpose. */
	code = find_product_code(text);
	is_sure = code && !strpbrk(code, UNUSUAL);

	unescape(text);
	code = find_product_code(text);
	found = text;
	if (code)
		found = code;
	if (!*found || strlen(found) > SAVE_NAME_MAX) {
		memcpy(name, "?", sizeof("?"));
		return SAVE_NAME_UNKNOWN;
	}
	memcpy(name, found, strlen(found) + 1);

	if (is_sure)
		return SAVE_NAME_SURE;
	return SAVE_NAME_DOUBTFUL;
}

void save_name_to_file(const char *name, char *stem)
{
	for (const char *at = name; *at; at++) {
		const unsigned char byte = *at;

		if ((byte < 0x80 && isalnum(byte)) || byte == '_' || (byte == '-' && at > name))
			*stem++ = byte;
		else
			stem += snprintf(stem, sizeof("%XX"), "%%%02X", byte);
	}
	*stem = '\0';
}
