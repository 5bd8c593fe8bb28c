// SPDX-License-Identifier: GPL-2.0-or-later
/* Images that have just those words of a real one which tell its length. */
#include "tests/support/test.h"

#include "formats/bytes.h"
#include "formats/flash/image.h"
#include "formats/flash/length.h"

static uint8_t image[FLASH_MAX_SIZE];

static void put_text(size_t at, const char *text)
{
	memcpy(image + at, text, strlen(text) + 1);
}

static void put_le(size_t at, uint32_t word)
{
	bytes_put_le(image + at, 4, word);
}

static void put_be(size_t at, uint32_t word)
{
	bytes_put_be(image + at, 4, word);
}

static void make_psx(uint32_t entry, const char *name)
{
	memset(image, 0, sizeof(image));
	put_le(0x80, entry);
	put_text(0x84, FLASH_PSX_SIGNATURE);
	put_text(0xb0, name);
}

static void make_stock(uint32_t banner, uint32_t database)
{
	make_psx(0x1f000100, "");
	put_le(0x7c, 0x1f000000 + banner);
	put_text(banner + 0x10, "release 2.005");
	put_le(banner + 0xb8, 0x1f000000 + database);
}

static void make_saturn(uint32_t boot_size)
{
	memset(image, 0, sizeof(image));
	put_text(0, FLASH_SATURN_SIGNATURE);
	put_be(0xe0, boot_size);
}

/* The copy has just @len bytes, so that a sanitizer sees a read beyond them. It ends in no zero. */
static bool is_cut(size_t len)
{
	uint8_t *copy = malloc(len);
	struct format_error error;
	int err;

	assert_non_null(copy);
	memcpy(copy, image, len);
	if (!copy[len - 1])
		copy[len - 1] = 1;
	err = flash_image_check_whole(copy, len, &error);
	free(copy);
	return err;
}

static void assert_needs(size_t needed)
{
	for (size_t len = FLASH_HEADER_SIZE; len < needed; len += FLASH_HEADER_SIZE)
		expect(is_cut(len), "%zu of %zu bytes pass", len, needed);
	assert_true(is_cut(needed - 1));
	assert_false(is_cut(needed));
	assert_false(is_cut(sizeof(image)));
}

TEST(any_playstation_firmware_needs_its_entry)
{
	make_psx(0x1f020100, "");
	assert_needs(0x20104);

	make_psx(0x80010000, "");
	assert_false(is_cut(FLASH_HEADER_SIZE));
}

/* The figures are those of 2.005, of 3.20 and of 1.091. */
TEST(stock_firmware_needs_its_cheats_to_their_end)
{
	make_stock(0x23000, 0x25000);
	put_le(0x2ff66, UINT32_MAX);
	assert_needs(196458);

	make_stock(0x1500, 0x44400);
	put_le(0x44400, 0x90c7);
	assert_needs(0x44408 + 0x90c7);

	make_stock(0x1e000, 0x60000);
	assert_needs(0x1f000);
}

TEST(an_fx_whose_cheats_are_erased_is_whole)
{
	make_stock(0x1500, 0x44400);
	put_le(0x44400, UINT32_MAX);
	assert_false(is_cut(0x60000));
}

TEST(n00brom_needs_the_program_that_it_copies)
{
	make_psx(0x1f000218, "n00bROM");
	put_le(0x334, 0x3c041f00);
	put_le(0x338, 0x2484413c);
	put_le(0x33c, 0x8c850000);
	put_le(0x340, 0x8c860004);
	put_le(0x4140, 0x2ff4);
	assert_needs(28984);
}

TEST(unirom_needs_its_packed_program_in_either_bank)
{
	for (uint32_t start = 0; start <= 0x20000; start += 0x20000) {
		make_psx(0x1f000100 + start, "Unirom");
		put_text(start + 0xae0, "-INCBIN-");
		put_le(start + 0xaf4, 0x1a000);
		put_le(start + 0xb00, 0x1a000);
		put_le(start + 0xb04, 0xb428);
		assert_needs(start + 0xbf28);
	}
}

TEST(a_saturns_firmware_needs_what_its_boot_code_copies)
{
	make_saturn(0x2000);
	assert_needs(0x2000);

	put_be(0xf30, 0x02000f00);
	put_be(0xf34, 0x7fff);
	assert_needs(0x10efe);

	make_saturn(0x1188);
	put_be(0xf54, 0x0f000009);
	put_text(0xf64, "PPPPPPPPPPPP");
	put_be(0xf70, 0x34228);
	put_be(0xf78, 0x34228);
	assert_needs(0x360a8);
}

static int check_download(size_t arrived, bool is_fcd, struct format_error *error)
{
	const size_t len = KIB(256);

	if (is_fcd)
		flash_image_encrypt(image, len);
	memset(image + arrived, 0, len - arrived);
	if (is_fcd)
		flash_image_decrypt(image, len);
	return flash_image_check_whole(image, len, error);
}

TEST(a_download_with_zeros_for_its_missing_end_is_cut_in_either_form)
{
	struct format_error error;

	for (int is_fcd = 0; is_fcd < 2; is_fcd++) {
		make_stock(0x1e000, 0);
		memset(image + 0x100, 0x5a, 0x1df00);
		memset(image + 0x1e100, 0x5a, 0xf00);
		assert_int_equal(check_download(0x1f000, is_fcd, &error), 0);
		assert_int_not_equal(check_download(0x10000, is_fcd, &error), 0);
		assert_contains(error.what, "only zeros after 65536 bytes");
	}

	memset(image, 0x5a, sizeof(image));
	put_text(0, FLASH_XPLORER64_SIGNATURE);
	assert_int_equal(check_download(0x2398c, false, &error), 0);
	assert_int_not_equal(check_download(KIB(128), false, &error), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_download_with_zeros_for_its_missing_end_is_cut_in_either_form),
		cmocka_unit_test(any_playstation_firmware_needs_its_entry),
		cmocka_unit_test(stock_firmware_needs_its_cheats_to_their_end),
		cmocka_unit_test(an_fx_whose_cheats_are_erased_is_whole),
		cmocka_unit_test(n00brom_needs_the_program_that_it_copies),
		cmocka_unit_test(unirom_needs_its_packed_program_in_either_bank),
		cmocka_unit_test(a_saturns_firmware_needs_what_its_boot_code_copies),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
