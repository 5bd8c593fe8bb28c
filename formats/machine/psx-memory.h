/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The PlayStation's memory map, for the formats that only it has. */
#ifndef FORMATS_MACHINE_PSX_MEMORY_H
#define FORMATS_MACHINE_PSX_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

#define PSX_RAM		    0x80000000u
#define PSX_RAM_SIZE	    0x200000u
#define PSX_KERNEL_RAM_SIZE 0x10000u

/* The BIOS sets up an 8 MB window, in which the 2 MB repeat. A development console fills it. */
#define PSX_RAM_WINDOW 0x800000u

#define PSX_SCRATCHPAD	    0x1f800000u
#define PSX_SCRATCHPAD_SIZE 0x400u

/* What the BIOS gives a disc without SYSTEM.CNF. */
#define PSX_DEFAULT_SP 0x801fff00u

#define MIPS_KSEG0	   0x80000000u
#define MIPS_KSEG2	   0xc0000000u
#define MIPS_PHYSICAL_MASK 0x1fffffffu

/* Strips KSEG0 or KSEG1 from @address. The other segments do not mirror memory. */
static inline uint32_t psx_strip_kseg(uint32_t address)
{
	if (address >= MIPS_KSEG0 && address < MIPS_KSEG2)
		return address & MIPS_PHYSICAL_MASK;

	return address;
}

static inline bool psx_in_scratchpad(uint32_t address, uint32_t size)
{
	const uint64_t start = psx_strip_kseg(address);

	return start >= PSX_SCRATCHPAD && start + size <= PSX_SCRATCHPAD + PSX_SCRATCHPAD_SIZE;
}

#endif
