// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Assumed, where the sources are silent:
 * - 12h is the GPU's fill. Its value is a 24-bit colour with red in the low byte, so bit 15 is
 *   never set. X is rounded down and the width up to 16. A width of 1024, or a height of 512,
 *   counts as 0.
 * - 13h and 15h go through GP0 as the game left it, so 15h obeys its mask bits.
 */
#include "sim/cart/stock/vram.h"

#include "sim/machine.h"

#define GP0_FILL     0x02000000u
#define GP0_UPLOAD   0xa0000000u
#define GP0_DOWNLOAD 0xc0000000u
#define COLOUR	     0x00ffffffu

/* A loop of about 16 cycles for each word. */
#define TILE_NS (240 * SIM_US)

enum vram_arg {
	ARG_X,
	ARG_Y,
	ARG_WIDTH,
	ARG_HEIGHT,
	ARG_COLOUR,
};

static uint32_t pair(uint32_t x, uint32_t y)
{
	return y << 16 | (x & 0xffff);
}

static void send_packet(struct sim *sim, uint32_t head, uint32_t corner, uint32_t size)
{
	sim_console_sync_cpu(sim);
	sim_gpu_write(sim, head);
	sim_gpu_write(sim, corner);
	sim_gpu_write(sim, size);
}

static uint32_t colour_of(const struct sim *sim, uint32_t value)
{
	if (sim_readings(sim)->fill_takes_pixel)
		return (value & 0x1f) << 3 | (value & 0x3e0) << 6 | (value & 0x7c00) << 9;
	return value & COLOUR;
}

enum sim_progress sim_step_fill_vram(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;

	if (n)
		return SIM_STEP_DONE;
	send_packet(sim, GP0_FILL | colour_of(sim, args[ARG_COLOUR]),
		    pair(args[ARG_X], args[ARG_Y]), pair(args[ARG_WIDTH], args[ARG_HEIGHT]));
	return sim_step_pause(sim, sim_cycles_to_ns(sim->cpu.cycles));
}

enum sim_progress sim_step_send_tile(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;

	if (n)
		return sim_step_send_bytes(sim, n - 1, sim->store.buffer, SIM_TILE_SIZE);
	send_packet(sim, GP0_DOWNLOAD, pair(args[ARG_X], args[ARG_Y]),
		    pair(SIM_TILE_SIDE, SIM_TILE_SIDE));
	sim->cpu.cycles = sim_max(sim->cpu.cycles, sim->gpu.download_at);
	for (size_t i = 0; i < SIM_TILE_SIZE; i += 4)
		sim_bytes_put(sim->store.buffer + i, 4, sim_gpu_read(sim));
	return sim_step_pause(sim, sim->console.ns + TILE_NS);
}

enum sim_progress sim_step_receive_tile(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;

	if (n > SIM_TILE_SIZE)
		return SIM_STEP_DONE;
	if (sim_step_receive_bytes(sim, n, sim->store.buffer, SIM_TILE_SIZE) == SIM_STEP_BUSY)
		return SIM_STEP_BUSY;
	send_packet(sim, GP0_UPLOAD, pair(args[ARG_X] * SIM_TILE_SIDE, args[ARG_Y] * SIM_TILE_SIDE),
		    pair(SIM_TILE_SIDE, SIM_TILE_SIDE));
	for (size_t i = 0; i < SIM_TILE_SIZE; i += 4)
		sim_gpu_write(sim, sim_bytes_get(sim->store.buffer + i, 4));
	return sim_step_pause(sim, sim->console.ns + TILE_NS);
}
