// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An N64 with an Xplorer64's real firmware, which runs from its entry point to its menu. The RDP
 * draws nothing, no button is pressed, and there are no caches. The flash, the slot on top, the PIF
 * and the save memories are the simulator's, so that the real code judges those models.
 */
#include "tests/real/rig/mips.h"

#include "console/n64/layout.h"
#include "sim/machine.h"
#include "sim/n64/bus.h"

#include <endian.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define KSEG0 0x80000000

/* Physical addresses. */
#define RAM_WINDOW	   MIB(8)
#define RAM_SIZE_WORD	   0x318
#define REGISTERS	   0x04000000
#define VI_CURRENT	   0x04400010
#define PI_RAM_ADDRESS	   0x04600000
#define PI_CART_ADDRESS	   0x04600004
#define PI_LENGTH_TO_CART  0x04600008
#define PI_LENGTH_TO_RAM   0x0460000c
#define PI_TIMINGS	   0x04600014
#define PI_TIMINGS_SIZE	   0x20
#define SI_RAM_ADDRESS	   0x04800000
#define SI_FROM_PIF	   0x04800004
#define SI_TO_PIF	   0x04800010
#define SI_STATUS	   0x04800018
#define SHOW_GAME	   0x102f0000
#define CART_PORT	   0x10300000
#define FLASH		   0x10400000
#define FLASH_CONTROL	   0x10700000
#define FLASH_CONTROL_SIZE 0x80000
#define SHOW_SELF	   0x1f200000
#define PIF		   0x1fc00000
#define PAGE		   KIB(4)

/* The port shows the same in both halves, with two unused lines high. */
#define PORT_UNUSED	 0x300
#define PORT_SELECT	 0x400
#define PORT_LATCH_SHIFT 8

/* The cart's boot code copies the firmware to RAM. */
#define ROM_SIZE	KIB(256)
#define FIRMWARE_IN_ROM 0x4000
#define FIRMWARE_IN_RAM 0x400

/* A PAL console. */
#define LINE_NS	    64000
#define FRAME_LINES 313

/* "mfc0 rt, Count". Unicorn's own Count stands still. */
#define READ_COUNT	0x40004800
#define READ_COUNT_MASK 0xffe0ffff

/* Three routines for the caches copy an address by a 64-bit instruction, which Unicorn lacks. */
#define DADDU_T0_A0 0x0080402d
#define ADDU_T0_A0  0x00804021

extern const uint8_t n64_xplorer64_saves_image[];
extern const uint32_t n64_xplorer64_saves_size;

struct n64 {
	struct mips_rig rig;
	struct sim *sim;
	char board_spec[3 * PATH_MAX];
	uint32_t ram_size;
	uint32_t dma_ram_address, dma_cart_address, si_ram_address;
	uint32_t last_pc;
	_Alignas(PAGE) uint8_t ram[RAM_WINDOW];
};

/* A VR4300 at 93.75 MHz. The cart's bus is slow. */
static const struct mips_board board = {
	.byte_order = UC_MODE_BIG_ENDIAN,
	.instruction_ns = 20,
	.port_ns = 1500,
};

static bool is_simulated(const struct n64 *n64, uint32_t address)
{
	static const struct {
		uint32_t start, size;
	} ranges[] = {
		{ PI_TIMINGS, PI_TIMINGS_SIZE },
		{ SI_STATUS, 4 },
		{ SIM_N64_SAVE_CHIP, SIM_N64_SAVE_MAX },
		{ SHOW_GAME, 4 },
		{ SHOW_SELF, 4 },
		{ FLASH, ROM_SIZE },
		{ FLASH_CONTROL, FLASH_CONTROL_SIZE },
	};

	if (address == CART_PORT)
		return n64->sim->n64.xplorer64_shows_game;

	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
		if (address - ranges[i].start < ranges[i].size)
			return true;
	return false;
}

static struct sim *access_sim(struct n64 *n64)
{
	struct sim *sim = n64->sim;

	n64->rig.cpu_ns += board.port_ns;
	if (n64->rig.cpu_ns > sim_n64_now_ns(sim))
		sim_n64_stall(sim, n64->rig.cpu_ns - sim_n64_now_ns(sim));
	return sim;
}

static uint32_t read_cartridge_bus(struct n64 *n64, uint32_t address)
{
	struct mips_rig *rig = &n64->rig;
	uint32_t half;

	if (is_simulated(n64, address))
		return sim_n64_device_read(access_sim(n64), address);
	if (address != CART_PORT)
		return 0;

	mips_rig_access_port(rig);
	half = PORT_UNUSED | rig->data;
	if (rig->select)
		half |= PORT_SELECT;
	return half << 16 | half;
}

/* Code reads this only to wait for a line, so each read lets one pass. */
static uint32_t read_video_line(struct mips_rig *rig)
{
	const uint64_t line = rig->cpu_ns / LINE_NS + 1;

	rig->cpu_ns = line * LINE_NS;
	return line % FRAME_LINES * 2;
}

/* Every status but the SI's reads 0: nothing else is ever busy. */
static uint64_t read_bus(uc_engine *uc __always_unused, uint64_t offset,
			 unsigned int size __always_unused, void *data)
{
	struct n64 *n64 = data;

	if (REGISTERS + offset == VI_CURRENT)
		return read_video_line(&n64->rig);
	return read_cartridge_bus(n64, REGISTERS + offset);
}

static void copy_to_ram(struct n64 *n64, uint32_t len)
{
	for (uint32_t at = 0; at < len && n64->dma_ram_address + at + 4 <= n64->ram_size; at += 4)
		sim_big_endian_put(n64->ram + n64->dma_ram_address + at, 4,
				   read_cartridge_bus(n64, n64->dma_cart_address + at));
}

static void copy_to_cart(struct n64 *n64, uint32_t len)
{
	for (uint32_t at = 0; at < len && n64->dma_ram_address + at + 4 <= n64->ram_size; at += 4)
		sim_n64_device_write(access_sim(n64), n64->dma_cart_address + at,
				     sim_big_endian_get(n64->ram + n64->dma_ram_address + at, 4));
}

/*
 * The simulator's SI uses the start of the simulator's own RAM. The firmware does not always wait
 * for the last transfer, so the rig does.
 */
static void start_si(struct n64 *n64, uint32_t direction, uint32_t pif_address)
{
	uint8_t *block = n64->ram + n64->si_ram_address % (RAM_WINDOW - SIM_N64_PIF_SIZE);
	struct sim *sim = access_sim(n64);

	while (sim_n64_device_read(sim, SI_STATUS))
		access_sim(n64);
	sim_n64_ram_write(sim, 0, block, SIM_N64_PIF_SIZE);
	sim_n64_device_write(sim, direction, pif_address);
	sim_n64_ram_read(sim, 0, block, SIM_N64_PIF_SIZE);
}

static void write_bus(uc_engine *uc, uint64_t offset, unsigned int size __always_unused,
		      uint64_t value, void *data)
{
	const uint32_t address = REGISTERS + offset;
	struct n64 *n64 = data;

	if (is_simulated(n64, address)) {
		sim_n64_device_write(access_sim(n64), address, value);
	} else if (address == CART_PORT) {
		mips_rig_access_port(&n64->rig);
		n64->rig.latch = value >> PORT_LATCH_SHIFT & 0xf;
	} else if (address == PI_RAM_ADDRESS) {
		n64->dma_ram_address = value;
	} else if (address == PI_CART_ADDRESS) {
		n64->dma_cart_address = value;
		sim_n64_device_write(n64->sim, address, value); /* a FlashRAM looks at it */
	} else if (address == PI_LENGTH_TO_RAM) {
		copy_to_ram(n64, value + 1);
	} else if (address == PI_LENGTH_TO_CART) {
		copy_to_cart(n64, value + 1);
	} else if (address == SI_RAM_ADDRESS) {
		n64->si_ram_address = value;
	} else if (address == SI_FROM_PIF || address == SI_TO_PIF) {
		start_si(n64, address, value);
	}

	if (sim_stop_reason(n64->sim)) {
		snprintf(n64->rig.stopped, sizeof(n64->rig.stopped), "%.127s",
			 sim_stop_reason(n64->sim));
		uc_emu_stop(uc);
	}
}

static uint64_t read_missing_ram(uc_engine *uc __always_unused, uint64_t offset __always_unused,
				 unsigned int size __always_unused, void *data __always_unused)
{
	return 0;
}

static void write_missing_ram(uc_engine *uc __always_unused, uint64_t offset __always_unused,
			      unsigned int size __always_unused, uint64_t value __always_unused,
			      void *data __always_unused)
{
}

static uint32_t word_at(const struct n64 *n64, uint32_t address)
{
	return sim_big_endian_get(n64->ram + address % RAM_WINDOW, 4);
}

/* Comes before an instruction, and corrects the result of the one before. */
static void supply_count(uc_engine *uc, uint64_t address, uint32_t size, void *data)
{
	struct n64 *n64 = data;
	const uint32_t before = word_at(n64, address - size);
	const uint32_t count = n64->rig.cpu_ns * 3 / 64;

	if (n64->last_pc == (uint32_t)address - size && (before & READ_COUNT_MASK) == READ_COUNT)
		uc_reg_write(uc, UC_MIPS_REG_0 + (before >> 16 & 31), &count);
	n64->last_pc = address;
}

static uc_err watch_for_count(struct n64 *n64, uint32_t first, uint32_t last)
{
	uc_hook hook;

	return uc_hook_add(n64->rig.uc, &hook, UC_HOOK_CODE, supply_count, n64, first, last);
}

static uc_err watch_saves_program(struct n64 *n64)
{
	uc_err err = UC_ERR_OK;

	for (uint32_t at = 0; !err && at < n64_xplorer64_saves_size; at += 4) {
		const uint32_t word = sim_big_endian_get(n64_xplorer64_saves_image + at, 4);

		if ((word & READ_COUNT_MASK) == READ_COUNT)
			err = watch_for_count(n64, X64_SAVES_BASE + at, X64_SAVES_BASE + at + 4);
	}
	return err;
}

static uc_err adapt_code(struct n64 *n64)
{
	uc_err err = watch_for_count(n64, X64_HELPER_BASE, X64_HELPER_BASE + X64_HELPER_ROOM);

	if (!err)
		err = watch_saves_program(n64);
	for (uint32_t at = KSEG0; !err && at < KSEG0 + ROM_SIZE; at += 4) {
		if (word_at(n64, at) == DADDU_T0_A0)
			sim_big_endian_put(n64->ram + (at - KSEG0), 4, ADDU_T0_A0);
		if ((word_at(n64, at) & READ_COUNT_MASK) == READ_COUNT)
			err = watch_for_count(n64, at, at + 4);
	}
	return err;
}

static uc_err put_boot_code(uc_engine *uc)
{
	uint32_t code[] = {
		0x3c083400, /* lui   t0, 3400h: the FPU is on, with 32 registers */
		0x40886000, /* mtc0  t0, Status */
		0x3c088000, /* lui   t0, 8000h */
		0x35080000 | FIRMWARE_IN_RAM, /* ori   t0, the firmware */
		0x01000008,		      /* jr    t0 */
		0x00000000,		      /*  nop */
	};

	for (size_t i = 0; i < ARRAY_SIZE(code); i++)
		code[i] = htobe32(code[i]);
	return uc_mem_write(uc, PIF, code, sizeof(code));
}

static uc_err map_memory(struct n64 *n64)
{
	uc_engine *uc = n64->rig.uc;
	uc_err err = uc_mem_map_ptr(uc, 0, n64->ram_size, UC_PROT_ALL, n64->ram);

	if (!err && n64->ram_size < RAM_WINDOW)
		err = uc_mmio_map(uc, n64->ram_size, RAM_WINDOW - n64->ram_size, read_missing_ram,
				  NULL, write_missing_ram, NULL);
	if (!err)
		err = uc_mmio_map(uc, REGISTERS, PIF - REGISTERS, read_bus, n64, write_bus, n64);
	if (!err)
		err = uc_mem_map(uc, PIF, PAGE, UC_PROT_ALL);
	return err;
}

static int build(struct n64 *n64, struct fault *fault)
{
	char why[200];

	n64->sim = sim_new(n64->board_spec, why, sizeof(why));
	if (!n64->sim)
		return fail(fault, XPLORER_ERR_INVALID, "", "%s", why);
	if (!sim_get_flash_state(n64->sim).bootable)
		return fail(fault, XPLORER_ERR_INVALID, "Give a plain image, not a scrambled one.",
			    "the flash holds no Xplorer64's firmware");

	sim_read_flash(n64->sim, FIRMWARE_IN_ROM, n64->ram + FIRMWARE_IN_RAM,
		       ROM_SIZE - FIRMWARE_IN_ROM);
	sim_big_endian_put(n64->ram + RAM_SIZE_WORD, 4, n64->ram_size);
	if (map_memory(n64) || put_boot_code(n64->rig.uc) || adapt_code(n64))
		return fail(fault, XPLORER_ERR_SYSTEM, "", "Unicorn refuses the N64's memory map");

	n64->rig.entry = 0xa0000000 + PIF;
	return 0;
}

/* Keys that are not the rig's own are the simulator's, such as flash, worn, save and pak. */
static int take_key(void *data, const char *key, const char *value, struct fault *fault)
{
	struct n64 *n64 = container_of(data, struct n64, rig);
	const size_t used = strlen(n64->board_spec);

	if (!value)
		return fail(fault, XPLORER_ERR_INVALID, "", "the key \"%.64s\" needs a value", key);

	if (!strcmp(key, "damage"))
		n64->rig.damaged_strobe = strtoull(value, NULL, 10);
	else if (!strcmp(key, "ram") && !strcmp(value, "8"))
		n64->ram_size = MIB(8);
	else
		snprintf(n64->board_spec + used, sizeof(n64->board_spec) - used, ",%s=%s", key,
			 value);
	return 0;
}

static int destroy(struct port *port, struct fault *fault __always_unused)
{
	struct n64 *n64 = container_of(port->state, struct n64, rig);

	mips_rig_release(&n64->rig);
	sim_free(n64->sim);
	free(n64);
	return 0;
}

static int create(struct port *port, const char *keys, struct fault *fault)
{
	struct n64 *n64 = aligned_alloc(PAGE, sizeof(*n64));
	int err;

	if (!n64)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	memset(n64, 0, sizeof(*n64));
	n64->ram_size = MIB(4);
	strcpy(n64->board_spec, "cart=xplorer64");
	port->state = &n64->rig;
	strcpy(port->cart, "xplorer64");

	err = port_read_keys(port, keys, take_key, port->state, fault);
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
	.usage =
		"                    xplorer64:flash=FILE[,ram=8][,damage=NUMBER][,KEY=VALUE]...\n",
	.create = create,
	.destroy = destroy,
	MIPS_RIG_OPS,
};
