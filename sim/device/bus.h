/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The memory map, and what each access costs. */
#ifndef SIM_DEVICE_BUS_H
#define SIM_DEVICE_BUS_H

#include <endian.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

struct sim;

#define SIM_PHYSICAL	    0x1fffffffu
#define SIM_KSEG1	    0xa0000000u
#define SIM_RAM_WINDOW	    0x00800000u
#define SIM_SCRATCHPAD	    0x1f800000u
#define SIM_SCRATCHPAD_SIZE 0x400u
#define SIM_ROM		    0x1fc00000u
#define SIM_ROM_SIZE	    0x80000u
#define SIM_WRITE_QUEUE	    4

#define SIM_BCC_TAG    0x004u
#define SIM_BCC_IBLKSZ 0x300u
#define SIM_BCC_IS1    0x800u

struct sim_bus {
	uint32_t bcc;
	uint64_t free_at;		   /* the cycle at which the write queue is empty */
	uint64_t done_at[SIM_WRITE_QUEUE]; /* of the latest stores */
	uint8_t oldest;
};

void sim_bus_reset(struct sim *sim);

/*
 * Each adds its wait states to the CPU's cycles, and returns false on a bus error. An access is
 * one to four bytes within a word.
 */
bool sim_bus_read(struct sim *sim, uint32_t addr, unsigned int size, uint32_t *value);
bool sim_bus_write(struct sim *sim, uint32_t addr, unsigned int size, uint32_t value);
bool sim_bus_fetch(struct sim *sim, uint32_t addr, uint32_t *words, unsigned int count);

/* The CPU waits until the write queue is empty. */
void sim_bus_drain(struct sim *sim);

/* KUSEG's first 512 MB, and KSEG0. */
static inline bool sim_bus_is_cached(uint32_t addr)
{
	return !(addr & 0x60000000);
}

static inline bool sim_bus_is_in(uint32_t addr, uint32_t start, uint32_t size)
{
	return (addr & SIM_PHYSICAL) - start < size &&
	       (sim_bus_is_cached(addr) || (addr & ~SIM_PHYSICAL) == SIM_KSEG1);
}

static inline bool sim_bus_is_ram(uint32_t addr)
{
	return sim_bus_is_in(addr, 0, SIM_RAM_WINDOW);
}

static inline bool sim_bus_is_rom(uint32_t addr)
{
	return sim_bus_is_in(addr, SIM_ROM, SIM_ROM_SIZE);
}

static inline bool sim_bus_is_scratchpad(uint32_t addr)
{
	return sim_bus_is_cached(addr) && sim_bus_is_in(addr, SIM_SCRATCHPAD, SIM_SCRATCHPAD_SIZE);
}

static inline uint32_t sim_bytes_get(const uint8_t *bytes, unsigned int size)
{
	uint32_t value = 0;

	if (size == sizeof(value)) {
		memcpy(&value, bytes, sizeof(value));
		return le32toh(value);
	}
	while (size--)
		value = value << 8 | bytes[size];
	return value;
}

static inline void sim_bytes_put(uint8_t *bytes, unsigned int size, uint32_t value)
{
	const uint32_t word = htole32(value);

	if (size == sizeof(word)) {
		memcpy(bytes, &word, sizeof(word));
		return;
	}
	for (; size--; value >>= 8)
		*bytes++ = value;
}

#endif
