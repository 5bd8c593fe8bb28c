// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Caetla. Its check byte is the low byte of the data's sum.
 *
 * A command is C (reply d), L (reply o) and a number, in the stock Tx and Rx cycles. Words go high
 * byte first. It looks once a frame, and leaves a byte that it does not know on the lines.
 *
 * - 01h: Tx(FFh) Rx(mode, status) asks for the mode, and Tx(mode) Rx(status) chooses one. Both take
 *   control, which stops a game. The menu only ignores the pad, and still takes one command a
 *   frame. Any mode but the main menu counts as a game.
 * - 02h resumes, and 03h resets.
 * - In the menu: 14h is Tx(address, length, data) Rx(check), 15h is Tx(address, length) Rx(data,
 *   check), and 16h is Tx(18 words, hooks), which executes and does not come back.
 * - In a game, in mode 06h: 17h is Rx(4 bytes), then as 15h until a length is 0, then Rx("OK"). 18h
 *   is Tx(address, length, 00h, data), with no check. 14h flushes the instruction cache.
 *
 * Before its menu Caetla looks once for W, which is 57h, the stock prefix. If that stands on the
 * lines, a copy of Datel's boot handler holds the console, with no time-out. It answers C with R or
 * W. The daemon then sends W, B and 00h, takes the refusal BX, and the boot goes on. The
 * handler refuses any command but X.
 */
#include "console/bios.h"
#include "console/resident/interrupt-call.h"
#include "console/resident/stub-xplorer.h"
#include "daemon/cart/common/retry.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/firmware/firmwares.h"

#include <endian.h>
#include <string.h>

enum caetla_command {
	TAKE_CONTROL = 0x01,
	RESUME = 0x02,
	RESET = 0x03,
	MENU_UPLOAD = 0x14,
	MENU_DOWNLOAD = 0x15,
	MENU_EXECUTE = 0x16,
	GAME_FLUSH_CACHE = 0x14,
	GAME_DOWNLOAD = 0x17,
	GAME_UPLOAD = 0x18,
};

enum mode {
	MODE_MAIN = 0x00,
	MODE_DEBUG = 0x06,
	MODE_QUERY = 0xff,
};

#define CONTROL_NOT_YET 0x01
#define CONTROL_REFUSED 0xfe /* and up */

/* A chunk that fails is halved, down to this. */
#define SMALLEST_CHUNK 64U

#define GREETINGS 3

/* It looks at the cable once a frame, and skips a frame in which the MDEC gets data. */
#define OFFER_US 45000

/* The menu runs on while the PC has control. Its display list, variables and stack are here. */
#define MENU_START 0x801e0000
#define MENU_END   0x80200000

/* What the BIOS is set up with for a program, and the last byte, which keeps Caetla's hooks out. */
#define THREADS	 4
#define EVENTS	 16
#define STACK	 0x801ffff0
#define NO_HOOKS 1

#define CALL_MS		  22 /* a frame, in which the game has an interrupt */
#define REBOOT_TIMEOUT_MS 15000
#define EXECUTE_US	  2000000

static struct xplorer_cycle tx(const void *bytes, uint32_t len)
{
	return cycle_on(XPLORER_CYCLE_TX, (void *)bytes, len, BODY_US);
}

static struct xplorer_cycle rx(void *bytes, uint32_t len)
{
	return cycle_on(XPLORER_CYCLE_RX, bytes, len, BODY_US);
}

static int swap(struct link *link, uint8_t byte, uint8_t *reply, uint32_t timeout_us)
{
	struct xplorer_cycle cycles[] = { cycle_on(XPLORER_CYCLE_TX, &byte, 1, timeout_us),
					  cycle_on(XPLORER_CYCLE_RX, reply, 1, HEADER_US) };

	return link_run(link, cycles, ARRAY_SIZE(cycles));
}

/* "W" and "B" are also the stock command to reboot, so "B" is sent only after the right reply. */
static int leave_boot_handler(struct link *link)
{
	uint8_t no_command = 0, reply = 0, refusal[2];
	struct xplorer_cycle cycles[] = { tx(&no_command, 1), rx(refusal, sizeof(refusal)) };
	int err;

	err = swap(link, 'W', &reply, HEADER_US);
	if (err || reply != 'R')
		return err;

	err = swap(link, 'B', &reply, HEADER_US);
	if (err || reply != 'W')
		return err;

	link->last_seen = &caetla_firmware;
	return link_run(link, cycles, ARRAY_SIZE(cycles));
}

/* After success Caetla waits for a command's number. XPLORER_ERR_TIMEOUT means that it does not. */
static int open_command(struct link *link)
{
	uint32_t offer_us = OFFER_US;
	uint8_t reply = 0;
	int err = 0;

	if (link->firmware == &caetla_firmware)
		offer_us = BODY_US;

	link_set_resync_state(link, RESYNC_UNKNOWN);
	for (int tries = 0; !err && tries < GREETINGS; tries++) {
		err = swap(link, 'C', &reply, offer_us);
		if (err)
			return err;

		if (reply == 'R' || reply == 'W') {
			err = leave_boot_handler(link);
		} else if (reply == 'd') {
			err = swap(link, 'L', &reply, HEADER_US);
			if (!err && reply == 'o')
				return 0;
		}
	}
	if (err)
		return err;
	return XPLORER_ERR_TIMEOUT;
}

/* One try. XPLORER_ERR_NO_CONSOLE means that the command has not begun. */
static int command(struct link *link, uint8_t number, struct xplorer_cycle *cycles, uint32_t count)
{
	struct xplorer_cycle opening = tx(&number, 1);
	int err = open_command(link);

	if (err) {
		link_lose_contact(link);
		if (err == XPLORER_ERR_TIMEOUT)
			return link_no_answer(link);
		return err;
	}

	err = link_run_unrecoverable(link, &opening, 1);
	if (!err && count)
		err = link_run_unrecoverable(link, cycles, count);
	if (!err)
		link_set_resync_state(link, RESYNC_NONE);
	if (link->settle)
		link->settle--;
	return err;
}

static int resume(struct link *link)
{
	return command(link, RESUME, NULL, 0);
}

/* The question takes control, too. */
static int ask_mode(struct link *link)
{
	uint8_t query = MODE_QUERY, reply[2] = { 0 };
	struct xplorer_cycle cycles[] = { tx(&query, 1), rx(reply, sizeof(reply)) };
	const int err = command(link, TAKE_CONTROL, cycles, ARRAY_SIZE(cycles));

	if (!err) {
		firmware_adopt(link, &caetla_firmware, PEER_FIRMWARE);
		if (reply[0] == MODE_MAIN)
			link->place = IN_MENU;
		else
			link->place = IN_GAME;
	}
	return err;
}

static int probe(struct link *link, bool *found)
{
	int err;

	link_withdraw_prefix(link);
	err = ask_mode(link);
	if (!err && link->cart.motion == CART_RUNNING)
		err = resume(link);

	*found = !err;
	if (err == XPLORER_ERR_NO_CONSOLE)
		return 0;
	return err;
}

/* The user may have started a game since the last command, so each begins with this. */
static int take_control(struct link *link)
{
	uint8_t mode, reply = CONTROL_NOT_YET;
	int err = ask_mode(link);

	if (err == XPLORER_ERR_NO_CONSOLE) {
		err = firmware_await(link, &caetla_firmware, 0);
		if (!err)
			err = ask_mode(link);
	}

	if (link->place == IN_MENU)
		mode = MODE_MAIN;
	else
		mode = MODE_DEBUG;
	for (int tries = 0; !err && reply == CONTROL_NOT_YET && tries < 8 * TRIES; tries++) {
		struct xplorer_cycle cycles[] = { tx(&mode, 1), rx(&reply, 1) };

		err = command(link, TAKE_CONTROL, cycles, ARRAY_SIZE(cycles));
	}
	if (err || (reply != CONTROL_NOT_YET && reply < CONTROL_REFUSED))
		return err;
	return fail(&link->cart.fault, XPLORER_ERR_BUSY, "Go to its main menu, or into a game.",
		    "Caetla does not hand over control");
}

/* Ends a piece of work whose result was @err. */
static int give_control_back(struct link *link, int err)
{
	if (link->cart.motion != CART_RUNNING)
		return err;
	if (!err)
		return resume(link);

	link_set_motion(link, CART_MAYBE_FROZEN);
	return err;
}

static int check_reply(struct link *link, const uint8_t *buf, uint32_t len, uint8_t check)
{
	uint8_t sum = 0;

	for (uint32_t i = 0; i < len; i++)
		sum += buf[i];
	if (sum == check)
		return 0;
	return fail(&link->cart.fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "wrong checksum: %02Xh here, %02Xh on the console", sum, check);
}

/* In a game it goes on from range to range, until one is empty. */
static int download(struct link *link, uint32_t address, uint8_t *buf, uint32_t len)
{
	const uint32_t range[] = { htobe32(address), htobe32(len) };
	const uint32_t end[] = { htobe32(address), 0 };
	uint8_t unused[4], check = 0;
	struct xplorer_cycle cycles[] = { rx(unused, 4), tx(range, sizeof(range)), rx(buf, len),
					  rx(&check, 1), tx(end, sizeof(end)),	   rx(unused, 2) };
	int err;

	if (link->place == IN_MENU)
		err = command(link, MENU_DOWNLOAD, cycles + 1, 3);
	else
		err = command(link, GAME_DOWNLOAD, cycles, ARRAY_SIZE(cycles));
	if (err)
		return err;
	return check_reply(link, buf, len, check);
}

/* In a game there is no check byte. */
static int upload(struct link *link, uint32_t address, const uint8_t *buf, uint32_t len)
{
	const uint32_t range[] = { htobe32(address), htobe32(len) };
	const uint8_t no_jump = 0;
	uint8_t check = 0;
	struct xplorer_cycle menu[] = { tx(range, sizeof(range)), tx(buf, len), rx(&check, 1) };
	struct xplorer_cycle game[] = { tx(range, sizeof(range)), tx(&no_jump, 1), tx(buf, len) };
	int err;

	if (link->place == IN_GAME)
		return command(link, GAME_UPLOAD, game, ARRAY_SIZE(game));

	err = command(link, MENU_UPLOAD, menu, ARRAY_SIZE(menu));
	if (err)
		return err;
	return check_reply(link, buf, len, check);
}

/* For our own code, which is about to run. */
static int write_and_compare(struct link *link, uint32_t address, const uint8_t *buf, uint32_t len)
{
	uint8_t seen[CHUNK_SIZE];
	int err;

	err = upload(link, address, buf, len);
	if (err)
		return err;

	err = download(link, address, seen, len);
	if (err || !memcmp(seen, buf, len))
		return err;
	return fail(&link->cart.fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "the %u bytes at %08Xh read back other than they were sent", len, address);
}

/* As cart_retry(). The next try gets a shorter chunk. */
static int retry_shorter(struct link *link, int err, unsigned int tries, uint32_t *len)
{
	static const struct retry_limits limits = { .max_tries = 2 * TRIES };

	err = cart_retry(&link->cart, &limits, err, tries);
	if (err != CART_AGAIN)
		return err;

	link_note_failures(link, tries);
	*len = MIN(*len, MAX(*len / 2, SMALLEST_CHUNK));
	return CART_AGAIN;
}

/* Both move the first *@len bytes, and may lower that number. An I/O port gets one access. */
static int read_with_retries(struct link *link, uint32_t address, uint8_t *buf, uint32_t *len)
{
	unsigned int tries = 0;
	int err;

	*len = MIN(*len, CHUNK_SIZE);
	if (!psx_is_memory(address))
		return download(link, address, buf, *len);

	do {
		err = download(link, address, buf, *len);
		err = retry_shorter(link, err, ++tries, len);
	} while (err == CART_AGAIN);
	return err;
}

typedef int upload_fn(struct link *link, uint32_t address, const uint8_t *buf, uint32_t len);

static int write_with_retries(struct link *link, upload_fn *send, uint32_t address,
			      const uint8_t *buf, uint32_t *len)
{
	unsigned int tries = 0;
	int err;

	*len = MIN(*len, CHUNK_SIZE);
	if (!psx_is_memory(address))
		return upload(link, address, buf, *len);

	do {
		err = send(link, address, buf, *len);
		err = retry_shorter(link, err, ++tries, len);
	} while (err == CART_AGAIN);
	return err;
}

static int read_chunk(struct link *link, uint32_t address, uint8_t *buf, uint32_t *len)
{
	int err = take_control(link);

	if (!err)
		err = read_with_retries(link, address, buf, len);
	return give_control_back(link, err);
}

static int write_chunk(struct link *link, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	int err = take_control(link);

	/* Starting the helper ends the menu, and so frees its RAM. */
	if (!err && link->place == IN_MENU &&
	    psx_ram_overlaps(&link->cart, address, *len, MENU_START, MENU_END))
		return helper_write_standalone(&link->helper, address, buf, len);

	if (!err)
		err = write_with_retries(link, upload, address, buf, len);
	return give_control_back(link, err);
}

static int freeze(struct link *link, bool frozen)
{
	if (frozen)
		return take_control(link);
	return resume(link);
}

static int reboot(struct link *link)
{
	return command(link, RESET, NULL, 0);
}

static int write_code(struct link *link, uint32_t address, const uint8_t *code, uint32_t len)
{
	int err = 0;

	for (uint32_t at = 0, piece; !err && at < len; at += piece) {
		piece = len - at;
		err = write_with_retries(link, write_and_compare, address + at, code + at, &piece);
	}
	return err;
}

static int read_vector(struct cart *cart, uint8_t vector[INTERRUPT_CALL_JUMP_SIZE])
{
	return cart_read_all(cart, BIOS_GENERAL_VECTOR, vector, INTERRUPT_CALL_JUMP_SIZE);
}

/* The game is frozen, and makes the call at its next exception. */
static int plant_call(struct link *link, uint32_t address, const uint8_t *jump)
{
	const uint32_t target = htole32(address);
	uint8_t image[INTERRUPT_CALL_ROOM];
	int err;

	memcpy(image, psx_interrupt_call_image, psx_interrupt_call_size);
	memcpy(image + INTERRUPT_CALL_TARGET, &target, sizeof(target));
	err = read_vector(&link->cart, image + INTERRUPT_CALL_VECTOR);
	if (err)
		return err;
	if (!memcmp(image + INTERRUPT_CALL_VECTOR, jump, INTERRUPT_CALL_JUMP_SIZE))
		return fail(&link->cart.fault, XPLORER_ERR_BUSY,
			    "Try again when it has interrupts on.",
			    "the game has not made the last call yet");

	err = write_code(link, INTERRUPT_CALL_BASE, image, psx_interrupt_call_size);
	if (err)
		return err;

	err = write_code(link, BIOS_GENERAL_VECTOR, jump, INTERRUPT_CALL_JUMP_SIZE);
	if (err)
		return err;
	return command(link, GAME_FLUSH_CACHE, NULL, 0);
}

/* A frozen game runs for a frame or two meanwhile. */
static int call_in_game(struct link *link, uint32_t address)
{
	const uint32_t jump[] = { htole32(PSX_JUMP(INTERRUPT_CALL_BASE)), 0 };
	const bool was_frozen = link->cart.motion != CART_RUNNING;
	struct cart *cart = &link->cart;
	int err;

	err = link_freeze(cart, true);
	if (err)
		return err;

	err = plant_call(link, address, (const uint8_t *)jump);
	if (err)
		return err;

	err = link_freeze(cart, false);
	if (err)
		return err;

	err = cart_pause(cart, CALL_MS);
	if (err)
		return err;

	/* The code may have been the monitor's. Unlike Caetla, that answers a state query. */
	link_set_peer(link, link->firmwares[0], PEER_FIRMWARE);
	link_lose_contact(link);
	if (!was_frozen)
		return 0;
	return link_freeze(cart, true);
}

static int reboot_to_menu(struct link *link)
{
	int err;

	err = reboot(link);
	if (err)
		return err;

	err = firmware_await(link, &caetla_firmware, REBOOT_TIMEOUT_MS);
	if (err)
		return err;
	return take_control(link);
}

/* Only a run may end a game. */
static int reach_menu(struct link *link)
{
	int err = take_control(link);

	if (!err && link->place == IN_GAME && link->helper.owns_console)
		err = reboot_to_menu(link);
	if (err || link->place == IN_MENU)
		return err;
	return firmware_cannot(link, "run our helper");
}

/* Three words for the BIOS, and then the 15 of a PS-X EXE's header from its entry point on. */
static int execute(struct link *link, uint32_t pc)
{
	const uint32_t words[3 + 15] = { htobe32(THREADS), htobe32(EVENTS), htobe32(STACK),
					 htobe32(pc), [3 + 8] = htobe32(STACK) };
	const uint8_t hooks = NO_HOOKS;
	struct xplorer_cycle cycles[] = { tx(words, sizeof(words)), tx(&hooks, 1) };

	return command(link, MENU_EXECUTE, cycles, ARRAY_SIZE(cycles));
}

static int enter(struct link *link, const uint8_t *image, uint32_t len)
{
	bool started;
	int ret = reach_menu(link);

	if (!ret)
		ret = write_code(link, HELPER_BASE, image, len);
	if (ret)
		return give_control_back(link, ret);

	link->known = false;
	ret = execute(link, RESIDENT_STUB_PLAIN_ENTRY);
	if (ret)
		return ret;

	ret = resident_stub_probe(link, EXECUTE_US, &started);
	if (ret || started)
		return ret;
	return fail(&link->cart.fault, XPLORER_ERR_TIMEOUT, "Reset the console. " DOCTOR_HINT,
		    "Caetla has not started our code");
}

const struct firmware caetla_firmware = {
	.name = "Caetla",
	.advice =
		"`xplorer reboot` leads to its main menu, and `xplorer info` lists what it can do.",
	.ops = &generic_firmware_ops,
	.probe = probe,
	.takes_prefix = true,
	.stub_id = 0x4,
	.enter = enter,
	.read = read_chunk,
	.write = write_chunk,
	.freeze = freeze,
	.reboot = reboot,
	.call_in_game = call_in_game,
};
