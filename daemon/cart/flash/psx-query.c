// SPDX-License-Identifier: GPL-2.0-or-later
/* Putting a query to console/routine/flash.c, and reading the flash by such queries. */
#include "daemon/base/util.h"
#include "daemon/cart/flash/psx.h"
#include "daemon/cart/helper/helper.h"
#include "daemon/cart/psx/psx.h"

#include <endian.h>
#include <string.h>
#include <zlib.h>

#define SUM_SIZE (FLASH_SUM_CELLS * FLASH_CELL_SIZE)

_Static_assert(FLASH_WINDOW_SIZE == FLASH_BANK_SIZE && FLASH_WINDOWS == FLASH_MAX_BANKS,
	       "a bank is what one window shows");

struct flash_window flash_window_for_console(const struct flash_window *window, uint32_t offset)
{
	return (struct flash_window){ htole32(window->address + offset),
				      htole32(window->latch_port), htole32(window->latch) };
}

int flash_query_by_helper(struct cart *cart, struct flash_query *query, uint32_t answer_len)
{
	const struct flash_query question = *query;
	const struct routine_call call = { psx_flash_image, psx_flash_size,
					   &question,	    FLASH_QUESTION_SIZE,
					   query,	    FLASH_QUESTION_SIZE + answer_len };
	int ret;

	do {
		if (cart_is_cancelled(cart))
			return XPLORER_ERR_CANCELLED;
		ret = helper_call(cart->helper, &call);
	} while (ret == CART_AGAIN);

	/* No other method can stand in for a helper that does not start. */
	if (ret == XPLORER_ERR_UNSUPPORTED && !cart->helper->transport->install)
		return fail(&cart->fault, ret, DOCTOR_HINT, "%s", cart->fault.what);
	return ret;
}

static int ask(struct cart *cart, enum flash_action action, struct flash_query *query)
{
	static const uint32_t answer_lens[] = {
		[FLASH_PROBE] = sizeof(query->answer.samples),
		[FLASH_PROBE_AT_555] = sizeof(query->answer.samples),
		[FLASH_COUNT_RAM] = sizeof(query->answer.count),
		[FLASH_READ] = sizeof(query->answer.bytes),
		[FLASH_SUM] = sizeof(query->answer.crcs),
	};
	int err;

	query->action = htole32(action);
	err = cart->ops->flash->psx->query(cart, query, answer_lens[action]);
	if (err || query->action == FLASH_ANSWERED)
		return err;
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "the console has not looked at its flash as it was told to");
}

int flash_ask(struct cart *cart, enum flash_action action,
	      const struct flash_window *const windows[FLASH_WINDOWS], struct flash_query *query)
{
	for (unsigned int i = 0; i < FLASH_WINDOWS; i++)
		query->windows[i] = flash_window_for_console(windows[i], 0);
	return ask(cart, action, query);
}

static int ask_at(struct cart *cart, enum flash_action action, uint32_t offset,
		  struct flash_query *query)
{
	const struct flash_window *bank = &flash_board_of(cart)->banks[offset / FLASH_BANK_SIZE];

	memset(query->windows, 0, sizeof(query->windows));
	query->windows[0] = flash_window_for_console(bank, offset % FLASH_BANK_SIZE);
	return ask(cart, action, query);
}

static int read_cell(struct cart *cart, uint32_t offset, uint8_t *buf)
{
	struct flash_query query;
	const int err = ask_at(cart, FLASH_READ, offset, &query);

	if (!err)
		memcpy(buf, query.answer.bytes, FLASH_CELL_SIZE);
	return err;
}

int flash_repeats(struct cart *cart, uint32_t len, bool *repeats)
{
	struct flash_query first, second;
	int err;

	*repeats = true;
	for (uint32_t at = 0; *repeats && at < len; at += SUM_SIZE) {
		err = ask_at(cart, FLASH_SUM, at, &first);
		if (err)
			return err;

		err = ask_at(cart, FLASH_SUM, len + at, &second);
		if (err)
			return err;

		*repeats =
			!memcmp(first.answer.crcs, second.answer.crcs, sizeof(first.answer.crcs));
	}
	return 0;
}

int psx_flash_read(struct cart *cart, uint32_t offset, uint8_t *buf, uint32_t *len, bool changed)
{
	const uint32_t skipped = offset % SUM_SIZE;
	struct flash_query sums;
	int err;

	if (offset + *len > flash_board_of(cart)->bank_count * FLASH_BANK_SIZE)
		return flash_refuse_range(cart, offset, *len);
	if (!changed) {
		*len = FLASH_CELL_SIZE;
		return read_cell(cart, offset, buf);
	}

	*len = MIN(*len, SUM_SIZE - skipped);
	err = ask_at(cart, FLASH_SUM, offset - skipped, &sums);
	for (uint32_t at = 0; !err && at < *len; at += FLASH_CELL_SIZE)
		if (le32toh(sums.answer.crcs[(skipped + at) / FLASH_CELL_SIZE]) !=
		    crc32(0, buf + at, FLASH_CELL_SIZE))
			err = read_cell(cart, offset + at, buf + at);
	return err;
}
