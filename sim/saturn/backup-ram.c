// SPDX-License-Identifier: GPL-2.0-or-later
/* The Saturn's backup RAM: 32 KB on the odd addresses. The even ones read FFh. */
#include "sim/saturn/saturn.h"

#include "sim/base/backing.h"
#include "sim/machine.h"

/* The BIOS fills the first block with this, and clears the rest. */
#define SIGNATURE  "BackUpRam Format"
#define BLOCK_SIZE 64

int sim_backup_ram_init(struct sim *sim, char *why, size_t why_size)
{
	const struct sim_backing backing = { "backup_ram", sim->store.spec.backup_ram,
					     sim->store.backup_ram, SIM_BACKUP_RAM_SIZE };
	bool is_empty = true;

	if (*backing.path && sim_backing_load(&backing, &is_empty, why, why_size))
		return -1;
	if (!is_empty)
		return 0;

	for (unsigned int i = 0; i < BLOCK_SIZE; i++)
		sim_backup_ram_write(sim, 2 * i + 1, SIGNATURE[i % strlen(SIGNATURE)]);
	sim_backup_ram_save(sim);
	return 0;
}

uint8_t sim_backup_ram_read(const struct sim *sim, uint32_t offset)
{
	if (offset % 2)
		return sim->store.backup_ram[offset / 2];
	return SIM_OPEN_BUS;
}

void sim_backup_ram_write(struct sim *sim, uint32_t offset, uint8_t byte)
{
	if (offset % 2) {
		sim->store.backup_ram[offset / 2] = byte;
		sim->saturn_n64.backup_ram_is_unsaved = true;
	}
}

void sim_backup_ram_save(struct sim *sim)
{
	if (sim->saturn_n64.backup_ram_is_unsaved)
		sim_backing_store(sim, sim->store.spec.backup_ram, sim->store.backup_ram, 0,
				  SIM_BACKUP_RAM_SIZE);
	sim->saturn_n64.backup_ram_is_unsaved = false;
}
