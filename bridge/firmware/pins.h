/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cable's lines as the registers of a PC's port, whose accesses take the time of a pace. */
#ifndef BRIDGE_FIRMWARE_PINS_H
#define BRIDGE_FIRMWARE_PINS_H

#include "bridge/messages.h"
#include "wire/wire.h"

/* The shortest access that a pace may ask for. */
#define PINS_MIN_ACCESS_NS 50

void pins_init(void);

/* Times the accesses from now on by @pace. */
void pins_set_pace(const struct bridge_pace *pace);

/* Puts the next access off by @ns, which is under WIRE_SHORT_NS. */
void pins_delay(uint32_t ns);

/* Waits until all writes and delays are over. */
void pins_drain(void);

/* Keeps queued writes going. */
void pins_push(void);

/* As follower_begin(), with the data lines at 00h. */
void pins_begin_following(struct wire *w, uint8_t *buf, uint32_t len, uint32_t delay_ns);

/* The nibble, at once. */
uint8_t pins_sample(void);

/* For struct wire_pins. */
void pins_write_data(struct wire *w, uint8_t value);
void pins_queue_data(struct wire *w, uint8_t value); /* for that, under BRIDGE_PACE_QUEUED */
void pins_write_control(struct wire *w, uint8_t value);
uint8_t pins_read_status(struct wire *w);
void pins_reverse_data(struct wire *w, bool reverse);
uint8_t pins_read_data(struct wire *w);

#endif
