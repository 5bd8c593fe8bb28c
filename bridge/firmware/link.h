/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The bridge's end of the USB link. */
#ifndef BRIDGE_FIRMWARE_LINK_H
#define BRIDGE_FIRMWARE_LINK_H

#include "bridge/firmware/batch.h"

/* Takes what the daemon has sent, and sends what is due. It never waits for the daemon. */
void link_serve(struct batch *batch);

/* Whether a program on the PC has the serial port open. */
bool link_is_open(void);

#endif
