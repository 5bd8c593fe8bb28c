// SPDX-License-Identifier: GPL-2.0-or-later
/* Psy-Q's .SYM and its map. tests/debug/symbols.bats has what the GNU tools write. */
#include "tests/support/test.h"

#include "formats/symbols/symbols.h"

/* clang-format off */
static const char sym[] =
	"MND\1\0\0\0\0"
	"\x00\x00\x01\x80" "\x88" "\x0a\0\0\0" "\x06MAIN.C"
	"\x08\x00\x01\x80" "\x80"
	"\x10\x00\x01\x80" "\x82" "\x04"
	"\x18\x00\x01\x80" "\x84" "\x00\x01"
	"\x1c\x00\x01\x80" "\x86" "\x07\0\0\0"
	"\x20\x00\x01\x80" "\x8a"
	"\x00\x00\x01\x80" "\x8c" "\x1d\0\x18\0\0\0\x1f\0\0\0\0\x80\xfc\xff\xff\xff\x0a\0\0\0"
				  "\x06MAIN.C" "\x04main"
	"\x10\x00\x00\x00" "\x94" "\x01\0\x04\0\0\0\0\0" "\x05local"
	"\x20\x00\x01\x80" "\x8e" "\x14\0\0\0"
	"\x00\x01\x01\x80" "\x96" "\x03\0\x34\0\x28\0\0\0" "\x01\0\x0a\0\0\0" "\0" "\x05table"
	"\x00\x00\x01\x80" "\x02" "\x04main"
	"\x00\x00\x01\x80" "\x01" "\x06__text"
	"\x40\x00\x01\x80" "\x02" "\x05VSync";
/* clang-format on */

static struct symbols symbols;
static struct format_error why;

static const char *name_at(uint32_t address)
{
	const struct symbol *symbol = symbols_at(&symbols, address);

	return symbol ? symbol->name : "";
}

static uint32_t line_at(uint32_t address)
{
	const struct source_line *line = symbols_line_at(&symbols, address);

	return line ? line->number : 0;
}

TEST(a_sym_file_gives_functions_variables_labels_and_lines)
{
	assert_int_equal(symbols_parse(sym, sizeof(sym) - 1, &symbols, &why), 0);
	assert_int_equal(symbols_find(&symbols, "main")->size, 0x20);
	assert_int_equal(symbols_find(&symbols, "table")->size, 40);
	assert_null(symbols_find(&symbols, "local"));

	assert_string_equal(name_at(0xa001001c), "main");
	assert_string_equal(name_at(0x800100fc), "VSync");
	assert_string_equal(name_at(0x80010127), "table");
	assert_string_equal(name_at(0x80010128), "");
	assert_string_equal(name_at(0x8000fffc), "");

	assert_string_equal(symbols_line_at(&symbols, 0x80010004)->file, "MAIN.C");
	assert_int_equal(line_at(0x80010004), 10);
	assert_int_equal(line_at(0x80010008), 11);
	assert_int_equal(line_at(0x80010014), 15);
	assert_int_equal(line_at(0x80010018), 271);
	assert_int_equal(line_at(0x8001001c), 7);
	assert_int_equal(line_at(0x80010020), 0);
	symbols_release(&symbols);
}

TEST(the_last_line_of_a_file_does_not_cover_the_code_behind_its_end)
{
	/* clang-format off */
	static const char as_psylink_writes[] =
		"MND\1\0\0\0\0"
		"\x00\x00\x01\x80" "\x88" "\x0a\0\0\0" "\x06MAIN.C"
		"\x20\x00\x01\x80" "\x80"
		"\x20\x00\x01\x80" "\x8a"
		"\x80\x00\x01\x80" "\x8a"
		"\x00\x00\x01\x80" "\x02" "\x04main";
	/* clang-format on */

	assert_int_equal(
		symbols_parse(as_psylink_writes, sizeof(as_psylink_writes) - 1, &symbols, &why), 0);
	assert_int_equal(line_at(0x8001001c), 10);
	assert_int_equal(line_at(0x80010020), 0);
	symbols_release(&symbols);
}

TEST(a_sym_file_that_is_cut_off_is_refused_unless_a_record_ends_there)
{
	unsigned int taken = 0;

	for (size_t len = 0; len < sizeof(sym) - 1; len++) {
		taken += !symbols_parse(sym, len, &symbols, &why);
		symbols_release(&symbols);
	}
	assert_int_equal(taken, 4);
}

TEST(the_map_of_psylink_gives_its_names_and_not_its_sections)
{
	static const char map[] = "    Start     Stop   Length      Obj Group   Section name\r\n"
				  " 80010000 800110EF 000010F0 80010000 text    .text\r\n"
				  "Program entry point : 00000000\r\n"
				  "  Address  Names alphabetically\r\n"
				  " 80010040 VSync\r\n"
				  " 80010000 __text\r\n"
				  " 80010000 main";

	assert_int_equal(symbols_parse(map, strlen(map), &symbols, &why), 0);
	assert_int_equal(symbols.count, 3);
	assert_string_equal(name_at(0x8001003c), "main");
	assert_string_equal(name_at(0x80010044), "");
	symbols_release(&symbols);
}

static void assert_has_main_and_loop(const char *map, size_t len)
{
	assert_int_equal(symbols_parse(map, len, &symbols, &why), 0);
	assert_int_equal(symbols.count, 2);
	assert_string_equal(name_at(0x80010000), "main");
	assert_string_equal(name_at(0x80010040), "loop");
	symbols_release(&symbols);
}

TEST(a_map_that_windows_has_saved_loses_no_name)
{
	static const char marked[] = "\xef\xbb\xbf"
				     "80010000 T main\r\n80010040 T loop\r\n";
	const char *const plain = marked + 3;
	char wide[2 * sizeof(marked)] = "\xff\xfe";

	assert_has_main_and_loop(marked, strlen(marked));

	for (size_t i = 0; plain[i]; i++)
		wide[2 + 2 * i] = plain[i];
	assert_has_main_and_loop(wide, 2 + 2 * strlen(plain));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_sym_file_gives_functions_variables_labels_and_lines),
		cmocka_unit_test(the_last_line_of_a_file_does_not_cover_the_code_behind_its_end),
		cmocka_unit_test(a_sym_file_that_is_cut_off_is_refused_unless_a_record_ends_there),
		cmocka_unit_test(the_map_of_psylink_gives_its_names_and_not_its_sections),
		cmocka_unit_test(a_map_that_windows_has_saved_loses_no_name),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
