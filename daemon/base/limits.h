/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What bounds the daemon's memory, and one client's hold on a cart. The manual states them. */
#ifndef DAEMON_BASE_LIMITS_H
#define DAEMON_BASE_LIMITS_H

#define LIMIT_CARTS	    16
#define LIMIT_CLIENTS	    256
#define LIMIT_QUEUED_BYTES  (256 * 1024) /* sent to one client and not read yet */
#define LIMIT_UNSENT_OUTPUT (64 * 1024)	 /* of those: from here on a program's output waits */
#define LIMIT_INPUT	    4096	 /* for a program, which it has not read yet */
#define LIMIT_WATCHES	    32		 /* of one client */
#define LIMIT_NESTING	    65536	 /* of one client's locks, and of its freezes */
#define LIMIT_MIN_WATCH_MS  10
#define LIMIT_GREETING_S    10 /* from connecting to a whole HELLO */
#define DEFAULT_LOCK_TIME_S 30

#endif
