// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The firmware's own ways to write its flash: 55h, and 4.x's C7h, which has no checksum. Each gets
 * one try. Whatever cuts one short leaves RESYNC_BURN, and so no further byte reaches the cart.
 */
#include "daemon/cart/flash/flash.h"
#include "daemon/cart/xplorer/firmware/stock/stock.h"

#include <endian.h>
#include <string.h>

/* 55h is told where in RAM the image can wait. This is the maker's choice, clear of every menu. */
#define BUFFER 0x80080000

/* C7h is told where in the flash the cheat database is, and gets whole units of it. */
#define C7_UNIT 256
#define C7_MASK 0xd3

/* In short time-outs. The slowest chip takes 41 s by its data sheet. */
#define MAX_WAITS (120 * 1000 / CART_SHORT_TIMEOUT_MS)

#define WRITE_AGAIN \
	"Do not reset the console. Write the image or the backup without --method stock."

enum phase {
	PHASE_SEND,
	PHASE_ECHO,    /* the firmware may burn before this byte, */
	PHASE_VERDICT, /* or before these two, */
	PHASE_RETURN,  /* or after them */
	PHASES
};

/* Finds the offset from which the image is sent. The maker uses C7h for the database alone. */
static int find_start(struct cart *cart, const struct flash_write *write, uint32_t *start)
{
	const uint8_t *old = write->images + write->len;

	*start = 0;
	if (!write->reboots)
		return 0;
	if (banner_find_database(old, write->len, start) && (write->len - *start) % C7_UNIT == 0 &&
	    !memcmp(write->images, old, *start))
		return 0;
	return fail(
		&cart->fault, XPLORER_ERR_UNSUPPORTED, "Nothing was changed. Leave out --burn c7.",
		"C7h writes only the cheat database, and this image differs from the flash elsewhere");
}

static enum opcode opcode_for(const struct flash_write *write)
{
	if (write->reboots)
		return OP_BURN_AND_REBOOT;
	return OP_WRITE_AND_BURN;
}

int stock_check_burn(struct cart *cart, const struct flash_write *write)
{
	const enum opcode opcode = opcode_for(write);
	struct link *link = to_link(cart);
	uint32_t start;
	int err;

	err = link_restore_ram(link);
	if (!err)
		err = stock_find_dialect(link);
	if (err)
		return err;

	if (command_find(opcode, link->dialects, link->place))
		return find_start(cart, write, &start);
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED,
		    "Nothing was changed. Leave out --method stock.",
		    "firmware %s has no command %02Xh in %s", firmware_name(link), opcode,
		    stock_place_name(link));
}

static int cut_off(struct link *link, int err)
{
	if (err != XPLORER_ERR_TIMEOUT)
		return err;
	return fail(&link->cart.fault, err,
		    "It may be writing its flash: wait two minutes, and then reset it.",
		    "the console stopped answering during the firmware's burn command");
}

static int send(struct link *link, void *bytes, uint32_t len)
{
	return link_run_one(link, cycle_on(XPLORER_CYCLE_TX, bytes, len, BODY_US));
}

static int receive(struct link *link, void *bytes, uint32_t len)
{
	return link_run_one(link, cycle_on(XPLORER_CYCLE_RX, bytes, len, BODY_US));
}

static int send_command(struct link *link, const struct flash_write *write)
{
	uint8_t bytes[CHUNK_SIZE] = { COMMAND_PREFIX, opcode_for(write) };
	uint32_t range[2], start, at, len, sum = 0;
	int err = find_start(&link->cart, write, &start);

	if (err)
		return err;

	if (write->reboots)
		range[0] = htobe32(FLASH_ADDRESS + start);
	else
		range[0] = htobe32(BUFFER);
	range[1] = htobe32(write->len - start);
	memcpy(bytes + 2, range, sizeof(range));
	link_lose_contact(link);
	link_set_resync_state(link, RESYNC_BURN);
	err = send(link, bytes, 2 + sizeof(range));

	for (at = start; !err && at < write->len; at += len) {
		len = MIN(write->len - at, sizeof(bytes));
		for (uint32_t i = 0; i < len; i++) {
			bytes[i] = write->images[at + i];
			if (write->reboots)
				bytes[i] ^= C7_MASK;
			sum += bytes[i];
		}
		err = send(link, bytes, len);
	}
	if (err || write->reboots)
		return err;

	bytes[0] = sum >> 8;
	bytes[1] = sum;
	err = send(link, bytes, 1);
	if (err)
		return err;

	err = receive(link, bytes, 1);
	if (err)
		return err;
	return send(link, bytes + 1, 1);
}

/* Returns CART_AGAIN while the firmware is silent. */
static int await_bytes(struct link *link, uint8_t *bytes, uint32_t len)
{
	const int err =
		link_run_one(link, cycle_wait(PINS_TALK, PINS_TALK, CART_SHORT_TIMEOUT_MS * 1000));

	if (err == XPLORER_ERR_TIMEOUT)
		return CART_AGAIN;
	if (err)
		return err;
	return cut_off(link, receive(link, bytes, len));
}

/* psx-spx has "OF" for success, and xpp "OK". */
static int check_reply(struct link *link, const uint8_t verdict[2])
{
	link_set_resync_state(link, RESYNC_UNKNOWN);
	if (!memcmp(verdict, "OF", 2) || !memcmp(verdict, "OK", 2))
		return 0;
	if (!memcmp(verdict, "CF", 2))
		return fail(&link->cart.fault, XPLORER_ERR_DAMAGED,
			    "Nothing was changed. " DOCTOR_HINT,
			    "the image failed the firmware's checksum");
	return fail(&link->cart.fault, XPLORER_ERR_FLASH_FAILED, WRITE_AGAIN,
		    "the firmware could not write its flash: it answers %02Xh %02Xh", verdict[0],
		    verdict[1]);
}

static int take_step(struct link *link, const struct flash_write *write, enum phase phase)
{
	uint8_t reply[2];
	int err;

	switch (phase) {
	case PHASE_SEND:
		err = link_identify(link);
		if (!err)
			err = stock_check_burn(&link->cart, write);
		if (err)
			return err;
		return cut_off(link, send_command(link, write));
	case PHASE_ECHO:
		if (write->reboots)
			return 0;
		return await_bytes(link, reply, 1);
	case PHASE_VERDICT:
		if (write->reboots) {
			link_set_resync_state(link, RESYNC_UNKNOWN);
			return 0;
		}
		err = await_bytes(link, reply, 2);
		if (err)
			return err;
		return check_reply(link, reply);
	default:
		err = link_identify(link);
		if (err == XPLORER_ERR_NO_CONSOLE)
			return CART_AGAIN;
		return err;
	}
}

/* *@done has the phase, and above it the number of waits. */
int stock_burn(struct cart *cart, const struct flash_write *write, uint32_t *done)
{
	const enum phase phase = *done % PHASES;
	const int ret = take_step(to_link(cart), write, phase);

	if (ret == CART_AGAIN)
		*done += PHASES;
	else if (ret || phase == PHASE_RETURN)
		return ret;
	else
		*done += 1;

	if (*done / PHASES < MAX_WAITS)
		return CART_AGAIN;
	return fail(
		&cart->fault, XPLORER_ERR_TIMEOUT,
		"If the new firmware is not the maker's, that is as it should be: see if it runs.",
		"the console has not answered since the firmware's burn command");
}
