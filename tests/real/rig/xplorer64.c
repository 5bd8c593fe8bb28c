// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An N64 with an Xplorer64's real firmware. Its link code runs as it is. In place of its menu, a
 * loop calls that code once a frame. There are no caches.
 */
#include "tests/real/rig/mips.h"

#include <endian.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define KSEG0 0x80000000

/* Physical addresses. */
#define RAM_SIZE     MIB(4)
#define PI_REGISTERS 0x04600000
#define CART_PORT    0x10300000
#define MENU_LOOP    0x1fc00000
#define FRAME_COUNT  0x1fc01000
#define PAGE	     KIB(4)

#define PORT_SELECT	 0x400
#define PORT_LATCH_SHIFT 8

/* The cart's boot code copies the firmware to RAM. */
#define ROM_SIZE	KIB(256)
#define FIRMWARE_IN_ROM 0x4000
#define FIRMWARE_IN_RAM 0x400

/* Each build compares the port with the prefix once, by "li v0, 457h", this far before its poll. */
#define PREFIX_TEST	    "\x24\x02\x04\x57"
#define PREFIX_TEST_TO_POLL 0x320

struct n64 {
	struct mips_rig rig;
	char rom_path[PATH_MAX];
	uint8_t rom[ROM_SIZE];
};

/* A VR4300 at 93.75 MHz. The cart's bus is slow. */
static const struct mips_board board = {
	.byte_order = UC_MODE_BIG_ENDIAN,
	.instruction_ns = 20,
	.port_ns = 1500,
};

static uint64_t read_port(uc_engine *uc __always_unused, uint64_t offset __always_unused,
			  unsigned int size __always_unused, void *data)
{
	struct mips_rig *rig = data;

	mips_rig_access_port(rig);
	return rig->data | (rig->select ? PORT_SELECT : 0);
}

static void write_port(uc_engine *uc __always_unused, uint64_t offset __always_unused,
		       unsigned int size __always_unused, uint64_t value, void *data)
{
	struct mips_rig *rig = data;

	mips_rig_access_port(rig);
	rig->latch = value >> PORT_LATCH_SHIFT & 0xf;
}

static uint64_t read_frame_count(uc_engine *uc __always_unused, uint64_t offset __always_unused,
				 unsigned int size __always_unused, void *data)
{
	const struct mips_rig *rig = data;

	return rig->frames;
}

static uc_err put_menu_loop(uc_engine *uc, uint32_t poll)
{
	uint32_t code[] = {
		0x3c1d803f,		      /*    lui   sp, 803Fh */
		0x37bdfff0,		      /*    ori   sp, FFF0h */
		0x3c08bfc0,		      /* 1: lui   t0, BFC0h */
		0x8d091000,		      /*    lw    t1, FRAME_COUNT */
		0x8d0a1000,		      /* 2: lw    t2, FRAME_COUNT */
		0x112afffe,		      /*    beq   t1, t2, 2b */
		0x3c190000 | poll >> 16,      /*     lui  t9, poll */
		0x37390000 | (poll & 0xffff), /*    ori   t9, poll */
		0x0320f809,		      /*    jalr  t9 */
		0x00000000,		      /*     nop */
		0x1000fff7,		      /*    b     1b */
		0x00000000,		      /*     nop */
	};

	for (size_t i = 0; i < ARRAY_SIZE(code); i++)
		code[i] = htobe32(code[i]);
	return uc_mem_write(uc, MENU_LOOP, code, sizeof(code));
}

static int build(struct n64 *n64, struct fault *fault)
{
	struct mips_rig *rig = &n64->rig;
	const uint8_t *firmware = n64->rom + FIRMWARE_IN_ROM;
	const size_t size = ROM_SIZE - FIRMWARE_IN_ROM;
	const uint8_t *test = memmem(firmware, size, PREFIX_TEST, strlen(PREFIX_TEST));
	uint32_t poll;

	if (!test)
		return fail(fault, XPLORER_ERR_INVALID, "Give a plain image, not a scrambled one.",
			    "the ROM has no Xplorer64's link code");
	poll = KSEG0 + FIRMWARE_IN_RAM + (test - firmware) + PREFIX_TEST_TO_POLL;

	/* The PI's status reads 0: the bus is never busy. */
	if (uc_mem_map(rig->uc, 0, RAM_SIZE, UC_PROT_ALL) ||
	    uc_mem_map(rig->uc, PI_REGISTERS, PAGE, UC_PROT_READ) ||
	    uc_mem_map(rig->uc, MENU_LOOP, PAGE, UC_PROT_ALL) ||
	    uc_mmio_map(rig->uc, FRAME_COUNT, PAGE, read_frame_count, rig, NULL, NULL) ||
	    uc_mmio_map(rig->uc, CART_PORT, PAGE, read_port, rig, write_port, rig) ||
	    uc_mem_write(rig->uc, FIRMWARE_IN_RAM, firmware, size) || put_menu_loop(rig->uc, poll))
		return fail(fault, XPLORER_ERR_SYSTEM, "", "Unicorn refuses the N64's memory map");

	rig->entry = 0xa0000000 + MENU_LOOP;
	return 0;
}

static int take_key(void *data, const char *key, const char *value, struct fault *fault)
{
	struct n64 *n64 = container_of(data, struct n64, rig);

	if (value && !strcmp(key, "rom"))
		snprintf(n64->rom_path, sizeof(n64->rom_path), "%s", value);
	else if (value && !strcmp(key, "damage"))
		n64->rig.damaged_write = strtoull(value, NULL, 10);
	else
		return fail(fault, XPLORER_ERR_INVALID, "It takes rom=FILE and damage=NUMBER.",
			    "the Xplorer64 rig cannot use the key \"%.64s\"", key);
	return 0;
}

static int destroy(struct port *port, struct fault *fault __always_unused)
{
	mips_rig_release(port->state);
	free(port->state);
	return 0;
}

static int create(struct port *port, const char *keys, struct fault *fault)
{
	struct n64 *n64 = calloc(1, sizeof(*n64));
	int err;

	if (!n64)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	port->state = &n64->rig;
	strcpy(port->cart, "xplorer64");

	err = port_read_keys(port, keys, take_key, port->state, fault);
	if (!err)
		err = mips_rig_read_file(n64->rom_path, n64->rom, ROM_SIZE, ROM_SIZE, fault);
	if (!err)
		err = mips_rig_init(&n64->rig, &board, fault);
	if (!err)
		err = build(n64, fault);
	if (err)
		destroy(port, fault);
	return err;
}

const struct port_ops xplorer64_rig_ops = {
	.kind = "rig",
	.prefix = "xplorer64",
	.usage = "                    xplorer64:rom=FILE[,damage=NUMBER]\n",
	.create = create,
	.destroy = destroy,
	MIPS_RIG_OPS,
};
