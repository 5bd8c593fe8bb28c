/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Looking at a file's bytes, whatever their alignment and the host's byte order. */
#ifndef FORMATS_BYTES_H
#define FORMATS_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* The little-endian number in @size bytes, 4 at most. */
static inline uint32_t bytes_le(const uint8_t *bytes, size_t size)
{
	uint32_t value = 0;

	while (size--)
		value = value << 8 | bytes[size];

	return value;
}

static inline uint32_t bytes_le32(const uint8_t *bytes)
{
	return bytes_le(bytes, 4);
}

static inline void bytes_put_le(uint8_t *bytes, size_t size, uint32_t value)
{
	for (size_t i = 0; i < size; i++)
		bytes[i] = value >> 8 * i;
}

/* The same two for big-endian numbers. */
static inline uint32_t bytes_be(const uint8_t *bytes, size_t size)
{
	uint32_t value = 0;

	for (size_t i = 0; i < size; i++)
		value = value << 8 | bytes[i];

	return value;
}

static inline void bytes_put_be(uint8_t *bytes, size_t size, uint32_t value)
{
	while (size--) {
		bytes[size] = value;
		value >>= 8;
	}
}

/* The largest number that @size bytes hold, 4 at most. */
static inline uint32_t size_mask(uint32_t size)
{
	if (size < 4)
		return (UINT32_C(1) << 8 * size) - 1;

	return UINT32_MAX;
}

/* Whether the @len bytes of @file have the string @magic at @offset. */
static inline bool bytes_match(const uint8_t *file, size_t len, size_t offset, const char *magic)
{
	size_t size = strlen(magic);

	return offset <= len && size <= len - offset && !memcmp(file + offset, magic, size);
}

static inline bool bytes_are_all(const uint8_t *bytes, size_t len, uint8_t value)
{
	return !len || (bytes[0] == value && !memcmp(bytes, bytes + 1, len - 1));
}

#endif
