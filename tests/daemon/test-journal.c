// SPDX-License-Identifier: GPL-2.0-or-later
/* The journal's file, which may lie in a folder that others can write. */
#include "tests/support/daemon.h"

#include "daemon/cart/common/journal.h"

#include <glob.h>
#include <unistd.h>

#define SIZE	    16
#define HEADER_SIZE 8

static void move_to_second_byte(void *to, const void *from)
{
	((uint8_t *)to)[1] = *(const uint8_t *)from;
}

static const struct journal_migration from_first = { 1, SIZE, move_to_second_byte };
static const struct journal_format first = { 1, .size = SIZE };
static const struct journal_format second = { 2, 2 * SIZE, &from_first, 1 };

/* Returns the first two bytes that the journal had, and leaves @mark in the first one's place. */
static uint16_t swap_mark(const struct journal_format *format, uint8_t mark, bool keep)
{
	struct journal *journal = journal_open(daemon_file("journal"), format);
	uint16_t found;
	uint8_t *data;

	expect(journal, "no journal");
	data = journal_data(journal);
	found = data[0] | data[1] << 8;
	*data = mark;
	journal_close(journal, keep);
	return found;
}

/* The marks of the files that were set aside, as a set of bits with 'a' in bit 0. */
static unsigned int marks_set_aside(void)
{
	unsigned int marks = 0;
	glob_t found;
	FILE *file;

	if (glob(daemon_file("journal.*"), 0, NULL, &found))
		return 0;
	for (size_t i = 0; i < found.gl_pathc; i++) {
		file = fopen(found.gl_pathv[i], "r");
		expect(file && !fseek(file, HEADER_SIZE, SEEK_SET), "no %s", found.gl_pathv[i]);
		marks |= 1u << (fgetc(file) - 'a');
		fclose(file);
	}
	globfree(&found);
	return marks;
}

TEST(a_journal_reaches_a_successor_and_is_migrated_once)
{
	assert_int_equal(swap_mark(&first, 'a', true), 0);
	assert_int_equal(swap_mark(&first, 'b', true), 'a');
	assert_int_equal(swap_mark(&second, 'c', true), 'b' << 8);
	assert_int_equal(swap_mark(&second, 'd', false), 'b' << 8 | 'c');
	assert_int_not_equal(access(daemon_file("journal"), F_OK), 0);
	assert_int_equal(marks_set_aside(), 0);
	end_daemon(NULL);
}

TEST(each_journal_of_another_version_or_size_or_cut_short_is_set_aside)
{
	static const struct journal_format later = { 3, .size = SIZE };
	static const struct journal_format larger = { 1, .size = SIZE + 8 };

	assert_int_equal(swap_mark(&later, 'a', true), 0);
	assert_int_equal(swap_mark(&larger, 'b', true), 0);
	assert_int_equal(swap_mark(&second, 'c', true), 0);
	assert_int_equal(truncate(daemon_file("journal"), HEADER_SIZE + 1), 0);
	assert_int_equal(swap_mark(&second, 'd', false), 0);
	assert_int_equal(marks_set_aside(), 0x7);
	end_daemon(NULL);
}

TEST(a_journal_that_was_never_written_is_no_loss)
{
	swap_mark(&first, 'a', true);
	assert_int_equal(truncate(daemon_file("journal"), 0), 0);
	assert_int_equal(truncate(daemon_file("journal"), HEADER_SIZE + SIZE), 0);
	assert_int_equal(swap_mark(&first, 'b', false), 0);
	assert_int_equal(marks_set_aside(), 0);
	end_daemon(NULL);
}

TEST(a_link_in_the_journals_place_leaves_its_target_alone)
{
	int (*const makers[])(const char *, const char *) = { link, symlink };
	char target[100], text[64];
	FILE *file;

	for (size_t i = 0; i < ARRAY_SIZE(makers); i++) {
		snprintf(target, sizeof(target), "%s", daemon_file("target"));
		file = fopen(target, "w+");
		expect(file && fputs("dear", file) >= 0 && !fflush(file), "no %s", target);
		assert_int_equal(makers[i](target, daemon_file("journal")), 0);

		assert_int_equal(swap_mark(&first, 'a', true), 0);
		rewind(file);
		assert_int_equal(fread(text, 1, sizeof(text), file), 4);
		assert_memory_equal(text, "dear", 4);
		fclose(file);
		end_daemon(NULL);
	}
}

/* A file that is no journal would be set aside anyway, so this one is a journal. */
TEST(a_journal_that_has_a_second_name_is_not_written)
{
	char target[100];

	snprintf(target, sizeof(target), "%s", daemon_file("target"));
	swap_mark(&first, 'a', true);
	assert_int_equal(link(daemon_file("journal"), target), 0);
	assert_int_equal(swap_mark(&first, 'b', true), 0);

	unlink(daemon_file("journal"));
	assert_int_equal(rename(target, daemon_file("journal")), 0);
	assert_int_equal(swap_mark(&first, 'c', false), 'a');
	end_daemon(NULL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_journal_reaches_a_successor_and_is_migrated_once),
		cmocka_unit_test(each_journal_of_another_version_or_size_or_cut_short_is_set_aside),
		cmocka_unit_test(a_journal_that_was_never_written_is_no_loss),
		cmocka_unit_test(a_link_in_the_journals_place_leaves_its_target_alone),
		cmocka_unit_test(a_journal_that_has_a_second_name_is_not_written),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
