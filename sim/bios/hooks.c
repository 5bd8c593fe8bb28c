// SPDX-License-Identifier: GPL-2.0-or-later
/* The calls with which a program changes what the exception handler does. */
#include "sim/bios/exceptions.h"

#include "sim/bios/call.h"
#include "sim/bios/kernel.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

#define TIMER_IRQS (SIM_IRQ_TIMER(0) | SIM_IRQ_TIMER(1) | SIM_IRQ_TIMER(2))

static uint32_t chain_of_argument(struct sim *sim)
{
	return sim_bios_get(sim, SIM_CHAINS_POINTER) + SIM_CHAIN_SIZE * sim->cpu.r[MIPS_A0];
}

static void enqueue(struct sim *sim, uint32_t element)
{
	const uint32_t chain = chain_of_argument(sim);

	sim_bios_put(sim, element, sim_bios_get(sim, chain));
	sim_bios_put(sim, chain, element);
	sim_bios_return(sim, 0);
}

void sim_bios_enqueue(struct sim *sim)
{
	enqueue(sim, sim->cpu.r[MIPS_A1]);
}

void sim_bios_enqueue_syscalls(struct sim *sim)
{
	enqueue(sim, SIM_ELEMENT(SIM_CHAIN_SYSCALLS));
}

void sim_bios_enqueue_timers(struct sim *sim)
{
	sim_io_set_irq_mask(sim, sim_io_irq_mask(sim) & ~(SIM_IRQ_VBLANK | TIMER_IRQS));
	sim->bios.counters_unacknowledged = 0;
	enqueue(sim, SIM_ELEMENT(SIM_CHAIN_TIMERS));
}

void sim_bios_enqueue_irqs(struct sim *sim)
{
	sim->bios.irqs_acknowledged = 0;
	enqueue(sim, SIM_ELEMENT(SIM_CHAIN_IRQS));
}

/* The real one has a bug, and can only remove a chain's first element. */
void sim_bios_dequeue(struct sim *sim)
{
	const uint32_t chain = chain_of_argument(sim), element = sim->cpu.r[MIPS_A1];

	if (sim_bios_get(sim, chain) != element) {
		sim_bios_return(sim, 0);
		return;
	}
	sim_bios_put(sim, chain, sim_bios_get(sim, element));
	sim_bios_return(sim, element);
}

void sim_bios_hook_exit(struct sim *sim)
{
	sim->bios.exit_hook = sim->cpu.r[MIPS_A0];
	sim_bios_return(sim, 0);
}

void sim_bios_unhook_exit(struct sim *sim)
{
	sim->bios.exit_hook = 0;
	sim_bios_return(sim, 0);
}

void sim_bios_install_vector(struct sim *sim)
{
	sim_kernel_install_vector(sim);
	sim_icache_flush(&sim->store.icache);
	sim_bios_return(sim, 0);
}

static uint32_t irq_of_argument(const struct sim *sim)
{
	const uint32_t counter = sim->cpu.r[MIPS_A0] % 4;

	if (counter == SIM_VBLANK_COUNTER)
		return SIM_IRQ_VBLANK;
	return SIM_IRQ_TIMER(counter);
}

void sim_bios_enable_counter(struct sim *sim)
{
	sim_io_set_irq_mask(sim, sim_io_irq_mask(sim) | irq_of_argument(sim));
	sim_bios_return(sim, sim->cpu.r[MIPS_A0] < SIM_VBLANK_COUNTER);
}

void sim_bios_disable_counter(struct sim *sim)
{
	sim_io_set_irq_mask(sim, sim_io_irq_mask(sim) & ~irq_of_argument(sim));
	sim_bios_return(sim, 1);
}

void sim_bios_set_counter_ack(struct sim *sim)
{
	const uint8_t bit = 1u << sim->cpu.r[MIPS_A0] % 4, old = sim->bios.counters_unacknowledged;

	if (sim->cpu.r[MIPS_A1])
		sim->bios.counters_unacknowledged = old & ~bit;
	else
		sim->bios.counters_unacknowledged = old | bit;
	sim_bios_return(sim, !(old & bit));
}

void sim_bios_set_irq_ack(struct sim *sim)
{
	const uint16_t bit = 1u << sim->cpu.r[MIPS_A0] % 16, old = sim->bios.irqs_acknowledged;

	if (sim->cpu.r[MIPS_A1])
		sim->bios.irqs_acknowledged = old | bit;
	else
		sim->bios.irqs_acknowledged = old & ~bit;
	sim_bios_return(sim, 0);
}
