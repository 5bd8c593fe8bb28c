// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/program/elf-symbol-table.h"

/* elf_strptr() would search a table that lacks its last NUL anew for each name. */
static Elf_Data *get_names(Elf *elf, size_t index)
{
	Elf_Data *names = elf_getdata(elf_getscn(elf, index), NULL);

	if (!names || !names->d_buf || !names->d_size ||
	    ((const char *)names->d_buf)[names->d_size - 1])
		return NULL;

	return names;
}

/* A file has one symbol table. Thousands of sections could all claim the same bytes as one. */
void elf_symbols_begin(struct elf_symbols *symbols, Elf *elf)
{
	GElf_Shdr section;

	*symbols = (struct elf_symbols){ 0 };
	for (Elf_Scn *scn = NULL; elf_kind(elf) == ELF_K_ELF && (scn = elf_nextscn(elf, scn));) {
		if (gelf_getshdr(scn, &section) && section.sh_type == SHT_SYMTAB) {
			symbols->table = elf_getdata(scn, NULL);
			symbols->names = get_names(elf, section.sh_link);
			return;
		}
	}
}

bool elf_symbols_next(struct elf_symbols *symbols, GElf_Sym *symbol, const char **name)
{
	if (!symbols->table || !symbols->names ||
	    !gelf_getsym(symbols->table, symbols->next++, symbol))
		return false;

	*name = "";
	if (symbol->st_name < symbols->names->d_size)
		*name = (const char *)symbols->names->d_buf + symbol->st_name;

	return true;
}
