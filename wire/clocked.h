/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cycles of our helper on the console. Each runs w->cycle, and returns 0 or an error. */
#ifndef WIRE_CLOCKED_H
#define WIRE_CLOCKED_H

#include "wire/wire.h"

int wire_clocked_tx(struct wire *w, u8 *buf);
int wire_clocked_rx(struct wire *w, u8 *buf);
int wire_stream_tx(struct wire *w, u8 *buf);
int wire_stream_rx(struct wire *w, u8 *buf);

/* keyed.c and burst.c */
int wire_keyed_tx(struct wire *w, u8 *buf);
int wire_burst_rx(struct wire *w, u8 *buf);

#endif
