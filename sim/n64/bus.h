/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The N64's physical address space. A new device is a struct sim_n64_device and a row in bus.c. */
#ifndef SIM_N64_BUS_H
#define SIM_N64_BUS_H

#include <stdbool.h>
#include <stdint.h>

struct sim;

#define SIM_N64_PIF 0x1fc00000u /* where the cartridge bus, from SIM_N64_BUS, ends */

/*
 * A device moves whole words. @offset counts from its @start. It takes the time from
 * sim_n64_now_ns(), and answers a misuse with sim_console_stop(). On the cartridge bus it is
 * reached through the PI, by the CPU or by DMA.
 */
struct sim_n64_device {
	uint32_t start, size;
	bool (*is_present)(const struct sim *sim); /* NULL if every N64 has it */
	uint32_t (*read)(struct sim *sim, uint32_t offset);
	void (*write)(struct sim *sim, uint32_t offset, uint32_t word);
};

extern const struct sim_n64_device sim_n64_pi_registers, sim_n64_si_registers, sim_n64_flashram,
	sim_xplorer64_port;
extern const struct sim_n64_device sim_xplorer64_flash, sim_xplorer64_control;
extern const struct sim_n64_device sim_xplorer64_game, sim_xplorer64_hidden_chip,
	sim_xplorer64_show_game, sim_xplorer64_show_self;

/* The CPU's uncached accesses of 1, 2 or 4 bytes. They take time, and may stop the console. */
uint32_t sim_n64_bus_read(struct sim *sim, uint32_t physical, unsigned int size);
void sim_n64_bus_write(struct sim *sim, uint32_t physical, unsigned int size, uint32_t value);

/* A word of a device, or else of the cart's memory. These take no time. */
uint32_t sim_n64_device_read(struct sim *sim, uint32_t physical);
void sim_n64_device_write(struct sim *sim, uint32_t physical, uint32_t word);

/* RAM as DMA sees it, past the caches. Outside of it they stop the console and return false. */
bool sim_n64_ram_read(struct sim *sim, uint32_t physical, void *bytes, uint32_t size);
bool sim_n64_ram_write(struct sim *sim, uint32_t physical, const void *bytes, uint32_t size);

/* memcpy() into the simulator's storage, with an entry in the undo log for each word. */
void sim_n64_store(struct sim *sim, void *to, const void *from, uint32_t size);

static inline uint32_t sim_big_endian_get(const uint8_t *bytes, unsigned int size)
{
	uint32_t value = 0;

	for (unsigned int i = 0; i < size; i++)
		value = value << 8 | bytes[i];
	return value;
}

static inline void sim_big_endian_put(uint8_t *bytes, unsigned int size, uint32_t value)
{
	for (unsigned int i = 0; i < size; i++)
		bytes[i] = value >> 8 * (size - 1 - i);
}

#endif
