// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/number.h"

#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

#include "formats/array.h"

/* In UTF-8, the full-width forms of '!' to '_' follow EFh BCh, and the rest follow EFh BDh. */
#define WIDE_LEAD	0xef
#define WIDE_FIRST_HALF 0xbc

static const struct unit {
	const char *name;
	uint32_t size;
} units[] = {
	{ "k", 1 << 10 }, { "kb", 1 << 10 }, { "kib", 1 << 10 },
	{ "m", 1 << 20 }, { "mb", 1 << 20 }, { "mib", 1 << 20 },
};

static bool is_full_width(const uint8_t *at)
{
	return at[0] == WIDE_LEAD && (at[1] | 1) == (WIDE_FIRST_HALF | 1) && at[2] > 0x7f;
}

/* Makes full-width characters ASCII, and drops each _ between two digits. */
static int simplify(const char *text, char simple[NUMBER_TEXT_SIZE])
{
	const uint8_t *at = (const uint8_t *)text;
	size_t len = 0;

	for (; *at; at++) {
		if (len == NUMBER_TEXT_SIZE - 1)
			return -EINVAL;

		if (is_full_width(at)) {
			simple[len++] = ' ' + (at[1] - WIDE_FIRST_HALF) * 0x40 + (at[2] & 0x3f);
			at += 2;
		} else if (*at != '_' || !len || !isxdigit(at[-1]) || !isxdigit(at[1])) {
			simple[len++] = *at;
		}
	}
	simple[len] = '\0';

	return 0;
}

/* strtoul() would also take blanks, a sign and a second 0x. */
static int parse_digits(const char *text, size_t len, unsigned int base, uint32_t *value)
{
	bool too_large = false;

	*value = 0;
	for (size_t i = 0; i < len; i++) {
		int digit = tolower((unsigned char)text[i]);

		if (!isxdigit(digit) || (base != 16 && !isdigit(digit)))
			return -EINVAL;
		if (isdigit(digit))
			digit -= '0';
		else
			digit = digit - 'a' + 10;
		too_large |= __builtin_mul_overflow(*value, base, value);
		too_large |= __builtin_add_overflow(*value, digit, value);
	}
	if (!len)
		return -EINVAL;

	if (too_large)
		return -ERANGE;

	return 0;
}

struct digits {
	const char *start;
	size_t len;
	unsigned int base; /* 16 behind a mark, or 0 if there is none */
};

static struct digits after_prefix(const char *text)
{
	const size_t len = strlen(text);

	if (!strncasecmp(text, "0x", 2))
		return (struct digits){ text + 2, len - 2, 16 };
	if (text[0] == '$')
		return (struct digits){ text + 1, len - 1, 16 };

	return (struct digits){ text, len, 0 };
}

static struct digits without_mark(const char *text)
{
	const struct digits digits = after_prefix(text);

	if (!digits.base && digits.len && tolower((unsigned char)text[digits.len - 1]) == 'h')
		return (struct digits){ text, digits.len - 1, 16 };

	return digits;
}

static int parse_decimal_unless_marked(struct digits digits, uint32_t *value)
{
	if (digits.base)
		return parse_digits(digits.start, digits.len, digits.base, value);
	return parse_digits(digits.start, digits.len, 10, value);
}

int number_parse_address(const char *text, uint32_t *value)
{
	char simple[NUMBER_TEXT_SIZE];
	struct digits digits;

	if (simplify(text, simple))
		return -EINVAL;

	digits = without_mark(simple);

	return parse_digits(digits.start, digits.len, 16, value);
}

/* No h here: a count may stand where a name can, and "each" is a name. */
int number_parse_count(const char *text, uint32_t *value)
{
	char simple[NUMBER_TEXT_SIZE];

	if (simplify(text, simple))
		return -EINVAL;

	return parse_decimal_unless_marked(after_prefix(simple), value);
}

/* Cuts a unit off the end of @text, with a space before it. Returns its size, or 1. */
static uint32_t cut_unit(char *text)
{
	char *name = strpbrk(text, "kKmM");

	for (size_t i = 0; name && i < ARRAY_SIZE(units); i++) {
		if (strcasecmp(name, units[i].name) != 0)
			continue;
		if (name > text && name[-1] == ' ')
			name--;
		*name = '\0';

		return units[i].size;
	}

	return 1;
}

int number_parse_length(const char *text, uint32_t *value)
{
	char simple[NUMBER_TEXT_SIZE];
	uint32_t unit;
	int err;

	if (simplify(text, simple))
		return -EINVAL;

	unit = cut_unit(simple);
	err = parse_decimal_unless_marked(without_mark(simple), value);
	if (err)
		return err;

	if (__builtin_mul_overflow(*value, unit, value))
		return -ERANGE;

	return 0;
}

int number_parse_value(const char *text, size_t size, uint32_t *value)
{
	const bool is_negative = text[0] == '-';
	const uint64_t count = UINT64_C(1) << 8 * size;
	char simple[NUMBER_TEXT_SIZE];
	int err;

	if (is_negative)
		text++;
	if (simplify(text, simple))
		return -EINVAL;

	err = parse_decimal_unless_marked(without_mark(simple), value);
	if (err)
		return err;
	if (*value >= count || (is_negative && *value > count / 2))
		return -ERANGE;

	if (is_negative)
		*value = (count - *value) % count;

	return 0;
}

size_t number_hex_size(const char *text)
{
	char simple[NUMBER_TEXT_SIZE];
	struct digits digits;

	if (simplify(text, simple))
		return 0;

	digits = without_mark(simple);
	if (!digits.base)
		return 0;
	if (digits.len <= 2)
		return 1;

	if (digits.len <= 4)
		return 2;
	return 4;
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
