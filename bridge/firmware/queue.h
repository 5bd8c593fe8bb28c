/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Timed writes to the data lines that need no CPU: DMA feeds them to the PIO from a ring. */
#ifndef BRIDGE_FIRMWARE_QUEUE_H
#define BRIDGE_FIRMWARE_QUEUE_H

#include <stdint.h>

void queue_init(void);

/* Between these two the PIO has the data lines. queue_end() waits for the last write. */
void queue_begin(void);
void queue_end(void);

/* So many writes may follow one queue_push(). Checking for room in each would slow the stream. */
#define QUEUE_ROOM 64

/* Queues @value, to appear at least @cycles after the one before. */
void queue_write(uint8_t value, uint32_t cycles);

/* Nothing leaves the ring unless this is called again and again. It waits for QUEUE_ROOM. */
void queue_push(void);

/* The writes that are still in the ring. */
uint32_t queue_left(void);

/* Waits until all that is queued is on the lines. */
void queue_drain(void);

#endif
