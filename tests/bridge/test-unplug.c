// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Recovery after a port has lost a batch's progress, as an unplugged bridge does. The cut comes at
 * each access in turn, so far more of them hit a header than on USB, where the cart mostly waits.
 */
#include "tests/support/scene.h"

#include "daemon/port/sim.h"

#define MAX_SIZE 40

static struct {
	struct rig *rig;
	uint64_t accesses_left; /* or 0 if no cut is to come */
	bool announces;		/* the daemon has heard which cycles were complete */
} bridge;

static void count_access(struct wire *w)
{
	if (!bridge.accesses_left || --bridge.accesses_left)
		return;

	rig_faults(bridge.rig, "cable=off");
	to_port(w)->error = -ENODEV;
}

static void write_control(struct wire *w, uint8_t value)
{
	count_access(w);
	sim_ops.pins.write_control(w, value);
}

static uint8_t read_status(struct wire *w)
{
	count_access(w);
	return sim_ops.pins.read_status(w);
}

static int sleep_ns(struct wire *w, uint32_t ns)
{
	sim_ops.pins.sleep(w, ns);
	return port_yield(w);
}

static int run(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	uint8_t *buffers[XPLORER_MAX_CYCLES] = { NULL };
	uint32_t known = 0;
	int err;

	for (uint32_t i = 0; i < count; i++)
		buffers[i] = (uint8_t *)(uintptr_t)cycles[i].buf;
	err = wire_run(&port->wire, cycles, buffers, count);
	if (!port->error)
		return err;

	/* As daemon/port/usb/pace.c has it. */
	for (uint32_t i = 0; i < count && bridge.announces; i++)
		if (cycles[i].type == XPLORER_CYCLE_TX && cycles[i].len >= 32 && cycles[i].done)
			known = i;
	for (uint32_t i = known; i < count; i++) {
		cycles[i].done = 0;
		cycles[i].stage = XPLORER_STAGE_RUNNING;
	}
	return port->error;
}

static void open_bridge(struct scene *s, const char *spec)
{
	static struct port_ops ops;

	scene_open(s, "%s", spec);
	s->client.method = XPLORER_METHOD_STOCK;
	assert_done(&s->rig, client_ask(&s->client, (struct message){ .type = MESSAGE_FREEZE }));

	ops = sim_ops;
	ops.run = run;
	ops.pins.write_control = write_control;
	ops.pins.read_status = read_status;
	ops.pins.sleep = sleep_ns;
	s->rig.port->ops = &ops;
	s->rig.port->wire.pins = &ops.pins;
	bridge.rig = &s->rig;
}

static void plug_in(struct rig *rig)
{
	rig->port->error = 0;
	wire_idle(&rig->port->wire);
	rig_faults(rig, "cable=on");
}

/* Counts the cuts, and those that a reset has to follow. No byte beside the range may change. */
static void sweep(const char *spec, bool writes, uint32_t len, unsigned int *cuts,
		  unsigned int *resets)
{
	const unsigned int step = getenv("XPLORER_EXHAUSTIVE") ? 1 : 7;
	uint8_t bytes[MAX_SIZE];
	struct scene s;
	int err;

	for (unsigned int at = 1;; at += step) {
		open_bridge(&s, spec);
		fill_random(bytes, len, at);
		bridge.accesses_left = at;
		if (writes)
			err = client_write(&s.client, FREE_RAM, bytes, len);
		else
			err = client_read(&s.client, FREE_RAM, bytes, len);
		if (bridge.accesses_left)
			break;

		assert_int_equal(err, XPLORER_ERR_NO_PORT);
		plug_in(&s.rig);
		err = rig_info(&s.rig);
		expect(!err || err == XPLORER_ERR_NEEDS_RESET, "%u bytes, cut at %u: %s", len, at,
		       s.rig.cart->fault.what);
		*cuts += 1;
		*resets += err != 0;

		if (writes)
			scene_adopt(&s, FREE_RAM, len);
		if (!err)
			scene_write(&s, &s.client, FREE_RAM, bytes, len);
		scene_check(&s);
		scene_close(&s);
	}
	bridge.accesses_left = 0;
	scene_close(&s);
}

TEST(no_cut_changes_a_byte_beside_its_range)
{
	static const uint32_t lens[] = { 1, 4, MAX_SIZE };
	unsigned int cuts = 0, resets = 0;

	bridge.announces = false;
	for (size_t i = 0; i < ARRAY_SIZE(lens); i++)
		sweep("state=game", true, lens[i], &cuts, &resets);
	assert_in_range(resets, 1, cuts - 1);
}

/* The header takes some 40 of the accesses that are counted. */
TEST(only_a_cut_in_the_header_needs_a_reset)
{
	const unsigned int header_cuts = getenv("XPLORER_EXHAUSTIVE") ? 42 : 6;

	bridge.announces = true;
	for (int writes = 0; writes <= 1; writes++) {
		unsigned int cuts = 0, resets = 0;

		sweep("state=game", writes, MAX_SIZE, &cuts, &resets);
		assert_true(cuts > 4 * header_cuts);
		assert_in_range(resets, 0, header_cuts);
	}
}

TEST(recovery_never_completes_a_call)
{
	static const uint32_t return_code[] = { 0x03e00008, 0 }; /* jr ra */
	const unsigned int step = getenv("XPLORER_EXHAUSTIVE") ? 1 : 5;
	uint64_t calls;
	struct scene s;

	for (unsigned int at = 1;; at += step) {
		open_bridge(&s, "state=game");
		scene_plant(&s, FREE_RAM, return_code, sizeof(return_code));
		bridge.accesses_left = at;
		s.rig.cart->ops->call(s.rig.cart, FREE_RAM);
		if (bridge.accesses_left)
			break;

		sim_idle(s.rig.sim, NS_PER_MS);
		calls = sim_get_counters(s.rig.sim).calls;
		plug_in(&s.rig);
		rig_info(&s.rig);
		expect(sim_get_counters(s.rig.sim).calls == calls, "cut at %u", at);
		scene_close(&s);
	}
	bridge.accesses_left = 0;
	assert_int_not_equal(sim_get_counters(s.rig.sim).calls, 0);
	scene_close(&s);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_cut_changes_a_byte_beside_its_range),
		cmocka_unit_test(recovery_never_completes_a_call),
		cmocka_unit_test(only_a_cut_in_the_header_needs_a_reset),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
