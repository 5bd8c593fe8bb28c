// SPDX-License-Identifier: GPL-2.0-or-later
/* Worn cells, the console that then waits, a power cut, and the firmware's own burn commands. */
#include "tests/flash/scene.h"

#include "console/layout.h"
#include "daemon/cart/flash/flash.h"
#include "daemon/cart/xplorer/link.h"

static struct scene scene;
static uint8_t copy[FLASH_MAX_SIZE];

/* The cell is in the page that scene_plant_update() rewrites, and its value is to change. */
static uint32_t wear_out(const char *chip, uint32_t page, const char *more)
{
	const uint32_t len = 8 * page > KIB(128) ? KIB(128) : 8 * page;
	const uint32_t cell = len - 3 * page + 20;
	char fault[64];

	scene_open(&scene, "chip=%s", chip);
	scene_plant_update(&scene, len, page);
	assert_int_not_equal(scene.old[cell], scene.new[cell]);
	snprintf(fault, sizeof(fault), "worn=%u%s", cell, more);
	rig_faults(&scene.rig, fault);
	return cell;
}

static enum xplorer_state state_now(void)
{
	struct cart_info info;

	assert_done(&scene.rig, scene.rig.cart->ops->get_info(scene.rig.cart, &info));
	return info.state;
}

TEST(a_worn_cell_is_named_and_the_backup_goes_back_without_a_reset)
{
	static const struct {
		const char *name;
		uint32_t page;
	} chips[] = { { "AT29C010A", 128 }, { "SST28SF040", 256 }, { "M29F010B", KIB(16) } };
	char words[64];

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		const uint32_t cell = wear_out(chips[i].name, chips[i].page, "");

		assert_int_equal(scene_write(&scene, scene.new), XPLORER_ERR_FLASH_FAILED);
		snprintf(words, sizeof(words), "worn cell at offset %05Xh", cell);
		assert_contains(scene.rig.cart->fault.what, words);
		assert_int_equal(state_now(), XPLORER_STATE_RESCUE);

		scene.new[cell] = scene.old[cell];
		assert_true(scene_holds(&scene, scene.new));
		assert_int_equal(sim_get_counters(scene.rig.sim).reboots, 0);

		assert_done(&scene.rig, scene_write(&scene, scene.old));
		assert_true(scene_holds(&scene, scene.old));
		assert_int_equal(state_now(), XPLORER_STATE_MENU);
		scene_close(&scene);
	}
}

TEST(a_cell_that_gives_way_is_written_by_a_retry)
{
	wear_out("W29C020", 128, ",worn_tries=2");
	assert_done(&scene.rig, scene_write(&scene, scene.new));
	assert_true(scene_holds(&scene, scene.new));
	scene_close(&scene);
}

static void replace_daemon_and_journal(void)
{
	client_vanish(&scene.client);
	scene.rig.cart->ops->destroy(scene.rig.cart);
	scene.rig.cart = xplorer_cart_ops.create(scene.rig.port, NULL);
	scene_new_client(&scene);
}

TEST(a_console_with_a_half_written_flash_serves_the_flash_alone_and_tells_any_daemon)
{
	static const uint8_t code[8];
	struct message info;

	wear_out("AT29C010A", 128, "");
	assert_int_equal(scene_write(&scene, scene.new), XPLORER_ERR_FLASH_FAILED);
	replace_daemon_and_journal();

	assert_int_equal(scene_ask(&scene, MESSAGE_REBOOT), XPLORER_ERR_FLASH_UNFINISHED);
	assert_int_equal(scene_ask(&scene, MESSAGE_FREEZE), XPLORER_ERR_FLASH_UNFINISHED);
	assert_int_equal(client_read(&scene.client, FREE_RAM, copy, 4),
			 XPLORER_ERR_FLASH_UNFINISHED);
	assert_int_equal(client_run(&scene.client, FREE_RAM, code, sizeof(code), 0, FREE_RAM),
			 XPLORER_ERR_FLASH_UNFINISHED);

	assert_done(&scene.rig, scene_survey(&scene, &info));
	assert_true(info.word[3]);
	assert_done(&scene.rig, scene_read(&scene, copy));
	assert_true(scene_holds(&scene, copy));

	/* Even a driver that has not understood cannot make it go. */
	to_link(scene.rig.cart)->bound = false;
	assert_int_equal(loader_abort(scene.rig.cart), XPLORER_ERR_DAMAGED);
	assert_int_equal(sim_get_counters(scene.rig.sim).reboots, 0);

	/* The reset button can, and the daemon notices. */
	assert_int_equal(state_now(), XPLORER_STATE_RESCUE);
	sim_reset(scene.rig.sim);
	assert_done(&scene.rig, client_read(&scene.client, FREE_RAM, copy, 4));
	scene_close(&scene);
}

static void prepare(void)
{
	const struct message stage = { MESSAGE_FLASH_STAGE, { scene.len }, copy, 2 * scene.len };

	memcpy(copy, scene.new, scene.len);
	memcpy(copy + scene.len, scene.old, scene.len);
	assert_done(&scene.rig, scene_ask(&scene, MESSAGE_LOCK));
	assert_done(&scene.rig, client_ask(&scene.client, stage));
	assert_done(&scene.rig, scene_ask(&scene, MESSAGE_FLASH_PREPARE));
}

TEST(an_image_or_order_that_has_rotted_in_ram_erases_nothing)
{
	static const uint32_t addresses[] = { FLASHER_IMAGE + 2047, FLASHER_ORDER + 40 };

	for (size_t i = 0; i < ARRAY_SIZE(addresses); i++) {
		scene_open(&scene, "chip=AT29C020");
		scene_plant_update(&scene, KIB(2), 256);
		prepare();
		sim_write_ram(scene.rig.sim, addresses[i], "\x77", 1);

		assert_int_equal(scene_ask(&scene, MESSAGE_FLASH_BURN), XPLORER_ERR_DAMAGED);
		assert_int_equal(scene_writes(&scene), 0);
		assert_int_equal(state_now(), XPLORER_STATE_MENU);
		scene_close(&scene);
	}
}

TEST(other_clients_are_locked_out_and_requests_out_of_order_are_refused)
{
	struct client other;

	scene_open(&scene, "chip=AT29C020");
	assert_int_equal(scene_ask(&scene, MESSAGE_FLASH_INFO), XPLORER_ERR_INVALID);
	assert_done(&scene.rig, scene_ask(&scene, MESSAGE_LOCK));
	assert_int_equal(scene_ask(&scene, MESSAGE_FLASH_PREPARE), XPLORER_ERR_INVALID);
	assert_int_equal(scene_ask(&scene, MESSAGE_FLASH_BURN), XPLORER_ERR_INVALID);
	assert_int_equal(
		client_ask(&scene.client,
			   (struct message){ MESSAGE_FLASH_READ, .word = { KIB(510), KIB(4) } }),
		XPLORER_ERR_INVALID);

	scene_plant_update(&scene, KIB(2), 256);
	prepare();
	client_join(&other, &scene.client, XPLORER_METHOD_AUTO);
	assert_int_equal(client_ask(&other, (struct message){ .type = MESSAGE_REBOOT }),
			 XPLORER_ERR_BUSY);
	client_close(&other);
	assert_done(&scene.rig, scene_ask(&scene, MESSAGE_FLASH_BURN));
	assert_true(scene_holds(&scene, scene.new));
	scene_close(&scene);
}

/* What a power cut would leave at each moment, as docs/flash.md promises. */
TEST(the_cart_has_its_boot_signature_only_over_a_whole_firmware)
{
	const uint32_t body = KIB(2) - 3 * 256;
	unsigned int without = 0;

	scene_open(&scene, "chip=AT29C020");
	scene_plant_update(&scene, KIB(2), 256);
	prepare();
	assert_done(&scene.rig, link_flash_ops.start(scene.rig.cart));

	for (int ms = 0; !scene_holds(&scene, scene.new); ms++) {
		assert_in_range(ms, 0, 200);
		sim_idle(scene.rig.sim, NS_PER_MS);
		sim_read_flash(scene.rig.sim, 0, copy, scene.len);
		if (!sim_get_flash_state(scene.rig.sim).bootable) {
			without++;
			continue;
		}
		const uint8_t *whole = !memcmp(copy, scene.old, 256) ? scene.old : scene.new;

		assert_memory_equal(copy, whole, 256);
		assert_memory_equal(copy + body, whole + body, 256);
	}
	assert_true(without > 0);
	scene_close(&scene);
}

static void open_for_stock(const char *spec, uint32_t flags)
{
	scene_open(&scene, "chip=W29C040,%s", spec);
	scene_plant_update(&scene, KIB(1), 128);
	scene.client.method = XPLORER_METHOD_STOCK;
	scene.client.flags = flags;
}

TEST(the_stock_method_burns_by_55h_on_every_firmware_and_by_c7h_on_the_newest)
{
	static const char *const firmwares[] = { "fw=1.091", "fw=2.005", "fw=4.52", "fw=4.52" };

	for (size_t i = 0; i < ARRAY_SIZE(firmwares); i++) {
		open_for_stock(firmwares[i], i == 3 ? XPLORER_FLASH_BY_C7 : 0);
		assert_done(&scene.rig, scene_write(&scene, scene.new));
		assert_true(scene_holds(&scene, scene.new));
		assert_int_equal(sim_get_counters(scene.rig.sim).burn_attempts, 1);
		assert_int_equal(sim_get_counters(scene.rig.sim).reboots, i == 3);
		scene_close(&scene);
	}
}

TEST(the_stock_method_sends_no_command_that_the_firmware_lacks)
{
	for (int i = 0; i < 2; i++) {
		open_for_stock(i ? "fw=2.005" : "state=game", i ? XPLORER_FLASH_BY_C7 : 0);
		assert_int_equal(scene_write(&scene, scene.new), XPLORER_ERR_UNSUPPORTED);
		assert_int_equal(sim_get_counters(scene.rig.sim).burn_attempts, 0);
		assert_false(sim_get_state(scene.rig.sim).frozen);
		scene_close(&scene);
	}
}

static int burn(struct rig *rig __always_unused)
{
	return scene_ask(&scene, MESSAGE_FLASH_BURN);
}

TEST(recovery_never_finishes_a_burn_command_that_was_cut)
{
	for (unsigned int cut = 0; cut < 8; cut++) {
		const struct message stage = { MESSAGE_FLASH_STAGE, { KIB(1) }, copy, KIB(2) };
		const struct message ready = { MESSAGE_FLASH_PREPARE,
					       .word = { XPLORER_METHOD_STOCK, cut % 2 } };

		open_for_stock("fw=4.52", 0);
		memcpy(copy, scene.new, KIB(1));
		assert_done(&scene.rig, scene_ask(&scene, MESSAGE_LOCK));
		assert_done(&scene.rig, client_ask(&scene.client, stage));
		assert_done(&scene.rig, client_ask(&scene.client, ready));

		assert_true(rig_kill_during(&scene.rig, 60 + cut * cut * 90, burn));
		client_vanish(&scene.client);
		scene_new_client(&scene);
		assert_int_equal(scene_ask(&scene, MESSAGE_INFO), XPLORER_ERR_NEEDS_RESET);
		assert_true(sim_get_state(scene.rig.sim).in_command);
		assert_int_equal(scene_writes(&scene), 0);

		sim_reset(scene.rig.sim);
		assert_done(&scene.rig, scene_ask(&scene, MESSAGE_NOTE_RESET));
		assert_int_equal(state_now(), XPLORER_STATE_MENU);
		scene_close(&scene);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_worn_cell_is_named_and_the_backup_goes_back_without_a_reset),
		cmocka_unit_test(a_cell_that_gives_way_is_written_by_a_retry),
		cmocka_unit_test(
			a_console_with_a_half_written_flash_serves_the_flash_alone_and_tells_any_daemon),
		cmocka_unit_test(an_image_or_order_that_has_rotted_in_ram_erases_nothing),
		cmocka_unit_test(
			other_clients_are_locked_out_and_requests_out_of_order_are_refused),
		cmocka_unit_test(the_cart_has_its_boot_signature_only_over_a_whole_firmware),
		cmocka_unit_test(
			the_stock_method_burns_by_55h_on_every_firmware_and_by_c7h_on_the_newest),
		cmocka_unit_test(the_stock_method_sends_no_command_that_the_firmware_lacks),
		cmocka_unit_test(recovery_never_finishes_a_burn_command_that_was_cut),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
