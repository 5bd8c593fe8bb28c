// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/output/printable.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/*
 * Returns the length of the UTF-8 character at @text, or 0 if there is none. mbrtowc() would need
 * a UTF-8 locale, and JSON is UTF-8 in every locale.
 */
static size_t decode(const unsigned char *text, uint32_t *code)
{
	static const uint32_t smallest[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	size_t len = 2;

	*code = text[0];
	if (text[0] < 0x80)
		return 1;
	if (text[0] < 0xc0 || text[0] > 0xf7)
		return 0;

	if (text[0] >= 0xf0)
		len = 4;
	else if (text[0] >= 0xe0)
		len = 3;

	*code &= 0x7f >> len;
	for (size_t i = 1; i < len; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (text[i] & 0x3f);
	}
	if (*code < smallest[len] || *code > 0x10ffff || (*code >= 0xd800 && *code <= 0xdfff))
		return 0;

	return len;
}

/* C0 and C1, and what breaks a line or turns the direction of writing. */
static bool is_control(uint32_t code)
{
	return code < 0x20 || (code >= 0x7f && code <= 0x9f) ||
	       (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
}

static void escape(FILE *out, const char *text, bool keep_controls)
{
	const unsigned char *at = (const unsigned char *)text;

	while (*at) {
		uint32_t code;
		size_t len = decode(at, &code);

		if (len && (keep_controls || !is_control(code))) {
			fwrite(at, 1, len, out);
			at += len;
		} else {
			fprintf(out, "\\x%02x", *at++);
		}
	}
}

void text_print(FILE *out, const char *text)
{
	escape(out, text, false);
}

void text_print_line(FILE *out, const char *prefix, const char *text)
{
	fputs(prefix, out);
	text_print(out, text);
	fputc('\n', out);
}

static char *escaped(const char *text, bool keep_controls)
{
	char *copy = NULL;
	size_t len;
	FILE *out;

	out = open_memstream(&copy, &len);
	if (!out)
		return NULL;

	escape(out, text, keep_controls);
	if (!fclose(out))
		return copy;
	free(copy);

	return NULL;
}

char *text_printable(const char *text)
{
	return escaped(text, false);
}

json_t *text_json(const char *text)
{
	char *valid = escaped(text, true);
	json_t *string = NULL;

	if (valid)
		string = json_string(valid);

	free(valid);

	return string;
}

json_t *text_json_or_null(const char *text)
{
	if (!text)
		return json_null();
	return text_json(text);
}
