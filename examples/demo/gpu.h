/* SPDX-License-Identifier: GPL-2.0-or-later */
/* As little of the GPU as shows a picture. */
#ifndef DEMO_GPU_H
#define DEMO_GPU_H

#include <stdint.h>

#define SCREEN_WIDTH  320
#define SCREEN_HEIGHT 240

/* Colours are 0xBBGGRR, as the GPU takes them. */
#define RGB(r, g, b) ((uint32_t)(b) << 16 | (g) << 8 | (r))

/* Shows the top left of VRAM, cleared. */
void gpu_start(void);

/* Sends a row of SCREEN_WIDTH colours, dithered to the 5 bits that VRAM has for each channel. */
void gpu_put_row(int y, const uint32_t *colours);

#endif
