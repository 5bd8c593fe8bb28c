/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The helper's loops over whole words, in words.S. */
#ifndef CONSOLE_HELPER_WORDS_H
#define CONSOLE_HELPER_WORDS_H

#include <stdint.h>

/* In place: the PC has seen to it that @out catches up with @in at the end of a sequence. */
void words_unpack(void *out, const void *in);

/* HELPER_FIND_RUNS and HELPER_SUM. Both return the size of the @reply that they have made. */
uint32_t words_find_runs(const void *from, uint32_t len, void *reply);
uint32_t words_sum(const void *from, uint32_t len, void *reply);

#endif
