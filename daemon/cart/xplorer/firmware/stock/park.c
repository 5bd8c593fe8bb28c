// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The stock firmware's menu runs from RAM, and a write over it would crash the console halfway.
 * So console/park/park.c first takes the menu's place, and answers until the next reboot.
 */
#include "console/park/protocol.h"
#include "daemon/base/log.h"
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/firmware/stock/stock.h"

/*
 * FX menus are known to fill 80010000h to 8005xxxxh, and that of 2.005 to begin at 801A0000h.
 * Their heaps and stacks are not, nor is anything of 1.x, so each range has a margin. The maker's
 * tool uses 80080000h to 800FFFFFh under every menu.
 */
static const struct menu_ram {
	unsigned int dialects; /* enum dialect */
	uint32_t start, end;
} menu_rams[] = {
	{ DIALECT_1X, 0x80140000, 0x80200000 },
	{ DIALECT_2X, 0x80190000, 0x80200000 },
	{ DIALECT_4X, 0x80010000, 0x80080000 },
	{ DIALECT_4X, 0x801f0000, 0x80200000 },
};

static bool may_cover_menu(const struct link *link, uint32_t address, uint32_t len)
{
	const struct menu_ram *ram;

	if (link->place != IN_MENU)
		return false;

	for (ram = menu_rams; ram < menu_rams + ARRAY_SIZE(menu_rams); ram++)
		if (ram->dialects & link->dialects &&
		    psx_ram_overlaps(&link->cart, address, len, ram->start, ram->end))
			return true;
	return false;
}

static int check_stub_ram(struct link *link, uint32_t address, uint32_t len)
{
	if (!psx_ram_overlaps(&link->cart, address, len, PARK_BASE, MONITOR_STACK))
		return 0;
	return fail(&link->cart.fault, XPLORER_ERR_RANGE, "Programs have 80010000h to 801FFFFFh.",
		    "the code that answers in place of the cart's menu needs %08Xh to %08Xh",
		    PARK_BASE, MONITOR_STACK - 1);
}

static int start_stub(struct link *link)
{
	struct cart *cart = &link->cart;
	int err;

	err = loader_install(link);
	if (err)
		return err;

	/* The menu's interrupt handlers are about to be overwritten. */
	err = loader_reset_kernel(link);
	if (err)
		return err;

	err = cart_load_all(cart, PARK_BASE, psx_park_image, psx_park_size);
	if (err)
		return err;

	err = loader_start(cart, PARK_BASE, 0, MONITOR_STACK);
	if (err)
		return err;

	return link_identify(link);
}

static int park(struct link *link)
{
	struct cart *cart = &link->cart;
	const bool was_frozen = cart->motion != CART_RUNNING;
	const int err = start_stub(link);

	if (err)
		return err;
	if (link->dialects != DIALECT_PARKED)
		return fail(&cart->fault, XPLORER_ERR_TIMEOUT, "Try again.",
			    "the console was reset before the write");

	cart->parkings++;
	log_line(LOG_NOTICE, port_name(cart->port),
		 "a write covers the cart's menu, which is gone until a reboot");

	/* The loader has ended any freeze, and its client must still find one. */
	return link_freeze(cart, was_frozen);
}

int park_before_write(struct link *link, uint32_t address, uint32_t len)
{
	int err;

	if (link->dialects == DIALECT_PARKED)
		return check_stub_ram(link, address, len);

	if (stock_is_2x_or_4x(link) && may_cover_menu(link, address, len)) {
		err = stock_find_dialect(link);
		if (err)
			return err;
	}
	if (!may_cover_menu(link, address, len))
		return 0;

	err = check_stub_ram(link, address, len);
	if (err)
		return err;

	return park(link);
}
