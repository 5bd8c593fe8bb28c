// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/support/test.h"

#include "tests/cheats/promises.h"
#include "tests/cheats/reference.h"

static struct format_error error;

static struct rows parse(const char *text)
{
	struct rows rows = { 0 };

	expect(!rows_parse(&rows, text, 0, NULL, &error), "%s", error.what);
	return rows;
}

/* On one line. It frees them. */
static const char *show(struct rows *rows)
{
	static char line[500];
	char *text = rows_format(rows);

	expect(text, "no memory");
	snprintf(line, sizeof(line), "%.*s", (int)strlen(text) - 1, text);
	for (char *feed = line; (feed = strchr(feed, '\n'));)
		*feed = ' ';
	free(text);
	rows_free(rows);
	return line;
}

/* The encrypted rows are what xpcrypt makes of the plain ones. */
TEST(each_key_and_payload_key_goes_both_ways)
{
	static const struct {
		unsigned int key;
		const char *plain, *encrypted;
	} cases[] = {
		{ 4, "800A4C52 0063", "842FB68A F6DF" },
		{ 5, "300A4C52 00FE", "35B30A21 CECB" },
		{ 6, "700A4C00 1234", "7660A358 6B86" },
		{ 7, "880A4C52 BEEF", "8FEA2345 9024" },
		{ 4, "50020000 6007 0123CDEF 4567 89000000 0000 30020010 0001",
		  "5427FAD0 F23D 57FEBE11 E89A 34763476 1B55 3427FAC0 A22B" },
		{ 7, "60000007 0002 80020000 EE80 FFFFFFFF 0102 30020010 0001",
		  "67A0753F 3337 D5435555 57D5 57565454 5454 378C6947 3436" },
		{ 5, "50020000 0006 85B30A21 CE30", "55ABBECF CED3 85B30A21 CE30" },
		{ 5, "E00A4C52 0001 A0020000 0102 85B30A21 CE30",
		  "E00A4C52 0001 A0020000 0102 85B30A21 CE30" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rows rows = parse(cases[i].plain);

		cipher_encrypt(&rows, cases[i].key);
		assert_string_equal(show(&rows), cases[i].encrypted);

		rows = parse(cases[i].encrypted);
		cipher_decrypt(&rows);
		cipher_decrypt(&rows);
		assert_string_equal(show(&rows), cases[i].plain);
	}
}

TEST(the_codes_tell_their_family_or_that_they_cannot)
{
	static const char *const cases[][2] = {
		{ "800A4C52 0063 300A4C52 0063", "any" },
		{ "D00A4C00 0001 800A4C52 0063", "gameshark" },
		{ "E00A4C00 0001 800A4C52 0063", "gameshark" },
		{ "D4000000 0040 800A4C52 0063", "gameshark" },
		{ "50000302 0000 80010000 0005", "gameshark" },
		{ "D00A4C00 0001 50000302 0001 80010000 0005", "gameshark" },
		{ "700A4C00 0001 800A4C52 0063", "xplorer" },
		{ "85B30A21 CE30", "xplorer" },
		{ "000A4C50 0063", "xplorer" },
		{ "50010000 0006 D0010000 0005", "xplorer" },
		{ "FFFFFFFF 0001 800A4C52 0063", "caetla" },
		{ "FFFFFFFF 0001 110A4C52 0001", "caetla" },
		{ "110A4C52 0001 120A4C54 00000001", "one thing to Caetla" },
		{ "C30A4C00 0003 91000000 00000001 200A4C52 0001", "one thing to Caetla" },
		{ "900A4C50 00000001 110A4C54 0001", "duckstation" },
		{ "A00A4C50 00000001 800A4C52 0063", "duckstation" },
		{ "C00A4C50 0001 800A4C52 0063 00000000 FFFF", "duckstation" },
		{ "800A4C53 0063", "gameshark" },
		{ "06041000 0003", "saturn" },
		{ "50000302 0001 80010000 0005", "ambiguous" },
		{ "00000000 0000 80010000 0005", "ambiguous" },
		{ "E00A4C00 0001 700A4C00 0001 800A4C52 0063", "ambiguous" },
		{ "50010000 000D 11223344 5566", "lacks rows of its block" },
		{ "C30A4C00 0002 91000000 00000001", "width other than 0, 1 or 3" },
		{ "80FA4C52 0063", "outside the console's RAM" },
		{ "810A4C52 0063", "no known type" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rows rows = parse(cases[i][0]);
		struct codes codes;

		if (codes_decode(&rows, FAMILY_ANY, &codes, &error)) {
			assert_contains(error.what, cases[i][1]);
		} else {
			assert_string_equal(family_name(codes.family), cases[i][1]);
			codes_free(&codes);
		}
		rows_free(&rows);
	}
}

TEST(a_cheat_is_converted_only_where_the_meaning_stays)
{
	static const struct {
		enum family from, to;
		const char *rows, *converted;
	} cases[] = {
		{ FAMILY_GAMESHARK, FAMILY_XPLORER, "D1010000 ???? 80010002 00??",
		  "90010000 ???? 80010002 00??" },
		{ FAMILY_GAMESHARK, FAMILY_XPLORER, "50000302 0001 80010000 0005",
		  "B0030002 0001 10010000 0005" },
		{ FAMILY_XPLORER, FAMILY_GAMESHARK, "70010000 0001 00010004 BEEF",
		  "D0010000 0001 80010004 BEEF D0010000 0001 80010006 0000" },
		{ FAMILY_XPLORER, FAMILY_GAMESHARK, "50010001 0004 11223344 0000",
		  "30010001 0011 80010002 3322 30010004 0044" },
		{ FAMILY_GAMESHARK, FAMILY_DUCKSTATION, "E2010000 0005 20010000 0001",
		  "E2010000 0006 20010000 0001" },
		{ FAMILY_DUCKSTATION, FAMILY_GAMESHARK,
		  "D0010000 0001 E1010002 0002 90010004 DEADBEEF",
		  "D0010000 0001 E1010002 0002 80010004 BEEF D0010000 0001 E1010002 0002 80010006 DEAD" },
		{ FAMILY_GAMESHARK, FAMILY_DUCKSTATION,
		  "D0010000 0001 D0010002 0001 00000000 0000 80010004 BEEF", "80010004 BEEF" },
		{ FAMILY_GAMESHARK, FAMILY_CAETLA, "D0010000 0001 80010002 0001",
		  "D0010000 0001 80010002 0001" },
		{ FAMILY_GAMESHARK, FAMILY_CAETLA, "11010000 0001", "FFFFFFFF 0001 11010000 0001" },
		{ FAMILY_XPLORER, FAMILY_CAETLA, "B0030002 0001 10010000 0005 00010008 BEEF",
		  "FFFFFFFF 0001 50000302 0001 80010000 0005 80010008 BEEF 8001000A 0000" },
		{ FAMILY_DUCKSTATION, FAMILY_CAETLA, "60010000 00000001", "12010000 00000001" },
		{ FAMILY_DUCKSTATION, FAMILY_CAETLA, "60010000 00000001 20010004 0001", NULL },
		{ FAMILY_DUCKSTATION, FAMILY_GAMESHARK,
		  "D0010004 0001 D0010000 0001 90010004 DEADBEEF", NULL },
		{ FAMILY_XPLORER, FAMILY_GAMESHARK, "70010004 0001 00010004 BEEF", NULL },
		{ FAMILY_GAMESHARK, FAMILY_XPLORER, "D2010000 0001 80010002 0001", NULL },
		{ FAMILY_GAMESHARK, FAMILY_XPLORER, "E0010000 0001 80010002 0001", NULL },
		{ FAMILY_GAMESHARK, FAMILY_XPLORER, "10010000 0001", NULL },
		{ FAMILY_GAMESHARK, FAMILY_XPLORER, "D0010000 0001 D0010002 0001 30010004 0001",
		  NULL },
		{ FAMILY_GAMESHARK, FAMILY_DUCKSTATION, "C0010000 0001 80010002 0001", NULL },
		{ FAMILY_DUCKSTATION, FAMILY_XPLORER, "A6010000 00050009",
		  "70010000 0005 80010000 0009" },
		{ FAMILY_DUCKSTATION, FAMILY_GAMESHARK, "A7010000 00050009", NULL },
		{ FAMILY_GAMESHARK, FAMILY_XPLORER, "80010001 BEEF",
		  "30010001 00EF 30010002 00BE" },
		{ FAMILY_GAMESHARK, FAMILY_XPLORER, "30010004 0001 C0010000 0001 80010002 0001",
		  NULL },
		{ FAMILY_CAETLA, FAMILY_GAMESHARK, "12010000 00000001", NULL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rows rows = parse(cases[i].rows), other = { 0 };
		struct codes codes;

		assert_int_equal(codes_decode(&rows, cases[i].from, &codes, &error), 0);
		if (codes_encode(&codes, cases[i].to, &other, &error))
			expect(!cases[i].converted, "%s", error.what);
		else
			assert_string_equal(show(&other),
					    cases[i].converted ? cases[i].converted : "refused");
		codes_free(&codes);
		rows_free(&other);
		rows_free(&rows);
	}
}

#define FIELD	  0x10000
#define FIELD_LEN 64

/* Addresses and values are so few that conditions hold, and writes meet them. */
static struct rows random_rows(uint32_t *seed)
{
	static const uint8_t types[] = { 0x00, 0x10, 0x21, 0x30, 0x50, 0x70, 0x80, 0x80, 0x90, 0xb0,
					 0xc0, 0xc2, 0xd0, 0xd1, 0xd2, 0xd3, 0xe0, 0xe2, 0xf0 };
	struct rows rows = { 0 };

	for (uint32_t count = 1 + next_random(seed) % 4; count; count--) {
		const uint32_t type = types[next_random(seed) % sizeof(types)];
		struct row row = { .word = type << 24 | FIELD | next_random(seed) % 8,
				   .value = next_random(seed) % 3 };

		if (type == 0xb0 || (type == 0x50 && next_random(seed) % 2))
			row.word = type << 24 | (type == 0xb0 ? 0x30000 : 0x300) | row.word % 4;
		if (type == 0x00 && next_random(seed) % 2)
			row = (struct row){ 0 };
		if (type == 0x90 && next_random(seed) % 2) {
			row.value |= 0x10000;
			row.wide = true;
		}
		assert_int_equal(rows_add(&rows, &row, &error), 0);
	}
	return rows;
}

static void run_from(uint32_t seed, const struct codes *codes, uint8_t after[FIELD_LEN])
{
	static struct toy toy = { .memory = { toy_read, toy_write, .dry_run = false } };

	for (int i = 0; i < FIELD_LEN; i++)
		toy.bytes[FIELD + i] = next_random(&seed) % 7 / 5;
	assert_int_equal(codes_run(codes, &toy.memory), 0);
	memcpy(after, toy.bytes + FIELD, FIELD_LEN);
}

TEST(a_converted_cheat_leaves_the_same_memory)
{
	uint32_t seed = 1, compared = 0;

	for (int round = 0; round < 40000; round++) {
		const enum family from = 1 + next_random(&seed) % 4,
				  to = 1 + next_random(&seed) % 5;
		struct rows rows = random_rows(&seed), other = { 0 };
		uint8_t wanted[FIELD_LEN], got[FIELD_LEN];
		struct codes codes = { 0 }, converted;

		if (from != to && !codes_decode(&rows, from, &codes, &error) &&
		    !codes_encode(&codes, to, &other, &error)) {
			assert_int_equal(codes_decode(&other,
						      to == FAMILY_ENGINE ? FAMILY_XPLORER : to,
						      &converted, &error),
					 0);
			run_from(seed, &codes, wanted);
			run_from(seed, &converted, got);
			expect(!memcmp(wanted, got, FIELD_LEN), "%s differs from %s in %s",
			       show(&rows), family_name(from), family_name(to));
			codes_free(&converted);
			compared++;
		}
		codes_free(&codes);
		rows_free(&other);
		rows_free(&rows);
	}
	assert_true(compared > 5000);
}

/* Registers and addresses are so few that codes meet each other's. */
static void add_duckstation_code(char *text, uint32_t *seed)
{
	static const uint8_t types[] = { 0x10, 0x21, 0x31, 0x60, 0x82, 0x90, 0xa1, 0xa4, 0xa6, 0xa7,
					 0xa8, 0xc3, 0xc6, 0xd2, 0xe3, 0xf0, 0xf1, 0xf2, 0xf3, 0xf5,
					 0x53, 0x00, 0x51, 0x51, 0x51, 0x51, 0x52, 0x52, 0x52 };
	const uint32_t type = types[next_random(seed) % sizeof(types)];
	const uint32_t address = FIELD + next_random(seed) % 8;
	const uint32_t value = next_random(seed) & 0x01030103;
	const uint32_t subtype = next_random(seed) & (type == 0x51 ? 0xdf : 0xff);
	const uint32_t pair = next_random(seed) & 0x0303;

	text = strchr(text, 0);
	if (type == 0x00)
		sprintf(text, "00000000 FFFF\n");
	else if (type == 0x53)
		sprintf(text, "53%02X0003 %08X\n80010020 0102\n", pair & 1 ? 0x11 : 0,
			value & 0x3ffff);
	else if (type == 0x51 || type == 0x52)
		sprintf(text, "%02X%02X%04X %08X\n", type, subtype, pair,
			next_random(seed) % 2 ? address : value & 0x00030003);
	else
		text += sprintf(text, "%02X%06X %08X\n", type, address, value);
	if (type == 0xf3)
		sprintf(text, "F3000000 12345678\n");
}

TEST(duckstations_types_do_what_a_second_reading_of_its_document_does)
{
	static struct toy toy = { .memory = { toy_read, toy_write, .dry_run = false } };
	static struct reference reference;
	uint32_t seed = 1, compared = 0, registers[CHEAT_REGISTERS] = { 0 };

	toy.memory.registers = registers;
	for (int round = 0; round < 60000; round++) {
		char text[400] = "";
		struct codes codes;
		struct rows rows;

		for (uint32_t count = 1 + next_random(&seed) % 3; count; count--)
			add_duckstation_code(text, &seed);
		sprintf(strchr(text, 0), "20010030 0001\n");
		rows = parse(text);
		if (!codes_decode(&rows, FAMILY_DUCKSTATION, &codes, &error)) {
			for (int i = 0; i < FIELD_LEN; i++)
				toy.bytes[FIELD + i] = next_random(&seed) % 7 / 3;
			for (int i = 0; i < 4; i++)
				registers[i] = (round % 2 ? FIELD : 0) + next_random(&seed) % 4;
			memcpy(reference.ram + FIELD, toy.bytes + FIELD, FIELD_LEN);
			memcpy(reference.registers, registers, sizeof(registers));

			assert_int_equal(codes_run(&codes, &toy.memory), 0);
			assert_true(reference_run(&reference, text));
			expect(!memcmp(reference.ram + FIELD, toy.bytes + FIELD, FIELD_LEN) &&
				       !memcmp(reference.registers, registers, sizeof(registers)),
			       "%s", text);
			/* The game's pointers may lead anywhere. */
			memset(toy.bytes, 0, 0x800);
			memset(reference.ram, 0, 0x800);
			codes_free(&codes);
			compared++;
		}
		rows_free(&rows);
	}
	assert_true(compared > 30000);
}

/* Yabause's engine stops at a D whose halfword differs. */
TEST(a_saturn_is_big_endian_and_its_enabler_guards_all_that_follows)
{
	static struct toy toy = { { toy_read, toy_write, .dry_run = false },
				  .is_memory = cheat_is_saturn_memory };
	struct rows rows = parse("F6000924 FFFF B6002800 0000 16010002 BEEF "
				 "D6010000 1234 16010004 0102 36010007 0063");
	uint8_t *field = toy.bytes + FIELD;
	struct codes codes;

	assert_int_equal(codes_decode(&rows, FAMILY_ANY, &codes, &error), 0);
	assert_int_equal(codes.family, FAMILY_SATURN);

	memcpy(field, (uint8_t[]){ 0x34, 0x12 }, 2);
	assert_int_equal(codes_run(&codes, &toy.memory), 0);
	assert_memory_equal(field, "\x34\x12\xbe\xef\0\0\0\0", 8);

	memcpy(field, (uint8_t[]){ 0x12, 0x34 }, 2);
	assert_int_equal(codes_run(&codes, &toy.memory), 0);
	assert_memory_equal(field, "\x12\x34\xbe\xef\1\2\0\x63", 8);
	codes_free(&codes);
	rows_free(&rows);
}

TEST(blanks_take_a_value_for_each_letter_or_each_run)
{
	static const uint32_t values[] = { 0x12, 0x3, 0x45 };
	struct rows rows = parse("30010000 00?? 30010001 00??");

	assert_int_equal(rows_fill(&rows, values, 1, &error), 0);
	assert_string_equal(show(&rows), "30010000 0012 30010001 0012");

	rows = parse("80010000 XX?? 5000??02 0000");
	assert_int_equal(rows_fill(&rows, values, 1, &error), -EINVAL);
	assert_int_equal(rows_fill(&rows, values, 3, &error), 0);
	assert_string_equal(show(&rows), "80010000 1203 50004502 0000");

	rows = parse("30010000 000?");
	assert_int_equal(rows_fill(&rows, values, 1, &error), -EINVAL);
	assert_string_equal(error.what, "30010000 000? has room for 1 digit, not for 12");
	rows_free(&rows);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_key_and_payload_key_goes_both_ways),
		cmocka_unit_test(the_codes_tell_their_family_or_that_they_cannot),
		cmocka_unit_test(a_cheat_is_converted_only_where_the_meaning_stays),
		cmocka_unit_test(a_converted_cheat_leaves_the_same_memory),
		cmocka_unit_test(duckstations_types_do_what_a_second_reading_of_its_document_does),
		cmocka_unit_test(a_saturn_is_big_endian_and_its_enabler_guards_all_that_follows),
		cmocka_unit_test(blanks_take_a_value_for_each_letter_or_each_run),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
