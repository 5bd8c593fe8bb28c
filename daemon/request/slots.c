// SPDX-License-Identifier: GPL-2.0-or-later
/* Save memories, by ranges of their images. See daemon/cart/save-memory.h. */
#include "daemon/cart/save-memory.h"
#include "daemon/core/session.h"
#include "daemon/request/requests.h"

#include <stdlib.h>

/* One client's read or write. Between two of them it is all zero. */
struct slot_work {
	struct save_access access;
	bool is_probed;
	/* The driver gets a write in one piece, so its messages are gathered here. */
	uint8_t *upload;
	uint32_t uploaded;
};

static struct slot_work *work_of(const struct session *session)
{
	return session_state(session, &slots_feature);
}

static int find_memory(struct session *session, uint32_t slot, const struct save_memory **found)
{
	const struct save_memory *const *memory;

	if (session->worker->lock_holder != session)
		return job_fail(session, XPLORER_ERR_INVALID, "Call xplorer_lock() first.",
				"a request for a save memory needs the lock");

	for (memory = cart_of(session)->ops->save_memories; *memory; memory++) {
		if ((*memory)->slot == slot) {
			*found = *memory;
			return job_check_not_loading(session);
		}
	}
	return job_fail(session, XPLORER_ERR_INVALID, "`xplorer help memcard` lists the slots.",
			"this cart has no slot %u", slot);
}

/* Begins every turn. Returns 0 once the layout is known. */
static int probe(struct session *session, const struct job *job)
{
	struct slot_work *work = work_of(session);
	struct save_access *access = &work->access;
	int ret;

	ret = job_set_method(session, job->request.word[SLOT_METHOD]);
	if (ret || work->is_probed)
		return ret;

	ret = find_memory(session, job->request.word[SLOT_NUMBER], &access->memory);
	if (ret)
		return ret;

	ret = access->memory->probe(cart_of(session), access);
	if (ret)
		return ret;

	work->is_probed = true;
	access->phase = 0;
	access->done = 0;
	return 0;
}

static int set_range(struct session *session, uint32_t offset, uint64_t len)
{
	struct save_access *access = &work_of(session)->access;

	if (!len || offset + len > access->layout.size)
		return job_fail(session, XPLORER_ERR_RANGE, "", "%s has the bytes 0 to %u",
				access->memory->title, access->layout.size - 1);

	access->offset = offset;
	access->len = len;
	return 0;
}

/* @ret is the result of the operation's turn. */
static int end_if_done(struct session *session, int ret)
{
	if (!ret)
		holds_end_work(session);
	return ret;
}

int job_slot_probe(struct session *session, struct job *job)
{
	const struct save_layout *layout = &work_of(session)->access.layout;
	const int ret = probe(session, job);

	if (ret)
		return ret;

	job->reply.word[SLOT_REPLY_KIND] = layout->kind;
	job->reply.word[SLOT_REPLY_SIZE] = layout->size;
	job->reply.word[SLOT_REPLY_WRITE_UNIT] = layout->write_unit;
	if (layout->warning) {
		job->reply.bytes = layout->warning;
		job->reply.len = strlen(layout->warning) + 1;
	}
	return end_if_done(session, 0);
}

static int begin_read(struct session *session, struct job *job)
{
	const uint32_t len = job->request.word[SLOT_READ_LENGTH];
	int err;

	if (len > MESSAGE_MAX_BYTES)
		return job_fail(session, XPLORER_ERR_LIMIT, "Split the transfer.",
				"the limit of a message's size is %d bytes", MESSAGE_MAX_BYTES);

	err = set_range(session, job->request.word[SLOT_OFFSET], len);
	if (err)
		return err;

	err = job_alloc_reply(session, len);
	if (err)
		return err;

	job->reply.len = len;
	work_of(session)->access.bytes = job->buffer;
	return 0;
}

int job_slot_read(struct session *session, struct job *job)
{
	struct save_access *access = &work_of(session)->access;
	int ret;

	ret = probe(session, job);
	if (ret)
		return ret;

	if (!access->bytes) {
		ret = begin_read(session, job);
		if (ret)
			return ret;
	}
	return end_if_done(session, access->memory->read(cart_of(session), access));
}

static int begin_write(struct session *session, const struct message *request)
{
	const struct save_access *access = &work_of(session)->access;
	const struct save_layout *layout = &access->layout;
	const uint32_t flags = request->word[SLOT_WRITE_FLAGS];
	int err;

	err = job_check_flags(session, flags, XPLORER_CARD_FORCE);
	if (err)
		return err;
	if (layout->warning && !(flags & XPLORER_CARD_FORCE))
		return job_fail(session, XPLORER_ERR_UNSUPPORTED, "--force writes it all the same.",
				"%s is not written, since %s", access->memory->title,
				layout->warning);

	err = set_range(session, request->word[SLOT_OFFSET],
			(uint64_t)request->len + request->word[SLOT_WRITE_REMAINING]);
	if (err)
		return err;
	if (access->offset % layout->write_unit || access->len % layout->write_unit)
		return job_fail(session, XPLORER_ERR_INVALID, "",
				"%s is written in whole units of %u bytes", access->memory->title,
				layout->write_unit);
	return 0;
}

static int gather_piece(struct session *session, const struct message *request)
{
	struct slot_work *work = work_of(session);
	const struct save_access *access = &work->access;
	const uint64_t left = (uint64_t)request->len + request->word[SLOT_WRITE_REMAINING];
	int err;

	if (!work->upload) {
		err = begin_write(session, request);
		if (err)
			return err;

		work->upload = malloc(access->len);
		if (!work->upload)
			return job_fail_no_memory(session);
	}
	if (!request->len || request->word[SLOT_NUMBER] != access->memory->slot ||
	    request->word[SLOT_OFFSET] != access->offset + work->uploaded ||
	    left != access->len - work->uploaded)
		return job_fail(session, XPLORER_ERR_INVALID, "",
				"this piece does not continue the write that was begun");

	memcpy(work->upload + work->uploaded, request->bytes, request->len);
	work->uploaded += request->len;
	return 0;
}

int job_slot_write(struct session *session, struct job *job)
{
	struct slot_work *work = work_of(session);
	struct save_access *access = &work->access;
	int ret;

	ret = probe(session, job);
	if (ret)
		return ret;

	if (!access->bytes) {
		ret = gather_piece(session, &job->request);
		if (ret || job->request.word[SLOT_WRITE_REMAINING])
			return ret;
		access->bytes = work->upload;
	}
	return end_if_done(session, access->memory->write(cart_of(session), access));
}

static void forget_work(struct session *session)
{
	struct slot_work *work = work_of(session);

	free(work->upload);
	*work = (struct slot_work){ 0 };
}

const struct feature slots_feature = {
	.session_state_size = sizeof(struct slot_work),
	.work_end = forget_work,
};
