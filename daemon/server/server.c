// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/server/server.h"
#include "daemon/base/log.h"

#include <event2/listener.h>
#include <event2/thread.h>
#include <stdlib.h>

static void deliver_mail(evutil_socket_t fd __always_unused, short what __always_unused, void *data)
{
	struct letters letters = STAILQ_HEAD_INITIALIZER(letters);
	struct server *server = data;
	struct letter *letter, *next;
	unsigned int i;

	for (i = 0; i < server->worker_count; i++)
		worker_collect(server->workers[i], &letters);

	for (letter = STAILQ_FIRST(&letters); letter; letter = next) {
		next = STAILQ_NEXT(letter, link);
		client_deliver(letter);
		free(letter);
	}
}

static void ring(void *data)
{
	const struct server *server = data;

	event_active(server->mail, 0, 0);
}

static void accept_again(evutil_socket_t fd __always_unused, short what __always_unused, void *data)
{
	const struct server *server = data;

	evconnlistener_enable(server->listener);
}

struct server *server_new(void)
{
	struct server *server = calloc(1, sizeof(*server));

	if (!server)
		return NULL;

	if (!evthread_use_pthreads())
		server->base = event_base_new();
	if (server->base) {
		server->mail = event_new(server->base, -1, 0, deliver_mail, server);
		server->retry = evtimer_new(server->base, accept_again, server);
	}
	if (server->mail && server->retry)
		return server;

	server_free(server);
	return NULL;
}

void server_free(struct server *server)
{
	unsigned int i;

	if (server->listener)
		evconnlistener_free(server->listener);
	client_end_all(server);
	for (i = 0; i < server->worker_count; i++)
		worker_stop(server->workers[i]);

	if (server->retry)
		event_free(server->retry);
	if (server->mail)
		event_free(server->mail);
	if (server->base)
		event_base_free(server->base);
	free(server);
}

bool server_add_cart(struct server *server, struct cart *cart, const char *journal,
		     uint64_t lock_time_ns)
{
	const struct worker_config config = { cart, lock_time_ns, ring, server, journal };
	struct worker *worker = server->worker_count < LIMIT_CARTS ? worker_start(&config) : NULL;

	if (worker)
		server->workers[server->worker_count++] = worker;
	return worker;
}

static void on_accept(struct evconnlistener *listener __always_unused, evutil_socket_t fd,
		      struct sockaddr *address __always_unused, int len __always_unused, void *data)
{
	client_accept(data, fd);
}

/* Out of descriptors, the socket stays readable, and trying again at once would spin. */
static void on_accept_error(struct evconnlistener *listener, void *data)
{
	const struct server *server = data;

	log_line(LOG_WARNING, NULL, "cannot accept a client: %m");
	evconnlistener_disable(listener);
	evtimer_add(server->retry, &(struct timeval){ .tv_sec = 1 });
}

bool server_listen(struct server *server, int fd)
{
	if (evutil_make_socket_nonblocking(fd))
		return false;

	server->listener =
		evconnlistener_new(server->base, on_accept, server, LEV_OPT_CLOSE_ON_EXEC, 0, fd);
	if (server->listener)
		evconnlistener_set_error_cb(server->listener, on_accept_error);
	return server->listener;
}
