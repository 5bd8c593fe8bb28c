/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the parts of recovery share. recover.c has the rules. */
#ifndef DAEMON_CART_XPLORER_LINK_RECOVER_H
#define DAEMON_CART_XPLORER_LINK_RECOVER_H

#include "daemon/cart/xplorer/link/link.h"

/* The length that a read gets when its own was cut off. Both of its bytes are the same. */
#define SHORT_READ 0x202

static inline bool record_writes(const struct record *record)
{
	return record->body == BODY_WRITE || record->body == BODY_CALL;
}

static inline bool record_reads(const struct record *record)
{
	return record->body == BODY_READ || record->body == BODY_READ_FAST ||
	       record->body == BODY_READ_FASTER;
}

/* recover-assess.c */
bool record_is_lost(const struct record *record);
void link_assess(struct link *link);
void link_doubt(struct link *link, int spare);

/* recover-read-out.c */
int link_drain(struct link *link, uint8_t lead, uint8_t data, bool *talked);
int link_read_out(struct link *link, uint8_t data, bool *talked);

/* recover.c */
int link_needs_reset(struct link *link, const char *why);

#endif
