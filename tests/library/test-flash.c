// SPDX-License-Identifier: GPL-2.0-or-later
/* What the library adds to a write of the flash: the plan, its backup, and cancelling. */
#include "tests/support/daemon.h"

#define SIGNATURE "Licensed by Sony Computer Entertainment Inc."

static struct xplorer *xp;
static uint8_t before[XPLORER_FLASH_MAX], after[XPLORER_FLASH_MAX];

static void open_cart(void)
{
	start_daemon("--port", "sim:chip=SST29EE010", NULL);
	xp = connect_client(0);
}

static void close_cart(void)
{
	xplorer_free(xp);
	end_daemon(NULL);
}

/* Its image is at the start of @after. */
static struct xplorer_flash_plan *plan_image(size_t len, uint32_t seed)
{
	struct xplorer_flash_plan *plan;

	fill_random(after, len, seed);
	memcpy(after + 4, SIGNATURE, sizeof(SIGNATURE));
	assert_ok(xp, xplorer_flash_plan_new(xp, after, len, &plan));
	return plan;
}

static bool read_flag(void *flag)
{
	return *(bool *)flag;
}

TEST(a_cancel_handler_works_before_a_write_and_still_after_it)
{
	struct xplorer_flash_plan *plan;
	const void *backup;
	bool cancel = true;
	size_t size;

	open_cart();
	plan = plan_image(KIB(1), 1);
	backup = xplorer_flash_plan_get_backup(plan, &size);

	xplorer_set_cancel_handler(xp, read_flag, &cancel);
	assert_int_equal(xplorer_flash_write(xp, plan, 0), XPLORER_ERR_CANCELLED);
	assert_contains(xplorer_error_message(xp), "before this write changed anything");
	cancel = false;
	assert_int_equal(xplorer_flash_read(xp, before, sizeof(before)), size);
	assert_memory_equal(before, backup, size);

	assert_ok(xp, xplorer_flash_write(xp, plan, 0));
	cancel = true;
	assert_int_equal(xplorer_read(xp, FREE_RAM, before, 4, 0), XPLORER_ERR_CANCELLED);

	xplorer_flash_plan_free(plan);
	close_cart();
}

TEST(a_plan_is_refused_once_the_flash_is_no_longer_its_backup)
{
	struct xplorer_flash_plan *stale, *plan;

	open_cart();
	stale = plan_image(KIB(1), 1);
	plan = plan_image(KIB(1), 2);
	assert_ok(xp, xplorer_flash_write(xp, plan, 0));

	assert_error(xp, xplorer_flash_write(xp, stale, 0), XPLORER_ERR_FLASH_DIFFERS,
		     "when the backup was made");
	assert_ok(xp, xplorer_flash_verify(xp, after, KIB(1)));

	xplorer_flash_plan_free(stale);
	xplorer_flash_plan_free(plan);
	close_cart();
}

TEST(an_image_that_ends_before_its_entry_is_written_only_by_force)
{
	struct xplorer_flash_plan *plan;

	open_cart();
	memcpy(after, "\x00\x04\x00\x1f" SIGNATURE, 4 + sizeof(SIGNATURE));
	assert_ok(xp, xplorer_flash_plan_new(xp, after, KIB(1), &plan));
	assert_error(xp, xplorer_flash_write(xp, plan, 0), XPLORER_ERR_BAD_FILE, "cut short");

	assert_ok(xp, xplorer_flash_write(xp, plan, XPLORER_FLASH_FORCE));
	assert_ok(xp, xplorer_flash_verify(xp, after, KIB(1)));

	xplorer_flash_plan_free(plan);
	close_cart();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_cancel_handler_works_before_a_write_and_still_after_it),
		cmocka_unit_test(a_plan_is_refused_once_the_flash_is_no_longer_its_backup),
		cmocka_unit_test(an_image_that_ends_before_its_entry_is_written_only_by_force),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
