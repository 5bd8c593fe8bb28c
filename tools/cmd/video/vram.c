// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>
#include <string.h>

#include "formats/file-type.h"
#include "formats/machine/psx-pixels.h"
#include "formats/wording.h"
#include "tools/cli/command.h"
#include "tools/cli/file/input-file.h"
#include "tools/cli/number.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"
#include "tools/cmd/video/vram-area.h"

#define FILE_MAX (16u << 20)

static int take_area(struct cli *cli, struct area *area)
{
	int err = area_from_options(cli, area);

	if (!area->depth)
		area->depth = 15;
	if (!err && area->depth == 24 && cli->options[OPTION_VRAM_RAW])
		return fail_usage(cli, "Raw cells have 16 bits. Give the width in cells.",
				  "--raw and --depth 24 do not go together");

	return err;
}

static int save_cells(struct cli *cli, const struct xplorer_rect *rect, struct output *output)
{
	void *cells = malloc(rect_size(rect));
	int err;

	if (!cells)
		return fail_no_memory(cli);

	err = check_call(cli, xplorer_vram_read(cli->xp, rect, cells));
	if (!err)
		err = output_write(cli, output, cells, rect_size(rect));
	free(cells);

	return err;
}

static int get(struct cli *cli)
{
	struct xplorer_rect rect;
	struct output output;
	struct area area;
	int err = take_area(cli, &area);

	area_extend(&area);
	if (!err)
		err = area_to_rect(cli, &area, &rect);
	if (err)
		return err;

	err = output_open(cli, cli->args[0], &output);
	if (!err)
		err = session_open(cli);
	if (!err && cli->options[OPTION_VRAM_RAW])
		err = save_cells(cli, &rect, &output);
	else if (!err)
		err = area_save_png(cli, &area, &output);
	if (!err)
		err = area_report(cli, &area);
	output_close(&output);
	if (err)
		return err;

	return report_file(cli, cli->args[0]);
}

static int put_cells(struct cli *cli, const char *name, struct bytes file, struct area *area)
{
	struct xplorer_rect rect;
	int err;

	area_extend(area);
	err = area_to_rect(cli, area, &rect);
	if (!err && file.len != rect_size(&rect))
		err = fail(cli, XPLORER_ERR_BAD_FILE, "Give its size with --area X,Y,W,H.",
			   "%s has %zu bytes, and %ux%u cells have %zu", name, file.len, rect.width,
			   rect.height, rect_size(&rect));
	if (!err)
		err = session_open(cli);
	if (err)
		return err;

	return check_call(cli, xplorer_vram_write(cli->xp, &rect, file.data));
}

static int refuse_other(struct cli *cli, const char *name, struct bytes file)
{
	const char *like = "an empty file";

	if (file.len)
		like = file_type_name(file.data, file.len);

	return fail(cli, XPLORER_ERR_BAD_FILE, "Convert it to a PNG. Bare cells go in with --raw.",
		    "%s is not a PNG%s%s", name, text_if(like, ": it looks like "),
		    text_or(like, ""));
}

static int put_png(struct cli *cli, const char *name, struct bytes file, struct area *area)
{
	struct xplorer_rect rect;
	struct picture picture;
	int err;

	if (!picture_is_png(file))
		return refuse_other(cli, name, file);

	err = picture_parse(cli, name, file, &picture);
	if (!err && area->width && (area->width != picture.width || area->height != picture.height))
		err = fail_usage(cli, "Give the corner alone: --area X,Y.",
				 "%s has %ux%u pixels, and the area has %ux%u", name, picture.width,
				 picture.height, area->width, area->height);
	area->width = picture.width;
	area->height = picture.height;
	if (!err)
		err = area_to_rect(cli, area, &rect);
	if (!err)
		err = session_open(cli);
	if (!err)
		err = area_draw(cli, area, &picture);
	free(picture.pixels);

	return err;
}

static int put(struct cli *cli)
{
	const char *path = cli->args[0];
	struct bytes file = { 0 };
	struct area area;
	int err = take_area(cli, &area);

	if (!err)
		err = input_read(cli, path, FILE_MAX, "Video memory has 1 MB.", &file);
	if (err)
		return err;

	if (cli->options[OPTION_VRAM_RAW])
		err = put_cells(cli, input_name(path), file, &area);
	else
		err = put_png(cli, input_name(path), file, &area);
	free(file.data);
	if (!err)
		err = area_report(cli, &area);
	if (err)
		return err;

	return report_file(cli, path);
}

/* Gives the colour in both depths. */
static int parse_colour(struct cli *cli, const char *text, uint8_t rgb[3], uint16_t *cell)
{
	const char *digits = text;
	size_t len;
	uint32_t value;

	if (*text == '#')
		digits = text + 1;

	if (!strncasecmp(text, "0x", 2))
		digits += 2;
	len = strspn(digits, "0123456789abcdefABCDEF");
	if (digits[len] || (len != 4 && len != 6 && strcmp(digits, "0") != 0) ||
	    number_parse_address(digits, &value))
		return fail_usage(
			cli, "Give RRGGBB in hex, or the four hex digits of a cell: ff8000, 7fff.",
			"'%s' is not a colour", text);

	if (len == 6) {
		for (int i = 0; i < 3; i++)
			rgb[i] = value >> (16 - 8 * i);
		*cell = pixel_from_rgb(rgb);
	} else {
		*cell = value;
		pixel_to_rgb(*cell, rgb);
	}

	return 0;
}

/* At 24 bits the cells of one colour differ, so a fill cannot draw it. It is sent as a picture. */
static int fill_24(struct cli *cli, const struct area *area, const uint8_t rgb[3])
{
	struct picture picture = { .width = area->width, .height = area->height };
	size_t count = (size_t)area->width * area->height;
	int err;

	picture.pixels = calloc(count, 3);
	if (!picture.pixels)
		return fail_no_memory(cli);

	for (size_t i = 0; i < count; i++)
		memcpy(picture.pixels + 3 * i, rgb, 3);
	err = area_draw(cli, area, &picture);
	free(picture.pixels);

	return err;
}

static int fill(struct cli *cli)
{
	struct xplorer_rect rect;
	uint8_t rgb[3] = { 0 };
	struct area area;
	uint16_t cell = 0;
	int err = take_area(cli, &area);

	area_extend(&area);
	if (!err)
		err = area_to_rect(cli, &area, &rect);
	if (!err)
		err = parse_colour(cli, cli->args[0], rgb, &cell);
	if (!err)
		err = session_open(cli);
	if (err)
		return err;

	if (area.depth == 24)
		err = fill_24(cli, &area, rgb);
	else
		err = check_call(cli, xplorer_vram_fill(cli->xp, &rect, cell));
	if (err)
		return err;

	return area_report(cli, &area);
}

static const struct command vram_get = {
	.name = "vram get",
	.args = "FILE",
	.min_args = 1,
	.max_args = 1,
	.options = OPTION(AREA) | OPTION(DEPTH) | OPTION(VRAM_RAW),
	.summary = "save video memory as a PNG",
	.details = "Without --area it is all of it. A PNG leaves out bit 15 of each cell, which\n"
		   "--raw keeps.\n",
	.run = get,
};

static const struct command vram_put = {
	.name = "vram put",
	.args = "FILE",
	.min_args = 1,
	.max_args = 1,
	.options = OPTION(AREA) | OPTION(DEPTH) | OPTION(VRAM_RAW),
	.summary = "copy a PNG to video memory",
	.details = "Without --area its corner goes to 0,0. At 15 bits, the top five bits of each\n"
		   "colour are kept. What is transparent becomes black.\n"
		   "\n"
		   "    xplorer vram put --area 640,0 texture.png\n",
	.run = put,
};

static const struct command vram_fill = {
	.name = "vram fill",
	.args = "COLOUR",
	.min_args = 1,
	.max_args = 1,
	.options = OPTION(AREA) | OPTION(DEPTH),
	.summary = "fill video memory with one colour",
	.details = "COLOUR is RRGGBB in hex, or the four hex digits of a cell. Without --area it\n"
		   "fills all of video memory.\n"
		   "\n"
		   "    xplorer vram fill --area 0,0,320,240 ff8000\n",
	.run = fill,
};

static const struct command *const subcommands[] = { &vram_get, &vram_put, &vram_fill, NULL };

const struct command command_vram = {
	.name = "vram",
	.summary = "read, write or fill video memory",
	.details = "Video memory has 1024x512 cells of 16 bits. A pixel is one cell, or with\n"
		   "--depth 24 one and a half. The console stands still meanwhile.\n",
	.subcommands = subcommands,
};
