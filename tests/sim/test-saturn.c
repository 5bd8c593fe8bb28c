// SPDX-License-Identifier: GPL-2.0-or-later
/* The Saturn Action Replay. */
#include <string.h>

#include "tests/sim/swap.h"

#define HIGH_RAM 0x06004000u

static uint8_t data[300], back[sizeof(data)];

static bool begin(uint8_t function)
{
	return pc_swap_number('I' << 16 | 'N' << 8 | function, 3) == ('D' << 16 | 'O' << 8);
}

/* Returns the cart's checksum, or -1. */
static int read_block(uint32_t addr, uint32_t size)
{
	assert_int_equal(pc_swap_number(addr, 4), addr >> 24 << 16);
	assert_int_equal(pc_swap_number(size, 4), addr << 24);
	if (pc_swap_bytes(NULL, back, size) == size)
		return pc_swap(0);
	return -1;
}

static int download(uint32_t addr, uint32_t size)
{
	int sum;

	assert_true(begin(0x01));
	pc_swap_number(0, 4);
	sum = read_block(addr, size);
	if (sum >= 0) {
		pc_swap_bytes(NULL, NULL, 8);
		assert_int_equal(pc_swap_number(0, 2), PC_OK);
	}
	return sum;
}

static size_t upload(uint32_t addr, const void *bytes, uint32_t size, bool calls)
{
	assert_true(begin(0x09));
	pc_swap_number(addr, 4);
	pc_swap_number(size, 4);
	pc_swap(calls);
	return pc_swap_bytes(bytes, back, size);
}

PC_TEST(an_upload_echoes_one_byte_late_and_comes_back_with_its_sum)
{
	pc_random(data, sizeof(data), 1);
	for (enum pc_adapter adapter = 0; adapter < PC_ADAPTERS; adapter++) {
		pc_open_with(adapter, adapter ? "cart=saturn" : "cart=saturn,state=game");
		assert_int_equal(upload(HIGH_RAM, data, sizeof(data), false), sizeof(data));
		assert_memory_equal(back + 1, data, sizeof(data) - 1);
		assert_int_equal(download(0x20000000 | HIGH_RAM, sizeof(data)),
				 pc_sum(data, sizeof(data)) & 0xff);
		assert_memory_equal(back, data, sizeof(data));
		assert_int_equal(pc_last_command()->args[SIM_ARG_LENGTH], sizeof(data));
		assert_int_equal(sim_get_counters(sim).calls, 0);
	}
}

PC_TEST(each_block_of_a_download_has_its_own_sum)
{
	pc_open_with(PC_PPA, "cart=saturn");
	assert_true(sim_write_memory(sim, 0x00200000, "\x01\x02\x04", 3));
	assert_true(begin(0x01));
	pc_swap_number(0, 4);
	assert_int_equal(read_block(0x00200000, 2), 3);
	assert_int_equal(read_block(0x00200001, 2), 6);
}

PC_TEST(one_command_is_taken_each_frame)
{
	pc_open_with(PC_PPA, "cart=saturn");
	for (uint8_t value = 1; value <= 3; value++) {
		assert_true(begin(0x08));
		pc_swap_number(HIGH_RAM + value, 4);
		pc_swap(value);
	}
	assert_in_range(sim_now_ns(sim), 2 * FRAME_NS, 3 * FRAME_NS + SIM_MS);
	assert_true(sim_read_memory(sim, HIGH_RAM, back, 4));
	assert_memory_equal(back, "\0\1\2\3", 4);
}

PC_TEST(the_idle_cart_answers_only_its_greeting_and_then_waits_for_all_of_it)
{
	pc_open_with(PC_PPA, "cart=saturn");
	assert_int_equal(pc_swap(0), -1);
	assert_int_equal(pc_swap('D'), -1);
	assert_int_equal(pc_swap_number('I' << 24 | 'x' << 16, 4), 0x444f4444);
	assert_true(begin(0x00));
	assert_int_equal(pc_swap(0), -1);
}

PC_TEST(a_last_byte_that_looks_like_the_greeting_calls_the_cart_again)
{
	pc_open_with(PC_PPA, "cart=saturn");
	upload(HIGH_RAM, "HI", 2, false);
	sim_idle(sim, 2 * FRAME_NS);
	assert_int_equal(pc_swap(0), 'D');
}

PC_TEST(iapetus_tells_its_state_protects_nothing_and_ends_with_a_digit)
{
	for (unsigned int in_game = 0; in_game < 2; in_game++) {
		pc_open_with(PC_PPA, in_game ? "cart=saturn,fw=iapetus,state=game"
					     : "cart=saturn,fw=iapetus");
		assert_true(sim_write_memory(sim, 0x02400000, "\x12", 1));
		assert_true(begin(0x01));
		assert_int_equal(pc_swap_number(0, 4), 1 + in_game);
		assert_int_equal(pc_swap_number(0x22400000, 4), 0x224000);
		pc_swap_number(1, 4);
		assert_int_equal(pc_swap_number(0, 2), 0x1212);
		pc_swap_bytes(NULL, NULL, 8);
		assert_int_equal(pc_swap_number(0, 2), '0' << 8 | 'K');
	}
}

PC_TEST(a_protected_range_gives_the_id_instead_with_a_good_sum)
{
	static const uint32_t protected[] = { 0x02000000, 0x02400000, 0x03fffffe,
					      0x20000000, 0x20200000, 0x22040000 };

	pc_open_with(PC_PPA, "cart=saturn");
	for (size_t i = 0; i < COUNT(protected); i++) {
		assert_int_equal(download(protected[i], 2), 0x5b);
		assert_memory_equal(back, "\xff\x5c", 2);
	}
	assert_false(sim_write_memory(sim, 0x02000000, data, 1));

	pc_open_with(PC_PPA, "cart=saturn,id=5a");
	assert_int_equal(download(0x24ffffff, 1), 0x5a);
}

PC_TEST(an_address_that_nothing_answers_hangs_the_console_until_a_reset)
{
	pc_open_with(PC_PPA, "cart=saturn");
	assert_int_equal(download(0x002ffffe, 4), -1);
	pc_assert_stopped("read 00300000h");
	sim_reset(sim);
	sim_idle(sim, 2 * SIM_S);
	assert_true(begin(0x02));
	pc_assert_stopped("address error");
}

PC_TEST(a_program_keeps_the_console_unless_it_returns)
{
	pc_open_with(PC_PPA, "cart=saturn");
	upload(HIGH_RAM, "\x00\x0b\x00\x09", 4, true);
	upload(HIGH_RAM + 4, "\xaf\xfe\x00\x09", 4, true);
	assert_int_equal(sim_get_counters(sim).calls, 2);
	assert_int_equal(sim_last_call(sim).pc, HIGH_RAM + 4);
	assert_int_equal(pc_swap('I'), -1);
}

PC_TEST(noise_shows_in_the_echo_and_in_the_sum)
{
	pc_random(data, sizeof(data), 2);
	pc_open_with(PC_PPA, "cart=saturn");
	sim_damage_byte(sim, 2 * (12 + 5) + 1, 0x10);
	upload(HIGH_RAM, data, sizeof(data), false);
	assert_int_equal(back[6], data[5] ^ 0x10);
	pc_faults("noise=0.1");
	assert_int_equal(download(HIGH_RAM + 6, 200), pc_sum(data + 6, 200) & 0xff);
	assert_int_not_equal(memcmp(back, data + 6, 200), 0);
}

PC_TEST(functions_4_to_6_reach_their_places_in_work_ram)
{
	pc_random(data, 20, 3);
	pc_open_with(PC_PPA, "cart=saturn");
	assert_true(sim_write_memory(sim, 0x00290000, data, 20));
	assert_true(begin(0x04));
	assert_int_equal(pc_swap_bytes(NULL, back, 20), 20);
	assert_memory_equal(back, data, 20);

	assert_true(begin(0x05));
	assert_int_equal(pc_swap(0x5a), 0);
	assert_true(begin(0x06));
	assert_int_equal(pc_swap_bytes(data, NULL, 8), 8);
	assert_true(sim_read_memory(sim, 0x060ffe23, back, 1));
	assert_int_equal(back[0], 0x5a);
	assert_true(sim_read_memory(sim, 0x060fe000, back, 8));
	assert_memory_equal(back, data, 8);
}

PC_TEST(a_misaligned_store_is_told_by_the_address_that_the_code_used)
{
	pc_open_with(PC_PPA, "cart=saturn");
	/* mov #1, r0; mov.l r0, @r0 */
	upload(HIGH_RAM, "\xe0\x01\x20\x02", 4, true);
	sim_idle(sim, SIM_S);
	pc_assert_stopped("used 00000001h");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(an_upload_echoes_one_byte_late_and_comes_back_with_its_sum),
		PC_RUN(each_block_of_a_download_has_its_own_sum),
		PC_RUN(one_command_is_taken_each_frame),
		PC_RUN(the_idle_cart_answers_only_its_greeting_and_then_waits_for_all_of_it),
		PC_RUN(a_last_byte_that_looks_like_the_greeting_calls_the_cart_again),
		PC_RUN(iapetus_tells_its_state_protects_nothing_and_ends_with_a_digit),
		PC_RUN(a_protected_range_gives_the_id_instead_with_a_good_sum),
		PC_RUN(an_address_that_nothing_answers_hangs_the_console_until_a_reset),
		PC_RUN(a_program_keeps_the_console_unless_it_returns),
		PC_RUN(noise_shows_in_the_echo_and_in_the_sum),
		PC_RUN(functions_4_to_6_reach_their_places_in_work_ram),
		PC_RUN(a_misaligned_store_is_told_by_the_address_that_the_code_used),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
