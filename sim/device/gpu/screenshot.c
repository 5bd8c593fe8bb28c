// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/device/gpu/screenshot.h"

#include <png.h>
#include <stdlib.h>

#include "sim/machine.h"

#define RGB_SIZE 3

static unsigned int display_width(const struct sim_display *display)
{
	static const uint8_t clocks_a_pixel[] = { 10, 8, 5, 4 };
	int clocks = clocks_a_pixel[display->mode & SIM_MODE_WIDTH];
	int width;

	if (display->mode & SIM_MODE_368_WIDE)
		clocks = 7;

	width = ((display->x2 - display->x1) / clocks + 2) & ~3;

	if (width > 0)
		return width;
	return 1;
}

static unsigned int display_height(const struct sim_display *display)
{
	int lines = 1;

	if (display->y2 > display->y1)
		lines = display->y2 - display->y1;

	if (sim_display_is_tall(display))
		return 2 * lines;
	return lines;
}

/* Byte @index of a row of RGB pixels. */
static uint8_t display_byte(const struct sim *sim, unsigned int row, unsigned int index)
{
	const struct sim_display *const display = &sim->gpu.display;
	const unsigned int y = display->y + row;
	unsigned int level;

	if (!display->on)
		return 0;
	if (display->mode & SIM_MODE_24_BIT)
		return sim_vram_pixel(sim, display->x + index / 2, y) >> index % 2 * 8;
	level = sim_vram_pixel(sim, display->x + index / RGB_SIZE, y) >> index % RGB_SIZE * 5 & 31;
	return level << 3 | level >> 2;
}

int sim_gpu_write_png(const struct sim *sim, FILE *file)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = display_width(&sim->gpu.display),
		.height = display_height(&sim->gpu.display),
		.format = PNG_FORMAT_RGB,
	};
	const size_t stride = (size_t)image.width * RGB_SIZE;
	uint8_t *const pixels = malloc(stride * image.height);
	int written;

	if (!pixels)
		return -1;
	for (unsigned int row = 0; row < image.height; row++) {
		for (unsigned int index = 0; index < stride; index++)
			pixels[row * stride + index] = display_byte(sim, row, index);
	}
	written = png_image_write_to_stdio(&image, file, 0, pixels, 0, NULL);
	free(pixels);
	if (written)
		return 0;
	return -1;
}
