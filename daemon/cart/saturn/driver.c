// SPDX-License-Identifier: GPL-2.0-or-later
/* The Saturn's Action Replay: the console's memory map, and the driver's table. */
#include "daemon/cart/adapter/region.h"
#include "daemon/cart/saturn/saturn.h"

#include <stdlib.h>

#define CART_START SATURN_PHYSICAL(SATURN_FLASH)

#define HIGH_RAM 0x06000000
/* The BIOS has its vectors and its stack here. */
#define SYSTEM_SIZE KIB(8)

#define BIOS	   0x00000000
#define ID_ADDRESS 0x24ffffff
#define ID_1_MB	   0x5a
#define ID_4_MB	   0x5c

/*
 * Each shows twice: cached, and 20000000h higher without the cache. Registers are left out:
 * the cart goes byte by byte, which most of them do not allow.
 */
static const struct region regions[] = {
	{ "the BIOS", BIOS, KIB(512), REGION_ROM },
	{ "the backup RAM", 0x00180000, KIB(64), REGION_ROM },
	{ "low work RAM", 0x00200000, MIB(1), REGION_CODE },
	{ "the cart's flash", CART_START, KIB(512), REGION_ROM },
	{ "the cart's RAM", 0x02400000, MIB(4), REGION_CODE },
	{ "the cart's ID", 0x04000000, MIB(16), REGION_ROM },
	{ "sound RAM", 0x05a00000, KIB(512), REGION_DATA },
	{ "VDP1's RAM", 0x05c00000, KIB(768), REGION_DATA },
	{ "VDP2's RAM", 0x05e00000, KIB(512), REGION_DATA },
	{ "colour RAM", 0x05f00000, KIB(4), REGION_DATA },
	{ "high work RAM", HIGH_RAM, MIB(1), REGION_CODE },
	{ 0 },
};

static int check(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len)
{
	const uint32_t physical = SATURN_PHYSICAL(address);
	const struct region *region = region_at(regions, physical);

	if (access == CART_CALL && address % 2)
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Code starts at an even address.",
			    "there can be no code at %08Xh", address);
	if (!region)
		return fail(&cart->fault, XPLORER_ERR_RANGE, SATURN_RAM_HINT,
			    "the console has no memory at %08Xh, and could hang on it", address);

	if ((access == CART_CALL || access == CART_LOAD) &&
	    (region->use != REGION_CODE || physical - HIGH_RAM < SYSTEM_SIZE))
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Link it for 06004000h.",
			    "%08Xh is no place for a program", address);
	return region_check(cart, region, access, address, physical - region->start, len);
}

/* The firmware answers once the helper has ended, be that one of which no journal tells. */
static int try_by_firmware(struct cart *cart, chunk_try_fn *try, struct chunk *chunk)
{
	int err;

	err = saturn_helper_end(cart);
	if (err)
		return err;

	err = try(cart, chunk);
	if (err != XPLORER_ERR_BUSY)
		return err;

	saturn_helper_note_found(cart);
	err = saturn_helper_end(cart);
	if (err)
		return err;
	return try(cart, chunk);
}

static int try_read(struct cart *cart, struct chunk *chunk)
{
	return try_by_firmware(cart, saturn_try_read, chunk);
}

static int try_write(struct cart *cart, struct chunk *chunk)
{
	return try_by_firmware(cart, saturn_try_write, chunk);
}

static int try_load(struct cart *cart, struct chunk *chunk)
{
	return try_by_firmware(cart, saturn_try_load, chunk);
}

static int read_chunk(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
		      uint32_t flags)
{
	const int err = saturn_cd64_check_flags(cart, flags);

	if (err)
		return err;
	return saturn_cd64_read(cart, try_read, address, buf, len);
}

static int write_chunk(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	return saturn_cd64_write(cart, try_write, address, buf, len);
}

static int run_load(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	return saturn_cd64_write(cart, try_load, address, buf, len);
}

static int call(struct cart *cart, uint32_t address)
{
	uint8_t first[2];
	const int err = cart_read_all(cart, address, first, sizeof(first));

	if (err)
		return err;
	return saturn_call(cart, address, first);
}

/* A helper that waits for another write of the flash stays, and that is no error here. */
static int release_helper(struct cart *cart)
{
	const int err = saturn_helper_end(cart);

	if (err == XPLORER_ERR_FLASH_UNFINISHED)
		return 0;
	return err;
}

static int run_start(struct cart *cart, uint32_t pc, uint32_t gp __always_unused,
		     uint32_t sp __always_unused)
{
	to_saturn(cart)->terminal.has_frame = false;
	return call(cart, pc);
}

/*
 * Function 07h cannot tell the menu from a game:
 * Datel's gives a register that only some callers set.
 */
static int get_state(struct cart *cart, enum xplorer_state *state)
{
	const int err = saturn_cd64_move(cart, try_read, &(struct chunk){ 0 });

	if (err == XPLORER_ERR_BUSY || err == XPLORER_ERR_FLASH_UNFINISHED)
		*state = XPLORER_STATE_RESCUE;
	else if (err)
		*state = XPLORER_STATE_OFF;
	else
		*state = XPLORER_STATE_ON;

	if (err == XPLORER_ERR_FLASH_UNFINISHED)
		return 0;
	return err;
}

static int get_info(struct cart *cart, struct cart_info *info)
{
	uint8_t id = 0;
	const int err = cart_read_all(cart, ID_ADDRESS, &id, 1);

	info->capabilities = cart_abilities(cart);
	if (err == XPLORER_ERR_FLASH_UNFINISHED) {
		info->firmware = "none: a write of the flash has failed";
		info->state = XPLORER_STATE_RESCUE;
		return 0;
	}

	if (id == ID_4_MB)
		info->firmware = "Action Replay, 4 MB of RAM";
	else if (id == ID_1_MB)
		info->firmware = "Action Replay, 1 MB of RAM";
	else
		info->firmware = "Action Replay, no RAM";
	info->state = XPLORER_STATE_ON;
	return err;
}

static int diagnose(struct cart *cart, struct findings *findings)
{
	saturn_cd64_diagnose(
		cart, findings,
		"Go to the cart's menu, or start the game with cheats on. If the Saturn does not boot, switch it on after the daemon has stopped.",
		BIOS);
	return 0;
}

static struct cart *create(struct port *port, const char *journal)
{
	struct cart *cart =
		saturn_cd64_create(&saturn_cart_ops, port, journal, sizeof(struct saturn));

	if (cart && saturn_helper_open(cart, journal)) {
		saturn_cd64_destroy(cart);
		return NULL;
	}
	return cart;
}

static void destroy(struct cart *cart)
{
	saturn_helper_close(cart);
	saturn_cd64_destroy(cart);
}

static void note_reset(struct cart *cart)
{
	saturn_cd64_note_reset(cart);
	saturn_helper_note_reset(cart);
}

const struct cart_ops saturn_cart_ops = {
	.name = "saturn",
	.console = XPLORER_CONSOLE_SATURN,
	.create = create,
	.destroy = destroy,
	.get_state = get_state,
	.get_info = get_info,
	.check = check,
	.read = read_chunk,
	.write = write_chunk,
	.chunk_size = SATURN_CD64_CHUNK_SIZE,
	.release_helper = release_helper,
	.call = call,
	.run_begin = saturn_cd64_run_begin,
	.run_load = run_load,
	.run_start = run_start,
	.run_abort = release_helper,
	.poll_terminal = saturn_poll_terminal,
	.save_memories = saturn_save_memories,
	.flash = &saturn_flash_ops,
	.note_reset = note_reset,
	.diagnose = diagnose,
};
