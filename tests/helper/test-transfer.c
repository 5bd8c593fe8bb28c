// SPDX-License-Identifier: GPL-2.0-or-later
/* The right bytes arrive, and no others change. */
#include "tests/support/scene.h"

static uint8_t data[KIB(256)], copy[KIB(256)];

static uint64_t calls(struct scene *s)
{
	return sim_get_counters(s->rig.sim).calls;
}

static void round_trip(struct scene *s, uint32_t len)
{
	fill_mixed(data, len / 2, len);
	fill_random(data + len / 2, len - len / 2, len);
	scene_write(s, &s->client, FREE_RAM + 1, data, len);
	scene_check(s);
	scene_read(s, &s->client, FREE_RAM, len + 3);
	scene_check(s);
}

TEST(bytes_come_back_equal_on_every_console_without_a_retry)
{
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(every_console); i++) {
		scene_open(&s, "%s", every_console[i]);
		round_trip(&s, 40000);
		s.client.flags = XPLORER_TRANSFER_ACKNOWLEDGED;
		round_trip(&s, 9000);
		assert_int_equal(s.rig.cart->retries, 0);
		assert_int_equal(sim_get_counters(s.rig.sim).stray_bytes, 0);
		assert_false(sim_get_state(s.rig.sim).frozen);
		scene_close(&s);
	}
}

TEST(bytes_come_back_equal_on_any_port_and_cable)
{
	static const char *const links[] = {
		"access_ns=200",   "access_ns=350",
		"access_ns=500",   "access_ns=700",
		"access_ns=900",   "access_ns=1500",
		"access_ns=5000",  "skew_ns=100",
		"skew_ns=400",	   "skew_ns=900",
		"skew_ns=1200",	   "access_ns=200,skew_ns=300",
		"stall=0.001",	   "stall=0.0001,stall_ns=300000000",
		"latency_ns=5000", "stall=0.0005,skew_ns=300,noise=0.0001",
	};
	struct scene s;

	for (size_t i = 0; i < 3 * ARRAY_SIZE(links); i++) {
		scene_open(&s, "%s,%s,seed=%zu", every_console[i % 3 * 2 + i / 3 % 2], links[i / 3],
			   i + 1);
		round_trip(&s, 12000);
		scene_close(&s);
	}
}

TEST(every_small_size_and_alignment_moves_just_its_own_bytes)
{
	uint32_t len, seed = 1;
	struct client holder;
	struct scene s;

	/* A transfer that has begun keeps the helper there. */
	scene_open(&s, "state=game");
	client_join(&holder, &s.client, XPLORER_METHOD_HELPER);
	client_begin(&holder, MESSAGE_READ, RAM + MIB(1), copy, KIB(64));
	while (!holder.done)
		assert_int_equal(client_turn(&holder), CART_AGAIN);

	for (len = 1; len < 1200; len += len < 40 || (len > 250 && len < 275) ? 1 : 31) {
		fill_mixed(data, len, len);
		s.client.flags = len % 5 ? 0 : XPLORER_TRANSFER_ACKNOWLEDGED;
		scene_write(&s, &s.client, FREE_RAM + next_random(&seed) % 64, data, len);
		scene_read(&s, &s.client, FREE_RAM + next_random(&seed) % 64, len);
	}

	assert_done(&s.rig, client_finish(&holder));
	client_close(&holder);
	assert_int_equal(s.rig.cart->retries, 0);
	scene_check(&s);
	scene_close(&s);
}

TEST(a_range_that_covers_the_helper_reads_and_writes_right_in_any_mirror)
{
	static const uint32_t starts[] = { HELPER_AREA, 0xc005, 0xa020c700, 0x8060ceee };
	struct scene s;

	scene_open(&s, "state=game");
	scene_read(&s, &s.client, RAM + 1, KIB(64));
	for (size_t i = 0; i < ARRAY_SIZE(starts); i++) {
		fill_mixed(data, KIB(4), i);
		scene_write(&s, &s.client, starts[i], data, KIB(4));
		scene_check(&s);
		scene_read(&s, &s.client, starts[i] - 700, KIB(6));
	}
	assert_true(rig_game_runs(&s.rig));
	scene_close(&s);
}

TEST(the_scratchpad_and_the_bios_read_the_same_by_either_method)
{
	static const uint32_t starts[] = { 0x1f800000, 0xbfc00100, 0x1f000000 };
	struct client stock;
	struct scene s;

	scene_open(&s, "state=game");
	client_join(&stock, &s.client, XPLORER_METHOD_STOCK);
	fill_random(data, KIB(1), 5);
	assert_done(&s.rig, client_write(&s.client, starts[0], data, KIB(1)));
	assert_done(&s.rig, client_read(&stock, starts[0], copy, KIB(1)));
	assert_memory_equal(copy, data, KIB(1));

	for (size_t i = 0; i < ARRAY_SIZE(starts); i++) {
		assert_done(&s.rig, client_read(&stock, starts[i], data, KIB(1)));
		assert_done(&s.rig, client_read(&s.client, starts[i], copy, KIB(1)));
		assert_memory_equal(copy, data, KIB(1));
	}
	client_close(&stock);
	scene_close(&s);
}

/* Inside an interrupt they would be the kernel's. */
static struct sim_registers game_registers(struct scene *s)
{
	assert_true(rig_game_runs(&s->rig));
	if (sim_get_registers(s->rig.sim).pc % SIM_RAM_SIZE < KIB(64) ||
	    sim_get_registers(s->rig.sim).pc >= REBOOT_ADDRESS)
		sim_idle(s->rig.sim, NS_PER_MS);
	return sim_get_registers(s->rig.sim);
}

TEST(a_game_gets_back_its_scratchpad_registers_and_wait_states)
{
	const uint32_t delay = 0x1f801008, scratchpad = 0x1f800000;
	uint8_t before[KIB(1) + 4], after[sizeof(before)];
	struct sim_registers old, new;
	struct client stock;
	struct scene s;

	scene_open(&s, "state=game");
	client_join(&stock, &s.client, XPLORER_METHOD_STOCK);
	fill_random(before, KIB(1), 9);
	assert_done(&s.rig, client_write(&stock, scratchpad, before, KIB(1)));
	assert_done(&s.rig, client_read(&stock, delay, before + KIB(1), 4));
	old = game_registers(&s);

	round_trip(&s, 20000);
	assert_done(&s.rig, client_read(&stock, scratchpad, after, KIB(1)));
	assert_done(&s.rig, client_read(&stock, delay, after + KIB(1), 4));
	assert_memory_equal(after, before, sizeof(before));

	/* The game's own loop moves pc and t1, and interrupts move k0. */
	new = game_registers(&s);
	new.pc = old.pc;
	new.r[9] = old.r[9];
	new.r[26] = old.r[26];
	assert_memory_equal(&new, &old, sizeof(old));
	client_close(&stock);
	scene_close(&s);
}

/* Command 0Fh flushes nothing, so a line of the helper's would be run instead. */
TEST(the_helper_leaves_none_of_its_code_in_the_cache)
{
	const uint32_t routine[] = { 0x3c088008, 0x24091234, 0x03e00008, 0xad090000 };
	const uint32_t address = HELPER_BASE + 0x70;
	const uint8_t call[] = {
		0x57, 0x0f, address >> 24, address >> 16 & 0xff, address >> 8 & 0xff, address & 0xff
	};
	struct xplorer_cycle cycle = cycle_on(XPLORER_CYCLE_TX, (void *)call, sizeof(call), 100000);
	struct scene s;

	scene_open(&s, "state=menu");
	scene_plant(&s, address, routine, sizeof(routine));
	scene_read(&s, &s.client, FREE_RAM, 100);
	assert_done(&s.rig, s.rig.cart->ops->raw(s.rig.cart, &cycle));
	sim_idle(s.rig.sim, NS_PER_MS);
	assert_int_equal(sim_read_word(s.rig.sim, FREE_RAM), 0x1234);
	scene_close(&s);
}

TEST(a_read_of_changes_finds_one_changed_bit_and_fetches_little_else)
{
	uint64_t accesses;
	struct scene s;

	scene_open(&s, "state=game");
	fill_random(data, sizeof(data), 3);
	memcpy(copy, data, sizeof(copy));
	data[0] ^= 1;
	data[77777] ^= 0x80;
	data[sizeof(data) - 6] ^= 4;
	scene_plant(&s, FREE_RAM + 3, data, sizeof(data));

	s.client.flags = XPLORER_READ_CHANGED;
	assert_done(&s.rig, client_read(&s.client, FREE_RAM + 3, copy, sizeof(copy) - 5));
	assert_memory_equal(copy, data, sizeof(data));

	/* Fetching all would take four accesses a byte. */
	accesses = sim_get_counters(s.rig.sim).accesses;
	assert_in_range(accesses, 1, sizeof(data));

	scene_read(&s, &s.client, RAM, KIB(160));
	s.client.method = XPLORER_METHOD_STOCK;
	scene_read(&s, &s.client, FREE_RAM, KIB(5));
	scene_close(&s);
}

TEST(auto_calls_the_helper_for_large_transfers_alone_and_stock_never)
{
	struct scene s;

	scene_open(&s, "state=menu");
	s.client.method = XPLORER_METHOD_STOCK;
	round_trip(&s, KIB(70));
	s.client.method = XPLORER_METHOD_AUTO;
	round_trip(&s, KIB(7));
	assert_int_equal(calls(&s), 0);
	round_trip(&s, KIB(128));
	assert_int_equal(scene_helper_starts(&s), 2);
	scene_close(&s);
}

TEST(a_forced_helper_refuses_a_port_s_byte_and_the_firmware_s_cycles)
{
	struct scene s;

	scene_open(&s, "state=menu");
	assert_int_equal(client_read(&s.client, 0x1f801070, copy, 1), XPLORER_ERR_UNSUPPORTED);
	s.client.flags = XPLORER_READ_RX;
	assert_int_equal(client_read(&s.client, FREE_RAM, copy, 4), XPLORER_ERR_UNSUPPORTED);
	assert_int_equal(sim_get_counters(s.rig.sim).commands, 0);
	scene_close(&s);
}

TEST(verify_works_by_helper)
{
	struct scene s;

	scene_open(&s, "state=game,noise=0.0001");
	s.client.flags = XPLORER_TRANSFER_VERIFY;
	round_trip(&s, 30000);
	scene_close(&s);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(bytes_come_back_equal_on_every_console_without_a_retry),
		cmocka_unit_test(bytes_come_back_equal_on_any_port_and_cable),
		cmocka_unit_test(every_small_size_and_alignment_moves_just_its_own_bytes),
		cmocka_unit_test(
			a_range_that_covers_the_helper_reads_and_writes_right_in_any_mirror),
		cmocka_unit_test(the_scratchpad_and_the_bios_read_the_same_by_either_method),
		cmocka_unit_test(a_game_gets_back_its_scratchpad_registers_and_wait_states),
		cmocka_unit_test(the_helper_leaves_none_of_its_code_in_the_cache),
		cmocka_unit_test(a_read_of_changes_finds_one_changed_bit_and_fetches_little_else),
		cmocka_unit_test(auto_calls_the_helper_for_large_transfers_alone_and_stock_never),
		cmocka_unit_test(a_forced_helper_refuses_a_port_s_byte_and_the_firmware_s_cycles),
		cmocka_unit_test(verify_works_by_helper),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
