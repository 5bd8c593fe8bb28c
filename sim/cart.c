// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cart.h"

#include "sim/machine.h"
#include "sim/random.h"

#define ADDRESS_LINES 0x7ffff
#define BANK_START    0x40000
#define BANK_SIZE     0x20000
#define PORTS_START   0x60000
#define PORTS_END     0x70000
#define PORT_COUNT    8
#define OPEN_BUS      0xff

#define LATCH_SRAM 0x10
#define LATCH_BANK 0x20

enum port {
	PORT_SWITCH,
	PORT_DATA,
	PORT_SEL,
};

/* The post-boot and the pre-boot header are alike: an entry point, then what the BIOS looks for. */
#define HEADER_SIZE 0x80
static const char header[HEADER_SIZE] = "\x00\x01\x00\x1f"
					"Licensed by Sony Computer Entertainment Inc.";

static uint8_t flash_byte(uint32_t offset)
{
	return offset < 2 * HEADER_SIZE ? (uint8_t)header[offset % HEADER_SIZE]
					: sim_filler(offset);
}

/* A one-bit port drives D0 alone. */
static uint8_t one_bit(bool level)
{
	return (OPEN_BUS & ~1) | level;
}

static uint8_t read_port(struct sim *sim, enum port port)
{
	struct sim_cart *const cart = &sim->cart;

	sim->idle.polls = true;
	switch (port) {
	case PORT_SWITCH:
		return one_bit(!sim->faults.switch_off);
	case PORT_DATA:
		if (cart->fresh_data)
			cart->data_flip = sim_noise_next(sim, 8, 1);
		cart->fresh_data = false;
		return sim->cable.at_cart ^ cart->data_flip;
	case PORT_SEL:
		return one_bit(sim->cable.at_cart & SIM_SEL);
	default:
		return OPEN_BUS;
	}
}

uint8_t sim_cart_read(struct sim *sim, uint32_t offset)
{
	const uint8_t latch = sim->cart.latch;

	offset &= ADDRESS_LINES;
	if (offset < BANK_START)
		return flash_byte(offset);
	if (offset < PORTS_START && !(latch & LATCH_SRAM))
		return flash_byte(offset + (latch & LATCH_BANK ? BANK_SIZE : 0));
	if (offset >= PORTS_START && offset < PORTS_END)
		return read_port(sim, offset % PORT_COUNT);
	return OPEN_BUS;
}

void sim_cart_write(struct sim *sim, uint32_t offset, uint8_t value, uint64_t at_ns)
{
	offset &= ADDRESS_LINES;
	if (offset < PORTS_START || offset >= PORTS_END || offset % PORT_COUNT != PORT_DATA)
		return;
	sim->cart.latch = value;

	/* A byte takes three writes of three bits, and /ACK is the handshake. */
	sim_cable_answer(sim, (value ^ sim_noise_next(sim, 3, 1.0 / 3)) & SIM_NIBBLE, at_ns);
}

void sim_cart_put_nibble(struct sim *sim, uint8_t nibble, uint64_t at_ns)
{
	sim->cart.latch = (sim->cart.latch & ~SIM_NIBBLE) | nibble;
	sim_cable_answer(sim, nibble, at_ns);
}
