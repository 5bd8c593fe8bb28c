/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cart's cheat engine, with the table that the PC fills. */
#ifndef SIM_CART_STOCK_CHEATS_H
#define SIM_CART_STOCK_CHEATS_H

#include "sim/cart/transfer.h"

/* Runs the table once, on the firmware's clock. Returns false if that crashed the console. */
bool sim_cheats_run(struct sim *sim);

/* The arguments are a row's two numbers, or its index. */
sim_step sim_step_add_cheat, sim_step_delete_cheat;

#endif
