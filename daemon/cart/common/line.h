/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the daemon has seen of the cable's quality, and how much care that calls for. */
#ifndef DAEMON_CART_COMMON_LINE_H
#define DAEMON_CART_COMMON_LINE_H

#include "daemon/cart/cart.h"

/* The shortest chunk that errors can bring about. */
#define LINE_MIN_CHUNK 64

/* Counts @bytes of memory that have crossed the cable. */
void line_count(struct cart *cart, uint32_t bytes);

/* How many have done so since the last error. */
uint64_t line_clean_bytes(const struct cart *cart);

/* Whether there has been an error lately. */
bool line_is_noisy(const struct cart *cart);

/*
 * Reads the ROM at @address until @bytes have crossed since the last error. *@clean tells whether
 * that went without a new one.
 */
int line_try(struct cart *cart, uint32_t address, uint32_t bytes, bool *clean);

/* The most bytes that one plain sum should cover. It halves with errors, and grows without. */
uint32_t line_chunk_size(const struct cart *cart);
void line_adapt(struct cart *cart, uint32_t len, bool had_errors);

/* Reports the error rate since the daemon's start. */
void line_diagnose(const struct cart *cart, struct findings *findings);

#endif
