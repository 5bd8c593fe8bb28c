// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Caetla, in the shapes that catflap sends. No source tells how its one check byte is made, so a
 * read is repeated until two agree, and a write is read back.
 */
#include "console/porch.h"
#include "daemon/cart/psx.h"
#include "daemon/cart/xplorer/foreign.h"

#include <endian.h>
#include <string.h>

enum caetla_command {
	NOTHING = 0x00,
	TAKE_CONTROL = 0x01,
	RESUME = 0x02,
	RESET = 0x03,
	MENU_UPLOAD = 0x14,
	MENU_DOWNLOAD = 0x15,
	MENU_EXECUTE = 0x16,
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

/* Reading this much twice is a turn. */
#define STEP_SIZE 1024

#define GREETINGS 3

/* What the BIOS is set up with for a program, and the last byte, which keeps Caetla's hooks out. */
#define THREADS	 4
#define EVENTS	 16
#define STACK	 0x801ffff0
#define NO_HOOKS 1

#define EXECUTE_US 2000000

static struct xplorer_cycle tx(const void *bytes, uint32_t len)
{
	return cycle_on(XPLORER_CYCLE_TX, (void *)bytes, len, BODY_US);
}

static struct xplorer_cycle rx(void *bytes, uint32_t len)
{
	return cycle_on(XPLORER_CYCLE_RX, bytes, len, BODY_US);
}

/* Returns the reply, or an error. */
static int swap(struct link *link, uint8_t byte)
{
	struct xplorer_cycle cycles[] = { tx(&byte, 1),
					  cycle_on(XPLORER_CYCLE_RX, &byte, 1, HEADER_US) };

	return link_run(link, cycles, ARRAY_SIZE(cycles)) ?: byte;
}

/* Returns whether Caetla now waits for a command's number, or an error. */
static int open_command(struct link *link)
{
	int reply = 0;

	link_set_debt(link, DEBT_UNKNOWN);
	for (int tries = 0; reply >= 0 && tries < GREETINGS; tries++) {
		reply = swap(link, 'C');
		if (reply == 'd' && (reply = swap(link, 'L')) == 'o')
			return true;
	}
	return reply == XPLORER_ERR_TIMEOUT ? false : MIN(reply, 0);
}

/* One try. XPLORER_ERR_NO_CONSOLE means that the command has not begun. */
static int command(struct link *link, uint8_t number, struct xplorer_cycle *cycles, uint32_t count)
{
	struct xplorer_cycle opening = tx(&number, 1);
	int ret = open_command(link);

	if (ret <= 0) {
		link_lose_contact(link);
		return ret ? ret : link_no_answer(link);
	}

	ret = foreign_run(link, &opening, 1);
	if (!ret && count)
		ret = foreign_run(link, cycles, count);
	if (!ret)
		link_set_debt(link, DEBT_NONE);
	link->settle -= link->settle > 0;
	return ret;
}

static int resume(struct link *link)
{
	return command(link, NOTHING, NULL, 0) ?: command(link, RESUME, NULL, 0);
}

static int ask_mode(struct link *link)
{
	uint8_t query = MODE_QUERY, reply[2] = { 0 };
	struct xplorer_cycle cycles[] = { tx(&query, 1), rx(reply, sizeof(reply)) };
	const int err = command(link, TAKE_CONTROL, cycles, ARRAY_SIZE(cycles));

	if (!err) {
		foreign_adopt(link, &caetla, false);
		link->place = reply[0] == MODE_MAIN ? IN_MENU : IN_GAME;
	}
	return err;
}

int caetla_greet(struct link *link)
{
	int err = ask_mode(link);

	if (!err && link->cart.motion == CART_RUNNING)
		err = resume(link);
	if (err != XPLORER_ERR_NO_CONSOLE)
		return err ? err : true;

	/* Should it be Caetla after all, the state query will bring that out. */
	foreign_adopt(link, NULL, false);
	return false;
}

/* The user may have started a game since the last command, so each begins with this. */
static int take_control(struct link *link)
{
	uint8_t mode, reply = CONTROL_NOT_YET;
	int err = ask_mode(link);

	if (err == XPLORER_ERR_NO_CONSOLE)
		err = foreign_regain(link, &caetla, 0) ?: ask_mode(link);

	mode = link->place == IN_MENU ? MODE_MAIN : MODE_DEBUG;
	for (int tries = 0; !err && reply == CONTROL_NOT_YET && tries < 8 * TRIES; tries++) {
		struct xplorer_cycle cycles[] = { tx(&mode, 1), rx(&reply, 1) };

		err = command(link, TAKE_CONTROL, cycles, ARRAY_SIZE(cycles));
	}
	if (err || (reply != CONTROL_NOT_YET && reply < CONTROL_REFUSED))
		return err;
	return fail(&link->cart.fault, XPLORER_ERR_BUSY, "Go to its main menu, or into a game.",
		    "Caetla does not hand over control");
}

static int give_control_back(struct link *link, int ret)
{
	if (link->cart.motion != CART_RUNNING)
		return ret;
	if (ret >= 0)
		return resume(link) ?: ret;

	link_set_motion(link, CART_MAYBE_FROZEN);
	return ret;
}

/* In a game it goes on from range to range, until one is empty. */
static int download(struct link *link, uint32_t address, uint8_t *buf, uint32_t len)
{
	const uint32_t range[] = { htobe32(address), htobe32(len) };
	const uint32_t end[] = { htobe32(address), 0 };
	uint8_t unused[4];
	struct xplorer_cycle cycles[] = { rx(unused, 4), tx(range, sizeof(range)), rx(buf, len),
					  rx(unused, 1), tx(end, sizeof(end)),	   rx(unused, 2) };

	if (link->place == IN_MENU)
		return command(link, MENU_DOWNLOAD, cycles + 1, 3);
	return command(link, GAME_DOWNLOAD, cycles, ARRAY_SIZE(cycles));
}

static int upload(struct link *link, uint32_t address, const uint8_t *buf, uint32_t len)
{
	const uint32_t range[] = { htobe32(address), htobe32(len) };
	uint8_t unused = 0;
	struct xplorer_cycle menu[] = { tx(range, sizeof(range)), tx(buf, len), rx(&unused, 1) };
	struct xplorer_cycle game[] = { tx(range, sizeof(range)), tx(&unused, 1), tx(buf, len) };

	if (link->place == IN_MENU)
		return command(link, MENU_UPLOAD, menu, ARRAY_SIZE(menu));
	return command(link, GAME_UPLOAD, game, ARRAY_SIZE(game));
}

/*
 * Writes @bytes or fills them, and reads again to compare. Returns the size of the chunk, which
 * halves with each try. I/O ports get one access, and no check.
 */
static int move_surely(struct link *link, uint32_t address, uint8_t *bytes, uint32_t len,
		       bool reads)
{
	uint8_t seen[STEP_SIZE];
	int err;

	for (unsigned int tries = 0; tries < 2 * TRIES; tries++) {
		len = MIN(len, MAX(STEP_SIZE >> tries, 64U));
		err = reads ? download(link, address, bytes, len)
			    : upload(link, address, bytes, len);
		if (err || !psx_is_memory(address))
			return err ? err : (int)len;

		err = download(link, address, seen, len);
		if (err || !memcmp(seen, bytes, len))
			return err ? err : (int)len;
		if (cart_is_cancelled(&link->cart))
			return XPLORER_ERR_CANCELLED;
		link->cart.retries++;
		link_note_failures(link, tries + 1);
	}
	return fail(&link->cart.fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "the %u bytes at %08Xh read differently each time", len, address);
}

static int read_chunk(struct link *link, uint32_t address, uint8_t *buf, uint32_t len)
{
	return give_control_back(link,
				 take_control(link) ?: move_surely(link, address, buf, len, true));
}

static int write_chunk(struct link *link, uint32_t address, const uint8_t *buf, uint32_t len)
{
	return give_control_back(
		link, take_control(link) ?: move_surely(link, address, (uint8_t *)buf, len, false));
}

static int freeze(struct link *link, bool frozen)
{
	return frozen ? take_control(link) : resume(link);
}

static int reboot(struct link *link)
{
	return command(link, RESET, NULL, 0);
}

/* Only a run may end a game. */
static int reach_menu(struct link *link)
{
	int err = take_control(link);

	if (!err && link->place == IN_GAME && link->helper.owner)
		err = reboot(link) ?: foreign_regain(link, &caetla, 3 * CART_PATIENCE_MS) ?: take_control(link);
	return err || link->place == IN_MENU ? err : foreign_cannot(link, "run our helper");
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
	int ret = reach_menu(link);

	for (uint32_t at = 0; ret >= 0 && at < len; at += ret)
		ret = move_surely(link, HELPER_BASE + at, (uint8_t *)image + at, len - at, false);
	if (ret < 0)
		return give_control_back(link, ret);

	link->known = false;
	ret = execute(link, PORCH_PLAIN_ENTRY) ?: porch_greet(link, EXECUTE_US);
	if (ret)
		return MIN(ret, 0);
	return fail(&link->cart.fault, XPLORER_ERR_TIMEOUT, "Reset the console. " DOCTOR_HINT,
		    "Caetla has not started our code");
}

const struct foreign caetla = {
	.name = "Caetla",
	.advice =
		"`xplorer reboot` leads to its main menu, and `xplorer info` lists what it can do.",
	.porch = 0x4,
	.enter = enter,
	.read = read_chunk,
	.write = write_chunk,
	.freeze = freeze,
	.reboot = reboot,
};
