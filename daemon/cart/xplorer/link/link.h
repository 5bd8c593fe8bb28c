/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The inside of the Xplorer driver. */
#ifndef DAEMON_CART_XPLORER_LINK_H
#define DAEMON_CART_XPLORER_LINK_H

#include "daemon/base/util.h"
#include "daemon/cart/card.h"
#include "daemon/cart/helper/helper.h"
#include "daemon/cart/xplorer/firmware/stock/commands.h"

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

#define AFTER_RUN_HINT "The program that `run` started does not listen. Reset the console."

#define PIN_ACK	  XPLORER_PIN_ACK
#define PINS_TALK (XPLORER_PIN_ACK | XPLORER_PIN_BUSY) /* the first part of an Rx */
#define PINS_ALL  0xf

/* The cycles of one command, in their fixed places. */
enum flight_cycle {
	QUIET,
	PREFIX,
	HEADER,
	BODY,
	TAIL,
	FLIGHT_CYCLES
};

/* What the cart may still be waiting for. recover.c tells how each is settled. */
enum debt {
	DEBT_UNKNOWN, /* nothing that we know of, but it may want to talk */
	DEBT_NONE,
	DEBT_FLIGHT,	/* the record's command: its cycles tell how far it came */
	DEBT_BYTES,	/* the rest of that command, from @next on */
	DEBT_TAIL,	/* its reply or checksum */
	DEBT_DOUBT,	/* unknown bytes of an address or a length */
	DEBT_COMMITTED, /* it has accepted a call, which it makes when its reply has been read */
	DEBT_LOADER,	/* the rest of a packet, which the loader gives up on by itself */
	DEBT_DIALOGUE,	/* any part of a BODY_DIALOGUE */
	DEBT_BURN,	/* the rest of a command that writes the flash, which it must never get */
	DEBT_FOREIGN,	/* any part of a foreign firmware's command */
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
	uint32_t debt; /* enum debt */
	uint32_t body; /* enum body */
	uint32_t frozen;
	uint32_t ending;	  /* enum ending */
	uint32_t header_len, len; /* of @bytes */
	uint32_t next;
	uint32_t spare; /* DEBT_DOUBT: the cart takes this many bytes before it acts */
	uint32_t count; /* of @cycles */
	struct xplorer_cycle cycles[FLIGHT_CYCLES];
	uint8_t bytes[2 + COMMAND_MAX_ARGS + CHUNK_SIZE]; /* all that it sends but the checksum */
};

struct link {
	struct cart cart;
	struct journal *journal;
	struct record *record;

	/* What answered last. Any failure makes us ask again. */
	bool known;
	bool loader;		/* ours, in place of the firmware */
	bool bound;		/* and it stays, since the flash is half written */
	bool flasher;		/* ours is at work, so nothing else can answer */
	unsigned int firmwares; /* enum firmware: those that it may be */
	enum place place;
	bool version_bit;
	const struct foreign *foreign;	 /* in place of the stock firmware */
	bool porch;			 /* ours, which that firmware has called */
	bool firmware_seen;		 /* one has answered, as opposed to our own code */
	const struct foreign *last_seen; /* and it was this one */
	bool left_running;		 /* a program was started, and nobody has answered since */
	uint8_t last_state;		 /* the last reply to a state query */

	uint32_t settle;      /* for this many more commands the lines get a second look */
	uint32_t settle_span; /* what that began at last time */
	bool knock_stays;     /* an unanswered prefix is left standing */
	bool knocking;	      /* and it is standing now */
	bool calibrated;
	uint32_t pause_ns; /* of RxFaster */

	struct helper helper;
	uint32_t *helper_runs; /* it may; this is in the journal */
	bool helper_loads;     /* a program, and returns to the loader */
};

static inline struct link *to_link(struct cart *cart)
{
	return container_of(cart, struct link, cart);
}

/* 2.x and 4.x give the same state reply. link_find_firmware() tells them apart. */
static inline bool link_has_two_candidates(const struct link *link)
{
	return link->firmwares == (FIRMWARE_MID | FIRMWARE_NEW);
}

/* One command. @in gets the reply or the data; @out is the data, or what follows the reply. */
struct exchange {
	const struct command *command;
	uint8_t args[COMMAND_MAX_ARGS];
	uint8_t *in;
	const uint8_t *out;
	uint32_t len;	 /* of the data */
	uint8_t first;	 /* RxFaster: the first byte, which the firmware garbles */
	bool probe;	 /* the reply may not come; what follows it is its echo */
	bool unanswered; /* set if the cart never took the prefix */
	bool refused;	 /* set if it said that the checksum was wrong */
};

/* link.c: cycles and commands, without a second try. */
int link_run(struct link *link, struct xplorer_cycle *cycles, uint32_t count);
int link_run_one(struct link *link, struct xplorer_cycle cycle);
int link_look(struct link *link);
int link_no_answer(struct link *link);
void link_set_debt(struct link *link, enum debt debt);
void link_set_motion(struct link *link, enum cart_motion motion);
void link_lose_contact(struct link *link);
void link_note_failures(struct link *link, unsigned int in_a_row);
void link_stop_knocking(struct link *link);
int link_exchange(struct link *link, struct exchange *exchange);
void link_set_range(struct exchange *exchange, uint32_t address, uint32_t len);

/* recover.c */
int link_recover(struct link *link);
bool link_is_in_doubt(struct link *link);

/* identify.c */
int link_identify(struct link *link);
int link_identify_within(struct link *link, uint32_t timeout_ms);
int link_ready(struct link *link);
int link_find_firmware(struct link *link);
int link_choose(struct link *link, enum opcode opcode, struct exchange *exchange);
int link_retry(struct link *link, int err, unsigned int tries);

/* banner.c. *@major is the release's first digit, or 0 if the flash has no banner. */
int banner_read_major(struct link *link, unsigned int *major);
/* Whether the FX @image tells where its cheat database is. */
bool banner_find_database(const uint8_t *image, uint32_t len, uint32_t *offset);

/* park.c. Ends the menu if the write would cover it. The cart must have been identified. */
int park_before_write(struct link *link, uint32_t address, uint32_t len);

/* ask.c */
int link_prefers_firmware(struct link *link, enum opcode opcode, const char *what);
int link_ask(struct link *link, enum opcode opcode, const uint8_t *args, uint8_t *in,
	     const uint8_t *out);

/* card.c, saves.c and vram.c */
extern const struct card_ops link_card_ops;
extern const struct vram_ops link_vram_ops;
int link_list_saves(struct cart *cart, const struct save *save, xplorer_save_fn fn);
int link_read_save(struct cart *cart, struct save *save);
int link_write_save(struct cart *cart, const struct save *save);
int link_delete_save(struct cart *cart, const struct save *save);

/* memory.c */
uint32_t link_chunk(uint32_t len, unsigned int tries);
int link_read(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len, uint32_t flags);
int link_write(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len);

/* carrier.c */
extern const struct helper_transport stock_transport;
int link_stop_helper(struct link *link);
int link_give_all_back(struct link *link);
int carrier_wants_helper(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len,
			 uint32_t flags, bool *wanted);
int carrier_regain(struct cart *cart);
int carrier_prepare(struct cart *cart);
int carrier_give_back(struct cart *cart);
int carrier_read(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len, uint32_t flags);
int carrier_write(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len);

/* calibrate.c */
int link_calibrate(struct link *link);

/* control.c */
int link_call(struct cart *cart, uint32_t address);
int link_freeze(struct cart *cart, bool frozen);
int link_reboot(struct cart *cart);

/* loader.c */
int loader_begin(struct cart *cart, uint32_t flags, uint32_t *phase);
int loader_load(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len);
int loader_start(struct cart *cart, uint32_t pc, uint32_t gp, uint32_t sp);
int loader_abort(struct cart *cart);
int loader_install(struct link *link);
int loader_reset_kernel(struct link *link);
int loader_call(struct link *link, uint32_t address);
void loader_hand_over(struct link *link, uint32_t address);
int loader_fetch(struct link *link, uint32_t address, void *buf, uint32_t len);

/* flash.c */
extern const struct flash_ops link_flash_ops;
int link_finds_flasher(struct link *link, uint32_t *steps_done);

/* burn.c */
struct flash_write;
int link_check_burn(struct cart *cart, const struct flash_write *write);
int link_burn(struct cart *cart, const struct flash_write *write, uint32_t *done);

/* driver.c */
const char *link_firmware_name(const struct link *link);
const char *link_place_name(const struct link *link);

/* diagnose.c */
int link_diagnose(struct cart *cart, struct findings *findings);

#endif
