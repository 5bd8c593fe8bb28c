// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * SST's byte-programmed chips, the SST39 and the SST29SF. An erase begins at once and takes one
 * sector, commands are ignored while the chip is busy, and nothing tells of a failure.
 */
#include "sim/chip/flash.h"

#include "sim/machine.h"

enum command {
	PROGRAM = 0xa0,
	ENTER_ID = 0x90,
	ERASE_CHIP = SIM_SEQUENCE_LONG | 0x10,
};

/* Whatever is no command leads back to reading the cells. */
static void write_cycle(struct sim *sim, struct sim_chip *chip, uint32_t addr, uint8_t value,
			uint64_t at_ns)
{
	const unsigned int erase_sector = SIM_SEQUENCE_LONG | sim_chip_sector_command(chip);
	unsigned int command;

	if (chip->task != SIM_CHIP_READY)
		return;
	if (chip->command == PROGRAM) {
		chip->command = 0;
		sim_chip_begin_byte(sim, chip, addr, value, at_ns);
		return;
	}
	if (!sim_chip_decode(chip, addr, value, &command))
		return;

	chip->shows_id = command == ENTER_ID;
	if (command == PROGRAM)
		chip->command = PROGRAM;
	else if (command == ERASE_CHIP)
		sim_chip_begin_erase(sim, chip, SIM_FLASH_CHIP_ERASE, 0, at_ns);
	else if (command == erase_sector)
		sim_chip_begin_erase(sim, chip, SIM_FLASH_SECTOR_ERASE, addr, at_ns);
}

static void expire(struct sim *sim, struct sim_chip *chip, uint64_t at_ns)
{
	if (chip->task == SIM_CHIP_ERASING)
		sim_chip_end_erase(sim, chip, at_ns);
	else
		sim_chip_end_byte(sim, chip, at_ns);
}

const struct sim_chip_ops sim_sst_ops = { .write = write_cycle, .expire = expire };
