// SPDX-License-Identifier: GPL-2.0-or-later
/* What Caetla's real code has shown. tests/real/caetla.bats runs that code itself. */
#include "tests/support/scene.h"

#define GPU_STATUS 0x1f801814
#define MENU_RAM   0x801f0000

static struct rig rig;
static struct client client;
static uint8_t sent[KIB(12)], got[KIB(12)];

static void begin(const char *spec)
{
	rig_open(&rig, "%s", spec);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
}

static void end(void)
{
	client_close(&client);
	expect(!sim_get_state(rig.sim).stopped, "%s: %s", rig.spec, sim_get_state(rig.sim).stopped);
	rig_close(&rig);
}

static void assert_firmware(const char *name, enum xplorer_state where)
{
	struct cart_info info;

	assert_done(&rig, rig.cart->ops->get_info(rig.cart, &info));
	assert_string_equal(info.firmware, name);
	assert_int_equal(info.state, where);
}

/* As a client that watches the console asks. */
static enum xplorer_state quick_state(void)
{
	enum xplorer_state now;

	rig.cart->timeout_ms = CART_SHORT_TIMEOUT_MS;
	rig.cart->ops->get_state(rig.cart, &now);
	rig.cart->timeout_ms = CART_TIMEOUT_MS;
	return now;
}

TEST(caetla_ignores_the_state_query_and_is_found_within_the_short_timeout)
{
	begin("fw=caetla");
	assert_int_equal(quick_state(), XPLORER_STATE_MENU);
	assert_firmware("Caetla", XPLORER_STATE_MENU);
	end();

	begin("fw=caetla,state=game");
	assert_int_equal(quick_state(), XPLORER_STATE_GAME);
	assert_true(rig_game_runs(&rig));
	end();
}

TEST(a_caetla_that_boots_reaches_its_menu_whenever_it_is_asked)
{
	for (uint64_t ms = 0; ms < 1100; ms += 13) {
		begin("fw=caetla,state=boot");
		sim_idle(rig.sim, ms * NS_PER_MS);
		assert_firmware("Caetla", XPLORER_STATE_MENU);
		assert_int_equal(sim_get_state(rig.sim).phase, SIM_PHASE_MENU);
		assert_int_equal(sim_get_counters(rig.sim).calls, 0);
		end();
	}
}

TEST(a_short_timeout_never_leaves_caetla_in_its_boot_handler)
{
	for (uint64_t ms = 600; ms < 1000; ms += 7) {
		begin("fw=caetla,state=boot");
		sim_idle(rig.sim, ms * NS_PER_MS);
		quick_state();
		sim_idle(rig.sim, NS_PER_S);
		assert_int_equal(sim_get_state(rig.sim).phase, SIM_PHASE_MENU);
		end();
	}
}

TEST(caetla_is_found_within_the_short_timeout_after_a_program_and_a_reset)
{
	const uint32_t branch_to_self[] = { 0x1000ffff, 0 };

	begin("fw=caetla");
	assert_done(&rig, client_run(&client, FREE_RAM, branch_to_self, 8, 0, FREE_RAM));
	assert_int_equal(quick_state(), XPLORER_STATE_OFF);

	sim_reset(rig.sim);
	sim_idle(rig.sim, 2 * NS_PER_S);
	assert_int_equal(quick_state(), XPLORER_STATE_MENU);
	end();
}

TEST(the_offer_to_caetla_is_no_command_to_another_firmware_that_wakes_up_in_it)
{
	static const char *const cases[][2] = {
		{ "fw=1.091,state=boot", "1.x" },     { "fw=2.005,state=boot", "2.x" },
		{ "fw=4.52,state=boot", "4.x" },      { "fw=n00brom,state=boot", "n00bROM" },
		{ "fw=unirom,state=boot", "Unirom" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		for (uint64_t ms = 880; ms < 1000; ms += 10) {
			begin(cases[i][0]);
			sim_idle(rig.sim, ms * NS_PER_MS);
			quick_state();
			assert_int_equal(sim_get_counters(rig.sim).unknown, 0);

			sim_idle(rig.sim, 5 * NS_PER_S);
			assert_firmware(cases[i][1], XPLORER_STATE_MENU);
			assert_int_equal(sim_get_counters(rig.sim).calls, 0);
			assert_int_equal(sim_get_counters(rig.sim).reboots, 0);
			end();
		}
	}
}

TEST(the_check_byte_guards_an_io_port_which_is_read_only_once)
{
	/* Two commands take control. Each opens with five bytes, and so does the read. */
	const uint64_t first_data_byte = (5 + 3) + (5 + 2) + (5 + 8) + 1;

	begin("fw=caetla");
	assert_firmware("Caetla", XPLORER_STATE_MENU);
	sim_damage_byte(rig.sim, first_data_byte, 0x10);
	assert_int_equal(rig_read(&rig, GPU_STATUS, got, 1, 0), XPLORER_ERR_DAMAGED);
	assert_contains(rig.cart->fault.what, "wrong checksum");
	assert_done(&rig, rig_read(&rig, GPU_STATUS, got, 1, 0));
	end();
}

TEST(a_write_to_the_ram_of_caetla_s_menu_stops_that_menu_first)
{
	const uint32_t address = MENU_RAM - sizeof(sent) / 2;

	begin("fw=caetla");
	fill_mixed(sent, sizeof(sent), 1);
	assert_done(&rig, client_write(&client, address, sent, sizeof(sent)));
	assert_done(&rig, client_read(&client, address, got, sizeof(got)));
	assert_memory_equal(got, sent, sizeof(sent));
	end();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			caetla_ignores_the_state_query_and_is_found_within_the_short_timeout),
		cmocka_unit_test(a_caetla_that_boots_reaches_its_menu_whenever_it_is_asked),
		cmocka_unit_test(a_short_timeout_never_leaves_caetla_in_its_boot_handler),
		cmocka_unit_test(
			caetla_is_found_within_the_short_timeout_after_a_program_and_a_reset),
		cmocka_unit_test(
			the_offer_to_caetla_is_no_command_to_another_firmware_that_wakes_up_in_it),
		cmocka_unit_test(the_check_byte_guards_an_io_port_which_is_read_only_once),
		cmocka_unit_test(a_write_to_the_ram_of_caetla_s_menu_stops_that_menu_first),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
