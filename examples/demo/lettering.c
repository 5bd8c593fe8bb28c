// SPDX-License-Identifier: GPL-2.0-or-later
#include "examples/demo/lettering.h"

#define GLYPH_WIDTH 5

uint8_t lettering[SCREEN_HEIGHT][SCREEN_WIDTH];

/* A byte for each row, with the left pixel in bit 4. Only what the demo writes is here. */
static const uint8_t glyphs['Z' + 1][GLYPH_HEIGHT] = {
	['E'] = { 0x1f, 0x10, 0x10, 0x1e, 0x10, 0x10, 0x1f },
	['F'] = { 0x1f, 0x10, 0x10, 0x1e, 0x10, 0x10, 0x10 },
	['H'] = { 0x11, 0x11, 0x11, 0x1f, 0x11, 0x11, 0x11 },
	['I'] = { 0x0e, 0x04, 0x04, 0x04, 0x04, 0x04, 0x0e },
	['L'] = { 0x10, 0x10, 0x10, 0x10, 0x10, 0x10, 0x1f },
	['M'] = { 0x11, 0x1b, 0x15, 0x15, 0x11, 0x11, 0x11 },
	['N'] = { 0x11, 0x19, 0x15, 0x13, 0x11, 0x11, 0x11 },
	['O'] = { 0x0e, 0x11, 0x11, 0x11, 0x11, 0x11, 0x0e },
	['P'] = { 0x1e, 0x11, 0x11, 0x1e, 0x10, 0x10, 0x10 },
	['R'] = { 0x1e, 0x11, 0x11, 0x1e, 0x12, 0x11, 0x11 },
	['U'] = { 0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0x0e },
	['X'] = { 0x11, 0x11, 0x0a, 0x04, 0x0a, 0x11, 0x11 },
};

/* Rows are drawn from the top, so later ink covers this shadow where the two meet. */
static void plot(int x, int y, uint8_t ink, int depth)
{
	lettering[y][x] = ink;
	for (int i = 1; i <= depth; i++)
		if (lettering[y + i][x + i] == INK_NONE)
			lettering[y + i][x + i] = INK_SHADOW;
}

static void write_glyph(const uint8_t *glyph, int left, int top, int scale)
{
	int height = GLYPH_HEIGHT * scale;

	for (int y = 0; y < height; y++) {
		int lean = scale > 1 ? (height / 2 - y) / 4 : 0;
		uint8_t ink = scale > 1 ? INK_TITLE + y : INK_PLAIN;

		for (int x = 0; x < GLYPH_WIDTH * scale; x++)
			if (glyph[y / scale] << x / scale & 1 << (GLYPH_WIDTH - 1))
				plot(left + x + lean, top + y, ink, (scale + 1) / 2);
	}
}

void lettering_write(const char *text, int top, int scale)
{
	int step = (GLYPH_WIDTH + 1) * scale;
	int left = (SCREEN_WIDTH + scale) / 2;

	for (const char *at = text; *at; at++)
		left -= step / 2;
	for (; *text; text++, left += step)
		write_glyph(glyphs[(int)*text], left, top, scale);
}
