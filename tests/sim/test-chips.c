// SPDX-License-Identifier: GPL-2.0-or-later
/* The flash chips and the SRAM, as code on the console sees them. */
#include <string.h>

#include "sim/machine.h"
#include "tests/sim/code.h"

#define CART  0xbf000000u
#define BANK  0x40000
#define LATCH 0x60001

#define DQ3 0x08
#define DQ5 0x20
#define DQ6 0x40
#define DQ7 0x80

/* The test takes the place of the CPU, on the bus of a console that is off. */
static void put(uint32_t offset, uint8_t value)
{
	sim_sleep(sim, SIM_US);
	sim->cpu.cycles = sim_ns_to_cycles(sim_now_ns(sim));
	assert_true(sim_bus_write(sim, CART + offset, 1, value));
}

static uint8_t get(uint32_t offset)
{
	uint32_t value;

	sim_sleep(sim, SIM_US);
	sim->cpu.cycles = sim_ns_to_cycles(sim_now_ns(sim));
	assert_true(sim_bus_read(sim, CART + offset, 1, &value));
	return value;
}

static void open_chip(const char *spec)
{
	static uint8_t image[SIM_FLASH_MAX];

	pc_open("state=off,chip=%s", spec);
	for (size_t i = 0; i < sizeof(image); i++)
		image[i] = 0x50 + (i >> 17);
	sim_write_flash(sim, 0, image, sim_get_flash_state(sim).size);
}

static void command_at(uint32_t base, uint8_t command)
{
	put(base + 0x5555, 0xaa);
	put(base + 0x2aaa, 0x55);
	put(base + 0x5555, command);
}

static void command(uint8_t value)
{
	command_at(0, value);
}

static void erase_sector(uint32_t offset)
{
	command(0x80);
	put(0x5555, 0xaa);
	put(0x2aaa, 0x55);
	put(offset, 0x30);
}

static bool toggles(void)
{
	const uint8_t first = get(0);

	return (first ^ get(0)) & DQ6;
}

static void assert_busy_for(uint64_t us)
{
	sim_sleep(sim, (us - 4) * SIM_US);
	assert_true(toggles());
	sim_sleep(sim, 4 * SIM_US);
	assert_false(toggles());
}

static unsigned int id_at(uint32_t base)
{
	const uint8_t maker = get(base);

	return maker << 8 | get(base + 1);
}

static void sst_key(uint32_t last)
{
	static const uint16_t key[] = { 0x1823, 0x1820, 0x1822, 0x0418, 0x041b, 0x0419 };

	for (size_t i = 0; i < COUNT(key); i++)
		get(key[i]);
	get(last);
}

PC_TEST(each_chip_tells_its_id_and_has_its_size)
{
	static const struct {
		const char *name;
		uint16_t id, kilobytes;
	} chips[] = {
		{ "AT29C010A", 0x1fd5, 128 },	{ "AT29LV010A", 0x1f35, 128 },
		{ "AT29C020", 0x1fda, 256 },	{ "AT29BV020", 0x1fba, 256 },
		{ "AT29C040A", 0x1fa4, 512 },	{ "AT29xV040A", 0x1fc4, 512 },
		{ "SST29EE010", 0xbf07, 128 },	{ "SST29xE010", 0xbf08, 128 },
		{ "SST29EE010A", 0xbf22, 128 }, { "SST29xE010A", 0xbf23, 128 },
		{ "SST29EE020", 0xbf10, 256 },	{ "SST29xE020", 0xbf12, 256 },
		{ "SST29EE020A", 0xbf24, 256 }, { "SST2xEE020A", 0xbf25, 256 },
		{ "SST28SF040", 0xbf04, 512 },	{ "W29C020", 0xda45, 256 },
		{ "W29C040", 0xda46, 512 },	{ "AM29F040", 0x01a4, 512 },
		{ "M29F010B", 0x2020, 128 },	{ "CAT28F010", 0x31b4, 128 },
		{ "am29f010", 0x0120, 128 },
	};

	for (size_t i = 0; i < COUNT(chips); i++) {
		pc_open("state=off,chip=%s", chips[i].name);
		assert_int_equal(sim_get_flash_state(sim).size, chips[i].kilobytes * 1024);
		command(0x90);
		sim_sleep(sim, 21 * SIM_MS);
		assert_int_equal(id_at(0), chips[i].id);
		assert_int_equal(id_at(0x20000), chips[i].id);
		command(0xf0);
		sim_sleep(sim, 21 * SIM_MS);
		assert_int_equal(sim_get_flash_state(sim).reads_data, chips[i].id != 0xbf04);
	}
}

PC_TEST(the_old_winbond_knows_only_the_long_id_sequence)
{
	open_chip("W29EE01x");
	command(0x90);
	sim_sleep(sim, SIM_MS);
	assert_int_equal(id_at(0), 0x5050);
	command(0x80);
	command(0x60);
	assert_int_equal(id_at(0), 0x5050);
	sim_sleep(sim, 10 * SIM_US);
	assert_int_equal(id_at(0), 0xdac1);
}

PC_TEST(the_window_shows_banks_mirrors_or_open_bus)
{
	static const struct {
		const char *spec;
		uint8_t second_block, bank0, bank1;
	} boards[] = {
		{ "AT29C040A", 0x51, 0x52, 0x53 }, { "AT29C020+W29C020", 0x51, 0x52, 0x53 },
		{ "AT29C020", 0x51, 0x50, 0x51 },  { "AT29C020+none", 0x51, 0xff, 0xff },
		{ "AM29F010", 0x50, 0x50, 0x50 },
	};

	for (size_t i = 0; i < COUNT(boards); i++) {
		open_chip(boards[i].spec);
		assert_int_equal(get(BANK), boards[i].bank0);
		put(LATCH, 0x20);
		assert_int_equal(get(0x20000), boards[i].second_block);
		assert_int_equal(get(BANK), boards[i].bank1);
	}
}

PC_TEST(a_second_chip_takes_its_own_commands)
{
	open_chip("AT29C020+SST29EE020");
	command_at(BANK, 0x90);
	sim_sleep(sim, SIM_MS);
	assert_int_equal(id_at(0), 0x5050);
	assert_int_equal(id_at(BANK), 0xbf10);
}

PC_TEST(the_small_sram_needs_its_second_enable)
{
	open_chip("AT29C040A,sram=128K");
	put(LATCH, 0x50);
	put(BANK + 7, 0x77);
	put(LATCH, 0x10);
	assert_int_equal(get(BANK + 7), 0xff);
	put(LATCH, 0xd0);
	assert_int_equal(get(BANK + 7), 0x77);
	put(LATCH, 0x40);
	assert_int_equal(get(BANK + 7), 0x52);
}

PC_TEST(a_pause_closes_a_page_and_its_other_bytes_are_lost)
{
	open_chip("SST29EE020");
	command(0xa0);
	put(0x1000, 0x11);
	sim_sleep(sim, 95 * SIM_US);
	put(0x1001, 0x22);
	sim_sleep(sim, 105 * SIM_US);
	put(0x1002, 0x33);
	assert_int_equal(get(0x1001) & DQ7, DQ7);
	assert_busy_for(9993);
	assert_int_equal(id_at(0x1000), 0x1122);
	assert_int_equal(get(0x1002), 0xff);
	assert_int_equal(id_at(0x107f), 0xff50);
	assert_int_equal(sim_get_counters(sim).page_programs, 1);
	assert_int_equal(sim_get_flash_write(sim, 0)->offset, 0x1000);
}

PC_TEST(a_stray_store_corrupts_a_page_unless_it_is_protected)
{
	open_chip("AT29C020");
	put(0, 0xf0);
	assert_busy_for(10150);
	assert_int_equal(id_at(0), 0x5050);

	open_chip("AT29C020,protect=off");
	command(0x90);
	assert_busy_for(10000);
	command(0xf0);
	assert_busy_for(10000);
	assert_int_equal(sim_get_counters(sim).page_programs, 0);
	put(0, 0xf0);
	assert_busy_for(10150);
	assert_int_equal(get(0), 0xf0);
	assert_int_not_equal(id_at(2), 0x5050);
	assert_int_not_equal(id_at(2), 0xffff);
	assert_false(sim_get_flash_state(sim).is_protected);
	command(0xa0);
	assert_true(sim_get_flash_state(sim).is_protected);
}

PC_TEST(only_some_chips_unlock_at_the_short_addresses)
{
	for (int st = 0; st < 2; st++) {
		open_chip(st ? "M29F010B" : "AM29F010");
		put(0x555, 0xaa);
		put(0x2aa, 0x55);
		put(0x555, 0x90);
		assert_int_equal(id_at(0), st ? 0x2020 : 0x5050);
	}
}

PC_TEST(an_sst39_erases_4_kb_and_may_show_dq5_meanwhile)
{
	open_chip("SST39SF020A");
	erase_sector(0x1800);
	assert_int_equal(get(0) & (DQ7 | DQ5), DQ5);
	assert_busy_for(24999);
	assert_int_equal(id_at(0x0fff), 0x50ff);
	assert_int_equal(id_at(0x1fff), 0xff50);

	command(0xa0);
	put(0, 0x41);
	assert_busy_for(20);
	assert_int_equal(get(0), 0x40);
}

PC_TEST(an_sst29sf_takes_its_commands_at_555_and_erases_128_bytes)
{
	open_chip("SST29SF020");
	command(0x90);
	assert_int_equal(id_at(0), 0x5050);

	for (int i = 0; i < 2; i++) {
		put(0x555, 0xaa);
		put(0x2aa, 0x55);
		put(i ? 0x1010 : 0x555, i ? 0x20 : 0x80);
	}
	assert_busy_for(25000);
	assert_int_equal(id_at(0x0fff), 0x50ff);
	assert_int_equal(id_at(0x107f), 0xff50);
}

PC_TEST(a_chip_erase_takes_its_time)
{
	for (int amd = 0; amd < 2; amd++) {
		open_chip(amd ? "AM29F040" : "W29C040");
		command(0x80);
		command(0x10);
		assert_busy_for(amd ? 8000000 : 50000);
		assert_int_equal(get(0x5ffff), 0xff);
		assert_int_equal(sim_get_counters(sim).chip_erases, 1);
	}
}

PC_TEST(an_amd_chip_sets_no_bit_without_an_erase)
{
	open_chip("AM29F040");
	command(0xa0);
	put(0x10000, 0x41);
	sim_sleep(sim, SIM_S);
	assert_true(toggles() && get(0) & DQ5);
	put(0, 0xf0);
	assert_int_equal(get(0x10000), 0x40);

	erase_sector(0x1ffff);
	assert_int_equal(get(0) & (DQ7 | DQ5 | DQ3), 0);
	put(0x30000, 0x30);
	assert_busy_for(2000050);
	assert_int_equal(id_at(0xffff), 0x50ff);
	assert_int_equal(id_at(0x2ffff), 0x51ff);
	command(0xa0);
	put(0x10000, 0x41);
	assert_busy_for(7);
	assert_int_equal(get(0x10000), 0x41);
	assert_int_equal(sim_get_counters(sim).sector_erases, 2);
}

PC_TEST(a_worn_cell_fails_until_its_last_try)
{
	open_chip("M29F010B,worn=0x4001,worn_tries=2");
	for (int tries = 0; tries < 3; tries++) {
		erase_sector(0x4000);
		sim_sleep(sim, SIM_S);
		assert_int_equal(toggles(), tries < 2);
		put(0, 0xf0);
		assert_int_equal(id_at(0x4000), tries < 2 ? 0xff50 : 0xffff);
	}
}

PC_TEST(the_sst28sf040_works_between_its_seven_reads)
{
	open_chip("SST28SF040");
	put(0, 0x20);
	put(0x100, 0xd0);
	assert_false(toggles());
	sst_key(0x041a);
	put(0, 0x20);
	put(0x100, 0xd0);
	assert_busy_for(2000);
	assert_int_equal(id_at(0x1ff), 0xff50);
	put(0, 0x10);
	put(0x100, 0x12);
	assert_busy_for(35);
	assert_int_equal(id_at(0xff), 0x5012);
	sst_key(0x040a);
	assert_true(sim_get_flash_state(sim).is_protected);
}

PC_TEST(the_12_volt_chip_is_corrupted_and_not_written)
{
	open_chip("CAT28F010");
	put(0, 0x20);
	put(0, 0x20);
	sim_sleep(sim, SIM_S);
	assert_int_not_equal(id_at(0), 0xffff);
	assert_int_not_equal(id_at(0), 0x5050);
}

PC_TEST(a_power_cut_in_the_first_page_leaves_a_cart_that_does_not_boot)
{
	uint8_t page[256];

	pc_open("state=off");
	sim_read_flash(sim, 0, page, sizeof(page));
	for (int cut = 0; cut < 2; cut++) {
		command(0xa0);
		for (size_t i = 0; i < sizeof(page); i++)
			put(i, page[i]);
		sim_sleep(sim, cut ? 5 * SIM_MS : SIM_S);
		assert_int_equal(sim_get_flash_state(sim).bootable, !cut);
		if (!cut)
			assert_int_equal(sim_get_flash_state(sim).unbootable_ns, 10 * SIM_MS);
	}
	sim_power_off(sim);
	sim_reset(sim);
	sim_idle(sim, 6 * SIM_S);
	pc_assert_stopped("no boot signature");
	assert_true(sim_get_flash_state(sim).unbootable_ns > 6 * SIM_S);
}

PC_TEST(id_mode_outlasts_a_reset_but_not_a_power_cut)
{
	pc_open("state=off,chip=AM29F040");
	command(0x90);
	sim_reset(sim);
	sim_idle(sim, 6 * SIM_S);
	pc_assert_stopped("no boot signature");
	sim_power_off(sim);
	sim_reset(sim);
	sim_idle(sim, 6 * SIM_S);
	assert_int_equal(pc_state(), 'X');
}

PC_TEST(a_board_that_cannot_exist_is_refused)
{
	pc_assert_refused("no chip 'AT29'; chip takes A, A+B or A+none, of AT29C040A", "chip=AT29");
	pc_assert_refused("no chip ''", "chip=AT29C020+");
	pc_assert_refused("chips of 256 KB", "chip=AT29C020+AT29C040A");
	pc_assert_refused("image of 262144 bytes", "chip=W29C020,flash=%s", pc_make_file("x", 1));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(each_chip_tells_its_id_and_has_its_size),
		PC_RUN(the_old_winbond_knows_only_the_long_id_sequence),
		PC_RUN(the_window_shows_banks_mirrors_or_open_bus),
		PC_RUN(a_second_chip_takes_its_own_commands),
		PC_RUN(the_small_sram_needs_its_second_enable),
		PC_RUN(a_pause_closes_a_page_and_its_other_bytes_are_lost),
		PC_RUN(a_stray_store_corrupts_a_page_unless_it_is_protected),
		PC_RUN(only_some_chips_unlock_at_the_short_addresses),
		PC_RUN(an_sst39_erases_4_kb_and_may_show_dq5_meanwhile),
		PC_RUN(an_sst29sf_takes_its_commands_at_555_and_erases_128_bytes),
		PC_RUN(a_chip_erase_takes_its_time),
		PC_RUN(an_amd_chip_sets_no_bit_without_an_erase),
		PC_RUN(a_worn_cell_fails_until_its_last_try),
		PC_RUN(the_sst28sf040_works_between_its_seven_reads),
		PC_RUN(the_12_volt_chip_is_corrupted_and_not_written),
		PC_RUN(a_power_cut_in_the_first_page_leaves_a_cart_that_does_not_boot),
		PC_RUN(id_mode_outlasts_a_reset_but_not_a_power_cut),
		PC_RUN(a_board_that_cannot_exist_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
