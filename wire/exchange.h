/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The byte exchange of Datel's carts and the CD64. It runs w->cycle, and returns 0 or an error. */
#ifndef WIRE_EXCHANGE_H
#define WIRE_EXCHANGE_H

#include "wire/wire.h"

int wire_exchange(struct wire *w, u8 *buf);
/* The same in four accesses for each byte, in place of nine: it reads no reply. */
int wire_exchange_tx(struct wire *w, u8 *buf);

#endif
