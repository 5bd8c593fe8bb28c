// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>

#include "tests/formats/samples.h"

static void chunks_in_any_order_come_out_sorted_and_merged(void **state)
{
	struct sample *cpe = sample_cpe(TEXT);
	const uint8_t *apart = sample_cpe_load(cpe, TEXT + 0x1000, 3);
	uint8_t merged[500 * 4];

	(void)state;
	for (size_t at = sizeof(merged); at; at -= 4)
		memcpy(merged + at - 4, sample_cpe_load(cpe, TEXT + at - 4, 4), 4);

	assert_string_equal(assert_segments(sample_cpe_end(cpe), { TEXT, sizeof(merged), merged },
					    { TEXT + 0x1000, 3, apart })
				    ->format,
			    "cpe");
}

static void registers_are_taken_and_other_chunks_are_passed_over(void **state)
{
	static const char others[] = "\2AAAA\4\4\0BB\5\4\0C\6\4\0DDD\7EEEE\10F";
	struct sample *cpe = sample_cpe(TEXT + 4);
	const struct program *program;
	const uint8_t *code;

	(void)state;
	memcpy(cpe->bytes + cpe->len, others, sizeof(others));
	cpe->len += sizeof(others) - 1;
	sample_cpe_set(cpe, 0x70, 0x80018000);
	sample_cpe_set(cpe, 0x74, 0x801f0000);
	sample_cpe_load(cpe, 0xffffffff, 0);
	code = sample_cpe_load(cpe, TEXT, 8);

	program = assert_segments(sample_cpe_end(cpe), { TEXT, 8, code });
	assert_int_equal(program->entry, TEXT + 4);
	assert_int_equal(program->gp, 0x80018000);
	assert_int_equal(program->sp, 0x801f0000);
}

static void bytes_after_the_end_chunk_are_padding(void **state)
{
	struct sample *cpe = sample_cpe(TEXT);
	const uint8_t *code = sample_cpe_load(cpe, TEXT, 8);

	(void)state;
	sample_cpe_end(cpe);
	sample_put_pattern(cpe, cpe->len, 100);
	assert_int_equal(assert_segments(cpe, { TEXT, 8, code })->sp, 0x801fff00);
}

static void a_file_without_an_entry_point_is_refused(void **state)
{
	struct sample *cpe = sample_start("CPE\1");

	(void)state;
	sample_cpe_load(cpe, TEXT, 8);
	assert_refused(sample_cpe_end(cpe), "no entry point");
}

static void an_unknown_chunk_is_refused_with_its_place(void **state)
{
	struct sample *cpe = sample_start("CPE\1\x09");

	(void)state;
	assert_refused(sample_cpe_end(cpe), "09h at byte 4");
}

static void a_chunk_outside_ram_is_refused(void **state)
{
	struct sample *cpe = sample_cpe(TEXT);

	(void)state;
	sample_cpe_load(cpe, TEXT, 8);
	sample_cpe_load(cpe, 0x80800000, 8);
	assert_refused(sample_cpe_end(cpe), "8 bytes at 80800000h");
}

static void a_file_cut_anywhere_is_refused(void **state)
{
	struct sample *cpe = sample_cpe(TEXT);

	(void)state;
	sample_cpe_load(cpe, TEXT, 8);
	sample_cpe_load(cpe, TEXT + 8, 8);
	assert_every_cut_refused(sample_cpe_end(cpe));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(chunks_in_any_order_come_out_sorted_and_merged),
		cmocka_unit_test(registers_are_taken_and_other_chunks_are_passed_over),
		cmocka_unit_test(bytes_after_the_end_chunk_are_padding),
		cmocka_unit_test(a_file_without_an_entry_point_is_refused),
		cmocka_unit_test(an_unknown_chunk_is_refused_with_its_place),
		cmocka_unit_test(a_chunk_outside_ram_is_refused),
		cmocka_unit_test(a_file_cut_anywhere_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
