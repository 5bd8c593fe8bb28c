// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/device/bus.h"

#include "sim/base/random.h"
#include "sim/bios/kernel.h"
#include "sim/machine.h"

#define EXP1	 0x1f000000u
#define EXP1_MAX 0x00800000u
#define EXP2	 0x1f802000u
#define BCC	 0xfffe0130u

#define BCC_DEFAULT    0x1e988u
#define BCC_SCRATCHPAD 0x88u

/* Wait states, on top of the instruction's own cycle. */
#define RAM_READ_CYCLES	 6
#define RAM_BURST_CYCLES 1
#define RAM_WRITE_CYCLES 4
#define IO_CYCLES	 4
#define SBUS_READ_CYCLES 1 /* beyond the device's access time */

/* Fields of a Delay/Size register, and of COM_DELAY. */
#define WRITE_DELAY(delay)  ((delay)&15)
#define READ_DELAY(delay)   ((delay) >> 4 & 15)
#define USES_COM(delay, n)  ((delay)&0x100u << (n))
#define IS_16_BIT(delay)    ((delay)&0x1000)
#define INCREMENTS(delay)   ((delay)&0x2000)
#define ADDRESS_BITS(delay) ((delay) >> 16 & 31)
#define COM(common, n)	    ((int)((common) >> 4 * (n)&15))

/* psx-spx's formula. Its floor applies only with COM3, or the 3-cycle access could not exist. */
static unsigned int device_cycles(const struct sim *sim, uint32_t delay, int strobe,
				  unsigned int size)
{
	const uint32_t common = sim->store.io[SIM_IO_COM_DELAY / 4];
	unsigned int accesses = size;
	int first, next = 0;

	if (IS_16_BIT(delay))
		accesses = (size + 1) / 2;

	if (USES_COM(delay, 0))
		next += COM(common, 0) - 1;
	if (USES_COM(delay, 2))
		next += COM(common, 2);
	first = next + strobe + 2;
	if (next < 6)
		first++;
	next += strobe + 2;
	if (USES_COM(delay, 3)) {
		first = sim_max(first, COM(common, 3) + 6);
		next = sim_max(next, COM(common, 3) + 2);
	}
	return first + (accesses - 1) * next;
}

static uint32_t delay_of(const struct sim *sim, uint32_t offset)
{
	return sim->store.io[offset / 4];
}

static bool is_cart(const struct sim *sim, uint32_t addr)
{
	const uint32_t size = 1u << ADDRESS_BITS(delay_of(sim, SIM_IO_EXP1_DELAY));

	return sim_bus_is_in(addr, EXP1, sim_min(size, EXP1_MAX));
}

static bool has_scratchpad(const struct sim *sim, uint32_t addr)
{
	return sim_bus_is_scratchpad(addr) && (sim->bus.bcc & BCC_SCRATCHPAD) == BCC_SCRATCHPAD;
}

void sim_bus_reset(struct sim *sim)
{
	sim->bus = (struct sim_bus){ .bcc = BCC_DEFAULT };
}

void sim_bus_drain(struct sim *sim)
{
	sim->cpu.cycles = sim_max(sim->cpu.cycles, sim->bus.free_at);
}

static void wait_for_read(struct sim *sim, unsigned int cycles)
{
	sim_bus_drain(sim);
	sim->cpu.cycles += cycles;
}

static void wait_for_device(struct sim *sim, uint32_t delay, unsigned int size)
{
	wait_for_read(sim, device_cycles(sim, delay, READ_DELAY(delay), size) + SBUS_READ_CYCLES);
}

/* The CPU waits only if the queue is full, or the address bypasses it. */
static void queue_write(struct sim *sim, uint32_t addr, unsigned int cycles)
{
	struct sim_bus *const bus = &sim->bus;

	sim->cpu.cycles = sim_max(sim->cpu.cycles, bus->done_at[bus->oldest]);
	bus->free_at = sim_max(bus->free_at, sim->cpu.cycles) + cycles;
	bus->done_at[bus->oldest] = bus->free_at;
	bus->oldest = (bus->oldest + 1) % SIM_WRITE_QUEUE;
	if (!sim_bus_is_cached(addr))
		sim_bus_drain(sim);
}

/* Where byte @index of a wide access goes on the 8-bit bus. */
static uint32_t byte_address(uint32_t delay, uint32_t addr, unsigned int index)
{
	if (INCREMENTS(delay))
		return addr + index;
	return addr;
}

static uint32_t read_cart(struct sim *sim, uint32_t addr, unsigned int size)
{
	const uint32_t delay = delay_of(sim, SIM_IO_EXP1_DELAY);
	uint32_t value = 0;

	wait_for_device(sim, delay, size);
	for (unsigned int i = 0; i < size; i++)
		value |= (uint32_t)sim_cart_read(sim, byte_address(delay, addr, i)) << 8 * i;
	return value;
}

static void write_cart(struct sim *sim, uint32_t addr, unsigned int size, uint32_t value)
{
	const uint32_t delay = delay_of(sim, SIM_IO_EXP1_DELAY);

	queue_write(sim, addr, device_cycles(sim, delay, WRITE_DELAY(delay), size));
	for (unsigned int i = 0; i < size; i++)
		sim_cart_write(sim, byte_address(delay, addr, i), value >> 8 * i,
			       sim_cycles_to_ns(sim->bus.free_at));
}

/* Its delay register also has the size of its window, as a power of two. */
static bool is_exp2(struct sim *sim, uint32_t addr)
{
	return sim_bus_is_in(addr, EXP2, 1u << ADDRESS_BITS(delay_of(sim, SIM_IO_EXP2_DELAY)));
}

static uint32_t read_rom(struct sim *sim, uint32_t addr, unsigned int size)
{
	uint32_t value = 0;

	wait_for_device(sim, delay_of(sim, SIM_IO_ROM_DELAY), size);
	while (size--)
		value = value << 8 | sim_kernel_rom_byte((addr & SIM_PHYSICAL) + size);
	return value;
}

static uint32_t part_of(uint32_t word, uint32_t addr, unsigned int size)
{
	return word >> addr % 4 * 8 & UINT32_MAX >> (32 - 8 * size);
}

bool sim_bus_read(struct sim *sim, uint32_t addr, unsigned int size, uint32_t *value)
{
	if (sim_bus_is_ram(addr)) {
		wait_for_read(sim, RAM_READ_CYCLES);
		*value = sim_bytes_get(&sim->store.ram[sim_ram_offset(sim, addr)], size);
	} else if (has_scratchpad(sim, addr)) {
		*value = sim_bytes_get(&sim->store.scratchpad[addr % SIM_SCRATCHPAD_SIZE], size);
	} else if (is_cart(sim, addr)) {
		*value = read_cart(sim, addr, size);
	} else if (sim_bus_is_in(addr, SIM_IO, SIM_IO_SIZE)) {
		wait_for_read(sim, IO_CYCLES);
		*value = part_of(sim_io_read(sim, addr % SIM_IO_SIZE & ~3u, size), addr, size);
	} else if (sim_bus_is_rom(addr)) {
		*value = read_rom(sim, addr, size);
	} else if (is_exp2(sim, addr)) {
		wait_for_device(sim, delay_of(sim, SIM_IO_EXP2_DELAY), size);
		*value = part_of(UINT32_MAX, addr, size);
	} else if ((addr & ~3u) == BCC) {
		*value = part_of(sim->bus.bcc, addr, size);
	} else {
		return false;
	}
	return true;
}

static void store(struct sim *sim, uint8_t *bytes, unsigned int size, uint32_t value)
{
	if (sim->has_undo_log)
		sim_undo_log_record(sim, bytes);
	sim_bytes_put(bytes, size, value);
}

bool sim_bus_write(struct sim *sim, uint32_t addr, unsigned int size, uint32_t value)
{
	sim_idle_forget(&sim->idle);
	if (sim_bus_is_ram(addr)) {
		queue_write(sim, addr, RAM_WRITE_CYCLES);
		store(sim, &sim->store.ram[sim_ram_offset(sim, addr)], size, value);
		if (sim_ram_offset(sim, addr) < SIM_KERNEL_SIZE)
			sim->bios.written |= SIM_KERNEL_BLOCK(sim_ram_offset(sim, addr));
	} else if (has_scratchpad(sim, addr)) {
		store(sim, &sim->store.scratchpad[addr % SIM_SCRATCHPAD_SIZE], size, value);
	} else if (is_cart(sim, addr)) {
		write_cart(sim, addr, size, value);
	} else if (sim_bus_is_in(addr, SIM_IO, SIM_IO_SIZE)) {
		queue_write(sim, addr, IO_CYCLES);
		sim_io_write(sim, addr % SIM_IO_SIZE, size, value);
	} else if (sim_bus_is_rom(addr) || is_exp2(sim, addr)) {
		queue_write(sim, addr, IO_CYCLES);
	} else if (addr == BCC) {
		sim->bus.bcc = value;
	} else {
		return false;
	}
	return true;
}

bool sim_bus_fetch(struct sim *sim, uint32_t addr, uint32_t *words, unsigned int count)
{
	if (sim_bus_is_ram(addr)) {
		wait_for_read(sim, RAM_READ_CYCLES + (count - 1) * RAM_BURST_CYCLES);
		for (unsigned int i = 0; i < count; i++)
			words[i] = sim_bytes_get(&sim->store.ram[sim_ram_offset(sim, addr) + 4 * i],
						 4);
		return true;
	}
	if (!is_cart(sim, addr))
		return false;
	for (unsigned int i = 0; i < count; i++)
		words[i] = read_cart(sim, addr + 4 * i, 4);
	return true;
}
