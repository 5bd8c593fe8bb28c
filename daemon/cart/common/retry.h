/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Whether a command that has failed is sent again. Every driver decides that here. */
#ifndef DAEMON_CART_COMMON_RETRY_H
#define DAEMON_CART_COMMON_RETRY_H

#include "daemon/cart/cart.h"

struct retry_limits {
	unsigned int max_tries;
	/* Brings the console back in step after @err. Where it is NULL, a time-out is final. */
	int (*resync)(struct cart *cart, int err, unsigned int tries);
};

/*
 * A command has ended in @err, at its try number @tries, from 1. Returns CART_AGAIN if it is to be
 * sent again, and else the result to report. Only damage and time-outs get another try.
 */
int cart_retry(struct cart *cart, const struct retry_limits *limits, int err, unsigned int tries);

#endif
