// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/xplorer/firmware/stock/file-dialogue.h"
#include "daemon/cart/psx/psx.h"

#include <endian.h>
#include <stdio.h>
#include <string.h>

/* The BIOS moves a sector in two frames, so a block takes 2.6 s at 50 Hz. */
#define CARD_US 8000000

/* A step cannot be tried again, and beside the card's time a second look costs little. */
static void run(struct dialogue *d, struct xplorer_cycle *cycles, uint32_t count)
{
	for (uint32_t i = 0; i < count; i++)
		if (cycles[i].type != XPLORER_CYCLE_TX)
			cycles[i].flags |= XPLORER_CYCLE_SETTLE;

	d->save->alive(d->save->data);
	if (!d->err)
		d->err = link_run(d->link, cycles, count);
}

void dialogue_move(struct dialogue *d, enum xplorer_cycle_type type, const void *bytes,
		   uint32_t len)
{
	struct xplorer_cycle cycle = cycle_on(type, (void *)bytes, len, CARD_US);

	run(d, &cycle, 1);
}

/* Nothing guards an address on its way, so one that cannot be right is not sent back. */
uint32_t dialogue_take_address(struct dialogue *d)
{
	uint32_t address = 0;

	dialogue_move(d, XPLORER_CYCLE_RX, &address, sizeof(address));
	if (!d->err && psx_physical(be32toh(address)) >= PSX_RAM_SIZE)
		d->err = XPLORER_ERR_DAMAGED;
	return address;
}

/* The inside of a write or of a fast read. */
void dialogue_move_summed(struct dialogue *d, enum xplorer_cycle_type type, uint32_t address,
			  const void *bytes, uint32_t len)
{
	uint32_t range[] = { address, htobe32(len) };
	uint8_t verdict[4] = { 0 };
	struct xplorer_cycle cycles[] = {
		cycle_on(XPLORER_CYCLE_TX, range, sizeof(range), CARD_US),
		cycle_on(type, (void *)bytes, len, BODY_US),
		cycle_on(XPLORER_CYCLE_CHECKSUM, verdict, sizeof(verdict), BODY_US),
	};

	cycles[1].flags = XPLORER_CYCLE_SUMMED;
	run(d, cycles, ARRAY_SIZE(cycles));
	d->damaged |= memcmp(verdict + 2, "OK", 2) != 0;
}

int dialogue_begin(struct dialogue *d, struct link *link, const struct save *save,
		   enum opcode opcode)
{
	*d = (struct dialogue){ .link = link, .save = save };
	return stock_ask(link, opcode, NULL, NULL, NULL);
}

void dialogue_send_name(struct dialogue *d)
{
	char path[sizeof("bu00:") + SAVE_MAX_NAME];
	const int len = snprintf(path, sizeof(path), "bu%u0:%s", d->save->slot - 1, d->save->name);

	dialogue_move_summed(d, XPLORER_CYCLE_TX, dialogue_take_address(d), path, len + 1);
}

/* The firmware may work on after its last word, so the dialogue ends when it listens again. */
int dialogue_end(struct dialogue *d)
{
	const int err = d->err;

	link_lose_contact(d->link);
	if (err == XPLORER_ERR_TIMEOUT || err == XPLORER_ERR_DAMAGED)
		return link_recover(d->link);
	if (err)
		return err;

	link_set_resync_state(d->link, RESYNC_NONE);
	return link_identify_within(d->link, CARD_US / 1000);
}

/* Fragments come behind FFh, EEh, "W" and their length. FFh, EEh, "CA" follows the last. */
uint32_t dialogue_take_fragments(struct dialogue *d, uint8_t *bytes)
{
	uint32_t total = 0, len = 0;
	uint8_t lead[4] = { 0 };

	for (;;) {
		dialogue_move(d, XPLORER_CYCLE_RX, lead, 3);
		if (d->err || memcmp(lead, "\xff\xeeW", 3) != 0)
			break;

		dialogue_move(d, XPLORER_CYCLE_RX, &len, sizeof(len));
		len = be32toh(len);
		if (!len || len > SAVE_MAX_SIZE - total)
			break;
		dialogue_move(d, XPLORER_CYCLE_RX, bytes + total, len);
		total += len;
	}

	if (lead[2] == 'C')
		dialogue_move(d, XPLORER_CYCLE_RX, lead + 3, 1);
	if (!d->err && (lead[2] != 'C' || lead[3] != 'A'))
		d->err = XPLORER_ERR_DAMAGED;
	return total;
}
