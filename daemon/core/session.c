// SPDX-License-Identifier: GPL-2.0-or-later
/* What passes between the two threads: requests into the worker's queue, and letters out. */
#include "daemon/core/session.h"

#include <stdlib.h>

static void post(struct worker *worker, struct letter *letter)
{
	bool first;

	pthread_mutex_lock(&worker->mutex);
	first = STAILQ_EMPTY(&worker->letters);
	STAILQ_INSERT_TAIL(&worker->letters, letter, link);
	pthread_mutex_unlock(&worker->mutex);

	if (first)
		worker->config.notify(worker->config.data);
}

static struct letter *new_letter(void *owner, uint16_t type, size_t room)
{
	struct letter *letter = malloc(sizeof(*letter) + room);

	if (letter)
		*letter = (struct letter){ .owner = owner, .type = type };
	return letter;
}

void session_send(struct session *session, const struct message *m)
{
	struct letter *letter = new_letter(session->owner, m->type, MESSAGE_MAX_HEAD + m->len);

	if (letter) {
		letter->len = message_encode_head(m, letter->bytes);
		if (m->len)
			memcpy(letter->bytes + letter->len, m->bytes, m->len);
		letter->len += m->len;
		session->unsent += letter->len;
	} else {
		letter = session->lost;
		session->lost = NULL;
	}

	if (letter)
		post(session->worker, letter);
}

void session_note_sent(struct session *session, size_t len)
{
	session->unsent -= len;
}

void worker_collect(struct worker *worker, struct letters *letters)
{
	pthread_mutex_lock(&worker->mutex);
	STAILQ_CONCAT(letters, &worker->letters);
	pthread_mutex_unlock(&worker->mutex);
}

static void free_session(struct session *session)
{
	free(session->job.buffer);
	free(session->closed);
	free(session->lost);
	free(session);
}

/* The end of what session_close() began. */
void session_finish(struct session *session)
{
	struct worker *worker = session->worker;
	struct letter *closed = session->closed;

	session->closed = NULL;
	free_session(session);
	post(worker, closed);
}

struct session *session_open(struct worker *worker, void *owner)
{
	struct session *session = calloc(1, sizeof(*session));

	if (!session)
		return NULL;

	session->worker = worker;
	session->owner = owner;
	session->closed = new_letter(owner, LETTER_CLOSED, 0);
	session->lost = new_letter(owner, LETTER_LOST, 0);
	if (session->closed && session->lost)
		return session;

	free_session(session);
	return NULL;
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

bool session_submit(struct session *session, const struct message *request)
{
	uint8_t *buffer = malloc(request->len + 1);

	if (!buffer)
		return false;

	session->job = (struct job){ .request = *request,
				     .reply = { .type = MESSAGE_REPLY },
				     .buffer = buffer,
				     .ready_ns = monotonic_ns() };
	session->job.request.bytes = buffer;
	if (request->len)
		memcpy(buffer, request->bytes, request->len);
	enqueue(session, false);
	return true;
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
