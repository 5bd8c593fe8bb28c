// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/number.h"

#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

/* strtoul() would also take blanks, a sign and a second 0x. */
static int parse_digits(const char *text, size_t len, unsigned int base, uint32_t *value)
{
	bool too_large = false;

	*value = 0;
	for (size_t i = 0; i < len; i++) {
		int digit = tolower((unsigned char)text[i]);

		if (base == 16 ? !isxdigit(digit) : !isdigit(digit))
			return -EINVAL;
		digit = isdigit(digit) ? digit - '0' : digit - 'a' + 10;
		too_large |= __builtin_mul_overflow(*value, base, value);
		too_large |= __builtin_add_overflow(*value, digit, value);
	}
	if (!len)
		return -EINVAL;

	if (too_large)
		return -ERANGE;

	return 0;
}

static bool starts_with_0x(const char *text)
{
	return !strncasecmp(text, "0x", 2);
}

static int last_letter(const char *text, size_t len)
{
	if (len)
		return tolower((unsigned char)text[len - 1]);

	return 0;
}

int number_parse_address(const char *text, uint32_t *value)
{
	size_t len = strlen(text);

	if (starts_with_0x(text))
		return parse_digits(text + 2, len - 2, 16, value);
	if (text[0] == '$')
		return parse_digits(text + 1, len - 1, 16, value);

	return parse_digits(text, last_letter(text, len) == 'h' ? len - 1 : len, 16, value);
}

static int parse_count(const char *text, size_t len, uint32_t *value)
{
	if (starts_with_0x(text))
		return parse_digits(text + 2, len - 2, 16, value);

	return parse_digits(text, len, 10, value);
}

int number_parse_count(const char *text, uint32_t *value)
{
	return parse_count(text, strlen(text), value);
}

int number_parse_length(const char *text, uint32_t *value)
{
	size_t len = strlen(text);
	int unit = last_letter(text, len);
	int err;

	if (unit != 'k' && unit != 'm')
		return parse_count(text, len, value);

	err = parse_count(text, len - 1, value);
	if (err)
		return err;

	if (__builtin_mul_overflow(*value, unit == 'k' ? 1 << 10 : 1 << 20, value))
		return -ERANGE;

	return 0;
}

int number_parse_bytes(const char *text, uint8_t *bytes, size_t *len)
{
	static const char separators[] = " \t\r\n:,";
	uint32_t byte;

	*len = 0;
	for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
		if (parse_digits(text, 2, 16, &byte))
			return -EINVAL;
		bytes[(*len)++] = byte;
		text += 2;
	}

	if (!*len)
		return -EINVAL;

	return 0;
}
