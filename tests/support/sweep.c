// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/support/sweep.h"

/* The console finishes any of these writes by itself in this time, and boots in that. */
#define FINISH_NS (500 * NS_PER_MS)
#define BOOT_NS	  (8 * NS_PER_S)

#define MAX_QUESTIONS 20
#define MAX_TESTS     60

struct run {
	const struct sweep *sweep;
	const char *how;
	uint64_t point; /* an access, or a seed */
	struct client *client;
	struct rig *rig;
	bool has_owned_stray;
	unsigned int count, states[SWEEP_STATES], resets;
};

#define check(run, condition, text)                                                  \
	expect(condition, "%s, %s at %llu: %s (%s)", (run)->sweep->name, (run)->how, \
	       (unsigned long long)(run)->point, text, (run)->rig->cart->fault.what)

static unsigned int sample(unsigned int few, unsigned int all)
{
	if (getenv("XPLORER_EXHAUSTIVE"))
		return all;
	return few;
}

static void set_up_client(struct run *run)
{
	run->client->method = run->sweep->method;
	run->client->flags = run->sweep->flags;
}

static void open_run(struct run *run, uint32_t seed)
{
	char keys[160];

	snprintf(keys, sizeof(keys), "%s,seed=%u", run->sweep->spec, seed);
	run->client = run->sweep->open(run->sweep, keys);
	run->rig = run->client->rig;
	set_up_client(run);
}

static void close_run(struct run *run)
{
	client_vanish(run->client);
	rig_close(run->rig);
}

static int ask(struct run *run, enum message_type type)
{
	return client_ask(run->client, (struct message){ .type = type });
}

/* The next client asks at once, and for as long as it is told to wait. */
static int await_console(struct run *run)
{
	int err = XPLORER_ERR_BUSY;

	while (run->sweep->is_rebooted && ask(run, MESSAGE_REBOOT) == XPLORER_ERR_BUSY)
		sim_idle(run->rig->sim, 20 * NS_PER_MS);

	for (unsigned int i = 0; i < MAX_QUESTIONS && err == XPLORER_ERR_BUSY; i++) {
		err = ask(run, MESSAGE_INFO);
		sim_idle(run->rig->sim, FINISH_NS);
	}
	return err;
}

static void reset_console(struct run *run)
{
	run->resets++;
	sim_reset(run->rig->sim);
	ask(run, MESSAGE_NOTE_RESET);
	if (ask(run, MESSAGE_INFO))
		sim_idle(run->rig->sim, BOOT_NS);
}

/* The last client is gone. @is_done tells whether its write has reported success. */
static void judge(struct run *run, bool is_done)
{
	const struct sweep *sweep = run->sweep;
	enum sweep_state state;
	int err;

	client_open(run->client, run->rig, XPLORER_METHOD_AUTO);
	set_up_client(run);
	err = await_console(run);

	state = sweep->look();
	check(run, state != SWEEP_HARMED || run->has_owned_stray, "other bytes have changed");
	check(run, state != SWEEP_PARTLY || sweep->may_end_partly, "it is half written");
	check(run, state == SWEEP_NEW || !is_done, "success was reported, but it is not new");
	run->states[state]++;
	run->count++;

	if (state == SWEEP_OLD || state == SWEEP_PARTLY) {
		if (err)
			reset_console(run);
		check(run, !sweep->write(run->rig), "the next write fails");
		check(run, sweep->look() == SWEEP_NEW, "the next write leaves it wrong");
	}
	close_run(run);
}

static void report(const struct run *run)
{
	figure("%s, %s %u times: %u old, %u new, %u in part, %u with other bytes; %u resets",
	       run->sweep->name, run->how, run->count, run->states[SWEEP_OLD],
	       run->states[SWEEP_NEW], run->states[SWEEP_PARTLY], run->states[SWEEP_HARMED],
	       run->resets);
}

static void cut_cable(struct run *run)
{
	int err;

	sim_unplug(run->rig->sim, run->point);
	err = run->sweep->write(run->rig);
	client_close(run->client);
	sim_unplug(run->rig->sim, 0);
	sim_replug(run->rig->sim, 0);
	judge(run, !err);
}

static void kill_daemon(struct run *run)
{
	const bool is_killed = rig_kill_during(run->rig, run->point, run->sweep->write);

	client_vanish(run->client);
	judge(run, !is_killed);
}

/* Returns whether the memory was still old. */
static bool disturb_at(struct run *run, void (*disturb)(struct run *run), uint64_t point)
{
	const unsigned int old = run->states[SWEEP_OLD];

	run->point = point;
	open_run(run, 1);
	disturb(run);
	return run->states[SWEEP_OLD] != old;
}

/* The points are spread over all @total accesses, and then close in on the one that decides. */
static void disturb_all_along(struct run *run, void (*disturb)(struct run *run), uint64_t total)
{
	const unsigned int spread = sample(3, 60), halvings = sample(2, 30);
	uint64_t low = 0, high = total;
	uint32_t seed = 1;

	for (unsigned int i = 0; i < spread; i++) {
		const uint64_t point =
			1 + total * i / spread + next_random(&seed) % (total / spread);

		if (disturb_at(run, disturb, point))
			low = point;
		else
			high = MIN(high, point);
	}
	disturb_at(run, disturb, total - 1);

	for (unsigned int i = 0; i < halvings && low + 1 < high; i++) {
		const uint64_t middle = (low + high) / 2;

		if (disturb_at(run, disturb, middle))
			low = middle;
		else
			high = middle;
	}

	report(run);
	assert_in_range(run->states[SWEEP_OLD], 1, run->count - 1);
}

static void sweep_cuts(void **state)
{
	const struct sweep *sweep = *state;
	struct run run = { .sweep = sweep, .how = "cable cut" };
	uint64_t before, total;

	open_run(&run, 1);
	before = sim_get_counters(run.rig->sim).accesses;
	assert_done(run.rig, sweep->write(run.rig));
	total = sim_get_counters(run.rig->sim).accesses - before;
	close_run(&run);

	disturb_all_along(&run, cut_cable, total);
}

static void sweep_kills(void **state)
{
	const struct sweep *sweep = *state;
	struct run run = { .sweep = sweep, .how = "daemon killed" };
	uint64_t total;

	open_run(&run, 1);
	total = rig_count_kill_points(run.rig, sweep->write);
	close_run(&run);

	disturb_all_along(&run, kill_daemon, total);
}

static void sweep_noise(void **state)
{
	const struct sweep *sweep = *state;
	struct run run = { .sweep = sweep, .how = "noise" };
	uint64_t damaged = 0;
	int err;

	for (run.point = 1; run.point <= sample(2, 60); run.point++) {
		open_run(&run, run.point);
		rig_faults(run.rig, sweep->noise);
		err = sweep->write(run.rig);
		check(&run, !err || !sweep->outlasts_noise, "the write fails");
		run.has_owned_stray = err && sweep->stray_words &&
				      strstr(run.rig->cart->fault.what, sweep->stray_words);
		client_close(run.client);
		damaged += sim_get_counters(run.rig->sim).damaged_bytes;
		rig_faults(run.rig, "noise=0,noise_all=0");
		judge(&run, !err);
	}

	report(&run);
	assert_int_not_equal(damaged, 0);
}

int sweep_all(const struct sweep *sweeps, size_t count, const struct CMUnitTest *others,
	      size_t other_count)
{
	static const struct CMUnitTest ways[] = {
		{ .name = "a cut cable", .test_func = sweep_cuts },
		{ .name = "a killed daemon", .test_func = sweep_kills },
		{ .name = "noise", .test_func = sweep_noise },
	};
	static struct CMUnitTest tests[MAX_TESTS];
	static char names[MAX_TESTS][80];
	const size_t total = count * ARRAY_SIZE(ways);

	expect(total + other_count <= MAX_TESTS, "too many sweeps");
	for (size_t i = 0; i < total; i++) {
		const struct sweep *sweep = &sweeps[i / ARRAY_SIZE(ways)];

		tests[i] = ways[i % ARRAY_SIZE(ways)];
		snprintf(names[i], sizeof(names[i]), "%s, with %s", sweep->name, tests[i].name);
		tests[i].name = names[i];
		tests[i].initial_state = (void *)sweep;
	}
	for (size_t i = 0; i < other_count; i++)
		tests[total + i] = others[i];
	return _cmocka_run_group_tests("sweeps", tests, total + other_count, NULL, NULL);
}

enum sweep_state sweep_compare(const uint8_t *now, const uint8_t *old, const uint8_t *new,
			       size_t len, size_t offset, size_t count)
{
	const size_t end = offset + count;

	if (!memcmp(now, new, len))
		return SWEEP_NEW;
	if (!memcmp(now, old, len))
		return SWEEP_OLD;
	if (!memcmp(now, old, offset) && !memcmp(now + end, old + end, len - end))
		return SWEEP_PARTLY;
	return SWEEP_HARMED;
}
