// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cart/board/xplorer.h"

#include "sim/cart/board/datel.h"
#include "sim/machine.h"

#define ADDRESS_LINES 0x7ffff
#define BANK_START    0x40000
#define BANK_SIZE     0x20000
#define PORTS_START   0x60000
#define PORTS_END     0x70000
#define PORT_COUNT    8

#define LATCH_SRAM	      0x10
#define LATCH_BANK	      0x20
#define LATCH_SRAM_BANK_SHIFT 6

enum port {
	PORT_SWITCH,
	PORT_DATA,
	PORT_SEL,
};

uint8_t sim_cart_read_data(struct sim *sim)
{
	struct sim_cart *const cart = &sim->cart;

	if (cart->fresh_data)
		cart->data_flip = sim_noise_byte(sim, SIM_PAYLOAD);
	cart->fresh_data = false;
	return sim->cable.at_cart ^ cart->data_flip;
}

static uint8_t read_port(struct sim *sim, enum port port)
{
	sim->idle.polls = true;
	switch (port) {
	case PORT_SWITCH:
		return sim_one_bit(!sim->faults.switch_off);
	case PORT_DATA:
		return sim_cart_read_data(sim);
	case PORT_SEL:
		return sim_one_bit(sim->cable.at_cart & SIM_SEL);
	default:
		return SIM_OPEN_BUS;
	}
}

/* The board's flash address for an @offset below the ports. */
static uint32_t flash_address(const struct sim *sim, uint32_t offset)
{
	if (offset >= BANK_START && sim->cart.latch & LATCH_BANK)
		return offset + BANK_SIZE;
	return offset;
}

static bool is_flash(const struct sim *sim, uint32_t offset)
{
	return offset < BANK_START || (offset < PORTS_START && !(sim->cart.latch & LATCH_SRAM));
}

/* For an @offset that is not flash. The small chip has an enable where the large has A17. */
static uint8_t *sram_at(struct sim *sim, uint32_t offset)
{
	const unsigned int bank = sim->cart.latch >> LATCH_SRAM_BANK_SHIFT;

	if (offset >= PORTS_START)
		return NULL;
	if (sim->store.spec.sram == SIM_SRAM_512K)
		return &sim->store.sram[bank * BANK_SIZE + offset % BANK_SIZE];
	if (sim->store.spec.sram == SIM_SRAM_128K && bank & 1)
		return &sim->store.sram[offset % BANK_SIZE];
	return NULL;
}

static bool is_port(uint32_t offset)
{
	return offset >= PORTS_START && offset < PORTS_END;
}

uint8_t sim_cart_read(struct sim *sim, uint32_t offset)
{
	const uint8_t *sram;

	offset &= ADDRESS_LINES;
	if (sim->adapter.kind)
		return sim_datel_read(sim, offset);
	if (is_port(offset))
		return read_port(sim, offset % PORT_COUNT);
	if (is_flash(sim, offset))
		return sim_flash_read(sim, flash_address(sim, offset));
	sram = sram_at(sim, offset);
	if (sram)
		return *sram;
	return SIM_OPEN_BUS;
}

/* The PC may exit on any answer, so the flash's file is brought up to date first. */
static void set_latch(struct sim *sim, uint8_t value, uint8_t flip, uint64_t at_ns)
{
	if (sim->contents.unsaved_end)
		sim_contents_save(sim);
	sim->cart.latch = value;
	sim_cable_answer(sim, (value ^ flip) & SIM_NIBBLE, at_ns);
}

void sim_cart_write(struct sim *sim, uint32_t offset, uint8_t value, uint64_t at_ns)
{
	offset &= ADDRESS_LINES;
	if (sim->adapter.kind) {
		sim_datel_write(sim, offset, value, at_ns);
		return;
	}

	if (is_port(offset) && offset % PORT_COUNT == PORT_DATA)
		set_latch(sim, value, sim_noise_latch(sim), at_ns);
	else if (is_flash(sim, offset))
		sim_flash_write(sim, flash_address(sim, offset), value, at_ns);
	else if (sram_at(sim, offset))
		*sram_at(sim, offset) = value;
}

void sim_cart_put_nibble(struct sim *sim, uint8_t nibble, uint64_t at_ns)
{
	if (!sim->adapter.kind)
		set_latch(sim, nibble, 0, at_ns);
}
