// SPDX-License-Identifier: GPL-2.0-or-later
/* The save memories through the library, and what the daemon refuses of their requests. */
#include "tests/support/daemon.h"

#include <unistd.h>

#define SRAM	  XPLORER_SLOT_N64_SRAM
#define SRAM_SIZE KIB(32)

static struct xplorer *xp;
static uint8_t image[SRAM_SIZE], seen[SRAM_SIZE];

static int open_cart(void **state __attribute__((unused)))
{
	start_daemon("--port", "sim:cart=cd64", NULL);
	xp = connect_client(0);
	return 0;
}

static int close_cart(void **state)
{
	xplorer_free(xp);
	return end_daemon(state);
}

TEST(only_a_program_that_asks_for_any_kind_gets_a_save_memory)
{
	struct xplorer_card *card;

	assert_int_equal(xplorer_card_open(xp, 1, 0, &card), XPLORER_ERR_UNSUPPORTED);
	assert_ok(xp, xplorer_card_open(xp, SRAM, XPLORER_CARD_ANY_KIND, &card));
	assert_int_equal(xplorer_card_get_kind(card), XPLORER_CARD_N64_SRAM);
	assert_int_equal(xplorer_card_get_size(card), SRAM_SIZE);
	assert_string_equal(xplorer_card_get_warning(card), "");
	xplorer_card_free(card);
}

TEST(a_commit_writes_what_differs_unless_the_memory_has_changed)
{
	struct xplorer_card *card;
	size_t units;

	assert_ok(xp, xplorer_card_open(xp, SRAM, XPLORER_CARD_ANY_KIND, &card));
	assert_ok(xp, xplorer_card_fetch_all(xp, card));
	memcpy(image, xplorer_card_get_image(card), SRAM_SIZE);
	image[1007] = 1;
	image[1008] = 2;
	assert_ok(xp, xplorer_card_commit(xp, card, image, &units));
	assert_int_equal(units, 2);
	assert_ok(xp, xplorer_slot_read(xp, SRAM, 0, seen, SRAM_SIZE));
	assert_memory_equal(seen, image, SRAM_SIZE);

	assert_ok(xp, xplorer_slot_write(xp, SRAM, 0, "a game's", 8, 0));
	image[0] = 3;
	assert_int_equal(xplorer_card_commit(xp, card, image, NULL), XPLORER_ERR_CARD_CHANGED);
	xplorer_card_free(card);
}

TEST(a_wrong_range_slot_or_flag_is_refused)
{
	assert_error(xp, xplorer_slot_read(xp, SRAM, SRAM_SIZE - 8, seen, 16), XPLORER_ERR_RANGE,
		     "0 to 32767");
	assert_error(xp, xplorer_slot_write(xp, SRAM, 4, image, 8, 0), XPLORER_ERR_INVALID,
		     "units of 8");
	assert_error(xp, xplorer_slot_write(xp, SRAM, 0, image, 8, XPLORER_CARD_EXACT),
		     XPLORER_ERR_UNSUPPORTED, "flags");
	assert_error(xp, xplorer_slot_read(xp, 8, 0, seen, 8), XPLORER_ERR_INVALID, "no slot 8");
	assert_int_equal(xplorer_slot_read(xp, SRAM, SIZE_MAX, seen, 8), XPLORER_ERR_RANGE);
	assert_int_equal(xplorer_slot_write(xp, SRAM, 0, NULL, 8, 0), XPLORER_ERR_INVALID);
}

/* Sends eight bytes of a write, and returns the type of the answer. */
static uint16_t send_piece(int fd, uint32_t offset, uint32_t remaining)
{
	struct message m = { MESSAGE_SLOT_WRITE,
			     .word = { [SLOT_NUMBER] = SRAM,
				       [SLOT_OFFSET] = offset,
				       [SLOT_WRITE_REMAINING] = remaining },
			     .bytes = "8 bytes.", .len = 8 };

	send_raw(fd, &m);
	assert_true(receive_raw(fd, &m));
	return m.type;
}

TEST(a_write_without_the_lock_or_without_its_last_piece_changes_nothing)
{
	struct message lock = { .type = MESSAGE_LOCK };
	const int fd = connect_greeted();

	assert_int_equal(send_piece(fd, 0, 0), MESSAGE_ERROR);
	send_raw(fd, &lock);
	assert_true(receive_raw(fd, &lock));
	assert_int_equal(send_piece(fd, 0, 8), MESSAGE_REPLY);
	assert_int_equal(send_piece(fd, 16, 0), MESSAGE_ERROR);
	assert_int_equal(send_piece(fd, 0, 8), MESSAGE_REPLY);
	close(fd);

	memset(image, 0, 32);
	assert_ok(xp, xplorer_slot_read(xp, SRAM, 0, seen, 32));
	assert_memory_equal(seen, image, 32);
}

#define ON_CD64(test) cmocka_unit_test_setup_teardown(test, open_cart, close_cart)

int main(void)
{
	const struct CMUnitTest tests[] = {
		ON_CD64(only_a_program_that_asks_for_any_kind_gets_a_save_memory),
		ON_CD64(a_commit_writes_what_differs_unless_the_memory_has_changed),
		ON_CD64(a_wrong_range_slot_or_flag_is_refused),
		ON_CD64(a_write_without_the_lock_or_without_its_last_piece_changes_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
