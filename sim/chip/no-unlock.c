// SPDX-License-Identifier: GPL-2.0-or-later
/* The chips without unlock sequences, whose commands go to any address: SST28SF040, CAT28F010. */
#include "sim/chip/flash.h"

#include "sim/machine.h"

enum command {
	SST_PROGRAM = 0x10,
	ERASE = 0x20,
	SST_ERASE_CHIP = 0x30,
	CAT_PROGRAM = 0x40,
	READ_ID = 0x90,
	SST_CONFIRM = 0xd0,
	RESET = 0xff,
};

#define KEY_LINES 0x1fff
#define UNPROTECT 0x041a
#define PROTECT	  0x040a

static void note_sst_read(struct sim *sim, struct sim_chip *chip, uint32_t addr)
{
	static const uint16_t key[] = { 0x1823, 0x1820, 0x1822, 0x0418, 0x041b, 0x0419 };
	const unsigned int before = chip->reads;

	addr &= KEY_LINES;
	if (before < SIM_COUNT(key) && addr == key[before]) {
		chip->reads++;
	} else {
		if (before == SIM_COUNT(key) && (addr == UNPROTECT || addr == PROTECT))
			chip->is_protected = addr == PROTECT;
		chip->reads = addr == key[0] ? 1 : 0;
	}
	if (chip->reads != before)
		sim_idle_forget(&sim->idle);
}

static void write_sst(struct sim *sim, struct sim_chip *chip, uint32_t addr, uint8_t value,
		      uint64_t at_ns)
{
	const uint8_t first = chip->command;

	chip->reads = 0;
	chip->command = 0;
	if (chip->task != SIM_CHIP_READY || (first && (chip->is_protected || value == RESET)))
		return;
	if (first == SST_PROGRAM) {
		sim_chip_begin_byte(sim, chip, addr, value, at_ns);
	} else if (first == ERASE && value == SST_CONFIRM) {
		sim_chip_begin_erase(sim, chip, SIM_FLASH_SECTOR_ERASE, addr, at_ns);
	} else if (first == SST_ERASE_CHIP && value == SST_ERASE_CHIP) {
		sim_chip_begin_erase(sim, chip, SIM_FLASH_CHIP_ERASE, addr, at_ns);
	} else if (value == SST_PROGRAM || value == ERASE || value == SST_ERASE_CHIP) {
		chip->command = value;
		chip->shows_id = false;
	} else if (value == READ_ID || value == RESET) {
		chip->shows_id = value == READ_ID;
	}
}

static void expire_sst(struct sim *sim, struct sim_chip *chip, uint64_t at_ns)
{
	if (chip->task == SIM_CHIP_PROGRAMMING)
		sim_chip_end_byte(sim, chip, at_ns);
	else
		sim_chip_end_erase(sim, chip, at_ns);
}

/* Without its 12 V the chip gives its ID, but corrupts what it should program or erase. */
static void write_12_volt(struct sim *sim, struct sim_chip *chip, uint32_t addr, uint8_t value,
			  uint64_t at_ns)
{
	const uint8_t first = chip->command;
	struct sim_flash_write write = { at_ns, SIM_FLASH_BYTES, chip->base + addr, 1 };

	chip->command = 0;
	if (!first && (value == CAT_PROGRAM || value == ERASE))
		chip->command = value;
	chip->shows_id = !first && value == READ_ID;
	if (first == ERASE && value == ERASE)
		write = (struct sim_flash_write){ at_ns, SIM_FLASH_CHIP_ERASE, chip->base,
						  sim_chip_model(chip)->size };
	else if (first != CAT_PROGRAM || value == RESET)
		return;
	sim_contents_log(sim, &write);
	sim_contents_corrupt(sim, write.offset, write.size, at_ns);
}

const struct sim_chip_ops sim_sst28_ops = { write_sst, expire_sst, note_sst_read };
const struct sim_chip_ops sim_12_volt_ops = { .write = write_12_volt };
