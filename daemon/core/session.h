/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The inside of a worker and its sessions, for the core and its features. All of it belongs to the
 * worker's thread, but for the atomic fields and those under the mutex.
 */
#ifndef DAEMON_CORE_SESSION_H
#define DAEMON_CORE_SESSION_H

#include "daemon/base/limits.h"
#include "daemon/base/util.h"
#include "daemon/core/holds.h"
#include "daemon/core/hooks.h"
#include "daemon/core/job.h"
#include "daemon/core/worker.h"

#include <pthread.h>
#include <stdatomic.h>

/* Times for worker_schedule(). */
#define AT_ONCE 0
#define NEVER	UINT64_MAX

struct session {
	struct worker *worker;
	void *owner;
	struct outgoing *closed, *lost; /* allocated early, so that sending them cannot fail */

	/* Under the worker's mutex. */
	TAILQ_ENTRY(session) turn;
	bool queued; /* it is in the queue, or having its turn */
	bool closing;

	atomic_bool cancelled;
	atomic_long unsent; /* bytes of its messages that the socket has not taken */
	struct job job;

	LIST_ENTRY(session) link;
	bool listed;		  /* in the worker's sessions, which it joins with its first turn */
	uint64_t last_request_ns; /* when its last request ended */

	/* Its holds. */
	uint32_t locks, freezes;
	bool transferring; /* it keeps the console frozen until its last piece */
	bool loading;	   /* it has the cart to itself, for a run or a flash write */
	bool interrupted;  /* another client rebooted the console during its transfer */
	bool expired;	   /* it lost a hold through silence, and has not been told yet */

	uint32_t subscription; /* enum xplorer_event_type */
	void *states[FEATURES_MAX];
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
	struct outgoing_queue outgoing;

	atomic_bool stopping;
	_Atomic uint64_t turn_start_ns; /* 0 between turns */

	LIST_HEAD(, session) sessions;
	struct session *current; /* whose turn it is, or NULL for the worker's own */
	struct session *lock_holder;
	bool shared_freeze;
	uint64_t thaw_due_ns;
	uint64_t tick_due_ns;
	uint64_t silent_since_ns; /* 0 while the console answers */
	bool needs_reset;

	void *states[FEATURES_MAX];
	size_t open_features;
};

static inline struct cart *cart_of(const struct session *session)
{
	return session->worker->cart;
}

/* Whether it has a transfer, a run or a flash write under way. */
static inline bool session_has_work(const struct session *session)
{
	return session->transferring || session->loading;
}

void session_send(struct session *session, const struct message *m);

/* Sends @item with @texts, a list that ends in NULL, as its bytes. They are cut at 1 KB. */
void session_send_texts(struct session *session, struct message item, const char *const *texts);

/* Sends a MESSAGE_EVENT to every session that has subscribed to its type. */
void worker_broadcast(struct worker *worker, const struct message *event);

/* Ends a session that was closed: its holds, its features' state, and then itself. */
void session_end(struct session *session);

/* Frees it without a word to the cart or to its owner. */
void session_free(struct session *session);

/* Asks for a tick at @due_ns or earlier. Each tick forgets what was asked before it. */
void worker_schedule(struct worker *worker, uint64_t due_ns);

/* Keeps track of whether the console answers. Call it with the result of any use of the cart. */
void worker_note_result(struct worker *worker, int err);

/*
 * Sets how long the console gets to answer. A step starts with its job's time-out, and a hook
 * outside a step with the short one.
 */
void worker_set_timeout(struct worker *worker, uint32_t timeout_ms);

#endif
