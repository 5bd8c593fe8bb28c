// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The BIOS is written from psx-spx, and from OpenBIOS for which function calls which. What programs
 * patch is real code and data in RAM. A function that the tables lack stops the console, and so
 * does opening a file on the drive or a card.
 *
 * With bios=openbios it does two things as OpenBIOS does. putchar turns LF into a bare CR. And a
 * call for the B or the C table stops the console, unless nops follow it.
 *
 * Assumed, where the sources are silent:
 * - The BIOS's own returns from an exception do not go through the B table.
 * - SysDeqIntRP leaves a chain as it is, unless the element is its first.
 * - ResetEntryInt returns 0, which HookEntryInt takes for the default exit.
 * - A bad pointer stops the console, where the real BIOS would raise an exception.
 * - The BIOS's loads and stores hit no data breakpoint. Its ROM reads as filler, but for the three
 *   tables.
 * - A call takes 216 cycles, and a character of printf about 900 besides the device's own.
 */
#include "sim/bios/bios.h"

#include "sim/bios/call.h"
#include "sim/bios/devices.h"
#include "sim/bios/events.h"
#include "sim/bios/exceptions.h"
#include "sim/bios/kernel.h"
#include "sim/bios/tty.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

/* Neither is measured. FlushCache makes 1280 stores, each fetched from the 8-bit ROM. */
#define FLUSH_CYCLES (1280 * 27)
#define FILL_CYCLES  (4 * 27) /* a word */

#define THREAD_HANDLE 0xff000000u

static const uint8_t exec_saves[] = { MIPS_SP, MIPS_FP, MIPS_GP, MIPS_RA, MIPS_S0 };

static void do_nothing(struct sim *sim)
{
	sim_bios_return(sim, 0);
}

static void flush_cache(struct sim *sim)
{
	sim_icache_flush(&sim->store.icache);
	sim->cpu.cycles += FLUSH_CYCLES;
	sim_bios_return(sim, 0);
}

/*
 * OpenBIOS expects the code after this call to be a kernel patch that it knows, and halts at any
 * other. Only a patch that was replaced by zeros passes.
 */
static void return_table(struct sim *sim, uint32_t table)
{
	const uint32_t caller = sim->cpu.r[MIPS_RA];

	if (sim->store.spec.is_openbios &&
	    (sim_bios_get(sim, caller) || sim_bios_get(sim, caller + 4) ||
	     sim_bios_get(sim, caller + 12)))
		sim_console_stop(sim, "OpenBIOS does not know the patch at %08Xh", caller);
	else
		sim_bios_return(sim, table);
}

static void get_b_table(struct sim *sim)
{
	return_table(sim, SIM_B_TABLE);
}

static void get_c_table(struct sim *sim)
{
	return_table(sim, SIM_C_TABLE);
}

static void install_call_vectors(struct sim *sim)
{
	sim_kernel_install_call_vectors(sim);
	sim_bios_return(sim, 0);
}

static void adjust_a_table(struct sim *sim)
{
	sim_kernel_adjust_a_table(sim);
	sim_bios_return(sim, 0);
}

static void install_devices(struct sim *sim)
{
	if (sim->cpu.r[MIPS_A0]) {
		sim_console_stop(sim, "InstallDevices asked for a terminal that the console lacks");
		return;
	}
	sim_bios_install_devices(sim);
	sim_bios_return(sim, 0);
}

/* As psx-spx has it. OpenBIOS only notes the numbers, for its next boot. */
static void set_conf(struct sim *sim)
{
	const uint32_t *const r = sim->cpu.r;

	if (sim->store.spec.is_openbios || sim_kernel_allocate_blocks(sim, r[MIPS_A0], r[MIPS_A1]))
		sim_bios_return(sim, 0);
	else
		sim_console_stop(sim, "SetConf asked for more than the kernel's heap holds");
}

static void open_thread(struct sim *sim)
{
	const uint32_t count = sim_bios_get(sim, SIM_THREADS_POINTER + 4) / SIM_THREAD_SIZE;
	const uint32_t *const r = sim->cpu.r;
	uint32_t thread = sim_bios_get(sim, SIM_THREADS_POINTER);

	for (uint32_t index = 0; index < count; index++, thread += SIM_THREAD_SIZE) {
		const uint32_t registers = thread + SIM_THREAD_REGISTERS;

		if (sim_bios_get(sim, thread) != SIM_THREAD_FREE)
			continue;
		sim_bios_put(sim, thread, SIM_THREAD_USED);
		sim_bios_put(sim, thread + SIM_THREAD_EPC, r[MIPS_A0]);
		sim_bios_put(sim, registers + 4 * MIPS_SP, r[MIPS_A1]);
		sim_bios_put(sim, registers + 4 * MIPS_FP, r[MIPS_A1]);
		sim_bios_put(sim, registers + 4 * MIPS_GP, r[MIPS_A2]);
		sim_bios_return(sim, THREAD_HANDLE | index);
		return;
	}
	sim_bios_return(sim, SIM_BIOS_FAILED);
}

static void reboot(struct sim *sim)
{
	sim_console_leave_cpu(sim);
	sim_console_reset(sim, sim->console.ns);
}

static void exec(struct sim *sim)
{
	uint32_t *const r = sim->cpu.r;
	uint32_t header[SIM_EXEC_SAVED];

	for (unsigned int i = 0; i < SIM_COUNT(header); i++)
		header[i] = sim_bios_get(sim, r[MIPS_A0] + 4 * i);
	for (unsigned int i = 0; i < SIM_COUNT(exec_saves); i++)
		sim_bios_put(sim, r[MIPS_A0] + 4 * (SIM_EXEC_SAVED + i), r[exec_saves[i]]);
	for (uint32_t done = 0;
	     done < header[SIM_EXEC_FILL_SIZE] && sim->console.runner == SIM_RUN_CPU; done += 4) {
		sim_bios_put(sim, header[SIM_EXEC_FILL_START] + done, 0);
		sim->cpu.cycles += FILL_CYCLES;
	}
	if (header[SIM_EXEC_STACK_BASE]) {
		r[MIPS_SP] = header[SIM_EXEC_STACK_BASE] + header[SIM_EXEC_STACK_OFFSET];
		r[MIPS_FP] = r[MIPS_SP];
	}
	r[MIPS_GP] = header[SIM_EXEC_GP];
	r[MIPS_S0] = r[MIPS_A0];
	r[MIPS_A0] = r[MIPS_A1];
	r[MIPS_A1] = r[MIPS_A2];
	r[MIPS_RA] = SIM_BIOS_LABEL(SIM_AFTER_EXEC);
	sim->cpu.cycles += SIM_BIOS_CALL_CYCLES;
	sim_cpu_jump(&sim->cpu, header[SIM_EXEC_PC]);
}

static void after_exec(struct sim *sim)
{
	const uint32_t saved = sim->cpu.r[MIPS_S0] + 4 * SIM_EXEC_SAVED;

	for (unsigned int i = 0; i < SIM_COUNT(exec_saves); i++)
		sim->cpu.r[exec_saves[i]] = sim_bios_get(sim, saved + 4 * i);
	sim_bios_return(sim, 1);
}

static void after_program(struct sim *sim)
{
	sim_console_stop(sim, "the program returned, and the firmware does not expect it back");
}

static void halt(struct sim *sim)
{
	sim_console_stop(sim, "the program exited with code %d", (int)sim->cpu.r[MIPS_A0]);
}

#define INDEX(addr) (((addr)-SIM_BIOS_LABEL(0)) / 4)
#define L(label)    INDEX(SIM_BIOS_LABEL(label))
#define A(number)   INDEX(SIM_A(number))
#define B(number)   INDEX(SIM_B(number))
#define C(number)   INDEX(SIM_C(number))

/* This console has no pad, card or drive to switch off. */
static sim_bios_routine *const routines[] = {
	[L(SIM_AT_EXCEPTION)] = sim_bios_exception,
	[L(SIM_AT_ELEMENT)] = sim_bios_element,
	[L(SIM_AFTER_FIRST)] = sim_bios_after_first,
	[L(SIM_AFTER_SECOND)] = sim_bios_after_second,
	[L(SIM_AT_SYSCALL)] = sim_bios_syscall,
	[L(SIM_AFTER_BAD_SYSCALL)] = sim_bios_return_unhooked,
	[L(SIM_AFTER_CRASH_EVENT)] = sim_bios_after_crash_event,
	[L(SIM_AT_VBLANK)] = sim_bios_vblank,
	[L(SIM_AFTER_VBLANK_EVENT)] = sim_bios_after_vblank_event,
	[L(SIM_AT_VBLANK_END)] = sim_bios_vblank_end,
	[L(SIM_AT_OTHER_IRQ)] = sim_bios_other_irq,
	[L(SIM_AFTER_IRQ_EVENT)] = sim_bios_after_irq_event,
	[L(SIM_AFTER_CALLBACK)] = sim_bios_after_callback,
	[L(SIM_AFTER_EXEC)] = after_exec,
	[L(SIM_AFTER_PROGRAM)] = after_program,
	[L(SIM_AFTER_OPEN)] = sim_bios_after_open,
	[L(SIM_AFTER_CLOSE)] = sim_bios_after_close,
	[L(SIM_AFTER_TRANSFER)] = sim_bios_after_transfer,
	[L(SIM_AFTER_IOCTL)] = sim_bios_after_ioctl,
	[L(SIM_AFTER_CHANGE)] = sim_bios_after_change,
	[L(SIM_AFTER_SEARCH)] = sim_bios_after_search,
	[L(SIM_AFTER_INIT)] = sim_bios_after_init,
	[L(SIM_AFTER_REMOVE)] = sim_bios_after_remove,
	[L(SIM_AFTER_RESET_STEP)] = sim_bios_after_reset_step,
	[L(SIM_AFTER_GETC)] = sim_bios_after_getc,
	[L(SIM_AFTER_GETCHAR)] = sim_bios_after_getchar,
	[L(SIM_AFTER_PUTCHAR)] = sim_bios_after_putchar,
	[L(SIM_AFTER_PUTS_CHAR)] = sim_bios_after_puts_char,
	[L(SIM_AFTER_PRINTF_CHAR)] = sim_bios_after_printf_char,
	[L(SIM_AT_NOTHING)] = do_nothing,

	[A(0x13)] = sim_bios_setjmp,
	[A(0x14)] = sim_bios_longjmp,
	[A(0x3a)] = halt,
	[A(0x3f)] = sim_bios_printf,
	[A(0x40)] = sim_bios_unresolved,
	[A(0x43)] = exec,
	[A(0x44)] = flush_cache,
	[A(0x45)] = install_call_vectors,
	[A(0x56)] = do_nothing, /* _96_remove */
	[A(0x72)] = do_nothing, /* _96_remove */
	[A(0x99)] = sim_bios_add_dummy_tty,
	[A(0x9c)] = set_conf,

	[B(0x04)] = sim_bios_enable_counter,
	[B(0x05)] = sim_bios_disable_counter,
	[B(0x07)] = sim_bios_deliver_event,
	[B(0x08)] = sim_bios_open_event,
	[B(0x09)] = sim_bios_close_event,
	[B(0x0a)] = sim_bios_wait_event,
	[B(0x0b)] = sim_bios_test_event,
	[B(0x0c)] = sim_bios_enable_event,
	[B(0x0d)] = sim_bios_disable_event,
	[B(0x0e)] = open_thread,
	[B(0x14)] = do_nothing, /* StopPAD */
	[B(0x17)] = sim_console_end_interrupt,
	[B(0x18)] = sim_bios_unhook_exit,
	[B(0x19)] = sim_bios_hook_exit,
	[B(0x32)] = sim_bios_open,
	[B(0x33)] = sim_bios_lseek,
	[B(0x34)] = sim_bios_read,
	[B(0x35)] = sim_bios_write,
	[B(0x36)] = sim_bios_close,
	[B(0x37)] = sim_bios_ioctl,
	[B(0x38)] = sim_bios_exit,
	[B(0x39)] = sim_bios_isatty,
	[B(0x3a)] = sim_bios_getc,
	[B(0x3b)] = sim_bios_putc,
	[B(0x3c)] = sim_bios_getchar,
	[B(0x3d)] = sim_bios_putchar,
	[B(0x3f)] = sim_bios_puts,
	[B(0x40)] = sim_bios_chdir,
	[B(0x42)] = sim_bios_first_file,
	[B(0x43)] = sim_bios_next_file,
	[B(0x44)] = sim_bios_rename,
	[B(0x45)] = sim_bios_erase,
	[B(0x47)] = sim_bios_add_device,
	[B(0x48)] = sim_bios_delete_device,
	[B(0x4c)] = do_nothing, /* StopCARD */
	[B(0x56)] = get_c_table,
	[B(0x57)] = get_b_table,
	[B(0x5b)] = do_nothing, /* ChangeClearPAD */

	[C(0x00)] = sim_bios_enqueue_timers,
	[C(0x01)] = sim_bios_enqueue_syscalls,
	[C(0x02)] = sim_bios_enqueue,
	[C(0x03)] = sim_bios_dequeue,
	[C(0x07)] = sim_bios_install_vector,
	[C(0x0a)] = sim_bios_set_counter_ack,
	[C(0x0c)] = sim_bios_enqueue_irqs,
	[C(0x0d)] = sim_bios_set_irq_ack,
	[C(0x12)] = install_devices,
	[C(0x13)] = sim_bios_reopen_stdio,
	[C(0x1b)] = sim_bios_redirect,
	[C(0x1c)] = adjust_a_table,
};

void sim_bios_enter(struct sim *sim)
{
	const uint32_t addr = sim->cpu.pc | SIM_BIOS_RESET;

	sim_idle_forget(&sim->idle);
	sim->cpu.cycles++;
	if (addr == SIM_BIOS_RESET) {
		reboot(sim);
		return;
	}
	if (!sim_kernel_survives(sim))
		return;
	if (INDEX(addr) < SIM_COUNT(routines) && routines[INDEX(addr)])
		routines[INDEX(addr)](sim);
	else if (addr >= SIM_A(0) && addr < SIM_C(0x100))
		sim_console_stop(sim, "BIOS function %c(%02Xh) is not simulated",
				 'A' + (addr - SIM_A(0)) / (SIM_B(0) - SIM_A(0)),
				 (addr - SIM_A(0)) / 4 % 0x100);
	else
		sim_console_stop(sim, "the BIOS's code at %08Xh is not simulated", addr);
}
