// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The Xplorer64's hardware, as the N64's cartridge bus sees it: the port, and two flash chips
 * behind scrambled address lines. A read of a control address opens a gate for writes. All this is
 * what the firmware's code expects, and tests/real/rig/xplorer64.c runs that code on this flash.
 *
 * Assumed: while the gate is open, only its half of a word is an access to the chips.
 */
#include "sim/cart/board/xplorer64.h"

#include "sim/machine.h"
#include "sim/n64/bus.h"
#include "sim/n64/pi.h"

#define CONTROL_CLOSE	  0x40000
#define CONTROL_OPEN_EVEN 0x60000
#define CONTROL_OPEN_ODD  0x70000

#define PORT_UNUSED	 0x300
#define PORT_SELECT	 0x400
#define PORT_LATCH_SHIFT 8

/* A line of the N64's address, and the line of the chips' that it drives. */
static const struct line {
	uint8_t console, chips;
	bool inverts;
} lines[] = {
	{ 1, 5, false },  { 2, 10, false }, { 3, 12, true }, { 4, 7, false },
	{ 5, 11, false }, { 6, 8, false },  { 7, 2, true },  { 8, 3, true },
	{ 9, 1, true },	  { 10, 4, true },  { 11, 9, true }, { 12, 6, false },
};

#define SCRAMBLED_LINES 0x1ffeu

static uint32_t scramble(uint32_t offset)
{
	uint32_t result = offset & ~SCRAMBLED_LINES;

	for (size_t i = 0; i < SIM_COUNT(lines); i++)
		result |= ((offset >> lines[i].console & 1) ^ lines[i].inverts) << lines[i].chips;
	return result;
}

uint32_t sim_xplorer64_unscramble(uint32_t offset)
{
	uint32_t result = offset & ~SCRAMBLED_LINES;

	for (size_t i = 0; i < SIM_COUNT(lines); i++)
		result |= ((offset >> lines[i].chips & 1) ^ lines[i].inverts) << lines[i].console;
	return result;
}

/* The chips take the time of a read from the PlayStation's CPU. */
uint16_t sim_xplorer64_read_chips(struct sim *sim, uint32_t offset, uint64_t at_ns)
{
	uint16_t high;

	sim->cpu.cycles = sim_ns_to_cycles(at_ns);
	high = sim_flash_read(sim, sim_flash_pair_address(offset));
	return high << 8 | sim_flash_read(sim, sim_flash_pair_address(offset + 1));
}

void sim_xplorer64_write_chips(struct sim *sim, uint32_t offset, uint16_t value, uint64_t at_ns)
{
	sim_flash_write(sim, sim_flash_pair_address(offset), value >> 8, at_ns);
	sim_flash_write(sim, sim_flash_pair_address(offset + 1), value, at_ns);
}

static bool is_present(const struct sim *sim)
{
	return sim->store.spec.cart == SIM_CART_XPLORER64;
}

static uint32_t read_port(struct sim *sim, uint32_t offset)
{
	uint32_t half = PORT_UNUSED | sim_cart_read_data(sim);

	(void)offset;
	if (sim->cable.at_cart & SIM_SEL)
		half |= PORT_SELECT;
	return half << 16 | half;
}

static void write_port(struct sim *sim, uint32_t offset, uint32_t word)
{
	const uint8_t nibble = (word >> PORT_LATCH_SHIFT ^ sim_noise_latch(sim)) & SIM_NIBBLE;

	(void)offset;
	sim_cart_put_nibble(sim, nibble, sim_n64_now_ns(sim) + SIM_N64_PI_WORD_NS);
}

const struct sim_n64_device sim_xplorer64_port = {
	.start = 0x10300000,
	.size = 4,
	.is_present = is_present,
	.read = read_port,
	.write = write_port,
};

static uint32_t read_flash(struct sim *sim, uint32_t offset)
{
	const uint64_t now_ns = sim_n64_now_ns(sim);
	uint32_t word = 0;

	if (sim->n64.xplorer64_gate != SIM_GATE_ODD)
		word = (uint32_t)sim_xplorer64_read_chips(sim, scramble(offset), now_ns) << 16;
	if (sim->n64.xplorer64_gate != SIM_GATE_EVEN)
		word |= sim_xplorer64_read_chips(sim, scramble(offset + 2), now_ns);
	return word;
}

static void write_flash(struct sim *sim, uint32_t offset, uint32_t word)
{
	const uint64_t now_ns = sim_n64_now_ns(sim);

	if (sim->n64.xplorer64_gate == SIM_GATE_EVEN)
		sim_xplorer64_write_chips(sim, scramble(offset), word >> 16, now_ns);
	if (sim->n64.xplorer64_gate == SIM_GATE_ODD)
		sim_xplorer64_write_chips(sim, scramble(offset + 2), word, now_ns);
}

const struct sim_n64_device sim_xplorer64_flash = {
	.start = 0x10400000,
	.size = SIM_XPLORER64_FLASH_SIZE,
	.is_present = is_present,
	.read = read_flash,
	.write = write_flash,
};

static uint32_t read_control(struct sim *sim, uint32_t offset)
{
	if (offset == CONTROL_CLOSE)
		sim->n64.xplorer64_gate = SIM_GATE_CLOSED;
	if (offset == CONTROL_OPEN_EVEN)
		sim->n64.xplorer64_gate = SIM_GATE_EVEN;
	if (offset == CONTROL_OPEN_ODD)
		sim->n64.xplorer64_gate = SIM_GATE_ODD;
	return 0;
}

static void write_control(struct sim *sim, uint32_t offset, uint32_t word)
{
	(void)word;
	sim_console_stop(sim, "a write to the Xplorer64's control address %Xh is not simulated",
			 offset);
}

const struct sim_n64_device sim_xplorer64_control = {
	.start = 0x10700000,
	.size = 0x80000,
	.is_present = is_present,
	.read = read_control,
	.write = write_control,
};
