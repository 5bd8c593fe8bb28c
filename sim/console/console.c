// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/console/console.h"

#include <stdarg.h>
#include <stdio.h>

#include "sim/bios/exceptions.h"
#include "sim/bios/kernel.h"
#include "sim/cart/handler.h"
#include "sim/cart/stock/cheats.h"
#include "sim/console/game.h"
#include "sim/machine.h"

#define RESET_NS	SIM_S
#define PRE_BOOT_GAP_NS SIM_MS
#define INTRO_NS	(4 * SIM_S)

static void set_runner(struct sim *sim, enum sim_runner runner)
{
	sim->console.runner = runner;
	sim->cpu.stop_at = 0;
}

void sim_console_wait_until(struct sim *sim, uint64_t ns)
{
	set_runner(sim, SIM_RUN_TIMER);
	sim->console.wake_ns = ns;
}

static void reset_hardware(struct sim *sim)
{
	sim->cpu = (struct sim_cpu){ 0 };
	sim->firmware = (struct sim_firmware){ .call = sim->firmware.call };
	sim->bios = (struct sim_bios){ 0 };
	sim->cart.second_half = false;
	sim->console.stopped[0] = '\0';
	sim_console_sync_cpu(sim);
	sim_icache_flush(&sim->store.icache);
	sim_n64_reset(sim);
	sim->saturn = (struct sim_saturn){ 0 };
	sim_bus_reset(sim);
	sim_io_reset(sim);
	sim_gpu_reset(sim);
	sim_sio_reset(sim);
	sim_flash_reset(sim, sim->console.ns);
}

static bool is_playstation(const struct sim *sim)
{
	return sim_spec_is_playstation(&sim->store.spec);
}

uint64_t sim_console_next_frame_ns(struct sim *sim)
{
	sim_console_sync_cpu(sim);
	sim_gpu_catch_up(sim);
	return sim_cycles_to_ns(sim->gpu.vblank_at);
}

static void await_frame(struct sim *sim)
{
	enum sim_poll_time time = SIM_LISTENS_IN_MENU;

	if (sim->firmware.game_mode)
		time = SIM_LISTENS_IN_GAME;

	if (!sim_kernel_survives(sim))
		return;

	if (sim_firmware_has(sim, time))
		sim_console_wait_until(sim, sim_console_next_frame_ns(sim));
	else
		sim_console_wait_until(sim, SIM_NEVER);
}

static void start_menu(struct sim *sim)
{
	sim->console.phase = SIM_PHASE_MENU;
	sim_gpu_show(sim);
	await_frame(sim);
}

static void start_game(struct sim *sim)
{
	sim->console.phase = SIM_PHASE_GAME;
	sim->firmware.game_mode = true;
	sim_gpu_show(sim);
	if (is_playstation(sim))
		sim_game_start(sim);
	else
		await_frame(sim);
}

static void install_kernel(struct sim *sim)
{
	if (is_playstation(sim))
		sim_kernel_install(sim);
}

static void start_post_boot(struct sim *sim)
{
	sim->console.phase = SIM_PHASE_POST_BOOT;
	sim->firmware.game_mode = sim_firmware_release(sim)->is_new;
	sim_firmware_load_engine(sim);
	if (sim_firmware_has(sim, SIM_CALLS_BEFORE_GAME))
		sim_handler_call(sim);
	else
		start_game(sim);
}

static void end_intro(struct sim *sim)
{
	if (sim->faults.switch_off && is_playstation(sim))
		start_post_boot(sim);
	else
		start_menu(sim);
}

static void call_or_end_intro(struct sim *sim)
{
	sim->console.phase = SIM_PHASE_INTRO;
	if (sim_firmware_has(sim, SIM_CALLS_AFTER_INTRO))
		sim_handler_call(sim);
	else
		end_intro(sim);
}

static void start_firmware(struct sim *sim)
{
	sim_firmware_load_menu(sim);

	/* The latch has no reset pin: until now it has shown what it last held. */
	sim_cart_put_nibble(sim, 0, sim->console.ns);
	if (!sim_firmware_has(sim, SIM_CALLS_BEFORE_BOOT)) {
		sim->firmware.has_seen_idle = sim->cable.at_cart & SIM_SEL;
		install_kernel(sim);
		call_or_end_intro(sim);
		return;
	}
	sim->console.phase = SIM_PHASE_PRE_BOOT;
	if (!sim_firmware_release(sim)->is_new)
		sim->console.pre_boot_calls = 1;
	else if (sim->faults.switch_off)
		sim->console.pre_boot_calls = 2;
	else
		sim->console.pre_boot_calls = 3;
	sim_handler_call(sim);
}

static void timer_expired(struct sim *sim)
{
	switch (sim->console.phase) {
	case SIM_PHASE_RESET:
		if (sim_flash_boots(sim))
			start_firmware(sim);
		else
			sim_console_stop(
				sim,
				"the BIOS found no boot signature, and did not start the cart");
		break;
	case SIM_PHASE_INTRO:
		call_or_end_intro(sim);
		break;
	default:
		sim_console_sync_cpu(sim);
		sim_gpu_catch_up(sim);
		sim_io_acknowledge(sim, SIM_IRQ_VBLANK);
		sim_sio_poll_pads(sim);
		sim_handler_call(sim);
	}
}

static void end_pre_boot_call(struct sim *sim)
{
	struct sim_console *const console = &sim->console;

	if (--console->pre_boot_calls) {
		sim_console_wait_until(sim, console->ns + PRE_BOOT_GAP_NS);
		return;
	}
	console->phase = SIM_PHASE_INTRO;
	sim_kernel_install(sim);
	sim_console_wait_until(sim, console->ns + INTRO_NS);
}

static void resume_game(struct sim *sim)
{
	if (!is_playstation(sim))
		await_frame(sim);
	else if (!sim->bios.has_context)
		sim_console_stop(sim, "a nested exception destroyed the interrupted context");
	else if (!sim->firmware.cheats_used || sim_cheats_run(sim))
		sim_bios_restore_context(sim);
}

void sim_console_resume(struct sim *sim)
{
	if (sim->firmware.reboots_after) {
		sim_console_reset(sim, sim->console.ns);
		return;
	}
	switch (sim->console.phase) {
	case SIM_PHASE_PRE_BOOT:
		end_pre_boot_call(sim);
		break;
	case SIM_PHASE_POST_BOOT:
		start_game(sim);
		break;
	case SIM_PHASE_INTRO:
		end_intro(sim);
		break;
	case SIM_PHASE_GAME:
		resume_game(sim);
		break;
	default:
		await_frame(sim);
	}
}

void sim_console_end_interrupt(struct sim *sim)
{
	const bool hooked = sim->console.phase == SIM_PHASE_GAME && !sim->faults.hook_off &&
			    sim_firmware_hooks_game(sim);

	sim_console_leave_cpu(sim);
	if (hooked && !sim_firmware_survives(sim))
		return;
	sim->bios.has_context = true;
	if (hooked && !sim->faults.switch_off)
		sim_handler_call(sim);
	else
		sim_bios_restore_context(sim);
}

static void boot(struct sim *sim)
{
	sim->console.phase = SIM_PHASE_RESET;
	if (sim->console.held_in_reset)
		sim_console_wait_until(sim, SIM_NEVER);
	else
		sim_console_wait_until(sim, sim->console.ns + RESET_NS);
}

void sim_console_init(struct sim *sim)
{
	reset_hardware(sim);
	switch ((enum sim_start)sim->store.spec.start) {
	case SIM_START_MENU:
		install_kernel(sim);
		sim_firmware_load_menu(sim);
		sim->firmware.has_seen_idle = true;
		start_menu(sim);
		break;
	case SIM_START_GAME:
		install_kernel(sim);
		sim_firmware_load_engine(sim);
		start_game(sim);
		break;
	case SIM_START_BOOT:
		boot(sim);
		break;
	case SIM_START_OFF:
		break;
	}
}

void sim_console_reset(struct sim *sim, uint64_t at_ns)
{
	const bool is_back_powered =
		sim->console.phase == SIM_PHASE_OFF && sim_adapter_back_powers_console(sim);

	sim->count.reboots++;
	sim->console.ns = at_ns;
	sim_adapter_console_reset(sim);
	reset_hardware(sim);
	sim_kernel_erase(sim);
	if (is_back_powered)
		sim_console_stop(sim, "the Comms Link's data lines kept the console from starting");
	else
		boot(sim);
}

void sim_console_hold_reset(struct sim *sim, bool held)
{
	struct sim_console *const console = &sim->console;
	const bool changes = held != console->held_in_reset && console->phase != SIM_PHASE_OFF;

	console->held_in_reset = held;
	if (changes && held) {
		sim_console_reset(sim, sim->now_ns);
	} else if (changes) {
		console->ns = sim->now_ns;
		boot(sim);
	}
}

void sim_console_power_off(struct sim *sim)
{
	sim->console.ns = sim->now_ns;
	reset_hardware(sim);
	sim_cards_power_off(sim);
	sim_flash_power_off(sim);
	sim_saturn_n64_power_off(sim);
	memset(sim->store.sram, 0, SIM_SRAM_MAX);
	memset(sim->store.ram, 0, sim_ram_size(sim));
	memset(sim->store.scratchpad, 0, sizeof(sim->store.scratchpad));
	memset(sim->store.vram, 0, sizeof(sim->store.vram));
	sim_cart_put_nibble(sim, 0, sim->now_ns);
	sim->console.phase = SIM_PHASE_OFF;
	set_runner(sim, SIM_RUN_NOBODY);
}

/* Returns at @until_ns, or when the console has another runner. */
static void run_processor(struct sim *sim, uint64_t until_ns)
{
	if (sim->console.runner == SIM_RUN_CPU)
		sim_cpu_run(sim, sim_ns_to_cycles(until_ns));
	else if (sim->console.runner == SIM_RUN_N64)
		sim_n64_run(sim, until_ns);
	else
		sim_saturn_run(sim, until_ns);
}

void sim_console_run(struct sim *sim, uint64_t until_ns)
{
	struct sim_console *const console = &sim->console;

	while (console->runner != SIM_RUN_NOBODY) {
		const enum sim_runner runner = console->runner;

		if (runner != SIM_RUN_TIMER && runner != SIM_RUN_HANDLER) {
			run_processor(sim, until_ns);
			if (console->runner == runner)
				return;
			continue;
		}
		if (console->wake_ns > until_ns)
			return;
		console->ns = console->wake_ns;
		if (runner == SIM_RUN_TIMER)
			timer_expired(sim);
		else if (sim_link_step(sim))
			sim_handler_continue(sim);
	}
}

void sim_console_stop(struct sim *sim, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(sim->console.stopped, sizeof(sim->console.stopped), format, args);
	va_end(args);
	set_runner(sim, SIM_RUN_NOBODY);
}

void sim_console_sync_cpu(struct sim *sim)
{
	sim->cpu.cycles = sim_ns_to_cycles(sim->console.ns);
}

void sim_console_start_cpu(struct sim *sim, const struct sim_registers *registers)
{
	sim_console_sync_cpu(sim);
	sim_cpu_load(sim, registers);
	set_runner(sim, SIM_RUN_CPU);
}

void sim_console_leave_cpu(struct sim *sim)
{
	sim_bus_drain(sim);
	sim->console.ns = sim_cycles_to_ns(sim->cpu.cycles);
	sim->cpu.stop_at = 0;
}
