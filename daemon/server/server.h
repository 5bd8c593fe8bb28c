/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The event loop's side: listeners, clients, and a worker for each cart. */
#ifndef DAEMON_SERVER_SERVER_H
#define DAEMON_SERVER_SERVER_H

#include "daemon/base/limits.h"
#include "daemon/core/worker.h"

#include <event2/event.h>

struct server {
	struct event_base *base;
	struct event *mail; /* made active by the workers */
	struct evconnlistener *listener;
	struct event *retry; /* takes up accepting again */

	struct worker *workers[LIMIT_CARTS];
	unsigned int worker_count;

	LIST_HEAD(, client) clients;
	unsigned int client_count;
};

/* Returns NULL for lack of memory. */
struct server *server_new(void);

/* Ends all clients and stops the workers, after which their carts can be destroyed. */
void server_free(struct server *server);

/* Serves @cart under the next number. @journal is what it was created with. */
bool server_add_cart(struct server *server, struct cart *cart, const char *journal,
		     uint64_t lock_time_ns);

/* Accepts on @fd, which stays the caller's. Without this, the loop ends with its last client. */
bool server_listen(struct server *server, int fd);

/* client.c */
void client_accept(struct server *server, int fd);
void client_deliver(const struct letter *letter);
void client_end_all(struct server *server);

#endif
