// SPDX-License-Identifier: LGPL-2.1-or-later
/* An ELF file's symbol table by libelf, and its DWARF lines by libdw. */
#include <elfutils/libdw.h>
#include <gelf.h>
#include <stdlib.h>
#include <string.h>

#include "formats/program/elf-symbol-table.h"
#include "formats/symbols/reader.h"

/* Longer names are cut, since any number of symbols may share one endless name. */
#define TEXT_MAX 512

/* A label reaches to the end of its section at most. A constant names no place, and has no size. */
static struct symbol describe(Elf *elf, const GElf_Sym *entry)
{
	struct symbol symbol = { .address = entry->st_value, .size = entry->st_size };
	GElf_Shdr section;
	uint32_t offset;

	if (symbol.size || !gelf_getshdr(elf_getscn(elf, entry->st_shndx), &section))
		return symbol;

	offset = entry->st_value - section.sh_addr;
	if (section.sh_flags & SHF_ALLOC && offset < section.sh_size) {
		symbol.is_label = true;
		symbol.size = section.sh_size - offset;
	}
	return symbol;
}

static int read_names(Elf *elf, struct symbols *symbols)
{
	struct elf_symbols table;
	const char *name;
	GElf_Sym entry;
	int err;

	elf_symbols_begin(&table, elf);
	while (elf_symbols_next(&table, &entry, &name)) {
		if (entry.st_shndx == SHN_UNDEF || GELF_ST_TYPE(entry.st_info) > STT_FUNC || !*name)
			continue;

		err = symbols_add(symbols, name, TEXT_MAX, describe(elf, &entry));
		if (err)
			return err;
	}
	return 0;
}

static int read_unit(Dwarf_Die *unit, struct symbols *symbols)
{
	const char *last_file = NULL;
	Dwarf_Lines *lines;
	size_t count;
	int err;

	if (dwarf_getsrclines(unit, &lines, &count))
		return 0;

	for (size_t i = 0; i < count; i++) {
		Dwarf_Line *line = dwarf_onesrcline(lines, i);
		const char *file = dwarf_linesrc(line, NULL, NULL);
		Dwarf_Addr address;
		bool is_end;
		int number;

		if (!file || dwarf_lineaddr(line, &address) || dwarf_lineno(line, &number) ||
		    dwarf_lineendsequence(line, &is_end))
			continue;

		if (file != last_file) {
			err = symbols_set_file(symbols, file, TEXT_MAX);
			if (err)
				return err;
			last_file = file;
		}

		if (is_end)
			number = 0;
		err = symbols_add_line(symbols, address, number);
		if (err)
			return err;
	}
	return 0;
}

/* Names are of use without lines, so missing or damaged DWARF is no error. */
static int read_lines(Elf *elf, struct symbols *symbols)
{
	Dwarf *dwarf = dwarf_begin_elf(elf, DWARF_C_READ, NULL);
	Dwarf_CU *position = NULL;
	Dwarf_Die unit;
	int err = 0;

	if (!dwarf)
		return 0;

	while (!err && !dwarf_get_units(dwarf, position, &position, NULL, NULL, &unit, NULL))
		err = read_unit(&unit, symbols);
	dwarf_end(dwarf);
	return err;
}

static int read_all(Elf *elf, struct symbols *symbols)
{
	const int err = read_names(elf, symbols);

	if (err)
		return err;
	return read_lines(elf, symbols);
}

int symbols_read_elf(const uint8_t *file, size_t len, struct symbols *symbols,
		     struct format_error *error)
{
	/* libdw unpacks a compressed section in place, so it gets a copy. */
	char *copy = malloc(len);
	Elf *elf;
	int err;

	if (!copy)
		return -ENOMEM;
	memcpy(copy, file, len);

	elf_version(EV_CURRENT);
	elf = elf_memory(copy, len);
	if (elf && elf_kind(elf) == ELF_K_ELF)
		err = read_all(elf, symbols);
	else
		err = format_refuse(error, "Build or copy it again.", "the ELF file is damaged");

	elf_end(elf);
	free(copy);
	return err;
}
