// SPDX-License-Identifier: GPL-2.0-or-later
/* AMD's and ST's chips, which check their own work and tell of a failure on DQ5. */
#include "sim/chip/flash.h"

#include "sim/machine.h"

/* How long a byte that does not take its value is tried. */
#define GIVE_UP_US 1000

#define ONE_MORE_SECTOR 0x30

enum command {
	PROGRAM = 0xa0,
	ENTER_ID = 0x90,
	RESET = 0xf0,
	ERASE_CHIP = SIM_SEQUENCE_LONG | 0x10,
	ERASE_SECTOR = SIM_SEQUENCE_LONG | ONE_MORE_SECTOR,
};

static void add_sector(struct sim_chip *chip, uint32_t addr, uint64_t at_ns)
{
	chip->sectors |= 1u << addr / sim_chip_model(chip)->unit;
	chip->data = SIM_ERASED;
	sim_chip_begin(chip, SIM_CHIP_LOADING, at_ns, sim_chip_family(chip)->load_us);
}

static void erase_next_sector(struct sim *sim, struct sim_chip *chip, uint64_t at_ns)
{
	const uint32_t addr = __builtin_ctz(chip->sectors) * sim_chip_model(chip)->unit;

	chip->sectors &= chip->sectors - 1;
	sim_chip_begin_erase(sim, chip, SIM_FLASH_SECTOR_ERASE, addr, at_ns);
}

/* Whatever is no command leads back to reading the cells. */
static void run_command(struct sim *sim, struct sim_chip *chip, uint32_t addr, uint8_t value,
			uint64_t at_ns)
{
	unsigned int command;

	if (!sim_chip_decode(chip, addr, value, &command))
		return;
	chip->shows_id = command == ENTER_ID;
	chip->sectors = 0;
	if (command == PROGRAM)
		chip->command = PROGRAM;
	else if (command == ERASE_CHIP)
		sim_chip_begin_erase(sim, chip, SIM_FLASH_CHIP_ERASE, 0, at_ns);
	else if (command == ERASE_SECTOR)
		add_sector(chip, addr, at_ns);
}

static void write_cycle(struct sim *sim, struct sim_chip *chip, uint32_t addr, uint8_t value,
			uint64_t at_ns)
{
	if (chip->command == PROGRAM) {
		chip->command = 0;
		sim_chip_begin_byte(sim, chip, addr, value, at_ns);
	} else if (chip->task == SIM_CHIP_READY) {
		run_command(sim, chip, addr, value, at_ns);
	} else if (chip->task == SIM_CHIP_LOADING && value == ONE_MORE_SECTOR) {
		add_sector(chip, addr, at_ns);
	} else if (chip->task == SIM_CHIP_LOADING ||
		   (chip->task == SIM_CHIP_FAILED && value == RESET)) {
		chip->task = SIM_CHIP_READY;
		chip->due_ns = SIM_NEVER;
	}
}

static void expire(struct sim *sim, struct sim_chip *chip, uint64_t at_ns)
{
	switch (chip->task) {
	case SIM_CHIP_LOADING:
		erase_next_sector(sim, chip, at_ns);
		break;
	case SIM_CHIP_ERASING:
		if (!sim_chip_end_erase(sim, chip, at_ns))
			chip->task = SIM_CHIP_FAILED;
		else if (chip->sectors)
			erase_next_sector(sim, chip, at_ns);
		break;
	case SIM_CHIP_PROGRAMMING:
		if (!sim_chip_end_byte(sim, chip, at_ns))
			sim_chip_begin(chip, SIM_CHIP_WAITING, at_ns, GIVE_UP_US);
		break;
	default:
		chip->task = SIM_CHIP_FAILED;
	}
}

const struct sim_chip_ops sim_amd_ops = { .write = write_cycle, .expire = expire };
