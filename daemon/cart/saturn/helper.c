// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Starting the helper, and leaving no trace of it. The firmware loads it and reads it back, calls
 * it, and later puts back what it covered. The console runs on between those functions, so a game
 * that uses the helper's place during these few frames sees the wrong bytes.
 *
 * All that was covered is in a journal. While anything is, the cart's motion says that the console
 * may be frozen, and so the core calls saturn_helper_end() as soon as no client needs the helper.
 */
#include "daemon/cart/common/journal.h"
#include "daemon/cart/saturn/saturn.h"

#include <errno.h>
#include <string.h>

#define JOURNAL_VERSION 0x53480001

#define END_TRIES 12

/* So much of the code behind the status shows whether the helper is still in its place. */
#define CODE_AT	    (SATURN_STATUS + STATUS_SIZE - SATURN_HELPER_BASE)
#define SAMPLE_SIZE 32

static void set_stage(struct cart *cart, enum saturn_stage stage)
{
	struct saturn *saturn = to_saturn(cart);

	journal_note(&saturn->work_area->stage, stage);
	saturn->helper_is_idle = false;
	if (stage == SATURN_HELPER_ABSENT)
		cart->motion = CART_RUNNING;
	else
		cart->motion = CART_MAYBE_FROZEN;
}

int saturn_helper_open(struct cart *cart, const char *journal)
{
	static const struct journal_format format = { JOURNAL_VERSION,
						      .size = sizeof(struct saturn_work_area) };
	struct saturn *saturn = to_saturn(cart);

	saturn->journal = journal_open_beside(journal, "helper", &format);
	if (!saturn->journal)
		return -ENOMEM;

	saturn->work_area = journal_data(saturn->journal);
	if (saturn->work_area->borrowed_len > SATURN_MAX_BORROWED)
		saturn->work_area->borrowed_len = 0;
	set_stage(cart, saturn->work_area->stage);
	return 0;
}

void saturn_helper_close(struct cart *cart)
{
	struct saturn *saturn = to_saturn(cart);

	journal_close(saturn->journal, saturn->work_area->stage != SATURN_HELPER_ABSENT);
}

void saturn_helper_note_found(struct cart *cart)
{
	set_stage(cart, SATURN_HELPER_CALLED);
}

void saturn_helper_note_reset(struct cart *cart)
{
	struct saturn_work_area *area = to_saturn(cart)->work_area;

	journal_note(&area->borrowed_len, 0);
	journal_note(&area->has_place, false);
	set_stage(cart, SATURN_HELPER_ABSENT);
}

static int load_chunk(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	return saturn_cd64_write(cart, saturn_try_load, address, buf, len);
}

static int read_chunk(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
		      uint32_t flags __always_unused)
{
	return saturn_cd64_read(cart, saturn_try_read, address, buf, len);
}

static int give_back_borrowed(struct cart *cart)
{
	struct saturn_work_area *area = to_saturn(cart)->work_area;
	const int err = saturn_helper_write(cart, SATURN_ORDER, area->borrowed, area->borrowed_len);

	if (!err)
		journal_note(&area->borrowed_len, 0);
	return err;
}

int saturn_helper_borrow(struct cart *cart, uint32_t len)
{
	struct saturn_work_area *area = to_saturn(cart)->work_area;
	const uint32_t cells = (len + SATURN_CELL_SIZE - 1) / SATURN_CELL_SIZE;
	int err;

	err = give_back_borrowed(cart);
	if (err)
		return err;

	err = saturn_helper_update(cart, SATURN_ORDER, area->borrowed, cells * SATURN_CELL_SIZE);
	if (err)
		return err;

	journal_note(&area->borrowed_len, len);
	return 0;
}

/*
 * A helper that is silent has ended, or the console was reset.
 * After a reset there is nothing to give back.
 */
static int find_remains(struct cart *cart)
{
	uint8_t sample[SAMPLE_SIZE];
	int err;

	err = cart_read_by(cart, read_chunk, SATURN_HELPER_BASE + CODE_AT, sample, sizeof(sample));
	if (err)
		return err;

	journal_note(&to_saturn(cart)->work_area->borrowed_len, 0);
	if (memcmp(sample, saturn_helper_image + CODE_AT, sizeof(sample)) != 0)
		saturn_helper_note_reset(cart);
	else
		set_stage(cart, SATURN_HELPER_LOADED);
	return 0;
}

static int send_end(struct cart *cart, uint32_t role)
{
	int err;

	if (role == SATURN_BOUND) {
		/* Only another write ends this, so the core need not try again. */
		cart->motion = CART_RUNNING;
		return flash_refuse_unfinished(cart);
	}
	if (role == SATURN_GUEST) {
		err = give_back_borrowed(cart);
		if (err)
			return err;
	}

	err = saturn_helper_ask_once(cart, SATURN_END);
	if (err)
		return err;

	if (role == SATURN_GUEST) {
		set_stage(cart, SATURN_HELPER_LOADED);
		return 0;
	}
	cart->resets++;
	saturn_helper_note_reset(cart);
	return 0;
}

static int try_stop(struct cart *cart)
{
	enum saturn_presence presence;
	struct saturn_status status;
	int err;

	err = saturn_helper_look(cart, &presence);
	if (err)
		return err;
	if (presence == SATURN_IS_BUSY)
		return flash_refuse_busy(cart);
	if (presence == SATURN_IS_GONE)
		return find_remains(cart);

	err = saturn_helper_get_status(cart, &status);
	if (err)
		return err;
	return send_end(cart, status.role);
}

/* A damaged reply does not tell whether the helper has ended, so each try begins by looking. */
static int stop(struct cart *cart)
{
	for (int tries = 0; tries < END_TRIES; tries++) {
		const int err = try_stop(cart);

		if (err != XPLORER_ERR_DAMAGED)
			return err;
	}
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, ADAPTER_HINT,
		    "the request that ends our code was damaged on the cable %d times", END_TRIES);
}

int saturn_helper_end(struct cart *cart)
{
	struct saturn_work_area *area = to_saturn(cart)->work_area;
	int err;

	if (area->stage == SATURN_HELPER_CALLED) {
		err = stop(cart);
		if (err)
			return err;
	}

	if (area->has_place) {
		err = cart_write_by(cart, load_chunk, SATURN_HELPER_BASE, area->place,
				    sizeof(area->place));
		if (err)
			return err;
	}
	saturn_helper_note_reset(cart);
	return 0;
}

static int install(struct cart *cart)
{
	struct saturn_work_area *area = to_saturn(cart)->work_area;
	uint8_t place[SATURN_HELPER_ROOM];
	int err;

	/* This first ends what is left of an earlier helper. */
	err = cart_read_all(cart, SATURN_HELPER_BASE, place, sizeof(place));
	if (err)
		return err;

	memcpy(area->place, place, sizeof(place));
	journal_note(&area->has_place, true);
	set_stage(cart, SATURN_HELPER_LOADED);
	err = cart_write_by(cart, load_chunk, SATURN_HELPER_BASE, saturn_helper_image,
			    saturn_helper_size);
	if (err)
		return err;

	set_stage(cart, SATURN_HELPER_CALLED);
	return saturn_call(cart, SATURN_HELPER_BASE, saturn_helper_image);
}

int saturn_helper_start(struct cart *cart)
{
	struct saturn *saturn = to_saturn(cart);
	enum saturn_presence presence = SATURN_IS_GONE;
	int err;

	if (saturn->work_area->stage == SATURN_HELPER_CALLED) {
		err = saturn_helper_look(cart, &presence);
		if (err)
			return err;
	}
	if (presence == SATURN_IS_BUSY)
		return flash_refuse_busy(cart);
	if (presence == SATURN_IS_IDLE) {
		cart->motion = CART_MAYBE_FROZEN;
		return 0;
	}

	/* A helper that no journal knew of may turn out to wait for another write. */
	err = install(cart);
	if (err == XPLORER_ERR_FLASH_UNFINISHED)
		return 0;
	return err;
}
