/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Confirming bytes that no checksum guards, or whose address none guards, by reading them again. */
#ifndef DAEMON_CART_COMMON_REREAD_H
#define DAEMON_CART_COMMON_REREAD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct reread {
	/* Reads @len bytes into @buf. Returns 0 or a negative error. */
	int (*read)(void *context, uint8_t *buf, size_t len);
	void *context;
	uint8_t *scratch; /* room for @len bytes */
	size_t len;
	unsigned int max_reads;
	/* Whether a copy needs no second one to agree with. May be NULL. */
	bool (*is_proven)(const uint8_t *copy, size_t len);
};

/*
 * Reads until two copies in a row agree. @copy holds the first copy, which the caller has read and
 * which does not count against max_reads. Afterwards it holds the last.
 */
int reread_until_agreed(const struct reread *reread, uint8_t *copy, bool *agreed);

/* Reads until a copy equals @expected. */
int reread_until_equal(const struct reread *reread, const uint8_t *expected, bool *equal);

#endif
