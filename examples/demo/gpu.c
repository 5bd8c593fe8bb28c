// SPDX-License-Identifier: GPL-2.0-or-later
#include "examples/demo/gpu.h"

#define GP0 (*(volatile uint32_t *)0x1f801810)
#define GP1 (*(volatile uint32_t *)0x1f801814)

#define GP0_FILL    0x02000000
#define GP0_TO_VRAM 0xa0000000

#define GP1_RESET	      0x00000000
#define GP1_DISPLAY_ON	      0x03000000
#define GP1_X_RANGE(from, to) (0x06000000 | (to) << 12 | (from))
#define GP1_Y_RANGE(from, to) (0x07000000 | (to) << 10 | (from))
#define GP1_NTSC_320	      0x08000001
#define GP1_READY	      (1 << 26)

static void command(uint32_t word)
{
	while (!(GP1 & GP1_READY))
		;
	GP0 = word;
}

void gpu_start(void)
{
	GP1 = GP1_RESET;
	GP1 = GP1_NTSC_320;
	GP1 = GP1_X_RANGE(0x260, 0x260 + 8 * SCREEN_WIDTH);
	GP1 = GP1_Y_RANGE(16, 16 + SCREEN_HEIGHT);

	command(GP0_FILL | RGB(0, 0, 0));
	GP0 = 0;
	GP0 = SCREEN_HEIGHT << 16 | SCREEN_WIDTH;

	GP1 = GP1_DISPLAY_ON;
}

/* Scaling by 31/32 first leaves room for the dither, so that no channel carries into the next. */
static uint32_t to_pixel(uint32_t colour, uint32_t dither)
{
	colour = colour - (colour >> 5 & 0x070707) + dither * 0x010101;

	return (colour >> 3 & 0x1f) | (colour >> 6 & 0x3e0) | (colour >> 9 & 0x7c00);
}

void gpu_put_row(int y, const uint32_t *colours)
{
	uint32_t even = y & 1 ? 6 : 0, odd = y & 1 ? 2 : 4;

	command(GP0_TO_VRAM);
	GP0 = y << 16;
	GP0 = 1 << 16 | SCREEN_WIDTH;
	for (int x = 0; x < SCREEN_WIDTH; x += 2)
		GP0 = to_pixel(colours[x], even) | to_pixel(colours[x + 1], odd) << 16;
}
