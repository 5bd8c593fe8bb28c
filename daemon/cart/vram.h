/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Video memory: what a cart driver offers. */
#ifndef DAEMON_CART_VRAM_H
#define DAEMON_CART_VRAM_H

#include "console/routine/vram.h"
#include "daemon/cart/cart.h"

#define PIXEL_SIZE 2

/* A rectangle on its way. The last two begin as zeros. */
struct vram_work {
	enum vram_action action;
	struct xplorer_rect rect;
	uint8_t *pixels; /* of a fill: the one */

	/* Moves the next part, on a frozen console: CART_AGAIN, 0 after the last, or an error. */
	int (*step)(struct cart *cart, struct vram_work *work);
	uint32_t done;		 /* in whatever @step counts */
	unsigned int busy_count; /* how often the GPU was in the middle of a command */
};

struct vram_ops {
	/* Chooses the work's step, by firmware, state and method. */
	int (*open)(struct cart *cart, struct vram_work *work);
};

#endif
