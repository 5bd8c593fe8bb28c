// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/support/program.h"

#include "formats/bytes.h"
#include "tests/support/test.h"

/*
 * Of 100 words of code, so many are jumps, and so many begin a pair that loads an address. The
 * other words are random, so that nothing but the last program can help.
 */
#define JUMPS_PERCENT	 7
#define PAIRS_PERCENT	 5
#define POINTERS_PERCENT 2 /* of the data */

#define JAL   0x0c000000
#define LUI   0x3c020000
#define ADDIU 0x24420000

/* Unmasks the vertical blank, turns interrupts on, and branches to itself. */
static const uint32_t loop[MADE_PROGRAM_LOOP / 4] = { 0x3c081f80, 0x24090001, 0xad091074,
						      0x24090401, 0x40896000, 0x1000ffff };

static uint32_t random_word(uint32_t *seed)
{
	const uint32_t high = next_random(seed) >> 8;

	return high << 16 | next_random(seed) >> 8;
}

/* The address, after the edit, of one of the @count words from @first on. */
static uint32_t pick_target(const struct made_program *program, uint32_t *seed, uint32_t first,
			    uint32_t count)
{
	uint32_t place = first + next_random(seed) % count;

	if (place >= program->edit_at)
		place += program->inserted;
	return program->address + 4 * place;
}

static void link_words(const struct made_program *program, uint32_t *words)
{
	const uint32_t half = program->words / 2;
	uint32_t seed = program->seed, at, kind, target;

	memcpy(words, loop, sizeof(loop));
	for (at = ARRAY_SIZE(loop); at < program->words; at++) {
		kind = next_random(&seed) % 100;
		if (at >= half && kind < POINTERS_PERCENT) {
			words[at] = pick_target(program, &seed, 0, program->words);
		} else if (at < half && kind < JUMPS_PERCENT) {
			words[at] = JAL | pick_target(program, &seed, 0, half) % 0x10000000 / 4;
		} else if (at < half && kind < JUMPS_PERCENT + PAIRS_PERCENT) {
			target = pick_target(program, &seed, half, half);
			words[at++] = LUI | (target + 0x8000) >> 16;
			words[at] = ADDIU | (target & 0xffff);
		} else {
			words[at] = random_word(&seed);
		}
	}
}

uint32_t make_linked_program(const struct made_program *program, uint8_t *bytes)
{
	const uint32_t count = program->words + program->inserted;
	const uint32_t edit_end = program->edit_at + MAX(program->inserted, 0);
	uint32_t *words = calloc(program->words, sizeof(*words));
	uint32_t seed = ~program->seed, word;

	expect(words, "no memory");
	link_words(program, words);

	for (uint32_t at = 0; at < count; at++) {
		if (at < program->edit_at)
			word = words[at];
		else if (at < edit_end)
			word = random_word(&seed);
		else
			word = words[at - program->inserted];
		bytes_put_le(bytes + (size_t)4 * at, 4, word);
	}

	free(words);
	return 4 * count;
}

void fill_like_code(uint8_t *bytes, uint32_t len, uint32_t seed)
{
	uint8_t common[32][4];
	uint32_t choice;

	fill_random(bytes, len, seed);
	fill_random(common, sizeof(common), ~seed);
	for (uint32_t at = 0; at + 4 <= len; at += 4) {
		choice = next_random(&seed) % (8 * ARRAY_SIZE(common));
		if (choice < 6 * ARRAY_SIZE(common))
			memcpy(bytes + at, common[choice % ARRAY_SIZE(common)], 4);
		else if (choice < 7 * ARRAY_SIZE(common))
			memcpy(bytes + at + 1, common[choice % ARRAY_SIZE(common)] + 1, 3);
	}
}
