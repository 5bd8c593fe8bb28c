/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A hold is what a client has that others would wait for: the lock, a freeze, a transfer that keeps
 * the console frozen, or the cart to itself while it loads a program or writes the flash. Every
 * hold ends with its session, and all but a freeze also after the lock time of silence.
 */
#ifndef DAEMON_CORE_HOLDS_H
#define DAEMON_CORE_HOLDS_H

#include <stdbool.h>
#include <stdint.h>

struct session;
struct worker;

/* Those that return int give 0, or an error for a job's step to return. */
int holds_lock(struct session *session);
int holds_unlock(struct session *session);

/* A @shared freeze belongs to no session: it outlives this one, and any can end it. */
int holds_freeze(struct session *session, bool shared);
int holds_resume(struct session *session, bool shared);

/* Both last until holds_end_work(). */
int holds_begin_transfer(struct session *session);
void holds_begin_loading(struct session *session);

/*
 * Lets the console run for @ms in the middle of the session's transfer, and freezes it again.
 * *@ran is false if another hold keeps it frozen.
 */
int holds_let_run(struct session *session, uint32_t ms, bool *ran);

/* Ends the session's transfer, run or flash write. A run that is still loading is aborted. */
void holds_end_work(struct session *session);

/* Ends all holds of a session that closes. */
void holds_end_all(struct session *session);

/* The console was rebooted or taken over, which has ended every freeze. */
void holds_note_reset(struct worker *worker);

/* Whether any client holds the console frozen. */
bool holds_want_frozen(const struct worker *worker);

/* Thaws the console, unless a client or a feature wants it frozen. */
void holds_thaw_if_free(struct worker *worker);

/* Ends the holds of a client that has been silent for the lock time, or schedules that check. */
void holds_check_expiry(struct session *session, uint64_t now);

void holds_tick(struct worker *worker, uint64_t now);

#endif
