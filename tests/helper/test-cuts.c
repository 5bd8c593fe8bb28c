// SPDX-License-Identifier: GPL-2.0-or-later
/* A transfer by helper is cut at many points, from its first port access to its last. */
#include "tests/support/scene.h"

#define LEN  6000
#define CUTS 150

static struct scene scene;
static uint8_t data[KIB(96)], copy[KIB(96)];

static int there_and_back(struct rig *rig __always_unused)
{
	const int err = client_write(&scene.client, FREE_RAM, data, LEN);

	if (err)
		return err;
	return client_read(&scene.client, FREE_RAM, copy, LEN);
}

/* Clear RAM is borrowed quickly, so more of the cuts meet the helper itself. */
static void set_stage(unsigned int cut)
{
	static const uint8_t zeros[WORKSPACE_START - HELPER_AREA];

	scene_open(&scene, "%s", every_console[cut % 6]);
	if (cut % 5)
		scene_plant(&scene, HELPER_AREA + 64, zeros, sizeof(zeros) - 64);
	fill_random(data, LEN, cut);
	fill_mixed(data, LEN / 2, cut);
}

static uint64_t point_of(unsigned int cut)
{
	static uint64_t totals[2];
	uint64_t *total = &totals[cut % 5 != 0];
	uint32_t seed = cut;

	if (!*total) {
		set_stage(cut);
		assert_done(&scene.rig, there_and_back(NULL));
		*total = sim_get_counters(scene.rig.sim).accesses;
		scene_close(&scene);
	}
	return *total * cut / CUTS + next_random(&seed) % (*total / CUTS);
}

/* Only our own code may have been called, and only commands that we send may have been heard. */
static void check_commands(void)
{
	const struct sim_log_entry *entry;

	for (uint64_t i = 0; (entry = sim_get_command(scene.rig.sim, i)); i++) {
		expect(memchr("\x47\x4c\x52\x53\x54\x57\x58", entry->opcode, 7) ||
			       entry->outcome == SIM_COMMAND_UNKNOWN,
		       "%s: command %02Xh", scene.rig.spec, entry->opcode);
		if (entry->opcode == 0x58 && entry->outcome == SIM_COMMAND_DONE)
			assert_true(entry->args[0] % SIM_RAM_SIZE == HELPER_BASE % SIM_RAM_SIZE ||
				    entry->args[0] % SIM_RAM_SIZE == CHECKER_BASE % SIM_RAM_SIZE);
	}
}

/*
 * Returns whether the cart came back. If it asks for a reset, the helper's RAM is still borrowed.
 */
static bool aftermath(void)
{
	const int err = client_ask(&scene.client, (struct message){ .type = MESSAGE_RESUME });

	expect(!err || err == XPLORER_ERR_NEEDS_RESET, "%s: %s", scene.rig.spec,
	       scene.rig.cart->fault.what);
	if (err)
		scene_adopt(&scene, HELPER_AREA, WORKSPACE_START - HELPER_AREA);
	else
		assert_false(sim_get_state(scene.rig.sim).frozen);

	scene_adopt(&scene, FREE_RAM, LEN);
	scene_check(&scene);
	check_commands();
	scene_close(&scene);
	return !err;
}

static void after_success(int err)
{
	if (err)
		return;
	assert_memory_equal(copy, data, LEN);
	assert_memory_equal(sim_ram(scene.rig.sim) + FREE_RAM % SIM_RAM_SIZE, data, LEN);
}

TEST(after_a_pulled_cable_the_cart_and_the_ram_come_back_or_a_reset_is_asked_for)
{
	unsigned int back = 0;
	uint64_t point;

	for (unsigned int cut = 0; cut < CUTS; cut++) {
		point = point_of(cut);
		set_stage(cut);
		sim_unplug(scene.rig.sim, point);
		if (cut % 4 == 3)
			sim_replug(scene.rig.sim, point + 1 + cut);
		after_success(there_and_back(NULL));
		sim_replug(scene.rig.sim, 0);
		back += aftermath();
	}
	figure("%u of %u transfers by helper recovered from a pulled cable", back, CUTS);
	assert_true(back > CUTS * 9 / 10);
}

TEST(after_a_kill_the_next_daemon_gives_the_ram_back)
{
	unsigned int back = 0;
	uint64_t point;

	for (unsigned int cut = 0; cut < CUTS; cut++) {
		point = point_of(cut);
		set_stage(cut);
		client_vanish(&scene.client);
		rig_keep_journal(&scene.rig);
		client_open(&scene.client, &scene.rig, XPLORER_METHOD_HELPER);

		rig_kill_during(&scene.rig, point, there_and_back);
		client_vanish(&scene.client);
		client_open(&scene.client, &scene.rig, XPLORER_METHOD_HELPER);
		back += aftermath();
	}
	figure("%u of %u transfers by helper recovered from a kill", back, CUTS);
	assert_true(back > CUTS * 9 / 10);
}

TEST(after_a_reset_nothing_is_called_or_given_back)
{
	char fault[40];
	uint64_t calls;
	int err;

	for (unsigned int cut = 0; cut < CUTS; cut += 3) {
		snprintf(fault, sizeof(fault), "reset_access=%lu", (unsigned long)point_of(cut));
		set_stage(cut / 3);
		rig_faults(&scene.rig, fault);
		err = client_write(&scene.client, FREE_RAM, data, LEN);
		if (!err && !sim_get_counters(scene.rig.sim).reboots)
			there_and_back(NULL);

		sim_idle(scene.rig.sim, 6 * NS_PER_S);
		scene_adopt(&scene, RAM, SIM_RAM_SIZE);
		calls = sim_get_counters(scene.rig.sim).calls;
		client_ask(&scene.client, (struct message){ .type = MESSAGE_RESUME });
		assert_int_equal(sim_get_counters(scene.rig.sim).calls, calls);
		aftermath();
	}
}

static void begin_long_read(const char *spec)
{
	scene_open(&scene, "%s", spec);
	fill_random(data, sizeof(data), 1);
	scene_plant(&scene, FREE_RAM, data, sizeof(data));
	client_begin(&scene.client, MESSAGE_READ, FREE_RAM, copy, sizeof(copy));
	while (!scene.client.done)
		assert_int_equal(client_turn(&scene.client), CART_AGAIN);
}

TEST(a_transfer_does_not_go_on_after_a_reset_that_came_between_its_turns)
{
	struct client other;

	for (int other_looks_first = 0; other_looks_first < 2; other_looks_first++) {
		begin_long_read("state=menu");
		client_join(&other, &scene.client, XPLORER_METHOD_AUTO);
		sim_reset(scene.rig.sim);
		sim_idle(scene.rig.sim, 6 * NS_PER_S);
		scene_adopt(&scene, RAM, SIM_RAM_SIZE);

		if (other_looks_first)
			scene_read(&scene, &other, HELPER_AREA, 64);
		assert_int_equal(client_finish(&scene.client), XPLORER_ERR_TIMEOUT);
		assert_contains(scene.rig.cart->fault.what, "was reset");
		scene_check(&scene);
		scene_read(&scene, &scene.client, FREE_RAM, KIB(8));
		client_close(&other);
		scene_close(&scene);
	}
}

TEST(a_silent_pc_gets_the_firmware_back_and_the_transfer_can_go_on)
{
	begin_long_read("state=game");
	assert_true(sim_get_state(scene.rig.sim).in_routine);
	sim_idle(scene.rig.sim, 200 * NS_PER_MS);
	assert_false(sim_get_state(scene.rig.sim).in_routine);

	assert_done(&scene.rig, client_finish(&scene.client));
	assert_memory_equal(copy, data, sizeof(data));
	assert_int_equal(sim_get_counters(scene.rig.sim).stray_bytes, 0);
	assert_int_equal(sim_get_counters(scene.rig.sim).unknown, 0);
	scene_check(&scene);
	scene_close(&scene);
}

TEST(a_cancel_in_any_turn_leaves_the_game_running_with_all_its_ram)
{
	int ret = XPLORER_ERR_CANCELLED;

	for (int turns = 0; ret == XPLORER_ERR_CANCELLED; turns++) {
		scene_open(&scene, "state=game");
		client_begin(&scene.client, MESSAGE_READ, RAM, copy, KIB(16));
		ret = CART_AGAIN;
		for (int turn = 0; ret == CART_AGAIN; turn++) {
			if (turn == turns)
				client_cancel(&scene.client);
			ret = client_turn(&scene.client);
		}
		assert_true(rig_game_runs(&scene.rig));
		scene_check(&scene);
		scene_close(&scene);
	}
	assert_int_equal(ret, 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			after_a_pulled_cable_the_cart_and_the_ram_come_back_or_a_reset_is_asked_for),
		cmocka_unit_test(after_a_kill_the_next_daemon_gives_the_ram_back),
		cmocka_unit_test(after_a_reset_nothing_is_called_or_given_back),
		cmocka_unit_test(
			a_transfer_does_not_go_on_after_a_reset_that_came_between_its_turns),
		cmocka_unit_test(a_silent_pc_gets_the_firmware_back_and_the_transfer_can_go_on),
		cmocka_unit_test(a_cancel_in_any_turn_leaves_the_game_running_with_all_its_ram),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
