/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The board's one or two flash chips: what all kinds have in common. */
#ifndef SIM_CHIP_FLASH_H
#define SIM_CHIP_FLASH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/chip/models.h"
#include "sim/inspect.h"

#define SIM_SOCKETS  2
#define SIM_PAGE_MAX 256
#define SIM_OPEN_BUS 0xff
#define SIM_A18	     0x40000u /* the address line that chooses the socket */

/* From SIM_CHIP_LOADING on, a read gives the status. */
enum sim_chip_task {
	SIM_CHIP_READY,
	SIM_CHIP_UNLOCKING, /* a sequence that may yet turn out to be a page's data */
	SIM_CHIP_SWITCHING, /* into or out of ID mode, without showing it */
	SIM_CHIP_LOADING,   /* a page's bytes, or more sectors to erase */
	SIM_CHIP_WAITING,   /* busy, with no effect on the cells */
	SIM_CHIP_PROGRAMMING,
	SIM_CHIP_ERASING,
	SIM_CHIP_FAILED, /* until a reset command */
};

struct sim_chip {
	uint8_t row; /* of sim_chip_models */
	uint8_t task;
	uint8_t stage;	 /* of a command sequence */
	uint8_t command; /* the first byte of two */
	uint8_t reads;	 /* of the SST28SF040's seven */
	uint8_t data;	 /* the last that was written */
	uint8_t sectors; /* a bit for each that is to be erased */
	bool shows_id, wants_id;
	bool is_protected, may_program, has_bytes;
	uint32_t base;	     /* in the cells */
	uint32_t addr, size; /* what the task works on */
	uint64_t due_ns;     /* when it ends */
	uint8_t page[SIM_PAGE_MAX];
};

struct sim_flash {
	struct sim_chip chips[SIM_SOCKETS];
	uint64_t due_ns; /* the earlier of the chips' */
	uint8_t toggles; /* each chip's DQ6 */
};

/* How a command set takes a write, and what it does when the time of a task is up. */
struct sim_chip_ops {
	void (*write)(struct sim *sim, struct sim_chip *chip, uint32_t addr, uint8_t value,
		      uint64_t at_ns);
	void (*expire)(struct sim *sim, struct sim_chip *chip, uint64_t at_ns);
	void (*note_read)(struct sim *sim, struct sim_chip *chip, uint32_t addr);
};

extern const struct sim_chip_ops sim_page_ops, sim_amd_ops, sim_sst_ops, sim_sst28_ops,
	sim_12_volt_ops;

/* Returns 0, or -1 with the reason in @why. */
int sim_flash_init(struct sim *sim, char *why, size_t why_size);

/* @addr is on the board's lines A0 to A18. */
uint8_t sim_flash_read(struct sim *sim, uint32_t addr);
void sim_flash_write(struct sim *sim, uint32_t addr, uint8_t value, uint64_t at_ns);

/* That address for an @offset into the chips' cells, which wraps. */
uint32_t sim_flash_address_of(const struct sim *sim, uint32_t offset);

/* That address for an @offset on a board whose chips lie side by side. */
static inline uint32_t sim_flash_pair_address(uint32_t offset)
{
	return offset % 2 * SIM_A18 | offset / 2;
}

/* The chip that answers at @addr, or NULL. */
const struct sim_chip_model *sim_flash_model_at(struct sim *sim, uint32_t addr);

/* Ends the tasks that are due by @ns. */
void sim_flash_catch_up(struct sim *sim, uint64_t ns);

/* The chips have no reset pin: only a power cut ends ID mode. Both break off a write. */
void sim_flash_reset(struct sim *sim, uint64_t at_ns);
void sim_flash_power_off(struct sim *sim);

bool sim_flash_reads_data(const struct sim *sim);
bool sim_flash_boots(const struct sim *sim);

/* For the command sets. */
/* A command is the third byte of a sequence, or the sixth with SIM_SEQUENCE_LONG. */
#define SIM_SEQUENCE_LONG 0x100
#define SIM_NO_COMMAND	  0x200

/*
 * Follows AAh 55h, and 80h AAh 55h. Returns true once the sequence is over, with its @command,
 * which is SIM_NO_COMMAND if the sequence was wrong.
 */
bool sim_chip_decode(struct sim_chip *chip, uint32_t addr, uint8_t value, unsigned int *command);

/* The last byte of the sequence that erases a sector. */
uint8_t sim_chip_sector_command(const struct sim_chip *chip);

void sim_chip_begin(struct sim_chip *chip, enum sim_chip_task task, uint64_t at_ns, uint32_t us);
void sim_chip_begin_byte(struct sim *sim, struct sim_chip *chip, uint32_t addr, uint8_t value,
			 uint64_t at_ns);
void sim_chip_begin_erase(struct sim *sim, struct sim_chip *chip, enum sim_flash_action action,
			  uint32_t addr, uint64_t at_ns);

/* Each returns false if the cells did not take their values. */
bool sim_chip_end_byte(struct sim *sim, struct sim_chip *chip, uint64_t at_ns);
bool sim_chip_end_erase(struct sim *sim, struct sim_chip *chip, uint64_t at_ns);

static inline const struct sim_chip_model *sim_chip_model(const struct sim_chip *chip)
{
	return &sim_chip_models[chip->row];
}

static inline const struct sim_family *sim_chip_family(const struct sim_chip *chip)
{
	return sim_chip_model(chip)->family;
}

#endif
