// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Borrowing the helper's RAM and giving it back, from the bottom up and from the top down. The
 * checker's RAM goes by the firmware's commands with a second look. The checker then confirms what
 * those commands move of the helper's RAM, and the helper itself moves the RAM of the routines.
 *
 * The first bytes to be borrowed, and the last to go back, hold a mark. A console without the mark
 * has been reset: it gets nothing back, and nothing is called there.
 */
#include "daemon/cart/common/journal.h"
#include "daemon/cart/common/reread.h"
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/psx/psx.h"
#include "formats/bytes.h"

#include <string.h>

/* Moving this much is a turn: once for the checker, or twice for a second look. */
#define MAX_STEP       (RESIDENT_STUB_BASE - HELPER_AREA)
#define UNCHECKED_STEP (MAX_STEP / 2)

#define TRIES 16

/* One wrong read of the mark may be damage on the cable, and not a reset. */
#define MARK_READS 3

static const uint8_t mark[HELPER_MARK_SIZE] = "xplorer\x9c";

/* A range of the console's RAM, as the context of a struct reread. */
struct range {
	struct helper *helper;
	uint32_t address;
	const uint8_t *bytes; /* to be written */
};

static int read_range(void *context, uint8_t *buf, size_t len)
{
	const struct range *range = context;
	struct helper *helper = range->helper;

	return cart_read_by(helper->cart, helper->transport->read, range->address, buf, len);
}

int work_area_write(struct helper *helper, uint32_t address, const uint8_t *bytes, uint32_t len)
{
	struct cart *cart = helper->cart;
	const uint32_t retries = cart->retries;
	const int err = cart_write_by(cart, helper->transport->write, address, bytes, len);

	if (cart->retries != retries)
		cart->line.damaged_writes++;
	return err;
}

/* The firmware's sum proves such bytes: no damage to zeros can keep it at zero. */
static bool is_clear(const uint8_t *bytes, size_t len)
{
	return bytes_are_all(bytes, len, 0);
}

static int never_the_same(struct helper *helper, uint32_t address, uint32_t len)
{
	return fail(&helper->cart->fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "the helper's %u bytes at %08Xh read differently each time", len, address);
}

/* At most MAX_STEP bytes. */
static int read_verified(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t len)
{
	struct range range = { helper, .address = address };
	uint8_t scratch[MAX_STEP];
	const struct reread reread = {
		read_range, &range, scratch, len, .max_reads = TRIES - 1, .is_proven = is_clear
	};
	bool agreed;
	int err;

	err = read_range(&range, buf, len);
	if (err || is_clear(buf, len))
		return err;

	err = checker_confirm(helper, address, buf, len, &agreed);
	if (err || agreed)
		return err;

	err = reread_until_agreed(&reread, buf, &agreed);
	if (err || agreed)
		return err;
	return never_the_same(helper, address, len);
}

static int write_and_read_back(void *context, uint8_t *buf, size_t len)
{
	const struct range *range = context;
	int err;

	err = work_area_write(range->helper, range->address, range->bytes, len);
	if (err)
		return err;

	err = read_range(context, buf, len);
	if (!err && memcmp(buf, range->bytes, len) != 0)
		range->helper->cart->line.damaged_writes++;
	return err;
}

/* At most MAX_STEP bytes. */
int work_area_write_verified(struct helper *helper, uint32_t address, const uint8_t *bytes,
			     uint32_t len)
{
	struct range range = { helper, address, bytes };
	uint8_t scratch[MAX_STEP];
	const struct reread reread = { write_and_read_back, &range, scratch, len,
				       .max_reads = TRIES };
	bool equal;
	int err;

	if (is_clear(bytes, len))
		return work_area_write(helper, address, bytes, len);

	err = reread_until_equal(&reread, bytes, &equal);
	if (err || equal)
		return err;
	return never_the_same(helper, address, len);
}

void helper_forget(struct helper *helper)
{
	journal_note(&helper->work_area->held, 0);
	helper->loaded = false;
	helper->listening = false;
	helper->owns_console = false;
	helper->reload.noting = false;
	helper->checker = (struct checker){ .loaded = 0 };
	helper->plan.by_checker = false;
	helper->plan.by_receiver = false;
}

/* A mark that is half written may be anything but the zeros which a reset leaves. */
static int look_for_reset(struct helper *helper, bool *was_reset)
{
	static const uint8_t zeros[sizeof(mark)];
	const struct work_area *work_area = helper->work_area;
	struct range range = { helper, .address = HELPER_AREA };
	uint8_t scratch[sizeof(mark)];
	const struct reread reread = { read_range, &range, scratch, sizeof(mark),
				       .max_reads = MARK_READS };
	bool marked;
	int err;

	*was_reset = false;
	if (work_area->marking && is_clear(work_area->bytes, sizeof(mark)))
		return 0;
	if (work_area->marking)
		return reread_until_equal(&reread, zeros, was_reset);

	err = reread_until_equal(&reread, mark, &marked);
	if (err)
		return err;

	*was_reset = !marked;
	return 0;
}

/* Forgets the work area if the console was reset since it was borrowed. */
int work_area_check(struct helper *helper)
{
	bool was_reset;
	int err;

	if (!helper->work_area->held)
		return 0;

	err = look_for_reset(helper, &was_reset);
	if (err || !was_reset)
		return err;

	helper_forget(helper);
	helper->cart->resets++;
	return 0;
}

static int put_mark(struct helper *helper)
{
	struct work_area *work_area = helper->work_area;
	int err;

	if (!work_area->held) {
		err = read_verified(helper, HELPER_AREA, work_area->bytes, sizeof(mark));
		if (err)
			return err;
	}

	journal_note(&work_area->marking, true);
	journal_note(&work_area->held, sizeof(mark));
	err = work_area_write_verified(helper, HELPER_AREA, mark, sizeof(mark));
	journal_note(&work_area->marking, err != 0);
	return err;
}

static uint32_t step_size(const struct helper *helper)
{
	if (checker_is_usable(helper))
		return MAX_STEP;
	return UNCHECKED_STEP;
}

static uint32_t image_end(const struct helper *helper)
{
	return HELPER_BASE + *helper->transport->image_size;
}

/* Reads the next of the bytes before the address @end into the copy, and tells how many. */
static int save_next(struct helper *helper, uint32_t end, uint32_t *len)
{
	struct work_area *work_area = helper->work_area;
	const uint32_t from = HELPER_AREA + work_area->held;
	uint8_t *copy = work_area->bytes + work_area->held;

	*len = end - from;
	if (helper->loaded)
		return fetch_all(helper, from, copy, *len);

	*len = MIN(*len, step_size(helper));
	if (from < CHECKER_END && end >= CHECKER_END + MIN_CHECKED)
		*len = CHECKER_END - from;
	return read_verified(helper, from, copy, *len);
}

/* Borrows some more: CART_AGAIN, or 0 if the work area reaches the address @end. */
int work_area_extend(struct helper *helper, uint32_t end)
{
	struct work_area *work_area = helper->work_area;
	uint32_t len;
	int err;

	/* A helper that listens shows that there was no reset, and looking would stop it. */
	if (!helper->listening) {
		err = work_area_check(helper);
		if (err)
			return err;
	}
	if (helper->transport->install)
		return 0;

	if (!work_area->held || work_area->marking) {
		err = put_mark(helper);
		if (err)
			return err;
	}
	if (HELPER_AREA + work_area->held >= end)
		return 0;

	err = save_next(helper, end, &len);
	if (err)
		return err;

	journal_note(&work_area->held, work_area->held + len);
	return CART_AGAIN;
}

/* Gives back what lies above the helper. If that fails, the firmware's commands do it. */
static int restore_by_helper(struct helper *helper)
{
	struct work_area *work_area = helper->work_area;
	const uint32_t kept = image_end(helper) - HELPER_AREA;
	int err;

	helper->routine = NULL;
	err = send_all(helper, HELPER_AREA + kept, work_area->bytes + kept, work_area->held - kept);
	if (err)
		helper->loaded = false;
	if (err && err != XPLORER_ERR_DAMAGED)
		return err;

	if (!err)
		journal_note(&work_area->held, kept);
	return CART_AGAIN;
}

/* Gives back all from the offset @from on. */
static int restore_from(struct helper *helper, uint32_t from)
{
	struct work_area *work_area = helper->work_area;
	const uint32_t address = HELPER_AREA + from, len = work_area->held - from;
	const uint8_t *bytes = work_area->bytes + from;
	bool same = false;
	int err;

	if (address >= CHECKER_END && len >= MIN_CHECKED && checker_is_usable(helper) &&
	    !is_clear(bytes, len)) {
		err = work_area_write(helper, address, bytes, len);
		if (err)
			return err;

		err = checker_confirm(helper, address, bytes, len, &same);
		if (err)
			return err;
	}
	if (!same) {
		err = work_area_write_verified(helper, address, bytes, len);
		if (err)
			return err;
	}

	journal_note(&work_area->held, from);
	return 0;
}

int helper_restore_ram(struct helper *helper)
{
	const uint32_t above_checker = CHECKER_END - HELPER_AREA;
	struct work_area *work_area = helper->work_area;
	uint32_t len;
	int err;

	if (helper->loaded && helper->listening &&
	    HELPER_AREA + work_area->held > image_end(helper))
		return restore_by_helper(helper);

	helper->plan.by_checker = false;
	helper->plan.by_receiver = false;
	helper->checker.ahead_len = 0;
	err = work_area_check(helper);
	if (err || !work_area->held)
		return err;

	helper->loaded = false;
	helper->checker.loaded = MIN(helper->checker.loaded, CHECKER_SIZE);
	if (work_area->held >= above_checker + MIN_CHECKED) {
		len = MIN(work_area->held - above_checker, step_size(helper));
		err = restore_from(helper, work_area->held - len);
		if (err)
			return err;
		return CART_AGAIN;
	}

	helper->checker.loaded = 0;
	if (work_area->held > sizeof(mark)) {
		err = restore_from(helper, sizeof(mark));
		if (err)
			return err;
	}

	journal_note(&work_area->marking, true);
	err = work_area_write_verified(helper, HELPER_AREA, work_area->bytes, sizeof(mark));
	if (!err)
		helper_forget(helper);
	return err;
}

/*
 * Returns where the true bytes of @address are kept, or NULL if it is not borrowed. Cuts *@len
 * short where that changes.
 */
uint8_t *work_area_find(struct helper *helper, uint32_t address, uint32_t *len)
{
	const uint32_t offset = (address - HELPER_AREA) % psx_ram_size(helper->cart);
	struct work_area *work_area = helper->work_area;

	if (!work_area->held || !psx_is_ram(address))
		return NULL;

	if (offset >= work_area->held) {
		*len = MIN(*len, psx_ram_size(helper->cart) - offset);
		return NULL;
	}

	*len = MIN(*len, work_area->held - offset);
	return work_area->bytes + offset;
}
