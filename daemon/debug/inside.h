/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of this folder share. */
#ifndef DAEMON_DEBUG_INSIDE_H
#define DAEMON_DEBUG_INSIDE_H

#include "daemon/cart/psx.h"
#include "daemon/core/session.h"

#define IN_BOX(field) (MONITOR_BOX + offsetof(struct monitor_box, field))
#define WORDS(object) (sizeof(object) / 4)

enum {
	R_V0 = 2,
	R_V1 = 3,
	R_A0 = 4,
	R_GP = 28,
	R_SP = 29,
	R_FP = 30,
};

static inline bool covers_monitor(uint32_t address, uint32_t len)
{
	return psx_ram_overlaps(address, len, MONITOR_BASE, MONITOR_STACK) ||
	       psx_ram_overlaps(address, len, MONITOR_INPUT, MONITOR_OUTPUT + MONITOR_OUTPUT_SIZE);
}

static inline bool is_stopped(const struct debug *debug)
{
	return debug->resident && debug->news.why && debug->orders.release != debug->news.stops;
}

/* box.c. A ring holds byte number n at n modulo its size. */
int box_read_words(struct cart *cart, uint32_t address, void *words, size_t count);
int box_write_words(struct cart *cart, uint32_t address, const void *words, size_t count);
int box_read_ring(struct cart *cart, uint32_t from, uint8_t *buf, uint32_t len);
int box_write_ring(struct cart *cart, uint32_t from, const uint8_t *buf, uint32_t len);
int box_fetch_news(struct worker *worker);
int box_send_orders(struct worker *worker);

/* poll.c */
uint32_t debug_listeners(const struct worker *worker);
void debug_tell_all(struct worker *worker, const struct message *event);
void debug_poll_soon(struct worker *worker);
int debug_poll(struct worker *worker);

/* stop.c. All but the first leave their orders for box_send_orders(). */
void stop_tell(struct worker *worker, bool output_is_out);
int stop_examine(struct worker *worker);
int stop_go_on(struct worker *worker, bool step);
int stop_answer_call(struct worker *worker, uint32_t v0, uint32_t v1);
int stop_abandon(struct worker *worker);

/* jobs.c */
int debug_check_stopped(struct session *session);

#endif
