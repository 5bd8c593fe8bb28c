// SPDX-License-Identifier: GPL-2.0-or-later
/* Firmware images, their cipher, the table of chips, and the plan of a write. */
#include "tests/support/test.h"

#include "formats/flash/chip.h"
#include "tests/formats/flash-promises.h"

#define SIGNATURE "Licensed by Sony Computer Entertainment Inc."

static uint8_t image[FLASH_MAX_SIZE + 1], other[FLASH_MAX_SIZE];

static void make_image(size_t len, size_t signature_at)
{
	fill_random(image, len, 1);
	memcpy(image + signature_at, SIGNATURE, sizeof(SIGNATURE));
}

static void assert_refused(size_t len, const char *words)
{
	struct format_error why;

	assert_int_equal(flash_image_check(image, len, &why), -EINVAL);
	assert_contains(why.what, words);
	assert_true(*why.next);
}

/* Worked out from psx-spx's description: each offset brings in another term. */
TEST(the_cipher_gives_the_documented_bytes)
{
	static const struct {
		size_t offset;
		uint8_t plain;
	} zeros[] = { { 0x000, 0x71 }, { 0x001, 0x71 }, { 0x006, 0x78 }, { 0x00e, 0x6c },
		      { 0x016, 0x80 }, { 0x020, 0x81 }, { 0x040, 0x51 }, { 0x080, 0x31 },
		      { 0x100, 0xf1 }, { 0x200, 0x71 } };

	memset(image, 0, 0x201);
	flash_image_decrypt(image, 0x201);
	for (size_t i = 0; i < ARRAY_SIZE(zeros); i++)
		assert_int_equal(image[zeros[i].offset], zeros[i].plain);
}

TEST(either_form_is_told_by_either_signature_and_comes_back_the_same)
{
	struct format_error why;

	for (size_t at = 0x04; at <= 0x84; at += 0x80) {
		make_image(3001, at);
		memcpy(other, image, 3001);
		assert_int_equal(flash_image_form(image, 3001), FLASH_FORM_PLAIN);

		flash_image_encrypt(image, 3001);
		assert_int_equal(flash_image_form(image, 3001), FLASH_FORM_FCD);
		assert_int_equal(flash_image_check(image, 3001, &why), 0);

		flash_image_make_plain(image, 3001);
		flash_image_make_plain(image, 3001);
		assert_memory_equal(image, other, 3001);
	}
}

TEST(an_image_that_is_empty_cut_unsigned_or_too_large_is_refused)
{
	struct format_error why;

	make_image(sizeof(image), 4);
	assert_refused(0, "empty");
	assert_refused(20, "boot signature");
	assert_refused(255, "cut off");
	assert_refused(FLASH_MAX_SIZE + 1, "too large");
	assert_int_equal(flash_image_check(image, FLASH_MAX_SIZE, &why), 0);

	image[0x2f] ^= 1;
	assert_refused(4096, "boot signature, plain or encrypted");
	memcpy(image, "PK\3\4 zip", 9);
	assert_refused(4096, "zip archive");
}

TEST(a_doubled_image_is_refused_with_its_cure)
{
	struct format_error why;

	make_image(FLASH_MAX_SIZE, 4);
	assert_int_equal(flash_image_check_size(image, KIB(512), KIB(256), &why), -EINVAL);
	assert_contains(why.next, "larger cart");

	memcpy(image + KIB(256), image, KIB(256));
	assert_int_equal(flash_image_check_size(image, KIB(512), KIB(256), &why), -EINVAL);
	assert_contains(why.next, "doubled");
}

TEST(every_chip_has_an_id_of_its_own_and_fits_the_banks)
{
	for (const struct flash_chip *chip = flash_chips; chip < flash_chips + flash_chip_count;
	     chip++) {
		const struct flash_chip *found = chip->family == FLASH_FAMILY_SST29SF
							 ? flash_chip_find_at_555(chip->id)
							 : flash_chip_find(chip->id);

		/* Chips that cannot be told apart must be written alike. */
		assert_true(found == chip || !strcmp(chip->name, "LE28C1001"));
		assert_int_equal(found->family, chip->family);
		assert_int_equal(found->size, chip->size);
		assert_int_equal(found->page, chip->page);
		assert_true(__builtin_parity(chip->id >> 8));
		assert_int_equal(chip->size % FLASH_BANK_SIZE, 0);
		assert_int_equal(FLASH_BANK_SIZE % chip->page, 0);
		assert_true(chip->page >= FLASH_MIN_PAGE);
	}
	assert_null(flash_chip_find(0xffff));
}

/* Blank, unchanged and rewritten pages, in a share that varies with the seed. */
static void make_pair(size_t len, uint32_t page, uint32_t seed)
{
	const uint32_t kinds = 4 + seed % 5 * 20;

	for (size_t at = 0; at < len; at += page) {
		const uint32_t kind = next_random(&seed) % (at < FLASH_HEADER_SIZE ? 2 : kinds);

		fill_random(image + at, page, seed);
		fill_random(other + at, page, seed + (kind == 1));
		if (kind == 2 || kind == 3)
			memset((kind == 2 ? image : other) + at, 0xff, page);
	}
}

TEST(a_plan_reaches_the_image_in_the_order_of_its_phases_and_spares_equal_pages)
{
	for (uint32_t seed = 0; seed < 300; seed++) {
		const uint32_t pages[FLASH_MAX_BANKS] = { 128 << seed % 4 };

		make_pair(KIB(16), pages[0], seed);
		expect(plan_promises_hold(image, other, KIB(16), pages), "with the seed %u", seed);
	}
}

TEST(the_longest_plan_fits)
{
	static const uint32_t pages[FLASH_MAX_BANKS] = { 128, 128, 128, 128 };
	static struct flash_plan plan;

	memset(image, 1, FLASH_MAX_SIZE);
	memset(other, 2, FLASH_MAX_SIZE);
	flash_plan_make(&plan, image, other, FLASH_MAX_SIZE, pages);
	assert_int_equal(plan.count, FLASH_MAX_STEPS);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_cipher_gives_the_documented_bytes),
		cmocka_unit_test(either_form_is_told_by_either_signature_and_comes_back_the_same),
		cmocka_unit_test(an_image_that_is_empty_cut_unsigned_or_too_large_is_refused),
		cmocka_unit_test(a_doubled_image_is_refused_with_its_cure),
		cmocka_unit_test(every_chip_has_an_id_of_its_own_and_fits_the_banks),
		cmocka_unit_test(
			a_plan_reaches_the_image_in_the_order_of_its_phases_and_spares_equal_pages),
		cmocka_unit_test(the_longest_plan_fits),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
