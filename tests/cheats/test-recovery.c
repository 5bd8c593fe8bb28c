// SPDX-License-Identifier: GPL-2.0-or-later
/* The cart has whole cheats and no others, whatever goes wrong on the way. */
#include "tests/cheats/game.h"

#include <unistd.h>

/* The driver's engine with faults put in. */
static struct cart_ops faulty_ops;
static int countdown;
static enum {
	NOT_SENT,
	REPLY_LOST,
	REPLY_DAMAGED
} trouble;

static int faulty_add(struct cart *cart, uint32_t word, uint16_t value, uint8_t *index)
{
	const bool fails = !countdown--;
	int err;

	if (fails && trouble == NOT_SENT)
		return XPLORER_ERR_TIMEOUT;

	err = xplorer_cheat_engine.add(cart, word, value, index);
	if (fails && trouble == REPLY_DAMAGED)
		*index ^= 1;
	return fails && trouble == REPLY_LOST ? XPLORER_ERR_TIMEOUT : err;
}

static int can_remove(struct cart *cart)
{
	return xplorer_cheat_engine.check_remove(cart);
}

static int faulty_remove(struct cart *cart, uint8_t index)
{
	const bool fails = !countdown-- && trouble <= REPLY_LOST;
	const int err = fails && trouble == NOT_SENT ? 0 : xplorer_cheat_engine.remove(cart, index);

	return fails ? XPLORER_ERR_TIMEOUT : err;
}

static void make_faulty(void)
{
	static const struct cheat_engine_ops engine = { faulty_add, faulty_remove, can_remove };

	faulty_ops = *rig.cart->ops;
	faulty_ops.cheats = &engine;
	rig.cart->ops = &faulty_ops;
}

TEST(a_lost_or_damaged_index_leaves_exactly_the_right_rows)
{
	for (trouble = NOT_SENT; trouble <= REPLY_DAMAGED; trouble++) {
		int struck = 0, first;

		do {
			open_game(struck % 2 ? "4.52" : "4.52,cheat_delete=hole");
			add_foreign_rows(1);
			make_faulty();
			countdown = struck++;
			first = turn_on("30020000 0001 30020001 0002");
			turn_on("80020002 00FF 30020004 0003");
			assert_done(&rig, ask(MESSAGE_CHEAT_OFF, first));
			assert_string_equal(cart_rows(),
					    "30030000 0007 80020002 00FF 30020004 0003 ");
			close_game();
		} while (countdown < 0);
		assert_true(struck > 12);
	}
}

#define PAIR	  "30020004 00AA 30020005 00BB"
#define PAIR_DONE "3412ff00aabb6677ffff000004000280"

/* The port accesses that turning PAIR on takes, from the freeze on. */
static uint64_t length_of_turning_on(void)
{
	uint64_t accesses;

	open_game("4.52");
	assert_done(&rig, rig.cart->ops->freeze(rig.cart, true));
	accesses = sim_get_counters(rig.sim).accesses;
	turn_on(PAIR);
	accesses = sim_get_counters(rig.sim).accesses - accesses;
	close_game();
	return accesses;
}

TEST(a_pulled_cable_never_lets_half_a_cheat_run)
{
	const uint64_t length = length_of_turning_on();
	unsigned int failures = 0;

	for (uint64_t cut = length / 2; cut < length; cut += 7) {
		int ret;

		open_game("4.52");
		assert_done(&rig, rig.cart->ops->freeze(rig.cart, true));
		sim_unplug(rig.sim, cut);
		ret = turn_on_as(PAIR, FAMILY_ANY);
		failures += ret < 0;
		sim_replug(rig.sim, 0);
		take_frames(3);
		expect(!strcmp(memory(), ret > 0 ? PAIR_DONE : SAME), "a cut at %d leaves %s",
		       (int)cut, memory());
		close_game();
	}
	assert_true(failures > 10);
}

static void enter_pair(void)
{
	struct format_error error;
	struct codes codes;

	assert_int_equal(cheat_table_decode(PAIR, FAMILY_ANY, &codes, &error), 0);
	assert_non_null(cheat_table_add(cheats_of(worker), "", PAIR, &codes, CART));
}

static int settle(struct rig *unused __attribute__((unused)))
{
	return cheats_sync(worker);
}

static void restart_daemon(void)
{
	client_vanish(&client);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	worker = client.session->worker;
	assert_int_equal(cheat_feature.open(worker, rig.journal), 0);
}

TEST(a_successor_knows_the_cheats_wherever_its_predecessor_was_killed)
{
	unsigned int resumed = 0;
	bool killed = true;
	char path[100];

	for (uint64_t at = 1; killed; at += 5) {
		open_game("4.52");
		rig_keep_journal(&rig);
		restart_daemon();
		turn_on("30020000 0034");
		turn_on("E1020001 0012 30020001 0012");
		assert_done(&rig, rig.cart->ops->freeze(rig.cart, true));
		enter_pair();
		killed = rig_kill_during(&rig, at, settle);
		restart_daemon();

		sim_write_ram(rig.sim, FREE_RAM, "\0", 2);
		take_frames(2);
		if (worker->needs_reset) {
			/* The cart stands inside a command, so it runs no codes. */
			assert_string_equal(memory() + 4, &SAME[4]);
			reset_console();
		} else {
			expect(!strcmp(memory(), PAIR_DONE), "a kill at %d leaves %s: %s", (int)at,
			       memory(), rig.cart->fault.what);
			resumed++;
		}
		assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
		assert_string_equal(cart_rows(), "");

		snprintf(path, sizeof(path), "%s", cheats_of(worker)->path);
		close_game();
		assert_int_equal(access(path, F_OK), -1);
	}
	assert_true(resumed > 10);
}

TEST(a_condition_that_release_0_1_0_left_in_the_cart_moves_to_the_daemon)
{
	struct cheat_entry *entry;
	int id;

	open_game("4.52");
	rig_keep_journal(&rig);
	restart_daemon();
	id = turn_on("80020000 1234" THEN);

	/* The journal then tells of a condition in the cart. */
	entry = cheat_table_next(cheats_of(worker)->table, 0);
	entry->text[0] = '7';
	entry->family = FAMILY_XPLORER;
	restart_daemon();

	sim_write_ram(rig.sim, FREE_RAM, before, LEN);
	take_frames(2);
	assert_int_equal(engine_of(id), DAEMON);
	assert_string_equal(cart_rows(), "");
	assert_string_equal(memory(), TAKEN);
	assert_done(&rig, ask(MESSAGE_CHEAT_OFF, 0));
	close_game();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_lost_or_damaged_index_leaves_exactly_the_right_rows),
		cmocka_unit_test(
			a_condition_that_release_0_1_0_left_in_the_cart_moves_to_the_daemon),
		cmocka_unit_test(a_pulled_cable_never_lets_half_a_cheat_run),
		cmocka_unit_test(a_successor_knows_the_cheats_wherever_its_predecessor_was_killed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
