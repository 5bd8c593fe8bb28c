/* SPDX-License-Identifier: GPL-2.0-or-later */
/* TinyUSB's settings: one serial port. */
#ifndef BRIDGE_FIRMWARE_TUSB_CONFIG_H
#define BRIDGE_FIRMWARE_TUSB_CONFIG_H

#define CFG_TUSB_RHPORT0_MODE OPT_MODE_DEVICE
#define CFG_TUD_CDC	      1

/* One packet. A longer transfer would not end with a full packet, and hold its bytes back. */
#define CFG_TUD_CDC_EP_BUFSIZE 64

/* It takes the next batch's bytes while the last one ends, which lasts up to 2 ms. */
#define CFG_TUD_CDC_RX_BUFSIZE 4096
#define CFG_TUD_CDC_TX_BUFSIZE 4096

#endif
