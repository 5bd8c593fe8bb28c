// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The LZW of an Xplorer FX's database. Codes have 14 bits, high bit first, and none clears the
 * table. zlib has no LZW, and the libraries for GIF and compress(1) know only codes that grow.
 */
#include <stdlib.h>

#include "formats/cheat/list/reader.h"

#define CODE_BITS  14
#define FIRST_CODE 0x100
#define END_CODE   0x3fff

/* Every string of the table has been written before, so it is kept as a place in the output. */
struct string {
	uint32_t start, len;
};

static unsigned int code_at(const uint8_t *packed, size_t bit)
{
	unsigned int code = 0;

	for (size_t i = bit; i < bit + CODE_BITS; i++)
		code = code << 1 | (packed[i / 8] >> (7 - i % 8) & 1);

	return code;
}

static int expand(const uint8_t *packed, size_t packed_len, uint8_t *out, uint32_t len,
		  struct string *table)
{
	unsigned int next = FIRST_CODE;
	uint32_t at = 0;

	for (size_t bit = 0; bit + CODE_BITS <= 8 * packed_len; bit += CODE_BITS) {
		const unsigned int code = code_at(packed, bit);
		uint32_t count = 1;

		if (code == END_CODE && at == len)
			return 0;
		if (code == END_CODE || code >= next)
			return -EINVAL;
		if (code >= FIRST_CODE)
			count = table[code].len;
		if (count > len - at)
			return -EINVAL;

		/* Byte by byte: the newest string ends with its own first byte. */
		for (uint32_t i = 0; i < count; i++) {
			if (code < FIRST_CODE)
				out[at + i] = code;
			else
				out[at + i] = out[table[code].start + i];
		}
		if (next < END_CODE)
			table[next++] = (struct string){ at, count + 1 };
		at += count;
	}

	return -EINVAL;
}

int lzw_unpack(const uint8_t *packed, size_t packed_len, uint8_t *out, uint32_t len)
{
	struct string *table = calloc(END_CODE, sizeof(*table));
	int err;

	if (!table)
		return -ENOMEM;

	err = expand(packed, packed_len, out, len, table);
	free(table);

	return err;
}
