// SPDX-License-Identifier: GPL-2.0-or-later
/* wire/ against the simulator, with no driver above it to retry or recover. */
#include "tests/support/rig.h"

#define TIMEOUT_US 100000
#define SIZE	   600

static int run(struct rig *rig, struct xplorer_cycle *cycles, uint32_t count)
{
	return port_run(rig->port, cycles, count, &rig->cart->fault);
}

/* One memory command on FREE_RAM. */
static void memory_command(struct rig *rig, uint8_t opcode, enum xplorer_cycle_type type,
			   uint8_t *data, uint16_t flags)
{
	uint8_t header[] = { 0x57, opcode, 0x80, 0x08, 0, 0, 0, 0, SIZE >> 8, SIZE & 0xff };
	uint8_t verdict[4];
	struct xplorer_cycle cycles[] = {
		cycle_on(XPLORER_CYCLE_TX, header, sizeof(header), TIMEOUT_US),
		cycle_on(type, data, SIZE, TIMEOUT_US),
		cycle_on(XPLORER_CYCLE_CHECKSUM, verdict, sizeof(verdict), TIMEOUT_US),
	};

	cycles[0].flags = cycles[2].flags = flags;
	cycles[1].flags = flags | XPLORER_CYCLE_SUMMED;
	expect(!run(rig, cycles, 3), "%s: timed out after %u bytes", rig->spec, cycles[1].done);

	assert_memory_equal(verdict + 2, "OK", 2);
	assert_int_equal(verdict[0] << 8 | verdict[1], cycles[2].result);
}

static void round_trip(struct rig *rig, uint16_t flags)
{
	uint8_t sent[SIZE], got[SIZE];

	fill_random(sent, SIZE, 1);
	memory_command(rig, 0x53, XPLORER_CYCLE_TX, sent, flags);
	sim_read_ram(rig->sim, FREE_RAM, got, SIZE);
	assert_memory_equal(got, sent, SIZE);

	fill_random(sent, SIZE, 2);
	sim_write_ram(rig->sim, FREE_RAM, sent, SIZE);
	memory_command(rig, 0x47, XPLORER_CYCLE_RX, got, flags);
	assert_memory_equal(got, sent, SIZE);

	memset(got, 0, SIZE);
	memory_command(rig, 0x54, XPLORER_CYCLE_RX_FAST, got, flags);
	assert_memory_equal(got, sent, SIZE);
	rig_close(rig);
}

static uint16_t ask_state(struct rig *rig, uint8_t *reply)
{
	uint8_t query[] = { 0x57, 0x57 };
	struct xplorer_cycle cycles[] = { cycle_on(XPLORER_CYCLE_TX, query, 2, TIMEOUT_US),
					  cycle_on(XPLORER_CYCLE_RX, reply, 1, TIMEOUT_US) };

	assert_int_equal(run(rig, cycles, 2), 0);
	return cycles[1].result;
}

TEST(tx_ends_although_the_reply_raises_ack_before_it_was_seen_low)
{
	struct rig rig;
	uint8_t reply;

	rig_open(&rig, "state=game");
	ask_state(&rig, &reply);
	assert_int_equal(reply, 0x47);
	rig_close(&rig);
}

TEST(busy_is_inverted_in_the_status_register)
{
	uint8_t nibble;

	assert_int_equal(wire_nibble(0x80), 0);
	assert_int_equal(wire_nibble(0x00), XPLORER_PIN_BUSY);
	assert_int_equal(wire_nibble(0xc0), XPLORER_PIN_ACK);
	assert_int_equal(wire_nibble(0x7f), 0xf);
	for (nibble = 0; nibble < 16; nibble++)
		assert_int_equal(wire_nibble(wire_status(nibble)), nibble);
}

TEST(rx_tells_old_firmware_from_new)
{
	struct rig rig;
	uint8_t reply;

	rig_open(&rig, "fw=1.091");
	assert_int_equal(ask_state(&rig, &reply), 0);
	rig_close(&rig);

	rig_open(&rig, "fw=4.52");
	assert_int_equal(ask_state(&rig, &reply), 1);
	rig_close(&rig);
}

TEST(tx_rx_and_rx_fast_move_bytes_on_every_firmware_at_every_port_speed)
{
	static const int speeds[] = { 100, 200, 1000, 5000 };
	unsigned int console, speed;
	struct rig rig;

	for (console = 0; console < ARRAY_SIZE(every_console); console++) {
		for (speed = 0; speed < ARRAY_SIZE(speeds); speed++) {
			rig_open(&rig, "%s,access_ns=%d", every_console[console], speeds[speed]);
			round_trip(&rig, 0);
		}
	}
}

TEST(a_slow_console_or_a_stalling_pc_costs_only_time)
{
	unsigned int console;
	struct rig rig;

	for (console = 0; console < ARRAY_SIZE(every_console); console++) {
		rig_open(&rig, "%s,latency_ns=300000", every_console[console]);
		round_trip(&rig, 0);
		rig_open(&rig, "%s,stall=0.01,stall_ns=500000000", every_console[console]);
		round_trip(&rig, 0);
	}
}

TEST(two_equal_reads_see_through_lines_that_settle_apart)
{
	struct rig rig;

	rig_open(&rig, "skew_ns=900");
	round_trip(&rig, XPLORER_CYCLE_SETTLE);
}

TEST(rx_faster_gets_all_but_the_first_byte)
{
	uint8_t header[] = { 0x57, 0x4f, 0x80, 0x08, 0, 0, 0, 0, 0, 3 }, got[3];
	struct xplorer_cycle cycles[] = {
		cycle_on(XPLORER_CYCLE_TX, header, sizeof(header), TIMEOUT_US),
		cycle_on(XPLORER_CYCLE_RX_FASTER, got, sizeof(got), TIMEOUT_US),
	};
	struct rig rig;

	rig_open(&rig, "state=menu");
	sim_write_ram(rig.sim, FREE_RAM, "\x12\x34\x56", 3);
	assert_int_equal(run(&rig, cycles, 2), 0);
	assert_memory_equal(got, "\x22\x34\x56", 3);
	rig_close(&rig);
}

TEST(a_failed_batch_tells_how_far_it_came_and_leaves_select_low)
{
	uint8_t header[] = { 0x57, 0x53, 0x80, 0x08, 0, 0, 0, 0, 1, 0 }, data[256] = { 0 };
	struct xplorer_cycle cycles[] = {
		cycle_on(XPLORER_CYCLE_TX, header, sizeof(header), TIMEOUT_US),
		cycle_on(XPLORER_CYCLE_TX, data, sizeof(data), TIMEOUT_US),
		cycle_pause(1),
	};
	struct rig rig;

	rig_open(&rig, "state=menu");
	assert_int_equal(run(&rig, cycles, 1), 0);
	sim_unplug(rig.sim, 5 * 100);
	assert_int_equal(run(&rig, cycles + 1, 2), XPLORER_ERR_TIMEOUT);

	assert_int_equal(cycles[0].stage, XPLORER_STAGE_COMPLETE);
	assert_int_equal(cycles[1].done, 100);
	assert_int_equal(cycles[1].stage, XPLORER_STAGE_WITHIN);
	assert_int_equal(cycles[2].stage, XPLORER_STAGE_UNTOUCHED);

	sim_replug(rig.sim, 0);
	cycles[0] = cycle_wait(XPLORER_PIN_ACK, XPLORER_PIN_ACK, 1000);
	assert_int_equal(run(&rig, cycles, 1), XPLORER_ERR_TIMEOUT);
	rig_close(&rig);
}

TEST(floating_lines_are_no_acknowledge)
{
	uint8_t byte = 0x57;
	struct xplorer_cycle tx = cycle_on(XPLORER_CYCLE_TX, &byte, 1, TIMEOUT_US);
	struct rig rig;

	rig_open(&rig, "cable=off");
	assert_int_equal(run(&rig, &tx, 1), XPLORER_ERR_TIMEOUT);
	assert_int_equal(tx.done, 0);
	rig_close(&rig);
}

TEST(a_wait_ends_at_its_deadline_and_mostly_sleeps)
{
	struct xplorer_cycle wait = cycle_wait(XPLORER_PIN_ACK, XPLORER_PIN_ACK, 5000000);
	struct rig rig;

	rig_open(&rig, "state=off");
	assert_int_equal(run(&rig, &wait, 1), XPLORER_ERR_TIMEOUT);
	assert_in_range(sim_now_ns(rig.sim), 5000 * NS_PER_MS, 5001 * NS_PER_MS);
	assert_in_range(sim_get_counters(rig.sim).accesses, 100, 500);
	rig_close(&rig);
}

TEST(malformed_cycles_are_refused)
{
	static const struct xplorer_cycle bad[] = {
		{ .type = 0 },
		{ .type = 200 },
		{ .type = XPLORER_CYCLE_TX },
		{ .type = XPLORER_CYCLE_TX, .len = XPLORER_MAX_BYTES + 1 },
		{ .type = XPLORER_CYCLE_TX, .len = 1, .arg = 1 },
		{ .type = XPLORER_CYCLE_TX, .len = 1, .flags = 0x8000 },
		{ .type = XPLORER_CYCLE_TX, .len = 1, .reserved = { 0, 1 } },
		{ .type = XPLORER_CYCLE_TX, .len = 1, .timeout_us = XPLORER_MAX_TIMEOUT_US + 1 },
		{ .type = XPLORER_CYCLE_RX, .len = 1, .flags = XPLORER_CYCLE_HOLD },
		{ .type = XPLORER_CYCLE_RX_FAST, .len = 3 },
		{ .type = XPLORER_CYCLE_CHECKSUM, .len = 4, .flags = XPLORER_CYCLE_HOLD },
		{ .type = XPLORER_CYCLE_CHECKSUM, .len = 4, .flags = XPLORER_CYCLE_SUMMED },
		{ .type = XPLORER_CYCLE_PAUSE, .flags = XPLORER_CYCLE_SUMMED },
		{ .type = XPLORER_CYCLE_CHECKSUM, .len = 2 },
		{ .type = XPLORER_CYCLE_CONTROL, .arg = 0x10 },
		{ .type = XPLORER_CYCLE_WAIT, .arg = XPLORER_WAIT_FOR(1, 2) },
		{ .type = XPLORER_CYCLE_PAUSE, .arg = XPLORER_MAX_PAUSE_NS + 1 },
		{ .type = XPLORER_CYCLE_PAUSE, .buf = 1 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bad); i++)
		expect(wire_check(&bad[i]) == -EINVAL, "cycle %u passed", i);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(tx_ends_although_the_reply_raises_ack_before_it_was_seen_low),
		cmocka_unit_test(busy_is_inverted_in_the_status_register),
		cmocka_unit_test(rx_tells_old_firmware_from_new),
		cmocka_unit_test(
			tx_rx_and_rx_fast_move_bytes_on_every_firmware_at_every_port_speed),
		cmocka_unit_test(a_slow_console_or_a_stalling_pc_costs_only_time),
		cmocka_unit_test(two_equal_reads_see_through_lines_that_settle_apart),
		cmocka_unit_test(rx_faster_gets_all_but_the_first_byte),
		cmocka_unit_test(a_failed_batch_tells_how_far_it_came_and_leaves_select_low),
		cmocka_unit_test(floating_lines_are_no_acknowledge),
		cmocka_unit_test(a_wait_ends_at_its_deadline_and_mostly_sleeps),
		cmocka_unit_test(malformed_cycles_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
