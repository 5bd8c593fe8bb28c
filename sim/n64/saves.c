// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The contents of the save memories, in the console's byte order, and the SRAM. That decodes 15
 * address bits, so it repeats over the address of a FlashRAM's commands. Without a file, an EEPROM
 * or a FlashRAM is erased, and the SRAM and the pak are all zeros.
 */
#include "sim/n64/saves.h"

#include "sim/base/backing.h"
#include "sim/machine.h"
#include "sim/n64/bus.h"

#define SRAM_SIZE 0x8000u

/* Longer than any write takes. */
#define FINISH_S 20

uint32_t sim_n64_save_size(const struct sim *sim)
{
	static const uint32_t sizes[] = {
		[SIM_N64_SRAM] = SRAM_SIZE,
		[SIM_N64_EEPROM_4K] = 0x200,
		[SIM_N64_EEPROM_16K] = 0x800,
		[SIM_N64_MX29L1100] = SIM_N64_SAVE_MAX,
		[SIM_N64_MX29L1101] = SIM_N64_SAVE_MAX,
		[SIM_N64_UNKNOWN_FLASH] = SIM_N64_SAVE_MAX,
		[SIM_N64_NO_CHIP] = 0,
	};

	return sizes[sim->store.spec.save_chip];
}

bool sim_n64_has_flashram(const struct sim *sim)
{
	return sim_n64_save_size(sim) == SIM_N64_SAVE_MAX;
}

/* An empty file gets what the memory holds. */
static int load(struct sim *sim, const struct sim_backing *backing, char *why, size_t why_size)
{
	bool is_empty;

	if (!*backing->path)
		return 0;
	if (sim_backing_load(backing, &is_empty, why, why_size))
		return -1;
	if (is_empty)
		sim_backing_store(sim, backing->path, backing->bytes, 0, backing->size);
	return 0;
}

int sim_n64_saves_init(struct sim *sim, char *why, size_t why_size)
{
	struct sim_storage *const store = &sim->store;
	const struct sim_backing chip = { "save", store->spec.save, store->n64_save,
					  sim_n64_save_size(sim) };
	const struct sim_backing pak = { "pak", store->spec.pak, store->n64_pak, SIM_N64_PAK_SIZE };

	if (!sim_spec_meets(&store->spec, SIM_NEEDS_N64))
		return 0;

	if (store->spec.save_chip != SIM_N64_SRAM)
		memset(chip.bytes, 0xff, chip.size);
	if (load(sim, &chip, why, why_size) || load(sim, &pak, why, why_size))
		return -1;

	/* The BIOS has read the pak on its way into that menu. */
	if (store->spec.cd64_in_pak_menu)
		sim_write_memory(sim, SIM_CD64_SCRATCH, store->n64_pak, SIM_N64_PAK_SIZE);
	return 0;
}

void sim_n64_saves_finish(struct sim *sim)
{
	if (!*sim->store.spec.save && !*sim->store.spec.pak)
		return;

	for (int i = 0; i < FINISH_S && sim->console.runner == SIM_RUN_N64; i++)
		sim_idle(sim, SIM_S);
}

void sim_n64_save_store(struct sim *sim, uint32_t offset, const uint8_t *bytes, uint32_t size)
{
	uint8_t *const chip = sim->store.n64_save;
	const uint64_t stuck = sim->faults.stuck;
	const uint8_t kept = chip[stuck % SIM_N64_SAVE_MAX];

	sim_n64_store(sim, chip + offset, bytes, size);
	if (stuck - offset < size) {
		chip[stuck] = kept;
		if (sim_count_down(&sim->faults.stuck_tries))
			sim->faults.stuck = SIM_NEVER;
	}
	sim_backing_store(sim, sim->store.spec.save, chip, offset, size);
}

void sim_n64_pak_store(struct sim *sim, uint32_t offset, const uint8_t *bytes, uint32_t size)
{
	sim_n64_store(sim, sim->store.n64_pak + offset, bytes, size);
	sim_backing_store(sim, sim->store.spec.pak, sim->store.n64_pak, offset, size);
}

uint32_t sim_n64_misread(struct sim *sim, uint32_t offset, uint32_t word)
{
	if (sim->faults.misread - offset >= 4)
		return word;

	sim->faults.misread = SIM_NEVER;
	return word ^ 1;
}

/* A FlashRAM answers the BIOS's plain reads with zeros. */
bool sim_n64_sram_read(const struct sim *sim, uint32_t offset, uint8_t *byte)
{
	*byte = 0;
	if (sim->store.spec.save_chip != SIM_N64_SRAM)
		return sim_n64_has_flashram(sim);

	*byte = sim->store.n64_save[offset % SRAM_SIZE];
	return true;
}

void sim_n64_sram_write(struct sim *sim, uint32_t offset, uint8_t byte)
{
	if (sim->store.spec.save_chip == SIM_N64_SRAM &&
	    sim->store.n64_save[offset % SRAM_SIZE] != byte)
		sim_n64_save_store(sim, offset % SRAM_SIZE, &byte, 1);
}
