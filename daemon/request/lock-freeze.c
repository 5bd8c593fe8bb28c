// SPDX-License-Identifier: GPL-2.0-or-later
/* Taking and giving back the lock and the freezes. daemon/core/holds.c counts them. */
#include "daemon/core/session.h"
#include "daemon/request/requests.h"

int job_lock(struct session *session, struct job *job __always_unused)
{
	return holds_lock(session);
}

int job_unlock(struct session *session, struct job *job __always_unused)
{
	return holds_unlock(session);
}

int job_freeze(struct session *session, struct job *job)
{
	const uint32_t flags = job->request.word[FREEZE_FLAGS];
	const int err = job_check_flags(session, flags, XPLORER_FREEZE_SHARED);

	if (err)
		return err;
	return holds_freeze(session, flags & XPLORER_FREEZE_SHARED);
}

int job_resume(struct session *session, struct job *job)
{
	const uint32_t flags = job->request.word[FREEZE_FLAGS];
	const int err = job_check_flags(session, flags, XPLORER_FREEZE_SHARED);

	if (err)
		return err;
	return holds_resume(session, flags & XPLORER_FREEZE_SHARED);
}
