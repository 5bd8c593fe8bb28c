// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/video/vram-area.h"

#include <stdlib.h>
#include <string.h>

#include "formats/machine/psx-pixels.h"
#include "tools/cli/number.h"
#include "tools/cli/output/report.h"

#define CELL_SIZE 2

/* Returns how many numbers @text has between its commas, or 0 if it is no such list. */
static unsigned int parse_numbers(const char *text, uint32_t numbers[4])
{
	unsigned int count = 0;
	char copy[64], *rest = copy;

	if (snprintf(copy, sizeof(copy), "%s", text) >= (int)sizeof(copy))
		return 0;
	while (rest) {
		const char *word = strsep(&rest, ",");

		if (count == 4 || number_parse_count(word + strspn(word, " "), &numbers[count++]))
			return 0;
	}

	return count;
}

static int parse_area(struct cli *cli, const char *text, struct area *area)
{
	uint32_t numbers[4] = { 0 };
	unsigned int count = parse_numbers(text, numbers);

	*area = (struct area){
		.x = numbers[0], .y = numbers[1], .width = numbers[2], .height = numbers[3]
	};
	if (count != 2 && (count != 4 || !area->width || !area->height))
		return fail_usage(cli,
				  "Give a corner, or a corner and a size: 0,256 or 0,256,320,240.",
				  "'%s' is not an area", text);
	if (area->x >= XPLORER_VRAM_WIDTH || area->y >= XPLORER_VRAM_HEIGHT ||
	    area->width > XPLORER_VRAM_WIDTH || area->height > XPLORER_VRAM_HEIGHT)
		return fail_usage(cli, NULL, "the area %s is outside the %dx%d of video memory",
				  text, XPLORER_VRAM_WIDTH, XPLORER_VRAM_HEIGHT);

	return 0;
}

int area_from_options(struct cli *cli, struct area *area)
{
	static const struct choice depths[] = { { "15", 15 }, { "24", 24 }, { NULL, 0 } };
	const char *text = cli->options[OPTION_AREA];
	int err;

	*area = (struct area){ 0 };
	if (text) {
		err = parse_area(cli, text, area);
		if (err)
			return err;
	}

	return arg_choice(cli, "--depth", cli->options[OPTION_DEPTH], depths, &area->depth);
}

void area_extend(struct area *area)
{
	unsigned int cells = XPLORER_VRAM_WIDTH - area->x;

	if (area->width)
		return;
	if (area->depth == 24)
		area->width = cells * CELL_SIZE / 3;
	else
		area->width = cells;
	area->height = XPLORER_VRAM_HEIGHT - area->y;
}

int area_to_rect(struct cli *cli, const struct area *area, struct xplorer_rect *rect)
{
	unsigned int cells = pixels_cells(area->width, area->depth);

	*rect = (struct xplorer_rect){ area->x, area->y, cells, area->height };
	if (rect_size(rect) && area->x + cells <= XPLORER_VRAM_WIDTH &&
	    area->y + area->height <= XPLORER_VRAM_HEIGHT)
		return 0;

	fail_usage(cli, "Choose another --area. Three cells hold two pixels of 24 bits.",
		   "%ux%u pixels of %u bits at %u,%u do not fit the %dx%d of video memory",
		   area->width, area->height, area->depth, area->x, area->y, XPLORER_VRAM_WIDTH,
		   XPLORER_VRAM_HEIGHT);

	return XPLORER_ERR_INVALID;
}

size_t rect_size(const struct xplorer_rect *rect)
{
	return (size_t)rect->width * rect->height * CELL_SIZE;
}

int area_save_png(struct cli *cli, const struct area *area, struct output *output)
{
	struct picture picture = { .width = area->width, .height = area->height };
	struct xplorer_rect rect;
	uint8_t *cells;
	int err = area_to_rect(cli, area, &rect);

	if (err)
		return err;

	cells = malloc(rect_size(&rect));
	picture.pixels = calloc(picture.height, 3 * picture.width);
	if (!cells || !picture.pixels) {
		err = fail_no_memory(cli);
		goto out;
	}

	err = check_call(cli, xplorer_vram_read(cli->xp, &rect, cells));
	if (err)
		goto out;
	for (unsigned int y = 0; y < picture.height; y++)
		pixels_to_rgb(cells + y * rect.width * CELL_SIZE, picture.width, area->depth,
			      picture.pixels + y * picture.width * 3);
	err = picture_write(cli, output, &picture);
out:
	free(picture.pixels);
	free(cells);

	return err;
}

/* A row of an odd number of 24-bit pixels shares its last cell with the neighbour. */
static int read_last_cells(struct cli *cli, const struct xplorer_rect *rect, uint8_t *cells)
{
	struct xplorer_rect edge = { rect->x + rect->width - 1, rect->y, 1, rect->height };
	uint8_t column[XPLORER_VRAM_HEIGHT][CELL_SIZE];
	int err = check_call(cli, xplorer_vram_read(cli->xp, &edge, column));

	for (unsigned int y = 0; !err && y < rect->height; y++)
		memcpy(cells + ((y + 1) * rect->width - 1) * CELL_SIZE, column[y], CELL_SIZE);

	return err;
}

int area_draw(struct cli *cli, const struct area *area, const struct picture *picture)
{
	struct xplorer_rect rect;
	uint8_t *cells;
	int err = area_to_rect(cli, area, &rect);

	if (err)
		return err;
	cells = malloc(rect_size(&rect));
	if (!cells)
		return fail_no_memory(cli);

	if (area->depth == 24 && area->width % 2)
		err = read_last_cells(cli, &rect, cells);
	for (unsigned int y = 0; y < picture->height; y++)
		pixels_from_rgb(picture->pixels + y * picture->width * 3, picture->width,
				area->depth, cells + y * rect.width * CELL_SIZE);
	if (!err)
		err = check_call(cli, xplorer_vram_write(cli->xp, &rect, cells));
	free(cells);

	return err;
}

int area_report(struct cli *cli, const struct area *area)
{
	return report_result(cli, json_pack("{s:i, s:i, s:i, s:i, s:i}", "x", area->x, "y", area->y,
					    "width", area->width, "height", area->height, "depth",
					    area->depth));
}
