/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The inside of the Datel driver. docs/reference/datel.md has the protocol. */
#ifndef DAEMON_CART_DATEL_DATEL_H
#define DAEMON_CART_DATEL_DATEL_H

#include "console/resident/stub-datel.h"
#include "daemon/base/util.h"
#include "daemon/cart/adapter/exchange.h"
#include "daemon/cart/helper/helper.h"

struct datel {
	struct cart cart;
	struct helper helper;
	struct work_area work_area; /* stays empty */
	uint8_t state; /* the last DATEL_STATE_* that was heard, or 0 after a silence */
};

static inline struct datel *to_datel(struct cart *cart)
{
	return container_of(cart, struct datel, cart);
}

/* boot.c */
extern const struct helper_transport datel_transport;
/* Asks our code for its state, in a way that the firmware ignores. */
int datel_ask(struct datel *datel);
/* The same, but it waits up to @ms for the console to boot, and then brings the helper. */
int datel_reach(struct datel *datel, uint32_t ms);
/* Reaches it, and fails if the flash is being written or half written. */
int datel_ready(struct datel *datel);
/* For when the helper has left for good. */
void datel_forget(struct datel *datel);

/* flash.c */
extern const struct flash_ops datel_flash_ops;

#endif
