// SPDX-License-Identifier: GPL-2.0-or-later
/* The requests of protocol.h. They reach memory past the caches, which start.S has emptied. */
#include "console/n64/crc.h"
#include "console/n64/hardware.h"
#include "console/n64/xplorer64/link.h"
#include "console/n64/xplorer64/protocol.h"

#define CRC_SIZE 4

struct request {
	uint32_t operation, address, len;
};

static uint32_t crc; /* of the request so far */
static uint32_t last_call;

/* One part of a request, and its CRC. */
static union {
	uint8_t bytes[X64_MAX_BYTES + CRC_SIZE];
	uint32_t words[X64_MAX_BYTES / 4];
	struct request request;
} buffer;

/* Returns whether @len bytes have come whole. */
static bool receive(struct link *link, uint32_t len)
{
	if (len > X64_MAX_BYTES)
		return false;

	link_receive(link, buffer.bytes, len + CRC_SIZE);
	crc = crc_add(crc, buffer.bytes, len);
	return !link->broken && crc_get(buffer.bytes + len) == crc;
}

static void reply(struct link *link, uint32_t len)
{
	crc = crc_add(crc, buffer.bytes, len);
	crc_put(buffer.bytes + len, crc);
	link_send(link, buffer.bytes, len + CRC_SIZE);
}

static void fetch(uint8_t *bytes, uint32_t address, uint32_t len)
{
	uint32_t word = 0;

	for (uint32_t i = 0; i < len; i++, address++) {
		if (!i || address % 4 == 0)
			word = n64_cart_read((address & ~3u) | N64_UNCACHED);
		bytes[i] = word >> (24 - 8 * (address % 4));
	}
}

static void store(uint32_t address, uint32_t len)
{
	volatile uint8_t *const ram = (volatile uint8_t *)(uintptr_t)(address | N64_UNCACHED);

	for (uint32_t i = 0; i < len; i++)
		ram[i] = buffer.bytes[i];
}

static void sum_cells(uint32_t address, uint32_t count)
{
	static uint8_t cell[X64_CELL_SIZE];

	for (uint32_t i = 0; i < count; i++) {
		fetch(cell, address + i * X64_CELL_SIZE, X64_CELL_SIZE);
		buffer.words[i] = crc_add(0, cell, X64_CELL_SIZE);
	}
}

static void call(const struct request *request)
{
	if (request->len == last_call)
		return;

	last_call = request->len;
	n64_flush_caches();
	((void (*)(void))(uintptr_t)request->address)();
	n64_flush_caches();
}

static void wait_ms(uint32_t ms)
{
	const uint32_t start = n64_count();

	while (n64_count() - start < ms * N64_COUNTS_PER_MS)
		;
}

static void run_script(uint32_t len)
{
	for (uint32_t *step = buffer.words; step < buffer.words + len / 4; step += 2) {
		const uint32_t address = step[0] & ~X64_STEP_MASK;

		switch (step[0] & X64_STEP_MASK) {
		case X64_STEP_READ:
			step[1] = n64_cart_read(address);
			break;
		case X64_STEP_WRITE:
			n64_cart_write(address, step[1]);
			break;
		default:
			wait_ms(step[1]);
		}
	}
}

static void serve(struct link *link, const struct request *request)
{
	switch (request->operation) {
	case X64_READ:
		fetch(buffer.bytes, request->address, request->len);
		reply(link, request->len);
		break;
	case X64_WRITE:
		if (!receive(link, request->len))
			return;
		store(request->address, request->len);
		reply(link, 0);
		break;
	case X64_CRCS:
		sum_cells(request->address, request->len / X64_CELL_SIZE);
		reply(link, request->len / X64_CELL_SIZE * CRC_SIZE);
		break;
	case X64_CALL:
		reply(link, 0);
		if (!link->broken)
			call(request);
		break;
	case X64_SCRIPT:
		if (!receive(link, request->len))
			return;
		run_script(request->len);
		reply(link, request->len);
		break;
	default:
		break;
	}
}

void n64_main(void)
{
	struct request request;
	struct link link;

	crc_make_table();
	last_call = 0;
	link_open(&link, X64_HELPER_ASK, X64_PREFIX);
	while (link_await_strobe(&link)) {
		crc = 0;
		if (!receive(&link, sizeof(request)))
			continue;
		request = buffer.request;
		serve(&link, &request);
	}
	link_close();
}
