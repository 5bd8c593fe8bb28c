// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Atmel's, SST's and Winbond's page chips. Every write opens a page load, which a pause closes. If
 * the load begins with a command sequence, those bytes are no data.
 *
 * By SST's data sheet a chip is busy after a write that its protection refuses, and takes up to
 * 10 us to leave ID mode. An Xplorer64's firmware sends a wrong command in ID mode, and reads the
 * ID 27 us later. Its next command begins 8 us after it has left that mode, by the clock of
 * tests/real/rig/xplorer64.c. So it burns only a chip that ignores a wrong command in ID mode, of
 * which no source tells, and that leaves the mode sooner than it has to. The SST29LE010 is such a
 * chip, unless the key id_mode makes it as strict as any other.
 */
#include "sim/chip/flash.h"

#include "sim/base/random.h"
#include "sim/machine.h"

/* A switch to ID mode that is as short as this shows no status. */
#define SILENT_US 10

#define LENIENT_ID_US 5

enum command {
	PROGRAM = 0xa0,
	ENTER_ID = 0x90,
	EXIT_ID = 0xf0,
	ERASE = SIM_SEQUENCE_LONG | 0x10,
	UNPROTECT = SIM_SEQUENCE_LONG | 0x20,
	ENTER_ID_LONG = SIM_SEQUENCE_LONG | 0x60,
};

static void open_page(struct sim_chip *chip, bool may_program, uint64_t at_ns)
{
	const struct sim_chip_model *const model = sim_chip_model(chip);

	chip->may_program = may_program;
	chip->has_bytes = false;
	chip->size = model->unit;
	memset(chip->page, SIM_ERASED, model->unit);
	for (uint32_t i = 0; i < model->unit && model->family->quirks & SIM_LOSES_UNLOADED; i++)
		chip->page[i] = sim_filler(i + (uint32_t)at_ns);
}

/* The last byte's address chooses the page. */
static void load(struct sim_chip *chip, uint32_t addr, uint8_t value)
{
	chip->page[addr & (chip->size - 1)] = value;
	chip->addr = addr & ~(chip->size - 1);
	chip->data = value;
	chip->has_bytes = true;
}

static bool is_lenient(const struct sim *sim, const struct sim_chip *chip)
{
	return sim_chip_family(chip)->quirks & SIM_ID_MODE_BY_KEY &&
	       !sim->store.spec.has_strict_id_mode;
}

static void switch_id(const struct sim *sim, struct sim_chip *chip, bool on, uint64_t at_ns)
{
	uint32_t us = sim_chip_family(chip)->id_us;

	if (is_lenient(sim, chip))
		us = LENIENT_ID_US;

	chip->wants_id = on;
	sim_chip_begin(chip, us > SILENT_US ? SIM_CHIP_WAITING : SIM_CHIP_SWITCHING, at_ns, us);
}

/* Returns false if this chip has no such command. */
static bool run_command(struct sim *sim, struct sim_chip *chip, unsigned int command,
			uint64_t at_ns)
{
	const struct sim_family *const family = sim_chip_family(chip);

	if (command == PROGRAM ||
	    (command == UNPROTECT && !(family->quirks & SIM_ALWAYS_PROTECTED))) {
		chip->is_protected = command == PROGRAM;
		open_page(chip, true, at_ns);
		sim_chip_begin(chip, SIM_CHIP_LOADING, at_ns, family->load_us);
	} else if ((command == ENTER_ID && family->quirks & SIM_SHORT_ID) ||
		   (command == ENTER_ID_LONG && family->quirks & SIM_LONG_ID) ||
		   command == EXIT_ID) {
		switch_id(sim, chip, command != EXIT_ID, at_ns);
	} else if (command == ERASE) {
		sim_chip_begin_erase(sim, chip, SIM_FLASH_CHIP_ERASE, 0, at_ns);
	} else {
		return false;
	}
	return true;
}

static bool is_busy_after_refusal(const struct sim *sim, const struct sim_chip *chip)
{
	if (chip->shows_id && is_lenient(sim, chip))
		return false;
	return sim_chip_family(chip)->refusal_us;
}

static void write_cycle(struct sim *sim, struct sim_chip *chip, uint32_t addr, uint8_t value,
			uint64_t at_ns)
{
	const struct sim_family *const family = sim_chip_family(chip);
	unsigned int command = SIM_NO_COMMAND;

	if (chip->task == SIM_CHIP_READY) {
		open_page(chip, !chip->is_protected, at_ns);
		chip->stage = 0;
		chip->task = SIM_CHIP_UNLOCKING;
	}
	if (chip->task != SIM_CHIP_UNLOCKING && chip->task != SIM_CHIP_LOADING)
		return;
	load(chip, addr, value);
	if (chip->task == SIM_CHIP_UNLOCKING && !sim_chip_decode(chip, addr, value, &command))
		sim_chip_begin(chip, SIM_CHIP_UNLOCKING, at_ns, family->load_us);
	else if (run_command(sim, chip, command, at_ns))
		return;
	else if (chip->may_program || is_busy_after_refusal(sim, chip))
		sim_chip_begin(chip, SIM_CHIP_LOADING, at_ns, family->load_us);
	else
		sim_chip_begin(chip, SIM_CHIP_READY, at_ns, 0);
}

static void close_page(struct sim *sim, struct sim_chip *chip, uint64_t at_ns)
{
	const struct sim_family *const family = sim_chip_family(chip);
	const uint32_t offset = chip->base + chip->addr;

	chip->wants_id = chip->shows_id;
	if (!chip->may_program || !chip->has_bytes) {
		sim_chip_begin(chip, SIM_CHIP_WAITING, at_ns,
			       chip->may_program ? family->program_us : family->refusal_us);
		return;
	}
	sim_contents_log(sim,
			 &(struct sim_flash_write){ at_ns, SIM_FLASH_PAGE, offset, chip->size });
	sim_contents_corrupt(sim, offset, chip->size, at_ns);
	sim_chip_begin(chip, SIM_CHIP_PROGRAMMING, at_ns, family->program_us);
}

static void expire(struct sim *sim, struct sim_chip *chip, uint64_t at_ns)
{
	switch (chip->task) {
	case SIM_CHIP_UNLOCKING:
	case SIM_CHIP_LOADING:
		close_page(sim, chip, at_ns);
		return;
	case SIM_CHIP_PROGRAMMING:
		sim_contents_set(sim, chip->base + chip->addr, chip->page, chip->size, at_ns);
		break;
	case SIM_CHIP_ERASING:
		sim_chip_end_erase(sim, chip, at_ns);
		break;
	case SIM_CHIP_SWITCHING:
	case SIM_CHIP_WAITING:
		chip->shows_id = chip->wants_id;
		break;
	default:
		break;
	}
	chip->task = SIM_CHIP_READY;
}

const struct sim_chip_ops sim_page_ops = { .write = write_cycle, .expire = expire };
