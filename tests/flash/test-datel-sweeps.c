// SPDX-License-Identifier: GPL-2.0-or-later
/* Cuts and noise, all along a write beside a game, a run from a game, and a write of a PAR3's
 * flash. */
#include "tests/flash/site.h"
#include "tests/support/scene.h"

#include "daemon/core/session.h"

#define LEN 5000

/* The image ends with the first page of the chip's second half. */
#define IMAGE_LEN (KIB(256) + 256)

static struct site site;
static struct rig *const rig = &site.rig;
static struct client *const client = &site.client;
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

/* Only a cut in the address or the length of one of its two writes is beyond repair. */
TEST(a_game_outlives_a_cut_or_a_kill_while_the_hook_comes)
{
	const unsigned int cuts = sample(60);
	unsigned int lost = 0, cut_off = 0;
	uint64_t total;

	rig_open(rig, "cart=datel,state=game");
	assert_done(rig, rig_info(rig));
	total = accesses();
	rig_close(rig);

	for (unsigned int cut = 0; cut < cuts; cut++) {
		const uint64_t point = 1 + total * cut / cuts;

		rig_open(rig, "cart=datel,state=game,hold=%s", cut % 4 == 3 ? "off" : "on");
		rig_keep_journal(rig);
		if (cut % 2) {
			cut_off += rig_kill_during(rig, point * 2 / 3, rig_info);
		} else {
			sim_unplug(rig->sim, point);
			cut_off += rig_info(rig) != 0;
			sim_unplug(rig->sim, 0);
			sim_replug(rig->sim, 0);
		}
		lost += rig_info(rig) || !rig_game_runs(rig);
		rig_close(rig);
	}
	figure("the hook's coming cut at %u points: the game was lost %u times", cuts, lost);
	assert_in_range(cut_off, cuts * 3 / 4, cuts);
	assert_in_range(lost, 0, cuts / 60);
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

/* The helper is on the console already: the boot handler has no part in the write. */
static void open_par3(void)
{
	site_open(&site, "cart=par3");
	site_plant(&site, 1024, 512, 1, 2);
	site_plant(&site, KIB(256) - 256, 512, 3, 4);
	site.len = IMAGE_LEN;
	client->flags = XPLORER_FLASH_FORCE;
	assert_done(rig, rig_info(rig));
}

static int write_flash(struct rig *unused __always_unused)
{
	return site_write(&site, site.new);
}

/* The next client reboots as soon as it may. Returns whether the flash is new. */
static bool close_par3(void)
{
	bool is_new;
	int err;

	site_new_client(&site);
	while ((err = site_ask(&site, MESSAGE_REBOOT)) == XPLORER_ERR_BUSY)
		sim_idle(rig->sim, 100 * NS_PER_MS);
	assert_done(rig, err);

	is_new = site_holds(&site, site.new);
	expect(is_new || (site_holds(&site, site.old) && !site_writes(&site)),
	       "the flash is a mixture");
	sim_idle(rig->sim, 7 * NS_PER_S);
	assert_int_equal(sim_get_state(rig->sim).phase, SIM_PHASE_MENU);
	site_close(&site);
	return is_new;
}

/* The PC only polls while the console writes, so the cuts crowd towards the end. */
TEST(after_a_cut_cable_a_par3s_flash_is_wholly_old_or_wholly_new)
{
	const unsigned int cuts = sample(12);
	unsigned int new = 0;
	uint64_t total;

	open_par3();
	total = accesses();
	assert_done(rig, write_flash(NULL));
	total = accesses() - total;
	site_close(&site);

	for (unsigned int cut = 0; cut < cuts; cut++) {
		const uint64_t left = total >> (1 + cut * 12 / cuts);

		open_par3();
		sim_unplug(rig->sim, total - left - left * (cut % 10) / 10);
		write_flash(NULL);
		client_close(client);
		sim_unplug(rig->sim, 0);
		sim_replug(rig->sim, 0);
		new += close_par3();
	}
	figure("cable cut at %u points: a PAR3's flash ended new %u times", cuts, new);
	assert_in_range(new, 2, cuts - 2);
}

TEST(a_par3s_flash_is_written_right_through_noise_on_every_byte)
{
	for (unsigned int level = 1; level <= sample(2); level++) {
		char faults[64];

		open_par3();
		snprintf(faults, sizeof(faults), "noise_all=0.000%02u", 9 + level);
		rig_faults(rig, faults);
		assert_done(rig, write_flash(NULL));
		assert_true(site_holds(&site, site.new));
		assert_int_not_equal(sim_get_counters(rig->sim).damaged_bytes, 0);
		site_close(&site);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_game_outlives_a_cable_that_is_cut_during_a_transfer),
		cmocka_unit_test(a_game_outlives_a_daemon_that_is_killed_during_a_transfer),
		cmocka_unit_test(noise_on_every_byte_neither_stops_a_transfer_nor_harms_the_game),
		cmocka_unit_test(noise_on_the_data_never_lets_a_damaged_hook_into_the_game),
		cmocka_unit_test(a_game_outlives_a_cut_or_a_kill_while_the_hook_comes),
		cmocka_unit_test(after_a_run_from_a_game_was_cut_off_the_next_needs_no_reset),
		cmocka_unit_test(after_a_cut_cable_a_par3s_flash_is_wholly_old_or_wholly_new),
		cmocka_unit_test(a_par3s_flash_is_written_right_through_noise_on_every_byte),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
