// SPDX-License-Identifier: GPL-2.0-or-later
/* Every command, cut at every port access: that is at every byte, and every half handshake. */
#include "tests/support/rig.h"

#include "console/layout.h"

#include <sys/mman.h>
#include <unistd.h>

#define RANGE	  (FREE_RAM + 0x1234)
#define ROUTINE	  (FREE_RAM + 0x8000)
#define RUN_SIZE  40
#define RAM(addr) ((addr) % SIM_RAM_SIZE)

/* To an idle cart this is a call and a flash command. */
static const uint8_t bait[] = { 0x57, 0x58, 0x80, 0x03, 0x00, 0x00, 0x00, 0x00,
				0x00, 0x01, 0x57, 0x55, 0x57, 0x42, 0x57, 0x57 };

static const uint32_t return_code[] = { 0x03e00008, 0 };	   /* jr ra */
static const uint32_t spin_code[RUN_SIZE / 4] = { 0x1000ffff, 0 }; /* b . */

static int do_state(struct rig *rig)
{
	enum xplorer_state state;

	return rig->cart->ops->get_state(rig->cart, &state);
}

static int read_by(struct rig *rig, uint32_t flags)
{
	uint8_t buf[6];

	return rig_read(rig, RANGE, buf, sizeof(buf), flags);
}

static int do_read(struct rig *rig)
{
	return read_by(rig, XPLORER_READ_RX);
}

static int do_read_fast(struct rig *rig)
{
	return read_by(rig, 0);
}

static int do_read_faster(struct rig *rig)
{
	return read_by(rig, XPLORER_READ_RX_FASTER);
}

static int do_write(struct rig *rig)
{
	return rig_write(rig, RANGE, bait, sizeof(bait));
}

static int do_call(struct rig *rig)
{
	return rig->cart->ops->call(rig->cart, ROUTINE);
}

static int do_freeze(struct rig *rig)
{
	return rig->cart->ops->freeze(rig->cart, true);
}

static int do_resume(struct rig *rig)
{
	return rig->cart->ops->freeze(rig->cart, false);
}

static int do_reboot(struct rig *rig)
{
	return rig->cart->ops->reboot(rig->cart);
}

static int do_breakpoint(struct rig *rig)
{
	static const uint8_t off[12] = { 0x80, 0x03 };

	return rig->cart->ops->command(rig->cart, "set-breakpoint", off, sizeof(off), NULL,
				       &(size_t){ 0 });
}

static int do_run(struct rig *rig)
{
	/* tests/helper/ cuts the runs that go by helper. */
	rig->cart->method = XPLORER_METHOD_STOCK;
	return rig_run(rig, RANGE, spin_code, sizeof(spin_code), 0);
}

static const struct command {
	const char *name;
	int (*work)(struct rig *rig);
	uint32_t written; /* bytes from RANGE */
	bool calls, reboots, menu_only;
	unsigned int stride;
} commands[] = {
	{ "state", do_state, .stride = 1 },
	{ "read", do_read, .stride = 1 },
	{ "read-fast", do_read_fast, .stride = 1 },
	{ "read-faster", do_read_faster, .menu_only = true, .stride = 1 },
	{ "write", do_write, .written = sizeof(bait), .stride = 1 },
	{ "call", do_call, .calls = true, .stride = 1 },
	{ "freeze", do_freeze, .stride = 1 },
	{ "resume", do_resume, .stride = 1 },
	{ "reboot", do_reboot, .reboots = true, .menu_only = true, .stride = 1 },
	{ "set-breakpoint", do_breakpoint, .stride = 1 },
	/* Its commands are the ones above, and then some ten thousand accesses of data. */
	{ "run", do_run, .written = RUN_SIZE, .calls = true, .reboots = true, .stride = 197 },
};

static const struct setting {
	const char *spec;
	bool frozen;
} settings[] = {
	{ "fw=1.091,state=game", true },
	{ "fw=2.005,state=menu", true },
	{ "fw=4.52,state=game", false },
};

enum cut {
	PULL,
	GLITCH,
	KILL,
	RESET
};

struct tally {
	unsigned int cuts, recovered;
};

static uint8_t before[SIM_RAM_SIZE];

/* Most of @before stays untouched, and so one page of zeros, which is quick to compare with. */
static void note_ram(const uint8_t *ram)
{
	for (size_t at = 0; at < SIM_RAM_SIZE; at += KIB(4))
		if (memcmp(before + at, ram + at, KIB(4)) != 0)
			memcpy(before + at, ram + at, KIB(4));
}

static void prepare(struct rig *rig, const struct setting *setting, const struct command *command,
		    enum cut cut)
{
	const uint8_t *ram;

	rig_open(rig, "%s", setting->spec);

	/* All of RAM gets compared, and faulting it in page by page would take most of the time. */
	ram = sim_ram(rig->sim);
	madvise((void *)(ram - (uintptr_t)ram % getpagesize()), SIM_RAM_SIZE, MADV_POPULATE_READ);

	if (cut == KILL)
		rig_keep_journal(rig);
	sim_write_ram(rig->sim, RANGE, bait + 1, 8);
	sim_write_ram(rig->sim, ROUTINE, return_code, sizeof(return_code));

	assert_done(rig, rig_info(rig));
	if (setting->frozen)
		assert_done(rig, do_freeze(rig));
	if (command->work == do_read_faster)
		assert_done(rig, do_read_faster(rig));
}

static void check_ram(const struct rig *rig, const struct command *command, bool rebooted,
		      const char *where)
{
	const struct sim_range thread = sim_get_layout(rig->sim).thread;
	const bool runs = command->work == do_run;
	/* By address. After a reboot, kernel, firmware and game set up again. */
	const struct sim_range excused[] = {
		{ 0, rebooted ? 0x60000 : 0 },
		{ WORKSPACE_START, command->calls ? WORKSPACE_END - WORKSPACE_START : 0 },
		/* The kernel's cleanup, and the chains and events that it clears. */
		{ KERNEL_RESET_BASE, runs ? RAM(thread.start) - RAM(KERNEL_RESET_BASE) : 0 },
		thread,
		{ RANGE, command->written },
		{ 0x150000, rebooted ? SIM_RAM_SIZE - 0x150000 : 0 },
		{ sim_get_layout(rig->sim).frame_counter, 4 },
		{ 0 }, /* stands for the end */
	};
	const uint8_t *ram = sim_ram(rig->sim);
	uint32_t at = 0, start, i;

	for (i = 0; i < ARRAY_SIZE(excused); i++) {
		start = i + 1 < ARRAY_SIZE(excused) ? RAM(excused[i].start) : SIM_RAM_SIZE;
		expect(at >= start || !memcmp(before + at, ram + at, start - at),
		       "%s: RAM changed between %06Xh and %06Xh", where, at, start);
		at = MAX(at, start + excused[i].size);
	}
}

/* Returns whether the work was still going on when the cut came. */
static bool make_cut(struct rig *rig, const struct command *command, enum cut cut, uint64_t at)
{
	const uint64_t start = sim_get_counters(rig->sim).accesses;
	char fault[40];

	if (cut == KILL)
		return rig_kill_during(rig, at, command->work);

	snprintf(fault, sizeof(fault), "reset_access=%u", (unsigned int)at + 1);
	if (cut == RESET)
		rig_faults(rig, fault);
	else
		sim_unplug(rig->sim, at);
	if (cut == GLITCH)
		sim_replug(rig->sim, at + 150);

	command->work(rig);
	sim_replug(rig->sim, 0);
	return sim_get_counters(rig->sim).accesses - start > at + (cut == RESET);
}

static void check_aftermath(struct rig *rig, const struct command *command, enum cut cut,
			    const char *where, struct tally *tally)
{
	struct sim_counters then, now;
	int err, again;

	/* A cart that has read the last handshake goes on by itself. */
	sim_idle(rig->sim, (cut == RESET || command->reboots ? 6000 : 20) * NS_PER_MS);
	then = sim_get_counters(rig->sim);

	err = rig_info(rig);
	if (err == XPLORER_ERR_NO_CONSOLE && command->work == do_run &&
	    sim_get_registers(rig->sim).r[28] == 0x1234)
		err = 0; /* the program has started */
	expect(!err || err == XPLORER_ERR_NEEDS_RESET, "%s: %s", where, rig->cart->fault.what);
	tally->cuts++;
	tally->recovered += !err;

	/* Users try again before they believe it. */
	for (again = 0; err == XPLORER_ERR_NEEDS_RESET && again < 8; again++)
		err = rig_info(rig);

	now = sim_get_counters(rig->sim);
	expect(now.calls == then.calls && now.calls <= command->calls, "%s: called", where);
	expect(!now.burn_attempts, "%s: burnt", where);
	expect(command->reboots || now.reboots == (cut == RESET), "%s: rebooted", where);
	check_ram(rig, command, now.reboots, where);

	if (err) {
		sim_reset(rig->sim);
		sim_idle(rig->sim, 6 * NS_PER_S);
		rig->cart->ops->note_reset(rig->cart);
		expect(!rig_info(rig), "%s: after the reset: %s", where, rig->cart->fault.what);
	}
}

static void cut_command(const struct setting *setting, const struct command *command, enum cut cut,
			struct tally *tally)
{
	bool was_cut = true;
	char where[128];
	struct rig rig;
	uint64_t at;

	for (at = 0; was_cut; at += command->stride) {
		snprintf(where, sizeof(where), "%s, %s, access %u", setting->spec, command->name,
			 (unsigned int)at);
		prepare(&rig, setting, command, cut);
		if (!at)
			note_ram(sim_ram(rig.sim));

		was_cut = make_cut(&rig, command, cut, at);
		if (was_cut)
			check_aftermath(&rig, command, cut, where, tally);
		rig_close(&rig);
	}
	expect(at > 8, "%s: too few cuts", where);
}

static void cut_everything(enum cut cut, const char *name, unsigned int least_percent)
{
	const struct command *command;
	struct tally tally = { 0 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(settings); i++)
		for (command = commands; command < commands + ARRAY_SIZE(commands); command++)
			if (!command->menu_only || strstr(settings[i].spec, "menu"))
				cut_command(&settings[i], command, cut, &tally);

	figure("%s: %u of %u cuts recovered (%.1f%%); the rest ask for a reset", name,
	       tally.recovered, tally.cuts, 100.0 * tally.recovered / tally.cuts);
	assert_in_range(tally.recovered, tally.cuts * least_percent / 100, tally.cuts);
}

TEST(a_pulled_cable_does_no_harm)
{
	cut_everything(PULL, "cable pulled", 80);
}

TEST(a_loose_contact_does_no_harm)
{
	cut_everything(GLITCH, "cable out for 150 accesses", 80);
}

TEST(a_killed_daemon_does_no_harm)
{
	cut_everything(KILL, "daemon killed", 90);
}

TEST(a_console_reset_does_no_harm)
{
	cut_everything(RESET, "console reset", 90);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_pulled_cable_does_no_harm),
		cmocka_unit_test(a_loose_contact_does_no_harm),
		cmocka_unit_test(a_killed_daemon_does_no_harm),
		cmocka_unit_test(a_console_reset_does_no_harm),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
