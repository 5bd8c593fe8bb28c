/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The stock sequence at its best, in modelled time, on a frozen console. It shares nothing with
 * wire/: one command, and no access, pause or calibration that it can spare.
 */
#ifndef TESTS_SUPPORT_BASELINE_H
#define TESTS_SUPPORT_BASELINE_H

#include <stdint.h>

enum stock_cycle {
	STOCK_TX,
	STOCK_RX_FAST,
	STOCK_RX_FASTER, /* in the menu only */
};

/* On the simulator with these keys, and a port access of @access_ns. */
uint64_t baseline_ns(const char *keys, uint32_t access_ns, enum stock_cycle cycle, uint32_t len);

#endif
