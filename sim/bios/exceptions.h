/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The BIOS's exception handler: the thread's registers, the four chains, and the way out. */
#ifndef SIM_BIOS_EXCEPTIONS_H
#define SIM_BIOS_EXCEPTIONS_H

#include "sim/bios/bios.h"

/* In a thread's control block. */
#define SIM_THREAD_REGISTERS 0x08
#define SIM_THREAD_EPC	     0x88

#define SIM_VBLANK_COUNTER 3

/* For the firmware, whose own handler saves what the BIOS's would. */
void sim_bios_save_context(struct sim *sim);
uint32_t sim_bios_saved_register(struct sim *sim, unsigned int number);
void sim_bios_set_saved_register(struct sim *sim, unsigned int number, uint32_t value);

/* Returns from the exception, at the time of the firmware's clock. */
void sim_bios_restore_context(struct sim *sim);

sim_bios_routine sim_bios_exception, sim_bios_element, sim_bios_after_first, sim_bios_after_second;
sim_bios_routine sim_bios_return_unhooked;

/* The elements that the chains begin with. */
sim_bios_routine sim_bios_syscall, sim_bios_after_crash_event, sim_bios_unresolved;
sim_bios_routine sim_bios_vblank, sim_bios_after_vblank_event, sim_bios_vblank_end;
sim_bios_routine sim_bios_other_irq, sim_bios_after_irq_event;

/* What programs call. */
sim_bios_routine sim_bios_enqueue, sim_bios_dequeue, sim_bios_hook_exit, sim_bios_unhook_exit;
sim_bios_routine sim_bios_enqueue_syscalls, sim_bios_enqueue_timers, sim_bios_enqueue_irqs;
sim_bios_routine sim_bios_setjmp, sim_bios_longjmp, sim_bios_install_vector;
sim_bios_routine sim_bios_enable_counter, sim_bios_disable_counter;
sim_bios_routine sim_bios_set_counter_ack, sim_bios_set_irq_ack;

#endif
