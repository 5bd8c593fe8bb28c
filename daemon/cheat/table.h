/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What is on, and what the cart's engine has of it. It is a journal, so it outlives the daemon. */
#ifndef DAEMON_CHEAT_TABLE_H
#define DAEMON_CHEAT_TABLE_H

#include "daemon/cart/cheat-engine.h"
#include "daemon/cart/journal.h"
#include "daemon/core/session.h"
#include "formats/cheat/run.h"

/*
 * While a cheat is on, a random number stands here. The BIOS clears 9000h to C15Fh as it starts,
 * so a console without the number has been reset, however briefly.
 */
#define MARK_ADDRESS 0x8000c150
#define MARK_SPARE   (MARK_ADDRESS + 4) /* a halfword for rows that are to do no harm */
#define MARK_SIZE    6

#define LIMIT_CHEATS	 128
#define LIMIT_CHEAT_TEXT KIB(16)
/* What all cheats may take of a frame, in bytes on the cable. That is some 50 ms. */
#define LIMIT_CHEAT_COST 8192
/* A command's header, checksum and turns of the bus, in the same unit. */
#define COMMAND_COST 20

/* Rows that we fill. The rest of the cart's table is for those by which stack.c ends a doubt. */
#define LIMIT_CART_ROWS (CHEAT_ENGINE_ROWS - 2)

/* A Saturn takes a frame for each command, so it gets 32 of them at the most. */
#define SATURN_COMMAND_COST (LIMIT_CHEAT_COST / 32 - 8)

/* A change here is a new BOOK_VERSION. */
#define BOOK_VERSION	1
#define BOOK_STACK_ROWS 32

struct entry {
	uint32_t id;	 /* 0 if the place is free; later ones are higher */
	uint32_t family; /* enum family */
	uint32_t engine; /* enum xplorer_cheat_engine */
	uint32_t cost;	 /* if the daemon runs it */
	char name[XPLORER_CHEAT_NAME_MAX + 1];
	char text[LIMIT_CHEAT_TEXT]; /* its rows, decrypted */
};

struct engine_row {
	uint32_t word, value;
};

/* Our rows in the cart, at rising indices from @base. It has @least to @most of them. */
struct stack {
	uint32_t base, least, most;
	uint32_t unusable; /* the cart names no indices that make sense */
	uint32_t lost;	   /* it has rows of ours at indices that are not known */
	struct engine_row rows[BOOK_STACK_ROWS];
};

struct book {
	uint32_t mark;		    /* 0 while there is none */
	uint8_t covered[MARK_SIZE]; /* what the console had in its place */
	uint32_t unsettled;	    /* the stack may differ from the entries */
	uint32_t unused;
	uint32_t last_id;
	struct stack stack;
	struct entry entries[LIMIT_CHEATS];
};

#define for_each_entry(entry, book)                                                          \
	for ((entry) = (book)->entries; (entry) < (book)->entries + LIMIT_CHEATS; (entry)++) \
		if ((entry)->id)

/* It has no engine that we can fill, no freeze, and no known place for a mark. */
static inline bool is_saturn(const struct cart *cart)
{
	return cart->ops->console == XPLORER_CONSOLE_SATURN;
}

static inline struct codes *codes_of(const struct cheats *cheats, const struct entry *entry)
{
	return &cheats->codes[entry - cheats->book->entries];
}

/* book.c. Those that return int give 0 or -errno. */
int book_make(struct cheats *cheats);
int book_decode(const char *text, enum family family, struct codes *codes,
		struct format_error *error);
/* Takes @codes over. Returns NULL if the book is full. */
struct entry *book_enter(struct cheats *cheats, const char *name, const char *text,
			 struct codes *codes, enum xplorer_cheat_engine engine);
void book_strike(struct cheats *cheats, struct entry *entry);
void book_forget(struct cheats *cheats);
/* The entry with the lowest id above @id, or NULL. */
struct entry *book_next(struct book *book, uint32_t id);

/* stack.c. Makes the frozen cart's rows the @count of @rows, or returns STACK_FULL. */
#define STACK_FULL 2
int stack_match(struct cart *cart, struct stack *stack, const struct engine_row *rows,
		uint32_t count);
extern const struct engine_row idle_row;

/* mark.c. These and the rest return as a job's step does. */
int cheats_put_mark(struct worker *worker);
int cheats_remove_mark(struct worker *worker);
int cheats_hold(struct worker *worker);

/* settle.c */
bool cheats_fit_cart(const struct codes *codes);
int cheats_settle(struct worker *worker);

/* frame.c */
int cheats_run(struct cart *cart, const struct codes *codes);

#endif
