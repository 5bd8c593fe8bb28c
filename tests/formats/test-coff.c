// SPDX-License-Identifier: GPL-2.0-or-later
/* A Saturn's two regions of RAM, as a COFF file's sections fill them. */
#include "formats/bytes.h"
#include "formats/program/program.h"
#include "tests/support/test.h"

#define BODY 128

static struct format_error error;

/* Four bytes of code at @first, which is the entry point, and four of data at @second. */
static int parse(uint32_t first, uint32_t second, struct program **program)
{
	const uint32_t words[] = {
		0x05000002,  [4] = 0x001c0002, [9] = first,   [14] = first, first, 4,
		BODY,	     [21] = 0x20,      [24] = second, second,	    4,	   BODY + 4,
		[31] = 0x40, 0x636f6465,       0x64617461,
	};
	uint8_t file[sizeof(words)];

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		bytes_put_be(file + 4 * i, 4, words[i]);

	return program_parse_for(&machines[MACHINE_SATURN], NULL, file, sizeof(file), program,
				 &error);
}

TEST(the_end_of_low_ram_and_the_start_of_high_ram_stay_apart)
{
	struct program *program;

	assert_int_equal(parse(0x06000000, 0x202ffffc, &program), 0);
	assert_int_equal(program->count, 2);
	assert_int_equal(program->segments[0].address, 0x002ffffc);
	assert_memory_equal(program->segments[0].data, "data", 4);
	assert_int_equal(program->segments[1].address, 0x06000000);
	assert_memory_equal(program->segments[1].data, "code", 4);
	program_free(program);
}

TEST(a_section_outside_work_ram_is_refused)
{
	static const uint32_t places[] = { 0x002ffffe, 0x001ffffe, 0x06100000, 0x46004010, 0 };
	struct program *program;

	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		assert_int_equal(parse(0x06004000, places[i], &program), -EINVAL);
		assert_contains(error.what, "outside the console's RAM");
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_end_of_low_ram_and_the_start_of_high_ram_stay_apart),
		cmocka_unit_test(a_section_outside_work_ram_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
