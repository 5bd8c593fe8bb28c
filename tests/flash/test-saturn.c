// SPDX-License-Identifier: GPL-2.0-or-later
/* The flash of a Saturn's cart, and the two save memories, by our helper on the simulated SH-2. */
#include "tests/flash/site.h"

#include "console/saturn/helper/protocol.h"
#include "daemon/cart/saturn/saturn.h"
#include "daemon/core/session.h"
#include "libclient/handle.h"

#define LOW_RAM	   0x00200000
#define BACKUP_RAM 0x00180000
#define SAVES_AT   KIB(128)

#define UPLOAD 0x09

#define INTERNAL XPLORER_SLOT_SATURN_INTERNAL
#define CART	 XPLORER_SLOT_SATURN_CART

#define FIRST(word) FLASH_INFO_REPLY_CHIP(0, word)

static struct site site;
static uint8_t copy[FLASH_MAX_SIZE], data[KIB(128)];

static int count_of(int sample, int all)
{
	if (getenv("XPLORER_EXHAUSTIVE"))
		return all;
	return sample;
}

/* The helper's place and the start of an order's are random, and the rest of low work RAM zero. */
static uint8_t low_ram[MIB(1)];

static void open_saturn(const char *keys)
{
	site_open(&site, "cart=saturn,%s", keys);
	fill_random(low_ram, KIB(6), 3);
	fill_random(low_ram + MIB(1) - KIB(8), KIB(8), 4);
	assert_true(sim_write_memory(site.rig.sim, LOW_RAM, low_ram, KIB(6)));
	assert_true(sim_write_memory(site.rig.sim, LOW_RAM + MIB(1) - KIB(8),
				     low_ram + MIB(1) - KIB(8), KIB(8)));
}

static bool holds(uint32_t address, const uint8_t *bytes, uint32_t len)
{
	assert_true(sim_read_memory(site.rig.sim, address, copy, len));
	return !memcmp(copy, bytes, len);
}

static void assert_no_trace(void)
{
	expect(!sim_get_state(site.rig.sim).in_routine, "%s: the helper stays", site.rig.spec);
	expect(holds(LOW_RAM, low_ram, KIB(144)) &&
		       holds(LOW_RAM + MIB(1) - KIB(8), low_ram + MIB(1) - KIB(8), KIB(8)),
	       "%s: RAM was not given back", site.rig.spec);
	assert_int_equal(sim_get_counters(site.rig.sim).reboots, 0);
}

/* Puts one request for a save memory, under the lock. A read's bytes go to @in. */
static int ask_slot(struct message request, uint8_t *in)
{
	int err = site_ask(&site, MESSAGE_LOCK);
	struct fault fault;

	if (!err)
		err = client_ask(&site.client, request);
	if (!err && in)
		memcpy(in, client_reply(&site.client), request.word[SLOT_READ_LENGTH]);

	fault = site.rig.cart->fault;
	site_ask(&site, MESSAGE_UNLOCK);
	site.rig.cart->fault = fault;
	return err;
}

static int read_slot(uint32_t slot, uint32_t offset, uint8_t *buf, uint32_t len)
{
	return ask_slot((struct message){ MESSAGE_SLOT_READ, .word = { [SLOT_NUMBER] = slot,
								       [SLOT_OFFSET] = offset,
								       [SLOT_READ_LENGTH] = len } },
			buf);
}

static int write_slot(uint32_t slot, uint32_t offset, const uint8_t *buf, uint32_t len)
{
	return ask_slot((struct message){ MESSAGE_SLOT_WRITE,
					  .word = { [SLOT_NUMBER] = slot, [SLOT_OFFSET] = offset },
					  .bytes = buf, .len = len },
			NULL);
}

TEST(a_backup_equals_the_flash_and_leaves_no_trace)
{
	static const char *const consoles[] = { "fw=2.02,state=game",
						"fw=iapetus,adapter=commslink" };

	for (size_t i = 0; i < ARRAY_SIZE(consoles); i++) {
		open_saturn(consoles[i]);
		site_plant(&site, KIB(3) + 1, KIB(5), 5, 5);
		site_plant(&site, site.size - 3, 3, 6, 6);
		assert_done(&site.rig, site_read(&site, copy));
		assert_memory_equal(copy, site.old, site.size);
		assert_no_trace();
		assert_done(&site.rig, rig_info(&site.rig));
		site_close(&site);
	}
}

TEST(each_chip_of_iapetus_list_is_found_and_written)
{
	static const struct {
		const char *keys;
		uint32_t id, size, page;
	} pairs[] = {
		{ "chip=AT29C010A,protect=off", 0x1fd5, KIB(256), 256 },
		{ "chip=SST29EE010", 0xbf07, KIB(256), 256 },
		{ "chip=SST29xE010", 0xbf08, KIB(256), 256 },
		{ "chip=SST29EE020", 0xbf10, KIB(512), 256 },
		{ "chip=SST39SF010A", 0xbfb5, KIB(256), KIB(8) },
		{ "chip=SST39SF020A", 0xbfb6, KIB(512), KIB(8) },
		{ "chip=AM29F010", 0x0120, KIB(256), KIB(32) },
	};
	struct message info;

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
		open_saturn(pairs[i].keys);
		assert_done(&site.rig, site_detect(&site, &info));
		assert_int_equal(info.word[FIRST(CHIP_ID)], pairs[i].id);
		assert_int_equal(info.word[FIRST(CHIP_SIZE)], pairs[i].size);
		assert_int_equal(info.word[FIRST(CHIP_PAGE_SIZE)], pairs[i].page);
		assert_int_equal(site_writes(&site), 0);

		site_plant_update(&site, site.size, pairs[i].page);
		assert_done(&site.rig, site_write(&site, site.new));
		assert_true(site_holds(&site, site.new));
		assert_done(&site.rig, rig_info(&site.rig));
		assert_int_equal(sim_get_counters(site.rig.sim).reboots, 1);
		site_close(&site);
	}
}

TEST(other_chips_are_read_but_refused_untouched)
{
	static const char *const cases[][2] = {
		{ "chip=unknown", "unknown" },
		{ "chip=AT29C010A+SST29EE010", "not of one kind" },
		{ "chip=SST29VF010", "unknown" },
		{ "chip=SST29SF010", "no ID" },
		{ "chip=W29C020", "data sheet" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		open_saturn(cases[i][0]);
		site_plant_update(&site, KIB(32), 256);
		assert_int_equal(site_write(&site, site.new), XPLORER_ERR_UNSUPPORTED);
		assert_contains(site.rig.cart->fault.what, cases[i][1]);
		assert_done(&site.rig, site_read(&site, copy));
		assert_memory_equal(copy, site.old, site.size);
		assert_int_equal(site_writes(&site), 0);
		assert_no_trace();
		site_close(&site);
	}
}

TEST(a_chip_that_only_its_data_sheet_backs_is_written_by_force)
{
	open_saturn("chip=AT29C020");
	site_plant_update(&site, KIB(4), 512);
	assert_int_equal(write_slot(CART, 0, site.new, 8), XPLORER_ERR_UNSUPPORTED);
	site.client.flags = XPLORER_FLASH_FORCE;
	assert_done(&site.rig, site_write(&site, site.new));
	assert_true(site_holds(&site, site.new));
	site_close(&site);
}

/* The simulator's cart takes no chip of 512 KB, and the AM29F040 has the largest pages. */
TEST(the_longest_order_of_every_chip_fits_its_room)
{
	static struct {
		struct saturn_order order;
		uint8_t overflow[FLASH_MAX_SIZE];
	} room;

	fill_random(data, sizeof(data), 1);
	for (const struct flash_chip *chip = flash_chips; chip < flash_chips + flash_chip_count;
	     chip++) {
		const uint32_t page = 2 * chip->page;
		const uint32_t pages = FLASH_MAX_SIZE / page;

		if (chip->family == FLASH_FAMILY_12V)
			continue;

		/* A blank page erases the header, and then every page is written. */
		saturn_order_begin(&room.order, SATURN_BY_PAGES, page, 1 + pages);
		saturn_order_add(&room.order, SATURN_FLASH, NULL);
		for (uint32_t i = 0; i < pages; i++)
			saturn_order_add(&room.order, SATURN_FLASH + i * page, data);
		expect(room.order.size < SATURN_ORDER_ROOM, "%s: the order has %u bytes",
		       chip->name, room.order.size);
	}
}

TEST(large_chips_whose_halves_are_equal_count_as_one_half)
{
	struct message info;

	open_saturn("chip=SST29EE020");
	sim_write_flash(site.rig.sim, KIB(256), site.old, KIB(256));
	assert_done(&site.rig, site_detect(&site, &info));
	assert_int_equal(info.word[FIRST(CHIP_SIZE)], KIB(256));
	assert_true(info.word[FLASH_INFO_REPLY_MIRRORED]);
	site_close(&site);
}

TEST(an_image_for_another_console_is_refused)
{
	static const char *const carts[] = { "cart=saturn", "cart=xplorer" };

	for (size_t i = 0; i < ARRAY_SIZE(carts); i++) {
		site_open(&site, "%s", carts[!i]);
		memcpy(data, site.new, KIB(4));
		site_close(&site);

		site_open(&site, "%s", carts[i]);
		site.len = KIB(4);
		assert_int_equal(site_write(&site, data), XPLORER_ERR_BAD_FILE);
		assert_contains(site.rig.cart->fault.what, "the image is for a");
		assert_int_equal(site_writes(&site), 0);
		site_close(&site);
	}
}

/* The daemon that comes next has no journal. */
static void replace_daemon(void)
{
	const struct cart_ops *ops = site.rig.cart->ops;

	client_vanish(&site.client);
	ops->destroy(site.rig.cart);
	site.rig.cart = ops->create(site.rig.port, NULL);
	site_new_client(&site);
}

TEST(after_a_failed_write_the_console_waits_for_another)
{
	static const struct {
		const char *chip;
		uint32_t page;
	} pairs[] = { { "AT29C010A", 256 }, { "AM29F010", KIB(32) } };
	struct cart_info info;
	char text[64];

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
		const uint32_t cell = KIB(256) - 3 * pairs[i].page + 21;

		snprintf(text, sizeof(text), "chip=%s,worn=%u", pairs[i].chip, cell);
		open_saturn(text);
		site_plant_update(&site, KIB(256), pairs[i].page);
		assert_int_equal(site_write(&site, site.new), XPLORER_ERR_FLASH_FAILED);
		snprintf(text, sizeof(text), "worn cell at offset %05Xh", cell - 1);
		assert_contains(site.rig.cart->fault.what, text);

		if (i)
			replace_daemon();
		assert_done(&site.rig, site.rig.cart->ops->get_info(site.rig.cart, &info));
		assert_int_equal(info.state, XPLORER_STATE_RESCUE);
		assert_int_equal(client_read(&site.client, LOW_RAM, copy, 4),
				 XPLORER_ERR_FLASH_UNFINISHED);
		assert_int_equal(write_slot(INTERNAL, 0, copy, 4), XPLORER_ERR_FLASH_UNFINISHED);
		assert_int_equal(sim_get_counters(site.rig.sim).reboots, 0);

		assert_done(&site.rig, site_write(&site, site.old));
		assert_true(site_holds(&site, site.old));
		assert_done(&site.rig, rig_info(&site.rig));
		site_close(&site);
	}
}

TEST(a_cell_that_gives_way_at_the_second_try_is_written)
{
	open_saturn("worn=276,worn_tries=1");
	site_plant_update(&site, KIB(1), 256);
	assert_done(&site.rig, site_write(&site, site.new));
	assert_true(site_holds(&site, site.new));
	site_close(&site);
}

TEST(the_header_is_erased_while_the_firmware_is_a_mixture)
{
	static const uint32_t pages[] = { 7, 0, 5, 0, 4 };

	open_saturn("chip=SST29EE010");
	site_plant_update(&site, KIB(2), 256);
	assert_done(&site.rig, site_write(&site, site.new));
	/* The log has each page twice, by its offset in either chip. */
	for (size_t i = 0; i < ARRAY_SIZE(pages); i++)
		assert_int_equal(sim_get_flash_write(site.rig.sim, 2 * i)->offset, 128 * pages[i]);
	assert_in_range(sim_get_flash_state(site.rig.sim).unbootable_ns / NS_PER_MS, 30, 35);
	site_close(&site);
}

static void read_backup_ram(uint8_t *image)
{
	assert_true(sim_read_memory(site.rig.sim, BACKUP_RAM, copy, KIB(64)));
	for (uint32_t i = 0; i < KIB(32); i++)
		image[i] = copy[2 * i + 1];
}

TEST(a_range_of_the_backup_ram_goes_in_and_comes_out)
{
	static uint8_t expected[KIB(32)], seen[KIB(32)];

	open_saturn("state=game");
	read_backup_ram(expected);
	fill_random(expected + KIB(32) - 5001, 5001, 9);
	assert_done(&site.rig,
		    write_slot(INTERNAL, KIB(32) - 5001, expected + KIB(32) - 5001, 5001));
	read_backup_ram(seen);
	assert_memory_equal(seen, expected, KIB(32));
	assert_no_trace();

	assert_done(&site.rig, read_slot(INTERNAL, KIB(26) + 1, seen, KIB(6) - 1));
	assert_memory_equal(seen, expected + KIB(26) + 1, KIB(6) - 1);
	assert_int_equal(sim_get_counters(site.rig.sim).calls, 1);
	site_close(&site);
}

TEST(a_range_of_the_carts_saves_goes_in_and_comes_out)
{
	static const char *const chips[] = { "chip=AT29C010A", "chip=SST39SF020A" };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		open_saturn(chips[i]);
		site_plant(&site, SAVES_AT + KIB(7), KIB(3), 5, 5);
		fill_random(site.new + SAVES_AT + 8001, 700, 6);
		assert_done(&site.rig, write_slot(CART, 8001, site.new + SAVES_AT + 8001, 700));
		assert_true(site_holds(&site, site.new));
		assert_done(&site.rig, read_slot(CART, 6001, data, 5000));
		assert_memory_equal(data, site.new + SAVES_AT + 6001, 5000);
		assert_no_trace();
		site_close(&site);
	}
}

TEST(a_worn_cell_among_the_saves_is_reported_and_the_firmware_goes_on)
{
	open_saturn("worn=131073");
	assert_int_equal(write_slot(CART, 0, (const uint8_t *)"RLE01", 5), XPLORER_ERR_CARD_FAILED);
	assert_contains(site.rig.cart->fault.what, "20000h");
	assert_no_trace();
	site_close(&site);
}

TEST(another_firmwares_code_is_not_taken_for_saves)
{
	open_saturn("fw=iapetus");
	sim_write_flash(site.rig.sim, 0x50, "PSEUDO SATURN", 13);
	assert_int_equal(write_slot(CART, 0, data, 64), XPLORER_ERR_NO_CARD);
	assert_int_equal(site_writes(&site), 0);

	sim_write_flash(site.rig.sim, SAVES_AT, "RLE01", 5);
	assert_done(&site.rig, read_slot(CART, 0, data, 64));
	site_close(&site);
}

/* The three writes that the sweeps disturb. */
#define SAVE_AT	 200
#define SAVE_LEN 1500

static int write_flash(struct rig *rig __always_unused)
{
	return site_write(&site, site.new);
}

static int write_cart_saves(struct rig *rig __always_unused)
{
	return write_slot(CART, SAVE_AT, data, SAVE_LEN);
}

static int write_backup_ram(struct rig *rig __always_unused)
{
	return write_slot(INTERNAL, SAVE_AT, data, SAVE_LEN);
}

static const struct target {
	const char *name;
	int (*write)(struct rig *rig);
} targets[] = {
	{ "the flash", write_flash },
	{ "the cart's saves", write_cart_saves },
	{ "the backup RAM", write_backup_ram },
};

static uint8_t old_backup_ram[KIB(32)], new_backup_ram[KIB(32)];

/* A slow port has fewer accesses in a frame, so that more of the cuts hit bytes. */
static void set_stage(const struct target *target, const char *keys)
{
	open_saturn(keys);
	fill_random(data, SAVE_LEN, 11);
	read_backup_ram(old_backup_ram);
	memcpy(new_backup_ram, old_backup_ram, KIB(32));

	if (target->write == write_flash) {
		site_plant_update(&site, KIB(8), 256);
		site_plant(&site, KIB(1), KIB(4), 12, 13);
	} else if (target->write == write_cart_saves) {
		memcpy(site.new + SAVES_AT + SAVE_AT, data, SAVE_LEN);
	} else {
		memcpy(new_backup_ram + SAVE_AT, data, SAVE_LEN);
	}
}

/* The firmware checks no address, so noise can send it into a hole while it loads the helper. */
static bool firmware_has_hung(void)
{
	const char *reason = sim_stop_reason(site.rig.sim);

	return reason && strstr(reason, "bus error: the firmware");
}

/* For the same reason an upload can land beside the helper's place. */
static bool upload_has_strayed(void)
{
	const struct sim_log_entry *entry;

	for (uint64_t i = 0; (entry = sim_get_command(site.rig.sim, i)); i++) {
		const uint32_t offset = entry->args[SIM_ARG_ADDRESS] - SATURN_HELPER_BASE;
		const uint32_t len = entry->args[SIM_ARG_LENGTH];

		if (entry->opcode == UPLOAD && len && (uint64_t)offset + len > SATURN_HELPER_ROOM)
			return true;
	}
	return false;
}

struct tally {
	unsigned int old, new, resets, strays;
};

/*
 * The next client asks at once, and for as long as it is turned away. It resets only when told to.
 */
static void aftermath(const struct target *target, struct tally *tally, bool is_done)
{
	static uint8_t backup_ram[KIB(32)];
	int err, tries = 0;

	site_new_client(&site);
	while ((err = site_ask(&site, MESSAGE_INFO)) && err != XPLORER_ERR_NEEDS_RESET &&
	       !firmware_has_hung()) {
		expect(++tries < 100, "%s: %s (%s)", site.rig.spec, site.rig.cart->fault.what,
		       sim_stop_reason(site.rig.sim));
		sim_idle(site.rig.sim, 20 * NS_PER_MS);
	}
	tally->resets += err != 0;
	if (upload_has_strayed())
		tally->strays++;
	else if (!err && target->write != write_flash)
		assert_no_trace();

	read_backup_ram(backup_ram);
	expect(sim_get_flash_state(site.rig.sim).reads_data, "the chips are left busy");
	if (site_holds(&site, site.new) && !memcmp(backup_ram, new_backup_ram, KIB(32))) {
		tally->new ++;
	} else {
		expect(!is_done && site_holds(&site, site.old) && !site_writes(&site) &&
			       !memcmp(backup_ram, old_backup_ram, KIB(32)),
		       "%s: %s is not all old or all new", site.rig.spec, target->name);
		tally->old++;
	}
	site_close(&site);
}

#define CUT_KEYS "chip=SST29EE010,access_ns=5000"

static bool cut_cable(const struct target *target, uint64_t accesses)
{
	int err;

	sim_unplug(site.rig.sim, accesses);
	err = target->write(NULL);
	client_close(&site.client);
	sim_unplug(site.rig.sim, 0);
	sim_replug(site.rig.sim, 0);
	return !err;
}

static bool kill_daemon(const struct target *target, uint64_t accesses)
{
	const bool is_killed = rig_kill_during(&site.rig, accesses, target->write);

	client_vanish(&site.client);
	return !is_killed;
}

static uint64_t count_accesses(const struct target *target)
{
	uint64_t accesses;

	set_stage(target, CUT_KEYS);
	assert_done(&site.rig, target->write(NULL));
	accesses = sim_get_counters(site.rig.sim).accesses;
	site_close(&site);
	return accesses;
}

/* The write itself takes few accesses, so the cuts lie closer towards the end. */
static void sweep(const char *what, bool (*cut)(const struct target *target, uint64_t accesses))
{
	const int cuts = count_of(12, 300);

	for (const struct target *target = targets; target < targets + ARRAY_SIZE(targets);
	     target++) {
		const uint64_t all = count_accesses(target);
		struct tally tally = { 0 };

		for (int i = 0; i < cuts; i++) {
			set_stage(target, CUT_KEYS);
			aftermath(target, &tally,
				  cut(target, all - all * i * i / cuts / cuts - 150));
		}
		figure("%s at %d points: %s ended old %u times and new %u times; %u resets", what,
		       cuts, target->name, tally.old, tally.new, tally.resets);
		assert_int_equal(tally.strays, 0);
		assert_true(tally.old > 0 && tally.new > 0 && (int)tally.resets <= cuts / 4);
	}
}

TEST(after_a_cut_cable_each_write_is_wholly_old_or_wholly_new)
{
	sweep("cable cut", cut_cable);
}

TEST(after_a_killed_daemon_each_write_is_wholly_old_or_wholly_new)
{
	sweep("daemon killed", kill_daemon);
}

TEST(under_noise_each_write_succeeds_or_changes_nothing)
{
	const int seeds = count_of(4, 100);
	char keys[80];

	for (const struct target *target = targets; target < targets + ARRAY_SIZE(targets);
	     target++) {
		struct tally tally = { 0 };
		uint64_t damaged = 0;

		for (int seed = 1; seed <= seeds; seed++) {
			bool is_done;

			snprintf(keys, sizeof(keys), CUT_KEYS ",noise_all=0.0003,seed=%d", seed);
			set_stage(target, keys);
			is_done = !target->write(NULL);
			client_close(&site.client);
			damaged += sim_get_counters(site.rig.sim).damaged_bytes;
			rig_faults(&site.rig, "noise_all=0");
			aftermath(target, &tally, is_done);
		}
		figure("%u bytes damaged in %d writes: %s ended new %u times; %u resets, %u stray uploads",
		       (unsigned int)damaged, seeds, target->name, tally.new, tally.resets,
		       tally.strays);
		assert_true(damaged > 5u * seeds && (int)tally.new * 4 >= seeds * 3);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_backup_equals_the_flash_and_leaves_no_trace),
		cmocka_unit_test(each_chip_of_iapetus_list_is_found_and_written),
		cmocka_unit_test(other_chips_are_read_but_refused_untouched),
		cmocka_unit_test(a_chip_that_only_its_data_sheet_backs_is_written_by_force),
		cmocka_unit_test(the_longest_order_of_every_chip_fits_its_room),
		cmocka_unit_test(large_chips_whose_halves_are_equal_count_as_one_half),
		cmocka_unit_test(an_image_for_another_console_is_refused),
		cmocka_unit_test(after_a_failed_write_the_console_waits_for_another),
		cmocka_unit_test(a_cell_that_gives_way_at_the_second_try_is_written),
		cmocka_unit_test(the_header_is_erased_while_the_firmware_is_a_mixture),
		cmocka_unit_test(a_range_of_the_backup_ram_goes_in_and_comes_out),
		cmocka_unit_test(a_range_of_the_carts_saves_goes_in_and_comes_out),
		cmocka_unit_test(a_worn_cell_among_the_saves_is_reported_and_the_firmware_goes_on),
		cmocka_unit_test(another_firmwares_code_is_not_taken_for_saves),
		cmocka_unit_test(after_a_cut_cable_each_write_is_wholly_old_or_wholly_new),
		cmocka_unit_test(after_a_killed_daemon_each_write_is_wholly_old_or_wholly_new),
		cmocka_unit_test(under_noise_each_write_succeeds_or_changes_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
