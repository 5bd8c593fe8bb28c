// SPDX-License-Identifier: GPL-2.0-or-later
/* A game gets its free threads back, wherever the monitor's coming or going is cut short. */
#include "tests/support/turns.h"

#include "daemon/debug/inside.h"

#include <inttypes.h>
#include <unistd.h>

#define THREADS_SIZE_AT (BIOS_THREADS + 4)
#define THREADS_SIZE	(30 * BIOS_THREAD_SIZE)

/* They are spread evenly over the visit. */
#define CUTS		24
#define EXHAUSTIVE_CUTS 1000

/* More than it takes to find the monitor, take it out and thaw the game. */
#define TICKS 12

static struct rig rig;
static struct client client;

/* The blocks behind the first, in which the kernel saves the game at each interrupt. */
static uint8_t free_threads[THREADS_SIZE - BIOS_THREAD_SIZE];
static uint32_t free_threads_at;

static void start_daemon(void)
{
	client_open_with_journal(&client, &rig, XPLORER_METHOD_AUTO, rig.journal);
}

static void start_game(const char *spec)
{
	const uint32_t size = htole32(THREADS_SIZE);

	rig_open(&rig, "%s,state=game", spec);
	rig_keep_journal(&rig);

	fill_random(free_threads, sizeof(free_threads), 1);
	for (uint32_t at = 0; at < sizeof(free_threads); at += BIOS_THREAD_SIZE)
		message_put32(free_threads + at, THREAD_FREE);
	free_threads_at = sim_read_word(rig.sim, BIOS_THREADS) + BIOS_THREAD_SIZE;
	assert_done(&rig, rig_write(&rig, free_threads_at, free_threads, sizeof(free_threads)));
	assert_done(&rig, rig_write(&rig, THREADS_SIZE_AT, &size, sizeof(size)));
	start_daemon();
}

static void end_game(void)
{
	char path[sizeof(rig.journal) + sizeof(".threads")];

	client_close(&client);
	snprintf(path, sizeof(path), "%s.threads", rig.journal);
	unlink(path);
	rig_close(&rig);
}

/* The monitor comes, and goes again. */
static int visit(struct rig *unused __always_unused)
{
	return client_ask(&client, (struct message){ .type = MESSAGE_SNAPSHOT });
}

/* What a daemon does by itself, with no request. */
static void leave_alone(void)
{
	struct worker *worker = client.session->worker;

	for (int i = 0; i < TICKS; i++) {
		worker->thaw_due_ns = AT_ONCE;
		debug_feature.tick(worker, NEVER);
		holds_thaw_if_free(worker);
		port_idle(rig.port, 20 * NS_PER_MS);
	}
}

static void assert_unharmed(uint64_t cut)
{
	const uint32_t size = sim_read_word(rig.sim, THREADS_SIZE_AT);
	const uint8_t *const blocks = sim_ram(rig.sim) + psx_physical(free_threads_at);

	expect(size == THREADS_SIZE, "%s, cut at %" PRIu64 ": the table has %Xh bytes", rig.spec,
	       cut, size);
	expect(!memcmp(blocks, free_threads, sizeof(free_threads)),
	       "%s, cut at %" PRIu64 ": the free threads have changed", rig.spec, cut);
	expect(rig_game_runs(&rig), "%s, cut at %" PRIu64 ": the game stands", rig.spec, cut);
}

static uint64_t count_accesses(const char *spec)
{
	uint64_t accesses;

	start_game(spec);
	accesses = sim_get_counters(rig.sim).accesses;
	assert_done(&rig, visit(&rig));
	accesses = sim_get_counters(rig.sim).accesses - accesses;
	assert_unharmed(0);
	end_game();
	return accesses;
}

static void sweep(const char *spec, void (*cut_short)(uint64_t cut))
{
	const uint64_t accesses = count_accesses(spec);
	unsigned int cuts = CUTS, resets = 0;

	if (getenv("XPLORER_EXHAUSTIVE"))
		cuts = EXHAUSTIVE_CUTS;

	for (unsigned int i = 0; i < cuts; i++) {
		const uint64_t cut = accesses * (2 * i + 1) / (2 * cuts);

		start_game(spec);
		cut_short(cut);
		leave_alone();

		/* Nothing leads the firmware out of a command whose header was cut. */
		if (rig_info(&rig) == XPLORER_ERR_NEEDS_RESET)
			resets++;
		else
			assert_unharmed(cut);
		end_game();
	}
	figure("%s: %u of %u cuts need a reset", spec, resets, cuts);
	assert_true(resets <= cuts / 10);
}

static void kill_daemon(uint64_t cut)
{
	assert_true(rig_kill_during(&rig, cut, visit));
	client_vanish(&client);
	start_daemon();
}

static void pull_cable(uint64_t cut)
{
	char fault[40];

	snprintf(fault, sizeof(fault), "unplug_access=%" PRIu64, cut);
	rig_faults(&rig, fault);
	visit(&rig);
	rig_faults(&rig, "cable=on");
}

TEST(the_next_daemon_gives_back_what_a_killed_one_has_withheld)
{
	sweep("fw=4.52", kill_daemon);
	sweep("fw=1.091", kill_daemon);
}

TEST(the_threads_come_back_with_the_cable)
{
	sweep("fw=4.52", pull_cable);
	sweep("fw=1.091", pull_cable);
}

static const struct cart_ops *driver;

static int lose_call(struct cart *cart __always_unused, uint32_t address __always_unused)
{
	return 0;
}

/* Under Caetla a call is made by the game's next interrupt, which may be long in coming. */
TEST(a_call_that_comes_too_late_finds_nothing_to_start)
{
	struct cart_ops deaf;

	start_game("fw=4.52");
	driver = rig.cart->ops;
	deaf = *driver;
	deaf.call = lose_call;
	rig.cart->ops = &deaf;
	assert_int_equal(visit(&rig), XPLORER_ERR_NO_MONITOR);
	rig.cart->ops = driver;
	leave_alone();
	assert_unharmed(0);

	assert_done(&rig, driver->call(rig.cart, MONITOR_ATTACH));
	assert_unharmed(0);
	assert_int_not_equal(sim_read_word(rig.sim, MONITOR_SIGN), MONITOR_EXIT);
	end_game();
}

TEST(the_kernel_after_a_reset_gets_no_threads_of_the_last_game)
{
	const uint64_t accesses = count_accesses("fw=4.52");
	uint32_t size;

	start_game("fw=4.52");
	kill_daemon(accesses / 4);
	assert_true(sim_read_word(rig.sim, THREADS_SIZE_AT) < THREADS_SIZE);

	rig_faults(&rig, "reset_us=1");
	port_idle(rig.port, 5 * NS_PER_S);
	size = sim_read_word(rig.sim, THREADS_SIZE_AT);
	assert_done(&rig, client_ask(&client, (struct message){ .type = MESSAGE_NOTE_RESET }));
	leave_alone();
	assert_int_equal(sim_read_word(rig.sim, THREADS_SIZE_AT), size);
	assert_false(features_want_frozen(client.session->worker));
	end_game();
}

/* Only the monitor can make room for events, since the threads must move for that. */
TEST(a_monitor_that_withholds_events_stays_until_the_game_opens_one)
{
	static const uint32_t set_conf[] = {
		0x24040096, /* li a0, 150 */
		0x24050004, /* li a1, 4 */
		0x3c068020, /* lui a2, 0x8020 */
		0x08000028, /* j 0xa0 */
		0x2409009c, /*  li t1, 0x9c */
	};

	start_game("fw=4.52");
	assert_done(&rig, rig_write(&rig, FREE_RAM, set_conf, sizeof(set_conf)));
	assert_done(&rig, install_monitor(client.session));
	assert_done(&rig, rig.cart->ops->call(rig.cart, FREE_RAM));
	leave_alone();
	assert_true(sim_read_word(rig.sim, BIOS_EVENTS + 4) < 150 * BIOS_EVENT_SIZE);
	assert_int_equal(sim_read_word(rig.sim, MONITOR_SIGN), MONITOR_EXIT);
	end_game();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_next_daemon_gives_back_what_a_killed_one_has_withheld),
		cmocka_unit_test(the_threads_come_back_with_the_cable),
		cmocka_unit_test(a_call_that_comes_too_late_finds_nothing_to_start),
		cmocka_unit_test(the_kernel_after_a_reset_gets_no_threads_of_the_last_game),
		cmocka_unit_test(a_monitor_that_withholds_events_stays_until_the_game_opens_one),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
