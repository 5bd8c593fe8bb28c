/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inside of a handle. Nothing here is exported. */
#ifndef LIBCLIENT_HANDLE_H
#define LIBCLIENT_HANDLE_H

#include "libclient/xplorer.h"
#include "protocol/message.h"

#include <sys/param.h>

#define INPUT_SIZE (MESSAGE_MAX_HEAD + MESSAGE_MAX_BYTES)

struct xplorer {
	int socket;		       /* -1 without a connection */
	size_t input_start, input_end; /* what has come and was not taken yet */
	enum xplorer_console console;

	char message[512];
	char hint[512];

	xplorer_progress_fn progress;
	void *progress_data;
	xplorer_cancel_fn cancel;
	void *cancel_data;
	enum xplorer_method method;

	/* Events that came during a call wait here. @wake_fd is readable while any do. */
	struct xplorer_event *events, **events_end;
	size_t events_size;
	bool events_lost;
	bool awake; /* @wake_fd is readable */
	int wake_fd;
	int poll_fd; /* an epoll set of @socket and @wake_fd; -1 until somebody asks for it */

	uint8_t input[INPUT_SIZE];
};

/* The words are those of MESSAGE_EVENT. */
struct xplorer_event {
	struct xplorer_event *next;
	uint32_t word[EVENT_WORDS];
	size_t len;
	uint8_t data[];
};

typedef void (*item_fn)(struct message *item, const void *data);

/* error.c. Both return @error. */
__attribute__((format(printf, 4, 5))) int xp_fail(struct xplorer *xp, int error, const char *hint,
						  const char *format, ...);
int xp_fail_plainly(struct xplorer *xp, int error);

/* connection.c */
void xp_disconnect(struct xplorer *xp);

/*
 * exchange.c. All return 0 or an error. A received message is valid until the next one is received.
 * *@received is false if none came in time, or if a signal did.
 */
int xp_receive(struct xplorer *xp, struct message *m, int timeout_ms, bool *received);
/* These send @m, and replace it by the reply. @fn gets each item that comes before that. */
int xp_greet(struct xplorer *xp, struct message *m);
int xp_ask(struct xplorer *xp, struct message *m);
int xp_ask_items(struct xplorer *xp, struct message *m, item_fn fn, const void *data);
/* For a request with one word at most, and a reply with none. */
int xp_ask_word(struct xplorer *xp, enum message_type type, uint32_t word);
/* Whether the program's cancel handler asks to stop. */
bool xp_is_cancelled(const struct xplorer *xp);

/* transfer.c: the shared part of the calls that go in pieces. */
#define PIECE_SIZE 32768
/* A reload finds what has moved within one piece, so a program goes in the largest. */
#define RUN_PIECE_SIZE MESSAGE_MAX_BYTES
/* Reports progress, and gives the program a chance to cancel before the next piece. */
int xp_advance(struct xplorer *xp, size_t done, size_t total);
/* Like xp_ask(), for a reply that must have @len bytes. They go to @in. */
int xp_ask_bytes(struct xplorer *xp, struct message *m, uint8_t *in, size_t len);

/* event.c */
void xp_queue_event(struct xplorer *xp, const struct message *m);
void xp_update_wake(struct xplorer *xp);
int xp_watch_socket(struct xplorer *xp);
void xp_free_events(struct xplorer *xp);

#endif
