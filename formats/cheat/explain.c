// SPDX-License-Identifier: LGPL-2.1-or-later
/* A code in plain words. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "formats/cheat/types.h"
#include "formats/wording.h"

#define NUMBER_SIZE 32

struct words {
	char *text;
	const char *unit;
	char address[NUMBER_SIZE], value[NUMBER_SIZE];
};

__attribute__((format(printf, 2, 3))) static void append(struct words *w, const char *format, ...)
{
	const size_t len = strlen(w->text);
	va_list args;

	va_start(args, format);
	vsnprintf(w->text + len, CODE_WORDS_SIZE - len, format, args);
	va_end(args);
}

/* @text shows the @count digits of @row before digit @end. Marks the blanks among them. */
static bool show_blanks(char *text, const struct row *row, unsigned int end, unsigned int count)
{
	bool any = false;

	for (unsigned int i = 0; i < count; i++) {
		if (row->blanks[end - count + i]) {
			text[i] = row->blanks[end - count + i];
			any = true;
		}
	}

	return any;
}

static void name_fields(struct words *w, const struct code *code)
{
	static const char *const units[] = { [1] = "byte", [2] = "halfword", [4] = "word" };
	const unsigned int digits = 2 * code->size;
	const struct row *address_row = code->rows, *row = code->rows;
	unsigned int written = digits;

	if (code->kind == CODE_SLIDE || code->kind == CODE_COPY) {
		address_row = &code->rows[1];
		row = address_row;
	} else if (code->kind == CODE_INDIRECT) {
		row = &code->rows[1];
	}
	if (digits == 8 && !row->wide)
		written = 4;

	w->unit = units[code->size];

	snprintf(w->address, NUMBER_SIZE, "%08Xh", code->address);
	show_blanks(w->address + 2, address_row, ROW_WORD_DIGITS, 6);

	snprintf(w->value, NUMBER_SIZE, "%0*Xh (%u)", (int)digits, code->value, code->value);
	if (show_blanks(w->value + digits - written, row, row_digits(row), written))
		w->value[digits + 1] = 0;
}

static const char *const relations[] = {
	[IS_EQUAL] = "is",
	[IS_NOT_EQUAL] = "is not",
	[IS_LESS] = "is less than",
	[IS_AT_MOST] = "is at most",
	[IS_GREATER] = "is greater than",
	[IS_AT_LEAST] = "is at least",
	[HAS_BITS] = "has all bits of",
	[LACKS_BITS] = "lacks a bit of",
	[HAS_ONLY_BITS] = "has only bits of",
	[HAS_OTHER_BITS] = "has a bit outside",
	[IS_BETWEEN] = "is strictly between",
	[IS_WITHIN] = "is between",
};

static void explain_condition(struct words *w, const struct code *code, const char *guarded)
{
	append(w, "if the %s at %s %s %s, run %s", w->unit, w->address, relations[code->relation],
	       w->value, guarded);
}

static void explain_operand(struct words *w, const struct code *code, const struct operand *operand)
{
	switch (operand->kind) {
	case OPERAND_NUMBER:
		append(w, "%Xh", operand->number & size_mask(code->size));
		break;
	case OPERAND_REGISTER:
		append(w, "register %02Xh", operand->index);
		break;
	case OPERAND_MEMORY:
		append(w, "the %s at %08Xh", w->unit, operand->number);
		break;
	case OPERAND_POINTER:
		append(w, "the %s at offset %Xh from the pointer in register %02Xh", w->unit,
		       operand->number, operand->index);
		break;
	case OPERAND_ELEMENT:
		append(w, "the %s at offset %Xh in the record that registers %02Xh to %02Xh name",
		       w->unit, operand->number, operand->index,
		       operand->index + ELEMENT_REGISTERS - 1);
		break;
	}
}

static void explain_assignment(struct words *w, const struct code *code)
{
	static const char *const operations[] = {
		[OPERATION_ADD] = "plus",
		[OPERATION_SUBTRACT] = "minus",
		[OPERATION_MULTIPLY] = "times",
		[OPERATION_DIVIDE] = "divided by",
		[OPERATION_REMAINDER] = "modulo",
		[OPERATION_AND] = "AND",
		[OPERATION_OR] = "OR",
		[OPERATION_XOR] = "XOR",
		[OPERATION_SHIFT_LEFT] = "shifted left by",
		[OPERATION_SHIFT_RIGHT] = "shifted right by",
	};

	append(w, "set ");
	explain_operand(w, code, &code->target);
	append(w, " to %s", text_if(code->operation == OPERATION_NOT, "NOT "));
	explain_operand(w, code, &code->left);
	if (operations[code->operation]) {
		append(w, " %s ", operations[code->operation]);
		explain_operand(w, code, &code->right);
	}
}

static void explain_register_condition(struct words *w, const struct code *code)
{
	append(w, "if ");
	explain_operand(w, code, &code->left);
	append(w, " %s ", relations[code->relation]);
	explain_operand(w, code, &code->right);
	if (code->relation == IS_BETWEEN || code->relation == IS_WITHIN)
		append(w, " and %Xh", code->max);
	append(w, ", run the codes up to 00000000 FFFF");
}

static void explain_replacement(struct words *w, const struct code *code)
{
	append(w, "if the %s at %s is %0*Xh, write %s to it", w->unit, w->address,
	       2 * (int)code->size, code->old, w->value);
	if (code->kind == CODE_PATCH)
		append(w, "; undo that when the cheat goes off");
	if (code->kind == CODE_TOGGLE)
		append(w, ", and the other way round");
}

static void explain_nothing(struct words *w, const struct code *code)
{
	if (code->address < PSX_RAM)
		append(w, "do nothing: a master code is for the cart's own engine");
	else if (code->rows->word == CAETLA_MODE_WORD)
		append(w, "read what follows as GameShark codes");
	else if (code->row_count > 1)
		append(w, "do nothing: the slide has a count of zero");
	else if (code->rows->word)
		append(w, "do nothing: an Xplorer passes over this row");
	else
		append(w, "do nothing");
}

static void explain_slide(struct words *w, const struct code *code)
{
	if (row_has_blanks(code->rows)) {
		append(w, "write %s to a series of %ss from %s, which the blanks lay out", w->value,
		       w->unit, w->address);
		return;
	}

	append(w, "write %s to %u %ss from %s, in steps of %d", w->value, code->count, w->unit,
	       w->address, code->step);
	if (code->value_step)
		append(w, ", adding %Xh to the value each time", code->value_step);
}

static void explain_code(struct words *w, const struct code *code)
{
	const char *plural = plural_s(code->count);

	switch (code->kind) {
	case CODE_NOTHING:
		explain_nothing(w, code);
		break;
	case CODE_WRITE:
		append(w, "write %s to the %s at %s", w->value, w->unit, w->address);
		break;
	case CODE_SLIDE:
		explain_slide(w, code);
		break;
	case CODE_BYTES:
		append(w, "write the block's %u byte%s to %s", code->count, plural, w->address);
		break;
	case CODE_ADD:
		append(w, "add %s to the %s at %s", w->value, w->unit, w->address);
		break;
	case CODE_SUBTRACT:
		append(w, "subtract %s from the %s at %s", w->value, w->unit, w->address);
		break;
	case CODE_SET_BITS:
		append(w, "set the bits %s of the %s at %s", w->value, w->unit, w->address);
		break;
	case CODE_CLEAR_BITS:
		append(w, "clear the bits %s of the %s at %s", w->value, w->unit, w->address);
		break;
	case CODE_COPY:
		append(w, "copy %u byte%s from %08Xh to %s", code->count, plural, code->source,
		       w->address);
		break;
	case CODE_INDIRECT:
		append(w, "write %s to the %s at offset %d from the pointer at %s", w->value,
		       w->unit, code->step, w->address);
		break;
	case CODE_REPLACE:
	case CODE_PATCH:
	case CODE_TOGGLE:
		explain_replacement(w, code);
		break;
	case CODE_LIMIT:
		append(w, "if the %s at %s is below %Xh, write %Xh to it; if above %Xh, write %Xh",
		       w->unit, w->address, code->min, code->value, code->max, code->above);
		break;
	case CODE_FIND:
		append(w, "find the next two rows in the %u bytes from %08Xh, and put the last two",
		       code->count, code->address);
		append(w, " in their place; %02Xh stands for any byte", code->value);
		break;
	case CODE_ASSIGN:
		explain_assignment(w, code);
		break;
	case CODE_IF_REGISTERS:
		explain_register_condition(w, code);
		break;
	case CODE_BUTTON_BLOCK:
		append(w, "by the pad's buttons, run the codes up to 00000000 FFFF or not");
		break;
	case CODE_SETTING:
		append(w, "tell the cart how to hook this game");
		break;
	case CODE_BRANCH:
		append(w, "choose between blocks, by the conditions that follow");
		break;
	case CODE_IF:
		explain_condition(w, code, "the next code");
		break;
	case CODE_GATE:
		explain_condition(w, code, "all the codes that follow");
		break;
	case CODE_IF_BLOCK:
		explain_condition(w, code, "the codes up to 00000000 FFFF");
		break;
	case CODE_END_BLOCK:
		append(w, "end the conditional block");
		break;
	case CODE_SLOW:
		append(w, "slow the game down, by %s", w->value);
		break;
	case CODE_BREAKPOINT:
		append(w, "run the block's %u bytes of code at a breakpoint on %08Xh", code->count,
		       code->address);
		append(w, ", with mask %08Xh and kind %04Xh", code->source, code->value);
		break;
	case CODE_IF_BUTTONS:
		append(w, "if the pad's buttons are %s, run the next code", w->value);
		break;
	case CODE_BUTTONS_ON:
		append(w, "if the pad's buttons are %s, turn all codes on", w->value);
		break;
	case CODE_BUTTONS_OFF:
		append(w, "if the pad's buttons are %s, turn all codes off", w->value);
		break;
	case CODE_DELAY:
		append(w, "delay all codes at the game's start, by %s", w->value);
		break;
	}
}

/* The words for these kinds show numbers that are only parts of a row's value. */
static bool hides_blanks(const struct code *code)
{
	return row_has_blanks(code->rows) &&
	       (code->kind == CODE_LIMIT || code->kind == CODE_ASSIGN ||
		code->kind == CODE_IF_REGISTERS);
}

const char *code_explain(const struct code *code, char words[CODE_WORDS_SIZE])
{
	struct words w = { .text = words };

	*words = 0;
	name_fields(&w, code);
	explain_code(&w, code);
	if (hides_blanks(code))
		append(&w, "; here 0 stands for each blank");
	if (code->once)
		append(&w, ", once");
	if (code->off_by_default)
		append(&w, "; off by default in the cart's menu");

	return words;
}
