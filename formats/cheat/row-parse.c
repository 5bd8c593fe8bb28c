// SPDX-License-Identifier: LGPL-2.1-or-later
/* Rows as people type them, and how to tell a mistyped one from a title. */
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "formats/cheat/row.h"
#include "formats/wording.h"

#define HEX_DIGITS "0123456789ABCDEF"
#define BLANKS	   "?XYZ"
#define LOOKALIKES "OoIl"

#define NARROW 12
#define WIDE   16

/*
 * A longer word is taken in pieces of eight rows. Each row of it would otherwise look at all the
 * rest, which takes quadratic time.
 */
#define TOKEN_MAX (8 * NARROW)

/* What stands between two separators. */
struct token {
	const char *start, *end;
	size_t len; /* in characters */
	size_t decimals, lookalikes, strays;
	bool capitalised; /* like a word */
};

static char upper(char c)
{
	if (c >= 'a' && c <= 'z')
		return c - 'a' + 'A';
	return c;
}

/* The length of the separator at @at, or 0. It is ASCII punctuation or a Unicode dash. */
static size_t separator_at(const char *at)
{
	const unsigned char c = upper(*at);

	if (c == 0xe2 && at[1] == '\x80' && ((unsigned char)at[2] & 0xf8) == 0x90)
		return 3;

	if (!c || c >= 0x80 || c == '?' || (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z'))
		return 0;

	return 1;
}

static const char *skip_separators(const char *at)
{
	while (separator_at(at))
		at += separator_at(at);

	return at;
}

/* Has no length at the end of the text. */
static struct token token_at(const char *at)
{
	struct token token = { .start = skip_separators(at) };

	for (token.end = token.start; *token.end && !separator_at(token.end); token.end++)
		if (token.end - token.start >= TOKEN_MAX && (*token.end & 0xc0) != 0x80)
			break;
	token.len = token.end - token.start;

	if (token.len > 4 && token.len % 4 == 2 && !strncmp(token.start, "0x", 2)) {
		token.start += 2;
		token.len -= 2;
	}

	token.capitalised = token.len > 1 && *token.start >= 'A' && *token.start <= 'Z';
	for (at = token.start; at < token.end; at++) {
		token.capitalised &= at == token.start || upper(*at) != *at;
		if ((*at & 0xc0) == 0x80)
			token.len--;
		else if (*at >= '0' && *at <= '9')
			token.decimals++;
		else if (strchr(LOOKALIKES, *at))
			token.lookalikes++;
		else if (!strchr(HEX_DIGITS BLANKS, upper(*at)))
			token.strays++;
	}

	return token;
}

static bool is_clean(const struct token *token)
{
	return !token->lookalikes && !token->strays;
}

/* Whether it was meant as digits. */
static bool is_numeral(const struct token *token)
{
	if (!token->decimals)
		return token->len && !token->strays && !token->capitalised;

	/* One typing error is allowed for each four characters, and two at most. */
	return token->strays <= MIN(token->len / 4, 2);
}

/* As in "99999999 Gold" and "1000000000 Points". */
static bool is_amount(const struct token *token)
{
	return token->decimals == token->len && token->len > 1 &&
	       (strspn(token->start, "9") == token->len ||
		strspn(token->start + 1, "0") == token->len - 1);
}

/* The commonest codes, with an address in RAM. */
static bool is_address(const struct token *token)
{
	return token->len == ROW_WORD_DIGITS && is_clean(token) && !is_amount(token) &&
	       strchr("378DE", upper(token->start[0])) && token->start[1] == '0' &&
	       strchr("01", token->start[2]);
}

bool rows_begin(const char *text)
{
	const struct token first = token_at(text);
	struct token token = first;
	size_t digits = 0, decimals = 0;
	bool clean = true;

	for (; is_numeral(&token) && digits < NARROW; token = token_at(token.end)) {
		digits += token.len;
		decimals += token.decimals;
		clean &= is_clean(&token);
	}

	if (is_amount(&first) && digits == first.len && token.len && !is_numeral(&token))
		return false;
	if (is_address(&first) || (clean && digits == NARROW && (decimals || first.len >= 8)))
		return true;
	if (first.len < 4 || (decimals < 3 && digits < WIDE))
		return false;

	return digits >= NARROW - 1 || (first.len >= 7 && (digits >= NARROW - 2 || !token.len));
}

/* A title may well hold numbers, so only rows that reach the end of the line count. */
const char *rows_after_title(const char *text)
{
	struct token token = token_at(text), first = { 0 };
	size_t digits = 0;

	for (token = token_at(token.end); token.len; token = token_at(token.end)) {
		if (!is_numeral(&token)) {
			digits = 0;
		} else if (digits) {
			digits += token.len;
		} else if (token.len >= 7 && token.decimals && !is_amount(&token)) {
			first = token;
			digits = token.len;
		}
	}

	if (digits >= NARROW - 1)
		return first.start;
	return NULL;
}

static int refuse(const char *start, const char *end, uint32_t line, const char *why,
		  struct format_error *error)
{
	const int len = MIN(end - start, 40);
	char place[32] = "";

	if (line)
		snprintf(place, sizeof(place), "line %u: ", line);

	return format_refuse(error, "Correct it. A row is 8 hex digits and then 4: 800A4C52 0063.",
			     "%s'%.*s' %s", place, len, start, why);
}

/* Returns NULL, or what is wrong with @c as digit number @at. */
static const char *take_digit(struct row *row, size_t at, char c)
{
	const char *digit = strchr(HEX_DIGITS, upper(c));
	uint32_t *field = &row->value;

	if (at < ROW_WORD_DIGITS)
		field = &row->word;

	*field <<= 4;
	if (digit) {
		*field |= digit - HEX_DIGITS;
		return NULL;
	}

	if (strchr(BLANKS, upper(c))) {
		row->blanks[at] = upper(c);
		if (at < 2)
			return "has a blank for its type";
		return NULL;
	}
	if (upper(c) == 'O')
		return "has the letter O for a zero";

	if (strchr(LOOKALIKES, c))
		return "has a letter for a one";
	return "has a character that is not hex";
}

/* Reads the row at *@at, and moves past it. Rows that follow without a separator are narrow. */
static int parse_row(const char **at, struct row *row, struct format_error *error)
{
	const struct token first = token_at(*at);
	struct token token = first;
	const char *end = first.end, *why = NULL;
	size_t digits = first.len, taken = 0;
	char count[48];

	if (first.len > NARROW && first.len % NARROW == 0) {
		digits = NARROW;
		end = token.end = first.start + NARROW;
	}

	for (;;) {
		for (const char *c = token.start; c < token.end && taken < WIDE && !why; c++)
			why = take_digit(row, taken++, *c);

		token = token_at(end);
		if (digits >= NARROW || !token.len)
			break;
		/* This row is short, and the token belongs to the next one. */
		if (digits + token.len > NARROW && digits > 8 && token.len >= 4)
			break;
		digits += token.len;
		end = token.end;
	}

	*at = end;
	row->wide = digits == WIDE && first.len % ROW_WORD_DIGITS == 0;
	if (!why && digits != NARROW && !row->wide) {
		snprintf(count, sizeof(count), "has %zu digit%s, not 12", digits, plural_s(digits));
		why = count;
	}

	if (why)
		return refuse(first.start, end, row->line, why, error);

	return 0;
}

/* A semicolon may also stand between two rows. */
static const char *comment_at(const char *at)
{
	const char *end = skip_separators(at);

	for (const char *c = at; c < end; c++)
		if (strchr("#([", *c) || !strncmp(c, "//", 2) ||
		    (*c == ';' && (c > at || !rows_begin(c))))
			return c;

	return NULL;
}

int rows_parse(struct rows *rows, const char *text, uint32_t line, const char **rest,
	       struct format_error *error)
{
	int err = 0;

	while (!err && *skip_separators(text)) {
		struct row row = { .line = line };

		err = parse_row(&text, &row, error);
		if (!err)
			err = rows_add(rows, &row, error);
		if (rest && (comment_at(text) || !rows_begin(text)))
			break;
	}
	if (!rest)
		return err;

	*rest = comment_at(text);
	if (!*rest)
		*rest = skip_separators(text);

	return err;
}
