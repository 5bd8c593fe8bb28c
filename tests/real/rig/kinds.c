// SPDX-License-Identifier: GPL-2.0-or-later
/* The ports of the tests' own daemon. Each rig has a cart's real link code behind its pins. */
#include "daemon/port/backend.h"

extern const struct port_ops bad_cable_rig_ops, caetla_rig_ops, datel_rig_ops, saturn_rig_ops,
	xplorer64_rig_ops;

const struct port_ops *const port_kinds[] = {
	&saturn_rig_ops,    &caetla_rig_ops,	&datel_rig_ops,
	&xplorer64_rig_ops, &bad_cable_rig_ops, NULL,
};
