// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * One connection: bytes in, requests to its session, messages out. Its memory is bounded both ways.
 * It has one request at a time, and the next is not looked at until the last reply has been read.
 */
#include "daemon/base/log.h"
#include "daemon/base/util.h"
#include "daemon/server/server.h"

#include <event2/buffer.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

/* One whole request, and as much again of the next. */
#define INPUT_MAX (2 * (MESSAGE_MAX_HEAD + MESSAGE_MAX_BYTES))

struct client {
	LIST_ENTRY(client) link;
	struct server *server;
	int fd; /* -1 once the connection is closed */
	struct event *readable, *writable, *deadline;
	struct evbuffer *input, *output;

	struct session *session; /* NULL before the greeting, and once it is being closed */
	bool awaits_closing;	 /* the worker still knows this client */
	bool busy;		 /* a request has not been answered */
	bool leaving; /* nothing more is read; the connection closes when the output is gone */
};

static void free_client(struct client *client)
{
	struct server *server = client->server;

	LIST_REMOVE(client, link);
	free(client);
	server->client_count--;
	if (!server->client_count && !server->listener)
		event_base_loopbreak(server->base);
}

static void end_session(struct client *client)
{
	if (client->session)
		session_close(client->session);
	client->session = NULL;
	client->leaving = true;
}

static void close_connection(struct client *client)
{
	struct event *const events[] = { client->readable, client->writable, client->deadline };
	unsigned int i;

	end_session(client);
	if (client->fd < 0)
		return;

	for (i = 0; i < ARRAY_SIZE(events); i++)
		if (events[i])
			event_free(events[i]);
	if (client->input)
		evbuffer_free(client->input);
	if (client->output)
		evbuffer_free(client->output);
	close(client->fd);
	client->fd = -1;
}

static void drop_client(struct client *client)
{
	close_connection(client);
	if (!client->awaits_closing)
		free_client(client);
}

/* Fails only for lack of memory. */
static int queue_message(struct client *client, const struct message *m)
{
	uint8_t head[MESSAGE_MAX_HEAD];

	if (evbuffer_add(client->output, head, message_encode_head(m, head)))
		return XPLORER_ERR_NO_MEMORY;
	if (m->len && evbuffer_add(client->output, m->bytes, m->len))
		return XPLORER_ERR_NO_MEMORY;
	return 0;
}

/* Ends the session now, and the connection when the client has had a chance to read why. */
static void say_goodbye(struct client *client, int error, const struct fault *fault)
{
	struct message goodbye = { MESSAGE_GOODBYE, .word = { [ERROR_CODE] = -error } };
	char texts[sizeof(*fault)];

	log_line(LOG_INFO, NULL, "a client was sent away: %s", fault->what);
	message_set_texts(&goodbye, texts, sizeof(texts),
			  (const char *[]){ fault->what, fault->next, NULL });
	queue_message(client, &goodbye);

	end_session(client);
	event_del(client->readable);
	evtimer_add(client->deadline, &(struct timeval){ .tv_sec = LIMIT_GREETING_S });
}

#define reject(client, error, ...)                       \
	do {                                             \
		struct fault fault_;                     \
		fault_set(&fault_, __VA_ARGS__);         \
		say_goodbye((client), (error), &fault_); \
	} while (0)

static void out_of_memory(struct client *client)
{
	reject(client, XPLORER_ERR_NO_MEMORY, "", "the daemon is out of memory");
}

static void open_session(struct client *client, struct worker *worker)
{
	const struct message reply = { MESSAGE_REPLY,
				       .word = { [HELLO_REPLY_VERSION] = MESSAGE_VERSION,
						 [HELLO_REPLY_CONSOLE] = worker_console(worker) } };

	evtimer_del(client->deadline);
	client->session = session_open(worker, client);
	client->awaits_closing = client->session != NULL;
	if (!client->session || queue_message(client, &reply))
		out_of_memory(client);
}

static void take_hello(struct client *client, const struct message *hello)
{
	const uint32_t oldest = hello->word[HELLO_OLDEST_VERSION];
	const uint32_t newest = hello->word[HELLO_NEWEST_VERSION];
	const uint32_t cart = hello->word[HELLO_CART];
	const struct server *server = client->server;

	if (hello->type != MESSAGE_HELLO || hello->word[HELLO_MAGIC] != MESSAGE_MAGIC)
		reject(client, XPLORER_ERR_PROTOCOL, "", "the first message is no greeting");
	else if (oldest > MESSAGE_VERSION || newest < MESSAGE_VERSION)
		reject(client, XPLORER_ERR_PROTOCOL, "Update the older of the two.",
		       "the client speaks versions %u to %u of the protocol, and the daemon %d",
		       oldest, newest, MESSAGE_VERSION);
	else if (cart >= server->worker_count)
		reject(client, XPLORER_ERR_NO_PORT,
		       "Carts are counted from 0, in the order of --port.",
		       "there is no cart %u: the daemon has %u", cart, server->worker_count);
	else
		open_session(client, server->workers[cart]);
}

static void take_message(struct client *client, const struct message *m)
{
	if (!client->session) {
		take_hello(client, m);
		return;
	}

	if (m->type == MESSAGE_CANCEL) {
		if (client->busy)
			session_cancel(client->session);
		return;
	}

	if (session_submit(client->session, m))
		out_of_memory(client);
	else
		client->busy = true;
}

/* Returns whether that changed anything: a message was taken, or the client was rejected. */
static bool take_next(struct client *client)
{
	const uint8_t *raw = evbuffer_pullup(client->input, MESSAGE_HEADER_SIZE);
	struct message m;
	size_t size;

	if (!raw)
		return false;

	size = message_size(raw);
	if (!size) {
		reject(client, XPLORER_ERR_LIMIT, "",
		       "a message is malformed, or over the limit of its size: %d words and %d bytes",
		       MESSAGE_MAX_WORDS, MESSAGE_MAX_BYTES);
		return true;
	}

	raw = evbuffer_pullup(client->input, size);
	if (!raw)
		return false;

	message_decode(raw, &m);
	if (m.type != MESSAGE_CANCEL &&
	    (client->busy || evbuffer_get_length(client->output) > MESSAGE_MAX_BYTES))
		return false;

	take_message(client, &m);
	evbuffer_drain(client->input, size);
	return true;
}

/* Sends what the socket takes now. Returns 0 or -errno. */
static int flush(struct client *client)
{
	int sent;

	if (!evbuffer_get_length(client->output))
		return 0;

	sent = evbuffer_write(client->output, client->fd);
	if (sent < 0 && errno != EAGAIN)
		return -errno;

	if (sent > 0 && client->session)
		session_note_sent(client->session, sent);
	return 0;
}

/* Does all that can be done for the client now. It may be gone afterwards. */
static void serve(struct client *client)
{
	do {
		if (flush(client)) {
			drop_client(client);
			return;
		}
	} while (!client->leaving && take_next(client));

	if (evbuffer_get_length(client->output))
		event_add(client->writable, NULL);
	else if (client->leaving)
		drop_client(client);
}

static void on_readable(evutil_socket_t fd, short what __always_unused, void *data)
{
	struct client *client = data;
	uint8_t bytes[MESSAGE_MAX_HEAD + MESSAGE_MAX_BYTES];
	const ssize_t got = read(fd, bytes, sizeof(bytes));

	if (!got || (got < 0 && errno != EAGAIN)) {
		drop_client(client);
		return;
	}

	if (got > 0 && evbuffer_get_length(client->input) + got > INPUT_MAX)
		reject(client, XPLORER_ERR_LIMIT, "Read each reply before the next request.",
		       "the limit of queued bytes from a client is %d", INPUT_MAX);
	else if (got > 0 && evbuffer_add(client->input, bytes, got))
		out_of_memory(client);
	serve(client);
}

static void on_writable(evutil_socket_t fd __always_unused, short what __always_unused, void *data)
{
	serve(data);
}

static void on_deadline(evutil_socket_t fd __always_unused, short what __always_unused, void *data)
{
	drop_client(data);
}

static int set_up_events(struct client *client)
{
	struct event_base *base = client->server->base;

	client->readable = event_new(base, client->fd, EV_READ | EV_PERSIST, on_readable, client);
	client->writable = event_new(base, client->fd, EV_WRITE, on_writable, client);
	client->deadline = evtimer_new(base, on_deadline, client);
	client->input = evbuffer_new();
	client->output = evbuffer_new();
	if (!client->readable || !client->writable || !client->deadline || !client->input ||
	    !client->output)
		return XPLORER_ERR_NO_MEMORY;

	if (event_add(client->readable, NULL) ||
	    evtimer_add(client->deadline, &(struct timeval){ .tv_sec = LIMIT_GREETING_S }))
		return XPLORER_ERR_SYSTEM;
	return 0;
}

void client_accept(struct server *server, int fd)
{
	struct client *client = calloc(1, sizeof(*client));

	if (!client) {
		close(fd);
		return;
	}

	client->server = server;
	client->fd = fd;
	LIST_INSERT_HEAD(&server->clients, client, link);
	server->client_count++;

	if (set_up_events(client)) {
		drop_client(client);
	} else if (server->client_count > LIMIT_CLIENTS) {
		reject(client, XPLORER_ERR_LIMIT, "Close one of the others.",
		       "the daemon is at its limit of %d clients", LIMIT_CLIENTS);
		serve(client);
	}
}

void client_deliver(const struct outgoing *outgoing)
{
	struct client *client = outgoing->owner;

	if (outgoing->type == OUTGOING_CLOSED) {
		client->awaits_closing = false;
		if (client->fd < 0)
			free_client(client);
		return;
	}
	if (client->leaving)
		return;

	if (outgoing->type == MESSAGE_REPLY || outgoing->type == MESSAGE_ERROR)
		client->busy = false;

	if (evbuffer_get_length(client->output) + outgoing->len > LIMIT_QUEUED_BYTES)
		reject(client, XPLORER_ERR_LIMIT, "Read events as they come, or watch less.",
		       "the limit of queued bytes for a client is %d", LIMIT_QUEUED_BYTES);
	else if (outgoing->type == OUTGOING_LOST ||
		 evbuffer_add(client->output, outgoing->bytes, outgoing->len))
		out_of_memory(client);
	serve(client);
}

/* Messages that are still to come must not be delivered after this. */
void client_end_all(struct server *server)
{
	struct client *client, *next;

	for (client = LIST_FIRST(&server->clients); client; client = next) {
		next = LIST_NEXT(client, link);
		close_connection(client);
		free_client(client);
	}
}
