// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads and writes over good and bad cables. */
#include "tests/support/rig.h"

static uint8_t sent[MIB(1)], got[MIB(1)];

static void round_trip(struct rig *rig, uint32_t address, uint32_t len, uint32_t flags)
{
	fill_random(sent, len, address + len);
	assert_done(rig, rig_write(rig, address, sent, len));
	sim_read_ram(rig->sim, address, got, len);
	assert_memory_equal(got, sent, len);

	memset(got, 0, len + (len < sizeof(got)));
	assert_done(rig, rig_read(rig, address, got, len, flags));
	assert_memory_equal(got, sent, len);
	assert_true(len == sizeof(got) || !got[len]);
}

static void open_frozen(struct rig *rig, const char *console, const char *faults)
{
	rig_open(rig, "%s,%s", console, faults);
	assert_done(rig, rig->cart->ops->freeze(rig->cart, true));
}

TEST(any_address_and_length_comes_back_equal_by_every_cycle)
{
	static const uint32_t cycles[] = { 0, XPLORER_READ_RX, XPLORER_READ_RX_FASTER };
	uint32_t seed = 1, console, round;
	struct rig rig;

	for (console = 0; console < ARRAY_SIZE(every_console); console++) {
		open_frozen(&rig, every_console[console], "seed=1");
		for (round = 0; round < 60; round++)
			round_trip(&rig, FREE_RAM + next_random(&seed) % 9999,
				   1 + next_random(&seed) % (round < 30 ? 8 : 9000),
				   cycles[round % (console % 2 ? 2 : 3)]);
		assert_int_equal(rig.cart->retries, 0);
		assert_int_equal(sim_get_counters(rig.sim).unknown, 0);
		rig_close(&rig);
	}
}

TEST(an_odd_read_at_the_edge_of_a_region_stays_inside_it)
{
	struct rig rig;

	rig_open(&rig, "state=game");
	assert_done(&rig, rig_write(&rig, 0x1f8003ff, "x", 1));
	assert_done(&rig, rig_read(&rig, 0x1f8003ff, got, 1, 0));
	assert_int_equal(got[0], 'x');
	assert_done(&rig, rig_read(&rig, 0x1f800000, got, 3, 0));
	assert_true(sim_get_state(rig.sim).alive);
	rig_close(&rig);
}

TEST(rx_faster_is_refused_in_a_game_and_never_sent)
{
	struct rig rig;

	rig_open(&rig, "state=game");
	assert_int_equal(rig_read(&rig, FREE_RAM, got, 8, XPLORER_READ_RX_FASTER),
			 XPLORER_ERR_UNSUPPORTED);
	assert_int_equal(sim_get_counters(rig.sim).unknown, 0);
	rig_close(&rig);
}

TEST(calibration_finds_a_pause_for_a_slow_console)
{
	struct rig rig;

	open_frozen(&rig, "state=menu", "latency_ns=7000,access_ns=300");
	round_trip(&rig, FREE_RAM, 9000, XPLORER_READ_RX_FASTER);
	assert_int_equal(rig.cart->retries, 0);
	rig_close(&rig);
}

TEST(a_megabyte_comes_back_equal_through_noise)
{
	struct rig rig;

	open_frozen(&rig, "state=game", "noise=0.00001");
	round_trip(&rig, FREE_RAM, MIB(1), 0);
	assert_true(rig.cart->retries > 0);
	figure("noise=0.00001: 1 MB each way, %u bytes damaged, %u chunks sent again",
	       (unsigned int)sim_get_counters(rig.sim).damaged_bytes, rig.cart->retries);
	rig_close(&rig);
}

TEST(a_checksum_that_stays_wrong_is_retried_and_then_reported)
{
	struct rig rig;

	open_frozen(&rig, "state=menu", "noise=0.2");
	fill_random(sent, 4096, 1);
	assert_int_equal(rig_write(&rig, FREE_RAM, sent, 4096), XPLORER_ERR_DAMAGED);
	assert_contains(rig.cart->fault.what, "wrong checksum");
	assert_int_equal(rig.cart->retries, 7);
	assert_int_equal(rig_read(&rig, FREE_RAM, got, 4096, 0), XPLORER_ERR_DAMAGED);

	rig_faults(&rig, "noise=0");
	round_trip(&rig, FREE_RAM, 4096, 0);
	rig_close(&rig);
}

/* Bytes 1 to 10 are the header, and the checksum exchange follows the data. */
TEST(a_damaged_byte_of_data_or_checksum_costs_one_retry)
{
	struct rig rig;
	uint32_t nth;

	for (nth = 11; nth <= 10 + 8 + 6; nth++) {
		open_frozen(&rig, "fw=1.091", "seed=1");
		sim_damage_byte(rig.sim, nth, 0x10);
		round_trip(&rig, FREE_RAM, 8, 0);
		sim_damage_byte(rig.sim, nth, 0x10);
		assert_done(&rig, rig_read(&rig, FREE_RAM, got, 8, 0));
		assert_memory_equal(got, sent, 8);
		assert_int_equal(rig.cart->retries, 2);
		rig_close(&rig);
	}
}

/* 54h with one bit more is the flash command. */
TEST(a_damaged_prefix_opcode_or_length_of_a_read_gives_the_right_bytes_or_an_error)
{
	static const uint32_t places[] = { 1, 2, 9, 10 };
	unsigned int place, bit, right = 0;
	struct rig rig;
	int err;

	fill_random(sent, 64, 3);
	for (place = 0; place < ARRAY_SIZE(places); place++) {
		for (bit = 0; bit < 8; bit++) {
			open_frozen(&rig, "state=game", "seed=1");
			sim_write_ram(rig.sim, FREE_RAM, sent, 64);
			sim_damage_byte(rig.sim, places[place], 1 << bit);

			err = rig_read(&rig, FREE_RAM, got, 64, 0);
			expect(err || !memcmp(got, sent, 64), "byte %u, bit %u", places[place],
			       bit);
			assert_int_equal(sim_get_counters(rig.sim).calls, 0);
			right += !err;
			rig_close(&rig);
		}
	}
	assert_in_range(right, 24, 32);
}

TEST(a_cart_that_missed_the_prefix_is_not_sent_the_data)
{
	struct rig rig;

	rig_open(&rig, "state=game");
	assert_done(&rig, rig_info(&rig));
	memset(sent, 0x57, 64);
	sent[1] = 0x58;
	sim_damage_byte(rig.sim, 1, 0x01);

	assert_done(&rig, rig_write(&rig, FREE_RAM, sent, 64));
	assert_in_range(sim_get_counters(rig.sim).stray_bytes, 1, 4);
	assert_int_equal(sim_get_counters(rig.sim).calls, 0);
	assert_memory_equal(sim_ram(rig.sim) + FREE_RAM % SIM_RAM_SIZE, sent, 64);
	rig_close(&rig);
}

TEST(lines_that_settle_apart_are_read_twice_after_a_few_failures)
{
	struct rig rig;

	open_frozen(&rig, "state=game", "skew_ns=900");
	round_trip(&rig, FREE_RAM, KIB(64), 0);
	assert_in_range(rig.cart->retries, 0, 6);
	rig_close(&rig);
}

TEST(a_burst_of_noise_does_not_slow_the_link_for_good)
{
	struct rig rig;
	uint64_t accesses;

	open_frozen(&rig, "state=game", "noise=0.2");
	assert_int_equal(rig_read(&rig, FREE_RAM, got, 4096, 0), XPLORER_ERR_DAMAGED);
	rig_faults(&rig, "noise=0");
	assert_done(&rig, rig_read(&rig, FREE_RAM, got, KIB(512), 0));

	accesses = sim_get_counters(rig.sim).accesses;
	assert_done(&rig, rig_read(&rig, FREE_RAM, got, 4096, 0));
	assert_in_range(sim_get_counters(rig.sim).accesses - accesses, 6 * 4096, 7 * 4096);
	rig_close(&rig);
}

TEST(a_slow_console_and_a_stalling_pc_lose_nothing)
{
	unsigned int console;
	struct rig rig;

	for (console = 0; console < ARRAY_SIZE(every_console); console++) {
		open_frozen(&rig, every_console[console], "latency_ns=200000,stall=0.001");
		round_trip(&rig, FREE_RAM, 5000, 0);
		rig_close(&rig);
	}
}

TEST(a_write_that_a_reset_cuts_fails_and_is_not_finished_after_the_boot)
{
	struct rig rig;

	open_frozen(&rig, "state=menu", "seed=1");
	rig_faults(&rig, "reset_access=5000");
	assert_int_equal(rig_write(&rig, FREE_RAM, sent, 4096), XPLORER_ERR_TIMEOUT);
	rig_close(&rig);
}

TEST(ranges_that_would_crash_the_console_or_program_the_flash_are_refused)
{
	static const struct {
		enum cart_access access;
		uint32_t address, len;
		bool allowed;
	} cases[] = {
		{ CART_READ, 0x00000000, MIB(8), true },
		{ CART_READ, 0x807fffff, 2, false },
		{ CART_READ, 0xbfc00000, KIB(512), true },
		{ CART_READ, 0x1f800000, 1025, false },
		{ CART_READ, 0xbf800000, 1, false },
		{ CART_READ, 0x20000000, 1, false },
		{ CART_READ, 0xfffe0130, 4, false },
		{ CART_READ, 0x1f000000, KIB(256), true },
		{ CART_WRITE, 0x1f005555, 1, false },
		{ CART_WRITE, 0xbfc00000, 1, false },
		{ CART_WRITE, 0x1f801074, 2, true },
		{ CART_WRITE, 0x1f801008, 1, false },
		{ CART_WRITE, 0x1f801060, 4, false },
		{ CART_READ, 0x1f801000, KIB(4), false },
		{ CART_READ, 0x1f801810, 9, false },
		{ CART_CALL, 0x80010002, 4, false },
		{ CART_CALL, 0x1f800000, 4, false },
		{ CART_CALL, 0xbfc00000, 4, true },
		{ CART_CALL, 0x0020d010, 4, false },
		{ CART_LOAD, 0x80000000, KIB(64), false },
		{ CART_LOAD, 0x801ffffc, 8, false },
		{ CART_LOAD, 0x80010000, 0x1f0000, true },
	};
	struct rig rig;
	unsigned int i;

	rig_open(&rig, "state=menu");
	for (i = 0; i < ARRAY_SIZE(cases); i++)
		expect(rig.cart->ops->check(rig.cart, cases[i].access, cases[i].address,
					    cases[i].len) ==
			       (cases[i].allowed ? 0 : XPLORER_ERR_RANGE),
		       "case %u, %08Xh", i, cases[i].address);
	rig_close(&rig);
}

TEST(the_gaps_between_the_io_ports_are_refused_and_no_port_is)
{
	/* psx-spx's locked locations, where an access is a bus error. */
	static const uint32_t gaps[][2] = { { 0x400, 0xc00 }, { 0x1024, 0x1c },	 { 0x1064, 0x0c },
					    { 0x1078, 0x08 }, { 0x1140, 0x6c0 }, { 0x1804, 0x0c },
					    { 0x1818, 0x08 }, { 0x1828, 0x3d8 }, { 0x2080, 0x80 } };
	struct rig rig;

	rig_open(&rig, "state=menu");
	for (uint32_t at = 0; at < 0x2100; at++) {
		int expected = 0;

		for (size_t i = 0; i < ARRAY_SIZE(gaps); i++)
			if (at - gaps[i][0] < gaps[i][1])
				expected = XPLORER_ERR_RANGE;
		expect(rig.cart->ops->check(rig.cart, CART_READ, 0x1f800000 + at, 1) == expected,
		       "1F80%04Xh", at);
	}
	rig_close(&rig);
}

/* The last nibble stays on the lines, where 8h to Bh look like the checksum's first acknowledge. */
TEST(rx_faster_ends_well_on_any_nibble_with_a_fast_port)
{
	struct rig rig;

	open_frozen(&rig, "state=menu", "access_ns=100");
	for (uint8_t last = 0; last < 16; last++) {
		const uint8_t bytes[] = { 1, 2, 3, last };

		assert_done(&rig, rig_write(&rig, FREE_RAM, bytes, sizeof(bytes)));
		assert_done(&rig,
			    rig_read(&rig, FREE_RAM, got, sizeof(bytes), XPLORER_READ_RX_FASTER));
		assert_memory_equal(got, bytes, sizeof(bytes));
		expect(!rig.cart->retries, "a retry after the nibble %Xh", last);
	}
	rig_close(&rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_address_and_length_comes_back_equal_by_every_cycle),
		cmocka_unit_test(an_odd_read_at_the_edge_of_a_region_stays_inside_it),
		cmocka_unit_test(rx_faster_is_refused_in_a_game_and_never_sent),
		cmocka_unit_test(calibration_finds_a_pause_for_a_slow_console),
		cmocka_unit_test(a_megabyte_comes_back_equal_through_noise),
		cmocka_unit_test(a_checksum_that_stays_wrong_is_retried_and_then_reported),
		cmocka_unit_test(a_damaged_byte_of_data_or_checksum_costs_one_retry),
		cmocka_unit_test(
			a_damaged_prefix_opcode_or_length_of_a_read_gives_the_right_bytes_or_an_error),
		cmocka_unit_test(a_cart_that_missed_the_prefix_is_not_sent_the_data),
		cmocka_unit_test(lines_that_settle_apart_are_read_twice_after_a_few_failures),
		cmocka_unit_test(a_burst_of_noise_does_not_slow_the_link_for_good),
		cmocka_unit_test(a_slow_console_and_a_stalling_pc_lose_nothing),
		cmocka_unit_test(
			a_write_that_a_reset_cuts_fails_and_is_not_finished_after_the_boot),
		cmocka_unit_test(
			ranges_that_would_crash_the_console_or_program_the_flash_are_refused),
		cmocka_unit_test(the_gaps_between_the_io_ports_are_refused_and_no_port_is),
		cmocka_unit_test(rx_faster_ends_well_on_any_nibble_with_a_fast_port),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
