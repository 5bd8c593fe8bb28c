/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which driver a port gets. */
#ifndef DAEMON_CART_DRIVERS_H
#define DAEMON_CART_DRIVERS_H

#include "daemon/cart/cart.h"

/*
 * The driver of the cart that the port names, or NULL with the reason in @fault if there is none,
 * or if that cart cannot hang on the port's adapter. It moves no pin.
 */
const struct cart_ops *driver_for(const struct port *port, struct fault *fault);

#endif
