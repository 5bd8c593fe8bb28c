// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cart/board/saturn-n64.h"

#include <errno.h>
#include <stdio.h>

#include "sim/base/random.h"
#include "sim/machine.h"

#define STAND_IN_SIZE SIM_MB
#define Z64_MAGIC     "\x80\x37\x12\x40"

enum kind {
	RAM,
	ROM,
	ODD_ROM, /* an 8-bit chip on the 16-bit bus */
	CONSTANT,
	SATURN_ID,
	SATURN_FLASH,
	SATURN_BACKUP_RAM,
	CARTRIDGE,
	SAVE_CHIP,
	OPEN_BUS,
};

/* The first row that holds an address counts. A part of @size repeats until @end. */
struct region {
	uint32_t start, end;
	enum kind kind;
	uint32_t size;
	uint32_t value; /* the place in the storage, or the constant half word */
};

/* Any other address hangs the console. */
static const struct region saturn[] = {
	{ 0x06000000, 0x08000000, RAM, SIM_MB, 0 },
	{ 0x00200000, 0x00300000, RAM, SIM_MB, SIM_MB },
	{ 0x02400000, 0x02800000, RAM, 4 * SIM_MB, 2 * SIM_MB },
	{ 0x05a00000, 0x05b00000, RAM, 512 * SIM_KB, 6 * SIM_MB },		  /* sound */
	{ 0x05c00000, 0x05c80000, RAM, 512 * SIM_KB, 6 * SIM_MB + 512 * SIM_KB }, /* VDP1 */
	{ 0x05c80000, 0x05d00000, RAM, 256 * SIM_KB, 7 * SIM_MB },		  /* its frame */
	{ 0x05e00000, 0x05f00000, RAM, 512 * SIM_KB, 7 * SIM_MB + 512 * SIM_KB }, /* VDP2 */
	{ 0x05f00000, 0x05f80000, RAM, 4 * SIM_KB, 8 * SIM_MB },		  /* its colours */
	{ 0x00000000, 0x00100000, ROM, 512 * SIM_KB, 0 },
	{ 0x02000000, 0x02080000, SATURN_FLASH, 512 * SIM_KB, 0 },
	{ 0x00180000, 0x00200000, SATURN_BACKUP_RAM, 64 * SIM_KB, 0 },
	{ 0x03280000, 0x03400000, CONSTANT, 2, 0xfffd },
	{ 0x03600000, 0x03800000, CONSTANT, 2, 0xfffd },
	{ 0x03a00000, 0x03c00000, CONSTANT, 2, 0xfffd },
	{ 0x03e80000, 0x04000000, CONSTANT, 2, 0xfffd },
	{ 0x04000000, 0x05000000, SATURN_ID, 2, 0 },
	{ 0x02080000, 0x05800000, CONSTANT, 2, 0xffff },
	{ 0x00100000, 0x00180000, CONSTANT, 2, 0 }, /* SMPC */
	{ 0x05800000, 0x05900000, CONSTANT, 2, 0 }, /* CD */
	{ 0x05b00000, 0x05b01000, CONSTANT, 2, 0 }, /* SCSP */
	{ 0x05d00000, 0x05d80000, CONSTANT, 2, 0 }, /* VDP1 */
	{ 0x05f80000, 0x05fc0000, CONSTANT, 2, 0 }, /* VDP2 */
	{ 0x05fe0000, 0x05ff0000, CONSTANT, 2, 0 }, /* SCU */
	{ 0 },
};

static const struct region cd64[] = {
	{ SIM_CD64_DRAM, SIM_CD64_DRAM + SIM_CD64_DRAM_SIZE, RAM, SIM_CD64_DRAM_SIZE, 0 },
	{ 0, SIM_N64_RAM_SIZE, RAM, SIM_N64_RAM_SIZE, SIM_CD64_DRAM_SIZE },
	{ SIM_N64_SAVE_CHIP, SIM_N64_SAVE_CHIP + SIM_N64_SAVE_MAX, SAVE_CHIP, SIM_N64_SAVE_MAX, 0 },
	{ 0x10000000, 0x10040000, ROM, 256 * SIM_KB, 0 },
	{ 0x12000000, 0x14000000, CARTRIDGE, SIM_CARTRIDGE_MAX, 0 },
	{ 0x16000000, 0x16040000, ROM, 256 * SIM_KB, 0 },
	{ 0x17000000, 0x17040000, ODD_ROM, 256 * SIM_KB, 0 },
	{ SIM_N64_BUS, 0x20000000, OPEN_BUS, 4, 0 },
	{ 0 },
};

static const struct region xplorer64[] = {
	{ 0, SIM_N64_RAM_SIZE, RAM, SIM_N64_RAM_SIZE, 0 },
	{ SIM_N64_SAVE_CHIP, SIM_N64_SAVE_CHIP + SIM_N64_SAVE_MAX, SAVE_CHIP, SIM_N64_SAVE_MAX, 0 },
	{ 0 },
};

static const struct region *map_of(const struct sim *sim)
{
	static const struct region *const maps[] = {
		[SIM_CART_SATURN] = saturn,
		[SIM_CART_CD64] = cd64,
		[SIM_CART_XPLORER64] = xplorer64,
	};

	return maps[sim->store.spec.cart];
}

/* Each CPU has a cached and an uncached window on its memory, together 1 GB from here. */
#define SATURN_WINDOWS 0x00000000u
#define N64_WINDOWS    0x80000000u
#define WINDOWS_MASK   0xc0000000u

static const struct region *region_at(const struct sim *sim, uint32_t addr)
{
	const struct region *region = map_of(sim);
	uint32_t windows = N64_WINDOWS;

	if (region == saturn)
		windows = SATURN_WINDOWS;

	if (!region || (addr & WINDOWS_MASK) != windows)
		return NULL;
	for (addr &= SIM_PHYSICAL; region->end; region++) {
		if (addr >= region->start && addr < region->end)
			return region;
	}
	return NULL;
}

static uint32_t offset_in(const struct region *region, uint32_t addr)
{
	return (addr - region->start) & (region->size - 1);
}

static uint8_t byte_of(uint16_t half_word, uint32_t addr)
{
	if (addr & 1)
		return half_word;
	return half_word >> 8;
}

static uint8_t open_bus(uint32_t addr)
{
	return byte_of(addr & ~3u, addr);
}

static uint8_t cartridge_byte(const struct sim *sim, uint32_t offset)
{
	const uint32_t size = sim->saturn_n64.cartridge_size;

	if (offset < size)
		return sim->store.cartridge[offset];
	if (size || offset >= STAND_IN_SIZE)
		return open_bus(offset);
	if (offset < strlen(Z64_MAGIC))
		return (uint8_t)Z64_MAGIC[offset];
	return sim_filler(~offset);
}

static uint8_t save_chip_byte(const struct sim *sim, uint32_t offset)
{
	uint8_t byte;

	if (sim_n64_sram_read(sim, offset, &byte))
		return byte;
	return open_bus(offset);
}

static uint8_t byte_at(const struct sim *sim, const struct region *region, uint32_t addr)
{
	const uint32_t offset = offset_in(region, addr);

	switch (region->kind) {
	case RAM:
		return sim->store.saturn_n64_ram[region->value + offset];
	case ROM:
		return sim_filler(region->size + offset);
	case ODD_ROM:
		if (addr & 1)
			return sim_filler(offset / 2);
		return open_bus(addr);
	case CONSTANT:
		return byte_of(region->value, addr);
	case SATURN_ID:
		if (sim->store.spec.has_small_id)
			return byte_of(0xff5a, addr);
		return byte_of(0xff5c, addr);
	case SATURN_FLASH:
		return sim_contents_cell(sim, offset % sim->contents.size);
	case SATURN_BACKUP_RAM:
		return sim_backup_ram_read(sim, offset);
	case SAVE_CHIP:
		return save_chip_byte(sim, offset);
	case CARTRIDGE:
		return cartridge_byte(sim, offset);
	default:
		return open_bus(addr);
	}
}

bool sim_saturn_n64_read(const struct sim *sim, uint32_t addr, uint8_t *byte)
{
	const struct region *const region = region_at(sim, addr);

	if (!region)
		return false;

	*byte = byte_at(sim, region, addr);
	return true;
}

bool sim_saturn_n64_write(struct sim *sim, uint32_t addr, uint8_t byte)
{
	const struct region *const region = region_at(sim, addr);

	if (!region)
		return false;
	if (region->kind == SATURN_BACKUP_RAM)
		sim_backup_ram_write(sim, offset_in(region, addr), byte);
	if (region->kind == SAVE_CHIP)
		sim_n64_sram_write(sim, offset_in(region, addr), byte);
	if (region->kind != RAM)
		return true;
	sim->store.saturn_n64_ram[region->value + offset_in(region, addr)] = byte;
	if (!region->value)
		sim->saturn_n64.written_end =
			sim_max(sim->saturn_n64.written_end, offset_in(region, addr) + 1);
	return true;
}

uint8_t *sim_saturn_n64_ram_at(struct sim *sim, uint32_t addr)
{
	const struct region *const region = region_at(sim, addr);

	return &sim->store.saturn_n64_ram[region->value + offset_in(region, addr)];
}

bool sim_read_memory(const struct sim *sim, uint32_t addr, void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		if (!sim_saturn_n64_read(sim, addr + i, (uint8_t *)bytes + i))
			return false;
	}
	return true;
}

bool sim_write_memory(struct sim *sim, uint32_t addr, const void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		const struct region *const region = region_at(sim, addr + i);

		if (!region || region->kind != RAM)
			return false;
		sim_saturn_n64_write(sim, addr + i, ((const uint8_t *)bytes)[i]);
	}
	return true;
}

size_t sim_saturn_n64_image_size(const struct sim *sim)
{
	if (sim->store.spec.cart == SIM_CART_CD64)
		return sim->saturn_n64.written_end;
	return map_of(sim)->size;
}

/* The CD64 has a supply of its own, so its DRAM lasts. */
void sim_saturn_n64_power_off(struct sim *sim)
{
	for (const struct region *region = map_of(sim); region && region->end; region++) {
		if (region->kind == RAM && region->start != SIM_CD64_DRAM)
			memset(&sim->store.saturn_n64_ram[region->value], 0, region->size);
	}
}

int sim_saturn_n64_init(struct sim *sim, char *why, size_t why_size)
{
	const char *const path = sim->store.spec.rom;
	FILE *file;
	bool fits;

	if (!*path)
		return 0;
	file = fopen(path, "re");
	if (!file) {
		snprintf(why, why_size, "rom: cannot open %s: %s", path, strerror(errno));
		return -1;
	}
	sim->saturn_n64.cartridge_size = fread(sim->store.cartridge, 1, SIM_CARTRIDGE_MAX, file);
	fits = sim->saturn_n64.cartridge_size && !ferror(file) &&
	       (feof(file) || fgetc(file) == EOF);
	fclose(file);
	if (fits)
		return 0;
	snprintf(why, why_size, "rom takes a file of 1 byte to 32 MB, which %s is not", path);
	return -1;
}
