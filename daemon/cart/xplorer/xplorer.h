/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The Xplorer's driver. Calls go one way: from this folder to firmware/, from there to peer/, and
 * from there to link/.
 */
#ifndef DAEMON_CART_XPLORER_XPLORER_H
#define DAEMON_CART_XPLORER_XPLORER_H

#include "daemon/cart/xplorer/firmware/stock/stock.h"

/* These serve as operations of struct cart_ops. */

/* memory.c */
int xplorer_read_chunk(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
		       uint32_t flags);
int xplorer_read_confirmed(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
			   uint32_t flags, bool *confirmed);
int xplorer_write_chunk(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len);
int xplorer_write_confirmed(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len,
			    bool *confirmed);
enum cart_guard xplorer_guard(struct cart *cart, uint32_t address, uint32_t flags);
int xplorer_wants_helper(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len,
			 uint32_t flags, bool *wanted);
int xplorer_prepare_helper(struct cart *cart);
int xplorer_release_helper(struct cart *cart);

/* run.c */
int xplorer_begin_run(struct cart *cart, uint32_t flags, uint32_t *phase);

/* flash.c */
extern const struct flash_ops xplorer_flash_ops;

/* diagnose.c */
int xplorer_check_cart(struct cart *cart, struct findings *findings);

#endif
