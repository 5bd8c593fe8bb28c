// SPDX-License-Identifier: GPL-2.0-or-later
/* Loading a routine behind the helper, and calling it. */
#include "console/hardware.h"
#include "daemon/cart/helper/inside.h"

/* Each block that fails is sent again, for as long as the helper stays. */
static int send_all(struct helper *helper, uint32_t address, const uint8_t *bytes, uint32_t len)
{
	uint32_t at;
	int ret = 0;

	for (at = 0; at < len && ret >= 0 && helper->loaded; at += ret)
		ret = send_block(helper, address + at, bytes + at, len - at);
	return ret < 0 ? ret : at < len ? CART_AGAIN : 0;
}

static int fetch_all(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t len)
{
	uint32_t at;
	int ret = 0;

	for (at = 0; at < len && ret >= 0 && helper->loaded; at += ret)
		ret = fetch_chunk(helper, address + at, buf + at, len - at, false);
	return ret < 0 ? ret : at < len ? CART_AGAIN : 0;
}

int helper_load_routine(struct helper *helper, const struct routine_call *call)
{
	int ret = helper_prepare(helper);

	if (ret || helper->routine == call->image)
		return ret;

	ret = loan_extend(helper, ROUTINE_STACK);
	if (ret || !helper->loaded)
		return ret ? ret : CART_AGAIN;

	helper->routine = NULL;
	ret = send_all(helper, ROUTINE_BASE, call->image, call->image_size);
	if (!ret)
		helper->routine = call->image;
	return ret ? ret : CART_AGAIN;
}

int helper_call(struct helper *helper, const struct routine_call *call)
{
	struct request request = { HELPER_CALL, .address = ROUTINE_BASE | UNCACHED };
	int ret = helper_load_routine(helper, call);

	if (ret)
		return ret;

	ret = presence_enter(helper) ?: send_all(helper, ROUTINE_BUFFER, call->in, call->in_len);
	if (!ret)
		ret = pace_run(helper, &helper->reading, &request);
	return ret ? ret : fetch_all(helper, ROUTINE_BUFFER, call->out, call->out_len);
}
