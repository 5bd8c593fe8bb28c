// SPDX-License-Identifier: GPL-2.0-or-later
/* What the uAPI promises of cycles, and the daemon's own batches never ask for. */
#include "tests/support/rig.h"

#include "wire/wire.h"

#define TIMEOUT_US 100000

/* A port whose status lines never move, and whose every sleep ends with @sleep_error. */
static struct {
	uint8_t nibble;
	int sleep_error;
	uint64_t now_ns;
	bool reversed;
	unsigned int clashes; /* how often both ends drove the data lines */
} bench;

static void note_clash(const struct wire *w)
{
	bench.clashes += !bench.reversed && !(w->lines & XPLORER_LINE_AUTOFD);
}

static void write_register(struct wire *w, u8 value __always_unused)
{
	note_clash(w);
}

static void reverse_data(struct wire *w, bool reverse)
{
	bench.reversed = reverse;
	note_clash(w);
}

static u8 read_data(struct wire *w)
{
	return bench.reversed && !(w->lines & XPLORER_LINE_AUTOFD) ? 0x5a : 0xff;
}

static u8 read_status(struct wire *w __always_unused)
{
	return wire_status(bench.nibble);
}

static u64 now_ns(struct wire *w __always_unused)
{
	return bench.now_ns += 1000;
}

static int sleep_ns(struct wire *w __always_unused, u32 ns)
{
	bench.now_ns += ns;
	return bench.sleep_error;
}

static int yield(struct wire *w __always_unused)
{
	return 0;
}

static const struct wire_pins pins = {
	.write_data = write_register,
	.write_control = write_register,
	.read_status = read_status,
	.now_ns = now_ns,
	.sleep = sleep_ns,
	.yield = yield,
	.reverse_data = reverse_data,
	.read_data = read_data,
};

/* Returns the control lines that the cycle leaves. */
static u8 run_on_bench(struct xplorer_cycle cycle, u8 *buf, int expected)
{
	struct wire w = { .pins = &pins };

	wire_idle(&w);
	assert_int_equal(wire_check(&cycle), 0);
	assert_int_equal(wire_run(&w, &cycle, &buf, 1), expected);
	return w.lines;
}

TEST(a_stream_goes_out_in_whole_groups_only)
{
	struct xplorer_cycle cycle = { .type = XPLORER_CYCLE_STREAM_TX };

	for (cycle.len = 1; cycle.len <= 2 * XPLORER_GROUP_BYTES; cycle.len++)
		assert_int_equal(wire_check(&cycle), cycle.len % XPLORER_GROUP_BYTES ? -EINVAL : 0);
}

TEST(a_held_byte_stays_on_offer_after_a_time_out_and_after_no_other_error)
{
	u8 byte = 0x57;
	struct xplorer_cycle tx = cycle_on(XPLORER_CYCLE_TX, &byte, 1, TIMEOUT_US);

	memset(&bench, 0, sizeof(bench));
	assert_int_equal(run_on_bench(tx, &byte, -ETIMEDOUT), WIRE_LINES_IDLE);

	tx.flags = XPLORER_CYCLE_HOLD;
	assert_int_equal(run_on_bench(tx, &byte, -ETIMEDOUT), WIRE_LINES_IDLE | XPLORER_LINE_SEL);

	bench.sleep_error = -EINTR;
	assert_int_equal(run_on_bench(tx, &byte, -EINTR), WIRE_LINES_IDLE);
}

TEST(port_and_adapter_never_drive_the_data_lines_together)
{
	u8 bytes[] = { 1, 2 };

	memset(&bench, 0, sizeof(bench));
	bench.nibble = XPLORER_PIN_BUSY;
	run_on_bench(cycle_on(XPLORER_CYCLE_EXCHANGE, bytes, 2, TIMEOUT_US), bytes, 0);

	assert_memory_equal(bytes, "\x5a\x5a", 2);
	assert_int_equal(bench.clashes, 0);
	assert_false(bench.reversed);
}

/* A cart that sends one byte, and sees each change of /SEL only after SLOW_NS. */
#define SLOW_NS 50000

static struct {
	uint8_t parts[4];
	unsigned int edges_made, edges_seen;
	uint64_t edge_ns;
} slow;

static void slow_notice_edge(void)
{
	if (bench.now_ns - slow.edge_ns >= SLOW_NS)
		slow.edges_seen = slow.edges_made;
}

static void slow_write_control(struct wire *w __always_unused, u8 value __always_unused)
{
	slow.edges_made++;
	slow.edge_ns = bench.now_ns;
}

/* The last edge gets no answer. */
static u8 slow_read_status(struct wire *w __always_unused)
{
	slow_notice_edge();
	return wire_status(slow.parts[MIN(slow.edges_seen, ARRAY_SIZE(slow.parts) - 1)]);
}

TEST(rx_ends_only_when_a_slow_cart_has_seen_the_last_edge)
{
	struct wire_pins slow_pins = pins;

	slow_pins.write_control = slow_write_control;
	slow_pins.read_status = slow_read_status;

	for (u8 version = 0; version <= XPLORER_PIN_SLCT; version++) {
		u8 byte, *buf = &byte;
		struct xplorer_cycle rx = cycle_on(XPLORER_CYCLE_RX, buf, 1, TIMEOUT_US);
		struct wire w = { .pins = &slow_pins, .lines = WIRE_LINES_IDLE };

		memset(&bench, 0, sizeof(bench));
		slow = (typeof(slow)){ .parts = { 0xd, 0x2, 0xb, version } };
		assert_int_equal(wire_run(&w, &rx, &buf, 1), 0);
		assert_int_equal(byte, 0x53);

		slow_notice_edge();
		assert_int_equal(slow.edges_seen, 4);
	}
}

TEST(each_checksum_of_a_batch_covers_the_bytes_since_the_last)
{
	uint8_t header[] = { 0x57, 0x53, 0x80, 0x08, 0, 0, 0, 0, 0, 2 };
	uint8_t data[2][2] = { { 0xf0, 0x20 }, { 3, 4 } }, verdicts[2][4];
	struct xplorer_cycle cycles[6], *next = cycles;
	struct rig rig;

	for (int i = 0; i < 2; i++, next += 3) {
		next[0] = cycle_on(XPLORER_CYCLE_TX, header, sizeof(header), TIMEOUT_US);
		next[1] = cycle_on(XPLORER_CYCLE_TX, data[i], 2, TIMEOUT_US);
		next[1].flags = XPLORER_CYCLE_SUMMED;
		next[2] = cycle_on(XPLORER_CYCLE_CHECKSUM, verdicts[i], 4, TIMEOUT_US);
	}

	rig_open(&rig, "state=menu");
	assert_done(&rig, port_run(rig.port, cycles, ARRAY_SIZE(cycles), &rig.cart->fault));
	assert_int_equal(cycles[2].result, 0x110);
	assert_int_equal(cycles[5].result, 7);
	assert_memory_equal(verdicts, "\x01\x10OK\x00\x07OK", sizeof(verdicts));
	rig_close(&rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_stream_goes_out_in_whole_groups_only),
		cmocka_unit_test(
			a_held_byte_stays_on_offer_after_a_time_out_and_after_no_other_error),
		cmocka_unit_test(port_and_adapter_never_drive_the_data_lines_together),
		cmocka_unit_test(rx_ends_only_when_a_slow_cart_has_seen_the_last_edge),
		cmocka_unit_test(each_checksum_of_a_batch_covers_the_bytes_since_the_last),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
