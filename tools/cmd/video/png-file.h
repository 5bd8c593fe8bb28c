/* SPDX-License-Identifier: GPL-2.0-or-later */
/* PNG files, in and out. */
#ifndef TOOLS_CMD_VIDEO_PNG_FILE_H
#define TOOLS_CMD_VIDEO_PNG_FILE_H

#include "tools/cli/args.h"
#include "tools/cli/file/output-file.h"

struct picture {
	unsigned int width, height;
	bool has_alpha;
	uint8_t *pixels; /* rows of red, green, blue and perhaps alpha */
};

bool picture_is_png(struct bytes file);

/*
 * Takes any PNG that fits video memory. No gamma curve is applied, and transparent pixels are
 * blended with black. The caller frees picture->pixels in any case.
 */
int picture_parse(struct cli *cli, const char *name, struct bytes file, struct picture *picture);

int picture_write(struct cli *cli, struct output *output, const struct picture *picture);

#endif
