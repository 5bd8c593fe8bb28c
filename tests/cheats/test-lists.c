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
	if (cheat_list_parse(file, len, NULL, &list, &error))
		return memcpy(text, error.what, sizeof(error.what));

	*end = 0;
	for (const struct cheat *cheat = list.at; cheat < list.at + list.count; cheat++) {
		if (cheat->game)
			end += sprintf(end, "%s/", cheat->game);
		end += sprintf(end, "%s%s=%s", cheat->name, cheat->off_by_default ? "(off)" : "",
			       cheat->fault ? cheat->fault->what : "");
		for (uint32_t i = 0; !cheat->fault && i < cheat->rows.count; i++)
			end += sprintf(end, "%s%s", i ? "," : "",
				       row_format(&cheat->rows.at[i], row));
		*end++ = ';';
		*end = 0;
	}
	if (list.unread_count)
		sprintf(end, "%u unread from %u", list.unread_count, list.first_unread);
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
		expect(!strncmp(read_text(texts[i]), MEANING, strlen(MEANING)) &&
			       !strchr(read_text(texts[i]) + strlen(MEANING), ';'),
		       "text %zu is read as %s", i, read_text(texts[i]));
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

#define expect_lists(cases)                               \
	for (size_t i_ = 0; i_ < ARRAY_SIZE(cases); i_++) \
	assert_string_equal(read_text((cases)[i_][0]), (cases)[i_][1])

#define ROW1 "30010001 0001"
#define ROW2 "30010002 0002"
#define ROW3 "30010003 0003"

TEST(a_comment_is_a_title_only_where_the_list_has_no_other)
{
	static const char *const cases[][2] = {
		{ "#A\n" ROW1 "\n" ROW2 "\n#B\n" ROW3, "A=" ROW1 "," ROW2 ";B=" ROW3 ";" },
		{ "; [ Game ]\n:SLUS-00001\n#A\n" ROW1 "\n#99999999 Gold\n" ROW2 "\n#" ROW1
		  "\n:SLUS-00002\n#Empty\n#C\n" ROW3,
		  "SLUS-00001/A=" ROW1 ";SLUS-00001/99999999 Gold=" ROW2 ";SLUS-00002/C=" ROW3
		  ";1 unread from 9" },
		{ "# A\n" ROW1 "\n# B\n" ROW2, "A=" ROW1 ";B=" ROW2 ";" },
		{ "// A\n" ROW1 "\n\n// B\n" ROW2, "A=" ROW1 ";B=" ROW2 ";" },
		{ "# if\nD0010000 0001\n# then\n" ROW2, "if=D0010000 0001," ROW2 ";" },
		{ "A\n# one\n" ROW1 "\n# two\n" ROW2, "A=" ROW1 "," ROW2 ";" },
		{ "A\n" ROW1 "\n\n#B\n" ROW2, "A=" ROW1 ";B=" ROW2 ";" },
	};

	expect_lists(cases);
}

TEST(a_note_below_a_title_leaves_the_title)
{
	static const char *const cases[][2] = {
		{ "A\n(not in races)\n" ROW1, "A=" ROW1 ";" },
		{ "A\nNOTE: not in races\n(nor in menus)\n" ROW1, "A=" ROW1 ";" },
		{ "(M)\n" ROW1, "(M)=" ROW1 ";" },
	};

	expect_lists(cases);
}

TEST(caetlas_list_has_games_headings_and_cheats_that_are_off)
{
	assert_string_equal(read_text("\"Intro\"\n.end\n\"G\"\n\"Heading\"\n\"A\" .off\n" ROW1
				      "\n\"Other\" .off\n\"B\"\n" ROW2
				      "\n.END\n\"H\"\n\"C\"  .OFF\n" ROW3 "\n.end\n"),
			    "G/A(off)=" ROW1 ";G/B=" ROW2 ";H/C(off)=" ROW3 ";");
}

TEST(cwcheats_list_keeps_a_condition_with_its_write)
{
	static const char *const cases[][2] = {
		{ "_S SLUS_00001\n_G G\n_C0 A\n_L D0010000 0001\n_L " ROW1 "\n_C1 B\n_L " ROW2
		  " // two\nwords\n",
		  "G/A=D0010000 0001," ROW1 ";G/B=" ROW2 ";1 unread from 8" },
		{ "_C0 A\n_L 0x20010000 0x00000001\n",
		  "A=line 2: 20010000 00000001 is a code for a PSP game;" },
	};

	expect_lists(cases);
}

#define MD5 "[0123456789abcdef0123456789abcdef] G\n"

TEST(mednafens_patches_become_rows)
{
	static const char *const cases[][2] = {
		{ MD5 "R A 2 L 0 00010000 0164 A b\n\nR I 4 B 0 00010004 01020304 C\n\n",
		  "G/A b=80010000 0164;G/C=90010004 04030201;" },
		{ MD5 "A A 1 L 0 00010000 02 A\n2 L 0x10002 == 5, 1 L 65540 >= 0x10\n"
		      "R A 1 L 0 00010001 0000000000000001 A\n",
		  "G/A=D0010002 0005,E3010004 000F,20010000 0002," ROW1 ";" },
		{ MD5 "!R A 2 L 0 00010000 05 00000003 00000004 01 00000000 00000000 A\n",
		  "G/A=53000003 00040001,80010000 0005;" },
		{ MD5 "!T A 1 L 0 00010000 00 00000008 00000001 00 00020000 00000001 A\n",
		  "G/A=C2020000 0008,80010000 0000;" },
		{ MD5 "R A 4 B 0 06010000 01020304 A\n", "G/A=16010000 0102,16010002 0304;" },
		{ MD5 "S A 1 L 0 00010000 01 A\n",
		  "G/A=line 2: it changes what the CPU reads, and not the memory;" },
		{ MD5 "R A 1 L 0 00010000 01 A\n1 L 0x10002 & 4\n",
		  "G/A=line 3: it has a condition that no code can test;" },
	};

	expect_lists(cases);
}

#define FOUND(n, address, size, value)                                                      \
	"cheat" #n "_desc = \"" #n "\"\ncheat" #n "_code = \"\"\ncheat" #n "_handler = 1\n" \
	"cheat" #n "_address = \"" #address "\"\ncheat" #n "_value = \"" #value "\"\n"      \
	"cheat" #n "_memory_search_size = \"" #size "\"\n"

TEST(what_retroarchs_search_has_found_becomes_rows)
{
	static const char *const cases[][2] = {
		{ FOUND(0, 65536, 4, 356) FOUND(1, 65537, 3, 1) FOUND(2, 65540, 5, 65536),
		  "0=80010000 0164;1=" ROW1 ";2=90010004 00010000;" },
		{ FOUND(0, 65536, 4, 1) "cheat0_big_endian = true\n", "0=80010000 0100;" },
		{ FOUND(0, 65536, 2, 3) "cheat0_address_bit_position = 240\n",
		  "0=32010000 00F0,31010000 0030;" },
		{ FOUND(0, 65536, 4,
			7) "cheat0_repeat_count = 3\ncheat0_repeat_add_to_address = 2\n",
		  "0=53000003 00040000,80010000 0007;" },
		{ FOUND(0, 65536, 3, 5) "cheat0_cheat_type = 6\n" FOUND(1, 65537, 3, 1),
		  "0=E3010000 0005," ROW1 ";" },
		{ "cheat0_code = 1609FD74+FF00\n" FOUND(1, 1703285, 3, 3) FOUND(2, 16, 4, 258),
		  "=1609FD74 FF00;1=3609FD74 0003;2=10200010 0102;" },
	};

	expect_lists(cases);
}

TEST(shift_jis_is_told_from_western_text)
{
	static const char *const cases[][2] = {
		{ "\x96\xb3\x93\x47\r\n" ROW1 "\r\n\x83\x5c\x81\x5b\x83\x68 1\r\n" ROW2,
		  "無敵=" ROW1 ";ソード 1=" ROW2 ";" },
		{ "Don\x92t \x93"
		  "die\x94 here\n" ROW1,
		  "Don’t “die” here=" ROW1 ";" },
	};

	expect_lists(cases);
}

TEST(a_format_that_is_not_known_is_refused_or_its_unread_lines_are_counted)
{
	static const char *const cases[][2] = {
		{ "name=A\nline=D0010000 0001\nline=" ROW1,
		  "its format is not known: 'line' stands before the rows of line 3 and before those above" },
		{ "A\n" ROW1 "\n<entry>" ROW2 "</entry>\nB\n" ROW3,
		  "A=" ROW1 ";B=" ROW3 ";1 unread from 3" },
		{ ROW1 "\n[A]\nType = Gameshark\n" ROW2, "A=" ROW2 ";1 unread from 1" },
		{ "cheat0_code = " ROW1 "\n" ROW2, "=" ROW1 ";1 unread from 2" },
	};

	expect_lists(cases);
}

static enum family family_in(const char *text, size_t index)
{
	struct format_error error;
	struct cheat_list list;
	struct codes codes;
	enum family family;

	assert_int_equal(cheat_list_parse((const uint8_t *)text, strlen(text), NULL, &list, &error),
			 0);
	expect(!cheat_decode(&list.at[index], &codes, &error), "%s", error.what);
	family = codes.family;
	codes_free(&codes);
	cheat_list_free(&list);
	return family;
}

#define SLIDE "50000302 0001\n80010000 0005\n"

TEST(a_list_tells_the_family_of_cheats_that_cannot)
{
	assert_int_equal(family_in("A\n16010000 0001\nB\n10240000 0001\n", 1), FAMILY_SATURN);
	assert_int_equal(family_in("A\n80010000 0001\nB\n10040000 0001\n", 1), FAMILY_GAMESHARK);
	assert_int_equal(family_in("A\n" SLIDE "B\nD0010000 0001\n" ROW1, 0), FAMILY_GAMESHARK);
	assert_int_equal(family_in("A\n" SLIDE "B\n70010000 0001\n" ROW1, 0), FAMILY_XPLORER);
	assert_int_equal(family_in("A\n; family: caetla\n" SLIDE, 0), FAMILY_CAETLA);
	assert_int_equal(family_in("[*A]\n; family: xplorer\n" SLIDE, 0), FAMILY_XPLORER);
}

TEST(any_name_is_written_so_that_it_reads_back)
{
	static const char *const names[] = {
		"3008 01B8 0000 (version 2)",
		"800A4C52 0063",
		"Use 800A4C52 0063",
		"",
		"#1",
		"; x",
		"[x]",
		"[*x]",
		"\"x\"",
		"x .off",
		".end",
		"x...",
		"- x:",
		"(x)",
		"Note: x",
		":SLUS-1",
		"_L 800A4C52 0063",
		"cheat0_desc = x",
		"Type = x",
		"R A 1 L 0 0 0 x",
		"=====",
	};
	struct row row = { 0x30010000, .value = 1 };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		char *name = (char *)names[i];
		struct cheat cheats[] = {
			{ name, .rows = { &row, 1, 1 }, .max = UINT32_MAX },
			{ name, .max = UINT32_MAX },
			{ name, name, .rows = { &row, 1, 1 }, .off_by_default = true,
			  .max = UINT32_MAX },
		};
		const struct cheat_list list = { .at = cheats, .count = ARRAY_SIZE(cheats) };

		for (enum family family = FAMILY_ANY; family < FAMILY_COUNT; family++)
			expect(list_reads_back(&list, family), "'%s' in %s", name,
			       family_name(family));
	}
}

/* Each of these would take many minutes if a reader looked at the rest for every part of it. */
TEST(long_runs_of_anything_are_read_in_one_pass)
{
	static const struct {
		const char *head, *part, *middle, *tail;
	} runs[] = {
		{ "", "a", "\n", "a" },
		{ "_C0 A\n_L ", "a", "\n_L ", "1" },
		{ "[A]\nType = Gameshark\n", "a", "\n", "?" },
		{ "cheat0_code = ", "a", "\ncheat1_desc = \"", "\n" },
		{ "\"a", " ", "b\"\n", "\"A\"\n" ROW1 "\n" },
		{ "_G a", " ", "b\n", "_C0\n_L " ROW1 "\n" },
		{ MD5 "R A 1 L 0 00010000 01 A\n", "1 L 1 == 1,", "\n", "R A 1 L 0 0 0\n" },
		{ ROW1, ";", "\n", "x " },
		{ "x", ". ", "\n", "#x\n" },
	};
	enum {
		HALF = 1 << 20
	};
	static char text[2 * HALF + 200];

	for (size_t i = 0; i < ARRAY_SIZE(runs); i++) {
		char *end = stpcpy(text, runs[i].head);
		struct format_error error = { "", "" };
		struct cheat_list list;

		while (end < text + HALF)
			end = stpcpy(end, runs[i].part);
		for (end = stpcpy(end, runs[i].middle); end < text + 2 * HALF;)
			end = stpcpy(end, runs[i].tail);

		if (cheat_list_parse((uint8_t *)text, end - text, NULL, &list, &error))
			assert_string_equal(error.what, "it holds no cheat codes");
		else
			assert_true(list.count > 0);
		cheat_list_free(&list);
	}
}

static bool is_cancelled(void)
{
	static int calls;

	return ++calls > 1;
}

TEST(reading_a_list_can_be_cancelled)
{
	static const uint8_t text[] = "A\n" ROW1 "\nB\n" ROW2;
	const struct cheat_hints hints = { .is_cancelled = is_cancelled };
	struct format_error error;
	struct cheat_list list;

	assert_int_equal(cheat_list_parse(text, sizeof(text), &hints, &list, &error), -EINTR);
}

TEST(what_is_no_list_is_refused)
{
	assert_string_equal(read_text(""), "it holds no cheat codes");
	assert_string_equal(read_text("Cheats for the  Sony PlayStation\n"),
			    "it holds no cheat codes");
	assert_contains(summary("PK\3\4\0\0\0\10 and so on", 18), "neither text nor");
}

static void make_image(uint8_t *image, size_t size, size_t sony)
{
	memset(image, 0xff, size);
	memcpy(image + sony, "Sony", sizeof("Sony"));
}

TEST(a_firmware_image_is_a_list_plain_or_encrypted)
{
	static const char database[] = "No cheats\0\0"
				       "Demo\0\2"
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

	make_image(image, sizeof(image), 0x10);
	assert_contains(summary(image, sizeof(image)), "no readable cheat database");

	memcpy(image + 500, false_start, sizeof(false_start) - 1);
	memcpy(image + 1001, database, sizeof(database) - 1);
	assert_string_equal(summary(image, sizeof(image)), wanted);
	flash_image_encrypt(image, sizeof(image));
	assert_string_equal(summary(image, sizeof(image)), wanted);
}

TEST(an_fx_has_its_database_packed)
{
	/*
	 * "GGG", then a cheat "\1GG" of one row. 100h is used before it is whole, and then again.
	 */
	static const uint16_t codes[] = { 'G', 0x100, 0,     1,	   1,	  0x100, 0x102, 0x30,
					  1,   0x102, 0x102, 0xff, 0x10b, 0xff,	 0x3fff };
	uint8_t image[4096];

	make_image(image, sizeof(image), 0x10);
	bytes_put_le(image + 0x7c, 4, 0x1f000200);
	bytes_put_le(image + 0x2b8, 4, 0x1f000400);
	bytes_put_le(image + 0x400, 4, 27);
	bytes_put_le(image + 0x404, 4, 20);
	for (size_t bit = 0; bit < 14 * ARRAY_SIZE(codes); bit++)
		if (!(codes[bit / 14] & 0x2000 >> bit % 14))
			image[0x408 + bit / 8] &= ~(0x80 >> bit % 8);
	assert_string_equal(summary(image, sizeof(image)), "GGG/InfiniteGG=30010001 0001;");

	image[0x404]++;
	assert_contains(summary(image, sizeof(image)), "no readable cheat database");
}

TEST(a_gameshark_has_one_of_two_databases)
{
	static const char old[] = "--- New Game ---\0"
				  "00GAME\0"
				  "20\xff\xfe\0"
				  "11\0\xac\x51\x0c\x80\x60\0\0\0"
				  "A\0"
				  "20\0\0\1\xc0\5\0\0\0\1\0\1\x30\1\0\0\0";
	static const char new[] = "\0\0\0\2GAME\0\3"
				  "\xff\xf8\0\x81\x80\x0c\x51\xac\0\x60"
				  "A note\0\0"
				  "B\0\1\x30\1\0\1\0\1"
				  "EMPTY\0\0\1\2\3";
	uint8_t image[8192];

	make_image(image, sizeof(image), 0x90);
	memcpy(image + 0x1000, old, sizeof(old) - 1);
	assert_string_equal(summary(image, sizeof(image)),
			    "GAME/INFINITE HEALTH=800C51AC 0060;GAME/A(off)=D0010002 0005," ROW1
			    ";");

	make_image(image, sizeof(image), 0x90);
	memcpy(image + 0x1000, new, sizeof(new) - 1);
	assert_string_equal(summary(image, sizeof(image)),
			    "GAME/Infinite Lives=800C51AC 0060;GAME/A note(off)=;GAME/B(off)=" ROW1
			    ";");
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
		cmocka_unit_test(a_comment_is_a_title_only_where_the_list_has_no_other),
		cmocka_unit_test(a_note_below_a_title_leaves_the_title),
		cmocka_unit_test(caetlas_list_has_games_headings_and_cheats_that_are_off),
		cmocka_unit_test(cwcheats_list_keeps_a_condition_with_its_write),
		cmocka_unit_test(mednafens_patches_become_rows),
		cmocka_unit_test(what_retroarchs_search_has_found_becomes_rows),
		cmocka_unit_test(shift_jis_is_told_from_western_text),
		cmocka_unit_test(
			a_format_that_is_not_known_is_refused_or_its_unread_lines_are_counted),
		cmocka_unit_test(a_list_tells_the_family_of_cheats_that_cannot),
		cmocka_unit_test(any_name_is_written_so_that_it_reads_back),
		cmocka_unit_test(long_runs_of_anything_are_read_in_one_pass),
		cmocka_unit_test(reading_a_list_can_be_cancelled),
		cmocka_unit_test(what_is_no_list_is_refused),
		cmocka_unit_test(a_firmware_image_is_a_list_plain_or_encrypted),
		cmocka_unit_test(an_fx_has_its_database_packed),
		cmocka_unit_test(a_gameshark_has_one_of_two_databases),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
