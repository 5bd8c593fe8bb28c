/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The PC's half of console/helper/helper.c, for any PlayStation cart driver. No function here takes
 * much more than a turn; their results are those of daemon/cart/cart.h.
 */
#ifndef DAEMON_CART_HELPER_HELPER_H
#define DAEMON_CART_HELPER_HELPER_H

#include "console/helper/protocol.h"
#include "console/layout.h"
#include "daemon/cart/cart.h"
#include "daemon/cart/helper/dictionary.h"

/* A function of console/checker/: its head is written and called, and then the cycles run. */
struct checker_call {
	uint32_t address;
	const uint8_t *head;
	uint32_t head_size;
	struct xplorer_cycle *cycles;
	uint32_t count;
};

/* What the helper needs of a driver. Each operation first makes a running helper leave. */
struct helper_transport {
	const uint8_t *image;
	const uint32_t *image_size;
	/* A smaller one for the console's owner, or NULL. It begins as the other does. */
	const uint8_t *run_image;
	const uint32_t *run_image_size;

	/* The firmware's own, a chunk at a time. */
	cart_read_fn *read;
	cart_write_fn *write;

	/* In place of those two: puts the finished image into RAM that nobody wants back. */
	int (*install)(struct cart *cart, const uint8_t *image, uint32_t len);

	/* Calls @address, where the @len bytes of @code stand already. It gets one try. */
	int (*enter)(struct cart *cart, uint32_t address, const uint8_t *code, uint32_t len);

	/*
	 * It gets one try, and returns CART_AGAIN if that was damaged. NULL if the firmware cannot
	 * call code and go on.
	 */
	int (*call_checker)(struct cart *cart, const struct checker_call *call);

	/* Makes sure that the console answers. */
	int (*regain)(struct cart *cart);
};

/* The RAM that the helper has borrowed. It belongs in a journal, so that a successor returns it. */
struct work_area {
	uint32_t held;	  /* the bytes from HELPER_AREA on whose true values are here */
	uint32_t marking; /* the mark is being put on or taken off, and so proves nothing */
	uint8_t bytes[ROUTINE_STACK - HELPER_AREA];
};

/* How fast one direction goes. */
struct speed {
	bool writes;
	bool calibrated;
	unsigned int level; /* see speed.c; 0 is the fastest */
	uint32_t block;	    /* the most bytes that one CRC covers */
};

enum bursts_state {
	BURSTS_UNTRIED,
	BURSTS_TRYING_EXPECTED,
	BURSTS_SEARCHING,
	BURSTS_ON,
	BURSTS_OFF, /* for a while */
};

/* What a loop on the console that sends bursts can do. */
struct burst_loop {
	uint32_t min_symbol_ns;
	int32_t min_lead, min_period; /* in cycles; see console/helper/protocol.h */
	int32_t step_divisor;	      /* a step of the search is this part of the period */
	uint32_t min_bytes;
	bool is_aligned; /* a burst's size is a power of two */
	bool is_dear_to_test;
};

/* Reads with several nibbles for each edge; see bursts.c. */
struct bursts {
	enum bursts_state state;
	const struct burst_loop *loop;
	uint32_t bytes; /* for each edge */
	int step;	/* how far the console's period is from the expected one */
	int passes;	/* of the steps just before */
	int64_t credit_ns;
};

/* Reads at the console's own pace; see push.c. */
struct push {
	uint32_t delay; /* as in console/push/protocol.h */
	bool calibrated;
	unsigned int failures; /* in a row */
};

/* The cycles of a request, and the bytes of its own that they point to. */
struct request_batch {
	struct xplorer_cycle cycles[9];
	uint32_t count;
	struct helper_request head;
	uint32_t data_crc;
	uint8_t dropped[XPLORER_MAX_BURST_BYTES]; /* the burst that fills the console's cache */
	uint32_t pushed_crc, seal;		  /* little-endian */
};

/* The last two blocks that were written ahead; see ahead.c. */
struct ahead_blocks {
	uint64_t last_ticket;
	struct ahead_block {
		uint64_t ticket;
		struct request_batch batch;
		struct port_batch submitted;
	} blocks[PORT_MAX_SUBMITTED];
};

/* Loading a program over the last one; see reload.c. */
struct reload {
	struct delta *delta; /* outlasts the helper and a reset */
	bool noting;	     /* what is loaded now is a program */
	bool allowed;	     /* there is a last one, and the patcher's RAM is free */
	bool trusted;	     /* the console has just been seen to hold it */

	/* Offsets in RAM. */
	uint32_t start, end; /* of the cart's program_start and program_end */
	uint32_t loaded_end; /* how far this program's loads have come between those */
	uint32_t growth;     /* since the last program; 0 once that has been moved up */
	bool related;	     /* a part of the last program has been found in this one */
};

/* See checker.c. */
struct checker {
	const uint8_t *image; /* with the sender, or with the receiver */
	uint32_t loaded;      /* how much of that is on the console */
	uint32_t retries;     /* the cart's, when it was loaded */

	/* What has been read into a reader's buffer, and waits for its hash. */
	uint32_t ahead_from, ahead_len;
};

/* See sender.c. */
struct sender {
	struct bursts bursts;
	unsigned int halvings; /* of its block */
	bool has_failed;       /* in the last block */
	uint32_t rested;       /* what the firmware has read since its bursts were given up */
};

/* Compressed reads; see packer.c. */
struct packing {
	bool on;
	int64_t credit_ns;
	bool in_step; /* the console's dictionary is the same as this one */
	struct dictionary dictionary;
};

/* The way of the transfer that is under way; see choice.c. */
struct transfer_plan {
	bool by_receiver; /* a write's; all the rest is a read's */
	bool by_checker;
	bool by_sender; /* and not by the firmware, while the checker confirms */
	bool has_rx_faster;
	uint64_t remaining; /* 0 if the way is not to change */
	int64_t lost_ns;    /* to the other way, lately */
};

/* One call of a routine: an image of console/routine/NAME.c. */
struct routine_call {
	const uint8_t *image;
	uint32_t image_size;
	const void *in; /* what its buffer begins with */
	uint32_t in_len;
	void *out; /* gets the start of its buffer afterwards */
	uint32_t out_len;
};

struct helper {
	/* Set by the driver. */
	struct cart *cart;
	const struct helper_transport *transport;
	struct work_area *work_area;

	bool loaded;	   /* its image is on the console */
	bool owns_console; /* it has borrowed no RAM, and nobody waits for a turn */
	bool listening;	   /* it runs, and waits for a request; the driver clears this */

	const uint8_t *routine; /* the image that is loaded */

	struct speed reading, writing;
	struct bursts bursts;
	struct push push;
	struct ahead_blocks ahead;
	struct reload reload;
	struct checker checker;
	struct sender sender;
	struct transfer_plan plan;
	struct packing packing;
	uint32_t access_ns;	    /* of the port */
	uint32_t settle_ns;	    /* what the lines get in the slowest form */
	uint32_t scan_size;	    /* how far the next read looks ahead */
	unsigned int failures;	    /* in a row */
	unsigned int failed_starts; /* uploads in a row that did not start */
};

/* The transport's image with its hash, as it must stand at HELPER_BASE. */
void helper_make_image(const struct helper_transport *transport, uint8_t *image);

/* The hash of console/checker/protocol.h, going on from @hash. @bytes are whole words. */
uint32_t checker_hash(uint32_t hash, const uint8_t *bytes, uint32_t len);

/* Whether the helper's last writes went as a keyed stream. *@pause_ns then gets their pause. */
bool helper_has_streamed(const struct helper *helper, uint32_t *pause_ns);

/* The cycle that goes before a wait for the console, which works for at least @work_ns. */
struct xplorer_cycle helper_pause_for(uint32_t work_ns);

/* A read or a write, and what the firmware has to offer for it. */
struct helper_choice {
	enum cart_access access;
	uint64_t len;
	uint32_t flags;
	bool has_rx_faster;
};

/*
 * Whether borrowing RAM pays, its coming and going included. The first goes by the size alone,
 * which settles it for a run. The second measures the port, if that has not been done, and chooses
 * between the helper and the functions of console/checker/.
 */
bool helper_may_be_faster(enum cart_access access, uint64_t len);
int helper_choose(struct helper *helper, const struct helper_choice *choice, bool *borrows);

/*
 * Takes the next step in borrowing RAM and loading the helper: CART_AGAIN, or 0 if there was none
 * left. It ends in XPLORER_ERR_UNSUPPORTED if the helper does not start.
 */
int helper_prepare(struct helper *helper);
/* The same, unless the transfer that is under way does without the helper. */
int helper_prepare_chosen(struct helper *helper);

/* Starts it as the console's owner, in RAM that nobody wants back. */
int helper_take_over(struct helper *helper);

/* Takes the next step in giving the RAM back: CART_AGAIN, or 0 if that was the last. */
int helper_restore_ram(struct helper *helper);

/* The console was reset, or is no longer the helper's: nothing is to be given back. */
void helper_forget(struct helper *helper);

/*
 * As cart_read_fn and cart_write_fn. They use the loaded helper if @fast, and else the firmware.
 * Either way, borrowed RAM is read and written in the work area's copy. A reset that they discover
 * is counted in the cart's resets.
 */
int helper_read(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len,
		uint32_t flags, bool fast);
int helper_write(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len,
		 bool fast);

/* As the read_confirmed and write_confirmed of struct cart_ops. */
int helper_read_confirmed(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len,
			  bool *confirmed);
int helper_write_confirmed(struct helper *helper, uint32_t address, const uint8_t *buf,
			   uint32_t *len, bool *confirmed);

/* For cart_ops.confirm_write. */
bool helper_confirm_write(struct cart *cart, uint64_t ticket);

/*
 * Each takes the next step, on a frozen console, and returns CART_AGAIN until the routine is loaded
 * or has run. That includes helper_prepare(). After a damaged reply it runs again, on the same
 * input.
 */
int helper_load_routine(struct helper *helper, const struct routine_call *call);
int helper_call(struct helper *helper, const struct routine_call *call);

/*
 * For the console's owner. The first says that the loads from now on are a program, which may be
 * much like the last. The second is a cart_write_fn, with zeros for a NULL @buf.
 */
void helper_begin_program(struct helper *helper);
int helper_load_program(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len);

/* Frees the copy of the last program. */
void helper_free(struct helper *helper);

/* Makes the listening helper leave for code that it has loaded. Only the driver sees if it did. */
int helper_jump(struct helper *helper, uint32_t address);

/*
 * For a transport that installs. These bring the helper if it is not there, and return when it
 * listens, has moved a chunk, or has left for @address. Code that it calls returns to its caller.
 */
int helper_start(struct helper *helper);
int helper_read_standalone(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len,
			   uint32_t flags);
int helper_write_standalone(struct helper *helper, uint32_t address, const uint8_t *buf,
			    uint32_t *len);
int helper_call_standalone(struct helper *helper, uint32_t address);

/* As helper_call_standalone(), but @address may be in the helper's own RAM. */
int helper_jump_once(struct helper *helper, uint32_t address);

/* Refuses a range in the helper's own RAM. */
int helper_check_own_ram(struct cart *cart, uint32_t address, uint64_t len);

#endif
