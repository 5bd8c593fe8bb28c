// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The slot on top of an Xplorer64. A read of one address puts the game in the cart's place, and a
 * read of another brings the cart back; its firmware does both on its way to the menu. The game's
 * ROM is not simulated, and neither are the cart's addresses while the game is shown.
 *
 * Assumed: the game's SRAM or FlashRAM can be read only while the game is shown, and with
 * game_reads=rom never. A write would arrive all the same, so it stops the console.
 */
#include "sim/machine.h"
#include "sim/n64/bus.h"

#define GAME	  0x10000000u
#define GAME_SIZE 0x04000000u
#define SHOW_GAME 0x102f0000u
#define SHOW_SELF 0x1f200000u

static bool is_xplorer64(const struct sim *sim)
{
	return sim->store.spec.cart == SIM_CART_XPLORER64;
}

static bool shows_game(const struct sim *sim)
{
	return sim->n64.xplorer64_shows_game;
}

static bool hides_chip(const struct sim *sim)
{
	return is_xplorer64(sim) && (!shows_game(sim) || sim->store.spec.xplorer64_hides_chip);
}

static uint32_t read_open_bus(struct sim *sim, uint32_t offset)
{
	const uint32_t half = offset & 0xffff;

	(void)sim;
	return half << 16 | half;
}

static uint32_t show_game(struct sim *sim, uint32_t offset)
{
	sim->n64.xplorer64_shows_game = true;
	return read_open_bus(sim, offset);
}

static uint32_t show_self(struct sim *sim, uint32_t offset)
{
	sim->n64.xplorer64_shows_game = false;
	return read_open_bus(sim, offset);
}

static void ignore_write(struct sim *sim, uint32_t offset, uint32_t word)
{
	(void)sim;
	(void)offset;
	(void)word;
}

static void write_hidden_chip(struct sim *sim, uint32_t offset, uint32_t word)
{
	(void)word;
	sim_console_stop(sim, "the game's save chip was written at %Xh, and could not be read",
			 offset);
}

const struct sim_n64_device sim_xplorer64_game = {
	.start = GAME,
	.size = GAME_SIZE,
	.is_present = shows_game,
	.read = read_open_bus,
	.write = ignore_write,
};

const struct sim_n64_device sim_xplorer64_hidden_chip = {
	.start = SIM_N64_SAVE_CHIP,
	.size = SIM_N64_SAVE_MAX,
	.is_present = hides_chip,
	.read = read_open_bus,
	.write = write_hidden_chip,
};

const struct sim_n64_device sim_xplorer64_show_game = {
	.start = SHOW_GAME,
	.size = 4,
	.is_present = is_xplorer64,
	.read = show_game,
	.write = ignore_write,
};

const struct sim_n64_device sim_xplorer64_show_self = {
	.start = SHOW_SELF,
	.size = 4,
	.is_present = is_xplorer64,
	.read = show_self,
	.write = ignore_write,
};
