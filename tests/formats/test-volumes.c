// SPDX-License-Identifier: GPL-2.0-or-later
/* The Saturn's and the N64's volumes: changes that are cut off, and the Action Replay's packing. */
#include "formats/volume/n64/pak.h"
#include "formats/volume/saturn/action-replay.h"
#include "formats/volume/saturn/backup-ram.h"
#include "tests/formats/volume-promises.h"
#include "tests/support/test.h"

#define NAMES  6
#define ROUNDS 12

/* A pak takes 32 bytes at once. The Saturn takes single bytes, of which every 29th is tried. */
#define PAK_STEP    32
#define SATURN_STEP 29

/* Makes up the save of one of the NAMES. Its data last until the next call. */
static struct volume_save made_up_save(const struct volume_kind *kind, unsigned int name,
				       size_t len, uint32_t seed)
{
	static uint8_t data[KIB(200)];
	struct volume_save save = { kind, .data = data, .len = len };

	fill_random(data, len, seed);
	snprintf(save.name, sizeof(save.name), "NA%uE-", name);
	memcpy(save.details, save.name, 4);

	return save;
}

/* Deletes, adds or replaces one save, as the commands do. */
static void edit(struct volume *volume, uint32_t *seed)
{
	const unsigned int name = next_random(seed) % NAMES;
	const size_t len = (1 + next_random(seed) % 40) * PAK_PAGE_SIZE;
	const struct volume_save save = made_up_save(volume->kind, name, len, next_random(seed));
	struct volume_listing listing;
	struct volume before;

	assert_int_equal(volume_copy(&before, volume), 0);
	assert_int_equal(volume_list(volume, &listing), 0);
	if (volume_find(&listing, save.name))
		assert_int_equal(volume->kind->remove(volume, volume_find(&listing, save.name)), 0);
	if (next_random(seed) % 4 && volume_put(volume, &save, &before) != -ENOSPC)
		assert_true(volume_holds(volume, &save));
	volume_listing_free(&listing);
	volume_free(&before);
}

/* Whether each save of @volume passes @test with the other two. */
static bool all_saves(const struct volume *volume, const struct volume *one,
		      const struct volume *other, bool (*test)(bool in_one, bool in_other))
{
	struct volume_listing listing;
	bool passes;

	assert_int_equal(volume_list(volume, &listing), 0);
	passes = !volume_damage(&listing);
	volume_for_each(entry, &listing) {
		struct volume_save save;

		if (entry->is_deleted || !passes)
			continue;
		assert_int_equal(volume_get(volume, entry, &save), 0);
		passes = test(volume_holds(one, &save), volume_holds(other, &save));
		free(save.data);
	}
	volume_listing_free(&listing);

	return passes;
}

static bool is_in_either(bool in_old, bool in_new)
{
	return in_old || in_new;
}

static bool is_kept_if_wanted(bool in_new, bool in_cut)
{
	return !in_new || in_cut;
}

/* Writes @image over @cut in rising order, and judges it after every @step bytes that change. */
static unsigned int write_and_cut(struct volume *cut, const uint8_t *image, size_t step,
				  const struct volume *from, const struct volume *to)
{
	unsigned int cuts = 0;

	for (size_t at = 0; at < cut->size; at += step) {
		const size_t len = MIN(step, cut->size - at);

		if (!memcmp(cut->bytes + at, image + at, len))
			continue;
		memcpy(cut->bytes + at, image + at, len);
		expect(all_saves(cut, from, to, is_in_either), "a false save after %zXh", at);
		expect(all_saves(from, to, cut, is_kept_if_wanted), "a lost save after %zXh", at);
		cuts++;
	}

	return cuts;
}

static unsigned int cut_everywhere(const struct volume *from, const struct volume *to, size_t step)
{
	uint8_t image[PAK_SIZE];
	unsigned int cuts = 0;
	struct volume cut;

	assert_int_equal(volume_copy(&cut, from), 0);
	for (unsigned int stage = 0; stage < from->kind->stages; stage++) {
		assert_int_equal(from->kind->make_stage(from, to, stage, image), 0);
		cuts += write_and_cut(&cut, image, step, from, to);
	}
	cuts += write_and_cut(&cut, to->bytes, step, from, to);
	volume_free(&cut);

	return cuts;
}

/* Each round changes some saves, and the last is a restore of the first round's volume. */
static void cut_changes(const struct volume_kind *kind, unsigned int block_size, size_t step)
{
	unsigned int rounds = ROUNDS, cuts = 0;
	struct volume from, to, first;
	uint32_t seed = 1;

	if (getenv("XPLORER_EXHAUSTIVE"))
		rounds *= 20;

	assert_int_equal(volume_init(&from, kind, PAK_SIZE, block_size), 0);
	for (int i = 0; i < NAMES; i++)
		edit(&from, &seed);
	assert_int_equal(volume_copy(&first, &from), 0);

	for (unsigned int round = 0; round < rounds; round++) {
		assert_int_equal(volume_copy(&to, &from), 0);
		edit(&to, &seed);
		cuts += cut_everywhere(&from, &to, step);
		volume_free(&from);
		from = to;
	}
	cuts += cut_everywhere(&from, &first, step);
	assert_true(cuts > 1000);
	figure("%u cuts of %s", cuts, kind->title);
	volume_free(&from);
	volume_free(&first);
}

TEST(a_change_of_a_pak_may_be_cut_anywhere)
{
	cut_changes(&volume_n64_pak, 0, PAK_STEP);
}

TEST(a_change_of_backup_ram_may_be_cut_anywhere)
{
	cut_changes(&volume_saturn, SATURN_INTERNAL_BLOCK, SATURN_STEP);
}

static void parse(const void *bytes, size_t len, struct volume_file *file)
{
	const struct volume_source source = { bytes, len, .name = "" };
	struct format_error error;

	expect(!volume_file_parse(&source, file, &error), "%s", error.what);
}

/* An area of 512 KB, in which "ab" and 62 zeros begin each block. Its key is K. */
static size_t make_area(uint8_t *area, const char *method, unsigned int distance)
{
	size_t len = 10 + 64, left = ACTION_REPLAY_UNPACKED_SIZE - 64;

	memset(area, 0, ACTION_REPLAY_ROOM);
	snprintf((char *)area, 7, "%sK", method);
	area[10] = 'a';
	area[11] = 'b';
	while (left) {
		const size_t count = MIN(left, 250);

		bytes_put_be(area + len, 4, 'K' << 24 | count << 16 | distance);
		len += 4;
		left -= count;
	}
	bytes_put_be(area + 6, 4, len);

	return len;
}

TEST(def01_copies_from_bytes_back_and_def02_from_blocks_back)
{
	static uint8_t area[ACTION_REPLAY_ROOM];
	struct volume_file file;

	parse(area, make_area(area, "DEF01", 64), &file);
	assert_memory_equal(file.volume.bytes, SATURN_SIGNATURE, SATURN_SIGNATURE_SIZE);
	assert_memory_equal(file.volume.bytes + ACTION_REPLAY_UNPACKED_SIZE - 65, "\0ab\0", 4);
	volume_file_free(&file);

	parse(area, make_area(area, "DEF02", 1), &file);
	assert_memory_equal(file.volume.bytes, SATURN_SIGNATURE, SATURN_SIGNATURE_SIZE);
	assert_memory_equal(file.volume.bytes + ACTION_REPLAY_UNPACKED_SIZE - 65, "\0ab\0", 4);
	volume_file_free(&file);
}

TEST(a_change_keeps_the_packing_and_one_that_does_not_fit_is_refused)
{
	static const char *const methods[] = { "RLE01", "DEF01", "DEF02" };
	static uint8_t area[ACTION_REPLAY_ROOM];

	for (size_t i = 0; i < ARRAY_SIZE(methods); i++) {
		struct volume_save save = made_up_save(&volume_saturn, 1, KIB(50), i);
		struct volume_file file, again;
		struct format_error error;
		struct volume_bytes built;

		make_area(area, methods[i], 1);
		parse(area, sizeof(area), &file);
		assert_int_equal(volume_saturn.format(&file.volume), 0);
		assert_int_equal(volume_put(&file.volume, &save, &file.volume), 0);
		assert_int_equal(volume_file_build(&file, &built, &error), 0);
		assert_int_equal(built.len, sizeof(area));
		assert_memory_equal(built.data, methods[i], 5);
		parse(built.data, built.len, &again);
		assert_true(volume_is_same(&again.volume, &file.volume));
		volume_file_free(&again);
		free(built.data);

		save = made_up_save(&volume_saturn, 2, KIB(80), 9);
		assert_int_equal(volume_put(&file.volume, &save, &file.volume), 0);
		assert_int_equal(volume_file_build(&file, &built, &error), -EINVAL);
		assert_contains(error.what, "too full");
		free(built.data);
		volume_file_free(&file);
	}
}

TEST(a_damaged_area_is_not_formatted_and_is_copied_as_it_is)
{
	static uint8_t area[ACTION_REPLAY_ROOM];
	struct volume_listing listing;
	struct format_error error;
	struct volume_bytes built;
	struct volume_file file;

	make_area(area, "DEF02", 2);
	parse(area, sizeof(area), &file);
	assert_int_equal(volume_list(&file.volume, &listing), 0);
	assert_false(listing.is_formatted);
	assert_int_equal(volume_file_build(&file, &built, &error), 0);
	assert_int_equal(built.len, sizeof(area));
	assert_memory_equal(built.data, area, sizeof(area));
	free(built.data);
	volume_listing_free(&listing);
	volume_file_free(&file);
}

/* The data hold what would be an empty save if the blocks had 64 bytes. */
TEST(the_size_of_a_block_is_found_from_the_saves)
{
	static const struct volume shapes[] = {
		{ .size = KIB(512), .block_size = 512 },
		{ .size = MIB(4), .block_size = 1024 },
		{ .size = MIB(4), .block_size = 64 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++) {
		struct volume_save save = made_up_save(&volume_saturn, 1, 2000, 1);
		struct volume_file file;
		struct volume volume;

		memset(save.data, 0, save.len);
		save.data[64 - 42] = SATURN_TAG_FIRST;
		save.data[128 - 42] = SATURN_TAG_FIRST;
		assert_int_equal(
			volume_init(&volume, &volume_saturn, shapes[i].size, shapes[i].block_size),
			0);
		memset(volume.bytes + 64, 0, 64);
		assert_int_equal(volume_put(&volume, &save, &volume), 0);
		parse(volume.bytes, volume.size, &file);
		assert_int_equal(file.volume.block_size, shapes[i].block_size);
		assert_true(volume_holds(&file.volume, &save));
		volume_file_free(&file);
		volume_free(&volume);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_change_of_a_pak_may_be_cut_anywhere),
		cmocka_unit_test(a_change_of_backup_ram_may_be_cut_anywhere),
		cmocka_unit_test(def01_copies_from_bytes_back_and_def02_from_blocks_back),
		cmocka_unit_test(a_change_keeps_the_packing_and_one_that_does_not_fit_is_refused),
		cmocka_unit_test(a_damaged_area_is_not_formatted_and_is_copied_as_it_is),
		cmocka_unit_test(the_size_of_a_block_is_found_from_the_saves),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
