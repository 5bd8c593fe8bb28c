// SPDX-License-Identifier: GPL-2.0-or-later
/* Whole saves on a memory card, by the file commands of firmware that has them. */
#include "daemon/cart/card.h"
#include "daemon/request/cards.h"
#include "daemon/request/requests.h"

#include <stdlib.h>

/* A save can be longer than a message, so its pieces are kept until the last has come. */
struct upload {
	uint8_t *bytes; /* room for SAVE_MAX_SIZE, or NULL */
	uint32_t len;
};

static struct upload *upload_of(const struct session *session)
{
	return session_state(session, &saves_feature);
}

/* A save takes the firmware up to a minute, and the watchdog must not take that for a hang. */
static void restart_turn_clock(void *data)
{
	const struct session *session = data;

	session->worker->turn_start_ns = monotonic_ns();
}

static bool is_save_name(const char *name)
{
	const size_t len = strlen(name);

	return len && len <= SAVE_MAX_NAME && !strpbrk(name, "*?");
}

static int parse_request(struct session *session, struct job *job, struct save *save)
{
	int err;

	*save = (struct save){ .slot = job->request.word[SAVE_SLOT],
			       .name = message_take_text(&job->request),
			       .alive = restart_turn_clock,
			       .data = session };

	if (!cart_of(session)->ops->cards->list_saves)
		return job_fail(session, XPLORER_ERR_UNSUPPORTED, "Use --method auto or helper.",
				"this cart's firmware has no commands for saves");

	err = cards_check_slot(session, save->slot);
	if (err)
		return err;

	if (job->request.type != MESSAGE_SAVE_LIST && !is_save_name(save->name))
		return job_fail(session, XPLORER_ERR_INVALID, "",
				"a save's name has 1 to %d bytes, and neither * nor ?",
				SAVE_MAX_NAME);
	return 0;
}

static void send_entry(void *session, const struct xplorer_save *save)
{
	const struct message item = { MESSAGE_ITEM, .word = { [SAVE_ITEM_LENGTH] = save->len } };

	session_send_texts(session, item, (const char *[]){ save->name, NULL });
}

int job_save_list(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	struct save save;
	const int err = parse_request(session, job, &save);

	if (err)
		return err;
	return cart->ops->cards->list_saves(cart, &save, send_entry);
}

int job_save_read(struct session *session, struct job *job)
{
	struct message item = { MESSAGE_ITEM, .len = XPLORER_CARD_BLOCK_SIZE };
	struct cart *cart = cart_of(session);
	uint8_t bytes[SAVE_MAX_SIZE] = { 0 };
	struct save save;
	int err;

	err = parse_request(session, job, &save);
	if (err)
		return err;

	save.bytes = bytes;
	err = cart->ops->cards->read_save(cart, &save);
	if (err)
		return err;

	for (uint32_t at = 0; at < save.len; at += XPLORER_CARD_BLOCK_SIZE) {
		item.bytes = bytes + at;
		session_send(session, &item);
	}
	return 0;
}

static int append_piece(struct session *session, const struct message *request)
{
	struct upload *upload = upload_of(session);
	const uint64_t total =
		(uint64_t)upload->len + request->len + request->word[SAVE_WRITE_REMAINING];

	if (!total || total > SAVE_MAX_SIZE || total % XPLORER_CARD_BLOCK_SIZE)
		return job_fail(session, XPLORER_ERR_INVALID, "", "a save is 1 to 15 whole blocks");

	if (!upload->bytes)
		upload->bytes = malloc(SAVE_MAX_SIZE);
	if (!upload->bytes)
		return job_fail_no_memory(session);

	memcpy(upload->bytes + upload->len, request->bytes, request->len);
	upload->len += request->len;
	return 0;
}

int job_save_write(struct session *session, struct job *job)
{
	const struct upload *upload = upload_of(session);
	struct cart *cart = cart_of(session);
	struct save save;
	int err;

	err = parse_request(session, job, &save);
	if (err)
		return err;

	err = append_piece(session, &job->request);
	if (err)
		return err;
	if (job->request.word[SAVE_WRITE_REMAINING])
		return 0;

	save.bytes = upload->bytes;
	save.len = upload->len;
	err = cart->ops->cards->write_save(cart, &save);
	holds_end_work(session);
	return err;
}

int job_save_delete(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	struct save save;
	const int err = parse_request(session, job, &save);

	if (err)
		return err;
	return cart->ops->cards->delete_save(cart, &save);
}

static void forget_upload(struct session *session)
{
	struct upload *upload = upload_of(session);

	free(upload->bytes);
	*upload = (struct upload){ 0 };
}

const struct feature saves_feature = {
	.session_state_size = sizeof(struct upload),
	.work_end = forget_upload,
};
