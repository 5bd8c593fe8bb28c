// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/carts/rows.h"
#include "tests/support/daemon.h"

#define MEMORY (XPLORER_CAN_READ | XPLORER_CAN_WRITE)
#define STOCK                                                                                    \
	(MEMORY | XPLORER_CAN_CALL | XPLORER_CAN_RUN | XPLORER_CAN_FREEZE | XPLORER_CAN_REBOOT | \
	 XPLORER_CAN_CARDS | XPLORER_CAN_VRAM | XPLORER_CAN_FLASH)
#define SATURN	  (MEMORY | XPLORER_CAN_CALL | XPLORER_CAN_RUN | XPLORER_CAN_CHEAT | XPLORER_CAN_FLASH)
#define CD64	  (MEMORY | XPLORER_CAN_RUN)
#define XPLORER64 (MEMORY | XPLORER_CAN_CALL | XPLORER_CAN_RUN | XPLORER_CAN_FLASH)

#define EXE_HEADER 2048

static void fill(struct sample *sample, size_t header, const void *start, size_t len)
{
	memset(sample, 0, sizeof(*sample));
	fill_random(sample->file + header, PROGRAM_SIZE, 7);
	memcpy(sample->file + header, start, len);
	sample->len = header + PROGRAM_SIZE;
	sample->bytes = sample->file + header;
}

/* It begins with a branch to itself. */
static void psx_exe(struct sample *sample)
{
	fill(sample, EXE_HEADER, "\xff\xff\x00\x10\0\0\0\0", 8);
	memcpy(sample->file, "PS-X EXE", sizeof("PS-X EXE"));
	message_put32(sample->file + 0x10, 0x80010000);
	message_put32(sample->file + 0x18, 0x80010000);
	message_put32(sample->file + 0x1c, PROGRAM_SIZE);
	sample->offset = 0x10000;
}

static void saturn_binary(struct sample *sample)
{
	fill(sample, 0, "\xaf\xfe\x00\x09", 4);
	sample->offset = 0x4000;
}

static void n64_rom(struct sample *sample)
{
	fill(sample, 0, "\x80\x37\x12\x40", 4);
}

static void n64_code(struct sample *sample)
{
	fill(sample, 0, "\x10\x00\xff\xff\0\0\0\0", 8);
	sample->at = 0x80200000;
	sample->offset = 0x200000;
}

const struct row rows[] = {
	{ "fw=4.52", "xplorer", STOCK, 0x80080000, 0x80000, psx_exe },
	{ "cart=saturn,adapter=ppa", "saturn", SATURN, 0x06020000, 0x20000, saturn_binary },
	{ "cart=saturn,adapter=commslink", "saturn", SATURN, 0x26020000, 0x20000, saturn_binary },
	{ "cart=cd64,adapter=ppa", "cd64", CD64, 0x80100000, -1, n64_rom },
	{ "cart=cd64,adapter=commslink,base=0x300", "cd64", CD64, 0xb4000000, 0, n64_rom },
	{ "fw=caetla", "xplorer", STOCK, 0x80020000, 0x20000, psx_exe },
	{ "fw=n00brom", "xplorer", STOCK, 0x80020000, 0x20000, psx_exe },
	{ "cart=datel", "datel", STOCK, 0x80020000, 0x20000, psx_exe },
	{ "cart=par3,adapter=commslink", "datel", STOCK, 0x80020000, 0x20000, psx_exe },
	{ "cart=xplorer64", "xplorer64", XPLORER64, 0x80200000, 0x200000, n64_code },
	{ 0 },
};
