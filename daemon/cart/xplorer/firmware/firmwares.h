/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a firmware's file includes. */
#ifndef DAEMON_CART_XPLORER_FIRMWARE_FIRMWARES_H
#define DAEMON_CART_XPLORER_FIRMWARE_FIRMWARES_H

#include "daemon/cart/xplorer/peer/peer.h"

#define FIRMWARE(name) extern const struct firmware name##_firmware;
#include "daemon/cart/xplorer/firmware/list.h"
#undef FIRMWARE

/* For a firmware that brings only a way in. From there the helper and the loader do the work. */
extern const struct firmware_ops generic_firmware_ops;

#endif
