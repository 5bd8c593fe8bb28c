// SPDX-License-Identifier: GPL-2.0-or-later
/* The monitor on a noisy cable. The daemon polls in modelled time, so each seed is one run. */
#include "tests/support/turns.h"

#include "daemon/cart/xplorer/firmware/stock/stock.h"
#include "daemon/debug/inside.h"

#define DATA   (FREE_RAM + 0x1000)
#define ROUNDS 10

/* As the simulator counts bytes: one inside a checked header, and the last of a state query. */
#define IN_HEADER   19
#define IN_RECOVERY 10

static const uint32_t loop[] = { 0x1000ffff, 0 };

static struct rig rig;
static struct client client;

#define ask(type, ...) client_ask(&client, (struct message){ type, .word = { __VA_ARGS__ } })

static void start(const char *console, unsigned int seed, uint32_t flags)
{
	rig_open(&rig, "%s,seed=%u", console, seed);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	assert_done(&rig, ask(MESSAGE_RUN_BEGIN, flags));
	assert_done(&rig, client_ask(&client, (struct message){ MESSAGE_RUN_LOAD,
								{ [RUN_LOAD_ADDRESS] = FREE_RAM },
								loop,
								sizeof(loop) }));
	assert_done(&rig, ask(MESSAGE_RUN_START, FREE_RAM, 0, 0x801fff00));
	assert_done(&rig, debug_poll(client.session->worker));

	/* Headers are checked only after a first error. */
	rig.cart->retries++;
}

static void end(void)
{
	client_close(&client);
	rig_close(&rig);
}

static void move_and_poll(uint32_t seed)
{
	uint8_t sent[200], back[sizeof(sent)];

	fill_random(sent, sizeof(sent), seed);
	assert_done(&rig, client_write(&client, DATA, sent, sizeof(sent)));
	assert_memory_equal(sim_ram(rig.sim) + DATA % MIB(2), sent, sizeof(sent));
	assert_done(&rig, client_read(&client, DATA, back, sizeof(back)));
	assert_memory_equal(back, sent, sizeof(sent));
	assert_done(&rig, debug_poll(client.session->worker));
}

TEST(no_transfer_and_no_poll_fails)
{
	static const char *const consoles[] = { "state=menu", "state=game" };
	static const uint32_t flags[] = { XPLORER_RUN_MONITOR, XPLORER_RUN_STOPPED };

	for (unsigned int seed = 0; seed < 4; seed++) {
		start(consoles[seed / 2], seed, flags[seed % 2]);
		rig_faults(&rig, "noise=0.003");
		for (unsigned int round = 0; round < ROUNDS; round++)
			move_and_poll(round);
		assert_true(rig.cart->retries > ROUNDS);
		end();
	}
}

static void fail_a_read_by_its_header(void)
{
	struct link *link = to_link(rig.cart);
	uint8_t word[4];
	struct exchange read = { command_find(OP_READ, DIALECT_MONITOR, IN_GAME), .in = word };

	link_set_range(&read, DATA, sizeof(word));
	sim_damage_byte(rig.sim, IN_HEADER, 1);
	assert_int_equal(link_exchange(link, &read), XPLORER_ERR_TIMEOUT);
}

static int retry(void)
{
	return link_retry(to_link(rig.cart), XPLORER_ERR_TIMEOUT, 1);
}

TEST(a_second_error_during_the_recovery_is_survived)
{
	uint64_t damaged;

	start("state=menu", 0, XPLORER_RUN_STOPPED);
	for (uint64_t nth = 1; nth <= IN_RECOVERY; nth++) {
		for (uint8_t flip = 1; flip <= 4; flip <<= 1) {
			damaged = sim_get_counters(rig.sim).damaged_bytes;
			fail_a_read_by_its_header();
			sim_damage_byte(rig.sim, nth, flip);
			expect(retry() == CART_AGAIN, "byte %u, flip %u: %s", (unsigned int)nth,
			       flip, rig.cart->fault.what);
			assert_int_equal(sim_get_counters(rig.sim).damaged_bytes, damaged + 2);
		}
	}
	end();
}

TEST(begun_work_does_not_go_on_after_a_reset)
{
	start("state=menu", 0, XPLORER_RUN_STOPPED);
	fail_a_read_by_its_header();
	rig_faults(&rig, "reset_us=0");
	port_idle(rig.port, 20 * NS_PER_S);
	assert_int_equal(retry(), XPLORER_ERR_TIMEOUT);
	assert_done(&rig, rig_info(&rig));
	end();
}

TEST(a_monitor_that_is_slow_to_listen_gets_the_whole_time_out)
{
	uint8_t word[4];
	uint64_t start_ns;

	start("state=menu", 0, XPLORER_RUN_STOPPED);
	rig_faults(&rig, "sel=cut");
	start_ns = port_now_ns(rig.port);
	assert_int_equal(rig_read(&rig, DATA, word, sizeof(word), 0), XPLORER_ERR_NO_CONSOLE);
	assert_true(port_now_ns(rig.port) - start_ns >= rig.cart->timeout_ms * NS_PER_MS);
	rig_faults(&rig, "sel=ok");
	end();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_transfer_and_no_poll_fails),
		cmocka_unit_test(a_second_error_during_the_recovery_is_survived),
		cmocka_unit_test(begun_work_does_not_go_on_after_a_reset),
		cmocka_unit_test(a_monitor_that_is_slow_to_listen_gets_the_whole_time_out),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
