/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the helper's routines give to any driver that has set its cart's helper. */
#ifndef DAEMON_CART_HELPER_ROUTINES_H
#define DAEMON_CART_HELPER_ROUTINES_H

#include "daemon/cart/card.h"
#include "daemon/cart/helper/helper.h"
#include "daemon/cart/vram.h"

extern const struct sector_ops helper_sector_ops;

int helper_vram_step(struct cart *cart, struct vram_work *work);

/* As cart_read_fn and cart_write_fn, on a frozen console, where psx_port_width() is more than 1. */
int helper_read_ports(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len);
int helper_write_ports(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len);

#endif
