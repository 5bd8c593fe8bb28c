// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The ports are psx-spx's. The older board has 128 KB of flash at 1F000000h and at 1F040000h: one
 * chip of 256 KB, one of 128 KB that shows twice, or two of 128 KB. A PAR3 shows 256 KB of flash at
 * a time, then 128 KB of RAM, and has all ports at 1F060000h. That bit 1 of its bank register
 * chooses the half of the chip is assumed from the two values that the sources give.
 */
#include "sim/cart/board/datel.h"

#include "sim/machine.h"

#define A17	  0x20000u
#define AREA_SIZE 0x20000u

/* The GAL sees few address lines, so each port has many mirrors. */
#define OLD_PORT_LINES	(SIM_A18 | A17 | 0x18)
#define PAR3_PORT_LINES (SIM_A18 | A17 | 0x38)

#define PAR3_BANK_HALF 0x02

enum port {
	OLD_STROBE = 0x20010,
	OLD_SWITCH = 0x20018,
	DATA_IN = 0x60000,
	DATA_OUT = 0x60008,
	PAR3_STROBE = 0x60010,
	PAR3_BUTTON = 0x60018,
	PAR3_BANK = 0x60030,
	PAR3_UNKNOWN = 0x60038,
};

static bool is_par3(const struct sim *sim)
{
	return sim->store.spec.cart == SIM_CART_PAR3;
}

static bool is_flash(const struct sim *sim, uint32_t offset)
{
	if (is_par3(sim))
		return !(offset & SIM_A18);
	return !(offset & A17);
}

static uint32_t flash_address(const struct sim *sim, uint32_t offset)
{
	if (is_par3(sim) && sim->cart.second_half)
		return offset | SIM_A18;
	if (is_par3(sim))
		return offset;
	if (offset & SIM_A18)
		return sim_flash_address_of(sim, AREA_SIZE + offset % AREA_SIZE);
	return sim_flash_address_of(sim, offset % AREA_SIZE);
}

static uint32_t port_at(const struct sim *sim, uint32_t offset)
{
	if (is_par3(sim))
		return offset & PAR3_PORT_LINES;
	return offset & OLD_PORT_LINES;
}

static uint8_t read_old_port(struct sim *sim, uint32_t offset)
{
	switch (port_at(sim, offset)) {
	case OLD_STROBE:
		return sim_one_bit(sim->cable.at_cart & SIM_SEL);
	case OLD_SWITCH:
		return sim_one_bit(!sim->faults.switch_off);
	case DATA_IN:
		return sim_cart_read_data(sim);
	default:
		return SIM_OPEN_BUS;
	}
}

static uint8_t read_par3_port(struct sim *sim, uint32_t offset)
{
	switch (port_at(sim, offset)) {
	case DATA_IN:
		return sim_cart_read_data(sim);
	case PAR3_STROBE:
		return sim_one_bit(sim->cable.at_cart & SIM_SEL);
	case PAR3_BUTTON:
		return sim_one_bit(false);
	case PAR3_UNKNOWN:
		return 0xfc;
	default:
		return SIM_OPEN_BUS;
	}
}

uint8_t sim_datel_read(struct sim *sim, uint32_t offset)
{
	if (is_flash(sim, offset))
		return sim_flash_read(sim, flash_address(sim, offset));
	if (!(offset & A17))
		return sim->store.sram[offset % AREA_SIZE];
	sim->idle.polls = true;
	if (is_par3(sim))
		return read_par3_port(sim, offset);
	return read_old_port(sim, offset);
}

void sim_datel_write(struct sim *sim, uint32_t offset, uint8_t value, uint64_t at_ns)
{
	const uint32_t port = port_at(sim, offset);

	if (is_flash(sim, offset))
		sim_flash_write(sim, flash_address(sim, offset), value, at_ns);
	else if (!(offset & A17))
		sim->store.sram[offset % AREA_SIZE] = value;
	else if (port == DATA_OUT)
		sim_adapter_answer(sim, value ^ sim_noise_byte(sim, SIM_PAYLOAD), at_ns);
	else if (port == PAR3_BANK)
		sim->cart.second_half = !(value & PAR3_BANK_HALF);
}
