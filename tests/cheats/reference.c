// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/cheats/reference.h"

#include <stdlib.h>
#include <string.h>

#define LINES_MAX 20000

static struct line {
	uint32_t left, right;
} lines[LINES_MAX + 4];

static size_t line_count;
static struct reference *psx;

static void load_lines(struct reference *console, const char *text)
{
	char *end;

	psx = console;
	for (line_count = 0; line_count < LINES_MAX; line_count++, text = end) {
		lines[line_count].left = strtoul(text, &end, 16);
		if (end == text)
			break;
		lines[line_count].right = strtoul(end, &end, 16);
	}
}

static uint8_t *byte_at(uint32_t address)
{
	static uint8_t nowhere;

	address &= 0x1fffffff;
	if (address < 4 * REFERENCE_RAM)
		return &psx->ram[address % REFERENCE_RAM];
	if (address - 0x1f800000 < REFERENCE_SCRATCHPAD)
		return &psx->scratchpad[address - 0x1f800000];

	nowhere = 0;
	return &nowhere;
}

static uint32_t peek(uint32_t address, int bits)
{
	uint32_t value = 0;

	for (int bit = 0; bit < bits; bit += 8)
		value |= (uint32_t)*byte_at(address++) << bit;
	return value;
}

static void poke(uint32_t address, int bits, uint32_t value)
{
	for (int bit = 0; bit < bits; bit += 8)
		*byte_at(address++) = value >> bit;
}

static uint32_t cut(uint32_t value, int bits)
{
	return value & UINT32_MAX >> (32 - bits);
}

/* The width of a type that compares memory with its value, or 0. *@sign is one of = ! < >. */
static int comparison(unsigned int type, char *sign, bool *is_block)
{
	static const struct {
		uint8_t type, bits;
		char sign;
	} blocks[] = { { 0xa4, 32, '=' }, { 0xc0, 16, '=' }, { 0xc3, 8, '<' },
		       { 0xc4, 8, '>' },  { 0xc5, 16, '<' }, { 0xc6, 16, '>' } };

	*is_block = true;
	for (size_t i = 0; i < sizeof(blocks) / sizeof(*blocks); i++) {
		*sign = blocks[i].sign;
		if (blocks[i].type == type)
			return blocks[i].bits;
	}

	*is_block = false;
	*sign = "=!<>"[type & 3];
	switch (type & 0xfc) {
	case 0xa0:
		return 32;
	case 0xd0:
		return 16;
	case 0xe0:
		return 8;
	default:
		return 0;
	}
}

static size_t length_of(size_t at)
{
	switch (lines[at].left >> 24) {
	case 0x50:
	case 0x53:
	case 0xc2:
	case 0xf3:
		return 2;
	case 0xf4:
		return 5;
	default:
		return 1;
	}
}

/* Byte @index of the sixteen that two lines hold. */
static uint8_t pattern_byte(const struct line *two, int index)
{
	const struct line *line = &two[index / 8];

	return (index % 8 < 4 ? line->left : line->right) >> (24 - index % 4 * 8);
}

void reference_prime(struct reference *console, const char *rows, unsigned int *seed)
{
	load_lines(console, rows);
	for (size_t at = 0; at < line_count; at += length_of(at)) {
		const uint32_t type = lines[at].left >> 24, address = lines[at].left & 0xffffff;
		const uint32_t value = lines[at].right;
		bool is_block;
		char sign;
		const int bits = comparison(type, &sign, &is_block);

		if (rand_r(seed) % 8 == 0)
			continue;
		if (bits)
			poke(address, bits, sign == '=' ? value : value + rand_r(seed) % 3 - 1);
		if (type == 0xa6 || type == 0xa7 || type == 0xf5)
			poke(address, 16, rand_r(seed) % 4 ? value >> 16 : value);
		if (type == 0xa8)
			poke(address, 8, value >> 8);
		for (int i = 0; type == 0xf4 && i < 16; i++)
			poke(address + i, 8, pattern_byte(&lines[at + 1], i));
	}
}

static void slide(const struct line *write, uint32_t count, uint32_t step, uint32_t value_step)
{
	const unsigned int type = write->left >> 24;
	int bits = 16;

	if (type != 0x80)
		bits = type == 0x30 ? 8 : 32;
	for (uint32_t i = 0; i < count; i++)
		poke((write->left & 0xffffff) + i * step, bits, write->right + i * value_step);
}

static void force_range(uint32_t address, int bits, uint32_t lower, uint32_t upper, uint32_t small,
			uint32_t high)
{
	const uint32_t value = peek(address, bits);

	if (value < cut(lower, bits))
		poke(address, bits, small);
	else if (value > cut(upper, bits))
		poke(address, bits, high);
}

static void find_and_replace(const struct line *line)
{
	const int32_t centre = line->left & 0xffffff, half = (line->right & 0xffff) * 2;
	const uint8_t wildcard = line->right >> 16;

	for (int32_t address = centre < half ? 0 : centre - half; address < centre + half;) {
		int same = 0;

		while (same < 16 && (pattern_byte(line + 1, same) == wildcard ||
				     pattern_byte(line + 1, same) == peek(address + same, 8)))
			same++;
		for (int i = 0; same == 16 && i < 16; i++)
			if (pattern_byte(line + 3, i) != wildcard)
				poke(address + i, 8, pattern_byte(line + 3, i));
		address += same == 16 ? 16 : 2;
	}
}

static bool calculate(unsigned int subtype, unsigned int xx, unsigned int yy, uint32_t value)
{
	uint32_t *r = psx->registers;
	const uint32_t x = r[xx], y = r[yy];
	const uint32_t of_two[] = {
		y + x, y - x, y * x, x ? y / x : 0,	    x ? y % x : y,	  y & x,
		y | x, y ^ x, ~x,    yy < 32 ? x << yy : 0, yy < 32 ? x >> yy : 0
	};
	const uint32_t with_value[] = { y & value, y | value, y ^ value };

	if (subtype <= 0xca)
		r[value & 0xff] = of_two[subtype - 0xc0];
	else if (subtype >= 0xd0 && subtype <= 0xd2)
		r[xx] = with_value[subtype - 0xd0];
	else
		return false;
	return true;
}

static bool type_51(const struct line *line)
{
	const unsigned int subtype = line->left >> 16 & 0xff, xx = line->left & 0xff;
	const unsigned int yy = line->left >> 8 & 0xff;
	const int bits = 8 << subtype / 0x40;
	const uint32_t value = line->right;
	uint32_t *r = psx->registers;

	if (subtype >= 0xc0)
		return calculate(subtype, xx, yy, value);

	switch (subtype % 0x40) {
	case 0:
		poke(value, bits, r[xx]);
		return true;
	case 1:
		r[xx] = peek(value, bits);
		return true;
	case 2:
		poke(r[xx], bits, value);
		return true;
	case 3:
		r[xx] = cut(r[yy], bits) + cut(value, bits);
		return true;
	case 4:
		poke(r[xx], bits, r[yy] + value);
		return true;
	case 5:
		r[xx] = cut(value, bits);
		return true;
	case 6:
		r[xx] = peek(r[yy] + value, bits);
		return true;
	case 7:
		if (xx < 0xfd && r[xx + 3] == 0xd0d0 && r[xx + 2])
			poke(r[xx] + r[xx + 1] * (r[xx + 2] - 1) + (value >> 16), bits, value);
		return true;
	default:
		return false;
	}
}

static bool type_52(const struct line *line)
{
	const unsigned int subtype = line->left >> 16 & 0xff, test = subtype % 16;
	const int bits = 8 << subtype / 0x40;
	const uint32_t x = psx->registers[line->left & 0xff];
	const uint32_t y = psx->registers[line->left >> 8 & 0xff];
	const uint32_t top = cut(line->right >> 16, bits);
	uint32_t a = x, b = line->right;

	if (subtype % 0x40 < 0x10) {
		a = y;
		b = x;
	} else if (subtype % 0x40 >= 0x30) {
		b = peek(line->right, bits);
	} else if (subtype % 0x40 >= 0x26) {
		a = peek(x, bits);
	} else if (subtype % 0x40 >= 0x20) {
		a = peek(y, bits);
		b = peek(x, bits);
	}
	a = cut(a, bits);
	b = cut(b, bits);

	return (bool[16]){
		(a == b),     (a != b),	    (a > b),	  (a >= b),	      (a < b),
		(a <= b),     (a & b) == b, (a & b) != b, (a > b && a < top), (a >= b && a <= top),
		(a & b) == a, (a & b) != a
	}[test];
}

/* The types that change one value whatever it is. */
static bool change(unsigned int type, uint32_t address, uint32_t value)
{
	static const struct {
		int bits;
		uint8_t write, set, clear, add, subtract;
	} widths[] = { { 8, 0x30, 0x31, 0x32, 0x20, 0x21 },
		       { 16, 0x80, 0x81, 0x82, 0x10, 0x11 },
		       { 32, 0x90, 0x91, 0x92, 0x60, 0x61 } };

	for (int i = 0; i < 3; i++) {
		const int bits = widths[i].bits;
		const uint32_t old = peek(address, bits);

		if (type == widths[i].write)
			poke(address, bits, value);
		else if (type == widths[i].set)
			poke(address, bits, old | value);
		else if (type == widths[i].clear)
			poke(address, bits, old & ~value);
		else if (type == widths[i].add)
			poke(address, bits, old + value);
		else if (type == widths[i].subtract)
			poke(address, bits, old - value);
		else
			continue;
		return true;
	}
	return false;
}

static bool act(const struct line *line)
{
	const uint32_t type = line->left >> 24, address = line->left & 0xffffff;
	const uint32_t value = line->right, high = value >> 16, low = value & 0xffff;

	switch (type) {
	case 0x00:
		return true;
	case 0x1f:
	case 0xa5:
		poke(0x1f800000 + (address & 0xfff), type == 0x1f ? 16 : 32, value);
		return true;
	case 0xa6:
	case 0xa7:
	case 0xf5:
		if (peek(address, 16) == high)
			poke(address, 16, low);
		else if (type == 0xf5 && peek(address, 16) == low)
			poke(address, 16, high);
		return true;
	case 0xa8:
		if (peek(address, 8) == low >> 8)
			poke(address, 8, value);
		return true;
	case 0xf0:
		force_range(address, 8, value, value >> 8, value >> 16, value >> 24);
		return true;
	case 0xf1:
		force_range(address, 16, low, high, low, high);
		return true;
	case 0xf2:
		force_range(address, 16, low, high, high, low);
		return true;
	case 0xf3:
		force_range(address, 16, low, high, line[1].right, line[1].right >> 16);
		return true;
	case 0xf4:
		find_and_replace(line);
		return true;
	case 0xc2:
		for (uint32_t i = 0; i < low; i++)
			poke((line[1].left & 0xffffff) + i, 8, peek(address + i, 8));
		return true;
	case 0x50:
		slide(line + 1, address >> 8 & 0xff, address & 0xff, low);
		return true;
	case 0x53:
		slide(line + 1, address & 0xffff, address >> 20 ? -high : high,
		      address >> 16 & 15 ? -low : low);
		return true;
	case 0x51:
		return type_51(line);
	default:
		return change(type, address, value);
	}
}

static bool is_true(const struct line *line, int bits, char sign)
{
	const uint32_t seen = peek(line->left & 0xffffff, bits), value = cut(line->right, bits);

	if (seen == value)
		return sign == '=';
	return sign == '!' || sign == (seen < value ? '<' : '>');
}

bool reference_run(struct reference *console, const char *rows)
{
	bool skips_code = false, skips_block = false;

	load_lines(console, rows);
	for (size_t at = 0; at < line_count; at += length_of(at)) {
		const struct line *line = &lines[at];
		bool is_block;
		char sign;
		const int bits = comparison(line->left >> 24, &sign, &is_block);

		if (skips_block)
			skips_block = line->left || line->right != 0xffff;
		else if (skips_code)
			skips_code = bits && !is_block;
		else if (line->left >> 24 == 0x52)
			skips_block = !type_52(line);
		else if (bits && is_block)
			skips_block = !is_true(line, bits, sign);
		else if (bits)
			skips_code = !is_true(line, bits, sign);
		else if (!act(line))
			return false;
	}
	return true;
}
