// SPDX-License-Identifier: GPL-2.0-or-later
/* A session's life, and what passes between the two threads: requests in, and messages out. */
#include "daemon/core/session.h"

#include <stdlib.h>

static void post(struct worker *worker, struct outgoing *outgoing)
{
	bool first;

	pthread_mutex_lock(&worker->mutex);
	first = STAILQ_EMPTY(&worker->outgoing);
	STAILQ_INSERT_TAIL(&worker->outgoing, outgoing, link);
	pthread_mutex_unlock(&worker->mutex);

	if (first)
		worker->config.notify(worker->config.data);
}

static struct outgoing *new_outgoing(void *owner, uint16_t type, size_t room)
{
	struct outgoing *outgoing = malloc(sizeof(*outgoing) + room);

	if (outgoing)
		*outgoing = (struct outgoing){ .owner = owner, .type = type };
	return outgoing;
}

static void report_loss(struct session *session)
{
	struct outgoing *lost = session->lost;

	session->lost = NULL;
	if (lost)
		post(session->worker, lost);
}

void session_send(struct session *session, const struct message *m)
{
	struct outgoing *outgoing =
		new_outgoing(session->owner, m->type, MESSAGE_MAX_HEAD + m->len);

	if (!outgoing) {
		report_loss(session);
		return;
	}

	outgoing->len = message_encode_head(m, outgoing->bytes);
	if (m->len)
		memcpy(outgoing->bytes + outgoing->len, m->bytes, m->len);
	outgoing->len += m->len;
	session->unsent += outgoing->len;
	post(session->worker, outgoing);
}

void session_send_texts(struct session *session, struct message item, const char *const *texts)
{
	char bytes[KIB(1)];

	message_set_texts(&item, bytes, sizeof(bytes), texts);
	session_send(session, &item);
}

void worker_broadcast(struct worker *worker, const struct message *event)
{
	struct session *session;

	LIST_FOREACH(session, &worker->sessions, link)
		if (session->subscription & event->word[EVENT_TYPE])
			session_send(session, event);
}

void session_note_sent(struct session *session, size_t len)
{
	session->unsent -= len;
}

void worker_collect(struct worker *worker, struct outgoing_queue *queue)
{
	pthread_mutex_lock(&worker->mutex);
	STAILQ_CONCAT(queue, &worker->outgoing);
	pthread_mutex_unlock(&worker->mutex);
}

void session_free(struct session *session)
{
	if (session->listed)
		LIST_REMOVE(session, link);
	features_close_session(session);
	free(session->job.buffer);
	free(session->closed);
	free(session->lost);
	free(session);
}

void session_end(struct session *session)
{
	struct worker *worker = session->worker;
	struct outgoing *closed = session->closed;

	worker_set_timeout(worker, CART_SHORT_TIMEOUT_MS);
	holds_end_all(session);
	call_hooks(worker, session_end, session);

	session->closed = NULL;
	session_free(session);
	post(worker, closed);
}

struct session *session_open(struct worker *worker, void *owner)
{
	struct session *session = calloc(1, sizeof(*session));

	if (!session)
		return NULL;

	session->worker = worker;
	session->owner = owner;
	session->closed = new_outgoing(owner, OUTGOING_CLOSED, 0);
	session->lost = new_outgoing(owner, OUTGOING_LOST, 0);
	if (!session->closed || !session->lost || features_open_session(session)) {
		session_free(session);
		return NULL;
	}
	return session;
}

static void enqueue(struct session *session, bool closing)
{
	struct worker *worker = session->worker;

	pthread_mutex_lock(&worker->mutex);
	session->cancelled = closing;
	session->closing = closing;
	if (!session->queued)
		TAILQ_INSERT_TAIL(&worker->queue, session, turn);
	session->queued = true;
	pthread_mutex_unlock(&worker->mutex);
	pthread_cond_signal(&worker->wake);
}

int session_submit(struct session *session, const struct message *request)
{
	uint8_t *buffer = malloc(request->len + 1);

	if (!buffer)
		return XPLORER_ERR_NO_MEMORY;

	session->job = (struct job){ .request = *request,
				     .reply = { .type = MESSAGE_REPLY },
				     .buffer = buffer,
				     .ready_ns = monotonic_ns() };
	session->job.request.bytes = buffer;
	if (request->len)
		memcpy(buffer, request->bytes, request->len);
	enqueue(session, false);
	return 0;
}

void session_cancel(struct session *session)
{
	struct worker *worker = session->worker;

	pthread_mutex_lock(&worker->mutex);
	session->cancelled = true;
	pthread_mutex_unlock(&worker->mutex);
	pthread_cond_signal(&worker->wake);
}

void session_close(struct session *session)
{
	enqueue(session, true);
}
