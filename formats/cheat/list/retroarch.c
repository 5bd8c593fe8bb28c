// SPDX-License-Identifier: LGPL-2.1-or-later
/* RetroArch's .cht: cheatN_desc = "Name" and cheatN_code = "rows", in any order. */
#include <stdlib.h>
#include <string.h>

#include "formats/cheat/array.h"
#include "formats/cheat/list/reader.h"

/* A name or a code. */
struct entry {
	unsigned long number;
	uint32_t line;
	bool code;
	char *value;
};

struct entries {
	struct entry *at;
	uint32_t count, room;
};

/* Returns what follows "cheatN_" on a line that sets such a key, or NULL. */
static const char *key_of(const char *line)
{
	const char *key;
	size_t digits;

	line += strspn(line, " ");
	if (strncasecmp(line, "cheat", 5) != 0)
		return NULL;

	digits = strspn(line + 5, "0123456789");
	key = line + 5 + digits;

	return digits && *key == '_' && key[strcspn(key, "=\n")] == '=' ? key + 1 : NULL;
}

bool retroarch_is_list(const char *text)
{
	const char *first = text + strspn(text, " \n");

	if (!strncmp(first, "cheats = 0", 10))
		return true;
	for (; text; text = strchr(text, '\n')) {
		text += strspn(text, " \n");
		if (key_of(text))
			return true;
	}

	return false;
}

/* Cuts the value out of *@text. A name may hold quotes, and go on over lines up to the next key. */
static char *take_value(char **text, uint32_t *line)
{
	char *value = strchr(*text, '=') + 1, *end, *quote;
	bool quoted;

	value += strspn(value, " ");
	quoted = *value == '"';
	if (quoted)
		value++;

	for (char *start = value;; start = end + 1, ++*line) {
		end = strchrnul(start, '\n');
		quote = quoted ? memrchr(start, '"', end - start) : NULL;
		if (!quoted || quote || !*end || key_of(end + 1))
			break;
	}

	*text = *end ? end + 1 : NULL;
	if (quote)
		end = quote;
	*end = 0;

	return value;
}

static int add_entry(struct entries *entries, const struct entry *entry)
{
	struct entry *at =
		array_make_room(entries->at, sizeof(*at), entries->count, &entries->room);

	if (!at)
		return -ENOMEM;

	entries->at = at;
	entries->at[entries->count++] = *entry;

	return 0;
}

static bool is_key(const char *key, const char *name)
{
	return key && !strncasecmp(key, name, 4) && strchr(" =", key[4]);
}

static int collect(char *text, struct entries *entries)
{
	int err = 0;

	for (uint32_t line = 1; !err && text; line++) {
		const char *key = key_of(text);
		struct entry entry = { .line = line, .code = is_key(key, "code") };

		if (entry.code || is_key(key, "desc")) {
			entry.number = strtoul(text + strcspn(text, "0123456789"), NULL, 10);
			entry.value = take_value(&text, &line);
			err = add_entry(entries, &entry);
		} else {
			cheat_take_line(&text);
		}
	}

	return err;
}

static int by_number(const void *left, const void *right)
{
	const struct entry *a = left, *b = right;

	if (a->number != b->number)
		return a->number < b->number ? -1 : 1;

	return a->line < b->line ? -1 : 1;
}

static int add_cheat(const struct entry *name, const struct entry *code, struct cheat_list *list,
		     struct format_error *error)
{
	struct format_error fault;
	struct cheat *cheat;
	int err;

	if (name)
		err = cheat_list_add(list, name->value, NULL, name->line, &cheat, error);
	else
		err = cheat_list_add(list, "", NULL, code->line, &cheat, error);
	if (err || !code)
		return err;

	err = rows_parse(&cheat->rows, code->value, code->line, NULL, &fault);

	return cheat_note_fault(cheat, err, &fault);
}

/* A number that comes twice, as where lists were joined, is two cheats. */
static int pair_up(const struct entries *entries, struct cheat_list *list,
		   struct format_error *error)
{
	int err = 0;

	for (size_t i = 0; !err && i < entries->count; i++) {
		const struct entry *first = &entries->at[i], *second = NULL;

		if (i + 1 < entries->count && first[1].number == first->number &&
		    first[1].code != first->code)
			second = &entries->at[++i];
		if (first->code)
			err = add_cheat(second, first, list, error);
		else
			err = add_cheat(first, second, list, error);
	}

	return err;
}

int retroarch_read(char *text, struct cheat_list *list, struct format_error *error)
{
	struct entries entries = { 0 };
	int err = collect(text, &entries);

	list->format = "retroarch";
	if (!err && entries.count) {
		qsort(entries.at, entries.count, sizeof(*entries.at), by_number);
		err = pair_up(&entries, list, error);
	}
	free(entries.at);

	return err;
}
