/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The inside of a worker and its sessions. Only the marked fields are shared between threads. */
#ifndef DAEMON_CORE_SESSION_H
#define DAEMON_CORE_SESSION_H

#include "daemon/base/limits.h"
#include "daemon/base/util.h"
#include "daemon/cart/card.h"
#include "daemon/cart/vram.h"
#include "daemon/cheat/cheats.h"
#include "daemon/core/worker.h"
#include "daemon/debug/debug.h"

#include <pthread.h>
#include <stdatomic.h>

#define NEVER UINT64_MAX

/* A request on its way through its turns. */
struct job {
	struct message request;
	struct message reply;
	uint8_t *buffer;   /* holds the request's bytes, or the reply's */
	uint64_t ready_ns; /* since when it has waited for this turn */
	uint32_t turns;	   /* that it has had */
	uint32_t done;	   /* bytes, or a phase */
	uint32_t waits;	   /* turns that went to getting the helper ready */
};

struct watch {
	uint32_t id; /* 0 if the slot is free */
	uint32_t address, len;
	uint64_t interval_ns, due_ns;
	uint8_t *bytes; /* as last reported */
	bool reported;
};

/* What a transfer keeps from one request to the next. Between transfers it is all zero. */
struct transfer {
	bool helped;	 /* it goes by helper */
	bool has_moved;	 /* some bytes */
	uint32_t resets; /* the cart's, when it last did */
	struct card card;
	struct vram_work vram;
	uint8_t *kept; /* the pieces of a save */
	uint32_t kept_len;
};

struct session {
	struct worker *worker;
	void *owner;
	struct letter *closed, *lost; /* set aside, so that sending them cannot fail */

	/* Under the worker's mutex. */
	TAILQ_ENTRY(session) turn;
	bool queued; /* it is in the queue, or having its turn */
	bool closing;

	atomic_bool cancelled;
	atomic_long unsent; /* bytes of its letters that the socket has not taken */
	struct job job;

	LIST_ENTRY(session) link;
	bool listed;
	uint64_t heard_ns; /* when its last request ended */

	uint32_t locks, freezes;
	bool transferring; /* it keeps the console frozen until its last piece */
	bool overtaken;	   /* the console was rebooted under its transfer */
	bool running;	   /* it holds the cart from RUN_BEGIN to RUN_START */
	bool lapsed;	   /* it has not been told yet that it lost one of these */

	uint32_t run_flags;
	struct transfer transfer;
	struct flash_write *flash; /* that it is putting together, or carrying out */

	uint32_t subscription; /* enum xplorer_event_type */
	int told_state;	       /* enum xplorer_state, or -1 */
	uint32_t told_stop;
	uint32_t last_watch_id;
	struct watch watches[LIMIT_WATCHES];
};

struct worker {
	struct worker_config config;
	struct cart *cart;
	enum xplorer_console console; /* never changes, so any thread may read it */
	struct cart_host host;
	pthread_t thread;

	pthread_mutex_t mutex;
	pthread_cond_t wake;
	/* Under the mutex. */
	TAILQ_HEAD(, session) queue;
	struct letters letters;

	atomic_bool stopping;
	_Atomic uint64_t turn_start_ns; /* 0 between turns */

	LIST_HEAD(, session) sessions;
	struct session *current; /* whose turn it is, or NULL for the worker's own */
	struct session *holder;	 /* of the lock */
	bool shared_freeze;
	uint64_t thaw_due_ns, poll_due_ns;
	uint64_t chores_due_ns;	  /* no later than the next of these, a lapse or a watch */
	uint64_t silent_since_ns; /* 0 while the console answers */
	bool needs_reset;
	struct cheats cheats;
	struct debug debug;
};

/* session.c */
void session_send(struct session *session, const struct message *m);
void session_finish(struct session *session);

/* worker.c */
void worker_plan(struct worker *worker, uint64_t due_ns);

/* jobs.c. A step returns 0, CART_AGAIN, or an error with the cart's fault filled in. */
typedef int job_step(struct session *session, struct job *job);
bool job_needs_cart(const struct job *job);
int job_take_turn(struct session *session);
int job_reserve(struct session *session, size_t size);
int job_check_no_run(struct session *session);
int job_set_method(struct session *session, uint32_t method);
int job_check_flags(struct session *session, uint32_t flags, uint32_t known);

/* ability.c. Refuses a request for which the cart's driver has no operation. */
int job_check_ability(struct session *session, const struct job *job);

/* claims.c */
job_step job_lock, job_unlock, job_freeze, job_resume, job_abandon;
bool claims_want_frozen(const struct worker *worker);
int claims_hold_still(struct session *session);
void claims_take_cart(struct session *session);
void claims_end_freezes(struct worker *worker);
void claims_end_work(struct session *session);
void claims_end_all(struct session *session);
void claims_thaw(struct worker *worker);
void claims_check_silence(struct session *session, uint64_t now);
void claims_do_chores(struct worker *worker, uint64_t now);

/* transfer.c */
job_step job_read, job_write;
void transfer_end(struct session *session);

/*
 * For transfers of any kind. A step calls @move, which returns how many of the request's
 * @count units it has moved, or an error. With @more, another request goes on from there.
 */
int transfer_begin(struct session *session);
int transfer_step(struct session *session, struct job *job, job_step *move, uint32_t count,
		  bool more);

/* cards.c and vram.c */
job_step job_card, job_save_list, job_save_read, job_save_write, job_save_delete, job_vram;

/* run.c */
job_step job_run_begin, job_run_load, job_run_clear, job_run_start;

/* flash.c */
job_step job_flash_info, job_flash_read, job_flash_stage, job_flash_prepare, job_flash_burn;
void job_flash_end(struct session *session);

/* study.c */
job_step job_diagnose, job_list_commands, job_command, job_wire;

/* monitor.c */
job_step job_subscribe, job_watch_add, job_watch_remove;
void monitor_note_result(struct worker *worker, int err);
void monitor_breakpoint(struct cart_host *host, const uint8_t *registers, size_t len);
void monitor_end(struct session *session);
void monitor_do_chores(struct worker *worker, uint64_t now);

static inline struct cart *cart_of(const struct session *session)
{
	return session->worker->cart;
}

#define job_fail(session, ...) fail(&cart_of(session)->fault, __VA_ARGS__)

#endif
