// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/machine/machine.h"

#include "formats/bytes.h"
#include "formats/machine/psx-memory.h"

#define MEGABYTE 0x100000u

#define MIPS_SEGMENTS (1 << 0 | 1 << 4 | 1 << 5) /* KUSEG, KSEG0 and KSEG1 */
#define SH2_SEGMENTS  (1 << 0 | 1 << 1)		 /* cached and uncached */

const struct machine machines[MACHINE_COUNT] = {
	[MACHINE_PLAYSTATION] = {
		.id = MACHINE_PLAYSTATION,
		.name = "PlayStation",
		.cpu = "MIPS",
		.code_alignment = 4,
		.physical_mask = MIPS_PHYSICAL_MASK,
		.segments = MIPS_SEGMENTS,
		.ram = { { PSX_RAM, PSX_RAM_WINDOW } },
		.game_ram = { PSX_RAM + PSX_KERNEL_RAM_SIZE, PSX_RAM_SIZE - PSX_KERNEL_RAM_SIZE },
		.programs = MACHINE_PROGRAMS_PSX,
		.default_sp = PSX_DEFAULT_SP,
		.cheats = MACHINE_CHEATS_PSX,
		.can_freeze = true,
		.has_psx_gpu = true,
	},
	[MACHINE_SATURN] = {
		.id = MACHINE_SATURN,
		.name = "Saturn",
		.cpu = "SH-2",
		.big_endian = true,
		.code_alignment = 2,
		.physical_mask = ~0x20000000u,
		.segments = SH2_SEGMENTS,
		.ram = { { 0x00200000, MEGABYTE }, { 0x06000000, MEGABYTE } },
		/* High work RAM, above the BIOS's vectors and stack. */
		.game_ram = { 0x06002000, MEGABYTE - 0x2000 },
		.programs = MACHINE_PROGRAMS_BARE,
		/* Where the BIOS loads a disc's first file. */
		.load_address = 0x06004000,
		.cheats = MACHINE_CHEATS_SATURN,
	},
	[MACHINE_N64] = {
		.id = MACHINE_N64,
		.name = "Nintendo 64",
		.cpu = "MIPS",
		.big_endian = true,
		.code_alignment = 4,
		.physical_mask = MIPS_PHYSICAL_MASK,
		.segments = MIPS_SEGMENTS,
		.ram = { { MIPS_KSEG0, 4 * MEGABYTE } },
		.game_ram = { MIPS_KSEG0, 4 * MEGABYTE },
		.programs = MACHINE_PROGRAMS_N64_ROM,
	},
};

const struct machine *machine_find(unsigned int id)
{
	if (id >= MACHINE_COUNT)
		return NULL;

	return &machines[id];
}

uint32_t machine_physical(const struct machine *machine, uint32_t address)
{
	return address & machine->physical_mask;
}

bool machine_is_ram(const struct machine *machine, uint32_t address, uint32_t len)
{
	const uint64_t start = machine_physical(machine, address);

	for (int i = 0; i < MACHINE_RAM_REGIONS; i++) {
		const struct machine_region *region = &machine->ram[i];
		const uint64_t base = machine_physical(machine, region->address);

		if (region->len && start >= base && start + len <= base + region->len)
			return true;
	}

	return false;
}

uint32_t machine_get_value(const struct machine *machine, const uint8_t *bytes, size_t size)
{
	if (machine->big_endian)
		return bytes_be(bytes, size);

	return bytes_le(bytes, size);
}

void machine_put_value(const struct machine *machine, uint8_t *bytes, size_t size, uint32_t value)
{
	if (machine->big_endian)
		bytes_put_be(bytes, size, value);
	else
		bytes_put_le(bytes, size, value);
}
