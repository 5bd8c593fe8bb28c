// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes over the stock firmware's menu, and life without it. */
#include "tests/support/turns.h"

#define LOW_RAM	 0x80010000
#define HIGH_RAM 0x801a0000

static uint8_t sent[KIB(72)], seen[KIB(72)];
static struct client client;
static struct rig rig;

static void open_menu(const char *spec, enum xplorer_method method)
{
	rig_open(&rig, "%s", spec);
	rig_keep_journal(&rig);
	client_open(&client, &rig, method);
	fill_random(sent, sizeof(sent), 1);
}

static void close_menu(void)
{
	assert_null(sim_get_state(rig.sim).stopped);
	client_close(&client);
	rig_close(&rig);
}

static enum xplorer_state state_now(void)
{
	struct cart_info info;

	assert_done(&rig, rig.cart->ops->get_info(rig.cart, &info));
	return info.state;
}

static void write_and_read(uint32_t address, uint32_t len)
{
	assert_done(&rig, client_write(&client, address, sent, len));
	assert_memory_equal(sim_ram(rig.sim) + address % SIM_RAM_SIZE, sent, len);
	assert_done(&rig, client_read(&client, address, seen, len));
	assert_memory_equal(seen, sent, len);
}

TEST(a_write_over_any_menu_arrives_by_every_method_and_a_reboot_brings_the_menu_back)
{
	static const struct {
		const char *firmware;
		uint32_t address, len;
	} cases[] = {
		{ "fw=4.52", LOW_RAM, sizeof(sent) },
		{ "fw=4.52,banner=off", 0xa0250000, 2 },
		{ "fw=2.005", HIGH_RAM - KIB(68), sizeof(sent) },
		{ "fw=1.091", 0x80160000, 4 },
		{ "fw=1.091,menu_at=0x80144000", 0x80144000, 4 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		for (int method = XPLORER_METHOD_AUTO; method <= XPLORER_METHOD_HELPER; method++) {
			open_menu(cases[i].firmware, method);
			write_and_read(cases[i].address, cases[i].len);
			assert_int_equal(state_now(), XPLORER_STATE_PARKED);

			assert_done(&rig, client_ask(&client,
						     (struct message){ .type = MESSAGE_REBOOT }));
			sim_idle(rig.sim, 6 * NS_PER_MS * 1000);
			assert_int_equal(state_now(), XPLORER_STATE_MENU);
			assert_true(sim_get_state(rig.sim).alive);
			close_menu();
		}
	}
}

TEST(a_write_beside_the_menu_keeps_it_and_so_does_a_read_of_it)
{
	open_menu("fw=4.52", XPLORER_METHOD_AUTO);
	write_and_read(0x80080000, sizeof(sent));
	assert_done(&rig, client_read(&client, LOW_RAM, seen, sizeof(seen)));
	assert_int_equal(state_now(), XPLORER_STATE_MENU);
	close_menu();

	open_menu("fw=2.005", XPLORER_METHOD_AUTO);
	write_and_read(LOW_RAM, sizeof(sent));
	assert_int_equal(state_now(), XPLORER_STATE_MENU);
	close_menu();
}

TEST(code_over_the_menu_is_called_and_returns)
{
	/* lui t0, 8008h; jr ra; sw t0, 0(t0) */
	static const uint32_t code[] = { 0x3c088008, 0x03e00008, 0xad080000 };

	open_menu("fw=4.52", XPLORER_METHOD_AUTO);
	assert_done(&rig, client_write(&client, LOW_RAM, code, sizeof(code)));
	assert_done(&rig, rig.cart->ops->call(rig.cart, LOW_RAM));
	assert_int_equal(state_now(), XPLORER_STATE_PARKED);
	assert_int_equal(sim_read_word(rig.sim, 0x80080000), 0x80080000);
	close_menu();
}

static int read_some(struct rig *unused __always_unused)
{
	return rig_read(&rig, LOW_RAM, seen, KIB(4), 0);
}

TEST(a_new_daemon_finds_the_parked_console_and_reaches_cards_and_runs_a_program)
{
	static const uint32_t loop[] = { 0x1000ffff, 0 };
	const struct message card = { MESSAGE_CARD_READ, .word = { 1, 0, 1 } };

	open_menu("fw=4.52,slot1=sony", XPLORER_METHOD_AUTO);
	write_and_read(LOW_RAM, KIB(4));
	client_vanish(&client);
	assert_true(rig_kill_during(&rig, 5000, read_some));
	sim_idle(rig.sim, 3 * NS_PER_MS * 1000);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);

	assert_int_equal(state_now(), XPLORER_STATE_PARKED);
	assert_done(&rig, client_ask(&client, card));
	assert_memory_equal(client_reply(&client), "MC", 2);
	assert_done(&rig, client_run(&client, LOW_RAM, loop, sizeof(loop), 0, LOW_RAM));
	sim_idle(rig.sim, 10 * NS_PER_MS);
	assert_in_range(sim_get_registers(rig.sim).pc, LOW_RAM, LOW_RAM + 4);
	close_menu();
}

TEST(a_write_over_both_the_menu_and_the_stub_is_refused_before_it_does_harm)
{
	open_menu("fw=4.52", XPLORER_METHOD_STOCK);
	assert_int_equal(client_write(&client, 0x8000e800, sent, KIB(8)), XPLORER_ERR_RANGE);
	assert_int_equal(state_now(), XPLORER_STATE_MENU);
	write_and_read(LOW_RAM, 4);
	assert_int_equal(client_write(&client, 0x8000e800, sent, 4), XPLORER_ERR_RANGE);
	assert_int_equal(state_now(), XPLORER_STATE_PARKED);
	close_menu();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			a_write_over_any_menu_arrives_by_every_method_and_a_reboot_brings_the_menu_back),
		cmocka_unit_test(a_write_beside_the_menu_keeps_it_and_so_does_a_read_of_it),
		cmocka_unit_test(code_over_the_menu_is_called_and_returns),
		cmocka_unit_test(
			a_new_daemon_finds_the_parked_console_and_reaches_cards_and_runs_a_program),
		cmocka_unit_test(
			a_write_over_both_the_menu_and_the_stub_is_refused_before_it_does_harm),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
