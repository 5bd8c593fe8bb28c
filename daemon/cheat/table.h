/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The cheats that are on, and which of their rows the cart's engine has. The table is a journal, so
 * it outlives the daemon.
 */
#ifndef DAEMON_CHEAT_TABLE_H
#define DAEMON_CHEAT_TABLE_H

#include "daemon/base/util.h"
#include "daemon/cart/common/journal.h"
#include "formats/cheat/run.h"
#include "libclient/xplorer.h"

#define LIMIT_CHEATS	 128
#define LIMIT_CHEAT_TEXT KIB(16)

/* From here to struct cheat_table is the stored file's layout. A change is a new version. */
#define CHEAT_TABLE_VERSION 1
#define CHEAT_TABLE_ROWS    32
#define MARK_SIZE	    6

struct cheat_entry {
	uint32_t id;	 /* 0 if the slot is free; later ones are higher */
	uint32_t family; /* enum family */
	uint32_t engine; /* enum xplorer_cheat_engine */
	uint32_t cost;	 /* if the daemon runs it */
	char name[XPLORER_CHEAT_NAME_MAX + 1];
	char text[LIMIT_CHEAT_TEXT]; /* its rows, decrypted */
};

struct engine_row {
	uint32_t word, value;
};

/*
 * Our rows in the cart, at rising indices from @base. The cart has at least @least of them and at
 * most @most: the two differ while the outcome of a command is not known.
 */
struct cart_rows {
	uint32_t base, least, most;
	uint32_t unusable; /* the cart names no indices that make sense */
	uint32_t lost;	   /* it has rows of ours at indices that are not known */
	struct engine_row rows[CHEAT_TABLE_ROWS];
};

struct cheat_table {
	uint32_t mark;		    /* see mark.c; 0 while there is none */
	uint8_t covered[MARK_SIZE]; /* what the console had in its place */
	uint32_t needs_sync;	    /* the cart's rows may differ from the entries */
	uint32_t unused;
	uint32_t last_id;
	struct cart_rows cart_rows;
	struct cheat_entry entries[LIMIT_CHEATS];
};

/* For the worker, so cheats outlive the client that turned them on. All zeros is no cheat. */
struct cheats {
	char *path;		   /* of the journal, or NULL for no file */
	struct journal *journal;   /* NULL until the first cheat */
	struct cheat_table *table; /* the journal's content */
	struct codes *codes;	   /* of each of its entries */
	uint64_t due_ns;	   /* the next frame */
	bool at_breakpoint;	   /* the console waits at one of the cart's */
	bool has_run[LIMIT_CHEATS];
	uint32_t registers[CHEAT_REGISTERS];
};

/* In the order in which they were turned on. The body may remove any entry but its own. */
#define for_each_entry_in_order(entry, table)               \
	for ((entry) = cheat_table_next(table, 0); (entry); \
	     (entry) = cheat_table_next(table, (entry)->id))

/* In any order. The body may remove entries. */
#define for_each_entry(entry, table)                                                           \
	for ((entry) = (table)->entries; (entry) < (table)->entries + LIMIT_CHEATS; (entry)++) \
		if ((entry)->id)

static inline struct codes *codes_of(const struct cheats *cheats, const struct cheat_entry *entry)
{
	return &cheats->codes[entry - cheats->table->entries];
}

static inline bool *has_run(struct cheats *cheats, const struct cheat_entry *entry)
{
	return &cheats->has_run[entry - cheats->table->entries];
}

/* Those that return int give 0 or -errno. */

/* Takes up the table that an earlier daemon left beside the cart's @journal, if there is one. */
int cheat_table_open(struct cheats *cheats, const char *journal);
void cheat_table_close(struct cheats *cheats);

/* Makes the table, unless it exists. */
int cheat_table_create(struct cheats *cheats);

int cheat_table_decode(const char *text, enum family family, struct codes *codes,
		       struct format_error *error);

/* Takes @codes over. Returns NULL if the table is full. */
struct cheat_entry *cheat_table_add(struct cheats *cheats, const char *name, const char *text,
				    struct codes *codes, enum xplorer_cheat_engine engine);
void cheat_table_remove(struct cheats *cheats, struct cheat_entry *entry);
void cheat_table_remove_all(struct cheats *cheats);

/* After a reset. It also forgets the cart's rows, whose indices may now be those of other codes. */
void cheat_table_reset(struct cheats *cheats);

/* The entry with the lowest id above @id, or NULL. */
struct cheat_entry *cheat_table_next(struct cheat_table *table, uint32_t id);

#endif
