// SPDX-License-Identifier: GPL-2.0-or-later
/* Worn cells, the console that then waits, a power cut, and the firmware's own burn commands. */
#include "tests/flash/site.h"

#include "console/layout.h"
#include "daemon/cart/flash/psx.h"
#include "daemon/cart/xplorer/xplorer.h"
#include "daemon/core/session.h"
#include "daemon/request/requests.h"

#include <zlib.h>

static struct site site;
static uint8_t copy[FLASH_MAX_SIZE];

/* The cell is in the page that site_plant_update() rewrites, and its value is to change. */
static uint32_t wear_out(const char *chip, uint32_t page, const char *more)
{
	const uint32_t len = 8 * page > KIB(128) ? KIB(128) : 8 * page;
	const uint32_t cell = len - 3 * page + 20;
	char fault[64];

	site_open(&site, "chip=%s", chip);
	site_plant_update(&site, len, page);
	assert_int_not_equal(site.old[cell], site.new[cell]);
	snprintf(fault, sizeof(fault), "worn=%u%s", cell, more);
	rig_faults(&site.rig, fault);
	return cell;
}

static enum xplorer_state state_now(void)
{
	/* The client's last turn has left the short one, and the console may be booting. */
	cart_scoped_timeout(site.rig.cart, CART_TIMEOUT_MS);
	struct cart_info info;

	assert_done(&site.rig, site.rig.cart->ops->get_info(site.rig.cart, &info));
	return info.state;
}

static struct flash_write *staged_write(void)
{
	return *(struct flash_write **)session_state(site.client.session, &flash_feature);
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

		assert_int_equal(site_write(&site, site.new), XPLORER_ERR_FLASH_FAILED);
		snprintf(words, sizeof(words), "worn cell at offset %05Xh", cell);
		assert_contains(site.rig.cart->fault.what, words);
		assert_int_equal(state_now(), XPLORER_STATE_RESCUE);

		site.new[cell] = site.old[cell];
		assert_true(site_holds(&site, site.new));
		assert_int_equal(sim_get_counters(site.rig.sim).reboots, 0);

		assert_done(&site.rig, site_write(&site, site.old));
		assert_true(site_holds(&site, site.old));
		assert_int_equal(state_now(), XPLORER_STATE_MENU);
		site_close(&site);
	}
}

TEST(a_cell_that_gives_way_is_written_by_a_retry)
{
	wear_out("W29C020", 128, ",worn_tries=2");
	assert_done(&site.rig, site_write(&site, site.new));
	assert_true(site_holds(&site, site.new));
	site_close(&site);
}

static void replace_daemon_and_journal(void)
{
	client_vanish(&site.client);
	site.rig.cart->ops->destroy(site.rig.cart);
	site.rig.cart = xplorer_cart_ops.create(site.rig.port, NULL);
	site_new_client(&site);
}

TEST(a_console_with_a_half_written_flash_serves_the_flash_alone_and_tells_any_daemon)
{
	static const uint8_t code[8];
	struct message info;

	wear_out("AT29C010A", 128, "");
	assert_int_equal(site_write(&site, site.new), XPLORER_ERR_FLASH_FAILED);
	replace_daemon_and_journal();

	assert_int_equal(site_ask(&site, MESSAGE_REBOOT), XPLORER_ERR_FLASH_UNFINISHED);
	assert_int_equal(site_ask(&site, MESSAGE_FREEZE), XPLORER_ERR_FLASH_UNFINISHED);
	assert_int_equal(client_read(&site.client, FREE_RAM, copy, 4),
			 XPLORER_ERR_FLASH_UNFINISHED);
	assert_int_equal(client_run(&site.client, FREE_RAM, code, sizeof(code), 0, FREE_RAM),
			 XPLORER_ERR_FLASH_UNFINISHED);

	assert_done(&site.rig, site_detect(&site, &info));
	assert_true(info.word[FLASH_INFO_REPLY_UNFINISHED]);
	assert_done(&site.rig, site_read(&site, copy));
	assert_true(site_holds(&site, copy));

	/* Even a driver that has not understood cannot make it go. */
	to_link(site.rig.cart)->peer = PEER_LOADER;
	assert_int_equal(loader_abort(site.rig.cart), XPLORER_ERR_DAMAGED);
	assert_int_equal(sim_get_counters(site.rig.sim).reboots, 0);

	/* The reset button can, and the daemon notices. */
	assert_int_equal(state_now(), XPLORER_STATE_RESCUE);
	sim_reset(site.rig.sim);
	assert_done(&site.rig, client_read(&site.client, FREE_RAM, copy, 4));
	site_close(&site);
}

static void prepare(void)
{
	const struct message stage = { MESSAGE_FLASH_STAGE, { site.len }, copy, 2 * site.len };

	memcpy(copy, site.new, site.len);
	memcpy(copy + site.len, site.old, site.len);
	assert_done(&site.rig, site_ask(&site, MESSAGE_LOCK));
	assert_done(&site.rig, client_ask(&site.client, stage));
	assert_done(&site.rig, site_ask(&site, MESSAGE_FLASH_PREPARE));
}

TEST(an_image_or_order_that_has_rotted_in_ram_erases_nothing)
{
	static const uint32_t addresses[] = { FLASHER_IMAGE + 2047, FLASHER_ORDER + 40 };

	for (size_t i = 0; i < ARRAY_SIZE(addresses); i++) {
		site_open(&site, "chip=AT29C020");
		site_plant_update(&site, KIB(2), 256);
		prepare();
		sim_write_ram(site.rig.sim, addresses[i], "\x77", 1);

		assert_int_equal(site_ask(&site, MESSAGE_FLASH_BURN), XPLORER_ERR_DAMAGED);
		assert_int_equal(site_writes(&site), 0);
		assert_int_equal(state_now(), XPLORER_STATE_MENU);
		site_close(&site);
	}
}

/* The simulator has no locked pages, so the order is turned to an empty socket. */
TEST(a_page_that_takes_no_write_ends_the_write_there_and_the_console_waits)
{
	struct flash_order *order;
	uint32_t size;

	site_open(&site, "chip=AT29C020+none");
	site_plant_update(&site, KIB(2), 256);
	prepare();

	order = (struct flash_order *)staged_write()->order;
	size = staged_write()->order_size;
	order->banks[0].window =
		flash_window_for_console(&flash_board_of(site.rig.cart)->banks[2], 0);
	order->crc = htole32(crc32(0, (uint8_t *)&order->image_len,
				   size - offsetof(struct flash_order, image_len)));
	sim_write_ram(site.rig.sim, FLASHER_ORDER, order, size);

	assert_int_equal(site_ask(&site, MESSAGE_FLASH_BURN), XPLORER_ERR_FLASH_FAILED);
	assert_contains(site.rig.cart->fault.what, "takes no write at offset 007");
	assert_int_equal(state_now(), XPLORER_STATE_RESCUE);
	assert_done(&site.rig, site_write(&site, site.new));
	assert_true(site_holds(&site, site.new));
	site_close(&site);
}

TEST(other_clients_are_locked_out_and_requests_out_of_order_are_refused)
{
	struct client other;

	site_open(&site, "chip=AT29C020");
	assert_int_equal(site_ask(&site, MESSAGE_FLASH_INFO), XPLORER_ERR_INVALID);
	assert_done(&site.rig, site_ask(&site, MESSAGE_LOCK));
	assert_int_equal(site_ask(&site, MESSAGE_FLASH_PREPARE), XPLORER_ERR_INVALID);
	assert_int_equal(site_ask(&site, MESSAGE_FLASH_BURN), XPLORER_ERR_INVALID);
	assert_int_equal(client_ask(&site.client, (struct message){ MESSAGE_FLASH_READ,
								    .word = { KIB(510), KIB(4) } }),
			 XPLORER_ERR_INVALID);

	site_plant_update(&site, KIB(2), 256);
	prepare();
	client_join(&other, &site.client, XPLORER_METHOD_AUTO);
	assert_int_equal(client_ask(&other, (struct message){ .type = MESSAGE_REBOOT }),
			 XPLORER_ERR_BUSY);
	client_close(&other);
	assert_done(&site.rig, site_ask(&site, MESSAGE_FLASH_BURN));
	assert_true(site_holds(&site, site.new));
	site_close(&site);
}

/* What a power cut would leave at each moment, as docs/reference/flash.md promises. */
TEST(the_cart_has_its_boot_signature_only_over_a_whole_firmware)
{
	const uint32_t body = KIB(2) - 3 * 256;
	unsigned int without = 0;

	site_open(&site, "chip=AT29C020");
	site_plant_update(&site, KIB(2), 256);
	prepare();
	assert_done(&site.rig, xplorer_flash_ops.psx->start(site.rig.cart));

	for (int ms = 0; !site_holds(&site, site.new); ms++) {
		assert_in_range(ms, 0, 200);
		sim_idle(site.rig.sim, NS_PER_MS);
		sim_read_flash(site.rig.sim, 0, copy, site.len);
		if (!sim_get_flash_state(site.rig.sim).bootable) {
			without++;
			continue;
		}
		const uint8_t *whole = !memcmp(copy, site.old, 256) ? site.old : site.new;

		assert_memory_equal(copy, whole, 256);
		assert_memory_equal(copy + body, whole + body, 256);
	}
	assert_true(without > 0);
	site_close(&site);
}

TEST(the_reset_line_is_not_pulled_under_a_flasher_whose_daemon_has_died)
{
	const struct message hard = { MESSAGE_REBOOT, .word = { XPLORER_REBOOT_HARD } };

	site_open(&site, "chip=AT29C020,adapter=fivewire");
	site_plant_update(&site, KIB(16), 256);
	site_plant(&site, 256, KIB(12), 9, 10);
	prepare();
	assert_done(&site.rig, xplorer_flash_ops.psx->start(site.rig.cart));
	replace_daemon_and_journal();

	assert_int_equal(client_ask(&site.client, hard), XPLORER_ERR_FLASH_UNFINISHED);
	assert_false(site_holds(&site, site.new));
	sim_idle(site.rig.sim, NS_PER_S);
	assert_true(site_holds(&site, site.new));
	assert_done(&site.rig, client_ask(&site.client, hard));
	site_close(&site);
}

static void open_for_stock(const char *spec, uint32_t flags)
{
	site_open(&site, "chip=W29C040,%s", spec);
	site_plant_update(&site, KIB(1), 128);
	site.client.method = XPLORER_METHOD_STOCK;
	site.client.flags = flags;
}

/* The images then differ only from 300h on, where the banner at 100h says that the database is. */
static void plant_database(void)
{
	memcpy(site.old + 0x7c, "\x00\x01\x00\x1f", 4);
	memcpy(site.old + 0x1b8, "\x00\x03\x00\x1f", 4);
	memcpy(site.new, site.old, 0x300);
	sim_write_flash(site.rig.sim, 0, site.old, 0x300);
}

TEST(the_stock_method_stages_a_whole_image_outside_every_menu)
{
	static const char *const firmwares[] = { "fw=1.091", "fw=2.005", "fw=4.52",
						 "fw=4.52,burn_answer=before" };

	for (size_t i = 0; i < ARRAY_SIZE(firmwares); i++) {
		open_for_stock(firmwares[i], 0);
		if (i == 2)
			site.len = site.size;
		assert_done(&site.rig, site_write(&site, site.new));
		assert_true(site_holds(&site, site.new));
		assert_int_equal(sim_get_counters(site.rig.sim).burn_attempts, 1);
		assert_int_equal(sim_get_counters(site.rig.sim).reboots, 0);
		site_close(&site);
	}
}

/* The maker's tool sends the database's address, and a multiple of 256 bytes (410AEBh). */
TEST(c7h_burns_the_cheat_database_and_nothing_else)
{
	const struct sim_log_entry *burn;
	uint64_t index;

	open_for_stock("fw=4.52", XPLORER_FLASH_BY_C7);
	assert_int_equal(site_write(&site, site.new), XPLORER_ERR_UNSUPPORTED);
	plant_database();
	site.new[0x2ff] ^= 1;
	assert_int_equal(site_write(&site, site.new), XPLORER_ERR_UNSUPPORTED);
	assert_int_equal(sim_get_counters(site.rig.sim).burn_attempts, 0);

	site.new[0x2ff] ^= 1;
	assert_done(&site.rig, site_write(&site, site.new));
	assert_true(site_holds(&site, site.new));
	assert_int_equal(sim_get_counters(site.rig.sim).reboots, 1);
	for (index = sim_get_counters(site.rig.sim).commands - 1;; index--) {
		burn = sim_get_command(site.rig.sim, index);
		assert_non_null(burn);
		if (burn->opcode == 0xc7)
			break;
	}
	assert_int_equal(burn->args[0], 0x1f000300);
	assert_int_equal(burn->args[1], 0x100);
	site_close(&site);
}

TEST(the_stock_method_sends_no_command_that_the_firmware_lacks)
{
	for (int i = 0; i < 2; i++) {
		open_for_stock(i ? "fw=2.005" : "state=game", i ? XPLORER_FLASH_BY_C7 : 0);
		assert_int_equal(site_write(&site, site.new), XPLORER_ERR_UNSUPPORTED);
		assert_int_equal(sim_get_counters(site.rig.sim).burn_attempts, 0);
		assert_false(sim_get_state(site.rig.sim).frozen);
		site_close(&site);
	}
}

static int burn(struct rig *rig __always_unused)
{
	return site_ask(&site, MESSAGE_FLASH_BURN);
}

TEST(recovery_never_finishes_a_burn_command_that_was_cut)
{
	for (unsigned int cut = 0; cut < 8; cut++) {
		const struct message stage = { MESSAGE_FLASH_STAGE, { KIB(1) }, copy, KIB(2) };
		const struct message ready = { MESSAGE_FLASH_PREPARE,
					       .word = { XPLORER_METHOD_STOCK, cut % 2 } };

		open_for_stock("fw=4.52", 0);
		plant_database();
		memcpy(copy, site.new, KIB(1));
		memcpy(copy + KIB(1), site.old, KIB(1));
		assert_done(&site.rig, site_ask(&site, MESSAGE_LOCK));
		assert_done(&site.rig, client_ask(&site.client, stage));
		assert_done(&site.rig, client_ask(&site.client, ready));

		assert_true(rig_kill_during(&site.rig, 60 + cut * cut * 20, burn));
		client_vanish(&site.client);
		site_new_client(&site);
		assert_int_equal(site_ask(&site, MESSAGE_INFO), XPLORER_ERR_NEEDS_RESET);
		assert_true(sim_get_state(site.rig.sim).in_command);
		assert_int_equal(site_writes(&site), 0);

		sim_reset(site.rig.sim);
		assert_done(&site.rig, site_ask(&site, MESSAGE_NOTE_RESET));
		assert_int_equal(state_now(), XPLORER_STATE_MENU);
		site_close(&site);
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
			a_page_that_takes_no_write_ends_the_write_there_and_the_console_waits),
		cmocka_unit_test(
			other_clients_are_locked_out_and_requests_out_of_order_are_refused),
		cmocka_unit_test(the_cart_has_its_boot_signature_only_over_a_whole_firmware),
		cmocka_unit_test(
			the_reset_line_is_not_pulled_under_a_flasher_whose_daemon_has_died),
		cmocka_unit_test(the_stock_method_stages_a_whole_image_outside_every_menu),
		cmocka_unit_test(c7h_burns_the_cheat_database_and_nothing_else),
		cmocka_unit_test(the_stock_method_sends_no_command_that_the_firmware_lacks),
		cmocka_unit_test(recovery_never_finishes_a_burn_command_that_was_cut),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
