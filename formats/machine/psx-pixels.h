/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pictures as video memory holds them: a pixel has 15 bits of one 16-bit cell, or 24 of several. */
#ifndef FORMATS_MACHINE_PSX_PIXELS_H
#define FORMATS_MACHINE_PSX_PIXELS_H

#include <stddef.h>
#include <stdint.h>

/* The cells that a row of @width pixels touches. */
unsigned int pixels_cells(unsigned int width, unsigned int depth);

/* White stays white, and pixel_from_rgb() undoes it. The mask bit is not a colour. */
void pixel_to_rgb(uint16_t pixel, uint8_t rgb[3]);
uint16_t pixel_from_rgb(const uint8_t rgb[3]);

/* One row each way. Half a cell that is left over is not touched. */
void pixels_to_rgb(const uint8_t *cells, unsigned int width, unsigned int depth, uint8_t *rgb);
void pixels_from_rgb(const uint8_t *rgb, unsigned int width, unsigned int depth, uint8_t *cells);

#endif
