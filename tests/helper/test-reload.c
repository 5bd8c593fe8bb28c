// SPDX-License-Identifier: GPL-2.0-or-later
/* A run over the last program sends little, and ends as a first run does. */
#include "tests/support/baseline.h"
#include "tests/support/program.h"
#include "tests/support/scene.h"

#include "daemon/cart/helper/helper.h"

#define ADDRESS (RAM + KIB(512))
#define BSS	5000

/* The program's branch to itself. Started there, it changes no register and takes no interrupt. */
#define REST (ADDRESS + 20)

static uint8_t bytes[KIB(600)];

static uint64_t accesses(struct scene *s)
{
	return sim_get_counters(s->rig.sim).accesses;
}

/* Returns the port accesses that it took. */
static uint64_t run_and_stay(struct scene *s, const struct made_program *program)
{
	const uint32_t len = make_linked_program(program, bytes);
	const uint64_t before = accesses(s);

	s->client.flags = XPLORER_RUN_MONITOR;
	assert_done(&s->rig, client_ask(&s->client, (struct message){ .type = MESSAGE_FREEZE }));
	assert_done(&s->rig, client_run(&s->client, ADDRESS, bytes, len, BSS, ADDRESS));
	assert_memory_equal(sim_ram(s->rig.sim) + ADDRESS % SIM_RAM_SIZE, bytes, len);
	sim_idle(s->rig.sim, 40 * NS_PER_MS);
	return accesses(s) - before;
}

static void forget_last_program(struct scene *s)
{
	helper_free(s->rig.cart->helper);
	s->rig.cart->helper->reload.delta = NULL;
}

enum damage {
	DAMAGE_NONE,
	DAMAGE_ONE_BIT,
	DAMAGE_TOP_BITS, /* of two neighbours, which cancel in a plain sum */
	DAMAGE_SWAPPED_WORDS,
	DAMAGE_VARIABLES,
	DAMAGE_CLEARED,
	DAMAGE_OVERWRITTEN,
	DAMAGE_RESET,
	DAMAGE_OTHER_PROGRAM,
	DAMAGE_NOISE,
	DAMAGE_KINDS
};

static void change_word(struct scene *s, uint32_t address, uint32_t flipped)
{
	const uint32_t word = sim_read_word(s->rig.sim, address) ^ flipped;

	sim_write_ram(s->rig.sim, address, &word, sizeof(word));
}

/* It spares the program's loop, in which the monitor has to find it. */
static void do_damage(struct scene *s, enum damage damage, uint32_t words, uint32_t seed)
{
	const uint32_t first = ADDRESS + MADE_PROGRAM_LOOP, room = words - MADE_PROGRAM_LOOP;
	const uint32_t address = first + 4 * (next_random(&seed) % room);
	const struct made_program other = { ADDRESS, words / 2, seed, .edit_at = 100 };
	const uint32_t difference =
		sim_read_word(s->rig.sim, address) ^ sim_read_word(s->rig.sim, address + 4);

	switch (damage) {
	case DAMAGE_ONE_BIT:
		change_word(s, address, 1U << next_random(&seed) % 32);
		break;
	case DAMAGE_TOP_BITS:
	case DAMAGE_SWAPPED_WORDS:
		change_word(s, address, damage == DAMAGE_TOP_BITS ? 1U << 31 : difference);
		change_word(s, address + 4, damage == DAMAGE_TOP_BITS ? 1U << 31 : difference);
		break;
	case DAMAGE_VARIABLES:
		for (int i = 0; i < 10; i++)
			change_word(s, first + 4 * (next_random(&seed) % room), seed);
		break;
	case DAMAGE_CLEARED:
		memset(bytes, 0, words);
		sim_write_ram(s->rig.sim, address, bytes, words);
		break;
	case DAMAGE_OVERWRITTEN:
		fill_random(bytes, (size_t)4 * room, seed);
		sim_write_ram(s->rig.sim, first, bytes, (size_t)4 * room);
		break;
	case DAMAGE_RESET:
		sim_reset(s->rig.sim);
		sim_idle(s->rig.sim, 6 * NS_PER_S);
		break;
	case DAMAGE_OTHER_PROGRAM:
		run_and_stay(s, &other);
		break;
	case DAMAGE_NOISE:
		rig_faults(&s->rig, "noise=0.0003");
		break;
	default:
		break;
	}
}

/* Two runs with damage between them. The edit takes up to 4 KB away, or adds up to 128. */
static void run_pair(struct scene *s, uint32_t pair, bool reloads)
{
	uint32_t seed = pair * 7919 + 1, len;
	const uint32_t words = 3000 + next_random(&seed) % 20000;
	const int32_t size = (int32_t)(next_random(&seed) % (2U << next_random(&seed) % 10));
	struct made_program program = { ADDRESS, words, seed,
					.edit_at = 100 + next_random(&seed) % (words - 1200) };

	scene_open(s, "state=menu,seed=%u", pair + 1);
	run_and_stay(s, &program);
	do_damage(s, pair % DAMAGE_KINDS, words, seed);
	if (!reloads)
		forget_last_program(s);

	program.inserted = next_random(&seed) % 3 ? size : -size;
	if (pair % 3 == 2)
		program.inserted = 32 * size;
	len = make_linked_program(&program, bytes) - next_random(&seed) % 4;
	s->client.flags = 0;
	assert_done(&s->rig, client_run(&s->client, ADDRESS, bytes, len, BSS, REST));
	sim_idle(s->rig.sim, 5 * NS_PER_MS);
	assert_memory_equal(sim_ram(s->rig.sim) + ADDRESS % SIM_RAM_SIZE, bytes, len);
}

static void expect_same_ram(struct scene *a, struct scene *b, uint32_t start, uint32_t end)
{
	const uint8_t *first = sim_ram(a->rig.sim), *second = sim_ram(b->rig.sim);

	for (uint32_t at = start - RAM; at < end - RAM; at++)
		expect(first[at] == second[at], "%s: RAM differs at %06Xh", a->rig.spec, at);
}

TEST(a_reload_gives_the_ram_and_the_registers_of_a_first_run_whatever_came_between)
{
	const uint32_t pairs = getenv("XPLORER_EXHAUSTIVE") ? 200 : 2 * DAMAGE_KINDS;
	struct sim_registers registers[2];
	struct scene reloaded, first;
	uint32_t patched = 0;

	for (uint32_t pair = 0; pair < pairs; pair++) {
		run_pair(&reloaded, pair, true);
		run_pair(&first, pair, false);

		/* All but the RAM that our own code works in. */
		expect_same_ram(&reloaded, &first, RAM, HELPER_AREA);
		expect_same_ram(&reloaded, &first, KERNEL_RESET_STACK, RAM + SIM_RAM_SIZE);
		registers[0] = sim_get_registers(reloaded.rig.sim);
		registers[1] = sim_get_registers(first.rig.sim);
		assert_in_range(registers[0].pc, REST, REST + 4);
		registers[0].pc = registers[1].pc;
		assert_memory_equal(&registers[0], &registers[1], sizeof(*registers));

		patched += sim_read_word(reloaded.rig.sim, PATCHER_BASE) !=
			   sim_read_word(first.rig.sim, PATCHER_BASE);
		scene_close(&reloaded);
		scene_close(&first);
	}
	figure("%u reloads ended as a first run does; %u of them were patched", pairs, patched);
	assert_true(patched >= pairs / 2);
}

/* The wait for the console's time counts as accesses too. */
TEST(an_edit_in_either_direction_or_a_changed_variable_costs_a_fraction_of_a_first_run)
{
	static const int32_t edits[] = { 0, 7, -7, 300, 0 };
	struct made_program program = { ADDRESS, KIB(150) / 4, 1, .edit_at = 700 };
	uint64_t first;
	struct scene s;

	scene_open(&s, "state=menu");
	first = run_and_stay(&s, &program);
	for (size_t i = 0; i < ARRAY_SIZE(edits); i++) {
		program.inserted = edits[i];
		change_word(&s, ADDRESS + KIB(100), 1);
		assert_in_range(run_and_stay(&s, &program), 1, first / 2);
	}
	assert_int_equal(s.rig.cart->retries, 0);
	scene_close(&s);
}

TEST(what_a_large_new_part_has_moved_up_is_not_sent_again)
{
	static const uint32_t added[] = { KIB(12), KIB(40), KIB(100) };
	struct made_program program = { ADDRESS, KIB(300) / 4, 1, .edit_at = 700 };
	uint64_t first;
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(added); i++) {
		scene_open(&s, "state=menu");
		program.inserted = 0;
		first = run_and_stay(&s, &program);
		program.inserted = added[i] / 4;
		assert_in_range(run_and_stay(&s, &program), added[i], added[i] + first / 2);
		scene_close(&s);
	}
}

TEST(an_unchanged_run_that_stays_is_25_times_as_fast_as_tx)
{
	const struct made_program program = { ADDRESS, KIB(600) / 4, 1, .edit_at = 500 };
	uint64_t ns;
	struct scene s;

	scene_open(&s, "state=menu");
	run_and_stay(&s, &program);
	assert_done(&s.rig, client_ask(&s.client, (struct message){ .type = MESSAGE_FREEZE }));
	ns = sim_now_ns(s.rig.sim);
	assert_done(&s.rig, client_run(&s.client, ADDRESS, bytes, KIB(600), 0, ADDRESS));
	ns = sim_now_ns(s.rig.sim) - ns;
	assert_in_range(ns, 1, baseline_ns("state=menu", 1000, STOCK_TX, KIB(600)) / 25);
	scene_close(&s);
}

TEST(a_program_that_covers_the_patcher_is_not_patched)
{
	struct scene s;

	scene_open(&s, "state=menu");
	fill_random(bytes, KIB(64), 1);

	/* The run is begun again before the first has started, so the RAM is still as believed. */
	for (int runs = 0; runs < 2; runs++) {
		uint32_t phase = 0;

		s.rig.cart->method = XPLORER_METHOD_HELPER;
		assert_done(&s.rig, s.rig.cart->ops->run_begin(s.rig.cart, 0, &phase));
		assert_done(&s.rig, cart_load_all(s.rig.cart, PATCHER_BASE, bytes, KIB(1)));
		assert_done(&s.rig, cart_load_all(s.rig.cart, ADDRESS, bytes, KIB(64)));
		assert_memory_equal(sim_ram(s.rig.sim) + PATCHER_BASE % SIM_RAM_SIZE, bytes,
				    KIB(1));
		assert_memory_equal(sim_ram(s.rig.sim) + ADDRESS % SIM_RAM_SIZE, bytes, KIB(64));
	}
	scene_close(&s);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			a_reload_gives_the_ram_and_the_registers_of_a_first_run_whatever_came_between),
		cmocka_unit_test(
			an_edit_in_either_direction_or_a_changed_variable_costs_a_fraction_of_a_first_run),
		cmocka_unit_test(what_a_large_new_part_has_moved_up_is_not_sent_again),
		cmocka_unit_test(an_unchanged_run_that_stays_is_25_times_as_fast_as_tx),
		cmocka_unit_test(a_program_that_covers_the_patcher_is_not_patched),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
