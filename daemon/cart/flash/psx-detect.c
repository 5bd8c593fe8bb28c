// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finding the chips, their mirrors and the SRAM, from what the banks show in and out of ID mode.
 *
 * It follows psx-spx. An Xplorer shows the first 256 KB at 1F000000h, and one more bank of 128 KB,
 * or the SRAM, at 1F040000h.
 *
 * - The first chip is put into ID mode. The ID must show at 1F020000h too, or the board is not
 *   mapped as an Xplorer and is not written.
 * - If the ID also shows at 1F040000h, that is a mirror. Otherwise a chip of 256 KB may have a
 *   second beside it, which is asked in the same way.
 * - SRAM is tested only where the flash is seen to make way, and the bytes are put back.
 *
 * A page chip whose protection is off takes any stray byte for data. So a chip gets nothing but
 * whole ID sequences, unless it has ignored one. The W29EE011 and the LE28C1001 know only an older
 * sequence, which is sent second.
 *
 * The SST29SF and VF of 128 and 256 KB have the IDs that psx-spx gives the SST29EE010A and 020A,
 * BFh 22h to 25h. So a chip with such an ID, or with none, is asked again at 555h, where only the
 * SF and VF answer.
 */
#include "daemon/base/util.h"
#include "daemon/cart/flash/psx.h"

#include <endian.h>
#include <string.h>

#define ID_SIZE 2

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

static uint16_t id_of(const struct flash_samples *view)
{
	return view->during[0] << 8 | view->during[1];
}

static int probe(struct cart *cart, enum flash_action action, unsigned int bank,
		 struct flash_query *query)
{
	const struct flash_board *board = flash_board_of(cart);
	const struct flash_window *windows[] = {
		[PROBED] = &board->banks[bank],
		[NEXT_BANK] = &board->banks[(bank + 1) % board->bank_count],
		[SECOND_BANK] = &board->banks[board->second_bank],
		[SRAM] = board->sram,
	};

	if (!board->sram[0].address)
		windows[SRAM] = windows[SECOND_BANK];

	return flash_ask(cart, action, windows, query);
}

/* A maker's code has odd parity, which a bus that floats or echoes our commands has not. */
static bool shows_id(const struct flash_samples *view)
{
	return flash_chip_find(id_of(view)) ||
	       (has_answered(view) && __builtin_parity(view->during[0]));
}

/*
 * An SST29SF answers at 555h, and perhaps at 5555h too. The page chips that have its IDs answer at
 * 5555h alone, and are always protected. No other chip that has answered is asked at 555h, since it
 * could take that for data.
 */
static bool may_be_sst29sf(const struct flash_samples *view)
{
	return flash_chip_find_at_555(id_of(view)) || (!has_answered(view) && is_steady(view));
}

/* Finds the chip at @bank, of which the board reaches @room bytes. @query gets what it showed. */
static int identify(struct cart *cart, unsigned int bank, uint32_t room, struct flash_query *query,
		    struct flash_socket *socket)
{
	const struct flash_samples *view = &query->answer.samples[PROBED];
	const struct flash_chip *chip;
	struct flash_query at_555;
	int err;

	err = probe(cart, FLASH_PROBE, bank, query);
	if (err)
		return err;

	chip = flash_chip_find(id_of(view));
	if (may_be_sst29sf(view)) {
		const struct flash_samples *view_555 = &at_555.answer.samples[PROBED];

		err = probe(cart, FLASH_PROBE_AT_555, bank, &at_555);
		if (err)
			return err;
		if (has_answered(view_555) && flash_chip_find_at_555(id_of(view_555))) {
			chip = flash_chip_find_at_555(id_of(view_555));
			*query = at_555;
		}
	}

	*socket = (struct flash_socket){
		.has_id = shows_id(view), .id = id_of(view), .chip = chip, .size = room
	};
	if (chip)
		socket->size = MIN(chip->size, room);
	return 0;
}

/* The test for SRAM writes, so it is made only where the flash is seen to have made way. */
static bool sram_has_a_window(const struct flash_samples *views)
{
	return !same(views[SRAM].before, views[SECOND_BANK].before) ||
	       !same(views[SRAM].during, views[SECOND_BANK].during);
}

static int find_sram(struct cart *cart, struct flash_layout *layout)
{
	const struct flash_window *sram = flash_board_of(cart)->sram;
	const struct flash_window *const windows[] = { sram, sram + 1, sram + 2, sram + 3 };
	struct flash_query query;
	const int err = flash_ask(cart, FLASH_COUNT_RAM, windows, &query);

	layout->sram_size = 0;
	if (!err)
		layout->sram_size = le32toh(query.answer.count) * FLASH_WINDOW_SIZE;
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

int psx_flash_detect(struct cart *cart, struct flash_layout *layout)
{
	const struct flash_board *board = flash_board_of(cart);
	const uint32_t room = board->bank_count * FLASH_BANK_SIZE;
	const uint32_t border = board->second_bank * FLASH_BANK_SIZE;
	struct flash_socket *first = layout->sockets, second;
	struct flash_query query;
	const struct flash_samples *views = query.answer.samples;
	bool sram, follows;
	int err;

	*layout = (struct flash_layout){ .board = board->name, .count = 1 };
	err = identify(cart, 0, room, &query, first);
	if (err)
		return err;

	sram = sram_has_a_window(views);
	follows = has_answered(&views[SECOND_BANK]) &&
		  same(views[SECOND_BANK].during, views[PROBED].during);

	/* psx-spx's test of the board: a chip that reaches the next bank gives its ID there too. */
	layout->mismapped = !is_steady(&views[PROBED]) ||
			    (first->chip && board->second_bank > 1 &&
			     memcmp(views[NEXT_BANK].during, views[PROBED].during, ID_SIZE) != 0);

	if (!follows && (first->size == border || (!first->chip && first->has_id))) {
		err = identify(cart, board->second_bank, room - border, &query, &second);
		if (err)
			return err;

		sram |= sram_has_a_window(views);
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
