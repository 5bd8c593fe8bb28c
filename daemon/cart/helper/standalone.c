// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Memory and calls where the helper is the only way: no firmware stands in, and no RAM is borrowed.
 */
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/psx/psx.h"

int helper_start(struct helper *helper)
{
	int err;

	do {
		err = helper_prepare(helper);
		if (!err)
			err = helper_enter(helper);
		if (err != CART_AGAIN)
			return err;
	} while (!cart_is_cancelled(helper->cart));
	return XPLORER_ERR_CANCELLED;
}

static int check_memory(struct helper *helper, uint32_t address)
{
	if (psx_is_memory(address))
		return 0;
	return fail(
		&helper->cart->fault, XPLORER_ERR_UNSUPPORTED,
		"Write whole halfwords or words, or call code that writes it.",
		"the helper writes no single byte to the I/O ports, and this cart has no other way");
}

int helper_check_own_ram(struct cart *cart, uint32_t address, uint64_t len)
{
	if (!psx_ram_overlaps(cart, address, len, HELPER_AREA, ROUTINE_STACK))
		return 0;
	return fail(&cart->fault, XPLORER_ERR_RANGE, "Programs have 80010000h to 801FFFFFh.",
		    "on this cart the helper keeps %08Xh to %08Xh for itself", HELPER_AREA,
		    ROUTINE_STACK - 1);
}

int helper_read_standalone(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len,
			   uint32_t flags)
{
	int err;

	/* So short a read is not scanned, and touches each port once. */
	if (!psx_is_memory(address))
		*len = MIN(*len, MIN_BLOCK);

	do {
		err = helper_start(helper);
		if (!err)
			err = helper_read(helper, address, buf, len, flags, true);
	} while (err == CART_AGAIN);
	return err;
}

int helper_write_standalone(struct helper *helper, uint32_t address, const uint8_t *buf,
			    uint32_t *len)
{
	int err;

	err = check_memory(helper, address);
	if (err)
		return err;

	err = helper_check_own_ram(helper->cart, address, *len);
	if (err)
		return err;

	do {
		err = helper_start(helper);
		if (!err)
			err = helper_write(helper, address, buf, len, true);
	} while (err == CART_AGAIN);
	return err;
}

/* A second try must not become a second call. */
int helper_jump_once(struct helper *helper, uint32_t address)
{
	struct request request;
	int ret;

	do {
		request = (struct request){ HELPER_JUMP, .address = address };
		ret = helper_start(helper);
		if (ret)
			return ret;

		ret = request_run(helper, &request);
		helper->listening = false;
		if (ret && request.accepted)
			return fail(&helper->cart->fault, ret, DOCTOR_HINT,
				    "the console's answer was lost: it may have called %08Xh",
				    address);
		if (ret)
			ret = helper_retry(helper, ret);
	} while (ret == CART_AGAIN);
	return ret;
}

int helper_call_standalone(struct helper *helper, uint32_t address)
{
	const int err = helper_check_own_ram(helper->cart, address, 4);

	if (err)
		return err;
	return helper_jump_once(helper, address);
}
