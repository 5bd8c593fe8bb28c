// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The PC's half of console/routine/ports.c. Firmware and helper move bytes, and most ports take a
 * store of one byte for all of their bits. So halfwords and words need a routine.
 */
#include "console/routine/ports.h"
#include "daemon/base/util.h"
#include "daemon/cart/helper/routines.h"
#include "daemon/cart/psx/psx.h"

#include <endian.h>
#include <string.h>

#define HEAD_SIZE offsetof(struct ports_call, words)

/* Takes as much from the front of *@len bytes as has one width. */
static struct ports_call plan_call(uint32_t address, uint32_t *len)
{
	const uint32_t width = psx_port_width(address, *len);
	const uint32_t most = MIN(*len, PORTS_CALL_SIZE);
	uint32_t size = width;

	while (size < most && psx_port_width(address + size, most - size) == width)
		size += width;

	*len = size;
	return (struct ports_call){ htole32(address), htole16(*len), .width = width };
}

int helper_read_ports(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len)
{
	const struct ports_call in = plan_call(address, len);
	struct ports_call out;
	const struct routine_call call = { psx_ports_image, psx_ports_size, &in,
					   HEAD_SIZE,	    &out,	    HEAD_SIZE + *len };
	const int ret = helper_call(helper, &call);

	if (ret)
		return ret;

	memcpy(buf, out.words, *len);
	return 0;
}

int helper_write_ports(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct ports_call in = plan_call(address, len);
	const struct routine_call call = { psx_ports_image, psx_ports_size, &in,
					   .in_len = HEAD_SIZE + *len };

	in.writes = true;
	memcpy(in.words, buf, *len);
	return helper_call(helper, &call);
}
