// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/cheat/list/patch.h"

#include <stdlib.h>

#include "formats/cheat/types.h"

#define SLIDE_FIELD_MAX 0xffff

int patch_refuse(struct cheat *cheat, uint32_t line, const char *what)
{
	struct format_error fault;

	format_error_set(&fault, "Only the emulator can run it.", "line %u: it %s", line, what);

	return cheat_note_fault(cheat, -EINVAL, &fault);
}

static int add_row(struct cheat *cheat, const struct patch *patch, uint32_t word, uint32_t value,
		   bool wide)
{
	const struct row row = { word, value, patch->line, .wide = wide };
	struct format_error fault;

	return cheat_note_fault(cheat, rows_add(&cheat->rows, &row, &fault), &fault);
}

static enum family family_of(const struct patch *patch)
{
	if (patch->saturn)
		return FAMILY_SATURN;
	return FAMILY_DUCKSTATION;
}

static int add_single(struct cheat *cheat, const struct patch *patch, const struct code *code)
{
	const enum family family = family_of(patch);
	const struct code_type *type = code_type_for(family, code);

	if (!type)
		return patch_refuse(cheat, patch->line,
				    "has no equivalent among the console's codes");

	if (patch->saturn || code->kind != CODE_WRITE || code->size == 4)
		cheat->family = family;

	return add_row(cheat, patch, (uint32_t)type->prefix << 24 | code->address, code->value,
		       code->size == 4);
}

static int add_slide(struct cheat *cheat, const struct patch *patch, struct code code)
{
	const uint32_t value_step = code.value_step & size_mask(code.size);
	int err;

	if (patch->saturn || code.count > SLIDE_FIELD_MAX || code.step < 0 ||
	    code.step > SLIDE_FIELD_MAX || value_step > SLIDE_FIELD_MAX)
		return patch_refuse(cheat, patch->line, "repeats in a way that no slide does");

	cheat->family = FAMILY_DUCKSTATION;
	err = add_row(cheat, patch, 0x53000000 | code.count, (uint32_t)code.step << 16 | value_step,
		      true);
	if (err)
		return err;

	code.kind = CODE_WRITE;

	return add_single(cheat, patch, &code);
}

static int add_copy(struct cheat *cheat, const struct patch *patch, const struct code *code)
{
	int err;

	if (patch->saturn || code->count > SLIDE_FIELD_MAX || code->source >= PSX_RAM_WINDOW)
		return patch_refuse(cheat, patch->line, "copies in a way that no code does");

	cheat->family = FAMILY_DUCKSTATION;
	err = add_row(cheat, patch, 0xc2000000 | code->source, code->count, false);
	if (err)
		return err;

	return add_row(cheat, patch, 0x80000000 | code->address, 0, false);
}

/* The Saturn's codes have 16 bits at most. */
static int add_saturn_word(struct cheat *cheat, const struct patch *patch, struct code code)
{
	const uint32_t value = code.value;
	int err;

	code.size = 2;
	code.value = value >> 16;
	err = add_single(cheat, patch, &code);
	if (err)
		return err;

	code.address += 2;
	code.value = value & 0xffff;

	return add_single(cheat, patch, &code);
}

/* Whether turning the value's bytes round makes up for the other byte order. */
static bool can_swap(const struct code *code)
{
	if (code->kind == CODE_IF)
		return code->relation == IS_EQUAL || code->relation == IS_NOT_EQUAL;

	return code->kind == CODE_WRITE || (code->kind == CODE_SLIDE && !code->value_step);
}

/* The codes have only "less" and "greater". Returns false if the condition always holds. */
static bool make_strict(struct code *code)
{
	if (code->relation == IS_AT_MOST) {
		code->relation = IS_LESS;
		return code->value++ < size_mask(code->size);
	}
	if (code->relation == IS_AT_LEAST) {
		code->relation = IS_GREATER;
		return code->value-- > 0;
	}

	return true;
}

int patch_add(struct cheat *cheat, const struct patch *patch)
{
	const struct machine *machine = family_machine(family_of(patch));
	struct code code = patch->code;
	uint8_t bytes[4];

	if (code.size != 1 && code.size != 2 && code.size != 4)
		return patch_refuse(cheat, patch->line, "has a size other than 1, 2 or 4 bytes");
	if (!machine_is_ram(machine, code.address, code.size))
		return patch_refuse(cheat, patch->line, "reaches outside the console's RAM");

	code.address = machine_physical(machine, code.address);
	code.value &= size_mask(code.size);
	if (code.size > 1 && patch->big_endian != machine->big_endian) {
		if (!can_swap(&code))
			return patch_refuse(cheat, patch->line, "counts in the other byte order");
		bytes_put_le(bytes, code.size, code.value);
		code.value = bytes_be(bytes, code.size);
	}
	if (!make_strict(&code))
		return 0;

	if (patch->saturn && code.kind == CODE_IF)
		code.kind = CODE_GATE;
	if (patch->saturn && code.kind == CODE_WRITE && code.size == 4)
		return add_saturn_word(cheat, patch, code);
	if (code.kind == CODE_SLIDE)
		return add_slide(cheat, patch, code);
	if (code.kind == CODE_COPY)
		return add_copy(cheat, patch, &code);

	return add_single(cheat, patch, &code);
}
