// SPDX-License-Identifier: GPL-2.0-or-later
/* The command handler, the commands and the boot phases. */
#include <string.h>

#include "tests/sim/code.h"

static uint32_t frames(void)
{
	return sim_read_word(sim, sim_get_layout(sim).frame_counter);
}

PC_TEST(a_game_takes_one_command_a_frame)
{
	pc_open("state=game");
	for (uint32_t i = 0; i < 5; i++) {
		assert_int_equal(pc_state(), 'G');
		assert_int_equal(frames(), i);
	}
}

PC_TEST(a_frozen_game_stands_still_and_answers_at_once)
{
	pc_open("state=game");
	assert_true(pc_command(0x4c));
	sim_idle(sim, SIM_S);
	pc_timeout_ns = 2 * SIM_US;
	assert_int_equal(pc_state(), 'G');
	CALL(RETURN);
	assert_true(sim_get_state(sim).frozen);
	assert_false(sim_get_state(sim).in_command);
	assert_int_equal(frames(), 0);
	assert_true(pc_command(0x52));
	sim_idle(sim, SIM_S);
	assert_in_range(frames(), 59, 61);
}

PC_TEST(nothing_but_the_frame_counter_and_the_saved_registers_change_ram)
{
	static uint8_t before[SIM_RAM_SIZE];
	struct sim_range thread;
	uint8_t bytes[16];

	pc_open("state=game");
	memcpy(before, sim_ram(sim), sizeof(before));
	assert_int_equal(pc_read_fast(0x80000000, bytes, sizeof(bytes)), PC_OK);
	sim_idle(sim, SIM_S);
	sim_write_ram(sim, sim_get_layout(sim).frame_counter, "\0\0\0", 4);
	thread = sim_get_layout(sim).thread;
	sim_write_ram(sim, thread.start, before + thread.start % SIM_RAM_SIZE, thread.size);
	assert_int_equal(memcmp(before, sim_ram(sim), sizeof(before)), 0);
}

PC_TEST(single_bytes_are_read_by_long_and_short_address)
{
	pc_open("fw=1.091");
	sim_write_ram(sim, FREE_RAM, "\xa5", 1);
	assert_true(pc_command(0x02) && pc_tx32(FREE_RAM));
	assert_int_equal(pc_rx(), 0xa5);
	assert_true(pc_command(0x67) && pc_tx(0x08) && pc_tx(0) && pc_tx(0));
	assert_int_equal(pc_rx(), 0xa5);
}

PC_TEST(the_flash_has_the_boot_signature)
{
	uint8_t header[0x100];

	pc_open("state=menu");
	assert_int_equal(pc_read_fast(0x1f000000, header, sizeof(header)), PC_OK);
	assert_memory_equal(header + 0x10, "Sony", 4);
	assert_string_equal((char *)header + 0x84, "Licensed by Sony Computer Entertainment Inc.");
}

PC_TEST(a_wrong_checksum_leaves_the_bytes_written_but_calls_nothing)
{
	pc_open("state=menu");
	assert_true(pc_begin(0x58, FREE_RAM, 1) && pc_tx(7));
	assert_int_equal(pc_checksum((const uint8_t *)"\x08", 1), PC_CF);
	assert_int_equal(pc_state(), 'X');
	assert_int_equal(sim_read_word(sim, FREE_RAM), 7);
	assert_int_equal(sim_get_counters(sim).calls, 0);
	assert_int_equal(sim_get_command(sim, 0)->outcome, SIM_COMMAND_BAD_SUM);
	assert_int_equal(sim_get_command(sim, 0)->args[SIM_ARG_ADDRESS], FREE_RAM);
}

PC_TEST(a_length_of_zero_wraps)
{
	pc_open("state=menu");
	assert_true(pc_begin(0x53, FREE_RAM, 0) && pc_tx32(0x01020304));
	assert_int_equal(sim_read_word(sim, FREE_RAM), 0x04030201);
}

PC_TEST(an_unmapped_address_crashes_the_firmware)
{
	uint8_t byte;

	pc_open("state=menu");
	assert_int_equal(pc_read(0x80800000, &byte, 1), -1);
	pc_assert_stopped("bus error");
}

PC_TEST(an_upload_over_the_firmware_kills_it_on_the_spot)
{
	static const char *const specs[] = { "fw=1.091", "fw=2.005", "fw=4.52", "state=game" };

	for (size_t i = 0; i < COUNT(specs); i++) {
		pc_open("%s", specs[i]);
		assert_int_equal(
			pc_write(0x53, UNCACHED(sim_get_layout(sim).firmware.start), "\0\0\0", 4),
			-1);
		assert_false(sim_get_state(sim).alive);
	}
}

PC_TEST(an_upload_over_the_kernel_kills_it_when_the_handler_returns)
{
	pc_open("state=game");
	assert_int_equal(pc_write(0x53, 0x8000c000, "free", 4), PC_OK);
	assert_int_equal(pc_write(0x53, 0x80002000, "used", 4), PC_OK);
	assert_int_equal(pc_state(), -1);
	pc_assert_stopped("kernel");
}

PC_TEST(an_opcode_that_the_firmware_lacks_is_logged_and_ignored)
{
	static const struct {
		const char *spec;
		uint8_t opcode;
	} cases[] = {
		{ "fw=1.091", 0x0f },	{ "fw=2.005", 0x1a },	{ "fw=4.52", 0x10 },
		{ "state=menu", 0x41 }, { "state=game", 0x42 }, { "state=game", 0x55 },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		pc_open("%s", cases[i].spec);
		assert_true(pc_command(cases[i].opcode));
		assert_int_equal(pc_last_command()->outcome, SIM_COMMAND_UNKNOWN);
		assert_true(pc_state() > 0);
	}
}

PC_TEST(a_command_of_unknown_shape_stops_the_firmware)
{
	pc_open("state=menu");
	assert_true(pc_command(0x18));
	assert_int_equal(pc_last_command()->outcome, SIM_COMMAND_NOT_SIMULATED);
	pc_assert_stopped("18h (of unknown shape) is not simulated");
}

PC_TEST(queries_have_their_lengths)
{
	static const struct {
		uint8_t opcode, size, reply;
	} cases[] = {
		{ 0x0c, 1, 0 }, { 0x0c, 1, 1 }, { 0x16, 1, 0 }, { 0x17, 8, 0 }, { 0x1a, 4, 0 },
	};

	pc_open("fw=4.52");
	for (size_t i = 0; i < COUNT(cases); i++) {
		assert_true(pc_command(cases[i].opcode));
		assert_int_equal(pc_rx_number(cases[i].size), cases[i].reply);
		pc_nibble();
		assert_int_equal(pc_last_command()->outcome, SIM_COMMAND_DONE);
	}
}

PC_TEST(the_jump_command_ors_its_arguments_into_the_registers)
{
	pc_open("fw=2.005");
	assert_true(pc_begin(0x10, 0, 0x44) && pc_tx32(0) && pc_tx32(FREE_RAM));
	assert_int_equal(sim_last_call(sim).pc, FREE_RAM);
	assert_int_equal(sim_last_call(sim).r[MIPS_GP], sim_get_layout(sim).firmware.start | 0x44);
}

PC_TEST(masking_the_vertical_blank_silences_the_cart_in_a_game)
{
	pc_open("state=game");
	assert_true(pc_command(0x14));
	assert_int_equal(pc_rx_number(2), 1);
	assert_true(pc_tx(0) && pc_tx(0));
	assert_int_equal(pc_state(), -1);
}

PC_TEST(at_a_breakpoint_the_cart_speaks_first)
{
	pc_open("state=game");
	assert_true(pc_begin(0x08, sim_get_layout(sim).frame_counter, ~0u) && pc_tx32(0xea800000));
	assert_int_equal(pc_rx_number(2), 'B' << 8 | 'K');
	for (unsigned int r = 0; r < 32; r++) {
		const int64_t value = pc_rx_number(4);

		assert_true(value >= 0);
		if (r == T1)
			assert_int_equal(value, 1);
	}
	assert_int_equal(frames(), 0);
	assert_int_equal(pc_state(), 'G');
	assert_int_equal(frames(), 1);
}

/* Holds a command ready all the time, and returns how many were taken before the intro. */
static unsigned int pre_boot_commands(void)
{
	unsigned int count = 0;

	sim_idle(sim, SIM_S - SIM_MS);
	for (; pc_state() == 'X'; count++)
		assert_int_equal(pc_last_command()->phase, SIM_PHASE_PRE_BOOT);
	assert_int_equal(sim_get_state(sim).phase, SIM_PHASE_INTRO);
	assert_true(sim_get_state(sim).bios_vectors);
	return count;
}

PC_TEST(the_pre_boot_calls_depend_on_firmware_and_switch)
{
	pc_open("state=boot,fw=1.091");
	assert_int_equal(pre_boot_commands(), 1);
	pc_open("state=boot,switch=off");
	assert_int_equal(pre_boot_commands(), 2);
	pc_open("state=boot");
	assert_int_equal(pre_boot_commands(), 3);
}

PC_TEST(a_reboot_ends_in_the_menu_and_keeps_user_ram)
{
	pc_open("state=menu");
	sim_write_ram(sim, FREE_RAM, "\x09", 1);
	assert_true(pc_command(0x4c) && pc_command(0x42));
	assert_false(sim_get_state(sim).bios_vectors);
	sim_idle(sim, 6 * SIM_S);
	assert_int_equal(pc_state(), 'X');
	assert_false(sim_get_state(sim).frozen);
	assert_int_equal(sim_read_word(sim, FREE_RAM), 9);
}

PC_TEST(with_the_switch_off_a_disc_boots_after_one_more_call)
{
	for (int old = 0; old < 2; old++) {
		pc_open("state=boot,switch=off,fw=%s", old ? "1.091" : "4.52");
		sim_idle(sim, 5 * SIM_S - SIM_MS);
		assert_int_equal(pc_state(), old ? 'X' : 'G');
		assert_int_equal(pc_state(), -1);
		assert_true(frames() > 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(a_game_takes_one_command_a_frame),
		PC_RUN(a_frozen_game_stands_still_and_answers_at_once),
		PC_RUN(nothing_but_the_frame_counter_and_the_saved_registers_change_ram),
		PC_RUN(single_bytes_are_read_by_long_and_short_address),
		PC_RUN(the_flash_has_the_boot_signature),
		PC_RUN(a_wrong_checksum_leaves_the_bytes_written_but_calls_nothing),
		PC_RUN(a_length_of_zero_wraps),
		PC_RUN(an_unmapped_address_crashes_the_firmware),
		PC_RUN(an_upload_over_the_firmware_kills_it_on_the_spot),
		PC_RUN(an_upload_over_the_kernel_kills_it_when_the_handler_returns),
		PC_RUN(an_opcode_that_the_firmware_lacks_is_logged_and_ignored),
		PC_RUN(a_command_of_unknown_shape_stops_the_firmware),
		PC_RUN(queries_have_their_lengths),
		PC_RUN(the_jump_command_ors_its_arguments_into_the_registers),
		PC_RUN(masking_the_vertical_blank_silences_the_cart_in_a_game),
		PC_RUN(at_a_breakpoint_the_cart_speaks_first),
		PC_RUN(the_pre_boot_calls_depend_on_firmware_and_switch),
		PC_RUN(a_reboot_ends_in_the_menu_and_keeps_user_ram),
		PC_RUN(with_the_switch_off_a_disc_boots_after_one_more_call),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
