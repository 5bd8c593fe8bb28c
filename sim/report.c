// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes the files that the spec asks for at the end: screenshot, RAM and statistics. */
#include <errno.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/device/gpu/screenshot.h"
#include "sim/machine.h"

static int write_stats(const struct sim *sim, FILE *file)
{
	const struct {
		const char *name;
		uint64_t value;
	} figures[] = {
		{ "accesses", sim->count.accesses },
		{ "modelled_us", sim->count.modelled_ns / SIM_US },
		{ "commands", sim->count.commands },
		{ "unknown_commands", sim->count.unknown },
		{ "calls", sim->count.calls },
		{ "burn_attempts", sim->count.burn_attempts },
		{ "reboots", sim->count.reboots },
		{ "damaged_bytes", sim->count.damaged_bytes },
		{ "ack_rises", sim->count.ack_rises },
		{ "irqs_sent", sim->port.irqs_sent },
		{ "irqs_dropped", sim->port.irqs_dropped },
		{ "sector_reads", sim->count.sector_reads },
		{ "sector_writes", sim->count.sector_writes },
		{ "page_programs", sim->count.page_programs },
		{ "byte_programs", sim->count.byte_programs },
		{ "sector_erases", sim->count.sector_erases },
		{ "chip_erases", sim->count.chip_erases },
		{ "unbootable_us", sim_get_flash_state(sim).unbootable_ns / SIM_US },
		{ "cheats_added", sim->count.cheats_added },
		{ "cheats_dropped", sim->count.cheats_dropped },
		{ "encrypted_cheats", sim->count.encrypted_cheats },
		{ "key7_cheats", sim->count.key7_cheats },
		{ "exchanges", sim->count.exchanges },
		{ "dropped_bytes", sim->count.dropped_bytes },
		{ "stray_accesses", sim->count.stray_accesses },
		{ "last_call", sim->firmware.call.pc },
	};
	const char *const stopped = sim->console.stopped;
	json_t *const stats = json_object();
	int err = 0;

	for (size_t i = 0; i < SIM_COUNT(figures) && !err; i++)
		err = json_object_set_new(stats, figures[i].name, json_integer(figures[i].value));
	if (!err && *stopped)
		err = json_object_set_new(stats, "stopped", json_string(stopped));
	else if (!err)
		err = json_object_set_new(stats, "stopped", json_null());
	if (err || json_dumpf(stats, file, JSON_INDENT(2)) || fputc('\n', file) == EOF)
		err = -1;
	json_decref(stats);
	return err;
}

static int write_memory(const struct sim *sim, FILE *file)
{
	size_t size = sim_ram_size(sim);
	const uint8_t *bytes = sim->store.ram;

	if (!sim_spec_is_playstation(&sim->store.spec)) {
		size = sim_saturn_n64_image_size(sim);
		bytes = sim->store.saturn_n64_ram;
	}

	if (fwrite(bytes, 1, size, file) != size)
		return -1;
	return 0;
}

static void remove_partial_file(const char *path)
{
	struct stat file;

	if (!lstat(path, &file) && S_ISREG(file.st_mode))
		unlink(path);
}

static int write_file(const struct sim *sim, const char *path,
		      int (*write_to)(const struct sim *sim, FILE *file), char *why,
		      size_t why_size)
{
	FILE *file;
	int err;

	if (!*path)
		return 0;

	file = fopen(path, "we");
	if (!file) {
		snprintf(why, why_size, "cannot write %s: %s", path, strerror(errno));
		return -1;
	}

	err = write_to(sim, file);
	if (fclose(file) || err) {
		snprintf(why, why_size, "cannot write %s: %s", path, strerror(errno));
		remove_partial_file(path);
		return -1;
	}
	return 0;
}

int sim_finish(struct sim *sim, char *why, size_t why_size)
{
	const struct sim_spec *const spec = &sim->store.spec;
	int err = 0;

	if (*spec->screen)
		sim_idle(sim, SIM_S);
	sim_n64_saves_finish(sim);
	sim_contents_save(sim);
	sim_backup_ram_save(sim);
	/* One file that cannot be written does not cost the others. */
	if (write_file(sim, spec->screen, sim_gpu_write_png, why, why_size))
		err = -1;
	if (write_file(sim, spec->memory, write_memory, why, why_size))
		err = -1;
	if (write_file(sim, spec->stats, write_stats, why, why_size))
		err = -1;
	if (!*sim->store.write_failure)
		return err;
	snprintf(why, why_size, "%s", sim->store.write_failure);
	return -1;
}
