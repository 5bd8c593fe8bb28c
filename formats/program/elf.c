// SPDX-License-Identifier: LGPL-2.1-or-later
/* ELF, as linkers write it for a bare CPU: the program headers say what goes where. */
#include <gelf.h>
#include <sys/param.h>

#include "formats/bytes.h"
#include "formats/program/elf-header.h"
#include "formats/program/elf-symbol-table.h"
#include "formats/program/ram-image.h"

/* Each segment costs a pass over the sections. A linker writes a handful. */
#define PHDR_MAX 128

/* Where ld puts a program unless it is told otherwise. 8 MB of RAM would hide that mistake. */
#define LINUX_TEXT	0x400000
#define LINUX_TEXT_ROOM 0x100000

/* The strictest alignment of a note or of ABI flags. */
#define METADATA_ALIGN 8

struct elf_file {
	const struct machine *machine;
	const uint8_t *bytes;
	size_t len;
	Elf *elf;
	GElf_Ehdr header;
	GElf_Phdr phdrs[PHDR_MAX];
	bool has_load_addresses;
};

static bool is_metadata_segment(const GElf_Phdr *phdr)
{
	return phdr->p_type == PT_NOTE || phdr->p_type == PT_MIPS_REGINFO ||
	       phdr->p_type == PT_MIPS_ABIFLAGS;
}

static bool is_program_section(const GElf_Shdr *shdr)
{
	/* elf.h has no name for the type of .MIPS.abiflags. */
	const GElf_Word abiflags = 0x7000002a;

	return (shdr->sh_flags & SHF_ALLOC) && shdr->sh_size && shdr->sh_type != SHT_NOBITS &&
	       shdr->sh_type != SHT_NOTE && shdr->sh_type != SHT_MIPS_REGINFO &&
	       shdr->sh_type != abiflags;
}

static uint32_t address_of(const struct elf_file *file, const GElf_Phdr *load, uint64_t offset)
{
	if (file->has_load_addresses)
		return load->p_paddr + offset - load->p_offset;
	return load->p_vaddr + offset - load->p_offset;
}

static uint64_t start_by_sections(const struct elf_file *file, const GElf_Phdr *load)
{
	uint64_t start = load->p_offset + load->p_filesz;
	GElf_Shdr shdr;

	for (Elf_Scn *scn = NULL; (scn = elf_nextscn(file->elf, scn));)
		if (gelf_getshdr(scn, &shdr) && is_program_section(&shdr) &&
		    shdr.sh_offset >= load->p_offset && shdr.sh_offset < start)
			start = shdr.sh_offset;

	return start;
}

static uint64_t skip_metadata(const struct elf_file *file, uint64_t start)
{
	uint64_t before;

	do {
		before = start;
		for (size_t i = 0; i < file->header.e_phnum; i++) {
			const GElf_Phdr *phdr = &file->phdrs[i];

			if (is_metadata_segment(phdr) && phdr->p_filesz &&
			    phdr->p_offset >= start && phdr->p_offset - start < METADATA_ALIGN)
				start = phdr->p_offset + phdr->p_filesz;
		}
	} while (start != before);

	return start;
}

/*
 * Without sections, padding looks like a program that begins with zeros. It is left out where it
 * could do harm, outside the RAM that games use, and loaded elsewhere.
 */
static bool is_harmful_padding(const struct elf_file *file, const GElf_Phdr *load, uint64_t offset)
{
	uint32_t address = address_of(file, load, offset);
	const struct machine_region *usual = &file->machine->game_ram;
	const uint32_t inside = machine_physical(file->machine, address) -
				machine_physical(file->machine, usual->address);

	return !bytes_le32(file->bytes + offset) && address != file->header.e_entry &&
	       inside >= usual->len;
}

static uint64_t start_by_content(const struct elf_file *file, const GElf_Phdr *load)
{
	uint64_t headers_end = file->header.e_phoff + file->header.e_phnum * sizeof(Elf32_Phdr);
	uint64_t end = load->p_offset + load->p_filesz;
	uint64_t start = load->p_offset;

	if (start < sizeof(Elf32_Ehdr)) {
		if (headers_end <= end)
			start = skip_metadata(file, headers_end);
		else
			start = skip_metadata(file, sizeof(Elf32_Ehdr));
		while (start + 4 <= end && is_harmful_padding(file, load, start))
			start += 4;
	}
	start = skip_metadata(file, start);

	return MIN(start, end);
}

/* ld starts a segment at a page boundary, and fills the gap with the file's own headers. */
static int load_segment(struct ram_image *image, const struct elf_file *file, const GElf_Phdr *load)
{
	uint64_t end = load->p_offset + load->p_filesz;
	uint32_t bss = load->p_vaddr + load->p_filesz;
	uint32_t bss_size = load->p_memsz - load->p_filesz;

	if (load->p_memsz < load->p_filesz)
		return format_refuse(
			image->error, HINT_COPY_AGAIN,
			"the ELF file is damaged: a segment is smaller than its bytes");

	if (load->p_filesz) {
		uint64_t start;
		int err;

		if (file->header.e_shnum > 1)
			start = start_by_sections(file, load);
		else
			start = start_by_content(file, load);

		start += program_take_exe_header(image, address_of(file, load, start),
						 file->bytes + start, end - start);
		start += program_take_cpe_header(image, address_of(file, load, start),
						 file->bytes + start, end - start);

		err = ram_image_add_data(image, address_of(file, load, start), file->bytes + start,
					 end - start);
		if (err)
			return err;
	}

	/* Variables in the scratchpad are given their addresses by a section that is not loaded. */
	if (psx_in_scratchpad(bss, bss_size))
		return 0;

	return ram_image_add_bss(image, bss, bss_size);
}

static bool find_gp_symbol(Elf *elf, uint32_t *gp)
{
	struct elf_symbols symbols;
	const char *name;
	GElf_Sym symbol;

	elf_symbols_begin(&symbols, elf);
	while (elf_symbols_next(&symbols, &symbol, &name)) {
		if (!strcmp(name, "_gp") && symbol.st_shndx != SHN_UNDEF) {
			*gp = symbol.st_value;
			return true;
		}
	}

	return false;
}

static uint32_t find_gp(const struct elf_file *file)
{
	uint32_t gp = 0;

	if (find_gp_symbol(file->elf, &gp))
		return gp;

	for (size_t i = 0; i < file->header.e_phnum; i++) {
		const GElf_Phdr *phdr = &file->phdrs[i];

		if (phdr->p_type == PT_MIPS_REGINFO && phdr->p_filesz >= sizeof(Elf32_RegInfo))
			gp = bytes_le32(file->bytes + phdr->p_offset +
					offsetof(Elf32_RegInfo, ri_gp_value));
	}

	return gp;
}

static int refuse_damaged(struct ram_image *image)
{
	return format_refuse(image->error, HINT_COPY_AGAIN, "the ELF file is damaged: %s",
			     elf_errmsg(-1));
}

static int read_headers(struct ram_image *image, struct elf_file *file)
{
	if (!gelf_getehdr(file->elf, &file->header))
		return refuse_damaged(image);
	if (file->header.e_entry - LINUX_TEXT < LINUX_TEXT_ROOM)
		return elf_refuse_hosted(image, "linked for Linux's address, 400000h");
	if (file->header.e_phnum > PHDR_MAX)
		return format_refuse(image->error, "Gather its sections in the linker script.",
				     "the ELF file has more segments than the limit of %u",
				     PHDR_MAX);

	for (int i = 0; i < file->header.e_phnum; i++) {
		GElf_Phdr *phdr = &file->phdrs[i];

		if (!gelf_getphdr(file->elf, i, phdr))
			return refuse_damaged(image);
		if (phdr->p_type == PT_INTERP)
			return elf_refuse_hosted(image, "for Linux");
		if (phdr->p_filesz && phdr->p_offset + phdr->p_filesz > file->len)
			return ram_image_refuse_cut_off(image, file->len,
							phdr->p_offset + phdr->p_filesz);
		if (phdr->p_type == PT_LOAD && phdr->p_paddr)
			file->has_load_addresses = true;
	}

	return 0;
}

int program_load_elf(struct ram_image *image, const uint8_t *file, size_t len)
{
	struct elf_file input = { .machine = image->machine, .bytes = file, .len = len };
	int err;

	err = elf_header_check(image, file, len);
	if (err)
		return err;

	/* libelf writes to the image only when it is asked to change the file. */
	elf_version(EV_CURRENT);
	input.elf = elf_memory((char *)file, len);
	if (!input.elf)
		return refuse_damaged(image);

	err = read_headers(image, &input);
	for (size_t i = 0; !err && i < input.header.e_phnum; i++)
		if (input.phdrs[i].p_type == PT_LOAD)
			err = load_segment(image, &input, &input.phdrs[i]);
	if (!err) {
		image->program->entry = input.header.e_entry;
		image->program->gp = find_gp(&input);
	}
	elf_end(input.elf);

	return err;
}
