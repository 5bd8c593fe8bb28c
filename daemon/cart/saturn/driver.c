// SPDX-License-Identifier: GPL-2.0-or-later
/* The Saturn's Action Replay: the console's memory map, and the driver's table. */
#include "daemon/cart/saturn/link.h"

#include <string.h>

/* Each address shows twice: cached, and 20000000h higher without the cache. */
#define PHYSICAL(address) ((address) & ~0x20000000U)

#define FLASH_START 0x02000000
#define FLASH_SIZE  KIB(256)
#define HIGH_RAM    0x06000000
/* The BIOS has its vectors and its stack here. */
#define SYSTEM_SIZE KIB(8)

#define BIOS	   0x20000000
#define ID_ADDRESS 0x24ffffff
#define ID_1_MB	   0x5a
#define ID_4_MB	   0x5c

/* A game may change what was written before it is read back. So many writes then have to do. */
#define GAME_WRITES 3

#define RAM_HINT "Work RAM is 06000000h to 060FFFFFh and 00200000h to 002FFFFFh."

/* Registers are left out: the cart goes byte by byte, which most of them do not allow. */
static const struct region regions[] = {
	{ "the BIOS", 0x00000000, KIB(512), REGION_ROM },
	{ "the backup RAM", 0x00180000, KIB(64), REGION_ROM },
	{ "low work RAM", 0x00200000, MIB(1), REGION_CODE },
	{ "the flash's mirror", FLASH_START + FLASH_SIZE, FLASH_SIZE, REGION_ROM },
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
	const uint32_t physical = PHYSICAL(address);
	const struct region *region = region_at(regions, physical);
	const bool in_flash = physical - FLASH_START < FLASH_SIZE;

	if (access == CART_CALL && address % 2)
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Code starts at an even address.",
			    "there can be no code at %08Xh", address);
	if (in_flash)
		return fail(
			&cart->fault, XPLORER_ERR_RANGE,
			"The flash shows again at 22040000h, which the cart is not known to guard.",
			"%08Xh is in the cart's first 256 KB, which it protects", address);
	if (!region)
		return fail(&cart->fault, XPLORER_ERR_RANGE, RAM_HINT,
			    "the console has no memory at %08Xh, and could hang on it", address);

	if ((access == CART_CALL || access == CART_LOAD) &&
	    (region->use != REGION_CODE || physical - HIGH_RAM < SYSTEM_SIZE))
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Link it for 06004000h.",
			    "%08Xh is no place for a program", address);
	return region_check(cart, region, access, address, physical - region->start, len);
}

static int try_read(struct cart *cart, const struct piece *piece)
{
	return saturn_download(cart, piece->address, piece->in, piece->len) ?: (int)piece->len;
}

static int read_chunk(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len,
		      uint32_t flags)
{
	return plain_check_flags(cart, flags)
		       ?: plain_chunk(cart, try_read, (struct piece){ address, len, .in = buf });
}

/* Returns whether the end of the piece reads back as it was written, or an error. */
static int write_and_compare(struct cart *cart, const struct piece *piece)
{
	const uint32_t len = MIN(piece->len, PLAIN_TAIL), start = piece->len - len;
	uint8_t tail[PLAIN_TAIL];
	int err;

	if (piece->len == 1)
		err = saturn_write_byte(cart, piece->address, *piece->out);
	else
		err = saturn_upload(cart, piece->address, piece->out, piece->len, false);
	if (!err)
		err = saturn_download(cart, piece->address + start, tail, len);
	return err ?: !memcmp(tail, piece->out + start, len);
}

static int try_write(struct cart *cart, const struct piece *piece)
{
	int writes, ret = 0;

	for (writes = 0; !ret && writes < GAME_WRITES; writes++)
		ret = write_and_compare(cart, piece);
	return ret < 0 ? ret : (int)piece->len;
}

static int write_chunk(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len)
{
	return plain_chunk(cart, try_write, (struct piece){ address, len, .out = buf });
}

static int try_load(struct cart *cart, const struct piece *piece)
{
	const int ret = write_and_compare(cart, piece);

	return ret > 0 ? (int)piece->len : ret ?: XPLORER_ERR_DAMAGED;
}

static int run_load(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len)
{
	static const uint8_t zeros[PLAIN_CHUNK_SIZE];

	return plain_chunk(cart, try_load, (struct piece){ address, len, .out = buf ?: zeros });
}

/* Only an upload can call, so the first instruction is written over itself. It gets one try. */
static int call(struct cart *cart, uint32_t address)
{
	uint8_t first[2];
	int err = cart_read_all(cart, address, first, sizeof(first));

	if (err)
		return err;

	err = saturn_upload(cart, address, first, sizeof(first), true);
	if (err == XPLORER_ERR_DAMAGED)
		return fail(&cart->fault, err, AFTER_RESET_HINT,
			    "reset the console: the call of %08Xh was damaged on the cable",
			    address);
	return err;
}

static int run_start(struct cart *cart, uint32_t pc, uint32_t gp __always_unused,
		     uint32_t sp __always_unused)
{
	return call(cart, pc);
}

/* Nothing that the cart says tells its menu from a game. */
static int get_state(struct cart *cart, enum xplorer_state *state)
{
	const int err = plain_chunk(cart, try_read, (struct piece){ 0 });

	*state = err ? XPLORER_STATE_OFF : XPLORER_STATE_ON;
	return err;
}

static int get_info(struct cart *cart, struct cart_info *info)
{
	uint8_t id = 0;
	const int err = cart_read_all(cart, ID_ADDRESS, &id, 1);

	info->firmware = id == ID_4_MB	 ? "Action Replay, 4 MB of RAM"
			 : id == ID_1_MB ? "Action Replay, 1 MB of RAM"
					 : "Action Replay, no RAM";
	info->state = XPLORER_STATE_ON;
	info->capabilities = cart_abilities(cart);
	return err;
}

static int diagnose(struct cart *cart, struct findings *findings)
{
	plain_diagnose(
		cart, findings,
		"Go to the cart's menu, or start the game with cheats on. If the Saturn does not boot, switch it on after the daemon has stopped.",
		BIOS);
	return 0;
}

static struct cart *create(struct port *port, const char *journal)
{
	return plain_create(&saturn_cart_ops, port, journal);
}

const struct cart_ops saturn_cart_ops = {
	.name = "saturn",
	.console = XPLORER_CONSOLE_SATURN,
	.create = create,
	.destroy = plain_destroy,
	.get_state = get_state,
	.get_info = get_info,
	.check = check,
	.read = read_chunk,
	.write = write_chunk,
	.chunk_size = PLAIN_CHUNK_SIZE,
	.call = call,
	.run_begin = plain_run_begin,
	.run_load = run_load,
	.run_start = run_start,
	.note_reset = plain_note_reset,
	.diagnose = diagnose,
};
