// SPDX-License-Identifier: GPL-2.0-or-later
/* The Xplorer64's hardware, as the N64's cartridge bus sees it. */
#include "sim/n64/bus.h"

#include "sim/machine.h"
#include "sim/n64/pi.h"

#define PORT_SELECT	 0x400
#define PORT_LATCH_SHIFT 8

static bool is_present(const struct sim *sim)
{
	return sim->store.spec.cart == SIM_CART_XPLORER64;
}

static uint32_t read_port(struct sim *sim, uint32_t offset)
{
	uint32_t word = sim_cart_read_data(sim);

	(void)offset;
	if (sim->cable.at_cart & SIM_SEL)
		word |= PORT_SELECT;
	return word;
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
