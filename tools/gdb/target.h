/* SPDX-License-Identifier: GPL-2.0-or-later */
/* GDB's requests, carried out through the library. */
#ifndef TOOLS_GDB_TARGET_H
#define TOOLS_GDB_TARGET_H

#include "libclient/xplorer.h"
#include "tools/gdb/packet.h"

struct gdb_target {
	struct xplorer *xp;
	bool running;		  /* GDB waits for a stop, and gets no other reply */
	bool done;		  /* it has detached, or there is no program any more */
	enum xplorer_point watch; /* the kind of the watchpoint */
	char stop[32];		  /* the reply that tells of the last stop */
	char reply[GDB_PACKET_MAX + 1];
};

/* Leaves a reply in any case. Returns the library's error if that is what the reply stands for. */
int gdb_target_ask(struct gdb_target *target, const struct gdb_request *request);

void gdb_target_note_stop(struct gdb_target *target, const struct xplorer_event *event);

#endif
