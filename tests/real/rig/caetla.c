// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A PlayStation with Caetla's real ROM in its cart. Caetla boots, draws its menu, starts a game
 * and hooks it with its own code. The BIOS and the game are tests/real/programs/caetla-bios.S. The
 * GPU and DMA are always ready and do nothing, and there are no interrupts.
 */
#include "tests/real/rig/caetla.h"

#include <endian.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Physical addresses. */
#define RAM_SIZE      MIB(2)
#define CART_ROM      0x1f000000
#define SCRATCHPAD    0x1f800000
#define IO_PORTS      0x1f801000
#define BIOS	      0x1fc00000
#define CACHE_CONTROL 0xfffe0000

#define ROM_SIZE  KIB(128)
#define BIOS_SIZE KIB(512)

#define I_STAT	  0x070
#define GPUSTAT	  0x814
#define GPU_READY 0x1c000000

/* The BIOS keeps here the address that Caetla wants the pad's buttons at. */
#define PAD_BUFFER_POINTER 0x70
#define PAD_CIRCLE	   0x0020
#define PAD_DOWN	   0x4000

#define BIOS_JUMP_TO_K0 0xbfc08000

#define MTC0_STATUS	 0x40806000
#define RT_SHIFT	 16
#define RT_MASK		 (0x1f << RT_SHIFT)
#define STATUS_ISOLATE	 0x10000
#define STATUS_MODES	 0xf /* the two that rfe changes */
#define CACHE_SIZE	 KIB(4)
#define UNICORN_SYSCALL	 17
#define UNICORN_RESERVED 20
#define RFE		 0x42000010
#define NO_REGISTER	 (-1)
#define TIME_TO_START_NS (2 * NS_PER_S)

struct playstation {
	struct mips_rig rig;
	const struct caetla_cart *cart;
	char rom_path[PATH_MAX];
	char bios_path[PATH_MAX];
	bool booting;
	bool starts_game;

	bool vblank;
	unsigned int menu_frames;
	int status_source;    /* the register that the last block copied to COP0's status */
	uint32_t last_opcode; /* of the last block in RAM */
	bool isolated;
	uint8_t under_cache[CACHE_SIZE];

	uint8_t *ram;
	uint8_t rom[ROM_SIZE];
	uint8_t bios[BIOS_SIZE];
};

static struct playstation *to_playstation(struct mips_rig *rig)
{
	return container_of(rig, struct playstation, rig);
}

static uint32_t word_at(const uint8_t *bytes)
{
	uint32_t word;

	memcpy(&word, bytes, sizeof(word));
	return le32toh(word);
}

/* The second item of Caetla's menu starts the game with its hooks. */
static uint32_t buttons_held(const struct playstation *psx)
{
	if (psx->starts_game && psx->menu_frames == 5)
		return PAD_DOWN;
	if (psx->starts_game && psx->menu_frames == 10)
		return PAD_CIRCLE;
	return 0;
}

/* This is the work of the BIOS's pad driver. */
static void on_frame(struct mips_rig *rig)
{
	struct playstation *psx = to_playstation(rig);
	const uint32_t buffer = word_at(psx->ram + PAD_BUFFER_POINTER);
	const uint32_t buttons = htole32(~buttons_held(psx));

	psx->vblank = true;
	if (!buffer || psx->isolated)
		return;

	memcpy(psx->ram + (buffer & (RAM_SIZE - sizeof(buttons))), &buttons, sizeof(buttons));
	psx->menu_frames++;
}

/* Stores go to an isolated cache and miss RAM. Unicorn has no such cache, so they are undone. */
static void set_isolation(struct playstation *psx, bool isolated)
{
	if (isolated && !psx->isolated)
		memcpy(psx->under_cache, psx->ram, CACHE_SIZE);
	if (!isolated && psx->isolated)
		memcpy(psx->ram, psx->under_cache, CACHE_SIZE);
	psx->isolated = isolated;
}

/* Unicorn ends a block with each write to COP0's status. Only our own code, in RAM, isolates. */
static void on_block(struct mips_rig *rig, uint32_t address, uint32_t size)
{
	struct playstation *psx = to_playstation(rig);
	const uint32_t last = (address + size - sizeof(uint32_t)) & 0x1fffffff;
	uint32_t word = 0;

	if (psx->status_source != NO_REGISTER) {
		uc_reg_read(rig->uc, UC_MIPS_REG_0 + psx->status_source, &word);
		set_isolation(psx, word & STATUS_ISOLATE);
		psx->status_source = NO_REGISTER;
	}
	if (last >= RAM_SIZE)
		return;

	word = word_at(psx->ram + last);
	psx->last_opcode = word;
	if ((word & ~RT_MASK) == MTC0_STATUS)
		psx->status_source = (word & RT_MASK) >> RT_SHIFT;
}

/*
 * Unicorn's CPU lacks rfe. Our code has it only behind a jump to k0. Unicorn takes the next
 * instruction for that jump's delay slot, so the CPU goes on at a nop before another such jump.
 */
static bool return_from_exception(struct playstation *psx)
{
	uc_engine *uc = psx->rig.uc;
	const uint32_t target = BIOS_JUMP_TO_K0;
	uint32_t status = 0;

	if (psx->last_opcode != RFE)
		return false;

	uc_reg_read(uc, UC_MIPS_REG_CP0_STATUS, &status);
	status = (status & ~STATUS_MODES) | (status >> 2 & STATUS_MODES);
	uc_reg_write(uc, UC_MIPS_REG_CP0_STATUS, &status);

	uc_reg_write(uc, UC_MIPS_REG_PC, &target);
	return true;
}

/* The system calls turn interrupts off and on, and there are none. */
static bool on_exception(struct mips_rig *rig, uint32_t number)
{
	if (number == UNICORN_RESERVED)
		return return_from_exception(to_playstation(rig));
	return number == UNICORN_SYSCALL;
}

/* Two cycles of 33.87 MHz for an instruction, and nine for the cart's port. */
static const struct mips_board board = {
	.byte_order = UC_MODE_LITTLE_ENDIAN,
	.instruction_ns = 59,
	.port_ns = 266,
	.frame = on_frame,
	.block = on_block,
	.exception = on_exception,
};

static uint64_t read_io(uc_engine *uc __always_unused, uint64_t offset,
			unsigned int size __always_unused, void *data)
{
	const struct playstation *psx = data;

	if (offset == I_STAT)
		return psx->vblank;
	if (offset / 4 == GPUSTAT / 4)
		return GPU_READY >> 8 * (offset % 4);
	return 0;
}

static void write_io(uc_engine *uc __always_unused, uint64_t offset,
		     unsigned int size __always_unused, uint64_t value, void *data)
{
	struct playstation *psx = data;

	if (offset == I_STAT && !(value & 1))
		psx->vblank = false;
}

static int build(struct playstation *psx, struct fault *fault)
{
	struct mips_rig *rig = &psx->rig;
	uc_engine *uc = rig->uc;

	psx->ram = calloc(1, RAM_SIZE);
	if (!psx->ram)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");

	if (uc_mem_map_ptr(uc, 0, RAM_SIZE, UC_PROT_ALL, psx->ram) ||
	    uc_mem_map_ptr(uc, CART_ROM, ROM_SIZE, UC_PROT_READ | UC_PROT_EXEC, psx->rom) ||
	    uc_mem_map_ptr(uc, BIOS, BIOS_SIZE, UC_PROT_READ | UC_PROT_EXEC, psx->bios) ||
	    uc_mem_map(uc, SCRATCHPAD, CAETLA_PAGE, UC_PROT_READ | UC_PROT_WRITE) ||
	    uc_mem_map(uc, CACHE_CONTROL, CAETLA_PAGE, UC_PROT_READ | UC_PROT_WRITE) ||
	    psx->cart->fit(rig, psx->rom) ||
	    uc_mmio_map(uc, IO_PORTS, CAETLA_PAGE, read_io, psx, write_io, psx))
		return fail(fault, XPLORER_ERR_SYSTEM, "", "Unicorn refuses the memory map");

	psx->status_source = NO_REGISTER;
	rig->entry = 0xa0000000 + BIOS;
	return 0;
}

static int take_key(void *data, const char *key, const char *value, struct fault *fault)
{
	struct playstation *psx = to_playstation(data);

	if (value && !strcmp(key, "rom"))
		snprintf(psx->rom_path, sizeof(psx->rom_path), "%s", value);
	else if (value && !strcmp(key, "bios"))
		snprintf(psx->bios_path, sizeof(psx->bios_path), "%s", value);
	else if (value && !strcmp(key, "state") && !strcmp(value, "boot"))
		psx->booting = true;
	else if (value && !strcmp(key, "state") && !strcmp(value, "game"))
		psx->starts_game = true;
	else
		return fail(fault, XPLORER_ERR_INVALID,
			    "It takes rom=FILE, bios=FILE and state=boot or game.",
			    "the Caetla rig cannot use the key \"%.64s\"", key);
	return 0;
}

int caetla_rig_destroy(struct port *port, struct fault *fault __always_unused)
{
	struct playstation *psx = to_playstation(port->state);

	mips_rig_release(&psx->rig);
	free(psx->ram);
	free(psx);
	return 0;
}

int caetla_rig_create(struct port *port, const char *keys, const struct caetla_cart *cart,
		      struct fault *fault)
{
	struct playstation *psx = calloc(1, sizeof(*psx));
	int err;

	if (!psx)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	port->state = &psx->rig;
	psx->cart = cart;

	err = port_read_keys(port, keys, take_key, port->state, fault);
	if (!err)
		err = mips_rig_read_file(psx->rom_path, psx->rom, ROM_SIZE, ROM_SIZE, fault);
	if (!err)
		err = mips_rig_read_file(psx->bios_path, psx->bios, 1, BIOS_SIZE, fault);
	if (!err)
		err = mips_rig_init(&psx->rig, &board, fault);
	if (!err)
		err = build(psx, fault);
	if (err) {
		caetla_rig_destroy(port, fault);
		return err;
	}

	if (!psx->booting)
		mips_rig_idle(port, TIME_TO_START_NS);
	return 0;
}
