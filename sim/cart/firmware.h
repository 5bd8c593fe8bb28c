/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cart's firmware: where it lives, and its command handler. */
#ifndef SIM_CART_FIRMWARE_H
#define SIM_CART_FIRMWARE_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/cart/commands.h"
#include "sim/cart/stock/files.h"
#include "sim/cart/stock/flash.h"
#include "sim/inspect.h"

/* When a firmware calls its command handler. */
enum sim_poll_time {
	SIM_CALLS_BEFORE_BOOT = 0x01, /* before the BIOS has its vectors; then an intro */
	SIM_CALLS_AFTER_INTRO = 0x02,
	SIM_CALLS_BEFORE_GAME = 0x04,
	SIM_LISTENS_IN_MENU = 0x08,
	SIM_LISTENS_IN_GAME = 0x10,
};

struct sim_banner {
	uint32_t offset; /* in the flash */
	const char *release;
};

struct sim_release {
	const struct sim_protocol *protocol;
	uint8_t polls;
	struct sim_range menu;
	uint32_t stack;	    /* its top in the menu; 0 if that is the menu's start */
	uint8_t menu_reply; /* to command 57h */
	bool is_new;	    /* has Rx's version bit, and the newer boot sequence */
	struct sim_banner banner;
	const struct sim_protocol *game_protocol; /* NULL if a game has the same */
};

enum sim_stage {
	SIM_STAGE_GREETING,
	SIM_STAGE_COMMAND,
	SIM_STAGE_REFUSAL,
	SIM_STAGE_BREAKPOINT,
};

struct sim_firmware {
	bool game_mode;
	bool frozen;
	bool unhooked;	    /* a program was started without the hook */
	bool reboots_after; /* when the handler returns */
	bool has_seen_idle; /* n00bROM has seen /SEL high */
	bool in_debug_mode; /* Caetla's mode in a game */
	bool card_events_open;
	bool takes_only_burns; /* an Xplorer64, after one has failed */
	uint8_t flag;	       /* of command 0Ch */
	uint32_t cheats_used;  /* a bit for each row of the table */

	/* The command under way. */
	enum sim_stage stage;
	uint8_t row, step, arg_count;
	uint64_t cycles_done; /* in this step */
	uint32_t args[SIM_MAX_ARGS];
	uint16_t sum, pc_sum;
	struct sim_burn burn;
	struct sim_file_job file_job;
	uint8_t writes_queued, writes_done;

	bool in_routine;
	bool frozen_at_call;
	struct sim_registers call;
};

const struct sim_release *sim_firmware_release(const struct sim *sim);
struct sim_range sim_firmware_ram(const struct sim *sim);
struct sim_range sim_firmware_stack(const struct sim *sim);
bool sim_firmware_has(const struct sim *sim, enum sim_poll_time time);
bool sim_firmware_hooks_game(const struct sim *sim);
bool sim_firmware_intact(const struct sim *sim);

/* Stops the console unless the firmware is intact. */
bool sim_firmware_survives(struct sim *sim);

void sim_firmware_load_menu(struct sim *sim);
void sim_firmware_load_engine(struct sim *sim);

/* The registers that the firmware hands to code that it starts at @addr. */
struct sim_registers sim_firmware_registers(const struct sim *sim, uint32_t addr);
void sim_firmware_call(struct sim *sim, const struct sim_registers *registers);

/* Stops the console unless a routine that returns has left the callee-saved registers alone. */
bool sim_firmware_registers_survived(struct sim *sim, const struct sim_registers *expected);

/* Where a firmware gathers a header for Exec, and how it starts that program as a game. */
uint32_t sim_firmware_header(const struct sim *sim);
void sim_firmware_exec(struct sim *sim, uint32_t stack, bool hooked);

/* The CPU met an opcode that it lacks. Returns true if that was a way into the firmware. */
bool sim_firmware_catch(struct sim *sim, uint32_t pc);

#endif
