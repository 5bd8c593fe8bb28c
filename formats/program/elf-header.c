// SPDX-License-Identifier: LGPL-2.1-or-later
/* libelf treats a table that is cut off as absent, so the header is read here without it. */
#include "formats/program/elf-header.h"

#include <byteswap.h>
#include <elf.h>

#include "formats/bytes.h"

#define FIELD(file, name) \
	bytes_le((file) + offsetof(Elf32_Ehdr, name), sizeof(((Elf32_Ehdr *)NULL)->name))

/* The byte of e_flags that names a CPU. */
#define MIPS_CPU_MASK	  0x00ff0000
#define MIPS_CPU_R5900	  0x00920000
#define MIPS_CPU_ALLEGREX 0x00a20000

static const struct {
	uint16_t machine;
	const char *name;
} cpus[] = {
	{ EM_386, "x86" },	 { EM_X86_64, "x86-64" }, { EM_ARM, "ARM" },
	{ EM_AARCH64, "ARM64" }, { EM_RISCV, "RISC-V" },  { EM_PPC, "PowerPC" },
	{ EM_PPC64, "PowerPC" }, { EM_SH, "SuperH" },	  { EM_68K, "the 68000" },
};

/* Returns NULL for a CPU that could be the console's. */
static const char *other_cpu(const uint8_t *file)
{
	bool big_endian = file[EI_DATA] == ELFDATA2MSB;
	uint16_t machine = FIELD(file, e_machine);
	uint32_t cpu = FIELD(file, e_flags) & MIPS_CPU_MASK;

	if (big_endian)
		machine = bswap_16(machine);
	for (size_t i = 0; i < sizeof(cpus) / sizeof(cpus[0]); i++)
		if (cpus[i].machine == machine)
			return cpus[i].name;

	if (machine != EM_MIPS && machine != EM_MIPS_RS3_LE)
		return "another CPU";
	if (big_endian)
		return "big-endian MIPS";
	if (file[EI_CLASS] == ELFCLASS64)
		return "64-bit MIPS";
	if (cpu == MIPS_CPU_R5900)
		return "the PlayStation 2";

	return cpu == MIPS_CPU_ALLEGREX ? "the PSP" : NULL;
}

static int check_type(struct ram_image *image, uint32_t type)
{
	if (type == ET_REL)
		return format_refuse(image->error, "Link it into a program first.",
				     "not a PlayStation program: it is a relocatable ELF object");
	if (type == ET_DYN)
		return format_refuse(
			image->error, HINT_LINK_BARE,
			"not a PlayStation program: it is a shared or position-independent ELF");
	if (type != ET_EXEC)
		return format_refuse(image->error, "Give the file that the linker wrote.",
				     "not a PlayStation program: it is an ELF file of type %u",
				     type);

	return 0;
}

static int check_table(struct ram_image *image, size_t len, uint32_t offset, uint32_t count,
		       uint32_t entry_size, size_t right_size)
{
	uint64_t end = offset + (uint64_t)count * entry_size;

	if (!count)
		return 0;
	if (entry_size != right_size || offset < sizeof(Elf32_Ehdr))
		return format_refuse(
			image->error, HINT_COPY_AGAIN,
			"the ELF file is damaged: its header describes no valid table");

	if (end > len)
		return ram_image_refuse_cut_off(image, len, end);

	return 0;
}

int elf_header_check(struct ram_image *image, const uint8_t *file, size_t len)
{
	const char *cpu;
	int err;

	if (len < sizeof(Elf32_Ehdr))
		return ram_image_refuse_cut_off(image, len, sizeof(Elf32_Ehdr));

	cpu = other_cpu(file);
	if (cpu)
		return format_refuse(
			image->error,
			"Build it for little-endian MIPS I: mipsel-linux-gnu-gcc -march=r3000.",
			"not a PlayStation program: it is an ELF file for %s", cpu);

	err = check_type(image, FIELD(file, e_type));
	if (!err)
		err = check_table(image, len, FIELD(file, e_phoff), FIELD(file, e_phnum),
				  FIELD(file, e_phentsize), sizeof(Elf32_Phdr));
	if (!err)
		err = check_table(image, len, FIELD(file, e_shoff), FIELD(file, e_shnum),
				  FIELD(file, e_shentsize), sizeof(Elf32_Shdr));

	return err;
}
