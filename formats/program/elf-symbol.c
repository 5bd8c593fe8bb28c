// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/program/elf-symbol.h"

#include <gelf.h>
#include <stdio.h>

#include "formats/machine/psx-memory.h"
#include "formats/program/elf-symbol-table.h"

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

static void search(Elf *elf, uint32_t address, struct match *best)
{
	struct elf_symbols symbols;
	const char *name;
	GElf_Sym symbol;

	elf_symbols_begin(&symbols, elf);
	while (elf_symbols_next(&symbols, &symbol, &name)) {
		const struct match match = { name, PHYSICAL(address) - PHYSICAL(symbol.st_value),
					     symbol.st_size };

		if (!*name || !covers(elf, &symbol, match.offset))
			continue;
		if (!best->name || match.sized > best->sized ||
		    (match.sized == best->sized && match.offset < best->offset))
			*best = match;
	}
}

bool symbol_describe(const void *file, size_t len, uint32_t address, char *text, size_t size)
{
	struct match best = { 0 };
	Elf *elf;

	/* libelf writes to the image only when it is asked to change the file. */
	elf_version(EV_CURRENT);
	elf = file ? elf_memory((char *)file, len) : NULL;
	if (!elf)
		return false;

	search(elf, address, &best);
	if (best.name && best.offset)
		snprintf(text, size, "%s+0x%x", best.name, best.offset);
	else if (best.name)
		snprintf(text, size, "%s", best.name);
	elf_end(elf);

	return best.name;
}
