/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the event loop sees of the core. One thread, the worker, owns one cart. The event loop gives
 * it requests, and collects the messages that it has for the clients.
 */
#ifndef DAEMON_CORE_WORKER_H
#define DAEMON_CORE_WORKER_H

#include "daemon/cart/cart.h"
#include "protocol/message.h"

#include <sys/queue.h>

struct registry;
struct worker;

/* All that a worker knows about one client. */
struct session;

/* An encoded message for a client. Whoever collects it frees it. */
struct outgoing {
	STAILQ_ENTRY(outgoing) link;
	void *owner;
	uint16_t type; /* enum message_type, or one of the two below */
	size_t len;
	uint8_t bytes[];
};

enum {
	OUTGOING_CLOSED = 0, /* the session's last: the worker has forgotten its owner */
	OUTGOING_LOST = 1,   /* a message was lost for lack of memory, so close the session */
};

STAILQ_HEAD(outgoing_queue, outgoing);

struct worker_config {
	struct cart *cart;
	const struct registry *registry;
	uint64_t lock_time_ns;
	const char *journal; /* the cart's, or NULL; needed during worker_new() only */

	/* Called on the worker's thread when there are messages to collect. */
	void (*notify)(void *data);
	void *data;
};

/* A worker without its thread, whose caller hands out the turns. NULL, with errno, on failure. */
struct worker *worker_new(const struct worker_config *config);
void worker_free(struct worker *worker);

/* One round of the thread: a turn, a tick or both. Returns false once the worker has shut down. */
bool worker_serve_once(struct worker *worker);

/* A worker with its thread. NULL, with errno, on failure. */
struct worker *worker_start(const struct worker_config *config);

/* Lets the present cart command finish, ends all sessions, thaws the console, and frees it. */
void worker_stop(struct worker *worker);

/* Moves the messages that are waiting to the end of @queue. */
void worker_collect(struct worker *worker, struct outgoing_queue *queue);

enum xplorer_console worker_console(const struct worker *worker);

/* How long the present turn has lasted. No turn of a healthy worker takes WORKER_STUCK_NS. */
uint64_t worker_busy_ns(struct worker *worker);
#define WORKER_STUCK_NS (UINT64_C(30) * 1000000000)

/* Returns NULL for lack of memory. */
struct session *session_open(struct worker *worker, void *owner);

/* One request at a time: the next may follow its REPLY or ERROR. Fails only for lack of memory. */
int session_submit(struct session *session, const struct message *request);

/* The socket has taken @len bytes of the session's messages. */
void session_note_sent(struct session *session, size_t len);

/* Asks the present request to end early. */
void session_cancel(struct session *session);

/* Gives up all that the session holds. It must not be used again; OUTGOING_CLOSED follows. */
void session_close(struct session *session);

#endif
