// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/bios/devices.h"

#include <ctype.h>

#include "sim/bios/call.h"
#include "sim/bios/kernel.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

enum file_field {
	FILE_MODE = 0x00, /* 0 if the block is free */
	FILE_PORT = 0x04,
	FILE_ADDRESS = 0x08,
	FILE_LENGTH = 0x0c,
	FILE_POSITION = 0x10,
	FILE_FLAGS = 0x14,
	FILE_DEVICE = 0x1c,
	FILE_NUMBER = 0x28,
};

enum device_field {
	DEVICE_NAME = 0x00, /* 0 if the block is free */
	DEVICE_FLAGS = 0x04,
	DEVICE_SECTOR_SIZE = 0x08,
	DEVICE_LONG_NAME = 0x0c,
	DEVICE_INIT = 0x10,
	DEVICE_OPEN = 0x14,
	DEVICE_IN_OUT = 0x18,
	DEVICE_CLOSE = 0x1c,
	DEVICE_IOCTL = 0x20,
	DEVICE_READ = 0x24,
	DEVICE_WRITE = 0x28,
	DEVICE_ERASE = 0x2c,
	DEVICE_FIRST_FILE = 0x34,
	DEVICE_NEXT_FILE = 0x38,
	DEVICE_CHDIR = 0x40,
	DEVICE_RENAME = 0x44,
	DEVICE_REMOVE = 0x48,
};

enum origin {
	FROM_START,
	FROM_HERE,
};

#define IS_TERMINAL 0x02
#define HAS_FILES   0x10

#define NAME_MAX_SIZE 32

static const char names[] = "tty\0tty00:\0cdrom\0bu";

/* Drive and cards are listed, and stop the console when they are opened. */
static const struct device {
	uint32_t name, flags, sector_size, open;
} devices[] = {
	{ SIM_TTY_NAME, 0x01, 1, SIM_BIOS_LABEL(SIM_AT_NOTHING) },
	{ SIM_DEVICE_NAMES + 11, 0x14, 0x800, SIM_A(0x5f) },
	{ SIM_DEVICE_NAMES + 17, 0x14, 0x80, SIM_A(0x65) },
};

static void install_device(struct sim *sim, uint32_t block, const struct device *device)
{
	sim_kernel_put_word(sim, block + DEVICE_NAME, device->name);
	sim_kernel_put_word(sim, block + DEVICE_FLAGS, device->flags);
	sim_kernel_put_word(sim, block + DEVICE_SECTOR_SIZE, device->sector_size);
	sim_kernel_put_word(sim, block + DEVICE_LONG_NAME, device->name);
	for (uint32_t field = DEVICE_INIT; field < SIM_DEVICE_SIZE; field += 4)
		sim_kernel_put_word(sim, block + field, SIM_BIOS_LABEL(SIM_AT_NOTHING));
	sim_kernel_put_word(sim, block + DEVICE_OPEN, device->open);
}

void sim_bios_install_devices(struct sim *sim)
{
	/* OpenBIOS leaves the devices that were added. */
	if (!sim->store.spec.is_openbios)
		memset(&sim->store.ram[SIM_DEVICES], 0, SIM_DEVICE_COUNT * SIM_DEVICE_SIZE);
	memset(&sim->store.ram[SIM_FILES], 0, SIM_FILE_COUNT * SIM_FILE_SIZE);
	sim_kernel_put_word(sim, SIM_SEARCHED_FILE, 0);
	memcpy(&sim->store.ram[SIM_DEVICE_NAMES], names, sizeof(names));
	install_device(sim, SIM_DUMMY_TTY, &devices[0]);
	for (uint32_t i = 0; i < SIM_COUNT(devices); i++)
		install_device(sim, SIM_DEVICES + i * SIM_DEVICE_SIZE, &devices[i]);
	for (uint32_t fd = 0; fd < SIM_FILE_COUNT; fd++) {
		const uint32_t file = SIM_FILES + fd * SIM_FILE_SIZE;

		sim_kernel_put_word(sim, file + FILE_NUMBER, fd);
		if (fd > 1)
			continue;
		if (fd == 0)
			sim_kernel_put_word(sim, file + FILE_MODE, SIM_READS);
		else
			sim_kernel_put_word(sim, file + FILE_MODE, SIM_WRITES);
		sim_kernel_put_word(sim, file + FILE_FLAGS, devices[0].flags);
		sim_kernel_put_word(sim, file + FILE_DEVICE, SIM_DEVICES);
	}
}

/* The block of the file in the first argument. If none is open, fails the call and returns 0. */
static uint32_t file_of_argument(struct sim *sim)
{
	const uint32_t fd = sim->cpu.r[MIPS_A0], file = SIM_FILES + fd * SIM_FILE_SIZE;

	if (fd < SIM_FILE_COUNT && sim_bios_get(sim, file + FILE_MODE))
		return file;
	sim_bios_return(sim, SIM_BIOS_FAILED);
	return 0;
}

enum local {
	LOCAL_BLOCK, /* the control block of the file or the device */
};

static void call_driver(struct sim *sim, uint32_t file, enum device_field function,
			enum sim_bios_label back)
{
	const uint32_t device = sim_bios_get(sim, file + FILE_DEVICE);

	sim->cpu.r[MIPS_A0] = file;
	sim_bios_call(sim, sim_bios_get(sim, device + function), back,
		      (struct sim_locals){ .word[LOCAL_BLOCK] = file });
}

/* Reads a string up to a colon. Returns its length. */
static size_t read_name(struct sim *sim, uint32_t addr, char *name)
{
	size_t length = 0;

	for (; length < NAME_MAX_SIZE - 1; length++) {
		name[length] = sim_bios_load(sim, addr + length, 1);
		if (!name[length] || name[length] == ':')
			break;
	}
	name[length] = '\0';
	return length;
}

/* The first block with the name @wanted, or 0. */
static uint32_t find_device(struct sim *sim, const char *wanted)
{
	for (uint32_t i = 0; i < SIM_DEVICE_COUNT; i++) {
		const uint32_t device = SIM_DEVICES + i * SIM_DEVICE_SIZE;
		const uint32_t addr = sim_bios_get(sim, device + DEVICE_NAME);
		char name[NAME_MAX_SIZE];

		if (addr && read_name(sim, addr, name) && !strcmp(name, wanted))
			return device;
	}
	return 0;
}

/* The first free block, or 0. */
static uint32_t find_free_device(struct sim *sim)
{
	for (uint32_t i = 0; i < SIM_DEVICE_COUNT; i++) {
		const uint32_t device = SIM_DEVICES + i * SIM_DEVICE_SIZE;

		if (!sim_bios_get(sim, device + DEVICE_NAME))
			return device;
	}
	return 0;
}

/*
 * Points a free file block at the device that the path in @path names, and leaves there the rest
 * of the path. Returns the block, which stays free, or 0.
 */
static uint32_t file_for_path(struct sim *sim, uint32_t *path)
{
	uint32_t file = SIM_FILES, device, port = 0;
	char name[NAME_MAX_SIZE], *digits;

	*path += read_name(sim, *path, name);
	if (sim_bios_load(sim, *path, 1) == ':')
		(*path)++;
	digits = name + strcspn(name, "0123456789");
	for (const char *digit = digits; isdigit((unsigned char)*digit); digit++)
		port = port << 4 | (*digit - '0');
	*digits = '\0';
	device = find_device(sim, name);
	while (file < SIM_FILES + SIM_FILE_COUNT * SIM_FILE_SIZE &&
	       sim_bios_get(sim, file + FILE_MODE))
		file += SIM_FILE_SIZE;
	if (!device || file == SIM_FILES + SIM_FILE_COUNT * SIM_FILE_SIZE)
		return 0;

	sim_bios_put(sim, file + FILE_PORT, port);
	sim_bios_put(sim, file + FILE_DEVICE, device);
	return file;
}

void sim_bios_open(struct sim *sim)
{
	uint32_t *const r = sim->cpu.r;
	const uint32_t file = file_for_path(sim, &r[MIPS_A0]);

	if (!file) {
		sim_bios_return(sim, SIM_BIOS_FAILED);
		return;
	}
	sim_bios_put(sim, file + FILE_MODE, r[MIPS_A1]);
	sim_bios_put(sim, file + FILE_POSITION, 0);
	sim_bios_put(sim, file + FILE_FLAGS,
		     sim_bios_get(sim, sim_bios_get(sim, file + FILE_DEVICE) + DEVICE_FLAGS));
	r[MIPS_A2] = r[MIPS_A1];
	r[MIPS_A1] = r[MIPS_A0];
	call_driver(sim, file, DEVICE_OPEN, SIM_AFTER_OPEN);
}

/* The driver gets the rest of the path in a1, and the second argument in a2. */
static uint32_t call_with_path(struct sim *sim, enum device_field function,
			       enum sim_bios_label back)
{
	uint32_t *const r = sim->cpu.r;
	const uint32_t file = file_for_path(sim, &r[MIPS_A0]);

	if (!file) {
		sim_bios_return(sim, 0);
		return 0;
	}
	r[MIPS_A2] = r[MIPS_A1];
	r[MIPS_A1] = r[MIPS_A0];
	call_driver(sim, file, function, back);
	return file;
}

void sim_bios_chdir(struct sim *sim)
{
	call_with_path(sim, DEVICE_CHDIR, SIM_AFTER_CHANGE);
}

void sim_bios_erase(struct sim *sim)
{
	call_with_path(sim, DEVICE_ERASE, SIM_AFTER_CHANGE);
}

void sim_bios_rename(struct sim *sim)
{
	uint32_t *const r = sim->cpu.r;

	r[MIPS_A3] = r[MIPS_A1];
	r[MIPS_A1] = file_for_path(sim, &r[MIPS_A3]);
	if (r[MIPS_A1])
		call_with_path(sim, DEVICE_RENAME, SIM_AFTER_CHANGE);
	else
		sim_bios_return(sim, 0);
}

void sim_bios_after_change(struct sim *sim)
{
	sim_bios_pop_frame(sim);
	sim_bios_return(sim, !sim->cpu.r[MIPS_V0]);
}

void sim_bios_first_file(struct sim *sim)
{
	sim_bios_put(sim, SIM_SEARCHED_FILE,
		     call_with_path(sim, DEVICE_FIRST_FILE, SIM_AFTER_SEARCH));
}

void sim_bios_next_file(struct sim *sim)
{
	const uint32_t file = sim_bios_get(sim, SIM_SEARCHED_FILE);

	sim->cpu.r[MIPS_A1] = sim->cpu.r[MIPS_A0];
	if (file)
		call_driver(sim, file, DEVICE_NEXT_FILE, SIM_AFTER_SEARCH);
	else
		sim_bios_return(sim, 0);
}

void sim_bios_after_search(struct sim *sim)
{
	sim_bios_pop_frame(sim);
	sim_bios_return(sim, sim->cpu.r[MIPS_V0]);
}

/* The driver is not asked, so a seek from the end stays where it is. */
void sim_bios_lseek(struct sim *sim)
{
	const uint32_t *const r = sim->cpu.r;
	const uint32_t file = file_of_argument(sim);
	uint32_t position;

	if (!file)
		return;
	position = sim_bios_get(sim, file + FILE_POSITION);
	if (r[MIPS_A2] == FROM_START)
		position = r[MIPS_A1];
	else if (r[MIPS_A2] == FROM_HERE)
		position += r[MIPS_A1];
	sim_bios_put(sim, file + FILE_POSITION, position);
	sim_bios_return(sim, position);
}

static void return_descriptor(struct sim *sim, bool stays_open)
{
	const uint32_t file = sim_bios_pop_frame(sim).word[LOCAL_BLOCK];

	if (!stays_open)
		sim_bios_put(sim, file + FILE_MODE, 0);

	if (sim->cpu.r[MIPS_V0])
		sim_bios_return(sim, SIM_BIOS_FAILED);
	else
		sim_bios_return(sim, (file - SIM_FILES) / SIM_FILE_SIZE);
}

void sim_bios_after_open(struct sim *sim)
{
	return_descriptor(sim, !sim->cpu.r[MIPS_V0]);
}

void sim_bios_close(struct sim *sim)
{
	const uint32_t file = file_of_argument(sim);

	if (file)
		call_driver(sim, file, DEVICE_CLOSE, SIM_AFTER_CLOSE);
}

void sim_bios_after_close(struct sim *sim)
{
	return_descriptor(sim, false);
}

static void transfer(struct sim *sim, uint32_t command)
{
	uint32_t *const r = sim->cpu.r;
	const uint32_t file = file_of_argument(sim);

	if (!file)
		return;
	if (sim_bios_get(sim, file + FILE_FLAGS) & HAS_FILES) {
		if (command == SIM_READS)
			call_driver(sim, file, DEVICE_READ, SIM_AFTER_TRANSFER);
		else
			call_driver(sim, file, DEVICE_WRITE, SIM_AFTER_TRANSFER);
		return;
	}
	sim_bios_put(sim, file + FILE_ADDRESS, r[MIPS_A1]);
	sim_bios_put(sim, file + FILE_LENGTH, r[MIPS_A2]);
	r[MIPS_A1] = command;
	r[MIPS_A2] = SIM_BIOS_CLOBBERED;
	call_driver(sim, file, DEVICE_IN_OUT, SIM_AFTER_TRANSFER);
}

void sim_bios_read(struct sim *sim)
{
	transfer(sim, SIM_READS);
}

void sim_bios_write(struct sim *sim)
{
	transfer(sim, SIM_WRITES);
}

void sim_bios_after_transfer(struct sim *sim)
{
	const uint32_t file = sim_bios_pop_frame(sim).word[LOCAL_BLOCK];
	const uint32_t count = sim->cpu.r[MIPS_V0];

	if ((int32_t)count > 0 && !(sim_bios_get(sim, file + FILE_FLAGS) & HAS_FILES))
		sim_bios_put(sim, file + FILE_POSITION,
			     sim_bios_get(sim, file + FILE_POSITION) + count);
	sim_bios_return(sim, count);
}

void sim_bios_ioctl(struct sim *sim)
{
	const uint32_t file = file_of_argument(sim);

	if (file)
		call_driver(sim, file, DEVICE_IOCTL, SIM_AFTER_IOCTL);
}

void sim_bios_after_ioctl(struct sim *sim)
{
	sim_bios_pop_frame(sim);
	sim_bios_return(sim, (int32_t)sim->cpu.r[MIPS_V0] >= 0);
}

void sim_bios_isatty(struct sim *sim)
{
	const uint32_t file = file_of_argument(sim);
	uint32_t flags = 0;

	if (file)
		flags = sim_bios_get(sim, sim_bios_get(sim, file + FILE_DEVICE) + DEVICE_FLAGS);
	sim_bios_return(sim, (flags & IS_TERMINAL) != 0);
}

void sim_bios_add_device(struct sim *sim)
{
	const uint32_t device = find_free_device(sim);

	if (!device) {
		sim_bios_return(sim, 0);
		return;
	}
	for (uint32_t field = 0; field < SIM_DEVICE_SIZE; field += 4)
		sim_bios_put(sim, device + field, sim_bios_get(sim, sim->cpu.r[MIPS_A0] + field));
	sim_icache_flush(&sim->store.icache);
	sim_bios_call(sim, sim_bios_get(sim, device + DEVICE_INIT), SIM_AFTER_INIT,
		      (struct sim_locals){ .word[LOCAL_BLOCK] = device });
}

void sim_bios_add_dummy_tty(struct sim *sim)
{
	sim->cpu.r[MIPS_A0] = SIM_DUMMY_TTY;
	sim_bios_add_device(sim);
}

void sim_bios_after_init(struct sim *sim)
{
	sim_bios_pop_frame(sim);
	sim_bios_return(sim, 1);
}

void sim_bios_delete_device(struct sim *sim)
{
	char name[NAME_MAX_SIZE];
	uint32_t device;

	read_name(sim, sim->cpu.r[MIPS_A0], name);
	device = find_device(sim, name);
	if (device)
		sim_bios_call(sim, sim_bios_get(sim, device + DEVICE_REMOVE), SIM_AFTER_REMOVE,
			      (struct sim_locals){ .word[LOCAL_BLOCK] = device });
	else
		sim_bios_return(sim, 0);
}

void sim_bios_after_remove(struct sim *sim)
{
	sim_bios_put(sim, sim_bios_pop_frame(sim).word[LOCAL_BLOCK] + DEVICE_NAME, 0);
	sim_bios_return(sim, 1);
}
