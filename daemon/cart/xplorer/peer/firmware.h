/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Firmware other than the maker's. Each brings only a way in: from there the helper, its routines,
 * the loader and the flasher are the same as ever. docs/firmwares.md has the protocols.
 */
#ifndef DAEMON_CART_XPLORER_FOREIGN_H
#define DAEMON_CART_XPLORER_FOREIGN_H

#include "daemon/cart/xplorer/link/link.h"

/* Any operation may be NULL. Without @enter the firmware is only recognised. */
struct foreign {
	const char *name;
	const char *advice; /* for what it cannot do */
	uint8_t state;	    /* its reply to the stock state query, if it has one */
	uint8_t porch;	    /* what a porch answers that was entered from it */
	bool takes_back;    /* it goes on when the porch returns */

	/* Puts @image at HELPER_BASE, and returns when the porch at its end answers. */
	int (*enter)(struct link *link, const uint8_t *image, uint32_t len);

	/* Its own commands. The first two move a chunk, and lower *@len to its size. */
	int (*read)(struct link *link, uint32_t address, uint8_t *buf, uint32_t *len);
	int (*write)(struct link *link, uint32_t address, const uint8_t *buf, uint32_t *len);
	int (*freeze)(struct link *link, bool frozen);
	int (*reboot)(struct link *link);
};

extern const struct foreign caetla, n00brom, xplorer64;

/* Each of these returns whether it has found its firmware and adopted it, or an error. */
int caetla_greet(struct link *link);
int n00brom_greet(struct link *link);
int resident_stub_greet(struct link *link, uint32_t timeout_us);

/* foreign-identify.c. The same results: before a state query, after one, and for its reply. */
int foreign_greet(struct link *link, bool first);
int foreign_greet_after(struct link *link, int err, unsigned int tries);
int foreign_take_state(struct link *link, uint8_t reply);
const struct foreign *foreign_of_porch(uint8_t answer);
/* Notes who answers: NULL is the stock firmware, or our loader. */
void foreign_adopt(struct link *link, const struct foreign *foreign, bool porch);
/* Notes which firmware to look for first from now on. NULL is the stock one. */
void foreign_note_seen(struct link *link, const struct foreign *foreign);
/* Waits until @foreign answers again, for at least @timeout_ms. */
int foreign_regain(struct link *link, const struct foreign *foreign, uint32_t timeout_ms);

/* foreign.c: the driver's operations, where link->foreign is set. */
uint32_t foreign_gaps(const struct link *link); /* the enum xplorer_capability that it lacks */
int foreign_cannot(struct link *link, const char *what);
int foreign_prepare(struct link *link);
int foreign_read(struct link *link, uint32_t address, uint8_t *buf, uint32_t *len, uint32_t flags);
int foreign_write(struct link *link, uint32_t address, const uint8_t *buf, uint32_t *len);
int foreign_call(struct link *link, uint32_t address);
int foreign_freeze(struct link *link, bool frozen);
int foreign_reboot(struct link *link);
/* Runs cycles in the middle of a command, which only a reset ends if they fail. */
int foreign_run(struct link *link, struct xplorer_cycle *cycles, uint32_t count);

/* porch.c */
extern const struct helper_transport resident_stub_transport;
int resident_stub_leave(struct link *link);

#endif
