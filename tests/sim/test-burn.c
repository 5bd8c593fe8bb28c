// SPDX-License-Identifier: GPL-2.0-or-later
/* Writing the flash: by the firmware's commands, and by called code. */
#include <stdio.h>
#include <string.h>

#include "tests/sim/code.h"

#define CART 0xbf000000u

#define PC_OF ('O' << 8 | 'F')
#define PC_FF ('F' << 8 | 'F')

#define UNLOCK(command)                                                      \
	LI(T0, CART), SET(T1, 0xaa), IMM(SB, T1, T0, 0x5555), SET(T1, 0x55), \
		IMM(SB, T1, T0, 0x2aaa), SET(T1, command), IMM(SB, T1, T0, 0x5555)

static uint8_t image[600], flash[sizeof(image)];

static int burn(const char *spec)
{
	pc_open("%s", spec);
	pc_timeout_ns = 10 * FRAME_NS;
	pc_random(image, sizeof(image), 3);
	return pc_write(0x55, FREE_RAM, image, sizeof(image));
}

static bool flash_holds_image(uint32_t offset)
{
	sim_read_flash(sim, offset, flash, sizeof(flash));
	return !memcmp(flash, image, sizeof(image));
}

PC_TEST(the_firmware_burns_page_after_page_before_it_answers)
{
	assert_int_equal(burn("fw=1.091,chip=SST29EE020"), PC_OF);
	assert_true(flash_holds_image(0));
	assert_int_equal(sim_get_counters(sim).page_programs, 5);
	assert_int_equal(sim_get_counters(sim).burn_attempts, 1);
	assert_in_range(sim_get_flash_state(sim).changing_ns, 50 * SIM_MS, 52 * SIM_MS);
	assert_int_equal(pc_state(), 'X');
}

PC_TEST(a_burn_that_fails_says_so)
{
	assert_int_equal(burn("noise=0.1"), PC_CF);
	assert_null(sim_get_flash_write(sim, 0));
	assert_int_equal(burn("chip=AM29F040"), PC_FF);
	assert_null(sim_get_flash_write(sim, 0));
	assert_int_equal(burn("worn=300"), PC_FF);
	assert_int_equal(sim_get_counters(sim).page_programs, 2);
}

PC_TEST(the_scrambled_burn_reaches_the_second_chip_and_reboots)
{
	pc_open("chip=AT29C020+W29C020");
	pc_random(image, sizeof(image), 4);
	assert_true(pc_begin(0xc7, 0x1f03ff00, sizeof(image)));
	for (size_t i = 0; i < sizeof(image); i++)
		assert_true(pc_tx(image[i] ^ 0xd3));
	sim_idle(sim, 6 * SIM_S);
	assert_true(flash_holds_image(0x3ff00));
	assert_int_equal(sim_get_counters(sim).reboots, 1);
	assert_int_equal(pc_state(), 'X');
}

PC_TEST(the_flashs_file_has_what_was_written_while_the_simulator_runs)
{
	const char *const path = pc_make_file(NULL, 0);
	char spec[64], why[256];
	struct sim *next;
	uint8_t byte = 1;

	snprintf(spec, sizeof(spec), "chip=AM29F010,flash=%s", path);
	pc_open("%s", spec);
	CALL(UNLOCK(0xa0), IMM(SB, ZERO, T0, 0x300), RETURN);
	assert_int_equal(pc_state(), 'X');
	next = sim_new(spec, why, sizeof(why));
	assert_non_null(next);
	sim_read_flash(next, 0x300, &byte, 1);
	assert_int_equal(byte, 0);
	assert_true(sim_get_flash_state(next).bootable);
	sim_free(next);
}

PC_TEST(the_firmware_in_a_game_does_not_survive_a_write)
{
	pc_open("state=game,chip=AM29F010");
	CALL(UNLOCK(0xa0), IMM(SB, ZERO, T0, 0x300), DELAY(1000), RETURN);
	pc_assert_stopped("the flash changed");
}

PC_TEST(the_firmwares_answers_clear_the_bank)
{
	uint8_t through_window[4];

	pc_open("state=menu");
	CALL(LI(T0, CART + 0x60000), SET(T1, 0x20), IMM(SB, T1, T0, 1), RETURN);
	assert_int_equal(pc_read(0x1f040000, through_window, 4), PC_OK);
	sim_read_flash(sim, 0x40000, flash, 4);
	assert_memory_equal(through_window, flash, 4);
}

/* Erases a sector, and polls in a loop that holds @extra, counts in V0 and gives up at @limit. */
static uint32_t polls_of_an_erase(uint32_t limit, uint32_t extra)
{
	pc_open("chip=M29F010B");
	assert_true(pc_command(0x4c));
	CALL(MTC0(ZERO, 12), UNLOCK(0x80), UNLOCK(0x30), SET(V0, 0), LI(A0, limit), SET(A1, 0xff),
	     IMM(LBU, T1, T0, 0x4000), REG(SLTU, T2, V0, A0), IMM(BEQ, ZERO, T2, 3), extra,
	     IMM(BNE, A1, T1, -5), IMM(ADDIU, V0, V0, 1), RETURN);
	for (int i = 0; i < 400; i++)
		sim_sleep(sim, SIM_MS);
	assert_false(sim_get_state(sim).in_routine);
	return reg(V0);
}

PC_TEST(a_skipped_polling_loop_counts_as_one_that_is_run)
{
	const uint32_t unskippable = REG(MFLO, ZERO, 0, 0);
	const uint32_t polls = polls_of_an_erase(UINT32_MAX, unskippable);

	assert_in_range(polls, 700000, 750000);
	assert_int_equal(polls_of_an_erase(UINT32_MAX, NOP), polls);
	assert_int_equal(polls_of_an_erase(123457, NOP), 123457);
}

/* This would take minutes, were the loop run. */
PC_TEST(a_long_count_ends_on_time)
{
	pc_open("state=game");
	CALL(LI(V0, 0xf0000000), MOVE(T1, V0), IMM(BNE, ZERO, T1, -2), IMM(ADDIU, V0, V0, -1),
	     HALT);
	sim_idle(sim, 356 * SIM_S);
	assert_in_range(reg(V0), 7000000, 8000000);
	sim_idle(sim, SIM_S);
	assert_int_equal(reg(V0), UINT32_MAX);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(the_firmware_burns_page_after_page_before_it_answers),
		PC_RUN(a_burn_that_fails_says_so),
		PC_RUN(the_scrambled_burn_reaches_the_second_chip_and_reboots),
		PC_RUN(the_flashs_file_has_what_was_written_while_the_simulator_runs),
		PC_RUN(the_firmware_in_a_game_does_not_survive_a_write),
		PC_RUN(the_firmwares_answers_clear_the_bank),
		PC_RUN(a_skipped_polling_loop_counts_as_one_that_is_run),
		PC_RUN(a_long_count_ends_on_time),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
