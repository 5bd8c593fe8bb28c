// SPDX-License-Identifier: GPL-2.0-or-later
/* Serves the PC's requests. It needs nothing of the firmware or the BIOS, and knows no cart. */
#include "console/hardware.h"
#include "console/helper/port.h"
#include "console/helper/protocol.h"
#include "console/helper/words.h"
#include "console/layout.h"

#define CRC_POLYNOMIAL 0xedb88320
#define CRC_OF_ONE     0x77073096 /* the table's second entry */
/* The CRC of any message that ends in its own. */
#define CRC_RESIDUE 0x2144df1c

#define crc_table  ((uint32_t *)SCRATCHPAD)
#define cart_delay (*(volatile uint32_t *)CART_DELAY)

typedef void callee_fn(uint32_t first, uint32_t second);

_Noreturn void helper_leave(uint32_t address);
_Noreturn void helper_main(void);

/* Doubling an index takes its entry one step of the CRC back. The rest is linear. */
static void make_crc_table(void)
{
	uint32_t *entry = crc_table, *pair = crc_table;
	uint32_t crc = 0;

	do {
		crc = crc << 1 ^ (-(crc >> 31) & (CRC_POLYNOMIAL << 1 | 1));
		*pair++ = crc;
		*pair++ = crc ^ CRC_OF_ONE;
		crc = *++entry;
	} while (pair != crc_table + 256);
}

static uint32_t write(const struct helper_request *request)
{
	uint8_t *const to = (uint8_t *)request->address + request->gap;
	uint32_t acknowledged = request->len, crc;

	if (PORT_STREAMS && request->stream)
		acknowledged %= 2;
	crc = port_take(to, acknowledged, HELPER_READY);
	if (PORT_STREAMS && acknowledged != request->len)
		crc = port_take_keyed(to + acknowledged, request->len - acknowledged, crc);
	port_show(HELPER_WORKING);

	if (crc == request->data_crc)
		words_unpack((void *)request->address, to);
	return crc;
}

static uint32_t give(const struct helper_request *request, const uint8_t *reply, uint32_t len)
{
	const uint32_t size = request->burst_bytes;

	/* NOLINTNEXTLINE(misc-redundant-expression): the two macros differ in other images */
	if (!PORT_STREAMS || !HELPER_READS || !size)
		return port_give(reply, len, request->stream);

	/* Its timing holds only once its code is in the cache, so the PC drops this burst. */
	port_give_bursts(reply, size, size, request->burst_times);
	port_show(*reply & 0xf);
	return port_give_bursts(reply, len, size, request->burst_times);
}

static void serve(const struct helper_request *request)
{
	const void *const address = (const void *)request->address;
	const enum helper_action action = request->action;
	void *const buffer = (void *)HELPER_BUFFER;
	uint32_t seal = 0, len = request->len;
	const void *reply = buffer;

	port_show(action == HELPER_WRITE ? HELPER_READY : HELPER_WORKING);
	if (action == HELPER_WRITE) {
		seal = write(request);
		len = 0;
	} else if (action == HELPER_READ) {
		reply = address;
	} else if (HELPER_READS && action == HELPER_FIND_RUNS) {
		len = words_find_runs(address, len, buffer);
	} else if (action == HELPER_SUM) {
		len = words_sum(address, len, buffer);
	} else if (action == HELPER_CALL) {
		((callee_fn *)request->address)(request->arguments[0], request->arguments[1]);
	}

	port_show(HELPER_DONE);
	if (len)
		seal = give(request, reply, len);
	seal ^= request->crc;
	port_give(&seal, sizeof(seal), false);
}

void helper_main(void)
{
	struct helper_request request;

	make_crc_table();
	port_greet();

	while (port_take(&request, sizeof(request), 0) == CRC_RESIDUE) {
		cart_delay = (cart_delay & ~0xffU) | request.wait_states;
		serve(&request);
		if (request.action == HELPER_JUMP)
			helper_leave(request.address);
	}
	helper_leave(0);
}
