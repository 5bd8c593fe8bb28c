/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The SPEC string, parsed. */
#ifndef SIM_SPEC_SPEC_H
#define SIM_SPEC_SPEC_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "sim/chip/flash.h"
#include "sim/device/card/card.h"

enum sim_cart_kind {
	SIM_CART_XPLORER,
	SIM_CART_DATEL,
	SIM_CART_PAR3,
	SIM_CART_SATURN,
	SIM_CART_CD64,
	SIM_CART_XPLORER64,
};

#define SIM_XPLORER_VERSIONS "4.52|2.005|1.091|caetla|n00brom|unirom|xflash"
#define SIM_DATEL_VERSIONS   "2.0|1.99"
#define SIM_SATURN_VERSIONS  "2.02|iapetus"

enum sim_version {
	SIM_FW_4_52,
	SIM_FW_2_005,
	SIM_FW_1_091,
	SIM_FW_CAETLA,
	SIM_FW_N00BROM,
	SIM_FW_UNIROM,
	SIM_FW_XFLASH,
	SIM_FW_DATEL_2_0,
	SIM_FW_DATEL_1_99,
	SIM_FW_SATURN,
	SIM_FW_IAPETUS,
	SIM_FW_CD64,
	SIM_FW_XPLORER64,
};

enum sim_wiring {
	SIM_WITH_PPA,
	SIM_WITH_COMMS_LINK,
	SIM_WITH_FIVEWIRE,
};

enum sim_start {
	SIM_START_MENU,
	SIM_START_GAME,
	SIM_START_BOOT,
	SIM_START_OFF,
};

enum sim_line_fault {
	SIM_LINE_OK,
	SIM_LINE_HIGH,
	SIM_LINE_LOW,
	SIM_LINE_CUT,
};

#define SIM_LINES_TO_CART 9 /* D0 to D7, /SEL */
#define SIM_LINES_TO_PC	  4 /* SLCT, PE, BUSY, /ACK */

#define SIM_UNCHANGED UINT8_MAX

/* What can change while the simulator runs. A key with named values stores the name's index. */
struct sim_faults {
	uint8_t to_cart[SIM_LINES_TO_CART]; /* enum sim_line_fault */
	uint8_t to_pc[SIM_LINES_TO_PC];
	uint8_t unplugged;
	uint8_t switch_off;
	uint8_t hook_off;
	uint8_t slots[SIM_SLOTS]; /* enum sim_card_kind, or SIM_UNCHANGED unless given */
	double noise, noise_all;
	double drop;
	uint64_t drop_ns;
	double stall;
	uint64_t stall_ns;
	uint64_t skew_ns;
	uint64_t latency_ns;
	uint64_t reset_us; /* these three are SIM_NEVER unless given */
	uint64_t reset_access, unplug_access;

	/* SIM_NEVER stands for "none". */
	uint64_t pull_after, swap_after;
	uint64_t bad_sector, flaky_sector;
	uint64_t worn, worn_tries;
	uint64_t drop_after;
	uint64_t pull_pak_after, stuck, stuck_tries, misread;
};

/* What command 41h answers. The maker's tool ignores it. */
enum sim_cheat_reply {
	SIM_REPLY_INDEX,
	SIM_REPLY_COUNT,
	SIM_REPLY_ZERO,
};

/* The part of their first argument that commands 0Dh and 0Eh take for the slot. */
enum sim_sector_port {
	SIM_PORT_HIGH_NIBBLE,
	SIM_PORT_LOW_BIT,
};

/* Where the sources leave open what stock firmware does. Zero is the likelier reading. */
struct sim_readings {
	uint8_t delete_leaves_hole; /* command 44h moves no other row */
	uint8_t cheat_reply;	    /* enum sim_cheat_reply */
	uint64_t cheat_rows;
	uint8_t sector_port;	  /* enum sim_sector_port */
	uint8_t old_events_reply; /* 1.091 answers command 07h, as later firmware does */
	uint64_t events_ms;	  /* what that command takes */
	uint64_t menu_at;	  /* 0 for its usual place */
	uint8_t lacks_banner;
	uint8_t is_pro;		     /* 2.005 has the commands of 4.52 by which a PC might probe */
	uint8_t fill_takes_pixel;    /* command 12h takes 15 bits, not 24 */
	uint8_t answers_before_burn; /* command 55h */
};

struct sim_spec {
	uint8_t cart;	 /* enum sim_cart_kind */
	uint8_t adapter; /* enum sim_wiring, or SIM_UNCHANGED for a plain cable */
	uint8_t base, lacks_tristate, has_small_id;
	/* Behaviour that no source settles. Zero is the likelier reading. */
	uint8_t latches_early, reset_drops_byte, pairs_greeting, looks_at_data, game_runs_on;
	uint8_t needs_reply_read;
	uint8_t cd64_echoes, cd64_takes_extra_byte, cd64_stays_after_drop;
	uint8_t cd64_stays_away, cd64_in_pak_menu;
	uint8_t save_chip; /* enum sim_n64_save_chip */
	uint8_t pak_port;
	uint8_t xplorer64_hides_chip;
	uint8_t version; /* enum sim_version */
	uint8_t start;	 /* enum sim_start */
	uint8_t never_idles;
	uint8_t version_bit_stays;
	uint8_t display;
	uint8_t is_24_bit;
	uint8_t is_openbios;
	uint8_t has_8_mb;
	uint8_t chips[SIM_SOCKETS]; /* rows of sim_chip_models */
	uint8_t chips_side_by_side; /* the first has the even bytes, and the second the odd */
	uint8_t unprotected;
	uint8_t has_strict_id_mode;
	uint8_t sram; /* enum sim_sram */
	uint64_t lives;
	uint64_t saves;
	uint64_t seed;
	uint64_t access_ns;
	double irq_drop;
	struct sim_readings readings;
	struct sim_faults faults;
	char flash[PATH_MAX];
	char cards[SIM_SLOTS][PATH_MAX];
	char rom[PATH_MAX];
	char save[PATH_MAX];
	char pak[PATH_MAX];
	char backup_ram[PATH_MAX];
	char cart_saves[PATH_MAX];
	char memory[PATH_MAX];
	char screen[PATH_MAX];
	char stats[PATH_MAX];
	char qtest[PATH_MAX];
};

/* What the spec must have for a key to take effect. */
enum sim_need {
	SIM_NEEDS_NOTHING,
	SIM_NEEDS_PLAYSTATION,
	SIM_NEEDS_XPLORER,
	SIM_NEEDS_DATEL,
	SIM_NEEDS_SATURN,
	SIM_NEEDS_N64,
	SIM_NEEDS_CD64,
	SIM_NEEDS_XPLORER64,
	SIM_NEEDS_FLASH,
	SIM_NEEDS_PPA,
	SIM_NEEDS_COMMS_LINK,
	SIM_NEEDS_QTEST,
};

/* Both return 0, or -1 with the reason in @why. @text may be NULL or empty. */
int sim_spec_parse(struct sim_spec *spec, const char *text, char *why, size_t why_size);
int sim_spec_parse_faults(struct sim_faults *faults, const char *text, char *why, size_t why_size);

/* Sets the defaults that depend on the cart. Returns 0, or -1 with the reason in @why. */
int sim_spec_complete(struct sim_spec *spec, char *why, size_t why_size);

bool sim_spec_meets(const struct sim_spec *spec, enum sim_need need);

/* What the user can do about a @need that is not met. */
const char *sim_spec_remedy(enum sim_need need);

static inline bool sim_spec_is_playstation(const struct sim_spec *spec)
{
	return spec->cart < SIM_CART_SATURN;
}

/* Each key with its values, and below it a line of help. */
void sim_spec_print_keys(FILE *out);

#endif
