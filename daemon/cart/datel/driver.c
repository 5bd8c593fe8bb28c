// SPDX-License-Identifier: GPL-2.0-or-later
/* Datel's Action Replay and GameShark: the driver's table, and its smaller operations. */
#include "daemon/cart/common/journal.h"
#include "daemon/cart/datel/datel.h"
#include "daemon/cart/helper/routines.h"
#include "daemon/cart/psx/psx.h"

#include <stdlib.h>

#define RECORD_VERSION 2

/* About one turn of the worker. */
#define CHUNK_SIZE 2048

/*
 * The guest helper's coming and going moves 9 KB. From this size on that is at most a seventh of a
 * transfer that does not pack, and most RAM does.
 */
#define MIN_GUEST_TRANSFER KIB(64)

static struct cart *create(struct port *port, const char *journal)
{
	static const struct journal_format format = { RECORD_VERSION,
						      .size = sizeof(struct datel_record) };
	struct datel *datel = calloc(1, sizeof(*datel));

	if (!datel)
		return NULL;

	datel->journal = journal_open(journal, &format);
	if (!datel->journal) {
		free(datel);
		return NULL;
	}

	/* Only a game leaves anything in the journal, so the helper begins as its guest. */
	datel->record = journal_data(datel->journal);
	datel->helper = (struct helper){ &datel->cart, &datel_guest_transport,
					 .work_area = &datel->record->work_area };
	datel->cart = (struct cart){ &datel_cart_ops, port, .timeout_ms = CART_TIMEOUT_MS,
				     .helper = &datel->helper };
	if (datel->record->frozen)
		datel->cart.motion = CART_MAYBE_FROZEN;
	datel->owes_silence = datel->record->frozen || datel->record->in_link;
	return &datel->cart;
}

static void destroy(struct cart *cart)
{
	struct datel *datel = to_datel(cart);
	const struct datel_record *record = datel->record;

	journal_close(datel->journal,
		      record->frozen || record->in_game_handler || record->work_area.held);
	helper_free(&datel->helper);
	free(datel);
}

static enum xplorer_state state_of(const struct datel *datel)
{
	if (datel->state == DATEL_STATE_BOUND || datel->state == DATEL_STATE_BURNING)
		return XPLORER_STATE_RESCUE;
	if (datel->state == DATEL_STATE_LINK || datel->state == DATEL_STATE_FIRMWARE)
		return XPLORER_STATE_GAME;
	return XPLORER_STATE_MENU;
}

/* A client that only watches the state must neither stop a boot nor change a game. */
static int get_state(struct cart *cart, enum xplorer_state *state)
{
	const int err = datel_find(to_datel(cart), DATEL_GREET_GAME, CART_SHORT_TIMEOUT_MS);

	*state = XPLORER_STATE_OFF;
	if (!err)
		*state = state_of(to_datel(cart));
	return err;
}

static int get_info(struct cart *cart, struct cart_info *info)
{
	struct datel *datel = to_datel(cart);
	int err;

	err = datel_reach(datel);
	if (err)
		return err;

	if (datel->state == DATEL_STATE_BOUND) {
		*info = (struct cart_info){ "none", XPLORER_STATE_RESCUE, XPLORER_CAN_FLASH };
		return 0;
	}

	err = datel_find_board(datel);
	if (err)
		return err;

	*info = (struct cart_info){ "PAR1 or PAR2", state_of(datel), cart_abilities(cart) };
	if (datel->is_par3)
		info->firmware = "PAR3";
	if (!datel_has_link(datel))
		info->capabilities &= ~XPLORER_CAN_CHEAT;
	return 0;
}

static int check(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len)
{
	int err;

	if (access != CART_READ) {
		err = helper_check_own_ram(cart, address, len);
		if (err)
			return err;
	}
	return psx_check(cart, access, address, len);
}

/* Under the standalone helper nothing else runs, so there is nothing to remember either. */
static int freeze(struct datel *datel)
{
	const int err = datel_ready(datel);

	if (err)
		return err;
	if (datel_has_link(datel))
		return datel_link_freeze(&datel->cart, true);

	datel->cart.motion = CART_FROZEN;
	return 0;
}

/* A freeze that we do not know of may be another daemon's, so silence is no error then. */
static int thaw(struct datel *datel)
{
	int err = 0;

	if (!datel->state || datel->state == DATEL_STATE_FIRMWARE)
		err = datel_find(datel, DATEL_GREET_GAME, CART_SHORT_TIMEOUT_MS);
	if (err == XPLORER_ERR_NO_CONSOLE && datel->cart.motion == CART_RUNNING)
		return 0;
	if (err)
		return err;

	if (!datel_has_link(datel)) {
		datel_set_motion(datel, CART_RUNNING);
		return 0;
	}

	err = datel_restore_ram(datel);
	if (err)
		return err;
	return datel_link_freeze(&datel->cart, false);
}

static int freeze_or_thaw(struct cart *cart, bool frozen)
{
	if (frozen)
		return freeze(to_datel(cart));
	return thaw(to_datel(cart));
}

/* The standalone helper is always there. A game that ran on would find its RAM borrowed. */
static int prepare_helper(struct cart *cart)
{
	struct datel *datel = to_datel(cart);
	int err;

	err = datel_ready(datel);
	if (err || !datel_has_link(datel))
		return err;

	if (cart->motion != CART_FROZEN) {
		err = datel_link_freeze(cart, true);
		if (err)
			return err;
	}
	return helper_prepare(&datel->helper);
}

static int release_helper(struct cart *cart)
{
	return helper_restore_ram(cart->helper);
}

static int wants_helper(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len,
			uint32_t flags, bool *wanted)
{
	*wanted = false;
	if (access == CART_LOAD)
		return 0;
	if (flags & (XPLORER_READ_RX | XPLORER_READ_RX_FASTER) ||
	    cart->method == XPLORER_METHOD_STOCK)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Use --method auto or helper.",
			    "a Datel cart's firmware has no safe command for this");

	if (psx_is_memory(address))
		*wanted = cart->method == XPLORER_METHOD_HELPER || len >= MIN_GUEST_TRANSFER;
	else
		*wanted = psx_port_width(address, len) > 1;
	return 0;
}

static int read_chunk(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
		      uint32_t flags)
{
	int err;

	if (psx_port_width(address, *len) > 1) {
		err = prepare_helper(cart);
		if (err)
			return err;
		return helper_read_ports(cart->helper, address, buf, len);
	}

	err = datel_ready(to_datel(cart));
	if (err)
		return err;
	if (datel_has_link(to_datel(cart)))
		return helper_read(cart->helper, address, buf, len, flags, psx_is_memory(address));
	return helper_read_standalone(cart->helper, address, buf, len, flags);
}

static int write_chunk(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	int err;

	if (psx_port_width(address, *len) > 1) {
		err = prepare_helper(cart);
		if (err)
			return err;
		return helper_write_ports(cart->helper, address, buf, len);
	}

	err = datel_ready(to_datel(cart));
	if (err)
		return err;
	if (!datel_has_link(to_datel(cart)))
		return helper_write_standalone(cart->helper, address, buf, len);

	err = datel_check_hook_ram(cart, address, *len);
	if (err)
		return err;
	return helper_write(cart->helper, address, buf, len, psx_is_memory(address));
}

static enum cart_guard guard(struct cart *cart __always_unused, uint32_t address,
			     uint32_t flags __always_unused)
{
	if (psx_is_memory(address))
		return CART_GUARD_CRC;
	return CART_GUARD_NONE;
}

static int call(struct cart *cart, uint32_t address)
{
	struct datel *datel = to_datel(cart);
	int err;

	err = datel_ready(datel);
	if (err)
		return err;
	if (!datel_has_link(datel))
		return helper_call_standalone(cart->helper, address);

	err = datel_restore_ram(datel);
	if (err)
		return err;
	return datel_link_call(cart, address);
}

static int open_card(struct card *card)
{
	card->sectors = &helper_sector_ops;
	return 0;
}

static int open_vram(struct cart *cart __always_unused, struct vram_work *work)
{
	work->step = helper_vram_step;
	return 0;
}

static void note_reset(struct cart *cart)
{
	datel_forget(to_datel(cart));
}

static int diagnose(struct cart *cart, struct findings *findings)
{
	struct cart_info info;
	const int err = get_info(cart, &info);

	if (err == XPLORER_ERR_CANCELLED)
		return err;
	if (err)
		found_fault(findings, "firmware", cart->fault.next, "%s", cart->fault.what);
	else if (datel_has_link(to_datel(cart)))
		found_ok(findings, "firmware", "our link answers beside the running program");
	else
		found_ok(findings, "firmware", "our helper answers, until `xplorer reboot`");
	return 0;
}

static const struct card_ops card_ops = { .open = open_card };
static const struct vram_ops vram_ops = { .open = open_vram };

const struct cart_ops datel_cart_ops = {
	.name = "datel",
	.create = create,
	.destroy = destroy,
	.get_state = get_state,
	.get_info = get_info,
	.check = check,
	.measure_ram = psx_measure_ram,
	.read = read_chunk,
	.write = write_chunk,
	.chunk_size = CHUNK_SIZE,
	.guard = guard,
	.wants_helper = wants_helper,
	.prepare_helper = prepare_helper,
	.release_helper = release_helper,
	.call = call,
	.freeze = freeze_or_thaw,
	.reboot = datel_reboot,
	.run_begin = datel_run_begin,
	.run_load = datel_run_load,
	.run_start = datel_run_start,
	.run_abort = datel_run_abort,
	.monitor = &psx_datel_monitor,
	.cards = &card_ops,
	.vram = &vram_ops,
	.flash = &datel_flash_ops,
	.note_reset = note_reset,
	.diagnose = diagnose,
};
