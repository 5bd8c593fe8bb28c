/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of this folder share. */
#ifndef DAEMON_CART_HELPER_INSIDE_H
#define DAEMON_CART_HELPER_INSIDE_H

#include "console/checker/protocol.h"
#include "console/helper/hash.h"
#include "console/helper/protocol.h"
#include "daemon/base/util.h"
#include "daemon/cart/helper/helper.h"

/* What another client waits for its turn. */
#define TURN_NS (22 * NS_PER_MS)

/* Our code on the console answers an edge in microseconds, and starts in about 1 ms. */
#define EDGE_US	    3000
#define GREETING_US 20000

#define MIN_BLOCK 256U
#define MAX_BLOCK KIB(32)

#define CHECKER_END (CHECKER_BASE + CHECKER_SIZE)
/* Fewer bytes are read again sooner than they are hashed. */
#define MIN_CHECKED KIB(1)

#define BURSTS_TEST_SIZE 64

/* The helper's streams keep up with a symbol in this time. A faster port pauses for the rest. */
#define MIN_SYMBOL_NS 975

#define CONSOLE_HZ 33868800ULL

/* The console's time for a byte: of console/helper/hash.h, of the checker, and of a run. */
#define HASH_NS	   135
#define CHECKER_NS 103
#define RUN_NS	   70

/* How the bytes of a request cross the cable. */
struct form {
	bool stream;
	bool grouped; /* a write: the acknowledged coding, with pauses in place of /ACK */
	bool pushed;  /* a read: by console/push/ */
	uint32_t push_delay;
	uint32_t pause_ns;
	uint32_t byte_ns;		   /* what a byte costs */
	uint32_t burst_bytes, burst_times; /* as in struct helper_request */
};

struct request {
	enum helper_action action;
	uint32_t address, len, gap;
	uint32_t arguments[2]; /* of a call */
	uint32_t work_ns;      /* what the console takes at least before it replies */
	struct form form;
	bool handicap;
	const uint8_t *data; /* @len bytes, for a write */
	uint8_t *reply;
	uint32_t reply_len;
	bool accepted; /* set if the helper has read the request itself */
};

enum fetch_kind {
	FETCH_OWN, /* the helper's own RAM, or a routine's, which the packer would overwrite */
	FETCH_MEMORY,
	FETCH_CHANGES, /* of memory; the buffer holds what was read before */
};

/* request.c: one try each. */
int request_await_greeting(struct helper *helper);
int request_run(struct helper *helper, struct request *request);
/* The two halves of that, for a port without an adapter. @crc is that of the data or the reply. */
void request_plan(const struct helper *helper, const struct request *request,
		  struct request_batch *batch);
bool request_is_sealed(const struct request_batch *batch, uint32_t crc);

/* start.c */
int helper_enter(struct helper *helper);
int helper_retry(struct helper *helper, int err);

/* speed.c */
void speed_reset(struct helper *helper);
int speed_measure_port(struct helper *helper);
uint32_t speed_min_pause_ns(const struct helper *helper);
uint32_t speed_best_ns(const struct helper *helper, bool writes);
int speed_recover_unheard(struct helper *helper, int err);
int speed_get_ready(struct helper *helper, struct speed *speed, uint32_t len);
struct form speed_form(const struct helper *helper, const struct speed *speed);
uint32_t speed_block(const struct helper *helper, const struct speed *speed, uint32_t spent_ns);
int speed_run(struct helper *helper, struct speed *speed, struct request *request);

/* bursts.c */
extern const struct burst_loop helper_burst_loop;
uint32_t bursts_max_bytes(const struct helper *helper, const struct burst_loop *loop);
uint32_t bursts_byte_ns(const struct helper *helper, const struct burst_loop *loop, uint32_t bytes);
struct form bursts_form(const struct helper *helper, const struct bursts *bursts);
bool bursts_are_searching(const struct helper *helper, struct bursts *bursts,
			  const struct burst_loop *loop);
void bursts_note_test(struct bursts *bursts, int err);
int bursts_calibrate(struct helper *helper);
void bursts_account(struct bursts *bursts, int64_t ns);

/* choice.c */
uint32_t choice_firmware_read_ns(const struct helper *helper);
bool choice_is_checker(const struct helper *helper);
bool choice_is_receiver(const struct helper *helper);
bool choice_needs_helper(const struct helper *helper);
void choice_note_read(struct helper *helper, const uint8_t *bytes, uint32_t len);

/* checker.c */
bool checker_is_usable(const struct helper *helper);
uint32_t checker_plain_sum(const uint8_t *bytes, uint32_t len);
int checker_load(struct helper *helper, const uint8_t *image, uint32_t size);
int checker_call(struct helper *helper, const struct checker_call *call);
int checker_get_result(struct helper *helper, uint32_t address, uint32_t *result);
int checker_confirm(struct helper *helper, uint32_t address, const uint8_t *bytes, uint32_t len,
		    bool *same);

/* sender.c */
bool sender_is_possible(const struct helper *helper);
uint32_t sender_byte_ns(const struct helper *helper);
bool sender_takes(const struct helper *helper, uint32_t address, uint32_t len);
int sender_read(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len);
void sender_note_firmware_read(struct sender *sender, uint32_t len);

/* receiver.c */
bool receiver_is_possible(const struct helper *helper);

/* push.c */
bool push_is_possible(const struct helper *helper);
bool push_is_loaded(const struct helper *helper);
bool push_is_ready(const struct helper *helper);
int push_load(struct helper *helper, uint32_t len);
int push_calibrate(struct helper *helper);
struct form push_form(const struct helper *helper);
void push_account(struct push *push, int err);

/* ahead.c */
bool ahead_is_allowed(const struct helper *helper, const uint8_t *buf, uint32_t len);
int ahead_submit(struct helper *helper, const struct request *request);

/* work-area.c */
int work_area_check(struct helper *helper);
int work_area_extend(struct helper *helper, uint32_t end);
uint8_t *work_area_find(struct helper *helper, uint32_t address, uint32_t *len);
int work_area_write(struct helper *helper, uint32_t address, const uint8_t *bytes, uint32_t len);
int work_area_write_verified(struct helper *helper, uint32_t address, const uint8_t *bytes,
			     uint32_t len);

/* memory.c */
int send_block(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len);

/* routine.c */
int send_all(struct helper *helper, uint32_t address, const uint8_t *bytes, uint32_t len);
int fetch_all(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t len);

/* packer.c */
void packer_reset(struct helper *helper);
int packer_prepare(struct helper *helper, uint32_t len);
bool packer_takes(const struct helper *helper, uint32_t address, uint32_t len);
int packer_fetch(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len);
void packer_note_plain(struct helper *helper, const uint8_t *bytes, uint32_t len);

/* fetch.c */
bool hash_matches(const uint8_t *reply, const uint8_t *bytes, uint32_t len);
int fetch_chunk(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len,
		enum fetch_kind kind);

#endif
