// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/bios.h"

#include "sim/kernel.h"
#include "sim/machine.h"
#include "sim/mips.h"

/* Neither is measured. FlushCache makes 1280 stores, each fetched from the 8-bit ROM. */
#define EXCEPTION_CYCLES 1000
#define FLUSH_CYCLES	 (1280 * 27)
#define CALL_CYCLES	 (8 * 27)
#define FILL_CYCLES	 (4 * 27) /* a word */

#define CLOBBERED 0xdeadb105u
#define CRITICAL  (SIM_SR_IM2 | SIM_SR_IEP)

enum syscall {
	ENTER_CRITICAL_SECTION = 1,
	EXIT_CRITICAL_SECTION = 2,
};

/* The words of Exec's header. */
enum exec_field {
	EXEC_PC,
	EXEC_GP,
	EXEC_FILL_START = 6,
	EXEC_FILL_SIZE,
	EXEC_STACK_BASE,
	EXEC_STACK_OFFSET,
	EXEC_SAVED,
};

static const uint8_t exec_saves[] = { MIPS_SP, MIPS_FP, MIPS_GP, MIPS_RA, MIPS_S0 };

static const char *const exception_names[16] = {
	[SIM_EXC_LOAD_ADDRESS] = "address error in a load or fetch",
	[SIM_EXC_STORE_ADDRESS] = "address error in a store",
	[SIM_EXC_FETCH_BUS] = "bus error in a fetch",
	[SIM_EXC_DATA_BUS] = "bus error in a load or store",
	[SIM_EXC_BREAK] = "break",
	[SIM_EXC_RESERVED] = "reserved instruction",
	[SIM_EXC_COPROCESSOR] = "coprocessor unusable",
	[SIM_EXC_OVERFLOW] = "overflow",
};

/* Spoils every register that the calling convention allows. */
static void give_back(struct sim *sim, uint32_t result)
{
	struct sim_cpu *const cpu = &sim->cpu;

	for (unsigned int r = MIPS_AT; r <= MIPS_T7; r++)
		cpu->r[r] = CLOBBERED;
	cpu->r[MIPS_T8] = CLOBBERED;
	cpu->r[MIPS_T9] = CLOBBERED;
	cpu->r[MIPS_V0] = result;
	cpu->cycles += CALL_CYCLES;
	sim_cpu_jump(cpu, cpu->r[MIPS_RA]);
}

static void do_nothing(struct sim *sim)
{
	give_back(sim, 0);
}

static void flush_cache(struct sim *sim)
{
	sim_icache_flush(&sim->store.icache);
	sim->cpu.cycles += FLUSH_CYCLES;
	give_back(sim, 0);
}

static void get_b_table(struct sim *sim)
{
	give_back(sim, SIM_B_TABLE);
}

static void get_c_table(struct sim *sim)
{
	give_back(sim, SIM_C_TABLE);
}

static void reboot(struct sim *sim)
{
	sim_console_leave_cpu(sim);
	sim_console_reset(sim, sim->console.ns);
}

static bool get_word(struct sim *sim, uint32_t addr, uint32_t *word)
{
	if (!(addr & 3) && sim_bus_read(sim, addr, 4, word))
		return true;
	sim_console_stop(sim, "the BIOS cannot read a word at %08Xh", addr);
	return false;
}

static bool put_word(struct sim *sim, uint32_t addr, uint32_t word)
{
	if (!(addr & 3) && sim_bus_write(sim, addr, 4, word))
		return true;
	sim_console_stop(sim, "the BIOS cannot write a word at %08Xh", addr);
	return false;
}

static void exec(struct sim *sim)
{
	uint32_t *const r = sim->cpu.r;
	uint32_t header[EXEC_SAVED];

	for (unsigned int i = 0; i < SIM_COUNT(header); i++) {
		if (!get_word(sim, r[MIPS_A0] + 4 * i, &header[i]))
			return;
	}
	for (unsigned int i = 0; i < SIM_COUNT(exec_saves); i++) {
		if (!put_word(sim, r[MIPS_A0] + 4 * (EXEC_SAVED + i), r[exec_saves[i]]))
			return;
	}
	for (uint32_t done = 0; done < header[EXEC_FILL_SIZE]; done += 4) {
		if (!put_word(sim, header[EXEC_FILL_START] + done, 0))
			return;
		sim->cpu.cycles += FILL_CYCLES;
	}
	if (header[EXEC_STACK_BASE])
		r[MIPS_SP] = r[MIPS_FP] = header[EXEC_STACK_BASE] + header[EXEC_STACK_OFFSET];
	r[MIPS_GP] = header[EXEC_GP];
	r[MIPS_S0] = r[MIPS_A0];
	r[MIPS_A0] = r[MIPS_A1];
	r[MIPS_A1] = r[MIPS_A2];
	r[MIPS_RA] = SIM_BIOS_AFTER_EXEC;
	sim->cpu.cycles += CALL_CYCLES;
	sim_cpu_jump(&sim->cpu, header[EXEC_PC]);
}

static void after_exec(struct sim *sim)
{
	const uint32_t saved = sim->cpu.r[MIPS_S0] + 4 * EXEC_SAVED;

	for (unsigned int i = 0; i < SIM_COUNT(exec_saves); i++) {
		if (!get_word(sim, saved + 4 * i, &sim->cpu.r[exec_saves[i]]))
			return;
	}
	give_back(sim, 1);
}

void sim_bios_save_context(struct sim *sim)
{
	sim->bios.context = sim_cpu_registers(&sim->cpu);
	sim->bios.context.pc = sim->cpu.cop0[SIM_EPC];
	sim->bios.has_context = true;
}

void sim_bios_restore_context(struct sim *sim)
{
	struct sim_registers context = sim->bios.context;

	if (!sim_kernel_survives(sim))
		return;
	if (!sim->bios.has_context) {
		sim_console_stop(sim, "a nested exception destroyed the interrupted context");
		return;
	}
	sim->bios.has_context = false;
	context.r[MIPS_K0] = context.pc;
	context.sr = sim_cop0_popped(context.sr);
	sim_console_start_cpu(sim, &context);
}

static void system_call(struct sim *sim)
{
	struct sim_registers *const context = &sim->bios.context;

	if (context->r[MIPS_A0] == ENTER_CRITICAL_SECTION) {
		context->r[MIPS_V0] = (context->sr & CRITICAL) == CRITICAL;
		context->sr &= ~CRITICAL;
	} else if (context->r[MIPS_A0] == EXIT_CRITICAL_SECTION) {
		context->sr |= CRITICAL;
	}
	context->pc += 4;
	sim_console_leave_cpu(sim);
	sim_bios_restore_context(sim);
}

static void handle_exception(struct sim *sim)
{
	const enum sim_exception code = sim->cpu.cop0[SIM_CAUSE] >> 2 & 0xf;

	sim->cpu.cycles += EXCEPTION_CYCLES;
	sim_bios_save_context(sim);
	if (code == SIM_EXC_INTERRUPT) {
		if (sim_io_pending(sim) & SIM_IRQ_VBLANK)
			sim_sio_poll_pads(sim);
		sim_io_acknowledge(sim, sim_io_irq_mask(sim));
		sim_console_end_interrupt(sim);
	} else if (code == SIM_EXC_SYSCALL) {
		system_call(sim);
	} else {
		sim_console_stop(sim, "crash at %08Xh: %s", sim->cpu.cop0[SIM_EPC],
				 exception_names[code]);
	}
}

#define A(number) SIM_BIOS_FUNCTION(SIM_BIOS_A, number)
#define B(number) SIM_BIOS_FUNCTION(SIM_BIOS_B, number)
#define C(number) SIM_BIOS_FUNCTION(SIM_BIOS_C, number)

/* A retail console has no terminal, and this one has no pad, card or drive to switch off. */
static const struct entry {
	uint32_t addr;
	void (*run)(struct sim *sim);
} entries[] = {
	{ SIM_BIOS_EXCEPTION, handle_exception },
	{ SIM_BIOS_AFTER_EXEC, after_exec },
	{ A(0x3c), do_nothing }, /* putchar */
	{ A(0x3e), do_nothing }, /* puts */
	{ A(0x3f), do_nothing }, /* printf */
	{ A(0x43), exec },
	{ A(0x44), flush_cache },
	{ A(0x56), do_nothing }, /* _96_remove */
	{ A(0x72), do_nothing }, /* _96_remove */
	{ B(0x14), do_nothing }, /* StopPAD */
	{ B(0x17), sim_console_end_interrupt },
	{ B(0x18), do_nothing }, /* ResetEntryInt */
	{ B(0x3d), do_nothing }, /* putchar */
	{ B(0x3f), do_nothing }, /* puts */
	{ B(0x4c), do_nothing }, /* StopCARD */
	{ B(0x56), get_c_table },
	{ B(0x57), get_b_table },
};

void sim_bios_enter(struct sim *sim)
{
	const uint32_t addr = sim->cpu.pc | SIM_BIOS_RESET;

	sim_idle_forget(&sim->idle);
	if (addr == SIM_BIOS_RESET) {
		reboot(sim);
		return;
	}
	if (!sim_kernel_survives(sim))
		return;
	for (size_t i = 0; i < SIM_COUNT(entries); i++) {
		if (entries[i].addr == addr) {
			entries[i].run(sim);
			return;
		}
	}
	if (addr >= A(0) && addr < C(0x100))
		sim_console_stop(sim, "BIOS function %c(%02Xh) is not simulated",
				 'A' + (addr - A(0)) / (B(0) - A(0)), (addr - A(0)) / 4 % 0x100);
	else
		sim_console_stop(sim, "the BIOS's code at %08Xh is not simulated", addr);
}
