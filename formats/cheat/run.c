// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/cheat/run.h"

#include <sys/param.h>

#include "formats/bytes.h"
#include "formats/cheat/types.h"

#define BUFFER_SIZE 1024

/* The value of every pointer in a dry run. */
#define DRY_RUN_POINTER 0x80100000

struct interpreter {
	struct cheat_memory *memory;
	const struct machine *machine;
	uint32_t address, len; /* of the writes that wait in @pending */
	uint8_t pending[BUFFER_SIZE];
};

/* A block goes by halfwords, with a byte at an odd end. */
static bool nth_of_block(const struct code *code, uint32_t index, struct code *write)
{
	const uint32_t odd = code->address % 2;
	const uint32_t at = index ? 2 * index - odd : 0;

	if (at >= code->count)
		return false;

	write->address += at;
	write->size = write->address % 2 || at + 1 == code->count ? 1 : 2;
	write->value = bytes_le(code->data + at, write->size);

	return true;
}

bool code_nth_write(const struct code *code, uint32_t index, struct code *write)
{
	*write = (struct code){ CODE_WRITE, .size = code->size, .address = code->address };
	if (code->kind == CODE_BYTES)
		return nth_of_block(code, index, write);

	write->address += index * code->step;
	write->value = (code->value + index * code->value_step) & size_mask(code->size);

	if (code->kind == CODE_SLIDE)
		return index < code->count;

	return code->kind == CODE_WRITE && index == 0;
}

static int flush(struct interpreter *run)
{
	const uint32_t len = run->len;

	run->len = 0;

	if (len)
		return run->memory->write(run->memory, run->address, run->pending, len);

	return 0;
}

static int store(struct interpreter *run, uint32_t address, uint32_t size, uint32_t value)
{
	const bool joins = address == run->address + run->len && run->len + size <= BUFFER_SIZE;

	if (!joins) {
		const int err = flush(run);

		if (err)
			return err;
		run->address = address;
	}
	machine_put_value(run->machine, run->pending + run->len, size, value);
	run->len += size;

	return 0;
}

static int load(struct interpreter *run, uint32_t address, uint32_t size, uint32_t *value)
{
	uint8_t bytes[4] = { 0 };
	int err = flush(run);

	if (!err)
		err = run->memory->read(run->memory, address, bytes, size);
	*value = machine_get_value(run->machine, bytes, size);

	return err;
}

/* The cart copies byte by byte and upwards, so a target just above the source repeats it. */
static int copy(struct interpreter *run, const struct code *code)
{
	const uint32_t ahead = (code->address - code->source) % PSX_RAM_SIZE;
	const uint32_t piece = ahead && ahead < BUFFER_SIZE ? ahead : BUFFER_SIZE;
	int err = flush(run);

	for (uint32_t at = 0; !err && at < code->count; at += piece) {
		const uint32_t len = MIN(code->count - at, piece);

		err = run->memory->read(run->memory, code->source + at, run->pending, len);
		if (!err)
			err = run->memory->write(run->memory, code->address + at, run->pending,
						 len);
	}

	return err;
}

/* Until the game has set the pointer it may hold anything, and a wild write would crash it. */
static int write_indirectly(struct interpreter *run, const struct code *code)
{
	uint32_t pointer, target;
	const int err = load(run, code->address, 4, &pointer);

	if (err)
		return err;
	if (run->memory->dry_run)
		pointer = DRY_RUN_POINTER;
	if (!pointer || psx_strip_kseg(pointer) > MIPS_PHYSICAL_MASK)
		return 0;

	target = (pointer + code->step) & MIPS_PHYSICAL_MASK;
	if (target < PSX_RAM_WINDOW)
		target |= PSX_RAM;
	if (!cheat_is_memory(target, code->size))
		return 0;

	return store(run, target, code->size, code->value);
}

static int modify(struct interpreter *run, const struct code *code)
{
	uint32_t value;
	const int err = load(run, code->address, code->size, &value);

	if (code->kind == CODE_ADD)
		value += code->value;
	else if (code->kind == CODE_SUBTRACT)
		value -= code->value;
	else if (code->kind == CODE_SET_BITS)
		value |= code->value;
	else
		value &= ~code->value;
	if (err)
		return err;

	return store(run, code->address, code->size, value);
}

static int execute(struct interpreter *run, const struct code *code)
{
	struct code write;
	int err = 0;

	/* The code's last digit is a delay. No source names its unit. */
	if (code->kind == CODE_SLOW && run->memory->delay)
		run->memory->delay(run->memory, code->value % 16);
	if (code->kind == CODE_COPY)
		return copy(run, code);
	if (code->kind == CODE_INDIRECT)
		return write_indirectly(run, code);
	if (code->kind >= CODE_ADD && code->kind <= CODE_CLEAR_BITS)
		return modify(run, code);

	for (uint32_t i = 0; !err && code_nth_write(code, i, &write); i++)
		err = store(run, write.address, write.size, write.value);

	return err;
}

static bool is_condition(const struct code *code)
{
	return code->kind == CODE_IF || code->kind == CODE_GATE || code->kind == CODE_IF_BLOCK;
}

static bool holds(const struct code *code, uint32_t seen)
{
	switch (code->relation) {
	case IS_EQUAL:
		return seen == code->value;
	case IS_NOT_EQUAL:
		return seen != code->value;
	case IS_LESS:
		return seen < code->value;
	case IS_AT_MOST:
		return seen <= code->value;
	default:
		return seen > code->value;
	}
}

/* The last code that the condition at @at guards. */
static uint32_t last_guarded(const struct codes *codes, uint32_t at)
{
	const enum code_kind kind = codes->at[at].kind;

	while (++at < codes->count)
		if ((kind == CODE_IF && codes->at[at].kind != CODE_IF) ||
		    (kind == CODE_IF_BLOCK && codes->at[at].kind == CODE_END_BLOCK))
			break;

	return at;
}

int codes_run(const struct codes *codes, struct cheat_memory *memory)
{
	struct interpreter run = { memory, .machine = family_machine(codes->family) };
	uint32_t seen;
	int err = 0;

	for (uint32_t at = 0; !err && at < codes->count; at++) {
		const struct code *code = &codes->at[at];

		if (!is_condition(code)) {
			err = execute(&run, code);
			continue;
		}
		err = load(&run, code->address, code->size, &seen);
		if (!memory->dry_run && !holds(code, seen))
			at = last_guarded(codes, at);
	}

	if (err)
		return err;

	return flush(&run);
}

static int check_code(const struct code *code, struct format_error *error)
{
	switch (code->kind) {
	case CODE_BREAKPOINT:
		return row_refuse(code->rows, error, "Enter the cheat in the cart's own menu.",
				  "is a breakpoint code, which the cart does not take by cable");
	case CODE_IF_BUTTONS:
	case CODE_BUTTONS_ON:
	case CODE_BUTTONS_OFF:
		return row_refuse(code->rows, error,
				  "Use the game's own joker, a D0 code on its buttons, instead.",
				  "is a button code, which only a GameShark can run");
	case CODE_DELAY:
		return row_refuse(code->rows, error,
				  "Leave that row out, and turn the cheat on once the game runs.",
				  "is a delay code, which only a GameShark can run");
	default:
		return 0;
	}
}

int codes_check_runnable(const struct codes *codes, struct format_error *error)
{
	const struct code *last = &codes->at[codes->count - 1];

	for (uint32_t i = 0; i < codes->count; i++)
		if (check_code(&codes->at[i], error))
			return -EINVAL;

	if (is_condition(last))
		return row_refuse(last->rows, error, "Put the codes that it is to guard below it.",
				  "is a condition with no code behind it");

	for (uint32_t i = 0; i < codes->rows.count; i++)
		if (row_has_blanks(&codes->rows.at[i]))
			return row_refuse(&codes->rows.at[i], error,
					  "Give them a value: --value HEX.", "has blanks");

	return 0;
}
