// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The PC's half of console/checker/protocol.h: a hash in place of the second look, for the RAM that
 * the helper borrows and for transfers that are faster by the firmware, the sender or the receiver.
 *
 * Nothing rests on the state that is kept here. Bytes pass only if the console's hash of their
 * addresses is theirs, and all others are left to the second look.
 */
#include "console/hardware.h"
#include "daemon/base/log.h"
#include "daemon/cart/common/line.h"
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/psx/psx.h"
#include "formats/bytes.h"

#include <string.h>

/* One hash covers at most so much. A range that fails is halved until it is below MIN_CHECKED. */
#define MAX_CHECKED KIB(32)

uint32_t checker_hash(uint32_t hash, const uint8_t *bytes, uint32_t len)
{
	for (uint32_t at = 0; at < len; at += 4) {
		hash += bytes_le32(bytes + at);
		hash += hash << 10;
		hash ^= hash >> 6;
	}
	return hash;
}

uint32_t checker_plain_sum(const uint8_t *bytes, uint32_t len)
{
	uint32_t sum = 0;

	for (uint32_t i = 0; i < len; i++)
		sum += bytes[i];
	return sum;
}

/* Its call has only the plain sum, and a write that was damaged may have landed in its code. */
bool checker_is_usable(const struct helper *helper)
{
	return helper->transport->call_checker && !line_is_noisy(helper->cart);
}

/* Both images begin with the checker. */
static bool is_loaded(const struct helper *helper, const uint8_t *image, uint32_t size)
{
	const struct checker *checker = &helper->checker;

	if (size > CHECKER_SIZE && checker->image != image)
		return false;
	return checker->loaded >= size && checker->retries == helper->cart->retries;
}

/*
 * Sets *@ready if the first @size bytes of @image may be called. After a reset the call would run
 * whatever the BIOS has left there.
 */
static int get_ready(struct helper *helper, const uint8_t *image, uint32_t size, bool *ready)
{
	const uint32_t resets = helper->cart->resets;
	int err;

	*ready = false;
	if (HELPER_AREA + helper->work_area->held < CHECKER_BASE + size)
		return 0;

	err = work_area_check(helper);
	if (err)
		return err;
	if (helper->cart->resets != resets)
		return CART_AGAIN;

	if (!is_loaded(helper, image, size)) {
		helper->checker.image = image;
		helper->checker.loaded = 0;
		helper->checker.retries = helper->cart->retries;
		err = work_area_write_verified(helper, CHECKER_BASE, image, size);
		if (err)
			return err;
		helper->checker.loaded = size;
	}

	*ready = is_loaded(helper, image, size);
	return 0;
}

/* Returns CART_AGAIN if the call was damaged. */
int checker_call(struct helper *helper, const struct checker_call *call)
{
	const int err = helper->transport->call_checker(helper->cart, call);

	if (err == CART_AGAIN)
		helper->cart->line.damaged_writes++;
	return err;
}

int checker_get_result(struct helper *helper, uint32_t address, uint32_t *result)
{
	uint8_t bytes[sizeof(*result)];
	int err;

	err = cart_read_by(helper->cart, helper->transport->read, address, bytes, sizeof(bytes));
	if (!err)
		*result = bytes_le32(bytes);
	return err;
}

static int compare(struct helper *helper, uint32_t address, const uint8_t *bytes, uint32_t len,
		   bool *same)
{
	struct xplorer_cycle pause = helper_pause_for(len * CHECKER_NS);
	uint8_t head[CHECKER_HEAD_SIZE];
	const struct checker_call call = { CHECKER_BASE, head, sizeof(head), &pause, 1 };
	uint32_t hash;
	int err;

	memcpy(head, psx_checker_image, sizeof(head));
	bytes_put_le(head + CHECKER_FROM, 4, address);
	bytes_put_le(head + CHECKER_UNTIL, 4, address + len);

	err = checker_call(helper, &call);
	if (err == CART_AGAIN)
		return 0;
	if (err)
		return err;

	err = checker_get_result(helper, CHECKER_BASE + CHECKER_RESULT, &hash);
	if (err)
		return err;

	*same = hash == checker_hash(address, bytes, len);
	if (!*same)
		log_line(LOG_INFO, port_name(helper->cart->port),
			 "the console's hash differs for %u bytes at %08Xh", len, address);
	return 0;
}

/*
 * Sets *@same if the console confirms that @address holds @bytes. It is not asked about a range
 * that is read sooner than hashed, or that has the checker in it.
 */
int checker_confirm(struct helper *helper, uint32_t address, const uint8_t *bytes, uint32_t len,
		    bool *same)
{
	bool ready;
	int err;

	*same = false;
	if (!checker_is_usable(helper) || len < MIN_CHECKED || (address | len) % 4 ||
	    psx_ram_overlaps(helper->cart, address, len, CHECKER_BASE, CHECKER_END))
		return 0;

	err = get_ready(helper, psx_checker_image, CHECKER_SIZE, &ready);
	if (err || !ready)
		return err;
	return compare(helper, address, bytes, len, same);
}

int helper_prepare_chosen(struct helper *helper)
{
	if (choice_needs_helper(helper))
		return helper_prepare(helper);
	return 0;
}

/*
 * Makes room for an image's first @size bytes. In a read this comes after the first block, so a
 * noisy cable shows before any write.
 */
static int borrow(struct helper *helper, uint32_t size)
{
	if (!checker_is_usable(helper) ||
	    HELPER_AREA + helper->work_area->held >= CHECKER_BASE + size)
		return 0;

	if (helper->plan.by_receiver)
		log_line(LOG_INFO, port_name(helper->cart->port), "the receiver takes the writes");
	else
		log_line(LOG_INFO, port_name(helper->cart->port), "the checker confirms the reads");
	return work_area_extend(helper, CHECKER_BASE + size);
}

/* Takes the next step: CART_AGAIN, or 0 if the functions of @image may be called. */
int checker_load(struct helper *helper, const uint8_t *image, uint32_t size)
{
	bool ready;
	int err;

	err = borrow(helper, size);
	if (err)
		return err;

	err = get_ready(helper, image, size, &ready);
	if (err || ready)
		return err;
	return CART_AGAIN;
}

/* As cart_read_fn. */
static int read_by_sender(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len)
{
	const int err = checker_load(helper, psx_checker_image, psx_checker_size);

	if (err)
		return err;
	return sender_read(helper, address, buf, len);
}

/* As cart_read_fn, under a plain sum. */
static int read_block(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len)
{
	const bool is_first = !helper->work_area->held && !helper->checker.ahead_len;
	int err;

	if (helper->plan.by_sender && sender_takes(helper, address, *len)) {
		if (!is_first)
			return read_by_sender(helper, address, buf, len);
		*len = MIN(*len, MIN_CHECKED);
	}

	err = helper->transport->read(helper->cart, address, buf, len, 0);
	if (!err)
		sender_note_firmware_read(&helper->sender, *len);
	return err;
}

/* How many bytes from @address on are in the reader's buffer already. */
static uint32_t read_ahead_of(const struct checker *checker, uint32_t address)
{
	const uint32_t offset = address - checker->ahead_from;

	if (offset >= checker->ahead_len)
		return 0;
	return checker->ahead_len - offset;
}

/* The reader goes on behind the @len bytes at @address, which were read ahead. */
static void drop_ahead(struct checker *checker, uint32_t address, uint32_t len)
{
	checker->ahead_len = read_ahead_of(checker, address) - len;
	checker->ahead_from = address + len;
}

static int read_ahead(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t len)
{
	struct checker *checker = &helper->checker;
	const uint32_t ahead = read_ahead_of(checker, address);
	uint32_t part = len - ahead;
	int err;

	err = read_block(helper, address + ahead, buf + ahead, &part);
	if (err)
		return err;

	checker->ahead_from = address;
	checker->ahead_len = ahead + part;
	choice_note_read(helper, buf + ahead, part);
	return CART_AGAIN;
}

/* Interrupts change a few words even while the console is frozen, so a front part may do. */
static int confirm_front(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len,
			 bool *confirmed)
{
	int err;

	for (;;) {
		*len -= *len % 4;
		err = checker_confirm(helper, address, buf, *len, confirmed);
		if (err || *confirmed || *len < 2 * MIN_CHECKED)
			return err;
		*len /= 2;
	}
}

int helper_read_confirmed(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len,
			  bool *confirmed)
{
	struct checker *checker = &helper->checker;
	const uint32_t ahead = read_ahead_of(checker, address);
	uint32_t size = MIN(*len, MAX_CHECKED);
	int err;

	*confirmed = false;
	if (helper->cart->motion != CART_FROZEN)
		return 0;
	if (work_area_find(helper, address, &size)) {
		if (ahead)
			drop_ahead(checker, address, MIN(size, ahead));
		return 0;
	}

	/* One reader at a time is ahead, or two would keep making each other begin again. */
	if (!ahead && (!choice_is_checker(helper) || checker->ahead_len || size < MIN_CHECKED))
		return 0;
	if (address % 4) {
		*len = 4 - address % 4;
		return 0;
	}
	if (ahead < size && choice_is_checker(helper))
		return read_ahead(helper, address, buf, size);

	size = MIN(size, ahead);
	if (size >= MIN_CHECKED) {
		err = borrow(helper, CHECKER_SIZE);
		if (err)
			return err;

		err = confirm_front(helper, address, buf, &size, confirmed);
		if (err)
			return err;
	}

	*len = size;
	drop_ahead(checker, address, size);
	return 0;
}
