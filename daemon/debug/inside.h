/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of this folder share. Functions that return int give 0 or an error. */
#ifndef DAEMON_DEBUG_INSIDE_H
#define DAEMON_DEBUG_INSIDE_H

#include "console/bios.h"
#include "console/monitor/protocol.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/core/session.h"
#include "daemon/debug/debug.h"

#define DEBUG_EVENTS \
	(XPLORER_EVENT_START | XPLORER_EVENT_OUTPUT | XPLORER_EVENT_STOP | XPLORER_EVENT_FILE)

#define IN_BOX(field) (MONITOR_BOX + offsetof(struct monitor_box, field))
#define WORDS(object) (sizeof(object) / 4)

/* The program runs, or waits for a file: there is no enum xplorer_stop to report. */
#define NO_STOP 0

enum {
	R_ZERO = 0,
	R_V0 = 2,
	R_V1 = 3,
	R_A0 = 4,
	R_GP = 28,
	R_SP = 29,
	R_FP = 30,
};

/* What the debugger has asked for. A length or an address of 0 stands for none. */
struct points {
	uint32_t software[MONITOR_POINTS_MAX], count;
	uint32_t hardware;
	uint32_t watched, watched_len, access;
};

struct step {
	bool active;
	bool then_continue; /* it only leads away from a breakpoint */
	bool displaced;	    /* a delay slot runs in the box, and the program is still at @origin */
	uint32_t origin;
};

struct profile {
	uint32_t page;	      /* of the last sample */
	uint32_t lost;	      /* samples, as far as the recorder was told */
	uint64_t interval_ns; /* between polls */
	uint64_t fetched_ns;  /* when the log was last read, on the port's clock */
};

/* The free thread blocks that a game is to get back. A journal holds this. */
struct withheld_threads {
	uint32_t len;		       /* 0 if there are none; it is stored last */
	uint32_t start, size;	       /* of the kernel's table without them */
	uint8_t bytes[BIOS_HEAP_SIZE]; /* before the monitor covered them */
};

struct room {
	char *path;			   /* of the journal, or NULL */
	struct journal *journal;	   /* NULL until threads are first withheld */
	struct withheld_threads *withheld; /* its data */
};

/* For the worker, so it outlives any client. All zeros is a console of which nothing is known. */
struct debug {
	bool resident;	  /* the monitor was there when we last looked */
	bool confirmed;	  /* and the console has answered every poll since */
	uint32_t program; /* counts the programs */
	uint64_t due_ns;  /* of the next poll */
	struct monitor_news news;
	struct monitor_orders orders; /* as we want them */
	struct monitor_orders sent;   /* as the box has them */

	/* The last stop that was examined, by the monitor's count, and what clients are told. */
	uint32_t examined;
	enum xplorer_stop stop;
	uint32_t stop_pc, stop_value, stop_address;
	uint32_t stop_serial; /* rises with each stop, also from one program to the next */
	uint32_t frame[FRAME_WORDS];

	struct session *debugger;
	bool wants_halt;
	struct points points;
	struct step step;

	bool has_extras;	  /* that image has been sent */
	struct session *recorder; /* it gets the log */
	struct profile profile;

	bool must_stay;	  /* a guest that withholds events, which only it can give back */
	struct room room; /* this outlasts the monitor */

	uint8_t input[LIMIT_INPUT];
	uint32_t input_len;
};

/* For each session. */
struct debug_client {
	uint32_t reported_stop; /* a stop_serial */
};

static inline struct debug *debug_of(const struct worker *worker)
{
	return worker_state(worker, &debug_feature);
}

static inline struct debug_client *debug_client_of(const struct session *session)
{
	return session_state(session, &debug_feature);
}

static inline bool covers_monitor(const struct cart *cart, uint32_t address, uint32_t len)
{
	return psx_ram_overlaps(cart, address, len, MONITOR_FLOOR, MONITOR_STACK) ||
	       psx_ram_overlaps(cart, address, len, MONITOR_OVERLAY_BASE, MONITOR_LOW_END);
}

static inline bool is_break(uint32_t opcode)
{
	const uint32_t all_but_the_code = 0xfc00003f;

	return (opcode & all_but_the_code) == BREAK_OPCODE(0);
}

static inline bool is_stopped(const struct debug *debug)
{
	return debug->resident && debug->news.why != MONITOR_RUNS &&
	       debug->orders.release != debug->news.stops;
}

static inline bool waits_for_file(const struct debug *debug)
{
	return is_stopped(debug) && debug->news.why == MONITOR_FILE_CALL;
}

static inline bool waits_to_leave(const struct debug *debug)
{
	return is_stopped(debug) && debug->news.why == MONITOR_LEAVING;
}

/* Whether the monitor still works for a debugger or a recorder, who may have gone. */
static inline bool is_in_use(const struct debug *debug)
{
	return (debug->orders.listeners | debug->sent.listeners) & MONITOR_DEBUGGER ||
	       debug->orders.record || debug->sent.record ||
	       (debug->news.recording && debug->news.why == MONITOR_RUNS);
}

/* Whether the monitor is to be taken out when nobody needs it. */
static inline bool is_guest(const struct debug *debug)
{
	return debug->news.is_guest && !debug->must_stay;
}

/* Whether the game lacks threads, and has no monitor that would give them back when it asks. */
static inline bool owes_threads(const struct debug *debug)
{
	return !debug->resident && debug->room.withheld && debug->room.withheld->len;
}

static inline bool has_unsent_orders(const struct debug *debug)
{
	return memcmp(&debug->orders, &debug->sent, sizeof(debug->sent)) != 0;
}

/* box.c. A ring holds byte number n at n modulo its size. */
int box_read_words(struct cart *cart, uint32_t address, void *words, size_t count);
int box_write_words(struct cart *cart, uint32_t address, const void *words, size_t count);
int box_read_output(struct cart *cart, uint32_t from, uint8_t *buf, uint32_t len);
int box_read_log(struct cart *cart, uint32_t from, uint8_t *buf, uint32_t len);
int box_read_samples(struct cart *cart, uint32_t from, uint8_t *buf, uint32_t len);
int box_write_input(struct cart *cart, uint32_t from, const uint8_t *buf, uint32_t len);
/* Where no instruction can be, *@opcode becomes 0 and nothing is read. */
int box_read_opcode(struct cart *cart, uint32_t address, uint32_t *opcode);
/* *@is_hooked tells whether the BIOS's hooks lead to the monitor. */
int box_read_sign(struct cart *cart, bool *is_hooked);
int box_set_register(struct worker *worker, unsigned int number, uint32_t value);
int box_fetch_news(struct worker *worker);
int box_send_orders(struct worker *worker);

/* poll.c */
uint32_t debug_listeners(const struct worker *worker);
void debug_poll_soon(struct worker *worker);
int debug_poll(struct worker *worker);
/* Polls until the monitor has caught up with a client's leaving, or a few times at most. */
int debug_settle(struct worker *worker);
/* The monitor is gone, if it was there. */
void debug_forget(struct worker *worker);

/* launch.c */
int debug_check_run(struct session *session, const struct message *run_begin);
int debug_start_run(struct session *session, uint32_t flags, const struct message *run_start);

void launch_make_box(const struct worker *worker, struct monitor_box *box);

/* install.c. The first also polls, and leaves a monitor that is there already alone. */
int install_monitor(struct session *session);
int install_extras(struct worker *worker);
int uninstall_monitor(struct worker *worker);

/* room.c. The first two are the feature's hooks. */
int room_open(struct worker *worker, const char *journal);
void room_close(struct worker *worker);
/*
 * Checks that the monitor can join the game, and takes the free threads that are in its way out of
 * the kernel's table. *@size gets their bytes.
 */
int room_make(struct session *session, uint32_t *size);
/* Notes that the monitor, which is about to go, withholds @size bytes of threads. */
int room_note_withheld(struct worker *worker, uint32_t size);
/* Does nothing unless owes_threads(). After an error it can be called again. */
int room_give_back(struct worker *worker);
/* For threads that the game will not miss, or gets from the monitor itself. */
void room_forget(struct worker *worker);

/* record.c */
int record_fetch_log(struct worker *worker);
void record_end(struct session *session);

/* stop.c */
int stop_examine(struct worker *worker);
void stop_report(struct worker *worker, bool output_is_sent);
void stop_encode_registers(const uint32_t frame[FRAME_WORDS], uint8_t bytes[4 * FRAME_WORDS]);

/* resume.c. They leave their orders for box_send_orders(). */
int resume_running(struct worker *worker);
int resume_from_stop(struct worker *worker, bool single_step);
int resume_from_file_call(struct worker *worker, uint32_t v0, uint32_t v1);
int resume_without_breakpoints(struct worker *worker);
int resume_without_debugger(struct worker *worker);

/* requests.c */
int debug_no_monitor(struct session *session);
int debug_check_stopped(struct session *session);
void debug_detach(struct session *session);

/* breakpoints.c. Returns the index of the software breakpoint at @address, or else the count. */
uint32_t points_find(const struct cart *cart, const struct points *points, uint32_t address);
/* The size of the smallest aligned block, a power of two, that holds the range. */
uint32_t points_enclosing_block(uint32_t address, uint32_t len);
/* Even a low address has mirrors on 2 MB and none on 8, so this comes before any point is set. */
int points_measure_ram(struct cart *cart);
/* The bits of @address that are the same in each segment and mirror that shows it. */
uint32_t points_address_mask(const struct cart *cart, uint32_t address);
/* COP0's breakpoint control for a watchpoint of this enum xplorer_point. */
uint32_t points_watch_control(uint32_t access);

#endif
