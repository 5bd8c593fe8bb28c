/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of this folder share. Functions that return int give 0 or a negative code. */
#ifndef DAEMON_CHEAT_INSIDE_H
#define DAEMON_CHEAT_INSIDE_H

#include "console/layout.h"
#include "daemon/cart/cheat-engine.h"
#include "daemon/cheat/cheats.h"
#include "daemon/cheat/table.h"
#include "daemon/core/session.h"

/* A halfword behind the mark's number, as the target of rows that are to do nothing. */
#define MARK_SPARE (CHEAT_MARK + 4)

/* What all cheats may take of a frame, in bytes on the cable. That is some 50 ms. */
#define LIMIT_CHEAT_COST 8192

/* The rows that we fill. The rest are for the idle rows by which cart-rows.c counts. */
#define LIMIT_CART_ROWS (CHEAT_ENGINE_ROWS - 2)

/* 0.2 s of reading. Whatever the noise, fewer than 1 row in 10,000 is damaged after so many. */
#define CLEAN_BYTES_FOR_ROWS KIB(32)

/*
 * The rows cannot go to the cart: it has no engine or no room, or the cable is noisy. This code
 * never leaves the folder.
 */
#define CART_ROWS_REFUSED (-2000)

/* A cheat that a client asks for. */
struct new_cheat {
	const char *name;
	struct codes codes;
	char *text;
	uint64_t cost;
	bool once;
};

static inline struct cheats *cheats_of(const struct worker *worker)
{
	return worker_state(worker, &cheat_feature);
}

/* Whether the console has cheats of ours, or has had them since the last sync. */
static inline bool cheats_have_mark(const struct cheats *cheats)
{
	return cheats->table && cheats->table->mark;
}

static inline bool cheats_need_sync(const struct cheats *cheats)
{
	return cheats->table && cheats->table->needs_sync;
}

static inline const struct machine *machine_of(const struct cart *cart)
{
	return &machines[cart->ops->console];
}

/* Only on a PlayStation is a place known that its BIOS clears and no game uses. */
static inline bool has_place_for_mark(const struct cart *cart)
{
	return machine_of(cart)->cheats == MACHINE_CHEATS_PSX;
}

/* check.c. Touches nothing. Free @cheat even after a failure. */
int new_cheat_parse(struct session *session, const struct message *request,
		    struct new_cheat *cheat);
void new_cheat_free(struct new_cheat *cheat);
int cheats_fail_too_costly(struct session *session);

/* cart-rows.c. Makes the frozen cart's rows the @count of @rows. */
int cart_rows_set(struct cart *cart, struct cart_rows *ours, const struct engine_row *rows,
		  uint32_t count);
extern const struct engine_row idle_row;

/* mark.c */
int cheats_put_mark(struct worker *worker);
int cheats_remove_mark(struct worker *worker);
/* Freezes the console. If it was reset since it got the cheats, they end. */
int cheats_freeze(struct worker *worker);

/* sync.c */
bool cheats_fit_cart(const struct codes *codes);
/* Brings the frozen cart in line with the table. After the last cheat the mark goes too. */
int cheats_sync(struct worker *worker);

/* frame.c. Those that take the worker may leave the console frozen, for the core to thaw. */
int cheats_run(struct worker *worker, const struct codes *codes, bool repeated);
/* Undoes the patches of a cheat that goes off. */
int cheats_restore(struct worker *worker, const struct codes *codes);
bool cheats_want_frozen(const struct worker *worker);
void cheats_serve_frame(struct worker *worker);
void cheats_share_frame(struct worker *worker);
void cheats_tick(struct worker *worker, uint64_t now);

/* preview.c. It may leave the console frozen too. */
void cheats_before_read(struct worker *worker, uint32_t address, uint32_t len);

#endif
