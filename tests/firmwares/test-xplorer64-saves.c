// SPDX-License-Identifier: GPL-2.0-or-later
/* The save memories behind an Xplorer64: what a job leaves as it was, and what a fault leaves. */
#include "tests/support/rig.h"

#include "console/n64/layout.h"
#include "daemon/cart/save-memory.h"
#include "sim/machine.h"

#include <stdlib.h>

/* A write is short, but the FlashRAM's spans two sectors. */
static const struct memory {
	const char *chip;
	uint32_t slot, size;
	uint32_t offset, len;
} memories[] = {
	{ "none", XPLORER_SLOT_N64_PAK_1, KIB(32), 0x500, 256 },
	{ "sram", XPLORER_SLOT_N64_SRAM, KIB(32), 0x100, KIB(3) },
	{ "eeprom16k", XPLORER_SLOT_N64_EEPROM, KIB(2), 0x7f0, 16 },
	{ "MX29L1100", XPLORER_SLOT_N64_FLASHRAM, KIB(128), 0x3f80, 256 },
};

/* What the firmware gives the PIF once, with the reply that controller 4 is missing. */
static const uint8_t read_controllers[SIM_N64_PIF_SIZE] = {
	[0] = 0xff, 1, 4, 1,	       [8] = 0xff, 1,	 4, 1,		 [16] = 0xff,
	1,	    4, 1, [24] = 0xff, 1,	   0x84, 1, [32] = 0xfe, [63] = 1,
};

static const uint32_t timings[8] = { 1, 2, 3, 0, 0x40, 0x12, 7, 3 };

static struct rig rig;
static const struct memory *memory;
static struct save_access request;
static uint8_t old[KIB(128)], new[KIB(128)];

static unsigned int sample(unsigned int usual, unsigned int exhaustive)
{
	if (getenv("XPLORER_EXHAUSTIVE"))
		return exhaustive;
	return usual;
}

static uint8_t *content(void)
{
	if (memory->slot == XPLORER_SLOT_N64_PAK_1)
		return rig.sim->store.n64_pak;
	return rig.sim->store.n64_save;
}

static bool holds(const uint8_t *image)
{
	return !memcmp(content(), image, memory->size);
}

static int take_turns(int (*operation)(struct cart *cart, struct save_access *access))
{
	int ret;

	request.phase = 0;
	request.done = 0;
	do
		ret = operation(rig.cart, &request);
	while (ret == CART_AGAIN);
	return ret;
}

static int probe(uint32_t slot)
{
	request = (struct save_access){ .memory = rig.cart->ops->save_memories[slot - 1] };
	assert_int_equal(request.memory->slot, slot);
	return take_turns(request.memory->probe);
}

static void set_range(uint8_t *image)
{
	request.offset = memory->offset;
	request.len = memory->len;
	request.bytes = image + memory->offset;
}

static int write_new(struct rig *on __always_unused)
{
	set_range(new);
	return take_turns(request.memory->write);
}

static int write_new_after_probe(void)
{
	assert_done(&rig, probe(memory->slot));
	return write_new(&rig);
}

static void begin(const struct memory *which, const char *keys)
{
	memory = which;
	rig_open(&rig, "cart=xplorer64,save_chip=%s%s", memory->chip, keys);
	rig_keep_journal(&rig);
	memcpy(rig.sim->n64.saves.pif, read_controllers, sizeof(read_controllers));
	memcpy(rig.sim->n64.pi.timings, timings, sizeof(timings));

	/* Erased pages keep a FlashRAM's write short. */
	memset(old, 0xff, sizeof(old));
	fill_random(old, 512, 1);
	fill_random(old + memory->offset - 8, memory->len + 16, 2);
	memcpy(content(), old, memory->size);
	memcpy(new, old, sizeof(new));
	fill_random(new + memory->offset, memory->len, 3);
}

static void end(void)
{
	expect(!sim_get_state(rig.sim).stopped, "%s: %s", rig.spec, sim_get_state(rig.sim).stopped);
	assert_false(rig.sim->n64.xplorer64_shows_game);
	assert_memory_equal(rig.sim->n64.saves.pif, read_controllers, sizeof(read_controllers));
	assert_memory_equal(rig.sim->n64.pi.timings, timings, sizeof(timings));
	rig_close(&rig);
}

TEST(a_job_keeps_to_its_ram_and_needs_no_second_upload)
{
	static const uint8_t zeros[KIB(512)];
	static uint8_t got[sizeof(zeros)];

	for (size_t i = 0; i < ARRAY_SIZE(memories); i++) {
		begin(&memories[i], "");
		assert_done(&rig, probe(memory->slot));
		assert_int_equal(request.layout.size, memory->size);
		assert_done(&rig, write_new(&rig));
		assert_true(holds(new));

		set_range(got);
		assert_done(&rig, take_turns(request.memory->read));
		assert_memory_equal(request.bytes, new + memory->offset, memory->len);
		assert_int_equal(sim_get_counters(rig.sim).calls, 1);
		assert_int_equal(rig.cart->retries, 0);

		assert_true(
			sim_read_memory(rig.sim, X64_SAVES_BASE - sizeof(got), got, sizeof(got)));
		assert_memory_equal(got, zeros, sizeof(got));
		assert_true(sim_read_memory(rig.sim, 0x80280000, got, sizeof(got)));
		assert_memory_equal(got, zeros, sizeof(got));
		end();
	}
	assert_in_range(X64_SAVES_BASE + SAVES_DATA + SAVES_DATA_ROOM, 0x80210000, 0x80280000);
}

TEST(a_program_that_was_overwritten_is_sent_again)
{
	begin(&memories[0], "");
	for (uint32_t at = 0; at <= 4400; at += 2200) {
		assert_done(&rig, probe(memory->slot));
		assert_done(&rig, rig_write(&rig, X64_SAVES_BASE + at, "\xff\xff\xff\xff", 4));
		assert_done(&rig, probe(memory->slot));
		assert_done(&rig, rig_read(&rig, X64_SAVES_BASE + at, new, 4, 0));
		assert_memory_not_equal(new, "\xff\xff\xff\xff", 4);
	}
	end();
}

TEST(a_chip_that_cannot_be_read_gets_no_write_not_even_a_command)
{
	begin(&memories[1], ",game_reads=rom");
	assert_int_equal(probe(XPLORER_SLOT_N64_SRAM), XPLORER_ERR_NO_CARD);
	assert_int_equal(probe(XPLORER_SLOT_N64_FLASHRAM), XPLORER_ERR_NO_CARD);
	assert_true(holds(old));
	end();
}

TEST(a_result_is_found_though_the_helper_has_left_between_two_turns)
{
	int ret;

	begin(&memories[2], "");
	request = (struct save_access){ .memory = rig.cart->ops->save_memories[memory->slot - 1] };
	assert_int_equal(request.memory->probe(rig.cart, &request), CART_AGAIN);
	sim_idle(rig.sim, 2 * NS_PER_S);
	assert_false(sim_get_state(rig.sim).in_routine);
	do
		ret = request.memory->probe(rig.cart, &request);
	while (ret == CART_AGAIN);
	assert_done(&rig, ret);
	assert_int_equal(request.layout.size, memory->size);
	end();
}

TEST(the_last_of_four_writes_to_an_eeprom_counts)
{
	begin(&memories[2], ",stuck=2032,stuck_tries=3");
	assert_done(&rig, write_new_after_probe());
	assert_true(holds(new));
	end();

	begin(&memories[2], ",stuck=2032,stuck_tries=4");
	assert_int_equal(write_new_after_probe(), XPLORER_ERR_CARD_FAILED);
	end();
}

static void assert_outlasts_a_misread(void)
{
	static uint8_t got[sizeof(new)];

	rig.sim->faults.misread = memory->offset + 16;
	set_range(got);
	assert_done(&rig, take_turns(request.memory->read));
	assert_int_equal(rig.sim->faults.misread, SIM_NEVER);
	assert_memory_equal(request.bytes, new + memory->offset, memory->len);
}

TEST(a_misread_of_a_flashram_is_neither_written_back_nor_returned)
{
	begin(&memories[3], ",misread=256");
	assert_done(&rig, write_new_after_probe());
	assert_int_equal(rig.sim->faults.misread, SIM_NEVER);
	assert_true(holds(new));
	assert_outlasts_a_misread();
	end();
}

TEST(a_misread_of_an_sram_is_not_returned)
{
	begin(&memories[1], "");
	assert_done(&rig, write_new_after_probe());
	assert_outlasts_a_misread();
	end();
}

static uint64_t count_accesses_of_write(const struct memory *which)
{
	uint64_t before, after;

	begin(which, "");
	assert_done(&rig, probe(memory->slot));
	before = sim_get_counters(rig.sim).accesses;
	assert_done(&rig, write_new(&rig));
	after = sim_get_counters(rig.sim).accesses;
	end();
	return after - before;
}

/* Returns whether the write had arrived. */
static bool cut_write(const struct memory *which, uint64_t point, bool kills)
{
	bool arrived;

	begin(which, "");
	assert_done(&rig, probe(memory->slot));
	if (kills) {
		assert_true(rig_kill_during(&rig, point, write_new));
	} else {
		sim_unplug(rig.sim, point);
		assert_true(write_new(&rig) < 0);
		sim_replug(rig.sim, 0);
	}

	/* The cart answers only when the job has ended. */
	assert_done(&rig, probe(memory->slot));
	arrived = holds(new);
	expect(arrived || holds(old), "%s: torn at %u", rig.spec, (unsigned int)point);

	assert_done(&rig, write_new(&rig));
	assert_true(holds(new));
	end();
	return arrived;
}

TEST(a_write_that_loses_its_cable_or_its_daemon_is_whole_or_undone_and_can_be_made_again)
{
	const unsigned int steps = sample(2, 100);

	for (size_t i = 0; i < ARRAY_SIZE(memories); i++) {
		const uint64_t span = count_accesses_of_write(&memories[i]) - 40;
		unsigned int arrivals = 0;

		for (unsigned int step = 0; step <= steps; step++) {
			const uint64_t point = 20 + span * step / steps;

			arrivals += cut_write(&memories[i], point, false);
			arrivals += cut_write(&memories[i], point, true);
		}
		assert_in_range(arrivals, 2, 2 * steps);
	}
}

TEST(on_a_noisy_cable_the_right_bytes_are_written)
{
	const unsigned int seeds = sample(2, 100);
	char keys[32];

	for (size_t i = 0; i < ARRAY_SIZE(memories); i++) {
		unsigned int retries = 0;

		for (unsigned int seed = 1; seed <= seeds; seed++) {
			snprintf(keys, sizeof(keys), ",seed=%u", seed);
			begin(&memories[i], keys);
			/* Noise in the helper's start has its sweep in test-xplorer64.c. */
			assert_done(&rig, rig_read(&rig, X64_SAVES_BASE, keys, 1, 0));
			rig_faults(&rig, "noise=0.002");
			assert_done(&rig, probe(memory->slot));
			assert_done(&rig, write_new(&rig));
			assert_true(holds(new));
			retries += rig.cart->retries;
			end();
		}
		assert_true(retries >= seeds);
	}
}

TEST(the_search_for_a_chip_outlasts_a_run_of_damaged_replies)
{
	begin(&memories[1], ",seed=30");
	assert_done(&rig, rig_read(&rig, X64_SAVES_BASE, new, 1, 0));
	rig_faults(&rig, "noise=0.002");
	assert_done(&rig, probe(memory->slot));
	assert_true(rig.cart->retries >= 8);
	end();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_job_keeps_to_its_ram_and_needs_no_second_upload),
		cmocka_unit_test(a_program_that_was_overwritten_is_sent_again),
		cmocka_unit_test(a_chip_that_cannot_be_read_gets_no_write_not_even_a_command),
		cmocka_unit_test(a_result_is_found_though_the_helper_has_left_between_two_turns),
		cmocka_unit_test(the_last_of_four_writes_to_an_eeprom_counts),
		cmocka_unit_test(a_misread_of_a_flashram_is_neither_written_back_nor_returned),
		cmocka_unit_test(a_misread_of_an_sram_is_not_returned),
		cmocka_unit_test(
			a_write_that_loses_its_cable_or_its_daemon_is_whole_or_undone_and_can_be_made_again),
		cmocka_unit_test(on_a_noisy_cable_the_right_bytes_are_written),
		cmocka_unit_test(the_search_for_a_chip_outlasts_a_run_of_damaged_replies),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
