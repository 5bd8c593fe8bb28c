// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Lends the Saturn's rig the bus of Debian's Yabause, with its model of an Action Replay's flash
 * and of the backup RAM. Yabause has no Comms Link, so it cannot be the whole console. Its program
 * exports its functions, though. This library is preloaded into it, and serves the rig on the
 * standard input in place of main(). The standard output is the rig's file of memory.
 */
#include "tests/real/saturn/yabause.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define CART_ACTION_REPLAY 1

#define FLASH 0x22000000

extern uint8_t *BupRam;
int CartInit(const char *image, int kind);
void MappedMemoryInit(void);
uint8_t MappedMemoryReadByte(uint32_t address);
uint16_t MappedMemoryReadWord(uint32_t address);
uint32_t MappedMemoryReadLong(uint32_t address);
void MappedMemoryWriteByte(uint32_t address, uint8_t value);
void MappedMemoryWriteWord(uint32_t address, uint16_t value);
void MappedMemoryWriteLong(uint32_t address, uint32_t value);

static uint32_t read_bus(const struct yabause_access *access)
{
	if (access->size == 1)
		return MappedMemoryReadByte(access->address);
	if (access->size == 2)
		return MappedMemoryReadWord(access->address);
	return MappedMemoryReadLong(access->address);
}

static void write_bus(const struct yabause_access *access)
{
	if (access->size == 1)
		MappedMemoryWriteByte(access->address, access->value);
	else if (access->size == 2)
		MappedMemoryWriteWord(access->address, access->value);
	else
		MappedMemoryWriteLong(access->address, access->value);
}

static void copy_flash(uint8_t *to)
{
	for (uint32_t at = 0; at < RIG_FLASH_SIZE; at++)
		to[at] = MappedMemoryReadByte(FLASH + at);
}

/* Yabause takes the flash from a file. Returns 0 if it has. */
static int insert_cart(const uint8_t *flash)
{
	const int fd = memfd_create("flash", 0);
	static char path[32];

	if (write(fd, flash, RIG_FLASH_SIZE) != RIG_FLASH_SIZE)
		return -1;

	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	return CartInit(path, CART_ACTION_REPLAY);
}

__attribute__((constructor)) static void serve(void)
{
	uint8_t *memory = mmap(NULL, RIG_BACKUP_RAM_OFFSET + RIG_BACKUP_RAM_SIZE,
			       PROT_READ | PROT_WRITE, MAP_SHARED, STDOUT_FILENO, 0);
	struct yabause_access access;

	if (memory == MAP_FAILED || insert_cart(memory + RIG_FLASH_OFFSET))
		_exit(EXIT_FAILURE);
	BupRam = memory + RIG_BACKUP_RAM_OFFSET;
	MappedMemoryInit();

	while (read(STDIN_FILENO, &access, sizeof(access)) == sizeof(access)) {
		if (access.action == YABAUSE_READ)
			access.value = read_bus(&access);
		else if (access.action == YABAUSE_WRITE)
			write_bus(&access);
		else
			copy_flash(memory + RIG_FLASH_OFFSET);

		if (write(STDIN_FILENO, &access, sizeof(access)) < 0)
			break;
	}
	_exit(EXIT_SUCCESS);
}
