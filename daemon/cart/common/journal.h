/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Memory that outlives a killed daemon, and costs no system call to keep up to date. */
#ifndef DAEMON_CART_COMMON_JOURNAL_H
#define DAEMON_CART_COMMON_JOURNAL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct journal;

/*
 * Maps @size bytes of the file @path. They are as the last daemon left them if it had the same
 * @size and @version, and else zero. Without a usable @path they are ordinary memory. Returns
 * NULL if there is not even that.
 */
struct journal *journal_open(const char *path, uint32_t version, size_t size);

void *journal_data(struct journal *journal);

/* Stores a word that tells how to read others, which a kill must not see out of order. */
static inline void journal_note(uint32_t *word, uint32_t value)
{
	atomic_signal_fence(memory_order_seq_cst);
	*word = value;
	atomic_signal_fence(memory_order_seq_cst);
}

/* Removes the file, unless @keep. */
void journal_close(struct journal *journal, bool keep);

#endif
