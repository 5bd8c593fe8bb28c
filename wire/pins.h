/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The words that cycles are written in: levels on the cable, not bits in registers. */
#ifndef WIRE_PINS_H
#define WIRE_PINS_H

#include "wire/wire.h"

enum {
	PIN_SLCT = XPLORER_PIN_SLCT,
	PIN_BUSY = XPLORER_PIN_BUSY,
	PIN_ACK = XPLORER_PIN_ACK,
	PIN_ALL = 0xf,
};

enum level {
	LOW,
	HIGH,
};

void wire_set_lines(struct wire *w, u8 lines);
int wire_await_other_than(struct wire *w, u8 nibble);

/* Pauses for @ns, which may be 0. */
int wire_pause(struct wire *w, u32 ns);

/* Pauses for @ns, then reads the status lines. */
int wire_sample(struct wire *w, u32 ns, u8 *nibble);

/* Holds the outputs until the cart has seen a change that it does not acknowledge. */
int wire_linger(struct wire *w);

/* The same for a change that only some carts acknowledge: it ends when @nibble has gone. */
int wire_linger_while(struct wire *w, u8 nibble);

static inline void set_data(struct wire *w, u8 byte)
{
	w->pins->write_data(w, byte);
}

static inline void set_sel(struct wire *w, enum level level)
{
	if (level == HIGH)
		wire_set_lines(w, w->lines | XPLORER_LINE_SEL);
	else
		wire_set_lines(w, w->lines & ~XPLORER_LINE_SEL);
}

#endif
