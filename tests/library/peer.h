/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The test in the daemon's place. It queues the replies first, and checks the requests afterwards.
 */
#ifndef TESTS_LIBRARY_PEER_H
#define TESTS_LIBRARY_PEER_H

#include "tests/support/daemon.h"

struct peer {
	struct xplorer *xp;
	int fd;		/* the daemon's end */
	int library_fd; /* the handle owns it */
};

/* Connects a new handle, and exchanges the greetings. */
struct peer peer_open(void);
void peer_close(struct peer *peer);

#define peer_send(peer, ...) send_raw((peer)->fd, &(struct message){ .type = __VA_ARGS__ })

/* The next message, which must have @type. Its bytes last until the next call. */
struct message peer_expect(struct peer *peer, enum message_type type);

#endif
