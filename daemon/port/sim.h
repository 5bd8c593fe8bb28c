/* SPDX-License-Identifier: GPL-2.0-or-later */
/* For tests that look into the simulator behind a port, or stand between the two. */
#ifndef DAEMON_PORT_SIM_H
#define DAEMON_PORT_SIM_H

#include "daemon/port/backend.h"

struct sim;

/* @port must be a simulator's. */
struct sim *port_sim(const struct port *port);

#endif
