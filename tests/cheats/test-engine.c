// SPDX-License-Identifier: GPL-2.0-or-later
/* Where and when cheats run, and what ends them. */
#include "tests/cheats/game.h"

TEST(on_every_firmware_one_cheat_goes_the_others_stay_and_the_last_leaves_no_trace)
{
	static const char *const firmwares[] = { "1.091", "2.005", "4.52" };
	struct sim_cheat rows[SIM_CHEAT_SLOTS];

	for (size_t i = 0; i < ARRAY_SIZE(firmwares); i++) {
		int middle;

		open_game(firmwares[i]);
		sim_write_ram(rig.sim, MARK_ADDRESS, before, MARK_SIZE);
		turn_on("30020000 0001");
		middle = turn_on("D0020002 00FF 30020001 0002");
		turn_on("30020004 0003");
		turn_on("30020004 0003");
		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, middle));
		assert_string_equal(cart_rows(), "30020000 0001 30020004 0003 ");
		assert_int_equal(ask(MESSAGE_CHEAT_OFF, middle), XPLORER_ERR_INVALID);

		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
		assert_int_equal(sim_get_cheats(rig.sim, rows), 0);
		assert_memory_equal(sim_ram(rig.sim) + (MARK_ADDRESS & 0xffff), before, MARK_SIZE);
		assert_true(rig_game_runs(&rig));
		close_game();
	}
}

TEST(a_cheat_that_is_refused_at_the_last_moment_leaves_no_mark)
{
	open_game("4.52");
	sim_write_ram(rig.sim, MARK_ADDRESS, before, MARK_SIZE);
	assert_done(&rig, ask(MESSAGE_FREEZE, 0));
	assert_int_equal(turn_on_as("70020000 1234 40000000 0001", FAMILY_ANY),
			 XPLORER_ERR_CHEAT_REFUSED);
	assert_done(&rig, ask(MESSAGE_RESUME, 0));
	take_frames(1);
	assert_memory_equal(sim_ram(rig.sim) + (MARK_ADDRESS & 0xffff), before, MARK_SIZE);
	assert_true(rig_game_runs(&rig));
	close_game();
}

TEST(a_cheat_for_which_the_cart_has_no_room_runs_in_the_daemon)
{
	/* Somebody else's rows below ours, and above them. */
	static const unsigned int crowds[][2] = { { 28, 0 }, { 0, 1 }, { 0, 30 }, { 32, 0 } };

	for (size_t i = 0; i < ARRAY_SIZE(crowds); i++) {
		const unsigned int foreign = crowds[i][0] + crowds[i][1];

		open_game("4.52");
		add_foreign_rows(crowds[i][0]);
		assert_int_equal(engine_of(turn_on("30020000 0001")),
				 crowds[i][0] < SIM_CHEAT_SLOTS ? CART : DAEMON);
		add_foreign_rows(crowds[i][1]);
		assert_int_equal(engine_of(turn_on("50000301 0000 30020001 0002")), DAEMON);
		take_frames(1);
		assert_string_equal(memory(), "0102020244556677ffff000004000280");

		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
		assert_int_equal(strlen(cart_rows()), foreign * strlen("30030000 0007 "));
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
	sim_write_ram(rig.sim, FREE_RAM, before, LEN);

	commands = sim_get_counters(rig.sim).commands;
	take_frames(2);
	assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
	assert_null(book_next(worker->cheats.book, 0));
	assert_string_equal(memory(), SAME);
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
	assert_null(book_next(worker->cheats.book, 0));
	close_game();
}

TEST(a_read_shows_a_held_value_unless_a_condition_in_the_cart_needs_the_games)
{
	uint8_t seen[2];

	open_game("4.52");
	turn_on("30020000 0001 30020001 0002");
	for (int guarded = 0; guarded < 2; guarded++) {
		sim_write_ram(rig.sim, FREE_RAM, before, LEN);
		cheats_before_read(worker, FREE_RAM + 1, 1);
		assert_done(&rig, rig_read(&rig, FREE_RAM, seen, 2, 0));
		assert_memory_equal(seen, guarded ? "\x34\x12" : "\x34\x02", 2);
		turn_on("70020000 1234" THEN);
	}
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

	cheats_note_breakpoint(worker);
	take_frames(3);
	assert_int_equal(count(), 2);
	client.session->job.request.type = MESSAGE_RESUME;
	cheats_before_turn(client.session);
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
		cmocka_unit_test(a_cheat_that_is_refused_at_the_last_moment_leaves_no_mark),
		cmocka_unit_test(a_cheat_for_which_the_cart_has_no_room_runs_in_the_daemon),
		cmocka_unit_test(a_reset_ends_the_cheats_and_their_indices_are_not_used_again),
		cmocka_unit_test(a_run_ends_the_cheats_before_the_program_starts),
		cmocka_unit_test(
			a_read_shows_a_held_value_unless_a_condition_in_the_cart_needs_the_games),
		cmocka_unit_test(
			the_daemon_runs_a_cheat_once_a_frame_and_a_client_is_served_in_each),
		cmocka_unit_test(the_daemon_runs_none_under_a_freeze_a_lock_or_a_breakpoint),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
