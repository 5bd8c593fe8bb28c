// SPDX-License-Identifier: LGPL-2.1-or-later
/* Which reads fetch a search's hits at the least cost. */
#include <sys/param.h>

#include "formats/search/search.h"

/* Starting a read takes as long as moving this many bytes. */
#define READ_COST 64

/* The helper is worth starting where exact reads would cost this many bytes. */
#define HELPER_COST 32768
/* It skips unchanged blocks by their checksums, so one read may span a gap of this size. */
#define HELPER_GAP 16384

/* Moves *@next past the hits that are at most @gap apart. Returns what exact reads would cost. */
static uint32_t skip_close_hits(const struct search *search, uint32_t *next, uint32_t gap)
{
	uint32_t cost = READ_COST;

	for (++*next; *next < search->hit_count; ++*next) {
		const uint32_t distance = search->hits[*next] - search->hits[*next - 1];

		if (distance > gap)
			break;
		cost += MIN(distance, READ_COST);
	}

	return cost;
}

struct search_span search_next_span(const struct search *search, const struct search_filter *filter,
				    uint32_t *next, bool helper)
{
	const uint32_t width = MAX(search->size, filter->len);
	const uint32_t first = *next;
	struct search_span span = { .offset = search->hits[first] };

	if (helper)
		span.sparse = skip_close_hits(search, next, HELPER_GAP) >= HELPER_COST;
	if (!span.sparse) {
		*next = first;
		skip_close_hits(search, next, READ_COST);
	}
	span.len = MIN(search->hits[*next - 1] + width, search->len) - span.offset;

	return span;
}
