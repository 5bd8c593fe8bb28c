// SPDX-License-Identifier: GPL-2.0-or-later
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "tools/cli/output/printable.h"

static void assert_printed(const char *text, const char *wanted)
{
	char printed[100] = "";
	FILE *out = fmemopen(printed, sizeof(printed), "w");

	text_print(out, text);
	fclose(out);
	assert_string_equal(printed, wanted);
}

static void names_in_any_script_are_printed_as_they_are(void **state)
{
	(void)state;
	assert_printed("größe ゲーム 🎮.exe", "größe ゲーム 🎮.exe");
}

static void control_characters_never_reach_the_terminal(void **state)
{
	(void)state;
	assert_printed("\033[2J\r\n\177", "\\x1b[2J\\x0d\\x0a\\x7f");
	assert_printed("\xc2\x9b", "\\xc2\\x9b");
	assert_printed("\xe2\x80\xa8", "\\xe2\\x80\\xa8");
}

static void bytes_that_are_not_utf8_are_spelled_out(void **state)
{
	(void)state;
	assert_printed("gr\xf6\xdf", "gr\\xf6\\xdf");
	assert_printed("\xc0\xaf", "\\xc0\\xaf");
	assert_printed("\xed\xa0\x80", "\\xed\\xa0\\x80");
	assert_printed("\xf4\x90\x80\x80", "\\xf4\\x90\\x80\\x80");
}

static void any_bytes_make_a_json_string(void **state)
{
	(void)state;
	unsigned short seed[3] = { 1, 2, 3 };

	for (int round = 0; round < 50000; round++) {
		char text[7] = "";
		json_t *string;

		for (size_t i = 0; i < sizeof(text) - 1; i++)
			text[i] = nrand48(seed);
		string = text_json(text);
		assert_non_null(string);
		json_decref(string);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(names_in_any_script_are_printed_as_they_are),
		cmocka_unit_test(control_characters_never_reach_the_terminal),
		cmocka_unit_test(bytes_that_are_not_utf8_are_spelled_out),
		cmocka_unit_test(any_bytes_make_a_json_string),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
