// SPDX-License-Identifier: GPL-2.0-or-later
/* Replacement firmware and Datel's carts: who is who, and what the helper brings to each. */
#include "tests/support/scene.h"

#include "console/resident/stub-xplorer.h"
#include "daemon/cart/xplorer/link/link.h"
#include "daemon/debug/inside.h"

#define LEN KIB(6)

static const char *const with_helper[] = { "fw=caetla", "fw=n00brom", "cart=datel",
					   "cart=par3,adapter=commslink" };

static struct rig rig;
static struct client client;
static uint8_t sent[KIB(40)], got[KIB(40)];

static void begin(const char *spec, const char *more)
{
	rig_open(&rig, "%s%s", spec, more);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
}

static void end(void)
{
	client_close(&client);
	expect(!sim_get_state(rig.sim).stopped, "%s: %s", rig.spec, sim_get_state(rig.sim).stopped);
	rig_close(&rig);
}

static int ask(enum message_type type, uint32_t word)
{
	return client_ask(&client, (struct message){ type, .word = { word } });
}

static struct cart_info info_now(void)
{
	struct cart_info info;

	assert_done(&rig, rig.cart->ops->get_info(rig.cart, &info));
	return info;
}

/* As a daemon that starts anew, and has nothing from the last. */
static void replace_daemon(void)
{
	const struct cart_ops *ops = rig.cart->ops;

	client_vanish(&client);
	ops->destroy(rig.cart);
	rig.cart = ops->create(rig.port, NULL);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
}

static void round_trip(uint32_t address, uint32_t len)
{
	fill_mixed(sent, len, address);
	assert_done(&rig, client_write(&client, address, sent, len));
	holds_thaw_if_free(client.session->worker);
	assert_done(&rig, client_read(&client, address, got, len));
	holds_thaw_if_free(client.session->worker);
	expect(!memcmp(sent, got, len), "%s: other bytes came back", rig.spec);
}

static void run_and_check(uint32_t address)
{
	const uint32_t branch_to_self[] = { 0x1000ffff, 0 };

	fill_mixed(sent, sizeof(sent), 1);
	memcpy(sent, branch_to_self, sizeof(branch_to_self));
	sim_write_ram(rig.sim, address + sizeof(sent), "dirt", 4);
	assert_done(&rig, client_run(&client, address, sent, sizeof(sent), 4, address));

	sim_idle(rig.sim, 5 * NS_PER_MS);
	assert_in_range(sim_get_registers(rig.sim).pc, address, address + 4);
	assert_int_equal(sim_get_registers(rig.sim).r[29], 0x801ff000);
	assert_memory_equal(sim_ram(rig.sim) + address % SIM_RAM_SIZE, sent, sizeof(sent));
	assert_int_equal(sim_read_word(rig.sim, address + sizeof(sent)), 0);
}

TEST(each_firmware_is_named_and_none_stores_or_jumps_for_that)
{
	static const char *const cases[][2] = {
		{ "fw=caetla", "Caetla" },   { "fw=caetla,state=boot", "Caetla" },
		{ "fw=n00brom", "n00bROM" }, { "fw=n00brom,state=boot", "n00bROM" },
		{ "fw=unirom", "Unirom" },   { "fw=xflash", "X-Flash" },
		{ "fw=2.005", "2.x" },
	};
	/* Above this, n00bROM has its own variables and its stack. */
	static uint8_t before[0x1efff0];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin(cases[i][0], "");
		memcpy(before, sim_ram(rig.sim), sizeof(before));
		for (int times = 0; times < 3; times++)
			assert_string_equal(info_now().firmware, cases[i][1]);

		sim_idle(rig.sim, 100 * NS_PER_MS);
		assert_int_equal(sim_get_counters(rig.sim).calls, 0);
		assert_false(sim_get_state(rig.sim).frozen);
		assert_false(sim_get_state(rig.sim).in_command);
		if (!strstr(cases[i][0], "boot"))
			assert_memory_equal(sim_ram(rig.sim), before, sizeof(before));
		end();
	}
}

TEST(firmware_that_is_only_recognised_refuses_work_by_name)
{
	begin("fw=unirom", "");
	assert_int_equal(info_now().capabilities, 0);
	assert_int_equal(client_read(&client, FREE_RAM, got, 4), XPLORER_ERR_UNSUPPORTED);
	assert_contains(rig.cart->fault.what, "cannot read memory: it answers as Unirom");
	assert_int_equal(client_run(&client, FREE_RAM, sent, 8, 0, FREE_RAM),
			 XPLORER_ERR_UNSUPPORTED);
	assert_int_equal(ask(MESSAGE_REBOOT, 0), XPLORER_ERR_UNSUPPORTED);
	assert_int_equal(sim_get_counters(rig.sim).unknown, 0);
	end();
}

TEST(an_xplorer64_on_a_playstation_port_gets_no_playstation_code)
{
	begin("cart=xplorer64", "");
	client_vanish(&client);
	rig.cart->ops->destroy(rig.cart);
	rig.cart = xplorer_cart_ops.create(rig.port, NULL);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);

	assert_int_equal(client_run(&client, FREE_RAM, sent, 8, 0, FREE_RAM),
			 XPLORER_ERR_UNSUPPORTED);
	assert_contains(rig.cart->fault.next, "cart=xplorer64");
	assert_int_equal(sim_get_counters(rig.sim).calls, 0);
	end();
}

TEST(a_program_may_cover_the_firmware_and_finds_the_bios_set_up)
{
	for (size_t i = 0; i < 2 * ARRAY_SIZE(with_helper); i++) {
		begin(with_helper[i / 2], i % 2 ? ",noise=0.0001" : "");
		run_and_check(0x801ef000);
		assert_true(sim_get_state(rig.sim).bios_vectors);
		end();
	}
}

/* It prints its own first bytes, and exits with 7. */
static const uint32_t printer[] = {
	0x24040001, /* li  a0, 1 */
	0x3c058008, /* lui a1, 0x8008 */
	0x24060008, /* li  a2, 8 */
	0x0c000028, /* jal 0xa0 */
	0x24090003, /*  li t1, 3 */
	0x24040007, /* li  a0, 7 */
	0x08000028, /* j   0xa0 */
	0x24090006, /*  li t1, 6 */
};

static void debug_printer(void)
{
	const struct debug *debug = debug_of(client.session->worker);

	assert_done(&rig, debug_poll(client.session->worker));
	assert_int_equal(debug->stop, XPLORER_STOP_HALT);
	assert_int_equal(debug->stop_pc, FREE_RAM);

	assert_done(&rig, ask(MESSAGE_DEBUG_ATTACH, 0));
	assert_done(&rig, ask(MESSAGE_DEBUG_GO, false));
	sim_idle(rig.sim, 20 * NS_PER_MS);
	assert_done(&rig, debug_poll(client.session->worker));
	assert_int_equal(debug->stop, XPLORER_STOP_EXIT);
	assert_int_equal(debug->stop_value, 7);

	assert_int_equal(debug->news.written, 8);
	assert_done(&rig, box_read_output(rig.cart, 0, got, 8));
	assert_memory_equal(got, printer, 8);
}

TEST(a_program_runs_under_the_monitor_just_where_info_lists_debug)
{
	static const struct {
		const char *spec;
		bool can;
		uint32_t at;
	} cases[] = {
		{ "fw=caetla", true, FREE_RAM },	 { "fw=caetla,state=game", true, FREE_RAM },
		{ "fw=n00brom", true, FREE_RAM },	 { "fw=unirom", false, FREE_RAM },
		{ "cart=datel", true, FREE_RAM },	 { "cart=par3,state=game", true, FREE_RAM },
		{ "cart=xplorer64", false, 0x80300000 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin(cases[i].spec, "");
		assert_int_equal(!!(info_now().capabilities & XPLORER_CAN_DEBUG), cases[i].can);

		client.flags = XPLORER_RUN_STOPPED;
		assert_int_equal(
			client_run(&client, cases[i].at, printer, sizeof(printer), 0, cases[i].at),
			cases[i].can ? 0 : XPLORER_ERR_UNSUPPORTED);
		if (cases[i].can)
			debug_printer();
		else
			assert_contains(rig.cart->fault.what, "this cart cannot run ");
		end();
	}
}

TEST(old_datel_firmware_runs_a_program_only_before_the_boot)
{
	begin("cart=datel,fw=1.99", "");
	assert_int_equal(client_run(&client, FREE_RAM, sent, 8, 0, FREE_RAM),
			 XPLORER_ERR_UNSUPPORTED);
	assert_contains(rig.cart->fault.next, "--pre-boot");

	sim_reset(rig.sim);
	client.flags = XPLORER_RUN_PRE_BOOT;
	run_and_check(FREE_RAM);
	end();
}

TEST(a_datel_cart_boots_on_while_it_is_only_watched_or_after_we_gave_up)
{
	enum xplorer_state now;

	begin("cart=datel", "");
	while (sim_now_ns(rig.sim) < 7 * NS_PER_S)
		assert_int_equal(rig.cart->ops->get_state(rig.cart, &now), XPLORER_ERR_NO_CONSOLE);
	assert_int_equal(sim_get_state(rig.sim).phase, SIM_PHASE_MENU);

	assert_int_equal(client_read(&client, FREE_RAM, got, 4), XPLORER_ERR_NO_CONSOLE);
	assert_contains(rig.cart->fault.next, "only while it boots");
	sim_reset(rig.sim);
	sim_idle(rig.sim, 7 * NS_PER_S);
	assert_int_equal(sim_get_state(rig.sim).phase, SIM_PHASE_MENU);
	end();
}

TEST(under_caetla_a_game_is_read_and_written_and_only_a_run_ends_it)
{
	begin("fw=caetla,state=game", "");
	assert_int_equal(info_now().state, XPLORER_STATE_GAME);
	round_trip(FREE_RAM + 1, 3);
	round_trip(FREE_RAM, LEN);
	assert_true(rig_game_runs(&rig));

	assert_int_equal(
		client_ask(&client, (struct message){ MESSAGE_CARD_READ, .word = { 1, 0, 1 } }),
		XPLORER_ERR_UNSUPPORTED);
	holds_thaw_if_free(client.session->worker);
	assert_true(rig_game_runs(&rig));

	run_and_check(FREE_RAM);
	end();
}

TEST(n00brom_goes_on_after_each_command_and_the_bytes_under_its_door_are_kept)
{
	begin("fw=n00brom", "");
	round_trip(N00BROM_ENTRY, 16);
	round_trip(N00BROM_ENTRY - 4, LEN);
	sim_idle(rig.sim, NS_PER_MS);
	assert_false(sim_get_state(rig.sim).in_routine);
	assert_memory_equal(sim_ram(rig.sim) + (N00BROM_ENTRY - 4) % SIM_RAM_SIZE, sent, LEN);
	end();
}

TEST(n00brom_takes_one_command_for_a_run_and_the_probe_before_it)
{
	begin("fw=n00brom", "");
	run_and_check(FREE_RAM);
	assert_int_equal(sim_get_counters(rig.sim).commands, 1);
	end();
}

TEST(cards_and_video_memory_are_reached_through_the_helper)
{
	for (size_t i = 0; i < ARRAY_SIZE(with_helper); i++) {
		begin(with_helper[i], ",slot2=sony");
		fill_random(sent, 256, i + 1);
		assert_done(
			&rig,
			client_ask(&client, (struct message){
						    MESSAGE_CARD_WRITE, { 2, 70, 2 }, sent, 256 }));
		assert_memory_equal(sim_card(rig.sim, 2) + 70 * 128, sent, 256);
		assert_done(&rig, client_ask(&client, (struct message){ MESSAGE_CARD_READ,
									.word = { 2, 70, 2 } }));
		assert_memory_equal(client_reply(&client), sent, 256);

		sim_write_vram(rig.sim, 700, 300, 2, 1, (const uint16_t[]){ 0x1234, 0x5678 });
		assert_done(&rig,
			    client_ask(&client, (struct message){ MESSAGE_VRAM_READ,
								  .word = { 700, 300, 2, 1 } }));
		assert_memory_equal(client_reply(&client), "\x34\x12\x78\x56", 4);

		/* A screenshot begins with the GPU's status, for the display's mode. */
		assert_done(&rig, client_read(&client, 0x1f801814, got, 4));
		assert_int_equal(got[2], sim_read_gpustat(rig.sim) >> 16 & 0xff);
		end();
	}
}

TEST(called_code_runs_once_and_the_next_daemon_finds_the_helper)
{
	/* Adds 1 to the word at FREE_RAM + 100h, and returns. */
	const uint32_t code[] = { 0x3c088008, 0x8d090100, 0, 0x25290001, 0x03e00008, 0xad090100 };

	for (size_t i = 0; i < ARRAY_SIZE(with_helper); i++) {
		begin(with_helper[i], "");
		assert_done(&rig, client_write(&client, FREE_RAM, code, sizeof(code)));
		sim_write_ram(rig.sim, FREE_RAM + 0x100, "\0\0\0", 4);
		assert_done(&rig, ask(MESSAGE_CALL, FREE_RAM));

		replace_daemon();
		assert_done(&rig, client_read(&client, FREE_RAM + 0x100, got, 4));
		assert_memory_equal(got, "\1\0\0", 4);
		assert_int_equal(client_write(&client, HELPER_AREA - 2, sent, 4),
				 XPLORER_ERR_RANGE);
		assert_int_equal(sim_get_counters(rig.sim).reboots, 0);

		assert_done(&rig, ask(MESSAGE_REBOOT, 0));
		sim_idle(rig.sim, 5 * NS_PER_MS);
		assert_int_equal(sim_get_counters(rig.sim).reboots, 1);
		round_trip(FREE_RAM, 100);
		end();
	}
}

static int write_some(struct rig *r)
{
	return rig_write(r, FREE_RAM, sent, 600);
}

TEST(a_command_that_a_kill_has_cut_off_gets_no_more_bytes)
{
	static const char *const specs[] = { "fw=caetla", "fw=n00brom" };
	struct cart_info info;
	uint64_t accesses;

	for (size_t i = 0; i < ARRAY_SIZE(specs); i++) {
		rig_open(&rig, "%s", specs[i]);
		rig_keep_journal(&rig);
		info_now();
		assert_true(rig_kill_during(&rig, 2500, write_some));
		assert_true(sim_get_state(rig.sim).in_command);

		accesses = sim_get_counters(rig.sim).ack_rises;
		assert_int_equal(rig.cart->ops->get_info(rig.cart, &info), XPLORER_ERR_NEEDS_RESET);
		assert_in_range(sim_get_counters(rig.sim).ack_rises, accesses, accesses + 1);

		sim_reset(rig.sim);
		rig.cart->ops->note_reset(rig.cart);
		assert_done(&rig, write_some(&rig));
		rig_close(&rig);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_firmware_is_named_and_none_stores_or_jumps_for_that),
		cmocka_unit_test(firmware_that_is_only_recognised_refuses_work_by_name),
		cmocka_unit_test(an_xplorer64_on_a_playstation_port_gets_no_playstation_code),
		cmocka_unit_test(a_program_may_cover_the_firmware_and_finds_the_bios_set_up),
		cmocka_unit_test(a_program_runs_under_the_monitor_just_where_info_lists_debug),
		cmocka_unit_test(old_datel_firmware_runs_a_program_only_before_the_boot),
		cmocka_unit_test(
			a_datel_cart_boots_on_while_it_is_only_watched_or_after_we_gave_up),
		cmocka_unit_test(under_caetla_a_game_is_read_and_written_and_only_a_run_ends_it),
		cmocka_unit_test(
			n00brom_goes_on_after_each_command_and_the_bytes_under_its_door_are_kept),
		cmocka_unit_test(n00brom_takes_one_command_for_a_run_and_the_probe_before_it),
		cmocka_unit_test(cards_and_video_memory_are_reached_through_the_helper),
		cmocka_unit_test(called_code_runs_once_and_the_next_daemon_finds_the_helper),
		cmocka_unit_test(a_command_that_a_kill_has_cut_off_gets_no_more_bytes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
