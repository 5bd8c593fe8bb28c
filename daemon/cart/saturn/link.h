/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The link of the Saturn's Action Replay, as Datel's 2.02 and the iapetus library have it. */
#ifndef DAEMON_CART_SATURN_LINK_H
#define DAEMON_CART_SATURN_LINK_H

#include "daemon/cart/adapter/saturn-cd64.h"

/*
 * Each is one try at one function, and takes one of the console's frames. They return 0, or
 * XPLORER_ERR_DAMAGED without a fault, XPLORER_ERR_BUSY if the helper answers, or another error as
 * in cart.h.
 */

/* With a @len of 0 it only shows that the cart answers. */
int saturn_download(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len);
int saturn_write_byte(struct cart *cart, uint32_t address, uint8_t byte);

/* The echo covers all bytes but the last. With @call the console then calls @address. */
int saturn_upload(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len, bool call);

#endif
