// SPDX-License-Identifier: GPL-2.0-or-later
/* Where a chunk really is, and the way there: the work area's copy, the helper or the firmware. */
#include "console/hardware.h"
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/helper/pack.h"
#include "daemon/cart/psx/psx.h"

#include <string.h>

_Static_assert(MAX_BLOCK <= PACK_MAX_SIZE, "a block must fit the packer");
_Static_assert(MAX_BLOCK <= CART_MAX_AHEAD, "a block that is written ahead must fit its copy");

/* While the helper runs, the scratchpad holds its CRC table. */
static uint32_t as_helper_sees(uint32_t address)
{
	const uint32_t offset = psx_physical(address) - SCRATCHPAD;

	if (offset < SCRATCHPAD_SIZE)
		return HELPER_SCRATCHPAD + offset;
	return address;
}

/* Returns CART_AGAIN if a reset has made the work area's copy void. */
static int copy_borrowed(struct helper *helper, uint8_t *to, const uint8_t *from, uint32_t len)
{
	const int err = work_area_check(helper);

	if (err)
		return err;
	if (!helper->work_area->held)
		return CART_AGAIN;

	memcpy(to, from, len);
	return 0;
}

int helper_read(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len,
		uint32_t flags, bool fast)
{
	const uint8_t *copy = work_area_find(helper, address, len);
	enum fetch_kind kind = FETCH_MEMORY;
	int err = 0;

	if (copy)
		return copy_borrowed(helper, buf, copy, *len);
	if (!fast || !helper->loaded)
		return helper->transport->read(helper->cart, address, buf, len, flags);

	err = push_load(helper, *len);
	if (err)
		return err;

	if (flags & XPLORER_READ_CHANGED)
		kind = FETCH_CHANGES;
	else
		err = packer_prepare(helper, *len);
	if (err)
		return err;

	err = fetch_chunk(helper, as_helper_sees(address), buf, len, kind);
	if (err)
		return err;

	if (!helper->plan.by_checker)
		choice_note_read(helper, buf, *len);
	return 0;
}

int send_block(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct speed *speed = &helper->writing;
	struct request request = { HELPER_WRITE, address, .data = buf };
	struct packed packed;
	uint32_t block;
	int err;

	err = speed_get_ready(helper, speed, *len);
	if (err)
		return err;

	block = MIN(*len, speed_block(helper, speed, 0));
	if (address % 4) {
		/* The console unpacks words, so this block only gets to an aligned one. */
		block = MIN(block, MIN_BLOCK - address % 4);
		request.len = block;
	} else {
		pack_block(buf, block, speed_form(helper, speed).byte_ns, &packed);
		request.data = packed.bytes;
		request.len = packed.len;
		request.work_ns = packed.unpack_ns;
	}

	request.gap = block - request.len;
	request.form = speed_form(helper, speed);
	if (ahead_is_allowed(helper, buf, block))
		err = ahead_submit(helper, &request);
	else
		err = speed_run(helper, speed, &request);
	if (err)
		return err;

	*len = block;
	return 0;
}

int helper_write(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len,
		 bool fast)
{
	uint8_t *copy = work_area_find(helper, address, len);

	if (copy)
		return copy_borrowed(helper, copy, buf, *len);
	if (!fast || !helper->loaded)
		return helper->transport->write(helper->cart, address, buf, len);
	return send_block(helper, as_helper_sees(address), buf, len);
}
