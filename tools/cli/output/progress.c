// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/output/progress.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "tools/cli/clock.h"

/* A smaller transfer ends too soon for a bar to be of use. */
#define SMALLEST_TOTAL 4096
#define REDRAW_MS      100

#define BAR_MAX	      40
#define FIGURES_WIDTH 39

static int columns_in_use;
static int64_t started_at, drawn_at;

/* Carriage returns and spaces alone, which any terminal knows. */
static void show(const char *line)
{
	columns_in_use = fprintf(stderr, "\r%-*s", columns_in_use, line) - 1;
	fflush(stderr);
}

static int terminal_columns(void)
{
	struct winsize size;

	if (!ioctl(STDERR_FILENO, TIOCGWINSZ, &size) && size.ws_col)
		return size.ws_col;
	return 80;
}

static void draw(size_t done, size_t total, double elapsed)
{
	double share = 1;
	const int room = terminal_columns() - FIGURES_WIDTH;
	const int width = MIN(room, BAR_MAX);
	char bar[BAR_MAX + 1] = "";
	char line[128];
	double speed = 0;

	if (elapsed > 0)
		speed = (double)done / 1024 / elapsed;
	if (done < total)
		share = (double)done / (double)total;

	for (int i = 0; i < width; i++) {
		if (i < (int)(share * width))
			bar[i] = '#';
		else
			bar[i] = '-';
	}

	if (width > 0)
		snprintf(line, sizeof(line), "[%s] %3d%%  %zu/%zu KB  %.0f KB/s", bar,
			 (int)(share * 100), done >> 10, total >> 10, speed);
	else
		snprintf(line, sizeof(line), "%3d%%", (int)(share * 100));
	show(line);
}

void progress_update(void *data, size_t done, size_t total)
{
	const int64_t now = clock_ms();

	(void)data;
	if (!done)
		started_at = now;
	else if (done < total && now - drawn_at < REDRAW_MS)
		return;

	drawn_at = now;
	if (total >= SMALLEST_TOTAL && isatty(STDERR_FILENO))
		draw(done, total, (double)(now - started_at) / 1000);
	if (done == total)
		progress_erase();
}

void progress_note(const char *text)
{
	if (isatty(STDERR_FILENO))
		show(text);
}

void progress_erase(void)
{
	if (columns_in_use <= 0)
		return;

	fprintf(stderr, "\r%*s\r", columns_in_use, "");
	fflush(stderr);
	columns_in_use = 0;
}
