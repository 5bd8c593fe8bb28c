// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The Saturn's save memories: the console's backup RAM, and the second 128 KB of the cart's flash.
 *
 * Both are written by an order to the helper, in RAM that it borrows. So a write that loses its
 * cable or its daemon leaves the range all old or all new, and a damaged address reaches neither.
 */
#include "daemon/cart/saturn/saturn.h"
#include "formats/flash/firmware.h"

#include <string.h>

/* Through the cache, as the firmware has to read it, so that no stale line outlives a write. */
#define BACKUP_RAM	0x00180000
#define BACKUP_RAM_SIZE KIB(32)

#define SAVES_AT   KIB(128)
#define SAVES_SIZE KIB(128)

/* A turn reads this much of either. */
#define READ_SIZE KIB(4)

#define WRITE_FAILED_HINT "The firmware is as it was. Write the saves again, or their backup."

_Static_assert(ORDER_STEPS + STEP_SIZE * (SAVES_SIZE / FLASH_MIN_PAGE / 2) + SAVES_SIZE <=
		       SATURN_MAX_BORROWED,
	       "an order for all of the cart's saves must fit the journal");

enum write_phase {
	PREPARING,
	SENDING,
	WRITING,
};

/* @prepare makes the order. */
static int write_by_order(struct cart *cart, struct save_access *access,
			  int (*prepare)(struct cart *cart, const struct save_access *access))
{
	struct saturn_status status;
	int ret;

	if (access->phase == PREPARING) {
		ret = prepare(cart, access);
		if (ret)
			return ret;

		ret = saturn_helper_borrow(cart, to_saturn(cart)->order.size);
		if (ret)
			return ret;
		access->phase = SENDING;
	}

	if (access->phase == SENDING) {
		ret = saturn_order_send(cart);
		if (ret)
			return ret;

		ret = saturn_order_commit(cart);
		if (ret)
			return ret;
		access->phase = WRITING;
	}

	ret = saturn_order_await(cart, &access->done, &status);
	if (ret || status.verdict == SATURN_WRITTEN)
		return ret;
	return saturn_flash_fail(cart, &status, XPLORER_ERR_CARD_FAILED, WRITE_FAILED_HINT);
}

/* After a failed write of the flash, nothing else is served. */
static int start_helper(struct cart *cart)
{
	bool unfinished;
	const int err = saturn_flash_ops.connect(cart, &unfinished);

	if (err)
		return err;
	if (unfinished)
		return flash_refuse_unfinished(cart);
	return 0;
}

static int count_read(struct save_access *access, uint32_t len)
{
	access->done += len;
	if (access->done < access->len)
		return CART_AGAIN;
	return 0;
}

static int probe_backup_ram(struct cart *cart __always_unused, struct save_access *access)
{
	access->layout = (struct save_layout){ .kind = XPLORER_CARD_SATURN,
					       .size = BACKUP_RAM_SIZE,
					       .write_unit = 1 };
	return 0;
}

/* The firmware can do this, so a game loses no RAM to it. Only the odd addresses hold data. */
static int read_backup_ram(struct cart *cart, struct save_access *access)
{
	const uint32_t len = MIN(access->len - access->done, READ_SIZE);
	uint8_t bus[2 * READ_SIZE];
	int err;

	err = cart_read_all(cart, BACKUP_RAM + 2 * (access->offset + access->done), bus, 2 * len);
	if (err)
		return err;

	for (uint32_t i = 0; i < len; i++)
		access->bytes[access->done + i] = bus[2 * i + 1];
	return count_read(access, len);
}

static int prepare_backup_ram(struct cart *cart, const struct save_access *access)
{
	struct saturn_order *order = &to_saturn(cart)->order;

	saturn_order_begin(order, SATURN_BY_ODD_BYTES, access->len, 1);
	saturn_order_add(order, BACKUP_RAM + 2 * access->offset + 1, access->bytes);
	saturn_order_seal(order, SATURN_GUEST, 0, NULL, 0);
	return start_helper(cart);
}

static int write_backup_ram(struct cart *cart, struct save_access *access)
{
	return write_by_order(cart, access, prepare_backup_ram);
}

/* Brings the cells of this range up to date in the driver's copy of the flash. */
static int update_copy(struct cart *cart, uint32_t start, uint32_t end)
{
	start -= start % SATURN_CELL_SIZE;
	end += -end % SATURN_CELL_SIZE;
	return saturn_helper_update(cart, SATURN_FLASH + start, to_saturn(cart)->flash + start,
				    end - start);
}

/* Other firmware, such as Pseudo Saturn Kai, has its own code there. */
static int check_has_saves(struct cart *cart)
{
	const uint8_t *flash = to_saturn(cart)->flash;
	struct flash_firmware firmware;
	int err;

	err = update_copy(cart, 0, FLASH_HEADER_SIZE);
	if (err)
		return err;

	err = update_copy(cart, SAVES_AT, SAVES_AT + 1);
	if (err)
		return err;

	flash_firmware_identify(flash, FLASH_HEADER_SIZE, &firmware);
	if (firmware.keeps_saves || !memcmp(flash + SAVES_AT, "RLE0", 4) ||
	    !memcmp(flash + SAVES_AT, "DEF0", 4))
		return 0;
	return fail(&cart->fault, XPLORER_ERR_NO_CARD, "`xplorer flash backup` reads all of it.",
		    "the cart's flash holds %s, and no Action Replay's saves", firmware.name);
}

static int probe_cart(struct cart *cart, struct save_access *access)
{
	struct flash_layout layout;
	int err;

	err = start_helper(cart);
	if (err)
		return err;

	err = check_has_saves(cart);
	if (err)
		return err;

	err = saturn_flash_detect(cart, &layout);
	if (err)
		return err;

	access->layout = (struct save_layout){ .kind = XPLORER_CARD_ACTION_REPLAY,
					       .size = SAVES_SIZE,
					       .write_unit = 1,
					       .warning = layout.doubt };
	return 0;
}

static int read_cart(struct cart *cart, struct save_access *access)
{
	const uint32_t len = MIN(access->len - access->done, READ_SIZE);
	const uint32_t start = SAVES_AT + access->offset + access->done;
	const int err = update_copy(cart, start, start + len);

	if (err)
		return err;

	memcpy(access->bytes + access->done, to_saturn(cart)->flash + start, len);
	return count_read(access, len);
}

/* Puts the range into the copy. @pages gets the offset of each page that this changes. */
static uint32_t patch_copy(uint8_t *flash, const struct save_access *access, uint32_t page,
			   uint32_t *pages)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < access->len; i++) {
		const uint32_t at = SAVES_AT + access->offset + i;
		const uint32_t start = at - at % page;

		if (flash[at] != access->bytes[i] && (!count || pages[count - 1] != start))
			pages[count++] = start;
		flash[at] = access->bytes[i];
	}
	return count;
}

static int prepare_cart(struct cart *cart, const struct save_access *access)
{
	uint32_t pages[SAVES_SIZE / FLASH_MIN_PAGE], count;
	struct saturn *saturn = to_saturn(cart);
	struct flash_layout layout;
	int err;

	err = saturn_flash_detect(cart, &layout);
	if (err)
		return err;

	err = flash_check_writable(&layout, &cart->fault);
	if (err)
		return err;

	err = update_copy(cart, SAVES_AT, SAVES_AT + SAVES_SIZE);
	if (err)
		return err;

	count = patch_copy(saturn->flash, access, flash_socket_page(layout.sockets), pages);
	saturn_flash_begin_order(cart, &layout, count);
	for (uint32_t i = 0; i < count; i++)
		saturn_order_add(&saturn->order, SATURN_FLASH + pages[i], saturn->flash + pages[i]);
	saturn_order_seal(&saturn->order, SATURN_GUEST, SAVES_AT, saturn->flash + SAVES_AT,
			  SAVES_SIZE);
	return 0;
}

static int write_cart(struct cart *cart, struct save_access *access)
{
	return write_by_order(cart, access, prepare_cart);
}

static const struct save_memory backup_ram = {
	.slot = XPLORER_SLOT_SATURN_INTERNAL,
	.title = "the console's backup RAM",
	.probe = probe_backup_ram,
	.read = read_backup_ram,
	.write = write_backup_ram,
};

static const struct save_memory cart_saves = {
	.slot = XPLORER_SLOT_SATURN_CART,
	.title = "the cart's save area",
	.probe = probe_cart,
	.read = read_cart,
	.write = write_cart,
};

const struct save_memory *const saturn_save_memories[] = { &backup_ram, &cart_saves, NULL };
