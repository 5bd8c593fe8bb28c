/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The firmware's side of the pin-level cycles. Like the real ones, its waits have no time-out. */
#ifndef SIM_CART_LINK_H
#define SIM_CART_LINK_H

#include <stdbool.h>
#include <stdint.h>

struct sim;

/* A level must stand for one round of a wait loop: a 9-cycle port read and three instructions. */
#define SIM_NOTICE_NS 350

/* From a change to its answer, unless the spec says otherwise. */
#define SIM_LATENCY_NS 600

/* A level that gets no answer must stand for more than one access of 1 us, and less than two. */
#define SIM_UNANSWERED_NS 1500

/* Named from the cart's side: it receives what the PC's Tx sends, and sends what its Rx reads. */
enum sim_cycle {
	SIM_RECEIVE,
	SIM_RECEIVE_STROBED,  /* /SEL was seen high already */
	SIM_RECEIVE_INVERTED, /* /SEL idles high */
	SIM_AWAIT_FLAG,	      /* an adapter holds a byte */
	SIM_SEND,
	SIM_SEND_BIT_STAYS, /* the version bit does not drop */
	SIM_SEND_OLD,	    /* without the version bit */
	SIM_SEND_OLD_LAST,
	SIM_OPEN_FAST,
	SIM_SEND_FAST,
	SIM_CLOSE_FAST,
	SIM_OPEN_FASTER,
	SIM_SEND_FASTER,
	SIM_OPEN_ECHO,
	SIM_AWAIT_CHANGE, /* until the data lines differ from the given byte */
	SIM_PUT_NIBBLE,
	SIM_PAUSE, /* until the firmware's clock, which is ahead, has come */
};

struct sim_link {
	enum sim_cycle cycle;
	uint8_t edge;
	uint8_t byte; /* sent or received */
};

void sim_link_start(struct sim *sim, enum sim_cycle cycle, uint8_t byte);
void sim_link_pins_changed(struct sim *sim);

/* The awaited level has stood long enough: answers it. Returns true at the cycle's end. */
bool sim_link_step(struct sim *sim);

#endif
