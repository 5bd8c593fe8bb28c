// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/server/server.h"
#include "daemon/base/log.h"

#include <errno.h>
#include <event2/listener.h>
#include <event2/thread.h>
#include <stdlib.h>

static void deliver_outgoing(evutil_socket_t fd __always_unused, short what __always_unused,
			     void *data)
{
	struct outgoing_queue queue = STAILQ_HEAD_INITIALIZER(queue);
	struct server *server = data;
	struct outgoing *outgoing, *next;
	unsigned int i;

	for (i = 0; i < server->worker_count; i++)
		worker_collect(server->workers[i], &queue);

	for (outgoing = STAILQ_FIRST(&queue); outgoing; outgoing = next) {
		next = STAILQ_NEXT(outgoing, link);
		client_deliver(outgoing);
		free(outgoing);
	}
}

static void wake_loop(void *data)
{
	const struct server *server = data;

	event_active(server->outgoing_ready, 0, 0);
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
		server->outgoing_ready = event_new(server->base, -1, 0, deliver_outgoing, server);
		server->retry = evtimer_new(server->base, accept_again, server);
	}
	if (server->outgoing_ready && server->retry)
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
	if (server->outgoing_ready)
		event_free(server->outgoing_ready);
	if (server->base)
		event_base_free(server->base);
	free(server);
}

int server_add_cart(struct server *server, struct worker_config config)
{
	struct worker *worker;

	if (server->worker_count == LIMIT_CARTS)
		return -ENOSPC;

	config.notify = wake_loop;
	config.data = server;
	worker = worker_start(&config);
	if (!worker)
		return -errno;

	server->workers[server->worker_count++] = worker;
	return 0;
}

static void on_accept(struct evconnlistener *listener __always_unused, evutil_socket_t fd,
		      struct sockaddr *address __always_unused, int len __always_unused, void *data)
{
	struct server *server = data;

	if (server->before_accept)
		server->before_accept(server->data);
	client_accept(server, fd);
}

/* Out of descriptors, the socket stays readable, and trying again at once would spin. */
static void on_accept_error(struct evconnlistener *listener, void *data)
{
	const struct server *server = data;

	log_line(LOG_WARNING, NULL, "cannot accept a client: %m");
	evconnlistener_disable(listener);
	evtimer_add(server->retry, &(struct timeval){ .tv_sec = 1 });
}

int server_listen(struct server *server, int fd)
{
	if (evutil_make_socket_nonblocking(fd))
		return -errno;

	server->listener =
		evconnlistener_new(server->base, on_accept, server, LEV_OPT_CLOSE_ON_EXEC, 0, fd);
	if (!server->listener)
		return -ENOMEM;

	evconnlistener_set_error_cb(server->listener, on_accept_error);
	return 0;
}
