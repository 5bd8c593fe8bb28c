// SPDX-License-Identifier: GPL-2.0-or-later
/* What must not be written on any console, and the errors that all carts share. */
#include "daemon/cart/flash/flash.h"

#define READ_ONLY_HINT "Nothing was changed. `xplorer flash backup` still reads it."

const struct flash_socket *flash_socket_of(const struct flash_layout *layout, unsigned int bank)
{
	if (bank * FLASH_BANK_SIZE < layout->sockets[0].size)
		return &layout->sockets[0];
	return &layout->sockets[1];
}

static int check_socket(const struct flash_socket *socket, const char *which, struct fault *fault)
{
	if (!socket->has_id)
		return fail(fault, XPLORER_ERR_UNSUPPORTED, READ_ONLY_HINT,
			    "the %s gives no ID: it is a ROM, or needs 12 V as the CAT28F010 does",
			    which);
	if (!socket->chip)
		return fail(fault, XPLORER_ERR_UNSUPPORTED, READ_ONLY_HINT,
			    "the %s is unknown, and a guess could ruin it: its ID is %02Xh %02Xh",
			    which, socket->id >> 8, socket->id & 0xff);
	if (socket->chip->family == FLASH_FAMILY_12V)
		return fail(fault, XPLORER_ERR_UNSUPPORTED, READ_ONLY_HINT,
			    "the %s is a %s, which needs 12 V that the console does not have",
			    which, socket->chip->name);
	return 0;
}

int flash_check_writable(const struct flash_layout *layout, struct fault *fault)
{
	int err = check_socket(&layout->sockets[0], "flash chip", fault);

	if (!err && layout->count > 1)
		err = check_socket(&layout->sockets[1], "second flash chip", fault);
	if (!err && layout->refusal)
		err = fail(fault, XPLORER_ERR_UNSUPPORTED, READ_ONLY_HINT, "%s", layout->refusal);
	if (!err && layout->mismapped)
		err = fail(
			fault, XPLORER_ERR_UNSUPPORTED, READ_ONLY_HINT,
			"the flash is not mapped as it should be on this board, or reads unsteadily");
	return err;
}

int flash_write_plan(struct cart *cart, struct flash_write *write)
{
	const struct flash_layout *layout = &write->layout;
	struct flash_target target = { .board = layout->board };
	struct format_error why;
	const int err = flash_check_writable(layout, &cart->fault);

	if (err)
		return err;

	for (unsigned int i = 0; i < layout->count; i++)
		flash_target_add_chip(&target, layout->sockets[i].size,
				      flash_socket_page(&layout->sockets[i]));
	if (flash_target_check(&target, write->images, write->len, &why))
		return fail(&cart->fault, XPLORER_ERR_BAD_FILE, why.next, "%s", why.what);
	if (layout->doubt && !write->forced)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED,
			    "Nothing was changed. --force writes it all the same.", "%s",
			    layout->doubt);

	if (flash_plan_span(write->len, target.pages) != write->len ||
	    flash_image_form(write->images, write->len) != FLASH_FORM_PLAIN)
		return fail(&cart->fault, XPLORER_ERR_INVALID, "",
			    "the daemon takes a plain image of whole pages");

	flash_plan_make(&write->plan, write->images + write->len, write->images, write->len,
			target.pages);
	return 0;
}

int flash_refuse_range(struct cart *cart, uint32_t offset, uint32_t len)
{
	return fail(&cart->fault, XPLORER_ERR_INVALID, "",
		    "the flash has no such cells: %u bytes from %Xh", len, offset);
}

int flash_refuse_busy(struct cart *cart)
{
	return fail(&cart->fault, XPLORER_ERR_BUSY,
		    "Do not reset it or switch it off. Try again in a minute.",
		    "the console is writing the cart's flash");
}

int flash_refuse_unfinished(struct cart *cart)
{
	return fail(
		&cart->fault, XPLORER_ERR_FLASH_UNFINISHED,
		"Do not reset the console or switch it off. Give `xplorer flash write` the image again, or the backup.",
		"a write of the cart's flash has failed, and the console waits for another");
}
