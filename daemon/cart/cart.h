/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A cart driver: one table of operations for a family of firmware. Each operation is a whole
 * number of cart commands, and first brings the cart back in step if the last one was cut short.
 * They return 0, or an enum xplorer_error with cart->fault filled in. Answers go by pointer.
 *
 * Only the first four are needed. The others may be NULL, and the daemon then refuses the requests
 * that need them. Reads, writes, calls and runs need check; a run needs no run_abort.
 */
#ifndef DAEMON_CART_CART_H
#define DAEMON_CART_CART_H

#include "daemon/port/port.h"

/* How long a console gets to answer. It listens once a frame, but not while it loads or boots. */
#define CART_TIMEOUT_MS 5000
/* The same where it must be listening, or where nobody waits for the answer. */
#define CART_SHORT_TIMEOUT_MS 250

#define CUT_OFF_HINT "Was it reset, or the cable pulled? " DOCTOR_HINT

/*
 * Like EAGAIN: the operation has ended its turn, and must be called again. It sets no fault, lies
 * outside enum xplorer_error, and never reaches a client.
 */
#define CART_AGAIN (-1000)

enum cart_motion {
	CART_RUNNING,
	CART_FROZEN,
	CART_MAYBE_FROZEN, /* it was told to freeze, and contact was lost since */
};

enum cart_access {
	CART_READ,
	CART_WRITE,
	CART_CALL,
	CART_LOAD, /* a part of a program */
};

/* What makes sure that the bytes of a read or a write are right. */
enum cart_guard {
	CART_GUARD_SECOND_LOOK, /* the driver has a plain sum at best; see common/checked.h */
	CART_GUARD_CRC,		/* over the address and the data */
	CART_GUARD_NONE,	/* a second look has side effects, or the client wants none */
};

/* See daemon/cart/common/line.h. */
struct cart_line {
	uint64_t bytes;
	uint64_t clean_bytes; /* since the last error */
	uint32_t retries;     /* the cart's, when bytes were last counted */
	uint32_t chunk_size;
	uint32_t unchecked;	 /* XPLORER_COUNTER_UNCHECKED */
	uint32_t damaged_writes; /* XPLORER_COUNTER_DAMAGED_WRITES */
};

/*
 * Permission for one write to return while its bytes, at most CART_MAX_AHEAD, are still on their
 * way. Whoever gives it keeps a copy of them, and writes them again unless confirm_write() says
 * yes.
 */
#define CART_MAX_AHEAD 32768
struct cart_ahead {
	const uint8_t *bytes; /* of that write, since a driver may make others first */
	uint64_t ticket;      /* set by a driver that has made use of it; never 0 */
};

struct cart_info {
	const char *firmware;
	enum xplorer_state state;
	uint32_t capabilities;
};

struct card_ops;
struct cart;
struct helper;
struct save_memory;
struct psx_monitor;
struct terminal_news;
struct vram_ops;
struct flash_ops;

/*
 * Both move one chunk from the front of *@len bytes, and lower *@len to its size. They return
 * CART_AGAIN if the turn went to something else, and nothing has moved.
 */
typedef int cart_read_fn(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
			 uint32_t flags);
typedef int cart_write_fn(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len);

/* What a driver needs from whoever runs it. */
struct cart_host {
	bool (*cancelled)(struct cart_host *host);
	void (*breakpoint)(struct cart_host *host, const uint8_t *registers, size_t len);
};

struct cart_ops {
	const char *name;
	enum xplorer_console console;

	/* What is under way is kept in the file @journal, for a successor; NULL keeps no file. */
	struct cart *(*create)(struct port *port, const char *journal);
	void (*destroy)(struct cart *cart);

	/* It sets *@state also when it fails. While the flash is written, that is the rescue. */
	int (*get_state)(struct cart *cart, enum xplorer_state *state);
	int (*get_info)(struct cart *cart, struct cart_info *info);

	/* Touches nothing. */
	int (*check)(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len);
	/*
	 * Asks the console how much RAM it has, if that matters to this range, and refuses a
	 * program that spans more.
	 */
	int (*measure_ram)(struct cart *cart, enum cart_access access, uint32_t address,
			   uint64_t len);

	/* They use a helper that is ready, if the method allows. */
	cart_read_fn *read;
	cart_write_fn *write;
	uint32_t chunk_size;
	/*
	 * See struct cart_ahead.
	 * Waits for that write, and tells whether it is known to be right.
	 */
	bool (*confirm_write)(struct cart *cart, uint64_t ticket);
	/* Touches nothing. Where it is NULL, every chunk gets a second look. */
	enum cart_guard (*guard)(struct cart *cart, uint32_t address, uint32_t flags);
	/*
	 * As read, where the console's hash of the bytes can stand in for the second look. Unless
	 * it sets *@confirmed, it has at most lowered *@len. It may fill @buf over several turns.
	 */
	int (*read_confirmed)(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
			      uint32_t flags, bool *confirmed);
	/* The same for a write. */
	int (*write_confirmed)(struct cart *cart, uint32_t address, const uint8_t *buf,
			       uint32_t *len, bool *confirmed);

	/*
	 * The helper. The first changes nothing, and tells whether it is the way for this work.
	 * The others take one step, and return CART_AGAIN until it is ready, or has left no trace.
	 * Whatever lets the console run on gives back what it borrowed, too.
	 */
	int (*wants_helper)(struct cart *cart, enum cart_access access, uint32_t address,
			    uint64_t len, uint32_t flags, bool *wanted);
	int (*prepare_helper)(struct cart *cart);
	int (*release_helper)(struct cart *cart);

	int (*call)(struct cart *cart, uint32_t address);
	int (*freeze)(struct cart *cart, bool frozen);
	int (*reboot)(struct cart *cart);

	/*
	 * A run: begin, which counts its progress in *@phase from 0; loads, each of which takes
	 * a chunk, of zeros for a NULL @buf; and start or abort.
	 */
	int (*run_begin)(struct cart *cart, uint32_t flags, uint32_t *phase);
	cart_write_fn *run_load;
	int (*run_start)(struct cart *cart, uint32_t pc, uint32_t gp, uint32_t sp);
	int (*run_abort)(struct cart *cart);
	/* The build of the monitor that the driver can talk to, or NULL. */
	const struct psx_monitor *monitor;

	/* See daemon/cart/terminal.h. @input is the program's next byte, or NULL. */
	int (*poll_terminal)(struct cart *cart, const uint8_t *input, struct terminal_news *news);

	const struct card_ops *cards;
	/* See daemon/cart/save-memory.h. The list ends with NULL. */
	const struct save_memory *const *save_memories;
	const struct vram_ops *vram;
	/* See daemon/cart/flash/flash.h. NULL if the cart has none. */
	const struct flash_ops *flash;
	/* See daemon/cart/cheat-engine.h. NULL if the cart has none. */
	const struct cheat_engine_ops *cheats;

	int (*list_commands)(struct cart *cart, xplorer_command_fn fn, void *data);
	/* @reply has room for XPLORER_REPLY_MAX bytes. */
	int (*command)(struct cart *cart, const char *name, const uint8_t *args, size_t len,
		       uint8_t *reply, size_t *reply_len);
	/* Runs a cycle that the driver knows nothing about. */
	int (*raw)(struct cart *cart, struct xplorer_cycle *cycle);

	void (*note_reset)(struct cart *cart);
	int (*diagnose)(struct cart *cart, struct findings *findings);
};

struct cart {
	const struct cart_ops *ops;
	struct port *port;

	/* Set by the host. */
	struct cart_host *host;
	uint32_t timeout_ms; /* for the console to answer; see cart_scoped_timeout() */
	enum xplorer_method method;
	bool acknowledged; /* the helper is to use no stream */
	/* The longest range that the segments of the present run fill without a gap. */
	uint32_t program_start, program_end;
	struct cart_ahead *ahead; /* or NULL */

	/* Set by the driver. */
	struct helper *helper;
	struct fault fault;
	enum cart_motion motion;
	bool has_8_mb;	   /* a PlayStation, when it was last measured */
	uint32_t retries;  /* commands sent again, ever */
	uint32_t parkings; /* writes that have ended the menu, ever */
	uint32_t resets;   /* of the console, that it has found out about by itself */

	struct cart_line line;
};

struct timeout_scope {
	struct cart *cart;
	uint32_t outer_ms;
};

struct timeout_scope cart_enter_timeout(struct cart *cart, uint32_t ms);
void cart_leave_timeout(const struct timeout_scope *scope);

/* A declaration: the console gets @ms to answer, until the enclosing block ends. */
#define cart_scoped_timeout(cart, ms)                        \
	__attribute__((cleanup(cart_leave_timeout), unused)) \
	const struct timeout_scope timeout_scope = cart_enter_timeout(cart, ms)

/* Says "this cart cannot ...", and returns XPLORER_ERR_UNSUPPORTED. */
int cart_cannot(struct cart *cart, enum xplorer_capability capability);

/* The set of enum xplorer_capability that the driver has operations for. */
uint32_t cart_abilities(const struct cart *cart);

/* These stand in for operations that may be NULL. A console that cannot be frozen just runs on. */
int cart_freeze(struct cart *cart, bool frozen);
int cart_measure_ram(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len);
int cart_wants_helper(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len,
		      uint32_t flags, bool *wanted);

/*
 * Freezes a running console if a transfer at @address gets a second look, which would otherwise
 * come a frame later. The core thaws it when nobody holds a freeze.
 */
int cart_freeze_for_check(struct cart *cart, uint32_t address);

/* Whether @err says that the helper does not start, and the method lets the firmware stand in. */
bool cart_falls_back(const struct cart *cart, int err);

/* Whether the client has asked to stop. It fills in the fault. */
bool cart_is_cancelled(struct cart *cart);

/* Leaves the pins alone for @ms, by the port's clock. */
int cart_pause(struct cart *cart, uint32_t ms);

/* A whole range in one turn, chunk after chunk. They return 0 or the first error. */
int cart_read_by(struct cart *cart, cart_read_fn *read, uint32_t address, void *buf, uint32_t len);
int cart_write_by(struct cart *cart, cart_write_fn *write, uint32_t address, const void *buf,
		  uint32_t len);

/* The same by checked_read(), checked_write() and the driver's run_load. */
int cart_read_all(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len);
int cart_write_all(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len);
int cart_load_all(struct cart *cart, uint32_t address, const void *buf, uint32_t len);

/* drivers.c tells which port gets which. */
extern const struct cart_ops xplorer_cart_ops, xplorer64_cart_ops, datel_cart_ops,
	fivewire_cart_ops, saturn_cart_ops, cd64_cart_ops;

#endif
