// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs SH-2 code from the firmware's call until it returns, crashes or resets the console. */
#include "sim/saturn/saturn.h"

#include <stdarg.h>
#include <stdio.h>

#include "sim/cart/handler.h"
#include "sim/machine.h"

/* Where Datel's 2.02 goes on after a call, and a stack inside the BIOS's. */
#define RETURN_POINT 0x0200cc64u
#define STACK	     0x06001f00u

/* Fills the registers that called code must not rely on. */
#define LEFTOVER 0xdead0001u

/* A real Saturn only falls silent in a crash. The PC is told of it once its call is long over. */
#define CRASH_SHOWS_NS (10 * SIM_MS)

/* DT Rn, and a BF back to it. */
#define DT_MASK	     0xf0ff
#define DT	     0x4010
#define BF_BACK	     0x8bfd
#define DELAY_CYCLES 4

void sim_saturn_call(struct sim *sim, uint32_t addr)
{
	struct sh2 *const cpu = &sim->saturn.cpu;

	*cpu = (struct sh2){ .pc = addr, .pr = RETURN_POINT };
	for (unsigned int i = 0; i < SH2_SP; i++)
		cpu->r[i] = LEFTOVER + (i << 8);
	cpu->r[SH2_SP] = STACK;
	sim->contents.lowest_change = UINT32_MAX;
	sim->console.runner = SIM_RUN_SATURN;
}

void sim_saturn_crash(struct sim *sim, const char *format, ...)
{
	struct sim_saturn *const saturn = &sim->saturn;
	va_list args;

	if (*saturn->crash)
		return;

	va_start(args, format);
	vsnprintf(saturn->crash, sizeof(saturn->crash), format, args);
	va_end(args);
	saturn->crash_ns = sim->console.ns;
}

/* Datel's handler saves the other registers itself. It runs from the flash. */
static void return_to_firmware(struct sim *sim)
{
	const struct sh2 *const cpu = &sim->saturn.cpu;

	sim_flash_catch_up(sim, sim->console.ns);
	if (cpu->r[SH2_SP] != STACK || cpu->sr & SH2_SR_MASK) {
		sim_saturn_crash(sim, "the routine at %08Xh returned with r15 or sr changed",
				 sim->firmware.call.pc);
	} else if (!sim_flash_reads_data(sim) || sim->contents.lowest_change < SIM_CART_SAVES_AT) {
		sim_saturn_crash(sim, "the flash changed under the firmware");
	} else {
		sim->firmware.in_routine = false;
		sim_handler_end_command(sim);
	}
}

/* Takes all but the last round of a loop that only counts down, as far as the time allows. */
static void skip_delay_loop(struct sim *sim, uint64_t until_ns)
{
	struct sh2 *const cpu = &sim->saturn.cpu;
	const uint64_t round_ns = (uint64_t)DELAY_CYCLES * SIM_SATURN_CYCLE_NS;
	const uint16_t opcode = sim_saturn_fetch(sim, cpu->pc);
	uint32_t *const count = &cpu->r[opcode >> 8 & 0xf];
	uint64_t rounds;

	if ((opcode & DT_MASK) != DT || sim->console.ns >= until_ns)
		return;

	rounds = sim_min(*count - 1, (until_ns - sim->console.ns) / round_ns);
	*count -= rounds;
	sim->console.ns += rounds * round_ns;
}

/*
 * Code has jumped back. If all is as it was at the last such jump, in @loop, nothing will change
 * before the PC's next access.
 */
static void skip_idle_loop(struct sim *sim, struct sh2 *loop, uint64_t until_ns)
{
	struct sim_saturn *const saturn = &sim->saturn;

	if (!saturn->has_effect && !memcmp(loop, &saturn->cpu, sizeof(*loop)))
		sim->console.ns = sim_max(sim->console.ns, until_ns);
	*loop = saturn->cpu;
	saturn->has_effect = false;
}

static void step(struct sim *sim, struct sh2 *loop, uint64_t until_ns)
{
	const struct sh2_bus bus = { sim_saturn_read, sim_saturn_write, sim };
	struct sh2 *const cpu = &sim->saturn.cpu;
	const uint32_t pc = cpu->pc;
	const uint16_t opcode = sim_saturn_fetch(sim, pc);
	unsigned int cycles;

	if (!sh2_execute(cpu, &bus, opcode, &cycles)) {
		sim_saturn_crash(sim, "the SH-2 stopped at %08Xh, on the instruction %04Xh", pc,
				 opcode);
		return;
	}

	sim->console.ns += (uint64_t)cycles * SIM_SATURN_CYCLE_NS;
	if (cpu->pc > pc)
		return;
	if (opcode == BF_BACK)
		skip_delay_loop(sim, until_ns);
	skip_idle_loop(sim, loop, until_ns);
}

void sim_saturn_run(struct sim *sim, uint64_t until_ns)
{
	struct sim_saturn *const saturn = &sim->saturn;
	struct sh2 loop = { 0 };

	while (sim->console.runner == SIM_RUN_SATURN && sim->console.ns < until_ns) {
		if (*saturn->crash) {
			if (until_ns >= saturn->crash_ns + CRASH_SHOWS_NS)
				sim_console_stop(sim, "%s", saturn->crash);
			return;
		}

		if (saturn->wants_reset)
			sim_console_reset(sim, sim->console.ns);
		else if (saturn->cpu.pc == RETURN_POINT)
			return_to_firmware(sim);
		else
			step(sim, &loop, until_ns);
	}
}
