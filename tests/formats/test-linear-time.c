// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Files that would keep a parser busy for hours if its time were quadratic. The runner's time limit
 * catches that; a linear parser is through each in well under a second.
 */
#include <elf.h>

#include "formats/card/file.h"
#include "formats/flash/image.h"
#include "formats/program/program.h"
#include "formats/symbols/symbols.h"
#include "tests/support/test.h"

#define SIZE	 (32u << 20)
#define HALF	 (SIZE / 2)
#define SECTIONS 60000
#define TEXT	 0x80010000u

static uint8_t file[SIZE];
static struct format_error error;

static int parse(void)
{
	struct program *program;
	const int err = program_parse(file, SIZE, &program, &error);

	program_free(program);

	return err;
}

static void repeat(size_t start, const void *bytes, size_t len)
{
	for (size_t at = start; at + len <= SIZE; at += len)
		memcpy(file + at, bytes, len);
}

/* The host is little-endian, as the tests' other ELF files assume. */
static void make_elf(bool names_end)
{
	const Elf32_Ehdr header = { ELFMAG "\1\1\1",
				    ET_EXEC,
				    EM_MIPS,
				    EV_CURRENT,
				    TEXT,
				    .e_phoff = 64,
				    .e_shoff = 128,
				    .e_ehsize = sizeof(header),
				    .e_phentsize = sizeof(Elf32_Phdr),
				    .e_phnum = 1,
				    .e_shentsize = sizeof(Elf32_Shdr),
				    .e_shnum = SECTIONS };
	const Elf32_Phdr load = { PT_LOAD, 96, TEXT, .p_filesz = 4, .p_memsz = 4 };
	const Elf32_Shdr first[] = {
		{ 0 },
		{ .sh_type = SHT_STRTAB, .sh_offset = HALF, .sh_size = HALF },
		{ .sh_type = SHT_PROGBITS, .sh_flags = SHF_ALLOC, .sh_offset = 96, .sh_size = 4 },
	};
	const Elf32_Shdr symbols = {
		.sh_type = SHT_SYMTAB, .sh_offset = HALF / 2, .sh_size = HALF / 2, .sh_link = 1
	};

	repeat(128, &symbols, sizeof(symbols));
	memset(file + HALF / 2, 0, HALF / 2);
	memset(file + HALF, 'a', HALF);
	file[SIZE - 1] = names_end ? 0 : 'a';
	memcpy(file, &header, sizeof(header));
	memcpy(file + 64, &load, sizeof(load));
	memcpy(file + 128, first, sizeof(first));
}

TEST(an_elf_with_endless_names_or_many_symbol_tables)
{
	struct symbols symbols;

	for (int names_end = 0; names_end < 2; names_end++) {
		make_elf(names_end);
		assert_int_equal(parse(), 0);
		assert_int_equal(symbols_parse(file, SIZE, &symbols, &error), -EINVAL);
		symbols_release(&symbols);
	}
}

TEST(an_ecoff_whose_every_section_clears_all_ram)
{
	const uint32_t header[] = { 0xffff0162, 0, 0, 0, 0x20038 };
	const uint32_t section[10] = { [3] = PSX_RAM, [4] = PSX_RAM_WINDOW, [9] = 0x80 };

	memcpy(file, header, sizeof(header));
	repeat(76, section, sizeof(section));
	assert_int_equal(parse(), -EINVAL);
	assert_contains(error.what, "parts overlap");
}

TEST(a_cpe_of_millions_of_loads)
{
	memcpy(file, "CPE\1", 5);
	repeat(4, "\1\0\0\1\x80\1\0\0\0x", 10);
	file[SIZE - (SIZE - 4) % 10] = 0;
	assert_int_equal(parse(), -EINVAL);
	assert_contains(error.what, "no entry point");
}

TEST(a_compressed_card_of_one_byte_a_chunk_or_of_empty_chunks)
{
	static const uint8_t header[20] = "#RZIPv\1#\1\0\0\0\0\0\2";
	static struct card_file card;
	const struct save_naming naming = { 0 };

	memcpy(file, header, sizeof(header));
	repeat(sizeof(header), "\x09\0\0\0\x78\x9c\x63\0\0\0\1\0\1", 13);
	assert_int_equal(card_file_parse(file, SIZE, naming, &card, &error), 0);
	repeat(sizeof(header), "\x08\0\0\0\x78\x9c\3\0\0\0\0\1", 12);
	assert_int_equal(card_file_parse(file, SIZE, naming, &card, &error), -EINVAL);
}

TEST(one_letter_over_and_over)
{
	static struct card_file card;

	memset(file, 'a', SIZE);
	assert_int_equal(parse(), -EINVAL);
	assert_int_equal(card_file_parse(file, SIZE, (struct save_naming){ 0 }, &card, &error),
			 -EINVAL);
	assert_int_equal(flash_image_check(file, SIZE, &error), -EINVAL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_elf_with_endless_names_or_many_symbol_tables),
		cmocka_unit_test(an_ecoff_whose_every_section_clears_all_ram),
		cmocka_unit_test(a_cpe_of_millions_of_loads),
		cmocka_unit_test(a_compressed_card_of_one_byte_a_chunk_or_of_empty_chunks),
		cmocka_unit_test(one_letter_over_and_over),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
