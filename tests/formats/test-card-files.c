// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/formats/cards.h"

static uint8_t bytes[2 * CARD_FILE_MAX];
static struct format_error error;
static struct card_file file, original;

/* From a copy of the exact size, so that a sanitizer sees any read past the end. */
static int parse(size_t len, const char *name)
{
	uint8_t *copy = malloc(len ? len : 1);
	int err;

	expect(copy, "out of memory");
	memcpy(copy, bytes, len);
	err = card_file_parse(copy, len, (struct save_naming){ name ? name : "FILE", name }, &file,
			      &error);
	free(copy);

	return err;
}

static void assert_refused(size_t len, const char *cause)
{
	assert_int_equal(parse(len, NULL), -EINVAL);
	assert_contains(error.what, cause);
	assert_true(error.next[0]);
}

static const struct save *two(void)
{
	return made_up_save("BESLES-00002TWO", 2, 2);
}

static size_t card_with_two(enum card_format_id format)
{
	memset(&original, 0, sizeof(original));
	card_init(&original.card);
	card_put(&original.card, two(), 0);

	return card_file_build(&original, format, bytes);
}

static void assert_reads_two(size_t len, enum card_format_id format)
{
	expect(!parse(len, NULL), "%s", error.what);
	assert_int_equal(file.format, format);
	assert_true(card_holds(&file.card, two()));
}

/* The signed formats, with no signature. */
static size_t build_vmp(const struct card *card)
{
	memset(bytes, 0, 0x80);
	memcpy(bytes, "\0PMV\x80", 6);
	memcpy(bytes + 0x80, card->sectors, CARD_SIZE);

	return 0x80 + CARD_SIZE;
}

static size_t build_psv(const struct save *save)
{
	memset(bytes, 0, 0x84);
	memcpy(bytes, "\0VSP", 5);
	bytes[0x3c] = 1;
	bytes[0x41] = save_size(save) >> 8;
	bytes[0x42] = save_size(save) >> 16;
	memcpy(bytes + 0x64, save->name, strlen(save->name));
	memcpy(bytes + 0x84, save->data, save_size(save));

	return 0x84 + save_size(save);
}

TEST(the_headers_are_as_other_tools_expect_them)
{
	static struct save save;

	assert_int_equal(card_with_two(CARD_FORMAT_GME), 134976);
	assert_memory_equal(bytes, "123-456-STD\0\0\0\0\0\0\0\1\0\1M\x51\x53\xa0", 25);
	assert_memory_equal(bytes + 0x25, "\0\1\xff", 3);
	assert_memory_equal(bytes + 3904, "MC", 2);

	assert_int_equal(card_with_two(CARD_FORMAT_VGS), 131136);
	assert_memory_equal(bytes, "VgsM\1\0\0\0\1\0\0\0\1\0\0\0\0\2", 19);

	assert_int_equal(save_file_build(two(), CARD_FORMAT_MCS, bytes), 128 + 16384);
	assert_memory_equal(bytes, "\x51\0\0\0\0\x40\0\0\1\0BESLES-00002TWO", 26);

	save = *two();
	memcpy(save.data + 4, "\x82\x60\x83\x5a\x1b!", 7);
	assert_int_equal(save_file_build(&save, CARD_FORMAT_PSX, bytes), 54 + 16384);
	assert_memory_equal(bytes, "BESLES-00002TWO\0\0\0\0\0\0A?\?!", 26);
	assert_memory_equal(bytes + 53, "\0SC", 3);
}

TEST(files_are_read_as_people_have_them)
{
	size_t len = card_with_two(CARD_FORMAT_GME);

	assert_reads_two(3904 + 3 * 8192, CARD_FORMAT_GME);
	memset(bytes, 0, 3904);
	assert_reads_two(len, CARD_FORMAT_GME);
	assert_reads_two(3904 + 3 * 8192, CARD_FORMAT_GME);

	len = card_with_two(CARD_FORMAT_MCR);
	assert_reads_two(3 * 8192, CARD_FORMAT_MCR);
	assert_reads_two(len + 128, CARD_FORMAT_MCR);
	assert_reads_two(len + 54, CARD_FORMAT_MCR);
	memset(bytes, 0, 128);
	assert_reads_two(len, CARD_FORMAT_MCR);

	len = save_file_build(two(), CARD_FORMAT_MCS, bytes);
	assert_reads_two(len + 2, CARD_FORMAT_MCS);
	bytes[5] = 0;
	assert_reads_two(len, CARD_FORMAT_MCS);
}

TEST(a_save_that_is_cut_off_is_never_taken_for_whole)
{
	card_with_two(CARD_FORMAT_GME);
	assert_int_equal(parse(3904 + 3 * 8192 - 1, NULL), 0);
	assert_contains(entry_of(&file.card, two()->name)->fault, "cut off");
	assert_true(listing_of(&file.card)->lacks_data);
	assert_refused(3904 + 100, "cut off");

	card_delete(&original.card, entry_of(&original.card, two()->name));
	card_file_build(&original, CARD_FORMAT_MCR, bytes);
	assert_int_equal(parse(2 * 8192, NULL), 0);
	assert_int_equal(listing_of(&file.card)->count, 0);

	assert_refused(save_file_build(two(), CARD_FORMAT_MCS, bytes) - 8192, "8192 of its 16384");
	assert_refused(50, "cut off in its header");
	assert_refused(build_psv(two()) - 1, "16383 of its 16384");
	assert_refused(save_file_build(two(), CARD_FORMAT_PSX, bytes) - 1, "not whole blocks");
	assert_refused(save_file_build(two(), CARD_FORMAT_RAW, bytes) - 1, "not whole blocks");
}

TEST(other_files_are_refused_as_what_they_are)
{
	size_t len = build_psv(two());

	bytes[0x3c] = 2;
	assert_refused(len, "PS2 save");
	assert_refused(2 * card_with_two(CARD_FORMAT_MCR), "262144 bytes");
	memcpy(bytes, "Sony PS2 Memory Card Format 1.2.0.0", 36);
	assert_refused(sizeof(bytes), "PS2 memory card");
	memset(bytes, 0x81, 64);
	assert_refused(0x200a0, "MCX card");
	memcpy(bytes, "PK\3\4", 5);
	assert_refused(CARD_SIZE, "zip archive");
	assert_refused(0, "empty");
}

TEST(a_name_that_looks_like_a_format_is_a_name)
{
	static const char *const names[] = { "MC", "SC", "Q", "VgsM", "123-456-STD" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		assert_true(save_survives_a_file(made_up_save(names[i], 1, 8), CARD_FORMAT_PSX));
}

static void assert_format_of(const char *path, enum card_format_id expected)
{
	enum card_format_id format = CARD_FORMAT_COUNT;

	assert_true(card_format_of_path(path, &format));
	assert_int_equal(format, expected);
}

TEST(a_format_is_told_by_the_end_of_a_name)
{
	assert_format_of("a.b/CARD.MEM", CARD_FORMAT_VGS);
	assert_format_of("a.ps", CARD_FORMAT_MCR);
	assert_format_of("SLOT0.VMC", CARD_FORMAT_MCR);
	assert_format_of("a.mcx", CARD_FORMAT_PSX);
	assert_format_of("a.mcs", CARD_FORMAT_MCS);
	assert_false(card_format_of_path("a.gme/b", &file.format));
	assert_false(card_format_of_path("a.", &file.format));
}

TEST(comments_and_the_rest_of_a_frame_are_kept)
{
	size_t len = card_with_two(CARD_FORMAT_GME);
	static struct save save;

	memcpy(bytes + 0x140, "last boss", 10);
	assert_int_equal(parse(len, NULL), 0);
	memset(bytes, 0, len);
	card_file_build(&file, CARD_FORMAT_GME, bytes);
	assert_string_equal((char *)bytes + 0x140, "last boss");

	edit_frame(&file.card, 1, 0x7e, 1, 1);
	card_get(&file.card, entry_of(&file.card, two()->name), &save);
	assert_int_equal(parse(save_file_build(&save, CARD_FORMAT_MCS, bytes), NULL), 0);
	assert_int_equal(file.card.sectors[1][0x7e], 1);
}

/* Takes the card apart into files of one save, and puts those onto an empty one. */
static void go_through_saves(enum card_format_id format)
{
	static struct card_listing listing;
	static struct card from, to;
	static struct save save;

	from = file.card;
	card_init(&to);
	card_list(&from, &listing);
	for (unsigned int i = listing.count; i--;) {
		size_t len;

		if (listing.entries[i].is_deleted)
			continue;
		card_get(&from, &listing.entries[i], &save);
		if (format == CARD_FORMAT_PSV)
			len = build_psv(&save);
		else
			len = save_file_build(&save, format, bytes);
		assert_int_equal(parse(len, format == CARD_FORMAT_RAW ? save.name : NULL), 0);
		assert_int_equal(file.format, format);
		card_get(&file.card, listing_of(&file.card)->entries, &save);
		assert_int_equal(card_put(&to, &save, 0), 0);
	}
	file.card = to;
}

static void go_through(enum card_format_id format)
{
	size_t len;

	if (card_formats[format].is_single) {
		go_through_saves(format);
		return;
	}

	if (format == CARD_FORMAT_VMP)
		len = build_vmp(&file.card);
	else
		len = card_file_build(&file, format, bytes);
	if (format == CARD_FORMAT_MAGAZINE)
		memcpy(bytes, "PSV", 4);
	assert_int_equal(parse(len, NULL), 0);
	assert_int_equal(file.format, format);
}

TEST(any_chain_of_conversions_keeps_every_save)
{
	static struct card_listing listing;
	static struct save save;
	unsigned int saves = 0;

	for (uint32_t chain = 1; chain <= 200; chain++) {
		uint32_t seed = chain;

		made_up_card(&original.card, chain);
		file = original;
		for (int step = 0; step < 8; step++)
			go_through(next_random(&seed) % CARD_FORMAT_COUNT);

		card_list(&original.card, &listing);
		assert_int_equal(listing_of(&file.card)->free_blocks, listing.free_blocks);
		for (unsigned int i = 0; i < listing.count; i++) {
			if (listing.entries[i].is_deleted)
				continue;
			card_get(&original.card, &listing.entries[i], &save);
			expect(card_holds(&file.card, &save), "chain %u lost a save", chain);
			saves++;
		}
	}
	assert_true(saves > 1000);
	figure("%u saves whole after 200 chains of 8 conversions", saves);
}

TEST(no_damage_to_a_directory_breaks_a_promise)
{
	static const uint8_t likely[] = { 0, 1, 2, 5, 14, 15, 0x51, 0x52, 0x53, 0xa0, 0xa1, 0xff };

	for (uint32_t round = 1; round <= 500; round++) {
		uint32_t seed = round;

		if (round % 10 == 1)
			made_up_card(&original.card, round);
		edit_frame(&original.card, next_random(&seed) % 17, next_random(&seed) % 3 * 4, 2,
			   likely[next_random(&seed) % sizeof(likely)]);
		expect(card_promises_hold(original.card.sectors[0], CARD_SIZE - round % 3 * 20000),
		       "round %u", round);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_headers_are_as_other_tools_expect_them),
		cmocka_unit_test(files_are_read_as_people_have_them),
		cmocka_unit_test(a_save_that_is_cut_off_is_never_taken_for_whole),
		cmocka_unit_test(other_files_are_refused_as_what_they_are),
		cmocka_unit_test(a_name_that_looks_like_a_format_is_a_name),
		cmocka_unit_test(a_format_is_told_by_the_end_of_a_name),
		cmocka_unit_test(comments_and_the_rest_of_a_frame_are_kept),
		cmocka_unit_test(any_chain_of_conversions_keeps_every_save),
		cmocka_unit_test(no_damage_to_a_directory_breaks_a_promise),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
