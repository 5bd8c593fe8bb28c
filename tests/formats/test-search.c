// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/support/test.h"

#include "formats/search/search.h"

static struct format_error error;

static const uint8_t first[] = { 3, 0, 3, 0, 0, 0, 0xff, 0xff, 0, 1, 7, 0, 9, 9, 9, 9 };
static const uint8_t second[] = { 2, 0, 3, 0, 0xff, 0xff, 0, 0, 0xff, 0, 9, 0, 9, 9, 9, 9 };

static void begin(struct search *search, uint32_t size)
{
	assert_int_equal(search_begin(search, &machines[MACHINE_PLAYSTATION], size, 0x80010000,
				      sizeof(first)),
			 0);
	memcpy(search->image, first, sizeof(first));
}

static const char *hits(const struct search *search)
{
	static char text[sizeof(first) + 1];

	memset(text, 0, sizeof(text));
	for (uint32_t i = 0; i < search->hit_count; i++)
		text[i] = "0123456789abcdef"[search->hits[i]];
	return text;
}

static const struct search_filter any_value = { .test = SEARCH_CHANGED };

static int narrow(struct search *search, const uint8_t *fresh, enum search_test test,
		  uint32_t operand)
{
	const struct search_filter filter = { test, .operand = operand };

	return search_narrow(search, fresh, &filter, &error);
}

TEST(each_test_keeps_the_right_places_at_each_size)
{
	static const struct {
		uint32_t size;
		enum search_test test;
		uint32_t operand;
		const char *offsets;
	} cases[] = {
		{ 2, SEARCH_UNCHANGED, 0, "2ce" }, { 2, SEARCH_CHANGED, 0, "0468a" },
		{ 2, SEARCH_RISEN, 0, "4a" },	   { 2, SEARCH_FALLEN, 0, "068" },
		{ 2, SEARCH_EQUAL, 3, "2" },	   { 2, SEARCH_GREATER, 255, "4ce" },
		{ 2, SEARCH_LESS, 3, "06" },	   { 2, SEARCH_DIFFERENCE, -1, "048" },
		{ 2, SEARCH_DIFFERENCE, 2, "a" },  { 1, SEARCH_DIFFERENCE, -1, "04589" },
		{ 1, SEARCH_EQUAL, 9, "acdef" },   { 4, SEARCH_DIFFERENCE, -1, "0" },
		{ 4, SEARCH_EQUAL, 0x30002, "0" }, { 4, SEARCH_FALLEN, 0, "04" },
	};
	struct search search;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin(&search, cases[i].size);
		assert_int_equal(narrow(&search, second, cases[i].test, cases[i].operand), 0);
		assert_string_equal(hits(&search), cases[i].offsets);
		search_free(&search);
	}
}

/* A search of @first that kept what fell in @second, and then what equals 3 in @first. */
static const uint8_t version_1[] = {
	0x58, 0x50, 0x4c, 0x52, 0x46, 0x49, 0x4e, 0x44, 0x01, 0x00, 0x00, 0x00, 0x02, 0x00, 0x00,
	0x00, 0x00, 0x00, 0x01, 0x80, 0x10, 0x00, 0x00, 0x00, 0x02, 0x00, 0x00, 0x00, 0x03, 0x00,
	0x03, 0x00, 0x00, 0x00, 0xff, 0xff, 0x00, 0x01, 0x07, 0x00, 0x09, 0x09, 0x09, 0x09, 0x03,
	0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x01, 0x00, 0x00, 0x00, 0x19, 0x00, 0x00, 0x00,
	0x00, 0x03, 0x00, 0x03, 0x00, 0x00, 0x00, 0xff, 0xff, 0x00, 0x01, 0x07, 0x00, 0x09, 0x09,
	0x09, 0x09, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,
	0x00, 0x00, 0x00, 0x04, 0x00, 0x00, 0x00, 0x03, 0x00, 0x00, 0x00, 0x01, 0x00, 0x00, 0x00,
	0x01, 0x00, 0x00, 0x00, 0x00, 0x02, 0x00, 0x03, 0x00, 0xff, 0xff, 0x00, 0x00, 0xff, 0x00,
	0x09, 0x00, 0x09, 0x09, 0x09, 0x09, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,
	0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0xa4, 0x83, 0xb9, 0xcc,
};

TEST(a_recorded_file_of_version_1_opens_and_is_undone_to_its_start)
{
	struct search search;

	assert_int_equal(search_load(&search, version_1, sizeof(version_1), &error), 0);
	assert_int_equal(search.address, 0x80010000);
	assert_string_equal(hits(&search), "0");
	assert_int_equal(search_value(&search, 0), 3);

	assert_int_equal(search_undo(&search, &error), 0);
	assert_string_equal(hits(&search), "068");
	assert_memory_equal(search.image, second, sizeof(second));

	assert_int_equal(search_undo(&search, &error), 0);
	assert_string_equal(hits(&search), "02468ace");
	assert_memory_equal(search.image, first, sizeof(first));
	assert_int_equal(search_undo(&search, &error), -EINVAL);
	search_free(&search);
}

TEST(the_same_steps_write_the_recorded_file)
{
	struct search search;
	uint8_t *file;
	size_t len;

	begin(&search, 2);
	assert_int_equal(narrow(&search, second, SEARCH_FALLEN, 0), 0);
	assert_int_equal(narrow(&search, first, SEARCH_EQUAL, 3), 0);
	file = search_save(&search, &len);
	assert_int_equal(len, sizeof(version_1));
	assert_memory_equal(file, version_1, len);
	free(file);
	search_free(&search);
}

/* A Saturn's search of the halfwords 0003h and 0100h, before its first step. */
static const uint8_t version_2[] = {
	'X', 'P', 'L', 'R', 'F', 'I', 'N', 'D', 2, 0, 0, 0, 2, 0, 0, 0, 0,    0x40, 0,	  6,
	4,   0,	  0,   0,   0,	 0,   0,   0,	1, 0, 0, 0, 0, 3, 1, 0, 0xa2, 0x50, 0xea, 0x0c,
};

TEST(a_recorded_file_of_version_2_has_its_console_and_that_byte_order)
{
	static const uint8_t fresh[] = { 0, 4, 0, 0xff };
	struct search search;
	uint8_t *file;
	size_t len;

	assert_int_equal(search_load(&search, version_2, sizeof(version_2), &error), 0);
	assert_ptr_equal(search.machine, &machines[MACHINE_SATURN]);
	assert_int_equal(search_value(&search, 0), 3);

	file = search_save(&search, &len);
	assert_int_equal(len, sizeof(version_2));
	assert_memory_equal(file, version_2, len);
	free(file);

	assert_int_equal(narrow(&search, fresh, SEARCH_DIFFERENCE, -1), 0);
	assert_string_equal(hits(&search), "2");
	search_free(&search);
}

TEST(a_file_that_is_cut_damaged_or_newer_is_refused)
{
	uint8_t file[sizeof(version_1)];
	struct search search;

	for (size_t at = 0; at < sizeof(file); at++) {
		assert_int_equal(search_load(&search, version_1, at, &error), -EINVAL);
		search_free(&search);

		memcpy(file, version_1, sizeof(file));
		file[at] ^= 2;
		assert_int_equal(search_load(&search, file, sizeof(file), &error), -EINVAL);
		search_free(&search);
		if (at == 8)
			assert_contains(error.what, "has version 3");
	}
}

TEST(a_step_reads_few_hits_exactly_and_many_by_their_changed_blocks)
{
	static const uint32_t few[] = { 0x100, 0x104, 0x5000, 0x1ffffe };
	struct search_span span;
	struct search search;
	uint32_t next = 0;

	assert_int_equal(
		search_begin(&search, &machines[MACHINE_PLAYSTATION], 2, 0x80000000, MIB(2)), 0);
	span = search_next_span(&search, &any_value, &next, true);
	assert_true(span.sparse && span.len == MIB(2) && next == search.hit_count);

	memcpy(search.hits, few, sizeof(few));
	search.hit_count = ARRAY_SIZE(few);
	for (next = 0; next < search.hit_count;) {
		const uint32_t at = next;

		span = search_next_span(&search, &any_value, &next, true);
		assert_true(!span.sparse && span.offset == few[at] && span.len == (at ? 2 : 6));
	}
	search_free(&search);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_test_keeps_the_right_places_at_each_size),
		cmocka_unit_test(a_recorded_file_of_version_1_opens_and_is_undone_to_its_start),
		cmocka_unit_test(the_same_steps_write_the_recorded_file),
		cmocka_unit_test(a_recorded_file_of_version_2_has_its_console_and_that_byte_order),
		cmocka_unit_test(a_file_that_is_cut_damaged_or_newer_is_refused),
		cmocka_unit_test(a_step_reads_few_hits_exactly_and_many_by_their_changed_blocks),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
