/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The helper's end of the cable. */
#ifndef CONSOLE_N64_XPLORER64_LINK_H
#define CONSOLE_N64_XPLORER64_LINK_H

#include <stdbool.h>
#include <stdint.h>

struct link {
	uint32_t polls_left; /* until the helper gives up on the PC */
	uint32_t clock;	     /* the level of the last edge */
	bool broken;	     /* a strobe has come, or no edge: no more bytes move until a strobe */
};

void link_open(struct link *link);
void link_close(void);

/* Answers a strobe. Returns false if the helper is to return to the firmware. */
bool link_await_strobe(struct link *link);

/* Each is the other end of one clocked cycle. */
void link_receive(struct link *link, uint8_t *bytes, uint32_t len);
void link_send(struct link *link, const uint8_t *bytes, uint32_t len);

#endif
