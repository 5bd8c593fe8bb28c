// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding, reading and writing every chip and board that the simulator has. */
#include "tests/flash/scene.h"

#include "formats/flash-chip.h"

enum word {
	CHIPS,
	SRAM,
	MIRRORED,
	UNFINISHED,
	ID,
	SIZE,
	PAGE,
	SECOND_ID,
	SECOND_SIZE,
	SECOND_PAGE
};

#define W29EE011 0xdac1

static struct scene scene;
static uint8_t copy[FLASH_MAX_SIZE];

static struct message survey(void)
{
	struct message info;

	assert_done(&scene.rig, scene_survey(&scene, &info));
	expect(!scene_writes(&scene), "%s: the probe wrote", scene.rig.spec);
	expect(sim_get_flash_state(scene.rig.sim).reads_data, "%s: left in ID mode",
	       scene.rig.spec);
	return info;
}

static void read_and_write(uint32_t page)
{
	for (uint32_t at = 0; at < scene.size; at += FLASH_BANK_SIZE)
		scene_plant(&scene, at + 0x1000, 20, at + 1, at + 2);
	scene_plant_update(&scene, scene.size, page);

	assert_done(&scene.rig, scene_read(&scene, copy));
	expect(!memcmp(copy, scene.old, scene.size), "%s: wrong backup", scene.rig.spec);

	assert_done(&scene.rig, scene_write(&scene, scene.new));
	expect(scene_holds(&scene, scene.new), "%s: wrong flash", scene.rig.spec);
	assert_true(sim_get_flash_state(scene.rig.sim).reads_data);
	assert_true(sim_get_flash_state(scene.rig.sim).is_protected);
	assert_int_equal(sim_get_counters(scene.rig.sim).chip_erases, 0);
	sim_idle(scene.rig.sim, NS_PER_MS);
	assert_int_equal(sim_get_counters(scene.rig.sim).reboots, 1);
}

TEST(every_writable_chip_is_found_untouched_and_is_read_and_written)
{
	unsigned int count = 0;

	for (const struct flash_chip *chip = flash_chips; chip < flash_chips + flash_chip_count;
	     chip++) {
		if (chip->family == FLASH_FAMILY_12V)
			continue;

		scene_open(&scene, "chip=%s,protect=%s,%s", chip->name,
			   chip->id == W29EE011 ? "on" : "off", every_console[count++ % 6]);
		const struct message info = survey();

		assert_int_equal(info.word[CHIPS], 1);
		assert_int_equal(info.word[ID], chip->id);
		assert_int_equal(info.word[SIZE], scene.size);
		assert_int_equal(info.word[SRAM], 0);
		read_and_write(chip->page);
		scene_close(&scene);
	}
	assert_int_equal(count, 21);
}

TEST(an_unprotected_chip_that_takes_the_probe_for_data_gets_its_page_back)
{
	struct message info;

	scene_open(&scene, "chip=W29EE01x,protect=off");
	scene_plant(&scene, 0x2000, 0x4000, 9, 0);
	assert_done(&scene.rig, scene_survey(&scene, &info));
	assert_int_equal(info.word[ID], W29EE011);
	assert_true(scene_holds(&scene, scene.old));
	assert_true(sim_get_flash_state(scene.rig.sim).is_protected);
	scene_close(&scene);
}

TEST(two_chips_are_one_flash_even_if_their_pages_differ)
{
	static const char *const boards[] = { "AT29C020+AT29C020", "SST29EE020+AT29C020",
					      "AT29BV020+W29C020,protect=off" };

	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		scene_open(&scene, "chip=%s", boards[i]);
		/* Chips that begin alike must not pass for a mirror. */
		memcpy(scene.old + KIB(256), scene.old, FLASH_HEADER_SIZE);
		scene_plant(&scene, KIB(256), FLASH_HEADER_SIZE, 0, 0);
		const struct message info = survey();

		assert_int_equal(info.word[CHIPS], 2);
		assert_int_equal(info.word[SIZE] + info.word[SECOND_SIZE], KIB(512));
		assert_false(info.word[MIRRORED]);
		read_and_write(info.word[SECOND_PAGE]);
		scene_close(&scene);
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
		scene_open(&scene, "%s,protect=off,state=game", boards[i].spec);
		const struct message info = survey();

		assert_int_equal(info.word[SIZE] + info.word[SECOND_SIZE], scene.size);
		assert_int_equal(info.word[SRAM], boards[i].sram);
		assert_int_equal(info.word[MIRRORED], boards[i].mirrored);
		assert_true(rig_game_runs(&scene.rig));
		scene_close(&scene);
	}
}

static void assert_refused(int error, const char *words)
{
	assert_int_equal(scene_write(&scene, scene.new), error);
	assert_contains(scene.rig.cart->fault.what, words);
	assert_int_equal(scene_writes(&scene), 0);
	assert_true(rig_game_runs(&scene.rig));
	assert_int_equal(sim_get_counters(scene.rig.sim).reboots, 0);
	scene_close(&scene);
}

TEST(the_daemon_itself_refuses_a_bad_chip_or_image_and_the_game_goes_on)
{
	scene_open(&scene, "chip=unknown,protect=off,state=game");
	scene_plant_update(&scene, KIB(4), 256);
	assert_refused(XPLORER_ERR_UNSUPPORTED, "unknown");

	scene_open(&scene, "chip=CAT28F010,state=game");
	scene_plant_update(&scene, KIB(4), 256);
	assert_refused(XPLORER_ERR_UNSUPPORTED, "12 V");

	scene_open(&scene, "chip=AT29C020,state=game");
	scene.len = KIB(512);
	assert_refused(XPLORER_ERR_BAD_FILE, "512 KB firmware does not fit a 256 KB cart");

	scene_open(&scene, "state=game");
	scene.new[0x10] = scene.new[0x90] = 's';
	assert_refused(XPLORER_ERR_BAD_FILE, "boot signature");

	scene_open(&scene, "state=game");
	scene.len = 1000;
	assert_refused(XPLORER_ERR_INVALID, "whole pages");
}

TEST(only_the_pages_that_differ_are_written_and_the_header_goes_first_and_comes_last)
{
	static const uint32_t offsets[] = { 0xf00, 0, 0xd00, 0, 0xc00 };
	const struct sim_flash_write *write;
	size_t i;

	scene_open(&scene, "chip=AT29C020");
	scene_plant(&scene, KIB(4), 100, 9, 9);
	scene_plant_update(&scene, KIB(4), 256);
	assert_done(&scene.rig, scene_write(&scene, scene.new));
	assert_true(scene_holds(&scene, scene.new));

	for (i = 0; (write = sim_get_flash_write(scene.rig.sim, i)); i++) {
		assert_in_range(i, 0, ARRAY_SIZE(offsets) - 1);
		assert_int_equal(write->offset, offsets[i]);
	}
	assert_int_equal(i, ARRAY_SIZE(offsets));
	scene_close(&scene);
}

TEST(noise_on_the_cable_costs_retries_and_no_byte)
{
	scene_open(&scene, "chip=SST29EE010,noise=0.0005");
	scene_plant(&scene, KIB(1), KIB(14), 9, 9);
	scene_plant_update(&scene, KIB(16), 128);

	assert_done(&scene.rig, scene_read(&scene, copy));
	assert_memory_equal(copy, scene.old, scene.size);
	assert_done(&scene.rig, scene_write(&scene, scene.new));
	assert_true(scene_holds(&scene, scene.new));
	assert_true(scene.rig.cart->retries > 0);
	scene_close(&scene);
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
		cmocka_unit_test(
			the_daemon_itself_refuses_a_bad_chip_or_image_and_the_game_goes_on),
		cmocka_unit_test(
			only_the_pages_that_differ_are_written_and_the_header_goes_first_and_comes_last),
		cmocka_unit_test(noise_on_the_cable_costs_retries_and_no_byte),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
