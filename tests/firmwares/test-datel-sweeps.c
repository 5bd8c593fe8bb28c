// SPDX-License-Identifier: GPL-2.0-or-later
/* Cuts and noise, all along the hook's way into a game, a write beside it, and a run from it. */
#include "tests/support/scene.h"

#include "daemon/core/session.h"
#include "daemon/port/sim.h"

#define LEN 5000

#define FUNCTION_WRITE 0x09
/* More than that function takes with its address, its length and its flag. */
#define HEAD_ACCESSES 130

static struct rig the_rig, *const rig = &the_rig;
static struct client the_client, *const client = &the_client;
static uint8_t sent[LEN], got[LEN], kernel[ROUTINE_STACK - HELPER_AREA];

static unsigned int sample(unsigned int few)
{
	if (getenv("XPLORER_EXHAUSTIVE"))
		return 10 * few;
	return few;
}

static uint64_t accesses(void)
{
	return sim_get_counters(rig->sim).accesses;
}

/* Every second case forces the helper. The hook is in place. */
static void open_game(unsigned int number)
{
	static const char *const games[] = { "cart=datel", "cart=par3,hold=off" };

	rig_open(rig, "%s,state=game", games[number / 2 % ARRAY_SIZE(games)]);
	rig_keep_journal(rig);
	fill_random(kernel, sizeof(kernel), number);
	sim_write_ram(rig->sim, HELPER_AREA, kernel, sizeof(kernel));
	assert_done(rig, rig_info(rig));

	client_open(client, rig, XPLORER_METHOD_AUTO);
	if (number % 2)
		client->method = XPLORER_METHOD_HELPER;
	fill_mixed(sent, LEN, number);
}

static int there_and_back(struct rig *unused __always_unused)
{
	int err;

	err = client_write(client, FREE_RAM, sent, LEN);
	if (err)
		return err;

	err = client_read(client, FREE_RAM, got, LEN);
	if (err)
		return err;

	assert_memory_equal(got, sent, LEN);
	return 0;
}

/* The game runs with all its RAM, and nothing has landed beside the range. */
static void close_game(void)
{
	static const uint8_t zeros[KIB(64)];
	const uint8_t *const ram = sim_ram(rig->sim);

	assert_done(rig, client_ask(client, (struct message){ .type = MESSAGE_RESUME }));
	assert_true(rig_game_runs(rig));
	assert_memory_equal(ram + HELPER_AREA % SIM_RAM_SIZE, kernel, sizeof(kernel));
	assert_memory_equal(ram + FREE_RAM % SIM_RAM_SIZE - sizeof(zeros), zeros, sizeof(zeros));
	assert_memory_equal(ram + FREE_RAM % SIM_RAM_SIZE + LEN, zeros, sizeof(zeros));

	assert_done(rig, there_and_back(NULL));
	client_close(client);
	rig_close(rig);
}

/* A point in the @cut-th of @cuts parts of an undisturbed transfer. */
static uint64_t point_in_game(unsigned int cut, unsigned int cuts)
{
	static uint64_t totals[2];
	uint64_t *const total = &totals[cut % 2];
	uint32_t seed = cut;

	if (!*total) {
		open_game(cut);
		*total = accesses();
		assert_done(rig, there_and_back(NULL));
		*total = accesses() - *total;
		close_game();
	}
	return 1 + *total * cut / cuts + next_random(&seed) % (*total / cuts);
}

TEST(a_game_outlives_a_cable_that_is_cut_during_a_transfer)
{
	const unsigned int cuts = sample(30);
	unsigned int failed = 0;

	for (unsigned int cut = 0; cut < cuts; cut++) {
		const uint64_t point = point_in_game(cut, cuts);

		open_game(cut);
		sim_unplug(rig->sim, point);
		failed += there_and_back(NULL) != 0;
		client_close(client);

		sim_unplug(rig->sim, 0);
		sim_replug(rig->sim, 0);
		client_open(client, rig, XPLORER_METHOD_AUTO);
		close_game();
	}
	assert_in_range(failed, cuts * 3 / 4, cuts);
}

TEST(a_game_outlives_a_daemon_that_is_killed_during_a_transfer)
{
	const unsigned int cuts = sample(30);
	unsigned int killed = 0;

	for (unsigned int cut = 0; cut < cuts; cut++) {
		/* Three of a byte's nine accesses turn the data lines or read them, and do not
		 * count. */
		const uint64_t point = point_in_game(cut, cuts) * 2 / 3;

		open_game(cut);
		killed += rig_kill_during(rig, point, there_and_back);
		client_vanish(client);
		client_open(client, rig, XPLORER_METHOD_AUTO);
		close_game();
	}
	assert_in_range(killed, cuts * 3 / 4, cuts);
}

TEST(noise_on_every_byte_neither_stops_a_transfer_nor_harms_the_game)
{
	char faults[64];

	for (unsigned int seed = 0; seed < sample(12); seed++) {
		open_game(seed);
		snprintf(faults, sizeof(faults), "noise_all=0.000%u", 2 + seed % 8);
		rig_faults(rig, faults);
		assert_done(rig, there_and_back(NULL));
		assert_int_not_equal(sim_get_counters(rig->sim).damaged_bytes, 0);

		rig_faults(rig, "noise_all=0");
		close_game();
	}
}

TEST(noise_on_the_data_never_lets_a_damaged_hook_into_the_game)
{
	uint64_t damaged = 0;

	for (unsigned int seed = 1; seed <= sample(8); seed++) {
		rig_open(rig, "cart=datel,state=game,noise=0.0003,seed=%u", seed);
		assert_done(rig, rig_info(rig));
		assert_true(rig_game_runs(rig));
		damaged += sim_get_counters(rig->sim).damaged_bytes;
		rig_close(rig);
	}
	assert_true(damaged >= 4);
}

/* Returns whether it came to the cut. The game has to outlive it. */
static bool cut_hook(const char *keys, uint64_t point, bool kills)
{
	bool is_cut;

	rig_open(rig, "cart=datel,state=game,%s", keys);
	rig_keep_journal(rig);
	if (kills) {
		is_cut = rig_kill_during(rig, point, rig_info);
	} else {
		sim_unplug(rig->sim, point);
		is_cut = rig_info(rig) != 0;
		sim_unplug(rig->sim, 0);
		sim_replug(rig->sim, 0);
	}
	expect(!rig_info(rig) && rig_game_runs(rig), "%s: %s at %u loses the game: %s", rig->spec,
	       kills ? "a kill" : "a cut", (unsigned int)point, rig->cart->fault.what);
	rig_close(rig);
	return is_cut;
}

TEST(a_game_outlives_a_cut_or_a_kill_while_the_hook_comes)
{
	const unsigned int cuts = sample(60);
	unsigned int cut_off = 0;
	uint64_t total;

	rig_open(rig, "cart=datel,state=game");
	assert_done(rig, rig_info(rig));
	total = accesses();
	rig_close(rig);

	for (unsigned int cut = 0; cut < cuts; cut++) {
		const uint64_t point = 1 + total * cut / cuts;

		if (cut % 2)
			cut_off += cut_hook(cut % 4 == 3 ? "hold=off" : "hold=on", point * 2 / 3,
					    true);
		else
			cut_off += cut_hook("hold=on", point, false);
	}
	assert_in_range(cut_off, cuts * 3 / 4, cuts);
}

/* Where the function of each of the hook's two writes is given, for a cut and for a kill. */
static struct {
	uint64_t cut[2], kill[2], kill_points;
	unsigned int count;
	uint8_t last;
} writes;

static void spy_on_data(struct wire *w, uint8_t value)
{
	if (writes.last == 'n' && value == FUNCTION_WRITE &&
	    writes.count < ARRAY_SIZE(writes.cut)) {
		writes.cut[writes.count] = accesses();
		writes.kill[writes.count++] = writes.kill_points;
	}
	writes.last = value;
	writes.kill_points++;
	sim_ops.pins.write_data(w, value);
}

static void spy_on_control(struct wire *w, uint8_t value)
{
	writes.kill_points++;
	sim_ops.pins.write_control(w, value);
}

static uint8_t spy_on_status(struct wire *w)
{
	writes.kill_points++;
	return sim_ops.pins.read_status(w);
}

static void find_writes(const char *keys)
{
	static struct wire_pins spy;

	spy = sim_ops.pins;
	spy.write_data = spy_on_data;
	spy.write_control = spy_on_control;
	spy.read_status = spy_on_status;
	memset(&writes, 0, sizeof(writes));

	rig_open(rig, "cart=datel,state=game,%s", keys);
	rig->port->wire.pins = &spy;
	assert_done(rig, rig_info(rig));
	rig->port->wire.pins = &sim_ops.pins;
	rig_close(rig);
	assert_int_equal(writes.count, ARRAY_SIZE(writes.cut));
}

/* The firmware checks neither, and has no time-out. */
TEST(a_game_outlives_a_cut_or_a_kill_in_the_address_or_length_of_a_write)
{
	static const char *const readings[] = { "hold=on", "hold=off,strobe=start",
						"reply=needed,look=data" };
	const unsigned int step = getenv("XPLORER_EXHAUSTIVE") ? 1 : 17;

	for (size_t i = 0; i < ARRAY_SIZE(readings); i++) {
		find_writes(readings[i]);
		for (unsigned int write = 0; write < writes.count; write++) {
			for (unsigned int at = i % step; at < HEAD_ACCESSES; at += step) {
				assert_true(cut_hook(readings[i], writes.cut[write] + at, false));
				assert_true(cut_hook(readings[i], writes.kill[write] + at, true));
			}
		}
	}
}

static int run_program(struct rig *unused __always_unused)
{
	static const uint32_t loop[] = { 0x1000ffff, 0 };

	memcpy(sent, loop, sizeof(loop));
	client->flags = XPLORER_RUN_MONITOR;
	return client_run(client, FREE_RAM, sent, LEN, 0, FREE_RAM);
}

/* A look may fall into an interrupt, and then the next does not. */
static void assert_program_runs(void)
{
	sim_idle(rig->sim, 5 * NS_PER_MS);
	if (sim_get_registers(rig->sim).pc < FREE_RAM)
		sim_idle(rig->sim, 5 * NS_PER_MS);
	assert_in_range(sim_get_registers(rig->sim).pc, FREE_RAM, FREE_RAM + 4);
	assert_memory_equal(sim_ram(rig->sim) + FREE_RAM % SIM_RAM_SIZE, sent, LEN);
}

TEST(after_a_run_from_a_game_was_cut_off_the_next_needs_no_reset)
{
	const unsigned int cuts = sample(24);
	unsigned int failed = 0;
	uint64_t total;

	open_game(0);
	total = accesses();
	assert_done(rig, run_program(NULL));
	total = accesses() - total;
	client_close(client);
	rig_close(rig);

	for (unsigned int cut = 0; cut < cuts; cut++) {
		open_game(2 * cut);
		sim_unplug(rig->sim, 1 + total * cut / cuts);
		if (run_program(NULL))
			failed++;
		else
			assert_program_runs();
		client_close(client);
		sim_unplug(rig->sim, 0);
		sim_replug(rig->sim, 0);

		client_open(client, rig, XPLORER_METHOD_AUTO);
		assert_done(rig, run_program(NULL));
		assert_program_runs();
		client_close(client);
		rig_close(rig);
	}
	assert_in_range(failed, cuts * 3 / 4, cuts);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_game_outlives_a_cable_that_is_cut_during_a_transfer),
		cmocka_unit_test(a_game_outlives_a_daemon_that_is_killed_during_a_transfer),
		cmocka_unit_test(noise_on_every_byte_neither_stops_a_transfer_nor_harms_the_game),
		cmocka_unit_test(noise_on_the_data_never_lets_a_damaged_hook_into_the_game),
		cmocka_unit_test(a_game_outlives_a_cut_or_a_kill_while_the_hook_comes),
		cmocka_unit_test(
			a_game_outlives_a_cut_or_a_kill_in_the_address_or_length_of_a_write),
		cmocka_unit_test(after_a_run_from_a_game_was_cut_off_the_next_needs_no_reset),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
