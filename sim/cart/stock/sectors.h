/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The firmware's sector commands, at the pace of the BIOS's card driver. */
#ifndef SIM_CART_STOCK_SECTORS_H
#define SIM_CART_STOCK_SECTORS_H

#include "sim/cart/transfer.h"

/* Pauses until the BIOS has moved @count sectors of @slot; 0 only asks whether a card is there. */
enum sim_progress sim_step_await_card(struct sim *sim, unsigned int slot, unsigned int count);

/* The slot is the first argument, and the sector the second. */
sim_step sim_step_card_status, sim_step_load_sector, sim_step_store_sector;

sim_step sim_step_open_card_events, sim_step_both_statuses;
sim_step sim_step_send_sector, sim_step_receive_sector;

#endif
