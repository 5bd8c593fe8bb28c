// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/host/ticker.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "sim/base/random.h"

/* After an access with the interrupt enabled an edge is near. The sleeps double from there. */
#define SHORTEST_SLEEP_NS (50 * SIM_US)
#define ARMED_SLEEP_NS	  SIM_MS
#define LONGEST_SLEEP_NS  (5 * SIM_MS)

int sim_ticker_init(struct sim_ticker *ticker, struct sim_share *share, char *why, size_t why_size)
{
	const struct sim_spec *const spec = &share->sim.store.spec;

	*ticker = (struct sim_ticker){
		.share = share,
		.random = ~spec->seed,
		.sleep_ns = LONGEST_SLEEP_NS,
	};
	share->has_interrupts = *spec->qtest;
	if (sim_qtest_init(&ticker->qtest, spec->qtest))
		return 0;
	snprintf(why, why_size, "the path for qtest is too long for a socket");
	return -1;
}

static void sleep_until_due(struct sim_ticker *ticker)
{
	const uint64_t end_ns = sim_wall_ns() + ticker->sleep_ns;
	const struct timespec end = { .tv_sec = end_ns / SIM_S, .tv_nsec = end_ns % SIM_S };

	sem_clockwait(&ticker->share->doorbell, CLOCK_MONOTONIC, &end);
	while (!sem_trywait(&ticker->share->doorbell))
		continue;
}

static void choose_sleep(struct sim_ticker *ticker, const struct sim *sim)
{
	if (!ticker->share->has_interrupts || !(sim->port.control & SIM_CONTROL_IRQ))
		ticker->sleep_ns = LONGEST_SLEEP_NS;
	else if (sim->count.accesses != ticker->accesses)
		ticker->sleep_ns = SHORTEST_SLEEP_NS;
	else
		ticker->sleep_ns = sim_min(2 * ticker->sleep_ns, ARMED_SLEEP_NS);
	ticker->accesses = sim->count.accesses;
}

static void deliver(struct sim_ticker *ticker, uint64_t irqs)
{
	const double drop = ticker->share->sim.store.spec.irq_drop;

	while (irqs--) {
		if (!sim_chance(&ticker->random, drop) && sim_qtest_interrupt(&ticker->qtest))
			ticker->irqs_sent++;
		else
			ticker->irqs_dropped++;
	}
	sim_qtest_poll(&ticker->qtest);
}

void sim_ticker_tick(struct sim_ticker *ticker)
{
	struct sim_share *const share = ticker->share;
	uint64_t irqs;

	sleep_until_due(ticker);
	if (sim_share_enter(share))
		return;
	irqs = share->sim.port.irqs_pending;
	share->sim.port.irqs_pending = 0;
	choose_sleep(ticker, &share->sim);
	sim_share_leave(share);
	if (share->has_interrupts)
		deliver(ticker, irqs);
}

int sim_ticker_finish(struct sim_ticker *ticker, char *why, size_t why_size)
{
	struct sim *const sim = &ticker->share->sim;
	int err = sim_share_enter(ticker->share);

	sim_qtest_close(&ticker->qtest);
	if (err) {
		snprintf(why, why_size, "cannot lock the simulator: %s", strerror(-err));
		return -1;
	}
	sim->port.irqs_sent = ticker->irqs_sent;
	sim->port.irqs_dropped = ticker->irqs_dropped;
	err = sim_finish(sim, why, why_size);
	sim_share_leave(ticker->share);
	return err;
}
