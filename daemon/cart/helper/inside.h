/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of this folder share. */
#ifndef DAEMON_CART_HELPER_INSIDE_H
#define DAEMON_CART_HELPER_INSIDE_H

#include "console/helper/protocol.h"
#include "daemon/base/util.h"
#include "daemon/cart/helper/helper.h"

/* What another client waits for its turn. Times are reckoned for a port access of 1 us. */
#define TURN_NS (22 * NS_PER_MS)

#define MIN_BLOCK 256U
#define MAX_BLOCK KIB(32)

/* The console's time for a byte of CRC. */
#define CRC_NS 260

/* How the bytes of a request cross the cable. */
struct form {
	bool stream;
	uint32_t pause_ns;
	uint32_t byte_ns; /* what a byte costs */
};

struct request {
	enum helper_action action;
	uint32_t address, len, gap;
	struct form form;
	bool handicap;
	const uint8_t *data; /* @len bytes, for a write */
	uint8_t *reply;
	uint32_t reply_len;
	bool accepted; /* set if the helper has read the request itself */
};

/* request.c: one try each. */
int request_await_greeting(struct helper *helper);
int request_run(struct helper *helper, struct request *request);

/* start.c */
int helper_enter(struct helper *helper);
int helper_retry(struct helper *helper, int err);

/* speed.c */
void speed_reset(struct helper *helper);
int speed_get_ready(struct helper *helper, struct speed *speed, uint32_t len);
struct form speed_form(const struct helper *helper, const struct speed *speed);
uint32_t speed_block(const struct helper *helper, const struct speed *speed, uint32_t spent_ns);
int speed_run(struct helper *helper, struct speed *speed, struct request *request);

/* work-area.c */
int work_area_check(struct helper *helper);
int work_area_extend(struct helper *helper, uint32_t end);
uint8_t *work_area_find(struct helper *helper, uint32_t address, uint32_t *len);
int work_area_write(struct helper *helper, uint32_t address, const uint8_t *bytes, uint32_t len);
int work_area_write_verified(struct helper *helper, uint32_t address, const uint8_t *bytes,
			     uint32_t len);

/* memory.c */
int send_block(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len);

/* fetch.c */
int fetch_chunk(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len, bool changed);

#endif
