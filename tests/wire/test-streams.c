// SPDX-License-Identifier: GPL-2.0-or-later
/* The keyed and the burst cycle as the uAPI describes them, on a port with no console behind it. */
#include "tests/support/rig.h"

#include "wire/wire.h"

static struct {
	uint32_t access_ns;
	uint64_t now_ns;
	uint8_t written[1024];
	uint32_t writes, reads;

	bool masked;
	uint64_t masked_at_ns, longest_masked_ns;
	uint32_t masked_reads;
} port;

static void write_data(struct wire *w __always_unused, u8 value)
{
	port.now_ns += port.access_ns;
	assert_in_range(port.writes, 0, sizeof(port.written) - 1);
	port.written[port.writes++] = value;
}

/* It counts down, so /ACK is high in the first eight reads and low in the next. */
static u8 read_status(struct wire *w __always_unused)
{
	port.now_ns += port.access_ns;
	port.masked_reads += port.masked;
	return wire_status(~port.reads++ & 0xf);
}

static u64 now_ns(struct wire *w __always_unused)
{
	return port.now_ns;
}

static int sleep_ns(struct wire *w __always_unused, u32 ns)
{
	port.now_ns += ns;
	return 0;
}

static int yield(struct wire *w __always_unused)
{
	assert_false(port.masked);
	return 0;
}

static void mask_interrupts(struct wire *w __always_unused, bool masked)
{
	assert_int_not_equal(port.masked, masked);
	port.masked = masked;
	if (masked)
		port.masked_at_ns = port.now_ns;
	port.longest_masked_ns = MAX(port.longest_masked_ns, port.now_ns - port.masked_at_ns);
}

static void run(enum xplorer_cycle_type type, u8 *buf, u32 len, u32 arg, uint32_t access_ns)
{
	static const struct wire_pins pins = { .write_data = write_data,
					       .read_status = read_status,
					       .now_ns = now_ns,
					       .sleep = sleep_ns,
					       .yield = yield,
					       .mask_interrupts = mask_interrupts };
	struct xplorer_cycle cycle = cycle_on(type, buf, len, 1000);
	struct wire w = { .pins = &pins };

	memset(&port, 0, sizeof(port));
	port.access_ns = access_ns;
	cycle.arg = arg;
	assert_int_equal(wire_check(&cycle), 0);
	assert_int_equal(wire_run(&w, &cycle, &buf, 1), 0);
	assert_int_equal(cycle.done, len);
	assert_int_equal(port.written[port.writes - 1], 0);
	assert_false(port.masked);
}

TEST(every_keyed_symbol_changes_the_lines_even_if_a_block_has_254_values)
{
	uint8_t bytes[2 * XPLORER_KEYED_BYTES + 10] = { 0 }, key = 0, change;
	uint32_t symbol = 1;

	/* The first block leaves FFh as its only key, and the second 01h. */
	for (int i = 0; i < XPLORER_KEYED_BYTES; i++) {
		bytes[i] = i + 1;
		bytes[XPLORER_KEYED_BYTES + i] = i + 2;
	}
	run(XPLORER_CYCLE_KEYED_TX, bytes, sizeof(bytes), 0, 1000);

	assert_int_equal(port.written[0], 0);
	for (size_t i = 0; i < sizeof(bytes); i++, symbol++) {
		if (i % XPLORER_KEYED_BYTES == 0) {
			key = port.written[symbol] ^ port.written[symbol - 1];
			assert_int_not_equal(key, 0);
			symbol++;
		}
		change = port.written[symbol] ^ port.written[symbol - 1];
		assert_int_not_equal(change, 0);
		assert_int_equal(change ^ key, bytes[i]);
	}
	assert_int_equal(port.writes, symbol + 1);
}

TEST(a_burst_has_one_edge_and_its_low_nibble_first)
{
	static const uint8_t expected[] = { 0xef, 0xcd, 0xab, 0x89, 0x67 };
	static const uint8_t edges[] = { 0x80, 0x00, 0x80, 0x00 };
	uint8_t bytes[sizeof(expected)];

	run(XPLORER_CYCLE_BURST_RX, bytes, sizeof(bytes), XPLORER_BURST(4, 0), 1000);
	assert_memory_equal(bytes, expected, sizeof(bytes));
	assert_int_equal(port.writes, sizeof(edges));
	assert_memory_equal(port.written, edges, sizeof(edges));
	assert_int_equal(port.masked_reads, 2 * sizeof(bytes));
}

TEST(interrupts_are_off_for_10_us_at_most_whatever_the_port_and_the_pause)
{
	static const uint32_t pauses_ns[] = { 0, 100, 875, 3000, 9999, 0xffff };
	uint8_t bytes[8];

	for (uint32_t access_ns = 100; access_ns <= 10000; access_ns += 100) {
		for (size_t i = 0; i < ARRAY_SIZE(pauses_ns); i++) {
			run(XPLORER_CYCLE_BURST_RX, bytes, sizeof(bytes),
			    XPLORER_BURST(XPLORER_MAX_BURST_BYTES, pauses_ns[i]), access_ns);
			assert_in_range(port.longest_masked_ns, access_ns, 10000);
		}
	}
}

TEST(an_odd_keyed_length_and_a_burst_of_no_or_too_many_bytes_are_refused)
{
	struct xplorer_cycle keyed = { .type = XPLORER_CYCLE_KEYED_TX, .len = 3 };
	struct xplorer_cycle burst = { .type = XPLORER_CYCLE_BURST_RX, .len = 8 };

	assert_int_equal(wire_check(&keyed), -EINVAL);
	burst.arg = XPLORER_BURST(0, 100);
	assert_int_equal(wire_check(&burst), -EINVAL);
	burst.arg = XPLORER_BURST(XPLORER_MAX_BURST_BYTES + 1, 0);
	assert_int_equal(wire_check(&burst), -EINVAL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			every_keyed_symbol_changes_the_lines_even_if_a_block_has_254_values),
		cmocka_unit_test(a_burst_has_one_edge_and_its_low_nibble_first),
		cmocka_unit_test(
			interrupts_are_off_for_10_us_at_most_whatever_the_port_and_the_pause),
		cmocka_unit_test(
			an_odd_keyed_length_and_a_burst_of_no_or_too_many_bytes_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
