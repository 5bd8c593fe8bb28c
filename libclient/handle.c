// SPDX-License-Identifier: LGPL-2.1-or-later
/* A handle's life and its settings. */
#include "libclient/handle.h"

#include <stdlib.h>

const char *xplorer_version(void)
{
	return XPLORER_VERSION;
}

struct xplorer *xplorer_new(void)
{
	struct xplorer *xp = calloc(1, sizeof(*xp));

	if (!xp)
		return NULL;

	xp->socket = -1;
	xp->wake_fd = -1;
	xp->poll_fd = -1;
	xp->events_end = &xp->events;
	return xp;
}

void xplorer_free(struct xplorer *xp)
{
	if (!xp)
		return;

	xp_disconnect(xp);
	xp_free_events(xp);
	free(xp);
}

void xplorer_set_progress_handler(struct xplorer *xp, xplorer_progress_fn fn, void *data)
{
	xp->progress = fn;
	xp->progress_data = data;
}

void xplorer_set_cancel_handler(struct xplorer *xp, xplorer_cancel_fn fn, void *data)
{
	xp->cancel = fn;
	xp->cancel_data = data;
}

int xplorer_set_method(struct xplorer *xp, enum xplorer_method method)
{
	if ((unsigned int)method > XPLORER_METHOD_HELPER)
		return xp_fail(xp, XPLORER_ERR_UNSUPPORTED, "Update libxplorer.",
			       "the library does not know method %u", method);

	xp->method = method;
	return 0;
}
