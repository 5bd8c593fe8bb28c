// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The daemon's transfers beside the fastest stock cycle, in modelled time. Both begin on a frozen
 * console, so the wait for its next frame, which is the same for both, is left out.
 */
#include "tests/support/baseline.h"
#include "tests/support/program.h"
#include "tests/support/turns.h"

#include "console/layout.h"
#include "formats/program/program.h"

#include <limits.h>
#include <math.h>

#define RAM 0x80000000

#define MENU "state=menu"
#define GAME "state=game"
/* These two leave the RAM from 80010000h on free. The simulator fills a menu with random bytes. */
#define SMALL_MENU "fw=1.091,state=menu"
#define LARGE_MENU "fw=2.005,state=menu"

/* The first is the usual one, which has the targets. */
static const uint32_t accesses_ns[] = { 1000, 500, 700, 1300 };

#define AUTO_TARGET 0.95

static uint8_t data[MIB(2)], copy[MIB(2)];
static uint64_t longest_turn_ns;

/* Where one figure is taken. */
struct setup {
	const char *keys;
	uint32_t access_ns;
	enum stock_cycle against;
	uint32_t flags;
	enum xplorer_method method;
	const struct program *program;
};

struct result {
	double stock_ms, ours_ms;
};

struct trial {
	const struct setup *setup;
	struct rig rig;
	struct client client;
	uint64_t start_ns;
};

static void open_trial(struct trial *t, const struct setup *setup)
{
	t->setup = setup;
	rig_open(&t->rig, "%s,access_ns=%u", setup->keys, setup->access_ns);
	client_open(&t->client, &t->rig, setup->method);
	t->client.flags = setup->flags;
}

static void start_clock(struct trial *t)
{
	assert_done(&t->rig, client_ask(&t->client, (struct message){ .type = MESSAGE_FREEZE }));
	t->client.longest_turn_ns = 0;
	t->start_ns = sim_now_ns(t->rig.sim);
}

/* The stock cycle would have moved @len bytes. */
static struct result end_trial(struct trial *t, uint32_t len)
{
	const uint64_t ns = sim_now_ns(t->rig.sim) - t->start_ns;
	const struct setup *setup = t->setup;
	const uint64_t stock_ns = baseline_ns(setup->keys, setup->access_ns, setup->against, len);

	if (t->client.type && setup->access_ns == accesses_ns[0])
		longest_turn_ns = MAX(longest_turn_ns, t->client.longest_turn_ns);
	client_vanish(&t->client);
	rig_close(&t->rig);
	return (struct result){ (double)stock_ns / NS_PER_MS, (double)ns / NS_PER_MS };
}

static double ratio_of(struct result result)
{
	return result.stock_ms / result.ours_ms;
}

static void expect_ram(struct trial *t, uint32_t address, const uint8_t *bytes, uint32_t len)
{
	expect(!memcmp(sim_ram(t->rig.sim) + address % SIM_RAM_SIZE, bytes, len), "wrong bytes");
}

static struct result move_random(const struct setup *setup, uint32_t len, bool used_ram)
{
	struct trial t;

	open_trial(&t, setup);
	fill_random(data, MAX(len, KIB(4)), 1);
	if (used_ram)
		sim_write_ram(t.rig.sim, HELPER_AREA, data, KIB(4));
	start_clock(&t);

	if (setup->against == STOCK_TX) {
		assert_done(&t.rig, client_write(&t.client, FREE_RAM, data, len));
	} else {
		sim_write_ram(t.rig.sim, FREE_RAM, data, len);
		assert_done(&t.rig, client_read(&t.client, FREE_RAM, copy, len));
		expect_ram(&t, FREE_RAM, copy, len);
	}
	expect_ram(&t, FREE_RAM, data, len);
	return end_trial(&t, len);
}

static struct result move_megabyte(const struct setup *setup)
{
	return move_random(setup, MIB(1), false);
}

static struct result run_program(const struct setup *setup)
{
	const struct program *program = setup->program;
	const struct program_segment *text = &program->segments[0];
	const uint32_t bss = program->count > 1 ? program->segments[1].size : 0;
	struct trial t;

	expect(program->count == 1 + !!bss, "a program has more than code and bss");
	open_trial(&t, setup);
	start_clock(&t);
	assert_done(&t.rig, client_run(&t.client, text->address, text->data, text->size, bss,
				       program->entry));
	expect_ram(&t, text->address, text->data, text->size);
	return end_trial(&t, text->size);
}

/* After `run --stay`. With XPLORER_RUN_MONITOR, the second run brings the monitor anew. */
static struct result run_again(const struct setup *setup, int32_t inserted)
{
	struct made_program program = { RAM + KIB(64), KIB(600) / 4, 1, .edit_at = 500 };
	uint32_t len = make_linked_program(&program, data);
	struct trial t;

	open_trial(&t, setup);
	t.client.flags = XPLORER_RUN_MONITOR;
	assert_done(&t.rig, client_run(&t.client, program.address, data, len, 0, program.address));
	sim_idle(t.rig.sim, 100 * NS_PER_MS);

	t.client.flags = setup->flags;
	program.inserted = inserted;
	len = make_linked_program(&program, data);
	start_clock(&t);
	assert_done(&t.rig, client_run(&t.client, program.address, data, len, 0, program.address));
	expect_ram(&t, program.address, data, len);
	return end_trial(&t, len);
}

static struct result run_edited(const struct setup *setup)
{
	return run_again(setup, 6);
}

static struct result run_unchanged(const struct setup *setup)
{
	return run_again(setup, 0);
}

static struct result run_grown(const struct setup *setup)
{
	return run_again(setup, KIB(100) / 4);
}

static struct result read_program(const struct setup *setup)
{
	const struct program_segment *text = &setup->program->segments[0];
	struct trial t;

	open_trial(&t, setup);
	sim_write_ram(t.rig.sim, text->address, text->data, text->size);
	start_clock(&t);
	assert_done(&t.rig, client_read(&t.client, text->address, copy, text->size));
	expect_ram(&t, text->address, copy, text->size);
	return end_trial(&t, text->size);
}

/* As many bytes as the program has. */
static struct result read_random(const struct setup *setup)
{
	return move_random(setup, setup->program->segments[0].size, false);
}

static struct result dump_all(struct trial *t)
{
	const struct sim_range thread = sim_get_layout(t->rig.sim).thread;

	start_clock(t);
	assert_done(&t->rig, client_read(&t->client, RAM, copy, MIB(2)));

	/* A frozen menu still has interrupts, and the BIOS saves the registers there. */
	sim_read_ram(t->rig.sim, thread.start, copy + thread.start % SIM_RAM_SIZE, thread.size);
	expect_ram(t, RAM, copy, MIB(2));
	return end_trial(t, MIB(2));
}

static struct result dump_program(const struct setup *setup)
{
	const struct program_segment *text = &setup->program->segments[0];
	struct trial t;

	open_trial(&t, setup);
	sim_write_ram(t.rig.sim, text->address, text->data, text->size);
	return dump_all(&t);
}

/* Random bytes between kernel and menu, so that runs are no help. 21 of 2048 blocks change. */
static struct result dump_again(const struct setup *setup)
{
	uint32_t seed = 1;
	struct trial t;

	open_trial(&t, setup);
	fill_random(data, sizeof(data), 2);
	sim_write_ram(t.rig.sim, RAM + KIB(64), data, KIB(1596));
	sim_read_ram(t.rig.sim, RAM, copy, MIB(2));
	for (uint32_t block = 0; block < 21; block++)
		sim_write_ram(t.rig.sim, RAM + KIB(64 + 76 * block + next_random(&seed) % 76),
			      data + KIB(1800), KIB(1));
	return dump_all(&t);
}

struct ratios {
	double at[ARRAY_SIZE(accesses_ns)];
};

static void print_ratios(const struct ratios *ratios, const char *target)
{
	printf(" %6.2fx %6s", ratios->at[0], target);
	for (size_t i = 1; i < ARRAY_SIZE(accesses_ns); i++)
		printf(" %6.2fx", ratios->at[i]);
	printf("\n");
}

static struct ratios row(const char *work, struct result (*measure)(const struct setup *setup),
			 struct setup setup, const char *target)
{
	static const char *const names[] = {
		[STOCK_TX] = "Tx", [STOCK_RX_FAST] = "RxFast", [STOCK_RX_FASTER] = "RxFaster"
	};
	struct ratios ratios;
	struct result result;

	for (size_t i = 0; i < ARRAY_SIZE(accesses_ns); i++) {
		setup.access_ns = accesses_ns[i];
		result = measure(&setup);
		ratios.at[i] = ratio_of(result);
		if (!i)
			printf("  %-44s %-8s %8.1f %8.1f", work, names[setup.against],
			       result.stock_ms, result.ours_ms);
	}
	print_ratios(&ratios, target);
	return ratios;
}

/* The variable names a folder, or for an empty @name the file. Without it the work is left out. */
static struct program *load_program(const char *work, const char *variable, const char *name)
{
	const char *root = getenv(variable);
	struct program *program;
	struct format_error why;
	char path[PATH_MAX];
	FILE *file;
	size_t len;

	if (!root || !*root) {
		printf("  %-44s left out: set %s\n", work, variable);
		return NULL;
	}

	snprintf(path, sizeof(path), "%s%s", root, name);
	file = fopen(path, "r");
	expect(file, "cannot open %s", path);
	len = fread(data, 1, sizeof(data), file);
	fclose(file);
	expect(!program_parse(data, len, &program, &why), "%s: %s", path, why.what);
	return program;
}

static void bench_runs(void)
{
	static const char *const programs[][3] = {
		{ "run PSXNICCC", "XPLORER_REAL_PROGRAMS", "/Demo/PSXNICCC/PSXNICCC.exe" },
		{ "run hit-green", "XPLORER_REAL_PROGRAMS", "/Demo/hit-greensrc/hit-green.exe" },
		{ "run ROOTEXMP", "XPLORER_REAL_PROGRAMS", "/Demo/rootexmp/ROOTEXMP.exe" },
		{ "run HUFFMANDecode", "XPLORER_REAL_PROGRAMS",
		  "/Compress/HUFFMAN/HUFFMANDecode/HUFFMANDecode.exe" },
		{ "run NXFLASH", "XPLORER_NXFLASH", "" },
	};
	const size_t count = ARRAY_SIZE(programs);
	struct ratios mean = { { 1, 1, 1, 1 } }, one;
	struct program *program;
	size_t found = 0;

	for (size_t i = 0; i < count; i++) {
		program = load_program(programs[i][0], programs[i][1], programs[i][2]);
		if (!program)
			continue;

		one = row(programs[i][0], run_program, (struct setup){ MENU, .program = program },
			  "");
		for (size_t j = 0; j < ARRAY_SIZE(accesses_ns); j++)
			mean.at[j] *= pow(one.at[j], 1.0 / (double)count);
		program_free(program);
		found++;
	}

	if (found == count) {
		printf("  %-71s", "run of those five, geometric mean");
		print_ratios(&mean, "5.2x");
	}
}

static void bench_reloads(void)
{
	const struct setup plain = { .keys = MENU }, stay = { MENU, .flags = XPLORER_RUN_MONITOR };

	row("run 600 KB again, after an early edit", run_edited, plain, "15x");
	row("the same with --stay", run_edited, stay, "15x");
	row("run 600 KB again, unchanged", run_unchanged, plain, "25x");
	row("the same with --stay", run_unchanged, stay, "25x");
	row("run it again, with 100 KB inserted early", run_grown, plain, "");
}

static void bench_dumps(void)
{
	struct program *program = load_program("dump 2 MB with NXFLASH", "XPLORER_NXFLASH", "");
	struct setup setup = { SMALL_MENU, .against = STOCK_RX_FASTER, .program = program };

	if (program) {
		row("read NXFLASH alone", read_program, setup, "");
		row("as many random bytes", read_random, setup, "");
		row("dump 2 MB with NXFLASH and a menu of 64 KB", dump_program, setup, "12x");
		setup.keys = LARGE_MENU;
		row("the same with a menu of 239 KB", dump_program, setup, "12x");
		program_free(program);
	}

	setup.keys = LARGE_MENU;
	setup.flags = XPLORER_READ_CHANGED;
	row("dump 2 MB again, 1% of its blocks changed", dump_again, setup, "8x");
}

/* With the helper's RAM clear and in use. */
static double worse_ratio(const struct setup *setup, uint32_t len)
{
	return fmin(ratio_of(move_random(setup, len, false)),
		    ratio_of(move_random(setup, len, true)));
}

/* Each power of two and its neighbours. */
static void bench_sizes(const char *work, struct setup setup, uint32_t least, uint32_t most)
{
	double worst = INFINITY, ratio;
	uint32_t worst_len = 0;

	setup.access_ns = accesses_ns[0];
	for (uint32_t power = least; power <= most; power *= 2) {
		for (uint32_t len = power - 1; len <= power + 2; len++) {
			ratio = worse_ratio(&setup, len);
			if (ratio < worst)
				worst_len = len;
			worst = fmin(worst, ratio);
		}
	}
	printf("  %-30s %.2f times, at %u bytes\n", work, 1 / worst, worst_len);
}

static void bench_costs(uint32_t least, uint32_t most)
{
	bench_sizes("write on 4.52", (struct setup){ .keys = "fw=4.52," GAME }, least, most);
	bench_sizes("read on 4.52", (struct setup){ "fw=4.52," GAME, .against = STOCK_RX_FAST },
		    least, most);
	bench_sizes("write on 1.091", (struct setup){ .keys = "fw=1.091," GAME }, least, most);
	bench_sizes("read on 1.091", (struct setup){ "fw=1.091," GAME, .against = STOCK_RX_FAST },
		    least, most);
}

/* For each size, the port on which `auto` does worst. */
static void bench_auto(const char *work, struct setup setup)
{
	static const uint32_t ports_ns[] = { 100, 150,	200,  300,  400,  500, 600,
					     700, 1000, 1300, 2000, 3000, 5000 };
	static const uint32_t sizes[] = { KIB(32), KIB(64), KIB(128), KIB(256) };
	uint32_t worst_ns, last_miss_ns;
	double worst, ratio;

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		worst = INFINITY;
		worst_ns = 0;
		last_miss_ns = 0;
		for (size_t j = 0; j < ARRAY_SIZE(ports_ns); j++) {
			setup.access_ns = ports_ns[j];
			ratio = ratio_of(move_random(&setup, sizes[i], true));
			if (ratio < worst)
				worst_ns = ports_ns[j];
			if (ratio < AUTO_TARGET)
				last_miss_ns = ports_ns[j];
			worst = fmin(worst, ratio);
		}

		printf("  %-28s %3u KB %.2fx, at %4u ns", work, sizes[i] / 1024, worst, worst_ns);
		if (last_miss_ns)
			printf("; the slowest port that misses is %u ns", last_miss_ns);
		printf("\n");
	}
}

static void bench_table(void)
{
	printf("Modelled time, the helper's coming and going included\n");
	printf("  %-44s %-8s %8s %8s %7s %6s %7s %7s %7s\n", "work", "against", "stock ms",
	       "ours ms", "1000 ns", "target", "500 ns", "700 ns", "1300 ns");
	row("write 1 MB of random bytes, in the menu", move_megabyte,
	    (struct setup){ .keys = MENU }, "4.3x");
	row("the same in a game", move_megabyte, (struct setup){ .keys = GAME }, "4.3x");
	row("the same, acknowledged", move_megabyte,
	    (struct setup){ GAME, .flags = XPLORER_TRANSFER_ACKNOWLEDGED }, "2.0x");
	bench_runs();
	bench_reloads();
	row("read 1 MB of random bytes, in a game", move_megabyte,
	    (struct setup){ GAME, .against = STOCK_RX_FAST }, "2.2x");
	row("the same in the menu", move_megabyte,
	    (struct setup){ MENU, .against = STOCK_RX_FASTER }, "1.5x");
	bench_dumps();
	printf("The longest turn of these reads and writes: %.1f ms (target: 30 at most)\n",
	       (double)longest_turn_ns / NS_PER_MS);
}

int main(void)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	bench_table();

	printf("\n`auto` at worst, from 32 KB up and from 100 to 5000 ns an access (target: 0.95x)\n");
	bench_auto("write, against Tx", (struct setup){ .keys = GAME });
	bench_auto("read in a game, RxFast", (struct setup){ GAME, .against = STOCK_RX_FAST });
	bench_auto("read in the menu, RxFaster",
		   (struct setup){ MENU, .against = STOCK_RX_FASTER });

	printf("\nThe cost of `auto` at worst, from 1 byte to 16 KB in a game (target: 2.2 times)\n");
	bench_costs(2, KIB(16));
	printf("The same from 32 to 128 KB (target: 1.05 times)\n");
	bench_costs(KIB(32), KIB(128));
	return 0;
}
