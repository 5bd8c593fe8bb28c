/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The inside of the Datel driver. The firmware only brings our code, and that does the work:
 *
 *	the firmware's	brings				which
 *	boot handler	the standalone helper		has the console to itself (boot.c)
 *	game handler	the hook			serves the link beside the game (hook.c)
 *
 * The monitor serves the link too. Over the link the helper comes as a guest, in borrowed RAM. A
 * run or a write of the flash replaces the link with the standalone helper.
 */
#ifndef DAEMON_CART_DATEL_DATEL_H
#define DAEMON_CART_DATEL_DATEL_H

#include "console/resident/link-datel.h"
#include "daemon/base/util.h"
#include "daemon/cart/adapter/exchange.h"
#include "daemon/cart/helper/helper.h"

/* The game handler's greeting begins with these two. The second also serves as its state. */
#define DATEL_GAME_GREETING  'i'
#define DATEL_STATE_FIRMWARE 'd'

/* The standalone helper starts in 2 ms, and until then the strobe must rest. */
#define DATEL_START_MS 20

#define DATEL_RESET_HINT "Give the command again, and then reset the console."

/* The longest start of a command to the game handler: a function, an address, a length, a flag. */
#define DATEL_HEAD_SIZE 10

/* What the journal keeps for the next daemon. */
struct datel_record {
	uint32_t frozen;	  /* the link was told to freeze */
	uint32_t in_game_handler; /* it may wait for the rest of a command */
	uint32_t in_link;	  /* the same for the link, which gives up after a silence */
	/* How far that command has come. Its start is at the end of @head. */
	uint32_t head_progress;
	uint8_t head[DATEL_HEAD_SIZE];
	struct work_area work_area;
};

struct datel {
	struct cart cart;
	struct helper helper;
	struct journal *journal;
	struct datel_record *record;

	uint8_t state;	     /* the last DATEL_STATE_* that was heard, or 0 after a silence */
	uint64_t heard_ns;   /* when that was, by the port's clock */
	bool has_no_program; /* the link answers, but a run is replacing its program */
	bool owes_silence;   /* the last daemon may have died inside a request */
	bool is_par3;	     /* as datel_find_board() last saw */
};

static inline struct datel *to_datel(struct cart *cart)
{
	return container_of(cart, struct datel, cart);
}

static inline bool datel_has_link(const struct datel *datel)
{
	return datel->state == DATEL_STATE_LINK;
}

/* peer.c */

/* What a search may do beyond asking our own code. */
enum datel_way {
	DATEL_CATCH_BOOT = 1 << 0, /* stop a boot, and bring the standalone helper */
	DATEL_GREET_GAME = 1 << 1, /* find the game handler, and leave the game as it is */
	DATEL_HOOK_GAME = 1 << 2,  /* find it, and bring the hook */
};

/* Waits up to @ms for an answer, by a set of enum datel_way, and sets datel->state. */
int datel_find(struct datel *datel, unsigned int ways, uint32_t ms);
/* Asks our code for its state, in a way that the firmware ignores. */
int datel_ask(struct datel *datel);
/* Finds our code or brings it, and fails while the flash is being written. */
int datel_reach(struct datel *datel);
/* Reaches it, and also fails if the flash is half written. */
int datel_ready(struct datel *datel);
/* Fails as those two do, for the state that was last heard. */
int datel_check_flash(struct datel *datel);
/* Sets datel->is_par3. Our code has just been reached. */
int datel_find_board(struct datel *datel);
void datel_set_motion(struct datel *datel, enum cart_motion motion);
/* For when nobody answers, and for when our code has left for good. */
void datel_lose_contact(struct datel *datel);
void datel_forget(struct datel *datel);

/* boot.c */
#define DATEL_IMAGE_SIZE (RESIDENT_STUB_BASE + RESIDENT_STUB_ROOM - HELPER_BASE)
/* The standalone helper and its resident stub, as they must stand at HELPER_BASE. */
void datel_make_image(uint8_t image[DATEL_IMAGE_SIZE]);
/* The boot handler has answered the greeting's first byte. */
int datel_upload_at_boot(struct datel *datel);

/* game-handler.c. After each of them the game may stand still, until the last. */
int game_handler_read(struct cart *cart, uint32_t address, void *buf, uint32_t len);
int game_handler_write(struct cart *cart, uint32_t address, const void *buf, uint32_t len);
int game_handler_resume(struct cart *cart);
/* Ends whichever of those was cut off. */
int game_handler_drain(struct cart *cart);

/* hook.c. The game handler has answered. XPLORER_ERR_UNSUPPORTED leaves the game unhooked. */
int datel_install_hook(struct datel *datel);
/* Refuses a range that would cover the hook. */
int datel_check_hook_ram(struct cart *cart, uint32_t address, uint64_t len);

/* link.c. These are for a console whose link has just answered. */
cart_read_fn datel_link_read;
cart_write_fn datel_link_write;
int datel_link_call(struct cart *cart, uint32_t address);
int datel_link_freeze(struct cart *cart, bool frozen);

/* helper.c */
extern const struct helper_transport datel_standalone_transport, datel_guest_transport;
/* Unlike the driver's own read, this works while the flash is half written. */
cart_read_fn datel_read_standalone;
/* Gives the guest's RAM back, in one turn. */
int datel_restore_ram(struct datel *datel);
/* Ends the program beside which the link runs, and brings the standalone helper. */
int datel_take_over(struct datel *datel);

/* run.c */
int datel_reboot(struct cart *cart);
int datel_run_begin(struct cart *cart, uint32_t flags, uint32_t *phase);
cart_write_fn datel_run_load;
int datel_run_start(struct cart *cart, uint32_t pc, uint32_t gp, uint32_t sp);
int datel_run_abort(struct cart *cart);

/* flash.c */
extern const struct flash_ops datel_flash_ops;

#endif
