/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The registers of the Comms Link ISA card, real or simulated. It is a PPA that strobes and turns
 * its bus by itself, so it runs the same cycle.
 */
#ifndef DAEMON_PORT_COMMSLINK_H
#define DAEMON_PORT_COMMSLINK_H

#include "daemon/port/backend.h"

#define COMMSLINK_USUAL_BASE 0x320

/* Offsets from the base. */
#define COMMSLINK_DATA	 0
#define COMMSLINK_STATUS 2

/* What a parallel port's status register would hold in place of the card's @status. */
uint8_t commslink_as_parport_status(uint8_t status);

/* wire_pins.write_control and wire_pins.reverse_data: the card needs neither. */
void commslink_ignore_control(struct wire *w, uint8_t value);
void commslink_ignore_direction(struct wire *w, bool reverse);

#endif
