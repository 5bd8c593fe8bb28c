// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Writing the flash by the firmware's command 55h. The firmware takes a plain image into RAM, and
 * touches the flash only after a right checksum. From then on it needs no cable: it programs the
 * pages that differ, compares, and waits to say "OF" or "FF". Either way its menu is over.
 *
 *  - After "FF" it takes no command but 55h until a reset, even if one then succeeds. That one has
 *    only the firmware's own comparison. The journal keeps a burn's outcome until a state query is
 *    answered, so that any later daemon knows why none is.
 *  - Two errors on the cable can cancel in the 16-bit sum, and the firmware then burns wrong bytes.
 *    So the helper verifies by CRC, and programs such pages itself. Another 55h over that cable
 *    would most likely hang the console, with a flash that does not boot.
 *  - The firmware asks SST's chips for their ID a second time, by a wrong command (800134ACh in
 *    1.067E). Chips that are then busy it leaves in ID mode, and every burn fails. So the helper
 *    tries that command first. It writes such chips itself, and needs the cable to the end.
 */
#include "daemon/cart/xplorer64/cart64.h"

#include "daemon/cart/common/journal.h"
#include "daemon/cart/xplorer/firmware/firmwares.h"
#include "daemon/cart/xplorer/peer/firmware.h"
#include "formats/flash/scramble.h"

#include <string.h>

#define OP_BURN 0x55

/*
 * Between upload and burn the firmware draws a screen, so its pictures and its heap must stay. The
 * heap of 1.000 begins at 80200000h, but fills from the top. That of 1.067 begins at 80280000h.
 */
#define STAGING 0x80210000

#define BURN_TRIES 3
#define MEND_TRIES 3
#define QUERIES	   3

/* All 1,024 pages at 10 ms and two comparisons take a quarter of this. */
#define BURN_NS (60 * NS_PER_S)

#define WAIT_HINT                                                                           \
	"Do not reset it or switch it off for two minutes. If it stays silent after that, " \
	"reset it."

static int query_state(struct cart64 *cart64, bool *taken, bool *answered)
{
	static const struct command state_query = { COMMAND_STATE, "state", .reply = 1 };
	struct link *link = cart64->link;
	uint8_t reply = 0;
	struct exchange query = { &state_query, .in = &reply };
	int err;

	/* This reads out a verdict that nobody has taken. */
	link_set_resync_state(link, RESYNC_UNKNOWN);
	err = link_recover(link);
	if (err)
		return err;

	err = link_exchange(link, &query);
	*taken = link->record->cycles[HEADER].done;
	*answered = !err && reply == xplorer64_firmware.state;
	link_set_resync_state(link, RESYNC_UNKNOWN);
	if (err == XPLORER_ERR_TIMEOUT)
		return 0;
	return err;
}

int x64_burn_settle(struct cart64 *cart64)
{
	struct cart *cart = &cart64->cart;
	bool taken = false, answered = false;
	int err = 0;

	if (cart64->burn_record->outcome == OUTCOME_NONE ||
	    cart64->link->record->resync_state == RESYNC_UNRECOVERABLE)
		return 0;

	for (int i = 0; i < QUERIES && !err && !answered; i++)
		err = query_state(cart64, &taken, &answered);
	if (err && err != XPLORER_ERR_NO_CONSOLE)
		return x64_pass_on(cart64, err);

	if (answered) {
		journal_note(&cart64->burn_record->outcome, OUTCOME_NONE);
		return 0;
	}
	if (cart64->burn_record->outcome == OUTCOME_MENDED)
		return fail(
			&cart->fault, XPLORER_ERR_NEEDS_RESET,
			"Then `xplorer flash verify` checks the flash.",
			"reset the console: its flash is written, and the old firmware no longer answers");
	if (taken && !err)
		return flash_refuse_unfinished(cart);
	return fail(&cart->fault, XPLORER_ERR_BUSY, WAIT_HINT,
		    "the console does not answer, and may still be writing the cart's flash");
}

/* The command begins with the flash's first byte, and may end with any block. */
static uint32_t burn_len(const struct cart64 *cart64, const struct flash_write *write)
{
	const uint8_t *old = write->images + write->len;
	uint32_t len = write->len;

	/* After a failed burn, what the flash holds is not known. */
	if (cart64->burn_record->outcome != OUTCOME_NONE)
		return len;

	while (len > FLASH_SCRAMBLE_BLOCK && write->images[len - 1] == old[len - 1])
		len--;
	return roundup(len, FLASH_SCRAMBLE_BLOCK);
}

static int begin_upload(struct cart64 *cart64, const struct flash_write *write)
{
	cart64->burn.phase = BURN_UPLOAD;
	cart64->burn.tries++;
	cart64->burn.follows_failure = cart64->burn_record->outcome != OUTCOME_NONE;
	return x64_upload_begin(cart64, OP_BURN, STAGING, write->images, burn_len(cart64, write));
}

/* After a failed burn no helper runs, and the firmware is the only way. */
static int choose_writer(struct cart64 *cart64, const struct flash_write *write)
{
	bool keep_id;
	int err;

	if (cart64->burn_record->outcome != OUTCOME_NONE ||
	    write->layout.sockets[0].id >> 8 != X64_MAKER_SST)
		return 0;

	err = x64_chips_keep_id(cart64, &keep_id);
	if (err || keep_id)
		return err;
	if (!write->forced)
		return fail(
			&cart64->cart.fault, XPLORER_ERR_UNSUPPORTED,
			"Nothing was changed. With --force our helper writes them. If that is cut off, write again before any reset.",
			"the firmware's burn would fail: these chips are busy after a wrong command that it sends");

	cart64->burn.by_helper = true;
	cart64->burn.phase = BURN_VERIFY;
	return 0;
}

int x64_burn_begin(struct cart *cart, struct flash_write *write)
{
	struct cart64 *cart64 = to_cart64(cart);
	int err;

	cart64->burn = (struct burn){ .phase = BURN_NONE };
	err = choose_writer(cart64, write);
	if (err || cart64->burn.by_helper)
		return err;

	err = x64_identify(cart64);
	if (err && err != XPLORER_ERR_FLASH_UNFINISHED)
		return err;

	cart64->burn_record->chip_id = write->layout.sockets[0].id;
	return begin_upload(cart64, write);
}

int x64_burn_load(struct cart *cart, struct flash_write *write)
{
	struct cart64 *cart64 = to_cart64(cart);
	int ret;

	if (cart64->burn.by_helper)
		return 0;

	ret = x64_upload_step(cart64);
	write->loaded = (uint64_t)write->len * cart64->upload.sent / cart64->upload.len;
	return ret;
}

/* The cycle for checksums would wait for the verdict too, and hold up the daemon for the burn. */
static int send_checksum(struct cart64 *cart64)
{
	struct link *link = cart64->link;
	uint8_t sum[] = { cart64->upload.sum >> 8, cart64->upload.sum }, echo[2];
	struct xplorer_cycle high[] = { cycle_on(XPLORER_CYCLE_TX, &sum[0], 1, BODY_US),
					cycle_on(XPLORER_CYCLE_RX, &echo[0], 1, BODY_US) };
	struct xplorer_cycle low[] = { cycle_on(XPLORER_CYCLE_TX, &sum[1], 1, BODY_US),
				       cycle_on(XPLORER_CYCLE_RX, &echo[1], 1, BODY_US) };
	int err;

	cart64->upload.bytes = NULL;
	err = link_run_unrecoverable(link, high, ARRAY_SIZE(high));
	if (err)
		return x64_pass_on(cart64, err);

	/* Whatever byte comes next, the firmware burns this image or nothing. */
	journal_note(&cart64->burn_record->outcome, OUTCOME_OPEN);
	link_set_resync_state(link, RESYNC_UNKNOWN);
	link_lose_contact(link);
	cart64->burn.phase = BURN_VERDICT;
	cart64->burn.deadline_ns = port_now_ns(link->cart.port) + BURN_NS;

	err = link_run(link, low, ARRAY_SIZE(low));
	if (err == XPLORER_ERR_TIMEOUT)
		return fail(&cart64->cart.fault, err, CUT_OFF_HINT,
			    "the console stopped answering as the burn began");
	return x64_pass_on(cart64, err);
}

static int continue_upload(struct cart64 *cart64)
{
	int ret = 0;

	if (cart64->upload.sent < cart64->upload.len)
		ret = x64_upload_step(cart64);
	if (ret)
		return ret;
	return send_checksum(cart64);
}

/* Returns CART_AGAIN while the firmware burns. A verdict that does not come whole stays empty. */
static int read_verdict(struct cart64 *cart64, char verdict[2])
{
	struct link *link = cart64->link;
	int err;

	err = link_run_one(link, cycle_wait(PINS_TALK, PINS_TALK, BODY_US));
	if (err == XPLORER_ERR_TIMEOUT && port_now_ns(link->cart.port) < cart64->burn.deadline_ns)
		return CART_AGAIN;
	if (err == XPLORER_ERR_TIMEOUT)
		return fail(&cart64->cart.fault, err, CUT_OFF_HINT,
			    "the firmware has not ended its burn in a minute");

	if (!err)
		err = link_run_one(link, cycle_on(XPLORER_CYCLE_RX, verdict, 2, BODY_US));
	if (err == XPLORER_ERR_TIMEOUT)
		return 0;
	return x64_pass_on(cart64, err);
}

static int refuse_checksum(struct cart64 *cart64)
{
	journal_note(&cart64->burn_record->outcome, OUTCOME_NONE);
	cart64->hung = true;
	if (cart64->burn.follows_failure)
		return fail(
			&cart64->cart.fault, XPLORER_ERR_FLASH_FAILED,
			"Reset the console. If the cart does not boot, it needs a second Xplorer64 or a chip programmer.",
			"wrong checksum of the image after a failed burn, and the firmware hangs");
	return fail(&cart64->cart.fault, XPLORER_ERR_DAMAGED, X64_HUNG_HINT,
		    "wrong checksum of the image, so the flash was not touched");
}

/* After a first burn the state query tells "OF" from "FF", also when those letters came damaged. */
static int take_verdict(struct cart64 *cart64, const struct flash_write *write)
{
	char verdict[2] = { 0 };
	int ret;

	ret = read_verdict(cart64, verdict);
	if (ret)
		return ret;
	if (!memcmp(verdict, "CF", 2))
		return refuse_checksum(cart64);
	if (!memcmp(verdict, "OF", 2) && cart64->burn.follows_failure) {
		journal_note(&cart64->burn_record->outcome, OUTCOME_MENDED);
		cart64->burn.verified = write->len;
		return 0;
	}

	ret = x64_burn_settle(cart64);
	if (!ret)
		cart64->burn.phase = BURN_VERIFY;
	if (ret != XPLORER_ERR_FLASH_UNFINISHED)
		return ret;

	if (cart64->burn.tries == BURN_TRIES)
		return fail(&cart64->cart.fault, XPLORER_ERR_FLASH_FAILED, FLASH_STAY_HINT,
			    "the flash did not take the image in %d burns of the firmware",
			    BURN_TRIES);
	return begin_upload(cart64, write);
}

static int verify_block(struct cart64 *cart64, const struct flash_write *write)
{
	const uint32_t offset = cart64->burn.verified;
	const uint8_t *wanted = write->images + offset;
	uint8_t held[FLASH_SCRAMBLE_BLOCK];
	uint32_t len = sizeof(held);
	int err;

	memcpy(held, wanted, len);
	for (int tries = 0;; tries++) {
		err = x64_flash_read_changes(cart64, offset, held, &len);
		if (err)
			return err;
		if (!memcmp(held, wanted, len))
			break;
		if (tries == MEND_TRIES)
			return fail(&cart64->cart.fault, XPLORER_ERR_FLASH_FAILED, FLASH_STAY_HINT,
				    "after the burn the flash differs in the 8 KB from %05Xh",
				    offset);

		err = x64_chips_mend_block(cart64, offset, held, wanted);
		if (err)
			return err;
	}

	cart64->burn.verified += len;
	return 0;
}

/* A cable that fails only now leaves a flash that is probably right, and nobody has seen it. */
static int verify(struct cart64 *cart64, const struct flash_write *write)
{
	const int err = verify_block(cart64, write);
	const struct fault cause = cart64->cart.fault;

	if (err && cart64->burn.by_helper)
		return fail(&cart64->cart.fault, XPLORER_ERR_FLASH_FAILED, FLASH_STAY_HINT,
			    "the flash may be half written: %s", cause.what);
	if (err != XPLORER_ERR_DAMAGED)
		return err;
	return fail(
		&cart64->cart.fault, err,
		"Run `xplorer flash verify`, after a reset only if the console does not answer.",
		"the firmware has burnt the image, but that is not verified: %s", cause.what);
}

int x64_burn_step(struct cart *cart, const struct flash_write *write,
		  bool first_turn __always_unused, uint32_t *steps_done)
{
	struct cart64 *cart64 = to_cart64(cart);
	struct burn *burn = &cart64->burn;
	int ret;

	if (burn->phase == BURN_UPLOAD)
		ret = continue_upload(cart64);
	else if (burn->phase == BURN_VERDICT)
		ret = take_verdict(cart64, write);
	else
		ret = verify(cart64, write);
	if (ret)
		return ret;

	*steps_done = write->plan.count * burn->verified / write->len;
	if (burn->verified < write->len)
		return CART_AGAIN;
	return 0;
}

/* After a failed burn a hang would lose the cart, so there the upload is completed. */
void x64_burn_abort(struct cart64 *cart64)
{
	while (cart64->burn.phase == BURN_UPLOAD && cart64->burn.follows_failure &&
	       cart64->upload.bytes)
		continue_upload(cart64);
	cart64->burn.phase = BURN_NONE;
}
