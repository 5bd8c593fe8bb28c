// SPDX-License-Identifier: GPL-2.0-or-later
/* A Datel cart in a running game: the hook, the guest helper, and a run that takes over. */
#include "tests/support/program.h"
#include "tests/support/scene.h"

#include "console/bios.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/core/session.h"

/* Each reading of the game handler, each board and each adapter. */
static const char *const games[] = { "cart=datel", "cart=datel,hold=off,look=data,fw=1.99",
				     "cart=par3,adapter=commslink",
				     "cart=par3,hold=off,reply=needed" };

static struct rig rig;
static struct client client;
static uint8_t sent[KIB(128)], got[KIB(128)];

static void begin(const char *spec)
{
	rig_open(&rig, "%s,state=game", spec);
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

static void round_trip(uint32_t address, uint32_t len)
{
	fill_mixed(sent, len, address + len);
	assert_done(&rig, client_write(&client, address, sent, len));
	holds_thaw_if_free(client.session->worker);
	assert_memory_equal(sim_ram(rig.sim) + address % SIM_RAM_SIZE, sent, len);

	assert_done(&rig, client_read(&client, address, got, len));
	holds_thaw_if_free(client.session->worker);
	assert_memory_equal(got, sent, len);
}

static bool has_hook_code(void)
{
	const uint32_t element_size = 16;

	return !memcmp(sim_ram(rig.sim) + DATEL_HOOK_BASE % SIM_RAM_SIZE + element_size,
		       psx_datel_hook_image + element_size, 64);
}

TEST(a_game_is_read_and_written_and_goes_on)
{
	struct cart_info info;

	for (size_t i = 0; i < ARRAY_SIZE(games); i++) {
		begin(games[i]);
		round_trip(FREE_RAM + 1, 3);
		round_trip(FREE_RAM + 1, 5000);
		assert_true(rig_game_runs(&rig));
		assert_true(has_hook_code());

		assert_done(&rig, rig.cart->ops->get_info(rig.cart, &info));
		assert_int_equal(info.state, XPLORER_STATE_GAME);
		assert_int_equal(!strcmp(info.firmware, "PAR3"), !!strstr(games[i], "par3"));
		assert_true(info.capabilities & XPLORER_CAN_CHEAT);
		assert_true(info.capabilities & XPLORER_CAN_DEBUG);
		assert_int_equal(sim_get_counters(rig.sim).reboots, 0);
		end();
	}
}

TEST(a_client_that_only_watches_leaves_the_game_unhooked)
{
	enum xplorer_state now;

	begin("cart=datel");
	assert_done(&rig, rig.cart->ops->get_state(rig.cart, &now));
	assert_int_equal(now, XPLORER_STATE_GAME);
	assert_false(has_hook_code());
	assert_true(rig_game_runs(&rig));
	end();
}

TEST(a_freeze_holds_the_game_even_where_the_firmware_would_not)
{
	begin("cart=datel,hold=off");
	assert_done(&rig, ask(MESSAGE_FREEZE, 0));
	round_trip(FREE_RAM, 100);
	sim_idle(rig.sim, 2 * NS_PER_S);
	assert_false(rig_game_runs(&rig));

	assert_done(&rig, ask(MESSAGE_RESUME, 0));
	assert_true(rig_game_runs(&rig));
	end();
}

TEST(a_long_transfer_brings_the_helper_and_gives_its_ram_back)
{
	static uint8_t borrowed[ROUTINE_STACK - HELPER_AREA];
	uint64_t exchanges;

	begin("cart=datel");
	fill_random(borrowed, sizeof(borrowed), 1);
	sim_write_ram(rig.sim, HELPER_AREA, borrowed, sizeof(borrowed));
	round_trip(FREE_RAM, sizeof(sent));

	/* That RAM is clear, and only the helper leaves out what repeats. */
	exchanges = sim_get_counters(rig.sim).exchanges;
	assert_done(&rig, client_read(&client, FREE_RAM + sizeof(sent), got, sizeof(got)));
	assert_in_range(sim_get_counters(rig.sim).exchanges - exchanges, 1, sizeof(got) / 4);

	assert_done(&rig, client_read(&client, KERNEL_START, got, sizeof(got)));
	assert_memory_equal(got + (HELPER_AREA - KERNEL_START), borrowed, sizeof(borrowed));
	holds_thaw_if_free(client.session->worker);
	assert_memory_equal(sim_ram(rig.sim) + HELPER_AREA % SIM_RAM_SIZE, borrowed,
			    sizeof(borrowed));
	assert_true(rig_game_runs(&rig));
	end();
}

TEST(code_is_called_beside_the_game)
{
	static const uint32_t code[] = {
		0x3c088008, /* lui t0, 0x8008 */
		0x03e00008, /* jr  ra */
		0xad080100, /*  sw t0, 0x100(t0) */
	};

	begin("cart=datel");
	assert_done(&rig, client_write(&client, FREE_RAM, code, sizeof(code)));
	assert_done(&rig, ask(MESSAGE_CALL, FREE_RAM));
	assert_true(rig_game_runs(&rig));
	assert_int_equal(sim_read_word(rig.sim, FREE_RAM + 0x100), FREE_RAM);
	end();
}

TEST(a_write_over_the_hook_is_refused)
{
	begin("cart=datel");
	assert_int_equal(client_write(&client, 0x0000e900, sent, 4), XPLORER_ERR_RANGE);
	assert_int_equal(client_write(&client, DATEL_LINK_STROBE_AT, sent, 1), XPLORER_ERR_RANGE);
	round_trip(FREE_RAM, 4);
	end();
}

TEST(a_game_without_room_for_the_hook_stays_untouched_and_a_reset_still_serves)
{
	const uint32_t large = 0x1000;

	begin("cart=datel");
	sim_write_ram(rig.sim, BIOS_EVENTS + 4, &large, sizeof(large));
	assert_int_equal(client_read(&client, FREE_RAM, got, 4), XPLORER_ERR_NO_CONSOLE);
	assert_contains(rig.cart->fault.what, "leave no room");
	assert_false(has_hook_code());
	assert_true(rig_game_runs(&rig));

	rig_faults(&rig, "reset_us=1000000");
	round_trip(FREE_RAM, 100);
	assert_int_equal(sim_get_counters(rig.sim).reboots, 1);
	end();
}

TEST(a_game_with_the_switch_down_is_reached_by_a_reset)
{
	begin("cart=datel,switch=off,reset_us=1000000");
	round_trip(FREE_RAM, 100);
	assert_int_equal(sim_get_counters(rig.sim).reboots, 1);
	end();
}

TEST(work_in_the_background_does_not_stop_the_boot_that_follows_a_game)
{
	begin("cart=datel");
	round_trip(FREE_RAM, 4);
	sim_reset(rig.sim);

	rig.cart->timeout_ms = CART_SHORT_TIMEOUT_MS;
	for (int i = 0; i < 20; i++)
		assert_int_equal(cart_freeze(rig.cart, true), XPLORER_ERR_NO_CONSOLE);
	assert_int_equal(sim_get_state(rig.sim).phase, SIM_PHASE_MENU);
	end();
}

/* Returns the bytes that crossed the cable. */
static uint64_t run(const struct made_program *program)
{
	const uint64_t before = sim_get_counters(rig.sim).exchanges;
	const uint32_t len = make_linked_program(program, sent);

	assert_done(&rig, client_run(&client, program->address, sent, len, 4, program->address));
	sim_idle(rig.sim, 50 * NS_PER_MS);
	assert_memory_equal(sim_ram(rig.sim) + program->address % SIM_RAM_SIZE, sent, len);
	return sim_get_counters(rig.sim).exchanges - before;
}

TEST(a_run_replaces_a_game_without_a_reboot_and_the_next_sends_only_changes)
{
	struct made_program program = { FREE_RAM, KIB(30), 1, .edit_at = 1000 };
	uint64_t first;

	for (size_t i = 0; i < ARRAY_SIZE(games); i++) {
		begin(games[i]);
		client.flags = XPLORER_RUN_MONITOR;
		program.inserted = 0;
		first = run(&program);
		assert_false(rig_game_runs(&rig));

		program.inserted = 5;
		assert_in_range(run(&program), 1, first / 3);
		assert_int_equal(sim_get_counters(rig.sim).reboots, 0);
		end();
	}
}

/* Returns the modelled time for each byte, which does not pack. */
static uint64_t time_write(const char *spec)
{
	uint64_t ns;

	begin(spec);
	assert_done(&rig, rig_info(&rig));
	fill_random(sent, sizeof(sent), 1);
	ns = sim_now_ns(rig.sim);
	assert_done(&rig, client_write(&client, FREE_RAM, sent, sizeof(sent)));
	ns = sim_now_ns(rig.sim) - ns;

	assert_memory_equal(sim_ram(rig.sim) + FREE_RAM % SIM_RAM_SIZE, sent, sizeof(sent));
	holds_thaw_if_free(client.session->worker);
	assert_true(rig_game_runs(&rig));
	end();
	return ns / sizeof(sent);
}

TEST(a_write_leaves_the_replies_unread_only_where_the_ppa_allows_that)
{
	assert_in_range(time_write("cart=datel"), 4000, 6500);
	assert_in_range(time_write("cart=datel,reply=needed"), 9000, 14000);
}

TEST(a_run_before_the_boot_reboots_a_game_and_takes_the_first_look)
{
	const struct made_program program = { FREE_RAM, 1000, 1, .edit_at = 100 };
	const uint32_t len = make_linked_program(&program, sent);

	begin("cart=datel");
	client.flags = XPLORER_RUN_PRE_BOOT;
	assert_done(&rig, client_run(&client, FREE_RAM, sent, len, 0, FREE_RAM));
	assert_int_equal(sim_get_counters(rig.sim).reboots, 1);
	assert_false(sim_get_state(rig.sim).bios_vectors);
	assert_memory_equal(sim_ram(rig.sim) + FREE_RAM % SIM_RAM_SIZE, sent, len);
	end();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_game_is_read_and_written_and_goes_on),
		cmocka_unit_test(a_client_that_only_watches_leaves_the_game_unhooked),
		cmocka_unit_test(a_freeze_holds_the_game_even_where_the_firmware_would_not),
		cmocka_unit_test(a_long_transfer_brings_the_helper_and_gives_its_ram_back),
		cmocka_unit_test(code_is_called_beside_the_game),
		cmocka_unit_test(a_write_over_the_hook_is_refused),
		cmocka_unit_test(
			a_game_without_room_for_the_hook_stays_untouched_and_a_reset_still_serves),
		cmocka_unit_test(a_game_with_the_switch_down_is_reached_by_a_reset),
		cmocka_unit_test(work_in_the_background_does_not_stop_the_boot_that_follows_a_game),
		cmocka_unit_test(
			a_run_replaces_a_game_without_a_reboot_and_the_next_sends_only_changes),
		cmocka_unit_test(a_write_leaves_the_replies_unread_only_where_the_ppa_allows_that),
		cmocka_unit_test(a_run_before_the_boot_reboots_a_game_and_takes_the_first_look),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
