// SPDX-License-Identifier: GPL-2.0-or-later
/* Loading a routine behind the helper, and calling it. */
#include "console/hardware.h"
#include "daemon/cart/helper/inside.h"

/* Both repeat each block that fails. They return CART_AGAIN if the helper has to be loaded anew. */
int send_all(struct helper *helper, uint32_t address, const uint8_t *bytes, uint32_t len)
{
	uint32_t at = 0, block;
	int err;

	while (at < len) {
		if (!helper->loaded)
			return CART_AGAIN;

		block = len - at;
		err = send_block(helper, address + at, bytes + at, &block);
		if (!err)
			at += block;
		else if (err != CART_AGAIN)
			return err;
	}
	return 0;
}

int fetch_all(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t len)
{
	uint32_t at = 0, block;
	int err;

	while (at < len) {
		if (!helper->loaded)
			return CART_AGAIN;

		block = len - at;
		err = fetch_chunk(helper, address + at, buf + at, &block, FETCH_OWN);
		if (!err)
			at += block;
		else if (err != CART_AGAIN)
			return err;
	}
	return 0;
}

int helper_load_routine(struct helper *helper, const struct routine_call *call)
{
	int err;

	err = helper_prepare(helper);
	if (err || helper->routine == call->image)
		return err;

	err = work_area_extend(helper, ROUTINE_STACK);
	if (err)
		return err;
	if (!helper->loaded)
		return CART_AGAIN;

	helper->routine = NULL;
	err = send_all(helper, ROUTINE_BASE, call->image, call->image_size);
	if (err)
		return err;

	helper->routine = call->image;
	return CART_AGAIN;
}

int helper_call(struct helper *helper, const struct routine_call *call)
{
	struct request request = { HELPER_CALL, .address = ROUTINE_BASE | UNCACHED };
	int err;

	err = helper_load_routine(helper, call);
	if (err)
		return err;

	err = helper_enter(helper);
	if (err)
		return err;

	err = send_all(helper, ROUTINE_BUFFER, call->in, call->in_len);
	if (err)
		return err;

	err = speed_run(helper, &helper->reading, &request);
	if (err)
		return err;
	return fetch_all(helper, ROUTINE_BUFFER, call->out, call->out_len);
}
