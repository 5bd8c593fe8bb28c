// SPDX-License-Identifier: GPL-2.0-or-later
/* The firmware's pin-level cycles, and what happens to a PC that gets them wrong. */
#include "tests/sim/pc.h"

#define SIZE 600

static const char *const versions[] = { "1.091", "2.005", "4.52" };
static uint8_t sent[SIZE], got[SIZE];

static void plant(void)
{
	pc_random(sent, SIZE, 1);
	sim_write_ram(sim, FREE_RAM, sent, SIZE);
}

static uint64_t accesses(void)
{
	return sim_get_counters(sim).accesses;
}

static uint8_t answer_to(uint8_t data)
{
	sim_write_data(sim, data);
	return pc_nibble();
}

PC_TEST(an_idle_cart_reads_as_not_busy_and_nothing_else)
{
	pc_open("state=menu");
	assert_int_equal(sim_read_status(sim) & 0xf0, 0x80);
}

PC_TEST(bytes_come_back_equal_on_every_firmware_in_menu_and_game)
{
	for (size_t i = 0; i < 2 * COUNT(versions); i++) {
		pc_open("fw=%s,state=%s", versions[i / 2], i % 2 ? "game" : "menu");
		pc_random(sent, SIZE, i);
		assert_int_equal(pc_write(0x53, FREE_RAM, sent, SIZE), PC_OK);
		assert_int_equal(pc_read(FREE_RAM, got, SIZE), PC_OK);
		assert_memory_equal(got, sent, SIZE);
		assert_int_equal(pc_read_fast(FREE_RAM + 2, got, SIZE - 2), PC_OK);
		assert_memory_equal(got, sent + 2, SIZE - 2);
	}
}

PC_TEST(the_firmware_answers_within_one_access)
{
	for (size_t i = 0; i < COUNT(versions); i++) {
		uint64_t before;

		pc_open("fw=%s", versions[i]);
		assert_true(pc_command(0x4c));
		before = accesses();
		assert_int_equal(pc_write(0x53, FREE_RAM, sent, SIZE), PC_OK);
		assert_int_equal((accesses() - before) / SIZE, 5);
		before = accesses();
		assert_int_equal(pc_read(FREE_RAM, got, SIZE), PC_OK);
		assert_int_equal((accesses() - before) / SIZE, 8);
		before = accesses();
		assert_int_equal(pc_read_fast(FREE_RAM, got, SIZE), PC_OK);
		assert_int_equal((accesses() - before) / SIZE, 6);
	}
}

PC_TEST(a_tx_that_waits_for_ack_low_hangs_before_a_reply)
{
	pc_open("state=menu");
	assert_true(pc_tx(0x57));
	pc_sel(true);
	assert_int_equal(pc_await(8, 8), 8);
	pc_sel(false);
	assert_int_equal(pc_await(8, 0), -1);
	assert_int_equal(pc_nibble(), 12 | 'X' >> 6);
}

PC_TEST(only_new_firmware_has_the_version_bit)
{
	for (size_t i = 0; i < COUNT(versions); i++) {
		pc_open("fw=%s", versions[i]);
		assert_true(pc_command(0x57));
		pc_sel(true);
		pc_sel(false);
		pc_sel(true);
		assert_int_equal(pc_nibble(), i > 0);
		pc_sel(false);
		assert_int_equal(pc_nibble(), 0);
	}
}

PC_TEST(old_firmware_loses_a_strobe_that_follows_an_rx_at_once)
{
	for (size_t i = 0; i < COUNT(versions); i++) {
		pc_open("fw=%s", versions[i]);
		assert_true(pc_command(0x4c));
		assert_int_equal(pc_state(), 'X');
		pc_sel(true);
		assert_int_equal(pc_await(8, 8), i ? 8 : -1);
	}
}

PC_TEST(rx_fast_gives_nothing_before_the_first_request)
{
	pc_open("state=menu");
	assert_true(pc_begin(0x54, FREE_RAM, 2));
	assert_int_equal(answer_to(0x00), 4);
	assert_int_equal(answer_to(0xec), 0);
	assert_int_equal(pc_await(8, 8), -1);
	assert_int_equal(answer_to(0x01), 8);
}

PC_TEST(rx_fast_misses_a_closing_request_of_one_access)
{
	pc_open("state=menu");
	assert_true(pc_begin(0x54, FREE_RAM, 2));
	assert_true(pc_rx_fast(got, 2));
	assert_int_equal(pc_checksum(got, 2), -1);
}

PC_TEST(ack_stays_high_after_an_odd_rx_fast)
{
	pc_open("state=menu");
	assert_true(pc_begin(0x54, FREE_RAM, 3));
	assert_true(pc_rx_fast(got, 3));
	assert_int_equal(pc_await(8, 0), -1);
}

PC_TEST(rx_faster_gives_the_first_bytes_low_half_twice)
{
	pc_open("state=menu");
	plant();
	assert_true(pc_begin(0x4f, FREE_RAM, SIZE));
	assert_int_equal(answer_to(0x00), 4);
	sim_write_data(sim, 0xec);
	for (size_t i = 0; i < SIZE; i++) {
		got[i] = answer_to(0x01) << 4;
		got[i] |= answer_to(0x00);
	}
	assert_int_not_equal(got[0], sent[0]);
	assert_int_equal(got[0], (sent[0] & 15) * 0x11);
	assert_memory_equal(got + 1, sent + 1, SIZE - 1);
	assert_int_equal(pc_checksum(sent, SIZE), PC_OK);
}

PC_TEST(calibration_echoes_each_pattern_after_the_latency)
{
	static const struct {
		uint8_t data, nibble;
	} script[] = {
		{ 0x00, 4 }, { 0xf3, 14 }, { 0xf0, 0 }, { 0xff, 15 },
		{ 0xf3, 5 }, { 0xff, 15 }, { 0xc0, 0 }, { 0xcf, 15 },
	};

	pc_open("state=menu");
	assert_true(pc_command(0x4e));
	for (size_t i = 0; i < COUNT(script); i++)
		assert_int_equal(answer_to(script[i].data), script[i].nibble);
	pc_faults("latency_ns=1500");
	assert_int_equal(answer_to(0xc0), 15);
	assert_int_equal(pc_nibble(), 0);
	answer_to(0x00);
	assert_int_equal(pc_state(), 'X');
}

static void get_unstuck(void)
{
	for (unsigned int round = 0; round < 100; round++) {
		answer_to(0x01);
		answer_to(0x00);
		pc_sel(true);
		pc_sel(false);
		answer_to(0xec);
	}
	answer_to(0x00);
}

PC_TEST(the_makers_sequence_walks_the_cart_out_of_any_read)
{
	static const uint8_t opcodes[] = { 0x47, 0x4e, 0x4f, 0x54 };

	for (size_t i = 0; i < COUNT(opcodes); i++) {
		pc_open("state=menu");
		assert_true(pc_command(opcodes[i]));
		assert_true(opcodes[i] == 0x4e || (pc_tx32(FREE_RAM) && pc_tx32(8)));
		sim_idle(sim, 60 * SIM_S);
		assert_true(sim_get_state(sim).in_command);
		get_unstuck();
		assert_int_equal(pc_state(), 'X');
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(an_idle_cart_reads_as_not_busy_and_nothing_else),
		PC_RUN(bytes_come_back_equal_on_every_firmware_in_menu_and_game),
		PC_RUN(the_firmware_answers_within_one_access),
		PC_RUN(a_tx_that_waits_for_ack_low_hangs_before_a_reply),
		PC_RUN(only_new_firmware_has_the_version_bit),
		PC_RUN(old_firmware_loses_a_strobe_that_follows_an_rx_at_once),
		PC_RUN(rx_fast_gives_nothing_before_the_first_request),
		PC_RUN(rx_fast_misses_a_closing_request_of_one_access),
		PC_RUN(ack_stays_high_after_an_odd_rx_fast),
		PC_RUN(rx_faster_gives_the_first_bytes_low_half_twice),
		PC_RUN(calibration_echoes_each_pattern_after_the_latency),
		PC_RUN(the_makers_sequence_walks_the_cart_out_of_any_read),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
