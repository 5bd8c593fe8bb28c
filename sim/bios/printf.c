// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The BIOS's printf. Between two characters MIPS code runs, and may print too. So all that is kept
 * is a place in the format and the arguments, and a conversion is worked out anew for each
 * character.
 */
#include "sim/bios/tty.h"

#include <ctype.h>
#include <stdio.h>

#include "sim/bios/call.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

#define NO_PRECISION UINT32_MAX

struct place {
	uint32_t format, args;
};

/* The output is spaces, the prefix, zeros, the text, and spaces. */
struct conversion {
	bool left, zeros, alternate, is_short;
	char sign;
	uint32_t width, precision;
	char prefix[3];
	char digits[12];
	uint32_t string; /* the text's address, if it is not in digits */
	uint32_t length, zero_count;
};

enum local {
	LOCAL_FORMAT,
	LOCAL_ARGS,
	LOCAL_INDEX,
};

static uint8_t peek(struct sim *sim, const struct place *at)
{
	return sim_bios_load(sim, at->format, 1);
}

static uint32_t next_argument(struct sim *sim, struct place *at)
{
	at->args += 4;
	return sim_bios_get(sim, at->args - 4);
}

static uint32_t read_number(struct sim *sim, struct place *at)
{
	uint32_t number = 0;

	if (peek(sim, at) == '*') {
		at->format++;
		return next_argument(sim, at);
	}
	for (; isdigit(peek(sim, at)); at->format++)
		number = number * 10 + peek(sim, at) - '0';
	return number;
}

/* Reads what lies between the % and the letter. Returns the letter. */
static uint8_t read_options(struct sim *sim, struct place *at, struct conversion *c)
{
	for (;;) {
		const uint8_t option = peek(sim, at);

		if (option == '*' || (option >= '1' && option <= '9')) {
			c->width = read_number(sim, at);
			if ((int32_t)c->width < 0) {
				c->left = true;
				c->width = -c->width;
			}
			continue;
		}
		if (option)
			at->format++;
		if (option == '.')
			c->precision = read_number(sim, at);
		else if (option == '+' || (option == ' ' && c->sign != '+'))
			c->sign = option;
		else if (option == '-')
			c->left = true;
		else if (option == '0')
			c->zeros = true;
		else if (option == '#')
			c->alternate = true;
		else if (option == 'h')
			c->is_short = true;
		else if (option != 'l' && option != 'L' && option != ' ')
			return option;
	}
}

static void convert_number(struct conversion *c, uint8_t letter, uint32_t value)
{
	const bool is_signed = strchr("dDi", letter);
	uint32_t least = 0;

	/* The bug: even an unsigned half word is sign-extended. */
	if (c->is_short && !strchr("DUOp", letter))
		value = (int16_t)value;
	if (is_signed && (int32_t)value < 0) {
		c->prefix[0] = '-';
		value = -value;
	} else if (is_signed) {
		c->prefix[0] = c->sign;
	} else if (c->alternate && value && tolower(letter) != 'u') {
		c->prefix[0] = '0';
		if (tolower(letter) == 'x')
			c->prefix[1] = letter;
	}
	if (letter == 'X')
		c->length = snprintf(c->digits, sizeof(c->digits), "%X", value);
	else if (letter == 'x' || letter == 'p')
		c->length = snprintf(c->digits, sizeof(c->digits), "%x", value);
	else if (tolower(letter) == 'o')
		c->length = snprintf(c->digits, sizeof(c->digits), "%o", value);
	else
		c->length = snprintf(c->digits, sizeof(c->digits), "%u", value);

	if (c->precision != NO_PRECISION)
		least = c->precision;
	else if (c->zeros && !c->left)
		least = c->width - sim_min(strlen(c->prefix), c->width);
	c->zero_count = sim_max(least, c->length) - c->length;
}

/* Unless it is padded on the left, a string need not be measured beyond the @wanted character. */
static void convert_string(struct sim *sim, struct conversion *c, uint32_t string, uint32_t wanted)
{
	const uint32_t most = sim_min(c->precision, sim_max(c->width, wanted + 1));

	if (!string) {
		c->length = snprintf(c->digits, sizeof(c->digits), "(null)");
		return;
	}
	c->string = string;
	if (c->width)
		c->length = 0;
	else
		c->length = wanted;
	while (c->length < most && sim_bios_load(sim, string + c->length, 1))
		c->length++;
}

/* Returns false if the output ends before character @index. */
static bool character_of(struct sim *sim, const struct conversion *c, uint32_t index,
			 uint8_t *character)
{
	const uint32_t prefix = strlen(c->prefix), size = prefix + c->zero_count + c->length;
	const uint32_t spaces = sim_max(c->width, size) - size;
	uint32_t prefix_at = 0, zeros_at, text_at;

	if (index >= size + spaces)
		return false;

	if (!c->left)
		prefix_at = spaces;
	zeros_at = prefix_at + prefix;
	text_at = zeros_at + c->zero_count;

	if (index < prefix_at || index >= text_at + c->length)
		*character = ' ';
	else if (index < zeros_at)
		*character = c->prefix[index - prefix_at];
	else if (index < text_at)
		*character = '0';
	else if (c->string)
		*character = sim_bios_load(sim, c->string + index - text_at, 1);
	else
		*character = c->digits[index - text_at];
	return true;
}

/* Moves @at past one conversion, and finds character @index of its output, if it has one. */
static bool convert(struct sim *sim, struct place *at, uint32_t index, uint8_t *character)
{
	struct conversion c = { .precision = NO_PRECISION };
	const uint8_t letter = read_options(sim, at, &c);

	if (letter == 's') {
		convert_string(sim, &c, next_argument(sim, at), index);
	} else if (letter == 'n') {
		sim_console_stop(sim, "printf's %%n is not simulated");
	} else if (letter && strchr("dDiuUoOxXp", letter)) {
		convert_number(&c, letter, next_argument(sim, at));
	} else if (letter == 'c') {
		c.digits[0] = next_argument(sim, at);
		c.length = 1;
	} else if (letter) {
		c.digits[0] = letter;
		c.length = 1;
	}
	return character_of(sim, &c, index, character);
}

static void put(struct sim *sim, uint8_t character, struct place at, uint32_t index)
{
	const struct sim_locals locals = {
		.word[LOCAL_FORMAT] = at.format,
		.word[LOCAL_ARGS] = at.args,
		.word[LOCAL_INDEX] = index,
	};

	sim->cpu.r[MIPS_A0] = character;
	sim->cpu.cycles += SIM_BIOS_CALL_CYCLES;
	sim_bios_call(sim, sim_bios_table_entry(sim, SIM_BIOS_B, 0x3d), SIM_AFTER_PRINTF_CHAR,
		      locals);
}

static void print_from(struct sim *sim, struct place at, uint32_t index)
{
	for (; peek(sim, &at) == '%'; index = 0) {
		struct place after = { at.format + 1, at.args };
		uint8_t character;

		if (convert(sim, &after, index, &character)) {
			put(sim, character, at, index + 1);
			return;
		}
		at = after;
	}
	if (peek(sim, &at))
		put(sim, peek(sim, &at), (struct place){ at.format + 1, at.args }, 0);
	else
		sim_bios_return(sim, 0);
}

/* The arguments in registers join the others, in the room that the caller must have left. */
void sim_bios_printf(struct sim *sim)
{
	const uint32_t *const r = sim->cpu.r;

	for (unsigned int i = 0; i < 4; i++)
		sim_bios_put(sim, r[MIPS_SP] + 4 * i, r[MIPS_A0 + i]);
	print_from(sim, (struct place){ r[MIPS_A0], r[MIPS_SP] + 4 }, 0);
}

void sim_bios_after_printf_char(struct sim *sim)
{
	const struct sim_locals locals = sim_bios_pop_frame(sim);

	print_from(sim, (struct place){ locals.word[LOCAL_FORMAT], locals.word[LOCAL_ARGS] },
		   locals.word[LOCAL_INDEX]);
}
