/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which firmware has which command in which state, and what it does. */
#ifndef SIM_CART_COMMANDS_H
#define SIM_CART_COMMANDS_H

#include <stdint.h>

#include "sim/cart/transfer.h"

/* Beside the bits of enum sim_version: firmware 2.005 with the key pro=on. */
#define SIM_PRO_VERSION (1u << 15)

#define SIM_ANY_VERSION UINT16_MAX

enum sim_modes {
	SIM_IN_MENU = 1,
	SIM_IN_GAME = 2,
	SIM_IN_BOTH = SIM_IN_MENU | SIM_IN_GAME,
	SIM_WHILE_FROZEN = 4, /* the command exists only while frozen */
};

#define SIM_STEPS(...) ((sim_step *const[]){ __VA_ARGS__, NULL })

struct sim_command {
	uint8_t opcode;
	uint16_t versions; /* a bit for each enum sim_version */
	uint8_t modes;
	const char *name;
	sim_step *const *steps; /* ends in NULL */
};

/* The protocol of a family of firmwares. */
struct sim_protocol {
	bool (*is_called)(struct sim *sim); /* NULL if the handler never returns */
	sim_step *const *greeting;	    /* ends by dispatching an opcode */
	const struct sim_command *commands; /* the last has no name */
	sim_step *const *refusal;	    /* of an unknown opcode, or NULL */
	sim_step *const *breakpoint;	    /* run when a breakpoint is hit */
	bool menu_runs_while_frozen;	    /* the menu runs on, and takes one command a frame */
};

extern const struct sim_protocol sim_stock_protocol, sim_caetla_protocol, sim_n00brom_protocol;
extern const struct sim_protocol sim_datel_game_protocol;
extern const struct sim_protocol sim_datel_protocol, sim_saturn_protocol, sim_cd64_protocol;
extern const struct sim_protocol sim_xplorer64_protocol;

void sim_command_mark_done(struct sim *sim);
bool sim_command_has_bad_sum(struct sim *sim);

/* Steps that several protocols have. The call is of the first argument, after a good checksum. */
sim_step sim_step_opcode, sim_step_call, sim_step_reboot, sim_step_not_simulated;
sim_step sim_step_freeze, sim_step_unfreeze;

/* Of the Xplorer and the Xplorer64: every command's first byte, and the reply to command 57h. */
#define SIM_PREFIX 0x57
sim_step sim_step_prefix, sim_step_send_state;

#endif
