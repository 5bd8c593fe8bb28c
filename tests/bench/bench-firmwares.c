// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * `run` under replacement firmware and on a Datel cart, in modelled time. Each begins with a driver
 * that has yet to find out who answers. The arguments are programs; without any, it makes two.
 */
#include "tests/support/scene.h"

#include "formats/program/program.h"

static const struct {
	const char *spec;
	uint32_t flags;
} carts[] = {
	{ "fw=caetla", 0 },
	{ "fw=n00brom", 0 },
	{ "cart=datel", XPLORER_RUN_PRE_BOOT },
	{ "cart=datel,state=game", 0 },
};

static uint8_t bytes[MIB(2)];

static void time_runs(const char *name, uint32_t address, const uint8_t *code, uint32_t len)
{
	struct client client;
	struct rig rig;

	printf("  %-24s %5u", name, len / KIB(1));
	for (size_t i = 0; i < ARRAY_SIZE(carts); i++) {
		rig_open(&rig, "%s", carts[i].spec);
		client_open(&client, &rig, XPLORER_METHOD_AUTO);
		client.flags = carts[i].flags;
		assert_done(&rig, client_run(&client, address, code, len, 0, address));
		expect(!memcmp(sim_ram(rig.sim) + address % SIM_RAM_SIZE, code, len),
		       "wrong bytes");
		printf(" %10.0f", (double)sim_now_ns(rig.sim) / NS_PER_MS);
		client_vanish(&client);
		rig_close(&rig);
	}
	putchar('\n');
}

static void time_file(const char *path)
{
	FILE *file = fopen(path, "r");
	struct program *program;
	struct format_error why;

	expect(file, "cannot open %s", path);
	expect(!program_parse(bytes, fread(bytes, 1, sizeof(bytes), file), &program, &why),
	       "%s: %s", path, why.what);
	fclose(file);
	time_runs(strrchr(path, '/') ? strrchr(path, '/') + 1 : path, program->segments[0].address,
		  program->segments[0].data, program->segments[0].size);
	program_free(program);
}

int main(int argc, char **argv)
{
	printf("  %-24s %5s %10s %10s %10s %10s\n", "run, modelled ms", "KB", "Caetla", "n00bROM",
	       "Datel boot", "Datel game");
	for (int i = 1; i < argc; i++)
		time_file(argv[i]);

	for (uint32_t len = KIB(128); argc == 1 && len <= KIB(512); len *= 4) {
		fill_random(bytes, len, 1);
		time_runs("random bytes", 0x80010000, bytes, len);
	}
	return 0;
}
