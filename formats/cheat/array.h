/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef FORMATS_CHEAT_ARRAY_H
#define FORMATS_CHEAT_ARRAY_H

#include <stdint.h>
#include <stdlib.h>

/*
 * The array @at of @count items, where it is now that it has room for one more. Without memory it
 * stays as it was, and the result is NULL.
 */
static inline void *array_make_room(void *at, size_t item_size, uint32_t count, uint32_t *room)
{
	const uint32_t more = count ? 2 * count : 1;

	if (count < *room)
		return at;

	at = reallocarray(at, more, item_size);
	if (at)
		*room = more;

	return at;
}

#endif
