// SPDX-License-Identifier: GPL-2.0-or-later
/* The cart's cheat engine, and the game's lives. */
#include <string.h>

#include "tests/sim/pc.h"

#define AT(type, offset) ((uint32_t)(type) << 28 | (FREE_RAM & 0xffffff) | (offset))

static int add(uint32_t code, uint16_t value)
{
	if (pc_command(0x41) && pc_tx32(code) && pc_tx(value >> 8) && pc_tx(value))
		return pc_rx();
	return -1;
}

static void remove_row(uint8_t index)
{
	assert_true(pc_command(0x44) && pc_tx(index));
}

static uint16_t half_at(uint32_t addr)
{
	return sim_read_word(sim, addr);
}

static void hit(void)
{
	assert_int_equal(pc_write(0x53, SIM_GAME_HIT, "\1", 1), PC_OK);
	sim_idle(sim, 2 * FRAME_NS);
}

PC_TEST(rows_of_80h_and_30h_write_and_any_other_ends_the_walk)
{
	static const struct {
		struct sim_cheat rows[3];
		const char *memory;
	} cases[] = {
		{ { { AT(3, 1), 0x5841 } }, ".A......" },
		{ { { AT(8, 2), 0x4241 } }, "..AB...." },
		{ { { AT(8, 1), 0x4241 }, { AT(3, 4), 'C' } }, ".AB.C..." },
		{ { { AT(3, 0), 'A' }, { AT(0, 4), 1 }, { AT(3, 1), 'B' } }, "A......." },
		{ { { AT(7, 0), 0x2e2e }, { AT(3, 4), 'A' } }, "........" },
		{ { { 0x40000000, 1 }, { AT(3, 4), 'A' } }, "........" },
		{ { { AT(8, 2) | 0x08000000, 0x4241 }, { AT(3, 4), 'A' } }, "........" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		pc_open("state=game");
		sim_write_ram(sim, FREE_RAM, "........", 8);
		assert_true(pc_command(0x4c));
		for (size_t row = 0; row < 3 && cases[i].rows[row].code; row++)
			assert_int_equal(add(cases[i].rows[row].code, cases[i].rows[row].value),
					 row);
		assert_memory_equal(sim_ram(sim) + FREE_RAM % SIM_RAM_SIZE, "........", 8);
		assert_true(pc_command(0x52));
		assert_memory_equal(sim_ram(sim) + FREE_RAM % SIM_RAM_SIZE, cases[i].memory, 8);
	}
}

PC_TEST(a_code_runs_each_frame_until_it_is_deleted_or_switched_off)
{
	pc_open("state=game");
	assert_int_equal(add(AT(8, 0), 7), 0);
	for (int round = 0; round < 4; round++) {
		pc_faults(round == 1 ? "switch=off" : "switch=on");
		if (round == 3)
			remove_row(0);
		sim_idle(sim, SIM_MS);
		sim_write_ram(sim, FREE_RAM, "", 1);
		sim_idle(sim, FRAME_NS);
		assert_int_equal(half_at(FREE_RAM), round % 2 ? 0 : 7);
	}
}

PC_TEST(the_table_has_a_limit_closes_or_fills_its_holes_and_ends_with_a_reset)
{
	static const struct {
		const char *spec;
		unsigned int size, refilled;
	} cases[] = { { "state=game", 16, 15 },
		      { "state=game,cheat_rows=32,cheat_delete=hole", 32, 5 } };
	struct sim_cheat rows[SIM_CHEAT_SLOTS];

	for (size_t c = 0; c < COUNT(cases); c++) {
		pc_open("%s", cases[c].spec);
		assert_true(pc_command(0x4c));
		for (unsigned int i = 0; i < cases[c].size; i++)
			assert_int_equal(add(AT(3, i), i), i);
		assert_int_equal(add(AT(3, 0), 0), 0xff);
		assert_int_equal(sim_get_counters(sim).cheats_dropped, 1);
		remove_row(5);
		assert_int_equal(add(AT(3, 0), 99), cases[c].refilled);
		assert_int_equal(sim_get_cheats(sim, rows), cases[c].size);
		assert_int_equal(rows[cases[c].refilled].value, 99);
		assert_int_equal(rows[5].value, c ? 99 : 6);
		sim_reset(sim);
		assert_int_equal(sim_get_cheats(sim, rows), 0);
	}
}

PC_TEST(an_encrypted_row_is_counted_and_not_decrypted)
{
	pc_open("state=game");
	sim_write_ram(sim, FREE_RAM, "\0", 2);
	assert_true(add(AT(3, 0) | 0x05000000, 1) >= 0 && add(AT(3, 1) | 0x07000000, 2) >= 0);
	sim_idle(sim, FRAME_NS);
	assert_int_equal(half_at(FREE_RAM), 0);
	assert_int_equal(sim_get_counters(sim).encrypted_cheats, 2);
	assert_int_equal(sim_get_counters(sim).key7_cheats, 1);
}

PC_TEST(a_bad_address_crashes_the_console)
{
	pc_open("state=game");
	assert_int_equal(add(0x30800000, 0), 0);
	sim_idle(sim, FRAME_NS);
	pc_assert_stopped("a cheat code crashed");
}

PC_TEST(each_hit_costs_a_life_down_to_none)
{
	pc_open("state=game,lives=2");
	sim_idle(sim, SIM_S);
	assert_int_equal(half_at(SIM_GAME_LIVES), 2);
	assert_in_range(sim_read_word(sim, sim_get_layout(sim).frame_counter), 59, 60);
	for (int hits = 1; hits <= 3; hits++) {
		hit();
		assert_int_equal(half_at(SIM_GAME_LIVES), hits == 1 ? 1 : 0);
		assert_int_equal(half_at(SIM_GAME_HIT), 0);
	}
}

PC_TEST(two_hits_tell_the_lives_from_every_decoy)
{
	static uint8_t candidates[SIM_RAM_SIZE / 2];
	static const unsigned int left[] = { 3, 2, 1 };

	pc_open("state=game,lives=1234");
	memset(candidates, true, sizeof(candidates));
	for (unsigned int hits = 0; hits < COUNT(left); hits++, hit()) {
		unsigned int count = 0;

		for (uint32_t i = 0; i < sizeof(candidates); i++) {
			candidates[i] = candidates[i] && half_at(2 * i) == 1234 - hits;
			if (candidates[i])
				count++;
		}
		assert_int_equal(count, left[hits]);
	}
	assert_true(candidates[SIM_GAME_LIVES % SIM_RAM_SIZE / 2]);
}

PC_TEST(a_code_holds_the_lives)
{
	pc_open("state=game,lives=3");
	assert_int_equal(add(SIM_GAME_LIVES, 9), 0);
	hit();
	assert_int_equal(half_at(SIM_GAME_LIVES), 9);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(rows_of_80h_and_30h_write_and_any_other_ends_the_walk),
		PC_RUN(a_code_runs_each_frame_until_it_is_deleted_or_switched_off),
		PC_RUN(the_table_has_a_limit_closes_or_fills_its_holes_and_ends_with_a_reset),
		PC_RUN(an_encrypted_row_is_counted_and_not_decrypted),
		PC_RUN(a_bad_address_crashes_the_console),
		PC_RUN(each_hit_costs_a_life_down_to_none),
		PC_RUN(two_hits_tell_the_lives_from_every_decoy),
		PC_RUN(a_code_holds_the_lives),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
