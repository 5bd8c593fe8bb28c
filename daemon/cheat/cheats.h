/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cheats that are on. They belong to the cart's worker, not to a session. */
#ifndef DAEMON_CHEAT_CHEATS_H
#define DAEMON_CHEAT_CHEATS_H

#include <stdbool.h>
#include <stdint.h>

struct job;
struct session;
struct worker;

/* All zeros is none. */
struct cheats {
	char *path;		 /* of the journal, or NULL for no file */
	struct journal *journal; /* NULL until the first cheat */
	struct book *book;	 /* the journal's content */
	struct codes *codes;	 /* of each of its entries */
	uint64_t due_ns;	 /* the next frame */
	bool halted;		 /* the console stands at a breakpoint */
};

/* book.c. Takes up the cheats that a predecessor left beside the cart's @journal. */
int cheats_open(struct cheats *cheats, const char *journal);
void cheats_close(struct cheats *cheats);

/* frame.c. The first four may leave the console frozen, for claims_thaw() to let go. */
void cheats_share_frame(struct worker *worker);
void cheats_before_turn(struct session *session);
void cheats_do_chores(struct worker *worker, uint64_t now);
void cheats_wind_up(struct worker *worker);
void cheats_note_breakpoint(struct worker *worker);
/* The cart holds part of a cheat, or stands at a breakpoint that a frame's end would pass. */
bool cheats_want_frozen(const struct worker *worker);
/* Before a program starts, which the cart's engine would go on writing into. */
void cheats_end(struct worker *worker);

/* preview.c. It may leave the console frozen too. */
void cheats_before_read(struct worker *worker, uint32_t address, uint32_t len);

/* jobs.c */
int job_cheat_on(struct session *session, struct job *job);
int job_cheat_off(struct session *session, struct job *job);
int job_cheat_list(struct session *session, struct job *job);

#endif
