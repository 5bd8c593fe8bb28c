/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cycles of the Xplorer's own firmware. Each runs w->cycle, and returns 0 or an error. */
#ifndef WIRE_STOCK_H
#define WIRE_STOCK_H

#include "wire/wire.h"

int wire_tx(struct wire *w, u8 *buf);
int wire_rx(struct wire *w, u8 *buf);
int wire_rx_fast(struct wire *w, u8 *buf);
int wire_rx_faster(struct wire *w, u8 *buf);
int wire_checksum(struct wire *w, u8 *buf);

#endif
