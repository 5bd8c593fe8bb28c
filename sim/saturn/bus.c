// SPDX-License-Identifier: GPL-2.0-or-later
/* What SH-2 code reaches beyond plain memory: the cart's chips and link, and the system manager. */
#include "sim/saturn/saturn.h"

#include "sim/machine.h"

#define UNCACHED 0x20000000u
/* From here on lie the cache's controls and the CPU's own registers. They do nothing here. */
#define ON_CHIP 0x40000000u

#define LOW_RAM	 0x00200000u
#define HIGH_RAM 0x06000000u

/* The cart has four areas of this size. The link's registers are on all odd addresses of theirs. */
#define CART	       0x02000000u
#define CART_AREA_SIZE 0x80000u

enum cart_area {
	FLASH,
	LINK_OUT,
	LINK_FLAG,
	LINK_IN,
	CART_AREAS,
};

#define SMPC_COMMAND	  0x0010001fu
#define SMPC_RESET_SYSTEM 0x0d

/* Of one access, in cycles. Outside the work RAM each half word is an access. */
#define RAM_WAIT 6
#define BUS_WAIT 15

static void wait_cycles(struct sim *sim, unsigned int cycles)
{
	sim->console.ns += (uint64_t)cycles * SIM_SATURN_CYCLE_NS;
}

static bool is_work_ram(uint32_t addr)
{
	addr &= ~UNCACHED;
	return addr - HIGH_RAM < SIM_MB || addr - LOW_RAM < SIM_MB;
}

/* The storage begins with high work RAM, and the low one follows. */
static uint8_t *work_ram_at(struct sim *sim, uint32_t addr)
{
	addr &= ~UNCACHED;
	if (addr >= HIGH_RAM)
		return &sim->store.saturn_n64_ram[addr - HIGH_RAM];
	return &sim->store.saturn_n64_ram[SIM_MB + addr - LOW_RAM];
}

/* CART_AREAS or more if @addr is in none. */
static uint32_t cart_area(uint32_t addr)
{
	return ((addr & ~UNCACHED) - CART) / CART_AREA_SIZE;
}

static uint32_t flash_address(uint32_t addr)
{
	return sim_flash_pair_address(addr % CART_AREA_SIZE);
}

static uint8_t read_byte(struct sim *sim, uint32_t addr)
{
	const uint32_t area = cart_area(addr);
	uint8_t byte = 0;

	if (area == FLASH) {
		sim->saturn.has_effect = true;
		sim_console_sync_cpu(sim);
		return sim_flash_read(sim, flash_address(addr));
	}
	if (area == LINK_FLAG && addr % 2)
		return sim_one_bit(sim->cable.at_cart & SIM_SEL);
	if (area == LINK_IN && addr % 2)
		return sim_cart_read_data(sim);

	if (addr < ON_CHIP && !sim_saturn_n64_read(sim, addr, &byte))
		sim_saturn_crash(sim, "bus error: the code at %08Xh read %08Xh", sim->saturn.cpu.pc,
				 addr);
	return byte;
}

static void write_flash(struct sim *sim, uint32_t addr, uint8_t byte)
{
	if ((sim->saturn.cpu.sr & SH2_SR_MASK) != SH2_SR_MASK)
		sim_saturn_crash(sim, "the flash got a command while interrupts could run from it");
	sim_flash_write(sim, flash_address(addr), byte, sim->console.ns);
}

static void write_byte(struct sim *sim, uint32_t addr, uint8_t byte)
{
	const uint32_t area = cart_area(addr);

	if (area == FLASH)
		write_flash(sim, addr, byte);
	else if (area == LINK_OUT && addr % 2)
		sim_adapter_answer(sim, byte ^ sim_noise_byte(sim, SIM_PAYLOAD), sim->console.ns);
	else if ((addr & ~UNCACHED) == SMPC_COMMAND)
		sim->saturn.wants_reset = byte == SMPC_RESET_SYSTEM;
	else if (addr < ON_CHIP && !sim_saturn_n64_write(sim, addr, byte))
		sim_saturn_crash(sim, "bus error: the code at %08Xh wrote to %08Xh",
				 sim->saturn.cpu.pc, addr);
}

/* Takes the access's time. Returns false if the CPU refuses it. */
static bool begin_access(struct sim *sim, uint32_t addr, unsigned int size, bool bypasses_cache)
{
	if (addr & (size - 1)) {
		sim_saturn_crash(sim, "address error: the code at %08Xh used %08Xh",
				 sim->saturn.cpu.pc, addr);
		return false;
	}

	if (!is_work_ram(addr))
		wait_cycles(sim, BUS_WAIT * ((size + 1) / 2));
	else if (bypasses_cache)
		wait_cycles(sim, RAM_WAIT);
	return true;
}

uint32_t sim_saturn_read(void *context, uint32_t addr, unsigned int size)
{
	struct sim *const sim = context;
	uint32_t value = 0;

	if (!begin_access(sim, addr, size, addr & UNCACHED))
		return 0;

	for (unsigned int i = 0; i < size; i++) {
		value <<= 8;
		if (is_work_ram(addr))
			value |= *work_ram_at(sim, addr + i);
		else
			value |= read_byte(sim, addr + i);
	}
	return value;
}

void sim_saturn_write(void *context, uint32_t addr, unsigned int size, uint32_t value)
{
	struct sim *const sim = context;

	/* The cache writes through. */
	if (!begin_access(sim, addr, size, true))
		return;

	sim->saturn.has_effect = true;
	for (unsigned int i = 0; i < size; i++) {
		const uint8_t byte = value >> 8 * (size - 1 - i);

		if (is_work_ram(addr))
			*work_ram_at(sim, addr + i) = byte;
		else
			write_byte(sim, addr + i, byte);
	}
}

uint16_t sim_saturn_fetch(struct sim *sim, uint32_t addr)
{
	const uint8_t *ram;

	if (!is_work_ram(addr) || addr & (UNCACHED | 1))
		return sim_saturn_read(sim, addr, 2);

	ram = work_ram_at(sim, addr);
	return ram[0] << 8 | ram[1];
}
