// SPDX-License-Identifier: GPL-2.0-or-later
/* Video memory, one part of a rectangle a turn. */
#include "daemon/cart/vram.h"
#include "daemon/request/requests.h"
#include "daemon/request/transfer.h"

/* A program that is stopped inside a command to its GPU gets this many chances to finish it. */
#define GPU_TRIES 30
#define FRAME_MS  20

static struct vram_work *work_of(const struct session *session)
{
	return session_state(session, &vram_feature);
}

static int check_rect(struct session *session, const uint32_t *word)
{
	const uint64_t right = (uint64_t)word[RECT_X] + word[RECT_WIDTH];
	const uint64_t bottom = (uint64_t)word[RECT_Y] + word[RECT_HEIGHT] + word[RECT_REMAINING];

	if (word[RECT_WIDTH] && word[RECT_HEIGHT] && right <= XPLORER_VRAM_WIDTH &&
	    bottom <= XPLORER_VRAM_HEIGHT)
		return 0;
	return job_fail(session, XPLORER_ERR_RANGE, "Give a smaller rectangle.",
			"the rectangle is empty, or not within the %dx%d pixels of video memory",
			XPLORER_VRAM_WIDTH, XPLORER_VRAM_HEIGHT);
}

/* Checks the request, and makes room for the pixels of a read. */
static int prepare_buffer(struct session *session, struct job *job, enum vram_action action)
{
	const uint32_t *word = job->request.word;
	uint32_t size = word[RECT_WIDTH] * word[RECT_HEIGHT] * PIXEL_SIZE;
	int err;

	err = check_rect(session, word);
	if (err)
		return err;

	if (action == VRAM_FILL)
		size = PIXEL_SIZE;
	if (size > MESSAGE_MAX_BYTES || (action != VRAM_READ && job->request.len != size))
		return job_fail(
			session, XPLORER_ERR_LIMIT, "Split the rectangle.",
			"a message must hold its whole rectangle, and its limit is %d bytes",
			MESSAGE_MAX_BYTES);

	err = job_check_not_loading(session);
	if (err)
		return err;
	if (action != VRAM_READ)
		return 0;

	job->reply.len = size;
	return job_alloc_reply(session, size);
}

static int begin_piece(struct session *session, struct job *job, enum vram_action action)
{
	const uint32_t *word = job->request.word;
	struct vram_work *work = work_of(session);
	struct cart *cart = cart_of(session);
	const bool is_first = !session->transferring || !work->step;
	int err;

	err = prepare_buffer(session, job, action);
	if (err)
		return err;

	err = transfer_begin(session);
	if (err)
		return err;

	*work = (struct vram_work){
		.action = action,
		.rect = { word[RECT_X], word[RECT_Y], word[RECT_WIDTH], word[RECT_HEIGHT] },
		.pixels = job->buffer,
		.step = work->step,
	};
	if (!is_first)
		return 0;

	work->step = NULL;
	return cart->ops->vram->open(cart, work);
}

/* Once pixels have moved, the rest must come from the same frame. */
static int wait_for_gpu(struct session *session, struct job *job)
{
	struct vram_work *work = work_of(session);
	bool ran;
	int err;

	work->busy_count++;
	if (work->done || transfer_of(session)->has_moved || work->busy_count == GPU_TRIES)
		return XPLORER_ERR_BUSY;

	/* The pauses differ in length, so they do not keep step with the program's drawing. */
	err = holds_let_run(session, FRAME_MS * (work->busy_count % 3), &ran);
	if (err)
		return err;

	job->waits = 0;
	if (!ran)
		return XPLORER_ERR_BUSY;
	return 0;
}

/* The whole rectangle counts as one unit, which has moved with its last part. */
static int move_part(struct session *session, struct job *job, uint32_t *moved)
{
	struct vram_work *work = work_of(session);
	const uint32_t before = work->done;
	const int ret = work->step(cart_of(session), work);

	if (work->done == before)
		job->waits++;
	else
		job->waits = 0;

	if (ret == CART_AGAIN)
		return 0;
	if (ret == XPLORER_ERR_BUSY)
		return wait_for_gpu(session, job);
	if (ret)
		return ret;

	*moved = 1;
	return 0;
}

static int take_turn(struct session *session, struct job *job, enum vram_action action)
{
	const uint32_t *word = job->request.word;
	int err;

	err = job_set_method(session, word[RECT_METHOD]);
	if (err)
		return err;

	if (!job->turns) {
		err = begin_piece(session, job, action);
		if (err)
			return err;
	}
	return transfer_step(session, job, move_part, 1, word[RECT_REMAINING]);
}

int job_vram_read(struct session *session, struct job *job)
{
	return take_turn(session, job, VRAM_READ);
}

int job_vram_write(struct session *session, struct job *job)
{
	return take_turn(session, job, VRAM_WRITE);
}

int job_vram_fill(struct session *session, struct job *job)
{
	return take_turn(session, job, VRAM_FILL);
}

static void forget_rect(struct session *session)
{
	*work_of(session) = (struct vram_work){ 0 };
}

const struct feature vram_feature = {
	.session_state_size = sizeof(struct vram_work),
	.work_end = forget_rect,
};
