/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of the Xplorer64's driver share. Results are those of daemon/cart/cart.h. */
#ifndef DAEMON_CART_XPLORER64_CART64_H
#define DAEMON_CART_XPLORER64_CART64_H

#include "console/n64/xplorer64/protocol.h"
#include "daemon/cart/flash/flash.h"
#include "daemon/cart/terminal.h"
#include "daemon/cart/xplorer/link/link.h"

/* Where the flash reads as a plain image. */
#define X64_FLASH      0xb0400000
#define X64_FLASH_SIZE KIB(256)

/* Between the variables of the largest build and the stack. The builds all answer alike. */
#define X64_FREE_START 0x80131800
#define X64_FREE_END   0x803ff000

#define X64_MAKER_SST 0xbf

#define X64_HUNG_HINT \
	"Reset the console: an Xplorer64 hangs after an upload that was damaged or cancelled."

/* The firmware's command 55h or 58h. */
struct upload {
	const uint8_t *bytes; /* NULL unless the firmware waits for the rest of one */
	uint32_t len, sent, sum;
};

enum burn_outcome {
	OUTCOME_NONE,
	OUTCOME_OPEN,	/* the firmware burns, or has failed */
	OUTCOME_MENDED, /* it has failed and then succeeded, and still takes only burns */
};

/* What the journal keeps of a burn, until the firmware has answered a state query again. */
struct burn_record {
	uint32_t outcome; /* enum burn_outcome */
	uint32_t chip_id;
};

enum burn_phase {
	BURN_NONE,
	BURN_UPLOAD,
	BURN_VERDICT,
	BURN_VERIFY,
};

struct burn {
	enum burn_phase phase;
	unsigned int tries; /* of command 55h */
	bool follows_failure;
	bool by_helper; /* the firmware cannot write these chips */
	uint64_t deadline_ns;
	uint32_t verified; /* bytes */
};

struct cart64 {
	struct cart cart;
	struct link *link;
	struct journal *journal;
	struct burn_record *burn_record;
	bool hung; /* it got a wrong checksum, and has not answered since */

	bool helper_runs; /* it did when it was last asked, and may have left since */
	uint32_t calls;

	struct upload upload;
	struct burn burn;

	struct terminal_verdict terminal;
	unsigned int terminal_failures; /* in a row */

	uint8_t *program;
	uint32_t program_address, program_len;
};

static inline struct cart64 *to_cart64(struct cart *cart)
{
	return container_of(cart, struct cart64, cart);
}

/* driver.c. Returns @ret of the link, and takes over its fault. */
int x64_pass_on(struct cart64 *cart64, int ret);
/* Makes sure that the firmware listens. This ends the helper. */
int x64_identify(struct cart64 *cart64);
/* The same, but a helper that runs will do, and stays. */
int x64_connect(struct cart64 *cart64);

/* upload.c. @bytes must last until the upload has ended. */
int x64_upload_begin(struct cart64 *cart64, uint8_t opcode, uint32_t address, const uint8_t *bytes,
		     uint32_t len);
/* Sends a chunk. Returns CART_AGAIN while bytes are left. */
int x64_upload_step(struct cart64 *cart64);
/* Ends a command 58h, whose code is then called. @what names that code in an error. */
int x64_upload_call(struct cart64 *cart64, const char *what);
/* Ends an upload that is under way, so that the firmware does not act on it. */
void x64_upload_cancel(struct cart64 *cart64);

/* cycles.c. The helper empties the caches before it listens, and so it does around a call. */
#define X64_STROBE_US 20000
#define X64_EDGE_US   20000

/* Returns XPLORER_ERR_TIMEOUT if no code of ours has answered @ask in that time. */
int x64_strobe(struct cart64 *cart64, uint8_t ask, uint32_t timeout_us);
struct xplorer_cycle x64_clocked(const struct cart64 *cart64, enum xplorer_cycle_type type,
				 void *bytes, uint32_t len, uint32_t timeout_us);
int x64_run_cycles(struct cart64 *cart64, struct xplorer_cycle *cycles, uint32_t count);
/* Puts the CRC behind the @len bytes of @part, and returns it. @crc is that of the parts before. */
uint32_t x64_append_crc(uint32_t crc, uint8_t *part, uint32_t len);

/* helper.c. @out is what follows the request, and @in gets the reply. Each may be NULL. */
struct x64_request {
	enum x64_operation operation;
	uint32_t address, len;
	const void *out;
	void *in;
};

/* Clears cart64->helper_runs unless the helper answers. */
int x64_helper_ping(struct cart64 *cart64);
/* Starts the helper if need be. On a noisy cable it lowers the length of a read or a write. */
int x64_helper_ask(struct cart64 *cart64, struct x64_request *request);
/* One try at a call that takes long. It returns 0 too if the helper's answer is lost. */
int x64_helper_launch(struct cart *cart, uint32_t address);
/* Returns XPLORER_ERR_NO_CONSOLE if that call has not returned within the cart's time-out. */
int x64_helper_await(struct cart *cart);

/* script.c. A step is as in protocol.h, and big-endian. */
struct x64_script_step {
	uint32_t address, word;
};

struct x64_script {
	struct x64_script_step steps[X64_MAX_BYTES / sizeof(struct x64_script_step)];
	uint32_t count;
};

/* Returns the step, which after the run has the word that it has read. */
const struct x64_script_step *x64_script_add(struct x64_script *script, uint32_t address,
					     uint32_t word);
/* On a noisy cable the script may run more than once. */
int x64_script_run(struct cart64 *cart64, struct x64_script *script);

/* memory.c */
int x64_check(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len);
int x64_measure_ram(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len);
cart_read_fn x64_read;
cart_write_fn x64_write;
enum cart_guard x64_guard(struct cart *cart, uint32_t address, uint32_t flags);
int x64_wants_helper(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len,
		     uint32_t flags, bool *wanted);
int x64_call(struct cart *cart, uint32_t address);

/* run.c */
int x64_run_begin(struct cart *cart, uint32_t flags, uint32_t *phase);
cart_write_fn x64_run_load;
int x64_run_start(struct cart *cart, uint32_t pc, uint32_t gp, uint32_t sp);
void x64_run_drop(struct cart64 *cart64);

/* terminal.c */
int x64_poll_terminal(struct cart *cart, const uint8_t *input, struct terminal_news *news);

/* saves.c */
extern const struct save_memory *const x64_save_memories[];

/* chips.c. @ids gets the ID of each chip, or 0 for one that gives none. */
int x64_chips_identify(struct cart64 *cart64, uint16_t ids[FLASH_MAX_CHIPS]);
/* Whether the chips still show their ID after the wrong command that the firmware's burn sends. */
int x64_chips_keep_id(struct cart64 *cart64, bool *keep);
/* Rewrites the pages in which the block at @offset differs from @wanted. @held is what it has. */
int x64_chips_mend_block(struct cart64 *cart64, uint32_t offset, const uint8_t *held,
			 const uint8_t *wanted);

/* flash.c */
extern const struct flash_ops x64_flash_ops;
/* @buf holds an earlier copy of the range, which is whole cells. It may lower *@len to 32 KB. */
int x64_flash_read_changes(struct cart64 *cart64, uint32_t offset, uint8_t *buf, uint32_t *len);

/* burn.c */
int x64_burn_begin(struct cart *cart, struct flash_write *write);
int x64_burn_load(struct cart *cart, struct flash_write *write);
int x64_burn_step(struct cart *cart, const struct flash_write *write, bool first_turn,
		  uint32_t *steps_done);
void x64_burn_abort(struct cart64 *cart64);
/* Finds out how an open burn has ended. Returns 0 if the firmware takes every command again. */
int x64_burn_settle(struct cart64 *cart64);

#endif
