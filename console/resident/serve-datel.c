// SPDX-License-Identifier: GPL-2.0-or-later
#include "console/resident/serve-datel.h"

/* Rounds of the wait loop: 60 ms from the cache, and 220 ms uncached. */
#define TIMEOUT_ROUNDS 0x28000

/* What remains in the register after a message and its own CRC. */
#define CRC_RESIDUE 0xdebb20e3

struct transfer {
	uint32_t crc;
	bool silent; /* the PC has gone, so no wait is begun any more */
};

static void add_to_crc(struct transfer *transfer, uint32_t byte)
{
	static const uint32_t by_nibble[16] = {
		0x00000000, 0x1db71064, 0x3b6e20c8, 0x26d930ac, 0x76dc4190, 0x6b6b51f4,
		0x4db26158, 0x5005713c, 0xedb88320, 0xf00f9344, 0xd6d6a3e8, 0xcb61b38c,
		0x9b64c2b0, 0x86d3d2d4, 0xa00ae278, 0xbdbdf21c,
	};
	uint32_t crc = transfer->crc ^ byte;

	crc = crc >> 4 ^ by_nibble[crc & 0xf];
	transfer->crc = crc >> 4 ^ by_nibble[crc & 0xf];
}

/* Returns the PC's byte, which means nothing if the transfer has fallen silent. */
static __attribute__((noinline)) uint32_t exchange(struct transfer *transfer, uint32_t reply)
{
	const volatile uint8_t *const strobe = datel_link_strobe;
	uint32_t rounds = TIMEOUT_ROUNDS, byte;

	if (transfer->silent)
		return 0;

	while (!(*strobe & 1)) {
		if (!--rounds) {
			transfer->silent = true;
			return 0;
		}
	}
	byte = datel_in;
	datel_out = reply;
	return byte;
}

/* Moves the bytes, takes their CRC and gives the verdict. Returns whether that was good. */
static __attribute__((noinline)) bool move(struct transfer *transfer, volatile uint8_t *at,
					   uint32_t len, bool gives)
{
	uint32_t byte;
	bool good;

	transfer->crc = ~0U;
	for (; len && !transfer->silent; len--, at++) {
		if (gives) {
			byte = *at;
			exchange(transfer, byte);
		} else {
			byte = exchange(transfer, 0);
			if (!transfer->silent)
				*at = byte;
		}
		add_to_crc(transfer, byte);
	}
	for (len = sizeof(transfer->crc); len; len--)
		add_to_crc(transfer, exchange(transfer, 0));

	good = transfer->crc == CRC_RESIDUE;
	if (good)
		exchange(transfer, DATEL_LINK_GOOD);
	else
		exchange(transfer, DATEL_LINK_BAD);
	return good && !transfer->silent;
}

enum datel_link_outcome datel_link_serve(void)
{
	struct transfer transfer = { .silent = false };
	struct datel_link_request request;

	if (exchange(&transfer, DATEL_STATE_LINK) != DATEL_LINK_PREFIX)
		return DATEL_LINK_NO_CHANGE;
	if (!move(&transfer, (uint8_t *)&request, sizeof(request), false))
		return DATEL_LINK_NO_CHANGE;

	if (request.action == DATEL_LINK_FREEZE)
		return DATEL_LINK_FROZEN;
	if (request.action == DATEL_LINK_THAW)
		return DATEL_LINK_THAWED;
	if (request.action == DATEL_LINK_WRITE) {
		if (move(&transfer, (uint8_t *)request.address, request.len, false))
			return DATEL_LINK_WRITTEN;
		return DATEL_LINK_DAMAGED;
	}

	if (request.action == DATEL_LINK_READ) {
		move(&transfer, (uint8_t *)request.address, request.len, true);
	} else if (request.action == DATEL_LINK_CALL) {
		monitor_flush_cache();
		((void (*)(void))request.address)();
	}
	return DATEL_LINK_NO_CHANGE;
}
