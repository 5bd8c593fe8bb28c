// SPDX-License-Identifier: GPL-2.0-or-later
/* A write loses its cable, its client or its daemon, at points spread over all of its time. */
#include "tests/flash/site.h"

#include "daemon/core/session.h"
#include "daemon/port/sim.h"

#define CUTS   200
#define MAX_MS 1000

/* One of each family whose erase is short, so that the cuts spread over every phase. */
static const char *const carts[] = {
	"chip=SST29EE010,fw=4.52",
	"chip=W29C020,fw=1.091,state=game",
	"chip=SST28SF040,fw=2.005",
};

static struct site site;

/* The port accesses that each cart's undisturbed write had made by each millisecond. */
static struct timeline {
	uint64_t accesses[MAX_MS];
	unsigned int ms;
} timelines[ARRAY_SIZE(carts)], *recording;

static uint64_t client_dies_at;

static uint8_t spy_on_status(struct wire *w)
{
	const uint64_t accesses = sim_get_counters(site.rig.sim).accesses;

	while (recording && recording->ms <= sim_now_ns(site.rig.sim) / NS_PER_MS) {
		expect(recording->ms < MAX_MS, "the write takes too long");
		recording->accesses[recording->ms++] = accesses;
	}
	if (client_dies_at && accesses >= client_dies_at)
		client_cancel(&site.client);
	return sim_ops.pins.read_status(w);
}

static void set_stage(unsigned int cut)
{
	site_open(&site, "%s", carts[cut % ARRAY_SIZE(carts)]);
	site_plant_update(&site, KIB(2), 256);
}

static int write_new(struct rig *rig __always_unused)
{
	return site_write(&site, site.new);
}

static int write_with_spy(void)
{
	static struct wire_pins spy;
	int err;

	spy = sim_ops.pins;
	spy.read_status = spy_on_status;
	site.rig.port->wire.pins = &spy;
	err = write_new(NULL);
	site.rig.port->wire.pins = &sim_ops.pins;
	return err;
}

static uint64_t point_of(unsigned int cut, uint32_t seed)
{
	struct timeline *line = &timelines[cut % ARRAY_SIZE(carts)];
	unsigned int ms;

	if (!line->ms) {
		recording = line;
		set_stage(cut);
		assert_done(&site.rig, write_with_spy());
		site_close(&site);
		recording = NULL;
	}
	seed += cut;
	ms = (cut * (line->ms - 1) + next_random(&seed) % (line->ms - 1)) / CUTS;
	return 1 + line->accesses[ms] +
	       next_random(&seed) % (line->accesses[ms + 1] - line->accesses[ms] + 1);
}

struct tally {
	unsigned int old, new, busy;
};

/* The next client does the worst that it can, at once and for as long as it is turned away. */
static void aftermath(struct tally *tally, unsigned int cut)
{
	bool busy = false;
	int err;

	site_new_client(&site);
	while ((err = site_ask(&site, MESSAGE_REBOOT)) == XPLORER_ERR_BUSY)
		busy = true;
	expect(!err || err == XPLORER_ERR_NEEDS_RESET, "cut %u: %s", cut,
	       site.rig.cart->fault.what);
	expect(!err || !site_writes(&site), "cut %u: asks for a reset after a write", cut);

	sim_idle(site.rig.sim, 20 * NS_PER_MS);
	expect(sim_get_flash_state(site.rig.sim).reads_data, "cut %u: the chip is left busy", cut);
	if (site_holds(&site, site.new)) {
		tally->new ++;
	} else {
		expect(site_holds(&site, site.old) && !site_writes(&site),
		       "cut %u: %s: the flash is a mixture", cut, site.rig.spec);
		tally->old++;
	}
	tally->busy += busy;
	site_close(&site);
}

static void judge(const struct tally *tally, const char *what)
{
	figure("%s at %d points: the flash ended old %u times and new %u times", what, CUTS,
	       tally->old, tally->new);
	assert_true(tally->old > CUTS / 10 && tally->new > CUTS / 10);
}

TEST(after_a_cut_cable_the_flash_is_wholly_old_or_wholly_new)
{
	struct tally tally = { 0 };

	for (unsigned int cut = 0; cut < CUTS; cut++) {
		const uint64_t point = point_of(cut, 1000);

		set_stage(cut);
		sim_unplug(site.rig.sim, point);
		if (!write_new(NULL))
			assert_true(site_holds(&site, site.new));
		client_close(&site.client);
		sim_unplug(site.rig.sim, 0);
		sim_replug(site.rig.sim, 0);
		aftermath(&tally, cut);
	}
	judge(&tally, "cable cut");
}

TEST(after_a_killed_client_the_flash_is_wholly_old_or_wholly_new)
{
	struct tally tally = { 0 };

	for (unsigned int cut = 0; cut < CUTS; cut++) {
		const uint64_t point = point_of(cut, 2000);

		set_stage(cut);
		client_dies_at = point;
		write_with_spy();
		client_dies_at = 0;
		client_close(&site.client);
		aftermath(&tally, cut);
	}
	judge(&tally, "client killed");
	assert_true(tally.busy > 0);
}

TEST(after_a_killed_daemon_the_flash_is_wholly_old_or_wholly_new)
{
	struct tally tally = { 0 };

	for (unsigned int cut = 0; cut < CUTS; cut++) {
		const uint64_t point = point_of(cut, 3000);

		set_stage(cut);
		rig_kill_during(&site.rig, point, write_new);
		client_vanish(&site.client);
		aftermath(&tally, cut);
	}
	judge(&tally, "daemon killed");
	assert_true(tally.busy > 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(after_a_cut_cable_the_flash_is_wholly_old_or_wholly_new),
		cmocka_unit_test(after_a_killed_client_the_flash_is_wholly_old_or_wholly_new),
		cmocka_unit_test(after_a_killed_daemon_the_flash_is_wholly_old_or_wholly_new),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
