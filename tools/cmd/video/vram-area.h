/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A part of video memory, seen as a picture. */
#ifndef TOOLS_CMD_VIDEO_VRAM_AREA_H
#define TOOLS_CMD_VIDEO_VRAM_AREA_H

#include "tools/cmd/video/png-file.h"

struct area {
	uint32_t x, y;		/* in 16-bit cells */
	uint32_t width, height; /* in pixels; 0 while unknown */
	unsigned int depth;	/* 15 or 24; 0 while unknown */
};

/* --area and --depth. What they do not tell is 0. */
int area_from_options(struct cli *cli, struct area *area);

/* Unless it has a size, it takes all that lies to the right and below. */
void area_extend(struct area *area);

/* The cells that it covers. Fails if it reaches past the edge. */
int area_to_rect(struct cli *cli, const struct area *area, struct xplorer_rect *rect);

size_t rect_size(const struct xplorer_rect *rect);

/* These two need the session. */
int area_save_png(struct cli *cli, const struct area *area, struct output *output);
int area_draw(struct cli *cli, const struct area *area, const struct picture *picture);

/* Makes it the result. */
int area_report(struct cli *cli, const struct area *area);

#endif
