// SPDX-License-Identifier: GPL-2.0-or-later
/* liblz4 finds the matches. Those that are worth the console's time are written out again. */
#include "daemon/cart/helper/pack.h"

#include <lz4hc.h>
#include <stdbool.h>
#include <string.h>
#include <sys/param.h>

#define MIN_MATCH  4
#define TOKEN_MAX  15
#define MATCH_COST 3 /* bytes: token and distance */

/* What unpack() in console/helper/helper.c takes for a sequence, and for a byte that it copies. */
#define SEQUENCE_NS  2600
#define BY_WORDS_NS  200
#define BY_BYTES_NS  420
#define REPEATING_NS 120

#define BOUND LZ4_COMPRESSBOUND(PACK_MAX_SIZE)

struct match {
	uint32_t at, len, distance;
};

struct packer {
	const uint8_t *bytes;
	uint8_t out[BOUND];
	uint32_t used, covered; /* of @out, and of @bytes */
	int32_t widest_gap;	/* between the two so far */
	int64_t unpack_ns;

	/* The best place to stop so far. */
	uint32_t best_used, best_covered;
	int64_t best_gain_ns;
};

static uint32_t take_length(const uint8_t **in, uint32_t len)
{
	if (len == TOKEN_MAX)
		do
			len += **in;
		while (*(*in)++ == 255);
	return len;
}

/* Moves @match on to the next one. The last sequence has none. */
static bool next_match(const uint8_t **in, const uint8_t *end, struct match *match)
{
	const uint8_t token = *(*in)++;
	const uint32_t literals = take_length(in, token >> 4);

	*in += literals;
	if (*in >= end)
		return false;

	match->at += match->len + literals;
	match->distance = (*in)[0] | (*in)[1] << 8;
	*in += 2;
	match->len = take_length(in, token & TOKEN_MAX) + MIN_MATCH;
	return true;
}

static void put_length(struct packer *p, uint32_t len)
{
	if (len < TOKEN_MAX)
		return;
	for (len -= TOKEN_MAX; len >= 255; len -= 255)
		p->out[p->used++] = 255;
	p->out[p->used++] = len;
}

static uint32_t copy_byte_ns(uint32_t distance)
{
	if (distance == 1)
		return REPEATING_NS;
	return distance < 4 ? BY_BYTES_NS : BY_WORDS_NS;
}

static void put_sequence(struct packer *p, const struct match *match)
{
	const uint32_t literals = match->at - p->covered, more = match->len - MIN_MATCH;
	const uint32_t match_ns = copy_byte_ns(match->distance);

	p->out[p->used++] = MIN(literals, TOKEN_MAX) << 4 | MIN(more, TOKEN_MAX);
	put_length(p, literals);
	memcpy(p->out + p->used, p->bytes + p->covered, literals);
	p->used += literals;
	p->out[p->used++] = match->distance;
	p->out[p->used++] = match->distance >> 8;
	put_length(p, more);

	p->covered = match->at + match->len;
	p->unpack_ns += SEQUENCE_NS + literals * BY_WORDS_NS + match->len * match_ns;
}

/* Had the gap been as wide before, the output would have overtaken the input there. */
static void consider_stopping(struct packer *p, uint32_t byte_ns)
{
	const int32_t gap = (int32_t)p->covered - (int32_t)p->used;
	const int64_t gain_ns = (int64_t)gap * byte_ns - p->unpack_ns;

	if (gap <= p->widest_gap)
		return;
	p->widest_gap = gap;

	if (gain_ns <= p->best_gain_ns)
		return;
	p->best_gain_ns = gain_ns;
	p->best_used = p->used;
	p->best_covered = p->covered;
}

uint32_t pack_block(const uint8_t *bytes, uint32_t len, uint32_t byte_ns, uint8_t *packed)
{
	struct packer p = { .bytes = bytes };
	struct match match = { 0 };
	uint8_t lz4[BOUND];
	const uint8_t *in = lz4;
	const int size = LZ4_compress_HC((const char *)bytes, (char *)lz4, len, sizeof(lz4),
					 LZ4HC_CLEVEL_DEFAULT);

	while (size > 0 && next_match(&in, lz4 + size, &match)) {
		if ((uint64_t)(match.len - MATCH_COST) * byte_ns <= SEQUENCE_NS)
			continue;
		put_sequence(&p, &match);
		consider_stopping(&p, byte_ns);
	}

	memcpy(packed, p.out, p.best_used);
	memcpy(packed + p.best_used, bytes + p.best_covered, len - p.best_covered);
	return p.best_used + len - p.best_covered;
}
