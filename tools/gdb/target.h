/* SPDX-License-Identifier: GPL-2.0-or-later */
/* GDB's requests, carried out through the library. */
#ifndef TOOLS_GDB_TARGET_H
#define TOOLS_GDB_TARGET_H

#include "libclient/xplorer.h"
#include "tools/gdb/program.h"
#include "tools/gdb/protocol.h"

struct gdb_target {
	struct xplorer *xp;
	bool running;		  /* GDB waits for a stop, and gets no other reply */
	bool done;		  /* it has detached, or there is no program any more */
	enum xplorer_point watch; /* the kind of the watchpoint */
	char stop[32];		  /* the reply that tells of the last stop */
	bool is_extended;	  /* target extended-remote */
	bool is_killed; /* in that mode; `run` may follow, so the reboot waits for the end */
	struct gdb_program program;
	unsigned int next_symbol; /* enum gdb_symbol */
	uint32_t known_pc; /* as GDB has it. A load does not set a pc that GDB thinks is right. */
	bool has_gte;
	uint32_t gte[XPLORER_GTE_REGISTERS];
	char reply[GDB_PACKET_MAX + 1];
};

/* Leaves a reply in any case. Returns the library's error if that is what the reply stands for. */
int gdb_target_ask(struct gdb_target *target, const struct gdb_request *request);

/* Gives GDB a program to attach to, on a console that is in its menu. */
int gdb_target_start(struct gdb_target *target);

/* Reboots the console if the session leaves no program on it. */
int gdb_target_end(struct gdb_target *target);

void gdb_target_note_stop(struct gdb_target *target, const struct xplorer_event *event);

#endif
