/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Going through an ELF file's symbols, in a time that is linear in its size. */
#ifndef FORMATS_PROGRAM_ELF_SYMBOL_TABLE_H
#define FORMATS_PROGRAM_ELF_SYMBOL_TABLE_H

#include <gelf.h>
#include <stdbool.h>
#include <stddef.h>

struct elf_symbols {
	Elf_Data *table, *names; /* NULL if there are none that can be read */
	int next;
};

void elf_symbols_begin(struct elf_symbols *symbols, Elf *elf);

/* Returns false at the end. *@name is never NULL, and lives as long as the Elf. */
bool elf_symbols_next(struct elf_symbols *symbols, GElf_Sym *symbol, const char **name);

#endif
