// SPDX-License-Identifier: GPL-2.0-or-later
/* The CD64's BIOS and bus. */
#include <string.h>

#include "tests/sim/swap.h"

#define RAM	  0xa0100000u
#define CARTRIDGE 0xb2000000u
#define DRAM	  0xb4000000u
#define DRAM_SIZE 0x2000000u

static uint8_t data[400], back[sizeof(data)];

static void begin(uint8_t command, uint32_t addr, uint32_t size)
{
	assert_int_equal(pc_swap_number('W' << 24 | 'B' << 16 | 'B' << 8 | 'B', 4),
			 'R' << 16 | 'W' << 8);
	assert_int_equal(pc_swap(command), 0);
	pc_swap_number(addr, 4);
	pc_swap_number(size, 4);
}

static int write_data(uint8_t command, uint32_t addr, unsigned int sum_error)
{
	begin(command, addr, sizeof(data));
	assert_int_equal(pc_swap_bytes(data, NULL, sizeof(data)), sizeof(data));
	pc_swap_number((pc_sum(data, sizeof(data)) + sum_error) & 0xfff, 2);
	return pc_swap_number(0, 2);
}

static void read_back(uint8_t command, uint32_t addr, uint32_t size)
{
	begin(command, addr, size);
	assert_int_equal(pc_swap_bytes(NULL, back, size), size);
	assert_int_equal(pc_swap_number(0, 2), pc_sum(back, size) & 0xfff);
}

PC_TEST(ram_and_dram_are_written_and_read)
{
	pc_random(data, sizeof(data), 1);
	for (enum pc_adapter adapter = 0; adapter < PC_ADAPTERS; adapter++) {
		pc_open_with(adapter, "cart=cd64");
		assert_int_equal(write_data('B', RAM, 1), PC_BC);
		read_back('D', RAM, sizeof(data));
		assert_memory_equal(back, data, sizeof(data));
		assert_int_equal(write_data('T', DRAM, 0), PC_OK);
		read_back('G', DRAM, sizeof(data));
		assert_memory_equal(back, data, sizeof(data));
		assert_int_equal(sim_get_counters(sim).calls, 0);
	}
}

PC_TEST(a_good_sum_after_b_or_x_takes_the_console_away_until_a_reset)
{
	for (const char *command = "BX"; *command; command++) {
		const uint32_t addr = *command == 'B' ? RAM : DRAM;

		pc_open_with(PC_PPA, "cart=cd64");
		assert_int_equal(write_data(*command, addr, 1), PC_BC);
		assert_int_equal(write_data(*command, addr, 0), PC_OK);
		assert_int_equal(sim_get_counters(sim).calls, 1);
		assert_int_equal(sim_last_call(sim).pc, addr);
		assert_int_equal(pc_swap(0), -1);
		sim_reset(sim);
		sim_idle(sim, 2 * SIM_S);
		read_back('D', RAM, 4);
	}
}

PC_TEST(the_bus_has_the_cartridge_then_open_bus_and_the_cheat_flash_in_odd_bytes)
{
	pc_random(data, 8, 2);
	pc_open_with(PC_PPA, "cart=cd64");
	read_back('G', CARTRIDGE, 4);
	assert_memory_equal(back, "\x80\x37\x12\x40", 4);
	read_back('G', 0xb7001234, 4);
	assert_int_equal(back[0], 0x12);
	assert_int_equal(back[2], 0x12);

	pc_open("cart=cd64,rom=%s", pc_make_file(data, 8));
	read_back('G', CARTRIDGE + 4, 12);
	assert_memory_equal(back, data + 4, 4);
	assert_memory_equal(back + 4, "\0\x08\0\x08\0\x0c\0\x0c", 8);
}

PC_TEST(a_write_past_32_mb_lands_on_the_start)
{
	pc_random(data, sizeof(data), 3);
	pc_open_with(PC_PPA, "cart=cd64");
	assert_int_equal(write_data('T', DRAM + DRAM_SIZE - 8, 0), PC_OK);
	assert_true(sim_read_memory(sim, DRAM, back, sizeof(data) - 8));
	assert_memory_equal(back, data + 8, sizeof(data) - 8);
}

PC_TEST(a_dropped_byte_is_not_answered_and_takes_its_word_with_it)
{
	memset(data, 0x11, sizeof(data));
	pc_open_with(PC_PPA, "cart=cd64,drop_after=12");
	begin('T', DRAM, sizeof(data));
	assert_int_equal(pc_swap_bytes(data, NULL, sizeof(data)), 11);
	sim_idle(sim, 400 * SIM_MS);
	assert_int_equal(sim_read_status(sim) & 0x80, 0x80);
	sim_idle(sim, 100 * SIM_MS);
	read_back('G', DRAM + 4, 8);
	assert_memory_equal(back, "\x11\x11\x11\x11\0\0\0\0", 8);
	assert_int_equal(write_data('T', DRAM, 0), PC_OK);

	pc_faults("drop=0.1");
	begin('T', DRAM, sizeof(data));
	assert_in_range(pc_swap_bytes(data, NULL, sizeof(data)), 0, 100);
	assert_int_equal(sim_get_counters(sim).dropped_bytes, 2);
}

PC_TEST(a_bad_length_ends_the_command_and_a_bad_address_the_console)
{
	pc_open_with(PC_PPA, "cart=cd64");
	begin('G', DRAM, 0);
	begin('T', DRAM, 6);
	begin('D', RAM + 2, 4);
	assert_int_equal(pc_last_command()->outcome, SIM_COMMAND_BEGUN);
	begin('D', 0xa03ffffc, 8);
	pc_assert_stopped("cannot reach");
}

PC_TEST(noise_damages_the_sum)
{
	pc_open_with(PC_PPA, "cart=cd64,noise=0.02");
	assert_int_equal(write_data('X', DRAM, 0), PC_BC);
	assert_int_equal(sim_get_counters(sim).calls, 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(ram_and_dram_are_written_and_read),
		PC_RUN(a_good_sum_after_b_or_x_takes_the_console_away_until_a_reset),
		PC_RUN(the_bus_has_the_cartridge_then_open_bus_and_the_cheat_flash_in_odd_bytes),
		PC_RUN(a_write_past_32_mb_lands_on_the_start),
		PC_RUN(a_dropped_byte_is_not_answered_and_takes_its_word_with_it),
		PC_RUN(a_bad_length_ends_the_command_and_a_bad_address_the_console),
		PC_RUN(noise_damages_the_sum),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
