// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/cheat/run.h"

#include <stdio.h>
#include <sys/param.h>

#include "formats/bytes.h"
#include "formats/cheat/types.h"

#define BUFFER_SIZE 1024

/* The value of every pointer in a dry run. */
#define DRY_RUN_POINTER 0x80100000

struct interpreter {
	struct cheat_memory *memory;
	const struct machine *machine;
	uint32_t *registers;
	uint32_t address, len; /* of the writes that wait in @pending */
	uint8_t pending[BUFFER_SIZE];
};

/* A block goes by halfwords, with a byte at an odd end. */
static bool nth_of_block(const struct code *code, uint32_t index, struct code *write)
{
	const uint32_t odd = code->address % 2;
	uint32_t at = 0;

	if (index)
		at = 2 * index - odd;

	if (at >= code->count)
		return false;

	write->address += at;
	if (write->address % 2 || at + 1 == code->count)
		write->size = 1;
	else
		write->size = 2;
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
	uint32_t piece = BUFFER_SIZE;
	int err = flush(run);

	if (ahead && ahead < BUFFER_SIZE)
		piece = ahead;

	for (uint32_t at = 0; !err && at < code->count; at += piece) {
		const uint32_t len = MIN(code->count - at, piece);

		err = run->memory->read(run->memory, code->source + at, run->pending, len);
		if (!err)
			err = run->memory->write(run->memory, code->address + at, run->pending,
						 len);
	}

	return err;
}

/*
 * Turns an address that comes from the game into one that a cheat may use, and returns whether it
 * is one. Until the game has set a pointer it may hold anything, and a wild write would crash it.
 */
static bool resolve(uint32_t *address, uint32_t size)
{
	if (!*address || psx_strip_kseg(*address) > MIPS_PHYSICAL_MASK)
		return false;

	*address &= MIPS_PHYSICAL_MASK;
	if (*address < PSX_RAM_WINDOW)
		*address |= PSX_RAM;

	return cheat_is_memory(*address, size);
}

static int write_indirectly(struct interpreter *run, const struct code *code)
{
	uint32_t pointer, target;
	const int err = load(run, code->address, 4, &pointer);

	if (err)
		return err;
	if (run->memory->dry_run)
		pointer = DRY_RUN_POINTER;

	target = pointer + code->step;
	if (!pointer || !resolve(&target, code->size))
		return 0;

	return store(run, target, code->size, code->value);
}

/* Returns whether the operand is somewhere in the console's memory. */
static bool locate(const struct interpreter *run, const struct operand *operand, uint32_t size,
		   uint32_t *address)
{
	const uint32_t *registers = &run->registers[operand->index];

	if (operand->kind == OPERAND_MEMORY) {
		*address = operand->number;
	} else if (run->memory->dry_run) {
		*address = DRY_RUN_POINTER;
	} else if (operand->kind == OPERAND_POINTER) {
		*address = registers[0] + operand->number;
	} else {
		const uint32_t array = registers[0], record_size = registers[1];
		const uint32_t record = registers[2];

		if (registers[3] != ELEMENT_READY || !record || operand->number > record_size)
			return false;
		*address = array + (record - 1) * record_size + operand->number;
	}

	return resolve(address, size);
}

/* What is outside the console's memory reads as 0. */
static int evaluate(struct interpreter *run, const struct operand *operand, uint32_t size,
		    uint32_t *value)
{
	uint32_t address;

	*value = 0;
	if (operand->kind == OPERAND_NUMBER)
		*value = operand->number & size_mask(size);
	else if (operand->kind == OPERAND_REGISTER)
		*value = run->registers[operand->index] & size_mask(size);
	else if (locate(run, operand, size, &address))
		return load(run, address, size, value);

	return 0;
}

static int evaluate_sides(struct interpreter *run, const struct code *code, uint32_t *left,
			  uint32_t *right)
{
	const int err = evaluate(run, &code->left, code->size, left);

	if (err)
		return err;

	return evaluate(run, &code->right, code->size, right);
}

static uint32_t calculate(enum operation operation, uint32_t left, uint32_t right)
{
	switch (operation) {
	case OPERATION_ADD:
		return left + right;
	case OPERATION_SUBTRACT:
		return left - right;
	case OPERATION_MULTIPLY:
		return left * right;
	case OPERATION_DIVIDE:
		if (right)
			return left / right;
		return 0;
	case OPERATION_REMAINDER:
		if (right)
			return left % right;
		return left;
	case OPERATION_AND:
		return left & right;
	case OPERATION_OR:
		return left | right;
	case OPERATION_XOR:
		return left ^ right;
	case OPERATION_NOT:
		return ~left;
	case OPERATION_SHIFT_LEFT:
		if (right < 32)
			return left << right;
		return 0;
	case OPERATION_SHIFT_RIGHT:
		if (right < 32)
			return left >> right;
		return 0;
	default:
		return left;
	}
}

static int assign(struct interpreter *run, const struct code *code)
{
	uint32_t left, right, result, address;
	const int err = evaluate_sides(run, code, &left, &right);

	if (err)
		return err;

	result = calculate(code->operation, left, right);
	if (code->target.kind == OPERAND_REGISTER)
		run->registers[code->target.index] = result;
	else if (locate(run, &code->target, code->size, &address))
		return store(run, address, code->size, result);

	return 0;
}

/* The codes whose write depends on what the memory has. */
static int replace(struct interpreter *run, const struct code *code)
{
	const bool is_limit = code->kind == CODE_LIMIT;
	uint32_t seen;
	const int err = load(run, code->address, code->size, &seen);

	if (err)
		return err;

	if (run->memory->dry_run || (is_limit && seen < code->min) ||
	    (!is_limit && seen == code->old))
		return store(run, code->address, code->size, code->value);
	if (is_limit && seen > code->max)
		return store(run, code->address, code->size, code->above);
	if (code->kind == CODE_TOGGLE && seen == code->value)
		return store(run, code->address, code->size, code->old);

	return 0;
}

static void pattern_of(const struct row *rows, uint8_t pattern[PATTERN_BYTES])
{
	for (int i = 0; i < PATTERN_ROWS; i++) {
		bytes_put_be(pattern + 8 * i, 4, rows[i].word);
		bytes_put_be(pattern + 8 * i + 4, 4, rows[i].value);
	}
}

static bool matches(const uint8_t *bytes, const uint8_t pattern[PATTERN_BYTES], uint8_t wildcard)
{
	for (int i = 0; i < PATTERN_BYTES; i++)
		if (pattern[i] != wildcard && pattern[i] != bytes[i])
			return false;

	return true;
}

static int put_replacement(struct interpreter *run, const struct code *code, uint32_t address)
{
	uint8_t replacement[PATTERN_BYTES];
	int err = 0;

	pattern_of(code->rows + 1 + PATTERN_ROWS, replacement);
	for (uint32_t i = 0; !err && i < PATTERN_BYTES; i++)
		if (replacement[i] != code->value)
			err = store(run, address + i, 1, replacement[i]);

	return err;
}

/* A match begins at a halfword, and the search goes on behind it. */
static int find_and_replace(struct interpreter *run, const struct code *code)
{
	uint8_t pattern[PATTERN_BYTES], window[BUFFER_SIZE];
	uint32_t start = 0, end = 0; /* of the window, in the area */
	int err = flush(run);

	pattern_of(code->rows + 1, pattern);
	for (uint32_t at = 0; !err && at + PATTERN_BYTES <= code->count;) {
		if (at + PATTERN_BYTES > end) {
			start = at;
			end = MIN(at + BUFFER_SIZE, code->count);
			err = run->memory->read(run->memory, code->address + start, window,
						end - start);
		} else if (!run->memory->dry_run &&
			   matches(window + at - start, pattern, code->value)) {
			err = put_replacement(run, code, code->address + at);
			at += PATTERN_BYTES;
		} else {
			at += 2;
		}
	}

	return err;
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

	if (code->once && run->memory->repeated)
		return 0;

	switch (code->kind) {
	case CODE_SLOW:
		/* The code's last digit is a delay. No source names its unit. */
		if (!run->memory->delay)
			return 0;
		return run->memory->delay(run->memory, code->value % 16);
	case CODE_COPY:
		return copy(run, code);
	case CODE_INDIRECT:
		return write_indirectly(run, code);
	case CODE_ADD:
	case CODE_SUBTRACT:
	case CODE_SET_BITS:
	case CODE_CLEAR_BITS:
		return modify(run, code);
	case CODE_REPLACE:
	case CODE_PATCH:
	case CODE_TOGGLE:
	case CODE_LIMIT:
		return replace(run, code);
	case CODE_FIND:
		return find_and_replace(run, code);
	case CODE_ASSIGN:
		return assign(run, code);
	default:
		for (uint32_t i = 0; !err && code_nth_write(code, i, &write); i++)
			err = store(run, write.address, write.size, write.value);
		return err;
	}
}

static bool guards_block(const struct code *code)
{
	return code->kind == CODE_IF_BLOCK || code->kind == CODE_IF_REGISTERS;
}

static bool is_condition(const struct code *code)
{
	return code->kind == CODE_IF || code->kind == CODE_GATE || guards_block(code);
}

static bool holds(const struct code *code, uint32_t seen, uint32_t value)
{
	switch (code->relation) {
	case IS_EQUAL:
		return seen == value;
	case IS_NOT_EQUAL:
		return seen != value;
	case IS_LESS:
		return seen < value;
	case IS_AT_MOST:
		return seen <= value;
	case IS_GREATER:
		return seen > value;
	case IS_AT_LEAST:
		return seen >= value;
	case HAS_BITS:
		return (seen & value) == value;
	case LACKS_BITS:
		return (seen & value) != value;
	case HAS_ONLY_BITS:
		return (seen & value) == seen;
	case HAS_OTHER_BITS:
		return (seen & value) != seen;
	case IS_BETWEEN:
		return seen > value && seen < code->max;
	default:
		return seen >= value && seen <= code->max;
	}
}

static int test(struct interpreter *run, const struct code *code, bool *is_true)
{
	uint32_t seen, value = code->value;
	int err;

	if (code->kind == CODE_IF_REGISTERS)
		err = evaluate_sides(run, code, &seen, &value);
	else
		err = load(run, code->address, code->size, &seen);
	if (err)
		return err;

	*is_true = run->memory->dry_run || holds(code, seen, value);

	return 0;
}

/* The last code that the condition at @at guards. */
static uint32_t last_guarded(const struct codes *codes, uint32_t at)
{
	const struct code *condition = &codes->at[at];

	while (++at < codes->count)
		if ((condition->kind == CODE_IF && codes->at[at].kind != CODE_IF) ||
		    (guards_block(condition) && codes->at[at].kind == CODE_END_BLOCK))
			break;

	return at;
}

int codes_run(const struct codes *codes, struct cheat_memory *memory)
{
	uint32_t own_registers[CHEAT_REGISTERS] = { 0 };
	struct interpreter run = { memory, family_machine(codes->family),
				   .registers = memory->registers };

	if (!run.registers)
		run.registers = own_registers;

	for (uint32_t at = 0; at < codes->count; at++) {
		const struct code *code = &codes->at[at];
		bool is_true = true;
		int err;

		if (is_condition(code))
			err = test(&run, code, &is_true);
		else
			err = execute(&run, code);
		if (err)
			return err;
		if (!is_true)
			at = last_guarded(codes, at);
	}

	return flush(&run);
}

int codes_restore(const struct codes *codes, struct cheat_memory *memory)
{
	struct interpreter run = { memory, .machine = family_machine(codes->family) };

	for (const struct code *code = codes->at; code < codes->at + codes->count; code++) {
		struct code reverse = *code;
		int err;

		if (code->kind != CODE_PATCH)
			continue;

		reverse.old = code->value;
		reverse.value = code->old;
		err = replace(&run, &reverse);
		if (err)
			return err;
	}

	return flush(&run);
}

bool codes_run_only_once(const struct codes *codes)
{
	bool any = false;

	for (const struct code *code = codes->at; code < codes->at + codes->count; code++) {
		if (!code->once && code->kind != CODE_NOTHING && !is_condition(code))
			return false;
		any |= code->once;
	}

	return any;
}

static int refuse_type(const struct codes *codes, const struct code *code, const char *what,
		       const char *next, struct format_error *error)
{
	char why[100];
	const char *runner = "a GameShark";

	if (codes->family == FAMILY_DUCKSTATION)
		runner = "an emulator";
	snprintf(why, sizeof(why), "is a %s code, type %02X, which only %s can run", what,
		 code->rows->word >> 24, runner);

	return row_refuse(code->rows, error, next, why);
}

static int check_code(const struct codes *codes, const struct code *code,
		      struct format_error *error)
{
	switch (code->kind) {
	case CODE_BREAKPOINT:
		return row_refuse(code->rows, error, "Enter the cheat in the cart's own menu.",
				  "is a breakpoint code, which the cart does not take by cable");
	case CODE_IF_BUTTONS:
	case CODE_BUTTONS_ON:
	case CODE_BUTTONS_OFF:
	case CODE_BUTTON_BLOCK:
		return refuse_type(
			codes, code, "button",
			"Use a joker code instead: a D0 condition on the game's own copy of the buttons.",
			error);
	case CODE_DELAY:
		return refuse_type(codes, code, "delay",
				   "Leave that row out, and turn the cheat on once the game runs.",
				   error);
	case CODE_BRANCH:
		return refuse_type(codes, code, "branch",
				   "Write it with conditions of type C0 or A4.", error);
	default:
		return 0;
	}
}

int codes_check_runnable(const struct codes *codes, struct format_error *error)
{
	const struct code *last = &codes->at[codes->count - 1];

	if (family_machine(codes->family)->id == MACHINE_N64)
		return row_refuse(codes->rows.at, error, "Enter the cheat in the cart's own menu.",
				  "is for an N64, whose carts do not listen in a game");

	for (uint32_t i = 0; i < codes->count; i++)
		if (check_code(codes, &codes->at[i], error))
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
