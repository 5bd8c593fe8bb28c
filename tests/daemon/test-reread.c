// SPDX-License-Identifier: GPL-2.0-or-later
/* Confirming bytes by reading them again. */
#include "tests/support/test.h"

#include "daemon/cart/common/reread.h"

#define MAX_READS 3

/* Each read gives the script's next byte. At '!' it fails. */
static const char *script;

static int read_script(void *context __attribute__((unused)), uint8_t *buf, size_t len)
{
	expect(len == 1 && *script, "a read too many");
	*buf = *script++;
	if (*buf == '!')
		return XPLORER_ERR_TIMEOUT;
	return 0;
}

static uint8_t scratch;
static const struct reread reread = { read_script, NULL, &scratch, 1, .max_reads = MAX_READS };

TEST(a_damaged_first_copy_gives_way_to_two_that_agree)
{
	uint8_t copy = 'x';
	bool agreed;

	script = "aa";
	assert_int_equal(reread_until_agreed(&reread, &copy, &agreed), 0);
	assert_true(agreed);
	assert_int_equal(copy, 'a');
}

TEST(copies_that_agree_must_follow_each_other)
{
	uint8_t copy = 'a';
	bool agreed;

	script = "bab";
	assert_int_equal(reread_until_agreed(&reread, &copy, &agreed), 0);
	assert_false(agreed);
	assert_string_equal(script, "");
}

TEST(an_expected_copy_is_never_replaced)
{
	const uint8_t expected = 'a';
	bool equal;

	script = "bba";
	assert_int_equal(reread_until_equal(&reread, &expected, &equal), 0);
	assert_true(equal);

	script = "bbb";
	assert_int_equal(reread_until_equal(&reread, &expected, &equal), 0);
	assert_false(equal);
}

TEST(a_read_that_fails_ends_the_loop)
{
	uint8_t copy = 'a';
	bool agreed;

	script = "b!";
	assert_int_equal(reread_until_agreed(&reread, &copy, &agreed), XPLORER_ERR_TIMEOUT);
	assert_false(agreed);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_damaged_first_copy_gives_way_to_two_that_agree),
		cmocka_unit_test(copies_that_agree_must_follow_each_other),
		cmocka_unit_test(an_expected_copy_is_never_replaced),
		cmocka_unit_test(a_read_that_fails_ends_the_loop),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
