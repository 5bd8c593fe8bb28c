// SPDX-License-Identifier: GPL-2.0-or-later
#include <elf.h>
#include <string.h>

#include "tests/formats/samples.h"

#define EHDR(field) offsetof(Elf32_Ehdr, field)
#define CODE_SIZE   0x40

static struct sample *plain_elf(void)
{
	struct sample *elf = sample_elf(TEXT);

	sample_put_pattern(elf, ELF_BODY, CODE_SIZE);
	sample_elf_segment(elf, PT_LOAD, ELF_BODY, TEXT, CODE_SIZE, CODE_SIZE);

	return elf;
}

static const struct program *assert_plain(const struct sample *elf)
{
	return assert_segments(elf, { TEXT, CODE_SIZE, elf->bytes + ELF_BODY });
}

static struct sample *changed(size_t offset, uint32_t value, size_t size)
{
	struct sample *elf = plain_elf();

	sample_put(elf, offset, value, size);

	return elf;
}

/* One segment from the file's first byte to the end of the code, which starts with a nop. */
static struct sample *padded_elf(uint32_t address, uint32_t entry)
{
	struct sample *elf = sample_elf(entry);

	sample_put_pattern(elf, ELF_BODY + 4, CODE_SIZE - 4);
	sample_elf_segment(elf, PT_LOAD, 0, address - ELF_BODY, elf->len, elf->len);

	return elf;
}

static void add_reginfo(struct sample *elf, uint32_t offset, uint32_t address, uint32_t gp)
{
	sample_put(elf, offset + offsetof(Elf32_RegInfo, ri_gp_value), gp, 4);
	sample_elf_segment(elf, PT_MIPS_REGINFO, offset, address, 24, 24);
}

static void a_segment_gives_data_and_then_bss(void **state)
{
	struct sample *elf = changed(sizeof(Elf32_Ehdr) + offsetof(Elf32_Phdr, p_memsz), 0x100, 4);
	const struct program *program;

	(void)state;
	program = assert_segments(elf, { TEXT, CODE_SIZE, elf->bytes + ELF_BODY },
				  { TEXT + CODE_SIZE, 0x100 - CODE_SIZE, NULL });
	assert_string_equal(program->format, "elf");
	assert_int_equal(program->entry, TEXT);
	assert_int_equal(program->sp, 0x801fff00);
}

static void headers_and_padding_below_the_code_are_not_loaded(void **state)
{
	struct sample *elf = padded_elf(0x80020000, 0x80020004);

	(void)state;
	sample_elf_section(elf, SHT_PROGBITS, SHF_ALLOC, ELF_BODY, CODE_SIZE);
	assert_segments(elf, { 0x80020000, CODE_SIZE, elf->bytes + ELF_BODY });
}

static void without_sections_the_kernel_is_spared_and_leading_zeros_are_kept(void **state)
{
	struct sample *elf;

	(void)state;
	assert_plain(padded_elf(TEXT, TEXT + 4));
	elf = padded_elf(0x8000c000, 0x8000c000);
	assert_segments(elf, { 0x8000c000, CODE_SIZE, elf->bytes + ELF_BODY });
}

static void the_metadata_of_a_default_linker_script_is_not_loaded(void **state)
{
	struct sample *elf = plain_elf();
	uint32_t at = sizeof(Elf32_Ehdr) + 5 * sizeof(Elf32_Phdr) + 4;

	(void)state;
	sample_elf_segment(elf, PT_LOAD, 0, 0x400000, at + 84, at + 84);
	sample_put_pattern(elf, at, 84);
	sample_elf_segment(elf, PT_NOTE, at + 48, 0x400030 + at, 36, 36);
	sample_elf_segment(elf, PT_MIPS_ABIFLAGS, at, 0x400000 + at, 24, 24);
	add_reginfo(elf, at + 24, 0x400018 + at, 0x80018000);
	assert_int_equal(assert_plain(elf)->gp, 0x80018000);

	sample_elf_section(elf, SHT_MIPS_REGINFO, SHF_ALLOC, at + 24, 24);
	sample_elf_section(elf, SHT_NOTE, SHF_ALLOC, at + 48, 36);
	sample_elf_section(elf, SHT_PROGBITS, SHF_ALLOC, ELF_BODY, CODE_SIZE);
	assert_plain(elf);
}

static void the_gp_symbol_wins_over_reginfo(void **state)
{
	const size_t names = 0x500, symbol = 0x520;
	struct sample *elf = plain_elf();

	(void)state;
	add_reginfo(elf, 0x480, 0, 0x80011111);
	memcpy(elf->bytes + names + 1, "_gp", 4);
	sample_put(elf, symbol + offsetof(Elf32_Sym, st_name), 1, 4);
	sample_put(elf, symbol + offsetof(Elf32_Sym, st_value), 0x80018000, 4);
	sample_put(elf, symbol + offsetof(Elf32_Sym, st_shndx), SHN_ABS, 2);
	sample_elf_section(elf, SHT_STRTAB, 0, names, 5);
	sample_put(elf,
		   sample_elf_section(elf, SHT_SYMTAB, 0, symbol - 16, 32) +
			   offsetof(Elf32_Shdr, sh_link),
		   1, 4);
	sample_elf_section(elf, SHT_PROGBITS, SHF_ALLOC, ELF_BODY, CODE_SIZE);

	assert_int_equal(assert_plain(elf)->gp, 0x80018000);
}

static void bytes_go_to_their_load_address_if_the_file_has_any(void **state)
{
	(void)state;
	assert_plain(changed(sizeof(Elf32_Ehdr) + offsetof(Elf32_Phdr, p_vaddr), 0x80100000, 4));
	assert_plain(changed(sizeof(Elf32_Ehdr) + offsetof(Elf32_Phdr, p_paddr), 0, 4));
}

static void variables_in_the_scratchpad_need_no_loading(void **state)
{
	struct sample *elf = plain_elf();

	(void)state;
	sample_elf_segment(elf, PT_LOAD, 0x10000, 0x1f800000, 0, 0x400);
	assert_plain(elf);
}

static void an_exe_header_below_the_code_gives_the_stack_and_is_not_loaded(void **state)
{
	struct sample *elf = sample_elf(TEXT);

	(void)state;
	sample_put_exe_header(elf, ELF_BODY,
			      (struct exe_fields){ .address = TEXT, .stack_base = 0x801ff000 });
	sample_put_pattern(elf, elf->len, 8);
	sample_elf_segment(elf, PT_LOAD, ELF_BODY, TEXT - 0x800, 0x808, 0x808);

	assert_int_equal(assert_segments(elf, { TEXT, 8, elf->bytes + ELF_BODY + 0x800 })->sp,
			 0x801ff000);
}

static void a_file_for_another_machine_is_named(void **state)
{
	struct sample *elf = changed(EHDR(e_machine), EM_MIPS << 8, 2);

	(void)state;
	elf->bytes[EI_DATA] = ELFDATA2MSB;
	assert_refused(elf, "big-endian MIPS");
	assert_refused(changed(EHDR(e_machine), EM_386, 2), "for x86");
	assert_refused(changed(EHDR(e_machine), EM_S390, 2), "another CPU");
	assert_refused(changed(EI_CLASS, ELFCLASS64, 1), "64-bit MIPS");
	assert_refused(changed(EHDR(e_flags), 0x20924001, 4), "PlayStation 2");
	assert_refused(changed(EHDR(e_flags), 0x10a23001, 4), "PSP");
}

static void a_file_that_is_no_bare_program_is_named(void **state)
{
	(void)state;
	assert_refused(changed(EHDR(e_type), ET_REL, 2), "relocatable");
	assert_refused(changed(EHDR(e_type), ET_DYN, 2), "position-independent");
	assert_refused(changed(EHDR(e_type), ET_CORE, 2), "type 4");
	assert_refused(changed(sizeof(Elf32_Ehdr), PT_INTERP, 4), "Linux");
	assert_refused(sample_elf(TEXT), "nothing to load");
}

static void damaged_headers_are_refused(void **state)
{
	struct sample *elf = changed(EHDR(e_phnum), 129, 2);

	(void)state;
	sample_put(elf, 0x2000, 0, 1);
	assert_refused(elf, "limit of 128");
	assert_refused(changed(EHDR(e_phentsize), 8, 2), "damaged");
	assert_refused(changed(EI_CLASS, 9, 1), "damaged");
	assert_refused(changed(sizeof(Elf32_Ehdr) + offsetof(Elf32_Phdr, p_memsz), 1, 4),
		       "damaged");
}

static void a_file_cut_anywhere_is_refused(void **state)
{
	struct sample *elf = plain_elf();

	(void)state;
	sample_elf_section(elf, SHT_PROGBITS, SHF_ALLOC, ELF_BODY, CODE_SIZE);
	assert_every_cut_refused(elf);
	assert_every_cut_refused(plain_elf());
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_segment_gives_data_and_then_bss),
		cmocka_unit_test(headers_and_padding_below_the_code_are_not_loaded),
		cmocka_unit_test(without_sections_the_kernel_is_spared_and_leading_zeros_are_kept),
		cmocka_unit_test(the_metadata_of_a_default_linker_script_is_not_loaded),
		cmocka_unit_test(the_gp_symbol_wins_over_reginfo),
		cmocka_unit_test(bytes_go_to_their_load_address_if_the_file_has_any),
		cmocka_unit_test(variables_in_the_scratchpad_need_no_loading),
		cmocka_unit_test(an_exe_header_below_the_code_gives_the_stack_and_is_not_loaded),
		cmocka_unit_test(a_file_for_another_machine_is_named),
		cmocka_unit_test(a_file_that_is_no_bare_program_is_named),
		cmocka_unit_test(damaged_headers_are_refused),
		cmocka_unit_test(a_file_cut_anywhere_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
