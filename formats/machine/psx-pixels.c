// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/machine/psx-pixels.h"

#include "formats/bytes.h"

unsigned int pixels_cells(unsigned int width, unsigned int depth)
{
	if (depth == 24)
		return (3 * width + 1) / 2;
	return width;
}

void pixel_to_rgb(uint16_t pixel, uint8_t rgb[3])
{
	for (int i = 0; i < 3; i++) {
		unsigned int level = pixel >> 5 * i & 0x1f;

		rgb[i] = level << 3 | level >> 2;
	}
}

uint16_t pixel_from_rgb(const uint8_t rgb[3])
{
	return rgb[0] >> 3 | rgb[1] >> 3 << 5 | rgb[2] >> 3 << 10;
}

void pixels_to_rgb(const uint8_t *cells, unsigned int width, unsigned int depth, uint8_t *rgb)
{
	if (depth == 24)
		memcpy(rgb, cells, 3 * width);
	else
		for (unsigned int x = 0; x < width; x++)
			pixel_to_rgb(bytes_le(cells + 2 * x, 2), rgb + 3 * x);
}

void pixels_from_rgb(const uint8_t *rgb, unsigned int width, unsigned int depth, uint8_t *cells)
{
	if (depth == 24)
		memcpy(cells, rgb, 3 * width);
	else
		for (unsigned int x = 0; x < width; x++)
			bytes_put_le(cells + 2 * x, 2, pixel_from_rgb(rgb + 3 * x));
}
