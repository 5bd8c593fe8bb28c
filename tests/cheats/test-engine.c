// SPDX-License-Identifier: GPL-2.0-or-later
/* Where and when cheats run, and what ends them. */
#include "tests/cheats/game.h"

#include "daemon/port/backend.h"

TEST(on_every_firmware_one_cheat_goes_the_others_stay_and_the_last_leaves_no_trace)
{
	static const char *const firmwares[] = { "1.091", "2.005", "4.52" };
	struct sim_cheat rows[SIM_CHEAT_SLOTS];

	for (size_t i = 0; i < ARRAY_SIZE(firmwares); i++) {
		int middle;

		open_game(firmwares[i]);
		sim_write_ram(rig.sim, CHEAT_MARK, before, MARK_SIZE);
		turn_on("30020000 0001");
		middle = turn_on("80020002 00FF 30020001 0002");
		turn_on("30020004 0003");
		turn_on("30020004 0003");
		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, middle));
		assert_string_equal(cart_rows(), "30020000 0001 30020004 0003 ");
		assert_int_equal(ask(MESSAGE_CHEAT_OFF, middle), XPLORER_ERR_INVALID);

		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
		assert_int_equal(sim_get_cheats(rig.sim, rows), 0);
		assert_memory_equal(sim_ram(rig.sim) + (CHEAT_MARK & 0xffff), before, MARK_SIZE);
		assert_true(rig_game_runs(&rig));
		close_game();
	}
}

TEST(no_kind_of_code_silences_the_cheats_behind_it)
{
	static const char *const kinds[] = { "00020010 0001", "40000000 0001",
					     "70020000 1234 30020010 0001",
					     "90020000 1234 30020010 0001" };

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		open_game("4.52");
		assert_done(&rig, turn_on_as(kinds[i], FAMILY_XPLORER));
		assert_int_equal(engine_of(turn_on(THEN)), CART);
		take_frames(2);
		expect(!strcmp(memory(), TAKEN), "%s silences the next cheat", kinds[i]);
		close_game();
	}
}

TEST(the_table_never_gets_a_17th_row_and_loses_the_right_ones_however_44h_works)
{
	static const char *const readings[] = { "4.52", "4.52,cheat_delete=hole",
						"4.52,cheat_rows=32" };
	struct sim_cheat rows[SIM_CHEAT_SLOTS];
	int ids[LEN];
	char code[16];

	for (size_t i = 0; i < ARRAY_SIZE(readings); i++) {
		open_game(readings[i]);
		for (int at = 0; at < LEN; at++) {
			snprintf(code, sizeof(code), "3002000%X 0011", at);
			ids[at] = turn_on(code);
			assert_in_range(sim_get_cheats(rig.sim, rows), 1, 16);
		}
		assert_int_equal(sim_get_counters(rig.sim).cheats_dropped, 0);
		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, ids[0]));
		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, ids[7]));
		sim_write_ram(rig.sim, FREE_RAM, before, LEN);
		take_frames(2);
		assert_string_equal(memory(), "34111111111111771111111111111111");
		close_game();
	}
}

TEST(a_cheat_runs_and_ends_whatever_41h_answers)
{
	static const char *const readings[] = { "4.52,cheat_reply=count", "4.52,cheat_reply=zero" };

	for (size_t i = 0; i < ARRAY_SIZE(readings); i++) {
		open_game(readings[i]);
		turn_on(THEN);
		take_frames(2);
		assert_string_equal(memory(), TAKEN);
		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
		assert_string_equal(cart_rows(), "");
		close_game();
	}
}

TEST(slow_motion_holds_the_game_in_each_frame_that_its_condition_allows)
{
	uint64_t frames[2];

	for (int slow = 0; slow < 2; slow++) {
		open_game("4.52");
		turn_on(slow ? "70020000 1234 40000000 000F 70020000 1234 40000000 000F"
			     : "90020000 1234 40000000 000F 90020000 1234 40000000 000F");
		frames[slow] = port_now_ns(rig.port);
		take_frames(10);
		frames[slow] = (port_now_ns(rig.port) - frames[slow]) / (17 * NS_PER_MS);
		close_game();
	}
	assert_in_range(frames[0], 9, 12);
	assert_in_range(frames[1], 18, 32);
}

TEST(slow_motion_takes_its_time_on_a_port_that_is_not_emulated)
{
	const struct port_ops *emulated;
	struct port_ops physical;
	uint64_t took_ns;

	open_game("4.52");
	turn_on_as("40000000 000F 40000000 000F 40000000 000F", FAMILY_XPLORER);
	emulated = rig.port->ops;
	physical = *emulated;
	physical.idle = NULL;

	rig.port->ops = &physical;
	took_ns = port_now_ns(rig.port);
	assert_done(&rig, cheats_run(worker, cheats_of(worker)->codes, true));
	took_ns = port_now_ns(rig.port) - took_ns;
	rig.port->ops = emulated;

	assert_in_range(took_ns, 45 * NS_PER_MS, 46 * NS_PER_MS);
	close_game();
}

TEST(slow_motion_counts_towards_the_limit_of_a_frame)
{
	open_game("4.52");
	assert_int_equal(turn_on_as("40000000 000F 40000000 000F 40000000 000F 40000000 000F",
				    FAMILY_XPLORER),
			 XPLORER_ERR_LIMIT);
	close_game();
}

TEST(a_cheat_for_which_the_cart_has_no_room_runs_in_the_daemon)
{
	/* Somebody else's rows below ours, and above them. */
	static const unsigned int crowds[][2] = { { 10, 0 }, { 0, 1 }, { 0, 14 }, { 16, 0 } };

	for (size_t i = 0; i < ARRAY_SIZE(crowds); i++) {
		const unsigned int others = crowds[i][0] + crowds[i][1];

		open_game("4.52");
		add_foreign_rows(crowds[i][0]);
		assert_int_equal(engine_of(turn_on("30020000 0001")),
				 crowds[i][0] < 16 ? CART : DAEMON);
		add_foreign_rows(crowds[i][1]);
		assert_int_equal(engine_of(turn_on("50000301 0000 30020001 0002")), DAEMON);
		take_frames(1);
		assert_string_equal(memory(), "0102020244556677ffff000004000280");

		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
		assert_int_equal(strlen(cart_rows()), others * strlen("30030000 0007 "));
		assert_null(strstr(cart_rows(), "3002"));
		close_game();
	}
}

TEST(a_reset_ends_the_cheats_and_their_indices_are_not_used_again)
{
	uint64_t commands;

	open_game("4.52");
	turn_on("30020000 0001");
	turn_on("20020001 0001");
	reset_console();

	commands = sim_get_counters(rig.sim).commands;
	take_frames(2);
	assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
	assert_null(cheat_table_next(cheats_of(worker)->table, 0));
	assert_true(sim_get_state(rig.sim).alive); /* the codes name RAM of the menu */
	assert_non_null(sim_get_command(rig.sim, commands));
	for (; sim_get_command(rig.sim, commands); commands++)
		assert_int_not_equal(sim_get_command(rig.sim, commands)->opcode, 0x44);
	close_game();
}

TEST(a_run_ends_the_cheats_before_the_program_starts)
{
	static const uint32_t loop[] = { 0x1000ffff, 0 };

	open_game("4.52");
	turn_on("30020000 0001");
	turn_on("20020001 0001");
	assert_done(&rig, client_run(&client, 0x80010000, loop, sizeof(loop), 0, 0x80010000));
	assert_string_equal(cart_rows(), "");
	assert_null(cheat_table_next(cheats_of(worker)->table, 0));
	close_game();
}

TEST(a_read_shows_a_value_that_the_cart_holds)
{
	uint8_t seen[2];

	open_game("4.52");
	turn_on("30020000 0001 30020001 0002");
	sim_write_ram(rig.sim, FREE_RAM, before, LEN);
	cheats_before_read(worker, FREE_RAM + 1, 1);
	assert_done(&rig, rig_read(&rig, FREE_RAM, seen, 2, 0));
	assert_memory_equal(seen, "\x34\x02", 2);
	close_game();
}

TEST(a_long_read_shows_such_a_value_in_a_later_piece_too)
{
	open_game("4.52");
	turn_on("30020000 0001");
	sim_write_ram(rig.sim, FREE_RAM, before, LEN);
	client.session->job =
		(struct job){ .request = { MESSAGE_READ,
					   .word = { [MEMORY_ADDRESS] = FREE_RAM - KIB(64),
						     [MEMORY_LENGTH] = KIB(32),
						     [MEMORY_REMAINING] = KIB(64) } } };
	cheat_feature.before_turn(client.session);
	assert_memory_equal(memory(), "0112", 4);
	close_game();
}

static uint32_t count(void)
{
	return sim_read_word(rig.sim, FREE_RAM + LEN);
}

static uint32_t frame(void)
{
	return sim_read_word(rig.sim, sim_get_layout(rig.sim).frame_counter);
}

TEST(the_daemon_runs_a_cheat_once_a_frame_and_a_client_is_served_in_each)
{
	uint32_t lag, value;

	open_game("4.52");
	sim_write_ram(rig.sim, FREE_RAM + LEN, &(uint32_t){ 0 }, 4);
	turn_on("12020010 00000001");
	cheats_share_frame(worker);
	lag = frame() - count();
	for (uint32_t i = 1; i <= 20; i++) {
		cheats_share_frame(worker);
		assert_int_equal(frame() - count(), lag);
		assert_done(&rig, client_read(&client, FREE_RAM + LEN, &value, 4));
		assert_int_equal(value, i);
	}
	close_game();
}

TEST(the_daemon_runs_none_under_a_freeze_a_lock_or_a_breakpoint)
{
	static const uint16_t holds[][2] = { { MESSAGE_FREEZE, MESSAGE_RESUME },
					     { MESSAGE_LOCK, MESSAGE_UNLOCK } };

	open_game("4.52");
	sim_write_ram(rig.sim, FREE_RAM + LEN, &(uint32_t){ 0 }, 4);
	turn_on("12020010 00000001");
	for (uint32_t i = 0; i < ARRAY_SIZE(holds); i++) {
		assert_done(&rig, ask(holds[i][0], 0));
		take_frames(3);
		assert_int_equal(count(), i);
		assert_done(&rig, ask(holds[i][1], 0));
		take_frames(1);
		assert_int_equal(count(), i + 1);
	}

	cheat_feature.breakpoint(worker, NULL, 0);
	take_frames(3);
	assert_int_equal(count(), 2);
	client.session->job.request.type = MESSAGE_RESUME;
	cheat_feature.before_turn(client.session);
	assert_true(sim_get_state(rig.sim).frozen);
	assert_done(&rig, ask(MESSAGE_RESUME, 0));
	take_frames(1);
	assert_int_equal(count(), 3);
	close_game();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			on_every_firmware_one_cheat_goes_the_others_stay_and_the_last_leaves_no_trace),
		cmocka_unit_test(a_cheat_runs_and_ends_whatever_41h_answers),
		cmocka_unit_test(no_kind_of_code_silences_the_cheats_behind_it),
		cmocka_unit_test(
			the_table_never_gets_a_17th_row_and_loses_the_right_ones_however_44h_works),
		cmocka_unit_test(
			slow_motion_holds_the_game_in_each_frame_that_its_condition_allows),
		cmocka_unit_test(slow_motion_takes_its_time_on_a_port_that_is_not_emulated),
		cmocka_unit_test(slow_motion_counts_towards_the_limit_of_a_frame),
		cmocka_unit_test(a_cheat_for_which_the_cart_has_no_room_runs_in_the_daemon),
		cmocka_unit_test(a_reset_ends_the_cheats_and_their_indices_are_not_used_again),
		cmocka_unit_test(a_run_ends_the_cheats_before_the_program_starts),
		cmocka_unit_test(a_read_shows_a_value_that_the_cart_holds),
		cmocka_unit_test(a_long_read_shows_such_a_value_in_a_later_piece_too),
		cmocka_unit_test(
			the_daemon_runs_a_cheat_once_a_frame_and_a_client_is_served_in_each),
		cmocka_unit_test(the_daemon_runs_none_under_a_freeze_a_lock_or_a_breakpoint),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
