// SPDX-License-Identifier: LGPL-2.1-or-later
/* DuckStation's .cht: "[Name]", then "Key = Value" lines, then rows. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/cheat/list/reader.h"

#define DIGITS "0123456789ABCDEFabcdef?"

struct reader {
	struct cheat *cheat;
	struct cheat_option **next_option;
	uint32_t line;
};

static bool sets(const char *line, const char *key)
{
	const size_t len = strlen(key);

	return !strncasecmp(line, key, len) && line[len + strspn(line + len, " ")] == '=';
}

bool duckstation_is_list(const char *text)
{
	bool section = false;

	for (; text; text = strchr(text, '\n')) {
		text += strspn(text, " \n");
		section |= *text == '[';
		if (section && (sets(text, "Type") || sets(text, "Activation")))
			return true;
	}

	return false;
}

/* Decimal, unless 0x or 0b says otherwise. */
static uint32_t number(const char *text)
{
	text += strspn(text, " ");
	if (!strncasecmp(text, "0b", 2))
		return strtoul(text + 2, NULL, 2);

	return strtoul(text, NULL, cheat_base_of(text));
}

static int add_option(struct reader *r, const char *text, uint32_t value)
{
	char name[CHEAT_NAME_MAX + 1];
	struct cheat_option *option;
	size_t size;

	cheat_clean_name(name, text);
	size = strlen(name) + 1;
	option = calloc(1, sizeof(*option) + size);
	if (!option)
		return -ENOMEM;

	option->value = value;
	memcpy(option->name, name, size);
	*r->next_option = option;
	r->next_option = &option->next;

	return 0;
}

static int take_setting(struct reader *r, char *line, struct format_error *fault)
{
	char *value = cheat_trim(strchr(line, '=') + 1), *colon = strrchr(value, ':');

	if (sets(line, "Type") && strcasecmp(value, "Gameshark") != 0)
		return format_refuse(fault, "Only the emulator can run it.",
				     "line %u: its type is '%.20s', not codes", r->line, value);
	if (sets(line, "Activation"))
		r->cheat->once = !strcasecmp(value, "Manual");
	if (!colon)
		return 0;

	*colon = 0;
	if (sets(line, "OptionRange")) {
		r->cheat->min = number(value);
		r->cheat->max = number(colon + 1);
	}

	if (sets(line, "Option"))
		return add_option(r, value, number(colon + 1));

	return 0;
}

/* DuckStation accepts a value without leading zeros. Returns @line, or a padded copy in @row. */
static const char *pad_value(const char *line, char row[ROW_TEXT_SIZE])
{
	const char *gap = line + strspn(line, DIGITS), *value = gap + strspn(gap, " ");
	const size_t digits = strspn(value, DIGITS);
	size_t width = 8;
	const char *rest = value + digits + strspn(value + digits, " ");

	if (digits < 4)
		width = 4;

	if (gap != line + ROW_WORD_DIGITS || digits % 4 == 0 || digits > width ||
	    (*rest && !cheat_is_comment(rest)))
		return line;

	snprintf(row, ROW_TEXT_SIZE, "%.8s %0*d", line, (int)width, 0);
	memcpy(strchr(row, 0) - digits, value, digits);

	return row;
}

/* Here a line that is nothing else has to be a row. */
static int take_line(struct reader *r, char *line)
{
	struct format_error fault;
	char row[ROW_TEXT_SIZE];
	const char *remark;
	int err;

	if (strchr(line, '=') && !rows_begin(line))
		err = take_setting(r, line, &fault);
	else
		err = rows_parse(&r->cheat->rows, pad_value(line, row), r->line, &remark, &fault);

	return cheat_note_fault(r->cheat, err, &fault);
}

int duckstation_read(char *text, struct cheat_list *list, struct format_error *error)
{
	struct reader r = { 0 };
	char *line;
	int err = 0;

	list->family = FAMILY_DUCKSTATION;
	for (r.line = 1; !err && (line = cheat_take_line(&text)); r.line++) {
		if (*line == '[') {
			char *close = strrchr(line, ']');

			if (close)
				*close = 0;
			err = cheat_list_add(list, line + 1, NULL, r.line, &r.cheat, error);
			if (!err)
				r.next_option = &r.cheat->options;
		} else if (r.cheat && *line && !cheat_is_comment(line)) {
			err = take_line(&r, line);
		} else {
			cheat_list_pass_over(list, line, r.line);
		}
	}

	return err;
}
