// SPDX-License-Identifier: GPL-2.0-or-later
/* The CD64: its bus in mode 0, bytes out of whole words, and the driver's table. */
#include "daemon/cart/adapter/region.h"
#include "daemon/cart/cd64/link.h"
#include "daemon/cart/cd64/saves.h"
#include "daemon/cart/common/checked.h"
#include "daemon/cart/common/line.h"
#include "formats/program/program.h"

#include <inttypes.h>
#include <string.h>

#define BIOS	  0xb0000000
#define CARTRIDGE 0xb2000000
#define DRAM	  0xb4000000
#define CODES	  0xb7000000

/* No mode can write more of the DRAM, or show more of a cartridge. */
#define ROM_MAX MIB(32)

/* A ROM takes minutes. It is read back only until the cable has carried so much without error. */
#define TRUSTED_BYTES MIB(1)

static const struct region regions[] = {
	{ "RAM", CD64_RAM, MIB(4), REGION_DATA },
	{ "the cartridge's SRAM", CD64_BUS, KIB(32), REGION_DATA },
	{ "the CD64's BIOS", BIOS, MIB(16), REGION_ROM },
	{ "the cartridge", CARTRIDGE, ROM_MAX, REGION_ROM },
	{ "the CD64's DRAM", DRAM, ROM_MAX, REGION_DATA },
	{ "the CD64's BIOS", 0xb6000000, MIB(16), REGION_ROM },
	{ "the X-Terminator's flash", CODES, KIB(128), REGION_ROM },
	{ 0 },
};

static int check_rom(struct cart *cart, uint32_t address, uint64_t len)
{
	const uint32_t offset = address - PROGRAM_N64_ROM_ADDRESS;

	if (offset >= ROM_MAX)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED,
			    "Give a .z64, .v64 or .n64 file.", "this cart cannot run bare code");
	if (offset + len > ROM_MAX)
		return fail(&cart->fault, XPLORER_ERR_LIMIT, "A larger ROM cannot run on a CD64.",
			    "the ROM has %" PRIu64 " bytes, and the limit is 32 MB", offset + len);
	return 0;
}

static int check(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len)
{
	const struct region *region = region_at(regions, CD64_UNCACHED(address));

	/* A ROM's own boot code finds its entry. */
	if (access == CART_CALL)
		return 0;
	if (access == CART_LOAD)
		return check_rom(cart, address, len);

	if (!region)
		return fail(
			&cart->fault, XPLORER_ERR_RANGE,
			"RAM is 80000000h to 803FFFFFh, the BIOS B0000000h, the cartridge B2000000h, the DRAM B4000000h, the X-Terminator B7000000h.",
			"the console has no memory at %08Xh", address);
	return region_check(cart, region, access, address, CD64_UNCACHED(address) - region->start,
			    len);
}

static uint32_t whole_words(uint32_t len)
{
	return (len + CD64_WORD - 1) / CD64_WORD * CD64_WORD;
}

/* The X-Terminator's flash is a byte wide, and fills only the low half of each halfword. */
static int try_read(struct cart *cart, struct chunk *chunk)
{
	uint8_t words[SATURN_CD64_CHUNK_SIZE + CD64_WORD];
	uint32_t first = CD64_UNCACHED(chunk->address);
	uint32_t step = 1, skip, len;
	int err;

	if (first >= CODES) {
		step = 2;
		first = CODES + step * (first - CODES) + 1;
	}
	skip = first % CD64_WORD;
	len = MIN(chunk->len, SATURN_CD64_CHUNK_SIZE / step);

	err = cd64_fetch(cart, first - skip, words, whole_words(skip + (len - 1) * step + 1));
	if (err)
		return err;

	for (uint32_t i = 0; i < len; i++)
		chunk->in[i] = words[skip + i * step];
	chunk->len = len;
	return 0;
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
	return cd64_store(cart, CD64_UNCACHED(chunk->address), chunk->out, &chunk->len);
}

/* Merges @len bytes, or zeros for a NULL @buf, with the rest of the word that holds them. */
static int write_within_word(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len)
{
	const uint32_t skip = address % CD64_WORD;
	uint8_t word[CD64_WORD];
	struct chunk chunk = { address - skip, CD64_WORD, .out = word };
	int err;

	err = cart_read_all(cart, chunk.address, word, sizeof(word));
	if (err)
		return err;

	if (buf)
		memcpy(word + skip, buf, len);
	else
		memset(word + skip, 0, len);
	return saturn_cd64_move(cart, try_write, &chunk);
}

static int write_chunk(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	const uint32_t skip = address % CD64_WORD;

	if (!skip && *len >= CD64_WORD) {
		*len -= *len % CD64_WORD;
		return saturn_cd64_write(cart, try_write, address, buf, len);
	}

	*len = MIN(*len, CD64_WORD - skip);
	return write_within_word(cart, address, buf, *len);
}

static int run_load(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	const uint32_t in_dram = address - PROGRAM_N64_ROM_ADDRESS + DRAM;

	if (buf && line_clean_bytes(cart) < TRUSTED_BYTES)
		return checked_write(cart, in_dram, buf, len);
	return write_chunk(cart, in_dram, buf, len);
}

static int try_start(struct cart *cart, struct chunk *chunk)
{
	return cd64_start(cart, chunk->address, chunk->out);
}

/* Only a write can start the ROM, so its first word is written over itself. */
static int run_start(struct cart *cart, uint32_t pc __always_unused, uint32_t gp __always_unused,
		     uint32_t sp __always_unused)
{
	uint8_t word[CD64_WORD];
	struct chunk chunk = { DRAM, CD64_WORD, .out = word };
	int err;

	err = cart_read_all(cart, DRAM, word, sizeof(word));
	if (err)
		return err;
	return saturn_cd64_move(cart, try_start, &chunk);
}

/* A sync alone would leave the BIOS waiting for a command. */
static int get_state(struct cart *cart, enum xplorer_state *state)
{
	uint8_t word[CD64_WORD];
	const int err = cart_read_all(cart, BIOS, word, sizeof(word));

	if (err)
		*state = XPLORER_STATE_OFF;
	else
		*state = XPLORER_STATE_MENU;
	return err;
}

static int get_info(struct cart *cart, struct cart_info *info)
{
	info->firmware = "CD64 BIOS";
	info->capabilities = cart_abilities(cart);
	return get_state(cart, &info->state);
}

static int find_cartridge_size(struct cart *cart, uint32_t *size)
{
	bool answers;
	int err = 0;

	for (*size = 0; *size < ROM_MAX; *size += MIB(1)) {
		err = cd64_bus_answers(cart, CARTRIDGE + *size, &answers);
		if (!answers)
			break;
	}
	return err;
}

static int diagnose(struct cart *cart, struct findings *findings)
{
	uint32_t size;

	if (!saturn_cd64_diagnose(cart, findings,
				  "In the CD64's menu choose CD64 Tools, then Pro Comms Link.",
				  BIOS))
		return 0;

	if (find_cartridge_size(cart, &size))
		found_fault(findings, "cartridge", cart->fault.next, "%s", cart->fault.what);
	else if (size)
		found_ok(findings, "cartridge", "%u MB: `xplorer dump %08X %uM FILE` copies it",
			 size / MIB(1), CARTRIDGE, size / MIB(1));
	else
		found_note(findings, "cartridge", "Put one in: a ROM boots with its lockout chip.",
			   "none answers");
	return 0;
}

static struct cart *create(struct port *port, const char *journal)
{
	return saturn_cd64_create(&cd64_cart_ops, port, journal, sizeof(struct saturn_cd64));
}

const struct cart_ops cd64_cart_ops = {
	.name = "cd64",
	.console = XPLORER_CONSOLE_N64,
	.create = create,
	.destroy = saturn_cd64_destroy,
	.get_state = get_state,
	.get_info = get_info,
	.check = check,
	.read = read_chunk,
	.write = write_chunk,
	.chunk_size = SATURN_CD64_CHUNK_SIZE,
	.run_begin = saturn_cd64_run_begin,
	.run_load = run_load,
	.run_start = run_start,
	.save_memories = cd64_save_memories,
	.note_reset = saturn_cd64_note_reset,
	.diagnose = diagnose,
};
