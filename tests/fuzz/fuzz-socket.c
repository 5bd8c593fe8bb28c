// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The daemon's side of the socket: the input is all that one client sends after its greeting.
 *
 * An input must take the same path each time. So the event loop and the worker take turns in one
 * thread, and the linker gives them the clock and the random numbers of this file.
 */
#include "daemon/base/log.h"
#include "daemon/core/session.h"
#include "daemon/registry.h"
#include "daemon/server/server.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

/* A request may wait for ever, such as a run for its console. Then the client just leaves. */
#define MAX_TURNS 40

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int __real_clock_gettime(clockid_t clock, struct timespec *now);
int __wrap_clock_gettime(clockid_t clock, struct timespec *now);
ssize_t __wrap_getrandom(void *buf, size_t len, unsigned int flags);

/* It stays behind the real clock, so a wait for a time on it ends at once. */
static uint64_t clock_ns;

int __wrap_clock_gettime(clockid_t clock, struct timespec *now)
{
	if (clock != CLOCK_MONOTONIC)
		return __real_clock_gettime(clock, now);

	clock_ns += NS_PER_MS;
	*now = to_timespec(clock_ns);
	return 0;
}

ssize_t __wrap_getrandom(void *buf, size_t len, unsigned int flags __always_unused)
{
	memset(buf, 0x5a, len);
	return len;
}

static void must(bool condition)
{
	if (!condition)
		abort();
}

/* Whatever comes in, only whole messages go out. Returns the count of those that end a request. */
static unsigned int take_output(int fd, uint8_t *pending, size_t *have, size_t room)
{
	const ssize_t got = recv(fd, pending + *have, room - *have, MSG_DONTWAIT);
	unsigned int ends = 0;
	struct message m;
	size_t size;

	*have += MAX(got, 0);
	while (*have >= MESSAGE_HEADER_SIZE) {
		size = message_size(pending);
		must(size);
		if (size > *have)
			break;

		message_decode(pending, &m);
		must(m.type >= MESSAGE_REPLY && m.type <= MESSAGE_GOODBYE);
		ends += m.type == MESSAGE_REPLY || m.type == MESSAGE_ERROR;
		*have -= size;
		memmove(pending, pending + size, *have);
	}
	return ends;
}

static unsigned int count_requests(const uint8_t *data, size_t size)
{
	unsigned int count = 0;
	size_t step;

	for (; size >= MESSAGE_HEADER_SIZE; data += step, size -= step) {
		step = message_size(data);
		if (!step || step > size)
			break;
		count += (message_get32(data + 4) & 0xffff) != MESSAGE_CANCEL;
	}
	return count;
}

static void wake_loop(void *data)
{
	const struct server *server = data;

	event_active(server->outgoing_ready, 0, 0);
}

static void add_worker(struct server *server, struct cart *cart)
{
	const struct worker_config config = { .cart = cart,
					      .registry = &daemon_registry,
					      .lock_time_ns = NS_PER_S,
					      .notify = wake_loop,
					      .data = server };
	struct worker *worker = worker_new(&config);

	must(worker);
	cart->host = &worker->host;
	server->workers[server->worker_count++] = worker;
}

static void remove_worker(struct server *server)
{
	struct worker *worker = server->workers[--server->worker_count];

	worker->stopping = true;
	must(!worker_serve_once(worker));
	worker_free(worker);
}

static void take_turn(struct server *server)
{
	must(worker_serve_once(server->workers[0]));
	event_base_loop(server->base, EVLOOP_NONBLOCK);
}

static void converse(struct server *server, const uint8_t *data, size_t size)
{
	static uint8_t pending[MESSAGE_MAX_HEAD + MESSAGE_MAX_BYTES];
	const struct message hello = { MESSAGE_HELLO, .word = { MESSAGE_MAGIC, 1, 1 } };
	const unsigned int requests = 1 + count_requests(data, size);
	unsigned int answers = 0, turns = 0;
	size_t have = 0;
	int pair[2];

	must(!socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, pair));
	client_accept(server, pair[0]);
	must(write(pair[1], pending, message_encode_head(&hello, pending)) > 0);
	must(write(pair[1], data, size) >= 0);

	event_base_loop(server->base, EVLOOP_NONBLOCK);
	while (answers < requests && server->client_count && turns++ < MAX_TURNS) {
		take_turn(server);
		answers += take_output(pair[1], pending, &have, sizeof(pending));
	}
	must(answers <= requests);

	close(pair[1]);
	while (server->client_count)
		take_turn(server);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct server *server = server_new();
	struct fault fault;
	struct port *port = NULL;
	struct cart *cart;

	/* As the daemon's main() does. */
	signal(SIGPIPE, SIG_IGN);
	log_set_threshold(LOG_ERR);
	must(server && !port_new("sim:state=game,slot1=sony", &port, &fault));
	cart = xplorer_cart_ops.create(port, NULL);
	must(cart);
	clock_ns = 0;

	add_worker(server, cart);
	converse(server, data, size);
	remove_worker(server);

	server_free(server);
	cart->ops->destroy(cart);
	port_free(port, &fault);
	return 0;
}
