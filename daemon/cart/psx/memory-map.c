// SPDX-License-Identifier: GPL-2.0-or-later
/* The console's memory map. An access outside it is a bus error inside the cart's handler. */
#include "console/layout.h"
#include "daemon/base/util.h"
#include "daemon/cart/psx/psx.h"

#include <inttypes.h>

enum segment {
	KUSEG = 0,
	KSEG0 = 4,
	KSEG1 = 5
};

enum property {
	WRITABLE = 1 << 0,
	EXECUTABLE = 1 << 1,
	SIDE_EFFECTS = 1 << 2,
	CACHED_ONLY = 1 << 3,
	HALFWORDS = 1 << 4,
	WORDS = 1 << 5,
	PORTS_8 = WRITABLE | SIDE_EFFECTS,
	PORTS_16 = PORTS_8 | HALFWORDS,
	PORTS = PORTS_16 | WORDS,
};

/* From here on the bus is a byte wide. */
#define EXPANSION_2 0x1f802000

struct region {
	const char *name;
	uint32_t start, size;
	unsigned int properties;
};

static const struct region regions[] = {
	{ "RAM", 0, PSX_RAM_SPAN, WRITABLE | EXECUTABLE },
	/* A plain write here can program a flash chip, or move the lines that we talk over. */
	{ "the cart", 0x1f000000, KIB(512), EXECUTABLE },
	{ "the scratchpad", 0x1f800000, KIB(1), WRITABLE | CACHED_ONLY },
	/* The firmware stores bytes. One byte sets all of such a register, and memory is gone. */
	{ "the memory control", 0x1f801000, 0x24, SIDE_EFFECTS },
	{ "the RAM's size register", 0x1f801060, 4, SIDE_EFFECTS },
	/* The gaps between these are psx-spx's "locked locations". */
	{ "the serial ports", 0x1f801040, 0x20, PORTS },
	{ "the interrupt ports", 0x1f801070, 8, PORTS },
	{ "the DMA and timer ports", 0x1f801080, 0xc0, PORTS },
	{ "the CD drive's ports", 0x1f801800, 4, PORTS_8 },
	{ "the GPU's ports", 0x1f801810, 8, PORTS },
	{ "the MDEC's ports", 0x1f801820, 8, PORTS },
	{ "the sound and expansion ports", 0x1f801c00, 0x480, PORTS_16 },
	{ "the BIOS", 0x1fc00000, KIB(512), EXECUTABLE },
};

static const struct region *region_at(uint32_t address)
{
	const uint32_t segment = address >> 29;
	const struct region *region;

	if (segment != KUSEG && segment != KSEG0 && segment != KSEG1)
		return NULL;

	for (region = regions; region < regions + ARRAY_SIZE(regions); region++) {
		if (psx_physical(address) - region->start >= region->size)
			continue;
		if (segment == KSEG1 && region->properties & CACHED_ONLY)
			return NULL;
		return region;
	}
	return NULL;
}

bool psx_is_memory(uint32_t address)
{
	const struct region *region = region_at(address);

	return region && !(region->properties & SIDE_EFFECTS);
}

uint32_t psx_port_width(uint32_t address, uint64_t len)
{
	const struct region *region = region_at(address);

	if (!region || psx_physical(address) >= EXPANSION_2)
		return 1;
	if (region->properties & WORDS && address % 4 == 0 && len >= 4)
		return 4;
	if (region->properties & HALFWORDS && address % 2 == 0 && len >= 2)
		return 2;
	return 1;
}

/* The bytes after an odd first one would be halfwords, and the firmware would split them. */
static int check_port_alignment(struct cart *cart, uint32_t address, uint64_t len)
{
	if (address % 2 == 0 || psx_port_width(address + 1, len - 1) == 1)
		return 0;
	return fail(&cart->fault, XPLORER_ERR_RANGE, "Start at an even address.",
		    "%" PRIu64 " bytes from %08Xh would split an I/O port", len, address);
}

bool psx_ram_overlaps(const struct cart *cart, uint32_t address, uint64_t len, uint32_t start,
		      uint32_t end)
{
	return len && psx_is_ram(address) &&
	       ((address - start) % psx_ram_size(cart) < end - start ||
		(start - address) % psx_ram_size(cart) < len);
}

static int check_code(struct cart *cart, enum cart_access access, const struct region *region,
		      uint32_t address, uint64_t len)
{
	if (access == CART_CALL && (address % 4 || !(region->properties & EXECUTABLE)))
		return fail(&cart->fault, XPLORER_ERR_RANGE,
			    "Code starts at a multiple of 4, in RAM or ROM.",
			    "there can be no code at %08Xh", address);

	if (access == CART_LOAD &&
	    (region != regions || address % psx_ram_size(cart) + len > psx_ram_size(cart)))
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Link it for 80010000h to 801FFFFFh.",
			    "the part of the program at %08Xh is outside RAM", address);

	if (psx_ram_overlaps(cart, address, len, WORKSPACE_START, WORKSPACE_END))
		return fail(
			&cart->fault, XPLORER_ERR_RANGE, "Link it for 80010000h or above.",
			"the code at %08Xh is in the way of the stub that starts it, at %08Xh to %08Xh",
			address, WORKSPACE_START, WORKSPACE_END - 1);
	return 0;
}

int psx_check(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len)
{
	const struct region *region = region_at(address);
	uint32_t room;

	if (!region)
		return fail(
			&cart->fault, XPLORER_ERR_RANGE,
			"RAM is 80000000h to 801FFFFFh, the scratchpad 1F800000h, the BIOS BFC00000h.",
			"the console has no memory at %08Xh", address);

	room = region->start + region->size - psx_physical(address);
	if (len > room)
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Give a shorter length.",
			    "%" PRIu64 " bytes from %08Xh go past the end of %s, at %08Xh", len,
			    address, region->name, address + room - 1);

	if (access == CART_WRITE && !(region->properties & WRITABLE))
		return fail(&cart->fault, XPLORER_ERR_RANGE, "RAM is 80000000h to 801FFFFFh.",
			    "%08Xh is in %s, which cannot be written", address, region->name);

	if (access == CART_CALL || access == CART_LOAD)
		return check_code(cart, access, region, address, len);
	return check_port_alignment(cart, address, len);
}
