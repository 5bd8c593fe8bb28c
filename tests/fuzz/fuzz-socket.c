// SPDX-License-Identifier: GPL-2.0-or-later
/* The daemon's side of the socket: the input is all that one client sends after its greeting. */
#include "daemon/base/log.h"
#include "daemon/base/util.h"
#include "daemon/registry.h"
#include "daemon/server/server.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

/* A request may wait for ever, such as a run for its console. Then the client just leaves. */
#define STAY_NS (20 * NS_PER_MS)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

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

static void converse(struct server *server, const uint8_t *data, size_t size)
{
	static uint8_t pending[MESSAGE_MAX_HEAD + MESSAGE_MAX_BYTES];
	const struct message hello = { MESSAGE_HELLO, .word = { MESSAGE_MAGIC, 1, 1 } };
	const unsigned int requests = 1 + count_requests(data, size);
	const uint64_t end = monotonic_ns() + STAY_NS;
	unsigned int answers = 0;
	size_t have = 0;
	int pair[2];

	must(!socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, pair));
	client_accept(server, pair[0]);
	must(write(pair[1], pending, message_encode_head(&hello, pending)) > 0);
	must(write(pair[1], data, size) >= 0);

	while (answers < requests && server->client_count && monotonic_ns() < end) {
		event_base_loop(server->base, EVLOOP_NONBLOCK);
		answers += take_output(pair[1], pending, &have, sizeof(pending));
	}
	must(answers <= requests);

	close(pair[1]);
	while (server->client_count)
		event_base_loop(server->base, EVLOOP_ONCE | EVLOOP_NO_EXIT_ON_EMPTY);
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
	must(cart && !server_add_cart(server, (struct worker_config){ cart, &daemon_registry,
								      .lock_time_ns = NS_PER_S }));

	converse(server, data, size);

	server_free(server);
	cart->ops->destroy(cart);
	port_free(port, &fault);
	return 0;
}
