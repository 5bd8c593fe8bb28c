// SPDX-License-Identifier: LGPL-2.1-or-later
/* libelf treats a table that is cut off as absent, so the header is read here without it. */
#include "formats/program/elf-header.h"

#include <elf.h>
#include <stdio.h>

#include "formats/array.h"
#include "formats/bytes.h"
#include "formats/wording.h"

#define FIELD(file, name) \
	field(file, offsetof(Elf32_Ehdr, name), sizeof(((Elf32_Ehdr *)NULL)->name))

#define HINT_LINK_BARE "Link it with -nostdlib -static -no-pie"
#define HINT_BUILD_SH  "Build all of it for big-endian SH-2: sh-elf-gcc -m2 -mb."
#define HINT_BUILD_MIPS \
	"Build all of it with mipsel-linux-gnu-gcc -march=r3000 -mfp32 -msoft-float -mno-abicalls -fno-pic."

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

/* By the architecture in the top bits of e_flags. */
static const char *const mips_levels[16] = { "mips1",	 "mips2",    "mips3",	"mips4",
					     "mips5",	 "mips32",   "mips64",	"mips32r2",
					     "mips64r2", "mips32r6", "mips64r6" };

#define MIPS_LEVEL_SHIFT 28

static uint32_t field(const uint8_t *file, size_t offset, size_t size)
{
	if (file[EI_DATA] == ELFDATA2MSB)
		return bytes_be(file + offset, size);

	return bytes_le(file + offset, size);
}

/* Where it could be a console's, the name is that of struct machine. */
static const char *cpu_of(const uint8_t *file)
{
	const bool big_endian = file[EI_DATA] == ELFDATA2MSB;
	const uint16_t machine = FIELD(file, e_machine);
	const uint32_t cpu = FIELD(file, e_flags) & MIPS_CPU_MASK;

	if (machine == EM_SH && big_endian && file[EI_CLASS] == ELFCLASS32)
		return "SH-2";
	for (size_t i = 0; i < ARRAY_SIZE(cpus); i++)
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

	if (cpu == MIPS_CPU_ALLEGREX)
		return "the PSP";
	return "MIPS";
}

/* An R3000 faults on later instructions and needs its load delays. Nothing here sets t9 for PIC. */
static void check_mips_flags(struct program *program, uint32_t flags)
{
	const uint32_t level = flags >> MIPS_LEVEL_SHIFT;
	const bool is_pic = flags & (EF_MIPS_PIC | EF_MIPS_CPIC);
	const char *name = text_or(mips_levels[level], "a later MIPS");

	if (level)
		format_error_set(&program->warning, HINT_BUILD_MIPS,
				 "it was built for %s%s, and may go wrong on the console's R3000",
				 name, text_if(is_pic, " and as PIC"));
	else if (is_pic)
		format_error_set(&program->warning, HINT_BUILD_MIPS,
				 "it was built as PIC, and may go wrong without Linux's loader");
}

static void check_sh_flags(struct program *program, uint32_t flags)
{
	if ((flags & EF_SH_MACH_MASK) > EF_SH2)
		format_error_set(&program->warning, HINT_BUILD_SH,
				 "it was built for a later SuperH, and may go wrong on the SH-2");
}

static const struct target {
	const char *build_hint, *link_hint;
	void (*check_flags)(struct program *program, uint32_t flags);
} targets[MACHINE_COUNT] = {
	[MACHINE_PLAYSTATION] = { HINT_BUILD_MIPS, HINT_LINK_BARE ", at 80010000h.",
				  check_mips_flags },
	[MACHINE_SATURN] = { HINT_BUILD_SH, HINT_LINK_BARE ", at 06004000h.", check_sh_flags },
};

int elf_refuse_hosted(struct ram_image *image, const char *what)
{
	return ram_image_refuse_foreign(image, targets[image->machine->id].link_hint, what);
}

static int check_cpu(struct ram_image *image, const uint8_t *file)
{
	const struct target *target = &targets[image->machine->id];
	const char *cpu = cpu_of(file);
	char what[64];

	if (!strcmp(cpu, image->machine->cpu)) {
		target->check_flags(image->program, FIELD(file, e_flags));
		return 0;
	}
	snprintf(what, sizeof(what), "an ELF file for %s", cpu);

	return ram_image_refuse_foreign(image, target->build_hint, what);
}

static int check_type(struct ram_image *image, uint32_t type)
{
	char what[64];

	if (type == ET_EXEC)
		return 0;
	if (type == ET_REL)
		return ram_image_refuse_foreign(image, "Link it into a program first.",
						"a relocatable ELF object");
	if (type == ET_DYN)
		return elf_refuse_hosted(image, "a shared or position-independent ELF");

	snprintf(what, sizeof(what), "an ELF file of type %u", type);

	return ram_image_refuse_foreign(image, "Give the file that the linker wrote.", what);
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
	int err;

	if (len < sizeof(Elf32_Ehdr))
		return ram_image_refuse_cut_off(image, len, sizeof(Elf32_Ehdr));

	err = check_cpu(image, file);
	if (!err)
		err = check_type(image, FIELD(file, e_type));
	if (!err)
		err = check_table(image, len, FIELD(file, e_phoff), FIELD(file, e_phnum),
				  FIELD(file, e_phentsize), sizeof(Elf32_Phdr));
	if (!err)
		err = check_table(image, len, FIELD(file, e_shoff), FIELD(file, e_shnum),
				  FIELD(file, e_shentsize), sizeof(Elf32_Shdr));

	return err;
}
