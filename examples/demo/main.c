// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A sunset with the project's name. There is no start-up code: the loader has to set gp and sp and
 * to clear the bss, as the BIOS does for a disc.
 */
#include "examples/demo/lettering.h"

#define HORIZON	    164
#define SUN_Y	    146
#define SUN_RADIUS  56
#define TITLE_SCALE 6
#define GRID_COLOUR RGB(255, 60, 200)
#define CENTRE	    (SCREEN_WIDTH / 2)

/* Small enough to be reached through gp. The stars stand where they do because of it. */
static uint32_t seed = 0x58504c52;

void start(void) __attribute__((noreturn));

static uint32_t next_random(void)
{
	seed = seed * 1664525 + 1013904223;

	return seed >> 16;
}

static int distance(int a, int b)
{
	return a > b ? a - b : b - a;
}

/* @share of @to, out of 256. Red and blue go through one multiplication. */
static uint32_t mix(uint32_t from, uint32_t to, uint32_t share)
{
	uint32_t outer = (from & 0xff00ff) * (256 - share) + (to & 0xff00ff) * share;
	uint32_t green = (from & 0xff00) * (256 - share) + (to & 0xff00) * share;

	return (outer >> 8 & 0xff00ff) | (green >> 8 & 0xff00);
}

static void draw_sky(uint32_t *row, int y)
{
	uint32_t sky = mix(RGB(6, 4, 36), RGB(190, 36, 130), y * y * 256 / (HORIZON * HORIZON));

	for (int x = 0; x < SCREEN_WIDTH; x++)
		row[x] = sky;
	if (y < HORIZON - 40)
		row[next_random() % SCREEN_WIDTH] =
			mix(sky, RGB(255, 255, 255), next_random() % 256);
}

static void draw_sun(uint32_t *row, int y)
{
	int depth = y - (SUN_Y - SUN_RADIUS);
	int reach = SUN_RADIUS * SUN_RADIUS - (y - SUN_Y) * (y - SUN_Y);
	uint32_t colour;

	/* Slits, wider towards the horizon. */
	if (reach <= 0 || depth % 9 < (depth - 16) / 13)
		return;

	colour = mix(RGB(255, 240, 90), RGB(255, 70, 110), depth * 3);
	for (int x = 0; x * x < reach; x++)
		row[CENTRE + x] = row[CENTRE - 1 - x] = colour;
}

static void draw_hills(uint32_t *row, int y)
{
	static const struct {
		int x, height;
	} peaks[] = { { 8, 26 }, { 52, 38 }, { 92, 18 }, { 236, 20 }, { 272, 34 }, { 312, 42 } };

	for (unsigned int i = 0; i < sizeof(peaks) / sizeof(peaks[0]); i++) {
		int half = (peaks[i].height - (HORIZON - y)) * 3 / 2;

		for (int x = peaks[i].x - half; x < peaks[i].x + half; x++)
			if (x >= 0 && x < SCREEN_WIDTH)
				row[x] = (x < peaks[i].x) == (x < CENTRE) ? RGB(24, 8, 56)
									  : RGB(62, 20, 96);
	}
}

static void draw_ground(uint32_t *row, int y)
{
	int below = y - HORIZON, nearness = below + 14;
	uint32_t ground = mix(RGB(70, 12, 96), RGB(8, 2, 28), below * 3);
	int rung = !below || 220 / nearness != 220 / (nearness + 1);

	for (int x = 0; x < SCREEN_WIDTH; x++)
		row[x] = rung ? mix(ground, GRID_COLOUR, 170) : ground;

	/* A line that runs flat crosses several pixels of a row. */
	for (int line = 0; line < 15; line++) {
		int from = line * nearness * 3 / 4, to = line * (nearness + 1) * 3 / 4;

		for (int x = from; (x == from || x < to) && x < CENTRE; x++)
			row[CENTRE + x] = row[CENTRE - x] =
				mix(ground, GRID_COLOUR, 100 + 2 * below);
	}
}

/* Chrome: the sky above a bright middle, the sunset below. */
static uint32_t title_colour(int y)
{
	int half = GLYPH_HEIGHT * TITLE_SCALE / 2;
	uint32_t edge = y < half ? RGB(40, 150, 255) : RGB(255, 70, 170);

	return mix(RGB(255, 255, 255), edge, distance(y, half) * 256 / half);
}

static void draw_lettering(uint32_t *row, int y)
{
	for (int x = 0; x < SCREEN_WIDTH; x++) {
		uint8_t ink = lettering[y][x];

		if (ink == INK_SHADOW)
			row[x] = RGB(4, 0, 20);
		else if (ink == INK_PLAIN)
			row[x] = RGB(150, 240, 255);
		else if (ink != INK_NONE)
			row[x] = title_colour(ink - INK_TITLE);
	}
}

void start(void)
{
	uint32_t row[SCREEN_WIDTH];

	gpu_start();
	lettering_write("XPLORER", 22, TITLE_SCALE);
	lettering_write("HELLO FROM LINUX", 74, 1);

	for (int y = 0; y < SCREEN_HEIGHT; y++) {
		if (y < HORIZON) {
			draw_sky(row, y);
			draw_sun(row, y);
			draw_hills(row, y);
		} else {
			draw_ground(row, y);
		}
		draw_lettering(row, y);
		gpu_put_row(y, row);
	}

	for (;;)
		;
}
