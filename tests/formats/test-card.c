// SPDX-License-Identifier: GPL-2.0-or-later
/* The directory. Offsets and states are spelled out here, as the format's description has them. */
#include "tests/formats/cards.h"

static struct card card, before;

/* ONE in block 1, THREE in 2 to 4, and TWO in 5 and 6. */
static int three_saves(void **state)
{
	(void)state;
	card_init(&card);

	return card_put(&card, made_up_save("ONE", 1, 1), 0) ||
	       card_put(&card, made_up_save("THREE", 3, 3), 0) ||
	       card_put(&card, made_up_save("TWO", 2, 2), 0);
}

static void assert_only_three_is(enum card_health health, const char *cause)
{
	assert_int_equal(entry_of(&card, "THREE")->health, health);
	assert_contains(entry_of(&card, "THREE")->fault, cause);
	assert_non_null(card_damage(listing_of(&card)));
	assert_true(card_holds(&card, made_up_save("ONE", 1, 1)));
	assert_true(card_holds(&card, made_up_save("TWO", 2, 2)));
}

static unsigned int count_deleted(void)
{
	const struct card_listing *listing = listing_of(&card);
	unsigned int count = 0;

	for (unsigned int i = 0; i < listing->count; i++)
		if (listing->entries[i].is_deleted)
			count++;

	return count;
}

TEST(the_frames_are_as_the_console_writes_them)
{
	assert_memory_equal(card.sectors[0], "MC\0", 4);
	assert_int_equal(card.sectors[0][127], 0x0e);
	assert_memory_equal(card.sectors[2], "\x51\0\0\0\0\x60\0\0\2\0THREE", 16);
	assert_memory_equal(card.sectors[3], "\x52\0\0\0\0\0\0\0\3\0", 11);
	assert_memory_equal(card.sectors[4], "\x53\0\0\0\0\0\0\0\xff\xff", 11);
	assert_int_equal(card.sectors[4][127], 0x53);
	assert_memory_equal(card.sectors[7], "\xa0\0\0\0\0\0\0\0\xff\xff", 11);
	assert_memory_equal(card.sectors[35], "\xff\xff\xff\xff\0\0\0\0\xff\xff", 11);
	assert_memory_equal(card.sectors[128], made_up_save("THREE", 3, 3)->data, 3 * 8192);
	assert_int_equal(listing_of(&card)->free_blocks, 9);
	assert_int_equal(listing_of(&card)->fault_count, 0);
}

TEST(a_chain_is_followed_backwards_and_past_stale_fields)
{
	static struct save save;

	edit_frame(&card, 2, 8, 2, 3);
	edit_frame(&card, 4, 0, 1, 0x52);
	edit_frame(&card, 4, 8, 2, 2);
	edit_frame(&card, 4, 4, 4, 0x2000);
	edit_frame(&card, 4, 10, 4, 0x444c4f);
	edit_frame(&card, 3, 0, 1, 0x53);
	edit_frame(&card, 3, 8, 2, 0xffff);

	card_get(&card, entry_of(&card, "THREE"), &save);
	assert_int_equal(listing_of(&card)->fault_count, 0);
	assert_memory_equal(save.data + 8192, card.sectors[4 * 64], 8192);
	assert_memory_equal(save.data + 16384, card.sectors[3 * 64], 8192);
}

TEST(each_fault_of_a_chain_is_named_and_spares_the_other_saves)
{
	static const struct {
		unsigned int frame, at, value;
		enum card_health health;
		const char *cause;
	} faults[] = {
		{ 4, 8, 2, CARD_BROKEN, "loop in its block chain, back to block 3" },
		{ 2, 8, 1, CARD_BROKEN, "loop in its block chain, back to block 2" },
		{ 3, 8, 15, CARD_BROKEN, "block 16, which no card has" },
		{ 3, 8, 9, CARD_BROKEN, "block 10 does not continue it" },
		{ 3, 8, 4, CARD_BROKEN, "block 5 does not continue it" },
		{ 3, 8, 0xffff, CARD_DOUBTFUL, "claims 24576 bytes, but its chain has 16384" },
		{ 2, 8, 5, CARD_DOUBTFUL, "claims 24576 bytes" },
		{ 3, 126, 0x101, CARD_DOUBTFUL, "bad checksum in the directory entry of block 3" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		three_saves(NULL);
		edit_frame(&card, faults[i].frame, faults[i].at, 2, faults[i].value);
		assert_only_three_is(faults[i].health, faults[i].cause);
	}
}

TEST(two_saves_that_share_a_block_are_both_doubted)
{
	edit_frame(&card, 3, 8, 2, 5);
	assert_contains(entry_of(&card, "THREE")->fault, "shares block 6");
	assert_contains(entry_of(&card, "TWO")->fault, "shares block 6");
	assert_int_equal(entry_of(&card, "ONE")->health, CARD_INTACT);
}

TEST(saves_outlive_the_header_and_an_unknown_state)
{
	memset(card.sectors[0], 0, CARD_SECTOR_SIZE);
	edit_frame(&card, 9, 0, 1, 0x77);
	assert_contains(listing_of(&card)->faults[0].text, "lost its header");
	assert_contains(listing_of(&card)->faults[1].text, "block 9 has the unknown state 77h");
	assert_true(card_holds(&card, made_up_save("THREE", 3, 3)));
}

TEST(blocks_of_no_save_are_harmless_and_free)
{
	edit_frame(&card, 2, 0, 1, 0xa0);
	assert_int_equal(listing_of(&card)->fault_count, 2);
	assert_null(card_damage(listing_of(&card)));
	assert_int_equal(card_put(&card, made_up_save("BIG", 12, 4), 0), 0);
	assert_int_equal(listing_of(&card)->fault_count, 0);
}

TEST(a_full_card_and_a_name_that_exists_change_nothing)
{
	before = card;
	assert_int_equal(card_put(&card, made_up_save("BIG", 10, 4), 0), -ENOSPC);
	assert_int_equal(card_put(&card, made_up_save("TWO", 1, 4), 0), -EEXIST);
	assert_memory_equal(&card, &before, sizeof(card));
	assert_int_equal(card_put(&card, made_up_save("two", 9, 4), 0), 0);
}

TEST(a_deleted_save_lasts_while_other_blocks_are_free)
{
	static struct save save;

	card_delete(&card, entry_of(&card, "THREE"));
	assert_int_equal(card.sectors[3][0], 0xa2);
	assert_int_equal(card_put(&card, made_up_save("NINE", 9, 4), 0), 0);

	assert_true(listing_of(&card)->entries[1].is_deleted);
	card_get(&card, &listing_of(&card)->entries[1], &save);
	assert_true(saves_are_equal(&save, made_up_save("THREE", 3, 3)));
}

TEST(a_deleted_save_never_comes_back_with_the_blocks_of_another)
{
	card_delete(&card, entry_of(&card, "TWO"));
	card_delete(&card, entry_of(&card, "ONE"));
	assert_int_equal(card_put(&card, made_up_save("NEW", 2, 4), ~(1u << 1 | 1u << 6)), 0);
	card_delete(&card, entry_of(&card, "NEW"));
	assert_int_equal(count_deleted(), 1);
}

TEST(a_worn_sector_is_read_and_written_in_its_spare)
{
	static struct card other;

	card_init(&card);
	edit_frame(&card, 18, 0, 4, 65);
	before = card;
	assert_int_equal(card_put(&card, made_up_save("ONE", 1, 1), 0), 0);
	assert_memory_equal(card.sectors[38], made_up_save("ONE", 1, 1)->data + 128, 128);
	assert_true(card_holds(&card, made_up_save("ONE", 1, 1)));

	made_up_card(&other, 1);
	card_format(&card);
	card_restore(&card, &other);
	assert_memory_equal(card.sectors[38], other.sectors[65], 128);
	assert_memory_equal(card.sectors[18], before.sectors[18], 128);
	assert_memory_equal(card.sectors[65], before.sectors[65], 128);
}

static void assert_title(const char *shift_jis, const char *expected)
{
	uint8_t sector[CARD_SECTOR_SIZE] = "SC\x11\x01";
	char title[SAVE_TITLE_SIZE];

	memcpy(sector + 4, shift_jis, strlen(shift_jis) + 1);
	save_title(sector, title);
	assert_string_equal(title, expected);
}

TEST(a_title_comes_from_shift_jis)
{
	char narrow[71] = "", expected[SAVE_TITLE_SIZE] = "";

	assert_title("\x81\x40\x82\x65\x82\x65\x82\x56\x81\x5e\x82\x81\x81\x40\x81\x40", "FF7/a");
	assert_title("\x83\x5a\x81\x5b\x83\x75 \x95\x5c\x87\x55", "セーブ 表Ⅱ");
	assert_title("a\xfc\xfc\x82 b\x82", "a\ufffd\ufffd b\ufffd");

	memset(narrow, 0xb1, 70);
	for (int i = 0; i < 64; i++)
		memcpy(expected + 3 * i, "ｱ", 4);
	assert_title(narrow, expected);
}

TEST(the_region_comes_from_the_name)
{
	assert_string_equal(save_region("BISLPS-00001"), "Japan");
	assert_string_equal(save_region("BESLES-00001"), "Europe");
	assert_string_equal(save_region("BASLUS-00001"), "America");
	assert_null(save_region("B"));
}

TEST(an_icon_has_its_left_pixel_in_the_low_nibble)
{
	static struct save save = { .blocks = 1, .data = "SC\x11\x01" };
	uint16_t pixels[256];

	memcpy(save.data + 0x62, "\x1f\x00\x00\x7c", 4);
	save.data[128 + 8] = 0x21;
	assert_true(save_icon(&save, pixels));
	assert_memory_equal(pixels + 15, ((uint16_t[]){ 0, 0x001f, 0x7c00, 0 }), 8);
	assert_false(save_icon(made_up_save("BARE", 1, 8), pixels));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(the_frames_are_as_the_console_writes_them, three_saves),
		cmocka_unit_test_setup(a_chain_is_followed_backwards_and_past_stale_fields,
				       three_saves),
		cmocka_unit_test_setup(each_fault_of_a_chain_is_named_and_spares_the_other_saves,
				       three_saves),
		cmocka_unit_test_setup(two_saves_that_share_a_block_are_both_doubted, three_saves),
		cmocka_unit_test_setup(saves_outlive_the_header_and_an_unknown_state, three_saves),
		cmocka_unit_test_setup(blocks_of_no_save_are_harmless_and_free, three_saves),
		cmocka_unit_test_setup(a_full_card_and_a_name_that_exists_change_nothing,
				       three_saves),
		cmocka_unit_test_setup(a_deleted_save_lasts_while_other_blocks_are_free,
				       three_saves),
		cmocka_unit_test_setup(a_deleted_save_never_comes_back_with_the_blocks_of_another,
				       three_saves),
		cmocka_unit_test_setup(a_worn_sector_is_read_and_written_in_its_spare, three_saves),
		cmocka_unit_test_setup(a_title_comes_from_shift_jis, three_saves),
		cmocka_unit_test_setup(the_region_comes_from_the_name, three_saves),
		cmocka_unit_test_setup(an_icon_has_its_left_pixel_in_the_low_nibble, three_saves),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
