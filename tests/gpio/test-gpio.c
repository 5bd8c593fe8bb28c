// SPDX-License-Identifier: GPL-2.0-or-later
/* The GPIO port on a chip whose lines never move together, in modelled time. */
#include "tests/gpio/chip.h"
#include "tests/support/turns.h"

#define SIZE 1000

/* /ACK is the last input to be read, and D7 a middle output to be set. */
#define OTHER_WIRING ",ack=26,d7=19"

/* With a microsecond for each line, a read of the inputs then takes 17 us. */
#define PI_ZERO_NS 13000

static void round_trip(struct rig *rig, enum xplorer_method method, uint32_t seed)
{
	uint8_t sent[SIZE], got[SIZE];
	struct client client;

	client_open(&client, rig, method);
	fill_random(sent, SIZE, seed);
	assert_done(rig, client_write(&client, FREE_RAM, sent, SIZE));
	sim_read_ram(rig->sim, FREE_RAM, got, SIZE);
	expect(!memcmp(got, sent, SIZE), "%s: wrong bytes were written", rig->spec);

	fill_random(sent, SIZE, ~seed);
	sim_write_ram(rig->sim, FREE_RAM, sent, SIZE);
	assert_done(rig, client_read(&client, FREE_RAM, got, SIZE));
	expect(!memcmp(got, sent, SIZE), "%s: wrong bytes were read", rig->spec);

	/* A retry would hide a byte that went wrong on the cable. */
	expect(!rig->cart->retries, "%s: %u retries", rig->spec, rig->cart->retries);
	client_vanish(&client);
}

static void round_trips_in_every_order(const char *keys, uint32_t call_ns)
{
	uint32_t seed = 1;
	struct rig rig;

	for (enum chip_order order = 0; order < CHIP_ORDERS; order++) {
		for (size_t i = 0; i < ARRAY_SIZE(every_console); i++) {
			chip = (struct chip){ .order = order, .call_ns = call_ns };
			chip_rig_open(&rig, keys, every_console[i]);
			round_trip(&rig, XPLORER_METHOD_STOCK, seed++);
			round_trip(&rig, XPLORER_METHOD_HELPER, seed++);
			chip_rig_close(&rig);
		}
	}
}

TEST(no_byte_is_wrong_at_17_us_an_access)
{
	round_trips_in_every_order("", PI_ZERO_NS);
}

TEST(no_byte_is_wrong_on_a_quick_board_with_another_wiring)
{
	round_trips_in_every_order(OTHER_WIRING, 0);
}

TEST(events_are_on_while_the_cart_is_slow_and_off_while_it_is_quick)
{
	struct rig rig;

	chip = (struct chip){ .call_ns = PI_ZERO_NS };
	chip_rig_open(&rig, "", "state=menu");
	round_trip(&rig, XPLORER_METHOD_STOCK, 1);
	assert_false(chip.watching);

	chip.wakeups = 0;
	rig_faults(&rig, "latency_ns=2000000");
	assert_done(&rig, rig_info(&rig));
	assert_true(chip.watching);
	assert_int_not_equal(chip.wakeups, 0);
	chip_rig_close(&rig);
}

TEST(a_chip_without_events_is_polled)
{
	struct rig rig;

	chip = (struct chip){ .call_ns = PI_ZERO_NS, .lacks_events = true };
	chip_rig_open(&rig, "", "state=game");
	round_trip(&rig, XPLORER_METHOD_STOCK, 1);
	chip_rig_close(&rig);
}

TEST(a_bad_spec_is_refused_with_its_cause)
{
	static const char *const bad[][2] = {
		{ "gpio", "no GPIO chip called \"\"" },
		{ "gpio:../sda", "no GPIO chip called \"../sda\"" },
		{ "gpio:gpiochip0x,ack=6", "no GPIO chip called \"gpiochip0x\"" },
		{ "gpio:0,d8=6", "no key \"d8\"" },
		{ "gpio:0,ack", "ack needs the number" },
		{ "gpio:0,ack=-1", "ack needs the number" },
		{ "gpio:0,ack=4294967302", "ack needs the number" },
		{ "gpio:0,ack=17", "d0 and ack are both on GPIO line 17" },
		{ "gpio:0,cart=cd64,adapter=ppa", "not those of a PPA" },
	};
	struct fault fault;
	struct port *port;

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		assert_int_equal(port_new(bad[i][0], &port, &fault), XPLORER_ERR_INVALID);
		assert_contains(fault.what, bad[i][1]);
	}
}

/* It prints what docs/reference/gpio.md quotes. */
TEST(the_helper_beats_the_firmware_in_both_directions)
{
	static const enum xplorer_method methods[] = { XPLORER_METHOD_STOCK,
						       XPLORER_METHOD_HELPER };
	static uint8_t bytes[KIB(64)];
	double write_s[2], read_s[2];
	struct client client;
	struct rig rig;

	chip = (struct chip){ .order = CHIP_LINE_BY_LINE, .call_ns = PI_ZERO_NS };
	fill_random(bytes, sizeof(bytes), 1);
	for (size_t i = 0; i < 2; i++) {
		chip_rig_open(&rig, "", "state=menu");
		client_open(&client, &rig, methods[i]);
		assert_done(&rig, client_write(&client, FREE_RAM, bytes, sizeof(bytes)));
		write_s[i] = sim_now_ns(rig.sim) / 1e9;
		assert_done(&rig, client_read(&client, FREE_RAM, bytes, sizeof(bytes)));
		read_s[i] = sim_now_ns(rig.sim) / 1e9 - write_s[i];
		client_vanish(&client);
		chip_rig_close(&rig);
	}

	figure("GPIO at 17 us, KB/s: stock writes %.1f and reads %.1f, the helper %.1f and %.1f",
	       64 / write_s[0], 64 / read_s[0], 64 / write_s[1], 64 / read_s[1]);
	/* The acknowledged form, which keyed writes would fall back to, gains a fifth. */
	assert_true(write_s[1] < write_s[0] / 2);
	assert_true(read_s[1] < read_s[0]);
}

static const char *last_check;

static void keep_last(struct findings *findings __always_unused, const char *check,
		      enum xplorer_verdict verdict, const char *text __always_unused,
		      const char *cure __always_unused)
{
	assert_int_not_equal(verdict, XPLORER_VERDICT_FAULT);
	last_check = check;
}

TEST(doctor_takes_under_two_seconds_at_17_us_an_access)
{
	struct rig rig;

	chip = (struct chip){ .call_ns = PI_ZERO_NS };
	chip_rig_open(&rig, "", "state=menu");
	assert_done(&rig, rig.cart->ops->diagnose(rig.cart, &(struct findings){ keep_last }));
	assert_string_equal(last_check, "quality");
	assert_in_range(sim_now_ns(rig.sim), 1, 2 * NS_PER_S);
	chip_rig_close(&rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_byte_is_wrong_at_17_us_an_access),
		cmocka_unit_test(no_byte_is_wrong_on_a_quick_board_with_another_wiring),
		cmocka_unit_test(events_are_on_while_the_cart_is_slow_and_off_while_it_is_quick),
		cmocka_unit_test(a_chip_without_events_is_polled),
		cmocka_unit_test(doctor_takes_under_two_seconds_at_17_us_an_access),
		cmocka_unit_test(a_bad_spec_is_refused_with_its_cause),
		cmocka_unit_test(the_helper_beats_the_firmware_in_both_directions),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
