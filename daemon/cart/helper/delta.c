// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An edit shifts all that follows it, and adds the same few numbers to every jump and address that
 * points across it. So the encoder keeps one distance for as long as it fits, and a few addends.
 *
 * It changes its copy of the RAM word by word as the patcher will, so a source that has been
 * overwritten is never taken for its old value.
 */
#include "daemon/cart/helper/delta.h"
#include "console/helper/hash.h"
#include "daemon/cart/psx/psx.h"
#include "formats/bytes.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define RAM_WORDS ((int32_t)(PSX_RAM_SIZE / 4))

/* The index finds where so many words in a row stood in the last program. */
#define KEY_WORDS  4
#define INDEX_BITS 18

/* A distance is judged by so many words, and replaced only by one that fits so many more. */
#define JUDGED_WORDS 32
#define MIN_GAIN     3

/* An addend is set only if it comes again within so many words. */
#define ADDEND_REACH 256

#define ORDER_SAMPLE_WORDS 8

struct registers {
	uint32_t addends[PATCH_ADDENDS]; /* the first stays 0 */
	uint32_t last_use[PATCH_ADDENDS], uses;
	int32_t distance;
};

/* Places and distances count words from here on. */
struct delta {
	uint32_t words[RAM_WORDS];
	bool known[RAM_WORDS];
	int32_t known_end;
	int32_t index[1 << INDEX_BITS];
	struct registers registers;
};

struct encoder {
	struct delta *delta;
	const struct delta_chunk *chunk;
	int32_t place, step;

	struct delta_cell *cell;
	bool overflowed;
	uint32_t copies;      /* words that no operation has copied yet */
	uint8_t *literals_op; /* the last operation, if it is of that kind */
};

struct delta *delta_new(void)
{
	return calloc(1, sizeof(struct delta));
}

void delta_free(struct delta *delta)
{
	free(delta);
}

void delta_note(struct delta *delta, uint32_t offset, const uint8_t *bytes, uint32_t len)
{
	for (uint32_t at = offset - offset % 4; at < offset + len; at += 4) {
		const bool whole = bytes && at >= offset && at + 4 <= offset + len;

		delta->known[at / 4] = whole;
		if (!whole)
			continue;
		delta->words[at / 4] = bytes_le32(bytes + (at - offset));
		delta->known_end = MAX(delta->known_end, (int32_t)(at / 4 + 1));
	}
}

bool delta_recall(const struct delta *delta, uint32_t offset, uint8_t *bytes, uint32_t len)
{
	for (uint32_t at = 0; at < len; at += 4) {
		if (!delta->known[(offset + at) / 4])
			return false;
		bytes_put_le(bytes + at, 4, delta->words[(offset + at) / 4]);
	}
	return true;
}

uint32_t delta_known_len(const struct delta *delta, uint32_t offset, uint32_t most)
{
	uint32_t len = 0;

	while (len + 4 <= most && delta->known[(offset + len) / 4])
		len += 4;
	return len;
}

static uint32_t slot_of(const uint32_t *key)
{
	uint32_t hash = 0;

	for (int i = 0; i < KEY_WORDS; i++)
		hash = (hash + key[i]) * HASH_FACTOR;
	return hash >> (32 - INDEX_BITS);
}

/* Slots that are not filled anew point anywhere, which is harmless: every find is compared. */
bool delta_begin(struct delta *delta)
{
	for (int32_t place = 0; place + KEY_WORDS <= delta->known_end; place++)
		if (delta->known[place])
			delta->index[slot_of(delta->words + place)] = place;

	delta->registers = (struct registers){ 0 };
	return delta->known_end > 0;
}

static bool is_inside(const struct delta_chunk *chunk, int32_t place)
{
	return (uint32_t)place - chunk->offset / 4 < chunk->len / 4;
}

static uint32_t new_word(const struct delta_chunk *chunk, int32_t place)
{
	return bytes_le32(chunk->bytes + (4 * (uint32_t)place - chunk->offset));
}

/* What has to be added to the source to make the word at @place. Returns false if it is unknown. */
static bool find_difference(const struct delta *delta, const struct delta_chunk *chunk,
			    int32_t place, int32_t distance, uint32_t *difference)
{
	const int32_t source = place + distance;

	if (source < 0 || source >= RAM_WORDS || !delta->known[source])
		return false;

	*difference = new_word(chunk, place) - delta->words[source];
	return true;
}

static bool is_equal(const struct delta *delta, const struct delta_chunk *chunk, int32_t place,
		     int32_t distance)
{
	uint32_t difference;

	return find_difference(delta, chunk, place, distance, &difference) && !difference;
}

static bool key_is_at(const struct delta *delta, const struct delta_chunk *chunk, int32_t first,
		      int32_t distance)
{
	for (int i = 0; i < KEY_WORDS; i++)
		if (!is_equal(delta, chunk, first + i, distance))
			return false;
	return true;
}

/* How far away the KEY_WORDS from @first on stand. Returns false if they are not found. */
static bool look_up(const struct delta *delta, const struct delta_chunk *chunk, int32_t first,
		    int32_t *distance)
{
	uint32_t key[KEY_WORDS];

	if (!is_inside(chunk, first) || !is_inside(chunk, first + KEY_WORDS - 1))
		return false;

	*distance = 0;
	if (key_is_at(delta, chunk, first, 0))
		return true;

	for (int i = 0; i < KEY_WORDS; i++)
		key[i] = new_word(chunk, first + i);
	*distance = delta->index[slot_of(key)] - first;
	return key_is_at(delta, chunk, first, *distance);
}

/* Jumps and addresses that have changed hide most keys in code, so one in eight is much. */
bool delta_has_source(const struct delta *delta, const struct delta_chunk *chunk, uint32_t at,
		      uint32_t below)
{
	const int32_t first = (int32_t)((chunk->offset + at) / 4);
	int32_t distance, found = 0;

	for (int32_t i = 0; i < PATCH_CELL_WORDS; i += KEY_WORDS)
		if (look_up(delta, chunk, first + i, &distance))
			found += distance > -(int32_t)(below / 4);
	return found >= PATCH_CELL_WORDS / KEY_WORDS / 8;
}

/* Only sources inside the chunk are in danger, so only those count. */
void delta_choose_order(const struct delta *delta, struct delta_chunk *chunk)
{
	int32_t distance, from_below = 0, from_above = 0;

	for (int32_t place = (int32_t)(chunk->offset / 4); is_inside(chunk, place);
	     place += ORDER_SAMPLE_WORDS) {
		if (!look_up(delta, chunk, place, &distance) || !is_inside(chunk, place + distance))
			continue;
		from_below += distance < 0;
		from_above += distance > 0;
	}
	chunk->downwards = from_below > from_above;
}

static void put_bytes(struct encoder *e, uint32_t size, uint32_t value)
{
	struct delta_cell *cell = e->cell;

	if (cell->len + size > sizeof(cell->script)) {
		e->overflowed = true;
		return;
	}
	bytes_put_le(cell->script + cell->len, size, value);
	cell->len += size;
}

static void put_operation(struct encoder *e, uint32_t kind, uint32_t number)
{
	put_bytes(e, 1, kind << PATCH_KIND_SHIFT | number);
	e->literals_op = NULL;
}

/* The pending copies, and then one word plus the addend. */
static void put_addition(struct encoder *e, uint32_t addend)
{
	if (e->copies > PATCH_MAX_NUMBER) {
		put_operation(e, PATCH_LONG_COPY, e->copies / PATCH_LONG_WORDS - 1);
		e->copies %= PATCH_LONG_WORDS;
	}
	put_operation(e, addend, e->copies);
	e->copies = 0;
}

static void put_copies(struct encoder *e)
{
	if (!e->copies)
		return;

	if (e->copies % PATCH_LONG_WORDS) {
		e->copies--;
		put_addition(e, 0);
	} else {
		put_operation(e, PATCH_LONG_COPY, e->copies / PATCH_LONG_WORDS - 1);
		e->copies = 0;
	}
}

static void put_literal(struct encoder *e, uint32_t word)
{
	put_copies(e);
	if (e->literals_op && (*e->literals_op & PATCH_MAX_NUMBER) < PATCH_MAX_NUMBER) {
		(*e->literals_op)++;
	} else {
		put_operation(e, PATCH_LITERALS, 0);
		e->literals_op = e->cell->script + e->cell->len - 1;
	}
	put_bytes(e, 4, word);
}

/* Returns which addend has the value @difference, or PATCH_ADDENDS. */
static uint32_t find_addend(const struct registers *registers, uint32_t difference)
{
	uint32_t i = 0;

	while (i < PATCH_ADDENDS && registers->addends[i] != difference)
		i++;
	return i;
}

/* How many of the next words the present addends make from @distance. */
static int count_fits(const struct encoder *e, int32_t distance)
{
	int32_t place = e->place;
	uint32_t difference;
	int fits = 0;

	for (int i = 0; i < JUDGED_WORDS && is_inside(e->chunk, place); i++, place += e->step)
		if (find_difference(e->delta, e->chunk, place, distance, &difference))
			fits += find_addend(&e->delta->registers, difference) < PATCH_ADDENDS;
	return fits;
}

/* Returns false if no other distance is clearly better here. */
static bool change_distance(struct encoder *e)
{
	struct registers *registers = &e->delta->registers;
	int32_t first = e->place, distance;

	if (e->step < 0)
		first -= KEY_WORDS - 1;
	if (!look_up(e->delta, e->chunk, first, &distance) ||
	    count_fits(e, distance) < count_fits(e, registers->distance) + MIN_GAIN)
		return false;

	put_copies(e);
	put_operation(e, PATCH_SET, PATCH_DISTANCE);
	put_bytes(e, 4, 4 * distance);
	registers->distance = distance;
	return true;
}

static bool comes_again(const struct encoder *e, uint32_t difference)
{
	const int32_t distance = e->delta->registers.distance;
	int32_t place = e->place + e->step;
	uint32_t other;

	if (count_fits(e, distance) < MIN_GAIN)
		return false;

	for (int i = 0; i < ADDEND_REACH && is_inside(e->chunk, place); i++, place += e->step)
		if (find_difference(e->delta, e->chunk, place, distance, &other) &&
		    other == difference)
			return true;
	return false;
}

/* Replaces the addend that has rested longest, and returns which that is. */
static uint32_t set_addend(struct encoder *e, uint32_t difference)
{
	struct registers *registers = &e->delta->registers;
	uint32_t oldest = 1;

	for (uint32_t i = 2; i < PATCH_ADDENDS; i++)
		if (registers->last_use[i] < registers->last_use[oldest])
			oldest = i;

	put_operation(e, PATCH_SET, oldest);
	put_bytes(e, 4, difference);
	registers->addends[oldest] = difference;
	return oldest;
}

static void use_addend(struct encoder *e, uint32_t addend)
{
	struct registers *registers = &e->delta->registers;

	if (!addend) {
		e->copies++;
		return;
	}
	put_addition(e, addend);
	registers->last_use[addend] = ++registers->uses;
}

static void encode_word(struct encoder *e)
{
	const struct registers *registers = &e->delta->registers;
	uint32_t difference = 0;
	const bool has_source =
		find_difference(e->delta, e->chunk, e->place, registers->distance, &difference);
	const uint32_t addend = find_addend(registers, difference);

	if (has_source && addend < PATCH_ADDENDS)
		use_addend(e, addend);
	else if (change_distance(e))
		use_addend(e, 0);
	else if (has_source && comes_again(e, difference))
		use_addend(e, set_addend(e, difference));
	else
		put_literal(e, new_word(e->chunk, e->place));
}

static void encode_cell(struct encoder *e)
{
	struct delta *delta = e->delta;
	struct hash hash = HASH_START;

	memcpy(e->cell->registers, delta->registers.addends, sizeof(delta->registers.addends));
	e->cell->registers[PATCH_DISTANCE] = 4 * delta->registers.distance;
	e->cell->len = 0;

	for (int i = 0; i < PATCH_CELL_WORDS && !e->overflowed; i++, e->place += e->step) {
		encode_word(e);
		delta->words[e->place] = new_word(e->chunk, e->place);
		delta->known[e->place] = true;
		hash = hash_add(hash, delta->words[e->place]);
	}

	put_copies(e);
	put_bytes(e, 4, hash.mixed);
	put_bytes(e, 4, hash.low);
}

bool delta_encode(struct delta *delta, const struct delta_chunk *chunk, uint32_t at,
		  struct delta_cell *cell)
{
	const int32_t first = (int32_t)((chunk->offset + at) / 4);
	struct encoder e = { delta, chunk, first, 1, .cell = cell };
	const struct registers registers = delta->registers;
	uint32_t words[PATCH_CELL_WORDS];
	bool known[PATCH_CELL_WORDS];

	if (chunk->downwards) {
		e.place += PATCH_CELL_WORDS - 1;
		e.step = -1;
	}
	memcpy(words, delta->words + first, sizeof(words));
	memcpy(known, delta->known + first, sizeof(known));

	encode_cell(&e);
	if (!e.overflowed)
		return true;

	memcpy(delta->words + first, words, sizeof(words));
	memcpy(delta->known + first, known, sizeof(known));
	delta->registers = registers;
	return false;
}
