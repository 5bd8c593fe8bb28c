// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Our rows in the cart's engine. The maker's tool expects that removing a row moves those behind
 * it, but no firmware has shown it. So rows come and go at the top, where that makes no difference,
 * and every index is known beforehand. If one does not come as expected, a row that does nothing
 * is added: its index tells how many there are.
 */
#include "daemon/cheat/table.h"

/* Clears the halfword beside the mark. */
const struct engine_row idle_row = { 0x80000000 | (MARK_SPARE & 0xffffff), 0 };

/* Stands for a row that may be any. No cheat has it. */
static const struct engine_row unknown_row = { UINT32_MAX, 0 };

#define NO_INDEX (-1)

/* The most commands whose outcome may be open at once. */
#define MAX_DOUBT 6

static int add(struct cart *cart, const struct engine_row *row)
{
	return cart->ops->cheats->add(cart, row->word, row->value);
}

static int pop(struct cart *cart, struct stack *stack)
{
	int err;

	journal_note(&stack->least, stack->least - 1);
	err = cart->ops->cheats->remove(cart, stack->base + stack->least);
	if (!err)
		journal_note(&stack->most, stack->least);
	return err;
}

/* Replaces the idle row at @index with another. Returns the index that the cart names for it. */
static int add_again(struct cart *cart, int index)
{
	const int err = cart->ops->cheats->remove(cart, index);

	if (err)
		return err;
	return add(cart, &idle_row);
}

/*
 * Two indices in a row confirm each other, if the second is free again once it is removed: the
 * maker's tool ignores the reply, which may be no index. What a failure leaves behind does nothing.
 */
static int find_base(struct cart *cart, struct stack *stack)
{
	int tries, before, index = add(cart, &idle_row);

	/* This firmware has no engine that we know. */
	if (index == XPLORER_ERR_UNSUPPORTED)
		return STACK_FULL;

	for (tries = 0; index >= 0 && tries < 3; tries++) {
		/* Another row might overrun the table. A damaged index is mostly far larger. */
		if (index == CHEAT_ENGINE_ROWS - 1)
			break;

		before = index;
		index = add(cart, &idle_row);
		if (index != before + 1)
			continue;

		index = add_again(cart, index);
		if (index == before + 1) {
			stack->base = before;
			stack->rows[0] = stack->rows[1] = idle_row;
			journal_note(&stack->most, 2);
			journal_note(&stack->least, 2);
			return 0;
		}
	}

	stack->unusable = index >= 0;
	return index < 0 ? index : STACK_FULL;
}

/* The last two rows went elsewhere: the list is full, or somebody else's rows lie above ours. */
static int withdraw(struct cart *cart, struct stack *stack, int first, int second)
{
	int err = 0;

	if (first != second)
		err = cart->ops->cheats->remove(cart, second)
			      ?: cart->ops->cheats->remove(cart, first);
	journal_note(&stack->lost, err != 0);
	journal_note(&stack->most, stack->least);
	return err ?: STACK_FULL;
}

/* Ends the doubt. @named is the unexpected index that caused it, or NO_INDEX. */
static int count_rows(struct cart *cart, struct stack *stack, int named)
{
	uint32_t count;
	int index;

	while (stack->most - stack->least < MAX_DOUBT &&
	       stack->base + stack->most < CHEAT_ENGINE_ROWS) {
		journal_note(&stack->most, stack->most + 1);
		index = add(cart, &idle_row);
		if (index < 0)
			return index;

		count = index + 1 - stack->base;
		if (count > stack->least && count <= stack->most) {
			stack->rows[stack->least] = unknown_row;
			journal_note(&stack->most, count);
			journal_note(&stack->least, count);
			return 0;
		}
		if (named != NO_INDEX && (index == named || index == named + 1))
			return withdraw(cart, stack, named, index);
		named = NO_INDEX;
	}

	journal_note(&stack->lost, true);
	return 0;
}

static int push(struct cart *cart, struct stack *stack, const struct engine_row *row)
{
	int index;

	stack->rows[stack->least] = *row;
	journal_note(&stack->most, stack->least + 1);
	index = add(cart, row);
	if (index < 0)
		return index;
	if ((uint32_t)index != stack->base + stack->least)
		return count_rows(cart, stack, index) ?: CART_AGAIN;

	journal_note(&stack->least, stack->most);
	return 0;
}

static bool begins(const struct stack *stack, const struct engine_row *rows, uint32_t count)
{
	return stack->least <= count && !memcmp(stack->rows, rows, stack->least * sizeof(*rows));
}

/* Returns CART_AGAIN after an index that was damaged, or that of a row which had not arrived. */
int stack_match(struct cart *cart, struct stack *stack, const struct engine_row *rows,
		uint32_t count)
{
	int ret = 0;

	if (stack->lost)
		return fail(&cart->fault, XPLORER_ERR_NEEDS_RESET,
			    "That ends all cheats. `xplorer doctor` checks the cable.",
			    "reset the console: it is not known which codes the cart has");

	if (stack->least != stack->most)
		return count_rows(cart, stack, NO_INDEX) ?: CART_AGAIN;
	if (count && !stack->least)
		ret = !cart->ops->cheats || stack->unusable ? STACK_FULL : find_base(cart, stack);
	if (!ret && count && stack->base + count > LIMIT_CART_ROWS)
		return STACK_FULL;

	while (!ret && !begins(stack, rows, count))
		ret = pop(cart, stack);
	while (!ret && stack->least < count)
		ret = push(cart, stack, &rows[stack->least]);
	return ret;
}
