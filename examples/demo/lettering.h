/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A layer of text over the picture. */
#ifndef DEMO_LETTERING_H
#define DEMO_LETTERING_H

#include "examples/demo/gpu.h"

/* What covers a pixel. The title's rows count on from INK_TITLE, so that each has its shade. */
enum ink {
	INK_NONE,
	INK_SHADOW,
	INK_PLAIN,
	INK_TITLE,
};

#define GLYPH_HEIGHT 7

/* In the bss, and never cleared here: a loader that leaves it dirty spoils the picture. */
extern uint8_t lettering[SCREEN_HEIGHT][SCREEN_WIDTH];

/* Writes @text centred, from row @top down. Above @scale 1 it leans, as a title. */
void lettering_write(const char *text, int top, int scale);

#endif
