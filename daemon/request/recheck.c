// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/request/recheck.h"
#include "daemon/base/util.h"

#include <zlib.h>

#define STEP_SIZE KIB(4)

void recheck_note_chunk(struct recheck *recheck, const struct cart *cart, uint32_t address,
			const uint8_t *bytes, uint32_t len)
{
	if (!recheck->len || address != recheck->address + recheck->len)
		*recheck = (struct recheck){ .address = address };
	else if (recheck->damaged_writes != cart->line.damaged_writes)
		recheck->needed = true;

	recheck->len += len;
	recheck->crc = crc32(recheck->crc, bytes, len);
	recheck->damaged_writes = cart->line.damaged_writes;
}

int recheck_step(struct recheck *recheck, struct cart *cart)
{
	uint32_t len = MIN(recheck->len - recheck->seen_len, STEP_SIZE);
	uint8_t seen[STEP_SIZE];
	int ret;

	if (!recheck->needed)
		return 0;

	ret = checked_read(cart, recheck->address + recheck->seen_len, seen, &len, 0);
	/* The firmware protects this memory from being read, and the write has warned of that. */
	if (ret == XPLORER_ERR_RANGE)
		return 0;
	if (ret)
		return ret;

	recheck->seen_len += len;
	recheck->seen_crc = crc32(recheck->seen_crc, seen, len);
	if (recheck->seen_len < recheck->len)
		return CART_AGAIN;

	recheck->needed = false;
	if (recheck->seen_crc == recheck->crc)
		return 0;
	return fail(
		&cart->fault, XPLORER_ERR_DAMAGED, "Write them again. " DOCTOR_HINT,
		"the %u bytes at %08Xh changed after they were written: the cable may have damaged an address",
		recheck->len, recheck->address);
}
