/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ranges of a console's memory that a cart's firmware may be sent to. */
#ifndef DAEMON_CART_ADAPTER_REGION_H
#define DAEMON_CART_ADAPTER_REGION_H

#include "daemon/cart/cart.h"

struct region {
	const char *name;
	uint32_t start, size;
	enum {
		REGION_ROM,
		REGION_DATA,
		REGION_CODE, /* RAM that programs may be loaded to */
	} use;
};

/* @regions end in one without a name. Returns NULL if none holds @physical. */
const struct region *region_at(const struct region *regions, uint32_t physical);

/* Checks a range whose start is @offset bytes into @region. */
int region_check(struct cart *cart, const struct region *region, enum cart_access access,
		 uint32_t address, uint32_t offset, uint64_t len);

#endif
