// SPDX-License-Identifier: GPL-2.0-or-later
/* The N64's codes. tests/real/xplorer64.bats compares the cipher with the firmware's. */
#include "tests/support/test.h"

#include "formats/cheat/list/list.h"
#include "formats/flash/scramble.h"
#include "tests/cheats/promises.h"

#define SIGNATURE "(C) 1997/9 FCD Release "
#define DATABASE  0x30000

static struct format_error error;

static int decode(const char *text, enum family family, struct codes *codes)
{
	struct rows rows = { 0 };
	int err;

	assert_int_equal(rows_parse(&rows, text, 0, NULL, &error), 0);
	err = codes_decode(&rows, family, codes, &error);
	rows_free(&rows);
	return err;
}

static void assert_rows(const struct rows *rows, const char *wanted)
{
	char *text = rows_format(rows);

	assert_string_equal(text, wanted);
	free(text);
}

TEST(the_second_digit_of_an_encrypted_row_is_its_type)
{
	static const char *const cases[][3] = {
		{ "E87682D3 594F", "80202F7D 00FF\n", "FFh (255) to the byte at 80202F7Dh" },
		{ "C8768A48 5957", "812037F0 0007\n", "0007h (7) to the halfword at 802037F0h" },
		{ "E8768A48 5857", "812037F0 0707\n", "to the halfword" },
		{ "E8768A47 5857", "812037F1 0707\n", "07h (7) to the byte at 802037F1h" },
		{ "E36F0107 5958", "301BAEB1 0006\n", "06h (6) to the byte at 801BAEB1h" },
		{ "E0768A48 5957", "002037F0 0007\n", "00000007h (7) to the word" },
		{ "ED5DF208 596A", "D0099FB0 0010\n", "if the byte at 80099FB0h is 10h" },
		{ "CB585754 595A 6B7C5D5E 5F61", "B10200FC 0000\n10200000 0007\n",
		  "to 2 halfwords from 80200000h, in steps of 252" },
	};
	char words[CODE_WORDS_SIZE];
	struct codes codes;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		expect(!decode(cases[i][0], FAMILY_XPLORER64, &codes), "%s", error.what);
		assert_rows(&codes.rows, cases[i][1]);
		assert_contains(code_explain(codes.at, words), cases[i][2]);
		assert_true(codes_hold(&codes));
		codes_free(&codes);
	}
}

TEST(codes_that_would_crash_the_console_are_not_understood)
{
	static const char *const cases[][2] = {
		{ "80800000 0001", "outside" },
		{ "70200001 0001", "misaligned" },
		{ "B1000002 0000 10200000 0001", "count of zero" },
		{ "B102FFFE 0000 10000000 0001", "outside" },
		{ "50000202 0000", "second row" },
		{ "E876??48 5957", "blanks" },
		{ "60200000 0001", "no known type" },
	};
	struct codes codes;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_int_equal(decode(cases[i][0], FAMILY_XPLORER64, &codes), -EINVAL);
		assert_contains(error.what, cases[i][1]);
	}
}

TEST(codes_are_converted_between_the_two_carts_only_where_they_mean_the_same)
{
	static const struct {
		enum family from, to;
		const char *text, *result;
	} cases[] = {
		{ FAMILY_XPLORER64, FAMILY_GAMESHARK64, "ED5DF208 596A C8768A48 5957",
		  "D0099FB0 0010\n812037F0 0007\n" },
		{ FAMILY_XPLORER64, FAMILY_GAMESHARK64, "90200000 0001 30200003 00??",
		  "D3200000 0001\n80200003 00??\n" },
		{ FAMILY_XPLORER64, FAMILY_GAMESHARK64, "00200000 1234",
		  "81200000 0000\n81200002 1234\n" },
		{ FAMILY_XPLORER64, FAMILY_GAMESHARK64, "B1030004 0001 10200000 0009",
		  "50000304 0001\n81200000 0009\n" },
		{ FAMILY_GAMESHARK64, FAMILY_XPLORER64, "D3200000 0001 A1200002 0009",
		  "90200000 0001\n81200002 0009\n" },
		{ FAMILY_XPLORER64, FAMILY_GAMESHARK64, "B1030100 0000 10200000 0009", NULL },
		{ FAMILY_XPLORER64, FAMILY_GAMESHARK64, "D0200000 0001 00200004 0001", NULL },
		{ FAMILY_XPLORER64, FAMILY_GAMESHARK64, "3FFFFFFF 0002", NULL },
		{ FAMILY_XPLORER64, FAMILY_GAMESHARK64, "2A200000 0080", NULL },
		{ FAMILY_GAMESHARK64, FAMILY_XPLORER64, "D2200000 0001 80200002 0009", NULL },
		{ FAMILY_XPLORER64, FAMILY_GAMESHARK, "80100000 0001", NULL },
		{ FAMILY_GAMESHARK, FAMILY_XPLORER64, "80100000 0001", NULL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rows rows = { 0 };
		struct codes codes;
		int err;

		expect(!decode(cases[i].text, cases[i].from, &codes), "%s", error.what);
		err = codes_encode(&codes, cases[i].to, &rows, &error);
		expect(!err == !!cases[i].result, "%s: %s", cases[i].text, error.what);
		if (!err)
			assert_rows(&rows, cases[i].result);
		rows_free(&rows);
		codes_free(&codes);
	}
}

static uint8_t image[KIB(256)];

static void make_image(void)
{
	static const char chain[] = "Empty\0\0"
				    "Game\0\2"
				    "\xff\xf8\0\x81\xe8\x76\x82\xd3\x59\x4f"
				    "Heading\0\0";

	memset(image, 0xff, sizeof(image));
	memcpy(image, SIGNATURE, sizeof(SIGNATURE));
	memcpy(image + DATABASE, chain, sizeof(chain) - 1);
}

TEST(the_database_is_read_from_a_plain_or_a_scrambled_image)
{
	struct cheat_list list;

	make_image();
	for (int round = 0; round < 2; round++) {
		expect(!cheat_list_parse(image, sizeof(image), NULL, &list, &error), "%s",
		       error.what);
		assert_int_equal(list.count, 2);
		assert_string_equal(list.at[0].game, "Game");
		assert_string_equal(list.at[0].name, "Infinite Lives");
		assert_int_equal(list.at[0].family, FAMILY_XPLORER64);
		assert_rows(&list.at[0].rows, "E87682D3 594F\n");
		assert_true(list_reads_back(&list, FAMILY_ANY));
		assert_true(list_reads_back(&list, FAMILY_GAMESHARK64));
		cheat_list_free(&list);
		flash_scramble(image, sizeof(image));
	}
}

TEST(an_image_that_is_cut_off_damaged_or_without_cheats_says_so)
{
	struct cheat_list list;

	make_image();
	assert_int_equal(cheat_list_parse(image, DATABASE + 20, NULL, &list, &error), -EINVAL);
	assert_contains(error.next, "whole file");

	image[DATABASE + 8] = '\n';
	assert_int_equal(cheat_list_parse(image, sizeof(image), NULL, &list, &error), -EINVAL);
	assert_contains(error.what, "damaged at offset 30008h");

	image[DATABASE] = 0xff;
	assert_int_equal(cheat_list_parse(image, sizeof(image), NULL, &list, &error), -EINVAL);
	assert_contains(error.what, "empty");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_second_digit_of_an_encrypted_row_is_its_type),
		cmocka_unit_test(codes_that_would_crash_the_console_are_not_understood),
		cmocka_unit_test(
			codes_are_converted_between_the_two_carts_only_where_they_mean_the_same),
		cmocka_unit_test(the_database_is_read_from_a_plain_or_a_scrambled_image),
		cmocka_unit_test(an_image_that_is_cut_off_damaged_or_without_cheats_says_so),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
