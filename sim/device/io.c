// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/device/io.h"

#include <string.h>

#include "sim/machine.h"

#define ALL_IRQS 0x7ffu

/* The upper half of I_STAT and I_MASK is whatever was on the bus. */
#define IRQ_GARBAGE 0x12340000u

#define DMA_START	 0x080
#define DMA_END		 0x0f0
#define DMA_CHANNEL_SIZE 0x10
#define DMA_CONTROL	 0x8
#define DMA_BUSY	 0x01000000u

/* The sound processor is outside the CPU's package, on a 16-bit bus. */
#define SPU_START 0xc00

/* As the BIOS leaves them: memory control, RAM_SIZE and DPCR. */
static const struct {
	uint16_t offset;
	uint32_t value;
} defaults[] = {
	{ 0x000, 0x1f000000 }, { 0x004, 0x1f802000 }, { 0x008, 0x0013243f }, { 0x00c, 0x00003022 },
	{ 0x010, 0x0013243f }, { 0x014, 0x200931e1 }, { 0x018, 0x00020843 }, { 0x01c, 0x00070777 },
	{ 0x020, 0x00001125 }, { 0x060, 0x00000b88 }, { 0x0f0, 0x07654321 },
};

static void set_irq_register(struct sim *sim, enum sim_io_offset offset, uint32_t irqs)
{
	sim->store.io[offset / 4] = irqs & ALL_IRQS;
	sim->cpu.cop0[SIM_CAUSE] &= ~SIM_CAUSE_IP2;
	if (sim_io_pending(sim))
		sim->cpu.cop0[SIM_CAUSE] |= SIM_CAUSE_IP2;
	sim_idle_forget(&sim->idle);
}

void sim_io_request(struct sim *sim, uint32_t irqs)
{
	set_irq_register(sim, SIM_IO_I_STAT, sim->store.io[SIM_IO_I_STAT / 4] | irqs);
}

void sim_io_acknowledge(struct sim *sim, uint32_t irqs)
{
	set_irq_register(sim, SIM_IO_I_STAT, sim->store.io[SIM_IO_I_STAT / 4] & ~irqs);
}

uint32_t sim_io_pending(const struct sim *sim)
{
	return sim->store.io[SIM_IO_I_STAT / 4] & sim_io_irq_mask(sim);
}

uint32_t sim_io_irq_mask(const struct sim *sim)
{
	return sim->store.io[SIM_IO_I_MASK / 4];
}

void sim_io_set_irq_mask(struct sim *sim, uint32_t irqs)
{
	set_irq_register(sim, SIM_IO_I_MASK, irqs);
}

void sim_io_reset(struct sim *sim)
{
	memset(sim->store.io, 0, sizeof(sim->store.io));
	sim_timers_reset(sim);
	for (size_t i = 0; i < SIM_COUNT(defaults); i++)
		sim->store.io[defaults[i].offset / 4] = defaults[i].value;
}

uint32_t sim_io_read(struct sim *sim, uint32_t offset, unsigned int size)
{
	switch (offset) {
	case SIM_IO_JOY_DATA ... SIM_IO_JOY_BAUD:
		return sim_sio_read(sim, offset, size);
	case SIM_IO_TIMERS ... SIM_IO_TIMERS + SIM_TIMERS_SIZE - 1:
		return sim_timers_read(sim, offset - SIM_IO_TIMERS);
	case SIM_IO_GP0:
		sim_idle_forget(&sim->idle);
		return sim_gpu_read(sim);
	case SIM_IO_GP1:
		sim_idle_forget(&sim->idle);
		return sim_gpu_status(sim);
	case SIM_IO_I_STAT:
	case SIM_IO_I_MASK:
		return sim->store.io[offset / 4] | IRQ_GARBAGE;
	default:
		return sim->store.io[offset / 4];
	}
}

static bool starts_dma(uint32_t offset, uint32_t value)
{
	return offset >= DMA_START && offset < DMA_END &&
	       offset % DMA_CHANNEL_SIZE == DMA_CONTROL && value & DMA_BUSY;
}

/* Registers on the CPU's die ignore the byte enables: a narrow store sets the whole word. */
void sim_io_write(struct sim *sim, uint32_t offset, unsigned int size, uint32_t value)
{
	const unsigned int shift = offset % 4 * 8;
	const uint32_t half_word = 0xffffu << (shift & 16);
	uint32_t *const stored = &sim->store.io[offset / 4];

	value <<= shift;
	switch (offset & ~3u) {
	case SIM_IO_JOY_DATA ... SIM_IO_JOY_BAUD:
		sim_sio_write(sim, offset & ~1u, value >> (shift & 16));
		break;
	case SIM_IO_TIMERS ... SIM_IO_TIMERS + SIM_TIMERS_SIZE - 1:
		sim_timers_write(sim, offset - SIM_IO_TIMERS, value);
		break;
	case SIM_IO_I_STAT:
		sim_io_acknowledge(sim, ~value);
		break;
	case SIM_IO_I_MASK:
		sim_io_set_irq_mask(sim, value);
		break;
	case SIM_IO_GP0:
		sim_gpu_write(sim, value);
		break;
	case SIM_IO_GP1:
		sim_gpu_control(sim, value);
		break;
	default:
		if (starts_dma(offset, value))
			sim_console_stop(sim, "DMA, started on channel %u, is not simulated",
					 (offset - DMA_START) / DMA_CHANNEL_SIZE);
		else if (offset >= SPU_START && size <= 2)
			*stored = (*stored & ~half_word) | (value & half_word);
		else
			*stored = value;
	}
}
