/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The console's end of the cable, for the helper and for a program's terminal. */
#ifndef CONSOLE_N64_XPLORER64_LINK_H
#define CONSOLE_N64_XPLORER64_LINK_H

#include <stdbool.h>
#include <stdint.h>

/* No strobe has this on the data lines. */
#define LINK_NEVER 0x100

struct link {
	uint32_t ask, dismissal;
	uint32_t polls_left; /* until it gives up on the PC */
	uint32_t clock;	     /* the level of the last edge */
	bool broken;	     /* a strobe has come, or no edge: no more bytes move until a strobe */
};

/* Whether /SEL is high just now, with @byte on the data lines. */
bool link_is_strobed(uint32_t byte);

/* A strobe with @ask on the data lines is for this link, and one with @dismissal ends it. */
void link_open(struct link *link, uint32_t ask, uint32_t dismissal);
void link_close(void);

/* Answers a strobe. Returns false if the link is dismissed, or the PC has been silent too long. */
bool link_await_strobe(struct link *link);

/* Each is the other end of one clocked cycle. */
void link_receive(struct link *link, uint8_t *bytes, uint32_t len);
void link_send(struct link *link, const uint8_t *bytes, uint32_t len);

#endif
