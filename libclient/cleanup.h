/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Calls that follow a failed call, and must not replace its message. */
#ifndef LIBCLIENT_CLEANUP_H
#define LIBCLIENT_CLEANUP_H

#include "libclient/handle.h"

struct saved_error {
	char message[sizeof(((struct xplorer *)NULL)->message)];
	char hint[sizeof(((struct xplorer *)NULL)->hint)];
};

void xp_save_error(const struct xplorer *xp, struct saved_error *saved);
void xp_restore_error(struct xplorer *xp, const struct saved_error *saved);

/*
 * These cannot be cancelled and report nothing. If they fail, the lock or the freeze ends with the
 * connection.
 */
void xp_unlock_quietly(struct xplorer *xp);
void xp_resume_quietly(struct xplorer *xp);

#endif
