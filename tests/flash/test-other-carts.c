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

TEST(a_par3_is_recognised_and_its_flash_not_touched)
{
	struct cart_info info;
	struct message reply;

	site_open(&site, "cart=par3");
	site_plant_update(&site, 2048, 256);
	assert_done(&site.rig, site.rig.cart->ops->get_info(site.rig.cart, &info));
	assert_string_equal(info.firmware, "PAR3");
	assert_false(info.capabilities & XPLORER_CAN_FLASH);

	assert_int_equal(site_detect(&site, &reply), XPLORER_ERR_UNSUPPORTED);
	assert_int_equal(site_write(&site, site.new), XPLORER_ERR_UNSUPPORTED);
	assert_contains(site.rig.cart->fault.what, "PAR3");
	assert_int_equal(site_writes(&site), 0);
	site_close(&site);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(owners_of_replacement_firmware_can_flash_back),
		cmocka_unit_test(a_datel_image_goes_to_both_sides_of_the_gap),
		cmocka_unit_test(after_a_failed_write_a_datel_cart_serves_only_the_flash),
		cmocka_unit_test(a_par3_is_recognised_and_its_flash_not_touched),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
