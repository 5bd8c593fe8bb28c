// SPDX-License-Identifier: GPL-2.0-or-later
/* N64 ROMs. */
#include "tests/support/test.h"

#include "formats/program/program.h"

#define WHOLE 0x1004

TEST(a_rom_that_ends_inside_a_word_is_padded_in_every_byte_order)
{
	static const unsigned int swaps[] = { 0, 1, 3 };
	uint8_t rom[WHOLE + 4] = { 0x80, 0x37, 0x12, 0x40 }, file[WHOLE + 1];
	struct format_error error;
	struct program *program;

	fill_random(rom + 4, WHOLE - 4, 1);
	for (size_t i = 0; i < ARRAY_SIZE(swaps); i++) {
		memset(rom + WHOLE, 0, 4);
		rom[WHOLE + swaps[i]] = 0x77;
		for (size_t at = 0; at < sizeof(file); at++)
			file[at] = rom[at ^ swaps[i]];

		expect(!program_parse_for(&machines[MACHINE_N64], NULL, file, sizeof(file),
					  &program, &error),
		       "%s", error.what);
		assert_int_equal(program->segments->size, sizeof(rom));
		assert_memory_equal(program->segments->data, rom, sizeof(rom));
		program_free(program);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_rom_that_ends_inside_a_word_is_padded_in_every_byte_order),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
