// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>

#include "tests/formats/samples.h"

#define EXE(...) sample_exe((struct exe_fields){ __VA_ARGS__ })
/* A small program at the usual place, with more fields. */
#define USUAL_EXE(...) EXE(.entry = TEXT, .address = TEXT, .size = 0x100, __VA_ARGS__)

static const uint8_t *body(const struct sample *exe)
{
	return exe->bytes + 0x800;
}

static uint32_t stack_of(uint32_t base, uint32_t offset)
{
	struct sample *exe = USUAL_EXE(.stack_base = base, .stack_offset = offset);

	return assert_segments(exe, { TEXT, 0x100, body(exe) })->sp;
}

static void the_header_gives_the_place_and_the_registers(void **state)
{
	struct sample *exe =
		EXE(.entry = TEXT + 8, .gp = 0x80018000, .address = TEXT, .size = 0x800);
	const struct program *program = assert_segments(exe, { TEXT, 0x800, body(exe) });

	(void)state;
	assert_string_equal(program->format, "ps-x exe");
	assert_int_equal(program->entry, TEXT + 8);
	assert_int_equal(program->gp, 0x80018000);
}

static void the_stack_is_base_plus_offset_or_the_default(void **state)
{
	(void)state;
	assert_int_equal(stack_of(0x801f0000, 0x8000), 0x801f8000);
	assert_int_equal(stack_of(0, 0), 0x801fff00);
	assert_int_equal(stack_of(0, 0x8000), 0x801fff00);
}

static void the_stack_may_be_at_the_top_in_a_mirror_or_in_the_scratchpad(void **state)
{
	static const uint32_t stacks[] = { 0x80200000, 0x807ffff0, 0x80800000, 0x1ffff0,
					   0x1f800400 };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(stacks); i++)
		assert_int_equal(stack_of(stacks[i], 0), stacks[i]);
}

static void a_stack_that_cannot_work_is_refused(void **state)
{
	(void)state;
	assert_refused(USUAL_EXE(.stack_base = 0x80800004), "stack pointer 80800004h is outside");
	assert_refused(USUAL_EXE(.stack_base = 0x80000000), "stack pointer 80000000h is outside");
	assert_refused(USUAL_EXE(.stack_base = 0x801fffff), "not a multiple of 4");
}

static void an_odd_size_loads_exactly_and_padding_is_left_out(void **state)
{
	struct sample *exe = EXE(.entry = TEXT, .address = TEXT, .size = 0x123);

	(void)state;
	sample_put_pattern(exe, exe->len, 0x1000);
	assert_segments(exe, { TEXT, 0x123, body(exe) });
}

static void kuseg_and_kseg1_come_out_in_kseg0(void **state)
{
	struct sample *exe = EXE(.entry = 0xa0010000, .address = 0x10000, .size = 16,
				 .bss_address = 0xa0020000, .bss_size = 8);

	(void)state;
	assert_int_equal(
		assert_segments(exe, { TEXT, 16, body(exe) }, { 0x80020000, 8, NULL })->entry,
		0xa0010000);
}

static void the_bss_wins_over_the_data_that_it_overlaps(void **state)
{
	struct sample *exe = USUAL_EXE(.bss_address = TEXT + 0x40, .bss_size = 0x20);

	(void)state;
	assert_segments(exe, { TEXT, 0x40, body(exe) }, { TEXT + 0x40, 0x20, NULL },
			{ TEXT + 0x60, 0xa0, body(exe) + 0x60 });
}

static void an_empty_bss_may_have_any_address(void **state)
{
	struct sample *exe = USUAL_EXE(.bss_address = 0xffffffff);

	(void)state;
	assert_segments(exe, { TEXT, 0x100, body(exe) });
}

static void a_program_may_end_with_the_last_byte_of_ram_and_no_later(void **state)
{
	struct sample *exe = EXE(.entry = 0x807ffff0, .address = 0x807ffff0, .size = 16);

	(void)state;
	assert_segments(exe, { 0x807ffff0, 16, body(exe) });
	assert_refused(EXE(.entry = 0x807ffff0, .address = 0x807ffff0, .size = 17), "outside");
}

static void what_lies_outside_ram_is_refused(void **state)
{
	static const uint32_t places[] = { 0x80800000, 0x1f000000, 0xbfc00000,
					   0x20010000, 0xc0010000, 0xfffffff8 };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(places); i++)
		assert_refused(EXE(.entry = places[i], .address = places[i], .size = 16),
			       "outside the console's RAM");
	assert_refused(USUAL_EXE(.bss_address = 0x80020000, .bss_size = 0xffffffff), "clears");
}

static void an_entry_point_without_an_instruction_is_refused(void **state)
{
	(void)state;
	assert_refused(EXE(.entry = TEXT + 2, .address = TEXT, .size = 16), "multiple of 4");
	assert_refused(EXE(.entry = TEXT + 16, .address = TEXT, .size = 18), "outside what");
	assert_refused(EXE(.entry = 0xbfc00000, .address = TEXT, .size = 16), "outside what");
	assert_refused(USUAL_EXE(.bss_address = TEXT, .bss_size = 4), "in the bss");
	assert_refused(EXE(.entry = TEXT, .address = TEXT), "nothing to load");
}

static void a_file_cut_before_its_first_instruction_is_refused(void **state)
{
	(void)state;
	assert_every_cut_refused(EXE(.entry = TEXT + 0xfc, .address = TEXT, .size = 0x100));
}

static void a_size_that_is_too_large_loads_what_there_is_with_a_warning(void **state)
{
	struct sample *exe = USUAL_EXE();

	(void)state;
	assert_string_equal(assert_segments(exe, { TEXT, 0x100, body(exe) })->warning.what, "");
	sample_put(exe, 0x1c, 0xfffff800, 4);
	assert_non_null(strstr(assert_segments(exe, { TEXT, 0x100, body(exe) })->warning.what,
			       "only 256 follow"));
}

static void the_signature_may_be_sonys_older_one_or_none(void **state)
{
	struct sample *exe = EXE(.entry = TEXT, .address = TEXT, .size = 0x800);

	(void)state;
	memcpy(exe->bytes, "SCE EXE", 8);
	assert_string_equal(assert_segments(exe, { TEXT, 0x800, body(exe) })->warning.what, "");
	memset(exe->bytes, 0, 8);
	assert_non_null(strstr(assert_segments(exe, { TEXT, 0x800, body(exe) })->warning.what,
			       "signature"));
	sample_put(exe, 0x1c, 0x7fc, 4);
	assert_refused(exe, "no header");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_header_gives_the_place_and_the_registers),
		cmocka_unit_test(the_stack_is_base_plus_offset_or_the_default),
		cmocka_unit_test(the_stack_may_be_at_the_top_in_a_mirror_or_in_the_scratchpad),
		cmocka_unit_test(a_stack_that_cannot_work_is_refused),
		cmocka_unit_test(an_odd_size_loads_exactly_and_padding_is_left_out),
		cmocka_unit_test(kuseg_and_kseg1_come_out_in_kseg0),
		cmocka_unit_test(the_bss_wins_over_the_data_that_it_overlaps),
		cmocka_unit_test(an_empty_bss_may_have_any_address),
		cmocka_unit_test(a_program_may_end_with_the_last_byte_of_ram_and_no_later),
		cmocka_unit_test(what_lies_outside_ram_is_refused),
		cmocka_unit_test(an_entry_point_without_an_instruction_is_refused),
		cmocka_unit_test(a_file_cut_before_its_first_instruction_is_refused),
		cmocka_unit_test(a_size_that_is_too_large_loads_what_there_is_with_a_warning),
		cmocka_unit_test(the_signature_may_be_sonys_older_one_or_none),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
