// SPDX-License-Identifier: GPL-2.0-or-later
/* Other firmware that talks through the Xplorer's lines. */
#include <endian.h>
#include <string.h>

#include "tests/sim/code.h"
#include "tests/sim/swap.h"

#define ACK 8

#define BSS (RESULT + 0x100)

/* Keeps sp and gp, lets interrupts in, and halts. */
static const uint32_t program[] = {
	LI(T0, RESULT), IMM(SW, MIPS_SP, T0, 0), IMM(SW, MIPS_GP, T0, 4), SET(A0, 2), MIPS_SYSCALL,
	HALT,
};

static const uint32_t header[15] = { FREE_RAM, 0x1234, FREE_RAM, sizeof(program), 0, 0, BSS, 4 };

static uint8_t data[200], back[sizeof(data)];

static void assert_program_ran(uint32_t stack)
{
	assert_int_equal(sim_last_call(sim).pc, FREE_RAM);
	assert_int_equal(sim_last_call(sim).sr & 1, 0);
	assert_int_equal(sim_read_word(sim, RESULT), stack);
	assert_int_equal(sim_read_word(sim, RESULT + 4), 0x1234);
	assert_int_equal(sim_read_word(sim, BSS), 0);
}

static int ask(uint8_t byte)
{
	if (pc_tx(byte))
		return pc_rx();
	return -1;
}

static bool caetla(uint8_t command)
{
	return ask('C') == 'd' && ask('L') == 'o' && pc_tx(command);
}

static bool caetla_range(uint8_t command, uint32_t addr, uint32_t size)
{
	return caetla(command) && pc_tx32(addr) && pc_tx32(size);
}

#define MAIN_MODE  0
#define VRAM_MODE  2
#define DEBUG_MODE 6

static int ask_mode(void)
{
	assert_true(caetla(0x01) && pc_tx(0xff));
	return pc_rx_number(2) >> 8;
}

static void take_control(uint8_t mode)
{
	assert_true(caetla(0x01));
	assert_int_equal(ask(mode), 0);
	assert_int_equal(ask_mode(), mode);
	assert_true(sim_get_state(sim).frozen);
}

PC_TEST(caetla_moves_memory_in_its_menu_at_one_command_a_frame)
{
	uint64_t began_ns;

	pc_random(data, sizeof(data), 1);
	pc_open("fw=caetla");
	take_control(MAIN_MODE);
	began_ns = sim_now_ns(sim);
	assert_true(caetla_range(0x14, 0x801fff00, sizeof(data)) &&
		    pc_tx_bytes(data, sizeof(data)));
	assert_int_equal(pc_rx(), pc_sum(data, sizeof(data)) & 0xff);
	assert_true(caetla_range(0x15, 0x801fff00, sizeof(data)) &&
		    pc_rx_bytes(back, sizeof(data)));
	assert_int_equal(pc_rx(), pc_sum(data, sizeof(data)) & 0xff);
	assert_memory_equal(back, data, sizeof(data));
	assert_in_range(sim_now_ns(sim) - began_ns, 2 * FRAME_NS, 3 * FRAME_NS);
}

PC_TEST(caetla_takes_the_stock_prefix_only_while_the_pc_has_control)
{
	pc_open("fw=caetla");
	assert_false(pc_tx(0x57));
	take_control(MAIN_MODE);
	assert_int_equal(ask(0x57), 0x4c);
}

PC_TEST(the_stock_prefix_holds_caetlas_boot_until_w_b_and_a_command)
{
	pc_open("fw=caetla,state=boot");
	sim_write_data(sim, 0x57);
	pc_sel(true);
	sim_idle(sim, 2 * SIM_S);
	assert_int_equal(ask('W'), 'R');
	assert_int_equal(ask('C'), 'W');
	assert_int_equal(ask('B'), 'R');
	assert_int_equal(ask('W'), 'R');
	assert_int_equal(ask('B'), 'W');
	assert_true(pc_tx(0));
	assert_int_equal(pc_rx_number(2), 'B' << 8 | 'X');
	take_control(MAIN_MODE);
}

PC_TEST(caetla_keeps_listening_in_a_program_only_with_its_hooks_on)
{
	for (uint8_t unhooked = 0; unhooked < 2; unhooked++) {
		pc_open("fw=caetla");
		sim_write_ram(sim, FREE_RAM, program, sizeof(program));
		sim_write_ram(sim, BSS, "junk", 4);
		take_control(MAIN_MODE);
		assert_true(caetla_range(0x16, 4, 16) && pc_tx32(0x80100000));
		for (size_t i = 0; i < COUNT(header); i++)
			assert_true(pc_tx32(header[i]));
		assert_true(pc_tx(unhooked));
		sim_idle(sim, SIM_MS);
		assert_program_ran(0x80100000);
		assert_int_equal(caetla(0x00), !unhooked);
	}
}

PC_TEST(caetla_has_other_commands_in_a_game)
{
	pc_open("fw=caetla,state=game");
	assert_int_equal(ask_mode(), VRAM_MODE);
	take_control(DEBUG_MODE);
	assert_true(caetla_range(0x18, FREE_RAM, 3) && pc_tx(0) && pc_tx_bytes("\1\2\3", 3));
	assert_true(caetla(0x19) && pc_tx32(FREE_RAM + 3) && pc_tx(4));
	assert_true(caetla(0x17) && pc_rx_number(4) >= 0 && pc_tx32(FREE_RAM) && pc_tx32(4));
	assert_int_equal(pc_rx_number(5), 0x010203040a);
	assert_true(pc_tx32(0) && pc_tx32(0));
	assert_int_equal(pc_rx_number(2), PC_OK);

	assert_true(caetla_range(0x12, 1, 0x11223344) && caetla(0x11));
	for (unsigned int i = 0; i < 4 * 36; i++)
		back[i] = ask(0);
	assert_memory_equal(back + 4, "\x11\x22\x33\x44", 4);
	assert_memory_equal(back + 4 * MIPS_SP, "\x80\x1f\xff\x00", 4);
	assert_true(caetla(0x02));
	sim_idle(sim, SIM_MS);
	assert_int_equal(reg(1), 0x11223344);
}

PC_TEST(caetla_holds_a_game_at_its_breakpoint)
{
	pc_open("fw=caetla,state=game");
	take_control(DEBUG_MODE);
	assert_true(caetla_range(0x15, sim_get_layout(sim).frame_counter, 0xea800000) &&
		    pc_tx32(UINT32_MAX) && pc_tx32(UINT32_MAX) && caetla(0x02));
	sim_idle(sim, SIM_S);
	assert_true(sim_get_state(sim).frozen);
	assert_true(caetla(0x02));
	sim_idle(sim, SIM_S);
	assert_in_range(sim_read_word(sim, sim_get_layout(sim).frame_counter), 59, 62);
}

PC_TEST(caetla_is_back_in_its_menu_a_second_after_its_reset)
{
	pc_open("fw=caetla,state=game");
	assert_true(caetla(0x03));
	sim_idle(sim, SIM_S);
	take_control(MAIN_MODE);
}

static bool n00b_send(const void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		bool taken;

		sim_write_data(sim, ((const uint8_t *)bytes)[i]);
		pc_sel(false);
		taken = pc_await(ACK, ACK) >= 0;
		pc_sel(true);
		if (!taken || pc_await(ACK, 0) < 0)
			return false;
	}
	return true;
}

static bool n00b_word(uint32_t word)
{
	return n00b_send(&(uint32_t){ htole32(word) }, 4);
}

static uint32_t crc32_of(const void *bytes, size_t size)
{
	uint32_t crc = UINT32_MAX;

	for (size_t i = 0; i < size; i++) {
		crc ^= ((const uint8_t *)bytes)[i];
		for (unsigned int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
	}
	return ~crc;
}

static bool n00b_load(const char *command, const void *bytes, uint32_t size, uint32_t crc)
{
	return n00b_send(command, 1) && n00b_word(size) && n00b_word(FREE_RAM) && n00b_word(crc) &&
	       n00b_send(bytes, size);
}

PC_TEST(n00brom_runs_a_program_on_its_own_stack_with_no_interrupt_enabled)
{
	pc_open("fw=n00brom");
	sim_write_ram(sim, BSS, "junk", 4);
	assert_true(n00b_send("E", 1));
	for (size_t i = 0; i < COUNT(header); i++)
		assert_true(n00b_word(header[i]));
	assert_true(n00b_word(crc32_of(program, sizeof(program))) && n00b_word(0));
	assert_true(n00b_send(program, sizeof(program)));
	sim_idle(sim, 3 * FRAME_NS);
	assert_program_ran(0x801ffff0);
	assert_int_equal(reg(K0), FREE_RAM + 6 * 4);
	assert_false(n00b_send("B", 1));
}

PC_TEST(n00brom_tells_of_a_wrong_crc_only_by_two_deaf_seconds)
{
	pc_open("fw=n00brom");
	assert_true(n00b_load("B", "123456789", 9, 0xcbf43926));
	assert_true(n00b_load("P", "123456789", 9, 0xcbf43927));
	assert_memory_equal(sim_ram(sim) + FREE_RAM % SIM_RAM_SIZE, "123456789", 9);
	sim_idle(sim, 1900 * SIM_MS);
	assert_false(n00b_send("B", 1));
	sim_idle(sim, 100 * SIM_MS);
	assert_true(n00b_send("B", 1));
	assert_int_equal(sim_get_counters(sim).calls, 0);
}

PC_TEST(n00brom_returns_into_a_program_whose_crc_is_wrong)
{
	pc_open("fw=n00brom");
	sim_write_ram(sim, BSS, "junk", 4);
	assert_true(n00b_send("E", 1));
	for (size_t i = 0; i < COUNT(header); i++)
		assert_true(n00b_word(header[i]));
	assert_true(n00b_word(~crc32_of(program, sizeof(program))) && n00b_word(0));
	assert_true(n00b_send(program, sizeof(program)));
	sim_idle(sim, 1900 * SIM_MS);
	assert_int_equal(sim_get_counters(sim).calls, 0);
	sim_idle(sim, 200 * SIM_MS);
	assert_int_equal(sim_get_counters(sim).calls, 1);
	assert_int_equal(sim_last_call(sim).pc, header[0]);
	assert_memory_equal(sim_ram(sim) + BSS % SIM_RAM_SIZE, "junk", 4);
}

PC_TEST(n00brom_calls_a_patch_at_its_fixed_place_and_goes_on)
{
	static const uint32_t patch[] = { STORE(RESULT, 7), RETURN };

	pc_open("fw=n00brom");
	assert_true(n00b_load("P", patch, sizeof(patch), crc32_of(patch, sizeof(patch))));
	assert_true(n00b_send("B", 1));
	assert_int_equal(sim_read_word(sim, RESULT), 7);
	assert_int_equal(sim_last_call(sim).pc, 0x80010000);
	assert_int_equal(sim_last_call(sim).sr & 1, 0);
}

PC_TEST(n00brom_ignores_other_bytes_and_a_line_that_was_never_idle)
{
	pc_open("fw=n00brom,state=boot");
	sim_idle(sim, 2 * SIM_S);
	assert_false(n00b_send("B", 1));
	assert_int_equal(pc_state(), -1);
	assert_false(n00b_send("W", 1));
	assert_true(n00b_send("B", 1));
}

PC_TEST(three_more_firmwares_name_themselves_and_lack_the_stock_read)
{
	static const struct {
		const char *spec;
		int reply;
	} cases[] = { { "fw=unirom", 0x75 }, { "fw=xflash", 0xf1 }, { "cart=xplorer64", 0x36 } };

	for (size_t i = 0; i < COUNT(cases); i++) {
		pc_open("%s,state=boot", cases[i].spec);
		sim_idle(sim, SIM_S);
		assert_int_equal(pc_state(), cases[i].reply);
		assert_true(pc_command(0x47));
		assert_int_equal(pc_last_command()->outcome, SIM_COMMAND_UNKNOWN);
	}
}

PC_TEST(the_xplorer64_leaves_the_version_bit_up_and_so_may_stock_firmware)
{
	static const char *const specs[] = { "cart=xplorer64", "fw=2.005,version_bit=stays" };

	for (size_t i = 0; i < COUNT(specs); i++) {
		pc_open("%s", specs[i]);
		assert_true(pc_state() > 0);
		sim_idle(sim, SIM_S);
		assert_int_equal(pc_await(0, 0), 1);
	}
}

PC_TEST(the_xplorer64_dies_of_an_upload_to_its_own_ram_or_through_the_cache)
{
	static const uint32_t places[] = { 0xa0020000, 0xa03fefc0, 0x80300000 };

	for (size_t i = 0; i < COUNT(places); i++) {
		pc_open("cart=xplorer64");
		pc_write(0x58, places[i], data, sizeof(data));
		sim_idle(sim, SIM_MS);
		assert_non_null(sim_get_state(sim).stopped);
		assert_int_equal(sim_get_counters(sim).calls, 0);
	}
}

PC_TEST(the_xplorer64_starts_an_upload_whose_sum_is_right)
{
	pc_random(data, sizeof(data), 2);
	memcpy(data, (const uint8_t[8]){ 0x10, 0x00, 0xff, 0xff }, 8); /* a jump to itself */
	pc_open("cart=xplorer64,noise=0.05");
	assert_int_equal(pc_write(0x58, 0xa0300000, data, sizeof(data)), PC_CF);
	pc_faults("noise=0");
	assert_int_equal(pc_state(), -1);

	sim_reset(sim);
	sim_idle(sim, SIM_S);
	assert_int_equal(pc_write(0x58, 0xa0300000, data, sizeof(data)), PC_OK);
	assert_int_equal(pc_state(), -1);
	assert_int_equal(sim_get_counters(sim).calls, 1);
	assert_int_equal(sim_last_call(sim).pc, 0xa0300000);
	assert_true(sim_read_memory(sim, 0xa0300000, back, sizeof(back)));
	assert_memory_equal(back, data, sizeof(data));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(caetla_moves_memory_in_its_menu_at_one_command_a_frame),
		PC_RUN(caetla_takes_the_stock_prefix_only_while_the_pc_has_control),
		PC_RUN(the_stock_prefix_holds_caetlas_boot_until_w_b_and_a_command),
		PC_RUN(caetla_keeps_listening_in_a_program_only_with_its_hooks_on),
		PC_RUN(caetla_has_other_commands_in_a_game),
		PC_RUN(caetla_holds_a_game_at_its_breakpoint),
		PC_RUN(caetla_is_back_in_its_menu_a_second_after_its_reset),
		PC_RUN(n00brom_runs_a_program_on_its_own_stack_with_no_interrupt_enabled),
		PC_RUN(n00brom_tells_of_a_wrong_crc_only_by_two_deaf_seconds),
		PC_RUN(n00brom_calls_a_patch_at_its_fixed_place_and_goes_on),
		PC_RUN(n00brom_ignores_other_bytes_and_a_line_that_was_never_idle),
		PC_RUN(three_more_firmwares_name_themselves_and_lack_the_stock_read),
		PC_RUN(the_xplorer64_leaves_the_version_bit_up_and_so_may_stock_firmware),
		PC_RUN(the_xplorer64_dies_of_an_upload_to_its_own_ram_or_through_the_cache),
		PC_RUN(the_xplorer64_starts_an_upload_whose_sum_is_right),
		PC_RUN(n00brom_returns_into_a_program_whose_crc_is_wrong),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
