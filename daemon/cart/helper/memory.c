// SPDX-License-Identifier: GPL-2.0-or-later
/* Where a chunk really is, and the way there: the loan's copy, the helper or the firmware. */
#include "console/hardware.h"
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/helper/pack.h"
#include "daemon/cart/psx/psx.h"

#include <string.h>

_Static_assert(MAX_BLOCK <= PACK_MAX_SIZE, "a block must fit the packer");

/* While the helper runs, the scratchpad holds its CRC table. */
static uint32_t as_helper_sees(uint32_t address)
{
	const uint32_t offset = psx_physical(address) - SCRATCHPAD;

	return offset < SCRATCHPAD_SIZE ? HELPER_SCRATCHPAD + offset : address;
}

/* Returns @len once the bytes are copied, or 0 if the loan was void. */
static int copy_borrowed(struct helper *helper, uint8_t *to, const uint8_t *from, uint32_t len)
{
	const int err = loan_check(helper);

	if (err || !helper->loan->held)
		return err;

	memcpy(to, from, len);
	return len;
}

int helper_read(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t len, uint32_t flags,
		bool fast)
{
	const uint8_t *copy = loan_find(helper, address, &len);

	if (copy)
		return copy_borrowed(helper, buf, copy, len);
	if (!fast || !helper->loaded)
		return helper->carrier->read(helper->cart, address, buf, len, flags);
	return fetch_chunk(helper, as_helper_sees(address), buf, len, flags & XPLORER_READ_CHANGED);
}

int send_block(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t len)
{
	struct pace *pace = &helper->writing;
	uint8_t packed[MAX_BLOCK];
	struct request request = { HELPER_WRITE, address, .data = packed };
	int ret = pace_get_ready(helper, pace, len);

	if (ret)
		return MIN(ret, 0);

	len = MIN(len, pace_block(helper, pace, 0));
	request.len = pack_block(buf, len, pace_form(helper, pace).byte_ns, packed);
	request.gap = len - request.len;
	ret = pace_run(helper, pace, &request);
	return ret ? MIN(ret, 0) : (int)len;
}

int helper_write(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t len,
		 bool fast)
{
	uint8_t *copy = loan_find(helper, address, &len);

	if (copy)
		return copy_borrowed(helper, copy, buf, len);
	if (!fast || !helper->loaded)
		return helper->carrier->write(helper->cart, address, buf, len);
	return send_block(helper, as_helper_sees(address), buf, len);
}
