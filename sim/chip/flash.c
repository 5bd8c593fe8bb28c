// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/chip/flash.h"

#include "sim/machine.h"

#define DQ3_ERASING 0x08
#define DQ5_FAILED  0x20
#define DQ6_TOGGLE  0x40
#define DQ7_POLL    0x80

#define BOOT_BLOCK_UNLOCKED 0xfe

static const struct sim_chip_ops *ops_of(const struct sim_chip *chip)
{
	static const struct sim_chip_ops *const ops[] = {
		[SIM_SET_PAGE] = &sim_page_ops,
		[SIM_SET_AMD] = &sim_amd_ops,
		[SIM_SET_SST28] = &sim_sst28_ops,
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
	return second->row != SIM_NO_SOCKET && offset >= second->base
		       ? SIM_A18 | (offset - second->base)
		       : offset;
}

const struct sim_chip_model *sim_flash_model_at(struct sim *sim, uint32_t addr)
{
	const struct sim_chip *const chip = chip_at(sim, addr);

	return chip ? sim_chip_model(chip) : NULL;
}

static void reschedule(struct sim *sim)
{
	struct sim_flash *const flash = &sim->flash;

	flash->due_ns = sim_earlier(flash->chips[0].due_ns, flash->chips[1].due_ns);
}

void sim_flash_catch_up(struct sim *sim, uint64_t ns)
{
	struct sim_flash *const flash = &sim->flash;

	while (flash->due_ns <= ns) {
		struct sim_chip *const chip =
			&flash->chips[flash->chips[0].due_ns != flash->due_ns];

		chip->due_ns = SIM_NEVER;
		ops_of(chip)->expire(sim, chip, flash->due_ns);
		reschedule(sim);
	}
}

/* A0 and A1 alone choose the byte, which the board detection relies on. */
static uint8_t id_byte(const struct sim_chip_model *model, uint32_t addr)
{
	if (addr & 2 && model->family->set <= SIM_SET_AMD)
		return model->family->set == SIM_SET_PAGE ? BOOT_BLOCK_UNLOCKED : 0;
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
	return (status & ~(DQ5_FAILED | DQ3_ERASING)) |
	       (chip->task == SIM_CHIP_FAILED ? DQ5_FAILED : 0) |
	       (chip->task == SIM_CHIP_ERASING ? DQ3_ERASING : 0);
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
	return chip->shows_id ? id_byte(sim_chip_model(chip), addr)
			      : sim_contents_byte(sim, chip->base + addr);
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

void sim_flash_reset(struct sim *sim, uint64_t at_ns)
{
	sim_flash_catch_up(sim, at_ns);
	for (unsigned int i = 0; i < chip_count(sim); i++) {
		struct sim_chip *const chip = &sim->flash.chips[i];
		const bool is_page = sim_chip_family(chip)->set == SIM_SET_PAGE;

		/* A page's program, and an erase, spoil the cells as they begin. */
		if (is_page ? chip->task == SIM_CHIP_LOADING && chip->has_bytes && chip->may_program
			    : chip->task == SIM_CHIP_PROGRAMMING)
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
	const uint64_t since_ns = sim_earlier(contents->unbootable_since_ns, sim->now_ns);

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
