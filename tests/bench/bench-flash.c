// SPDX-License-Identifier: GPL-2.0-or-later
/* How long a backup and a write of every page take, through the library. */
#include "tests/support/daemon.h"

#include "formats/flash/chip.h"

#include <unistd.h>

#define SIGNATURE "Licensed by Sony Computer Entertainment Inc."

static const uint16_t chip_ids[] = { 0x1fda, 0xbf10, 0x0120 };

static uint8_t bytes[XPLORER_FLASH_MAX];

static double seconds(struct xplorer *xp)
{
	uint64_t ns;

	assert_ok(xp, xplorer_get_counter(xp, XPLORER_COUNTER_CLOCK_NS, &ns));
	return (double)ns / NS_PER_S;
}

static void make_image(size_t size, uint32_t seed)
{
	fill_random(bytes, size, seed);
	memcpy(bytes + 4, SIGNATURE, sizeof(SIGNATURE));
}

static void measure(const struct flash_chip *chip)
{
	char path[] = "/tmp/xplorer-flash.XXXXXX", spec[100];
	struct xplorer_flash_plan *plan;
	const int fd = mkstemp(path);
	double start, read, written;
	struct xplorer *xp;

	make_image(chip->size, 1);
	expect(fd >= 0 && write(fd, bytes, chip->size) == chip->size && !close(fd), "no %s", path);
	snprintf(spec, sizeof(spec), "sim:chip=%s,flash=%s", chip->name, path);
	start_daemon("--port", spec, NULL);
	xp = connect_client(0);

	make_image(chip->size, 2);
	start = seconds(xp);
	assert_ok(xp, xplorer_flash_plan_new(xp, bytes, chip->size, &plan));
	read = seconds(xp);
	assert_ok(xp, xplorer_flash_write(xp, plan, 0));
	written = seconds(xp);
	printf("%-12s %3u KB: backup %.1f s, write %.1f s (modelled)\n", chip->name,
	       chip->size >> 10, read - start, written - read);

	xplorer_flash_plan_free(plan);
	xplorer_free(xp);
	end_daemon(NULL);
	unlink(path);
}

int main(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(chip_ids); i++)
		measure(flash_chip_find(chip_ids[i]));
	return 0;
}
