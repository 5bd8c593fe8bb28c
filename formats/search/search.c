// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The file, whose numbers are le32:
 *
 *	"XPLRFIND", version, size of a value, address, length, number of steps
 *	the image
 *	each step: test, operand, number of patches; a bit for each hit before it, set if it stayed;
 *		the patches: an offset, and the PATCH_SIZE bytes that the image had there before
 *	the CRC-32 of all that
 */
#include "formats/search/search.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <zlib.h>

#include "formats/bytes.h"

#define VERSION	    1
#define HEADER_SIZE 28
#define STEP_SIZE   12
#define CRC_SIZE    4

#define PATCH_SIZE  32
#define PATCH_ENTRY (4 + PATCH_SIZE)

/* A read of its own costs as much as so many bytes. */
#define READ_COST 64
/* From this cost on the helper pays, whose checksums make a gap cheap up to that size. */
#define HELPER_COST 32768
#define HELPER_GAP  16384

#define HINT_START "`xplorer search start` begins a new one."

static uint8_t *put(uint8_t *at, uint32_t value)
{
	bytes_put_le(at, 4, value);
	return at + 4;
}

static void hit_all(struct search *search)
{
	search->hit_count = search->len / search->size;
	for (uint32_t i = 0; i < search->hit_count; i++)
		search->hits[i] = i * search->size;
}

int search_begin(struct search *search, uint32_t size, uint32_t address, uint32_t len)
{
	*search = (struct search){ size, address, len, .image = calloc(len + PATCH_SIZE, 1),
				   .hits = calloc(len / size, sizeof(*search->hits)) };
	if (!search->image || !search->hits)
		return -ENOMEM;

	hit_all(search);

	return 0;
}

void search_free(struct search *search)
{
	free(search->image);
	free(search->steps);
	free(search->hits);
	*search = (struct search){ 0 };
}

uint32_t search_value(const struct search *search, uint32_t index)
{
	return bytes_le(search->image + search->hits[index], search->size);
}

/* Applies the stored step at @at to the hits. Returns its length, or 0 if it is not whole. */
static size_t replay_step(struct search *search, size_t at)
{
	const size_t bits_len = howmany(search->hit_count, 8), left = search->steps_len - at;
	const uint8_t *bits;
	uint32_t patches, kept = 0;

	if (left < STEP_SIZE + bits_len)
		return 0;

	bits = search->steps + at + STEP_SIZE;
	patches = bytes_le32(bits - 4);
	if (patches > (left - STEP_SIZE - bits_len) / PATCH_ENTRY)
		return 0;
	for (uint32_t i = 0; i < patches; i++)
		if (bytes_le32(bits + bits_len + (size_t)i * PATCH_ENTRY) >= search->len)
			return 0;

	for (uint32_t i = 0; i < search->hit_count; i++)
		if (isset(bits, i))
			search->hits[kept++] = search->hits[i];
	search->hit_count = kept;

	return STEP_SIZE + bits_len + (size_t)patches * PATCH_ENTRY;
}

/* Returns where the steps end, or SIZE_MAX. */
static size_t replay(struct search *search)
{
	size_t at = 0;

	hit_all(search);
	for (uint32_t step = 0; step < search->step_count; step++) {
		const size_t len = replay_step(search, at);

		if (!len)
			return SIZE_MAX;
		at += len;
	}

	return at;
}

static int damaged(struct format_error *error)
{
	return format_refuse(error, HINT_START, "the stored search is damaged");
}

int search_load(struct search *search, const uint8_t *file, size_t len, struct format_error *error)
{
	uint32_t size, image_len;

	*search = (struct search){ 0 };
	if (!bytes_match(file, len, 0, SEARCH_MAGIC))
		return format_refuse(error, "Give --file the name of one.",
				     "it is no stored search");
	if (len >= 12 && bytes_le32(file + 8) != VERSION)
		return format_refuse(error, "Update xplorer. Or else: " HINT_START,
				     "the stored search has version %u, and %d is known",
				     bytes_le32(file + 8), VERSION);
	if (len < HEADER_SIZE + CRC_SIZE)
		return damaged(error);

	len -= CRC_SIZE;
	size = bytes_le32(file + 12);
	image_len = bytes_le32(file + 20);
	if (crc32_z(0, file, len) != bytes_le32(file + len) ||
	    (size != 1 && size != 2 && size != 4) || !image_len || image_len % size ||
	    image_len > MIN(SEARCH_MAX_LEN, len - HEADER_SIZE) ||
	    bytes_le32(file + 24) > SEARCH_MAX_STEPS)
		return damaged(error);

	if (search_begin(search, size, bytes_le32(file + 16), image_len))
		return -ENOMEM;
	search->step_count = bytes_le32(file + 24);
	search->steps_len = len - HEADER_SIZE - image_len;
	search->steps = malloc(search->steps_len + 1);
	if (!search->steps)
		return -ENOMEM;

	memcpy(search->image, file + HEADER_SIZE, image_len);
	memcpy(search->steps, file + HEADER_SIZE + image_len, search->steps_len);

	return replay(search) == search->steps_len ? 0 : damaged(error);
}

uint8_t *search_save(const struct search *search, size_t *len)
{
	const uint32_t header[] = { VERSION, search->size, search->address, search->len,
				    search->step_count };
	uint8_t *file, *at;

	*len = HEADER_SIZE + search->len + search->steps_len + CRC_SIZE;
	file = malloc(*len);
	if (!file)
		return NULL;

	at = mempcpy(file, SEARCH_MAGIC, strlen(SEARCH_MAGIC));
	for (size_t i = 0; i < sizeof(header) / sizeof(*header); i++)
		at = put(at, header[i]);
	at = mempcpy(at, search->image, search->len);
	if (search->steps_len)
		at = mempcpy(at, search->steps, search->steps_len);
	put(at, crc32_z(0, file, at - file));

	return file;
}

static bool passes(enum search_test test, uint32_t operand, uint32_t old, uint32_t new,
		   uint32_t size)
{
	switch (test) {
	case SEARCH_UNCHANGED:
		return new == old;
	case SEARCH_CHANGED:
		return new != old;
	case SEARCH_RISEN:
		return new > old;
	case SEARCH_FALLEN:
		return new < old;
	case SEARCH_EQUAL:
		return new == operand;
	case SEARCH_GREATER:
		return new > operand;
	case SEARCH_LESS:
		return new < operand;
	default:
		return !((new - old - operand) << (32 - 8 * size));
	}
}

int search_narrow(struct search *search, const uint8_t *fresh, enum search_test test,
		  uint32_t operand, struct format_error *error)
{
	const size_t bits_len = howmany(search->hit_count, 8);
	const size_t most = STEP_SIZE + bits_len + howmany(search->len, PATCH_SIZE) * PATCH_ENTRY;
	uint8_t *steps, *bits, *at;

	if (search->step_count == SEARCH_MAX_STEPS ||
	    HEADER_SIZE + search->len + search->steps_len + most + CRC_SIZE > SEARCH_MAX_FILE)
		return format_refuse(error, "Undo some. Or else: " HINT_START,
				     "the limit of a search is %d steps and %u MB",
				     SEARCH_MAX_STEPS, SEARCH_MAX_FILE >> 20);

	steps = realloc(search->steps, search->steps_len + most);
	if (!steps)
		return -ENOMEM;
	search->steps = steps;

	bits = memset(steps + search->steps_len + STEP_SIZE, 0, bits_len);
	for (uint32_t i = 0; i < search->hit_count; i++)
		if (passes(test, operand, search_value(search, i),
			   bytes_le(fresh + search->hits[i], search->size), search->size))
			setbit(bits, i);

	at = bits + bits_len;
	for (uint32_t offset = 0; offset < search->len; offset += PATCH_SIZE) {
		uint8_t *old = search->image + offset;

		if (memcmp(old, fresh + offset, MIN(PATCH_SIZE, search->len - offset)) != 0)
			at = mempcpy(put(at, offset), old, PATCH_SIZE);
	}
	put(put(put(bits - STEP_SIZE, test), operand), (at - bits - bits_len) / PATCH_ENTRY);
	memcpy(search->image, fresh, search->len);

	search->step_count++;
	search->steps_len = at - steps;
	replay_step(search, bits - STEP_SIZE - steps);

	return 0;
}

int search_undo(struct search *search, struct format_error *error)
{
	size_t start;

	if (!search->step_count)
		return format_refuse(error, HINT_START, "the search has no step to undo");

	search->step_count--;
	start = replay(search);
	for (size_t at = start + STEP_SIZE + howmany(search->hit_count, 8); at < search->steps_len;
	     at += PATCH_ENTRY)
		memcpy(search->image + bytes_le32(search->steps + at), search->steps + at + 4,
		       PATCH_SIZE);
	search->steps_len = start;

	return 0;
}

/* Moves *@next behind the hits that are at most @gap apart. Returns what exact reads would cost. */
static uint32_t take_run(const struct search *search, uint32_t *next, uint32_t gap)
{
	const uint32_t *hits = search->hits;
	uint32_t cost = READ_COST;

	while (++*next < search->hit_count && hits[*next] - hits[*next - 1] <= gap)
		cost += MIN(hits[*next] - hits[*next - 1], READ_COST);

	return cost;
}

struct search_span search_next_span(const struct search *search, uint32_t *next, bool helper)
{
	const uint32_t first = *next, offset = search->hits[first];
	const bool sparse = helper && take_run(search, next, HELPER_GAP) >= HELPER_COST;

	if (!sparse) {
		*next = first;
		take_run(search, next, READ_COST);
	}

	return (struct search_span){ offset, search->hits[*next - 1] + search->size - offset,
				     sparse };
}
