/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The event loop's side: listeners, clients, and a worker for each cart. */
#ifndef DAEMON_SERVER_SERVER_H
#define DAEMON_SERVER_SERVER_H

#include "daemon/base/limits.h"
#include "daemon/core/worker.h"

#include <event2/event.h>

struct server {
	struct event_base *base;
	struct event *outgoing_ready; /* made active by the workers */
	struct evconnlistener *listener;
	struct event *retry; /* takes up accepting again */

	/* Optional: called before each client is accepted, so that it can add carts. */
	void (*before_accept)(void *data);
	void *data;

	struct worker *workers[LIMIT_CARTS];
	unsigned int worker_count;

	LIST_HEAD(, client) clients;
	unsigned int client_count;
};

/* Returns NULL for lack of memory. */
struct server *server_new(void);

/* Ends all clients and stops the workers, after which their carts can be destroyed. */
void server_free(struct server *server);

/* Starts a worker for the next cart, with the server's own notify. Returns 0 or -errno. */
int server_add_cart(struct server *server, struct worker_config config);

/*
 * Accepts on @fd, which stays the caller's. Without this, the loop ends with its last client.
 * Returns 0 or -errno.
 */
int server_listen(struct server *server, int fd);

/* client.c */
void client_accept(struct server *server, int fd);
void client_deliver(const struct outgoing *outgoing);
void client_end_all(struct server *server);

#endif
