/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The PC's half of console/monitor.h. It belongs to the cart's worker, and outlives any client. */
#ifndef DAEMON_DEBUG_DEBUG_H
#define DAEMON_DEBUG_DEBUG_H

#include "console/monitor.h"
#include "daemon/base/limits.h"
#include "libclient/xplorer.h"

struct job;
struct session;
struct worker;

#define DEBUG_EVENTS \
	(XPLORER_EVENT_START | XPLORER_EVENT_OUTPUT | XPLORER_EVENT_STOP | XPLORER_EVENT_FILE)

/* What the debugger has asked for. A length or an address of 0 stands for none. */
struct points {
	uint32_t software[MONITOR_POINTS_MAX], count;
	uint32_t hardware;
	uint32_t watched, watched_len, access;
};

struct step {
	bool active;
	bool goes_on; /* it only leads away from a breakpoint */
	bool aside;   /* a delay slot runs in the box, and the program is still at @origin */
	uint32_t origin;
};

/* All zeros is a console of which nothing is known. */
struct debug {
	bool resident;
	bool sure;     /* of that: the console has answered ever since */
	uint32_t life; /* counts the programs */
	uint64_t due_ns;
	struct monitor_news news;
	struct monitor_orders orders, sent;

	/* The last stop that was looked at, and what clients are told of it: 0 for nothing. */
	uint32_t seen;
	enum xplorer_stop stop;
	uint32_t stop_pc, stop_value, stop_address;
	uint32_t stop_serial; /* rises with each, from program to program */
	uint32_t frame[FRAME_WORDS];

	struct session *debugger;
	bool wants_halt;
	struct points points;
	struct step step;

	uint8_t input[LIMIT_INPUT];
	uint32_t input_len;
};

/* poll.c */
void debug_do_chores(struct worker *worker, uint64_t now);
void debug_wind_up(struct worker *worker);
/* The console may have been rebooted. */
void debug_doubt(struct worker *worker);
/* The monitor is gone, if it was there. */
void debug_forget(struct worker *worker);

/* launch.c */
int debug_check_run(struct session *session, const struct job *job);
int debug_launch(struct session *session, uint32_t pc, uint32_t gp, uint32_t sp);

/* jobs.c */
int debug_subscribe(struct session *session, uint32_t types);
void debug_end(struct session *session);
int job_input(struct session *session, struct job *job);
int job_file_answer(struct session *session, struct job *job);
int job_debug_attach(struct session *session, struct job *job);
int job_debug_detach(struct session *session, struct job *job);
int job_debug_halt(struct session *session, struct job *job);
int job_debug_go(struct session *session, struct job *job);
int job_debug_get_registers(struct session *session, struct job *job);
int job_debug_set_register(struct session *session, struct job *job);

/* points.c */
int job_debug_point(struct session *session, struct job *job);

#endif
