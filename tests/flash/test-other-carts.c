// SPDX-License-Identifier: GPL-2.0-or-later
/* Flashing from under replacement firmware, and on Datel's boards. */
#include "tests/flash/site.h"

#include "daemon/core/session.h"

static struct site site;
static uint8_t copy[FLASH_MAX_SIZE];

TEST(owners_of_replacement_firmware_can_flash_back)
{
	static const char *const firmwares[] = { "caetla", "n00brom" };

	for (size_t i = 0; i < ARRAY_SIZE(firmwares); i++) {
		site_open(&site, "fw=%s,chip=AT29C010A", firmwares[i]);
		site_plant_update(&site, KIB(4), 128);
		assert_done(&site.rig, site_read(&site, copy));
		assert_memory_equal(copy, site.old, site.size);

		assert_done(&site.rig, site_write(&site, site.new));
		assert_true(site_holds(&site, site.new));
		assert_done(&site.rig, rig_info(&site.rig));
		assert_int_equal(sim_get_counters(site.rig.sim).reboots, 1);
		site_close(&site);
	}
}

TEST(a_datel_image_goes_to_both_sides_of_the_gap)
{
	static const char *const boards[] = { "chip=SST29EE020", "chip=AT29C010A+AM29F010",
					      "chip=AT29C010A,adapter=commslink,noise=0.0001" };

	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		site_open(&site, "cart=datel,%s", boards[i]);
		site_plant_update(&site, MIN(site.size, KIB(144)), 128);
		site_plant(&site, KIB(128) - 100, site.size > KIB(128) ? 200 : 100, 9, 10);
		assert_done(&site.rig, site_read(&site, copy));
		assert_memory_equal(copy, site.old, site.size);

		assert_done(&site.rig, site_write(&site, site.new));
		assert_true(site_holds(&site, site.new));
		assert_int_equal(sim_get_counters(site.rig.sim).burn_attempts, 0);
		site_close(&site);
	}
}

TEST(after_a_failed_write_a_datel_cart_serves_only_the_flash)
{
	const uint32_t cell = 1024 - 3 * 128 + 20;
	struct cart_info info;

	site_open(&site, "cart=datel,chip=AT29C010A,worn=%u", cell);
	site_plant_update(&site, 1024, 128);
	assert_int_equal(site_write(&site, site.new), XPLORER_ERR_FLASH_FAILED);

	assert_done(&site.rig, site.rig.cart->ops->get_info(site.rig.cart, &info));
	assert_int_equal(info.state, XPLORER_STATE_RESCUE);
	assert_int_equal(site_ask(&site, MESSAGE_REBOOT), XPLORER_ERR_FLASH_UNFINISHED);
	assert_int_equal(client_run(&site.client, FREE_RAM, copy, 8, 0, FREE_RAM),
			 XPLORER_ERR_FLASH_UNFINISHED);
	assert_int_equal(sim_get_counters(site.rig.sim).reboots, 0);

	assert_done(&site.rig, site_write(&site, site.old));
	assert_true(site_holds(&site, site.old));
	site_close(&site);
}

/* The last page of the first half, and the first of the second. */
static void open_par3(const char *more)
{
	site_open(&site, "cart=par3%s", more);
	site_plant_update(&site, KIB(256) + 2048, 256);
	site_plant(&site, KIB(256) - 100, 200, 9, 10);
}

static void assert_boots_into_menu(void)
{
	sim_idle(site.rig.sim, 7 * NS_PER_S);
	assert_int_equal(sim_get_state(site.rig.sim).phase, SIM_PHASE_MENU);
}

TEST(a_par3_is_read_in_both_halves_and_left_with_the_first)
{
	open_par3("");
	assert_int_equal(site.size, KIB(512));
	assert_done(&site.rig, site_read(&site, copy));
	assert_memory_equal(copy, site.old, site.size);

	assert_done(&site.rig, rig_read(&site.rig, 0xbf000000, copy, 256, 0));
	assert_memory_equal(copy, site.old, 256);
	site_close(&site);
}

TEST(a_par3_is_written_only_by_force)
{
	open_par3("");
	assert_int_equal(site_write(&site, site.new), XPLORER_ERR_UNSUPPORTED);
	assert_contains(site.rig.cart->fault.what, "PAR3");
	assert_int_equal(site_writes(&site), 0);

	site.client.flags = XPLORER_FLASH_FORCE;
	assert_done(&site.rig, site_write(&site, site.new));
	assert_true(site_holds(&site, site.new));
	assert_boots_into_menu();
	site_close(&site);
}

TEST(a_par3_with_an_unknown_chip_stays_untouched)
{
	site_open(&site, "cart=par3,chip=unknown");
	site_plant_update(&site, 2048, 256);
	site.client.flags = XPLORER_FLASH_FORCE;
	assert_int_equal(site_write(&site, site.new), XPLORER_ERR_UNSUPPORTED);
	assert_true(site_holds(&site, site.old));
	site_close(&site);
}

TEST(after_a_failed_write_a_new_daemon_still_knows_the_par3)
{
	open_par3(",worn=262200");
	site.client.flags = XPLORER_FLASH_FORCE;
	assert_int_equal(site_write(&site, site.new), XPLORER_ERR_FLASH_FAILED);

	client_vanish(&site.client);
	site.rig.cart->ops->destroy(site.rig.cart);
	site.rig.cart = datel_cart_ops.create(site.rig.port, NULL);
	client_open(&site.client, &site.rig, XPLORER_METHOD_AUTO);
	site.client.flags = XPLORER_FLASH_FORCE;
	site.new[262200] = site.old[262200];
	assert_done(&site.rig, site_write(&site, site.new));
	assert_true(site_holds(&site, site.new));
	site_close(&site);
}

TEST(in_a_game_the_older_board_is_read_and_written_and_a_par3_refuses)
{
	struct message reply;

	site_open(&site, "cart=datel,chip=AT29C010A,state=game");
	site_plant_update(&site, KIB(4), 128);
	assert_done(&site.rig, site_read(&site, copy));
	assert_memory_equal(copy, site.old, site.size);
	assert_done(&site.rig, site_write(&site, site.new));
	assert_true(site_holds(&site, site.new));
	assert_boots_into_menu();
	site_close(&site);

	open_par3(",state=game");
	assert_int_equal(site_detect(&site, &reply), XPLORER_ERR_UNSUPPORTED);
	assert_contains(site.rig.cart->fault.next, "xplorer reboot");
	assert_true(rig_game_runs(&site.rig));
	site_close(&site);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(owners_of_replacement_firmware_can_flash_back),
		cmocka_unit_test(a_datel_image_goes_to_both_sides_of_the_gap),
		cmocka_unit_test(after_a_failed_write_a_datel_cart_serves_only_the_flash),
		cmocka_unit_test(a_par3_is_read_in_both_halves_and_left_with_the_first),
		cmocka_unit_test(a_par3_is_written_only_by_force),
		cmocka_unit_test(a_par3_with_an_unknown_chip_stays_untouched),
		cmocka_unit_test(after_a_failed_write_a_new_daemon_still_knows_the_par3),
		cmocka_unit_test(in_a_game_the_older_board_is_read_and_written_and_a_par3_refuses),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
