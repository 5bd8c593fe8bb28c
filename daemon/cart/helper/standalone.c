// SPDX-License-Identifier: GPL-2.0-or-later
/* Memory and calls where the helper is the only way: no firmware stands in, and nothing is lent. */
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/psx/psx.h"

int helper_summon(struct helper *helper)
{
	int ret;

	do
		ret = helper_prepare(helper) ?: presence_enter(helper);
	while (ret == CART_AGAIN && !cart_is_cancelled(helper->cart));
	return ret == CART_AGAIN ? XPLORER_ERR_CANCELLED : ret;
}

static int check_memory(struct helper *helper, uint32_t address)
{
	if (psx_is_memory(address))
		return 0;
	return fail(&helper->cart->fault, XPLORER_ERR_UNSUPPORTED, "Call code that writes them.",
		    "the helper does not write the I/O ports, and this cart has no other way");
}

int helper_check_own_ram(struct cart *cart, uint32_t address, uint64_t len)
{
	if (!psx_ram_overlaps(address, len, HELPER_AREA, ROUTINE_STACK))
		return 0;
	return fail(&cart->fault, XPLORER_ERR_RANGE, "Programs have 80010000h to 801FFFFFh.",
		    "on this cart the helper keeps %08Xh to %08Xh for itself", HELPER_AREA,
		    ROUTINE_STACK - 1);
}

int helper_read_alone(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t len,
		      uint32_t flags)
{
	int ret = 0;

	/* So short a read is not surveyed, and touches each port once. */
	if (!psx_is_memory(address))
		len = MIN(len, MIN_BLOCK);
	while (!ret)
		ret = helper_summon(helper) ?: helper_read(helper, address, buf, len, flags, true);
	return ret;
}

int helper_write_alone(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t len)
{
	int ret = check_memory(helper, address) ?: helper_check_own_ram(helper->cart, address, len);

	while (!ret)
		ret = helper_summon(helper) ?: helper_write(helper, address, buf, len, true);
	return ret;
}

/* A second try must not become a second call. */
int helper_jump_once(struct helper *helper, uint32_t address)
{
	struct request request;
	int ret;

	do {
		request = (struct request){ HELPER_JUMP, .address = address };
		ret = helper_summon(helper);
		if (ret)
			return ret;

		ret = request_run(helper, &request);
		helper->listening = false;
		if (ret && request.accepted)
			return fail(&helper->cart->fault, ret, DOCTOR_HINT,
				    "the console's answer was lost: it may have called %08Xh",
				    address);
		if (ret)
			ret = presence_recover(helper, ret);
	} while (ret == CART_AGAIN);
	return ret;
}

int helper_call_alone(struct helper *helper, uint32_t address)
{
	return helper_check_own_ram(helper->cart, address, 4) ?: helper_jump_once(helper, address);
}
