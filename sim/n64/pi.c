// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The peripheral interface. A write to the cartridge bus and a DMA go on after the CPU's store has
 * ended. A real PI meanwhile drops writes and answers reads with the wrong word, so any access
 * before its status shows idle stops the console.
 *
 * A DMA moves all its bytes when it starts, and only whole words. The timing registers keep what is
 * written, and change no time.
 */
#include "sim/n64/pi.h"

#include "sim/machine.h"
#include "sim/n64/bus.h"

#define DMA_WORD_NS 800
#define LENGTH_BITS 0x00ffffffu

#define STATUS_DMA_BUSY 0x1
#define STATUS_IO_BUSY	0x2

enum pi_register {
	RAM_ADDRESS,
	CART_ADDRESS,
	LENGTH_TO_CART,
	LENGTH_TO_RAM,
	STATUS,
	FIRST_TIMING,
	REGISTER_COUNT = FIRST_TIMING + 8,
};

static uint32_t status(const struct sim *sim)
{
	uint32_t bits = 0;

	if (sim_n64_now_ns(sim) < sim->n64.pi.dma_ends_ns)
		bits |= STATUS_DMA_BUSY;
	if (sim_n64_now_ns(sim) < sim->n64.pi.write_ends_ns)
		bits |= STATUS_IO_BUSY;
	return bits;
}

static bool is_idle(struct sim *sim)
{
	if (status(sim))
		sim_console_stop(sim, "the code at %08Xh used the PI while that was busy",
				 sim->cpu.pc);
	return !status(sim);
}

uint32_t sim_n64_pi_read(struct sim *sim, uint32_t physical)
{
	if (!is_idle(sim))
		return 0;

	sim_n64_stall(sim, SIM_N64_PI_WORD_NS);
	return sim_n64_device_read(sim, physical);
}

void sim_n64_pi_write(struct sim *sim, uint32_t physical, uint32_t word)
{
	if (!is_idle(sim))
		return;

	sim->n64.pi.write_ends_ns = sim_n64_now_ns(sim) + SIM_N64_PI_WORD_NS;
	sim_n64_device_write(sim, physical, word);
}

static void move_word(struct sim *sim, uint32_t offset, bool to_ram)
{
	const struct sim_n64_pi *const pi = &sim->n64.pi;
	uint8_t bytes[4];

	if (to_ram) {
		sim_big_endian_put(bytes, 4, sim_n64_device_read(sim, pi->cart_address + offset));
		sim_n64_ram_write(sim, pi->ram_address + offset, bytes, 4);
	} else if (sim_n64_ram_read(sim, pi->ram_address + offset, bytes, 4)) {
		sim_n64_device_write(sim, pi->cart_address + offset, sim_big_endian_get(bytes, 4));
	}
}

static void start_dma(struct sim *sim, uint32_t size, bool to_ram)
{
	struct sim_n64_pi *const pi = &sim->n64.pi;

	if (pi->ram_address % 8 || pi->cart_address % 4 || size % 4) {
		sim_console_stop(sim, "the code at %08Xh started a DMA that is not aligned",
				 sim->cpu.pc);
		return;
	}

	for (uint32_t offset = 0; offset < size && !sim_stop_reason(sim); offset += 4)
		move_word(sim, offset, to_ram);
	pi->ram_address += size;
	pi->cart_address += size;
	pi->dma_ends_ns = sim_n64_now_ns(sim) + (uint64_t)size / 4 * DMA_WORD_NS;
}

static uint32_t read_register(struct sim *sim, uint32_t offset)
{
	const struct sim_n64_pi *const pi = &sim->n64.pi;

	switch (offset / 4) {
	case RAM_ADDRESS:
		return pi->ram_address;
	case CART_ADDRESS:
		return pi->cart_address;
	case LENGTH_TO_CART:
	case LENGTH_TO_RAM:
		return 0x7f;
	case STATUS:
		return status(sim);
	default:
		return pi->timings[offset / 4 - FIRST_TIMING];
	}
}

static void write_register(struct sim *sim, uint32_t offset, uint32_t word)
{
	struct sim_n64_pi *const pi = &sim->n64.pi;

	if (offset / 4 == STATUS || !is_idle(sim))
		return;

	switch (offset / 4) {
	case RAM_ADDRESS:
		pi->ram_address = word & LENGTH_BITS;
		break;
	case CART_ADDRESS:
		pi->cart_address = word;
		break;
	case LENGTH_TO_CART:
	case LENGTH_TO_RAM:
		start_dma(sim, (word & LENGTH_BITS) + 1, offset / 4 == LENGTH_TO_RAM);
		break;
	default:
		pi->timings[offset / 4 - FIRST_TIMING] = word & 0xff;
	}
}

const struct sim_n64_device sim_n64_pi_registers = {
	.start = 0x04600000,
	.size = 4 * REGISTER_COUNT,
	.read = read_register,
	.write = write_register,
};
