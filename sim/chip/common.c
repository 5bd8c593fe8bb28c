// SPDX-License-Identifier: GPL-2.0-or-later
/* What the command sets share: the JEDEC sequences, a byte's program, an erase. */
#include "sim/chip/flash.h"

#include "sim/machine.h"

#define FIRST_ADDRESS  0x5555
#define SECOND_ADDRESS 0x2aaa
#define LONG_COMMAND   0x80
#define SECTOR_ERASE   0x30

/* Of the small-sector chips: their addresses are the low bits of the others'. */
#define SMALL_ADDRESS_MASK 0x07ff
#define SMALL_SECTOR_ERASE 0x20

enum stage {
	SHORT_END = 2,
	LONG_END = 5,
};

static bool has_small_sectors(const struct sim_chip *chip)
{
	return sim_chip_family(chip)->quirks & SIM_SMALL_SECTOR;
}

uint8_t sim_chip_sector_command(const struct sim_chip *chip)
{
	return has_small_sectors(chip) ? SMALL_SECTOR_ERASE : SECTOR_ERASE;
}

bool sim_chip_decode(struct sim_chip *chip, uint32_t addr, uint8_t value, unsigned int *command)
{
	static const uint8_t expected[] = { 0xaa, 0x55, LONG_COMMAND, 0xaa, 0x55 };
	static const uint16_t addresses[] = { FIRST_ADDRESS, SECOND_ADDRESS, FIRST_ADDRESS,
					      FIRST_ADDRESS, SECOND_ADDRESS, FIRST_ADDRESS };
	const unsigned int stage = chip->stage;
	const bool anywhere = stage == LONG_END && value == sim_chip_sector_command(chip);
	uint32_t wanted = addresses[stage];

	if (has_small_sectors(chip))
		wanted &= SMALL_ADDRESS_MASK;
	*command = SIM_NO_COMMAND;
	chip->stage = 0;
	if ((addr ^ wanted) & sim_chip_family(chip)->command_mask && !anywhere)
		return true;
	if (stage == LONG_END) {
		*command = SIM_SEQUENCE_LONG | value;
		return true;
	}
	if (value != expected[stage]) {
		if (stage == SHORT_END)
			*command = value;
		return true;
	}
	chip->stage = stage + 1;
	return false;
}

void sim_chip_begin(struct sim_chip *chip, enum sim_chip_task task, uint64_t at_ns, uint32_t us)
{
	chip->task = task;
	chip->due_ns = at_ns + us * SIM_US;
}

void sim_chip_begin_byte(struct sim *sim, struct sim_chip *chip, uint32_t addr, uint8_t value,
			 uint64_t at_ns)
{
	chip->addr = addr;
	chip->size = 1;
	chip->data = value;
	sim_contents_log(sim,
			 &(struct sim_flash_write){ at_ns, SIM_FLASH_BYTES, chip->base + addr, 1 });
	sim_chip_begin(chip, SIM_CHIP_PROGRAMMING, at_ns, sim_chip_family(chip)->program_us);
}

/* A program only clears bits. */
bool sim_chip_end_byte(struct sim *sim, struct sim_chip *chip, uint64_t at_ns)
{
	const uint32_t offset = chip->base + chip->addr;
	const uint8_t value = sim_contents_byte(sim, offset) & chip->data;

	chip->task = SIM_CHIP_READY;
	return sim_contents_set(sim, offset, &value, 1, at_ns) && value == chip->data;
}

void sim_chip_begin_erase(struct sim *sim, struct sim_chip *chip, enum sim_flash_action action,
			  uint32_t addr, uint64_t at_ns)
{
	const struct sim_chip_model *const model = sim_chip_model(chip);
	const bool whole = action == SIM_FLASH_CHIP_ERASE;

	chip->size = whole ? model->size : model->unit;
	chip->addr = addr & ~(chip->size - 1);
	chip->data = SIM_ERASED;
	sim_contents_log(sim, &(struct sim_flash_write){ at_ns, action, chip->base + chip->addr,
							 chip->size });
	sim_contents_corrupt(sim, chip->base + chip->addr, chip->size, at_ns);
	sim_chip_begin(chip, SIM_CHIP_ERASING, at_ns,
		       whole ? model->family->chip_erase_us : model->family->sector_erase_us);
}

bool sim_chip_end_erase(struct sim *sim, struct sim_chip *chip, uint64_t at_ns)
{
	chip->task = SIM_CHIP_READY;
	return sim_contents_set(sim, chip->base + chip->addr, NULL, chip->size, at_ns);
}
