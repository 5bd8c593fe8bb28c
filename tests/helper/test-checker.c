// SPDX-License-Identifier: GPL-2.0-or-later
/* The console's hash in place of the second look: what it catches, and what `auto` gains by it. */
#include "tests/support/baseline.h"
#include "tests/support/scene.h"

#include "console/checker/protocol.h"
#include "daemon/cart/helper/helper.h"
#include "daemon/port/backend.h"

/* On this port the firmware's cycles read faster than the helper does. */
#define FAST_PORT "access_ns=100"

static uint8_t data[KIB(256)], copy[KIB(256)];

static const struct helper_transport *real_transport;
static struct helper_transport transport;

/* The next chunk that begins at this address is damaged in a way that keeps its sum. */
static uint32_t bad_read_at, bad_write_at;
static uint64_t bytes_read;

static void damage(uint8_t *bytes)
{
	const uint8_t first = bytes[0];

	assert_int_not_equal(first, bytes[1]);
	bytes[0] = bytes[1];
	bytes[1] = first;
}

static int troubled_read(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
			 uint32_t flags)
{
	const int err = real_transport->read(cart, address, buf, len, flags);

	bytes_read += *len;
	if (address == bad_read_at) {
		damage(buf);
		bad_read_at = 0;
	}
	return err;
}

static int troubled_write(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	uint8_t bytes[KIB(4)];

	*len = MIN(*len, sizeof(bytes));
	memcpy(bytes, buf, *len);
	if (address == bad_write_at) {
		damage(bytes);
		bad_write_at = 0;
	}
	return real_transport->write(cart, address, bytes, len);
}

/* A frozen console, with @len random bytes in its free RAM. */
static void begin_plainly(struct scene *s, const char *keys, uint32_t len)
{
	scene_open(s, "%s", keys);
	s->client.method = XPLORER_METHOD_AUTO;
	fill_random(data, len, 1);
	scene_plant(s, FREE_RAM, data, len);
	assert_done(&s->rig, client_ask(&s->client, (struct message){ .type = MESSAGE_FREEZE }));
}

/* The same, on a port without bursts, so that the sender leaves all reads to the firmware. */
static void begin(struct scene *s, const char *keys, uint32_t len)
{
	begin_plainly(s, keys, len);
	s->rig.port->lacking_cycles = 1U << XPLORER_CYCLE_BURST_RX;

	real_transport = s->rig.cart->helper->transport;
	transport = *real_transport;
	transport.read = troubled_read;
	transport.write = troubled_write;
	s->rig.cart->helper->transport = &transport;
	bytes_read = 0;
}

static void end(struct scene *s)
{
	assert_int_equal(bad_read_at, 0);
	assert_int_equal(bad_write_at, 0);
	scene_check(s);
	scene_close(s);
}

TEST(a_confirmed_read_crosses_the_cable_once_at_any_address_and_length)
{
	struct scene s;

	for (uint32_t offset = 0; offset < 4; offset++) {
		begin(&s, "state=game," FAST_PORT, KIB(48));
		scene_read(&s, &s.client, FREE_RAM + offset, 40001);
		assert_in_range(bytes_read, 40001, 40001 + KIB(1));
		end(&s);
	}
}

TEST(damage_that_keeps_the_sum_costs_a_second_look_at_its_own_part_alone)
{
	struct scene s;

	begin(&s, "state=game," FAST_PORT, KIB(32));
	bad_read_at = FREE_RAM + KIB(12);
	scene_read(&s, &s.client, FREE_RAM, KIB(32));
	assert_in_range(bytes_read, KIB(34), KIB(38));
	end(&s);
}

TEST(borrowed_ram_comes_back_whole_after_such_damage_in_either_direction)
{
	uint32_t *const troubles[] = { &bad_read_at, &bad_write_at };
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(troubles); i++) {
		begin(&s, "state=game", KIB(16));
		*troubles[i] = CHECKER_BASE + CHECKER_SIZE;
		scene_write(&s, &s.client, FREE_RAM + KIB(64), data, KIB(16));
		end(&s);
	}
}

TEST(a_read_over_the_checker_s_own_ram_gives_the_true_bytes)
{
	struct scene s;

	begin(&s, "state=game," FAST_PORT, 4);
	scene_read(&s, &s.client, HELPER_AREA - KIB(8), KIB(16));
	end(&s);
}

TEST(a_write_by_another_client_under_a_read_is_seen_whole_or_not_at_all)
{
	const uint8_t word[] = { 1, 2, 3, 4 };
	struct client other;
	struct scene s;

	begin(&s, "state=game," FAST_PORT, KIB(32));
	client_join(&other, &s.client, XPLORER_METHOD_AUTO);
	client_begin(&s.client, MESSAGE_READ, FREE_RAM, copy, KIB(32));
	while (bytes_read < KIB(8))
		assert_int_equal(client_turn(&s.client), CART_AGAIN);

	scene_write(&s, &other, FREE_RAM + 100, word, sizeof(word));
	scene_read(&s, &other, FREE_RAM + KIB(20), KIB(9));
	assert_done(&s.rig, client_finish(&s.client));
	assert_memory_equal(copy, s.model + FREE_RAM % SIM_RAM_SIZE, KIB(32));
	client_close(&other);
	end(&s);
}

TEST(after_a_reset_the_checker_is_not_called)
{
	uint64_t calls;
	struct scene s;

	begin(&s, "state=menu," FAST_PORT, KIB(32));
	client_begin(&s.client, MESSAGE_READ, FREE_RAM, copy, KIB(64));
	while (bytes_read < KIB(40))
		assert_int_equal(client_turn(&s.client), CART_AGAIN);

	sim_reset(s.rig.sim);
	sim_idle(s.rig.sim, 8 * NS_PER_S);
	calls = sim_get_counters(s.rig.sim).calls;
	assert_int_equal(client_finish(&s.client), XPLORER_ERR_TIMEOUT);
	assert_contains(s.rig.cart->fault.what, "was reset");
	assert_int_equal(sim_get_counters(s.rig.sim).calls, calls);
	scene_close(&s);
}

TEST(a_read_goes_over_to_the_helper_where_ram_is_empty_and_back_where_it_is_not)
{
	struct scene s;

	begin(&s, "state=menu," FAST_PORT, KIB(256));
	memset(data, 0, KIB(128));
	scene_plant(&s, FREE_RAM, data, KIB(128));
	scene_read(&s, &s.client, FREE_RAM, KIB(256));

	/* Either change comes after some 25 KB. */
	assert_in_range(bytes_read, KIB(100), KIB(150));
	end(&s);
}

/* The speed of `auto` on random bytes, in percent of a stock cycle's. */
static unsigned int percent_of_stock(const char *state, uint32_t access_ns, enum stock_cycle cycle,
				     uint32_t len)
{
	struct scene s;
	char keys[64];
	uint64_t ns;

	snprintf(keys, sizeof(keys), "%s,access_ns=%u", state, access_ns);
	begin_plainly(&s, keys, len);
	ns = sim_now_ns(s.rig.sim);
	if (cycle == STOCK_TX)
		scene_write(&s, &s.client, FREE_RAM, data, len);
	else
		scene_read(&s, &s.client, FREE_RAM, len);
	ns = sim_now_ns(s.rig.sim) - ns;
	scene_close(&s);
	return 100 * baseline_ns(state, access_ns, cycle, len) / ns;
}

/* docs/reference/performance.md tells what bounds the one that misses 95. */
TEST(auto_keeps_up_with_the_best_stock_cycle)
{
	static const uint32_t ports_ns[] = { 100, 200, 400, 520, 700, 1000, 2200, 5000 };

	for (size_t i = 0; i < ARRAY_SIZE(ports_ns); i++) {
		const uint32_t ns = ports_ns[i], tx_floor = ns == 100 ? 88 : 95;

		assert_in_range(percent_of_stock("state=game", ns, STOCK_TX, KIB(32)), tx_floor,
				500);
		assert_in_range(percent_of_stock("state=game", ns, STOCK_RX_FAST, KIB(32)), 95,
				300);
		assert_in_range(percent_of_stock("state=menu", ns, STOCK_RX_FASTER, KIB(32)), 95,
				200);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_confirmed_read_crosses_the_cable_once_at_any_address_and_length),
		cmocka_unit_test(
			damage_that_keeps_the_sum_costs_a_second_look_at_its_own_part_alone),
		cmocka_unit_test(
			borrowed_ram_comes_back_whole_after_such_damage_in_either_direction),
		cmocka_unit_test(a_read_over_the_checker_s_own_ram_gives_the_true_bytes),
		cmocka_unit_test(
			a_write_by_another_client_under_a_read_is_seen_whole_or_not_at_all),
		cmocka_unit_test(after_a_reset_the_checker_is_not_called),
		cmocka_unit_test(
			a_read_goes_over_to_the_helper_where_ram_is_empty_and_back_where_it_is_not),
		cmocka_unit_test(auto_keeps_up_with_the_best_stock_cycle),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
