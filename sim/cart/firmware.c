// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Assumed of code that the firmware calls:
 * - The firmware neither flushes nor displaces the instruction cache. New code at an address that
 *   ran before is stale, unless it is called through KSEG1.
 * - Interrupts are on in the menu, and off before the boot and in a game. There the code runs
 *   inside an interrupt, so it cannot return after a system call or another interrupt.
 * - It must keep s0 to s7, gp, sp and fp. The BIOS spoils every register that it may.
 * - Code that writes to the isolated cache must run uncached.
 * - A program that was started in a game and enables interrupts has the handler called each frame,
 *   not frozen.
 */
#include "sim/cart/firmware.h"

#include "sim/bios/exceptions.h"
#include "sim/bios/kernel.h"
#include "sim/bios/resident.h"
#include "sim/cart/handler.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

#define STACK_SIZE 0x1000

/* The caller's share of the stack, which the callee may use too. */
#define HOME_SIZE 0x10

/* Offsets into the firmware's RAM. */
#define RETURN_POINT 0x100
#define BREAK_POINT  0x200

/* Below the top of its stack. */
#define HEADER_DEPTH 0x500

#define SR_MENU	     (SIM_SR_CU2 | SIM_SR_IM2 | SIM_SR_IEC)
#define SR_EXCEPTION (SIM_SR_CU2 | SIM_SR_IM2 | SIM_SR_IEP)

/* Fills the registers that a called routine must not rely on. */
#define LEFTOVER 0xdead0001u

static const struct sim_range engine = { 0x80000a00, 0x280 };

static const uint8_t callee_saved[] = { 16, 17, 18, 19, 20, 21, 22, 23, MIPS_GP, MIPS_SP, MIPS_FP };

bool sim_firmware_hooks_game(const struct sim *sim)
{
	return sim_firmware_has(sim, SIM_LISTENS_IN_GAME) && !sim->firmware.unhooked &&
	       sim_spec_is_playstation(&sim->store.spec);
}

static struct sim_range menu_of(const struct sim *sim)
{
	struct sim_range menu = sim_firmware_release(sim)->menu;

	if (sim_readings(sim)->menu_at)
		menu.start = sim_readings(sim)->menu_at & ~3u;
	return menu;
}

struct sim_range sim_firmware_ram(const struct sim *sim)
{
	if (!sim->firmware.game_mode)
		return menu_of(sim);
	if (sim_firmware_hooks_game(sim))
		return engine;
	return (struct sim_range){ 0 };
}

struct sim_range sim_firmware_stack(const struct sim *sim)
{
	const struct sim_release *const release = sim_firmware_release(sim);
	uint32_t top = menu_of(sim).start;

	if (release->stack)
		top = release->stack;

	if (sim->firmware.game_mode || !top)
		return (struct sim_range){ SIM_KERNEL_STACK, SIM_KERNEL_STACK_SIZE };
	return (struct sim_range){ top - STACK_SIZE, STACK_SIZE };
}

/* In a game only the engine is in RAM, and the command handler runs from the flash. */
static bool flash_is_unusable(const struct sim *sim)
{
	return sim->firmware.game_mode && sim_firmware_hooks_game(sim) &&
	       (sim->contents.changed_in_game || !sim_flash_reads_data(sim));
}

bool sim_firmware_intact(const struct sim *sim)
{
	return !flash_is_unusable(sim) && sim_resident_intact(sim, sim_firmware_ram(sim));
}

bool sim_firmware_survives(struct sim *sim)
{
	if (sim_firmware_intact(sim))
		return true;
	if (flash_is_unusable(sim))
		sim_console_stop(sim, "the flash changed under the firmware in a game");
	else
		sim_console_stop(sim, "the firmware at %08Xh was overwritten",
				 sim_firmware_ram(sim).start);
	return false;
}

void sim_firmware_load_menu(struct sim *sim)
{
	sim_resident_load(sim, menu_of(sim));
}

void sim_firmware_load_engine(struct sim *sim)
{
	if (!sim_firmware_hooks_game(sim))
		return;
	sim_resident_load(sim, engine);
	sim_kernel_put_jump(sim, SIM_DEBUG_VECTOR, MIPS_K0, engine.start + BREAK_POINT);
}

struct sim_registers sim_firmware_registers(const struct sim *sim, uint32_t addr)
{
	const struct sim_range stack = sim_firmware_stack(sim);
	struct sim_registers registers = { .pc = addr };

	for (unsigned int i = 1; i < SIM_COUNT(registers.r); i++)
		registers.r[i] = LEFTOVER + (i << 8);
	registers.r[MIPS_GP] = sim_firmware_ram(sim).start;
	registers.r[MIPS_SP] = stack.start + stack.size - HOME_SIZE;
	registers.r[MIPS_RA] = sim_firmware_ram(sim).start + RETURN_POINT;
	if (sim->bios.installed) {
		if (sim->console.phase == SIM_PHASE_GAME)
			registers.sr = SR_EXCEPTION;
		else
			registers.sr = SR_MENU;
	}
	return registers;
}

void sim_firmware_call(struct sim *sim, const struct sim_registers *registers)
{
	struct sim_firmware *const firmware = &sim->firmware;

	firmware->call = *registers;
	firmware->in_routine = true;
	firmware->frozen_at_call = firmware->frozen;
	firmware->frozen = false;
	sim->count.calls++;
	if (sim_spec_is_playstation(&sim->store.spec))
		sim_console_start_cpu(sim, registers);
	else
		sim_console_wait_until(sim, SIM_NEVER);
}

uint32_t sim_firmware_header(const struct sim *sim)
{
	const struct sim_range stack = sim_firmware_stack(sim);

	return stack.start + stack.size - HEADER_DEPTH;
}

void sim_firmware_exec(struct sim *sim, uint32_t stack, bool hooked)
{
	struct sim_registers registers = sim_firmware_registers(sim, SIM_A(0x43));
	const uint32_t header = sim_firmware_header(sim);

	sim_kernel_put_word(sim, header + 4 * SIM_EXEC_STACK_BASE, stack);
	registers.r[MIPS_A0] = header;
	registers.r[MIPS_A1] = 0;
	registers.r[MIPS_A2] = 0;
	registers.r[MIPS_RA] = SIM_BIOS_LABEL(SIM_AFTER_PROGRAM);
	registers.sr = SIM_SR_CU2;
	sim->console.phase = SIM_PHASE_GAME;
	sim->firmware.game_mode = true;
	sim->firmware.unhooked = !hooked;
	sim_firmware_load_engine(sim);
	sim_firmware_call(sim, &registers);
	sim->firmware.call.pc = sim_read_word(sim, header + 4 * SIM_EXEC_PC);
}

bool sim_firmware_registers_survived(struct sim *sim, const struct sim_registers *expected)
{
	for (size_t i = 0; i < SIM_COUNT(callee_saved); i++) {
		const unsigned int r = callee_saved[i];

		if (sim->cpu.r[r] != expected->r[r]) {
			sim_console_stop(sim, "the routine at %08Xh returned with r%u changed",
					 sim->firmware.call.pc, r);
			return false;
		}
	}
	return true;
}

static void return_from_routine(struct sim *sim)
{
	const struct sim_registers expected = sim_firmware_registers(sim, 0);

	sim_console_leave_cpu(sim);
	sim->firmware.in_routine = false;
	sim->firmware.frozen = sim->firmware.frozen_at_call;
	if (sim_firmware_survives(sim) && sim_firmware_registers_survived(sim, &expected))
		sim_handler_end_command(sim);
}

static void report_breakpoint(struct sim *sim)
{
	sim->cpu.cop0[SIM_DCIC] = 0;
	sim_bios_save_context(sim);
	sim->bios.has_context = true;
	sim_console_leave_cpu(sim);
	if (sim_firmware_survives(sim))
		sim_handler_report_breakpoint(sim);
}

bool sim_firmware_catch(struct sim *sim, uint32_t pc)
{
	const struct sim_range own = sim_firmware_ram(sim);
	const uint32_t offset = pc - own.start;

	if (offset >= own.size)
		return false;
	if (offset == RETURN_POINT && sim->firmware.in_routine)
		return_from_routine(sim);
	else if (offset == BREAK_POINT && sim->firmware.game_mode)
		report_breakpoint(sim);
	else
		return false;
	return true;
}
