/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The firmware's VRAM commands. They go through GP0, in whatever state a game has left it. */
#ifndef SIM_CART_STOCK_VRAM_H
#define SIM_CART_STOCK_VRAM_H

#include "sim/cart/transfer.h"

#define SIM_TILE_SIDE 32
#define SIM_TILE_SIZE 0x800

/* The arguments are x, y, width, height and colour. */
sim_step sim_step_fill_vram;

/* The arguments are x and y: in pixels to send a tile, in tiles to receive one. */
sim_step sim_step_send_tile, sim_step_receive_tile;

#endif
