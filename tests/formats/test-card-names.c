// SPDX-License-Identifier: GPL-2.0-or-later
/* A save's name in a file's name, and the cards that come packed. */
#include <zlib.h>

#include "formats/bytes.h"
#include "formats/card/save-name.h"
#include "tests/formats/cards.h"

static const struct {
	const char *file, *name;
	enum save_name_trust trust;
} namings[] = {
	{ "BESLES-00002TWO", "BESLES-00002TWO", SAVE_NAME_SURE },
	{ "BESLES-00002TWO.srm", "BESLES-00002TWO", SAVE_NAME_SURE },
	{ "BESLES-00002TWO.SAV", "BESLES-00002TWO", SAVE_NAME_SURE },
	{ "BESLES-00002two.dat.bak", "BESLES-00002two", SAVE_NAME_SURE },
	{ "BESLES-00002TWO (1).raw", "BESLES-00002TWO", SAVE_NAME_SURE },
	{ "Two v1.1 (Europe).0.BESLES-00002T-1.srm", "BESLES-00002T-1", SAVE_NAME_SURE },
	{ "Two%20Games_BISLPSP00002POCKET01.bin", "BISLPSP00002POCKET01", SAVE_NAME_SURE },
	{ "BESLES-00002A%20B%2Ec.raw", "BESLES-00002A B.c", SAVE_NAME_SURE },
	{ "BESLES-00002TWO.01", "BESLES-00002TWO.01", SAVE_NAME_DOUBTFUL },
	{ "BESLES-00002TWO old.srm", "BESLES-00002TWO old", SAVE_NAME_DOUBTFUL },
	{ "besles-00002two.srm", "besles-00002two", SAVE_NAME_DOUBTFUL },
	{ "BACKUP.srm", "BACKUP", SAVE_NAME_DOUBTFUL },
	{ "BESLES-00002TWO - Copy.srm", "?", SAVE_NAME_UNKNOWN },
	{ "Two, and a title that is long.srm", "?", SAVE_NAME_UNKNOWN },
	{ ".raw", "?", SAVE_NAME_UNKNOWN },
};

TEST(a_name_is_found_in_a_files_name_or_is_not_trusted)
{
	for (size_t i = 0; i < ARRAY_SIZE(namings); i++) {
		char name[SAVE_NAME_MAX + 1];

		assert_int_equal(save_name_from_file(namings[i].file, name), namings[i].trust);
		assert_string_equal(name, namings[i].name);
	}
}

TEST(any_name_becomes_a_harmless_file_name_and_comes_back)
{
	uint32_t seed = 1;

	for (int round = 0; round < 2000; round++) {
		char name[SAVE_NAME_MAX + 1] = "", back[SAVE_NAME_MAX + 1], stem[SAVE_STEM_SIZE];

		for (int i = 0; i <= round % SAVE_NAME_MAX; i++)
			name[i] = 1 + next_random(&seed) % 255;
		save_name_to_file(name, stem);
		expect(*stem != '-' && !strpbrk(stem, "/. \\:*?\"<>|\n\033"), "%s", stem);
		save_name_from_file(stem, back);
		assert_string_equal(back, name);
	}
}

static uint8_t bytes[2 * CARD_FILE_MAX];
static struct card_file file, original;
static struct format_error error;

static int parse(size_t len)
{
	return card_file_parse(bytes, len, (struct save_naming){ 0 }, &file, &error);
}

/* As RetroArch writes @size bytes, in chunks of @chunk. */
static size_t pack(size_t size, size_t chunk)
{
	static const uint8_t header[20] = "#RZIPv\1#";
	size_t len = sizeof(header);

	made_up_card(&original.card, 7);
	memcpy(bytes, header, sizeof(header));
	bytes_put_le(bytes + 8, 4, chunk);
	bytes_put_le(bytes + 12, 4, size);
	for (size_t at = 0; at < size; at += chunk) {
		uLongf packed = sizeof(bytes) - len - 4;

		assert_int_equal(compress(bytes + len + 4, &packed,
					  (uint8_t *)original.card.sectors + at, chunk),
				 Z_OK);
		bytes_put_le(bytes + len, 4, packed);
		len += 4 + packed;
	}

	return len;
}

static void assert_is_original(size_t len, enum card_format_id format)
{
	assert_int_equal(parse(len), 0);
	assert_int_equal(file.format, format);
	assert_memory_equal(file.card.sectors, original.card.sectors, CARD_SIZE);
}

static void assert_refused(size_t len, const char *cause)
{
	assert_int_equal(parse(len), -EINVAL);
	assert_contains(error.what, cause);
}

TEST(a_compressed_card_is_read_in_chunks_of_any_size_and_written)
{
	size_t len;

	assert_is_original(pack(CARD_SIZE, 4096), CARD_FORMAT_RZIP);
	len = pack(CARD_SIZE, CARD_SIZE);
	assert_is_original(len, CARD_FORMAT_RZIP);
	assert_int_equal(card_file_build(&file, CARD_FORMAT_RZIP, bytes + len), len);
	assert_memory_equal(bytes + len, bytes, len);

	fill_random(original.card.sectors, CARD_SIZE, 1);
	assert_is_original(card_file_build(&original, CARD_FORMAT_RZIP, bytes), CARD_FORMAT_RZIP);
}

TEST(a_compressed_file_that_is_no_whole_card_is_refused)
{
	const size_t len = pack(CARD_SIZE, 4096);

	assert_refused(19, "cut off");
	assert_refused(22, "cut off");
	assert_refused(len - 1, "cut off");
	bytes[len - 1] ^= 1;
	assert_refused(len, "damaged");
	bytes[16] = 1;
	assert_refused(len, "more in it than");
	bytes[6] = 2;
	assert_refused(len, "version");
	assert_refused(pack(8192, 8192), "8192 bytes");
}

TEST(a_magazines_card_lies_behind_256_bytes)
{
	static const uint8_t header[256] = "PSV";

	made_up_card(&original.card, 7);
	memcpy(bytes, header, sizeof(header));
	memcpy(bytes + sizeof(header), original.card.sectors, CARD_SIZE);
	assert_is_original(sizeof(header) + CARD_SIZE, CARD_FORMAT_MAGAZINE);
	assert_int_equal(card_format_check_writable(&card_formats[file.format], &error), -EINVAL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_name_is_found_in_a_files_name_or_is_not_trusted),
		cmocka_unit_test(any_name_becomes_a_harmless_file_name_and_comes_back),
		cmocka_unit_test(a_compressed_card_is_read_in_chunks_of_any_size_and_written),
		cmocka_unit_test(a_compressed_file_that_is_no_whole_card_is_refused),
		cmocka_unit_test(a_magazines_card_lies_behind_256_bytes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
