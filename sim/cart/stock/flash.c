// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Assumed, where the sources are silent:
 * - 55h and C7h know page chips only, write every page in rising order, and stop at the first that
 *   reads back wrong. 55h burns to offset 0, between the checksum and its answer. C7h gathers its
 *   bytes at 80080000h, and burns them to the offset in its first argument's low 19 bits.
 */
#include "sim/cart/stock/flash.h"

#include "sim/cart/handler.h"
#include "sim/machine.h"

#define STAGING	 0x80080000u
#define SCRAMBLE 0xd3
#define BYTE_NS	 SIM_US

enum sim_progress sim_step_count_burn(struct sim *sim, uint64_t n)
{
	(void)n;
	sim->count.burn_attempts++;
	return SIM_STEP_DONE;
}

enum sim_progress sim_step_prepare_burn(struct sim *sim, uint64_t n)
{
	struct sim_firmware *const firmware = &sim->firmware;

	(void)n;
	firmware->burn = (struct sim_burn){
		.source = firmware->args[SIM_ARG_ADDRESS],
		.failed = firmware->sum != firmware->pc_sum,
	};
	return SIM_STEP_DONE;
}

enum sim_progress sim_step_receive_scrambled(struct sim *sim, uint64_t n)
{
	sim->firmware.burn = (struct sim_burn){ .source = STAGING,
						.target = sim->firmware.args[SIM_ARG_ADDRESS] };
	return sim_step_write_to(sim, n, STAGING, SCRAMBLE);
}

static uint8_t source_byte(const struct sim *sim, uint32_t index)
{
	return sim->store.ram[sim_ram_offset(sim, sim->firmware.burn.source + index)];
}

static void put(struct sim *sim, uint32_t addr, uint8_t value)
{
	sim->console.ns += BYTE_NS;
	sim_flash_write(sim, addr, value, sim->console.ns);
}

static void load_page(struct sim *sim, uint32_t addr, uint32_t page_size)
{
	struct sim_burn *const burn = &sim->firmware.burn;
	const uint32_t chip = addr & SIM_A18;

	burn->last_page_size = sim_min(page_size - addr % page_size,
				       sim->firmware.args[SIM_ARG_LENGTH] - burn->done);
	put(sim, chip | 0x5555, 0xaa);
	put(sim, chip | 0x2aaa, 0x55);
	put(sim, chip | 0x5555, 0xa0);
	for (uint32_t i = 0; i < burn->last_page_size; i++)
		put(sim, addr + i, source_byte(sim, burn->done++));
}

static bool last_page_is_right(struct sim *sim)
{
	const struct sim_burn *const burn = &sim->firmware.burn;

	sim_console_sync_cpu(sim);
	for (uint32_t i = burn->done - burn->last_page_size; i < burn->done; i++) {
		if (sim_flash_read(sim, sim_flash_address_of(sim, burn->target + i)) !=
		    source_byte(sim, i))
			return false;
	}
	return true;
}

enum sim_progress sim_step_burn(struct sim *sim, uint64_t n)
{
	struct sim_burn *const burn = &sim->firmware.burn;
	const uint32_t addr = sim_flash_address_of(sim, burn->target + burn->done);
	const struct sim_chip_model *const model = sim_flash_model_at(sim, addr);

	(void)n;
	sim_flash_catch_up(sim, sim->console.ns);
	if (sim->flash.due_ns != SIM_NEVER)
		return sim_step_pause(sim, sim->flash.due_ns);
	burn->failed |= !last_page_is_right(sim);
	if (burn->failed || burn->done == sim->firmware.args[SIM_ARG_LENGTH])
		return SIM_STEP_DONE;
	burn->failed = !model || model->family->set != SIM_SET_PAGE;
	if (!burn->failed)
		load_page(sim, addr, model->unit);
	return sim_step_pause(sim, sim->console.ns);
}

enum sim_progress sim_step_verdict_before_burn(struct sim *sim, uint64_t n)
{
	if (!sim_readings(sim)->answers_before_burn)
		return SIM_STEP_DONE;
	return sim_step_write_verdict(sim, n);
}

enum sim_progress sim_step_verdict_after_burn(struct sim *sim, uint64_t n)
{
	if (sim_readings(sim)->answers_before_burn)
		return SIM_STEP_DONE;
	if (sim->firmware.sum != sim->firmware.pc_sum)
		return sim_step_write_verdict(sim, n);
	if (sim->firmware.burn.failed)
		return sim_step_reply(sim, n, SIM_TEXT('F', 'F'), 2);
	return sim_step_reply(sim, n, SIM_TEXT('O', 'F'), 2);
}
