// SPDX-License-Identifier: LGPL-2.1-or-later
/* Searching the console's memory. formats/search/ keeps the steps; this file does the reads. */
#include "formats/search/search.h"

#include <stdlib.h>
#include <string.h>

#include "formats/cheat/code.h"
#include "libclient/cleanup.h"

_Static_assert(XPLORER_SEARCH_MAX == SEARCH_MAX_LEN &&
		       XPLORER_SEARCH_DIFFERENCE == (int)SEARCH_DIFFERENCE,
	       "the header has the numbers of formats/search/");

struct xplorer_search {
	struct search state;
};

/* Turns what formats/ returned into the handle's error. A refusal becomes @refusal. */
static int check(struct xplorer *xp, int err, int refusal, const struct format_error *why)
{
	if (err == -ENOMEM)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
	if (err)
		return xp_fail(xp, refusal, why->next, "%s", why->what);

	return 0;
}

void xplorer_search_free(struct xplorer_search *search)
{
	if (search)
		search_free(&search->state);
	free(search);
}

int xplorer_search_start(struct xplorer *xp, uint32_t address, size_t len, unsigned int value_size,
			 struct xplorer_search **search)
{
	const struct machine *machine = machine_find(xp->console);
	struct xplorer_search *made;
	int err;

	if (!machine)
		return xp_fail(xp, XPLORER_ERR_UNSUPPORTED, "Update the library.",
			       "this console's byte order is not known");
	if (!len) {
		address = machine->game_ram.address;
		len = machine->game_ram.len;
	}
	if (!search_shape_is_valid(value_size, len) || address % value_size)
		return xp_fail(
			xp, XPLORER_ERR_INVALID,
			"A value has 1, 2 or 4 bytes. The range is aligned to it, and has 8 MB at most.",
			"cannot search %zu bytes at %08Xh for values of %u bytes", len, address,
			value_size);

	made = malloc(sizeof(*made));
	if (!made || search_begin(&made->state, machine, value_size, address, len))
		err = xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
	else
		err = xplorer_read(xp, address, made->state.image, len, 0);
	if (err) {
		xplorer_search_free(made);
		return err;
	}

	*search = made;
	return 0;
}

static int read_hits(struct xplorer *xp, const struct search *search,
		     const struct search_filter *filter, uint8_t *fresh)
{
	const enum xplorer_method method = xp->method;
	/* The helper runs only while the game stands still. */
	const bool helper = method != XPLORER_METHOD_STOCK && search->machine->can_freeze;
	int err = 0;

	for (uint32_t next = 0; !err && next < search->hit_count;) {
		const struct search_span span = search_next_span(search, filter, &next, helper);
		unsigned int flags = 0;

		/* Starting the helper for a few bytes would take far longer than reading them. */
		if (helper && !span.sparse)
			xp->method = XPLORER_METHOD_AUTO;
		if (span.sparse)
			flags = XPLORER_READ_CHANGED;
		err = xplorer_read(xp, search->address + span.offset, fresh + span.offset, span.len,
				   flags);
		xp->method = method;
	}

	return err;
}

/* A frozen game gives all values from one frame. */
static int read_hits_frozen(struct xplorer *xp, const struct search *search,
			    const struct search_filter *filter, uint8_t *fresh)
{
	int err = xplorer_freeze(xp, 0);

	if (err)
		return err;

	err = read_hits(xp, search, filter, fresh);
	if (err) {
		xp_resume_quietly(xp);
		return err;
	}

	return xplorer_resume(xp, 0);
}

/* The lock keeps other clients from writing between two reads. */
static int read_hits_locked(struct xplorer *xp, const struct search *search,
			    const struct search_filter *filter, uint8_t *fresh)
{
	int err = xplorer_lock(xp);

	if (err)
		return err;

	if (search->machine->can_freeze)
		err = read_hits_frozen(xp, search, filter, fresh);
	else
		err = read_hits(xp, search, filter, fresh);
	xp_unlock_quietly(xp);

	return err;
}

static int narrow(struct xplorer *xp, struct search *state, const struct search_filter *filter)
{
	struct format_error why;
	uint8_t *fresh;
	int err;

	if (!state->hit_count)
		return xp_fail(xp, XPLORER_ERR_INVALID,
			       "`xplorer search undo` takes the last step back.",
			       "the search has no hits left");
	if (state->machine != machine_find(xp->console))
		return xp_fail(
			xp, XPLORER_ERR_INVALID, "`xplorer search start` begins a new one.",
			"the search was started on a %s, and this cart is for another console",
			state->machine->name);

	fresh = malloc(state->len);
	if (!fresh)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	memcpy(fresh, state->image, state->len);
	err = read_hits_locked(xp, state, filter, fresh);
	if (!err) {
		err = search_narrow(state, fresh, filter, &why);
		err = check(xp, err, XPLORER_ERR_LIMIT, &why);
	}
	free(fresh);

	return err;
}

int xplorer_search_narrow(struct xplorer *xp, struct xplorer_search *search,
			  enum xplorer_search_test test, uint32_t operand)
{
	const struct search_filter filter = { (enum search_test)test, .operand = operand };

	if ((unsigned int)test > XPLORER_SEARCH_DIFFERENCE)
		return xp_fail(xp, XPLORER_ERR_UNSUPPORTED, "Update the library.",
			       "a search has no test %d", test);

	return narrow(xp, &search->state, &filter);
}

int xplorer_search_narrow_range(struct xplorer *xp, struct xplorer_search *search,
				enum xplorer_search_test test, uint32_t low, uint32_t high)
{
	const uint32_t mask = size_mask(search->state.size);
	struct search_filter filter = { (enum search_test)test, low,
					.spread = (high - low) & mask };

	if (test != XPLORER_SEARCH_EQUAL && test != XPLORER_SEARCH_DIFFERENCE)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "test %d of a search takes no range",
			       test);

	if (test == XPLORER_SEARCH_EQUAL)
		filter.operand &= mask;

	return narrow(xp, &search->state, &filter);
}

/* Bytes may begin at any address, and before the first step no address has been ruled out. */
static int narrow_as_bytes(struct xplorer *xp, struct search *state,
			   const struct search_filter *filter)
{
	struct search bytes;
	int err;

	if (search_begin(&bytes, state->machine, 1, state->address, state->len)) {
		search_free(&bytes);
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
	}

	memcpy(bytes.image, state->image, state->len);
	err = narrow(xp, &bytes, filter);
	if (err) {
		search_free(&bytes);
		return err;
	}

	search_free(state);
	*state = bytes;
	return 0;
}

int xplorer_search_narrow_bytes(struct xplorer *xp, struct xplorer_search *search,
				const void *bytes, size_t len)
{
	const struct search_filter filter = { SEARCH_BYTES, .bytes = bytes, .len = len };

	if (!len || len > SEARCH_MAX_BYTES)
		return xp_fail(xp, XPLORER_ERR_INVALID, "Search for a shorter part of it.",
			       "a search looks for 1 to %d bytes, not %zu", SEARCH_MAX_BYTES, len);
	if (!search->state.step_count)
		return narrow_as_bytes(xp, &search->state, &filter);

	return narrow(xp, &search->state, &filter);
}

int xplorer_search_undo(struct xplorer *xp, struct xplorer_search *search)
{
	struct format_error why;
	const int err = search_undo(&search->state, &why);

	return check(xp, err, XPLORER_ERR_INVALID, &why);
}

enum xplorer_console xplorer_search_get_console(const struct xplorer_search *search)
{
	return (enum xplorer_console)search->state.machine->id;
}

uint32_t xplorer_search_get_address(const struct xplorer_search *search)
{
	return search->state.address;
}

size_t xplorer_search_get_len(const struct xplorer_search *search)
{
	return search->state.len;
}

unsigned int xplorer_search_get_value_size(const struct xplorer_search *search)
{
	return search->state.size;
}

size_t xplorer_search_get_step_count(const struct xplorer_search *search)
{
	return search->state.step_count;
}

size_t xplorer_search_get_hit_count(const struct xplorer_search *search)
{
	return search->state.hit_count;
}

uint32_t xplorer_search_get_hit_address(const struct xplorer_search *search, size_t index)
{
	if (index >= search->state.hit_count)
		return 0;

	return search->state.address + search->state.hits[index];
}

uint32_t xplorer_search_get_hit_value(const struct xplorer_search *search, size_t index)
{
	if (index >= search->state.hit_count)
		return 0;

	return search_value(&search->state, index);
}

int xplorer_search_make_cheat(struct xplorer *xp, const struct xplorer_search *search, size_t index,
			      uint32_t value, char **codes)
{
	const struct search *state = &search->state;
	struct format_error why;
	struct rows rows = { 0 };
	int err;

	if (index >= state->hit_count)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the search has no hit at index %zu",
			       index);
	if (value > size_mask(state->size))
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "%u does not fit into %u bits", value,
			       8 * state->size);

	err = codes_make_write(state->machine, xplorer_search_get_hit_address(search, index),
			       state->size, value, &rows, &why);
	if (!err) {
		*codes = rows_format(&rows);
		if (!*codes)
			err = -ENOMEM;
	}
	rows_free(&rows);

	if (err == -ERANGE)
		return check(xp, err, XPLORER_ERR_RANGE, &why);
	return check(xp, err, XPLORER_ERR_UNSUPPORTED, &why);
}

int xplorer_search_save(struct xplorer *xp, const struct xplorer_search *search, void **file,
			size_t *len)
{
	*file = search_save(&search->state, len);
	if (!*file)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	return 0;
}

int xplorer_search_load(struct xplorer *xp, const void *file, size_t len,
			struct xplorer_search **search)
{
	struct xplorer_search *made = malloc(sizeof(*made));
	struct format_error why;
	int err;

	if (!made)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	err = search_load(&made->state, file, len, &why);
	if (err) {
		xplorer_search_free(made);
		return check(xp, err, XPLORER_ERR_BAD_FILE, &why);
	}

	*search = made;
	return 0;
}
