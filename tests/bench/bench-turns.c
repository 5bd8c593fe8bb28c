// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How long a peek waits during another client's dump, on the console's clock. Each peek is
 * submitted from the port's own pins, at the start of a turn of the dump: the worst moment there
 * is.
 */
#include "tests/support/rig.h"

#include "daemon/core/session.h"
#include "daemon/port/sim.h"
#include "daemon/registry.h"

#include <semaphore.h>

#define DUMP_SIZE MIB(2)
#define PIECE	  KIB(32)

static struct rig rig;
static struct worker *worker;
static struct session *dumper, *peeker;
static sem_t dump_done;

/* These belong to the worker's thread while it runs. */
static bool peeking;
static uint64_t asked_ns, longest_ns, total_ns;
static unsigned int peeks;
static uint32_t dumped, method;

static void submit_piece(void)
{
	const struct message read = { MESSAGE_READ,
				      .word = { 0x80000000 + dumped, PIECE,
						DUMP_SIZE - dumped - PIECE, 0, method } };

	dumped += PIECE;
	expect(!session_submit(dumper, &read), "out of memory");
}

static void write_data(struct wire *w, uint8_t value)
{
	static const struct message peek = { MESSAGE_READ, .word = { FREE_RAM, 4 } };

	/* The dump's first piece also waits for the frames in which it freezes the game. */
	if (!peeking && worker->current == dumper && dumped > PIECE) {
		peeking = true;
		asked_ns = sim_now_ns(rig.sim);
		expect(!session_submit(peeker, &peek), "out of memory");
	}
	sim_ops.pins.write_data(w, value);
}

/* Stands in for the event loop, and answers at once, so that the dump never pauses. */
static void take_outgoing(void *data __always_unused)
{
	struct outgoing_queue queue = STAILQ_HEAD_INITIALIZER(queue);
	struct outgoing *outgoing;

	worker_collect(worker, &queue);
	outgoing = STAILQ_FIRST(&queue);
	expect(outgoing->type != MESSAGE_ERROR, "%s", rig.cart->fault.what);

	if (outgoing->type == MESSAGE_REPLY && outgoing->owner == &peeker) {
		/* The last peek comes after the thaw, and waits for a frame like any other. */
		if (dumper->transferring) {
			longest_ns = MAX(longest_ns, sim_now_ns(rig.sim) - asked_ns);
			total_ns += sim_now_ns(rig.sim) - asked_ns;
			peeks++;
		}
		peeking = false;
	} else if (outgoing->type == MESSAGE_REPLY && dumped < DUMP_SIZE) {
		submit_piece();
	} else if (outgoing->type == MESSAGE_REPLY) {
		sem_post(&dump_done);
	}
	free(outgoing);
}

static void measure(const char *name, enum xplorer_method how)
{
	static uint8_t bytes[MIB(1)];
	struct wire_pins pins = sim_ops.pins;

	rig_open(&rig, "state=game");
	fill_random(bytes, sizeof(bytes), 1);
	sim_write_ram(rig.sim, FREE_RAM, bytes, sizeof(bytes));
	pins.write_data = write_data;
	rig.port->wire.pins = &pins;
	peeking = false;
	longest_ns = total_ns = peeks = dumped = 0;
	method = how;

	worker = worker_start(&(struct worker_config){ rig.cart, &daemon_registry, 30 * NS_PER_S,
						       .notify = take_outgoing });
	dumper = session_open(worker, &dumper);
	peeker = session_open(worker, &peeker);
	submit_piece();
	sem_wait(&dump_done);

	session_close(peeker);
	session_close(dumper);
	worker_stop(worker);
	printf("  method %-6s longest %.1f ms, mean %.1f ms over %u peeks\n", name,
	       longest_ns / 1e6, total_ns / 1e6 / peeks, peeks);
	rig_close(&rig);
}

int main(void)
{
	sem_init(&dump_done, 0, 0);
	puts("A 4-byte peek during another client's 2 MB dump, in modelled time (target: 30 ms)");
	measure("stock", XPLORER_METHOD_STOCK);
	measure("auto", XPLORER_METHOD_AUTO);
	return 0;
}
