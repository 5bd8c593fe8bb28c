// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Mednafen's psx.cht and ss.cht. A game is "[its MD5] Name", and each patch has two lines:
 *
 *	R A 2 L 0 00101000 0164 Name	kind, state, size, byte order, unused, address, value
 *	2 L 0x101002 == 5, ...		its conditions, or nothing
 *
 * With ! before the kind, five more numbers follow the value: a count, the steps of the address and
 * of the value, and the source of a copy with its step.
 */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/cheat/list/patch.h"

#define MD5_DIGITS 32

enum number {
	ADDRESS,
	VALUE,
	PLAIN_NUMBERS,
	COUNT = PLAIN_NUMBERS,
	ADDRESS_STEP,
	VALUE_STEP,
	SOURCE,
	SOURCE_STEP,
	EXTENDED_NUMBERS,
};

struct reader {
	struct cheat_list *list;
	struct format_error *error;
	char *text;
	uint32_t line;
	char game[CHEAT_NAME_MAX + 1];
	struct cheat *last; /* of this game */
};

static bool is_game(const char *line)
{
	return *line == '[' && strspn(line + 1, "0123456789abcdefABCDEF") == MD5_DIGITS &&
	       line[1 + MD5_DIGITS] == ']';
}

static bool is_patch(const char *line)
{
	if (*line == '!')
		line++;

	return *line && strchr("RATSC", *line) && line[1] == ' ' &&
	       (line[2] == 'A' || line[2] == 'I') && line[3] == ' ' && isdigit((uint8_t)line[4]) &&
	       line[5] == ' ' && (line[6] == 'L' || line[6] == 'B') && line[7] == ' ';
}

bool mednafen_is_list(const char *text)
{
	return cheat_has_line(text, is_patch);
}

/* Moves *@at past it. Returns false if no number stands there. */
static bool take_number(char **at, int base, uint32_t *number)
{
	char *start = *at + strspn(*at, " ");

	*number = strtoull(start, at, base);

	return *at != start && (!**at || **at == ' ');
}

static bool take_relation(char **at, enum relation *relation)
{
	static const char *const signs[] = {
		[IS_EQUAL] = "==",   [IS_NOT_EQUAL] = "!=", [IS_LESS] = "<",
		[IS_AT_MOST] = "<=", [IS_GREATER] = ">",    [IS_AT_LEAST] = ">=",
	};
	const char *sign = *at + strspn(*at, " ");
	const size_t len = strcspn(sign, " ");

	*at += sign + len - *at;
	for (*relation = 0; *relation < sizeof(signs) / sizeof(*signs); ++*relation)
		if (strlen(signs[*relation]) == len && !strncmp(sign, signs[*relation], len))
			return true;

	return false;
}

/* Decimal, or hex after 0x. */
static bool take_operand(char **at, uint32_t *number)
{
	return take_number(at, cheat_base_of(*at + strspn(*at, " ")), number);
}

static bool parse_condition(char *at, struct patch *patch)
{
	struct code *code = &patch->code;

	if (!take_operand(&at, &code->size))
		return false;

	at += strspn(at, " ");
	if (*at != 'L' && *at != 'B')
		return false;
	patch->big_endian = *at++ == 'B';

	return take_operand(&at, &code->address) && take_relation(&at, &code->relation) &&
	       take_operand(&at, &code->value);
}

static int add_conditions(struct reader *r, char *line, bool saturn)
{
	int err = 0;

	while (!err && line && *line) {
		struct patch patch = { .code.kind = CODE_IF, .saturn = saturn, .line = r->line };

		if (parse_condition(strsep(&line, ","), &patch))
			err = patch_add(r->last, &patch);
		else
			err = patch_refuse(r->last, r->line,
					   "has a condition that no code can test");
	}

	return err;
}

/* Returns NULL, or what the patch does that no code can. */
static const char *choose_kind(char kind, const uint32_t *numbers, struct code *code)
{
	code->count = numbers[COUNT];
	code->step = numbers[ADDRESS_STEP];
	code->value_step = numbers[VALUE_STEP];
	code->source = numbers[SOURCE];

	if (kind == 'S' || kind == 'C')
		return "changes what the CPU reads, and not the memory";
	if (kind == 'R') {
		if (code->count == 1)
			code->kind = CODE_WRITE;
		else
			code->kind = CODE_SLIDE;
	} else if (kind == 'A' && code->count == 1) {
		code->kind = CODE_ADD;
	} else if (kind == 'T' && code->count <= UINT16_MAX &&
		   (code->count == 1 ||
		    (numbers[ADDRESS_STEP] == code->size && numbers[SOURCE_STEP] == code->size))) {
		code->kind = CODE_COPY;
		code->count *= code->size;
		code->size = 1;
	} else {
		return "repeats in a way that no code does";
	}

	return NULL;
}

/* Mednafen splits a code of many rows into patches of one name. A Saturn's condition has no end. */
static int begin_cheat(struct reader *r, const char *text, bool saturn)
{
	char name[CHEAT_NAME_MAX + 1];

	cheat_clean_name(name, text);
	if (r->last && *name && !strcmp(r->last->name, name) && !saturn &&
	    r->last->family != FAMILY_SATURN)
		return 0;

	return cheat_list_add(r->list, name, cheat_game_or_null(r->game), r->line, &r->last,
			      r->error);
}

static char *skip_extended_mark(char *line)
{
	if (*line == '!')
		return line + 1;
	return line;
}

static int take_patch(struct reader *r, char *line)
{
	const bool extended = *line == '!';
	char *head = skip_extended_mark(line), *at = head + strlen("R A 2 L ");
	struct patch patch = { .code.size = head[4] - '0',
			       .big_endian = head[6] == 'B',
			       .line = r->line };
	uint32_t numbers[EXTENDED_NUMBERS] = { [COUNT] = 1 }, unused;
	bool is_whole = take_number(&at, 10, &unused);
	const char *why = "lacks some of its numbers";
	int err;
	int count = PLAIN_NUMBERS;

	if (extended)
		count = EXTENDED_NUMBERS;
	for (int i = 0; is_whole && i < count; i++)
		is_whole = take_number(&at, 16, &numbers[i]);
	if (is_whole && *head == 'C')
		take_number(&at, 16, &unused);
	if (is_whole)
		why = choose_kind(*head, numbers, &patch.code);

	patch.code.address = numbers[ADDRESS];
	patch.code.value = numbers[VALUE];
	patch.saturn = machine_is_ram(&machines[MACHINE_SATURN], numbers[ADDRESS], 1);
	err = begin_cheat(r, at, patch.saturn);
	if (err)
		return err;

	if (r->text && isdigit((uint8_t)r->text[strspn(r->text, " ")])) {
		r->line++;
		err = add_conditions(r, cheat_take_line(&r->text), patch.saturn);
		if (err)
			return err;
	}
	if (why)
		return patch_refuse(r->last, patch.line, why);

	return patch_add(r->last, &patch);
}

int mednafen_read(char *text, struct cheat_list *list, struct format_error *error)
{
	struct reader r = { list, error, .text = text };
	char *line;
	int err = 0;

	for (r.line = 1; !err && (line = cheat_take_line(&r.text)); r.line++) {
		if (is_game(line)) {
			cheat_clean_name(r.game, strchr(line, ']') + 1);
			r.last = NULL;
		} else if (is_patch(line)) {
			err = take_patch(&r, line);
		} else {
			cheat_list_pass_over(list, line, r.line);
		}
	}

	return err;
}
