// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/output/hex.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#define ROW_BYTES 16

static const char digits[] = "0123456789abcdef";

void hex_format(char *text, const void *bytes, size_t len)
{
	for (const uint8_t *at = bytes; len--; at++) {
		*text++ = digits[*at >> 4];
		*text++ = digits[*at & 15];
	}
	*text = '\0';
}

json_t *hex_json_address(uint32_t address)
{
	return json_sprintf("%08x", address);
}

json_t *hex_json_bytes(const uint8_t *bytes, size_t len)
{
	char *text = malloc(2 * len + 1);
	json_t *string;

	if (!text)
		return NULL;

	hex_format(text, bytes, len);
	string = json_stringn_nocheck(text, 2 * len);
	free(text);

	return string;
}

json_t *hex_json_range(uint32_t address, const uint8_t *bytes, size_t len)
{
	json_t *range = json_pack("{s:o, s:I}", "address", hex_json_address(address), "length",
				  (json_int_t)len);

	if (bytes && json_object_set_new(range, "data", hex_json_bytes(bytes, len))) {
		json_decref(range);
		return NULL;
	}

	return range;
}

static void print_bytes(const uint8_t *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		if (i)
			putchar(' ');
		putchar(digits[bytes[i] >> 4]);
		putchar(digits[bytes[i] & 15]);
	}
}

void hex_print_line(const uint8_t *bytes, size_t len)
{
	print_bytes(bytes, len);
	putchar('\n');
}

void hex_print_rows(uint32_t address, const uint8_t *bytes, size_t len)
{
	for (size_t at = 0; at < len && !ferror(stdout); at += ROW_BYTES) {
		size_t count = MIN(len - at, ROW_BYTES);
		int missing = 0;

		if (at)
			missing = ROW_BYTES - count;

		printf("%08x  ", (uint32_t)(address + at));
		print_bytes(bytes + at, count);
		printf("%*s  |", 3 * missing, "");
		for (size_t i = at; i < at + count; i++) {
			if (bytes[i] >= ' ' && bytes[i] <= '~')
				putchar(bytes[i]);
			else
				putchar('.');
		}
		puts("|");
	}
}
