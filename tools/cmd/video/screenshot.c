// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/command.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"
#include "tools/cmd/video/vram-area.h"

static int complete_from_display(struct cli *cli, struct area *area)
{
	unsigned int width, height, depth;
	int err;

	if (area->width && area->depth)
		return 0;
	err = check_call(cli, xplorer_vram_get_display(cli->xp, &width, &height, &depth));
	if (err)
		return err;

	if (!area->depth)
		area->depth = depth;
	if (!area->width) {
		area->width = width;
		area->height = height;
	}

	return 0;
}

static int screenshot(struct cli *cli)
{
	struct output output;
	struct area area;
	int err = area_from_options(cli, &area);

	if (err)
		return err;

	err = output_open(cli, cli->args[0], &output);
	if (!err)
		err = session_open(cli);
	if (!err)
		err = complete_from_display(cli, &area);
	if (!err)
		err = area_save_png(cli, &area, &output);
	if (!err)
		err = area_report(cli, &area);
	output_close(&output);
	if (err)
		return err;

	return report_file(cli, cli->args[0]);
}

const struct command command_screenshot = {
	.name = "screenshot",
	.args = "FILE",
	.min_args = 1,
	.max_args = 1,
	.options = OPTION(AREA) | OPTION(DEPTH),
	.summary = "save the picture on the screen as a PNG",
	.details = "The GPU tells the picture's size and depth, but not where it lies in video\n"
		   "memory. The default is the corner 0,0. If that shows something else, find the\n"
		   "picture with `xplorer vram get`, and give its corner.\n"
		   "\n"
		   "    xplorer screenshot --area 0,256 shot.png\n",
	.run = screenshot,
};
