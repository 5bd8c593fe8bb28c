// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>
#include <sys/mman.h>

#include "tests/formats/samples.h"

static struct sample *with_magic_at(size_t offset, const char *magic)
{
	struct sample *sample = sample_start("");

	sample_put(sample, offset, 0, 64);
	memcpy(sample->bytes + offset, magic, strlen(magic) + 1);

	return sample;
}

static void a_foreign_file_is_told_by_its_content(void **state)
{
	(void)state;
	assert_refused(sample_start("MZ\x90"), "Windows or DOS");
	assert_refused(sample_start("PK\3\4"), "zip archive");
	assert_refused(sample_start("\3757zXZ"), "xz");
	assert_refused(sample_start("LNK\2"), "PsyQ object");
	assert_refused(sample_start("int main(void);\r\n"), "text");
	assert_refused(with_magic_at(0x84, "Licensed by Sony"), "firmware");
	assert_refused(with_magic_at(0, "\1\2\3"), "no header");
}

static void a_disc_image_is_told_with_either_sector_size(void **state)
{
	(void)state;
	assert_refused(with_magic_at(0x8000, "\1CD001"), "disc image");
	assert_refused(with_magic_at(0x9318, "\1CD001"), "disc image");
}

static void the_size_limit_is_exact_and_named(void **state)
{
	struct sample *exe =
		sample_exe((struct exe_fields){ .entry = TEXT, .address = TEXT, .size = 4 });
	struct format_error error;
	struct program *program;
	uint8_t *huge;

	(void)state;
	huge = mmap(NULL, PROGRAM_FILE_MAX + 1, PROT_READ | PROT_WRITE,
		    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
	assert_ptr_not_equal(huge, MAP_FAILED);
	memcpy(huge, exe->bytes, exe->len);

	assert_int_equal(program_parse(huge, PROGRAM_FILE_MAX, &program, &error), 0);
	program_free(program);
	assert_int_equal(program_parse(huge, PROGRAM_FILE_MAX + 1, &program, &error), -EINVAL);
	assert_non_null(strstr(error.what, "256 MB"));
	munmap(huge, PROGRAM_FILE_MAX + 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_foreign_file_is_told_by_its_content),
		cmocka_unit_test(a_disc_image_is_told_with_either_sector_size),
		cmocka_unit_test(the_size_limit_is_exact_and_named),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
