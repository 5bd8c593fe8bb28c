// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/common/line.h"
#include "daemon/base/util.h"

#include <inttypes.h>

/* After so many bytes without an error, the earlier ones are taken for a passing fault. */
#define QUIET_BYTES KIB(256)

void line_count(struct cart *cart, uint32_t bytes)
{
	struct cart_line *line = &cart->line;

	line->bytes += bytes;
	line->clean_bytes += bytes;
	if (line->retries != cart->retries)
		line->clean_bytes = 0;
	line->retries = cart->retries;
}

uint64_t line_clean_bytes(const struct cart *cart)
{
	if (cart->line.retries != cart->retries)
		return 0;
	return cart->line.clean_bytes;
}

bool line_is_noisy(const struct cart *cart)
{
	return cart->retries && line_clean_bytes(cart) < QUIET_BYTES;
}

int line_try(struct cart *cart, uint32_t address, uint32_t bytes, bool *clean)
{
	const uint32_t retries = cart->retries;
	uint8_t buf[KIB(2)];
	int err;

	line_count(cart, 0);
	while (cart->retries == retries && line_clean_bytes(cart) < bytes) {
		err = cart_read_by(cart, cart->ops->read, address, buf, sizeof(buf));
		if (err)
			return err;
		line_count(cart, sizeof(buf));
	}

	*clean = cart->retries == retries;
	return 0;
}

/* A chunk crosses the cable twice in its turn, so it is half of what the driver would move. */
uint32_t line_chunk_size(const struct cart *cart)
{
	const uint32_t most = cart->ops->chunk_size / 2;

	if (!cart->line.chunk_size)
		return most;
	return MIN(cart->line.chunk_size, most);
}

void line_adapt(struct cart *cart, uint32_t len, bool had_errors)
{
	uint32_t size = line_chunk_size(cart) + len / 4;

	if (had_errors)
		size = MAX(len / 2, LINE_MIN_CHUNK);

	/* Whole words, so that no variable is split between two chunks. */
	cart->line.chunk_size = size - size % sizeof(uint32_t);
}

void line_diagnose(const struct cart *cart, struct findings *findings)
{
	const uint64_t bytes = cart->line.bytes;

	if (!cart->retries)
		found_ok(findings, "errors", "none since the daemon's start, in %" PRIu64 " bytes",
			 bytes);
	else
		found_note(
			findings, "errors",
			"A reset or a pulled cable counts too. If the number keeps rising, use a shorter, shielded cable.",
			"%u since the daemon's start, in %" PRIu64 " bytes: %.3g for each MB",
			cart->retries, bytes,
			(double)cart->retries * MIB(1) / (double)MAX(bytes, cart->retries));
}
