// SPDX-License-Identifier: GPL-2.0-or-later
/* The Saturn's Action Replay: the console's memory map, and the driver's table. */
#include "daemon/cart/adapter/region.h"
#include "daemon/cart/saturn/link.h"

#include <string.h>

/* Each address shows twice: cached, and 20000000h higher without the cache. */
#define UNCACHED	  0x20000000U
#define PHYSICAL(address) ((address) & ~UNCACHED)

/* The cart's flash and RAM. */
#define CART_START 0x02000000
#define CART_END   0x04000000

#define HIGH_RAM 0x06000000
/* The BIOS has its vectors and its stack here. */
#define SYSTEM_SIZE KIB(8)

#define BIOS	   0x00000000
#define ID_ADDRESS 0x24ffffff
#define ID_1_MB	   0x5a
#define ID_4_MB	   0x5c

/* So many bytes of the BIOS are read to find out whether the firmware protects memory. */
#define PROBE_SIZE 8

#define RAM_HINT "Work RAM is 06000000h to 060FFFFFh and 00200000h to 002FFFFFh."

/* Registers are left out: the cart goes byte by byte, which most of them do not allow. */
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
	const uint32_t physical = PHYSICAL(address);
	const struct region *region = region_at(regions, physical);

	if (access == CART_CALL && address % 2)
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Code starts at an even address.",
			    "there can be no code at %08Xh", address);
	if (!region)
		return fail(&cart->fault, XPLORER_ERR_RANGE, RAM_HINT,
			    "the console has no memory at %08Xh, and could hang on it", address);

	if ((access == CART_CALL || access == CART_LOAD) &&
	    (region->use != REGION_CODE || physical - HIGH_RAM < SYSTEM_SIZE))
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Link it for 06004000h.",
			    "%08Xh is no place for a program", address);
	return region_check(cart, region, access, address, physical - region->start, len);
}

/*
 * Datel's firmware protects the cart's own memory, and every uncached address below the end of it.
 * A read there gives the ID area instead, with a good checksum.
 */
static bool is_in_cart(uint32_t address)
{
	return PHYSICAL(address) >= CART_START && PHYSICAL(address) < CART_END;
}

/* Writes go the same way as reads, or the cache could keep the old bytes for the next read. */
static uint32_t unprotected_alias(uint32_t address)
{
	return PHYSICAL(address) < CART_START ? PHYSICAL(address) : address;
}

/* Iapetus protects nothing, and so shows the same BIOS at both of its addresses. */
static int can_read(struct cart *cart, uint32_t address, bool *readable)
{
	uint8_t cached[PROBE_SIZE], uncached[PROBE_SIZE];
	int err;

	*readable = true;
	if (!is_in_cart(address))
		return 0;

	err = saturn_download(cart, BIOS, cached, PROBE_SIZE);
	if (err)
		return err;

	err = saturn_download(cart, BIOS | UNCACHED, uncached, PROBE_SIZE);
	if (err)
		return err;

	*readable = !memcmp(cached, uncached, PROBE_SIZE);
	return 0;
}

static int check_readable(struct cart *cart, uint32_t address)
{
	bool readable;
	int err;

	err = can_read(cart, address, &readable);
	if (err)
		return err;
	if (!readable)
		return fail(
			&cart->fault, XPLORER_ERR_RANGE, RAM_HINT,
			"%08Xh is in the cart's own memory, which this firmware protects from being read",
			address);
	return 0;
}

static int try_read(struct cart *cart, struct chunk *chunk)
{
	const int err = check_readable(cart, chunk->address);

	if (err)
		return err;
	return saturn_download(cart, unprotected_alias(chunk->address), chunk->in, chunk->len);
}

static int read_chunk(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
		      uint32_t flags)
{
	const int err = saturn_cd64_check_flags(cart, flags);

	if (err)
		return err;
	return saturn_cd64_read(cart, try_read, address, buf, len);
}

static int try_write(struct cart *cart, struct chunk *chunk)
{
	const uint32_t address = unprotected_alias(chunk->address);

	if (chunk->len == 1)
		return saturn_write_byte(cart, address, *chunk->out);
	return saturn_upload(cart, address, chunk->out, chunk->len, false);
}

static int write_chunk(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	return saturn_cd64_write(cart, try_write, address, buf, len);
}

/* Code that cannot be read back is not loaded. */
static int try_load(struct cart *cart, struct chunk *chunk)
{
	uint8_t seen[SATURN_CD64_CHUNK_SIZE];
	int err;

	err = check_readable(cart, chunk->address);
	if (err)
		return err;

	err = try_write(cart, chunk);
	if (err)
		return err;

	err = saturn_download(cart, unprotected_alias(chunk->address), seen, chunk->len);
	if (err)
		return err;
	return memcmp(seen, chunk->out, chunk->len) ? XPLORER_ERR_DAMAGED : 0;
}

static int run_load(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	return saturn_cd64_write(cart, try_load, address, buf, len);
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

/* Function 07h cannot tell the menu from a game: Datel's gives a register that only some callers
 * set. */
static int get_state(struct cart *cart, enum xplorer_state *state)
{
	const int err = saturn_cd64_move(cart, try_read, &(struct chunk){ 0 });

	*state = err ? XPLORER_STATE_OFF : XPLORER_STATE_ON;
	return err;
}

static int get_info(struct cart *cart, struct cart_info *info)
{
	uint8_t id = 0;
	const int err = cart_read_all(cart, ID_ADDRESS, &id, 1);

	if (id == ID_4_MB)
		info->firmware = "Action Replay, 4 MB of RAM";
	else if (id == ID_1_MB)
		info->firmware = "Action Replay, 1 MB of RAM";
	else
		info->firmware = "Action Replay, no RAM";
	info->state = XPLORER_STATE_ON;
	info->capabilities = cart_abilities(cart);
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
	return saturn_cd64_create(&saturn_cart_ops, port, journal);
}

const struct cart_ops saturn_cart_ops = {
	.name = "saturn",
	.console = XPLORER_CONSOLE_SATURN,
	.create = create,
	.destroy = saturn_cd64_destroy,
	.get_state = get_state,
	.get_info = get_info,
	.check = check,
	.read = read_chunk,
	.write = write_chunk,
	.chunk_size = SATURN_CD64_CHUNK_SIZE,
	.call = call,
	.run_begin = saturn_cd64_run_begin,
	.run_load = run_load,
	.run_start = run_start,
	.note_reset = saturn_cd64_note_reset,
	.diagnose = diagnose,
};
