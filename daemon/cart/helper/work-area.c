// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Borrowing the helper's RAM and giving it back, by the firmware's own commands.
 *
 * The first bytes to be borrowed, and the last to go back, hold a mark. A console without the mark
 * has been reset: it gets nothing back, and nothing is called there.
 */
#include "daemon/cart/common/journal.h"
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/psx/psx.h"

#include <string.h>

/* Reading this much twice is a turn. */
#define STEP_SIZE 1920

#define TRIES 16

static const uint8_t mark[HELPER_MARK_SIZE] = "xplorer\x9c";

static int read_plainly(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t len)
{
	return cart_read_by(helper->cart, helper->carrier->read, address, buf, len);
}

int loan_write_plainly(struct helper *helper, uint32_t address, const uint8_t *bytes, uint32_t len)
{
	return cart_write_by(helper->cart, helper->carrier->write, address, bytes, len);
}

/* The firmware's sum proves such bytes: no damage to zeros can keep it at zero. */
static bool is_clear(const uint8_t *bytes, uint32_t len)
{
	return !bytes[0] && !memcmp(bytes, bytes + 1, len - 1);
}

static int never_the_same(struct helper *helper, uint32_t address, uint32_t len)
{
	return fail(&helper->cart->fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "the helper's %u bytes at %08Xh read differently each time", len, address);
}

static int read_surely(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t len)
{
	uint8_t before[STEP_SIZE];
	int tries, err;

	for (tries = 0; tries < TRIES; tries++) {
		err = read_plainly(helper, address, buf, len);
		if (err || is_clear(buf, len) || (tries && !memcmp(buf, before, len)))
			return err;
		memcpy(before, buf, len);
	}
	return never_the_same(helper, address, len);
}

/* At most STEP_SIZE bytes. */
int loan_write_surely(struct helper *helper, uint32_t address, const uint8_t *bytes, uint32_t len)
{
	uint8_t seen[STEP_SIZE];
	int tries, err;

	for (tries = 0; tries < TRIES; tries++) {
		err = loan_write_plainly(helper, address, bytes, len);
		if (err || is_clear(bytes, len))
			return err;
		err = read_plainly(helper, address, seen, len);
		if (err || !memcmp(seen, bytes, len))
			return err;
	}
	return never_the_same(helper, address, len);
}

void helper_forget(struct helper *helper)
{
	journal_note(&helper->loan->held, 0);
	helper->loaded = false;
	helper->listening = false;
	helper->owner = false;
}

/* Ends a loan that a reset has made void. */
int loan_check(struct helper *helper)
{
	uint8_t seen[sizeof(mark)];
	int tries, err;

	if (!helper->loan->held || helper->loan->marking)
		return 0;

	for (tries = 0; tries < 3; tries++) {
		err = read_plainly(helper, HELPER_AREA, seen, sizeof(seen));
		if (err || !memcmp(seen, mark, sizeof(mark)))
			return err;
	}
	helper_forget(helper);
	helper->cart->resets++;
	return 0;
}

static int put_mark(struct helper *helper)
{
	struct loan *loan = helper->loan;
	int err = loan->held ? 0 : read_surely(helper, HELPER_AREA, loan->bytes, sizeof(mark));

	if (err)
		return err;

	journal_note(&loan->marking, true);
	journal_note(&loan->held, sizeof(mark));
	err = loan_write_surely(helper, HELPER_AREA, mark, sizeof(mark));
	journal_note(&loan->marking, err != 0);
	return err;
}

/* Borrows some more: CART_AGAIN, or 0 if the loan reaches the address @end. */
int loan_extend(struct helper *helper, uint32_t end)
{
	const uint32_t size = end - HELPER_AREA;
	struct loan *loan = helper->loan;
	uint32_t len;
	int err = loan_check(helper);

	if (helper->carrier->install)
		return err;
	if (!err && (!loan->held || loan->marking))
		err = put_mark(helper);
	if (err || loan->held >= size)
		return err;

	len = MIN(size - loan->held, STEP_SIZE);
	err = read_surely(helper, HELPER_AREA + loan->held, loan->bytes + loan->held, len);
	if (err)
		return err;

	journal_note(&loan->held, loan->held + len);
	return CART_AGAIN;
}

int helper_give_back(struct helper *helper)
{
	struct loan *loan = helper->loan;
	uint32_t from;
	int err = loan_check(helper);

	if (err || !loan->held)
		return err;

	helper->loaded = false;
	if (loan->held > sizeof(mark)) {
		from = MAX(loan->held, sizeof(mark) + STEP_SIZE) - STEP_SIZE;
		err = loan_write_surely(helper, HELPER_AREA + from, loan->bytes + from,
					loan->held - from);
		if (err)
			return err;
		journal_note(&loan->held, from);
		if (from > sizeof(mark))
			return CART_AGAIN;
	}

	journal_note(&loan->marking, true);
	err = loan_write_surely(helper, HELPER_AREA, loan->bytes, sizeof(mark));
	if (!err)
		helper_forget(helper);
	return err;
}

/*
 * Returns where the true bytes of @address are kept, or NULL if it is not borrowed. Cuts *@len
 * short where that changes.
 */
uint8_t *loan_find(struct helper *helper, uint32_t address, uint32_t *len)
{
	const uint32_t offset = psx_ram_offset(address - HELPER_AREA);
	struct loan *loan = helper->loan;

	if (!loan->held || !psx_is_ram(address))
		return NULL;

	*len = MIN(*len, (offset < loan->held ? loan->held : PSX_RAM_SIZE) - offset);
	return offset < loan->held ? loan->bytes + offset : NULL;
}
