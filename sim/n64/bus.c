// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * RAM takes accesses of any size. Everything else takes whole words: a real N64 writes all 32 bits
 * whatever the size, and reads the wrong half of a word from the cartridge bus. So a smaller access
 * there stops the console, and so does one that nothing answers.
 */
#include "sim/n64/bus.h"

#include "sim/machine.h"
#include "sim/n64/pi.h"

/* Assumed times of an uncached access. */
#define RAM_NS	    340
#define REGISTER_NS 250

/* The first that is present at an address answers. */
static const struct sim_n64_device *const devices[] = {
	&sim_n64_pi_registers,	  &sim_n64_si_registers, &sim_xplorer64_hidden_chip,
	&sim_n64_flashram,	  &sim_xplorer64_game,	 &sim_xplorer64_show_game,
	&sim_xplorer64_show_self, &sim_xplorer64_port,	 &sim_xplorer64_flash,
	&sim_xplorer64_control,
};

static const struct sim_n64_device *device_at(const struct sim *sim, uint32_t physical)
{
	for (size_t i = 0; i < SIM_COUNT(devices); i++) {
		const struct sim_n64_device *const device = devices[i];

		if (physical - device->start < device->size &&
		    (!device->is_present || device->is_present(sim)))
			return device;
	}
	return NULL;
}

static void stop_at_nothing(struct sim *sim, uint32_t physical)
{
	sim_console_stop(sim, "the code at %08Xh used the physical address %08Xh, where nothing is",
			 sim->cpu.pc, physical);
}

uint32_t sim_n64_device_read(struct sim *sim, uint32_t physical)
{
	const struct sim_n64_device *const device = device_at(sim, physical);
	const uint32_t in_chip = physical - SIM_N64_SAVE_CHIP;
	uint8_t bytes[4] = { 0 };
	uint32_t word;

	if (device)
		return device->read(sim, physical - device->start);
	if (!sim_read_memory(sim, SIM_KSEG0 | physical, bytes, sizeof(bytes)))
		stop_at_nothing(sim, physical);

	word = sim_big_endian_get(bytes, sizeof(bytes));
	if (in_chip < sim_n64_save_size(sim))
		return sim_n64_misread(sim, in_chip, word);
	return word;
}

void sim_n64_device_write(struct sim *sim, uint32_t physical, uint32_t word)
{
	const struct sim_n64_device *const device = device_at(sim, physical);

	if (device) {
		device->write(sim, physical - device->start, word);
		return;
	}
	for (unsigned int i = 0; i < 4; i++) {
		if (!sim_saturn_n64_write(sim, SIM_KSEG0 | (physical + i), word >> 8 * (3 - i)))
			stop_at_nothing(sim, physical);
	}
}

void sim_n64_store(struct sim *sim, void *to, const void *from, uint32_t size)
{
	const uint8_t *const start = (uint8_t *)to - (uintptr_t)to % 4;

	for (const uint8_t *word = start; sim->has_undo_log && word < (uint8_t *)to + size;
	     word += 4)
		sim_undo_log_record(sim, word);
	memcpy(to, from, size);
}

static uint8_t *ram_at(struct sim *sim, uint32_t physical, uint32_t size)
{
	if ((uint64_t)physical + size <= SIM_N64_RAM_SIZE)
		return sim_saturn_n64_ram_at(sim, SIM_KSEG0) + physical;

	sim_console_stop(sim, "the code at %08Xh took the physical address %08Xh for RAM",
			 sim->cpu.pc, physical);
	return NULL;
}

bool sim_n64_ram_read(struct sim *sim, uint32_t physical, void *bytes, uint32_t size)
{
	const uint8_t *const ram = ram_at(sim, physical, size);

	if (ram)
		memcpy(bytes, ram, size);
	return ram;
}

bool sim_n64_ram_write(struct sim *sim, uint32_t physical, const void *bytes, uint32_t size)
{
	uint8_t *const ram = ram_at(sim, physical, size);

	if (ram)
		sim_n64_store(sim, ram, bytes, size);
	return ram;
}

static bool is_cartridge_bus(uint32_t physical)
{
	return physical >= SIM_N64_BUS && physical < SIM_N64_PIF;
}

static bool is_whole_word(struct sim *sim, uint32_t physical, unsigned int size)
{
	if (size != 4)
		sim_console_stop(sim, "the code at %08Xh used a part of the word at %08Xh",
				 sim->cpu.pc, physical);
	return size == 4;
}

uint32_t sim_n64_bus_read(struct sim *sim, uint32_t physical, unsigned int size)
{
	uint8_t bytes[4] = { 0 };

	if (physical < SIM_N64_RAM_SIZE) {
		sim_n64_stall(sim, RAM_NS);
		sim_n64_ram_read(sim, physical, bytes, size);
		return sim_big_endian_get(bytes, size);
	}
	if (!is_whole_word(sim, physical, size))
		return 0;
	if (is_cartridge_bus(physical))
		return sim_n64_pi_read(sim, physical);

	sim_n64_stall(sim, REGISTER_NS);
	return sim_n64_device_read(sim, physical);
}

void sim_n64_bus_write(struct sim *sim, uint32_t physical, unsigned int size, uint32_t value)
{
	uint8_t bytes[4];

	if (physical < SIM_N64_RAM_SIZE) {
		sim_n64_stall(sim, RAM_NS);
		sim_big_endian_put(bytes, size, value);
		sim_n64_ram_write(sim, physical, bytes, size);
		return;
	}
	if (!is_whole_word(sim, physical, size))
		return;

	sim_n64_stall(sim, REGISTER_NS);
	if (is_cartridge_bus(physical))
		sim_n64_pi_write(sim, physical, value);
	else
		sim_n64_device_write(sim, physical, value);
}
