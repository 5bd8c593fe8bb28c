// SPDX-License-Identifier: GPL-2.0-or-later
/* What the Xplorer64's real code has shown. tests/real/xplorer64.bats runs that code itself. */
#include "tests/support/scene.h"

#define FREE_N64_RAM 0x80300000

static struct rig rig;
static struct client client;
static uint8_t sent[KIB(10)], got[KIB(10)];

static void begin(const char *spec)
{
	rig_open(&rig, "%s", spec);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	fill_mixed(sent, sizeof(sent), 1);
	memcpy(sent, "\x10\x00\xff\xff\0\0\0\0", 8); /* an N64's jump to itself */
}

static void end(void)
{
	client_close(&client);
	expect(!sim_get_state(rig.sim).stopped, "%s: %s", rig.spec, sim_get_state(rig.sim).stopped);
	rig_close(&rig);
}

static int run_at(uint32_t address)
{
	return client_run(&client, address, sent, sizeof(sent), 0, address);
}

static void assert_only_a_reset_helps(void)
{
	assert_int_equal(sim_get_counters(rig.sim).calls, 0);
	assert_int_equal(rig_info(&rig), XPLORER_ERR_NO_CONSOLE);
	assert_contains(rig.cart->fault.next, "Reset the console");

	sim_reset(rig.sim);
	assert_done(&rig, run_at(FREE_N64_RAM));
}

TEST(an_xplorer64_answers_though_its_version_bit_stays_up)
{
	begin("cart=xplorer64");
	assert_done(&rig, rig_info(&rig));
	end();
}

TEST(stock_firmware_works_if_its_version_bit_stays_up_too)
{
	static const char *const specs[] = {
		"fw=2.005,version_bit=stays",
		"fw=4.52,version_bit=stays,state=game",
		"fw=4.52,version_bit=stays,latency_ns=30000",
	};

	for (size_t i = 0; i < ARRAY_SIZE(specs); i++) {
		begin(specs[i]);
		assert_done(&rig, rig_info(&rig));
		assert_done(&rig, client_write(&client, FREE_RAM, sent, sizeof(sent)));
		assert_done(&rig, client_read(&client, FREE_RAM, got, sizeof(got)));
		assert_memory_equal(got, sent, sizeof(sent));
		assert_done(&rig, rig_read(&rig, FREE_RAM, got, 100, XPLORER_READ_RX));

		memcpy(sent, (const uint32_t[]){ 0x1000ffff, 0 }, 8);
		assert_done(&rig, run_at(FREE_RAM));
		assert_int_equal(rig.cart->retries, 0);
		end();
	}
}

TEST(code_goes_to_and_starts_at_an_uncached_address)
{
	begin("cart=xplorer64");
	assert_done(&rig, run_at(FREE_N64_RAM));
	sim_idle(rig.sim, NS_PER_MS);
	assert_int_equal(sim_last_call(rig.sim).pc, 0xa0300000);
	assert_true(sim_read_memory(rig.sim, FREE_N64_RAM, got, sizeof(got)));
	assert_memory_equal(got, sent, sizeof(sent));
	end();
}

TEST(the_firmware_s_own_ram_and_stack_are_refused_and_all_between_is_free)
{
	static const struct {
		uint32_t address;
		int result;
	} cases[] = {
		{ 0x80000400, XPLORER_ERR_RANGE }, { 0xa00d3000, XPLORER_ERR_RANGE },
		{ 0x801317fc, XPLORER_ERR_RANGE }, { 0x80131800, 0 },
		{ 0xa03ff000 - sizeof(sent), 0 },  { 0x803ff004 - sizeof(sent), XPLORER_ERR_RANGE },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin("cart=xplorer64");
		assert_int_equal(run_at(cases[i].address), cases[i].result);
		sim_idle(rig.sim, NS_PER_MS);
		assert_int_equal(sim_get_counters(rig.sim).calls, !cases[i].result);
		end();
	}
}

TEST(a_wrong_checksum_is_not_tried_again_and_asks_for_a_reset)
{
	begin("cart=xplorer64");
	sim_damage_byte(rig.sim, 1000, 0x01);
	assert_int_equal(run_at(FREE_N64_RAM), XPLORER_ERR_DAMAGED);
	assert_contains(rig.cart->fault.next, "Reset the console");
	assert_only_a_reset_helps();
	end();
}

TEST(a_cancelled_upload_starts_nothing_and_asks_for_a_reset)
{
	begin("cart=xplorer64");
	assert_done(&rig, rig.cart->ops->run_begin(rig.cart, 0, &(uint32_t){ 0 }));
	assert_done(&rig, cart_load_all(rig.cart, FREE_N64_RAM, sent, sizeof(sent)));
	assert_int_equal(rig.cart->ops->run_start(rig.cart, FREE_N64_RAM, 0, 0), CART_AGAIN);
	assert_done(&rig, rig.cart->ops->run_abort(rig.cart));
	assert_only_a_reset_helps();
	end();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_xplorer64_answers_though_its_version_bit_stays_up),
		cmocka_unit_test(stock_firmware_works_if_its_version_bit_stays_up_too),
		cmocka_unit_test(code_goes_to_and_starts_at_an_uncached_address),
		cmocka_unit_test(
			the_firmware_s_own_ram_and_stack_are_refused_and_all_between_is_free),
		cmocka_unit_test(a_wrong_checksum_is_not_tried_again_and_asks_for_a_reset),
		cmocka_unit_test(a_cancelled_upload_starts_nothing_and_asks_for_a_reset),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
