// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/program/elf-symbol.h"

#include <gelf.h>
#include <stdio.h>

#include "formats/machine/psx-memory.h"

#define PHYSICAL(address) (MIPS_PHYSICAL_MASK & (uint32_t)(address))

struct match {
	const char *name;
	uint32_t offset;
	bool sized;
};

/* A label of assembly has no size, and reaches to the end of its section. */
static bool covers(Elf *elf, const GElf_Sym *symbol, uint32_t offset)
{
	const int type = GELF_ST_TYPE(symbol->st_info);
	GElf_Shdr section;

	if ((type != STT_FUNC && type != STT_OBJECT && type != STT_NOTYPE) ||
	    !gelf_getshdr(elf_getscn(elf, symbol->st_shndx), &section) ||
	    !(section.sh_flags & SHF_ALLOC))
		return false;
	if (symbol->st_size)
		return offset < symbol->st_size;
	return (uint32_t)(symbol->st_value - section.sh_addr) + (uint64_t)offset < section.sh_size;
}

static void search(Elf *elf, Elf_Scn *table, size_t names, uint32_t address, struct match *best)
{
	Elf_Data *symbols = elf_getdata(table, NULL);
	GElf_Sym symbol;

	for (int i = 0; symbols && gelf_getsym(symbols, i, &symbol); i++) {
		const struct match match = { elf_strptr(elf, names, symbol.st_name),
					     PHYSICAL(address) - PHYSICAL(symbol.st_value),
					     symbol.st_size };

		if (!match.name || !*match.name || !covers(elf, &symbol, match.offset))
			continue;
		if (!best->name || match.sized > best->sized ||
		    (match.sized == best->sized && match.offset < best->offset))
			*best = match;
	}
}

bool symbol_describe(const void *file, size_t len, uint32_t address, char *text, size_t size)
{
	struct match best = { 0 };
	GElf_Shdr section;
	Elf *elf;

	/* libelf writes to the image only when it is asked to change the file. */
	elf_version(EV_CURRENT);
	elf = file ? elf_memory((char *)file, len) : NULL;
	if (!elf)
		return false;

	for (Elf_Scn *scn = NULL; elf_kind(elf) == ELF_K_ELF && (scn = elf_nextscn(elf, scn));)
		if (gelf_getshdr(scn, &section) && section.sh_type == SHT_SYMTAB)
			search(elf, scn, section.sh_link, address, &best);

	if (best.name && best.offset)
		snprintf(text, size, "%s+0x%x", best.name, best.offset);
	else if (best.name)
		snprintf(text, size, "%s", best.name);
	elf_end(elf);

	return best.name;
}
