/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One thread owns one cart. The event loop gives it requests, and gets letters back. */
#ifndef DAEMON_CORE_WORKER_H
#define DAEMON_CORE_WORKER_H

#include "daemon/cart/cart.h"
#include "protocol/message.h"

#include <sys/queue.h>

struct worker;

/* One client's standing with one cart. */
struct session;

/* An encoded message for a client. Whoever takes it frees it. */
struct letter {
	STAILQ_ENTRY(letter) link;
	void *owner;
	uint16_t type; /* enum message_type, or one of the two below */
	size_t len;
	uint8_t bytes[];
};

enum {
	LETTER_CLOSED = 0, /* the session's last: the worker has forgotten its owner */
	LETTER_LOST = 1,   /* a message was lost for lack of memory, so close the session */
};

STAILQ_HEAD(letters, letter);

struct worker_config {
	struct cart *cart;
	uint64_t lock_time_ns;
	/* Called on the worker's thread when there are letters to collect. */
	void (*notify)(void *data);
	void *data;
	const char *journal; /* the cart's, or NULL; needed during worker_start() only */
};

struct worker *worker_start(const struct worker_config *config);

/* Lets the present cart command finish, ends all sessions, thaws the console, and frees itself. */
void worker_stop(struct worker *worker);

/* Appends the letters that have come to @letters. */
void worker_collect(struct worker *worker, struct letters *letters);

enum xplorer_console worker_console(const struct worker *worker);

/* How long the present turn has lasted. No turn of a healthy worker takes WORKER_STUCK_NS. */
uint64_t worker_busy_ns(struct worker *worker);
#define WORKER_STUCK_NS (UINT64_C(30) * 1000000000)

/* Returns NULL for lack of memory. */
struct session *session_open(struct worker *worker, void *owner);

/* One request at a time: the next may follow its REPLY or ERROR. False for lack of memory. */
bool session_submit(struct session *session, const struct message *request);

/* The socket has taken @len bytes of its letters. */
void session_note_sent(struct session *session, size_t len);

/* Asks the present request to end early. */
void session_cancel(struct session *session);

/* Gives up all that the session holds. It must not be used again; LETTER_CLOSED follows. */
void session_close(struct session *session);

#endif
