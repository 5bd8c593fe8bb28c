// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's half of console/routine/card.c. */
#include "daemon/cart/helper/routines.h"

#include "console/routine/card.h"
#include "daemon/base/util.h"
#include "daemon/cart/psx/psx.h"

#include <endian.h>
#include <string.h>

/* A card is deaf while it stores a sector. The BIOS gives it two frames, and this is twice that. */
#define TRIES	 16
#define PAUSE_MS 5

#define HEAD_SIZE offsetof(struct card_call, data)

static struct routine_call routine(void)
{
	return (struct routine_call){ .image = psx_card_image, .image_size = psx_card_size };
}

static int prepare(struct card *card)
{
	const struct routine_call call = routine();

	return helper_load_routine(card->cart->helper, &call);
}

static int call_once(struct card *card, const struct card_call *in, struct card_call *out)
{
	struct routine_call call = routine();
	int ret;

	call.in = in;
	call.out = out;
	if (in->writes) {
		call.in_len = sizeof(*in);
		call.out_len = HEAD_SIZE;
	} else {
		call.in_len = HEAD_SIZE;
		call.out_len = sizeof(*out);
	}

	do
		ret = helper_call(card->cart->helper, &call);
	while (ret == CART_AGAIN);
	return ret;
}

static int explain(struct card *card, const struct card_call *call)
{
	static const char *const verbs[] = { [false] = "read", [true] = "written" };
	struct fault *fault = &card->cart->fault;

	if (call->outcome == CARD_ABSENT || (call->outcome == CARD_FOREIGN && card->seen))
		return card_missing(card);
	if (call->outcome == CARD_FOREIGN)
		return fail(fault, XPLORER_ERR_NO_CARD, "A PS2 card does not work.",
			    "what is in slot %u is no PlayStation memory card", card->slot);
	if (call->outcome == CARD_PORT_IN_USE)
		return fail(fault, XPLORER_ERR_CARD_FAILED,
			    "Try again when it has finished loading or saving.",
			    "the game is using the memory cards' port");
	return fail(fault, XPLORER_ERR_CARD_FAILED,
		    "Clean the card's contacts. If that does not help, it is worn.",
		    "sector %u of the card in slot %u cannot be %s", le16toh(call->sector),
		    card->slot, verbs[call->writes != 0]);
}

static int transact(struct card *card, const struct card_call *in, struct card_call *out)
{
	unsigned int tries;
	int err = call_once(card, in, out);

	for (tries = 1; !err && out->outcome != CARD_DONE; tries++) {
		if (tries == TRIES || out->outcome == CARD_BAD_SECTOR)
			return explain(card, out);
		err = cart_pause(card->cart, PAUSE_MS);
		if (!err)
			err = call_once(card, in, out);
	}
	if (err)
		return err;

	if (card->written && out->flag & CARD_FLAG_FRESH)
		return card_swapped(card);
	card->seen = true;
	card->written = in->writes || !(out->flag & CARD_FLAG_FRESH);
	return 0;
}

/* The card's checksum covers the way to the console, and a CRC the rest. */
static int get(struct card *card, uint32_t sector, uint8_t *data)
{
	const struct card_call in = { card->slot - 1, .sector = htole16(sector) };
	struct card_call out;
	const int err = transact(card, &in, &out);

	if (!err)
		memcpy(data, out.data, SECTOR_SIZE);
	return err;
}

static int put(struct card *card, uint32_t sector, const uint8_t *data)
{
	struct card_call in = { card->slot - 1, .writes = true, .sector = htole16(sector) }, out;

	memcpy(in.data, data, SECTOR_SIZE);
	return transact(card, &in, &out);
}

const struct sector_ops helper_sector_ops = { .prepare = prepare, .get = get, .put = put };
