// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/adapter/region.h"

#include <inttypes.h>

const struct region *region_at(const struct region *regions, uint32_t physical)
{
	for (; regions->name; regions++)
		if (physical - regions->start < regions->size)
			return regions;
	return NULL;
}

int region_check(struct cart *cart, const struct region *region, enum cart_access access,
		 uint32_t address, uint32_t offset, uint64_t len)
{
	const uint32_t room = region->size - offset;

	if (len > room)
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Give a shorter length.",
			    "%" PRIu64 " bytes from %08Xh go past the end of %s, at %08Xh", len,
			    address, region->name, address + room - 1);
	if (access == CART_WRITE && region->use == REGION_ROM)
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Give an address in RAM.",
			    "%08Xh is in %s, which cannot be written", address, region->name);
	return 0;
}
