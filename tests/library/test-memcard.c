// SPDX-License-Identifier: GPL-2.0-or-later
/* Changing a memory card through the library, by its sectors and by whole saves. */
#include "tests/support/daemon.h"

#include <unistd.h>

static struct xplorer *xp;
static uint8_t image[XPLORER_CARD_SIZE], before[XPLORER_CARD_SIZE];
static uint8_t save[2 * XPLORER_CARD_BLOCK_SIZE];
static char card_path[] = "/tmp/xplorer-card-XXXXXX";

/* Slot 1 gets a card with the one-block save BAONE. */
static void open_cart(const char *firmware)
{
	char port[100];
	int fd;

	xp = xplorer_new();
	fill_random(save, sizeof(save), 1);
	memset(before, 0, sizeof(before));
	assert_ok(xp, xplorer_card_image_format(xp, before));
	assert_ok(xp, xplorer_card_image_add(xp, before, "BAONE", save, XPLORER_CARD_BLOCK_SIZE));
	xplorer_free(xp);

	memcpy(strrchr(card_path, '-') + 1, "XXXXXX", sizeof("XXXXXX"));
	fd = mkstemp(card_path);
	assert_int_equal(write(fd, before, sizeof(before)), sizeof(before));
	close(fd);

	snprintf(port, sizeof(port), "sim:fw=%s,card1=%s", firmware, card_path);
	start_daemon("--port", port, NULL);
	xp = connect_client(0);
	assert_ok(xp, xplorer_set_method(xp, XPLORER_METHOD_STOCK));
}

static int close_cart(void **state)
{
	int err;

	xplorer_free(xp);
	err = end_daemon(state);
	unlink(card_path);
	return err;
}

/* Leaves a copy of its image in @image. */
static struct xplorer_card *fetch_card(void)
{
	struct xplorer_card *card;

	assert_ok(xp, xplorer_card_open(xp, 1, 0, &card));
	assert_ok(xp, xplorer_card_fetch_all(xp, card));
	memcpy(image, xplorer_card_get_image(card), sizeof(image));
	return card;
}

TEST(a_commit_writes_what_differs_and_the_backup_brings_the_card_back)
{
	struct xplorer_card *card;
	size_t sectors;

	open_cart("4.52");
	card = fetch_card();
	assert_true(xplorer_card_is_exact(card));
	assert_memory_equal(image, before, sizeof(image));

	assert_ok(xp, xplorer_card_image_add(xp, image, "BETWO", save, sizeof(save)));
	assert_ok(xp, xplorer_card_commit(xp, card, image, &sectors));
	assert_int_equal(sectors, sizeof(save) / XPLORER_CARD_SECTOR_SIZE + 2);
	assert_ok(xp, xplorer_card_fetch_all(xp, card));
	assert_memory_equal(xplorer_card_get_image(card), image, sizeof(image));

	assert_ok(xp, xplorer_card_image_restore(xp, image, before));
	assert_ok(xp, xplorer_card_commit(xp, card, image, NULL));
	xplorer_card_free(card);
	xplorer_card_free(fetch_card());
	assert_memory_equal(image, before, sizeof(image));
}

TEST(a_commit_needs_the_whole_card_and_the_directory_that_was_opened)
{
	struct xplorer_card *stale, *card;
	size_t sectors;

	open_cart("4.52");
	assert_ok(xp, xplorer_card_open(xp, 1, 0, &stale));
	assert_error(xp, xplorer_card_commit(xp, stale, before, NULL), XPLORER_ERR_INVALID,
		     "not been read whole");
	assert_ok(xp, xplorer_card_fetch_all(xp, stale));

	card = fetch_card();
	assert_ok(xp, xplorer_card_image_delete(xp, image, "BAONE"));
	assert_ok(xp, xplorer_card_commit(xp, card, image, NULL));

	assert_ok(xp, xplorer_card_image_add(xp, before, "BETWO", save, sizeof(save)));
	assert_error(xp, xplorer_card_commit(xp, stale, before, &sectors), XPLORER_ERR_CARD_CHANGED,
		     "slot 1");
	assert_int_equal(sectors, 0);
	assert_int_equal(xplorer_unlock(xp), XPLORER_ERR_INVALID);
	assert_ok(xp, xplorer_card_fetch_all(xp, card));
	assert_memory_equal(xplorer_card_get_image(card), image, sizeof(image));

	xplorer_card_free(card);
	xplorer_card_free(stale);
}

TEST(old_firmware_changes_a_card_by_whole_saves)
{
	struct xplorer_card *card;

	open_cart("1.091");
	assert_int_equal(xplorer_card_open(xp, 1, XPLORER_CARD_EXACT, &card),
			 XPLORER_ERR_UNSUPPORTED);
	card = fetch_card();
	assert_false(xplorer_card_is_exact(card));

	assert_ok(xp, xplorer_card_image_delete(xp, image, "BAONE"));
	assert_ok(xp, xplorer_card_image_add(xp, image, "BETWO", save, sizeof(save)));
	assert_ok(xp, xplorer_card_commit(xp, card, image, NULL));
	assert_ok(xp, xplorer_card_fetch_all(xp, card));
	assert_memory_equal(xplorer_card_get_image(card), image, sizeof(image));

	assert_int_equal(xplorer_save_read(xp, 1, "BETWO", image, sizeof(image)), sizeof(save));
	assert_memory_equal(image, save, sizeof(save));
	assert_true(xplorer_save_read(xp, 1, "BAONE", image, sizeof(image)) < 0);
	xplorer_card_free(card);
}

TEST(an_edit_that_is_refused_leaves_the_image_alone)
{
	static const uint8_t largest[15 * XPLORER_CARD_BLOCK_SIZE];

	open_cart("4.52");
	memcpy(image, before, sizeof(image));
	assert_error(xp, xplorer_card_image_add(xp, image, "BAONE", save, sizeof(save)),
		     XPLORER_ERR_CARD_FAILED, "already exists");
	assert_error(xp, xplorer_card_image_add(xp, image, "BETWO", largest, sizeof(largest)),
		     XPLORER_ERR_CARD_FAILED, "14 blocks free");
	assert_error(xp, xplorer_card_image_add(xp, image, "BETWO", save, 100), XPLORER_ERR_INVALID,
		     "whole blocks");
	assert_error(xp, xplorer_card_image_add(xp, image, "", save, sizeof(save)),
		     XPLORER_ERR_INVALID, "name");
	assert_error(xp, xplorer_card_image_delete(xp, image, "BETWO"), XPLORER_ERR_INVALID,
		     "no save");
	assert_memory_equal(image, before, sizeof(image));

	/* The checksum of the first directory entry. */
	image[2 * XPLORER_CARD_SECTOR_SIZE - 1] ^= 1;
	assert_error(xp, xplorer_card_image_delete(xp, image, "BAONE"), XPLORER_ERR_CARD_FAILED,
		     "damaged");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(
			a_commit_writes_what_differs_and_the_backup_brings_the_card_back,
			close_cart),
		cmocka_unit_test_teardown(
			a_commit_needs_the_whole_card_and_the_directory_that_was_opened,
			close_cart),
		cmocka_unit_test_teardown(old_firmware_changes_a_card_by_whole_saves, close_cart),
		cmocka_unit_test_teardown(an_edit_that_is_refused_leaves_the_image_alone,
					  close_cart),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
