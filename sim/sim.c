// SPDX-License-Identifier: GPL-2.0-or-later
/* Creates and frees a simulator. */
#include "sim/sim.h"

#include <stdio.h>
#include <sys/mman.h>

#include "sim/base/backing.h"
#include "sim/base/random.h"
#include "sim/machine.h"

int sim_init(struct sim *sim, const char *spec, char *why, size_t why_size)
{
	uint64_t seed;

	if (sim_spec_parse(&sim->store.spec, spec, why, why_size) ||
	    sim_backing_check_apart(&sim->store.spec, why, why_size))
		return -1;

	/* A stream for each kind of fault, so that adding one does not move the others. */
	seed = sim->store.spec.seed;
	sim->noise.random = sim_random(&seed);
	sim->port.random = sim_random(&seed);
	sim->cable.random = sim_random(&seed);
	sim->cards.random = sim_random(&seed);
	sim->saturn_n64.random = sim_random(&seed);

	sim->faults = sim->store.spec.faults;
	if (sim_cards_init(sim, why, why_size) || sim_flash_init(sim, why, why_size) ||
	    sim_saturn_n64_init(sim, why, why_size) || sim_n64_saves_init(sim, why, why_size) ||
	    sim_backup_ram_init(sim, why, why_size))
		return -1;
	sim_cards_apply_faults(sim);
	sim_port_init(sim);
	sim_console_init(sim);
	sim_port_apply_faults(sim);
	sim->count.ack_rises = 0;
	return 0;
}

struct sim *sim_new(const char *spec, char *why, size_t why_size)
{
	/* Not calloc(), which would clear megabytes that most runs never touch. */
	struct sim *const sim = mmap(NULL, sizeof(*sim), PROT_READ | PROT_WRITE,
				     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (sim == MAP_FAILED) {
		snprintf(why, why_size, "out of memory");
		return NULL;
	}
	if (sim_init(sim, spec, why, why_size))
		goto fail;
	if (*sim->store.spec.qtest) {
		snprintf(why, why_size, "qtest works only under xplorer-sim");
		goto fail;
	}
	return sim;

fail:
	sim_free(sim);
	return NULL;
}

const char *sim_stop_reason(const struct sim *sim)
{
	if (*sim->console.stopped)
		return sim->console.stopped;
	return NULL;
}

void sim_free(struct sim *sim)
{
	if (!sim)
		return;
	sim_contents_save(sim);
	sim_backup_ram_save(sim);
	munmap(sim, sizeof(*sim));
}
