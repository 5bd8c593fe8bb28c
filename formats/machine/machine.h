/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What differs between the consoles. A new console is a row in machine.c. */
#ifndef FORMATS_MACHINE_MACHINE_H
#define FORMATS_MACHINE_MACHINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The same numbers as enum xplorer_console. A stored search has them too. */
enum machine_id {
	MACHINE_PLAYSTATION = 0,
	MACHINE_SATURN = 1,
	MACHINE_N64 = 2,
	MACHINE_COUNT,
};

/* What a file must be if it is run without an address. */
enum machine_programs {
	MACHINE_PROGRAMS_PSX,  /* a file with a header */
	MACHINE_PROGRAMS_BARE, /* the same, or code without one that is linked for @load_address */
	MACHINE_PROGRAMS_N64_ROM,
};

enum machine_cheats {
	MACHINE_CHEATS_NONE,
	MACHINE_CHEATS_PSX, /* every family but the Saturn's */
	MACHINE_CHEATS_SATURN,
};

#define MACHINE_RAM_REGIONS 2

/* @address is the one that programs use: through the cache. */
struct machine_region {
	uint32_t address, len;
};

struct machine {
	enum machine_id id;
	const char *name; /* "PlayStation" */
	const char *cpu;  /* "MIPS" */
	bool big_endian;
	uint32_t code_alignment;

	/* The other bits of an address only choose between cached and uncached access. */
	uint32_t physical_mask;
	/* Bit N is set if memory shows in the Nth 512 MB of addresses. */
	uint8_t segments;
	/* Where code can run and cheats can write. An unused region has no length. */
	struct machine_region ram[MACHINE_RAM_REGIONS];
	/* Where a game usually keeps its variables. */
	struct machine_region game_ram;

	enum machine_programs programs;
	uint32_t load_address;
	uint32_t default_sp; /* 0 if a program keeps the cart's stack */

	enum machine_cheats cheats;
	bool can_freeze; /* its carts can stop a game */
	bool has_psx_gpu;
};

extern const struct machine machines[MACHINE_COUNT];

/* Returns NULL for a number that only a later release knows. */
const struct machine *machine_find(unsigned int id);

uint32_t machine_physical(const struct machine *machine, uint32_t address);

/* Whether one region of RAM holds all of the range. */
bool machine_is_ram(const struct machine *machine, uint32_t address, uint32_t len);

/* A value of @size bytes, 4 at most, in the console's byte order. */
uint32_t machine_get_value(const struct machine *machine, const uint8_t *bytes, size_t size);
void machine_put_value(const struct machine *machine, uint8_t *bytes, size_t size, uint32_t value);

#endif
