/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What transfers of memory, card sectors and pixels have in common. A transfer is one or more
 * requests, its pieces, with the console frozen from the first to the last. A piece takes one or
 * more turns. The functions return as a job's step does.
 */
#ifndef DAEMON_REQUEST_TRANSFER_H
#define DAEMON_REQUEST_TRANSFER_H

#include "daemon/core/session.h"
#include "daemon/request/ahead.h"
#include "daemon/request/recheck.h"

/*
 * Other clients' calls can end the helper before it has moved anything. After this many turns of
 * waiting for it, a turn lasts until a chunk has moved.
 */
#define HELPER_MAX_WAITS 8

/* Between transfers it is all zero. */
struct transfer {
	bool uses_helper;
	bool has_moved;		/* any data */
	uint32_t resets;	/* the cart's count, when data last moved */
	struct recheck recheck; /* of a write to memory */
	struct ahead ahead;	/* the same */
};

/* Moves the next part of the piece. Returns 0 or an error. It sets *@moved if units have moved. */
typedef int transfer_move_fn(struct session *session, struct job *job, uint32_t *moved);

struct transfer *transfer_of(const struct session *session);

/* Begins a piece of a transfer for which the driver decides whether it uses the helper. */
int transfer_begin(struct session *session);

/* Fails if the console was reset since the transfer began. */
int transfer_check_no_reset(struct session *session);

/* One turn of a piece of @count units. With @more, another piece follows. */
int transfer_step(struct session *session, struct job *job, transfer_move_fn *move, uint32_t count,
		  bool more);

#endif
