// SPDX-License-Identifier: GPL-2.0-or-later
/* Video memory: a part of a rectangle a turn. */
#include "daemon/core/session.h"

enum word {
	X,
	Y,
	WIDTH,
	HEIGHT,
	MORE,
	METHOD
};

static int check_rect(struct session *session, const uint32_t *word)
{
	if (word[WIDTH] && word[HEIGHT] && (uint64_t)word[X] + word[WIDTH] <= XPLORER_VRAM_WIDTH &&
	    (uint64_t)word[Y] + word[HEIGHT] + word[MORE] <= XPLORER_VRAM_HEIGHT)
		return 0;
	return job_fail(session, XPLORER_ERR_RANGE, "Give a smaller rectangle.",
			"the rectangle is empty, or not within the %dx%d pixels of video memory",
			XPLORER_VRAM_WIDTH, XPLORER_VRAM_HEIGHT);
}

static int begin(struct session *session, struct job *job, enum vram_action action)
{
	const uint32_t *word = job->request.word;
	const uint32_t size = (action == VRAM_FILL ? 1 : word[WIDTH] * word[HEIGHT]) * PIXEL_SIZE;
	struct cart *cart = cart_of(session);
	struct vram_work *work = &session->transfer.vram;
	const bool goes_on = session->transferring && work->step;
	int err = check_rect(session, word);

	if (err)
		return err;
	if (size > MESSAGE_MAX_BYTES || job->request.len != (action == VRAM_READ ? 0 : size))
		return job_fail(session, XPLORER_ERR_LIMIT, "Split the rectangle.",
				"the limit of a message's size is %d bytes, of a whole rectangle",
				MESSAGE_MAX_BYTES);
	err = job_check_no_run(session);
	if (err)
		return err;

	err = (action == VRAM_READ ? job_reserve(session, size) : 0) ?: transfer_begin(session);
	job->reply.len = action == VRAM_READ ? size : 0;
	*work = (struct vram_work){ action,
				    { word[X], word[Y], word[WIDTH], word[HEIGHT] },
				    job->buffer,
				    .step = goes_on ? work->step : NULL };
	return err || goes_on ? err : cart->ops->vram->open(cart, work);
}

/* The job counts one unit, which moves with the rectangle's last part. */
static int move_part(struct session *session, struct job *job)
{
	const uint32_t before = session->transfer.vram.done;
	const int ret = session->transfer.vram.step(cart_of(session), &session->transfer.vram);

	job->waits = session->transfer.vram.done == before ? job->waits + 1 : 0;
	return ret ? MIN(ret, 0) : 1;
}

int job_vram(struct session *session, struct job *job)
{
	const uint16_t type = job->request.type;
	int err = job_set_method(session, job->request.word[METHOD]);

	if (!err && !job->turns)
		err = begin(session, job,
			    type == MESSAGE_VRAM_READ	 ? VRAM_READ
			    : type == MESSAGE_VRAM_WRITE ? VRAM_WRITE
							 : VRAM_FILL);
	return err ? err : transfer_step(session, job, move_part, 1, job->request.word[MORE]);
}
