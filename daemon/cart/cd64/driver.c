// SPDX-License-Identifier: GPL-2.0-or-later
/* The CD64: its bus in mode 0, bytes out of whole words, and the driver's table. */
#include "daemon/cart/cd64/link.h"
#include "formats/program/program.h"

#include <inttypes.h>
#include <string.h>

#define UNCACHED(address) ((address) | 0x20000000)

#define BIOS	  0xb0000000
#define CARTRIDGE 0xb2000000
#define DRAM	  0xb4000000
#define CODES	  0xb7000000

/* No mode can write more of the DRAM, or show more of a cartridge. */
#define ROM_MAX MIB(32)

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
	const struct region *region = region_at(regions, UNCACHED(address));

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
	return region_check(cart, region, access, address, UNCACHED(address) - region->start, len);
}

static uint32_t whole_words(uint32_t len)
{
	return (len + CD64_WORD - 1) / CD64_WORD * CD64_WORD;
}

/* The X-Terminator's flash is a byte wide, and fills only the low half of each halfword. */
static int try_read(struct cart *cart, const struct piece *piece)
{
	const uint32_t address = UNCACHED(piece->address), width = address >= CODES ? 2 : 1;
	const uint32_t first = width == 2 ? CODES + 2 * (address - CODES) + 1 : address;
	const uint32_t skip = first % CD64_WORD, len = MIN(piece->len, PLAIN_CHUNK_SIZE / width);
	uint8_t words[PLAIN_CHUNK_SIZE + CD64_WORD];
	uint32_t i;
	int err;

	err = cd64_fetch(cart, first - skip, words, whole_words(skip + (len - 1) * width + 1));
	for (i = 0; !err && i < len; i++)
		piece->in[i] = words[skip + i * width];
	return err ?: (int)len;
}

static int read_chunk(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len,
		      uint32_t flags)
{
	return plain_check_flags(cart, flags)
		       ?: plain_chunk(cart, try_read, (struct piece){ address, len, .in = buf });
}

static int try_write(struct cart *cart, const struct piece *piece)
{
	return cd64_store(cart, UNCACHED(piece->address), piece->out, piece->len);
}

/* A part of a word goes by itself, merged with the rest of that word. */
static int write_chunk(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len)
{
	const uint32_t skip = address % CD64_WORD;
	uint8_t word[CD64_WORD];
	int ret;

	if (!skip && len >= CD64_WORD)
		return plain_chunk(cart, try_write,
				   (struct piece){ address, len - len % CD64_WORD, .out = buf });

	ret = cart_read_all(cart, address - skip, word, sizeof(word));
	if (ret)
		return ret;

	len = MIN(len, CD64_WORD - skip);
	memcpy(word + skip, buf, len);
	ret = plain_chunk(cart, try_write,
			  (struct piece){ address - skip, CD64_WORD, .out = word });
	return ret < 0 ? ret : (int)len;
}

static int run_load(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len)
{
	static const uint8_t zeros[PLAIN_CHUNK_SIZE];

	return write_chunk(cart, address - PROGRAM_N64_ROM_ADDRESS + DRAM, buf ?: zeros, len);
}

static int try_start(struct cart *cart, const struct piece *piece)
{
	return cd64_start(cart, piece->address, piece->out);
}

/* Only a write can start the ROM, so its first word is written over itself. */
static int run_start(struct cart *cart, uint32_t pc __always_unused, uint32_t gp __always_unused,
		     uint32_t sp __always_unused)
{
	uint8_t word[CD64_WORD];

	return cart_read_all(cart, DRAM, word, sizeof(word))
		       ?: plain_chunk(cart, try_start,
				      (struct piece){ DRAM, CD64_WORD, .out = word });
}

/* A sync alone would leave the BIOS waiting for a command. */
static int get_state(struct cart *cart, enum xplorer_state *state)
{
	uint8_t word[CD64_WORD];
	const int err = cart_read_all(cart, BIOS, word, sizeof(word));

	*state = err ? XPLORER_STATE_OFF : XPLORER_STATE_MENU;
	return err;
}

static int get_info(struct cart *cart, struct cart_info *info)
{
	info->firmware = "CD64 BIOS";
	info->capabilities = cart_abilities(cart);
	return get_state(cart, &info->state);
}

/* Where nothing answers, each word reads as the low half of its address, twice. */
static int find_cartridge_size(struct cart *cart, uint32_t *size)
{
	static const uint8_t open_bus[] = { 0, 0, 0, 0, 0, 4, 0, 4, 0, 8, 0, 8, 0, 12, 0, 12 };
	uint8_t seen[sizeof(open_bus)];
	int err = 0;

	for (*size = 0; *size < ROM_MAX; *size += MIB(1)) {
		err = cart_read_all(cart, CARTRIDGE + *size, seen, sizeof(seen));
		if (err || !memcmp(seen, open_bus, sizeof(seen)))
			break;
	}
	return err;
}

static int diagnose(struct cart *cart, struct findings *findings)
{
	uint32_t size;

	if (!plain_diagnose(cart, findings,
			    "In the CD64's menu choose CD64 Tools, then Pro Comms Link.", BIOS))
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
	return plain_create(&cd64_cart_ops, port, journal);
}

const struct cart_ops cd64_cart_ops = {
	.name = "cd64",
	.console = XPLORER_CONSOLE_N64,
	.create = create,
	.destroy = plain_destroy,
	.get_state = get_state,
	.get_info = get_info,
	.check = check,
	.read = read_chunk,
	.write = write_chunk,
	.chunk_size = PLAIN_CHUNK_SIZE,
	.run_begin = plain_run_begin,
	.run_load = run_load,
	.run_start = run_start,
	.note_reset = plain_note_reset,
	.diagnose = diagnose,
};
