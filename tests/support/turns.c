// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/support/turns.h"

#include "daemon/core/session.h"
#include "libclient/handle.h"

static void open_on(struct client *client, struct rig *rig, struct worker *worker,
		    enum xplorer_method method)
{
	*client = (struct client){ rig, session_open(worker, client), .method = method };
	expect(client->session, "no session");
	LIST_INSERT_HEAD(&worker->sessions, client->session, link);
}

void client_open(struct client *client, struct rig *rig, enum xplorer_method method)
{
	struct worker *worker = calloc(1, sizeof(*worker));

	expect(worker, "no worker");
	worker->cart = rig->cart;
	worker->config.lock_time_ns = DEFAULT_LOCK_TIME_S * NS_PER_S;
	open_on(client, rig, worker, method);
}

void client_join(struct client *client, struct client *other, enum xplorer_method method)
{
	open_on(client, other->rig, other->session->worker, method);
}

void client_vanish(struct client *client)
{
	struct session *session = client->session;
	struct worker *worker = session->worker;

	LIST_REMOVE(session, link);
	free(session->job.buffer);
	free(session->flash);
	free(session->closed);
	free(session->lost);
	free(session);
	if (LIST_EMPTY(&worker->sessions)) {
		cheats_close(&worker->cheats);
		free(worker);
	}
}

void client_close(struct client *client)
{
	claims_end_all(client->session);
	client_vanish(client);
}

static void submit(struct client *client, struct message request)
{
	struct job *job = &client->session->job;

	free(job->buffer);
	*job = (struct job){ .request = request, .buffer = malloc(request.len + 1) };
	expect(job->buffer, "no buffer");
	if (request.len)
		memcpy(job->buffer, request.bytes, request.len);
	job->request.bytes = job->buffer;
}

static int take_turn(struct client *client)
{
	const uint64_t start = sim_now_ns(client->rig->sim);
	struct worker *worker = client->session->worker;
	int ret;

	worker->current = client->session;
	ret = job_take_turn(client->session);
	worker->current = NULL;

	if (ret != CART_AGAIN)
		client->session->cancelled = false;
	client->longest_turn_ns =
		MAX(client->longest_turn_ns, sim_now_ns(client->rig->sim) - start);
	return ret;
}

int client_ask(struct client *client, struct message request)
{
	int ret;

	submit(client, request);
	do
		ret = take_turn(client);
	while (ret == CART_AGAIN);
	return ret;
}

const uint8_t *client_reply(const struct client *client)
{
	return client->session->job.reply.bytes;
}

void client_begin(struct client *client, uint16_t type, uint32_t address, void *bytes, uint32_t len)
{
	client->type = type;
	client->address = address;
	client->bytes = bytes;
	client->len = len;
	client->done = 0;
	client->asked = false;
}

int client_turn(struct client *client)
{
	const uint32_t left = client->len - client->done, piece = MIN(left, PIECE_SIZE);
	const bool reads = client->type == MESSAGE_READ;
	uint8_t *bytes = client->bytes + client->done;
	int ret;

	if (!client->asked)
		submit(client,
		       (struct message){ client->type,
					 { client->address + client->done, reads ? piece : 0,
					   left - piece, client->flags, client->method },
					 bytes,
					 !reads || client->flags & XPLORER_READ_CHANGED ? piece
											: 0 });

	ret = take_turn(client);
	client->asked = ret == CART_AGAIN;
	if (ret)
		return ret;

	if (reads)
		memcpy(bytes, client_reply(client), piece);
	client->done += piece;
	return client->done < client->len ? CART_AGAIN : 0;
}

int client_finish(struct client *client)
{
	int ret;

	do
		ret = client_turn(client);
	while (ret == CART_AGAIN);
	return ret;
}

void client_cancel(struct client *client)
{
	client->session->cancelled = true;
}

int client_read(struct client *client, uint32_t address, void *buf, uint32_t len)
{
	client_begin(client, MESSAGE_READ, address, buf, len);
	return client_finish(client);
}

int client_write(struct client *client, uint32_t address, const void *buf, uint32_t len)
{
	client_begin(client, MESSAGE_WRITE, address, (void *)buf, len);
	return client_finish(client);
}

int client_run(struct client *client, uint32_t address, const void *code, uint32_t len,
	       uint32_t bss, uint32_t entry)
{
	uint8_t range[8];
	uint32_t at;
	int err;

	message_put32(range, address);
	message_put32(range + 4, len + bss);
	err = client_ask(client, (struct message){ MESSAGE_RUN_BEGIN,
						   { client->flags, client->method },
						   range,
						   sizeof(range) });

	for (at = 0; !err && at < len; at += PIECE_SIZE)
		err = client_ask(client, (struct message){ MESSAGE_RUN_LOAD,
							   { address + at },
							   (const uint8_t *)code + at,
							   MIN(len - at, PIECE_SIZE) });
	if (!err && bss)
		err = client_ask(client, (struct message){ MESSAGE_RUN_CLEAR,
							   .word = { address + len, bss } });
	return err ? err
		   : client_ask(client, (struct message){ MESSAGE_RUN_START,
							  .word = { entry, 0, 0x801ff000 } });
}
