// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A cartridge's FlashRAM, with the commands of Mupen64Plus's model. Unlike that it takes time, can
 * only clear bits when it programs, and stops the console for a command that comes while it is
 * busy or that it does not know. The times are assumed.
 */
#include "sim/machine.h"
#include "sim/n64/bus.h"

#define COMMAND_OFFSET 0x10000u
#define SECTOR_SIZE    0x4000u

#define ERASE_NS   (100 * SIM_MS)
#define PROGRAM_NS (500 * SIM_US)

#define TYPE_ID 0x11118001u

#define PROGRAMMING 0x01
#define ERASING	    0x02
#define PROGRAMMED  0x04
#define ERASED	    0x08

enum mode {
	READS_DATA,
	READS_ID,
	READS_STATUS,
	LOADS_PAGE,
	AWAITS_ERASE,
};

static bool is_busy(const struct sim *sim)
{
	return sim_n64_now_ns(sim) < sim->n64.saves.flash_ends_ns;
}

static uint32_t chip_id(const struct sim *sim)
{
	if (sim->store.spec.save_chip == SIM_N64_MX29L1100)
		return 0x00c2001e;
	if (sim->store.spec.save_chip == SIM_N64_MX29L1101)
		return 0x00c2001d;
	return 0x00ab00cd;
}

/* The older chip doubles the address at which a transfer starts, and counts bytes from there. */
static uint32_t read_data(struct sim *sim, uint32_t offset)
{
	const uint32_t start = sim->n64.pi.cart_address - SIM_N64_SAVE_CHIP;

	if (sim->store.spec.save_chip == SIM_N64_MX29L1100 && start <= offset)
		offset += start;
	offset %= SIM_N64_SAVE_MAX;

	return sim_n64_misread(sim, offset, sim_big_endian_get(sim->store.n64_save + offset, 4));
}

static uint32_t read_word(struct sim *sim, uint32_t offset)
{
	const struct sim_n64_saves *const saves = &sim->n64.saves;

	if (is_busy(sim))
		return saves->flash_busy;
	if (saves->flash_mode == READS_DATA)
		return read_data(sim, offset);
	if (saves->flash_mode != READS_ID)
		return saves->flash_status;
	if (offset % 8)
		return chip_id(sim);
	return TYPE_ID;
}

static void become_busy(struct sim *sim, uint8_t busy, uint8_t result, uint64_t ns)
{
	struct sim_n64_saves *const saves = &sim->n64.saves;

	saves->flash_mode = READS_STATUS;
	saves->flash_busy = busy;
	saves->flash_status |= result;
	saves->flash_ends_ns = sim_n64_now_ns(sim) + ns;
}

static void erase(struct sim *sim)
{
	uint8_t erased[SECTOR_SIZE];

	memset(erased, 0xff, sizeof(erased));
	sim_n64_save_store(sim, sim->n64.saves.flash_sector, erased, sizeof(erased));
	sim->count.sector_erases++;
	become_busy(sim, ERASING, ERASED, ERASE_NS);
}

static void program(struct sim *sim, uint32_t offset)
{
	uint8_t page[SIM_N64_FLASH_PAGE];

	for (size_t i = 0; i < sizeof(page); i++)
		page[i] = sim->store.n64_save[offset + i] & sim->n64.saves.flash_page[i];
	sim_n64_save_store(sim, offset, page, sizeof(page));
	sim->count.page_programs++;
	become_busy(sim, PROGRAMMING, PROGRAMMED, PROGRAM_NS);
}

static void run_command(struct sim *sim, uint32_t command)
{
	struct sim_n64_saves *const saves = &sim->n64.saves;
	const uint32_t offset = (command & 0xffff) * SIM_N64_FLASH_PAGE % SIM_N64_SAVE_MAX;
	const uint8_t code = command >> 24;

	if (code == 0x4b) {
		saves->flash_mode = AWAITS_ERASE;
		saves->flash_sector = offset - offset % SECTOR_SIZE;
	} else if (code == 0x78 && saves->flash_mode == AWAITS_ERASE) {
		erase(sim);
	} else if (code == 0xa5 && saves->flash_mode == LOADS_PAGE) {
		program(sim, offset);
	} else if (code == 0xb4) {
		saves->flash_mode = LOADS_PAGE;
	} else if (code == 0xd2) {
		saves->flash_mode = READS_STATUS;
	} else if (code == 0xe1) {
		saves->flash_mode = READS_ID;
	} else if (code == 0xf0) {
		saves->flash_mode = READS_DATA;
	} else {
		sim_console_stop(sim, "the FlashRAM got the command %08Xh out of turn", command);
	}
}

static void write_word(struct sim *sim, uint32_t offset, uint32_t word)
{
	struct sim_n64_saves *const saves = &sim->n64.saves;

	if (is_busy(sim))
		sim_console_stop(sim, "the FlashRAM was written while it was busy");
	else if (offset == COMMAND_OFFSET)
		run_command(sim, word);
	else if (saves->flash_mode == LOADS_PAGE && offset < SIM_N64_FLASH_PAGE)
		sim_big_endian_put(saves->flash_page + offset, 4, word);
	else if (saves->flash_mode == READS_STATUS && !offset)
		saves->flash_status = word;
	else
		sim_console_stop(sim, "the FlashRAM was written at %Xh out of turn", offset);
}

const struct sim_n64_device sim_n64_flashram = {
	.start = SIM_N64_SAVE_CHIP,
	.size = SIM_N64_SAVE_MAX,
	.is_present = sim_n64_has_flashram,
	.read = read_word,
	.write = write_word,
};
