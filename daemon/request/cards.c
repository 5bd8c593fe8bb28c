// SPDX-License-Identifier: GPL-2.0-or-later
/* Memory cards: a sector a turn, or a whole save by the firmware. */
#include "daemon/core/session.h"

#include <stdlib.h>

enum word {
	SLOT,
	SECTOR,
	COUNT,
	MORE,
	METHOD
};

#define MAX_COUNT (MESSAGE_MAX_BYTES / SECTOR_SIZE)

static int check_slot(struct session *session, uint32_t slot)
{
	if (slot != 1 && slot != 2)
		return job_fail(session, XPLORER_ERR_INVALID, "", "a slot is 1 or 2, not %u", slot);
	return job_check_no_run(session);
}

static int begin(struct session *session, struct job *job, bool writes)
{
	const uint32_t *word = job->request.word;
	const uint32_t size = word[COUNT] * SECTOR_SIZE;
	const int err = check_slot(session, word[SLOT]);

	if (err)
		return err;
	if (!word[COUNT] || word[COUNT] > MAX_COUNT || (writes && job->request.len != size))
		return job_fail(session, XPLORER_ERR_LIMIT, "Split the transfer.",
				"the limit of a message's size is 1 to %d whole sectors",
				MAX_COUNT);
	if ((uint64_t)word[SECTOR] + word[COUNT] + word[MORE] > XPLORER_CARD_SECTORS)
		return job_fail(session, XPLORER_ERR_RANGE, "", "a card ends with sector %d",
				XPLORER_CARD_SECTORS - 1);

	if (!session->transferring || session->transfer.card.slot != word[SLOT])
		session->transfer.card =
			(struct card){ .cart = cart_of(session), .slot = word[SLOT] };
	return (writes ? 0 : job_reserve(session, size)) ?: transfer_begin(session);
}

static int move_sector(struct session *session, struct job *job)
{
	const uint32_t *word = job->request.word;
	uint8_t *data = job->buffer + (size_t)job->done * SECTOR_SIZE;
	const int ret =
		job->request.type == MESSAGE_CARD_WRITE
			? card_write(&session->transfer.card, word[SECTOR] + job->done, data)
			: card_read(&session->transfer.card, word[SECTOR] + job->done, data);

	job->waits += ret == CART_AGAIN;
	return ret ? MIN(ret, 0) : 1;
}

int job_card(struct session *session, struct job *job)
{
	const bool writes = job->request.type == MESSAGE_CARD_WRITE;
	const uint32_t *word = job->request.word;
	int err = job_set_method(session, word[METHOD]);

	if (!err && !job->turns)
		err = begin(session, job, writes);
	if (err)
		return err;

	job->reply.len = writes ? 0 : word[COUNT] * SECTOR_SIZE;
	return transfer_step(session, job, move_sector, word[COUNT], word[MORE]);
}

/* A save takes the firmware up to a minute, which is no sign of a stuck worker. */
static void stay_alive(void *data)
{
	const struct session *session = data;

	session->worker->turn_start_ns = monotonic_ns();
}

static bool is_save_name(const char *name)
{
	const size_t len = strlen(name);

	return len && len <= SAVE_MAX_NAME && !strpbrk(name, "*?");
}

static int begin_save(struct session *session, struct job *job, struct save *save)
{
	const int err = check_slot(session, job->request.word[SLOT]);

	*save = (struct save){ job->request.word[SLOT], message_take_text(&job->request),
			       .alive = stay_alive, .data = session };
	if (!cart_of(session)->ops->cards->list_saves)
		return job_fail(session, XPLORER_ERR_UNSUPPORTED, "Use --method auto or helper.",
				"this cart's firmware has no commands for saves");
	if (err || job->request.type == MESSAGE_SAVE_LIST || is_save_name(save->name))
		return err;
	return job_fail(session, XPLORER_ERR_INVALID, "",
			"a save's name has 1 to %d bytes, and neither * nor ?", SAVE_MAX_NAME);
}

static void send_entry(void *session, const struct xplorer_save *save)
{
	const struct message item = {
		MESSAGE_ITEM, { save->len }, save->name, strlen(save->name) + 1
	};

	session_send(session, &item);
}

int job_save_list(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	struct save save;

	return begin_save(session, job, &save)
		       ?: cart->ops->cards->list_saves(cart, &save, send_entry);
}

int job_save_read(struct session *session, struct job *job)
{
	struct message item = { MESSAGE_ITEM, .len = XPLORER_CARD_BLOCK_SIZE };
	struct cart *cart = cart_of(session);
	uint8_t bytes[SAVE_MAX_SIZE] = { 0 };
	struct save save;
	uint32_t at;
	int err = begin_save(session, job, &save);

	save.bytes = bytes;
	if (!err)
		err = cart->ops->cards->read_save(cart, &save);
	for (at = 0; !err && at < save.len; at += item.len) {
		item.bytes = bytes + at;
		session_send(session, &item);
	}
	return err;
}

/* A save can be longer than a message, so its pieces are kept until the last has come. */
static int keep_piece(struct session *session, const struct message *request)
{
	const uint64_t total =
		(uint64_t)session->transfer.kept_len + request->len + request->word[1];

	if (!total || total > SAVE_MAX_SIZE || total % XPLORER_CARD_BLOCK_SIZE)
		return job_fail(session, XPLORER_ERR_INVALID, "", "a save is 1 to 15 whole blocks");

	session->transfer.kept =
		session->transfer.kept ? session->transfer.kept : malloc(SAVE_MAX_SIZE);
	if (!session->transfer.kept)
		return job_fail(session, XPLORER_ERR_NO_MEMORY, "", "out of memory");

	memcpy(session->transfer.kept + session->transfer.kept_len, request->bytes, request->len);
	session->transfer.kept_len += request->len;
	return 0;
}

int job_save_write(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	struct save save;
	int err = begin_save(session, job, &save) ?: keep_piece(session, &job->request);

	if (err || job->request.word[1])
		return err;

	save.bytes = session->transfer.kept;
	save.len = session->transfer.kept_len;
	err = cart->ops->cards->write_save(cart, &save);
	claims_end_work(session);
	return err;
}

int job_save_delete(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	struct save save;

	return begin_save(session, job, &save) ?: cart->ops->cards->delete_save(cart, &save);
}
