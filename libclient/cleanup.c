// SPDX-License-Identifier: LGPL-2.1-or-later
#include "libclient/cleanup.h"

#include <string.h>

void xp_save_error(const struct xplorer *xp, struct saved_error *saved)
{
	memcpy(saved->message, xp->message, sizeof(saved->message));
	memcpy(saved->hint, xp->hint, sizeof(saved->hint));
}

void xp_restore_error(struct xplorer *xp, const struct saved_error *saved)
{
	memcpy(xp->message, saved->message, sizeof(saved->message));
	memcpy(xp->hint, saved->hint, sizeof(saved->hint));
}

static void call_quietly(struct xplorer *xp, int (*call)(struct xplorer *xp))
{
	const xplorer_cancel_fn cancel = xp->cancel;
	struct saved_error saved;

	xp_save_error(xp, &saved);
	xp->cancel = NULL;
	call(xp);
	xp->cancel = cancel;
	xp_restore_error(xp, &saved);
}

static int resume(struct xplorer *xp)
{
	return xplorer_resume(xp, 0);
}

void xp_unlock_quietly(struct xplorer *xp)
{
	call_quietly(xp, xplorer_unlock);
}

void xp_resume_quietly(struct xplorer *xp)
{
	call_quietly(xp, resume);
}
