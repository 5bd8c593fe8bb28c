// SPDX-License-Identifier: GPL-2.0-or-later
/* What the real GDB does not send: damaged, cut and malformed packets. */
#include "tests/support/test.h"

#include "tools/gdb/protocol.h"

static struct gdb_reader reader;

static enum gdb_input feed(const char *bytes)
{
	enum gdb_input input = GDB_NOTHING;

	while (*bytes)
		input = gdb_read_byte(&reader, *bytes++);
	return input;
}

static struct gdb_request parse(const char *text)
{
	static char frame[GDB_FRAME_MAX];

	gdb_frame(frame, text);
	assert_int_equal(feed(frame), GDB_PACKET);
	return gdb_parse(&reader);
}

TEST(a_damaged_or_cut_packet_is_dropped_and_the_next_is_read)
{
	assert_int_equal(feed("$g#68"), GDB_DAMAGED);
	assert_int_equal(feed("$g#6x"), GDB_DAMAGED);
	assert_int_equal(feed("$m8001$g#67"), GDB_PACKET);
	assert_int_equal(gdb_parse(&reader).verb, GDB_GET_REGISTERS);
	assert_int_equal(feed("+\3"), GDB_INTERRUPT);
	assert_int_equal(feed("-"), GDB_REPEAT);
}

TEST(a_packet_over_the_limit_is_dropped)
{
	feed("$");
	for (int i = 0; i < GDB_PACKET_MAX + 256; i++)
		feed("a");
	assert_int_equal(feed("#00"), GDB_DAMAGED);
}

TEST(binary_data_loses_its_escapes_and_an_address_its_sign)
{
	const struct gdb_request request = parse("Xffffffff80010000,4:}]}\3\3:");

	assert_int_equal(request.verb, GDB_WRITE);
	assert_int_equal(request.number[0], 0x80010000);
	assert_memory_equal(request.data, "}#\3:", 4);
}

TEST(a_malformed_request_is_not_carried_out)
{
	static const char *const texts[] = { "m",	  "m1,",      "m100000000,4", "m1,2,3",
					     "M1,2:aa",	  "M1,1:aab", "M1,1:zz",      "X1,1:",
					     "Z0,800100", "P25",      "C05:1",	      "gg" };

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		expect(parse(texts[i]).verb == GDB_MALFORMED, "%s", texts[i]);
	assert_int_equal(parse("vCont?").verb, GDB_UNKNOWN);
	assert_int_equal(parse("").verb, GDB_UNKNOWN);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_damaged_or_cut_packet_is_dropped_and_the_next_is_read),
		cmocka_unit_test(a_packet_over_the_limit_is_dropped),
		cmocka_unit_test(binary_data_loses_its_escapes_and_an_address_its_sign),
		cmocka_unit_test(a_malformed_request_is_not_carried_out),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
