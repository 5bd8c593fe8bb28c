/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Xplorer's cable: framing a command, and recovering from one that was cut short. */
#ifndef DAEMON_CART_XPLORER_LINK_LINK_H
#define DAEMON_CART_XPLORER_LINK_LINK_H

#include "daemon/base/util.h"
#include "daemon/cart/helper/helper.h"
#include "daemon/cart/xplorer/link/command.h"

/* 25 ms of RxFast: what another client waits for its turn. */
#define CHUNK_SIZE 4096

/* A cart inside a command answers within this. An idle one takes up to a frame, 17 or 20 ms. */
#define PROMPT_US 3000
/* Under a frame, so that a cart which missed the prefix does not take data for commands. */
#define HEADER_US 12000
#define BODY_US	  250000
/* For a reply that waits on a memory card. The maker's tool allows as much. */
#define SLOW_REPLY_US 5000000

#define TRIES 8

#define AFTER_RUN_HINT                                                        \
	"The program that `run` started does not listen. Reset the console. " \
	"After `run --stay` it would."

#define PIN_ACK	  XPLORER_PIN_ACK
#define PINS_TALK (XPLORER_PIN_ACK | XPLORER_PIN_BUSY) /* the first part of an Rx */
#define PINS_ALL  0xf

/* The cycles of one command, in their fixed places. */
enum command_cycle {
	QUIET,
	PREFIX,
	HEADER,
	BODY,
	TAIL,
	COMMAND_CYCLES
};

/* What the cart may still be waiting for. recover.c tells how each is settled. */
enum resync_state {
	RESYNC_UNKNOWN, /* nothing that we know of, but it may want to talk */
	RESYNC_NONE,
	RESYNC_IN_FLIGHT, /* the record's command: its cycles tell how far it came */
	RESYNC_BYTES,	  /* the rest of that command, from @next on */
	RESYNC_TAIL,	  /* its reply or checksum */
	RESYNC_DOUBT,	  /* unknown bytes of an address or a length */
	RESYNC_COMMITTED, /* it has accepted a call, which it makes when its reply has been read */
	RESYNC_LOADER,	  /* the rest of a packet, which the loader gives up on by itself */
	RESYNC_DIALOGUE,  /* any part of a BODY_DIALOGUE */
	RESYNC_BURN,	  /* the rest of a command that writes the flash, which it must never get */
	RESYNC_UNRECOVERABLE, /* any part of a command that was run by link_run_unrecoverable() */
	RESYNC_MONITOR,	      /* the rest of a checked command, which the monitor gives up on */
};

/* Why a command in flight went no further. */
enum ending {
	ENDED_BY_US,	  /* the daemon died, so the pins have not moved since */
	ENDED_BY_SILENCE, /* the cart may have seen anything on its inputs */
	ENDED_BY_PORT,	  /* when the port comes back, the kernel's probe strobes the cart */
};

/* The last command, kept in the journal. A change here is a new RECORD_VERSION. */
#define RECORD_VERSION 1
struct record {
	uint32_t resync_state; /* enum resync_state */
	uint32_t body;	       /* enum body */
	uint32_t frozen;
	uint32_t ending;	  /* enum ending */
	uint32_t header_len, len; /* of @bytes */
	uint32_t next;
	uint32_t spare; /* RESYNC_DOUBT: the cart takes this many bytes before it acts */
	uint32_t count; /* of @cycles */
	struct xplorer_cycle cycles[COMMAND_CYCLES];
	uint8_t bytes[2 + COMMAND_MAX_ARGS + CHUNK_SIZE]; /* all that it sends but the checksum */
};

/* Who is at the other end of the cable. */
enum peer {
	PEER_FIRMWARE,
	PEER_STUB,    /* our resident stub, which the firmware has called */
	PEER_LOADER,  /* ours, in place of the firmware */
	PEER_RESCUE,  /* the loader, which stays because the flash is half written */
	PEER_FLASHER, /* ours, which the loader has called; it answers no command */
	PEER_PROGRAM, /* which a run has started; nobody has answered since */
};

struct firmware;

/* How well the pause of RxFaster has been tried. */
enum calibration {
	CALIBRATION_NONE,
	CALIBRATION_BRIEF,
	CALIBRATION_FULL,
};

/* How `auto` reads by the firmware in its menu. Each failure of RxFaster takes it a step down. */
enum long_reads {
	LONG_READS_UNTRIED, /* by RxFast: none was long enough to pay for a calibration */
	LONG_READS_BRIEFLY_CALIBRATED,
	LONG_READS_FULLY_CALIBRATED,
	LONG_READS_BY_RX_FAST,
};

struct link {
	struct cart cart;
	struct journal *journal;
	struct record *record;
	const struct firmware *const *firmwares; /* all that there are, and then NULL */

	/* Who answered last. Any failure clears @known, and so makes us ask again. */
	bool known;
	enum peer peer;
	const struct firmware *firmware; /* whose commands are in use; never NULL */
	unsigned int dialects;		 /* enum dialect: those that it may speak */
	enum place place;
	bool version_bit;
	const struct firmware *last_seen; /* the last that answered itself, or NULL */
	bool may_be_booting;		  /* it has kept us waiting since the last run began */
	uint8_t last_state;		  /* the last reply to a state query */

	uint32_t settle;      /* for this many more commands the lines get a second look */
	uint32_t settle_span; /* what that began at last time */
	bool prefix_offered;  /* a prefix is on the lines now */
	bool loader_follows;  /* so a probe may begin the command that brings our code */
	bool upload_begun;    /* it has, and the firmware waits for the rest */

	enum calibration calibration;
	uint32_t pause_ns; /* of RxFaster */
	enum long_reads long_reads;

	struct helper helper;
	uint32_t *helper_runs; /* in the journal: the helper may be running */
	bool helper_loads;     /* the helper loads a program, and returns to the loader */
};

static inline struct link *to_link(struct cart *cart)
{
	return container_of(cart, struct link, cart);
}

static inline bool link_has_loader(const struct link *link)
{
	return link->peer == PEER_LOADER || link->peer == PEER_RESCUE || link->peer == PEER_FLASHER;
}

/* One command. @in gets the reply or the data; @out is the data, or what follows the reply. */
struct exchange {
	const struct command *command;
	uint8_t args[COMMAND_MAX_ARGS];
	uint8_t *in;
	const uint8_t *out;
	uint32_t len;	  /* of the data */
	uint8_t first;	  /* RxFaster: the first byte, which the firmware garbles */
	bool probe;	  /* the reply may not come; what follows it is its echo */
	bool repeatable;  /* a call that does no harm if it is made twice, or not at all */
	bool hold_prefix; /* an unanswered prefix is to stay on the lines, with /SEL high */
	bool unanswered;  /* set if the cart never took the prefix */
	bool refused;	  /* set if it said that the checksum was wrong */
};

/* link.c: cycles and commands, without a second try. */
int link_run(struct link *link, struct xplorer_cycle *cycles, uint32_t count);
int link_run_one(struct link *link, struct xplorer_cycle cycle);
/* Runs cycles in the middle of a command that only a reset ends if they fail. */
int link_run_unrecoverable(struct link *link, struct xplorer_cycle *cycles, uint32_t count);
int link_look(struct link *link, uint8_t *lines);
int link_no_answer(struct link *link);
struct xplorer_cycle link_quiet_cycle(const struct link *link);
void link_set_resync_state(struct link *link, enum resync_state resync_state);
void link_set_motion(struct link *link, enum cart_motion motion);
void link_lose_contact(struct link *link);
void link_note_failures(struct link *link, unsigned int in_a_row);
void link_withdraw_prefix(struct link *link);
/* Whether commands go with a checked header. See console/monitor/protocol.h. */
bool link_checks_headers(const struct link *link);
int link_exchange(struct link *link, struct exchange *exchange);
void link_set_range(struct exchange *exchange, uint32_t address, uint32_t len);
/* How much a command moves after @tries failures. @len is what the last one tried, or all. */
uint32_t link_chunk(uint32_t len, unsigned int tries);

/* recover.c */
int link_recover(struct link *link);
bool link_is_in_doubt(struct link *link);

#endif
