// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * LZ77 by whole words, in the sequences of console/helper/protocol.h. Formats by bytes, LZ4 among
 * them, pack tighter, but the console takes longer to unpack them than that saves on the cable.
 */
#include "daemon/cart/helper/pack.h"
#include "console/helper/protocol.h"
#include "formats/bytes.h"

#include <string.h>
#include <sys/param.h>

#define MAX_WORDS (PACK_MAX_SIZE / 4)
#define MIN_MATCH 2 /* a sequence costs a word */

#define HASH_BITS   13
#define MAX_LOOKUPS 32

/* What words_unpack() takes for a sequence, and for a word that it copies or repeats. */
#define SEQUENCE_NS 800
#define COPY_NS	    355
#define REPEAT_NS   120

_Static_assert(MAX_WORDS <= 1 << (32 - HELPER_DISTANCE_SHIFT), "a distance must fit its field");

struct match {
	uint32_t len, distance;
};

/* Every position and length here counts words. */
struct packer {
	uint32_t words[MAX_WORDS], count;

	/*
	 * Chains of the positions where a pair of words has the same hash. Each is stored plus 1.
	 */
	uint16_t latest[1 << HASH_BITS], earlier[MAX_WORDS];
	uint32_t indexed;

	uint32_t out[MAX_WORDS + MAX_WORDS / HELPER_MAX_LITERALS];
	uint32_t used, covered; /* of @out, and of @words */
	int32_t widest_gap;	/* between the two so far */
	int64_t unpack_ns;

	/* The best place to stop so far. */
	uint32_t best_used, best_covered;
	int64_t best_gain_ns, best_unpack_ns;
};

static uint16_t *chain_of(struct packer *p, uint32_t at)
{
	const uint32_t hash = (p->words[at] * 0x9e3779b1 + p->words[at + 1]) * 0x85ebca6b;

	return &p->latest[hash >> (32 - HASH_BITS)];
}

static struct match longest_match(struct packer *p, uint32_t at)
{
	const uint32_t max = MIN(p->count - at, HELPER_MAX_MATCH);
	struct match best = { 0 };
	uint32_t next, from, len;

	if (max < MIN_MATCH)
		return best;

	for (; p->indexed < at; p->indexed++) {
		p->earlier[p->indexed] = *chain_of(p, p->indexed);
		*chain_of(p, p->indexed) = p->indexed + 1;
	}

	next = *chain_of(p, at);
	for (int lookups = 0; next && lookups < MAX_LOOKUPS && best.len < max; lookups++) {
		from = next - 1;
		next = p->earlier[from];

		len = 0;
		while (len < max && p->words[from + len] == p->words[at + len])
			len++;
		if (len > best.len)
			best = (struct match){ len, at - from };
	}
	return best;
}

static void put_sequence(struct packer *p, uint32_t literals, struct match match)
{
	p->out[p->used++] = literals | match.len << HELPER_MATCH_SHIFT |
			    match.distance << HELPER_DISTANCE_SHIFT;
	memcpy(p->out + p->used, p->words + p->covered, sizeof(*p->out) * literals);
	p->used += literals;
	p->covered += literals + match.len;

	p->unpack_ns += SEQUENCE_NS + (int64_t)literals * COPY_NS;
	if (match.distance == 1)
		p->unpack_ns += (int64_t)match.len * REPEAT_NS;
	else
		p->unpack_ns += (int64_t)match.len * COPY_NS;
}

static void put_match(struct packer *p, uint32_t at, struct match match)
{
	while (at - p->covered > HELPER_MAX_LITERALS)
		put_sequence(p, HELPER_MAX_LITERALS, (struct match){ 0 });
	put_sequence(p, at - p->covered, match);
}

/* Had the gap been as wide before, the output would have overtaken the input there. */
static void consider_stopping(struct packer *p, uint32_t byte_ns)
{
	const int32_t gap = (int32_t)p->covered - (int32_t)p->used;
	const int64_t gain_ns = (int64_t)gap * 4 * byte_ns - p->unpack_ns;

	if (gap <= p->widest_gap)
		return;
	p->widest_gap = gap;

	if (gain_ns <= p->best_gain_ns)
		return;
	p->best_gain_ns = gain_ns;
	p->best_unpack_ns = p->unpack_ns;
	p->best_used = p->used;
	p->best_covered = p->covered;
}

static void find_sequences(struct packer *p, uint32_t byte_ns)
{
	struct match match;
	uint32_t at = 0;

	while (at < p->count) {
		match = longest_match(p, at);
		if (match.len < MIN_MATCH || longest_match(p, at + 1).len > match.len + 1) {
			at++;
			continue;
		}

		put_match(p, at, match);
		consider_stopping(p, byte_ns);
		at += match.len;
	}
}

void pack_block(const uint8_t *bytes, uint32_t len, uint32_t byte_ns, struct packed *packed)
{
	struct packer p = { .count = len / 4 };
	size_t front, rest;

	for (size_t i = 0; i < p.count; i++)
		p.words[i] = bytes_le32(bytes + 4 * i);
	find_sequences(&p, byte_ns);

	for (size_t i = 0; i < p.best_used; i++)
		bytes_put_le(packed->bytes + 4 * i, 4, p.out[i]);
	front = sizeof(*p.out) * p.best_used;
	rest = len - 4 * p.best_covered;
	memcpy(packed->bytes + front, bytes + len - rest, rest);

	packed->len = front + rest;
	packed->unpack_ns = p.best_unpack_ns;
}
