// SPDX-License-Identifier: GPL-2.0-or-later
/* Whole saves by the file commands of firmware 1.x, through library and daemon. */
#include "tests/support/daemon.h"

#define BLOCK XPLORER_CARD_BLOCK_SIZE

#define LONGEST_NAME "BESLES-00000ABCDEFGH"

static uint8_t data[15 * BLOCK], seen[15 * BLOCK];

static struct xplorer *connect_to(const char *port)
{
	start_daemon("--port", port, NULL);
	fill_random(data, sizeof(data), 1);
	return connect_client(0);
}

static void append_entry(void *list, const struct xplorer_save *save)
{
	sprintf(strchr(list, 0), "%s %zu;", save->name, save->len / BLOCK);
}

static void expect_list(struct xplorer *xp, unsigned int slot, const char *expected)
{
	char list[512] = "";

	assert_ok(xp, xplorer_save_list(xp, slot, append_entry, list));
	assert_string_equal(list, expected);
}

TEST(saves_are_written_listed_read_and_deleted_in_their_own_slot)
{
	struct xplorer *xp = connect_to("sim:fw=1.091,slot1=sony,slot2=sony");

	assert_ok(xp, xplorer_save_write(xp, 2, "ONE", data, BLOCK));
	assert_ok(xp, xplorer_save_write(xp, 2, LONGEST_NAME, data + BLOCK, (size_t)9 * BLOCK));
	expect_list(xp, 2, "ONE 1;" LONGEST_NAME " 9;");
	expect_list(xp, 1, "");

	assert_int_equal(xplorer_save_read(xp, 2, LONGEST_NAME, seen, sizeof(seen)), 9 * BLOCK);
	assert_memory_equal(seen, data + BLOCK, (size_t)9 * BLOCK);

	/* The first save lies in the first block, as the sector calls see it. */
	assert_ok(xp, xplorer_card_read(xp, 2, 64, seen, 2));
	assert_memory_equal(seen, data, 256);

	assert_ok(xp, xplorer_save_delete(xp, 2, "ONE"));
	expect_list(xp, 2, LONGEST_NAME " 9;");
	xplorer_free(xp);
}

TEST(a_short_buffer_gets_the_start_of_a_save)
{
	struct xplorer *xp = connect_to("sim:fw=1.091,slot1=sony");

	assert_ok(xp, xplorer_save_write(xp, 1, "ONE", data, BLOCK));
	memset(seen, 0xa5, sizeof(seen));
	assert_int_equal(xplorer_save_read(xp, 1, "ONE", seen, 100), BLOCK);
	assert_memory_equal(seen, data, 100);
	assert_int_equal(seen[100], 0xa5);
	xplorer_free(xp);
}

TEST(what_cannot_be_done_is_named_and_changes_nothing)
{
	struct xplorer *xp = connect_to("sim:fw=1.091,slot1=sony");
	const int failed = XPLORER_ERR_CARD_FAILED, invalid = XPLORER_ERR_INVALID;

	assert_ok(xp, xplorer_save_write(xp, 1, "ONE", data, BLOCK));
	assert_error(xp, xplorer_save_write(xp, 1, "ONE", data, BLOCK), failed, "has a save");
	assert_error(xp, xplorer_save_write(xp, 1, "TWO", data, sizeof(data)), failed, "too full");
	assert_error(xp, xplorer_save_write(xp, 1, "TWO", data, 100), invalid, "whole blocks");
	assert_error(xp, xplorer_save_read(xp, 1, "TWO", seen, BLOCK), failed, "no save");
	assert_error(xp, xplorer_save_delete(xp, 1, "TWO"), failed, "no save");
	assert_error(xp, xplorer_save_delete(xp, 1, "ON?"), invalid, "neither");
	assert_error(xp, xplorer_save_delete(xp, 1, LONGEST_NAME "I"), invalid, "20 bytes");
	assert_error(xp, xplorer_save_delete(xp, 2, "ONE"), XPLORER_ERR_NO_CARD, "slot 2");
	expect_list(xp, 1, "ONE 1;");
	xplorer_free(xp);
}

TEST(newer_firmware_is_sent_no_file_command)
{
	struct xplorer *xp = connect_to("sim:fw=2.005,slot1=sony");

	assert_error(xp, xplorer_save_delete(xp, 1, "ONE"), XPLORER_ERR_UNSUPPORTED, "1.x");
	xplorer_free(xp);
}

TEST(through_noise_a_save_is_right_or_not_there)
{
	struct xplorer *xp = connect_to("sim:fw=1.091,slot1=sony,noise=0.0001,idle=off");
	unsigned int written = 0;

	for (unsigned int i = 0; i < 12; i++) {
		const int err = xplorer_save_write(xp, 1, "ONE", data, BLOCK);

		if (err) {
			assert_int_equal(err, XPLORER_ERR_DAMAGED);
			expect_list(xp, 1, "");
			continue;
		}
		written++;
		assert_int_equal(xplorer_save_read(xp, 1, "ONE", seen, BLOCK), BLOCK);
		assert_memory_equal(seen, data, BLOCK);
		assert_ok(xp, xplorer_save_delete(xp, 1, "ONE"));
	}
	assert_in_range(written, 1, 11);
	xplorer_free(xp);
}

TEST(a_dialogue_that_is_cut_off_asks_for_a_reset_and_is_not_fed)
{
	struct xplorer *xp = connect_to("sim:fw=1.091,slot1=sony,reset_access=30000,idle=off");
	struct xplorer_info *info;

	assert_error(xp, xplorer_save_write(xp, 1, "ONE", data, BLOCK), XPLORER_ERR_NEEDS_RESET,
		     "memory card command");
	assert_int_equal(xplorer_get_info(xp, &info), XPLORER_ERR_NEEDS_RESET);
	assert_ok(xp, xplorer_note_reset(xp));
	assert_ok(xp, xplorer_get_info(xp, &info));
	xplorer_info_free(info);
	xplorer_free(xp);
}

TEST(old_firmware_may_answer_07h_late_as_the_new_does)
{
	struct xplorer *xp = connect_to("sim:fw=1.091,slot2=sony,events_reply=all,events_ms=1000");

	assert_ok(xp, xplorer_save_write(xp, 2, "ONE", data, BLOCK));
	expect_list(xp, 2, "ONE 1;");
	xplorer_free(xp);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(
			saves_are_written_listed_read_and_deleted_in_their_own_slot, end_daemon),
		cmocka_unit_test_teardown(old_firmware_may_answer_07h_late_as_the_new_does,
					  end_daemon),
		cmocka_unit_test_teardown(a_short_buffer_gets_the_start_of_a_save, end_daemon),
		cmocka_unit_test_teardown(what_cannot_be_done_is_named_and_changes_nothing,
					  end_daemon),
		cmocka_unit_test_teardown(newer_firmware_is_sent_no_file_command, end_daemon),
		cmocka_unit_test_teardown(through_noise_a_save_is_right_or_not_there, end_daemon),
		cmocka_unit_test_teardown(
			a_dialogue_that_is_cut_off_asks_for_a_reset_and_is_not_fed, end_daemon),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
