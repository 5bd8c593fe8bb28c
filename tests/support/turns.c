// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/support/turns.h"

#include "daemon/core/session.h"
#include "daemon/registry.h"
#include "libclient/handle.h"
#include "protocol/segments.h"

static void open_on(struct client *client, struct rig *rig, struct worker *worker,
		    enum xplorer_method method)
{
	*client = (struct client){ rig, session_open(worker, client), .method = method };
	expect(client->session, "no session");
	LIST_INSERT_HEAD(&worker->sessions, client->session, link);
	client->session->listed = true;
}

/* Nobody reads the items and events. A test finds the reply in the job. */
static void drop_outgoing(void *worker)
{
	struct outgoing_queue queue = STAILQ_HEAD_INITIALIZER(queue);

	worker_collect(worker, &queue);
	free(STAILQ_FIRST(&queue));
}

void client_open_with_journal(struct client *client, struct rig *rig, enum xplorer_method method,
			      const char *journal)
{
	const struct worker_config config = { .cart = rig->cart,
					      .registry = &daemon_registry,
					      .journal = journal,
					      .lock_time_ns = DEFAULT_LOCK_TIME_S * NS_PER_S,
					      .notify = drop_outgoing };
	struct worker *worker = worker_new(&config);

	expect(worker, "no worker");
	worker->config.data = worker;
	open_on(client, rig, worker, method);
}

void client_open(struct client *client, struct rig *rig, enum xplorer_method method)
{
	client_open_with_journal(client, rig, method, NULL);
}

void client_join(struct client *client, struct client *other, enum xplorer_method method)
{
	open_on(client, other->rig, other->session->worker, method);
}

void client_vanish(struct client *client)
{
	struct worker *worker = client->session->worker;

	/* These hooks only free memory. */
	call_hooks(worker, work_end, client->session);
	session_free(client->session);
	if (LIST_EMPTY(&worker->sessions))
		worker_free(worker);
}

void client_close(struct client *client)
{
	struct worker *worker = client->session->worker;

	session_end(client->session);
	if (LIST_EMPTY(&worker->sessions))
		worker_free(worker);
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

/* The request for the next @len bytes of the transfer. */
static struct message piece_request(const struct client *client, uint32_t len)
{
	struct message m = { client->type,
			     .word = { [MEMORY_ADDRESS] = client->address + client->done,
				       [MEMORY_REMAINING] = client->len - client->done - len,
				       [MEMORY_FLAGS] = client->flags,
				       [MEMORY_METHOD] = client->method },
			     .bytes = client->bytes + client->done };

	if (client->type == MESSAGE_READ)
		m.word[MEMORY_LENGTH] = len;
	if (client->type == MESSAGE_WRITE || client->flags & XPLORER_READ_CHANGED)
		m.len = len;
	return m;
}

int client_turn(struct client *client)
{
	const uint32_t len = MIN(client->len - client->done, PIECE_SIZE);
	int ret;

	if (!client->asked)
		submit(client, piece_request(client, len));

	ret = take_turn(client);
	client->asked = ret == CART_AGAIN;
	if (ret)
		return ret;

	if (client->type == MESSAGE_READ)
		memcpy(client->bytes + client->done, client_reply(client), len);
	client->done += len;
	if (client->done < client->len)
		return CART_AGAIN;
	return 0;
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

static int load_code(struct client *client, uint32_t address, const uint8_t *code, uint32_t len)
{
	struct message load = { .type = MESSAGE_RUN_LOAD };
	int err;

	for (uint32_t at = 0; at < len; at += RUN_PIECE_SIZE) {
		load.word[RUN_LOAD_ADDRESS] = address + at;
		load.bytes = code + at;
		load.len = MIN(len - at, RUN_PIECE_SIZE);
		err = client_ask(client, load);
		if (err)
			return err;
	}
	return 0;
}

int client_run(struct client *client, uint32_t address, const void *code, uint32_t len,
	       uint32_t bss, uint32_t entry)
{
	uint8_t segment[SEGMENT_ENTRY_SIZE];
	const struct message begin = {
		MESSAGE_RUN_BEGIN,
		.word = { [RUN_BEGIN_FLAGS] = client->flags, [RUN_BEGIN_METHOD] = client->method },
		.bytes = segment, .len = sizeof(segment)
	};
	const struct message clear = {
		MESSAGE_RUN_CLEAR,
		.word = { [RUN_CLEAR_ADDRESS] = address + len, [RUN_CLEAR_LENGTH] = bss }
	};
	const struct message start = {
		MESSAGE_RUN_START, .word = { [RUN_START_PC] = entry, [RUN_START_SP] = 0x801ff000 }
	};
	int err;

	segment_put(segment, 0, address, len + bss);
	err = client_ask(client, begin);
	if (err)
		return err;

	err = load_code(client, address, code, len);
	if (err)
		return err;

	if (bss) {
		err = client_ask(client, clear);
		if (err)
			return err;
	}
	return client_ask(client, start);
}
