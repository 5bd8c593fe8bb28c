// SPDX-License-Identifier: GPL-2.0-or-later
/* Memory cards, one sector a turn. */
#include "daemon/request/cards.h"
#include "daemon/cart/card.h"
#include "daemon/request/requests.h"
#include "daemon/request/transfer.h"

#define MAX_COUNT (MESSAGE_MAX_BYTES / SECTOR_SIZE)

static struct card *card_of(const struct session *session)
{
	return session_state(session, &cards_feature);
}

int cards_check_slot(struct session *session, uint32_t slot)
{
	if (slot != 1 && slot != 2)
		return job_fail(session, XPLORER_ERR_INVALID, "", "a slot is 1 or 2, not %u", slot);
	return job_check_not_loading(session);
}

static int begin_piece(struct session *session, struct job *job, bool writes)
{
	const uint32_t *word = job->request.word;
	const uint32_t slot = word[SECTORS_SLOT], count = word[SECTORS_COUNT];
	const uint64_t end = (uint64_t)word[SECTORS_FIRST] + count + word[SECTORS_REMAINING];
	const uint32_t size = count * SECTOR_SIZE;
	struct card *card = card_of(session);
	int err;

	err = cards_check_slot(session, slot);
	if (err)
		return err;
	if (!count || count > MAX_COUNT || (writes && job->request.len != size))
		return job_fail(session, XPLORER_ERR_LIMIT, "Split the transfer.",
				"the limit of a message's size is 1 to %d whole sectors",
				MAX_COUNT);
	if (end > XPLORER_CARD_SECTORS)
		return job_fail(session, XPLORER_ERR_RANGE, "", "a card ends with sector %d",
				XPLORER_CARD_SECTORS - 1);

	if (!session->transferring || card->slot != slot)
		*card = (struct card){ .cart = cart_of(session), .slot = slot };

	if (!writes) {
		err = job_alloc_reply(session, size);
		if (err)
			return err;
		job->reply.len = size;
	}
	return transfer_begin(session);
}

static int move_sector(struct session *session, struct job *job, uint32_t *moved)
{
	const uint32_t sector = job->request.word[SECTORS_FIRST] + job->done;
	uint8_t *data = job->buffer + (size_t)job->done * SECTOR_SIZE;
	int ret;

	if (job->request.type == MESSAGE_CARD_WRITE)
		ret = card_write(card_of(session), sector, data);
	else
		ret = card_read(card_of(session), sector, data);

	if (ret == CART_AGAIN) {
		job->waits++;
		return 0;
	}
	if (ret)
		return ret;

	*moved = 1;
	return 0;
}

static int take_turn(struct session *session, struct job *job, bool writes)
{
	const uint32_t *word = job->request.word;
	int err;

	err = job_set_method(session, word[SECTORS_METHOD]);
	if (err)
		return err;

	if (!job->turns) {
		err = begin_piece(session, job, writes);
		if (err)
			return err;
	}
	return transfer_step(session, job, move_sector, word[SECTORS_COUNT],
			     word[SECTORS_REMAINING]);
}

int job_card_read(struct session *session, struct job *job)
{
	return take_turn(session, job, false);
}

int job_card_write(struct session *session, struct job *job)
{
	return take_turn(session, job, true);
}

static void forget_card(struct session *session)
{
	*card_of(session) = (struct card){ 0 };
}

const struct feature cards_feature = {
	.session_state_size = sizeof(struct card),
	.work_end = forget_card,
};
