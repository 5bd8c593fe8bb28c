// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The daemon's transfers beside the stock sequence, in modelled time. Both begin on a frozen
 * console, so the wait for its next frame, which is the same for both, is left out.
 */
#include "tests/support/turns.h"

#include "console/layout.h"
#include "formats/program/program.h"

#include <limits.h>
#include <math.h>

#define RAM 0x80000000

#define STATUS_ACK  0x40
#define STATUS_PINS 0xf0
#define ACK_ALONE   0xc0 /* the port inverts BUSY */
#define BUSY_ALONE  0x00
#define SEL_HIGH    0x00
#define SEL_LOW	    0x08

static uint8_t data[MIB(2)], copy[MIB(2)];
static uint64_t longest_turn_ns;

/* The baseline shares nothing with wire/: one command, and no access or pause that it can spare. */
static void await(struct sim *sim, uint8_t mask, uint8_t status, bool equal)
{
	while (((sim_read_status(sim) & mask) == status) != equal)
		continue;
}

static void stock_tx(struct sim *sim, uint64_t bytes, int count)
{
	while (count--) {
		sim_write_data(sim, bytes >> 8 * count);
		sim_write_control(sim, SEL_HIGH);
		await(sim, STATUS_ACK, STATUS_ACK, true);
		sim_write_control(sim, SEL_LOW);
		await(sim, STATUS_PINS, ACK_ALONE, false);
	}
}

static void stock_rx(struct sim *sim, int count)
{
	for (count *= 2; count; count--) {
		await(sim, STATUS_ACK, STATUS_ACK, true);
		sim_write_control(sim, SEL_HIGH);
		await(sim, STATUS_ACK, 0, true);
		sim_write_control(sim, SEL_LOW);
	}
}

static void stock_rx_fast(struct sim *sim, uint32_t len)
{
	uint32_t part;

	sim_write_data(sim, 0x00);
	await(sim, STATUS_PINS, BUSY_ALONE, true);
	sim_write_data(sim, 0xec);
	await(sim, STATUS_PINS, BUSY_ALONE, false);
	for (part = 0; part < 3 * len; part++) {
		sim_write_data(sim, 1 << part % 3);
		await(sim, STATUS_ACK, part % 2 ? 0 : STATUS_ACK, true);
	}
	sim_write_data(sim, 0x01);
	sim_read_status(sim);
}

/* The stock cycles take the same time whatever the bytes are, so these are zeros. */
static double stock_ms(bool reads, uint32_t len)
{
	struct rig rig;
	uint64_t start;
	uint32_t i;

	rig_open(&rig, "state=menu");
	stock_tx(rig.sim, 0x574c, 2);
	start = sim_now_ns(rig.sim);

	len += reads && len % 2;
	stock_tx(rig.sim, reads ? 0x5754 : 0x5753, 2);
	stock_tx(rig.sim, (uint64_t)FREE_RAM << 32 | len, 8);
	if (reads)
		stock_rx_fast(rig.sim, len);
	for (i = 0; !reads && i < len; i++)
		stock_tx(rig.sim, 0, 1);
	stock_tx(rig.sim, 0, 1);
	stock_rx(rig.sim, 1);
	stock_tx(rig.sim, 0, 1);
	stock_rx(rig.sim, 3);

	start = sim_now_ns(rig.sim) - start;
	rig_close(&rig);
	return (double)start / NS_PER_MS;
}

struct trial {
	struct rig rig;
	struct client client;
	uint64_t start_ns;
};

static void begin(struct trial *t, const char *spec, uint32_t flags)
{
	rig_open(&t->rig, "%s", spec);
	client_open(&t->client, &t->rig, XPLORER_METHOD_AUTO);
	assert_done(&t->rig, client_ask(&t->client, (struct message){ .type = MESSAGE_FREEZE }));
	t->client.flags = flags;
	t->client.longest_turn_ns = 0;
	t->start_ns = sim_now_ns(t->rig.sim);
}

static double end(struct trial *t)
{
	const uint64_t ns = sim_now_ns(t->rig.sim) - t->start_ns;

	if (t->client.type == MESSAGE_READ || t->client.type == MESSAGE_WRITE)
		longest_turn_ns = MAX(longest_turn_ns, t->client.longest_turn_ns);
	client_vanish(&t->client);
	rig_close(&t->rig);
	return (double)ns / NS_PER_MS;
}

static double row(const char *work, double stock, double ours, const char *target)
{
	printf("  %-46s %9.1f %9.1f %6.2fx  %s\n", work, stock, ours, stock / ours, target);
	return stock / ours;
}

static void expect_ram(struct trial *t, uint32_t address, const uint8_t *bytes, uint32_t len)
{
	expect(!memcmp(sim_ram(t->rig.sim) + address % SIM_RAM_SIZE, bytes, len), "wrong bytes");
}

static double random_ms(const char *spec, bool reads, uint32_t len, uint32_t flags, bool used_ram)
{
	struct trial t;

	begin(&t, spec, flags);
	fill_random(data, MAX(len, KIB(4)), 1);
	if (used_ram)
		sim_write_ram(t.rig.sim, HELPER_AREA, data, KIB(4));
	if (reads)
		sim_write_ram(t.rig.sim, FREE_RAM, data, len);

	assert_done(&t.rig, reads ? client_read(&t.client, FREE_RAM, copy, len)
				  : client_write(&t.client, FREE_RAM, data, len));
	expect_ram(&t, FREE_RAM, reads ? copy : data, len);
	return end(&t);
}

/* Returns NULL unless the variable names the folder, or for an empty @name the file. */
static struct program *load_program(const char *variable, const char *name)
{
	const char *root = getenv(variable);
	struct program *program;
	struct format_error why;
	char path[PATH_MAX];
	FILE *file;
	size_t len;

	if (!root || !*root)
		return NULL;

	snprintf(path, sizeof(path), "%s%s", root, name);
	file = fopen(path, "r");
	expect(file, "cannot open %s", path);
	len = fread(data, 1, sizeof(data), file);
	fclose(file);
	expect(!program_parse(data, len, &program, &why), "%s: %s", path, why.what);
	return program;
}

static double time_run(const char *name, const struct program *program)
{
	const struct program_segment *text = &program->segments[0];
	const uint32_t bss = program->count > 1 ? program->segments[1].size : 0;
	struct trial t;

	expect(program->count == 1 + !!bss, "%s has more than code and BSS", name);
	begin(&t, "state=menu", 0);
	assert_done(&t.rig, client_run(&t.client, text->address, text->data, text->size, bss,
				       program->entry));
	expect_ram(&t, text->address, text->data, text->size);
	return row(name, stock_ms(false, text->size), end(&t), "");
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
	struct program *program;
	double product = 1;
	size_t i, found = 0;

	for (i = 0; i < count; i++) {
		program = load_program(programs[i][1], programs[i][2]);
		if (!program) {
			printf("  %-46s left out: set %s\n", programs[i][0], programs[i][1]);
			continue;
		}
		product *= time_run(programs[i][0], program);
		program_free(program);
		found++;
	}
	if (found == count)
		printf("  %-66s %6.2fx  3.5x\n", "run, geometric mean",
		       pow(product, 1.0 / (double)count));
	else
		printf("  %-46s left out: it takes all five\n", "run, geometric mean");
}

static void dump_all(struct trial *t, const char *work, double stock, const char *target)
{
	const struct sim_range thread = sim_get_layout(t->rig.sim).thread;

	/* The menu's interrupts go on while it is frozen, and the BIOS saves the registers there.
	 */
	assert_done(&t->rig, client_read(&t->client, RAM, copy, MIB(2)));
	sim_read_ram(t->rig.sim, thread.start, copy + thread.start % SIM_RAM_SIZE, thread.size);
	expect_ram(t, RAM, copy, MIB(2));
	row(work, stock, end(t), target);
}

/* It leaves the RAM from 80010000h on free. */
#define HIGH_MENU "fw=2.005,state=menu"

static void bench_dumps(void)
{
	struct program *program = load_program("XPLORER_NXFLASH", "");
	const double stock = stock_ms(true, MIB(2));
	uint32_t seed = 1, block;
	struct trial t;

	if (program) {
		begin(&t, HIGH_MENU, 0);
		sim_write_ram(t.rig.sim, program->segments[0].address, program->segments[0].data,
			      program->segments[0].size);
		dump_all(&t, "dump 2 MB that hold NXFLASH", stock, "5x");
		program_free(program);
	} else {
		printf("  %-46s left out: set XPLORER_NXFLASH\n", "dump 2 MB that hold NXFLASH");
	}

	/* Random bytes between kernel and menu, so that runs are no help. */
	begin(&t, HIGH_MENU, XPLORER_READ_CHANGED);
	fill_random(data, sizeof(data), 2);
	sim_write_ram(t.rig.sim, RAM + KIB(64), data, KIB(1596));
	sim_read_ram(t.rig.sim, RAM, copy, MIB(2));
	for (block = 0; block < 21; block++)
		sim_write_ram(t.rig.sim, RAM + KIB(64 + 76 * block + next_random(&seed) % 76),
			      data + KIB(1800), KIB(1));
	dump_all(&t, "dump 2 MB again, 21 of 2048 blocks changed", stock, "8x");
}

/* Each power of two and its neighbours, with the helper's RAM clear and in use. */
static void bench_sizes(const char *spec, bool reads)
{
	double worst = INFINITY, ratio, stock;
	uint32_t power, len, worst_len = 0;
	char work[64];

	for (power = 2; power <= KIB(128); power *= 2) {
		for (len = power - 1; len <= power + 2; len++) {
			stock = stock_ms(reads, len);
			ratio = stock / fmax(random_ms(spec, reads, len, 0, false),
					     random_ms(spec, reads, len, 0, true));
			worst_len = ratio < worst ? len : worst_len;
			worst = fmin(worst, ratio);
		}
	}
	snprintf(work, sizeof(work), "%s 1 byte to 128 KB, %s, at worst (%u bytes)",
		 reads ? "read" : "write", spec, worst_len);
	printf("  %-66s %6.2fx  0.95x\n", work, worst);
}

int main(void)
{
	const double tx = stock_ms(false, MIB(1)), rx = stock_ms(true, MIB(1));

	printf("Modelled time, the helper's coming and going included\n");
	printf("  %-46s %9s %9s %7s  %s\n", "work", "stock ms", "ours ms", "ratio", "target");
	row("write 1 MB of random bytes", tx, random_ms("", false, MIB(1), 0, false), "3.0x");
	row("the same, acknowledged", tx,
	    random_ms("", false, MIB(1), XPLORER_TRANSFER_ACKNOWLEDGED, false), "2.0x");
	row("the same, in a game on 1.091", tx,
	    random_ms("fw=1.091,state=game", false, MIB(1), 0, false), "");
	bench_runs();
	row("read 1 MB of random bytes", rx, random_ms("", true, MIB(1), 0, false), "1.35x");
	row("the same, acknowledged", rx,
	    random_ms("", true, MIB(1), XPLORER_TRANSFER_ACKNOWLEDGED, false), "");
	bench_dumps();
	bench_sizes("fw=4.52", false);
	bench_sizes("fw=4.52", true);
	bench_sizes("fw=1.091", false);
	bench_sizes("fw=1.091", true);
	printf("The longest turn of these reads and writes: %.1f ms (target: 30 at most)\n",
	       (double)longest_turn_ns / NS_PER_MS);
	return 0;
}
