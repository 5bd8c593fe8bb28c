// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * One chip shows again wherever its address lines end. A+B is two chips of 256 KB, and A+none one
 * with open bus in place of its mirror. A page chip without protection takes any store as a page
 * write. The BIOS starts the firmware only if the signature is at offset 04h or 84h; state=menu and
 * state=game begin without asking. Boot block lockout, erase suspend and sector protection are not
 * simulated.
 *
 * Assumed, where the sources are silent:
 * - A reset or a power cut leaves the page, byte or sector under way undefined, and so are the
 *   bytes of an Atmel page that were not loaded. ID mode outlasts a reset, and then the cart does
 *   not boot.
 * - ID mode looks at A0 and A1 only. The undefined bits of the status look like the finished write.
 * - The firmware's writes to the latch clear its mapping bits. In a game it runs from the flash,
 *   and crashes if that has changed, or does not read as data.
 */
#include "sim/chip/flash.h"

#include "sim/machine.h"

#define DQ3_ERASING 0x08
#define DQ5_FAILED  0x20
#define DQ6_TOGGLE  0x40
#define DQ7_POLL    0x80

#define BOOT_BLOCK_UNLOCKED 0xfe
#define SECTOR_UNPROTECTED  0x00

static const struct sim_chip_ops *ops_of(const struct sim_chip *chip)
{
	static const struct sim_chip_ops *const ops[] = {
		[SIM_SET_PAGE] = &sim_page_ops,	      [SIM_SET_AMD] = &sim_amd_ops,
		[SIM_SET_SST] = &sim_sst_ops,	      [SIM_SET_SST28] = &sim_sst28_ops,
		[SIM_SET_12_VOLT] = &sim_12_volt_ops,
	};

	return ops[sim_chip_family(chip)->set];
}

static unsigned int chip_count(const struct sim *sim)
{
	return sim->flash.chips[1].row < SIM_EMPTY_SOCKET ? 2 : 1;
}

static struct sim_chip *chip_at(struct sim *sim, uint32_t addr)
{
	struct sim_chip *const chips = sim->flash.chips;

	if (!(addr & SIM_A18) || chips[1].row == SIM_NO_SOCKET)
		return &chips[0];
	return chips[1].row == SIM_EMPTY_SOCKET ? NULL : &chips[1];
}

uint32_t sim_flash_address_of(const struct sim *sim, uint32_t offset)
{
	const struct sim_chip *const second = &sim->flash.chips[1];

	offset %= SIM_FLASH_MAX;
	if (second->row != SIM_NO_SOCKET && offset >= second->base)
		return SIM_A18 | (offset - second->base);
	return offset;
}

const struct sim_chip_model *sim_flash_model_at(struct sim *sim, uint32_t addr)
{
	const struct sim_chip *const chip = chip_at(sim, addr);

	if (!chip)
		return NULL;
	return sim_chip_model(chip);
}

static void reschedule(struct sim *sim)
{
	struct sim_flash *const flash = &sim->flash;

	flash->due_ns = sim_min(flash->chips[0].due_ns, flash->chips[1].due_ns);
}

void sim_flash_catch_up(struct sim *sim, uint64_t ns)
{
	struct sim_flash *const flash = &sim->flash;

	while (flash->due_ns <= ns) {
		struct sim_chip *const chip =
			&flash->chips[flash->chips[0].due_ns == flash->due_ns ? 0 : 1];

		chip->due_ns = SIM_NEVER;
		ops_of(chip)->expire(sim, chip, flash->due_ns);
		reschedule(sim);
	}
}

/* A0 and A1 alone choose the byte, which the board detection relies on. */
static uint8_t id_byte(const struct sim_chip_model *model, uint32_t addr)
{
	if (addr & 2 && model->family->set == SIM_SET_PAGE)
		return BOOT_BLOCK_UNLOCKED;
	if (addr & 2 && model->family->set == SIM_SET_AMD)
		return SECTOR_UNPROTECTED;
	return addr & 1 ? model->device : model->maker;
}

/* The bits that the data sheets leave undefined look like the finished write. */
static uint8_t status_byte(struct sim *sim, const struct sim_chip *chip)
{
	const unsigned int socket = 1u << (chip - sim->flash.chips);
	uint8_t status = (chip->data ^ DQ7_POLL) & ~DQ6_TOGGLE;

	sim->flash.toggles ^= socket;
	if (sim->flash.toggles & socket)
		status |= DQ6_TOGGLE;
	if (sim_chip_family(chip)->set != SIM_SET_AMD)
		return status;

	status &= ~(DQ5_FAILED | DQ3_ERASING);
	if (chip->task == SIM_CHIP_FAILED)
		status |= DQ5_FAILED;
	if (chip->task == SIM_CHIP_ERASING)
		status |= DQ3_ERASING;
	return status;
}

uint8_t sim_flash_read(struct sim *sim, uint32_t addr)
{
	struct sim_chip *const chip = chip_at(sim, addr);

	if (!chip)
		return SIM_OPEN_BUS;
	if (sim->flash.due_ns != SIM_NEVER) {
		const uint64_t due_ns = sim->flash.due_ns;

		sim_flash_catch_up(sim, sim_cycles_to_ns(sim->cpu.cycles));
		if (sim->flash.due_ns != due_ns)
			sim_idle_forget(&sim->idle);
		else
			sim_idle_limit(&sim->idle, sim_ns_to_cycles(due_ns));
	}
	addr &= sim_chip_model(chip)->size - 1;
	if (ops_of(chip)->note_read)
		ops_of(chip)->note_read(sim, chip, addr);
	if (chip->task >= SIM_CHIP_LOADING)
		return status_byte(sim, chip);
	if (chip->shows_id)
		return id_byte(sim_chip_model(chip), addr);
	return sim_contents_byte(sim, chip->base + addr);
}

void sim_flash_write(struct sim *sim, uint32_t addr, uint8_t value, uint64_t at_ns)
{
	struct sim_chip *const chip = chip_at(sim, addr);

	if (!chip)
		return;
	sim_flash_catch_up(sim, at_ns);
	ops_of(chip)->write(sim, chip, addr & (sim_chip_model(chip)->size - 1), value, at_ns);
	reschedule(sim);
}

/* A page's program and an erase are not listed: they corrupted their cells when they began. */
static bool reset_corrupts(const struct sim_chip *chip)
{
	if (sim_chip_family(chip)->set == SIM_SET_PAGE)
		return chip->task == SIM_CHIP_LOADING && chip->has_bytes && chip->may_program;
	return chip->task == SIM_CHIP_PROGRAMMING;
}

void sim_flash_reset(struct sim *sim, uint64_t at_ns)
{
	sim_flash_catch_up(sim, at_ns);
	for (unsigned int i = 0; i < chip_count(sim); i++) {
		struct sim_chip *const chip = &sim->flash.chips[i];

		if (reset_corrupts(chip))
			sim_contents_corrupt(sim, chip->base + chip->addr, chip->size, at_ns);
		if (chip->task != SIM_CHIP_FAILED)
			chip->task = SIM_CHIP_READY;
		chip->stage = 0;
		chip->command = 0;
		chip->due_ns = SIM_NEVER;
	}
	reschedule(sim);
	sim->contents.changed_in_game = false;
	sim_contents_save(sim);
}

void sim_flash_power_off(struct sim *sim)
{
	for (unsigned int i = 0; i < chip_count(sim); i++) {
		struct sim_chip *const chip = &sim->flash.chips[i];

		chip->task = SIM_CHIP_READY;
		chip->shows_id = false;
		chip->is_protected |= sim_chip_family(chip)->set == SIM_SET_SST28;
	}
}

static bool reads_data(const struct sim_chip *chip)
{
	return chip->task <= SIM_CHIP_UNLOCKING && !chip->shows_id;
}

bool sim_flash_reads_data(const struct sim *sim)
{
	return reads_data(&sim->flash.chips[0]) && reads_data(&sim->flash.chips[1]);
}

bool sim_flash_boots(const struct sim *sim)
{
	return sim->contents.bootable && reads_data(&sim->flash.chips[0]);
}

int sim_flash_init(struct sim *sim, char *why, size_t why_size)
{
	const struct sim_spec *const spec = &sim->store.spec;
	uint32_t size = 0;

	for (unsigned int i = 0; i < SIM_SOCKETS; i++) {
		struct sim_chip *const chip = &sim->flash.chips[i];

		chip->row = spec->chips[i];
		chip->base = size;
		chip->due_ns = SIM_NEVER;
		chip->is_protected = true;
		if (chip->row >= SIM_EMPTY_SOCKET)
			continue;
		size += sim_chip_model(chip)->size;
		if (spec->unprotected && sim_chip_family(chip)->set != SIM_SET_AMD)
			chip->is_protected = sim_chip_family(chip)->quirks & SIM_ALWAYS_PROTECTED;
	}
	reschedule(sim);
	return sim_contents_init(sim, size, why, why_size);
}

struct sim_flash_state sim_get_flash_state(const struct sim *sim)
{
	const struct sim_contents *const contents = &sim->contents;
	const struct sim_chip *const chips = sim->flash.chips;
	const uint64_t since_ns = sim_min(contents->unbootable_since_ns, sim->now_ns);

	return (struct sim_flash_state){
		.size = contents->size,
		.bootable = contents->bootable,
		.busy = sim->flash.due_ns != SIM_NEVER,
		.reads_data = sim_flash_reads_data(sim),
		.is_protected = chips[0].is_protected && chips[1].is_protected,
		.unbootable_ns =
			contents->unbootable_ns + (contents->bootable ? 0 : sim->now_ns - since_ns),
		.changing_ns = contents->last_change_ns - contents->first_change_ns,
	};
}
