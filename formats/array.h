/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef FORMATS_ARRAY_H
#define FORMATS_ARRAY_H

#include <stdint.h>
#include <stdlib.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

/*
 * Makes room for one more item in the array @at, and returns its new address. Without memory it
 * returns NULL, and the array stays as it was.
 */
static inline void *array_make_room(void *at, size_t item_size, uint32_t count, uint32_t *room)
{
	uint32_t more = 1;

	if (count)
		more = 2 * count;

	if (count < *room)
		return at;

	at = reallocarray(at, more, item_size);
	if (at)
		*room = more;

	return at;
}

#endif
