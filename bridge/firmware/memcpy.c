// SPDX-License-Identifier: GPL-2.0-or-later
/* Newlib's memcpy() for this core goes byte by byte, and each byte of USB is copied four times. */
#include <stdint.h>
#include <string.h>

struct __attribute__((may_alias)) block {
	uint32_t words[4];
};

typedef uint32_t __attribute__((may_alias)) word;

void *memcpy(void *restrict to, const void *restrict from, size_t len)
{
	const uint8_t *in = from;
	uint8_t *out = to;

	if (((uintptr_t)to | (uintptr_t)from) % sizeof(word) == 0) {
		for (; len >= sizeof(struct block); len -= sizeof(struct block)) {
			*(struct block *)out = *(const struct block *)in;
			out += sizeof(struct block);
			in += sizeof(struct block);
		}
		for (; len >= sizeof(word); len -= sizeof(word)) {
			*(word *)out = *(const word *)in;
			out += sizeof(word);
			in += sizeof(word);
		}
	}

	while (len--)
		*out++ = *in++;
	return to;
}
