// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * RetroArch's .cht: cheatN_desc = "Name" and cheatN_code = "rows", in any order. A cheat from
 * RetroArch's own search has handler 1, and an address, a size and a value in place of rows.
 */
#include <stdlib.h>
#include <string.h>

#include "formats/array.h"
#include "formats/cheat/list/patch.h"

enum key {
	KEY_DESC,
	KEY_CODE,
	KEY_HANDLER,
	KEY_TYPE,
	KEY_SIZE,
	KEY_ADDRESS,
	KEY_BIT_MASK,
	KEY_BIG_ENDIAN,
	KEY_VALUE,
	KEY_REPEAT_COUNT,
	KEY_REPEAT_ADDRESS,
	KEY_REPEAT_VALUE,
	KEY_COUNT,
};

static const char *const key_names[KEY_COUNT] = {
	[KEY_DESC] = "desc",
	[KEY_CODE] = "code",
	[KEY_HANDLER] = "handler",
	[KEY_TYPE] = "cheat_type",
	[KEY_SIZE] = "memory_search_size",
	[KEY_ADDRESS] = "address",
	[KEY_BIT_MASK] = "address_bit_position",
	[KEY_BIG_ENDIAN] = "big_endian",
	[KEY_VALUE] = "value",
	[KEY_REPEAT_COUNT] = "repeat_count",
	[KEY_REPEAT_ADDRESS] = "repeat_add_to_address",
	[KEY_REPEAT_VALUE] = "repeat_add_to_value",
};

#define HANDLER_MEMORY 1

/* The sizes count up from one bit, and each is twice the one before. */
#define SIZE_BYTE 3
#define SIZE_WORD 5

/* One key's line. */
struct entry {
	unsigned long number;
	uint32_t line;
	enum key key;
	char *value;
};

struct entries {
	struct entry *at;
	uint32_t count, room;
};

/* The entries of one cheat. */
struct record {
	const struct entry *of[KEY_COUNT];
	uint32_t line;
};

struct reader {
	struct cheat_list *list;
	struct format_error *error;
	bool saturn;
	struct record record;
	/* A condition is a cheat of its own, which guards the next. They become one cheat here. */
	struct cheat *open;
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

	if (digits && *key == '_' && key[strcspn(key, "=\n")] == '=')
		return key + 1;
	return NULL;
}

static bool sets_key(const char *line)
{
	return key_of(line) != NULL;
}

bool retroarch_is_list(const char *text)
{
	return !strncmp(text + strspn(text, " \n"), "cheats = 0", 10) ||
	       cheat_has_line(text, sets_key);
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
		if (quoted)
			quote = memrchr(start, '"', end - start);
		else
			quote = NULL;
		if (!quoted || quote || !*end || key_of(end + 1))
			break;
	}

	if (*end)
		*text = end + 1;
	else
		*text = NULL;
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

/* Returns KEY_COUNT for a key that does not matter here. */
static enum key find_key(const char *text)
{
	const size_t len = strcspn(text, " =");
	enum key key = 0;

	while (key < KEY_COUNT &&
	       (strlen(key_names[key]) != len || strncasecmp(text, key_names[key], len) != 0))
		key++;

	return key;
}

static int collect(char *text, struct entries *entries, struct cheat_list *list)
{
	int err = 0;

	for (uint32_t line = 1; !err && text; line++) {
		const char *key = key_of(text);
		struct entry entry = { .line = line, .key = KEY_COUNT };
		const char *other;

		if (key)
			entry.key = find_key(key);
		if (entry.key < KEY_COUNT) {
			entry.number = strtoul(text + strcspn(text, "0123456789"), NULL, 10);
			entry.value = take_value(&text, &line);
			err = add_entry(entries, &entry);
			continue;
		}

		other = cheat_take_line(&text);
		if (!key && strncasecmp(other, "cheats", 6) != 0)
			cheat_list_pass_over(list, other, line);
	}

	return err;
}

static int by_number(const void *left, const void *right)
{
	const struct entry *a = left, *b = right;

	if (a->number < b->number || (a->number == b->number && a->line < b->line))
		return -1;
	return 1;
}

static uint32_t number_of(const struct record *record, enum key key, uint32_t otherwise)
{
	const struct entry *entry = record->of[key];

	if (!entry)
		return otherwise;

	return strtoul(entry->value, NULL, cheat_base_of(entry->value));
}

/* The value's low bit goes to the mask's lowest, and so on. */
static int add_bits(struct cheat *cheat, struct patch *patch, uint8_t mask)
{
	uint32_t value = patch->code.value, set = 0;
	int err;

	if (patch->code.kind != CODE_WRITE)
		return patch_refuse(cheat, patch->line, "calculates with a part of a byte");

	for (uint32_t bit = 1; bit <= mask; bit <<= 1) {
		if (mask & bit) {
			if (value & 1)
				set |= bit;
			value >>= 1;
		}
	}

	patch->code.kind = CODE_CLEAR_BITS;
	patch->code.value = mask;
	err = patch_add(cheat, patch);
	if (err)
		return err;

	patch->code.kind = CODE_SET_BITS;
	patch->code.value = set;

	return patch_add(cheat, patch);
}

/*
 * A Saturn's cores show low work RAM and then high work RAM, as halfwords in the PC's byte order.
 */
static void move_to_saturn(struct patch *patch)
{
	const struct machine_region *ram = machines[MACHINE_SATURN].ram;
	struct code *code = &patch->code;

	if (code->address < ram[0].len)
		code->address += ram[0].address;
	else
		code->address += ram[1].address - ram[0].len;

	if (code->size == 1)
		code->address ^= 1;
	if (code->size == 4)
		code->value = code->value << 16 | code->value >> 16;
	patch->big_endian = !patch->big_endian;
	patch->saturn = true;
}

static int add_patch(struct reader *r, struct cheat *cheat)
{
	/* RetroArch's "less" and "greater" are of the value to the memory. */
	static const struct code types[] = {
		[1] = { .kind = CODE_WRITE },
		{ .kind = CODE_ADD },
		{ .kind = CODE_SUBTRACT },
		{ CODE_IF, .relation = IS_EQUAL },
		{ CODE_IF, .relation = IS_NOT_EQUAL },
		{ CODE_IF, .relation = IS_GREATER },
		{ CODE_IF, .relation = IS_LESS },
	};
	const struct record *record = &r->record;
	const struct entry *order = record->of[KEY_BIG_ENDIAN];
	const uint32_t type = number_of(record, KEY_TYPE, 1);
	const uint32_t size = number_of(record, KEY_SIZE, SIZE_BYTE);
	struct patch patch = { .line = record->line };
	struct code *code = &patch.code;
	const bool guarded = r->open != NULL;

	r->open = NULL;
	if (!type || type >= sizeof(types) / sizeof(*types) || size > SIZE_WORD)
		return patch_refuse(cheat, patch.line,
				    "is disabled, or of a type that is not known");

	*code = types[type];
	if (size > SIZE_BYTE)
		code->size = 1 << (size - SIZE_BYTE);
	else
		code->size = 1;
	code->address = number_of(record, KEY_ADDRESS, 0);
	code->value = number_of(record, KEY_VALUE, 0);
	code->count = number_of(record, KEY_REPEAT_COUNT, 1);
	code->step = number_of(record, KEY_REPEAT_ADDRESS, 1) * code->size;
	code->value_step = number_of(record, KEY_REPEAT_VALUE, 0);
	patch.big_endian = order && !strncasecmp(order->value, "true", 4);
	if (r->saturn)
		move_to_saturn(&patch);

	if (code->kind == CODE_IF)
		r->open = cheat;
	else if (code->count > 1 && (code->kind != CODE_WRITE || size < SIZE_BYTE))
		return patch_refuse(cheat, patch.line, "repeats in a way that no code does");
	else if (code->count > 1)
		code->kind = CODE_SLIDE;

	/* A false condition passes over one cheat there, also if that is a condition. */
	if (guarded && (code->kind == CODE_IF || size < SIZE_BYTE))
		return patch_refuse(cheat, patch.line,
				    "follows a condition that cannot guard it here");
	if (size < SIZE_BYTE)
		return add_bits(cheat, &patch, number_of(record, KEY_BIT_MASK, UINT8_MAX));

	return patch_add(cheat, &patch);
}

static int add_cheat(struct reader *r)
{
	const struct entry *name = r->record.of[KEY_DESC], *code = r->record.of[KEY_CODE];
	const bool is_patch = number_of(&r->record, KEY_HANDLER, 0) == HANDLER_MEMORY;
	struct format_error fault;
	struct cheat *cheat;
	int err;

	if (is_patch && r->open)
		return add_patch(r, r->open);

	r->open = NULL;
	if (!name && !code && !is_patch)
		return 0;

	if (name)
		err = cheat_list_add(r->list, name->value, NULL, name->line, &cheat, r->error);
	else
		err = cheat_list_add(r->list, "", NULL, r->record.line, &cheat, r->error);
	if (err)
		return err;
	if (is_patch)
		return add_patch(r, cheat);
	if (!code)
		return 0;

	err = rows_parse(&cheat->rows, code->value, code->line, NULL, &fault);

	return cheat_note_fault(cheat, err, &fault);
}

/* A key that comes twice for a number, as where lists were joined, begins another cheat. */
static int add_cheats(struct reader *r, const struct entries *entries)
{
	const struct entry *end = entries->at + entries->count;
	int err = 0;

	for (const struct entry *entry = entries->at; !err && entry < end;) {
		const unsigned long number = entry->number;

		r->record = (struct record){ .line = entry->line };
		for (; entry < end && entry->number == number && !r->record.of[entry->key]; entry++)
			r->record.of[entry->key] = entry;
		err = add_cheat(r);
	}

	return err;
}

/* An offset into RAM does not tell its console, but the list's first code does. */
static bool is_for_saturn(const struct entries *entries, bool otherwise)
{
	for (uint32_t i = 0; i < entries->count; i++) {
		struct format_error ignored;
		struct rows rows = { 0 };
		bool is_known, saturn;

		if (entries->at[i].key != KEY_CODE)
			continue;

		is_known =
			!rows_parse(&rows, entries->at[i].value, 0, NULL, &ignored) && rows.count;
		saturn = is_known && cheat_is_saturn_row(rows.at);
		rows_free(&rows);
		if (is_known)
			return saturn;
	}

	return otherwise;
}

int retroarch_read(char *text, struct cheat_list *list, struct format_error *error)
{
	struct reader r = { list, .error = error };
	struct entries entries = { 0 };
	int err = collect(text, &entries, list);

	if (!err && entries.count) {
		qsort(entries.at, entries.count, sizeof(*entries.at), by_number);
		r.saturn = is_for_saturn(&entries, list->hints.saturn);
		err = add_cheats(&r, &entries);
	}
	free(entries.at);

	return err;
}
