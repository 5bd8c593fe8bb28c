// SPDX-License-Identifier: LGPL-2.1-or-later
/* The table: filling it, sorting it, and looking things up. */
#include <elf.h>
#include <sys/param.h>

#include "formats/array.h"
#include "formats/bytes.h"
#include "formats/machine/psx-memory.h"
#include "formats/symbols/reader.h"

#define PSYQ_MAGIC "MND\1"

static uint32_t physical(uint32_t address)
{
	return address & MIPS_PHYSICAL_MASK;
}

int symbols_add(struct symbols *symbols, const char *name, size_t len, struct symbol symbol)
{
	struct symbol *grown =
		array_make_room(symbols->symbols, sizeof(*grown), symbols->count, &symbols->room);

	if (!grown)
		return -ENOMEM;
	symbols->symbols = grown;

	symbol.name = strndup(name, len);
	if (!symbol.name)
		return -ENOMEM;
	grown[symbols->count++] = symbol;
	return 0;
}

int symbols_set_file(struct symbols *symbols, const char *name, size_t len)
{
	char **grown = array_make_room(symbols->files, sizeof(*grown), symbols->file_count,
				       &symbols->file_room);
	char *copy;

	if (!grown)
		return -ENOMEM;
	symbols->files = grown;

	copy = strndup(name, len);
	if (!copy)
		return -ENOMEM;
	grown[symbols->file_count++] = copy;
	return 0;
}

/* Psy-Q puts a file's last line at the address of its end. It would cover the code behind that. */
static void drop_lines_at(struct symbols *symbols, uint32_t address)
{
	while (symbols->line_count && symbols->lines[symbols->line_count - 1].address == address)
		symbols->line_count--;
}

int symbols_add_line(struct symbols *symbols, uint32_t address, uint32_t number)
{
	struct source_line *grown;
	uint32_t count;

	if (!symbols->file_count)
		return 0;
	if (!number)
		drop_lines_at(symbols, address);

	count = symbols->line_count;
	grown = array_make_room(symbols->lines, sizeof(*grown), count, &symbols->line_room);
	if (!grown)
		return -ENOMEM;

	grown[count] = (struct source_line){ address, number,
					     symbols->files[symbols->file_count - 1], count };
	symbols->lines = grown;
	symbols->line_count++;
	return 0;
}

static int compare(uint32_t a, uint32_t b)
{
	if (a == b)
		return 0;
	if (a < b)
		return -1;
	return 1;
}

/* Of the names for one address the best comes last. A linker's own begin with underscores. */
static int compare_symbols(const void *left, const void *right)
{
	const struct symbol *a = left, *b = right;

	if (physical(a->address) != physical(b->address))
		return compare(physical(a->address), physical(b->address));
	if (strspn(a->name, "_") != strspn(b->name, "_"))
		return compare(strspn(b->name, "_"), strspn(a->name, "_"));
	return strcmp(b->name, a->name);
}

/* One file's code may begin where another's ends, so an end comes first. */
static int compare_lines(const void *left, const void *right)
{
	const struct source_line *a = left, *b = right;

	if (physical(a->address) != physical(b->address))
		return compare(physical(a->address), physical(b->address));
	if (!a->number != !b->number)
		return compare(a->number, b->number);
	return compare(a->order, b->order);
}

static void end_labels(struct symbols *symbols)
{
	uint32_t gap = 1; /* nothing tells how far the last one reaches */

	for (uint32_t i = symbols->count; i--;) {
		struct symbol *symbol = &symbols->symbols[i];
		const bool is_last = i + 1 == symbols->count;

		if (!is_last && physical(symbol[1].address) != physical(symbol->address))
			gap = physical(symbol[1].address) - physical(symbol->address);
		if (symbol->is_label && (!is_last || symbol->size == LABEL_UNBOUNDED))
			symbol->size = MIN(symbol->size, gap);
	}
}

int symbols_parse(const void *file, size_t len, struct symbols *symbols, struct format_error *error)
{
	int err;

	*symbols = (struct symbols){ 0 };
	if (bytes_match(file, len, 0, ELFMAG))
		err = symbols_read_elf(file, len, symbols, error);
	else if (bytes_match(file, len, 0, PSYQ_MAGIC))
		err = symbols_read_psyq(file, len, symbols, error);
	else
		err = symbols_read_map(file, len, symbols);
	if (err == -ENOMEM)
		return format_no_memory(error);
	if (err)
		return err;
	if (!symbols->count)
		return format_refuse(
			error,
			"Give an ELF that is not stripped, a Psy-Q .SYM, or a map with names.",
			"it has no symbols");

	qsort(symbols->symbols, symbols->count, sizeof(*symbols->symbols), compare_symbols);
	end_labels(symbols);
	if (symbols->line_count)
		qsort(symbols->lines, symbols->line_count, sizeof(*symbols->lines), compare_lines);
	return 0;
}

void symbols_release(struct symbols *symbols)
{
	for (uint32_t i = 0; i < symbols->count; i++)
		free(symbols->symbols[i].name);
	for (uint32_t i = 0; i < symbols->file_count; i++)
		free(symbols->files[i]);
	free(symbols->symbols);
	free(symbols->lines);
	free(symbols->files);
}

/* A Psy-Q file has some names twice, and only once with a size. */
const struct symbol *symbols_find(const struct symbols *symbols, const char *name)
{
	const struct symbol *found = NULL;

	for (uint32_t i = 0; i < symbols->count; i++)
		if (!strcmp(symbols->symbols[i].name, name) && (!found || found->is_label))
			found = &symbols->symbols[i];
	return found;
}

/* How many of the sorted @items lie at or below @address. @offset is that of their address. */
static uint32_t count_up_to(const void *items, uint32_t count, size_t size, size_t offset,
			    uint32_t address)
{
	uint32_t low = 0, high = count, value;

	while (low < high) {
		const uint32_t middle = low + (high - low) / 2;

		memcpy(&value, (const uint8_t *)items + middle * size + offset, sizeof(value));
		if (physical(value) <= physical(address))
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

/* A function wins over the labels inside it. */
const struct symbol *symbols_at(const struct symbols *symbols, uint32_t address)
{
	uint32_t i = count_up_to(symbols->symbols, symbols->count, sizeof(struct symbol),
				 offsetof(struct symbol, address), address);
	const struct symbol *label = NULL;

	while (i--) {
		const struct symbol *symbol = &symbols->symbols[i];
		const bool covers = physical(address) - physical(symbol->address) < symbol->size;

		if (!symbol->is_label && symbol->size) {
			if (covers)
				return symbol;
			return label;
		}
		if (covers && !label)
			label = symbol;
	}
	return label;
}

const struct source_line *symbols_line_at(const struct symbols *symbols, uint32_t address)
{
	const uint32_t count =
		count_up_to(symbols->lines, symbols->line_count, sizeof(struct source_line),
			    offsetof(struct source_line, address), address);

	if (!count || !symbols->lines[count - 1].number)
		return NULL;
	return &symbols->lines[count - 1];
}
