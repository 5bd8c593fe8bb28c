/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An N64's save memories, by console/n64/saves/, for every cart that can call that program. */
#ifndef DAEMON_CART_N64_SAVES_H
#define DAEMON_CART_N64_SAVES_H

#include "console/n64/saves/protocol.h"
#include "daemon/cart/save-memory.h"

/* How one cart runs the program. Jobs and data move by the cart's read and write. */
struct n64_runner {
	const char *title, *firmware; /* for messages: "the CD64", "BIOS" */
	const char *damage_hint, *silence_hint;

	uint32_t base;
	const uint8_t *image;
	const uint32_t *size;

	/* Optional. Fails if no code may be sent just now. */
	int (*check)(struct cart *cart);
	int (*compare)(struct cart *cart, uint32_t address, const uint8_t *bytes, uint32_t len,
		       bool *is_same);
	/* One try. A lost answer is no error, since the job's status tells whether it has run. */
	int (*call)(struct cart *cart, uint32_t address);
	/* Optional. Like a read, it returns XPLORER_ERR_NO_CONSOLE while the program runs. */
	int (*await)(struct cart *cart);
};

/* What save_memory.data points to. */
struct n64_memory {
	const struct n64_runner *runner;
	enum saves_memory number;
	enum xplorer_card_kind kind;
	uint32_t unit;
};

/* The operations of struct save_memory. */
int n64_saves_probe(struct cart *cart, struct save_access *access);
int n64_saves_read(struct cart *cart, struct save_access *access);
int n64_saves_write(struct cart *cart, struct save_access *access);

/* The error for a save memory that does not answer. */
int n64_saves_fail_absent(struct cart *cart, const struct save_memory *memory);

#define N64_BUS_SAMPLE 16

/*
 * Whether nothing has answered these words, read one by one from a multiple of 64 KB. The cartridge
 * bus then still holds the low half of each address.
 */
bool n64_is_open_bus(const uint8_t bytes[N64_BUS_SAMPLE]);

#define N64_MEMORY(runner, name, kind, what, probe_op, read_op, write_op)    \
	&(const struct save_memory)                                          \
	{                                                                    \
		.slot = XPLORER_SLOT_N64_##name, .title = (what),            \
		.data = &(const struct n64_memory){ (runner), SAVES_##name,  \
						    XPLORER_CARD_N64_##kind, \
						    SAVES_##kind##_UNIT },   \
		.probe = (probe_op), .read = (read_op), .write = (write_op)  \
	}

/* The rows of cart_ops.save_memories. Each ends with its probe, its read and its write. */
#define N64_PAK(runner, n, ...) \
	N64_MEMORY(runner, PAK_##n, PAK, "the pak in controller " #n, __VA_ARGS__)
#define N64_SRAM(runner, ...) N64_MEMORY(runner, SRAM, SRAM, "the cartridge's SRAM", __VA_ARGS__)
#define N64_EEPROM(runner, ...) \
	N64_MEMORY(runner, EEPROM, EEPROM, "the cartridge's EEPROM", __VA_ARGS__)
#define N64_FLASHRAM(runner, ...) \
	N64_MEMORY(runner, FLASHRAM, FLASHRAM, "the cartridge's FlashRAM", __VA_ARGS__)

#define N64_BY_PROGRAM n64_saves_probe, n64_saves_read, n64_saves_write

#endif
