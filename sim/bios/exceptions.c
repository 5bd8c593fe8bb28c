// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The handler saves the registers in the present thread's block, and walks the four chains. Then it
 * leaves through the buffer of HookEntryInt, or returns.
 *
 * - Chain 0 serves system calls 0 to 3. For break or a crash it delivers event F0000010h, and calls
 *   A(40h) through the table, which stops the console.
 * - Chain 1 delivers F2000003h for a vertical blank, acknowledges it and returns at once, unless
 *   ChangeClearRCnt(3, 0) was called.
 * - Chain 3 delivers the event of a pending interrupt, and acknowledges only what SetIrqAutoAck
 *   named.
 *
 * An interrupt that nobody acknowledges comes again at once. In a game the cart's handler runs at
 * each return from an interrupt, and at each call of ReturnFromException; not after a system call.
 */
#include "sim/bios/exceptions.h"

#include "sim/bios/call.h"
#include "sim/bios/kernel.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

/* Not measured: the elements for drive, cards and timers, which the chains here lack. */
#define EXCEPTION_CYCLES 300

/* The words of a control block that follow r31. */
enum saved {
	SAVED_EPC = 32,
	SAVED_HI,
	SAVED_LO,
	SAVED_SR,
	SAVED_CAUSE,
};

enum element {
	ELEMENT_NEXT = 0,
	ELEMENT_SECOND = 4,
	ELEMENT_FIRST = 8,
};

/* The walk through the chains keeps its place in registers, which a handler must preserve. */
#define SECOND	  MIPS_S0
#define HELD_RA	  (MIPS_S0 + 1)
#define CHAIN	  (MIPS_S0 + 3)
#define CHAIN_END (MIPS_S0 + 4)
#define ELEMENT	  (MIPS_S0 + 6)

#define CRITICAL (SIM_SR_IM2 | SIM_SR_IEP)

enum syscall {
	NO_FUNCTION,
	ENTER_CRITICAL_SECTION,
	EXIT_CRITICAL_SECTION,
	CHANGE_THREAD,
};

#define EVENT_VBLANK	     0xf0000001u
#define EVENT_TIMER_0	     0xf0000005u
#define EVENT_TIMER_1_OR_2   0xf0000006u
#define EVENT_SIO0	     0xf0000008u
#define EVENT_EXCEPTION	     0xf0000010u
#define EVENT_VBLANK_COUNTER 0xf2000003u
#define SPEC_INTERRUPT	     0x0002
#define SPEC_GENERAL	     0x1000
#define SPEC_BAD_SYSCALL     0x4000

static const uint8_t jump_saves[] = {
	MIPS_RA, MIPS_SP, MIPS_FP, 16, 17, 18, 19, 20, 21, 22, 23, MIPS_GP,
};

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

static uint32_t frame_of_thread(struct sim *sim)
{
	return sim_bios_get(sim, sim_bios_get(sim, SIM_PROCESS_POINTER)) + SIM_THREAD_REGISTERS;
}

uint32_t sim_bios_saved_register(struct sim *sim, unsigned int number)
{
	return sim_bios_get(sim, frame_of_thread(sim) + 4 * number);
}

void sim_bios_set_saved_register(struct sim *sim, unsigned int number, uint32_t value)
{
	sim_bios_put(sim, frame_of_thread(sim) + 4 * number, value);
}

static enum sim_exception saved_code(struct sim *sim)
{
	return sim_bios_saved_register(sim, SAVED_CAUSE) >> 2 & 0xf;
}

/* Saves the registers that the handler's code in RAM has not saved. */
static void save_the_rest(struct sim *sim, uint32_t frame)
{
	const struct sim_cpu *const cpu = &sim->cpu;
	const uint32_t others[] = { cpu->hi, cpu->lo, cpu->cop0[SIM_SR], cpu->cop0[SIM_CAUSE] };

	sim_bios_put_words(sim, frame + 4 * MIPS_A0, &cpu->r[MIPS_A0], MIPS_K0 - MIPS_A0);
	sim_bios_put_words(sim, frame + 4 * MIPS_K1, &cpu->r[MIPS_K1], MIPS_RA - MIPS_K1);
	sim_bios_put_words(sim, frame + 4 * SAVED_HI, others, SIM_COUNT(others));
}

void sim_bios_save_context(struct sim *sim)
{
	static const uint8_t first[] = { MIPS_AT, MIPS_V0, MIPS_V1, MIPS_K0, MIPS_RA };
	const uint32_t frame = frame_of_thread(sim);

	for (size_t i = 0; i < SIM_COUNT(first); i++)
		sim_bios_put(sim, frame + 4 * first[i], sim->cpu.r[first[i]]);
	sim_bios_put(sim, frame + 4 * SAVED_EPC, sim->cpu.cop0[SIM_EPC]);
	save_the_rest(sim, frame);
}

void sim_bios_restore_context(struct sim *sim)
{
	struct sim_registers context;
	uint32_t saved[SAVED_CAUSE];

	if (!sim_kernel_survives(sim))
		return;
	sim_console_sync_cpu(sim);
	sim_bios_get_words(sim, frame_of_thread(sim), saved, SIM_COUNT(saved));
	memcpy(context.r, saved, sizeof(context.r));
	context.pc = saved[SAVED_EPC];
	context.hi = saved[SAVED_HI];
	context.lo = saved[SAVED_LO];
	context.sr = sim_cop0_popped(saved[SAVED_SR]);
	context.r[MIPS_ZERO] = 0;
	context.r[MIPS_K0] = context.pc;
	sim->bios.has_context = false;
	if (sim->console.runner == SIM_RUN_NOBODY)
		return;
	sim_console_leave_cpu(sim);
	sim_console_start_cpu(sim, &context);
}

void sim_bios_return_unhooked(struct sim *sim)
{
	sim_console_leave_cpu(sim);
	sim_bios_restore_context(sim);
}

static void jump_to_saved(struct sim *sim, uint32_t buffer, uint32_t result)
{
	for (unsigned int i = 0; i < SIM_COUNT(jump_saves); i++)
		sim->cpu.r[jump_saves[i]] = sim_bios_get(sim, buffer + 4 * i);
	sim_bios_return(sim, result);
}

void sim_bios_setjmp(struct sim *sim)
{
	for (unsigned int i = 0; i < SIM_COUNT(jump_saves); i++)
		sim_bios_put(sim, sim->cpu.r[MIPS_A0] + 4 * i, sim->cpu.r[jump_saves[i]]);
	sim_bios_return(sim, 0);
}

void sim_bios_longjmp(struct sim *sim)
{
	jump_to_saved(sim, sim->cpu.r[MIPS_A0], sim->cpu.r[MIPS_A1]);
}

static void link_to(struct sim *sim, uint32_t function, enum sim_bios_label back)
{
	sim->cpu.r[MIPS_RA] = SIM_BIOS_LABEL(back);
	sim_cpu_jump(&sim->cpu, function);
}

void sim_bios_exception(struct sim *sim)
{
	uint32_t *const r = sim->cpu.r;

	sim->cpu.cycles += EXCEPTION_CYCLES;
	save_the_rest(sim, r[MIPS_K0]);
	r[MIPS_SP] = SIM_KERNEL_STACK + SIM_KERNEL_STACK_SIZE - 0x10;
	r[MIPS_GP] = SIM_BIOS_CLOBBERED;
	r[CHAIN] = sim_bios_get(sim, SIM_CHAINS_POINTER);
	r[CHAIN_END] = r[CHAIN] + SIM_CHAINS * SIM_CHAIN_SIZE;
	r[ELEMENT] = sim_bios_get(sim, r[CHAIN]);
	sim_cpu_jump(&sim->cpu, SIM_BIOS_LABEL(SIM_AT_ELEMENT));
}

void sim_bios_element(struct sim *sim)
{
	uint32_t *const r = sim->cpu.r;

	if (r[ELEMENT]) {
		const uint32_t first = sim_bios_get(sim, r[ELEMENT] + ELEMENT_FIRST);

		r[SECOND] = sim_bios_get(sim, r[ELEMENT] + ELEMENT_SECOND);
		if (first)
			link_to(sim, first, SIM_AFTER_FIRST);
		else
			link_to(sim, SIM_BIOS_LABEL(SIM_AFTER_SECOND), SIM_AFTER_FIRST);
		return;
	}
	r[CHAIN] += SIM_CHAIN_SIZE;
	if (r[CHAIN] != r[CHAIN_END])
		r[ELEMENT] = sim_bios_get(sim, r[CHAIN]);
	else if (sim->bios.exit_hook)
		jump_to_saved(sim, sim->bios.exit_hook, 1);
	else
		sim_console_end_interrupt(sim);
}

void sim_bios_after_first(struct sim *sim)
{
	uint32_t *const r = sim->cpu.r;

	r[MIPS_A0] = r[MIPS_V0];
	if (r[MIPS_V0] && r[SECOND])
		link_to(sim, r[SECOND], SIM_AFTER_SECOND);
	else
		sim_bios_after_second(sim);
}

void sim_bios_after_second(struct sim *sim)
{
	sim->cpu.r[ELEMENT] = sim_bios_get(sim, sim->cpu.r[ELEMENT] + ELEMENT_NEXT);
	sim_cpu_jump(&sim->cpu, SIM_BIOS_LABEL(SIM_AT_ELEMENT));
}

/* The kernel's own elements use no stack. */
static void deliver(struct sim *sim, uint32_t class, uint32_t spec, enum sim_bios_label back)
{
	uint32_t *const r = sim->cpu.r;

	r[HELD_RA] = r[MIPS_RA];
	r[MIPS_A0] = class;
	r[MIPS_A1] = spec;
	link_to(sim, SIM_B(0x07), back);
}

static void end_element(struct sim *sim, uint32_t result)
{
	sim->cpu.r[MIPS_V0] = result;
	sim_cpu_jump(&sim->cpu, sim->cpu.r[MIPS_RA]);
}

static void system_call(struct sim *sim)
{
	const uint32_t sr = sim_bios_saved_register(sim, SAVED_SR);

	sim_bios_set_saved_register(sim, SAVED_EPC, sim_bios_saved_register(sim, SAVED_EPC) + 4);
	switch (sim_bios_saved_register(sim, MIPS_A0)) {
	case NO_FUNCTION:
		break;
	case ENTER_CRITICAL_SECTION:
		sim_bios_set_saved_register(sim, MIPS_V0, (sr & CRITICAL) == CRITICAL);
		sim_bios_set_saved_register(sim, SAVED_SR, sr & ~CRITICAL);
		break;
	case EXIT_CRITICAL_SECTION:
		sim_bios_set_saved_register(sim, SAVED_SR, sr | CRITICAL);
		break;
	case CHANGE_THREAD:
		sim_bios_set_saved_register(sim, MIPS_V0, 1);
		sim_bios_put(sim, sim_bios_get(sim, SIM_PROCESS_POINTER),
			     sim_bios_saved_register(sim, MIPS_A1));
		break;
	default:
		deliver(sim, EVENT_EXCEPTION, SPEC_BAD_SYSCALL, SIM_AFTER_BAD_SYSCALL);
		return;
	}
	sim_bios_return_unhooked(sim);
}

void sim_bios_syscall(struct sim *sim)
{
	const enum sim_exception code = saved_code(sim);

	if (code == SIM_EXC_INTERRUPT)
		end_element(sim, 0);
	else if (code == SIM_EXC_SYSCALL)
		system_call(sim);
	else
		deliver(sim, EVENT_EXCEPTION, SPEC_GENERAL, SIM_AFTER_CRASH_EVENT);
}

void sim_bios_after_crash_event(struct sim *sim)
{
	sim->cpu.r[MIPS_RA] = sim->cpu.r[HELD_RA];
	sim_cpu_jump(&sim->cpu, sim_bios_table_entry(sim, SIM_BIOS_A, 0x40));
}

void sim_bios_unresolved(struct sim *sim)
{
	const char *name = exception_names[saved_code(sim)];

	if (!name)
		name = "an unresolved exception";
	sim_console_stop(sim, "crash at %08Xh: %s", sim_bios_saved_register(sim, SAVED_EPC), name);
}

void sim_bios_vblank(struct sim *sim)
{
	if (!(sim_io_pending(sim) & SIM_IRQ_VBLANK)) {
		end_element(sim, 0);
		return;
	}
	sim_sio_poll_pads(sim);
	deliver(sim, EVENT_VBLANK_COUNTER, SPEC_INTERRUPT, SIM_AFTER_VBLANK_EVENT);
}

void sim_bios_after_vblank_event(struct sim *sim)
{
	sim->cpu.r[MIPS_RA] = sim->cpu.r[HELD_RA];
	end_element(sim, 1);
}

void sim_bios_vblank_end(struct sim *sim)
{
	if (sim->bios.counters_unacknowledged >> SIM_VBLANK_COUNTER & 1) {
		end_element(sim, 0);
		return;
	}
	sim_io_acknowledge(sim, SIM_IRQ_VBLANK);
	sim_console_end_interrupt(sim);
}

/* The real BIOS delivers an event for each of the @irqs. Here only one of them gets its event. */
static uint32_t event_of(uint32_t irqs)
{
	if (irqs & SIM_IRQ_VBLANK)
		return EVENT_VBLANK;
	if (irqs & SIM_IRQ_SIO0)
		return EVENT_SIO0;
	if (irqs & SIM_IRQ_TIMER(0))
		return EVENT_TIMER_0;
	return EVENT_TIMER_1_OR_2;
}

void sim_bios_other_irq(struct sim *sim)
{
	const uint32_t irqs = sim_io_pending(sim);

	if (irqs)
		deliver(sim, event_of(irqs), SPEC_GENERAL, SIM_AFTER_IRQ_EVENT);
	else
		end_element(sim, 0);
}

void sim_bios_after_irq_event(struct sim *sim)
{
	sim_io_acknowledge(sim, sim->bios.irqs_acknowledged);
	sim->cpu.r[MIPS_RA] = sim->cpu.r[HELD_RA];
	end_element(sim, 0);
}
