// SPDX-License-Identifier: GPL-2.0-or-later
/* Called code and what it finds: the cart's ports, the BIOS, the GPU. */
#include <png.h>
#include <stdlib.h>
#include <unistd.h>

#include "sim/cpu/cop0.h"
#include "tests/sim/code.h"

#define PORTS 0x1f060000u
#define GP0   0x1f801810u
#define GP1   0x1f801814u

static void start_echo(void)
{
	CALL(LI(T0, PORTS), IMM(LBU, T1, T0, 1), NOP, REG(XOR, T2, T1, V0), IMM(BEQ, ZERO, T2, -4),
	     MOVE(V0, T1), IMM(BEQ, ZERO, ZERO, -6), IMM(SB, T1, T0, 1));
}

PC_TEST(called_code_reads_the_data_lines_and_drives_the_latch)
{
	pc_open("state=game");
	start_echo();
	for (uint8_t value = 0; value < 16; value++) {
		sim_write_data(sim, value);
		sim_sleep(sim, SIM_US);
		assert_int_equal(pc_nibble(), value);
	}
}

PC_TEST(a_latch_write_takes_its_cycles_to_reach_the_pc)
{
	pc_open("state=game,access_ns=200");
	start_echo();
	sim_write_data(sim, 0);
	sim_sleep(sim, SIM_S);
	sim_write_data(sim, 5);
	assert_int_equal(pc_nibble(), 0);
	assert_int_equal(pc_nibble(), 0);
	sim_sleep(sim, SIM_US);
	assert_int_equal(pc_nibble(), 5);
}

PC_TEST(noise_reaches_called_code_too)
{
	unsigned int wrong = 0;

	pc_open("state=game");
	start_echo();
	pc_faults("noise=0.1");
	for (unsigned int i = 0; i < 1000; i++) {
		sim_write_data(sim, i % 16);
		sim_sleep(sim, 2 * SIM_US);
		if (pc_nibble() != i % 16)
			wrong++;
	}
	assert_in_range(wrong, 40, 160);
}

PC_TEST(called_code_sees_the_switch_and_sel_in_bit_0)
{
	pc_open("state=game");
	CALL(LI(T0, PORTS), IMM(LBU, T1, T0, 0), IMM(LBU, T2, T0, 0xa), IMM(BEQ, ZERO, ZERO, -3),
	     NOP);
	assert_int_equal(reg(T1) & 1, 1);
	assert_int_equal(reg(T2) & 1, 0);
	pc_sel(true);
	pc_faults("switch=off");
	sim_sleep(sim, 5 * SIM_US);
	assert_int_equal(reg(T1) & 1, 0);
	assert_int_equal(reg(T2) & 1, 1);
}

PC_TEST(a_routine_uses_its_stack_and_returns_to_the_firmware)
{
	static const char *const states[] = { "menu", "game" };

	for (size_t i = 0; i < COUNT(states); i++) {
		pc_open("state=%s", states[i]);
		CALL(IMM(SW, MIPS_RA, MIPS_SP, -0x400), IMM(SW, A0, MIPS_SP, 12), RETURN);
		assert_int_equal(sim_last_call(sim).pc, FREE_RAM);
		assert_int_equal(sim_read_word(sim, sim_last_call(sim).r[MIPS_SP] - 0x400),
				 sim_last_call(sim).r[MIPS_RA]);
		assert_int_equal(pc_state(), i ? 'G' : 'X');
	}
}

PC_TEST(a_routine_that_clobbers_a_saved_register_kills_the_firmware)
{
	pc_open("state=menu");
	CALL(SET(MIPS_S0, 0), RETURN);
	pc_assert_stopped("r16 changed");
}

PC_TEST(a_routine_may_borrow_the_firmwares_ram_if_it_puts_it_back)
{
	pc_open("state=menu");
	CALL(IMM(LW, T0, MIPS_GP, 0), IMM(SW, ZERO, MIPS_GP, 0), IMM(SW, T0, MIPS_GP, 0), RETURN);
	assert_int_equal(pc_state(), 'X');
	CALL_AT(UNCACHED(FREE_RAM), IMM(SW, ZERO, MIPS_GP, 0), RETURN);
	pc_assert_stopped("was overwritten");
}

PC_TEST(a_crash_stops_the_console_until_a_reset)
{
	pc_open("state=menu");
	CALL(NOP, MIPS_BREAK);
	pc_assert_stopped("crash at 80080004h: break");
	assert_int_equal(pc_state(), -1);
	sim_reset(sim);
	sim_idle(sim, 6 * SIM_S);
	assert_int_equal(pc_state(), 'X');
}

PC_TEST(a_jump_to_the_rom_reboots)
{
	pc_open("state=game");
	CALL(LI(T0, 0xbfc00000), JUMP(T0));
	assert_int_equal(sim_get_state(sim).phase, SIM_PHASE_RESET);
	assert_int_equal(sim_get_counters(sim).reboots, 1);
}

PC_TEST(a_bios_call_crashes_before_the_vectors_exist)
{
	pc_open("state=boot");
	pc_timeout_ns = 2 * SIM_S;
	CALL(BIOS(0xa0, 0x44), HALT);
	pc_assert_stopped("vector A0h");
}

PC_TEST(a_missing_bios_function_is_named)
{
	pc_open("state=menu");
	CALL(BIOS(0xb0, 0x12), HALT);
	pc_assert_stopped("B(12h) is not simulated");
}

PC_TEST(exec_clears_bss_sets_the_registers_and_comes_back)
{
	const uint32_t entry = FREE_RAM + 0x100, bss = RESULT + 0x100;
	const uint32_t header[] = { entry, 0x1234, 0, 0, 0, 0, bss, 4, 0x80100000, 0x10 };
	const uint32_t program[] = { LI(T0, bss), IMM(SW, MIPS_GP, T0, 4), IMM(SW, MIPS_SP, T0, 8),
				     RETURN };

	pc_open("state=menu");
	sim_write_ram(sim, RESULT, header, sizeof(header));
	sim_write_ram(sim, entry, program, sizeof(program));
	sim_write_ram(sim, bss, "junk", 4);
	CALL(MOVE(MIPS_K1, MIPS_RA), LI(A0, RESULT), BIOS(0xa0, 0x43), JUMP(MIPS_K1));
	assert_int_equal(sim_read_word(sim, bss), 0);
	assert_int_equal(sim_read_word(sim, bss + 4), 0x1234);
	assert_int_equal(sim_read_word(sim, bss + 8), 0x80100010);
	assert_int_equal(pc_state(), 'X');
}

PC_TEST(a_system_call_is_fine_in_the_menu_and_fatal_inside_a_games_interrupt)
{
	pc_open("state=menu");
	CALL(SET(A0, 1), MIPS_SYSCALL, RETURN);
	assert_int_equal(pc_state(), 'X');
	pc_open("state=game");
	CALL(SET(A0, 1), MIPS_SYSCALL, RETURN);
	pc_assert_stopped("nested exception");
}

PC_TEST(a_program_started_in_a_game_keeps_the_cart_alive_only_with_interrupts_on)
{
	pc_open("state=game");
	CALL(HALT);
	assert_int_equal(pc_state(), -1);
	pc_open("state=game");
	CALL(SET(A0, 2), MIPS_SYSCALL, HALT);
	assert_int_equal(pc_state(), 'G');
}

PC_TEST(a_program_can_wait_for_the_vertical_blank)
{
	pc_open("state=menu");
	CALL(MTC0(ZERO, SIM_SR), LI(T0, 0x1f801070), SET(V0, 0), IMM(LHU, T1, T0, 0), NOP,
	     IMM(BEQ, ZERO, T1, -3), NOP, IMM(SW, ZERO, T0, 0), IMM(BEQ, ZERO, ZERO, -6),
	     IMM(ADDIU, V0, V0, 1));
	sim_idle(sim, 10 * SIM_S);
	assert_int_equal(reg(V0), 598);
}

PC_TEST(pixels_go_to_vram_and_come_back_past_a_polygon)
{
	pc_open("state=menu");
	CALL(STORE(GP0, 0x20000000), STORE(GP0, 0xa0000000), STORE(GP0, 0), STORE(GP0, 0),
	     STORE(GP0, 0xa0000000), STORE(GP0, 5 << 16 | 1023), STORE(GP0, 1 << 16 | 2),
	     STORE(GP0, 0x22221111), STORE(GP0, 0x80000000), STORE(GP0, 5 << 16 | 1023),
	     STORE(GP0, 9 << 16 | 8), STORE(GP0, 1 << 16 | 2), STORE(GP0, 0xc0000000),
	     STORE(GP0, 9 << 16 | 8), STORE(GP0, 1 << 16 | 2), IMM(LW, A0, T0, 0), DELAY(20),
	     IMM(LW, V0, T0, 0), HALT);
	assert_int_equal(sim_vram_pixel(sim, 1023, 5), 0x1111);
	assert_int_equal(sim_vram_pixel(sim, 0, 5), 0x2222);
	assert_int_equal(reg(A0), 0);
	assert_int_equal(reg(V0), 0x22221111);
}

PC_TEST(the_screen_file_shows_the_display_area)
{
	static uint8_t pixels[240][256][3];
	png_image image = { .version = PNG_IMAGE_VERSION };
	char path[] = "/tmp/xplorer-screen-XXXXXX", why[256];

	close(mkstemp(path));
	pc_open("screen=%s", path);
	CALL(STORE(GP1, 0x08000000), STORE(GP1, 0x05000000 | 100 << 10 | 32),
	     STORE(GP0, 0x020000ff), STORE(GP0, 100 << 16 | 32), STORE(GP0, 2 << 16 | 1), HALT);
	assert_int_equal(sim_finish(sim, why, sizeof(why)), 0);
	assert_true(png_image_begin_read_from_file(&image, path));
	unlink(path);
	assert_int_equal(image.width, 256);
	assert_int_equal(image.height, 240);
	assert_true(png_image_finish_read(&image, NULL, pixels, 0, NULL));
	assert_memory_equal(pixels[1][15], "\xff\0\0", 3);
	assert_memory_equal(pixels[1][16], "\0\0\0", 3);
	assert_memory_equal(pixels[2][0], "\0\0\0", 3);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(called_code_reads_the_data_lines_and_drives_the_latch),
		PC_RUN(a_latch_write_takes_its_cycles_to_reach_the_pc),
		PC_RUN(noise_reaches_called_code_too),
		PC_RUN(called_code_sees_the_switch_and_sel_in_bit_0),
		PC_RUN(a_routine_uses_its_stack_and_returns_to_the_firmware),
		PC_RUN(a_routine_that_clobbers_a_saved_register_kills_the_firmware),
		PC_RUN(a_routine_may_borrow_the_firmwares_ram_if_it_puts_it_back),
		PC_RUN(a_crash_stops_the_console_until_a_reset),
		PC_RUN(a_jump_to_the_rom_reboots),
		PC_RUN(a_bios_call_crashes_before_the_vectors_exist),
		PC_RUN(a_missing_bios_function_is_named),
		PC_RUN(exec_clears_bss_sets_the_registers_and_comes_back),
		PC_RUN(a_system_call_is_fine_in_the_menu_and_fatal_inside_a_games_interrupt),
		PC_RUN(a_program_started_in_a_game_keeps_the_cart_alive_only_with_interrupts_on),
		PC_RUN(a_program_can_wait_for_the_vertical_blank),
		PC_RUN(pixels_go_to_vram_and_come_back_past_a_polygon),
		PC_RUN(the_screen_file_shows_the_display_area),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
