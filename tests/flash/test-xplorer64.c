// SPDX-License-Identifier: GPL-2.0-or-later
/* Writing an Xplorer64, whose firmware burns. tests/real/xplorer64.bats runs that firmware. */
#include "tests/flash/site.h"

#include "daemon/core/session.h"
#include "daemon/port/sim.h"

#define SIGNATURE "(C) 1997/9 FCD Release "

/* Port accesses to either side of the one that makes the firmware burn. */
#define NEAR 6

static struct site site;

static unsigned int sample(unsigned int quick, unsigned int exhaustive)
{
	if (getenv("XPLORER_EXHAUSTIVE"))
		return exhaustive;
	return quick;
}

/* The update lies in the first 8 KB, so that its upload is short. */
static void set_stage(const char *keys)
{
	site_open(&site, "cart=xplorer64%s", keys);
	memset(site.old, 0, FLASH_HEADER_SIZE);
	memcpy(site.old, SIGNATURE, sizeof(SIGNATURE));
	memcpy(site.new, site.old, FLASH_HEADER_SIZE);
	sim_write_flash(site.rig.sim, 0, site.old, site.size);
	site_plant(&site, 0x1000, 8, 2, 3);
	site.new[0x1000] = ~site.old[0x1000];
}

static int write_new(struct rig *rig __always_unused)
{
	return site_write(&site, site.new);
}

static uint64_t burns(void)
{
	return sim_get_counters(site.rig.sim).burn_attempts;
}

TEST(a_write_changes_only_the_pages_that_differ_and_reads_back)
{
	static uint8_t seen[FLASH_MAX_SIZE];

	set_stage("");
	site_plant(&site, site.size - 2, 2, 0, 4);
	assert_done(&site.rig, write_new(NULL));
	assert_true(site_holds(&site, site.new));
	assert_int_equal(burns(), 1);
	assert_in_range(site_writes(&site), 4, 2 * (4 + 1));

	assert_done(&site.rig, site_read(&site, seen));
	assert_memory_equal(seen, site.new, site.size);
	site_close(&site);
}

TEST(chips_that_the_firmware_cannot_write_or_has_not_are_refused_untouched)
{
	static const char *const cases[][2] = {
		{ ",chip=AM29F010", "cannot write this kind" },
		{ ",chip=AT29LV010A", "cannot write this kind" },
		{ ",chip=W29EE01x", "gives no ID" },
		{ ",chip=SST29LE010+AT29C010A", "chips differ" },
		{ ",chip=AT29C010A", "only against an SST29LE010" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		set_stage(cases[i][0]);
		assert_int_equal(write_new(NULL), XPLORER_ERR_UNSUPPORTED);
		assert_contains(site.rig.cart->fault.what, cases[i][1]);
		assert_true(sim_get_flash_state(site.rig.sim).reads_data);
		assert_int_equal(burns() + site_writes(&site), 0);
		site_close(&site);
	}
}

TEST(chips_that_are_busy_in_id_mode_are_kept_from_the_firmware_and_written_by_force)
{
	static const char *const keys[] = { ",id_mode=strict", ",id_mode=strict,protect=off" };

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		set_stage(keys[i]);
		assert_int_equal(write_new(NULL), XPLORER_ERR_UNSUPPORTED);
		assert_contains(site.rig.cart->fault.next, "--force");
		assert_true(sim_get_flash_state(site.rig.sim).reads_data);
		assert_int_equal(site_writes(&site), 0);

		site.client.flags = XPLORER_FLASH_FORCE;
		assert_done(&site.rig, write_new(NULL));
		assert_true(site_holds(&site, site.new));
		assert_int_equal(burns(), 0);
		assert_done(&site.rig, rig_info(&site.rig));
		site_close(&site);
	}
}

TEST(a_cell_that_fails_once_gets_a_second_burn)
{
	set_stage(",worn=0x1000,worn_tries=1");
	assert_done(&site.rig, write_new(NULL));
	assert_true(site_holds(&site, site.new));
	assert_int_equal(burns(), 2);
	site_close(&site);
}

TEST(after_a_failed_burn_even_the_next_daemon_takes_nothing_but_another_write)
{
	uint8_t byte;

	set_stage(",worn=0x1000");
	assert_int_equal(write_new(NULL), XPLORER_ERR_FLASH_FAILED);
	assert_contains(site.rig.cart->fault.next, "Do not reset");

	client_vanish(&site.client);
	assert_true(rig_kill_during(&site.rig, 1, rig_info));
	site_new_client(&site);
	assert_int_equal(client_read(&site.client, 0x80000000, &byte, 1),
			 XPLORER_ERR_FLASH_UNFINISHED);

	assert_done(&site.rig, site_write(&site, site.old));
	assert_true(site_holds(&site, site.old));
	assert_int_equal(rig_info(&site.rig), XPLORER_ERR_NEEDS_RESET);
	sim_reset(site.rig.sim);
	sim_idle(site.rig.sim, 2 * NS_PER_S);
	assert_done(&site.rig, rig_info(&site.rig));
	site_close(&site);
}

/* Within the image, the first A4h arrives as A5h and the first A7h as A6h. */
static void damage_in_secret(struct wire *w, uint8_t value)
{
	static bool raised, lowered;

	if (burns() && value == 0xa4 && !raised) {
		raised = true;
		value++;
	} else if (burns() && value == 0xa7 && !lowered) {
		lowered = true;
		value--;
	}
	sim_ops.pins.write_data(w, value);
}

TEST(errors_that_cancel_in_the_sum_are_mended_without_another_burn)
{
	static struct wire_pins spy;

	set_stage("");
	site.new[0x1800] = 0xa4;
	site.new[0x1801] = 0xa7;
	spy = sim_ops.pins;
	spy.write_data = damage_in_secret;
	site.rig.port->wire.pins = &spy;
	assert_done(&site.rig, write_new(NULL));
	site.rig.port->wire.pins = &sim_ops.pins;

	assert_true(site_holds(&site, site.new));
	assert_int_equal(burns(), 1);
	assert_true(sim_get_flash_state(site.rig.sim).is_protected);
	site_close(&site);
}

struct tally {
	unsigned int old, new;
};

/* The next client asks until it is no longer told to wait. Returns whether the flash is new. */
static bool aftermath(struct tally *tally, uint64_t point)
{
	int err = XPLORER_ERR_BUSY;
	bool is_new;

	for (int i = 0; i < 10 && err == XPLORER_ERR_BUSY; i++)
		err = rig_info(&site.rig);

	is_new = site_holds(&site, site.new);
	expect(is_new || (site_holds(&site, site.old) && !site_writes(&site)),
	       "%s at %u: the flash is a mixture", site.rig.spec, (unsigned int)point);
	expect(sim_get_flash_state(site.rig.sim).reads_data, "at %u: the chips are left busy",
	       (unsigned int)point);
	tally->new += is_new;
	tally->old += !is_new;
	site_close(&site);
	return is_new;
}

static bool cut_cable(struct tally *tally, uint64_t point)
{
	set_stage("");
	sim_unplug(site.rig.sim, point);
	if (!write_new(NULL))
		assert_true(site_holds(&site, site.new));
	sim_replug(site.rig.sim, 0);
	return aftermath(tally, point);
}

static bool kill_daemon(struct tally *tally, uint64_t point)
{
	set_stage("");
	rig_kill_during(&site.rig, point, write_new);
	client_vanish(&site.client);
	site_new_client(&site);
	return aftermath(tally, point);
}

/* Cuts all over the write, and at each access around the one that decides. */
static void sweep(bool (*cut)(struct tally *tally, uint64_t point), const char *what)
{
	const unsigned int spread = sample(6, 200), near = sample(NEAR, 10 * NEAR);
	struct tally tally = { 0 };
	uint64_t total, low = 1, high;

	set_stage("");
	assert_done(&site.rig, write_new(NULL));
	total = sim_get_counters(site.rig.sim).accesses;
	site_close(&site);

	for (unsigned int i = 0; i < spread; i++)
		cut(&tally, 1 + total * i / spread);

	for (high = total; high - low > 1;) {
		const uint64_t middle = (low + high) / 2;

		if (cut(&tally, middle))
			high = middle;
		else
			low = middle;
	}
	for (uint64_t point = high - near; point < high + near; point++)
		cut(&tally, point);

	figure("%s at %u points: the flash ended old %u times and new %u times", what,
	       tally.old + tally.new, tally.old, tally.new);
	assert_true(tally.old > NEAR && tally.new > NEAR);
}

TEST(after_a_cut_cable_the_flash_is_wholly_old_or_wholly_new)
{
	sweep(cut_cable, "an Xplorer64's cable cut");
}

TEST(after_a_killed_daemon_the_flash_is_wholly_old_or_wholly_new)
{
	sweep(kill_daemon, "its daemon killed");
}

static void cancel_in_the_upload(struct wire *w, uint8_t value)
{
	if (burns())
		client_cancel(&site.client);
	sim_ops.pins.write_data(w, value);
}

TEST(a_write_that_is_cancelled_in_its_upload_burns_nothing)
{
	static struct wire_pins spy;

	set_stage("");
	spy = sim_ops.pins;
	spy.write_data = cancel_in_the_upload;
	site.rig.port->wire.pins = &spy;
	assert_int_equal(write_new(NULL), XPLORER_ERR_CANCELLED);
	site.rig.port->wire.pins = &sim_ops.pins;

	assert_int_equal(rig_info(&site.rig), XPLORER_ERR_NO_CONSOLE);
	assert_contains(site.rig.cart->fault.next, "Reset the console");
	assert_int_equal(site_writes(&site), 0);
	site_close(&site);
}

TEST(on_a_noisy_cable_the_flash_is_wholly_old_or_wholly_new)
{
	struct tally tally = { 0 };
	char keys[60];

	for (unsigned int seed = 1; seed <= sample(12, 300); seed++) {
		snprintf(keys, sizeof(keys), ",noise_all=0.0001,seed=%u", seed);
		set_stage(keys);
		if (!write_new(NULL))
			assert_true(site_holds(&site, site.new));
		aftermath(&tally, 0);
	}
	figure("at 1 error in 10,000 bytes an Xplorer64's flash ended old %u times and new %u times",
	       tally.old, tally.new);
	assert_true(tally.old && tally.new);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_write_changes_only_the_pages_that_differ_and_reads_back),
		cmocka_unit_test(
			chips_that_the_firmware_cannot_write_or_has_not_are_refused_untouched),
		cmocka_unit_test(
			chips_that_are_busy_in_id_mode_are_kept_from_the_firmware_and_written_by_force),
		cmocka_unit_test(a_cell_that_fails_once_gets_a_second_burn),
		cmocka_unit_test(
			after_a_failed_burn_even_the_next_daemon_takes_nothing_but_another_write),
		cmocka_unit_test(errors_that_cancel_in_the_sum_are_mended_without_another_burn),
		cmocka_unit_test(after_a_cut_cable_the_flash_is_wholly_old_or_wholly_new),
		cmocka_unit_test(after_a_killed_daemon_the_flash_is_wholly_old_or_wholly_new),
		cmocka_unit_test(a_write_that_is_cancelled_in_its_upload_burns_nothing),
		cmocka_unit_test(on_a_noisy_cable_the_flash_is_wholly_old_or_wholly_new),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
