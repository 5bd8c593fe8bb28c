/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Memory that outlives a killed daemon, and costs no system call to keep up to date. */
#ifndef DAEMON_CART_COMMON_JOURNAL_H
#define DAEMON_CART_COMMON_JOURNAL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct findings;
struct journal;

/* A layout that an earlier release stored. tests/release/journals.bats has a sample of each. */
struct journal_migration {
	uint32_t version;
	size_t size;
	/* Fills today's layout @to, which is zero, from the stored bytes @from. */
	void (*convert)(void *to, const void *from);
};

/* Any change of layout or meaning is a new @version, and a migration from the last one. */
struct journal_format {
	uint32_t version;
	size_t size;
	const struct journal_migration *migrations;
	size_t migration_count;
};

/*
 * Maps the file @path. Its bytes are as the last daemon left them, migrated if need be, or zero if
 * there was none. A file that @format cannot read is set aside first. Without a usable @path the
 * bytes are ordinary memory. Returns NULL if there is not even that.
 */
struct journal *journal_open(const char *path, const struct journal_format *format);

/* The same for a further journal of one cart: the file @path, a dot and @suffix. */
struct journal *journal_open_beside(const char *path, const char *suffix,
				    const struct journal_format *format);

/* For an owner that has to drop some of what it found: keeps a copy of the file, and logs @why. */
void journal_set_aside(const struct journal *journal, const char *why);

/*
 * Adds a finding for each file that was set aside, of the journal @path and those named after it.
 */
void journal_diagnose(const char *path, struct findings *findings);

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
