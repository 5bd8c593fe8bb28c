// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * One row for each value of the key "fw": its protocol, when it listens, and its RAM.
 *
 * A menu has its stack in the 4 KB below it, or on 4.52 below 1FFF00h, and the buffers of its file
 * commands in the 2040h bytes below that. Both places are assumed, and so is the menu of 1.091. In
 * a game the firmware keeps A00h to C7Fh. Overwriting a menu or that range crashes the console at
 * once; called code may borrow it if it puts it back before it returns.
 *
 * Unirom and X-Flash answer 57h with 75h and F1h, in their menus. It is assumed that they know no
 * other command.
 */
#include "sim/cart/commands.h"
#include "sim/machine.h"

#define MENU_SIZE     0x10000
#define MID_MENU_SIZE (179140 + 0x10000) /* the program, and a heap of assumed size */
#define FX_MENU_SIZE  0x50000

#define MENU_ONLY SIM_LISTENS_IN_MENU
#define ALWAYS	  (SIM_LISTENS_IN_MENU | SIM_LISTENS_IN_GAME)
#define STOCK	  &sim_stock_protocol, SIM_CALLS_BEFORE_BOOT | SIM_CALLS_BEFORE_GAME | ALWAYS
#define DATEL(polls)                                                                \
	&sim_datel_protocol, SIM_CALLS_BEFORE_BOOT | SIM_LISTENS_IN_GAME | (polls), \
		.menu = { 0x801e0000, MENU_SIZE }, .game_protocol = &sim_datel_game_protocol

static const struct sim_release releases[] = {
	[SIM_FW_1_091] = { STOCK,
			   { 0x80160000, MENU_SIZE },
			   .menu_reply = 'X',
			   .banner = { 0x1e000, "release 1.091" } },
	[SIM_FW_2_005] = { STOCK,
			   { 0x801a0000, MID_MENU_SIZE },
			   .menu_reply = 'X',
			   .is_new = true,
			   .banner = { 0x23000, "release 2.005" } },
	[SIM_FW_4_52] = { STOCK,
			  { 0x80010000, FX_MENU_SIZE },
			  .stack = 0x801fff00,
			  .menu_reply = 'X',
			  .is_new = true,
			  .banner = { 0x1500, "release 4.52" } },
	[SIM_FW_CAETLA] = { &sim_caetla_protocol,
			    SIM_CALLS_AFTER_INTRO | ALWAYS,
			    { 0x801f0000, 0x248c },
			    .stack = 0x801fff00,
			    .is_new = true },
	[SIM_FW_N00BROM] = { &sim_n00brom_protocol,
			     MENU_ONLY,
			     { 0x801efff0, 0x4000 },
			     .stack = 0x801fff00 },
	[SIM_FW_UNIROM] = { &sim_stock_protocol, MENU_ONLY, .menu_reply = 0x75 },
	[SIM_FW_XFLASH] = { &sim_stock_protocol, MENU_ONLY, .menu_reply = 0xf1 },
	[SIM_FW_DATEL_2_0] = { DATEL(SIM_CALLS_AFTER_INTRO) },
	[SIM_FW_DATEL_1_99] = { DATEL(0) },
	[SIM_FW_SATURN] = { &sim_saturn_protocol, .polls = ALWAYS },
	[SIM_FW_IAPETUS] = { &sim_saturn_protocol, .polls = ALWAYS },
	[SIM_FW_CD64] = { &sim_cd64_protocol, .polls = MENU_ONLY },
	[SIM_FW_XPLORER64] = { &sim_xplorer64_protocol, MENU_ONLY, .menu_reply = 0x36,
			       .is_new = true },
};

const struct sim_release *sim_firmware_release(const struct sim *sim)
{
	return &releases[sim->store.spec.version];
}

bool sim_firmware_has(const struct sim *sim, enum sim_poll_time time)
{
	return sim_firmware_release(sim)->polls & time;
}
