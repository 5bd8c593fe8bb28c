/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cards' serial protocol: a byte each way, and /ACK if the card wants another. */
#ifndef SIM_DEVICE_CARD_PROTOCOL_H
#define SIM_DEVICE_CARD_PROTOCOL_H

#include <stdbool.h>
#include <stdint.h>

struct sim;

/* From a byte's last bit. With its 1088 cycles, that makes psx-spx's 1500 a byte. */
#define SIM_ACK_CYCLES	    412
#define SIM_LATE_ACK_CYCLES 31000

struct sim_serial {
	bool listening; /* a card is selected, and has understood everything so far */
	uint8_t slot;
	uint8_t command, previous;
	uint8_t checksum;
	uint16_t position, sector;
};

struct sim_serial_reply {
	uint8_t byte;
	uint32_t ack_cycles; /* 0 if there is no /ACK */
};

void sim_serial_select(struct sim *sim, unsigned int slot);

/* The card in @slot ignores the rest of the transfer. */
void sim_serial_abort(struct sim *sim, unsigned int slot);

struct sim_serial_reply sim_serial_exchange(struct sim *sim, uint8_t byte, uint64_t at_ns);

#endif
