// SPDX-License-Identifier: GPL-2.0-or-later
/* Random programs against a model of RAM. The seeds are fixed, so that a failure repeats. */
#include <elf.h>
#include <stdlib.h>
#include <string.h>

#include "tests/formats/promises.h"
#include "tests/formats/samples.h"

#define ROUNDS 300
#define WINDOW 1024

/* A byte of the model is its value, or one of these. */
#define UNTOUCHED (-1)
#define CLEARED	  (-2)

static unsigned short generator[3];
static int model[WINDOW];

static uint32_t below(uint32_t limit)
{
	return nrand48(generator) % limit;
}

static void start_round(int round)
{
	memcpy(generator, (unsigned short[]){ 0x5850, round, 0 }, sizeof(generator));
	for (size_t i = 0; i < WINDOW; i++)
		model[i] = UNTOUCHED;
}

static uint32_t any_alias(uint32_t offset)
{
	static const uint32_t windows[] = { 0x00010000, 0x80010000, 0xa0010000 };

	return windows[below(ARRAY_SIZE(windows))] + offset;
}

static void model_load(uint32_t offset, const uint8_t *data, uint32_t size)
{
	for (uint32_t i = 0; i < size; i++)
		if (model[offset + i] != CLEARED)
			model[offset + i] = data ? data[i] : CLEARED;
}

static struct sample *random_cpe(void)
{
	struct sample *cpe = sample_cpe(TEXT);

	model_load(0, sample_cpe_load(cpe, TEXT, 4), 4);
	for (uint32_t chunks = below(60); chunks; chunks--) {
		uint32_t offset = below(WINDOW - 64), size = below(64);

		model_load(offset, sample_cpe_load(cpe, any_alias(offset), size), size);
	}

	return sample_cpe_end(cpe);
}

static struct sample *random_elf(void)
{
	struct sample *elf = sample_elf(TEXT);

	sample_put_pattern(elf, ELF_BODY, 256);
	sample_elf_segment(elf, PT_LOAD, ELF_BODY, TEXT, 4, 4);
	model_load(0, elf->bytes + ELF_BODY, 4);
	for (uint32_t segments = below(20); segments; segments--) {
		uint32_t offset = 4 + below(WINDOW - 132), from = ELF_BODY + below(192);
		uint32_t size = below(64), bss = below(64);

		sample_elf_segment(elf, PT_LOAD, from, any_alias(offset), size, size + bss);
		model_load(offset, elf->bytes + from, size);
		model_load(offset + size, NULL, bss);
	}

	return elf;
}

static struct sample *random_exe(void)
{
	struct exe_fields fields = { .entry = TEXT };
	uint32_t bss = 4 + below(WINDOW / 2);
	struct sample *exe;

	fields.address = any_alias(0);
	fields.size = 4 + below(WINDOW / 2);
	fields.bss_address = any_alias(bss);
	fields.bss_size = below(WINDOW / 4);
	exe = sample_exe(fields);
	model_load(0, exe->bytes + 0x800, fields.size);
	model_load(bss, NULL, fields.bss_size);

	return exe;
}

static struct sample *random_program(int round)
{
	static struct sample *(*const makers[])(void) = { random_exe, random_elf, random_cpe };

	start_round(round);

	return makers[round % ARRAY_SIZE(makers)]();
}

static void assert_matches_model(const struct program *program)
{
	int loaded[WINDOW];

	for (size_t i = 0; i < WINDOW; i++)
		loaded[i] = UNTOUCHED;
	for (size_t i = 0; i < program->count; i++) {
		const struct program_segment *segment = &program->segments[i];

		assert_in_range(segment->address, TEXT, TEXT + WINDOW - segment->size);
		for (uint32_t k = 0; k < segment->size; k++)
			loaded[segment->address - TEXT + k] =
				segment->data ? segment->data[k] : CLEARED;
	}
	assert_memory_equal(loaded, model, sizeof(model));
}

static void the_segments_leave_ram_as_loading_piece_by_piece_would(void **state)
{
	(void)state;
	for (int round = 0; round < ROUNDS; round++) {
		struct format_error error;
		struct program *program;

		if (sample_parse(random_program(round), &program, &error))
			fail_msg("round %d: %s", round, error.what);
		assert_true(segments_are_in_order(program));
		assert_matches_model(program);
		program_free(program);
	}
}

static void a_damaged_file_gives_a_valid_program_or_a_reason(void **state)
{
	(void)state;
	for (int round = 0; round < 3 * ROUNDS; round++) {
		struct sample *sample = random_program(round);

		for (uint32_t hits = 1 + below(3); hits; hits--) {
			uint32_t at = below(128);

			sample->bytes[at] = below(256);
		}
		if (!promises_hold(sample->bytes, sample->len))
			fail_msg("round %d", round);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_segments_leave_ram_as_loading_piece_by_piece_would),
		cmocka_unit_test(a_damaged_file_gives_a_valid_program_or_a_reason),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
