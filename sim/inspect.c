// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/inspect.h"

#include "sim/bios/kernel.h"
#include "sim/cart/handler.h"
#include "sim/console/game.h"
#include "sim/machine.h"

void sim_read_ram(const struct sim *sim, uint32_t addr, void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		((uint8_t *)bytes)[i] = sim->store.ram[sim_ram_offset(sim, addr + i)];
}

static bool has_firmware(const struct sim *sim)
{
	return sim->console.runner != SIM_RUN_NOBODY && sim->console.phase != SIM_PHASE_RESET;
}

void sim_write_ram(struct sim *sim, uint32_t addr, const void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		sim->store.ram[sim_ram_offset(sim, addr + i)] = ((const uint8_t *)bytes)[i];
	if (sim->bios.installed)
		sim->bios.written = UINT64_MAX;
	else
		sim->bios.written = 0;
	sim_idle_wake(sim);
	if (sim->console.runner != SIM_RUN_CPU && has_firmware(sim))
		sim_firmware_survives(sim);
}

uint32_t sim_read_word(const struct sim *sim, uint32_t addr)
{
	uint8_t bytes[4];

	sim_read_ram(sim, addr, bytes, sizeof(bytes));
	return sim_bytes_get(bytes, sizeof(bytes));
}

const uint8_t *sim_ram(const struct sim *sim)
{
	return sim->store.ram;
}

uint16_t sim_vram_pixel(const struct sim *sim, unsigned int x, unsigned int y)
{
	return sim->store.vram[y % SIM_VRAM_HEIGHT][x % SIM_VRAM_WIDTH];
}

void sim_write_vram(struct sim *sim, unsigned int x, unsigned int y, unsigned int width,
		    unsigned int height, const uint16_t *pixels)
{
	for (unsigned int row = y; row != y + height; row++) {
		for (unsigned int column = x; column != x + width; column++)
			sim->store.vram[row % SIM_VRAM_HEIGHT][column % SIM_VRAM_WIDTH] = *pixels++;
	}
}

void sim_write_gp0(struct sim *sim, uint32_t word)
{
	const uint64_t cycles = sim->cpu.cycles;

	sim_gpu_write(sim, word);
	sim->cpu.cycles = cycles;
}

void sim_write_gp1(struct sim *sim, uint32_t word)
{
	sim_gpu_control(sim, word);
}

uint32_t sim_read_gpustat(const struct sim *sim)
{
	return sim_gpu_status(sim);
}

struct sim_registers sim_get_registers(const struct sim *sim)
{
	struct sim_registers registers = sim_cpu_registers(&sim->cpu);

	sim_idle_add_counts(sim, registers.r);
	return registers;
}

struct sim_layout sim_get_layout(const struct sim *sim)
{
	return (struct sim_layout){
		.firmware = sim_firmware_ram(sim),
		.stack = sim_firmware_stack(sim),
		.game = { SIM_GAME_START, sim_game_size(sim) },
		.thread = { SIM_KSEG0 | SIM_THREADS, SIM_THREAD_SIZE },
		.frame_counter = SIM_FRAME_COUNTER,
	};
}

static bool is_alive(const struct sim *sim)
{
	if (has_firmware(sim))
		return sim_firmware_intact(sim);
	return sim->console.runner != SIM_RUN_NOBODY;
}

struct sim_state sim_get_state(const struct sim *sim)
{
	const struct sim_console *const console = &sim->console;
	const struct sim_firmware *const firmware = &sim->firmware;

	return (struct sim_state){
		.phase = console->phase,
		.alive = is_alive(sim),
		.frozen = firmware->frozen,
		.in_command = console->runner == SIM_RUN_HANDLER && !sim_handler_is_idle(sim),
		.in_routine = firmware->in_routine,
		.bios_vectors = sim->bios.installed,
		.stopped = sim_stop_reason(sim),
	};
}

struct sim_counters sim_get_counters(const struct sim *sim)
{
	return sim->count;
}

struct sim_registers sim_last_call(const struct sim *sim)
{
	return sim->firmware.call;
}

const struct sim_log_entry *sim_get_command(const struct sim *sim, uint64_t index)
{
	if (!sim_log_has(index, sim->count.commands))
		return NULL;
	return &sim->store.log[index % SIM_LOG_SIZE];
}

int sim_set_faults(struct sim *sim, const char *spec, char *why, size_t why_size)
{
	if (sim_spec_parse_faults(&sim->faults, spec, why, why_size))
		return -1;
	sim_port_apply_faults(sim);
	sim_cards_apply_faults(sim);
	return 0;
}

void sim_unplug(struct sim *sim, uint64_t after)
{
	sim->port.unplug_access = sim->count.accesses + after;
	sim_port_run_schedule(sim);
}

void sim_replug(struct sim *sim, uint64_t after)
{
	sim->port.replug_access = sim->count.accesses + after;
	sim_port_run_schedule(sim);
}

void sim_reset(struct sim *sim)
{
	sim_console_reset(sim, sim->now_ns);
}

void sim_flip_switch(struct sim *sim)
{
	sim->faults.switch_off = !sim->faults.switch_off;
	sim_idle_wake(sim);
}

void sim_power_off(struct sim *sim)
{
	sim_console_power_off(sim);
}

void sim_damage_byte(struct sim *sim, uint64_t nth, uint8_t flip)
{
	sim->noise.countdown = nth;
	sim->noise.flip = flip;
}
