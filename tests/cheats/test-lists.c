// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/support/test.h"

#include "formats/flash/image.h"
#include "tests/cheats/promises.h"

#include <iconv.h>

/* Each cheat as "game/name=rows;", with its fault or its rows as they were read. */
static const char *summary(const void *file, size_t len)
{
	static char text[2000];
	struct format_error error;
	struct cheat_list list;
	char *end = text, row[ROW_TEXT_SIZE];

	assert_true(list_promises_hold(file, len));
	if (cheat_list_parse(file, len, &list, &error))
		return memcpy(text, error.what, sizeof(error.what));

	*end = 0;
	for (const struct cheat *cheat = list.at; cheat < list.at + list.count; cheat++) {
		if (cheat->game)
			end += sprintf(end, "%s/", cheat->game);
		end += sprintf(end, "%s=%s", cheat->name, cheat->fault ? cheat->fault->what : "");
		for (uint32_t i = 0; !cheat->fault && i < cheat->rows.count; i++)
			end += sprintf(end, "%s%s", i ? "," : "",
				       row_format(&cheat->rows.at[i], row));
		*end++ = ';';
		*end = 0;
	}
	cheat_list_free(&list);
	return text;
}

static const char *read_text(const char *text)
{
	return summary(text, strlen(text));
}

#define CLEAN	"Vies \xc3\xa9ternelles\nD00A4C00 0001\n800A4C52 00FF\n\nAmmo\n300A4C60 00??\n"
#define MEANING "Vies \xc3\xa9ternelles=D00A4C00 0001,800A4C52 00FF;Ammo=300A4C60 00??;"
#define VIES	"Vies \xc3\xa9ternelles"

TEST(text_as_people_paste_it_is_the_same_as_a_clean_list)
{
	static const char *const texts[] = {
		CLEAN,
		"\xef\xbb\xbf" CLEAN,
		VIES "\r\nd00a4c00 0001\r\n800a4c52 00ff\r\n\r\nAmmo\r\n300a4c60 00??",
		VIES "\rD00A4C000001\r$800A4C5200FF\rAmmo\r$300A4C60 00??\r\x1a",
		VIES ":\n\tD00A4C00\t0001\n  800A 4C52 00FF  \nAmmo:\n300A4C60-00??\n",
		VIES "\n\nD00A4C00:0001\n\n0x800A4C52, 0x00FF\n\nAmmo\n\n300A4C60+00??\n\n",
		"Vies\xc2\xa0\xc3\xa9ternelles\nD00A4C00\xc2\xa0"
		"0001\n\xe2\x80\x8b"
		"800A4C52"
		"\xe2\x80\x93"
		"00FF\nAmmo\n300A4C60\xe2\x80\xaf"
		"00??\n",
		"Vies \xe9ternelles\nD00A4C00\xa0"
		"0001\n800A4C52 00FF\nAmmo\n300A4C60 00??\n",
		"My game (1998)\n=======\n# by me\n" VIES "\nD00A4C00 0001 ; was 800A4C00 0002\n"
		"// note\n800A4C52 00FF (255)\n\nAmmo\n300A4C60 00?? up to 99\n00 - none\n0A - ten\n",
		VIES " ..... D00A4C00 0001\n       800A4C52 00FF\nAmmo: 300A4C60 00??\n",
		VIES "\nD00A4C00 0001\n８００Ａ４ｃ５２　００ＦＦ\nAmmo\n300A4C60 00？？\n",
		"name,code\n\"" VIES "\",\"D00A4C00 0001 800A4C52 00FF\"\nAmmo;\"300A4C60 00??\"\n",
		"D00A4C00 0001 " VIES "\n800A4C52 00FF\n300A4C60 00?? - Ammo\n",
		"[" VIES "]\nD00A4C00 0001 800A4C52 00FF\n[*Ammo]\n30 0A 4C 60 00 ??\n",
		"cheats = 2\n\ncheat1_code = \"300A4C60+00??\"\ncheat1_desc = \"Ammo\"\n"
		"cheat0_desc = \"Vies\n\xc3\xa9ternelles\"\ncheat0_enable = false\n"
		"cheat0_code = \"D00A+4C00+0001+$800A4C5200FF\"\n",
		"; a game\n[" VIES "]\nType = Gameshark\nD00A4C00 0001\n800A4C52 00FF\n\n"
		"[Ammo]\nType = Gameshark\nOption = Ten:10\n300A4C60 00?? ; how much\n",
	};

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		expect(!strcmp(read_text(texts[i]), MEANING), "text %zu is read as %s", i,
		       read_text(texts[i]));
}

TEST(utf16_is_read_in_both_orders_with_or_without_its_mark)
{
	static const char *const charsets[] = { "UTF-16LE", "UTF-16BE" };

	for (size_t i = 0; i < 4; i++) {
		iconv_t converter = iconv_open(charsets[i % 2], "UTF-8");
		char text[] = "\xef\xbb\xbf" CLEAN, file[400], *out = file;
		char *in = text + (i < 2 ? 0 : 3);
		size_t left = strlen(in), room = sizeof(file);

		assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
		iconv_close(converter);
		assert_string_equal(summary(file, out - file), MEANING);
	}
}

TEST(a_mistyped_row_is_named_with_its_line_and_hides_no_other_cheat)
{
	static const char *const cases[][2] = {
		{ "8OOA4C52 0063", "has the letter O for a zero" },
		{ "800A4C52 OO63", "has the letter O for a zero" },
		{ "800A4C5l 0063", "has a letter for a one" },
		{ "800A4C5 0063", "has 11 digits, not 12" },
		{ "800A4C52 063", "has 11 digits, not 12" },
		{ "800A4C52063", "has 11 digits, not 12" },
		{ "800A4C52 00633", "has 13 digits, not 12" },
		{ "800A4C52", "has 8 digits, not 12" },
		{ "800A4G52 0063", "has a character that is not hex" },
		{ "800A4\xd0\xa1"
		  "52 0063",
		  "has a character that is not hex" },
	};
	char text[200], wanted[200];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		snprintf(text, sizeof(text),
			 "A\n30010000 0001\n%s\n30010001 0001\nB\n30010002 0002", cases[i][0]);
		snprintf(wanted, sizeof(wanted), "A=line 3: '%s' %s;B=30010002 0002;", cases[i][0],
			 cases[i][1]);
		assert_string_equal(read_text(text), wanted);
	}
}

TEST(a_title_with_numbers_or_hex_letters_is_a_title)
{
	static const char *const titles[] = {
		"99999999 Gold",     "#1 Driver",
		"# of Lives",	     "9999999 EXP",
		"1000000000 Points", "Dead Face Added",
		"100% Complete",     "Level 1-1",
		"SLUS-00067",	     "Start with $999999999999",
		"2024-01-02",	     "Have Food",
		"65535/65535 HP",    "Use with 80012345 0001 only",
	};
	char text[100], wanted[100];

	for (size_t i = 0; i < ARRAY_SIZE(titles); i++) {
		snprintf(text, sizeof(text), "%s\n30010000 0001\n", titles[i]);
		snprintf(wanted, sizeof(wanted), "%s=30010000 0001;", titles[i]);
		assert_string_equal(read_text(text), wanted);
	}
}

TEST(empty_lines_separate_rows_without_titles)
{
	assert_string_equal(read_text("30010000 0001\n30010001 0001\n\n30010002 0002\n"),
			    "=30010000 0001,30010001 0001;=30010002 0002;");
}

TEST(a_quoted_line_names_the_game_also_where_titles_are_quoted)
{
	assert_string_equal(read_text("\"One\"\n\"A\"\n30010000 0001\nB\n30010001 0001\n.end\n"
				      "\"Two\"\nC\n30010002 0001\n\"D\"\n30010003 0001\n"),
			    "One/A=30010000 0001;One/B=30010001 0001;"
			    "Two/C=30010002 0001;Two/D=30010003 0001;");
}

TEST(a_value_in_a_duckstation_list_needs_no_zeros_before_it)
{
	assert_string_equal(read_text("[A]\nType = Gameshark\n30010000 0?\n80010002 3E7 ; 999\n"
				      "90010004 F423F\n[B]\n80010000 00 63\n[C]\n8001000 63\n"),
			    "A=30010000 000?,80010002 03E7,90010004 000F423F;B=80010000 0063;"
			    "C=line 9: '8001000 63' has 9 digits, not 12;");
}

TEST(what_is_no_list_is_refused)
{
	assert_string_equal(read_text(""), "it holds no cheat codes");
	assert_string_equal(read_text("Cheats for the  Sony PlayStation\n"),
			    "it holds no cheat codes");
	assert_contains(summary("PK\3\4\0\0\0\10 and so on", 18), "neither text nor");
}

TEST(a_firmware_image_is_a_list_plain_or_encrypted)
{
	static const char database[] = "Demo\0\2"
				       "\1\3\0\1\x85\xb3\x0a\x21\xce\x30"
				       "Nothing\0\0"
				       "R\xfc"
				       "ckkehr\0\1"
				       "\4 1\6\0\2\xff\xff\xff\xff\0\0\x30\1\0\0\0\1";
	static const char false_start[] = "X\0\1Y\0\1\x30\0\0\0\0\0";
	static const char wanted[] = "Demo/Infinite Lives=85B30A21 CE30;Demo/Nothing=;"
				     "R\xc3\xbc"
				     "ckkehr/Player 1 Time=FFFFFFFF 0000,30010000 0001;";
	uint8_t image[4096];

	memset(image, 0xff, sizeof(image));
	memcpy(image + 0x10, "Sony", sizeof("Sony"));
	assert_contains(summary(image, sizeof(image)), "no readable cheat database");

	memcpy(image + 500, false_start, sizeof(false_start) - 1);
	memcpy(image + 1001, database, sizeof(database) - 1);
	assert_string_equal(summary(image, sizeof(image)), wanted);
	flash_image_encrypt(image, sizeof(image));
	assert_string_equal(summary(image, sizeof(image)), wanted);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(text_as_people_paste_it_is_the_same_as_a_clean_list),
		cmocka_unit_test(utf16_is_read_in_both_orders_with_or_without_its_mark),
		cmocka_unit_test(a_mistyped_row_is_named_with_its_line_and_hides_no_other_cheat),
		cmocka_unit_test(a_title_with_numbers_or_hex_letters_is_a_title),
		cmocka_unit_test(empty_lines_separate_rows_without_titles),
		cmocka_unit_test(a_quoted_line_names_the_game_also_where_titles_are_quoted),
		cmocka_unit_test(a_value_in_a_duckstation_list_needs_no_zeros_before_it),
		cmocka_unit_test(what_is_no_list_is_refused),
		cmocka_unit_test(a_firmware_image_is_a_list_plain_or_encrypted),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
