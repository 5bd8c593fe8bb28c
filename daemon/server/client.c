// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * One connection: bytes in, requests to its session, letters out. Its memory is bounded both ways.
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
	if (!--server->client_count && !server->listener)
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

static void drop(struct client *client)
{
	close_connection(client);
	if (!client->awaits_closing)
		free_client(client);
}

static bool queue(struct client *client, const struct message *m)
{
	uint8_t head[MESSAGE_MAX_HEAD];

	return !evbuffer_add(client->output, head, message_encode_head(m, head)) &&
	       (!m->len || !evbuffer_add(client->output, m->bytes, m->len));
}

/* Ends the session now, and the connection when the client has had a chance to read why. */
static void dismiss(struct client *client, int error, const struct fault *fault)
{
	struct message goodbye = { MESSAGE_GOODBYE, .word = { -error } };
	char texts[sizeof(*fault)];

	log_line(LOG_INFO, NULL, "a client was sent away: %s", fault->what);
	message_set_texts(&goodbye, texts, sizeof(texts),
			  (const char *[]){ fault->what, fault->next, NULL });
	queue(client, &goodbye);

	end_session(client);
	event_del(client->readable);
	evtimer_add(client->deadline, &(struct timeval){ .tv_sec = LIMIT_GREETING_S });
}

#define send_away(client, error, ...)                \
	do {                                         \
		struct fault fault_;                 \
		fault_set(&fault_, __VA_ARGS__);     \
		dismiss((client), (error), &fault_); \
	} while (0)

static void out_of_memory(struct client *client)
{
	send_away(client, XPLORER_ERR_NO_MEMORY, "", "the daemon is out of memory");
}

static void greet(struct client *client, const struct message *hello)
{
	struct message welcome = { MESSAGE_REPLY, .word = { MESSAGE_VERSION } };
	const struct server *server = client->server;
	const uint32_t oldest = hello->word[1], newest = hello->word[2], cart = hello->word[3];

	if (hello->type != MESSAGE_HELLO || hello->word[0] != MESSAGE_MAGIC) {
		send_away(client, XPLORER_ERR_PROTOCOL, "", "the first message is no greeting");
	} else if (oldest > MESSAGE_VERSION || newest < MESSAGE_VERSION) {
		send_away(client, XPLORER_ERR_PROTOCOL, "Update the older of the two.",
			  "the client speaks versions %u to %u of the protocol, and the daemon %d",
			  oldest, newest, MESSAGE_VERSION);
	} else if (cart >= server->worker_count) {
		send_away(client, XPLORER_ERR_NO_PORT,
			  "Carts are counted from 0, in the order of --port.",
			  "there is no cart %u: the daemon has %u", cart, server->worker_count);
	} else {
		evtimer_del(client->deadline);
		welcome.word[1] = worker_console(server->workers[cart]);
		client->session = session_open(server->workers[cart], client);
		client->awaits_closing = client->session;
		if (!client->session || !queue(client, &welcome))
			out_of_memory(client);
	}
}

static void take(struct client *client, const struct message *request)
{
	if (!client->session)
		greet(client, request);
	else if (request->type == MESSAGE_CANCEL && client->busy)
		session_cancel(client->session);
	else if (request->type != MESSAGE_CANCEL &&
		 !(client->busy = session_submit(client->session, request)))
		out_of_memory(client);
}

/* Returns whether a message was taken. */
static bool take_next(struct client *client)
{
	const uint8_t *raw = evbuffer_pullup(client->input, MESSAGE_HEADER_SIZE);
	const size_t size = raw ? message_size(raw) : 0;
	struct message request;

	if (raw && !size)
		send_away(
			client, XPLORER_ERR_LIMIT, "",
			"a message is malformed, or over the limit of its size: %d words and %d bytes",
			MESSAGE_MAX_WORDS, MESSAGE_MAX_BYTES);
	raw = size ? evbuffer_pullup(client->input, size) : NULL;
	if (!raw)
		return false;

	message_decode(raw, &request);
	if (request.type != MESSAGE_CANCEL &&
	    (client->busy || evbuffer_get_length(client->output) > MESSAGE_MAX_BYTES))
		return false;

	take(client, &request);
	evbuffer_drain(client->input, size);
	return true;
}

/* Does all that can be done for the client now. It may be gone afterwards. */
static void proceed(struct client *client)
{
	int sent;

	do {
		sent = evbuffer_get_length(client->output)
			       ? evbuffer_write(client->output, client->fd)
			       : 0;
		if (sent < 0 && errno != EAGAIN) {
			drop(client);
			return;
		}
		if (sent > 0 && client->session)
			session_note_sent(client->session, sent);
	} while (!client->leaving && (take_next(client) || client->leaving));

	if (evbuffer_get_length(client->output))
		event_add(client->writable, NULL);
	else if (client->leaving)
		drop(client);
}

static void on_readable(evutil_socket_t fd, short what __always_unused, void *data)
{
	struct client *client = data;
	uint8_t bytes[MESSAGE_MAX_HEAD + MESSAGE_MAX_BYTES];
	const ssize_t got = read(fd, bytes, sizeof(bytes));

	if (!got || (got < 0 && errno != EAGAIN)) {
		drop(client);
		return;
	}

	if (got > 0 && evbuffer_get_length(client->input) + got > INPUT_MAX)
		send_away(client, XPLORER_ERR_LIMIT, "Read each reply before the next request.",
			  "the limit of queued bytes from a client is %d", INPUT_MAX);
	else if (got > 0 && evbuffer_add(client->input, bytes, got))
		out_of_memory(client);
	proceed(client);
}

static void on_writable(evutil_socket_t fd __always_unused, short what __always_unused, void *data)
{
	proceed(data);
}

static void on_deadline(evutil_socket_t fd __always_unused, short what __always_unused, void *data)
{
	drop(data);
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

	client->readable = event_new(server->base, fd, EV_READ | EV_PERSIST, on_readable, client);
	client->writable = event_new(server->base, fd, EV_WRITE, on_writable, client);
	client->deadline = evtimer_new(server->base, on_deadline, client);
	client->input = evbuffer_new();
	client->output = evbuffer_new();
	if (!client->readable || !client->writable || !client->deadline || !client->input ||
	    !client->output || event_add(client->readable, NULL) ||
	    evtimer_add(client->deadline, &(struct timeval){ .tv_sec = LIMIT_GREETING_S })) {
		drop(client);
	} else if (server->client_count > LIMIT_CLIENTS) {
		send_away(client, XPLORER_ERR_LIMIT, "Close one of the others.",
			  "the daemon is at its limit of %d clients", LIMIT_CLIENTS);
		proceed(client);
	}
}

void client_deliver(const struct letter *letter)
{
	struct client *client = letter->owner;

	if (letter->type == LETTER_CLOSED) {
		client->awaits_closing = false;
		if (client->fd < 0)
			free_client(client);
		return;
	}
	if (client->leaving)
		return;

	if (letter->type == MESSAGE_REPLY || letter->type == MESSAGE_ERROR)
		client->busy = false;

	if (evbuffer_get_length(client->output) + letter->len > LIMIT_QUEUED_BYTES)
		send_away(client, XPLORER_ERR_LIMIT, "Read events as they come, or watch less.",
			  "the limit of queued bytes for a client is %d", LIMIT_QUEUED_BYTES);
	else if (letter->type == LETTER_LOST ||
		 evbuffer_add(client->output, letter->bytes, letter->len))
		out_of_memory(client);
	proceed(client);
}

/* Letters that are still to come must not be delivered after this. */
void client_end_all(struct server *server)
{
	struct client *client, *next;

	for (client = LIST_FIRST(&server->clients); client; client = next) {
		next = LIST_NEXT(client, link);
		close_connection(client);
		free_client(client);
	}
}
