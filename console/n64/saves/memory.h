/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the program has for each kind of save memory. */
#ifndef CONSOLE_N64_SAVES_MEMORY_H
#define CONSOLE_N64_SAVES_MEMORY_H

#include <stdbool.h>

#include "console/n64/hardware.h"
#include "console/n64/saves/protocol.h"

/* DMA passes the cache by, so every buffer is used at its uncached address. */
#define BUFFER(address)	 ((volatile uint8_t *)((address) | N64_UNCACHED))
#define PHYSICAL(buffer) ((uint32_t)(uintptr_t)(buffer)&0x1fffffff)

struct job {
	uint32_t port; /* of a pak's controller, from 0 */
	uint32_t offset, len;
	volatile uint8_t *data;
	uint32_t size, chip_id; /* the probe sets them */
};

/* The probe comes before either of the others, and leaves the memory's content as it is. */
struct memory {
	uint32_t unit;
	enum saves_status (*probe)(struct job *job);
	enum saves_status (*read)(const struct job *job);
	enum saves_status (*write)(const struct job *job);
};

/* joybus.c */
extern const struct memory pak, eeprom;

/* The BIOS may count on the PIF still having its command to read the controllers. */
void joybus_borrow(void);
void joybus_give_back(void);

/* cartridge.c */
extern const struct memory sram, flashram;

/* The same for the timing of the cartridge bus. */
void cartridge_borrow(void);
void cartridge_give_back(void);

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
