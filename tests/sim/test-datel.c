// SPDX-License-Identifier: GPL-2.0-or-later
/* Datel's PlayStation carts: the two handlers, and the boards as called code finds them. */
#include <endian.h>
#include <string.h>

#include "tests/sim/code.h"
#include "tests/sim/swap.h"

#define FLASH	  0x1f000000u
#define SECOND	  0x1f040000u
#define AREA_SIZE 0x20000u

#define FETCH(addr, index) LI(T0, addr), IMM(LBU, T1, T0, 0), LI(T2, RESULT), IMM(SB, T1, T2, index)
#define POKE(addr, value)  LI(T0, addr), SET(T1, value), IMM(SB, T1, T0, 0)
#define ENTER_ID(base)                                                                         \
	POKE((base) + 0x5555, 0xaa), POKE((base) + 0x2aaa, 0x55), POKE((base) + 0x5555, 0x90), \
		DELAY(1000)

#define RUN(...)                                                 \
	do {                                                     \
		const uint32_t code[] = { __VA_ARGS__ };         \
		assert_int_equal(run(code, COUNT(code)), PC_OK); \
	} while (0)

static void greet(void)
{
	pc_timeout_ns = 6 * SIM_S;
	assert_int_equal(pc_swap('W'), 'R');
	pc_timeout_ns = FRAME_NS;
	assert_int_equal(pc_swap('W'), 'R');
	assert_int_equal(pc_swap('B'), 'W');
}

static int upload(uint8_t command, const void *bytes, uint32_t size, unsigned int sum_error)
{
	const unsigned int sum = (pc_sum(bytes, size) & 0xfff) + sum_error;

	greet();
	assert_int_equal(pc_swap(command), command);
	assert_int_equal(pc_swap_number(FREE_RAM, 4), FREE_RAM);
	assert_int_equal(pc_swap_number(size, 4), size);
	for (uint32_t i = 0; i < size; i++)
		assert_int_equal(pc_swap(((const uint8_t *)bytes)[i]), ((const uint8_t *)bytes)[i]);
	assert_int_equal(pc_swap_number(sum, 2), sum);
	return pc_swap_number(0, 2);
}

static int run(const uint32_t *code, size_t count)
{
	uint32_t image[128];
	int verdict;

	assert_in_range(count, 1, COUNT(image));
	for (size_t i = 0; i < count; i++)
		image[i] = htole32(code[i]);
	verdict = upload('X', image, 4 * count, 0);
	sim_sleep(sim, SIM_MS);
	return verdict;
}

static void assert_result(const char *bytes, size_t size)
{
	assert_memory_equal(sim_ram(sim) + RESULT % SIM_RAM_SIZE, bytes, size);
}

PC_TEST(code_is_called_before_the_bios_is_up_and_the_console_reboots_after_it)
{
	for (enum pc_adapter adapter = 0; adapter < PC_ADAPTERS; adapter++) {
		pc_open_with(adapter, "cart=datel");
		RUN(STORE(RESULT, 0x12345678), RETURN);
		assert_int_equal(sim_read_word(sim, RESULT), 0x12345678);
		assert_int_equal(pc_last_command()->phase, SIM_PHASE_PRE_BOOT);
		assert_int_equal(sim_get_state(sim).phase, SIM_PHASE_RESET);
		RUN(BIOS(0xa0, 0x44), HALT);
		pc_assert_stopped("vector A0h");
	}
}

PC_TEST(only_the_newer_firmware_polls_again_after_the_intro)
{
	pc_open_with(PC_PPA, "cart=datel");
	sim_idle(sim, 2 * SIM_S);
	RUN(BIOS(0xb0, 0x57), HALT);
	assert_int_equal(reg(V0), 0x874);

	pc_open_with(PC_PPA, "cart=datel,fw=1.99");
	RUN(RETURN);
	pc_timeout_ns = 6 * SIM_S;
	assert_int_equal(pc_swap('W'), -1);
	assert_int_equal(sim_get_state(sim).phase, SIM_PHASE_MENU);
}

PC_TEST(a_game_ignores_the_boot_greeting_and_a_wrong_byte_uses_up_a_poll)
{
	pc_open_with(PC_PPA, "cart=datel,state=game");
	assert_int_equal(pc_swap('W'), -1);
	assert_true(sim_get_state(sim).alive);
	assert_in_range(sim_read_word(sim, sim_get_layout(sim).frame_counter), 2, 4);
	sim_reset(sim);
	pc_timeout_ns = 2 * SIM_S;
	assert_int_equal(pc_swap('B'), 'B');
	assert_int_equal(pc_swap('W'), -1);
}

static void assert_replies(const char *sent, const char *replies, size_t count)
{
	for (size_t i = 0; i < count; i++)
		assert_int_equal(pc_swap((uint8_t)sent[i]), (uint8_t)replies[i]);
}

#define ASSERT_REPLIES(sent, replies) assert_replies(sent, replies, sizeof(sent) - 1)

static bool game_runs(void)
{
	const uint32_t counter = sim_get_layout(sim).frame_counter;
	const uint32_t before = sim_read_word(sim, counter);

	sim_idle(sim, 50 * SIM_MS);
	return sim_read_word(sim, counter) != before;
}

/* The replies are those of Caetla 0.34's code. */
PC_TEST(the_game_handler_writes_reads_and_holds_the_game_until_it_is_resumed)
{
	pc_open_with(PC_PPA, "cart=datel,state=game");
	ASSERT_REPLIES("in\x09", "do\0");
	ASSERT_REPLIES("\x80\x08\0\0\0\0\0\3\0\xc0\xff\xee", "\1\2\3\4\1\2\3\4\0\0\1\2");
	assert_false(game_runs());

	ASSERT_REPLIES("W", "\xd8");
	ASSERT_REPLIES("in\x12Win\x01....", "do\0ddo\0\x12\x34\x56\x78");
	ASSERT_REPLIES("\x80\x08\0\0\0\0\0\3....", "\1\2\3\4\1\2\3\4\xc0\xff\xee\xad");
	ASSERT_REPLIES("\0\0\0\0\0\0\0\0..", "\1\2\3\4\1\2\3\4OK");
	ASSERT_REPLIES("in\x0d", "do\0");
	assert_true(game_runs());

	pc_open_with(PC_PPA, "cart=datel,state=game,hold=off");
	ASSERT_REPLIES("in\x02", "do\0");
	assert_true(game_runs());
}

PC_TEST(a_sum_of_more_than_12_bits_is_bad_and_so_is_another_command)
{
	pc_open_with(PC_PPA, "cart=datel");
	assert_int_equal(upload('X', "data", 4, 0x1000), PC_BC);
	greet();
	assert_int_equal(pc_swap_number('Y' << 16, 3), 'Y' << 16 | 'B' << 8 | 'X');
	assert_int_equal(sim_get_counters(sim).calls, 0);
}

PC_TEST(the_firmwares_own_burn_works_but_for_the_old_one)
{
	static const char *const specs[] = { "cart=datel", "cart=datel,fw=1.99" };
	uint8_t data[100], cells[sizeof(data)];

	pc_random(data, sizeof(data), 1);
	for (size_t old = 0; old < COUNT(specs); old++) {
		int verdict;

		pc_open_with(PC_PPA, specs[old]);
		verdict = upload('U', data, sizeof(data), 0);
		assert_int_equal(verdict, old ? 'B' << 8 | 'F' : PC_OK);
		sim_read_flash(sim, 0, cells, sizeof(data));
		assert_int_equal(!memcmp(cells, data, sizeof(data)), !old);

		assert_int_equal(sim_get_counters(sim).burn_attempts, 1);
	}
}

PC_TEST(called_code_exchanges_bytes_through_the_ports_of_its_board)
{
	for (unsigned int is_par3 = 0; is_par3 < 2; is_par3++) {
		pc_open_with(is_par3 ? PC_COMMS_LINK : PC_PPA,
			     is_par3 ? "cart=par3" : "cart=datel");
		RUN(LI(T0, is_par3 ? 0x1f060010 : 0x1f020010), LI(T2, 0x1f060000),
		    IMM(LBU, T1, T0, 0), NOP, IMM(ANDI, T1, T1, 1), IMM(BEQ, ZERO, T1, -4), NOP,
		    IMM(LBU, T1, T2, 0), NOP, IMM(XORI, T1, T1, 0xff), IMM(BEQ, ZERO, ZERO, -9),
		    IMM(SB, T1, T2, 8));
		assert_int_equal(pc_swap_number(0x12345678, 4), 0xedcba987);
		pc_faults("noise=1");
		pc_swap(0);
		assert_int_equal(sim_get_counters(sim).damaged_bytes, 2);
	}
}

PC_TEST(the_flash_has_two_areas_with_a_gap)
{
	static const struct {
		const char *spec;
		const char *seen;
	} boards[] = {
		{ "cart=datel", "\x11\xff\x22\xbf\xbf" },
		{ "cart=datel,chip=SST29EE010+SST29EE010", "\x11\xff\x22\xbf\x11" },
		{ "cart=datel,chip=SST29EE010", "\x22\xff\x22\xbf\xbf" },
		{ "cart=datel,chip=SST29EE010+none", "\x22\xff\xff\xff\x22" },
	};

	for (size_t i = 0; i < COUNT(boards); i++) {
		pc_open_with(PC_PPA, boards[i].spec);
		sim_write_flash(sim, 0x400, "\x11", 1);
		sim_write_flash(sim, AREA_SIZE + 0x400, "\x22", 1);
		RUN(FETCH(FLASH + 0x400, 0), FETCH(FLASH + AREA_SIZE + 0x400, 1),
		    FETCH(SECOND + 0x400, 2), ENTER_ID(SECOND), FETCH(SECOND, 3),
		    FETCH(FLASH + 0x400, 4), HALT);
		assert_result(boards[i].seen, 5);
	}
}

PC_TEST(a_par3_has_no_gap_but_ram_and_banks)
{
	pc_open_with(PC_PPA, "cart=par3");
	sim_write_flash(sim, AREA_SIZE, "\x11", 1);
	sim_write_flash(sim, 3 * AREA_SIZE, "\x22", 1);
	RUN(FETCH(FLASH + AREA_SIZE, 0), POKE(0x1f060030, 1), FETCH(FLASH + AREA_SIZE, 1),
	    POKE(SECOND, 0x33), FETCH(SECOND, 2), FETCH(0x1f07fff8, 3), HALT);
	assert_result("\x11\x22\x33\xfc", 4);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(code_is_called_before_the_bios_is_up_and_the_console_reboots_after_it),
		PC_RUN(only_the_newer_firmware_polls_again_after_the_intro),
		PC_RUN(a_game_ignores_the_boot_greeting_and_a_wrong_byte_uses_up_a_poll),
		PC_RUN(the_game_handler_writes_reads_and_holds_the_game_until_it_is_resumed),
		PC_RUN(a_sum_of_more_than_12_bits_is_bad_and_so_is_another_command),
		PC_RUN(the_firmwares_own_burn_works_but_for_the_old_one),
		PC_RUN(called_code_exchanges_bytes_through_the_ports_of_its_board),
		PC_RUN(the_flash_has_two_areas_with_a_gap),
		PC_RUN(a_par3_has_no_gap_but_ram_and_banks),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
