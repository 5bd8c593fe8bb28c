// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/request/transfer.h"
#include "daemon/request/requests.h"

struct transfer *transfer_of(const struct session *session)
{
	return session_state(session, &transfer_feature);
}

int transfer_check_no_reset(struct session *session)
{
	const struct transfer *transfer = transfer_of(session);

	if (session->interrupted)
		return job_fail(session, XPLORER_ERR_BUSY, "Start the transfer again.",
				"another client restarted the console during the transfer");
	if (transfer->has_moved && transfer->resets != cart_of(session)->resets)
		return job_fail(session, XPLORER_ERR_TIMEOUT, "Start the transfer again.",
				"the console was reset during the transfer");
	return 0;
}

int transfer_begin(struct session *session)
{
	struct transfer *transfer = transfer_of(session);

	if (session->interrupted)
		return transfer_check_no_reset(session);

	if (!session->transferring)
		transfer->has_moved = false;
	/* It may not, but stopping a helper that was never started does no harm. */
	transfer->uses_helper = true;
	return holds_begin_transfer(session);
}

static bool others_use_helper(const struct session *session)
{
	const struct session *other;

	LIST_FOREACH(other, &session->worker->sessions, link)
		if (other != session && other->transferring && transfer_of(other)->uses_helper)
			return true;
	return false;
}

/* Stopping the helper takes turns of its own. */
static int finish(struct session *session)
{
	struct cart *cart = cart_of(session);
	int ret;

	if (transfer_of(session)->uses_helper && cart->ops->release_helper &&
	    !others_use_helper(session)) {
		ret = cart->ops->release_helper(cart);
		if (ret)
			return ret;

		ret = transfer_check_no_reset(session);
		if (ret)
			return ret;
	}

	holds_end_work(session);
	return 0;
}

static int move_once(struct session *session, struct job *job, transfer_move_fn *move)
{
	struct transfer *transfer = transfer_of(session);
	uint32_t moved;
	int err;

	do {
		moved = 0;
		err = move(session, job, &moved);
		if (err)
			return err;
	} while (!moved && job->waits > HELPER_MAX_WAITS);

	err = transfer_check_no_reset(session);
	if (err)
		return err;

	if (moved)
		transfer->has_moved = true;
	transfer->resets = cart_of(session)->resets;
	job->done += moved;
	return 0;
}

int transfer_step(struct session *session, struct job *job, transfer_move_fn *move, uint32_t count,
		  bool more)
{
	int err;

	err = transfer_check_no_reset(session);
	if (err)
		return err;
	if (job->done == count)
		return finish(session);

	err = move_once(session, job, move);
	if (err)
		return err;

	if (job->done < count)
		return CART_AGAIN;
	if (more)
		return 0;
	if (transfer_of(session)->uses_helper)
		return CART_AGAIN;
	return finish(session);
}

/* Its row lacks CONTINUES, so the core has ended the transfer or run already. */
int job_abandon(struct session *session __always_unused, struct job *job __always_unused)
{
	return 0;
}

static void forget_transfer(struct session *session)
{
	*transfer_of(session) = (struct transfer){ 0 };
}

const struct feature transfer_feature = {
	.session_state_size = sizeof(struct transfer),
	.work_end = forget_transfer,
};
