/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the program has for each kind of save memory. */
#ifndef CONSOLE_N64_SAVES_MEMORY_H
#define CONSOLE_N64_SAVES_MEMORY_H

#include <stdbool.h>

#include "console/n64/hardware.h"
#include "console/n64/saves/protocol.h"

/* DMA passes the cache by, so every buffer is used uncached. The linker sets this to the base. */
extern volatile uint8_t image_uncached[] __attribute__((aligned(16)));

#define BUFFER(offset)	 (image_uncached + (offset))
#define PHYSICAL(buffer) ((uint32_t)(uintptr_t)(buffer)&0x1fffffff)

struct job {
	uint32_t port; /* of a pak's controller, from 0 */
	uint32_t offset, len;
	volatile uint8_t *data;
	uint32_t size, chip_id; /* the probe sets them */
};

/* The firmware goes on after a job, and must find the bus as it left it. */
struct bus {
	void (*borrow)(void);
	void (*give_back)(void);
};

/* The probe comes before either of the others, and leaves the memory's content as it is. */
struct memory {
	const struct bus *bus;
	uint32_t unit;
	enum saves_status (*probe)(struct job *job);
	enum saves_status (*read)(const struct job *job);
	enum saves_status (*write)(const struct job *job);
};

/* joybus.c */
extern const struct memory pak, eeprom;

/* cartridge.c */
extern const struct memory sram, flashram;

/* cd64.c or xplorer64.c. Between these two, the cart lets the game's cartridge be read. */
void game_connect(void);
void game_disconnect(void);

static inline bool has_passed(uint32_t start, uint32_t ms)
{
	return n64_count() - start > ms * N64_COUNTS_PER_MS;
}

static inline void copy(volatile uint8_t *to, const volatile uint8_t *from, uint32_t len)
{
	while (len--)
		*to++ = *from++;
}

static inline bool is_same(const volatile uint8_t *one, const volatile uint8_t *other, uint32_t len)
{
	while (len--)
		if (*one++ != *other++)
			return false;
	return true;
}

#endif
