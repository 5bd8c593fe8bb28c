// SPDX-License-Identifier: GPL-2.0-or-later
/* Every kind of port. The parallel port takes any spec, so it comes last. */
#include "daemon/port/backend.h"

extern const struct port_ops commslink_ops, gpio_ops, mame_ops, parport_ops, sim_ops, usb_ops;

const struct port_ops *const port_kinds[] = {
	&sim_ops, &mame_ops, &usb_ops, &gpio_ops, &commslink_ops, &parport_ops, NULL,
};
