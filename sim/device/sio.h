/* SPDX-License-Identifier: GPL-2.0-or-later */
/* SIO0, the serial port of pads and cards. No pad is plugged in. */
#ifndef SIM_DEVICE_SIO_H
#define SIM_DEVICE_SIO_H

#include <stdbool.h>
#include <stdint.h>

struct sim;

#define SIM_SIO_FIFO 8

struct sim_sio {
	uint16_t mode, control, baud;
	bool irq, ack;
	bool has_next; /* a byte waits behind the one that is being sent */
	uint8_t next, sending;
	uint8_t fifo[SIM_SIO_FIFO], received;

	/* In cycles; SIM_NEVER if not due. */
	uint64_t byte_end, ack_change;
	uint64_t event_at; /* the earlier of the two */

	uint64_t card_ready_at;
};

void sim_sio_reset(struct sim *sim);

/* The BIOS reads the pads, which ends any transfer of someone else's. */
void sim_sio_poll_pads(struct sim *sim);

/* Does what was due by the CPU's present cycle. */
void sim_sio_catch_up(struct sim *sim);

/* Offsets are those of enum sim_io_offset. A read gives the whole word. */
uint32_t sim_sio_read(struct sim *sim, uint32_t offset, unsigned int size);
void sim_sio_write(struct sim *sim, uint32_t offset, uint16_t value);

#endif
