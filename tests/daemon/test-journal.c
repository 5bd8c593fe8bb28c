// SPDX-License-Identifier: GPL-2.0-or-later
/* The journal's file, which may lie in a folder that others can write. */
#include "tests/support/daemon.h"

#include "daemon/cart/common/journal.h"

#include <unistd.h>

#define SIZE 16

/* Returns the first byte that the journal had, and leaves @mark in its place. */
static uint8_t swap_mark(uint32_t version, size_t size, uint8_t mark, bool keep)
{
	struct journal *journal = journal_open(daemon_file("journal"), version, size);
	uint8_t *data, found;

	expect(journal, "no journal");
	data = journal_data(journal);
	found = *data;
	*data = mark;
	journal_close(journal, keep);
	return found;
}

TEST(a_journal_reaches_only_a_successor_of_its_version_and_size)
{
	assert_int_equal(swap_mark(1, SIZE, 'a', true), 0);
	assert_int_equal(swap_mark(1, SIZE, 'b', true), 'a');
	assert_int_equal(swap_mark(2, SIZE, 'c', true), 0);
	assert_int_equal(swap_mark(2, 2 * SIZE, 'd', true), 0);
	assert_int_equal(swap_mark(2, 2 * SIZE, 'e', false), 'd');
	assert_int_not_equal(access(daemon_file("journal"), F_OK), 0);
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

		assert_int_equal(swap_mark(1, SIZE, 'a', true), 0);
		rewind(file);
		assert_int_equal(fread(text, 1, sizeof(text), file), 4);
		assert_memory_equal(text, "dear", 4);
		fclose(file);
		end_daemon(NULL);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_journal_reaches_only_a_successor_of_its_version_and_size),
		cmocka_unit_test(a_link_in_the_journals_place_leaves_its_target_alone),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
