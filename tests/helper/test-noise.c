// SPDX-License-Identifier: GPL-2.0-or-later
/* Damaged bytes cost time, never data. */
#include "tests/support/scene.h"

#include "daemon/port/sim.h"

static uint8_t data[MIB(1)];

TEST(twenty_megabytes_pass_through_noise_with_no_wrong_byte)
{
	uint64_t damaged = 0, retries = 0;
	struct scene s;

	for (uint32_t i = 0; i < 10; i++) {
		/* A megabyte beside the menu. That of 1.091 leaves none, so its game goes twice. */
		const uint32_t console = MAX(i % 6, 1U);

		scene_open(&s, "%s,noise=0.0001,seed=%u", every_console[console], i + 1);
		s.client.method = XPLORER_METHOD_AUTO;
		fill_random(data, sizeof(data), i);
		if (i % 2)
			fill_mixed(data, sizeof(data) / 2, i);

		scene_write(&s, &s.client, FREE_RAM, data, sizeof(data));
		scene_check(&s);
		scene_read(&s, &s.client, FREE_RAM, sizeof(data));
		scene_check(&s);
		damaged += sim_get_counters(s.rig.sim).damaged_bytes;
		retries += s.rig.cart->retries;
		scene_close(&s);
	}
	assert_true(damaged > 1000);
	figure("20 MB with noise=0.0001: %lu damaged bytes, %lu retries, no wrong byte",
	       (unsigned long)damaged, (unsigned long)retries);
}

/*
 * Swaps two neighbouring bytes that differ, which keeps their sum, as the PC sends them by the
 * first large cycle of the chosen type, or as it has received them.
 */
static struct {
	uint16_t type;
	uint32_t min_len;
	bool done;
} swap;

static void swap_two(uint8_t *bytes, uint32_t len)
{
	uint32_t at = len / 2;
	uint8_t byte;

	while (bytes[at] == bytes[at + 1])
		at++;
	byte = bytes[at];
	bytes[at] = bytes[at + 1];
	bytes[at + 1] = byte;
	swap.done = true;
}

static int run_and_swap(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	static uint8_t sent[KIB(32)];
	uint8_t *buffers[XPLORER_MAX_CYCLES] = { NULL }, *received = NULL;
	uint32_t i, len = 0;
	int err;

	for (i = 0; i < count; i++) {
		buffers[i] = (uint8_t *)(uintptr_t)cycles[i].buf;
		if (swap.done || cycles[i].type != swap.type || cycles[i].len < swap.min_len)
			continue;

		len = cycles[i].len;
		if (wire_fills_buffer(&cycles[i]) && !wire_reads_buffer(&cycles[i])) {
			received = buffers[i];
		} else {
			buffers[i] = memcpy(sent, buffers[i], len);
			swap_two(sent, len);
		}
	}

	err = wire_run(&port->wire, cycles, buffers, count);
	if (received)
		swap_two(received, len);
	return err;
}

static void swap_once(uint16_t type, uint32_t min_len, uint32_t flags)
{
	struct port_ops ops = sim_ops;
	struct scene s;

	scene_open(&s, "state=game");
	swap.type = type;
	swap.min_len = min_len;
	swap.done = false;
	ops.run = run_and_swap;
	s.rig.port->ops = &ops;
	s.client.flags = flags;

	fill_random(data, KIB(8), type);
	scene_write(&s, &s.client, FREE_RAM, data, KIB(8));
	scene_read(&s, &s.client, FREE_RAM, KIB(8));
	scene_check(&s);
	assert_true(swap.done);
	scene_close(&s);
}

TEST(damage_that_keeps_the_sum_is_caught_in_each_of_the_helper_s_cycles)
{
	swap_once(XPLORER_CYCLE_KEYED_TX, KIB(1), 0);
	swap_once(XPLORER_CYCLE_BURST_RX, KIB(1), 0);
	swap_once(XPLORER_CYCLE_CLOCKED_TX, KIB(1), XPLORER_TRANSFER_ACKNOWLEDGED);
	swap_once(XPLORER_CYCLE_CLOCKED_RX, KIB(1), XPLORER_TRANSFER_ACKNOWLEDGED);
	swap_once(XPLORER_CYCLE_CLOCKED_TX, 16, 0);
}

TEST(damage_that_keeps_the_sum_is_caught_in_the_helper_s_image_and_in_the_borrowed_bytes)
{
	swap_once(XPLORER_CYCLE_TX, KIB(2), 0);
	swap_once(XPLORER_CYCLE_TX, 100, 0);
	swap_once(XPLORER_CYCLE_RX_FAST, KIB(1), 0);
}

TEST(a_cable_that_turns_bad_after_calibration_makes_it_step_down)
{
	struct scene s;

	scene_open(&s, "state=menu");
	fill_random(data, KIB(96), 1);
	client_begin(&s.client, MESSAGE_WRITE, FREE_RAM, data, KIB(96));
	while (!s.client.done)
		assert_int_equal(client_turn(&s.client), CART_AGAIN);

	rig_faults(&s.rig, "skew_ns=1200");
	assert_done(&s.rig, client_finish(&s.client));
	memcpy(s.model + FREE_RAM % SIM_RAM_SIZE, data, KIB(96));
	scene_check(&s);
	assert_true(s.rig.cart->retries > 0);
	scene_close(&s);
}

TEST(a_hopeless_cable_ends_in_an_error_and_the_ram_comes_back_with_a_better_one)
{
	struct scene s;

	scene_open(&s, "state=game");
	fill_random(data, KIB(96), 1);
	client_begin(&s.client, MESSAGE_READ, FREE_RAM, data, KIB(96));
	while (!s.client.done)
		assert_int_equal(client_turn(&s.client), CART_AGAIN);

	rig_faults(&s.rig, "noise=0.3");
	assert_true(client_finish(&s.client) < 0);
	rig_faults(&s.rig, "noise=0");
	assert_done(&s.rig, client_ask(&s.client, (struct message){ .type = MESSAGE_RESUME }));
	assert_true(rig_game_runs(&s.rig));
	scene_check(&s);
	scene_close(&s);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(twenty_megabytes_pass_through_noise_with_no_wrong_byte),
		cmocka_unit_test(
			damage_that_keeps_the_sum_is_caught_in_each_of_the_helper_s_cycles),
		cmocka_unit_test(
			damage_that_keeps_the_sum_is_caught_in_the_helper_s_image_and_in_the_borrowed_bytes),
		cmocka_unit_test(a_cable_that_turns_bad_after_calibration_makes_it_step_down),
		cmocka_unit_test(
			a_hopeless_cable_ends_in_an_error_and_the_ram_comes_back_with_a_better_one),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
