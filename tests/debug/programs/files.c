// SPDX-License-Identifier: GPL-2.0-or-later
/* Copies files. Its input is pairs of lines, from and to, until an empty one. */
#include "tests/debug/programs/bios.h"

#define SEEK_SET 0
#define SEEK_END 2

static char buffer[1 << 20];

static int read_line(char *line)
{
	int len = 0;

	while ((line[len] = bios_getchar()) != '\n')
		len++;
	line[len] = 0;
	return len;
}

static const char *copy(const char *from, const char *to)
{
	int fd = pc_open(from, 0), len;

	if (fd < 0)
		return "cannot open";
	len = pc_lseek(fd, 0, SEEK_END);
	if (pc_lseek(fd, 0, SEEK_SET) || pc_read(fd, sizeof(buffer), buffer) != len ||
	    pc_read(fd, 1, buffer) || pc_write(fd, 1, buffer) != -1 || pc_close(fd) ||
	    pc_close(fd) != -1)
		return "cannot read";

	fd = pc_creat(to, 0);
	if (fd < 0)
		return "cannot create";
	if (pc_write(fd, len, buffer) != len || pc_close(fd))
		return "cannot write";
	return "copied";
}

int main(void)
{
	char from[400], to[400];

	if (pc_init())
		return 9;
	while (read_line(from) && read_line(to))
		bios_printf("%s\n", copy(from, to));
	return 0;
}
