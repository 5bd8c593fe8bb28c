// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding, reading and writing every chip and board that the simulator has. */
#include "tests/flash/site.h"

#include "daemon/cart/flash/psx.h"
#include "formats/flash/chip.h"

#define FIRST(word)  FLASH_INFO_REPLY_CHIP(0, word)
#define SECOND(word) FLASH_INFO_REPLY_CHIP(1, word)

/* Without protection these take the first probe for data. */
static const char *const old_id_chips[] = { "W29EE01x", "LE28C1001" };

static struct site site;
static uint8_t copy[FLASH_MAX_SIZE];

static struct message detect(void)
{
	struct message info;

	assert_done(&site.rig, site_detect(&site, &info));
	expect(!site_writes(&site), "%s: the probe wrote", site.rig.spec);
	expect(sim_get_flash_state(site.rig.sim).reads_data, "%s: left in ID mode", site.rig.spec);
	return info;
}

static void read_and_write(uint32_t page)
{
	for (uint32_t at = 0; at < site.size; at += FLASH_BANK_SIZE)
		site_plant(&site, at + 0x1000, 20, at + 1, at + 2);
	site_plant_update(&site, site.size, page);

	assert_done(&site.rig, site_read(&site, copy));
	expect(!memcmp(copy, site.old, site.size), "%s: wrong backup", site.rig.spec);

	assert_done(&site.rig, site_write(&site, site.new));
	expect(site_holds(&site, site.new), "%s: wrong flash", site.rig.spec);
	assert_true(sim_get_flash_state(site.rig.sim).reads_data);
	assert_true(sim_get_flash_state(site.rig.sim).is_protected);
	assert_int_equal(sim_get_counters(site.rig.sim).chip_erases, 0);
	sim_idle(site.rig.sim, NS_PER_MS);
	assert_int_equal(sim_get_counters(site.rig.sim).reboots, 1);
}

static bool knows_only_the_old_id(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(old_id_chips); i++)
		if (!strcmp(name, old_id_chips[i]))
			return true;
	return false;
}

TEST(every_writable_chip_is_found_untouched_and_is_read_and_written)
{
	unsigned int count = 0;

	for (const struct flash_chip *chip = flash_chips; chip < flash_chips + flash_chip_count;
	     chip++) {
		if (chip->family == FLASH_FAMILY_12V)
			continue;

		site_open(&site, "chip=%s,protect=%s,%s", chip->name,
			  knows_only_the_old_id(chip->name) ? "on" : "off",
			  every_console[count++ % 6]);
		const struct message info = detect();

		assert_int_equal(info.word[FLASH_INFO_REPLY_CHIP_COUNT], 1);
		assert_int_equal(info.word[FIRST(CHIP_ID)], chip->id);
		assert_int_equal(info.word[FIRST(CHIP_SIZE)], site.size);
		assert_int_equal(info.word[FLASH_INFO_REPLY_SRAM_SIZE], 0);
		read_and_write(chip->page);
		site_close(&site);
	}
	assert_int_equal(count, 34);
}

TEST(an_unprotected_chip_that_takes_the_probe_for_data_gets_its_page_back)
{
	static const uint16_t ids[] = { 0xdac1, 0xbf07 };
	struct message info;

	for (size_t i = 0; i < ARRAY_SIZE(old_id_chips); i++) {
		site_open(&site, "chip=%s,protect=off", old_id_chips[i]);
		site_plant(&site, 0x2000, 0x4000, 9, 0);
		assert_done(&site.rig, site_detect(&site, &info));
		assert_int_equal(info.word[FIRST(CHIP_ID)], ids[i]);
		assert_true(site_holds(&site, site.old));
		assert_true(sim_get_flash_state(site.rig.sim).is_protected);
		site_close(&site);
	}
}

TEST(two_chips_are_one_flash_even_if_their_pages_differ)
{
	static const char *const boards[] = { "AT29C020+AT29C020",
					      "SST29EE020+AT29C020",
					      "AT29BV020+W29C020,protect=off",
					      "SST29EE020A+SST29SF020",
					      "SST29VF020+SST2xEE020A",
					      "SST29SF020+AT29C020,protect=off" };

	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		site_open(&site, "chip=%s", boards[i]);
		/* Chips that begin alike must not pass for a mirror. */
		memcpy(site.old + KIB(256), site.old, FLASH_HEADER_SIZE);
		site_plant(&site, KIB(256), FLASH_HEADER_SIZE, 0, 0);
		const struct message info = detect();

		assert_int_equal(info.word[FLASH_INFO_REPLY_CHIP_COUNT], 2);
		assert_int_equal(info.word[FIRST(CHIP_SIZE)] + info.word[SECOND(CHIP_SIZE)],
				 KIB(512));
		assert_false(info.word[FLASH_INFO_REPLY_MIRRORED]);
		read_and_write(info.word[SECOND(CHIP_PAGE_SIZE)]);
		site_close(&site);
	}
}

TEST(sram_is_measured_and_mirrors_are_told_without_a_write_to_the_flash)
{
	static const struct {
		const char *spec;
		uint32_t sram;
		bool mirrored;
	} boards[] = {
		{ "chip=AT29C040A,sram=128K", KIB(128), false },
		{ "chip=AT29C020+AT29C020,sram=512K", KIB(512), false },
		{ "chip=W29C020,sram=128K", KIB(128), true },
		{ "chip=AT29C010A", 0, true },
		{ "chip=AT29C020+none", 0, false },
		{ "chip=SST29EE020+none,sram=128K", KIB(128), false },
	};

	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		site_open(&site, "%s,protect=off,state=game", boards[i].spec);
		const struct message info = detect();

		assert_int_equal(info.word[FIRST(CHIP_SIZE)] + info.word[SECOND(CHIP_SIZE)],
				 site.size);
		assert_int_equal(info.word[FLASH_INFO_REPLY_SRAM_SIZE], boards[i].sram);
		assert_int_equal(info.word[FLASH_INFO_REPLY_MIRRORED], boards[i].mirrored);
		assert_true(rig_game_runs(&site.rig));
		site_close(&site);
	}
}

static const struct flash_ops *real_ops;
static uint32_t floats_from, ram_tests;

/* The simulator's open bus is steady. This one shows other bytes each time, from an address on. */
static int query_floating(struct cart *cart, struct flash_query *query, uint32_t answer_len)
{
	static uint32_t seed;
	const uint32_t action = le32toh(query->action);
	const int err = real_ops->psx->query(cart, query, answer_len);

	ram_tests += action == FLASH_COUNT_RAM;
	for (unsigned int i = 0; action == FLASH_PROBE && i < FLASH_WINDOWS; i++)
		if (le32toh(query->windows[i].address) >= floats_from)
			fill_random(query->answer.samples[i].before, FLASH_SAMPLE_SIZE, ++seed);
	return err;
}

TEST(bytes_that_float_do_not_invite_the_test_for_sram_which_writes)
{
	static const struct {
		const char *spec;
		uint32_t floats_from;
	} boards[] = { { "cart=datel,chip=AT29C010A+none", 0xbf040000 },
		       { "chip=AT29C020,protect=off", 0xbf000000 } };
	struct flash_ops flash;
	struct psx_flash_ops psx;
	struct cart_ops ops;

	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		site_open(&site, "%s", boards[i].spec);
		ops = *site.rig.cart->ops;
		real_ops = ops.flash;
		flash = *real_ops;
		psx = *flash.psx;
		psx.query = query_floating;
		flash.psx = &psx;
		ops.flash = &flash;
		site.rig.cart->ops = &ops;
		floats_from = boards[i].floats_from;

		assert_int_equal(detect().word[FLASH_INFO_REPLY_SRAM_SIZE], 0);
		assert_int_equal(ram_tests, 0);
		site_close(&site);
	}
}

static void assert_refused(int error, const char *words)
{
	assert_int_equal(site_write(&site, site.new), error);
	assert_contains(site.rig.cart->fault.what, words);
	assert_int_equal(site_writes(&site), 0);
	assert_true(rig_game_runs(&site.rig));
	assert_int_equal(sim_get_counters(site.rig.sim).reboots, 0);
	site_close(&site);
}

TEST(the_daemon_itself_refuses_a_bad_chip_or_image_and_the_game_goes_on)
{
	site_open(&site, "chip=unknown,protect=off,state=game");
	site_plant_update(&site, KIB(4), 256);
	assert_refused(XPLORER_ERR_UNSUPPORTED, "unknown");

	site_open(&site, "chip=CAT28F010,state=game");
	site_plant_update(&site, KIB(4), 256);
	assert_refused(XPLORER_ERR_UNSUPPORTED, "12 V");

	site_open(&site, "chip=AT29C020,state=game");
	site.len = KIB(512);
	assert_refused(XPLORER_ERR_BAD_FILE, "512 KB firmware does not fit a 256 KB cart");

	site_open(&site, "state=game");
	site.new[0x10] = site.new[0x90] = 's';
	assert_refused(XPLORER_ERR_BAD_FILE, "boot signature");

	site_open(&site, "state=game");
	site.len = 1000;
	assert_refused(XPLORER_ERR_INVALID, "whole pages");
}

TEST(only_the_pages_that_differ_are_written_and_the_header_goes_first_and_comes_last)
{
	static const uint32_t offsets[] = { 0xf00, 0, 0xd00, 0, 0xc00 };
	const struct sim_flash_write *write;
	size_t i;

	site_open(&site, "chip=AT29C020");
	site_plant(&site, KIB(4), 100, 9, 9);
	site_plant_update(&site, KIB(4), 256);
	assert_done(&site.rig, site_write(&site, site.new));
	assert_true(site_holds(&site, site.new));

	for (i = 0; (write = sim_get_flash_write(site.rig.sim, i)); i++) {
		assert_in_range(i, 0, ARRAY_SIZE(offsets) - 1);
		assert_int_equal(write->offset, offsets[i]);
	}
	assert_int_equal(i, ARRAY_SIZE(offsets));
	site_close(&site);
}

TEST(noise_on_the_cable_costs_retries_and_no_byte)
{
	site_open(&site, "chip=SST29EE010,noise=0.0005");
	site_plant(&site, KIB(1), KIB(14), 9, 9);
	site_plant_update(&site, KIB(16), 128);

	assert_done(&site.rig, site_read(&site, copy));
	assert_memory_equal(copy, site.old, site.size);
	assert_done(&site.rig, site_write(&site, site.new));
	assert_true(site_holds(&site, site.new));
	assert_true(site.rig.cart->retries > 0);
	site_close(&site);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_writable_chip_is_found_untouched_and_is_read_and_written),
		cmocka_unit_test(
			an_unprotected_chip_that_takes_the_probe_for_data_gets_its_page_back),
		cmocka_unit_test(two_chips_are_one_flash_even_if_their_pages_differ),
		cmocka_unit_test(
			sram_is_measured_and_mirrors_are_told_without_a_write_to_the_flash),
		cmocka_unit_test(bytes_that_float_do_not_invite_the_test_for_sram_which_writes),
		cmocka_unit_test(
			the_daemon_itself_refuses_a_bad_chip_or_image_and_the_game_goes_on),
		cmocka_unit_test(
			only_the_pages_that_differ_are_written_and_the_header_goes_first_and_comes_last),
		cmocka_unit_test(noise_on_the_cable_costs_retries_and_no_byte),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
