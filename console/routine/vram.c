// SPDX-License-Identifier: GPL-2.0-or-later
/* Video memory through the GPU's own ports, without DMA. Its drawing state is left as it was. */
#include <stdbool.h>

#include "console/hardware.h"
#include "console/routine/routine.h"
#include "console/routine/vram.h"

#define gpu_data    (*(volatile uint32_t *)GPU_DATA)
#define gpu_status  (*(volatile uint32_t *)GPU_STATUS)
#define dma_control (*(volatile uint32_t *)(DMA_CONTROL + 2 * 16))

#define DMA_BUSY	  0x01000000
#define STATUS_MASK_SHIFT 11
#define STATUS_IDLE	  0x14000000 /* ready for a command, and for a block */
#define STATUS_HAS_PIXELS 0x08000000

#define CLEAR_TEXTURE_CACHE 0x01000000
#define TO_VRAM		    0xa0000000
#define FROM_VRAM	    0xc0000000
#define SET_MASK	    0xe6000000

/* In rounds of about 20 cycles, for all waits together: a frame and a half of drawing. */
#define TIMEOUT_ROUNDS 50000

static bool await(uint32_t ready, uint32_t *rounds_left)
{
	while ((gpu_status & ready) != ready || dma_control & DMA_BUSY)
		if (!--*rounds_left)
			return false;
	return true;
}

static void begin(uint32_t command, const struct vram_call *call)
{
	gpu_data = command;
	gpu_data = (uint32_t)call->y << 16 | call->x;
	gpu_data = (uint32_t)call->height << 16 | call->width;
}

static bool read(struct vram_call *call, uint32_t pairs, uint32_t *rounds_left)
{
	uint32_t i;

	begin(FROM_VRAM, call);
	for (i = 0; i < pairs; i++) {
		if (!await(STATUS_HAS_PIXELS, rounds_left))
			return false;
		call->pairs[i] = gpu_data;
	}
	return true;
}

/* The GPU's own fill rounds to 16 pixels and clears bit 15, so a fill is a write too. */
static bool write(const struct vram_call *call, uint32_t pairs, uint32_t *rounds_left)
{
	const uint32_t mask = gpu_status >> STATUS_MASK_SHIFT & 3;
	const uint32_t step = call->action == VRAM_WRITE;
	const uint32_t *pair = call->pairs;
	bool done;

	gpu_data = SET_MASK;
	begin(TO_VRAM, call);
	for (; pairs; pairs--, pair += step)
		gpu_data = *pair;

	done = await(STATUS_IDLE, rounds_left);
	gpu_data = CLEAR_TEXTURE_CACHE;
	gpu_data = SET_MASK | mask;
	return done;
}

void routine_main(void *buffer)
{
	struct vram_call *call = buffer;
	const uint32_t pairs = (call->width * call->height + 1) / 2;
	uint32_t rounds_left = TIMEOUT_ROUNDS;

	if (!await(STATUS_IDLE, &rounds_left))
		call->busy = true;
	else if (call->action == VRAM_READ)
		call->busy = !read(call, pairs, &rounds_left);
	else
		call->busy = !write(call, pairs, &rounds_left);
}
