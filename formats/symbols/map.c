// SPDX-License-Identifier: LGPL-2.1-or-later
/* Lists of symbols as text. A line of none of these shapes is skipped. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "formats/machine/psx-memory.h"
#include "formats/symbols/reader.h"
#include "formats/unicode.h"

#define LINE_MAX_LEN 1024
#define WORDS_MAX    5

/* Shorter numbers are sizes, or words such as "add". */
#define ADDRESS_DIGITS_MIN 8

/* A letter for each word: address, name, size, nm's type, or = for itself. * is any rest. */
static const char *const shapes[] = {
	"an",	 /* GNU ld, Psy-Q's psylink, no$psx */
	"an=*",	 /* an assignment of GNU ld's script */
	"atn",	 /* nm */
	"astn",	 /* nm --print-size */
	"ntas*", /* nm --format=posix, which is the map of PSn00bSDK */
	"nta*",	 /* the same without a size */
};

struct entry {
	const char *name;
	struct symbol symbol;
	char type;
};

static bool parse_hex(const char *word, size_t digits_min, uint32_t *value)
{
	size_t digits;

	if (!strncmp(word, "0x", 2))
		word += 2;
	digits = strspn(word, "0123456789abcdefABCDEF");
	if (word[digits] || digits < digits_min || digits > 16)
		return false;

	/* A 64-bit tool extends the sign. */
	*value = strtoull(word, NULL, 16);
	return true;
}

static bool is_name(const char *word)
{
	if (!isalpha((unsigned char)*word) && *word != '_')
		return false;
	for (; *word; word++)
		if (!isalnum((unsigned char)*word) && !strchr("_.$", *word))
			return false;
	return true;
}

static bool take_word(char part, const char *word, struct entry *entry)
{
	switch (part) {
	case 'a':
		return parse_hex(word, ADDRESS_DIGITS_MIN, &entry->symbol.address);
	case 's':
		return parse_hex(word, 1, &entry->symbol.size);
	case 'n':
		entry->name = word;
		return is_name(word);
	case 't':
		entry->type = *word;
		return isalpha((unsigned char)*word) && !word[1];
	default:
		return *word == part && !word[1];
	}
}

static bool has_shape(const char *shape, char *const *words, size_t count, struct entry *entry)
{
	size_t i;

	*entry = (struct entry){ 0 };
	for (i = 0; shape[i] && shape[i] != '*'; i++)
		if (i == count || !take_word(shape[i], words[i], entry))
			return false;
	return shape[i] == '*' || i == count;
}

static int add(struct symbols *symbols, struct entry *entry)
{
	const bool is_constant = toupper((unsigned char)entry->type) == 'A' ||
				 (entry->symbol.address & MIPS_PHYSICAL_MASK) < PSX_KERNEL_RAM_SIZE;

	if (!entry->symbol.size && !is_constant) {
		entry->symbol.is_label = true;
		entry->symbol.size = LABEL_UNBOUNDED;
	}
	return symbols_add(symbols, entry->name, strlen(entry->name), entry->symbol);
}

static int read_line(char *line, struct symbols *symbols)
{
	char *words[WORDS_MAX], *position, *word;
	struct entry entry;
	size_t count = 0;

	word = strtok_r(line, " \t\r", &position);
	while (word && count < WORDS_MAX) {
		words[count++] = word;
		word = strtok_r(NULL, " \t\r", &position);
	}

	for (size_t i = 0; i < sizeof(shapes) / sizeof(shapes[0]); i++)
		if (has_shape(shapes[i], words, count, &entry) && entry.name)
			return add(symbols, &entry);
	return 0;
}

static int read_lines(const uint8_t *file, size_t len, struct symbols *symbols)
{
	char line[LINE_MAX_LEN + 1];
	size_t line_len;
	int err;

	for (size_t at = 0; at < len; at += line_len + 1) {
		const uint8_t *const end = memchr(file + at, '\n', len - at);

		if (end)
			line_len = end - (file + at);
		else
			line_len = len - at;
		if (line_len > LINE_MAX_LEN)
			continue;

		memcpy(line, file + at, line_len);
		line[line_len] = '\0';
		err = read_line(line, symbols);
		if (err)
			return err;
	}
	return 0;
}

/* PowerShell's > writes UTF-16, and Notepad may put a byte-order mark before the first line. */
int symbols_read_map(const uint8_t *file, size_t len, struct symbols *symbols)
{
	char *text;
	int err;

	/* A file that is no text as a whole may still have lines that are. */
	err = unicode_from_file(file, len, &text);
	if (err == -EINVAL)
		return read_lines(file, len, symbols);
	if (err)
		return err;

	err = read_lines((const uint8_t *)text, strlen(text), symbols);
	free(text);
	return err;
}
