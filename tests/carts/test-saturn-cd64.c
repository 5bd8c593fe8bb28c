// SPDX-License-Identifier: GPL-2.0-or-later
/* The Saturn's and the CD64's drivers in this process, where the console can be looked into. */
#include "formats/program/program.h"
#include "tests/support/rig.h"

#define SATURN_RAM 0x06020000
#define N64_RAM	   0xa0100000
#define CD64_DRAM  0xb4000000

static const struct place {
	const char *spec;
	uint32_t ram;
} places[] = {
	{ "cart=saturn,adapter=ppa", SATURN_RAM },
	{ "cart=saturn,adapter=commslink", SATURN_RAM },
	{ "cart=cd64,adapter=ppa", N64_RAM },
	{ "cart=cd64,adapter=commslink", CD64_DRAM + KIB(4) },
};

static uint8_t sent[KIB(40)], got[KIB(40)];

static void assert_holds(struct rig *rig, uint32_t address, const void *bytes, size_t len)
{
	assert_true(sim_read_memory(rig->sim, address, got, len));
	expect(!memcmp(got, bytes, len), "%s: other bytes at %08X", rig->spec, address);
}

static void assert_refused(struct rig *rig, enum cart_access access, uint32_t address, uint64_t len,
			   int error, const char *words)
{
	assert_int_equal(rig->cart->ops->check(rig->cart, access, address, len), error);
	assert_contains(rig->cart->fault.what, words);
}

TEST(the_saturns_ram_size_comes_from_its_id)
{
	static const char *const sizes[][2] = { { "5a", "1 MB" }, { "5c", "4 MB" } };
	struct cart_info info;
	struct rig rig;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(sizes); i++) {
		rig_open(&rig, "cart=saturn,id=%s", sizes[i][0]);
		assert_done(&rig, rig.cart->ops->get_info(rig.cart, &info));
		assert_contains(info.firmware, sizes[i][1]);
		rig_close(&rig);
	}
}

TEST(the_saturns_holes_and_writes_to_its_flash_are_refused)
{
	struct rig rig;

	rig_open(&rig, "cart=saturn");
	assert_refused(&rig, CART_READ, 0x22180001, 1, XPLORER_ERR_RANGE, "hang");
	assert_refused(&rig, CART_READ, 0x80010000, 1, XPLORER_ERR_RANGE, "hang");
	assert_refused(&rig, CART_READ, 0x060fffff, 2, XPLORER_ERR_RANGE, "past the end");
	assert_refused(&rig, CART_WRITE, 0x22040000, 1, XPLORER_ERR_RANGE, "cannot be written");
	assert_refused(&rig, CART_LOAD, 0x06000000, 4, XPLORER_ERR_RANGE, "no place");
	assert_refused(&rig, CART_CALL, 0x06004001, 4, XPLORER_ERR_RANGE, "no code");
	rig_close(&rig);
}

/* Each range is read at both of its ends, which a walk in steps of 4 KB finds. */
TEST(no_address_that_passes_the_check_hangs_the_console)
{
	static const struct place spaces[] = { { "cart=saturn,fw=iapetus", 0x20000000 },
					       { "cart=cd64", 0xa0000000 } };
	bool allowed, before;
	uint32_t address;
	struct rig rig;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(spaces); i++) {
		unsigned int edges = 0;

		rig_open(&rig, "%s", spaces[i].spec);
		before = false;
		for (address = spaces[i].ram; address - spaces[i].ram < MIB(384);
		     address += KIB(4)) {
			allowed = !rig.cart->ops->check(rig.cart, CART_READ, address, 1);
			if (allowed != before)
				assert_done(&rig, rig_read(&rig, address - before, got, 1, 0));
			edges += allowed != before;
			before = allowed;
		}
		assert_in_range(edges, 8, 100);
		rig_close(&rig);
	}
}

/* Returns the write's result, or CART_AGAIN if it took fewer than @nth bytes. */
static int write_damaged(const struct place *place, uint32_t len, uint32_t nth)
{
	struct rig rig;
	int ret;

	rig_open(&rig, "%s", place->spec);
	fill_random(sent, len, nth);
	sim_damage_byte(rig.sim, nth, 0x20);
	ret = cart_write_all(rig.cart, place->ram, sent, len);
	if (!ret)
		assert_holds(&rig, place->ram, sent, len);
	assert_int_equal(sim_get_counters(rig.sim).calls, 0);
	if (!sim_get_counters(rig.sim).damaged_bytes)
		ret = CART_AGAIN;
	rig_close(&rig);
	return ret;
}

/* The Saturn's echo never shows the last byte, and a CD64 gives no verdict on RAM. */
TEST(a_write_with_any_one_byte_damaged_is_right_or_fails)
{
	static const struct {
		const struct place *place;
		uint32_t len;
	} cases[] = { { &places[0], 1 }, { &places[0], 4 }, { &places[2], 4 } };
	uint32_t nth, failures;
	size_t i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		failures = 0;
		for (nth = 1;
		     (ret = write_damaged(cases[i].place, cases[i].len, nth)) != CART_AGAIN; nth++)
			failures += ret != 0;
		expect(nth > 20 && failures * 3 < nth, "%s: %u of %u failed", cases[i].place->spec,
		       failures, nth - 1);
	}
}

#define GUARD	 64
#define CUT_SIZE 200

/* The daemon is told of the reset only if its error has asked for that. */
static void reset_as_told(struct rig *rig)
{
	sim_reset(rig->sim);
	if (strstr(rig->cart->fault.next, "--after-reset"))
		rig->cart->ops->note_reset(rig->cart);
	assert_done(rig, rig_info(rig));
}

/* Returns whether the cut came before the work was done. */
static bool cut_after(const struct place *place, bool writes, uint64_t accesses,
		      unsigned int *resets)
{
	uint8_t around[GUARD + CUT_SIZE + GUARD], seen[sizeof(around)];
	struct rig rig;
	int err, cut;

	rig_open(&rig, "%s,access_ns=5000", place->spec);
	fill_random(around, sizeof(around), 5);
	assert_true(sim_write_memory(rig.sim, place->ram - GUARD, around, sizeof(around)));

	sim_unplug(rig.sim, accesses);
	cut = writes ? rig_write(&rig, place->ram, sent, CUT_SIZE)
		     : rig_read(&rig, place->ram, got, CUT_SIZE, 0);
	sim_unplug(rig.sim, 0);
	sim_replug(rig.sim, 0);

	err = rig_read(&rig, place->ram - GUARD, seen, sizeof(seen), 0);
	if (err) {
		expect(err == XPLORER_ERR_NEEDS_RESET || err == XPLORER_ERR_TIMEOUT ||
			       err == XPLORER_ERR_NO_CONSOLE,
		       "%s: %s", rig.spec, rig.cart->fault.what);
		reset_as_told(&rig);
		++*resets;
	} else {
		assert_holds(&rig, place->ram - GUARD, seen, sizeof(seen));
		if (writes)
			memcpy(around + GUARD, cut ? seen + GUARD : sent, CUT_SIZE);
		expect(!memcmp(seen, around, sizeof(seen)), "%s: a cut after %d accesses did harm",
		       rig.spec, (int)accesses);
	}
	assert_int_equal(sim_get_counters(rig.sim).calls, 0);
	rig_close(&rig);
	return cut;
}

TEST(a_pulled_cable_changes_nothing_outside_the_range_or_asks_for_a_reset)
{
	const struct place *place;
	unsigned int cuts, resets;
	int writes;

	fill_random(sent, CUT_SIZE, 1);
	for (place = places; place < places + ARRAY_SIZE(places); place++) {
		cuts = resets = 0;
		for (writes = 0; writes < 2; writes++)
			for (uint64_t at = 1; cut_after(place, writes, at, &resets); at += 97)
				cuts++;
		figure("%s: %u cuts, %u resets", place->spec, cuts, resets);
		expect(cuts > 10 && resets * 4 < cuts, "%u cuts needed %u resets", cuts, resets);
	}
}

/* No byte of it is zero, so an address that zeros have completed is another. */
#define SATURN_SPOT 0x06020202

static const uint8_t rts[] = { 0x00, 0x0b, 0x00, 0x09 };

static int poke_saturn(struct rig *rig)
{
	return rig_write(rig, SATURN_SPOT, rts, 1);
}

static int call_saturn(struct rig *rig)
{
	return rig->cart->ops->call(rig->cart, SATURN_SPOT);
}

TEST(however_often_a_saturn_is_asked_after_a_cut_no_byte_strays_and_no_spoilt_code_is_called)
{
	static const uint32_t spots[] = { 0x06000000, 0x06020000, 0x06020200, SATURN_SPOT };
	static int (*const works[])(struct rig * rig) = { poke_saturn, call_saturn };
	static const uint8_t code[] = { 0x00, 0x0b, 0x11, 0x11 };
	unsigned int resets;
	struct rig rig;
	int cut = 0, err;

	for (size_t i = 0; i < ARRAY_SIZE(works); i++) {
		resets = 0;
		for (uint64_t at = 1; at == 1 || cut; at += 5) {
			rig_open(&rig, "cart=saturn,adapter=ppa,access_ns=1000000");
			for (size_t spot = 0; spot < ARRAY_SIZE(spots); spot++)
				sim_write_memory(rig.sim, spots[spot], spot < 3 ? code + 2 : code,
						 2);

			sim_unplug(rig.sim, at);
			cut = works[i](&rig);
			sim_unplug(rig.sim, 0);
			sim_replug(rig.sim, 0);
			for (int tries = 0; (err = rig_info(&rig)) && tries < 10; tries++)
				;

			for (size_t spot = 0; spot < ARRAY_SIZE(spots); spot++)
				assert_holds(&rig, spots[spot], spot < 3 ? code + 2 : code, 2);
			if (err)
				reset_as_told(&rig);
			resets += err != 0;
			rig_close(&rig);
		}
		assert_in_range(resets, 1, 40);
	}
}

static int poke_cd64(struct rig *rig)
{
	return rig_write(rig, N64_RAM, rts, sizeof(rts));
}

static void ignore_finding(struct findings *findings __always_unused,
			   const char *check __always_unused,
			   enum xplorer_verdict verdict __always_unused,
			   const char *text __always_unused, const char *cure __always_unused)
{
}

/* The sync is four bytes, and the command, the address and the length nine. */
TEST(a_cd64_that_may_lack_part_of_a_writes_range_gets_no_byte_until_its_reset)
{
	uint64_t exchanges = 0;
	struct rig rig;

	for (uint64_t at = 1; exchanges < 4 + 8; at += 5) {
		rig_open(&rig, "cart=cd64,access_ns=5000");
		rig_keep_journal(&rig);
		assert_true(rig_kill_during(&rig, at, poke_cd64));
		sim_idle(rig.sim, NS_PER_MS);
		exchanges = sim_get_counters(rig.sim).exchanges;

		if (exchanges > 4) {
			assert_int_equal(rig_info(&rig), XPLORER_ERR_NEEDS_RESET);
			rig.cart->ops->diagnose(rig.cart, &(struct findings){ ignore_finding });
			assert_int_equal(sim_get_counters(rig.sim).exchanges, exchanges);
			reset_as_told(&rig);
		}
		rig_close(&rig);
	}
}

static int write_to_saturn(struct rig *rig)
{
	return rig_write(rig, SATURN_RAM, sent, KIB(4));
}

static int write_to_cd64(struct rig *rig)
{
	return rig_write(rig, N64_RAM, sent, KIB(4));
}

TEST(a_successor_finishes_the_write_of_a_daemon_that_was_killed)
{
	static const struct {
		const char *spec;
		int (*work)(struct rig *rig);
		uint32_t ram;
	} cases[] = { { "cart=saturn", write_to_saturn, SATURN_RAM },
		      { "cart=cd64", write_to_cd64, N64_RAM } };
	uint8_t behind[GUARD];
	struct rig rig;
	size_t i;

	fill_random(sent, KIB(4), 1);
	fill_random(behind, sizeof(behind), 2);
	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		rig_open(&rig, "%s", cases[i].spec);
		rig_keep_journal(&rig);
		assert_true(
			sim_write_memory(rig.sim, cases[i].ram + KIB(4), behind, sizeof(behind)));
		assert_true(rig_kill_during(&rig, 10000, cases[i].work));

		assert_done(&rig, cases[i].work(&rig));
		assert_holds(&rig, cases[i].ram, sent, KIB(4));
		assert_holds(&rig, cases[i].ram + KIB(4), behind, sizeof(behind));
		rig_close(&rig);
	}
}

TEST(a_saturn_routine_is_called_and_returns_to_the_cart)
{
	struct rig rig;

	rig_open(&rig, "cart=saturn,state=game");
	assert_done(&rig, rig_write(&rig, SATURN_RAM, rts, sizeof(rts)));
	assert_done(&rig, rig.cart->ops->call(rig.cart, SATURN_RAM));
	assert_done(&rig, rig_info(&rig));
	assert_int_equal(sim_get_counters(rig.sim).calls, 1);
	assert_int_equal(sim_last_call(rig.sim).pc, SATURN_RAM);
	assert_holds(&rig, SATURN_RAM, rts, sizeof(rts));
	rig_close(&rig);
}

TEST(a_rom_goes_on_from_where_the_cd64_dropped_a_byte)
{
	static const char *const faults[] = { "drop_after=1", "drop_after=7003", "drop=0.0005" };
	struct sim_counters counters;
	struct rig rig;
	size_t i;

	fill_random(sent, sizeof(sent), 1);
	for (i = 0; i < ARRAY_SIZE(faults); i++) {
		rig_open(&rig, "cart=cd64,%s", faults[i]);
		assert_done(&rig, rig_run(&rig, PROGRAM_N64_ROM_ADDRESS, sent, sizeof(sent), 0));
		assert_holds(&rig, CD64_DRAM, sent, sizeof(sent));

		counters = sim_get_counters(rig.sim);
		assert_int_equal(counters.calls, 1);
		assert_in_range(counters.dropped_bytes, 1, 100);
		/* Once out, once back after a drop, and once for the second look. */
		assert_in_range(counters.exchanges, 2 * sizeof(sent), 3 * sizeof(sent) + KIB(4));
		rig_close(&rig);
	}
}

TEST(the_x_terminators_flash_reads_as_the_chip_holds_it)
{
	uint8_t bus[2 * 9001];
	struct rig rig;
	size_t i;

	rig_open(&rig, "cart=cd64");
	assert_true(sim_read_memory(rig.sim, 0xb7000000 + 2 * 3, bus, sizeof(bus)));
	assert_done(&rig, rig_read(&rig, 0xb7000003, got, sizeof(bus) / 2, 0));
	for (i = 0; i < sizeof(bus) / 2; i++)
		assert_int_equal(got[i], bus[2 * i + 1]);
	assert_memory_not_equal(got, got + 1, 100);
	assert_refused(&rig, CART_READ, 0xb7000000, KIB(128) + 1, XPLORER_ERR_RANGE,
		       "past the end");
	rig_close(&rig);
}

TEST(a_rom_may_have_32_mb_and_no_more)
{
	struct rig rig;

	rig_open(&rig, "cart=cd64");
	assert_done(&rig,
		    rig.cart->ops->check(rig.cart, CART_LOAD, PROGRAM_N64_ROM_ADDRESS, MIB(32)));
	assert_refused(&rig, CART_LOAD, PROGRAM_N64_ROM_ADDRESS, MIB(32) + 4, XPLORER_ERR_LIMIT,
		       "32 MB");
	assert_refused(&rig, CART_LOAD, N64_RAM, 4, XPLORER_ERR_UNSUPPORTED, "bare code");
	rig_close(&rig);
}

TEST(the_adapter_is_left_with_no_bit_set)
{
	const struct place *place;
	uint8_t ones = 0xff;
	struct xplorer_cycle cycle;
	struct rig rig;

	for (place = places; place < places + ARRAY_SIZE(places); place++) {
		rig_open(&rig, "%s,state=off", place->spec);
		cycle = cycle_on(XPLORER_CYCLE_EXCHANGE, &ones, 1, 1000);
		assert_int_equal(port_run(rig.port, &cycle, 1, &rig.cart->fault),
				 XPLORER_ERR_TIMEOUT);
		assert_int_equal(sim_get_port_state(rig.sim).data, 0xff);

		port_leave(rig.port);
		assert_int_equal(sim_get_port_state(rig.sim).data, 0);
		rig_close(&rig);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_saturns_ram_size_comes_from_its_id),
		cmocka_unit_test(the_saturns_holes_and_writes_to_its_flash_are_refused),
		cmocka_unit_test(no_address_that_passes_the_check_hangs_the_console),
		cmocka_unit_test(a_write_with_any_one_byte_damaged_is_right_or_fails),
		cmocka_unit_test(
			a_pulled_cable_changes_nothing_outside_the_range_or_asks_for_a_reset),
		cmocka_unit_test(
			however_often_a_saturn_is_asked_after_a_cut_no_byte_strays_and_no_spoilt_code_is_called),
		cmocka_unit_test(
			a_cd64_that_may_lack_part_of_a_writes_range_gets_no_byte_until_its_reset),
		cmocka_unit_test(a_successor_finishes_the_write_of_a_daemon_that_was_killed),
		cmocka_unit_test(a_saturn_routine_is_called_and_returns_to_the_cart),
		cmocka_unit_test(a_rom_goes_on_from_where_the_cd64_dropped_a_byte),
		cmocka_unit_test(the_x_terminators_flash_reads_as_the_chip_holds_it),
		cmocka_unit_test(a_rom_may_have_32_mb_and_no_more),
		cmocka_unit_test(the_adapter_is_left_with_no_bit_set),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
