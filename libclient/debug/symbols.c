// SPDX-License-Identifier: LGPL-2.1-or-later
/* A program's names and lines, and its instructions as text. */
#include "formats/symbols/symbols.h"
#include "formats/machine/psx-disassemble.h"
#include "formats/machine/psx-memory.h"
#include "libclient/handle.h"

#include <stdlib.h>

struct xplorer_symbols {
	struct symbols table;
};

int xplorer_symbols_new(struct xplorer *xp, const void *file, size_t len,
			struct xplorer_symbols **symbols)
{
	struct xplorer_symbols *new = malloc(sizeof(*new));
	struct format_error why;
	int err;

	if (!new)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	err = symbols_parse(file, len, &new->table, &why);
	if (err) {
		xplorer_symbols_free(new);
		if (err == -ENOMEM)
			return xp_fail(xp, XPLORER_ERR_NO_MEMORY, why.next, "%s", why.what);
		return xp_fail(xp, XPLORER_ERR_BAD_FILE, why.next, "%s", why.what);
	}

	*symbols = new;
	return 0;
}

void xplorer_symbols_free(struct xplorer_symbols *symbols)
{
	if (!symbols)
		return;

	symbols_release(&symbols->table);
	free(symbols);
}

bool xplorer_symbols_find(const struct xplorer_symbols *symbols, const char *name,
			  uint32_t *address, uint32_t *size)
{
	const struct symbol *symbol = NULL;

	if (symbols)
		symbol = symbols_find(&symbols->table, name);
	if (!symbol)
		return false;

	*address = symbol->address;
	if (symbol->is_label)
		*size = 0;
	else
		*size = symbol->size;
	return true;
}

const char *xplorer_symbols_get_name(const struct xplorer_symbols *symbols, uint32_t address,
				     uint32_t *offset)
{
	const struct symbol *symbol = NULL;

	if (symbols)
		symbol = symbols_at(&symbols->table, address);
	if (!symbol)
		return NULL;

	*offset = (address - symbol->address) & MIPS_PHYSICAL_MASK;
	return symbol->name;
}

const char *xplorer_symbols_get_source(const struct xplorer_symbols *symbols, uint32_t address,
				       unsigned int *line)
{
	const struct source_line *found = NULL;

	if (symbols)
		found = symbols_line_at(&symbols->table, address);
	if (!found)
		return NULL;

	*line = found->number;
	return found->file;
}

int xplorer_disassemble(uint32_t opcode, uint32_t address, char *text, size_t size)
{
	if (psx_disassemble(opcode, address, text, size))
		return XPLORER_ERR_NO_MEMORY;
	return 0;
}
