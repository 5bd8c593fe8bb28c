// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/host/ticker.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "sim/base/random.h"

/* After an access with the interrupt enabled an edge is near. The naps double from there. */
#define SHORTEST_NAP_NS (50 * SIM_US)
#define ARMED_NAP_NS	SIM_MS
#define LONGEST_NAP_NS	(5 * SIM_MS)

int sim_keeper_init(struct sim_keeper *keeper, struct sim_share *share, char *why, size_t why_size)
{
	const struct sim_spec *const spec = &share->sim.store.spec;

	*keeper = (struct sim_keeper){
		.share = share,
		.random = ~spec->seed,
		.nap_ns = LONGEST_NAP_NS,
	};
	share->has_interrupts = *spec->qtest;
	if (sim_qtest_init(&keeper->qtest, spec->qtest))
		return 0;
	snprintf(why, why_size, "the path for qtest is too long for a socket");
	return -1;
}

static void nap(struct sim_keeper *keeper)
{
	const uint64_t end_ns = sim_wall_ns() + keeper->nap_ns;
	const struct timespec end = { .tv_sec = end_ns / SIM_S, .tv_nsec = end_ns % SIM_S };

	sem_clockwait(&keeper->share->doorbell, CLOCK_MONOTONIC, &end);
	while (!sem_trywait(&keeper->share->doorbell))
		continue;
}

static void choose_nap(struct sim_keeper *keeper, const struct sim *sim)
{
	if (!keeper->share->has_interrupts || !(sim->port.control & SIM_CONTROL_IRQ))
		keeper->nap_ns = LONGEST_NAP_NS;
	else if (sim->count.accesses != keeper->accesses)
		keeper->nap_ns = SHORTEST_NAP_NS;
	else
		keeper->nap_ns = sim_earlier(2 * keeper->nap_ns, ARMED_NAP_NS);
	keeper->accesses = sim->count.accesses;
}

static void deliver(struct sim_keeper *keeper, uint64_t irqs)
{
	const double drop = keeper->share->sim.store.spec.irq_drop;

	while (irqs--) {
		if (!sim_chance(&keeper->random, drop) && sim_qtest_interrupt(&keeper->qtest))
			keeper->irqs_sent++;
		else
			keeper->irqs_dropped++;
	}
	sim_qtest_attend(&keeper->qtest);
}

void sim_keeper_tick(struct sim_keeper *keeper)
{
	struct sim_share *const share = keeper->share;
	uint64_t irqs;

	nap(keeper);
	if (sim_share_enter(share))
		return;
	irqs = share->sim.port.irqs_pending;
	share->sim.port.irqs_pending = 0;
	choose_nap(keeper, &share->sim);
	sim_share_leave(share);
	if (share->has_interrupts)
		deliver(keeper, irqs);
}

int sim_keeper_finish(struct sim_keeper *keeper, char *why, size_t why_size)
{
	struct sim *const sim = &keeper->share->sim;
	int err = sim_share_enter(keeper->share);

	sim_qtest_close(&keeper->qtest);
	if (err) {
		snprintf(why, why_size, "cannot lock the simulator: %s", strerror(-err));
		return -1;
	}
	sim->port.irqs_sent = keeper->irqs_sent;
	sim->port.irqs_dropped = keeper->irqs_dropped;
	err = sim_finish(sim, why, why_size);
	sim_share_leave(keeper->share);
	return err;
}
