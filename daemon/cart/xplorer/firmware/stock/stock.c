// SPDX-License-Identifier: GPL-2.0-or-later
/* The maker's firmware: its row in the table, and calls, freezes and reboots by its commands. */
#include "daemon/cart/xplorer/firmware/stock/stock.h"
#include "console/layout.h"
#include "daemon/cart/psx/psx.h"

#include <endian.h>
#include <string.h>

/*
 * The stub with its target, which the checksum thereby covers. Recovery offers FFh or the prefix
 * as a checksum, and neither may fit: the stub is too short for a high byte of FFh, and a spare
 * byte makes the low one zero.
 */
static void make_stub(uint8_t stub[CALL_ROOM], uint32_t address)
{
	const uint32_t target = htole32(address);
	uint8_t *const spare = stub + psx_call_size - sizeof(target) - 1;
	uint8_t sum = 0;
	uint32_t i;

	memcpy(stub, psx_call_image, psx_call_size);
	memcpy(spare + 1, &target, sizeof(target));
	for (i = 0; i < psx_call_size; i++)
		sum += stub[i];
	*spare -= sum;
}

/* Command 58h is the one way to run code that every dialect has. */
static int call(struct link *link, uint32_t address)
{
	struct exchange exchange;
	uint8_t stub[CALL_ROOM];
	unsigned int tries = 0;
	int err;

	make_stub(stub, address);
	do {
		err = link_ready(link);
		if (!err)
			err = stock_choose(link, OP_WRITE_AND_CALL, &exchange);
		if (err)
			return err;

		link_set_range(&exchange, CALL_BASE, psx_call_size);
		exchange.out = stub;
		err = link_exchange(link, &exchange);

		/* A second try must not become a second call. */
		if (err && !exchange.refused && link->record->cycles[TAIL].done >= 2)
			return fail(&link->cart.fault, err, DOCTOR_HINT,
				    "the console's answer was lost: it may have called %08Xh",
				    address);
		err = link_retry(link, err, ++tries);
	} while (err == CART_AGAIN);

	/* The code may take its time, or take the console over. */
	if (!err)
		link->known = false;
	return err;
}

static int freeze(struct link *link, bool frozen)
{
	if (frozen && link->cart.motion == CART_RUNNING)
		link_set_motion(link, CART_MAYBE_FROZEN);

	if (frozen)
		return stock_ask(link, OP_FREEZE, NULL, NULL, NULL);
	return stock_ask(link, OP_RESUME, NULL, NULL, NULL);
}

/* Only the menu has a command for it. */
static int reboot(struct link *link)
{
	if (command_find(OP_REBOOT, link->dialects, link->place))
		return stock_ask(link, OP_REBOOT, NULL, NULL, NULL);
	return link_call(&link->cart, REBOOT_ADDRESS);
}

static int upload_once(struct cart *cart, bool *is_whole)
{
	uint8_t copy[LOADER_ROOM];
	int err;

	err = cart_write_by(cart, stock_write, LOADER_BASE, psx_loader_image, psx_loader_size);
	if (err)
		return err;

	err = cart_read_by(cart, stock_read, LOADER_BASE, copy, psx_loader_size);
	if (err)
		return err;

	*is_whole = !memcmp(copy, psx_loader_image, psx_loader_size);
	return 0;
}

/* The stock checksum is weak and leaves out the address, so the loader is read back first. */
static int upload(struct link *link)
{
	struct cart *cart = &link->cart;
	unsigned int tries = 0;
	bool is_whole;
	int err;

	do {
		err = upload_once(cart, &is_whole);
		if (err || is_whole)
			return err;

		cart->line.damaged_writes++;
		fault_set(&cart->fault, DOCTOR_HINT,
			  "the loader reads back other than it was sent");
		err = link_retry(link, XPLORER_ERR_DAMAGED, ++tries);
	} while (err == CART_AGAIN);
	return err;
}

static int install_by_firmware(struct link *link)
{
	const int err = upload(link);

	if (err)
		return err;
	return link_call(&link->cart, LOADER_BASE);
}

static int install_loader(struct link *link)
{
	int err;

	err = link_freeze(&link->cart, true);
	if (err)
		return err;

	err = link_restore_ram(link);
	if (err)
		return err;

	if (link->cart.method != XPLORER_METHOD_STOCK) {
		err = loader_install_by_helper(link);
		if (!cart_falls_back(&link->cart, err))
			return err;
	}
	return install_by_firmware(link);
}

static int prepare_helper(struct link *link)
{
	return helper_prepare_chosen(&link->helper);
}

static bool may_use_helper(const struct link *link, enum cart_access access, uint32_t address,
			   uint32_t flags)
{
	return link->cart.method != XPLORER_METHOD_STOCK && !link->helper.owns_console &&
	       link_helper_can(access, address, flags);
}

static int read_chunk(struct link *link, uint32_t address, uint8_t *buf, uint32_t *len,
		      uint32_t flags)
{
	return helper_read(&link->helper, address, buf, len, flags,
			   may_use_helper(link, CART_READ, address, flags));
}

static int write_chunk(struct link *link, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	const int err = park_before_write(link, address, *len);

	if (err)
		return err;
	return helper_write(&link->helper, address, buf, len,
			    may_use_helper(link, CART_WRITE, address, 0));
}

static int write_confirmed(struct link *link, uint32_t address, const uint8_t *buf, uint32_t *len,
			   bool *confirmed)
{
	const int err = park_before_write(link, address, *len);

	if (err)
		return err;
	return helper_write_confirmed(&link->helper, address, buf, len, confirmed);
}

static enum cart_guard guard(const struct link *link, uint32_t address, uint32_t flags)
{
	if (link->cart.method == XPLORER_METHOD_STOCK)
		return CART_GUARD_NONE;
	if (link->helper.loaded && may_use_helper(link, CART_READ, address, flags))
		return CART_GUARD_CRC;
	return CART_GUARD_SECOND_LOOK;
}

static uint32_t missing_capabilities(const struct link *link __always_unused)
{
	return 0;
}

static const struct firmware_ops ops = {
	.transport = &stock_transport,
	.name = stock_dialect_name,
	.missing_capabilities = missing_capabilities,
	.prepare_helper = prepare_helper,
	.install_loader = install_loader,
	.read = read_chunk,
	.write = write_chunk,
	.write_confirmed = write_confirmed,
	.guard = guard,
	.call = call,
	.freeze = freeze,
	.reboot = reboot,
};

const struct firmware stock_firmware = {
	.name = "the stock firmware",
	.advice = "`xplorer info` lists what it can do.",
	.ops = &ops,
	.probe_state = stock_probe_state,
};
