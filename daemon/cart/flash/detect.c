// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding the chips, their mirrors and the SRAM, from what the banks show in and out of ID mode. */
#include "daemon/base/util.h"
#include "daemon/cart/flash/flash.h"

#include <endian.h>
#include <string.h>

#define ID_SIZE 2

#define READ_ONLY_HINT "Nothing was changed. `xplorer flash backup` still reads it."

/* What a probe watches. */
enum view {
	PROBED,
	NEXT_BANK,
	SECOND_BANK,
	SRAM
};

static bool same(const uint8_t *a, const uint8_t *b)
{
	return !memcmp(a, b, FLASH_SAMPLE_SIZE);
}

/* Where nothing drives the bus, even this is chance. */
static bool is_steady(const struct flash_samples *view)
{
	return same(view->before, view->after);
}

static bool has_answered(const struct flash_samples *view)
{
	return !same(view->before, view->during);
}

static int probe(struct cart *cart, unsigned int bank, struct flash_query *query)
{
	const struct flash_board *board = cart->ops->flash->board;
	const struct flash_window *const windows[] = {
		[PROBED] = &board->banks[bank],
		[NEXT_BANK] = &board->banks[(bank + 1) % board->bank_count],
		[SECOND_BANK] = &board->banks[board->second_bank],
		[SRAM] = board->sram[0].address ? board->sram : &board->banks[board->second_bank],
	};

	return flash_ask(cart, FLASH_PROBE, windows, query);
}

/* A maker's code has odd parity, which a bus that floats or echoes our commands has not. */
static struct flash_socket identify(const struct flash_samples *view, uint32_t room)
{
	struct flash_socket socket = { .id = view->during[0] << 8 | view->during[1] };

	socket.chip = flash_chip_find(socket.id);
	socket.has_id = socket.chip || (has_answered(view) && __builtin_parity(view->during[0]));
	socket.size = socket.chip ? MIN(socket.chip->size, room) : room;
	return socket;
}

/* The test for SRAM writes, so it is made only where the flash is seen to have made way. */
static bool sram_has_a_window(const struct flash_samples *views)
{
	return !same(views[SRAM].before, views[SECOND_BANK].before) ||
	       !same(views[SRAM].during, views[SECOND_BANK].during);
}

static int find_sram(struct cart *cart, struct flash_layout *layout)
{
	const struct flash_window *sram = cart->ops->flash->board->sram;
	const struct flash_window *const windows[] = { sram, sram + 1, sram + 2, sram + 3 };
	struct flash_query query;
	const int err = flash_ask(cart, FLASH_COUNT_RAM, windows, &query);

	layout->sram_size = err ? 0 : le32toh(query.answer.count) * FLASH_WINDOW_SIZE;
	return err;
}

/* An unknown chip is as large as what it shows before that repeats. */
static int fold_mirrors(struct cart *cart, struct flash_layout *layout)
{
	uint32_t *size = &layout->sockets[0].size;
	bool repeats;
	int err;

	while (*size > FLASH_BANK_SIZE) {
		err = flash_repeats(cart, *size / 2, &repeats);
		if (err || !repeats)
			return err;

		*size /= 2;
		layout->mirrored = true;
	}
	return 0;
}

int flash_detect(struct cart *cart, struct flash_layout *layout)
{
	const struct flash_board *board = cart->ops->flash->board;
	const uint32_t room = board->bank_count * FLASH_BANK_SIZE;
	const uint32_t border = board->second_bank * FLASH_BANK_SIZE;
	struct flash_socket *first = layout->sockets, second;
	struct flash_query query;
	const struct flash_samples *views = query.answer.samples;
	bool sram, follows;
	int err = probe(cart, 0, &query);

	if (err)
		return err;

	*layout = (struct flash_layout){ { identify(&views[PROBED], room) }, .count = 1 };
	sram = sram_has_a_window(views);
	follows = has_answered(&views[SECOND_BANK]) &&
		  same(views[SECOND_BANK].during, views[PROBED].during);

	/* psx-spx's test of the board: a chip that reaches the next bank gives its ID there too. */
	layout->mismapped = !is_steady(&views[PROBED]) ||
			    (first->chip && board->second_bank > 1 &&
			     memcmp(views[NEXT_BANK].during, views[PROBED].during, ID_SIZE) != 0);

	if (!follows && (first->size == border || (!first->chip && first->has_id))) {
		err = probe(cart, board->second_bank, &query);
		if (err)
			return err;

		sram |= sram_has_a_window(views);
		second = identify(&views[PROBED], room - border);
		if (second.has_id && is_steady(&views[PROBED]))
			layout->sockets[layout->count++] = second;
	}
	if (layout->count > 1 || (!first->chip && !is_steady(&views[SECOND_BANK])))
		first->size = border;

	layout->mirrored = follows && first->size < room;
	if (!first->chip && layout->count == 1)
		err = fold_mirrors(cart, layout);
	layout->size = first->size + layout->sockets[1].size;

	/* Bytes that float differ too, and prove nothing. */
	if (err || !sram || !board->sram[0].address || layout->mismapped)
		return err;
	return find_sram(cart, layout);
}

static int check_socket(const struct flash_socket *socket, const char *which, struct fault *fault)
{
	if (!socket->has_id)
		return fail(fault, XPLORER_ERR_UNSUPPORTED, READ_ONLY_HINT,
			    "the %s gives no ID: it is a ROM, or needs 12 V as the CAT28F010 does",
			    which);
	if (!socket->chip)
		return fail(fault, XPLORER_ERR_UNSUPPORTED, READ_ONLY_HINT,
			    "the %s is unknown, and a guess could ruin it: its ID is %02Xh %02Xh",
			    which, socket->id >> 8, socket->id & 0xff);
	if (socket->chip->family == FLASH_FAMILY_12V)
		return fail(fault, XPLORER_ERR_UNSUPPORTED, READ_ONLY_HINT,
			    "the %s is a %s, which needs 12 V that the console does not have",
			    which, socket->chip->name);
	return 0;
}

int flash_check_writable(const struct flash_layout *layout, struct fault *fault)
{
	int err = check_socket(&layout->sockets[0], "flash chip", fault);

	if (!err && layout->count > 1)
		err = check_socket(&layout->sockets[1], "second flash chip", fault);
	if (!err && layout->mismapped)
		err = fail(
			fault, XPLORER_ERR_UNSUPPORTED, READ_ONLY_HINT,
			"the flash is not mapped as it should be on this board, or reads unsteadily");
	return err;
}
