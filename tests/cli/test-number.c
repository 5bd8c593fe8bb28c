// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "tools/cli/number.h"

/* The value, or the error. */
static int64_t parsed(int (*parse)(const char *, uint32_t *), const char *text)
{
	uint32_t value;
	int err = parse(text, &value);

	if (err)
		return err;

	return (int64_t)value;
}

#define assert_address(text, wanted) assert_int_equal(parsed(number_parse_address, text), wanted)
#define assert_length(text, wanted)  assert_int_equal(parsed(number_parse_length, text), wanted)

static void an_address_is_hex_with_one_mark_or_none(void **state)
{
	(void)state;
	assert_address("10", 0x10);
	assert_address("0X8001abCD", 0x8001abcd);
	assert_address("$1F800000", 0x1f800000);
	assert_address("0bfc00000H", 0xbfc00000);
	assert_address("ffffffff", 0xffffffff);
}

static void nothing_else_is_an_address(void **state)
{
	static const char *const texts[] = { "",     "0x",   "$",     "h",  "-1", "+1",	 " 1",
					     "0x1h", "$0x1", "0x0x1", "1g", "1K", "\xb2" };

	(void)state;
	for (size_t i = 0; i < sizeof(texts) / sizeof(texts[0]); i++)
		assert_address(texts[i], -EINVAL);
}

static void a_length_is_decimal_or_0x_hex_and_may_have_a_unit(void **state)
{
	(void)state;
	assert_length("010", 10);
	assert_length("0x10", 16);
	assert_length("64k", 65536);
	assert_length("2M", 2097152);
	assert_length("0x10K", 16384);
}

static void a_number_may_be_written_as_manuals_and_languages_write_it(void **state)
{
	(void)state;
	assert_length("2MB", 2097152);
	assert_length("2 MiB", 2097152);
	assert_length("128kb", 131072);
	assert_length("$100", 256);
	assert_length("100h", 256);
	assert_length("0x1B", 27);
	assert_length("1_000", 1000);
	assert_length("６４Ｋ", 65536);
	assert_address("0x8001_0000", 0x80010000);
	assert_address("８００１ａｂＣＤ", 0x8001abcd);
	assert_int_equal(parsed(number_parse_count, "each"), -EINVAL);
}

static int64_t value_of(const char *text, size_t size)
{
	uint32_t value;
	const int err = number_parse_value(text, size, &value);

	return err ? err : (int64_t)value;
}

static void a_value_must_fit_its_size(void **state)
{
	(void)state;
	assert_int_equal(value_of("255", 1), 255);
	assert_int_equal(value_of("256", 1), -ERANGE);
	assert_int_equal(value_of("-128", 1), 0x80);
	assert_int_equal(value_of("-129", 1), -ERANGE);
	assert_int_equal(value_of("-0", 2), 0);
	assert_int_equal(value_of("-1", 4), 0xffffffff);
	assert_int_equal(value_of("ff", 4), -EINVAL);
}

static void the_digits_of_a_marked_number_give_its_size(void **state)
{
	(void)state;
	assert_int_equal(number_hex_size("0x1"), 1);
	assert_int_equal(number_hex_size("$001"), 2);
	assert_int_equal(number_hex_size("0001h"), 2);
	assert_int_equal(number_hex_size("0x1_0000"), 4);
	assert_int_equal(number_hex_size("1234"), 0);
}

static void nothing_else_is_a_length(void **state)
{
	static const char *const texts[] = { "",      "K",    "0xK",   "ff",   "2MBB",
					     "0x10h", "_1",   "1_",    "1__0", "2  MB",
					     "-1",    "1.5M", "1,024", "1KK",  "1G" };

	(void)state;
	for (size_t i = 0; i < sizeof(texts) / sizeof(texts[0]); i++)
		assert_length(texts[i], -EINVAL);
}

static void a_number_past_32_bits_never_wraps(void **state)
{
	(void)state;
	assert_address("100000000", -ERANGE);
	assert_address("10000000000000000", -ERANGE);
	assert_length("4294967295", 0xffffffff);
	assert_length("4294967296", -ERANGE);
	assert_length("4096M", -ERANGE);
	assert_length("4194304K", -ERANGE);
}

static void bytes_are_whole_pairs_of_digits(void **state)
{
	static const char *const texts[] = { "", " ", "1", "123", "1 2", "0x12", "zz" };
	uint8_t bytes[16];
	size_t len;

	(void)state;
	assert_int_equal(number_parse_bytes(" dEad be:ef,00\r\n", bytes, &len), 0);
	assert_int_equal(len, 5);
	assert_memory_equal(bytes, "\xde\xad\xbe\xef", 5);
	for (size_t i = 0; i < sizeof(texts) / sizeof(texts[0]); i++)
		assert_int_equal(number_parse_bytes(texts[i], bytes, &len), -EINVAL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_address_is_hex_with_one_mark_or_none),
		cmocka_unit_test(nothing_else_is_an_address),
		cmocka_unit_test(a_length_is_decimal_or_0x_hex_and_may_have_a_unit),
		cmocka_unit_test(a_number_may_be_written_as_manuals_and_languages_write_it),
		cmocka_unit_test(a_value_must_fit_its_size),
		cmocka_unit_test(the_digits_of_a_marked_number_give_its_size),
		cmocka_unit_test(nothing_else_is_a_length),
		cmocka_unit_test(a_number_past_32_bits_never_wraps),
		cmocka_unit_test(bytes_are_whole_pairs_of_digits),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
