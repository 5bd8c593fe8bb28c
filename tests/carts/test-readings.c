// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The drivers behind an adapter, against what the carts' own code does, and against both readings
 * of what no source settles. `xplorer-sim --keys` lists the keys.
 */
#include "formats/program/program.h"
#include "tests/support/rig.h"

#define HIGH_RAM  0x06020000
#define CART_RAM  0x22400000
#define N64_RAM	  0xa0100000
#define CD64_DRAM 0xb4000000

static struct rig rig;
static uint8_t sent[KIB(9)], got[KIB(9)];

static void assert_holds(uint32_t address, uint32_t len)
{
	assert_true(sim_read_memory(rig.sim, address, got, len));
	expect(!memcmp(got, sent, len), "%s: other bytes at %08X", rig.spec, address);
}

static void assert_round_trip(uint32_t address, uint32_t len)
{
	fill_random(sent, len, address);
	assert_done(&rig, rig_write(&rig, address, sent, len));
	assert_done(&rig, rig_read(&rig, address, got, len, 0));
	expect(!memcmp(got, sent, len), "%s: other bytes came from %08X", rig.spec, address);
}

TEST(a_saturn_is_greeted_as_its_firmware_expects)
{
	rig_open(&rig, "cart=saturn");
	assert_round_trip(HIGH_RAM, sizeof(sent));
	assert_holds(HIGH_RAM, sizeof(sent));
	rig_close(&rig);
}

static int read_saturn(struct rig *cut)
{
	return rig_read(cut, HIGH_RAM, got, 1, 0);
}

/* It answers no zero, and that is no sign of a console that is off. */
TEST(an_idle_saturn_is_found_again_after_a_cut_at_any_point)
{
	bool was_cut = true;

	for (uint64_t at = 1; was_cut; at += 3) {
		rig_open(&rig, "cart=saturn,access_ns=1000000");
		rig_keep_journal(&rig);
		was_cut = rig_kill_during(&rig, at, read_saturn);
		assert_round_trip(HIGH_RAM, 4);
		rig_close(&rig);
	}
}

/*
 * Bytes count both ways. The 3rd is the N, the 5th the function, and the 19th the length's third.
 */
TEST(a_saturn_that_damage_has_left_silent_or_waiting_gets_the_write_again)
{
	static const uint32_t bytes_to_cart[] = { 3, 5, 19 };

	fill_random(sent, sizeof(sent), 1);
	for (size_t i = 0; i < ARRAY_SIZE(bytes_to_cart); i++) {
		rig_open(&rig, "cart=saturn");
		sim_damage_byte(rig.sim, bytes_to_cart[i], 0x10);
		assert_done(&rig, rig_write(&rig, HIGH_RAM, sent, 0x1100));
		assert_holds(HIGH_RAM, 0x1100);
		assert_int_equal(sim_get_counters(rig.sim).damaged_bytes, 1);
		rig_close(&rig);
	}
}

/* Another try would succeed once the menu is back, and hide that the earlier chunks are lost. */
TEST(a_saturn_that_is_reset_inside_a_write_fails_it)
{
	rig_open(&rig, "cart=saturn,reset_us=50000");
	assert_int_equal(rig_write(&rig, HIGH_RAM, sent, sizeof(sent)), XPLORER_ERR_TIMEOUT);
	assert_round_trip(HIGH_RAM, 4);
	rig_close(&rig);
}

TEST(the_saturns_low_addresses_read_right_without_the_cache_too)
{
	static const uint32_t roms[] = { 0x20000000, 0x2007ff00, 0x20180000 };

	rig_open(&rig, "cart=saturn");
	assert_round_trip(0x20200000, 300);
	assert_holds(0x00200000, 300);
	for (size_t i = 0; i < ARRAY_SIZE(roms); i++) {
		assert_done(&rig, rig_read(&rig, roms[i], sent, 256, 0));
		assert_holds(roms[i], 256);
	}
	rig_close(&rig);
}

TEST(what_datels_saturn_firmware_protects_is_refused_and_never_read_wrong)
{
	static const uint32_t hidden[] = { 0x02000000, 0x02040000, 0x2207fffc, 0x02400000,
					   CART_RAM };

	rig_open(&rig, "cart=saturn");
	for (size_t i = 0; i < ARRAY_SIZE(hidden); i++) {
		assert_int_equal(rig_read(&rig, hidden[i], got, 4, 0), XPLORER_ERR_RANGE);
		assert_contains(rig.cart->fault.what, "protects");
	}
	assert_int_equal(rig_run(&rig, CART_RAM, sent, 4, 0), XPLORER_ERR_RANGE);

	fill_random(sent, sizeof(sent), 1);
	assert_done(&rig, rig_write(&rig, CART_RAM, sent, sizeof(sent)));
	assert_holds(CART_RAM, sizeof(sent));
	rig_close(&rig);
}

TEST(iapetus_may_end_a_download_with_a_digit_and_shows_the_carts_memory)
{
	rig_open(&rig, "cart=saturn,fw=iapetus");
	assert_round_trip(HIGH_RAM, sizeof(sent));
	assert_round_trip(CART_RAM, 300);
	assert_done(&rig, rig_read(&rig, 0x22000000, sent, 300, 0));
	assert_holds(0x22000000, 300);
	rig_close(&rig);
}

/* A cart that took it for a greeting would hold the game, and answer the zero. */
TEST(a_saturn_is_not_left_with_the_greetings_first_byte_in_its_adapter)
{
	uint8_t zero = 0;
	struct xplorer_cycle cycle = cycle_on(XPLORER_CYCLE_EXCHANGE, &zero, 1, 100000);

	rig_open(&rig, "cart=saturn,state=game");
	for (uint32_t len = 1; len <= 2; len++) {
		assert_done(&rig, rig_write(&rig, CART_RAM, "II", len));
		sim_idle(rig.sim, 100 * NS_PER_MS);
		assert_int_equal(port_run(rig.port, &cycle, 1, &rig.cart->fault),
				 XPLORER_ERR_TIMEOUT);
	}

	assert_done(&rig, rig_run(&rig, HIGH_RAM, "\xe2I", 2, 0));
	assert_int_equal(sim_get_port_state(rig.sim).data, 0);
	rig_close(&rig);
}

/* The first four bytes on the cable are W, R, B and W. */
TEST(datels_boot_handler_is_reached_after_damage_to_either_kind_of_greeting)
{
	static const char *const greetings[] = { "loose", "paired" };
	static const uint32_t bytes_to_cart[] = { 1, 3 };

	for (size_t i = 0; i < ARRAY_SIZE(greetings); i++) {
		for (size_t j = 0; j < ARRAY_SIZE(bytes_to_cart); j++) {
			rig_open(&rig, "cart=datel,greeting=%s", greetings[i]);
			sim_damage_byte(rig.sim, bytes_to_cart[j], 0x01);
			assert_round_trip(FREE_RAM, 100);
			assert_int_equal(sim_get_counters(rig.sim).damaged_bytes, 1);
			rig_close(&rig);
		}
	}
}

TEST(a_datel_cart_that_looks_only_at_the_data_lines_boots_after_we_have_talked_to_it)
{
	rig_open(&rig, "cart=datel,look=data");
	assert_done(&rig, rig_info(&rig));
	sim_reset(rig.sim);
	sim_idle(rig.sim, 10 * NS_PER_S);
	assert_int_equal(sim_get_state(rig.sim).phase, SIM_PHASE_MENU);
	rig_close(&rig);
}

TEST(a_ppa_may_take_its_byte_at_either_edge_of_the_strobe)
{
	rig_open(&rig, "cart=cd64,strobe=start");
	assert_round_trip(N64_RAM, 100);
	rig_close(&rig);
}

TEST(a_datel_cart_is_caught_though_its_reset_empties_the_adapter)
{
	rig_open(&rig, "cart=datel,on_reset=drop,state=menu,reset_us=500000");
	assert_round_trip(FREE_RAM, 100);
	assert_int_equal(sim_get_counters(rig.sim).reboots, 1);
	rig_close(&rig);
}

TEST(a_cd64_reads_writes_and_starts_under_each_reading_of_its_bios)
{
	static const char *const readings[] = { "echo=on", "extra_byte=on",
						"on_drop=stay,drop_after=1001",
						"echo=on,extra_byte=on,on_drop=stay,drop=0.0003" };

	for (size_t i = 0; i < ARRAY_SIZE(readings); i++) {
		rig_open(&rig, "cart=cd64,%s", readings[i]);
		assert_round_trip(N64_RAM, sizeof(sent));
		assert_done(&rig, rig_run(&rig, PROGRAM_N64_ROM_ADDRESS, sent, sizeof(sent), 0));
		sim_idle(rig.sim, NS_PER_MS);
		assert_holds(CD64_DRAM, sizeof(sent));
		expect(sim_get_counters(rig.sim).calls == 1, "%s: no start", rig.spec);
		rig_close(&rig);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_saturn_is_greeted_as_its_firmware_expects),
		cmocka_unit_test(an_idle_saturn_is_found_again_after_a_cut_at_any_point),
		cmocka_unit_test(
			a_saturn_that_damage_has_left_silent_or_waiting_gets_the_write_again),
		cmocka_unit_test(a_saturn_that_is_reset_inside_a_write_fails_it),
		cmocka_unit_test(the_saturns_low_addresses_read_right_without_the_cache_too),
		cmocka_unit_test(
			what_datels_saturn_firmware_protects_is_refused_and_never_read_wrong),
		cmocka_unit_test(
			iapetus_may_end_a_download_with_a_digit_and_shows_the_carts_memory),
		cmocka_unit_test(a_saturn_is_not_left_with_the_greetings_first_byte_in_its_adapter),
		cmocka_unit_test(
			datels_boot_handler_is_reached_after_damage_to_either_kind_of_greeting),
		cmocka_unit_test(
			a_datel_cart_that_looks_only_at_the_data_lines_boots_after_we_have_talked_to_it),
		cmocka_unit_test(a_ppa_may_take_its_byte_at_either_edge_of_the_strobe),
		cmocka_unit_test(a_datel_cart_is_caught_though_its_reset_empties_the_adapter),
		cmocka_unit_test(a_cd64_reads_writes_and_starts_under_each_reading_of_its_bios),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
