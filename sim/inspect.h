/* SPDX-License-Identifier: GPL-2.0-or-later */
/* For tests: reads and changes the console and the cable. No call takes simulated time. */
#ifndef SIM_INSPECT_H
#define SIM_INSPECT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/sim.h"

#define SIM_RAM_SIZE 0x200000u
#define SIM_LOG_SIZE 4096u

#define SIM_CARD_SIZE	0x20000u
#define SIM_SECTOR_SIZE 0x80u
#define SIM_FLASH_MAX	0x80000u
#define SIM_CHEAT_SLOTS 32u

/* With the key "lives": the game's 16-bit life counter, and the byte that costs a life if set. */
#define SIM_GAME_LIVES 0x800a4c52u
#define SIM_GAME_HIT   0x800a4c00u

enum sim_phase {
	SIM_PHASE_OFF,
	SIM_PHASE_RESET,    /* the firmware has not started yet */
	SIM_PHASE_PRE_BOOT, /* handler calls without BIOS vectors */
	SIM_PHASE_INTRO,    /* only Datel's firmware and Caetla listen, at its end */
	SIM_PHASE_MENU,
	SIM_PHASE_POST_BOOT, /* one handler call before a disc starts */
	SIM_PHASE_GAME,
};

struct sim_registers {
	uint32_t r[32];
	uint32_t hi, lo, pc, sr;
};

/* Addresses are in KSEG0. */
struct sim_range {
	uint32_t start, size;
};

struct sim_layout {
	struct sim_range firmware; /* of the present phase; a change here crashes it */
	struct sim_range stack;	   /* what a called routine may use of the firmware's stack */
	struct sim_range game;	   /* the stand-in's code, with its frame counter */
	struct sim_range thread;   /* where the BIOS saves the registers at each interrupt */
	uint32_t frame_counter;	   /* 32 bits */
};

struct sim_state {
	enum sim_phase phase;
	bool alive;	     /* the console runs, and the firmware's RAM is intact */
	bool frozen;	     /* between Freeze and Unfreeze */
	bool in_command;     /* from a command's first strobe to its last handshake */
	bool in_routine;     /* called code has not returned */
	bool bios_vectors;   /* A0h, B0h and C0h are installed */
	const char *stopped; /* why the console stopped, or NULL; valid until the next reset */
};

struct sim_counters {
	uint64_t accesses;
	uint64_t modelled_ns;
	uint64_t commands;    /* opcodes received, unknown ones too */
	uint64_t unknown;     /* opcodes that this firmware lacks in this state */
	uint64_t stray_bytes; /* that began no command */
	uint64_t calls;
	uint64_t burn_attempts;
	uint64_t reboots; /* by command, by a jump to BFC00000h, or by reset */
	uint64_t damaged_bytes;
	uint64_t ack_rises;
	uint64_t sector_reads; /* that a card began to answer */
	uint64_t sector_writes;
	uint64_t page_programs;
	uint64_t byte_programs;
	uint64_t sector_erases;
	uint64_t chip_erases;
	uint64_t cheats_added;
	uint64_t cheats_dropped;   /* the table was full */
	uint64_t encrypted_cheats; /* rows that came with a key */
	uint64_t key7_cheats;	   /* of those: with the key that makes Pro 2.14 wipe its flash */
	uint64_t exchanges;	   /* bytes that a cart answered through an adapter */
	uint64_t dropped_bytes;	   /* by the CD64's BIOS */
	uint64_t stray_accesses;   /* to an ISA address or a parallel port without the adapter */
};

enum sim_outcome {
	SIM_COMMAND_BEGUN, /* still running, or cut short */
	SIM_COMMAND_DONE,
	SIM_COMMAND_BAD_SUM,
	SIM_COMMAND_UNKNOWN,
	SIM_COMMAND_NOT_SIMULATED,
};

#define SIM_MAX_ARGS 5

/* The first two arguments of a command that works on memory. */
enum sim_memory_arg {
	SIM_ARG_ADDRESS,
	SIM_ARG_LENGTH,
};

struct sim_log_entry {
	uint64_t at_ns;
	uint8_t opcode;
	enum sim_outcome outcome;
	enum sim_phase phase;
	uint32_t args[SIM_MAX_ARGS]; /* in the order sent */
};

enum sim_card_kind {
	SIM_CARD_SONY,
	SIM_CARD_CLONE,
	SIM_CARD_PS2,
	SIM_CARD_NONE,
};

struct sim_sector_write {
	uint64_t at_ns;
	uint8_t slot;
	uint16_t sector;
};

enum sim_flash_action {
	SIM_FLASH_PAGE,
	SIM_FLASH_BYTES, /* byte programs at rising addresses share one entry */
	SIM_FLASH_SECTOR_ERASE,
	SIM_FLASH_CHIP_ERASE,
};

struct sim_flash_write {
	uint64_t at_ns;
	enum sim_flash_action action;
	uint32_t offset, size;
};

struct sim_flash_state {
	uint32_t size;
	bool bootable;		/* the boot signature is in place */
	bool busy;		/* a chip loads a page, programs or erases */
	bool reads_data;	/* no chip is busy, has failed or is in ID mode */
	bool is_protected;	/* no chip would take a stray store for data */
	uint64_t unbootable_ns; /* the total time without the signature */
	uint64_t changing_ns;	/* from the start of the first write to the end of the last */
};

struct sim_cheat {
	uint32_t code; /* type, key and address */
	uint16_t value;
};

/* What the PC last wrote to the port. */
struct sim_port_state {
	uint8_t data; /* the data register, or the Comms Link's latch */
	uint8_t control;
};

struct sim_port_state sim_get_port_state(const struct sim *sim);

/*
 * The memory of a Saturn or an N64 and of its cart, at that console's addresses, protected or not.
 * They return false at the first byte that nothing answers for, or that cannot be written.
 */
bool sim_read_memory(const struct sim *sim, uint32_t addr, void *bytes, size_t size);
bool sim_write_memory(struct sim *sim, uint32_t addr, const void *bytes, size_t size);

/* A PlayStation's addresses may be in any segment or mirror of RAM, and wrap at its end. */
void sim_read_ram(const struct sim *sim, uint32_t addr, void *bytes, size_t size);
void sim_write_ram(struct sim *sim, uint32_t addr, const void *bytes, size_t size);
uint32_t sim_read_word(const struct sim *sim, uint32_t addr);

/* All SIM_RAM_SIZE bytes, for comparing. */
const uint8_t *sim_ram(const struct sim *sim);

uint16_t sim_vram_pixel(const struct sim *sim, unsigned int x, unsigned int y);

/* @pixels has @height rows of @width. Coordinates wrap. */
void sim_write_vram(struct sim *sim, unsigned int x, unsigned int y, unsigned int width,
		    unsigned int height, const uint16_t *pixels);

/* The GPU's ports, as a game would use them: GP1(05h) is the display's start, GP1(08h) its mode. */
void sim_write_gp0(struct sim *sim, uint32_t word);
void sim_write_gp1(struct sim *sim, uint32_t word);
uint32_t sim_read_gpustat(const struct sim *sim);

/*
 * Slots are 1 and 2. A card that is inserted holds the SIM_CARD_SIZE bytes of @image and has no
 * file. If @image is NULL, it is the card that the slot last held, or else a formatted one.
 */
void sim_insert_card(struct sim *sim, unsigned int slot, enum sim_card_kind kind,
		     const uint8_t *image);
void sim_pull_card(struct sim *sim, unsigned int slot);

/* The slots exchange their cards. A card that was pulled counts, and is inserted by this. */
void sim_swap_cards(struct sim *sim);

/* The SIM_CARD_SIZE bytes of the card that is in @slot, or was last. */
const uint8_t *sim_card(const struct sim *sim, unsigned int slot);

/* Write @index, from 0. NULL if it has not come, or is not among the last SIM_LOG_SIZE. */
const struct sim_sector_write *sim_get_sector_write(const struct sim *sim, uint64_t index);
const struct sim_flash_write *sim_get_flash_write(const struct sim *sim, uint64_t index);

/* The cells in the console's order, whatever the chips' mode. Offsets wrap. */
void sim_read_flash(const struct sim *sim, uint32_t offset, void *bytes, size_t size);
void sim_write_flash(struct sim *sim, uint32_t offset, const void *bytes, size_t size);
struct sim_flash_state sim_get_flash_state(const struct sim *sim);

/* Copies the rows of the cart's cheat table, in the order they run. Returns their number. */
unsigned int sim_get_cheats(const struct sim *sim, struct sim_cheat rows[SIM_CHEAT_SLOTS]);

struct sim_registers sim_get_registers(const struct sim *sim);
struct sim_layout sim_get_layout(const struct sim *sim);
struct sim_state sim_get_state(const struct sim *sim);
struct sim_counters sim_get_counters(const struct sim *sim);

/* The registers as the last called routine found them: pc is its address. Elsewhere, pc alone. */
struct sim_registers sim_last_call(const struct sim *sim);

/* Command @index, from 0. NULL if it has not come, or is not among the last SIM_LOG_SIZE. */
const struct sim_log_entry *sim_get_command(const struct sim *sim, uint64_t index);

/*
 * Applies the fault keys of @spec; reset_us, reset_access and unplug_access count from now.
 * Returns 0, or -1 with the reason in @why and nothing changed.
 */
int sim_set_faults(struct sim *sim, const char *spec, char *why, size_t why_size);

/* Pulls or plugs the cable once @after more accesses are done; 0 is now. One of each can wait. */
void sim_unplug(struct sim *sim, uint64_t after);
void sim_replug(struct sim *sim, uint64_t after);

/* Cuts the console's power. */
void sim_power_off(struct sim *sim);

/*
 * Flips the bits @flip in the @nth next byte (from 1) of either direction. Unlike noise it counts
 * every byte: prefix, opcode, arguments and checksum too.
 */
void sim_damage_byte(struct sim *sim, uint64_t nth, uint8_t flip);

#endif
